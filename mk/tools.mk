# The C library and the shepard_tone command.

tools.cflags = -std=c11 -O3 -Wall -Wextra $(CPPFLAGS) $(CFLAGS) $(engine.flags) -Isrc/engine

# Builds with another compiler or other flags each name a folder of their own.
out = build

$(out)/lib/%.o: src/engine/%.c $(engine.headers)
	@mkdir -p $(@D)
	$(CC) $(tools.cflags) -fPIC -c -o $@ $<

$(out)/lib/libshepard.a: $(engine.sources:src/engine/%.c=$(out)/lib/%.o)
	rm -f $@
	$(AR) rcs $@ $^

PREFIX ?= /usr/local
PKG_CONFIG ?= pkg-config

command.sources := $(wildcard src/command/*.c src/command/*/*.c)
command.headers := $(wildcard src/command/*.h src/command/*/*.h)
command.packages = sndfile libmpg123 kissfft-float
command.page = build/page/page.html.inc build/page/page.js.inc
command.cflags = -D_XOPEN_SOURCE=700 -D_FILE_OFFSET_BITS=64 -Ibuild/page -Isrc/command \
  $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(command.packages) 2>/dev/null))

build/page/%.inc: src/command/page/%
	@mkdir -p $(@D)
	od -An -v -tu1 $< | sed 's/[0-9][0-9]*/&,/g' > $@

command.objects = $(command.sources:src/command/%.c=$(out)/command/%.o)

$(out)/command/%.o: src/command/%.c $(command.headers) $(engine.headers) | command-packages
	@mkdir -p $(@D)
	$(CC) $(tools.cflags) $(command.cflags) -c -o $@ $<

$(out)/command/page/page.o: $(command.page)

shepard_tone $(out)/shepard_tone: $(command.objects) $(out)/lib/libshepard.a
	$(CC) $(tools.cflags) $(LDFLAGS) -o $@ $^ $$($(PKG_CONFIG) --libs $(command.packages)) -lm

.PHONY: command-packages
command-packages:
	@$(PKG_CONFIG) --exists $(command.packages) || { echo "shepard_tone needs pkg-config," \
	  "libsndfile, libmpg123 and KISS FFT (Debian, Ubuntu: apt install $(packages.command))" >&2; exit 1; }

.PHONY: install-tools
install-tools: shepard_tone build/lib/libshepard.a
	install -d $(foreach folder,bin include lib/pkgconfig,"$(DESTDIR)$(PREFIX)/$(folder)")
	install -m 755 shepard_tone "$(DESTDIR)$(PREFIX)/bin"
	install -m 644 src/engine/shepard.h "$(DESTDIR)$(PREFIX)/include"
	install -m 644 build/lib/libshepard.a "$(DESTDIR)$(PREFIX)/lib"
	sed 's|@PREFIX@|$(PREFIX)|; s|@VERSION@|$(shepard.version)|' src/engine/shepard.pc.in \
	  > build/shepard.pc
	install -m 644 build/shepard.pc "$(DESTDIR)$(PREFIX)/lib/pkgconfig"
