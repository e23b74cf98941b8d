#include "model/switches.h"

#include "hgosc/model.h"

#include <math.h>

enum { MAX_FACTOR_DEPTH = 6 };

static int strip_within(const hg_tape *tape, int argument, bool *reversed, int depth);

/* g, stripped, if the node is abs(g) or an even power of g; else -1. */
static int inside_even(const hg_tape *tape, int index, int depth) {
    const hg_node *const node = &tape->nodes[index];
    if (node->op != HG_OP_MULTIPLY || depth == MAX_FACTOR_DEPTH) {
        return -1;
    }
    bool reversed = false;
    if (node->left == node->right) {
        const int inner = inside_even(tape, node->left, depth + 1);
        return inner >= 0 ? inner : strip_within(tape, node->left, &reversed, depth + 1);
    }
    const hg_node *const sign = &tape->nodes[node->right];
    return sign->op == HG_OP_SIGN && sign->left == node->left ? node->left : -1;
}

/* g if the node is g times something positive with the same zeros, as x^3 is; else -1. */
static int inside_odd(const hg_tape *tape, const hg_node *node, int depth) {
    const int factors[] = {node->left, node->right};
    for (int i = 0; i < 2 && node->op == HG_OP_MULTIPLY; i++) {
        bool reversed = false;
        const int g = inside_even(tape, factors[i], depth);
        if (g >= 0 && g == strip_within(tape, factors[1 - i], &reversed, depth + 1)) {
            return factors[1 - i];
        }
    }
    return node->op == HG_OP_CBRT ? node->left : -1;
}

/* Strips signs, numeric factors and odd powers. So x, -x, 2*x and x^3 share a switch, and its roots
 * are simple. */
static int strip_within(const hg_tape *tape, int argument, bool *reversed, int depth) {
    for (;;) {
        const hg_node *const node = &tape->nodes[argument];
        const int base = node->op == HG_OP_NEGATE ? node->left : inside_odd(tape, node, depth);
        int number = -1;
        if (base >= 0) {
            *reversed = *reversed != (node->op == HG_OP_NEGATE);
            argument = base;
            continue;
        }
        if (node->op == HG_OP_MULTIPLY && tape->nodes[node->left].op == HG_OP_NUMBER) {
            number = node->left;
        } else if (node->op == HG_OP_MULTIPLY || node->op == HG_OP_DIVIDE) {
            number = tape->nodes[node->right].op == HG_OP_NUMBER ? node->right : -1;
        }
        if (number <= HG_ZERO) {
            return argument;
        }
        *reversed = *reversed != (tape->nodes[number].value < 0.0);
        argument = number == node->left ? node->right : node->left;
    }
}

static int strip(const hg_tape *tape, int argument, bool *reversed) {
    return strip_within(tape, argument, reversed, 0);
}

int hg_tape_simplest(hg_tape *tape, int argument) {
    bool reversed = false;
    const int stripped = strip(tape, argument, &reversed);
    return reversed ? hg_tape_negate(tape, stripped) : stripped;
}

double hg_tape_numeric_factor(const hg_tape *tape, int argument) {
    const hg_node *const node = &tape->nodes[argument];
    if (node->op == HG_OP_NEGATE) {
        return hg_tape_numeric_factor(tape, node->left);
    }
    if (node->op != HG_OP_MULTIPLY && node->op != HG_OP_DIVIDE) {
        return 1.0;
    }
    const bool first = node->op == HG_OP_MULTIPLY && tape->nodes[node->left].op == HG_OP_NUMBER;
    const hg_node *const number = &tape->nodes[first ? node->left : node->right];
    if (number->op != HG_OP_NUMBER || number->value == 0.0) {
        return 1.0;
    }
    const double rest = hg_tape_numeric_factor(tape, first ? node->right : node->left);
    return hg_arithmetic(node->op, rest, fabs(number->value));
}

/* The switch on a stripped argument, or on b - a if the argument is a - b. */
static int find(const hg_tape *tape, int argument, bool *reversed) {
    const hg_node *const node = &tape->nodes[argument];
    const int opposite = node->op == HG_OP_SUBTRACT
                             ? hg_tape_find(tape, HG_OP_SUBTRACT, node->right, node->left, 0, 0.0)
                             : -1;
    for (int k = 0; k < tape->switch_count; k++) {
        if (tape->switches[k].argument == argument || tape->switches[k].argument == opposite) {
            *reversed = *reversed != (tape->switches[k].argument == opposite);
            return k;
        }
    }
    return -1;
}

