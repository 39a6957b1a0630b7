# make test: every test that needs no more than a compiler, Pd and Python.

engine.tests = $(patsubst tests/engine/%.c,$(out)/tests/%,$(wildcard tests/engine/test_*.c))

# EMULATOR runs programs that were built for another CPU.
.PHONY: test-engine
test-engine: $(engine.tests)
	$(foreach test,$^,$(EMULATOR) $(test) &&) true

$(out)/tests/test_abuse: wrap = -Wl,--wrap=malloc
$(out)/tests/%: tests/engine/%.c tests/engine/support.h $(out)/lib/libshepard.a
	@mkdir -p $(@D)
	$(CC) $(tools.cflags) -Wno-unused-parameter -ftrapping-math $(LDFLAGS) $(wrap) -o $@ \
	  $(filter-out %.h,$^) -lcmocka -lm

# The engine for Python's ctypes.
build/libshepard.so: build/lib/libshepard.a
	$(CC) -shared -o $@ -Wl,--whole-archive $< -Wl,--no-whole-archive -lm

build/memory.so: tests/support/memory.c
	@mkdir -p $(@D)
	$(CC) -O2 -shared -fPIC -o $@ $<
