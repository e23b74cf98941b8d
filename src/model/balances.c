/* The logarithm of how much a node varies is linear in those of the lengths and the time. Each
 * nonlinear operation wants its operand at the size where it bends, and each sum wants its terms
 * alike. The sizes minimise the sum of the misses, by iteratively reweighted least squares: unlike
 * squares, that sum lets a negligible term be outvoted. Each fit is by conjugate gradients, with
 * one pass up the tape and one down, so the cost follows the tape's length. */
#include "model/balances.h"

#include "numerics/linear.h"

#include <math.h>
#include <string.h>

enum { FITS = 6, MAX_ITERATIONS = 300, NONE = -1 };

static const double CANCELLED =
    1e-8; /* of its terms: a sum that is zero but for the centre's error */
static const double SMALL_TERM =
    0.25;                           /* the weight of a term below its sum's size, which is common */
static const double FITTED = 1e-10; /* of the first squared gradient */

/* offset + the sum of factor times size, of two earlier sizes. */
typedef struct {
    int of[2];
    double factors[2];
    double offset;
    bool is_miss; /* it should be 0 */
    bool is_term; /* of a sum */
} formula;

/* The first sizes are the unknowns: a length for each equation, the time, and one for each sum. */
typedef struct {
    const hg_model *model;
    const double *values; /* by node, at the centre */
    int *sizes;           /* by node: that of its variation, or NONE if it is constant */
    int unknowns;
    int next_sum;
    formula *formulas;
    int count;
} analysis;

static double node_value(const hg_model *model, const hg_node *node, const double *parameters,
                         const double *state, const double *values) {
    const double left = node->left >= 0 ? values[node->left] : 0.0;
    const double right = node->right >= 0 ? values[node->right] : 0.0;
    switch (node->op) {
    case HG_OP_NUMBER:
        return node->value;
    case HG_OP_PARAMETER:
        return parameters[node->index];
    case HG_OP_POSITION:
        return state[node->index];
    case HG_OP_VELOCITY:
        return state[model->coordinates + node->index];
    case HG_OP_SIGN:
        return left == 0.0 ? node->value : copysign(1.0, left);
    case HG_OP_KNOT: {
        const hg_spline *const table = model->tape.knot_rows[node->index].table;
        return isfinite(left) ? hg_knot_field(table, hg_nearest_knot(table, left), (int)node->value)
                              : NAN;
    }
    case HG_OP_MULTIPLY:
        return left == 0.0 || right == 0.0 ? 0.0 : left * right;
    default:
        return node->op >= HG_OP_ADD ? hg_apply(node->op, left, right) : 0.0;
    }
}

void hg_node_values(const hg_model *model, const double *parameters, const double *state, int count,
                    double *values) {
    for (int i = 0; i < count; i++) {
        const hg_node *const node = &model->tape.nodes[i];
        values[i] = node_value(model, node, parameters, state, values);
        if ((node->op == HG_OP_ADD || node->op == HG_OP_SUBTRACT) && node->depends != 0 &&
            fabs(values[i]) < CANCELLED * fabs(values[node->left])) {
            values[i] = 0.0;
        }
    }
}

static int add(analysis *a, formula made) {
    a->formulas[a->count] = made;
    return a->unknowns + a->count++;
}

static int times(analysis *a, int first, double power, int second, double second_power) {
    return add(a, (formula){.of = {first, second}, .factors = {power, second_power}});
}

static bool has_size(double value) {
    return value != 0.0 && isfinite(value);
}

static int fixed(analysis *a, double value) {
    return add(a, (formula){.offset = has_size(value) ? log(fabs(value)) : 0.0});
}

static void expect(analysis *a, int size, double value) {
    if (size != NONE && has_size(value)) {
        (void)add(a, (formula){{size, 0}, {1.0, 0.0}, -log(fabs(value)), true, false});
    }
}

/* That of a factor or a base. One that is not zero at the centre bends the product once it has
 * changed by as much as itself. */
static int magnitude(analysis *a, int node, bool bends) {
    const double value = a->values[node];
    expect(a, bends ? a->sizes[node] : NONE, value);
    return a->sizes[node] == NONE || (bends && has_size(value)) ? fixed(a, value) : a->sizes[node];
}

