# Other platforms, from an x86-64 Debian 12 machine.
#
# make test-packages: builds the package for every platform, and plays one of them on ARM.
# make test-platforms: that, other versions of Pd, libpd, other CPUs and Windows.

platforms = workflow firefox new-ffmpeg pd-0.55 pd-newest pd64 libpd builder-0.7 linked-in fast-math \
  windows pd-windows pd-arm64 pd-armhf
other.cpus = i386 arm64 armhf
# Each of these keeps only one core busy.
emulated = $(other.cpus) no-avx

new.pd = $(CURDIR)/build/cache/pd-0.55/usr
triplet.armhf = $(triplet.armv7)
# As for Raspberry Pi OS, under which the NEON kernel must still get its vectors.
cflags.armhf = $(cflags.armv6)
qemu.i386 = qemu-i386
qemu.arm64 = qemu-aarch64
qemu.armhf = qemu-arm -cpu cortex-a7

.PHONY: test-packages test-platforms \
  $(addprefix test-on-,$(platforms) $(emulated) packages)
test-packages:
	@$(need) $(packages.test) $(packages.cross) qemu-user xz-utils unzip
	$(MAKE) -j2 all $(test.helpers)
	$(MAKE) test-on-packages test-on-pd-arm64 sound.tests="$(quick.sound.tests)"

test-platforms: test-packages
	@$(need) $(packages.instruments) wine wine64 cmake emscripten nodejs clang
	$(MAKE) shepard_tone $(other.cpus:%=build/cache/cmocka-%)
	$(MAKE) -j2 $(emulated:%=test-on-%)
	$(foreach platform,$(platforms),$(MAKE) test-on-$(platform) &&) true

# Unzips the Linux package for the CPU $1, and names the folder of its external.
unzip.package = unzip -qo -d build/unzipped-$1 build/*Linux-$1-32*.dek && \
  SHEPARD_EXTERNAL=build/unzipped-$1/shepard~

# ---- What is fetched ----

.PRECIOUS: build/cache/cmocka-% build/cache/pd-on-% build/cache/pd64-on-%

# Installs the newest release of the program $1 in the folder $2.
from.conda = rm -rf $2 && micromamba create --yes --quiet --prefix "$(CURDIR)/$2" \
  --override-channels --channel conda-forge $1

build/cache/pd-0.55:
	scripts/fetch-debs $@ bookworm-backports amd64 \
	  puredata-core puredata64-core puredata-dev puredata-extra

build/cache/libpd:
	scripts/fetch-debs $@ bookworm-backports amd64 libpd0 libpd-dev

build/cache/pd-source:
	scripts/fetch-debs $@ bookworm source puredata

build/cache/pd-newest-source:
	scripts/fetch-debs $@ trixie-backports source puredata

packages.autotools = autoconf automake libtool gettext
build/cache/pd-newest: build/cache/pd-newest-source
	@$(need) $(packages.autotools)
	scripts/build-pd $< "$(CURDIR)/$@"

build/cache/pd-windows: build/cache/pd-newest-source
	@$(need) $(packages.autotools)
	scripts/build-pd $< "$(CURDIR)/$@" --host=$(triplet.windows) CXX=$(triplet.windows)-gcc

build/cache/builder-0.7:
	scripts/fetch-debs $@ trixie amd64 pd-lib-builder

build/cache/cmocka-source:
	scripts/fetch-debs $@ bookworm source cmocka

build/cache/cmocka-%:
	scripts/fetch-debs $@ bookworm $* libcmocka0 libcmocka-dev

build/cache/pd-on-%:
	scripts/fetch-debs $@ bookworm $* puredata-core libc6 libgcc-s1 libstdc++6 libasound2 \
	  libjack-jackd2-0 libportaudio2 libdb5.3

build/cache/pd64-on-%:
	scripts/fetch-debs $@ bookworm-backports $* puredata64-core

# ---- Other hosts ----

# With the very binary that was built for the system's Pd.
test-on-pd-0.55: build/cache/pd-0.55
	$(new.pd)/bin/puredata -version 2>&1 | grep Pd-0.55
	PD=$(new.pd)/bin/puredata $(pytest) tests/object tests/patches \
	  tests/platforms/test_multichannel.py

test-on-pd-newest: build/cache/pd-newest
	$</bin/pd -version
	PD="$(CURDIR)/$</bin/pd" $(pytest) tests/object tests/patches \
	  tests/platforms/test_multichannel.py

test-on-pd-windows: build/cache/pd-windows
	mkdir -p build/windows
	$(pytest) -n 0 tests/platforms/test_windows.py

# The lint of the release workflow, and its steps for Linux.
test-on-workflow:
	$(call from.conda,actionlint,build/actionlint)
	rm -rf build/workflow
	build/actionlint/bin/actionlint .github/workflows/release.yml
	git clone --quiet . build/workflow
	$(MAKE) -C build/workflow tested-package

# The single-precision binary lies beside it, and must not get in the way.
test-on-pd64: build/cache/pd-0.55
	$(call unzip.package,amd64) PD=$(new.pd)/bin/puredata64 $(pytest) tests/object tests/patches

test-on-libpd: build/cache/libpd build/cache/pd-0.55
	$(pytest) tests/platforms/test_libpd.py

test-on-firefox:
	@$(need) $(packages.test) firefox-esr pulseaudio
	$(MAKE) -j2 shepard_tone
	$(pytest) tests/platforms/test_firefox.py

# The command reads ffmpeg's log, whose wording changes from release to release.
# conda-forge's build cannot write Speex.
test-on-new-ffmpeg:
	@$(need) $(packages.formats)
	$(MAKE) -j2 all shepard_tone
	$(call from.conda,ffmpeg,build/new-ffmpeg)
	mkdir build/new-ffmpeg/alone
	ln -s ../bin/ffmpeg build/new-ffmpeg/alone
	PATH="$(CURDIR)/build/new-ffmpeg/alone:$$PATH" $(pytest) tests/formats -k "not libspeex"

test-on-builder-0.7: build/cache/builder-0.7
	scripts/build-variant builder-0.7 -j2 \
	  PDLIBBUILDER_DIR=$(CURDIR)/$</usr/share/pd-lib-builder
	SHEPARD_EXTERNAL=build/builder-0.7 $(pytest) tests/object/test_model.py

# In node, by Emscripten, and in a multi-instance build of libpd.
test-on-linked-in: build/cache/pd-source
	$(pytest) tests/platforms/test_linked_in.py

# With the flags that plugdata is built with.
fast.math = engine.flags="-ffast-math -fno-finite-math-only"
test-on-fast-math:
	scripts/build-variant fast-math -j2 $(fast.math)
	SHEPARD_EXTERNAL=build/fast-math $(pytest) \
	  $(patsubst %,tests/object/test_%.py,model changes waves formants voice bad_input)

# ---- The engine on other CPUs and systems ----

test-on-no-avx:
	TRIALS=200 $(MAKE) test-engine EMULATOR="qemu-x86_64 -cpu qemu64"

# The command is only compiled.
test-on-i386 test-on-arm64 test-on-armhf: test-on-%: build/cache/cmocka-% $(command.page)
	$(triplet.$*)-gcc $(tools.cflags) $(subst -isystem,-idirafter,$(command.cflags)) \
	  -r -o build/command-$*.o $(command.sources)
	TRIALS=200 $(MAKE) -j2 test-engine out=build/$* PLATFORM=$(triplet.$*) \
	  CFLAGS="$(cflags.$*)" CPPFLAGS=-I$</usr/include LDFLAGS=-L$(wildcard $</usr/lib/*-gnu*) \
	  EMULATOR="$(qemu.$*) -L /usr/$(triplet.$*) \
	    -E LD_LIBRARY_PATH=/usr/$(triplet.$*)/lib:$(wildcard $</usr/lib/*-gnu*)"
	$(triplet.$*)-objdump -d build/$*/lib/libshepard.a | grep -qE 'mla.f32\s+q|fmla\s+v.*4s|mulps'

