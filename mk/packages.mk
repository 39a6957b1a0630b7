# make package: deken packages of this machine's build and of the sources.
# make tested-package: this machine's package, in build/tested if its self-test passes in PD.
# make publish TAG=...: publishes what is in build/tested.
# make packages: those for every platform, cross-compiled on x86-64 Debian 12.

package.platforms = amd64 i386 arm64 armv7 armv6 windows
packages.cross = debian-archive-keyring gcc-i686-linux-gnu libc6-dev-i386-cross \
  gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-arm-linux-gnueabihf libc6-dev-armhf-cross \
  libgcc-12-dev-armel-cross gcc-mingw-w64-x86-64-win32 lld-14 llvm-14

triplet.amd64 = x86_64-linux-gnu
triplet.i386 = i686-linux-gnu
triplet.arm64 = aarch64-linux-gnu
triplet.armv7 = arm-linux-gnueabihf
triplet.armv6 = arm-linux-gnueabihf
triplet.windows = x86_64-w64-mingw32

cflags.armv7 = -march=armv7-a -mfpu=vfpv3-d16
cflags.armv6 = -marm -march=armv6 -mfpu=vfp
# Debian's start files and libgcc for armhf are ARMv7 code. The external needs no start
# files, and armel's libgcc will do: its helpers take integer registers on every ARM.
package.armv6 = ldflags="-nostartfiles -Wl,--no-warn-mismatch" \
  ldlibs=/usr/lib/gcc-cross/arm-linux-gnueabi/12/libgcc.a
package.windows = PDBINDIR="$(CURDIR)/build/windows-pd"

.PHONY: package packages package-sources package-macos $(package.platforms:%=package-%)
package: package-sources
	scripts/package $(shepard.version) $(or $(floatsize),32)

package-sources:
	@$(need) zip
	scripts/package $(shepard.version) sources

.PHONY: tested-package publish
tested-package:
	@$(need) $(packages.pd) zip unzip
	rm -rf build/*.dek build/tested
	scripts/package $(shepard.version) 32
	scripts/try-package "$(or $(PD),pd)" build/*.dek build/tested

publish: package-sources
	@$(if $(DEKEN_USERNAME),$(need) deken)
	mkdir -p build/tested
	cp build/*Sources*.dek* build/tested
	scripts/publish "$(TAG)" $(shepard.version) build/tested

packages:
	@$(need) $(packages.pd) $(packages.cross) zip
	$(MAKE) -j2 package-sources package-macos $(package.platforms:%=package-%)

# Pd 0.55's header is the first that knows double precision. The binaries load in 0.53 too.
$(package.platforms:%=package-%): package-%: build/cache/pd-0.55
	MAKEFLAGS= scripts/package $(shepard.version) "32 64" -s PLATFORM=$(triplet.$*) \
	  PDINCLUDEDIR="$(new.pd)/include/pd" $(if $(cflags.$*),arch.c.flags="$(cflags.$*)") \
	  $(package.$*)

# Debian 12 has no zig, so where it cannot be had this only says so.
package-macos: build/cache/pd-0.55
	zig=$$(scripts/find-zig "$(CURDIR)/build/cache/zig") || exit 1; [ -z "$$zig" ] || \
	  ZIG="$$zig" ZIG_GLOBAL_CACHE_DIR="$(CURDIR)/build/zig" MAKEFLAGS= \
	  scripts/package $(shepard.version) "32 64" -s CC="$(CURDIR)/scripts/macos-cc" \
	  PDINCLUDEDIR="$(new.pd)/include/pd" extension=d_fat

package-windows: build/windows-pd/pd.dll build/windows-pd/pd64.dll

# The linker wants only the DLL's name and what it exports, so an empty one stands in for Pd.
build/windows-pd/%.dll: build/cache/pd-0.55
	@mkdir -p $(@D)
	nm -D --defined-only "$(new.pd)/bin/puredata" | \
	  awk '$$3 ~ /^[a-z][a-z_0-9]*$$/ && $$3 != "main" { print "int " $$3 " = 0;" }' | \
	  $(triplet.windows)-gcc -w -shared -x c -o $@ -
