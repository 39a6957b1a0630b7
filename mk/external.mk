# Finds pd-lib-builder and m_pd.h, and adds what pd-lib-builder does not do.

shepard.version := $(shell sed -n 's/^.define SHEPARD_VERSION "\(.*\)"/\1/p' src/engine/shepard.h)

# The abstractions find each other only in one flat folder named shepard~, as they are
# installed. So that the examples open from the sources, links make such a folder here.
linked.abstractions = help/examples/shepard~

# These goals must work before pd-lib-builder and Pd are installed.
standalone.goals = clean demo sounds screenshot test test-% bench accuracy lint lint-% soak rehearse fuzz fuzz-% check-release \
  package package% tested-package publish shepard_tone install-tools build/%

PDLIBBUILDER_DIR ?= $(patsubst %/,%,$(dir $(firstword $(wildcard \
  $(addsuffix pd-lib-builder/Makefile.pdlibbuilder,./ ../ /usr/local/share/ /usr/share/)))))
# An empty one would keep a second make from finding what the first has just installed.
ifneq ($(PDLIBBUILDER_DIR),)
  export PDLIBBUILDER_DIR
endif

ifneq ($(filter-out $(standalone.goals),$(or $(MAKECMDGOALS),all)),)

ifeq ($(wildcard $(PDLIBBUILDER_DIR)/Makefile.pdlibbuilder),)
  $(error pd-lib-builder not found$(if $(PDLIBBUILDER_DIR), in $(PDLIBBUILDER_DIR)). \
    Install it (Debian, Ubuntu: apt install pd-lib-builder), or get it from \
    github.com/pure-data/pd-lib-builder and set PDLIBBUILDER_DIR to its folder)
endif

# Older versions of pd-lib-builder take d_fat for i386 and x86_64.
ifeq ($(extension),d_fat)
  override arch := $(or $(arch),x86_64 arm64)
endif

# Apple's compiler aims at the same macOS as scripts/macos-cc, and not at pd-lib-builder's 10.6.
forDarwin = cflags += -mmacosx-version-min=10.13

# pd-lib-builder knows floatsize from 0.7 on, but leaves the extension to its user.
# This does both, for any version.
ifeq ($(floatsize),64)
  override extension = $(extension.$(system))
  cflags += -DPD_FLOATSIZE=64
endif

# pd-lib-builder would split at the space a PDDIR such as "C:/Program Files/Pd", and the
# folder of a user whose name has one.
PDLIBDIR ?= $(or $(objectsdir),$(pkglibdir))
ifdef PDDIR
  override PDINCLUDEDIR := $(or $(PDINCLUDEDIR),$(PDDIR)/src)
endif

check.header = $(if $(shell test -f "$(PDINCLUDEDIR)/$1" && echo found),,$(error $1 not \
  found$(if $(PDINCLUDEDIR), in $(PDINCLUDEDIR)). Install Pd's headers (Debian, Ubuntu: \
  apt install puredata-dev), or set PDINCLUDEDIR to their folder))
check.headers = $(foreach header,m_pd.h g_canvas.h g_undo.h,$(call check.header,$(header)))

# pd-lib-builder would stumble over a wrong folder. If none was given, it looks for one.
$(if $(PDINCLUDEDIR),$(check.headers))
include $(PDLIBBUILDER_DIR)/Makefile.pdlibbuilder
$(check.headers)

c.flags := $(filter-out -ffast-math,$(c.flags)) $(engine.flags)

# The worker thread may outlive the last object, so its code must never be unloaded. On
# macOS and Windows, shepard~/worker/thread.c sees to that.
ifeq ($(system),Linux)
  c.ldflags += -Wl,-z,nodelete
endif

ifeq ($(floatsize),64)
  c.ldflags := $(subst /pd.dll,/pd64.dll,$(c.ldflags))
endif

$(all.objects): $(engine.headers) $(external.headers) build/flags

# Objects that were built for another float size or CPU must not be linked in.
.PHONY: always
build/flags: always
	@mkdir -p $(@D)
	@echo '$(CC) $(c.flags)' | cmp -s - $@ || echo '$(CC) $(c.flags)' > $@

build/deken-platform: build/flags
	echo '$(deken.platform)' > $@

post: shepard~-meta.pd $(addprefix $(linked.abstractions)/,$(notdir $(abstractions)))

vpath %.pd $(sort $(dir $(abstractions)))
$(linked.abstractions)/%.pd: %.pd
	@mkdir -p $(@D)
	@ln -sf ../../../$< $@

# pd-lib-builder's datadirs would keep the help/ in front of examples/.
.PHONY: install-examples
install: install-examples
install-examples:
	$(INSTALL_DIR) "$(installpath)/examples"
	$(INSTALL_DATA) $(wildcard help/examples/*.pd help/examples/*.txt) "$(installpath)/examples"
	$(INSTALL_DATA) -m 755 help/examples/keep-playing help/examples/start-at-boot "$(installpath)/examples"

else ifdef PLATFORM
  CC = $(PLATFORM)-gcc
endif

ifdef PLATFORM
  AR = $(PLATFORM)-ar
endif

shepard~-meta.pd: help/meta.pd.in src/engine/shepard.h
	sed 's/@VERSION@/$(shepard.version)/' $< > $@

# build/cache holds downloads, and stays.
.PHONY: clean clean-all-builds
clean: clean-all-builds
clean-all-builds:
	rm -f shepard~/*.o shepard~/*/*.o src/engine/*.o src/engine/*/*.o shepard~.* shepard~-meta.pd shepard_tone
	rm -rf $(linked.abstractions)
	[ ! -d build ] || find build -mindepth 1 -maxdepth 1 ! -name cache -exec rm -rf {} +