build/windows/cmocka: build/cache/cmocka-source
	cmake -S $< -B $@ --log-level=ERROR -Wno-dev -DCMAKE_SYSTEM_NAME=Windows \
	  -DCMAKE_C_COMPILER=$(triplet.windows)-gcc -DWITH_STATIC_LIB=ON -DWITH_EXAMPLES=OFF
	MAKEFLAGS= cmake --build $@ --target cmocka-static
	cp $@/src/libcmocka-static.a $@/src/libcmocka.a

test-on-windows: build/windows/cmocka
	TRIALS=200 WINEPREFIX="$(CURDIR)/build/windows/wine" WINEDEBUG=-all \
	  $(MAKE) -j2 test-engine test-worker out=build/windows PLATFORM=$(triplet.windows) exe=.exe \
	  CPPFLAGS=-Ibuild/cache/cmocka-source/include LDFLAGS="-static -L$</src" EMULATOR=wine

# ---- The packages, and their binaries in Debian's Pd for other CPUs ----

test-on-packages: $(other.cpus:%=build/cache/pd-on-%) $(other.cpus:%=build/cache/pd64-on-%)
	rm -f build/*.dek
	$(MAKE) packages
	$(pytest) tests/platforms/test_packages.py tests/platforms/test_builds.py

quick.sound.tests = changes speakers freeze_timing
sound.tests = $(quick.sound.tests) model notes shapes waves brightness glide_times layer \
  bad_input
kernels.arm64 = baseline
kernels.armhf = neon baseline

# The slider's many freezes would take minutes under emulation.
test-on-pd-arm64 test-on-pd-armhf: test-on-pd-%: build/cache/pd-on-%
	$(call unzip.package,$(subst armhf,armv7,$*)) KERNELS="$(kernels.$*)" \
	  PD="$(qemu.$*) -L $(CURDIR)/$< $(CURDIR)/$</usr/bin/puredata" \
	  $(pytest) $(sound.tests:%=tests/object/test_%.py) -k "not a_slider"
