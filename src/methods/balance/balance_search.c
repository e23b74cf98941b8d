/* Finding a solution of harmonic balance without a guess.
 *
 * A free motion is first solved with x(0) held and an artificial damping as a further unknown,
 * which keeps it from collapsing to rest. That damping is zero for a conservative model. Otherwise
 * x(0) is moved until it is zero, and there lies the limit cycle. */
#include "methods/balance/balance.h"
#include "methods/balance/first_guess.h"

#include <math.h>

enum { JACOBIANS = 30, GROWTH = 6, GUESS_BASE = 8 };

static const double BALANCED = 1e-14;    /* of the forces: their rounding */
static const double NO_DAMPING = 1e-11;  /* ten times what a fine solution leaves uncertain */
static const double UNDETERMINED = 1e-2; /* this much of the solution is rounding */

/* A blend, and a share of the swing, at which the motion is still the linear one. */
static const double WEAK_BLEND = 1e-3;
static const double SMALL_SWING = 1e-2;

/* Limit cycles are sought from almost no swing to any, in the direction that a probe shows. */
static const double INMOST = -0.999999;
static const double OUTMOST = 1e12;
static const double PROBE = 0.03;

/* A motion has collapsed if it keeps less than these shares: of its size when the damping goes, of
 * its first harmonic when others join, and of its size in that harmonic. */
static const double LEAST_SIZE = 0.1;
static const double LEAST_KEPT = 0.01;
static const double LEAST_FUNDAMENTAL = 0.05;

static void hold(hg_galerkin *g, int extra, hg_hold what, double target) {
    g->holds[extra] = what;
    g->targets[extra] = target;
}

/* Starts from the auxiliary oscillator's motion with this share of the swing: its cosines, then its
 * sines. */
static void begin(hg_balance *b, const double *swing, double share, double blend) {
    hg_galerkin *const g = &b->galerkin;
    const hg_auxiliary *const l = &g->residual->auxiliary;
    hg_clear(b->unknowns, g->size + HG_EXTRAS);
    for (int i = 0; i < g->residual->unknowns; i++) {
        b->unknowns[i * g->terms] = l->centres[i];
        b->unknowns[i * g->terms + g->mean] = share * swing[i];
        b->unknowns[i * g->terms + g->mean + 1] = share * swing[g->residual->unknowns + i];
    }
    b->unknowns[g->size + HG_OMEGA] = l->omega;
    b->unknowns[g->size + HG_BLEND] = blend;
    hold(g, HG_BLEND, HG_HOLD_SELF, blend);
    if (g->residual->model->autonomous) {
        hold(g, HG_OMEGA, HG_HOLD_VELOCITY, 0.0);
        hold(g, HG_DAMPING, HG_HOLD_POSITION, l->centres[0] + share * swing[0]);
    } else {
        hold(g, HG_OMEGA, HG_HOLD_SELF, l->omega);
        hold(g, HG_DAMPING, HG_HOLD_SELF, 0.0);
    }
}

static bool solve(hg_balance *b) {
    return hg_galerkin_solve(&b->galerkin, b->unknowns, HG_ROUGH, JACOBIANS);
}

static bool deform(hg_balance *b, const double *swing) {
    begin(b, swing, 1.0, 0.25);
    if (b->galerkin.residual->model->autonomous || !solve(b)) {
        begin(b, swing, 1.0, WEAK_BLEND);
    }
    if (hg_galerkin_follow(&b->galerkin, b->unknowns, HG_BLEND, 1.0, false)) {
        return true;
    }
    hold(&b->galerkin, HG_BLEND, HG_HOLD_SELF, 1.0);
    b->unknowns[b->galerkin.size + HG_BLEND] = 1.0;
    return solve(b);
}

/* Solves first for the path through the guess, which is near the wanted orbit all along. */
static bool find_from_guess(hg_balance *b, const hg_problem *problem, double *work) {
    hg_galerkin *const g = &b->galerkin;
    const int n = g->residual->model->coordinates;
    const hg_auxiliary *const l = &g->residual->auxiliary;
    begin(b, work, 0.0, 1.0);
    for (int i = 0; i < n; i++) {
        work[i] = hg_unknown_in(b, problem->start, 0, i);
        work[n + i] = hg_unknown_in(b, problem->start, 1, i) / (l->omega * b->harmonics[g->mean]);
        b->unknowns[i * g->terms + g->mean] = work[i] - l->centres[i];
        b->unknowns[i * g->terms + g->mean + 1] = work[n + i];
        work[n + i] *= b->harmonics[g->mean];
    }
    for (int i = n; i < g->residual->unknowns; i++) {
        b->unknowns[i * g->terms + g->mean] = problem->start[n + i] - l->centres[i];
    }
    g->start = work;
    (void)solve(b);
    g->start = NULL;
    return solve(b);
}

