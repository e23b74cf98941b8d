#include "motion/unknowns.h"

int hg_equation_of(const hg_phase *phase, int row) {
    const int k = row - phase->model->equation_count;
    if (k < 0) {
        return phase->held_count + row;
    }
    return phase->sides[k] == HG_SLIDING ? phase->places[k] : -1;
}

int hg_unknown_of(const hg_phase *phase, const hg_partial *partial) {
    const hg_model *const model = phase->model;
    switch (partial->by) {
    case HG_OP_ACCELERATION:
        return hg_equation_of(phase, partial->column);
    case HG_OP_SIGN:
        return hg_equation_of(phase, model->equation_count + partial->column);
    case HG_OP_CONTACT_FORCE:
        return hg_equation_of(phase,
                              model->equation_count + hg_first_barrier(model) + partial->column);
    default:
        return -1;
    }
}

/* Reactions and constraints come first, so that elimination leaves a held acceleration exactly 0.
 */
int hg_row_of_unknown(const hg_phase *phase, int unknown) {
    return unknown < phase->held_count ? hg_row_reaction(phase->model) + phase->held[unknown]
                                       : hg_row_a(phase->model) + unknown - phase->held_count;
}

void hg_gather_residuals(const hg_taylor *taylor, const double *rows, int stride, int k) {
    for (int u = 0; u < taylor->system.size; u++) {
        const int output = hg_output_of_equation(taylor->phase, u);
        taylor->unknowns[u] = hg_output_term(taylor->held_motion.program, rows, stride, output, k);
    }
    const hg_phase *const phase = taylor->phase;
    for (int f = 0; taylor->starting && f < phase->model->friction_count; f++) {
        if (phase->grips[f].mode == HG_GRIP_STARTING) {
            const int place = phase->places[phase->model->frictions[f].surface + 1];
            taylor->unknowns[place] = taylor->unknowns[place + 1] = 0.0;
        }
    }
}
