#include "model/operations.h"

#include "model/removable.h"

#include <math.h>
#include <string.h>

enum { MAX_UNROLLED_POWER = 64 };

static int square_of(hg_tape *tape, int a) {
    return hg_tape_multiply(tape, a, a);
}

static int root_of(hg_tape *tape, int a) {
    return hg_tape_binary(tape, HG_OP_POWER, a, hg_tape_number(tape, 0.5));
}

static int cosine(hg_tape *tape, int a, int r) {
    (void)r;
    return hg_tape_unary(tape, HG_OP_COS, a);
}

static int minus_sine(hg_tape *tape, int a, int r) {
    (void)r;
    return hg_tape_negate(tape, hg_tape_unary(tape, HG_OP_SIN, a));
}

static int hyperbolic_cosine(hg_tape *tape, int a, int r) {
    (void)r;
    return hg_tape_unary(tape, HG_OP_COSH, a);
}

static int hyperbolic_sine(hg_tape *tape, int a, int r) {
    (void)r;
    return hg_tape_unary(tape, HG_OP_SINH, a);
}

static int exponential(hg_tape *tape, int a, int r) {
    (void)r;
    return hg_tape_unary(tape, HG_OP_EXP, a);
}

static int itself(hg_tape *tape, int a, int r) {
    (void)tape, (void)r;
    return a;
}

static int one_more(hg_tape *tape, int a, int r) {
    (void)r;
    return hg_tape_add(tape, HG_ONE, a);
}

static int one_plus_square(hg_tape *tape, int a, int r) {
    return one_more(tape, square_of(tape, a), r);
}

/* As a product, which keeps its digits near both zeros. */
static int one_minus_square(hg_tape *tape, int a, int r) {
    const int less = hg_tape_subtract(tape, HG_ONE, a);
    return hg_tape_multiply(tape, less, one_more(tape, a, r));
}

static int slope_of_tan(hg_tape *tape, int a, int r) {
    (void)a;
    return one_plus_square(tape, r, -1);
}

static int slope_of_tanh(hg_tape *tape, int a, int r) {
    (void)a;
    return hg_tape_subtract(tape, HG_ONE, square_of(tape, r));
}

/* As a power, which can be frozen at zero. */
static int slope_of_cbrt(hg_tape *tape, int a, int r) {
    (void)a;
    const int third = hg_tape_number(tape, 1.0 / 3.0);
    const int square = square_of(tape, r);
    const int minus_one = hg_tape_number(tape, -1.0);
    return hg_tape_multiply(tape, third,
                            hg_tape_node(tape, HG_OP_POWER, square, minus_one, 0, 0.0));
}

static int circle(hg_tape *tape, int a, int r) {
    return root_of(tape, one_minus_square(tape, a, r));
}

static int lower_circle(hg_tape *tape, int a, int r) {
    return hg_tape_negate(tape, circle(tape, a, r));
}

static int upper_hyperbola(hg_tape *tape, int a, int r) {
    return root_of(tape, one_plus_square(tape, a, r));
}

static int right_hyperbola(hg_tape *tape, int a, int r) {
    return root_of(tape, hg_tape_negate(tape, one_minus_square(tape, a, r)));
}

static int bell(hg_tape *tape, int a, int r) {
    const int curve = exponential(tape, hg_tape_negate(tape, square_of(tape, a)), r);
    return hg_tape_multiply(tape, hg_tape_number(tape, 2.0 / sqrt(HG_PI)), curve);
}

static int minus_bell(hg_tape *tape, int a, int r) {
    return hg_tape_negate(tape, bell(tape, a, r));
}

static const char OUT_OF_RANGE[] = "an inverse function outside its range";
static const char NOT_POSITIVE[] = "the logarithm of a number that is not positive";