static bool find_forced(hg_balance *b, const hg_problem *problem, double *work) {
    if (problem->options->guess != NULL && find_from_guess(b, problem, work)) {
        return true;
    }
    hg_clear(work, 2 * b->galerkin.residual->unknowns);
    begin(b, work, 0.0, 1.0);
    if (hg_galerkin_solve(&b->galerkin, b->unknowns, HG_ROUGH, 1) || deform(b, work)) {
        return true;
    }
    begin(b, work, 0.0, 1.0);
    return solve(b);
}

bool hg_has_fundamental(hg_galerkin *g, const double *unknowns) {
    hg_galerkin_scale(g, unknowns);
    bool found = !g->residual->model->autonomous;
    for (int u = g->mean; u < g->size; u += g->terms) {
        found = found || hypot(unknowns[u], unknowns[u + 1]) > LEAST_FUNDAMENTAL * g->scales[u];
    }
    return found;
}

static bool find_held(hg_balance *b, const double *swing) {
    hg_galerkin *const g = &b->galerkin;
    if (g->residual->model->equation_count > 1 ||
        b->condensed != NULL) { /* a mode is defined by its small motions */
        begin(b, swing, SMALL_SWING, 1.0);
        const double goal = g->residual->auxiliary.centres[0] + swing[0];
        if (hg_galerkin_follow(g, b->unknowns, HG_DAMPING, goal, false)) {
            return true;
        }
    } else if (b->count > g->mean + 1 && deform(b, swing)) {
        return true;
    }
    begin(b, swing, 1.0, 1.0);
    return (solve(b) && hg_has_fundamental(g, b->unknowns)) || deform(b, swing);
}

/* The damping that the motion needs with this x(0). */
static double damping_at(hg_balance *b, double position) {
    hg_galerkin *const g = &b->galerkin;
    g->targets[HG_DAMPING] = position;
    const bool solved = hg_galerkin_solve(g, b->unknowns, HG_FINE, JACOBIANS);
    return solved ? b->unknowns[g->size + HG_DAMPING] : NAN;
}

/* Looks first where the motion drifts, or for a guess where the damping falls. If there is no limit
 * cycle, the held solution stays. */
static void find_cycle(hg_balance *b, bool guessed, double swing) {
    hg_galerkin *const g = &b->galerkin;
    const double position = g->targets[HG_DAMPING];
    double *const held = HG_SCRATCH(g->residual->context, double, g->size + HG_EXTRAS);
    const double damping = damping_at(b, position);
    hg_copy(held, b->unknowns, g->size + HG_EXTRAS);
    const double inside = damping_at(b, position - PROBE * swing);
    bool outward = guessed ? (inside - damping) * damping > 0.0 : damping > 0.0;
    const bool conserves = fabs(damping) < NO_DAMPING && !(fabs(inside) > NO_DAMPING);
    for (int attempt = 0; attempt < 2 && !conserves; attempt++) {
        hg_copy(b->unknowns, held, g->size + HG_EXTRAS);
        const double goal = position + (outward ? OUTMOST : INMOST) * swing;
        hold(g, HG_DAMPING, HG_HOLD_POSITION, position);
        if (fabs(damping) < HG_ROUGH * fabs(inside) ||
            hg_galerkin_follow(g, b->unknowns, HG_DAMPING, goal, true)) {
            hg_galerkin_scale(g, b->unknowns);
            const double size = g->scales[0];
            hold(g, HG_DAMPING, HG_HOLD_SELF, 0.0);
            if (solve(b) && g->scales[0] > LEAST_SIZE * size) {
                return;
            }
        }
        outward = !outward;
    }
    hg_copy(b->unknowns, held, g->size + HG_EXTRAS);
    hold(g, HG_DAMPING, HG_HOLD_POSITION, position);
}

/* How many of the first count harmonics do not pass the limit; the first wave always counts. */
static int count_up_to(const hg_balance *b, int count, int limit) {
    while (count > b->galerkin.mean + 1 && b->harmonics[count - 1] > limit) {
        count--;
    }
    return count;
}

/* At a resonance without damping, rounding alone can balance a huge motion. */
static bool is_determined(const hg_galerkin *g) {
    return g->residual->model->autonomous || hg_galerkin_rounding(g) < UNDETERMINED;
}

/* Solves after harmonics were added. A forced motion that needs none of them is left alone, since
 * one of them may be a free vibration, which nothing would fix. */
