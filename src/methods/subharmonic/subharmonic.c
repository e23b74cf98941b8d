#include "methods/subharmonic/subharmonic.h"
#include "methods/balance/first_guess.h"
#include "methods/balance/outcome.h"
#include "orbit/search.h"

#include <math.h>

enum {
    GUESSES = 128,
    JACOBIANS = 15,
    PER_CYCLE = 12,
    ROUGH_PER_CYCLE = 4,
    SAMPLES_PER_HARMONIC = 4
};

static const double PRESENT =
    1e-4; /* of the swing: more than a rough solution leaves of a harmonic */
static const double NEARBY = 0.5; /* of the region's extent, around an orbit of shorter period */
static const double NEAREST = 0.02;

int hg_subharmonic_count(const hg_options *options) {
    return options->cycles > 1 ? (int)fmin(PER_CYCLE * options->cycles, HG_MAX_HARMONIC) + 1 : 0;
}

/* Sets the unknowns to the Fourier coefficients of the motion from a state over the period. */
static bool fit_path(hg_balance *b, const hg_problem *problem, hg_orbit_set *orbit_set,
                     const double *state) {
    hg_galerkin *const g = &b->galerkin;
    hg_flow *const flow = orbit_set->shooter->plain;
    const int samples = SAMPLES_PER_HARMONIC * b->harmonics[b->count - 1];
    hg_clear(b->unknowns, g->size + HG_EXTRAS);
    hg_orbit_set_place(orbit_set, state, 1, NAN);
    bool fine = hg_shooter_launch(orbit_set->shooter, flow, orbit_set->point.z) == HG_OK;
    for (int j = 0; j < samples && fine; j++) {
        const double tau = 2.0 * HG_PI * (j + 0.5) / samples;
        fine = hg_run_until(g->residual->context, flow, tau / problem->forcing, NULL) == HG_OK;
        for (int u = 0; u < g->size; u++) {
            const int i = u / g->terms;
            const int f = u % g->terms + g->mean;
            const int harmonic = b->harmonics[f / 2];
            const double angle = harmonic * tau;
            const double wave = angle == 0.0 ? 0.5 : (f % 2 == 1 ? sin(angle) : cos(angle));
            b->unknowns[u] += 2.0 * wave * hg_unknown_in(b, flow->state, 0, i) / samples;
        }
    }
    b->unknowns[g->size + HG_OMEGA] = problem->forcing;
    b->unknowns[g->size + HG_BLEND] = 1.0;
    for (int extra = 0; extra < HG_EXTRAS; extra++) {
        g->holds[extra] = HG_HOLD_SELF;
        g->targets[extra] = b->unknowns[g->size + extra];
    }
    return fine;
}

/* The least period of the solution, which every harmonic that is present must have. */
static int least_cycles(hg_balance *b, int cycles) {
    hg_galerkin *const g = &b->galerkin;
    hg_galerkin_scale(g, b->unknowns);
    int divisor = cycles;
    for (int u = 0; u < g->size; u++) {
        int rest = b->harmonics[(u % g->terms + g->mean) / 2];
        while (fabs(b->unknowns[u]) > PRESENT * g->scales[u] && rest > 0) {
            const int next = divisor % rest;
            divisor = rest;
            rest = next;
        }
    }
    return divisor > 1 ? cycles / divisor : cycles;
}

/* The least period of the orbit that a state leads to, or 0. */
static int try_state(hg_balance *b, const hg_problem *problem, hg_orbit_set *orbit_set,
                     const double *state) {
    const bool found = fit_path(b, problem, orbit_set, state) &&
                       hg_galerkin_solve(&b->galerkin, b->unknowns, HG_ROUGH, JACOBIANS);
    return found ? least_cycles(b, problem->options->cycles) : 0;
}

/* By the variational equations from its start, which are as accurate as the balance. */
static bool seems_stable(hg_orbit_set *orbit_set, const double *start, int cycles) {
    hg_curve *const curve = &orbit_set->shooter->curve;
    hg_point *const point = &orbit_set->point;
    hg_orbit_set_place(orbit_set, start, cycles, NAN);
    return hg_shooter_measure(orbit_set->shooter, point) == HG_OK &&
           curve->kind->evaluate(curve, point->z, point->scales) == HG_OK &&
           curve->kind->describe(curve, point) == HG_OK && point->floquet.all.stable;
}

