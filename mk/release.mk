# make test-release: holds the working tree to each release, built from git's history.
# test-release-VERSION runs one of them again.

commit.1.0.0 = 60ea18f
commit.1.1.0 = 7e331d7
commit.1.2.0 = ee32951
commit.1.3.0 = f783f76
commit.1.4.0 = 2248e7a
commit.1.5.0 = 6701914

.PHONY: test-release
test-release:
	@$(need) $(packages.test) git
	$(MAKE) -j2 all shepard_tone $(test.helpers)
	$(MAKE) $(addprefix test-release-,1.0.0 1.1.0 1.2.0 1.3.0 1.4.0 1.5.0)

test-release-%:
	scripts/build-commit $(commit.$*) build/commits/$(commit.$*)
	SHEPARD_RELEASE=build/commits/$(commit.$*) $(pytest) tests/release
