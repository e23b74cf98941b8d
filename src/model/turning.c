#include "model/turning.h"

#include "model/surfaces.h"
#include "model/traits.h"

/* -1 if it takes the solution of a linear system. */
static int rate_of(hg_model *model, int entry) {
    const int n = model->coordinates;
    if (entry < n) {
        return hg_tape_leaf(&model->tape, HG_OP_VELOCITY, entry);
    }
    return model->accelerations != NULL ? model->accelerations[entry - n] : -1;
}

static int rate_without_slides(hg_model *model, const hg_shifts *shifts, int entry) {
    hg_tape *const tape = &model->tape;
    int rate = rate_of(model, entry);
    for (int k = 0; k < shifts->count && rate >= 0; k++) {
        const int share = hg_tape_number(tape, hg_shift_move(shifts, k)[entry]);
        if (shifts->pivots[k] == entry) {
            return -1;
        }
        if (k < shifts->slides && share != HG_ZERO) { /* whose pivot comes before the entry */
            const int slide = hg_tape_multiply(tape, share, rate_of(model, shifts->pivots[k]));
            rate = hg_tape_subtract(tape, rate, slide);
        }
    }
    return rate;
}

const hg_model *hg_model_turning_apart(hg_context *context, const hg_model *model,
                                       const hg_shifts *shifts) {
    if (shifts->slides == 0 || shifts->pivots[0] != 0) {
        return model;
    }
    hg_model *const copy = HG_KEEP(context, hg_model, 1);
    *copy = *model;
    copy->tape = hg_tape_copy(&model->tape, context);
    for (int i = 1; i < model->state_count; i++) {
        const int rate = rate_without_slides(copy, shifts, i);
        copy->turning_switch = rate >= 0 ? hg_tape_switch(&copy->tape, rate) : -1;
        if (copy->turning_switch >= hg_first_barrier(model) ||
            (copy->turning_switch >= 0 && !hg_is_of_friction(model, copy->turning_switch))) {
            hg_mark_nested_switches(context, copy);
            hg_derive_surfaces(context, copy);
            return copy;
        }
    }
    return model;
}
