# make rehearse: an installation under systemd, in a Debian guest in QEMU.

guest = build/cache/guest

$(guest)/disk.img: scripts/make-guest
	scripts/make-guest $(guest)

.PHONY: rehearse
rehearse:
	@$(need) $(packages.test) qemu-system-x86 qemu-utils mmdebstrap genext2fs e2fsprogs \
	  debian-archive-keyring python3-pexpect
	$(MAKE) all package $(guest)/disk.img
	$(pytest) -n 0 -x -rP tests/rehearsal
