# Targets for development. Each installs the packages it lacks, then makes the rest in
# a second make, which can find them.

need = scripts/need-packages

# Debian's numpy belongs to Debian's Python, which need not be the first on PATH.
PYTHON ?= $(if $(wildcard /etc/debian_version),/usr/bin/python3,python3)
python = PYTHONPATH=tests/support $(PYTHON)
pd.include = -I$(or $(PDINCLUDEDIR),/usr/include/pd)

packages.external = libc6-dev puredata-dev pd-lib-builder
packages.command = pkg-config libsndfile1-dev libkissfft-dev
packages.batch = $(packages.external) puredata-core puredata-extra python3-numpy python3-pytest

include mk/test.mk
include mk/bench.mk