/* Until a stable orbit is found. Every second state lies near the orbit of the longest period so
 * far, which is where doubling leads, and where a saddle has its stable partner. */
static bool try_states(hg_balance *b, const hg_problem *problem, hg_orbit_set *orbit_set) {
    hg_context *const context = b->galerkin.residual->context;
    const hg_region wide = hg_region_new(orbit_set, NULL);
    hg_options options = *problem->options;
    hg_problem nearby = *problem;
    options.waveform = false;
    nearby.options = &options;
    hg_region near = wide;
    near.centre = nearby.start = HG_SCRATCH(context, double, wide.states);
    near.most = NEARBY;
    near.least = NEAREST;
    double *const state = HG_SCRATCH(context, double, wide.states);
    int longest = 0;
    for (int index = 0; index < GUESSES; index++) {
        hg_region_start(index % 2 == 1 && longest > 0 ? &near : &wide, index / 2, state);
        const int found = try_state(b, problem, orbit_set, state);
        const bool better = found > longest || found == options.cycles ||
                            (found == longest && found > 0 && index % 8 == 0);
        if (better && hg_galerkin_evaluate(&b->galerkin, b->unknowns)) {
            longest = found;
            (void)hg_balance_result(b, &nearby, &(hg_solution){0});
            if (found == options.cycles && seems_stable(orbit_set, near.centre, found)) {
                return true;
            }
        }
    }
    return longest == options.cycles && try_state(b, problem, orbit_set, near.centre) == longest;
}

hg_status hg_subharmonic_search(hg_balance *b, const hg_problem *problem) {
    hg_galerkin *const g = &b->galerkin;
    hg_context *const context = g->residual->context;
    const int cycles = problem->options->cycles;
    const double *const guess = problem->options->guess;
    const int count = b->count;
    const double tolerance = g->residual->tolerance;
    const int warnings = hg_warning_count(context);
    HG_TRY(hg_first_guess(b, problem, false, NULL));
    const hg_axis axis = hg_fixed_axis(problem->model, 1);
    hg_orbit_set orbit_set =
        hg_orbit_set_new(context, &axis, problem->parameters, problem->forcing * cycles);
    g->residual->tolerance = HG_ROUGH_QUADRATURE;
    hg_balance_use(b, guess == NULL ? (int)fmin(count, ROUGH_PER_CYCLE * cycles + 1) : count);
    bool found = guess != NULL ? try_state(b, problem, &orbit_set, guess) == cycles
                               : try_states(b, problem, &orbit_set);
    hg_drop_warnings(context, warnings);
    hg_balance_use(b, count);
    g->residual->tolerance = tolerance;
    found = found && hg_galerkin_solve(g, b->unknowns, HG_FINE, 2 * JACOBIANS) &&
            least_cycles(b, cycles) == cycles && hg_galerkin_evaluate(g, b->unknowns);
    if (!found) {
        return hg_fail(context, HG_NO_OSCILLATION,
                       "Harmonic balance found no orbit with a least period of %d forcing periods. "
                       "Give %s Guess, such as a start from hg_orbits, or use 'Method', 'exact'.%s",
                       cycles, guess != NULL ? "another" : "a",
                       problem->options->harmonic_count > 0
                           ? " Harmonics are multiples of the forcing frequency over Cycles."
                           : "");
    }
    return hg_path_sticks(g->residual) ? hg_refuse_sticking(context, "hb or hg") : HG_OK;
}

hg_status hg_subharmonic_balance(hg_context *context, const hg_problem *problem,
                                 hg_solution *solution) {
    hg_balance *b = NULL;
    HG_TRY(hg_balance_new(context, problem, hg_subharmonic_count(problem->options), &b));
    hg_status status = hg_subharmonic_search(b, problem);
    solution->converged = status == HG_OK;
    status = status == HG_OK ? hg_balance_result(b, problem, solution) : status;
    status = status == HG_OK ? hg_balance_assess(b, problem, solution) : status;
    hg_residual_discard(b->galerkin.residual);
    return status;
}
