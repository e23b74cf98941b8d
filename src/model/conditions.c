#include "model/conditions.h"

#include "model/balances.h"

#include <math.h>
#include <string.h>

static const double CANCELLED = 1e-13; /* of its terms: a few operations on typed numbers */

static const hg_constant ONE = {1.0, 1.0, HG_ONE};
static const hg_constant MINUS_ONE = {-1.0, 1.0, -1};

static bool is_zero(hg_constant a) {
    return fabs(a.value) <= CANCELLED * a.size && isfinite(a.value);
}

static int node_of(const hg_conditions *c, hg_constant a) {
    return a.node >= 0 ? a.node : hg_tape_number(c->tape, a.value);
}

/* *sum += a b */
static void add_product(const hg_conditions *c, hg_constant a, hg_constant b, hg_constant *sum) {
    sum->value += a.value * b.value;
    sum->size = fmax(sum->size, fmax(a.size * fabs(b.value), fabs(a.value) * b.size));
    if (c->tape != NULL) {
        const int product = hg_tape_multiply(c->tape, node_of(c, a), node_of(c, b));
        sum->node = hg_tape_add(c->tape, sum->node, product);
    }
}

static hg_constant quotient(const hg_conditions *c, hg_constant a, double sign, hg_constant b) {
    hg_constant result = {sign * a.value / b.value, fabs(a.value / b.value), HG_ZERO};
    if (c->tape != NULL) {
        const int top = sign < 0.0 ? hg_tape_negate(c->tape, node_of(c, a)) : node_of(c, a);
        result.node = hg_tape_binary(c->tape, HG_OP_DIVIDE, top, node_of(c, b));
    }
    return result;
}

static bool is_constant(const hg_model *model, int node) {
    return model->tape.nodes[node].depends == 0;
}

static bool is_stair(const hg_model *model, const hg_node *node) {
    return node->op == HG_OP_KNOT && model->tape.knot_rows[node->index].table == NULL;
}

static bool is_linear(const hg_model *model, const hg_node *node) {
    return node->op == HG_OP_ADD || node->op == HG_OP_SUBTRACT || node->op == HG_OP_NEGATE ||
           ((node->op == HG_OP_MULTIPLY || node->op == HG_OP_DIVIDE) &&
            is_constant(model, node->right)) ||
           (node->op == HG_OP_MULTIPLY && is_constant(model, node->left));
}

static double period_of(const hg_model *model, const hg_node *node) {
    if (node->op == HG_OP_SIN || node->op == HG_OP_COS) {
        return 2.0 * HG_PI;
    }
    return node->op == HG_OP_TAN ? HG_PI : (double)is_stair(model, node);
}

static bool is_switched_off(const hg_conditions *c, const hg_node *node) {
    return node->op == HG_OP_MULTIPLY &&
           ((is_constant(c->model, node->left) && c->values[node->left] == 0.0) ||
            (is_constant(c->model, node->right) && c->values[node->right] == 0.0));
}

enum { USED = 1, STRICT = 2 };

static void add_strict(hg_conditions *c, int node, int target, unsigned char *marks) {
    if (target >= 0 || ((marks[node] & STRICT) == 0 && !is_constant(c->model, node))) {
        c->list[c->count++] = (hg_condition){node, target, 0.0};
    }
    marks[node] |= target >= 0 ? USED : USED | STRICT;
}

static void list_conditions(hg_conditions *c, int nodes) {
    const hg_model *const model = c->model;
    unsigned char *const marks = HG_SCRATCH(c->context, unsigned char, nodes);
    const int roots = hg_root_count(model);
    for (int k = 0; k < roots; k++) {
        const int assignment = k - (roots - model->assignment_count);
        add_strict(c, hg_root(model, k), assignment >= 0 ? model->targets[assignment] : -1, marks);
    }
    for (int i = nodes - 1; i > HG_ONE; i--) {
        const hg_node *const node = &model->tape.nodes[i];
        if (marks[i] == 0 || node->left < 0 || node->depends == 0 || is_switched_off(c, node)) {
            continue;
        }
        const int operands[] = {node->left, node->op < HG_OP_SIN ? node->right : -1};
        for (int k = 0; k < 2 && operands[k] >= 0; k++) {
            marks[operands[k]] |= USED;
            if (!is_linear(model, node) && period_of(model, node) == 0.0) {
                add_strict(c, operands[k], -1, marks);
            }
        }
    }
    c->strict = c->count;
    for (int i = HG_ONE + 1; i < nodes; i++) {
        const hg_node *const node = &model->tape.nodes[i];
        if (marks[i] != 0 && node->depends != 0 && period_of(model, node) > 0.0) {
            c->list[c->count++] = (hg_condition){node->left, -1, period_of(model, node)};
        }
    }
}

