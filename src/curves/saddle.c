#include "curves/saddle.h"
#include "methods/subharmonic/subharmonic.h"
#include "methods/table.h"

#include <math.h>
#include <string.h>

enum { HARMONICS = 4, PER_CYCLE = 3 };

void hg_seek_saddle(hg_orbit_set *orbit_set, const double *state, int cycles) {
    hg_shooter *const shooter = orbit_set->shooter;
    hg_context *const context = shooter->curve.context;
    const hg_model *const model = shooter->model;
    const hg_method_entry *const balance = hg_methods[HG_METHOD_HB];
    double *const start = HG_SCRATCH(context, double, model->state_count);
    memcpy(start, state, (size_t)model->state_count * sizeof *start);
    hg_orbit_set_place(orbit_set, state, 1, NAN);

    const int count = HARMONICS + PER_CYCLE * cycles + 1;
    int *const harmonics = HG_SCRATCH(context, int, count);
    for (int k = 0; k < count; k++) {
        harmonics[k] = k;
    }
    hg_options options = hg_default_options();
    options.method = HG_METHOD_HB;
    options.cycles = cycles;
    options.harmonics = harmonics;
    options.harmonic_count = count;
    options.guess = state;
    options.unchecked = true;
    options.waveform = false;
    hg_scales about =
        *hg_shooter_scales(shooter); /* the balance begins at the nearest equilibrium */
    about.rest = memcpy(HG_SCRATCH(context, double, model->state_count), state,
                        (size_t)model->state_count * sizeof *state);
    const hg_problem problem = {.model = model,
                                .parameters = shooter->parameters,
                                .options = &options,
                                .forcing =
                                    hg_axis_frequency(&shooter->axis, orbit_set->value) / cycles,
                                .start = start,
                                .scales = &about};
    const hg_mark mark = hg_scratch_mark(context);
    const bool found = (hg_model_needs(model) & ~balance->treats) == 0 && model->origin == NULL &&
                       (cycles > 1 ? hg_subharmonic_balance
                                   : balance->solve)(context, &problem, &(hg_solution){0}) == HG_OK;
    hg_release(context, mark);
    const bool rough = shooter->tolerance > 0.0;
    hg_shooter_set_rough(shooter, true);
    (void)hg_orbit_set_try(orbit_set, found ? start : state, cycles, NAN);
    hg_shooter_set_rough(shooter, rough);
}
