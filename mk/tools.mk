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
