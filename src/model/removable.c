/* Near w = 0 rounding gives the series of w / (exp(w) - 1) a pole, on which the steps close in. So
 * there it is written as z coth(z) - z with z = w / 2, by Lambert's continued fraction. Both forms
 * are one analytic function, so nobody need watch where one takes over from the other. */
#include "model/removable.h"

#include "model/switches.h"
#include "numerics/precision.h"

#include <math.h>

enum { DEEPEST = 6, LEVELS = 10 }; /* so many levels are exact to |w| = 2.5, which no step passes */

static const double NEAR = 0.5;

/* slope * core + offset */
typedef struct {
    int core;
    double slope;
    double offset;
} affine;

static int over(hg_tape *tape, int left, int right) {
    const int folded = right == HG_ONE ? left : hg_tape_fold(tape, HG_OP_DIVIDE, left, right);
    return folded >= 0 ? folded : hg_tape_node(tape, HG_OP_DIVIDE, left, right, 0, 0.0);
}

static affine affine_of(const hg_tape *tape, int index, int depth) {
    const hg_node *const node = &tape->nodes[index];
    const affine whole = {index, 1.0, 0.0};
    if (node->op < HG_OP_ADD || node->op > HG_OP_NEGATE || node->op == HG_OP_POWER ||
        depth == DEEPEST) {
        return whole;
    }
    const bool number_first = tape->nodes[node->left].op == HG_OP_NUMBER;
    const hg_node *const number = &tape->nodes[node->right < 0 ? HG_ZERO
                                               : number_first  ? node->left
                                                               : node->right];
    if (number->op != HG_OP_NUMBER || (number_first && node->op == HG_OP_DIVIDE)) {
        return whole;
    }
    const affine inner = affine_of(tape, number_first ? node->right : node->left, depth + 1);
    const double part =
        node->op == HG_OP_MULTIPLY || node->op == HG_OP_DIVIDE ? number->value : 0.0;
    return number_first ? (affine){inner.core, hg_arithmetic(node->op, part, inner.slope),
                                   hg_arithmetic(node->op, number->value, inner.offset)}
                        : (affine){inner.core, hg_arithmetic(node->op, inner.slope, part),
                                   hg_arithmetic(node->op, inner.offset, number->value)};
}

/* a / b if that is a number; else NaN. */
static double ratio_of(const hg_tape *tape, int a, int b) {
    const affine top = affine_of(tape, a, 0);
    const affine bottom = affine_of(tape, b, 0);
    const hg_node *const first = &tape->nodes[top.core];
    const hg_node *const second = &tape->nodes[bottom.core];
    const bool opposite = first->op == HG_OP_SUBTRACT && second->op == HG_OP_SUBTRACT &&
                          first->left == second->right && first->right == second->left;
    const double ratio = (opposite ? -top.slope : top.slope) / bottom.slope;
    return (opposite || top.core == bottom.core) &&
                   fabs(top.offset - ratio * bottom.offset) <= HG_ROUNDING * fabs(top.offset)
               ? ratio
               : NAN;
}

/* product / g, if one of its factors is a multiple of g; else -1. */
static int divided(hg_tape *tape, int product, int g, int depth) {
    const hg_node node = tape->nodes[product];
    const double ratio = ratio_of(tape, product, g);
    if (isfinite(ratio) || depth == DEEPEST) {
        return isfinite(ratio) ? hg_tape_number(tape, ratio) : -1;
    }
    const bool factors = node.op == HG_OP_MULTIPLY || node.op == HG_OP_DIVIDE;
    const int left =
        factors || node.op == HG_OP_NEGATE ? divided(tape, node.left, g, depth + 1) : -1;
    if (left >= 0) {
        return node.op == HG_OP_NEGATE   ? hg_tape_negate(tape, left)
               : node.op == HG_OP_DIVIDE ? over(tape, left, node.right)
                                         : hg_tape_multiply(tape, left, node.right);
    }
    const int right = node.op == HG_OP_MULTIPLY ? divided(tape, node.right, g, depth + 1) : -1;
    return right >= 0 ? hg_tape_multiply(tape, node.left, right) : -1;
}

/* The factor of a product that varies, if all others are constant. */
static int varying_factor(const hg_tape *tape, int index) {
    for (;;) {
        const hg_node *const node = &tape->nodes[index];
        const bool factors = node->op == HG_OP_MULTIPLY || node->op == HG_OP_DIVIDE;
        if (node->op == HG_OP_NEGATE || (factors && tape->nodes[node->right].depends == 0)) {
            index = node->left;
        } else if (node->op == HG_OP_MULTIPLY && tape->nodes[node->left].depends == 0) {
            index = node->right;
        } else {
            return index;
        }
    }
}

/* The exponential of a factor that is a multiple of exp(w) - 1; or -1. */
static int exponential_in(const hg_tape *tape, int product, int depth) {
    const hg_node *const node = &tape->nodes[product];
    const affine form = affine_of(tape, product, 0);
    if (tape->nodes[form.core].op == HG_OP_EXP && form.offset == -form.slope) {
        return form.core;
    }
    if ((node->op != HG_OP_MULTIPLY && node->op != HG_OP_NEGATE) || depth == DEEPEST) {
        return -1;
    }
    const int left = exponential_in(tape, node->left, depth + 1);
    return left >= 0 || node->right < 0 ? left : exponential_in(tape, node->right, depth + 1);
}

/* Each form gets a harmless argument where the other serves. */
static int bernoulli(hg_tape *tape, int w, int exp_less_one) {
    const int room =
        hg_tape_subtract(tape, hg_tape_number(tape, NEAR * NEAR), hg_tape_multiply(tape, w, w));
    const int sign = hg_tape_node(tape, HG_OP_SIGN, room, -1, -1, 1.0);
    const int half = hg_tape_number(tape, 0.5);
    const int near = hg_tape_multiply(tape, half, hg_tape_add(tape, HG_ONE, sign));
    const int z = hg_tape_multiply(tape, hg_tape_multiply(tape, half, near), w);
    const int square = hg_tape_multiply(tape, z, z);
    int fraction = hg_tape_number(tape, 2.0 * LEVELS + 1.0);
    for (int level = LEVELS - 1; level >= 0; level--) {
        fraction = hg_tape_add(tape, hg_tape_number(tape, 2.0 * level + 1.0),
                               over(tape, square, fraction));
    }
    return hg_tape_ifelse(tape, near, hg_tape_subtract(tape, fraction, z),
                          over(tape, w, hg_tape_add(tape, exp_less_one, near)));
}

int hg_tape_removable(hg_tape *tape, int left, int right) {
    const int exponential = exponential_in(tape, right, 0);
    if (exponential < 0 || tape->nodes[exponential].depends == 0) {
        return -1;
    }
    const int w = tape->nodes[exponential].left;
    const int core = varying_factor(tape, w);
    const int top = divided(tape, left, core, 0);
    if (top < 0) {
        return -1;
    }
    const int exp_less_one = hg_tape_subtract(tape, exponential, HG_ONE);
    const int bottom = divided(tape, right, exp_less_one, 0);
    const int factor = divided(tape, w, core, 0);
    return bottom < 0 || factor < 0
               ? -1
               : over(tape, hg_tape_multiply(tape, top, bernoulli(tape, w, exp_less_one)),
                      hg_tape_multiply(tape, factor, bottom));
}