static int size_of_sum(analysis *a, const hg_node *node) {
    const int terms[] = {a->sizes[node->left], a->sizes[node->right]};
    if (terms[0] == NONE || terms[1] == NONE) {
        return terms[0] == NONE ? terms[1] : terms[0];
    }
    const bool goes_on = terms[0] > a->model->equation_count && terms[0] < a->unknowns;
    const int sum = goes_on ? terms[0] : a->next_sum++;
    for (int k = goes_on; k < 2; k++) {
        (void)add(a, (formula){{terms[k], sum}, {1.0, -1.0}, 0.0, true, true});
    }
    return sum;
}

static int size_of_product(analysis *a, const hg_node *node) {
    const bool divides = node->op == HG_OP_DIVIDE;
    const bool left_varies = a->sizes[node->left] != NONE;
    const bool right_varies = a->sizes[node->right] != NONE;
    if ((!left_varies && a->values[node->left] == 0.0) ||
        (!right_varies && a->values[node->right] == 0.0)) {
        return NONE;
    }
    const int left = magnitude(a, node->left, right_varies);
    const int right = magnitude(a, node->right, left_varies || divides);
    return times(a, left, 1.0, right, divides ? -1.0 : 1.0);
}

/* Each derivative divides a length by the time. */
static int size_of_leaf(analysis *a, const hg_node *node) {
    const int time = a->model->equation_count;
    const int order = (node->op == HG_OP_ACCELERATION) +
                      (node->op != HG_OP_POSITION && node->index < a->model->coordinates);
    return node->op == HG_OP_TIME ? time : times(a, node->index, 1.0, time, -order);
}

static int size_of_function(analysis *a, int index) {
    const hg_node *const node = &a->model->tape.nodes[index];
    const int operand = a->sizes[node->left];
    switch (node->op) {
    case HG_OP_POWER:
    case HG_OP_CBRT: {
        const double power = node->op == HG_OP_CBRT ? 1.0 / 3.0 : a->values[node->right];
        return times(a, magnitude(a, node->left, true), isfinite(power) ? power : 1.0, 0, 0.0);
    }
    case HG_OP_KNOT: {
        const hg_spline *const table = a->model->tape.knot_rows[node->index].table;
        const double span =
            table != NULL ? table->breaks[table->count - 1] - table->breaks[0] : 1.0;
        expect(a, node->value == 0.0 ? operand : NONE, span);
        return NONE;
    }
    case HG_OP_SIGN:
    case HG_OP_STUCK:
    case HG_OP_LOG:
        expect(a, operand, a->values[node->left]);
        return fixed(a, 1.0);
    default:
        expect(a, operand, 1.0);
        return fixed(a, node->op == HG_OP_EXP ? a->values[index] : 1.0);
    }
}

static int size_of(analysis *a, int index) {
    const hg_node *const node = &a->model->tape.nodes[index];
    if (node->left < 0) {
        return node->depends != 0 ? size_of_leaf(a, node) : NONE;
    }
    const bool binary = node->right >= 0 && node->op < HG_OP_SIN;
    if (a->sizes[node->left] == NONE && (!binary || a->sizes[node->right] == NONE)) {
        return NONE;
    }
    switch (node->op) {
    case HG_OP_NEGATE:
        return a->sizes[node->left];
    case HG_OP_ADD:
    case HG_OP_SUBTRACT:
        return size_of_sum(a, node);
    case HG_OP_MULTIPLY:
    case HG_OP_DIVIDE:
        return size_of_product(a, node);
    default:
        return size_of_function(a, index);
    }
}

/* A force that the centre leaves over, a gap, the speed of a belt and the jump of a reset are
 * sizes too. */
static void add_roots(analysis *a, const double *centre) {
    const hg_model *const model = a->model;
    for (int k = 0; k < model->equation_count + model->barrier_count; k++) {
        expect(a, a->sizes[hg_root(model, k)], a->values[hg_root(model, k)]);
    }
    for (int f = hg_rough_barrier_count(model) - 1; f >= 0; f--) {
        const int slip = model->frictions[f].slips[0];
        expect(a, a->sizes[slip], a->values[slip]);
    }
    for (int k = 0; k < model->assignment_count; k++) {
        const int entry = model->targets[k];
        const bool position = entry < model->coordinates;
        const hg_node leaf = {.op = position ? HG_OP_POSITION : HG_OP_VELOCITY,
                              .index = position ? entry : entry - model->coordinates};
        expect(a, size_of_leaf(a, &leaf), a->values[model->assigned[k]] - centre[entry]);
    }
}

