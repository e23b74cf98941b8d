#include "curves/closure.h"

#include "curves/piece.h"
#include "orbit/forcing.h"
#include "orbit/steady.h"

#include <math.h>
#include <string.h>

enum { ROWS_PER_TEST = 8, LEAST_TESTS = 6, BESIDE_CORNER = 2 };

/* Of the swing. Shooting leaves far less than the first, and the second is the paper's limit for a
 * useful result. */
static const double CLOSED = 1e-6;
static const double USABLE = 0.02;

static double gap_of(hg_shooter *shooter, const hg_branch *branch, size_t row, hg_point *point) {
    const bool forced = shooter->type == HG_FORCED;
    shooter->axis.cycles = branch->cycles[row];
    hg_load_row(branch, row, shooter, point->z);
    const double gap = hg_shooter_miss(shooter, point);
    if (forced && shooter->shot.at_rest && isfinite(gap)) {
        hg_warn_of_lost_swing(shooter->curve.context, shooter->model, shooter->parameters,
                              point->z);
    }
    return gap;
}

/* Rounding decides whether an orbit at a corner touches, and one at a Hopf point does not move. */
static bool *mark_corners(hg_context *context, const hg_branch *branch) {
    bool *const marked = HG_SCRATCH(context, bool, branch->count + 2 * BESIDE_CORNER);
    for (size_t b = 0; b < branch->bifurcation_count; b++) {
        const hg_bifurcation at = branch->bifurcations[b];
        if (at.kind == HG_BIFURCATION_GRAZE || at.kind == HG_BIFURCATION_HOPF) {
            memset(&marked[at.point], true, (2 * BESIDE_CORNER + 1) * sizeof *marked);
        }
    }
    return marked + BESIDE_CORNER;
}

static bool has_its_period(hg_shooter *shooter, double value) {
    shooter->parameters[shooter->axis.parameter] = value;
    return hg_repeats_with(shooter->curve.context, shooter->model, shooter->parameters,
                           hg_axis_frequency(&shooter->axis, value));
}

typedef struct {
    hg_shooter *shooter;
    hg_point point;
    const bool *corners;
    bool exact;
    hg_closure found;
} test;

/* What an unstable orbit makes of the error of its start does not count against it. */
static void test_piece(test *t, size_t first, size_t end, hg_branch *branch) {
    hg_shooter *const shooter = t->shooter;
    const size_t m = (size_t)shooter->curve.states;
    const size_t sparse = (size_t)fmin(ROWS_PER_TEST, ceil((double)(end - first) / LEAST_TESTS));
    const size_t stride = shooter->axis.kinked ? 1 : sparse;
    double least = INFINITY;
    bool tested = false;
    for (size_t row = first; row < end && !t->found.fails; row++) {
        if (((row - first) % stride != 0 && row + 1 < end) || t->corners[row]) {
            continue;
        }
        const double growth = fmax(1.0, hypot(branch->real[row * m], branch->imag[row * m]));
        const double gap = gap_of(shooter, branch, row, &t->point) / growth;
        const bool wrong_period =
            shooter->type == HG_FORCED && !has_its_period(shooter, branch->value[row]);
        t->found = (hg_closure){wrong_period || (t->exact && !(gap <= CLOSED * growth)),
                                wrong_period, row};
        branch->closure = fmax(branch->closure, gap);
        least = fmin(least, gap);
        tested = true;
    }
    t->found.fails = t->found.fails || (tested && least > USABLE && !t->exact);
}

hg_closure hg_test_closure(hg_shooter *shooter, bool exact, hg_branch *branch) {
    hg_context *const context = shooter->curve.context;
    const hg_mark mark = hg_scratch_mark(context);
    test t = {shooter, hg_point_new(&shooter->curve), mark_corners(context, branch), exact, {0}};
    shooter->centre = NULL;
    branch->closure = 0.0;
    for (size_t first = 0, end = 0; first < branch->count && !t.found.fails; first = end) {
        while (end < branch->count && branch->piece[end] == branch->piece[first]) {
            end++;
        }
        test_piece(&t, first, end, branch);
    }
    hg_release(context, mark);
    return t.found;
}

void hg_warn_of_closure(hg_context *context, const hg_branch *branch, hg_closure found,
                        const char *name) {
    hg_warn(
        context, HG_ACCURACY,
        "Orbits of piece %d, as at %.63s = %.10g, do not close: in the equations they miss "
        "their start by up to %.2g of their swing. A balance needs more Harmonics, or 'Method', "
        "'exact'.",
        branch->piece[found.row], name, branch->value[found.row], branch->closure);
}
