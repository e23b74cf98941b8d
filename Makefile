# make            build the MEX file, m/private/hg_core.mex
# make demo       install missing packages, build, and solve the paper's first oscillator
# make test       install missing packages, build, and test; ONLY=text picks files by path
# make lint       check format, style and layers; FILES="a.c b.m" checks only those
# make bench      time hgosc beside its peers
# make fuzz       fuzz the parser and the loader of structs for ten minutes
# make coverage   list the lines of C and the .m functions that the tests miss; needs gcc
# make gallery    redraw the pictures in docs/images; ONLY=text picks them by page or script
# make dist       pack an archive for Octave's pkg install
# make install    install the C library, its headers and hgosc.pc under PREFIX
# make clean      remove everything that was built
#
# OPENMP= builds without threads.

OCTAVE ?= octave-cli
MKOCTFILE ?= mkoctfile
CFLAGS ?= -O3
PREFIX ?= /usr/local
BUILD ?= build

VERSION := $(shell sed -n 's/.*HG_VERSION "\(.*\)"/\1/p' include/hgosc/context.h)
ON_ALL_CORES = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell getconf _NPROCESSORS_ONLN))
RUN_OCTAVE = $(OCTAVE) --norc --no-history --quiet
# octave-cli has no toolkit with controls.
WINDOW_OCTAVE = $(OCTAVE:%-cli=%) --no-gui --norc --no-history --quiet
HAS_SCREEN = $(shell command -v xvfb-run >/dev/null && command -v xdotool)
ON_SCREEN = xvfb-run -a -s '-screen 0 1200x860x24' $(WINDOW_OCTAVE)

# Gives the flag if the compiler can build a program with it.
if_supported = $(shell mkdir -p $(BUILD) && echo 'int main(void) { return 0; }' | \
    $(CC) -Werror $(1) -x c - -o $(BUILD)/probe 2>/dev/null && echo $(1))
ifeq ($(origin OPENMP),undefined)
OPENMP := $(call if_supported,-fopenmp)
endif
LOCAL_CALLS := $(call if_supported,-fno-semantic-interposition)
GSL_CFLAGS := $(shell gsl-config --cflags 2>/dev/null)
GSL_LIBS := $(shell gsl-config --libs 2>/dev/null || echo -lgsl -lgslcblas -lm)
MEX_INCLUDES = $(patsubst -I%,-isystem %,$(shell $(MKOCTFILE) -p INCFLAGS))

WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
# -fexceptions lets Octave's errors and interrupts unwind through C frames.
HG_CFLAGS = -std=c11 -fPIC -fexceptions -fno-math-errno $(LOCAL_CALLS) $(OPENMP) $(WARNINGS) \
    -Iinclude -Isrc $(GSL_CFLAGS)
HG_LIBS = $(OPENMP) $(GSL_LIBS)

SOURCES = $(wildcard src/*/*.c src/*/*/*.c)
OBJECTS = $(SOURCES:%.c=$(BUILD)/%.o)
MEX_OBJECTS = $(patsubst %.c,$(BUILD)/%.o,$(wildcard mex/*.c))
HEADERS = $(wildcard include/*.h include/*/*.h src/*/*.h src/*/*/*.h mex/*.h)
LIBRARY = $(BUILD)/libhgosc.a
MEX = m/private/hg_core.mex

chosen = $(if $(ONLY),$(foreach file,$(1),$(if $(findstring $(ONLY),$(file)),$(file))),$(1))
tests = $(call chosen,$(wildcard tests/*/test_*.$(1) tests/*/*/test_*.$(1)))
C_TESTS = $(patsubst %.c,$(BUILD)/%,$(call tests,c))
OCTAVE_TESTS = $(filter-out $(if $(HAS_SCREEN),,tests/window/%),$(call tests,m))
# They start first, so that the cores finish together.
SLOW_TESTS = tests/docs/% tests/ode/% tests/window/% \
    %/test_paper.m %/test_process.m %/test_response.m

.PHONY: all library packages demo test check check-c lint coverage gallery dist install clean FORCE
.DELETE_ON_ERROR:

all: $(MEX)

library: $(LIBRARY)

# Each stamp changes only with its text, so that new flags or a removed file cause a rebuild.
$(BUILD)/flags.stamp: STAMP = $(CC) $(HG_CFLAGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS)
$(BUILD)/objects.stamp: STAMP = $(OBJECTS) $(MEX_OBJECTS)
$(BUILD)/octave.stamp: STAMP = $(MEX_INCLUDES)
$(BUILD)/%.stamp: FORCE
	@mkdir -p $(@D)
	@echo '$(STAMP)' | cmp -s - $@ || echo '$(STAMP)' > $@

$(BUILD)/%.o: %.c $(BUILD)/flags.stamp
	@mkdir -p $(@D)
	@echo "CC   $<"
	@$(CC) $(HG_CFLAGS) $(HOST_INCLUDES) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(MEX_OBJECTS): HOST_INCLUDES = $(MEX_INCLUDES)
$(MEX_OBJECTS): $(BUILD)/octave.stamp

$(LIBRARY): $(OBJECTS) $(BUILD)/objects.stamp
	@echo "AR   $@"
	@rm -f $@ && $(AR) rcs $@ $(OBJECTS)

