# make lint: format, linters, and the compilers' warnings as errors.

lint.product = $(shepard~.class.sources) $(command.sources)
# peer.c includes what Faust writes, and host.c a header that test-platforms fetches.
lint.tests = $(filter-out %/peer.c %/host.c,$(wildcard tests/*/*.c tests/*/*/*.c))
lint.flags = -std=c11 -Isrc/engine -Isrc/command $(patsubst -I%,-isystem %,$(pd.include)) \
  $(command.cflags)
lint.strict = -Wall -Wextra -Wconversion -Wstrict-prototypes -Wmissing-prototypes -Werror

.PHONY: lint
lint: $(command.page)
	@$(need) $(packages.test) clang clang-format clang-tidy flake8 shellcheck
	$(MAKE) lint-installed

.PHONY: lint-installed
lint-installed: build/lib/libshepard.a
	clang-format --dry-run --Werror $(wildcard */*.[ch] src/*/*.[ch] src/*/*/*.[ch] tests/*/*.[ch] \
	  tests/*/*/*.[ch])
	printf '%s\n' $(lint.product) $(lint.tests) | \
	  xargs -P 2 -I @ clang-tidy --quiet @ -- $(lint.flags)
	$(PYTHON) -m flake8 scripts tests
	$(PYTHON) scripts/check_structure.py
	shellcheck .ci/run help/examples/keep-playing $(filter-out %.py %.pd,$(wildcard scripts/*))
	for cc in gcc clang; do \
	  $$cc -fsyntax-only $(lint.strict) $(lint.flags) $(lint.product) && \
	  $$cc -fsyntax-only $(lint.strict) $(lint.flags) -DPD_FLOATSIZE=64 \
	    -DSHEPARD_SAMPLE_BITS=64 $(shepard~.class.sources) && \
	  $$cc -fsyntax-only $(lint.strict) $(lint.flags) -DPDINSTANCE -DPDTHREADS \
	    $(wildcard shepard~/*.c) || exit 1; \
	done
