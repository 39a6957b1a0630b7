# Targets for development. Each installs the packages it lacks, then makes the rest in
# a second make, which can find them.

need = scripts/need-packages

# Debian's numpy belongs to Debian's Python, which need not be the first on PATH.
PYTHON ?= $(if $(wildcard /etc/debian_version),/usr/bin/python3,python3)
python = PYTHONPATH=tests/support $(PYTHON)
# Some tests wait in real time, so there is one more worker than two cores can run.
# numpy's own threads would only compete with them.
pytest = env OPENBLAS_NUM_THREADS=1 $(PYTHON) -m pytest -n 3 --dist loadgroup
pd.folder = $(or $(PDINCLUDEDIR),/usr/include/pd)
pd.include = -I$(pd.folder)

packages.pd = gcc libc6-dev pd-lib-builder puredata-dev puredata-core puredata-extra
packages.command = pkg-config libsndfile1-dev libmpg123-dev libkissfft-dev
packages.batch = $(packages.pd) python3-numpy python3-pytest python3-pytest-xdist
packages.test = $(packages.batch) $(packages.command) libcmocka-dev g++ locales zip \
  puredata-doc sox libsox-fmt-base libasound2-dev lame flac vorbis-tools procps \
  libfaketime tzdata
packages.formats = $(packages.test) libsox-fmt-mp3 sndfile-programs
packages.screen = puredata-gui xvfb xauth imagemagick fonts-dejavu-core
packages.instruments = fluidsynth timgm6mb-soundfont

.PHONY: demo
demo:
	@$(need) $(packages.pd) $(if $(DISPLAY)$(WAYLAND_DISPLAY),puredata-gui fonts-dejavu-core)
	$(MAKE) all
	@scripts/demo

.PHONY: sounds
sounds:
	@$(need) $(packages.test) sonic-pi-samples
	$(MAKE) all shepard_tone
	scripts/make-sounds

.PHONY: screenshot
screenshot:
	@$(need) $(packages.pd) $(packages.screen) puredata-doc xdotool
	$(MAKE) all
	xvfb-run -a -s "-screen 0 1280x900x24" scripts/make-screenshot

# What is too slow for every push.
.PHONY: check-release
check-release:
	$(MAKE) test-platforms
	$(MAKE) test-sanitizers sanitized.marks= long.tests=
	$(MAKE) rehearse
	$(MAKE) soak
	$(MAKE) test-threads thread.tests="tests/soak/test_endings.py -k hangs"
	$(MAKE) fuzz

include mk/lint.mk mk/test.mk mk/release.mk mk/sanitize.mk mk/packages.mk \
  mk/platforms.mk mk/bench.mk mk/rehearse.mk
