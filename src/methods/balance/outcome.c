#include "methods/balance/outcome.h"

#include "methods/balance/slider_forces.h"
#include "numerics/fourier.h"
#include "numerics/motion.h"

#include <float.h>
#include <math.h>

enum { ROUGH_COUNT = 8, MORE_HARMONICS = 10, JACOBIANS = 30 };

static const double ESTIMATED =
    1e-3; /* a last step that leaves an estimate of the error as it is */

static hg_fourier series_of(const hg_balance *b, const double *coefficients, int count) {
    return (hg_fourier){b->harmonics, b->count, count, coefficients};
}

static void keep_coefficients(hg_context *context, const hg_balance *b, const double *values,
                              int count, bool by_function, hg_solution *solution) {
    const hg_galerkin *const g = &b->galerkin;
    solution->harmonic_count = b->count;
    solution->harmonics = HG_KEEP(context, int, b->count);
    solution->cosines = HG_KEEP(context, double, count * b->count);
    solution->sines = HG_KEEP(context, double, count * b->count);
    for (int f = 0; f < g->terms; f++) {
        const int place = (f + g->mean) / 2;
        double *const waves =
            f >= g->mean && (f + g->mean) % 2 == 1 ? solution->sines : solution->cosines;
        solution->harmonics[place] = b->harmonics[place];
        for (int i = 0; i < count; i++) {
            waves[place + i * b->count] = values[by_function ? f * count + i : i * g->terms + f];
        }
    }
}

/* The coefficients of the whole structure and of its model's coordinates, by trial function. */
typedef struct {
    const double *whole;
    const double *kept;
} recovery;

static recovery recover(hg_balance *b) {
    const hg_origin *const origin = b->condensed->model->origin;
    const int terms = b->galerkin.terms;
    const int n = origin->whole.size;
    const int r = origin->kept.size;
    const double *const solved = hg_recover(b->condensed, &b->galerkin);
    if (origin->shapes == NULL) {
        return (recovery){solved, solved};
    }
    double *const other =
        HG_SCRATCH(b->condensed->context, double, terms *(origin->balances_kept ? n : r));
    for (int f = 0; f < terms; f++) {
        if (origin->balances_kept) {
            hg_expand_vector(origin, &solved[f * r], &other[f * n]);
        }
        for (int j = 0; j < r && !origin->balances_kept; j++) {
            other[f * r + j] = hg_inner(&origin->duals[j * n], &solved[f * n], n);
        }
    }
    return origin->balances_kept ? (recovery){other, solved} : (recovery){solved, other};
}

/* The state at t = 0 of count coordinates with these coefficients. */
static void write_start(const hg_balance *b, const double *coefficients, int count, double *start) {
    hg_fourier_start(series_of(b, coefficients, count), b->galerkin.path.omega, start);
    hg_slider_start(b->condensed->contacts, &start[2 * count]);
}

hg_status hg_balance_result(hg_balance *b, const hg_problem *problem, hg_solution *solution) {
    hg_context *const context = b->galerkin.residual->context;
    const bool waveform = problem->options->waveform;
    if (b->condensed == NULL) {
        hg_galerkin_result(&b->galerkin, problem, solution);
        if (waveform) {
            keep_coefficients(context, b, b->unknowns, hg_x_count(problem->model), false, solution);
        }
        return HG_OK;
    }
    const int n = b->condensed->model->origin->whole.size;
    const hg_mark mark = hg_scratch_mark(context);
    const recovery q = recover(b);
    write_start(b, q.kept, problem->model->coordinates, problem->start);
    solution->omega = b->galerkin.path.omega;
    if (!problem->model->autonomous) {
        hg_fourier_peaks(context, series_of(b, q.whole, n), 1, &solution->amplitude);
    } else { /* that of the first port */
        hg_galerkin *const g = &b->galerkin;
        const hg_hold hold = g->holds[HG_DAMPING];
        g->holds[HG_DAMPING] = HG_HOLD_POSITION;
        solution->amplitude = hold == HG_HOLD_POSITION
                                  ? g->targets[HG_DAMPING]
                                  : hg_galerkin_held(g, HG_DAMPING, b->unknowns);
        g->holds[HG_DAMPING] = hold;
    }
    if (waveform && problem->model->slider_count > 0) {
        HG_TRY(hg_slider_motion(b->condensed->contacts, problem->model->slider_count,
                                &solution->first_order));
    }
    if (waveform) {
        hg_motion waves = hg_fourier_waves(context, series_of(b, q.whole, n), solution->omega);
        HG_TRY(hg_combine_motion(context, &waves, q.whole, n, &solution->motion));
        hg_motion_discard(context, &waves);
        keep_coefficients(context, b, q.whole, n, true, solution);
    }
    hg_release(context, mark);
    return HG_OK;
}

