/* Every expression is R^degree times a rest that stays finite as R vanishes. A product adds the
 * degrees, and a sum takes the least. */
#include "model/planes.h"

#include "model/derive.h"

#include <math.h>

enum { MAX_FACTOR_DEPTH = 8, MAX_DEGREE = 64 };

static int times(hg_tape *tape, int a, int b) {
    return hg_tape_multiply(tape, a, b);
}

static int over(hg_tape *tape, int a, int b) {
    return hg_tape_binary(tape, HG_OP_DIVIDE, a, b);
}

static bool is_still(const hg_tape *tape, int index) {
    return (tape->nodes[index].depends & (HG_ON_V | HG_ON_A)) == 0;
}

/* The node without the factors that hold no velocity, which are multiplied into *factor. */
static int varying_part(hg_tape *tape, int index, int *factor) {
    for (int depth = 0; depth < MAX_FACTOR_DEPTH; depth++) {
        const hg_node node = tape->nodes[index];
        const bool product = node.op == HG_OP_MULTIPLY;
        if (node.op == HG_OP_NEGATE) {
            *factor = hg_tape_negate(tape, *factor);
            index = node.left;
        } else if ((product || node.op == HG_OP_DIVIDE) && is_still(tape, node.right)) {
            *factor = (product ? times : over)(tape, *factor, node.right);
            index = node.left;
        } else if (product && is_still(tape, node.left)) {
            *factor = times(tape, *factor, node.left);
            index = node.right;
        }
    }
    return index;
}

/* g if the node is abs(g), else the node. */
static int without_abs(const hg_tape *tape, int index) {
    const hg_node *const node = &tape->nodes[index];
    const int factors[] = {node->left, node->right};
    for (int i = 0; i < 2 && node->op == HG_OP_MULTIPLY; i++) {
        const hg_node *sign = &tape->nodes[factors[i]];
        sign = sign->op == HG_OP_NEGATE ? &tape->nodes[sign->left] : sign;
        if (sign->op == HG_OP_SIGN && sign->index >= 0 &&
            sign->index == hg_tape_find_switch(tape, factors[1 - i])) {
            return factors[1 - i];
        }
    }
    return index;
}

static bool read_square(hg_tape *tape, int term, int *base, int *factor) {
    int weight = HG_ONE;
    const int varying = varying_part(tape, term, &weight);
    const hg_node square = tape->nodes[varying];
    if (square.op != HG_OP_MULTIPLY || (square.depends & (HG_ON_V | HG_ON_A)) != HG_ON_V) {
        return false;
    }
    int factors[2] = {HG_ONE, HG_ONE};
    *base = varying_part(tape, without_abs(tape, square.left), &factors[0]);
    if (*base != varying_part(tape, without_abs(tape, square.right), &factors[1])) {
        return false;
    }
    if (factors[0] != factors[1]) {
        weight = times(tape, weight, times(tape, factors[0], factors[1]));
        factors[0] = HG_ONE;
    }
    const hg_node twice = tape->nodes[weight];
    const int root = weight == HG_ONE || (twice.op == HG_OP_MULTIPLY && twice.left == twice.right)
                         ? (weight == HG_ONE ? HG_ONE : twice.left)
                         : hg_tape_binary(tape, HG_OP_POWER, weight, hg_tape_number(tape, 0.5));
    *factor = times(tape, root, factors[0]);
    return tape->nodes[weight].value >= 0.0;
}

bool hg_read_plane(hg_tape *tape, int square, hg_plane *plane) {
    plane->square = varying_part(tape, square, &(int){HG_ONE});
    const hg_node sum = tape->nodes[plane->square];
    return sum.op == HG_OP_ADD &&
           read_square(tape, sum.left, &plane->bases[0], &plane->factors[0]) &&
           read_square(tape, sum.right, &plane->bases[1], &plane->factors[1]) &&
           plane->bases[0] != plane->bases[1];
}

typedef struct {
    bool used;
    bool turned; /* it holds a quotient in which R cancels */
    bool steady; /* its rest does not depend on the direction */
    int degree;
    int rest;
    int whole; /* what replaces the node */
} part;

/* 1 or 2 for a base, the negative of that for its opposite, and else 0. */
static int base_of(const hg_tape *tape, const hg_plane *plane, int index) {
    const hg_node *const node = &tape->nodes[index];
    for (int i = 0; i < 2; i++) {
        const hg_node *const base = &tape->nodes[plane->bases[i]];
        if (index == plane->bases[i]) {
            return i + 1;
        }
        if (node->op == HG_OP_SUBTRACT && base->op == HG_OP_SUBTRACT && node->left == base->right &&
            node->right == base->left) {
            return -i - 1;
        }
    }
    return 0;
}

/* The degree of a power of something whose own degree it makes a whole one; else 0. */
static int degree_of_power(const hg_tape *tape, const part *parts, const hg_node *node) {
    if (node->op != HG_OP_POWER || tape->nodes[node->right].op != HG_OP_NUMBER) {
        return 0;
    }
    const double degree =
        parts[node->left].steady * parts[node->left].degree * tape->nodes[node->right].value;
    return degree == floor(degree) && fabs(degree) <= MAX_DEGREE ? (int)degree : 0;
}