static int find_or_add(hg_tape *tape, int argument, bool *reversed) {
    if (tape->nodes[argument].depends == 0) {
        return -1;
    }
    const int stripped = strip(tape, argument, reversed);
    const int found = find(tape, stripped, reversed);
    if (found >= 0) {
        return found;
    }
    if (tape->switch_count > HG_MAX_SWITCHES) { /* one more is the model's own turning switch */
        hg_abandon(tape->context, HG_LIMIT, "The model has more than %d switches.",
                   HG_MAX_SWITCHES);
    }
    tape->switches = hg_reserve(tape->context, tape->switches, (size_t)tape->switch_count + 4,
                                sizeof(hg_switch));
    tape->switches[tape->switch_count] = (hg_switch){.argument = stripped};
    return tape->switch_count++;
}

int hg_tape_switch(hg_tape *tape, int argument) {
    bool reversed = false;
    return find_or_add(tape, argument, &reversed);
}

int hg_tape_find_switch(const hg_tape *tape, int argument) {
    bool reversed = false;
    return find(tape, strip(tape, argument, &reversed), &reversed);
}

int hg_tape_orientation(const hg_tape *tape, int argument) {
    bool reversed = false;
    (void)find(tape, strip(tape, argument, &reversed), &reversed);
    return reversed ? -1 : 1;
}

static int constant_sign(hg_tape *tape, int argument, double at_zero) {
    const hg_node node = tape->nodes[argument];
    if (node.op != HG_OP_NUMBER) {
        return hg_tape_node(tape, HG_OP_SIGN, argument, -1, -1, at_zero);
    }
    return hg_tape_number(tape, node.value == 0.0 ? at_zero : (node.value > 0.0 ? 1.0 : -1.0));
}

int hg_tape_unwatched_sign(hg_tape *tape, int argument) {
    return constant_sign(tape, argument, 0.0);
}

static int side(hg_tape *tape, int argument, double at_zero, bool jumps) {
    bool reversed = false;
    const int k = find_or_add(tape, argument, &reversed);
    if (k < 0) {
        return constant_sign(tape, argument, at_zero);
    }
    hg_switch *const surface = &tape->switches[k];
    surface->visible = true;
    surface->jumps = surface->jumps || jumps;
    const int sign = hg_tape_node(tape, HG_OP_SIGN, surface->argument, -1, k,
                                  reversed ? 0.0 - at_zero : at_zero);
    return reversed ? hg_tape_negate(tape, sign) : sign;
}

/* (1 + sign) / 2, or (1 - sign) / 2. */
static int half(hg_tape *tape, hg_op op, int sign) {
    return hg_tape_multiply(tape,
                            (op == HG_OP_ADD ? hg_tape_add : hg_tape_subtract)(tape, HG_ONE, sign),
                            hg_tape_number(tape, 0.5));
}

/* above where the sign is 1, below where it is -1. */
static int choose(hg_tape *tape, int sign, int above, int below) {
    const int first = hg_tape_multiply(tape, half(tape, HG_OP_ADD, sign), above);
    const int second = hg_tape_multiply(tape, half(tape, HG_OP_SUBTRACT, sign), below);
    return hg_tape_add(tape, first, second);
}

int hg_tape_unwatched_step(hg_tape *tape, int argument) {
    return half(tape, HG_OP_ADD, hg_tape_unwatched_sign(tape, argument));
}

int hg_tape_ifelse(hg_tape *tape, int condition, int a, int b) {
    const int otherwise = hg_tape_multiply(tape, hg_tape_subtract(tape, HG_ONE, condition), b);
    return a == b ? a : hg_tape_add(tape, hg_tape_multiply(tape, condition, a), otherwise);
}

int hg_tape_pieces(hg_tape *tape, int argument, bool jumps, int above, int below) {
    return choose(tape, side(tape, argument, 1.0, jumps), above, below);
}

int hg_tape_sign(hg_tape *tape, int argument) {
    return side(tape, argument, 0.0, true);
}

int hg_tape_step(hg_tape *tape, int argument, double at_zero) {
    return half(tape, HG_OP_ADD, side(tape, argument, 2.0 * at_zero - 1.0, true));
}

static int without_signs(hg_tape *tape, int product, int *signs, int depth);

static int magnitude(hg_tape *tape, int argument) {
    return hg_tape_multiply(tape, side(tape, argument, 0.0, false), argument);
}

/* Signs are taken apart from the other factors, whose switch then stays put when they jump. */
int hg_tape_abs(hg_tape *tape, int argument) {
    int signs = HG_ONE;
    const int rest = without_signs(tape, argument, &signs, 0);
    return signs == HG_ONE ? magnitude(tape, argument)
                           : hg_tape_multiply(tape, magnitude(tape, signs), magnitude(tape, rest));
}