void hg_condensed_point(hg_balance *b, const hg_problem *problem, hg_point *point) {
    hg_context *const context = b->condensed->context;
    const int n = b->condensed->model->origin->whole.size;
    const int r = problem->model->coordinates;
    const hg_mark mark = hg_scratch_mark(context);
    const recovery q = recover(b);
    hg_fourier_peaks(context, series_of(b, q.kept, r), r, point->amplitude);
    write_start(b, q.kept, r, point->start);
    if (q.whole != q.kept) {
        hg_fourier_peaks(context, series_of(b, q.whole, n), n, point->whole);
        write_start(b, q.whole, n, &point->whole[n]);
    }
    hg_release(context, mark);
}

bool hg_condensed_floquet(hg_balance *b, const hg_problem *problem, hg_floquet *floquet) {
    const hg_condensed *const c = b->condensed;
    const hg_model *const model = problem->model;
    return hg_modal_decouple(c->context, b->modal, &c->factors) == HG_OK &&
           hg_modal_multipliers(c->contacts, b->modal, b->galerkin.path.omega,
                                model->autonomous + model->reversible, floquet);
}

const double *hg_balanced_start(hg_context *context, const hg_problem *problem) {
    if (!hg_spares_shooting(problem->model) || problem->options->guess != NULL ||
        problem->options->cycles > 1) {
        return NULL;
    }
    const hg_options options = {.method = HG_METHOD_HB};
    hg_problem rough = *problem;
    rough.options = &options;
    rough.start = HG_SCRATCH(context, double, problem->model->state_count);
    const hg_mark mark = hg_scratch_mark(context);
    hg_balance *b = NULL;
    bool found = hg_balance_new(context, &rough, ROUGH_COUNT, &b) == HG_OK;
    if (found) {
        found = hg_balance_solve(b, &rough) == HG_OK &&
                hg_balance_result(b, &rough, &(hg_solution){0}) == HG_OK;
        hg_residual_discard(b->galerkin.residual);
    }
    hg_release(context, mark);
    return found ? rough.start : NULL;
}

/* The harmonics of a balance that is fine enough to judge this one: 0 up to the count less 1. */
static int finer_count(const hg_options *options) {
    const int count = options->harmonic_count;
    const int highest =
        count > 0 ? options->harmonics[count - 1] : HG_DEFAULT_HIGHEST * hg_cycles_of(options);
    return 1 + highest + (highest > MORE_HARMONICS ? highest + 1 : MORE_HARMONICS);
}

/* Gives the finer balance the solution and the conditions of the coarse one. */
static void lift(const hg_balance *coarse, hg_balance *fine) {
    const hg_galerkin *const from = &coarse->galerkin;
    hg_galerkin *const to = &fine->galerkin;
    hg_clear(fine->unknowns, to->size);
    for (int u = 0; u < from->size; u++) {
        const int f = u % from->terms + from->mean;
        const int harmonic = coarse->harmonics[f / 2];
        fine->unknowns[u / from->terms * to->terms +
                       (harmonic > 0 ? 2 * harmonic - 1 + f % 2 : 0)] = coarse->unknowns[u];
    }
    hg_copy(&fine->unknowns[to->size], &coarse->unknowns[from->size], HG_EXTRAS);
    for (int extra = 0; extra < HG_EXTRAS; extra++) {
        to->holds[extra] = from->holds[extra];
        to->targets[extra] = from->targets[extra];
    }
    to->residual->auxiliary = from->residual->auxiliary;
    to->residual->tolerance = HG_ROUGH_QUADRATURE;
}

/* In scratch memory, with a residual to discard; NULL if it would pass a limit. */
static hg_balance *finer_than(const hg_balance *b, const hg_problem *problem) {
    hg_options options = *problem->options;
    options.harmonic_count = 0;
    hg_problem finer = *problem;
    finer.options = &options;
    finer.forcing = problem->forcing > 0.0 ? b->condensed->typical : 0.0;
    finer.sticks = b->condensed->sticks;
    hg_balance *fine = NULL;
    const int count = (int)fmin(finer_count(problem->options), hg_most_harmonics(b));
    if (count <= b->harmonics[b->count - 1] + 2 ||
        hg_balance_of(b->condensed->context, &finer, count, &fine) != HG_OK) {
        return NULL;
    }
    lift(b, fine);
    return fine;
}

/* Takes one step of Newton's method, and returns its relative size; 1 at most. Where friction may
 * stick, one step says little, and a port may have no swing of its own to be measured against. So
 * then it solves roughly, and the ports count as one. */
static double first_step(hg_balance *fine) {
    hg_galerkin *const g = &fine->galerkin;
    const int count = fine->condensed->ports * g->terms;
    double *const change = HG_SCRATCH(fine->condensed->context, double, count);
    hg_copy(change, fine->unknowns, count);
    const bool sticks = fine->condensed->sticks;
    if (!hg_galerkin_solve(g, fine->unknowns, sticks ? ESTIMATED : INFINITY,
                           sticks ? JACOBIANS : 1)) {
        return 1.0;
    }
    hg_add_scaled(change, -1.0, fine->unknowns, count);
    const double size = hg_inner(fine->unknowns, fine->unknowns, count) + DBL_MIN;
    return fmin(sticks ? sqrt(hg_inner(change, change, count) / size) : g->accuracy, 1.0);
}

