# make lint: format, linters, the compilers' warnings as errors, and the structure.
# make lint-changed: the first three, for the files that differ from SINCE.

SINCE = HEAD
lint.files = $(shell find $(wildcard .ci help scripts shepard~ src tests) -type f)
changed = $(shell git diff --name-only $(SINCE); git ls-files --others --exclude-standard)
# A header is compiled as part of its source.
lint.changed = $(sort $(wildcard $(changed) $(changed:.h=.c)))

lint.class = $(filter shepard~/%.c,$(lint.files))
lint.external = $(lint.class) $(filter src/engine/%.c,$(lint.files))
lint.product = $(lint.external) $(filter src/command/%.c,$(lint.files))
# peer.c includes what Faust writes, and the hosts a header that has to be fetched.
lint.c = $(filter-out %/peer.c tests/platforms/%,$(filter %.c,$(lint.files)))
lint.shell = $(filter-out %.py %.pd %.pyc,$(filter .ci/run scripts/% %/keep-playing %/start-at-boot,$(lint.files)))

lint.flags = -std=c11 -Isrc/engine $(patsubst -I%,-isystem %,$(pd.include)) $(command.cflags)
lint.strict = -Wall -Wextra -Wconversion -Wstrict-prototypes -Wmissing-prototypes -Werror
packages.lint = $(packages.test) clang clang-format clang-tidy flake8 mypy shellcheck

# Runs the command $1 on the files $2, if there are any.
on = $(if $(strip $2),$1 $2)

lint.steps = lint-format lint-python lint-mypy lint-shell lint-types-gcc lint-types-clang
.PHONY: lint lint-changed lint-files lint-structure $(lint.steps)
lint:
	@$(need) $(packages.lint)
	$(MAKE) -j2 lint-files lint-structure

lint-changed:
	@$(need) $(packages.lint)
	@$(MAKE) -s -j2 lint-files lint.files="$(lint.changed)"

lint-files: $(lint.steps) $(lint.c:%=lint-tidy/%)

lint-format:
	$(call on,@clang-format --dry-run --Werror,$(filter %.c %.h,$(lint.files)))

lint-python:
	$(call on,@$(PYTHON) -m flake8,$(filter %.py,$(lint.files)))

# Debian has no type stubs for matplotlib and SciPy.
lint-mypy:
	$(call on,@$(PYTHON) -m mypy --disallow-untyped-defs --ignore-missing-imports \
	  --cache-dir build/mypy,$(filter scripts/%.py,$(lint.files)))

lint-shell:
	$(call on,shellcheck,$(lint.shell))

lint-tidy/%: $(command.page)
	@said=$$(clang-tidy --quiet $* -- $(lint.flags) 2>&1) || { echo "$$said"; exit 1; }

check.types = @$* -fsyntax-only $(lint.strict) $(lint.flags)
lint-types-gcc lint-types-clang: lint-types-%: $(command.page)
	$(call on,$(check.types),$(lint.product))
	$(call on,$(check.types) -DPD_FLOATSIZE=64 -DSHEPARD_SAMPLE_BITS=64,$(lint.external))
	$(call on,$(check.types) -DPDINSTANCE -DPDTHREADS,$(lint.class))

# pd-lib-builder's own objects have a name that depends on its version.
class.objects = $(external.sources:shepard~/%.c=build/class/%.o)
build/class/%.o: shepard~/%.c $(external.headers) $(engine.headers)
	@mkdir -p $(@D)
	$(CC) $(lint.flags) -c -o $@ $<

structure.objects = build/lib/libshepard.a $(command.objects) $(class.objects)
lint-structure: $(structure.objects)
	$(PYTHON) scripts/check_structure.py
