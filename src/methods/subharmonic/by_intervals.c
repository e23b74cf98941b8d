#include "methods/subharmonic/by_intervals.h"
#include "methods/interval/periodic.h"
#include "methods/subharmonic/subharmonic.h"
#include "numerics/motion.h"
#include "orbit/search.h"

#include <math.h>

enum { STARTS = 24, SAMPLES = 8 };

static const double REPEATS = 1e-4; /* of the swing: more than a loose tolerance leaves */

/* Whether the motion is the same after this share of its period, but for its drift. */
static bool repeats_after(hg_context *context, const hg_solution *solution, double share) {
    const int n = solution->motion.coordinates;
    const double period = 2.0 * HG_PI / solution->omega;
    double *const x = HG_SCRATCH(context, double, 3 * n);
    double apart = 0.0;
    double swing = 0.0;
    hg_motion_eval(&solution->motion, 0.0, &x[2 * n], NULL, NULL);
    for (int k = 0; k < SAMPLES; k++) {
        const double t = share * period * k / SAMPLES;
        hg_motion_eval(&solution->motion, t, x, NULL, NULL);
        hg_motion_eval(&solution->motion, t + share * period, &x[n], NULL, NULL);
        for (int i = 0; i < n; i++) {
            const double trend = solution->motion.trend != NULL ? solution->motion.trend[i] : 0.0;
            apart = fmax(apart, fabs(x[n + i] - x[i] - trend * share * period));
            swing = fmax(swing, fabs(x[i] - x[2 * n + i] - trend * t));
        }
    }
    return apart <= REPEATS * swing;
}

static bool try_start(hg_context *context, const hg_problem *problem, hg_solution *solution) {
    const int cycles = problem->options->cycles;
    const int warnings = hg_warning_count(context);
    const hg_mark mark = hg_scratch_mark(context);
    hg_solution trial = *solution;
    bool found = hg_interval_orbit(context, problem, &trial) == HG_OK;
    for (int parts = 2; parts <= cycles && found; parts++) {
        found = cycles % parts != 0 || !repeats_after(context, &trial, 1.0 / parts);
    }
    hg_release(context, mark);
    if (found) {
        *solution = trial;
    } else {
        hg_drop_warnings(context, warnings);
    }
    return found;
}

/* Harmonic balance makes a far quicker search, where it applies. */
static bool start_by_balance(hg_context *context, const hg_problem *problem) {
    hg_options options = *problem->options;
    options.tol = NAN;
    options.iterations = 0;
    options.waveform = false;
    hg_problem balance = *problem;
    balance.options = &options;
    const hg_mark mark = hg_scratch_mark(context);
    const bool found = problem->model->barrier_count + problem->model->reset_count == 0 &&
                       problem->drift == NULL &&
                       hg_subharmonic_balance(context, &balance, &(hg_solution){0}) == HG_OK;
    hg_release(context, mark);
    return found;
}

static bool search(hg_context *context, const hg_problem *problem, hg_solution *solution) {
    const hg_axis axis = hg_fixed_axis(problem->model, 1);
    hg_orbit_set orbit_set = hg_orbit_set_new(context, &axis, problem->parameters,
                                              problem->forcing * problem->options->cycles);
    hg_region region = hg_region_new(&orbit_set, NULL);
    bool found = false;
    for (int index = 0; index < STARTS && !found; index++) {
        hg_region_start(&region, index, problem->start);
        hg_orbit_set_place(&orbit_set, problem->start, 1, NAN);
        if (hg_shooter_launch(orbit_set.shooter, orbit_set.shooter->plain, problem->start) ==
            HG_OK) {
            found = try_start(context, problem, solution); /* from this side of the barriers */
        }
    }
    return found;
}

hg_status hg_orbit_by_intervals(hg_context *context, const hg_problem *problem,
                                hg_solution *solution) {
    if (problem->options->cycles <= 1) {
        return hg_interval_orbit(context, problem, solution);
    }
    const double *const guess = problem->options->guess;
    hg_options options = *problem->options;
    options.waveform = true;
    hg_problem own = *problem;
    own.options = &options;
    bool found = try_start(context, &own, solution);
    if (!found && start_by_balance(context, problem)) {
        options.guess = problem->start;
        found = try_start(context, &own, solution);
        options.guess = guess;
    }
    if (found || (guess == NULL && search(context, &own, solution))) {
        return HG_OK;
    }
    return hg_fail(context, HG_NO_OSCILLATION,
                   "Restarted HG found no orbit with a least period of %d forcing periods. Give %s "
                   "Guess, such as a start from hg_orbits, or use 'Method', 'exact'.",
                   options.cycles, guess != NULL ? "another" : "a");
}
