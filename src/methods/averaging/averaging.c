/* First-order averaging.
 *
 * The method of Krylov and Bogoliubov; see Nayfeh (1973). */
#include "galerkin/cosine.h"
#include "methods/method.h"

#include <math.h>

/* x = (swing + r) cos(tau + phi), where r and phi are the integrals from 0 of the oscillating parts
 * of r' = P sin(tau) and phi' = P cos(tau) / swing. */
static void set_averaged_motion(const hg_cosine *cosine, const double *f, const double secular[2],
                                hg_solution *solution) {
    const hg_deformation *const waves = &cosine->waves;
    const hg_linear_part *const linear = &cosine->linear;
    const double stiffness = linear->mass * linear->omega * linear->omega;
    double *const slope = hg_cosine_function(cosine);
    double reached[2] = {0.0, 0.0};
    for (int s = 0; s < cosine->count; s++) {
        double rates[2][HG_BATCH];
        double ripples[2][HG_BATCH];
        for (int j = 0, node = s * HG_BATCH; j < HG_BATCH; j++, node++) {
            const double c = waves->cosine[node];
            const double sine = waves->sine[node];
            const double force = f[node] + secular[0] * c + secular[1] * sine;
            ripples[0][j] = rates[0][j] = (force * sine - 0.5 * secular[1]) / stiffness;
            ripples[1][j] = rates[1][j] =
                (force * c - 0.5 * secular[0]) / (stiffness * cosine->swing);
        }
        for (int i = 0; i < 2; i++) {
            reached[i] = hg_grid_accumulate(waves->grid, ripples[i], hg_width(waves->segments[s]),
                                            reached[i]);
        }
        for (int j = 0; j < HG_BATCH; j++) {
            const double phase = waves->tau[s * HG_BATCH + j] + ripples[1][j];
            slope[s * HG_BATCH + j] = rates[0][j] * cos(phase) - (cosine->swing + ripples[0][j]) *
                                                                     (1.0 + rates[1][j]) *
                                                                     sin(phase);
        }
    }
    hg_cosine_motion(cosine, slope, NULL, solution);
}

static hg_status solve(hg_context *context, const hg_problem *problem, hg_solution *solution) {
    hg_oscillator oscillator = hg_oscillator_new(context, problem, "nstt");
    hg_cosine cosine = {.oscillator = &oscillator};
    HG_TRY(hg_cosine_unperturbed(&oscillator, &cosine));
    if (problem->options->waveform) { /* the phase ripple brings higher harmonics */
        HG_TRY(hg_cosine_cut(&cosine, 0.13 * HG_PI));
    }
    const hg_linear_part *const linear = &cosine.linear;
    double *const f = hg_cosine_function(&cosine);
    double secular[2];
    hg_cosine_forcing(&cosine, linear->omega, f, secular);
    const double shift = 0.5 * secular[0] / (linear->mass * linear->omega * cosine.swing);
    HG_TRY(hg_set_series_frequency(&oscillator, linear->omega + shift, solution));
    solution->amplitude = hg_cosine_amplitude(&cosine);
    solution->converged = true;
    if (problem->options->waveform) {
        set_averaged_motion(&cosine, f, secular, solution);
    }
    return HG_OK;
}

const hg_method_entry hg_averaging_method = {
    .name = "nstt",
    .title = "First-order averaging",
    .solve = solve,
};
