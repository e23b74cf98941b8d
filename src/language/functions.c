/* The functions of the equation language. */
#include "language/reader.h"

#include <math.h>
#include <string.h>

static int root_of(hg_tape *tape, int square) {
    return hg_tape_binary(tape, HG_OP_POWER, square, hg_tape_number(tape, 0.5));
}

static int square_root(hg_tape *tape, int variant, const int *arguments) {
    (void)variant;
    return root_of(tape, arguments[0]);
}

static int natural_log(hg_tape *tape, int op, const int *arguments) {
    return hg_tape_unary(tape, (hg_op)op, arguments[0]);
}

static int common_log(hg_tape *tape, int op, const int *arguments) {
    return hg_tape_binary(tape, HG_OP_DIVIDE, natural_log(tape, op, arguments),
                          hg_tape_number(tape, log(10.0)));
}

/* acos(cos(u)), the distance from the nearest multiple of 2 pi. */
static int triangle(hg_tape *tape, int u) {
    const int pi = hg_tape_number(tape, HG_PI);
    const int turned =
        hg_tape_remainder(tape, HG_DOWN, hg_tape_add(tape, u, pi), hg_tape_add(tape, pi, pi));
    return hg_tape_abs(tape, hg_tape_subtract(tape, turned, pi));
}

/* A row of the table in operations.c. The slopes of asin and acos are infinite at the corners of
 * the triangle waves asin(sin(u)) and acos(cos(u)), so those are written with switches. */
static int smooth(hg_tape *tape, int op, const int *arguments) {
    const hg_node inner = tape->nodes[arguments[0]];
    if ((op == HG_OP_ASIN || op == HG_OP_ACOS) &&
        (inner.op == HG_OP_SIN || inner.op == HG_OP_COS) && inner.depends != 0) {
        const int quarter = hg_tape_number(tape, 0.5 * HG_PI);
        const int lag = inner.op == HG_OP_SIN ? quarter : HG_ZERO;
        const int wave = triangle(tape, hg_tape_subtract(tape, inner.left, lag));
        return op == HG_OP_ACOS ? wave : hg_tape_subtract(tape, quarter, wave);
    }
    return hg_tape_unary(tape, (hg_op)op, arguments[0]);
}

static int length(hg_tape *tape, int variant, const int *arguments) {
    (void)variant;
    return root_of(tape, hg_tape_add(tape, hg_tape_multiply(tape, arguments[0], arguments[0]),
                                     hg_tape_multiply(tape, arguments[1], arguments[1])));
}

/* By half angles, from whichever half of the x axis is nearer. */
static int angle(hg_tape *tape, int variant, const int *arguments) {
    const int y = arguments[0];
    const int x = arguments[1];
    const int sum = hg_tape_add(tape, length(tape, variant, arguments), hg_tape_abs(tape, x));
    const int half = hg_tape_unary(tape, HG_OP_ATAN, hg_tape_binary(tape, HG_OP_DIVIDE, y, sum));
    const int near = hg_tape_add(tape, half, half);
    const int pi = hg_tape_number(tape, HG_PI);
    const int cut = hg_tape_pieces(tape, y, true, pi, hg_tape_negate(tape, pi));
    return hg_tape_pieces(tape, x, false, near, hg_tape_subtract(tape, cut, near));
}

static int undefined(hg_tape *tape, int variant, const int *arguments) {
    (void)variant;
    const int above_one =
        hg_tape_add(tape, HG_ONE, hg_tape_multiply(tape, arguments[0], arguments[0]));
    return hg_tape_binary(tape, HG_OP_POWER, hg_tape_negate(tape, above_one),
                          hg_tape_number(tape, HG_UNDEFINED_POWER));
}

static int identity(hg_tape *tape, int variant, const int *arguments) {
    (void)tape, (void)variant;
    return arguments[0];
}

static int step(hg_tape *tape, int variant, const int *arguments) {
    (void)variant;
    return hg_tape_step(tape, arguments[0], 0.5);
}

static int sign(hg_tape *tape, int times_argument, const int *arguments) {
    return (times_argument ? hg_tape_abs : hg_tape_sign)(tape, arguments[0]);
}

static int extreme(hg_tape *tape, int largest, const int *arguments) {
    return (largest ? hg_tape_max : hg_tape_min)(tape, arguments[0], arguments[1]);
}