/* In the order of hg_op. */
static const hg_smooth SMOOTH[] = {
    {"sin", sin, cosine, .parity = -1, .keeps_zero = true},
    {"cos", cos, minus_sine, .parity = 1},
    {"tan", tan, slope_of_tan, .parity = -1, .keeps_zero = true},
    {"atan", atan, one_plus_square, true, .parity = -1, .keeps_zero = true, .steep = true},
    {"exp", exp, exponential, .steep = true},
    {"log", log, itself, true, .fault = NOT_POSITIVE},
    {"cbrt", cbrt, slope_of_cbrt, .parity = -1, .keeps_zero = true},
    {"tanh", tanh, slope_of_tanh, .parity = -1, .keeps_zero = true, .steep = true},
    {"sinh", sinh, hyperbolic_cosine, .parity = -1, .keeps_zero = true},
    {"cosh", cosh, hyperbolic_sine, .parity = 1},
    {"asin", asin, circle, true, .parity = -1, .keeps_zero = true, .fault = OUT_OF_RANGE},
    {"acos", acos, lower_circle, true, .fault = OUT_OF_RANGE},
    {"asinh", asinh, upper_hyperbola, true, .parity = -1, .keeps_zero = true},
    {"acosh", acosh, right_hyperbola, true, .fault = OUT_OF_RANGE},
    {"atanh", atanh, one_minus_square, true, .parity = -1, .keeps_zero = true,
     .fault = OUT_OF_RANGE},
    {"erf", erf, bell, .parity = -1, .keeps_zero = true, .steep = true},
    {"erfc", erfc, minus_bell, .steep = true},
    {"expm1", expm1, exponential, .keeps_zero = true, .steep = true},
    {"log1p", log1p, one_more, true, .keeps_zero = true, .fault = NOT_POSITIVE},
};

const hg_smooth *hg_smooth_of(hg_op op) {
    return op >= HG_OP_SIN ? &SMOOTH[op - HG_OP_SIN] : NULL;
}

hg_op hg_smooth_named(const char *name) {
    for (size_t i = 0; i < sizeof SMOOTH / sizeof SMOOTH[0]; i++) {
        if (strcmp(name, SMOOTH[i].name) == 0) {
            return (hg_op)(HG_OP_SIN + i);
        }
    }
    return HG_OP_NUMBER;
}

double hg_apply(hg_op op, double left, double right) {
    return op >= HG_OP_SIN ? SMOOTH[op - HG_OP_SIN].value(left) : hg_arithmetic(op, left, right);
}

int hg_tape_unary(hg_tape *tape, hg_op op, int operand) {
    if (op == HG_OP_NEGATE) {
        return hg_tape_negate(tape, operand);
    }
    const hg_smooth *const function = hg_smooth_of(op);
    if (tape->nodes[operand].op == HG_OP_NUMBER) {
        const double value = function->value(tape->nodes[operand].value);
        return isfinite(value) ? hg_tape_number(tape, value)
                               : hg_tape_node(tape, op, operand, -1, 0, 0.0);
    }
    if (op == HG_OP_CBRT) {
        (void)hg_tape_switch(tape, operand);
    }
    const int slope = op >= HG_OP_ASIN ? function->slope(tape, operand, -1) : -1;
    return hg_tape_node(tape, op, operand, slope, 0, 0.0);
}

static int whole_power(hg_tape *tape, int base, int exponent) {
    if (exponent == 0) {
        return HG_ONE;
    }
    const int half = whole_power(tape, base, exponent / 2);
    return hg_tape_multiply(tape, hg_tape_multiply(tape, half, half),
                            exponent % 2 == 1 ? base : HG_ONE);
}

static int power(hg_tape *tape, int base, int exponent) {
    const hg_node node = tape->nodes[exponent];
    if (node.depends != 0) {
        return hg_tape_unary(
            tape, HG_OP_EXP,
            hg_tape_multiply(tape, exponent, hg_tape_unary(tape, HG_OP_LOG, base)));
    }
    const hg_node square = tape->nodes[base];
    if (node.op == HG_OP_NUMBER && node.value == 0.5 && square.op == HG_OP_MULTIPLY &&
        square.left == square.right) {
        return hg_tape_abs(tape, square.left);
    }
    if (node.op == HG_OP_NUMBER && node.value == floor(node.value) &&
        fabs(node.value) <= MAX_UNROLLED_POWER) {
        const int whole = whole_power(tape, base, (int)fabs(node.value));
        return node.value < 0.0 ? hg_tape_binary(tape, HG_OP_DIVIDE, HG_ONE, whole) : whole;
    }
    return hg_tape_node(tape, HG_OP_POWER, base, exponent, 0, 0.0);
}

int hg_tape_binary(hg_tape *tape, hg_op op, int left, int right) {
    if (op != HG_OP_DIVIDE && op != HG_OP_POWER) {
        return (op == HG_OP_ADD        ? hg_tape_add
                : op == HG_OP_SUBTRACT ? hg_tape_subtract
                                       : hg_tape_multiply)(tape, left, right);
    }
    const int folded = right == HG_ONE ? left : hg_tape_fold(tape, op, left, right);
    if (folded >= 0 || op == HG_OP_POWER) {
        return folded >= 0 ? folded : power(tape, left, right);
    }
    const int regular = hg_tape_removable(tape, left, right);
    return regular >= 0 ? regular : hg_tape_quotient(tape, left, right);
}