static bool settle(hg_balance *b, double tolerance) {
    hg_galerkin *const g = &b->galerkin;
    if (!hg_galerkin_evaluate(g, b->unknowns)) {
        return false;
    }
    bool balanced = !g->residual->model->autonomous;
    for (int u = 0; u < g->size; u++) {
        balanced =
            balanced && fabs(g->equations[u]) <= BALANCED * g->residual->forces[u / g->terms];
    }
    return balanced ||
           (hg_galerkin_newton(g, b->unknowns, tolerance, JACOBIANS) && is_determined(g));
}

hg_status hg_balance_search(hg_balance *b, const hg_problem *problem, int base) {
    hg_galerkin *const g = &b->galerkin;
    const hg_model *const model = problem->model;
    const bool guessed = problem->options->guess != NULL;
    const int count = b->count;
    const double tolerance = g->residual->tolerance;
    double *const swing = HG_SCRATCH(g->residual->context, double, 2 * g->residual->unknowns);
    HG_TRY(hg_first_guess(b, problem, base > 1, swing));
    hg_balance_use(b, count_up_to(b, count, base));
    g->residual->tolerance = HG_ROUGH_QUADRATURE;
    bool found = model->autonomous ? find_held(b, swing)
                                   : find_forced(b, problem, swing) && is_determined(g);
    const bool keeps_amplitude =
        model->reversible || (model->equation_count == 1 && !problem->limit_cycle && !guessed);
    if (found && model->autonomous && !keeps_amplitude) {
        g->residual->tolerance = tolerance;
        find_cycle(b, guessed, swing[0]);
    }
    const double least =
        model->autonomous ? LEAST_KEPT * hg_chebyshev_bound(&b->unknowns[g->mean], 2) : 0.0;
    for (int limit = GROWTH * base; b->count < count; limit *= GROWTH) {
        const bool last = 2 * limit > b->harmonics[count - 1];
        hg_balance_use(b, last ? count : count_up_to(b, count, limit));
        found = found && (last || settle(b, HG_ROUGH));
    }
    g->residual->tolerance = tolerance;
    if (found && settle(b, HG_FINE) && hg_has_fundamental(g, b->unknowns) &&
        hg_chebyshev_bound(&b->unknowns[g->mean], 2) >= least) {
        return HG_OK;
    }
    return hg_fail(g->residual->context, HG_NOT_CONVERGED,
                   "Harmonic balance found no solution. Try other Harmonics or a Guess, or use "
                   "'Method', 'exact'.%s",
                   model->autonomous ? "" : " A resonance without damping has none.");
}

hg_status hg_refuse_damped(hg_context *context) {
    return hg_fail(context, HG_NO_OSCILLATION,
                   "No periodic motion was found: at every amplitude tried it gains or loses "
                   "energy. Use hg_simulate to see the motion.");
}

hg_status hg_refuse_sticking(hg_context *context, const char *method) {
    return hg_fail(
        context, HG_NOT_APPLICABLE,
        "The approximate orbit sticks or slides on a switch, which the method %s cannot treat. Use "
        "'Method', 'exact'.",
        method);
}

static hg_status search_bases(hg_balance *b, const hg_problem *problem, bool first_only) {
    hg_galerkin *const g = &b->galerkin;
    const int highest = b->harmonics[b->count - 1];
    const bool guessed = problem->options->guess != NULL && !problem->model->autonomous;
    hg_status status = HG_NOT_CONVERGED;
    bool sticks = false;
    for (int base = guessed ? GUESS_BASE : 1; status == HG_NOT_CONVERGED && !sticks;
         base *= GROWTH) {
        status = hg_balance_search(b, problem, base);
        sticks = (status == HG_OK || status == HG_NOT_CONVERGED) &&
                 hg_galerkin_evaluate(g, b->unknowns) && hg_path_sticks(g->residual);
        if (first_only || base >= highest || base > GROWTH * GROWTH) {
            break;
        }
    }
    return sticks ? hg_refuse_sticking(g->residual->context, "hb") : status;
}

hg_status hg_balance_solve(hg_balance *b, const hg_problem *problem) {
    const hg_condensed *const c = b->condensed;
    if (c == NULL || c->sticks || !problem->model->origin->laws.has_dry_friction) {
        return search_bases(b, problem, false);
    }
    if (search_bases(b, problem, true) == HG_OK &&
        !hg_contacts_ripple(c->contacts, hg_cycles_of(problem->options))) {
        return HG_OK;
    }
    HG_TRY(hg_balance_let_stick(b, problem));
    return search_bases(b, problem, false);
}