static int friction(hg_tape *tape, int variant, const int *arguments) {
    (void)variant;
    return hg_tape_friction(tape, arguments[0], arguments[1], arguments[2]);
}

static int choice(hg_tape *tape, int variant, const int *arguments) {
    (void)variant;
    return hg_tape_ifelse(tape, arguments[0], arguments[1], arguments[2]);
}

static int rounded(hg_tape *tape, int rule, const int *arguments) {
    return hg_tape_rounded(tape, (hg_rounding)rule, arguments[0]);
}

static int left_over(hg_tape *tape, int rule, const int *arguments) {
    return hg_tape_remainder(tape, (hg_rounding)rule, arguments[0], arguments[1]);
}

/* The share of a period of 2 pi that has passed. */
static int phase_of(hg_tape *tape, int t) {
    const int turns = hg_tape_binary(tape, HG_OP_DIVIDE, t, hg_tape_number(tape, 2.0 * HG_PI));
    return hg_tape_remainder(tape, HG_DOWN, turns, HG_ONE);
}

/* 1 while the phase is below a share. A share of 0 or 1 is moved away from the ends, where rounding
 * could take it for a crossing. */
static int is_early(hg_tape *tape, int phase, int share) {
    const int beyond =
        hg_tape_add(tape, hg_tape_unwatched_sign(tape, share),
                    hg_tape_unwatched_sign(tape, hg_tape_subtract(tape, share, HG_ONE)));
    const int moved = tape->nodes[share].depends == 0 ? hg_tape_add(tape, share, beyond) : share;
    return hg_tape_step(tape, hg_tape_subtract(tape, moved, phase), 0.0);
}

/* 2 share - 1 */
static int centred(hg_tape *tape, int share) {
    return hg_tape_subtract(tape, hg_tape_add(tape, share, share), HG_ONE);
}

/* The even wave needs no row of knots, so that every method treats it. */
static int square(hg_tape *tape, int variant, const int *arguments) {
    (void)variant;
    if (arguments[1] < 0) {
        return centred(tape, hg_tape_step(tape, hg_tape_unary(tape, HG_OP_SIN, arguments[0]), 1.0));
    }
    const int share = hg_tape_binary(tape, HG_OP_DIVIDE, arguments[1], hg_tape_number(tape, 100.0));
    return centred(tape, is_early(tape, phase_of(tape, arguments[0]), share));
}

static int sawtooth(hg_tape *tape, int variant, const int *arguments) {
    (void)variant;
    const int phase = phase_of(tape, arguments[0]);
    const int width = arguments[1];
    if (width < 0) {
        return centred(tape, phase);
    }
    const int rising = hg_tape_binary(tape, HG_OP_DIVIDE, phase, width);
    const int falling = hg_tape_binary(tape, HG_OP_DIVIDE, hg_tape_subtract(tape, HG_ONE, phase),
                                       hg_tape_subtract(tape, HG_ONE, width));
    return centred(tape, hg_tape_ifelse(tape, is_early(tape, phase, width), rising, falling));
}

