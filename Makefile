# [shepard~], built by pd-lib-builder.
#
#   make, make install, make clean   the external; these install no packages
#   make demo, make test             these first install the packages they lack
#
# PDLIBBUILDER_DIR is the folder of Makefile.pdlibbuilder, PDINCLUDEDIR that of m_pd.h,
# and PDLIBDIR where to install. The other targets are in mk/.

lib.name = shepard~

engine.sources := $(wildcard src/engine/*.c src/engine/*/*.c)
engine.headers := $(wildcard src/engine/*.h src/engine/*/*.h src/engine/*/*/*.h)
external.sources := $(wildcard shepard~/*.c shepard~/*/*.c)
external.headers := $(wildcard shepard~/*/*.h)
shepard~.class.sources := $(external.sources) $(engine.sources)

cflags = -std=c11 -Isrc/engine -fvisibility=hidden -DSHEPARD_SAMPLE_BITS=PD_FLOATSIZE

datafiles = $(wildcard help/*.pd) shepard~-meta.pd README.md CHANGELOG.md LICENSE
datadirs = docs

# Examples name these as shepard~/NAME. Installed beside the external, they are found from
# a patch that is saved in any folder.
abstractions := $(wildcard abstractions/*.pd abstractions/*/*.pd)
datafiles += $(abstractions)

include mk/target.mk
include mk/external.mk
include mk/tools.mk
include mk/develop.mk
