# make test-platforms: other versions of Pd, other CPUs and Windows, from an x86-64
# Debian 12 machine.

platforms = pd-0.55 pd64 arm64 armhf no-avx windows builder-0.7
packages.cross = debian-archive-keyring qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross \
  gcc-arm-linux-gnueabihf libc6-dev-armhf-cross gcc-mingw-w64-x86-64-win32

new.pd = $(CURDIR)/build/cache/pd-0.55/usr
triplet.arm64 = aarch64-linux-gnu
triplet.armhf = arm-linux-gnueabihf
# As for Raspberry Pi OS, under which the NEON kernel must still get its vectors.
cflags.armhf = -marm -march=armv6 -mfpu=vfp
qemu.arm64 = qemu-aarch64
qemu.armhf = qemu-arm -cpu cortex-a7

.PHONY: test-platforms $(platforms:%=test-on-%)
test-platforms:
	@$(need) $(packages.test) $(packages.cross)
	$(MAKE) all $(test.helpers)
	$(foreach platform,$(platforms),$(MAKE) test-on-$(platform) &&) true

build/cache/pd-0.55:
	scripts/fetch-debs $@ bookworm-backports amd64 \
	  puredata-core puredata64-core puredata-dev puredata-extra

build/cache/cmocka-%:
	scripts/fetch-debs $@ bookworm $* libcmocka0 libcmocka-dev

# With the very binary that was built for the system's Pd.
test-on-pd-0.55: build/cache/pd-0.55
	$(new.pd)/bin/puredata -version 2>&1 | grep Pd-0.55
	PD=$(new.pd)/bin/puredata $(pytest) tests/batch

# The single-precision binary lies beside it, and must not get in the way.
test-on-pd64: build/cache/pd-0.55
	scripts/build-variant pd64 PDINCLUDEDIR=$(new.pd)/include/pd floatsize=64
	cp shepard~.pd_linux build/pd64
	PD=$(new.pd)/bin/puredata64 SHEPARD_EXTERNAL=build/pd64 $(pytest) tests/batch

# The external and the command are only compiled.
test-on-arm64 test-on-armhf: test-on-%: build/cache/cmocka-% $(command.page)
	scripts/build-variant $* PLATFORM=$(triplet.$*) $(pd.headers)
	$(foreach source,$(command.sources),$(triplet.$*)-gcc $(tools.cflags) \
	  $(subst -isystem,-idirafter,$(command.cflags)) \
	  -c -o /dev/null $(source) &&) true
	TRIALS=200 $(MAKE) test-engine out=build/$* CC=$(triplet.$*)-gcc AR=$(triplet.$*)-ar \
	  CFLAGS="$(cflags.$*)" CPPFLAGS=-I$</usr/include \
	  LDFLAGS=-L$</usr/lib/$(triplet.$*) \
	  EMULATOR="$(qemu.$*) -L /usr/$(triplet.$*) -E LD_LIBRARY_PATH=$</usr/lib/$(triplet.$*)"
	$(triplet.$*)-objdump -d build/$*/lib/libshepard.a | grep -qE 'mla.f32\s+q|fmla\s+v.*4s'

test-on-no-avx:
	TRIALS=200 $(MAKE) test-engine EMULATOR="qemu-x86_64 -cpu qemu64"

# Only compiled and linked. An empty DLL with the names that Pd exports stands in for Pd.
test-on-windows:
	mkdir -p build/windows/pd
	nm -D --defined-only /usr/bin/puredata | \
	  awk '$$3 ~ /^[a-z][a-z_0-9]*$$/ && $$3 != "main" { print "int " $$3 " = 0;" }' | \
	  x86_64-w64-mingw32-gcc -w -shared -x c -o build/windows/pd/pd.dll -
	scripts/build-variant windows PLATFORM=x86_64-w64-mingw32 PDBINDIR=pd $(pd.headers)
	x86_64-w64-mingw32-objdump -p build/windows/shepard~.dll | grep shepard_tilde_setup

build/cache/builder-0.7:
	scripts/fetch-debs $@ trixie amd64 pd-lib-builder

test-on-builder-0.7: build/cache/builder-0.7
	scripts/build-variant builder-0.7 PDLIBBUILDER_DIR=$(CURDIR)/$</usr/share/pd-lib-builder
	SHEPARD_EXTERNAL=build/builder-0.7 $(pytest) tests/batch/test_model.py