$(BUILD)/hg_core.mex: $(MEX_OBJECTS) $(LIBRARY) $(HEADERS)
	@echo "MEX  $@"
	@$(MKOCTFILE) --mex -o $@ $(MEX_OBJECTS) $(LIBRARY) $(HG_LIBS)

# Overwriting a loaded MEX file would crash a running Octave; a new file leaves it alone.
$(MEX): $(BUILD)/hg_core.mex
	@rm -f $@ && cp $< $@

$(C_TESTS): %: %.o $(LIBRARY)
	@$(CC) $(CFLAGS) $(LDFLAGS) $(filter %.o,$^) $(LIBRARY) -o $@ -lcmocka $(HG_LIBS)

# A locale with a decimal comma, for one test. Systems without glibc have it already.
$(BUILD)/tests/base/test_text: | $(BUILD)/tests/base/de_DE
$(BUILD)/tests/base/de_DE:
	@mkdir -p $(@D) && { localedef -i de_DE -f ISO-8859-1 $@ || true; }

packages:
	@sh .ci/packages build

# A second make looks for the tools again, after they have been installed.
demo: packages
	@$(MAKE) --no-print-directory $(ON_ALL_CORES) all
	$(RUN_OCTAVE) --path m --eval "hg_solve('heaviside', 3.2)"

test:
	@sh .ci/packages build test
	@$(MAKE) --no-print-directory $(ON_ALL_CORES) check

check: $(C_TESTS) $(if $(strip $(OCTAVE_TESTS)),$(MEX))
	@$(if $(HAS_SCREEN),:,echo 'Without xvfb-run and xdotool, tests/window is left out.')
	@OCTAVE='$(RUN_OCTAVE)' WINDOW_OCTAVE='$(WINDOW_OCTAVE)' sh tests/support/run.sh \
	    $(filter $(SLOW_TESTS),$(OCTAVE_TESTS)) \
	    $(C_TESTS) $(filter-out $(SLOW_TESTS),$(OCTAVE_TESTS))

check-c: $(C_TESTS)
	@sh tests/support/run.sh $(C_TESTS)

lint:
	@sh .ci/packages build test lint
	@$(if $(FILES),:,$(MAKE) --no-print-directory all)
	@BUILD='$(BUILD)' LINT_CFLAGS='-std=c11 -fopenmp $(WARNINGS) -Iinclude -Isrc $(GSL_CFLAGS)' \
	    MKOCTFILE='$(MKOCTFILE)' bash .ci/lint $(FILES)

gallery: $(MEX)
	$(RUN_OCTAVE) --path "$(CURDIR)/m" --path "$(CURDIR)/docs" --eval "draw_pictures('$(ONLY)')"
	$(if $(call chosen,docs/tutorial.md),$(ON_SCREEN) --path m --path docs --eval "draw_window()")

copy_project = rm -rf $(1) && mkdir -p $(1) && \
    tar -cf - --exclude='*.mex*' --exclude=__pycache__ .ci .clang-format .clang-tidy COPYING \
    DESCRIPTION Makefile NEWS README.md miss_hit.cfg bench docs examples include m mex src tests | \
    tar -xf - -C $(1)

# In a copy, since the MEX file has one place. Counting is slow, so a failed test does not stop it.
coverage:
	@sh .ci/packages build test
	@$(call copy_project,$(BUILD)/coverage)
	-@cd $(BUILD)/coverage && HG_CALLED="$$PWD/called.txt" TEST_SECONDS=3600 \
	    $(MAKE) --no-print-directory $(ON_ALL_CORES) check BUILD=build \
	    CFLAGS='-O1 --coverage' LDFLAGS=--coverage
	@bash .ci/coverage $(BUILD)/coverage

PACKAGE = hgosc-$(VERSION)
dist:
	@$(call copy_project,$(BUILD)/$(PACKAGE))
	@tar -czf $(BUILD)/$(PACKAGE).tar.gz -C $(BUILD) $(PACKAGE) && rm -rf $(BUILD)/$(PACKAGE)
	@echo "In Octave: pkg install $(BUILD)/$(PACKAGE).tar.gz"

TARGET = $(DESTDIR)$(PREFIX)
install: $(LIBRARY)
	install -d "$(TARGET)/include/hgosc" "$(TARGET)/lib/pkgconfig"
	install -m 644 include/hgosc.h "$(TARGET)/include"
	install -m 644 include/hgosc/*.h "$(TARGET)/include/hgosc"
	install -m 644 $(LIBRARY) "$(TARGET)/lib"
	@prefix="$(PREFIX)"; case $$prefix in /*) ;; *) prefix="$$PWD/$$prefix" ;; esac; \
	    sed -e "s|@PREFIX@|$$prefix|" -e 's|@VERSION@|$(VERSION)|' -e 's|@OPENMP@|$(OPENMP)|' \
	    src/hgosc.pc.in > $(BUILD)/hgosc.pc
	install -m 644 $(BUILD)/hgosc.pc "$(TARGET)/lib/pkgconfig"

clean:
	rm -rf $(BUILD) $(MEX)

-include $(OBJECTS:.o=.d) $(MEX_OBJECTS:.o=.d) $(C_TESTS:=.d)
-include tests/fuzz/fuzz.mk bench/bench.mk