int hg_tape_max(hg_tape *tape, int left, int right) {
    const int difference = hg_tape_subtract(tape, left, right);
    return choose(tape, side(tape, difference, 0.0, false), left, right);
}

int hg_tape_min(hg_tape *tape, int left, int right) {
    const int difference = hg_tape_subtract(tape, left, right);
    return choose(tape, side(tape, difference, 0.0, false), right, left);
}

int hg_tape_friction(hg_tape *tape, int speed, int kinetic, int static_level) {
    const int sign = hg_tape_sign(tape, speed);
    const int k = hg_tape_switch(tape, speed);
    int level = kinetic;
    if (k >= 0 && kinetic != static_level) {
        tape->switches[k].static_friction = true;
        const int stuck = hg_tape_node(tape, HG_OP_STUCK, tape->switches[k].argument, -1, k, 0.0);
        const int excess = hg_tape_subtract(tape, static_level, kinetic);
        level = hg_tape_add(tape, kinetic, hg_tape_multiply(tape, stuck, excess));
    }
    return hg_tape_multiply(tape, sign, level);
}

/* g if the node is abs(g), else -1. */
static int inside_abs(const hg_tape *tape, int index) {
    const hg_node *const node = &tape->nodes[index];
    if (node->op != HG_OP_MULTIPLY) {
        return -1;
    }
    const int factors[] = {node->left, node->right};
    for (int i = 0; i < 2; i++) {
        const hg_node *sign = &tape->nodes[factors[i]];
        bool reversed = sign->op == HG_OP_NEGATE;
        sign = reversed ? &tape->nodes[sign->left] : sign;
        if (sign->op == HG_OP_SIGN && sign->index >= 0 &&
            find(tape, strip(tape, factors[1 - i], &reversed), &reversed) == sign->index &&
            !reversed) {
            return factors[1 - i];
        }
    }
    return -1;
}

/* The product with one of its factors replaced; -1 if it has no such factor. */
static int replace_factor(hg_tape *tape, int product, int factor, int replacement, int depth) {
    const hg_node node = tape->nodes[product];
    if (product == factor) {
        return replacement;
    }
    if (depth == MAX_FACTOR_DEPTH || (node.op != HG_OP_MULTIPLY && node.op != HG_OP_NEGATE)) {
        return -1;
    }
    const int left = replace_factor(tape, node.left, factor, replacement, depth + 1);
    if (node.op == HG_OP_NEGATE) {
        return left < 0 ? -1 : hg_tape_negate(tape, left);
    }
    if (left >= 0) {
        return hg_tape_multiply(tape, left, node.right);
    }
    const int right = replace_factor(tape, node.right, factor, replacement, depth + 1);
    return right < 0 ? -1 : hg_tape_multiply(tape, node.left, right);
}

/* A product without the factors sign(g), which go into *signs. Under abs they are 1. */
static int without_signs(hg_tape *tape, int product, int *signs, int depth) {
    const hg_node node = tape->nodes[product];
    if (node.op == HG_OP_SIGN && node.index >= 0) {
        *signs = hg_tape_multiply(tape, *signs, product);
        return HG_ONE;
    }
    if (depth == MAX_FACTOR_DEPTH || (node.op != HG_OP_MULTIPLY && node.op != HG_OP_NEGATE)) {
        return product;
    }
    const int inside = inside_abs(tape, product);
    if (inside >= 0) {
        const int rest = without_signs(tape, inside, &(int){HG_ONE}, depth + 1);
        return rest == inside ? product : magnitude(tape, rest);
    }
    const int left = without_signs(tape, node.left, signs, depth + 1);
    return node.op == HG_OP_NEGATE
               ? hg_tape_negate(tape, left)
               : hg_tape_multiply(tape, left, without_signs(tape, node.right, signs, depth + 1));
}

int hg_tape_quotient(hg_tape *tape, int left, int right) {
    int signs = HG_ONE;
    right = without_signs(tape, right, &signs, 0);
    left = hg_tape_multiply(tape, left, signs);
    const int inside = inside_abs(tape, right);
    const int g = inside >= 0 ? inside : right;
    const int k = tape->nodes[g].depends != 0 ? hg_tape_find_switch(tape, g) : -1;
    if (k >= 0 && tape->switches[k].visible) {
        const int factor = inside >= 0 ? g : hg_tape_abs(tape, g);
        if (replace_factor(tape, left, factor, HG_ONE, 0) >= 0) {
            return replace_factor(tape, left, factor, hg_tape_sign(tape, g), 0);
        }
    }
    return hg_tape_node(tape, HG_OP_DIVIDE, left, right, 0, 0.0);
}
