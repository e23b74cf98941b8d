# make bench    time hgosc beside its peers. PYTHON names an interpreter with heyoka or SciPy.
# RELEASE names the folder of another build of hgosc, to compare the long runs with.
PYTHON ?= python3

$(BUILD)/bench/rk8pd: bench/rk8pd.c
	@mkdir -p $(@D)
	@$(CC) -std=c11 $(WARNINGS) $(GSL_CFLAGS) $(CFLAGS) $< -o $@ $(GSL_LIBS)

.PHONY: bench
bench: $(MEX) $(BUILD)/bench/rk8pd
	@$(RUN_OCTAVE) --path m --path bench --eval "bench_speed('$(BUILD)/bench/rk8pd', '$(PYTHON)')"
	@$(RUN_OCTAVE) --path m --path bench --eval "bench_intervals('$(PYTHON)')"
	@$(RUN_OCTAVE) --path m --path bench --eval "bench_branches()"
	@$(RUN_OCTAVE) --path m --path bench --path tests/support --eval "bench_boundaries()"
	@$(RUN_OCTAVE) --path m --path bench --eval "bench_scaling()"
	@$(RUN_OCTAVE) --path m --path bench --eval "bench_ode()"
	@$(RUN_OCTAVE) --path m --path bench --path tests/support --eval "bench_structures()"
	@$(RUN_OCTAVE) --path m --path bench --path tests/support --eval "bench_friction()"
	@$(RUN_OCTAVE) --path m --path bench --eval "bench_runs('$(PYTHON)')"
	@$(RUN_OCTAVE) --path m --path bench --eval "bench_lanes('$(RELEASE)')"
	@$(RUN_OCTAVE) --path m --path bench --eval "bench_searches('$(RELEASE)')"
	@$(if $(HAS_SCREEN),$(ON_SCREEN) --path m --path bench --eval "bench_explore()")
