# make bench: CPU cost, as ratios within one run. TABLES picks some by name, and
# AGAINST names a commit to take turns with.
# make accuracy: the other figures of docs/performance.md.

bench.programs = build/bench/objects.pd_linux build/bench/direct.so \
  $(if $(shell command -v faust),build/bench/peer~.pd_linux)
against = $(if $(AGAINST),build/commits/$(subst /,-,$(AGAINST)))

.PHONY: bench
bench:
	@$(need) $(packages.test)
	$(MAKE) all shepard_tone $(test.helpers) $(bench.programs)
	$(if $(AGAINST),scripts/build-commit $(AGAINST) $(against))
	AGAINST=$(against) $(python) tests/bench/bench.py $(TABLES)

.PHONY: accuracy
accuracy: build/cache/klettres
	@$(need) $(packages.test) sonic-pi-samples praat
	$(MAKE) -j2 all shepard_tone build/libshepard.so
	$(python) tests/bench/accuracy.py

# Spoken letters and syllables from KDE's KLettres (GPL). They are only measured.
build/cache/klettres:
	scripts/fetch-debs $@ bookworm amd64 klettres-data

build/bench/objects.pd_linux: tests/bench/objects.c tests/bench/direct.c
	@mkdir -p $(@D)
	$(CC) -O3 $(pd.include) -shared -fPIC -o $@ $^ -lm

build/bench/direct.so: tests/bench/direct.c
	@mkdir -p $(@D)
	$(CC) -O3 -shared -fPIC -o $@ $^ -lm

# The peer gets every help that the compiler can give it.
build/bench/peer~.pd_linux: tests/bench/peer.c tests/bench/peer.dsp
	@mkdir -p $(@D)
	faust -lang c -o $(@D)/peer.h tests/bench/peer.dsp
	$(CC) -O3 -march=native -ffast-math $(pd.include) -I$(@D) -shared -fPIC -o $@ $< -lm