static void find_degree(const hg_tape *tape, const hg_plane *plane, part *parts, int index) {
    const hg_node *const node = &tape->nodes[index];
    const int left = parts[node->left].degree;
    const int right = parts[node->right].degree * (node->op == HG_OP_DIVIDE ? -1 : 1);
    const bool product = node->op == HG_OP_MULTIPLY || node->op == HG_OP_DIVIDE;
    int degree = degree_of_power(tape, parts, node);
    if (index == plane->square || base_of(tape, plane, index) != 0) {
        degree = index == plane->square ? 2 : 1;
    } else if (product || node->op == HG_OP_NEGATE) {
        degree = left + right;
    } else if (node->op == HG_OP_ADD || node->op == HG_OP_SUBTRACT) {
        degree = left < right ? left : right;
    }
    parts[index].degree = degree >= -MAX_DEGREE && degree <= MAX_DEGREE ? degree : 0;
    parts[index].steady = index == plane->square ||
                          (product && (is_still(tape, node->left) || parts[node->left].steady) &&
                           (is_still(tape, node->right) || parts[node->right].steady));
    parts[index].turned = parts[node->left].turned || parts[node->right].turned ||
                          (product && degree == 0 && left != 0);
}

/* In scratch memory, by node, with an empty one before the first. */
static part *find_degrees(const hg_tape *tape, const hg_plane *plane, const int *nodes, int count) {
    part *const parts = HG_SCRATCH(tape->context, part, tape->count + 1) + 1;
    for (int k = 0; k < count; k++) {
        parts[nodes[k]].used = true;
    }
    for (int i = tape->count - 1; i >= 0; i--) {
        if (parts[i].used && tape->nodes[i].op >= HG_OP_ADD) {
            parts[tape->nodes[i].left].used = parts[tape->nodes[i].right].used = true;
        }
    }
    for (int i = 0; i < tape->count; i++) {
        if (parts[i].used && (tape->nodes[i].depends & HG_ON_V) != 0) {
            find_degree(tape, plane, parts, i);
        }
    }
    return parts;
}

bool hg_plane_acts(hg_context *context, hg_model *model, const hg_plane *plane,
                   const int *residuals) {
    const hg_mark mark = hg_scratch_mark(context);
    const part *const parts = find_degrees(&model->tape, plane, residuals, model->equation_count);
    const hg_jacobian slopes = hg_differentiate(&model->tape, plane->bases, 2, HG_OP_NUMBER);
    bool acts = false;
    for (int e = 0; e < slopes.count && parts[plane->square].used; e++) {
        for (int m = 0; m < model->masses.count && slopes.entries[e].by == HG_OP_VELOCITY; m++) {
            const hg_partial *const mass = &model->masses.entries[m];
            acts = acts ||
                   (mass->column == slopes.entries[e].column && parts[residuals[mass->row]].turned);
        }
    }
    hg_discard(context, slopes.entries);
    hg_release(context, mark);
    return acts;
}

static int raised(hg_tape *tape, const hg_polar *polar, int rest, int degree) {
    for (; degree != 0; degree += degree > 0 ? -1 : 1) {
        rest = (degree > 0 ? times : over)(tape, rest, polar->length);
    }
    return rest;
}

static int same_operation(hg_tape *tape, const hg_node *node, int left, int right) {
    return node->op == HG_OP_NEGATE ? hg_tape_negate(tape, left)
           : node->op >= HG_OP_SIN  ? hg_tape_unary(tape, node->op, left)
                                    : hg_tape_binary(tape, node->op, left, right);
}

static void write_part(hg_tape *tape, const hg_plane *plane, const hg_polar *polar, part *parts,
                       int index) {
    const hg_node node = tape->nodes[index];
    const part left = parts[node.left];
    const part right = parts[node.right];
    part *const own = &parts[index];
    const int base = base_of(tape, plane, index);
    const bool sum = node.op == HG_OP_ADD || node.op == HG_OP_SUBTRACT;
    const bool product = node.op == HG_OP_MULTIPLY || node.op == HG_OP_DIVIDE;
    if (base != 0) {
        const int i = base > 0 ? base - 1 : -base - 1;
        const int rest = over(tape, polar->directions[i], plane->factors[i]);
        own->rest = base > 0 ? rest : hg_tape_negate(tape, rest);
    } else if (index == plane->square) {
        own->rest = HG_ONE;
    } else if (node.op == HG_OP_POWER && own->degree != 0) {
        own->rest = hg_tape_binary(tape, HG_OP_POWER, left.rest, node.right);
        own->whole = raised(tape, polar, own->rest, own->degree);
    } else if (node.op >= HG_OP_ADD) {
        const bool same = left.whole == node.left && (node.right < 0 || right.whole == node.right);
        own->rest = own->whole =
            same ? index : same_operation(tape, &node, left.whole, right.whole);
        const bool divides = left.degree < 0 || right.degree < 0 ||
                             (node.op == HG_OP_DIVIDE && right.degree > 0 && !same);
        if ((own->degree != 0 || divides) && (sum || product || node.op == HG_OP_NEGATE)) {
            own->rest = same_operation(
                tape, &node, raised(tape, polar, left.rest, sum ? left.degree - own->degree : 0),
                raised(tape, polar, right.rest, sum ? right.degree - own->degree : 0));
            own->whole = divides ? raised(tape, polar, own->rest, own->degree) : own->whole;
        }
    }
}

void hg_write_polar(hg_tape *tape, const hg_plane *plane, const hg_polar *polar, int *nodes,
                    int count) {
    const hg_mark mark = hg_scratch_mark(tape->context);
    const int size = tape->count;
    part *const parts = find_degrees(tape, plane, nodes, count);
    for (int i = 0; i < size; i++) {
        parts[i].rest = parts[i].whole = i;
        if (parts[i].used && (tape->nodes[i].depends & HG_ON_V) != 0) {
            write_part(tape, plane, polar, parts, i);
        }
    }
    for (int k = 0; k < count; k++) {
        nodes[k] = parts[nodes[k]].whole;
    }
    hg_release(tape->context, mark);
}