hg_conditions hg_conditions_new(hg_context *context, const hg_model *model,
                                const double *parameters) {
    const int m = model->state_count;
    const int nodes = hg_mark_used(model, HG_SCRATCH(context, bool, model->tape.count));
    double *const values = HG_SCRATCH(context, double, nodes);
    hg_node_values(model, parameters, HG_SCRATCH(context, double, m), nodes, values);
    hg_conditions c = {.context = context,
                       .model = model,
                       .list =
                           HG_SCRATCH(context, hg_condition, 2 * nodes + model->assignment_count),
                       .values = values,
                       .adjoints = HG_SCRATCH(context, hg_constant, nodes),
                       .row = HG_SCRATCH(context, hg_constant, m + 1),
                       .echelon = HG_SCRATCH(context, hg_constant *, m)};
    list_conditions(&c, nodes);
    return c;
}

/* A velocity is the rate of its position, and an acceleration that of a first-order state. */
static void add_leaf(const hg_conditions *c, hg_op op, int index, hg_constant factor) {
    const int n = c->model->coordinates;
    hg_constant *const last = &c->row[c->model->state_count];
    if (op == HG_OP_POSITION || (op == HG_OP_VELOCITY && index >= n)) {
        add_product(c, factor, ONE, &c->row[op == HG_OP_POSITION ? index : n + index]);
    } else if (c->along == NULL && op == HG_OP_TIME) {
        add_product(c, factor, ONE, last);
    } else if (c->along != NULL &&
               (op == HG_OP_VELOCITY || (op == HG_OP_ACCELERATION && index >= n))) {
        const double rate = c->along[op == HG_OP_VELOCITY ? index : n + index];
        add_product(c, factor, (hg_constant){rate, fabs(rate), -1}, last);
    }
}

/* Returns how many more nodes now wait for their turn. */
static int pass_on(const hg_conditions *c, hg_constant adjoint, hg_constant slope, int node) {
    if (node < 0 || is_constant(c->model, node) || slope.value == 0.0) {
        return 0;
    }
    const bool waited = c->adjoints[node].size != 0.0;
    add_product(c, adjoint, slope, &c->adjoints[node]);
    return !waited && c->adjoints[node].size != 0.0;
}

static int pass_down(const hg_conditions *c, const hg_node *node, hg_constant adjoint) {
    if (node->op == HG_OP_MULTIPLY || node->op == HG_OP_DIVIDE) {
        const int by = is_constant(c->model, node->right) ? node->right : node->left;
        const hg_constant factor = {c->values[by], fabs(c->values[by]), by};
        return pass_on(c, adjoint,
                       node->op == HG_OP_DIVIDE ? quotient(c, ONE, 1.0, factor) : factor,
                       by == node->right ? node->left : node->right);
    }
    const int first = pass_on(c, adjoint, node->op == HG_OP_NEGATE ? MINUS_ONE : ONE, node->left);
    return first + pass_on(c, adjoint, node->op == HG_OP_SUBTRACT ? MINUS_ONE : ONE, node->right);
}