double hg_truncation_error(hg_balance *b, const hg_problem *problem) {
    hg_context *const context = b->condensed->context;
    const hg_mark mark = hg_scratch_mark(context);
    hg_balance *const fine = finer_than(b, problem);
    double error = NAN;
    if (fine != NULL) {
        for (int extra = 0; extra < HG_EXTRAS; extra++) { /* the curve has moved on since */
            fine->galerkin.targets[extra] =
                hg_galerkin_held(&fine->galerkin, extra, fine->unknowns);
        }
        error = first_step(fine);
        hg_residual_discard(fine->galerkin.residual);
    }
    hg_release(context, mark);
    return error;
}

/* x' M x. */
static double mass_square(const hg_system *system, const double *x, double *work) {
    hg_system_multiply(system, HG_M, x, work);
    return hg_inner(x, work, system->size);
}

/* In the norm of the masses, compares q over the period, and the state at t = 0 with q' over omega.
 */
static void compare(hg_balance *coarse, hg_balance *fine, hg_solution *solution) {
    const hg_system *const system = coarse->condensed->receptance.system;
    const hg_galerkin *const g = &coarse->galerkin;
    const int n = system->size;
    const double *const own = hg_recover(coarse->condensed, g);
    double *const q = hg_recover(fine->condensed, &fine->galerkin);
    double *const work = HG_SCRATCH(coarse->condensed->context, double, 3 * n);
    double squares[2] = {0.0, 0.0}; /* of the motion, and of the difference */
    double speeds = 0.0;
    for (int pass = 0; pass < 2; pass++) {
        for (int f = 0; pass == 1 && f < g->terms; f++) {
            const int harmonic = coarse->harmonics[(f + g->mean) / 2];
            const int same = harmonic > 0 ? 2 * harmonic - 1 + (f + g->mean) % 2 : 0;
            hg_add_scaled(&q[same * n], -1.0, &own[f * n], n);
        }
        for (int f = 0; f < fine->galerkin.terms; f++) {
            const int harmonic = (f + 1) / 2;
            const double square = (f > 0 ? 0.5 : 1.0) * mass_square(system, &q[f * n], work);
            squares[pass] += square;
            speeds += pass == 0 ? harmonic * harmonic * square : 0.0;
        }
    }
    hg_fourier_start(series_of(fine, q, n), 1.0, &work[n]);
    const double at_start =
        mass_square(system, &work[n], work) + mass_square(system, &work[2 * n], work);
    const double size = squares[0] > 0.0 ? squares[0] : 1.0;
    solution->error_estimate =
        fmax(sqrt(squares[1] / size), fabs(solution->omega / fine->galerkin.path.omega - 1.0));
    solution->state_error = g->residual->model->autonomous ? NAN : sqrt(at_start / (size + speeds));
}

static void keep_stability(hg_context *context, const hg_problem *problem,
                           const hg_stability *found, hg_stability *kept) {
    *kept = (hg_stability){.count = found->count, .stable = found->stable};
    if (problem->options->waveform) {
        kept->real = HG_KEEP(context, double, found->count);
        kept->imag = HG_KEEP(context, double, found->count);
        hg_copy(kept->real, found->real, found->count);
        hg_copy(kept->imag, found->imag, found->count);
    }
}

hg_status hg_balance_assess(hg_balance *b, const hg_problem *problem, hg_solution *solution) {
    const hg_origin *const origin = problem->model->origin;
    if (b->condensed == NULL || problem->options->unchecked ||
        !hg_spares_shooting(problem->model)) {
        return HG_OK;
    }
    hg_context *const context = b->condensed->context;
    hg_balance *const fine = finer_than(b, problem);
    const bool refined = fine != NULL &&
                         hg_galerkin_solve(&fine->galerkin, fine->unknowns, HG_ROUGH, JACOBIANS) &&
                         hg_galerkin_evaluate(&fine->galerkin, fine->unknowns);
    if (refined) {
        compare(b, fine, solution);
    } else {
        solution->error_estimate = hg_truncation_error(b, problem);
        hg_warn(context, HG_ACCURACY, "The result could not be checked, since %s.",
                fine != NULL ? "no balance with more harmonics was found near it. Its "
                               "error_estimate is only the first step towards one"
                             : "a balance with more harmonics would pass a limit");
    }
    hg_balance *const best = refined ? fine : b;
    hg_floquet floquet = hg_floquet_new(context, problem->model->state_count);
    const hg_status status = hg_modal_new(context, origin, &best->modal);
    if (status == HG_OK && hg_condensed_floquet(best, problem, &floquet)) {
        keep_stability(context, problem, &floquet.all, &solution->stability);
    } else {
        hg_warn(context, HG_ACCURACY, "The stability of the orbit could not be computed.");
    }
    solution->estimated = true;
    if (fine != NULL) {
        hg_residual_discard(fine->galerkin.residual);
    }
    return status;
}
