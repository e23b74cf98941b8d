#include "model/traits.h"

#include "model/roots.h"

/* The parity of a node, 1, -1 or 0 for neither, under v -> -v, and if mirrored x -> -x too. */
static int parity_of(const hg_node *node, const int *parities, bool mirrored) {
    const int left = node->left >= 0 ? parities[node->left] : 1;
    const int right = node->right >= 0 ? parities[node->right] : 1;
    const hg_smooth *const function = hg_smooth_of(node->op);
    if (function != NULL) {
        return left == -1 ? function->parity : left;
    }
    switch (node->op) {
    case HG_OP_POSITION:
    case HG_OP_ACCELERATION:
        return mirrored ? -1 : 1;
    case HG_OP_VELOCITY:
        return -1;
    case HG_OP_ADD:
    case HG_OP_SUBTRACT:
        return left == right ? left : 0;
    case HG_OP_STUCK:
        return left * left;
    case HG_OP_POWER:
    case HG_OP_KNOT:
        return left == 1;
    default: /* products, signs and the other leaves */
        return left * right;
    }
}

/* Whether every equation is odd if mirrored, and else even. */
static bool is_symmetric(hg_context *context, const hg_model *model, bool mirrored) {
    const hg_tape *const tape = &model->tape;
    int *const parities = HG_SCRATCH(context, int, tape->count);
    for (int i = 0; i < tape->count; i++) {
        parities[i] = parity_of(&tape->nodes[i], parities, mirrored);
    }
    bool symmetric = model->equation_count == model->coordinates && model->reset_count == 0;
    for (int i = 0; i < model->equation_count; i++) {
        symmetric = symmetric && parities[model->residuals[i]] == (mirrored ? -1 : 1);
    }
    return symmetric;
}

void hg_find_symmetries(hg_context *context, hg_model *model) {
    unsigned depends = 0;
    for (int r = 0; r < model->reset_count; r++) {
        depends |= model->tape.nodes[model->resets[r].condition].depends;
    }
    for (int a = 0; a < model->assignment_count; a++) {
        depends |= model->tape.nodes[model->assigned[a]].depends;
    }
    model->timed_resets = (depends & HG_ON_T) != 0;
    for (int k = hg_root_count(model) - 1; k >= 0; k--) {
        depends |= model->tape.nodes[hg_root(model, k)].depends;
    }
    model->autonomous = (depends & HG_ON_T) == 0;
    model->reversible =
        model->autonomous && model->friction_count == 0 && is_symmetric(context, model, false);
    model->odd = model->barrier_count == 0 && is_symmetric(context, model, true);
}

enum { SINGULAR = 1, POLE = 2 };

/* Passes "the equation is singular where this node is zero" to the operands that make it zero. */
static void pass_singularity(const hg_tape *tape, int index, unsigned *zeros) {
    const hg_node *const node = &tape->nodes[index];
    switch (node->op) {
    case HG_OP_DIVIDE:
        zeros[node->right] |= SINGULAR | POLE;
        break;
    case HG_OP_MULTIPLY:
        zeros[node->right] |= zeros[index];
        break;
    case HG_OP_POWER: {
        const hg_node *const exponent = &tape->nodes[node->right];
        const bool negative = exponent->op == HG_OP_NEGATE || exponent->value < 0.0;
        zeros[node->left] |= negative ? SINGULAR | POLE : SINGULAR;
        break;
    }
    case HG_OP_CBRT:
        zeros[node->left] |= SINGULAR;
        break;
    case HG_OP_LOG:
        zeros[node->left] |= SINGULAR | POLE;
        return;
    default:
        if (node->op != HG_OP_NEGATE &&
            (node->op < HG_OP_SIN || !hg_smooth_of(node->op)->keeps_zero)) {
            return;
        }
    }
    zeros[node->left] |= zeros[index];
}

void hg_mark_singular_switches(hg_context *context, hg_model *model, const int *masses) {
    hg_tape *const tape = &model->tape;
    bool *const used = HG_SCRATCH(context, bool, tape->count);
    unsigned *const zeros = HG_SCRATCH(context, unsigned, tape->count);
    for (int i = 0; i < model->equation_count; i++) {
        used[model->residuals[i]] = used[masses[i]] = true;
        zeros[masses[i]] = SINGULAR | POLE;
    }
    for (int i = tape->count - 1; i > HG_ONE; i--) {
        const hg_node *const node = &tape->nodes[i];
        if (!used[i] || node->depends == 0) {
            continue;
        }
        used[node->left >= 0 ? node->left : i] = used[node->right >= 0 ? node->right : i] = true;
        pass_singularity(tape, i, zeros);
        if (node->op == HG_OP_SIGN && node->index >= 0 && (zeros[i] & POLE) != 0) {
            tape->switches[node->index].needs_side = true;
        }
        const int k = zeros[i] != 0 ? hg_tape_find_switch(tape, i) : -1;
        if (k >= 0 && k < model->switch_count) {
            tape->switches[k].singular = true;
            tape->switches[k].pole = tape->switches[k].pole || (zeros[i] & POLE) != 0;
        }
    }
}

void hg_mark_nested_switches(hg_context *context, hg_model *model) {
    hg_tape *const tape = &model->tape;
    bool *const switched = HG_SCRATCH(context, bool, tape->count + 1) + 1;
    for (int i = 0; i < tape->count; i++) {
        const hg_node *const node = &tape->nodes[i];
        switched[i] = (node->op == HG_OP_SIGN && node->index >= 0) || switched[node->left] ||
                      switched[node->right];
    }
    for (int k = 0; k < tape->switch_count; k++) {
        tape->switches[k].nested = switched[tape->switches[k].argument];
    }
    for (int j = 0; j < model->barrier_count; j++) {
        model->switched_gaps = model->switched_gaps || switched[model->gaps[j]];
    }
}