/* By reverse accumulation. A stair gains what its argument does, since that is a whole number. */
static void fill_row(const hg_conditions *c, int k) {
    const hg_model *const model = c->model;
    const hg_condition condition = c->list[k];
    memset(c->row, 0, (size_t)(model->state_count + 1) * sizeof *c->row);
    if (condition.target >= 0) {
        const bool position = condition.target < model->coordinates;
        add_leaf(c, position ? HG_OP_POSITION : HG_OP_VELOCITY,
                 condition.target - (position ? 0 : model->coordinates), MINUS_ONE);
    }
    int waiting = pass_on(c, ONE, ONE, condition.node);
    for (int i = condition.node; waiting > 0; i--) {
        const hg_constant adjoint = c->adjoints[i];
        const hg_node *const node = &model->tape.nodes[i];
        if (adjoint.size == 0.0) {
            continue;
        }
        c->adjoints[i] = (hg_constant){0};
        waiting--;
        if (node->left < 0) {
            add_leaf(c, node->op, node->index, adjoint);
        } else if (is_linear(model, node) || is_stair(model, node)) {
            waiting += pass_down(c, node, adjoint);
        }
    }
}

double hg_gain(const hg_conditions *conditions, int k, const double *shift) {
    hg_conditions numbers = *conditions;
    numbers.tape = NULL;
    fill_row(&numbers, k);
    hg_constant sum = {0};
    for (int i = 0; i <= conditions->model->state_count; i++) {
        if (shift[i] != 0.0) {
            add_product(&numbers, numbers.row[i], (hg_constant){shift[i], fabs(shift[i]), -1},
                        &sum);
        }
    }
    return is_zero(sum) ? 0.0 : sum.value;
}

bool hg_holds_time(const hg_conditions *conditions, int k) {
    if ((conditions->model->tape.nodes[conditions->list[k].node].depends & HG_ON_T) == 0) {
        return false;
    }
    fill_row(conditions, k);
    return !is_zero(conditions->row[conditions->model->state_count]);
}

bool hg_meets_conditions(const hg_conditions *conditions, int count, const double *shift) {
    bool meets = true;
    for (int k = 0; k < count && meets; k++) {
        meets = hg_gain(conditions, k, shift) == 0.0;
    }
    return meets;
}

static void eliminate(hg_conditions *c) {
    const int m = c->model->state_count;
    for (int i = m - 1; i >= 0; i--) {
        const hg_constant *const known = c->echelon[i];
        if (is_zero(c->row[i])) {
            continue;
        }
        if (known == NULL) {
            c->echelon[i] = memcpy(HG_SCRATCH(c->context, hg_constant, m + 1), c->row,
                                   (size_t)(m + 1) * sizeof *c->row);
            c->rank++;
            return;
        }
        const hg_constant factor = quotient(c, c->row[i], -1.0, known[i]);
        for (int j = 0; j <= m; j++) {
            if ((j < i || j == m) && !is_zero(known[j])) {
                add_product(c, factor, known[j], &c->row[j]);
            }
        }
    }
}

void hg_demand(hg_conditions *conditions, int count) {
    const hg_model *const model = conditions->model;
    memset(conditions->echelon, 0, (size_t)model->state_count * sizeof(hg_constant *));
    conditions->rank = 0;
    for (int k = 0; k < count && conditions->rank < model->equation_count; k++) {
        fill_row(conditions, k);
        eliminate(conditions);
    }
}

void hg_solve_demands(const hg_conditions *conditions, int entry, double *shift, int *nodes) {
    const int m = conditions->model->state_count;
    hg_constant *const solution = conditions->row;
    memset(solution, 0, (size_t)(m + 1) * sizeof *solution);
    solution[entry] = ONE;
    for (int i = 0; i < m; i++) {
        const hg_constant *const row = conditions->echelon[i];
        hg_constant sum = {0};
        for (int j = 0; j <= m && row != NULL; j++) {
            if ((j < i || j == m) && !is_zero(row[j]) && solution[j].value != 0.0) {
                add_product(conditions, row[j], solution[j], &sum);
            }
        }
        if (row != NULL && !is_zero(sum)) {
            solution[i] = quotient(conditions, sum, -1.0, row[i]);
        }
    }
    for (int i = 0; i <= m; i++) {
        shift[i] = solution[i].value;
        if (nodes != NULL) {
            nodes[i] = solution[i].node;
        }
    }
}
