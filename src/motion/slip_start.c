/* With s = 0 at the start, term k + 1 of F x s is unit / (k + 1) times
 *     the sum of (k + 1) / (k + 1 - j) F_j x e_(k - j).
 * If the force passes its limit gradually the series diverge in the end, like k! s^k, and the step
 * control cuts them where twenty terms give all digits. */
#include "motion/slip_start.h"

#include <math.h>

static hg_slip_terms terms_of(const hg_taylor *taylor, const hg_friction *friction, int last) {
    const hg_model *const model = taylor->phase->model;
    const hg_routine *const motion = &taylor->held_motion;
    const int row = model->equation_count + friction->surface;
    hg_slip_terms terms = {{{0.0}}, {{0.0}}, {0.0}};
    for (int k = 0; k <= last; k++) {
        terms.limit[k] = hg_output_term(motion->program, motion->rows, HG_STRIDE, row, k);
        for (int i = 0; i < 2; i++) {
            terms.force[i][k] =
                hg_series(taylor, hg_row_reaction(model) + friction->surface + 1 + i)[k];
            terms.rate[i][k] =
                hg_output_term(motion->program, motion->rows, HG_STRIDE, row + 1 + i, k);
        }
    }
    return terms;
}

static double cross_term(const hg_slip_terms *a, const hg_slip_terms *b, int k) {
    double sum = 0.0;
    for (int j = 0; j <= k; j++) {
        sum += (a->force[0][j] * b->rate[1][k - j] - a->force[1][j] * b->rate[0][k - j]) * (k + 1) /
               (k + 1 - j);
    }
    return sum;
}

static double square_term(const hg_slip_terms *a, const hg_slip_terms *b, int k) {
    double sum = 0.0;
    for (int j = 0; j <= k; j++) {
        sum += a->force[0][j] * b->force[0][k - j] + a->force[1][j] * b->force[1][k - j] -
               a->limit[j] * b->limit[k - j];
    }
    return sum;
}

static double along(const double *heading, const hg_slip_terms *terms, int k) {
    return heading[0] * terms->force[0][k] + heading[1] * terms->force[1][k];
}

static void aimed_residuals(const double *heading, const hg_slip_terms *terms, int k,
                            double *residuals) {
    residuals[0] = heading[0] * terms->force[1][k] - heading[1] * terms->force[0][k];
    residuals[1] = along(heading, terms, k) - terms->limit[k];
}

static void rewrite_rows(const hg_taylor *taylor, int f, int k) {
    const hg_phase *const phase = taylor->phase;
    const hg_friction *const friction = &phase->model->frictions[f];
    const double *const n = phase->grips[f].heading;
    const int size = taylor->system.size;
    const int place = phase->places[friction->surface + 1];
    double *const first = taylor->system.matrix + place * size;
    double *const second = first + size;
    for (int u = 0; u < size; u++) {
        first[u] = taylor->aimed ? 0.0 : n[0] * second[u] - n[1] * first[u];
        second[u] = 0.0;
    }
    const hg_slip_terms terms = terms_of(taylor, friction, 0);
    const double factor = (k + 1) / along(n, &terms, 0);
    first[place] += taylor->aimed ? -n[1] : factor * terms.rate[1][0];
    first[place + 1] += taylor->aimed ? n[0] : -factor * terms.rate[0][0];
    second[place] = n[0];
    second[place + 1] = n[1];
    for (int e = 0; e < taylor->inertia.count; e++) {
        const hg_partial *const entry = &taylor->inertia.entries[e];
        const int unknown = hg_unknown_of(phase, entry);
        if (entry->row == phase->model->equation_count + friction->surface && unknown >= 0) {
            second[unknown] -= hg_routine_output(&taylor->inertia_values, e);
        }
    }
}

void hg_start_rows(const hg_taylor *taylor, int k) {
    for (int f = 0; f < taylor->phase->model->friction_count; f++) {
        if (taylor->phase->grips[f].mode == HG_GRIP_STARTING) {
            rewrite_rows(taylor, f, k);
        }
    }
}

void hg_start_residuals(const hg_taylor *taylor, int k) {
    const hg_phase *const phase = taylor->phase;
    for (int f = 0; f < phase->model->friction_count; f++) {
        const hg_friction *const friction = &phase->model->frictions[f];
        if (phase->grips[f].mode != HG_GRIP_STARTING) {
            continue;
        }
        const hg_slip_terms terms = terms_of(taylor, friction, k);
        double *const residuals = &taylor->unknowns[phase->places[friction->surface + 1]];
        aimed_residuals(phase->grips[f].heading, &terms, k, residuals);
        if (!taylor->aimed) {
            const double size = along(phase->grips[f].heading, &terms, 0);
            residuals[0] = cross_term(&terms, &terms, k) / size;
            residuals[1] = k > 0 ? 0.5 * square_term(&terms, &terms, k) / size : residuals[1];
        }
    }
}

void hg_vary_start(const hg_taylor *taylor, int friction, const hg_slip_terms *change,
                   const double *slip_change, int k, double *residuals) {
    const double *const heading = taylor->phase->grips[friction].heading;
    if (taylor->aimed) {
        aimed_residuals(heading, change, k, residuals);
        return;
    }
    const hg_slip_terms terms = terms_of(taylor, &taylor->phase->model->frictions[friction], k + 1);
    const double shifted =
        terms.force[0][k + 1] * slip_change[1] - terms.force[1][k + 1] * slip_change[0];
    const double size = along(heading, &terms, 0);
    residuals[0] = (cross_term(change, &terms, k) + cross_term(&terms, change, k) +
                    shifted * (k + 1) / taylor->unit) /
                   size;
    residuals[1] = square_term(change, &terms, k) / size;
}

double hg_turn_headings(const hg_taylor *taylor) {
    const hg_phase *const phase = taylor->phase;
    double largest = 0.0;
    for (int f = 0; f < phase->model->friction_count; f++) {
        if (phase->grips[f].mode != HG_GRIP_STARTING) {
            continue;
        }
        const hg_slip_terms terms = terms_of(taylor, &phase->model->frictions[f], 0);
        const double length = hypot(terms.force[0][0], terms.force[1][0]);
        if (!(terms.limit[0] > 0.0 && length > 0.0)) {
            return NAN;
        }
        for (int i = 0; i < 2; i++) {
            double *const n = &phase->grips[f].heading[i];
            largest = fmax(largest, fabs(terms.force[i][0] / length - *n));
            *n = terms.force[i][0] / length;
        }
    }
    return largest;
}