/* Computes all sizes from the unknowns at their head; with share 0, their changes. */
static void go_up(const analysis *a, double share, double *sizes) {
    for (int k = 0; k < a->count; k++) {
        const formula *const f = &a->formulas[k];
        sizes[a->unknowns + k] =
            share * f->offset + f->factors[0] * sizes[f->of[0]] + f->factors[1] * sizes[f->of[1]];
    }
}

/* The gradient of half the weighted squares of the misses. */
static void go_down(const analysis *a, const double *weights, const double *sizes, double *slopes) {
    memset(slopes, 0, (size_t)(a->unknowns + a->count) * sizeof *slopes);
    for (int k = a->count - 1; k >= 0; k--) {
        const formula *const f = &a->formulas[k];
        const double slope = slopes[a->unknowns + k] + weights[k] * sizes[a->unknowns + k];
        slopes[f->of[0]] += f->factors[0] * slope;
        slopes[f->of[1]] += f->factors[1] * slope;
    }
}

static void fit(const analysis *a, const double *weights, double *sizes, double *work) {
    const int n = a->unknowns;
    double *const gradient = work;
    double *const direction = gradient + n + a->count;
    double *const bend = direction + n + a->count;
    go_down(a, weights, sizes, gradient);
    memcpy(direction, gradient, (size_t)n * sizeof *direction);
    double square = hg_inner(gradient, gradient, n);
    const double enough = FITTED * fmin(square, 1.0) + FITTED * FITTED;
    for (int k = 0; k < MAX_ITERATIONS && square > enough; k++) {
        go_up(a, 0.0, direction);
        go_down(a, weights, direction, bend);
        const double step = square / hg_inner(direction, bend, n);
        hg_add_scaled(sizes, -step, direction, n);
        hg_add_scaled(gradient, -step, bend, n);
        const double last = square;
        square = hg_inner(gradient, gradient, n);
        for (int i = 0; i < n; i++) {
            direction[i] = gradient[i] + square / last * direction[i];
        }
    }
    go_up(a, 1.0, sizes);
}

static const double *solve(hg_context *context, const analysis *a) {
    const int total = a->unknowns + a->count;
    double *const sizes = HG_SCRATCH(context, double, 5 * (size_t)total);
    double *const weights = sizes + total;
    go_up(a, 1.0, sizes);
    for (int round = 0; round < FITS; round++) {
        hg_poll(context);
        for (int k = 0; k < a->count; k++) {
            const double miss = round > 0 ? sizes[a->unknowns + k] : 0.0;
            const double weight = a->formulas[k].is_term && miss < -1.0 ? SMALL_TERM : 1.0;
            weights[k] = a->formulas[k].is_miss ? weight / fmax(fabs(miss), 1.0) : 0.0;
        }
        fit(a, weights, sizes, weights + total);
    }
    return sizes;
}

double hg_balanced_sizes(hg_context *context, const hg_model *model, const double *parameters,
                         const double *centre, double *lengths) {
    enum { PER_NODE = 5, LARGEST_LOG = 300 };
    const hg_mark mark = hg_scratch_mark(context);
    bool *const used = HG_SCRATCH(context, bool, model->tape.count);
    const int count = hg_mark_used(model, used);
    double *const values = HG_SCRATCH(context, double, count);
    hg_node_values(model, parameters, centre, count, values);
    const int n = model->equation_count;
    const int roots = hg_root_count(model);
    analysis a = {.model = model,
                  .values = values,
                  .sizes = HG_SCRATCH(context, int, count),
                  .unknowns = n + 1,
                  .next_sum = n + 1,
                  .formulas = HG_SCRATCH(context, formula, PER_NODE * (size_t)(count + roots))};
    for (int i = 0; i < count; i++) {
        const hg_op op = model->tape.nodes[i].op;
        a.unknowns += used[i] && (op == HG_OP_ADD || op == HG_OP_SUBTRACT);
    }
    for (int i = 0; i < count; i++) {
        a.sizes[i] = used[i] ? size_of(&a, i) : NONE;
    }
    add_roots(&a, centre);
    const double *const sizes = solve(context, &a);
    for (int i = 0; i < model->state_count; i++) {
        const int owner = i < model->coordinates ? i : i - model->coordinates;
        const double size =
            sizes[owner] - (owner != i && owner < model->coordinates ? sizes[n] : 0.0);
        lengths[i] = fabs(size) < LARGEST_LOG ? exp(size) : 1.0;
    }
    const double time = fabs(sizes[n]) < LARGEST_LOG ? exp(sizes[n]) : 1.0;
    hg_release(context, mark);
    return time;
}
