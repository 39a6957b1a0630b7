# make test, make test-slow, make test-page, make test-screen, make test-formats
# and make soak.

test.helpers = build/libshepard.so build/memory.so build/stingy.so build/hold.so

.PHONY: test test-slow test-page test-screen test-formats soak
test:
	@$(need) $(packages.test)
	$(MAKE) -j2 all shepard_tone $(test.helpers) test-engine test-worker test-unloading
	$(pytest) tests/object tests/patches tests/command tests/project -m "not slow"

test-slow:
	@$(need) $(packages.test) $(packages.instruments)
	$(MAKE) -j2 all shepard_tone $(test.helpers) $(structure.objects)
	$(pytest) tests/object tests/patches tests/command tests/project -m slow

test-page:
	@$(need) $(packages.test) chromium chromium-driver python3-selenium
	$(MAKE) -j2 shepard_tone
	$(pytest) tests/page

# PD names another Pd, which must have its GUI.
test-screen:
	@$(need) $(packages.batch) $(packages.screen) xdotool liblo-tools
	$(MAKE) -j2 all
	xvfb-run -a -s "-screen 0 1280x1400x24" $(pytest) -n 0 tests/screen

test-formats:
	@$(need) $(packages.formats) ffmpeg
	$(MAKE) -j2 all shepard_tone
	$(pytest) tests/formats

soak:
	@$(need) $(packages.test)
	$(MAKE) -j2 all shepard_tone $(test.helpers)
	SOAK=$(SOAK) $(pytest) -rP tests/soak

worker.sources = $(addprefix shepard~/worker/,worker.c cache.c thread.c)
engine.tests = $(patsubst tests/engine/%.c,$(out)/tests/%$(exe),$(wildcard tests/engine/test_*.c))

# EMULATOR runs programs that were built for another CPU.
.PHONY: test-engine
test-engine: $(engine.tests)
	$(foreach test,$^,$(EMULATOR) $(test) &&) true

.PHONY: test-worker
test-worker: $(out)/tests/threads$(exe) $(out)/tests/pace$(exe)
	$(foreach test,$^,$(EMULATOR) $(test) &&) true

.PHONY: test-unloading
test-unloading: tests/threads/unload.c $(worker.sources) build/lib/libshepard.a
	@mkdir -p build/tests
	$(CC) $(tools.cflags) -shared -fPIC -o build/tests/worker.so $(filter-out $<,$^) -lm
	$(CC) $(tools.cflags) -Wno-unused-parameter -o build/tests/unload $< -lcmocka -lm
	build/tests/unload build/tests/worker.so

$(out)/tests/test_abuse$(exe): wrap = -Wl,--wrap=malloc,--wrap=calloc
$(out)/tests/%$(exe): tests/engine/%.c tests/engine/support.h $(out)/lib/libshepard.a
	@mkdir -p $(@D)
	$(CC) $(tools.cflags) -Wno-unused-parameter -ftrapping-math $(LDFLAGS) $(wrap) -o $@ \
	  $(filter-out %.h,$^) -lcmocka -lm

$(out)/tests/threads$(exe): tests/threads/test_threads.c $(worker.sources) $(out)/lib/libshepard.a
	@mkdir -p $(@D)
	$(CC) $(tools.cflags) -std=gnu11 -Wno-unused-parameter $(LDFLAGS) -o $@ $^ -lcmocka -lm -pthread

$(out)/tests/pace$(exe): tests/threads/test_pace.c shepard~/worker/pace.c $(out)/lib/libshepard.a
	@mkdir -p $(@D)
	$(CC) $(tools.cflags) -Wno-unused-parameter $(LDFLAGS) -o $@ $^ -lcmocka -lm

# The engine for Python's ctypes.
build/libshepard.so: build/lib/libshepard.a
	$(CC) -shared -o $@ -Wl,--whole-archive $< -Wl,--no-whole-archive -lm

build/memory.so build/stingy.so build/hold.so: build/%.so: tests/support/%.c
	@mkdir -p $(@D)
	$(CC) -O2 -shared -fPIC -o $@ $< -lm