/* Those up to double are reserved. The names of the others may serve as parameters too. */
static const hg_function FUNCTIONS[] = {
    {"H", step, 0, 1, 1, NULL},
    {"abs", sign, 1, 1, 1, NULL},
    {"sign", sign, 0, 1, 1, NULL},
    {"sgn", sign, 0, 1, 1, NULL},
    {"heaviside", step, 0, 1, 1, NULL},
    {"max", extreme, 1, 2, 2, "max(a, b)"},
    {"min", extreme, 0, 2, 2, "min(a, b)"},
    {"friction", friction, 0, 3, 3, "friction(v, kinetic, static)"},
    {"sin", smooth, 0, 1, 1, NULL},
    {"cos", smooth, 0, 1, 1, NULL},
    {"tan", smooth, 0, 1, 1, NULL},
    {"atan", smooth, 0, 1, 1, NULL},
    {"exp", smooth, 0, 1, 1, NULL},
    {"log", smooth, 0, 1, 1, NULL},
    {"ln", natural_log, HG_OP_LOG, 1, 1, NULL},
    {"log10", common_log, HG_OP_LOG, 1, 1, NULL},
    {"sqrt", square_root, 0, 1, 1, NULL},
    {"cbrt", smooth, 0, 1, 1, NULL},
    {"tanh", smooth, 0, 1, 1, NULL},
    {"sinh", smooth, 0, 1, 1, NULL},
    {"cosh", smooth, 0, 1, 1, NULL},
    {"double", identity, 0, 1, 1, NULL},
    {"asin", smooth, 0, 1, 1, NULL},
    {"acos", smooth, 0, 1, 1, NULL},
    {"asinh", smooth, 0, 1, 1, NULL},
    {"acosh", smooth, 0, 1, 1, NULL},
    {"atanh", smooth, 0, 1, 1, NULL},
    {"erf", smooth, 0, 1, 1, NULL},
    {"erfc", smooth, 0, 1, 1, NULL},
    {"expm1", smooth, 0, 1, 1, NULL},
    {"log1p", smooth, 0, 1, 1, NULL},
    {"atan2", angle, 0, 2, 2, "atan2(y, x)"},
    {"hypot", length, 0, 2, 2, "hypot(a, b)"},
    {"floor", rounded, HG_DOWN, 1, 1, NULL},
    {"ceil", rounded, HG_UP, 1, 1, NULL},
    {"fix", rounded, HG_TO_ZERO, 1, 1, NULL},
    {"round", rounded, HG_TO_NEAREST, 1, 1, NULL},
    {"mod", left_over, HG_DOWN, 2, 2, "mod(a, b)"},
    {"rem", left_over, HG_TO_ZERO, 2, 2, "rem(a, b)"},
    {"square", square, 0, 1, 2, "square(t) or square(t, duty)"},
    {"sawtooth", sawtooth, 0, 1, 2, "sawtooth(t) or sawtooth(t, width)"},
    {"ifelse", choice, 0, 3, 3, "ifelse(condition, a, b)"},
    {"undefined", undefined, 0, 1, 1, NULL},
    {"jenkins", NULL, 0, 3, 4, "jenkins(u, k, limit) or jenkins(u, k, limit, across)"},
};
enum { FUNCTION_COUNT = sizeof FUNCTIONS / sizeof FUNCTIONS[0] };

bool hg_is_reserved(const hg_function *function) {
    return function != NULL && function <= hg_function_find("double");
}

bool hg_takes_condition(const hg_function *function) {
    return function->build == choice;
}

int hg_function_node(const hg_function *function, hg_tape *tape, const int *arguments) {
    const int variant =
        function->build == smooth ? (int)hg_smooth_named(function->name) : function->variant;
    return function->build(tape, variant, arguments);
}

const hg_function *hg_function_find(const char *name) {
    for (int i = 0; i < FUNCTION_COUNT; i++) {
        if (hg_name_find(name, &FUNCTIONS[i].name, 1) == 0) {
            return &FUNCTIONS[i];
        }
    }
    return NULL;
}

_Noreturn void hg_refuse_function(const hg_reader *reader, const hg_token *token) {
    const char *const name = token->symbol->name;
    const char *names[FUNCTION_COUNT];
    for (int i = 0; i < FUNCTION_COUNT; i++) {
        names[i] = FUNCTIONS[i].name;
    }
    if (reader->line.role == HG_CONDITION && token->symbol->parameter < 0) {
        hg_refuse(
            reader, HG_SYNTAX, token->start, "%s is no unknown and no function. The state is %s.",
            name,
            hg_name_list(reader->context, reader->model->state_names, reader->model->state_count));
    }
    for (int split = 1; name[split] != '\0'; split++) {
        if (hg_name_find(&name[split], names, FUNCTION_COUNT) >= 0 &&
            strcmp(&name[split], "h") != 0) {
            hg_refuse(reader, HG_SYNTAX, token->start,
                      "%s is no function. If it is a product, write %.*s*%s(...).", name, split,
                      name, &name[split]);
        }
    }
    if (token->symbol->coordinate >= 0 || token->symbol->declared || strlen(name) < 3 ||
        hg_is_greek_name(name)) {
        hg_refuse(reader, HG_SYNTAX, token->start,
                  "%s is no function. If this is a product, put * before the bracket: %s*(...). "
                  "If it is a table, give it two columns in p. There are no indices and no delays.",
                  name, name);
    }
    hg_refuse(reader, HG_SYNTAX, token->start,
              "There is no function %s.%s A product needs *, and a table two columns in p. The "
              "functions are %s.",
              name, hg_name_suggestion(reader->context, name, names, FUNCTION_COUNT),
              hg_name_list(reader->context, names, FUNCTION_COUNT));
}
