# make test-sanitizers and make fuzz, under AddressSanitizer and UBSan; and threads under
# ThreadSanitizer.

sanitize = -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

# The shell looks for the runtimes: make would look before their packages are installed.
asan = $$($(CC) -print-file-name=libasan.so)
fuzz.runtime = $$(clang -print-file-name=libclang_rt.$(1)-$$(uname -m).$(2))

# These test the logic of patches, and send the object nothing that the others do not.
patch.tests = live_input_and_midi_out rhythm even_ring learning controls hours \
  exhibit $(long.tests)

# These take minutes under the sanitizers, so they are left to make check-release too.
long.tests = agreement own_sound installation resend panel_in_examples staircase \
  settings_file help examples keyboard tritone

# The tests in Pd that are marked slow are left to make check-release.
sanitized.marks = not slow

# The external, with the engine that has been compiled in the same folder.
$(out)/shepard~.pd_linux: $(external.sources) $(external.headers) $(out)/lib/libshepard.a
	$(CC) $(tools.cflags) $(pd.include) -shared -fPIC -o $@ $(filter-out %.h,$^) -lm

# Pd frees little at its exit, so there a batch test looks for leaks instead.
# The test that makes malloc() fail cannot do so under the sanitizer's own.
.PHONY: test-sanitizers
test-sanitizers:
	@$(need) $(packages.test)
	$(MAKE) -j2 all $(test.helpers)
	$(MAKE) test-threads
	$(MAKE) -j2 test-engine test-worker out=build/sanitized CFLAGS="-O1 $(sanitize)" \
	  build/sanitized/shepard_tone build/sanitized/shepard~.pd_linux
	SHEPARD_TONE=build/sanitized/shepard_tone $(pytest) tests/command -k "not memory"
	SHEPARD_EXTERNAL=build/sanitized PD_PRELOAD=$(asan) ASAN_OPTIONS=detect_leaks=0 \
	  $(pytest) tests/object tests/patches -m "$(sanitized.marks)" -k "not out_of_memory" \
	  $(patch.tests:%=--ignore tests/patches/test_%.py)

thread.tests = tests/object/test_freeze_timing.py tests/object/test_real_time.py \
  -k 'not real_time or any_moment'

# GCC 12's ThreadSanitizer cannot start where addresses are as random as recent kernels make them.
# Pd itself calls exit() in its signal handler, which is reported with no external too.
.PHONY: test-threads
test-threads:
	$(MAKE) -j2 test-worker build/threads/shepard~.pd_linux out=build/threads \
	  CFLAGS="-O1 -g -fsanitize=thread" EMULATOR="setarch -R"
	SHEPARD_EXTERNAL=build/threads PD_PRELOAD=$$($(CC) -print-file-name=libtsan.so) \
	  TSAN_OPTIONS=report_signal_unsafe=0 setarch -R $(pytest) $(thread.tests)

FUZZ_SECONDS = 300
fuzz.compile = clang -std=gnu11 -O1 $(sanitize) -Isrc/engine -Isrc/command $(pd.include)
fuzz.options = -max_total_time=$(FUZZ_SECONDS) -timeout=10 -close_fd_mask=2 -verbosity=0 \
  -print_final_stats=1 -artifact_prefix=build/fuzz/ build/fuzz/$(1) tests/fuzz/seeds/$(1)
fuzz.in.pd = FUZZ_OPTIONS="$(call fuzz.options,$(1))" ASAN_OPTIONS=detect_leaks=0 \
  LD_PRELOAD=$(call fuzz.runtime,asan,so) \
  pd -nogui -batch -noaudio -nomidi -noprefs -nrt -lib build/fuzz/object -send "pd quit"

# -Bsymbolic makes coverage go to libFuzzer, not to the stubs in the preloaded ASan.
.PHONY: fuzz fuzz-readers
fuzz: fuzz-readers
	@$(need) $(packages.batch) clang libclang-rt-dev g++
	mkdir -p $(addprefix build/fuzz/,options arguments messages)
	$(fuzz.compile) -fsanitize=fuzzer -o build/fuzz/fuzz-options tests/fuzz/options.c \
	  src/command/options.c src/engine/control/settings.c -lm
	$(fuzz.compile) -fsanitize=fuzzer-no-link -shared-libasan -shared -fPIC -Wl,-Bsymbolic \
	  -o build/fuzz/object.pd_linux tests/fuzz/object.c $(shepard~.class.sources) \
	  $(call fuzz.runtime,fuzzer_no_main,a) -lstdc++ -lm
	build/fuzz/fuzz-options $(call fuzz.options,options)
	$(call fuzz.in.pd,arguments)
	$(call fuzz.in.pd,messages)

# libsndfile leaks when it fails to open some files.
fuzz-readers:
	@$(need) $(packages.test) clang libclang-rt-dev
	scripts/make-sound-seeds build/fuzz/readers
	$(fuzz.compile) -fsanitize=fuzzer $(command.cflags) -o build/fuzz/fuzz-readers \
	  tests/fuzz/readers.c src/command/report.c $(wildcard src/command/reading/*.c) \
	  src/engine/listen/cancellation.c src/engine/fft/fft.c \
	  $$($(PKG_CONFIG) --libs $(command.packages)) -lm
	ASAN_OPTIONS=detect_leaks=0 build/fuzz/fuzz-readers -rss_limit_mb=2048 -max_len=8192 \
	  $(filter-out tests/fuzz/seeds/%,$(call fuzz.options,readers))
