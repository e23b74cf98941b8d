/* The folding of compile.c, with nodes in place of numbers. */
#include "model/template.h"

#include <math.h>

/* scale * row + offset */
typedef struct {
    int row;
    int scale;
    int offset;
} operand;

typedef struct {
    hg_model *model;
    hg_tape *tape;
    hg_program *program;
    const hg_operand *shared; /* by node: folded with the parameters that the runs share */
    operand *folded;
    int node;
} compiler;

static operand constant(int node) {
    return (operand){0, HG_ZERO, node};
}

static operand whole_row(int row) {
    return (operand){row, HG_ONE, HG_ZERO};
}

static double number_of(const compiler *c, int node) {
    const hg_node *const at = &c->tape->nodes[node];
    if (at->op == HG_OP_NEGATE) {
        return -(double)at->left;
    }
    return at->op == HG_OP_NUMBER && at->value == -1.0 ? -(double)HG_ONE : (double)node;
}

static int emit(const compiler *c, hg_action action, int left, int right, int alpha, int beta) {
    return hg_program_emit(c->program,
                           (hg_instruction){action, 0, left, right, c->node, number_of(c, alpha),
                                            number_of(c, beta), NULL});
}

static int own_row(const compiler *c, int node) {
    operand *const a = &c->folded[node];
    if (a->row == 0) {
        return emit(c, HG_DO_AFFINE, 0, 0, HG_ZERO, a->offset);
    }
    if (a->scale != HG_ONE || a->offset != HG_ZERO) {
        *a = whole_row(emit(c, HG_DO_AFFINE, a->row, 0, a->scale, a->offset));
    }
    return a->row;
}

static operand without_offset(const compiler *c, int node) {
    return c->folded[node].offset == HG_ZERO ? c->folded[node] : whole_row(own_row(c, node));
}

static operand scaled(const compiler *c, operand a, int factor) {
    const int scale = hg_tape_multiply(c->tape, a.scale, factor);
    return (operand){scale == HG_ZERO ? 0 : a.row, scale,
                     hg_tape_multiply(c->tape, a.offset, factor)};
}

static operand negated(const compiler *c, operand a) {
    return (operand){a.row, hg_tape_negate(c->tape, a.scale), hg_tape_negate(c->tape, a.offset)};
}

static operand add(const compiler *c, operand a, operand b) {
    const int offset = hg_tape_add(c->tape, a.offset, b.offset);
    if (a.row == 0 || b.row == 0 || a.row == b.row) {
        const int scale = hg_tape_add(c->tape, a.scale, b.scale);
        return scale == HG_ZERO ? constant(offset)
                                : (operand){a.row != 0 ? a.row : b.row, scale, offset};
    }
    return (operand){emit(c, HG_DO_COMBINE, a.row, b.row, a.scale, b.scale), HG_ONE, offset};
}

static operand multiply(const compiler *c, const hg_node *node) {
    if (c->folded[node->left].row == 0 || c->folded[node->right].row == 0) {
        const int number = c->folded[node->left].row == 0 ? node->left : node->right;
        return scaled(c, c->folded[node->left + node->right - number], c->folded[number].offset);
    }
    const operand a = without_offset(c, node->left);
    const operand b = without_offset(c, node->right);
    return (operand){emit(c, HG_DO_MULTIPLY, a.row, b.row, HG_ZERO, HG_ZERO),
                     hg_tape_multiply(c->tape, a.scale, b.scale), HG_ZERO};
}

static int combined(const compiler *c, hg_op op, int left, int right) {
    if (op == HG_OP_DIVIDE && (left == HG_ZERO || right == HG_ONE)) {
        return left;
    }
    const int number = op <= HG_OP_POWER ? hg_tape_fold(c->tape, op, left, right) : -1;
    return number >= 0 ? number : hg_tape_node(c->tape, op, left, right, 0, 0.0);
}

static operand divide(const compiler *c, const hg_node *node) {
    const operand top = c->folded[node->left];
    const operand bottom = c->folded[node->right];
    if (bottom.row == 0 || (top.row == 0 && top.offset == HG_ZERO)) {
        return (operand){top.row, combined(c, HG_OP_DIVIDE, top.scale, bottom.offset),
                         combined(c, HG_OP_DIVIDE, top.offset, bottom.offset)};
    }
    const operand a = without_offset(c, node->left);
    const int divisor = own_row(c, node->right);
    return (operand){emit(c, HG_DO_DIVIDE, a.row, divisor, HG_ZERO, HG_ZERO), a.scale, HG_ZERO};
}

static operand power(const compiler *c, const hg_node *node) {
    const double exponent = c->shared[node->right].offset;
    if (exponent == 0.0) {
        return constant(HG_ONE);
    }
    const int base = own_row(c, node->left);
    if (exponent != floor(exponent) || fabs(exponent) > HG_MAX_WHOLE_POWER ||
        (exponent < 0.0 && c->tape->nodes[node->right].op == HG_OP_NUMBER)) {
        return whole_row(emit(c, HG_DO_POWER, base, 0, c->folded[node->right].offset, HG_ZERO));
    }
    const int whole = hg_emit_power(c->program, c->node, base, (int)fabs(exponent));
    if (exponent > 0.0) {
        return whole_row(whole);
    }
    const int one = emit(c, HG_DO_AFFINE, 0, 0, HG_ZERO, HG_ONE);
    return whole_row(emit(c, HG_DO_DIVIDE, one, whole, HG_ZERO, HG_ZERO));
}

static operand smooth(const compiler *c, const hg_node *node) {
    const int argument = own_row(c, node->left);
    const int slope = node->op >= HG_OP_ASIN ? own_row(c, node->right) : 0;
    const int row = hg_emit_smooth(c->program, c->node, argument, slope);
    if (node->op == HG_OP_CBRT) {
        c->program->code[c->program->length - 1].alpha = hg_tape_number(c->tape, 1.0 / 3.0);
    }
    return whole_row(row);
}

/* A sign or a knot is a constant of the regime, or follows from its constant argument. */
static operand stepped(const compiler *c, const hg_node *node) {
    const operand argument = c->folded[node->left];
    const bool watched =
        node->op == HG_OP_SIGN ? node->index >= 0 : c->tape->knot_rows[node->index].surface >= 0;
    if (argument.row == 0) {
        const int index = node->op == HG_OP_SIGN ? -1 : node->index;
        return constant(
            hg_tape_node(c->tape, node->op, argument.offset, HG_ZERO, index, node->value));
    }
    return watched ? constant(c->node)
                   : whole_row(emit(c, HG_DO_SIGN, argument.row, 0, HG_ZERO, HG_ZERO));
}

static operand fold(const compiler *c, const hg_node *node) {
    switch (node->op) {
    case HG_OP_NUMBER:
    case HG_OP_PARAMETER:
    case HG_OP_STUCK:
        return constant(c->node);
    case HG_OP_TIME:
        return whole_row(HG_ROW_T);
    case HG_OP_POSITION:
        return whole_row(HG_ROW_X + node->index);
    case HG_OP_VELOCITY:
        return whole_row(hg_row_v(c->model) + node->index);
    case HG_OP_ACCELERATION:
    case HG_OP_CONTACT_FORCE:
        return constant(HG_ZERO);
    case HG_OP_SIGN:
    case HG_OP_KNOT:
        return stepped(c, node);
    case HG_OP_ADD:
        return add(c, c->folded[node->left], c->folded[node->right]);
    case HG_OP_SUBTRACT:
        return add(c, c->folded[node->left], negated(c, c->folded[node->right]));
    case HG_OP_NEGATE:
        return negated(c, c->folded[node->left]);
    case HG_OP_MULTIPLY:
        return multiply(c, node);
    case HG_OP_DIVIDE:
        return divide(c, node);
    default:
        break;
    }
    if (c->folded[node->left].row == 0) {
        const int right = node->op == HG_OP_POWER ? c->folded[node->right].offset : -1;
        return constant(combined(c, node->op, c->folded[node->left].offset, right));
    }
    return node->op == HG_OP_POWER ? power(c, node) : smooth(c, node);
}

/* Whether the regime gives its value. stepped marks the others with a right operand. */
static bool is_sided_leaf(const hg_model *model, const hg_node *node) {
    if (node->op == HG_OP_PARAMETER) {
        return node->index >= model->parameter_count;
    }
    return node->op >= HG_OP_SIGN && node->op <= HG_OP_KNOT && node->right < 0;
}

static void list_constants(hg_context *context, hg_template *form) {
    const hg_program *const program = form->program;
    const hg_tape *const tape = &program->model->tape;
    bool *const needed = HG_SCRATCH(context, bool, tape->count + 1) + 1;
    bool *const sided = form->sided = HG_SCRATCH(context, bool, tape->count + 1) + 1;
    needed[HG_ZERO] = needed[HG_ONE] = true;
    for (int i = 0; i < program->length; i++) {
        if (program->code[i].action <= HG_DO_CBRT) {
            needed[hg_node_of_number(program->code[i].alpha)] = true;
            needed[hg_node_of_number(program->code[i].beta)] = true;
        }
    }
    for (int i = 0; i < program->output_count; i++) {
        needed[hg_node_of_number(program->outputs[i].scale)] = true;
        needed[hg_node_of_number(program->outputs[i].offset)] = true;
    }
    for (int i = tape->count - 1; i >= 0; i--) {
        if (needed[i] && !is_sided_leaf(program->model, &tape->nodes[i])) {
            needed[tape->nodes[i].left] = needed[tape->nodes[i].right] = true;
        }
    }
    form->constants = HG_SCRATCH(context, hg_node, tape->count);
    form->places = HG_SCRATCH(context, int, tape->count);
    for (int pass = 0; pass < 2; pass++) {
        form->first_sided = form->constant_count;
        for (int i = 0; i < tape->count; i++) {
            const hg_node *const node = &tape->nodes[i];
            sided[i] =
                is_sided_leaf(program->model, node) || sided[node->left] || sided[node->right];
            if (needed[i] && sided[i] == (pass == 1)) {
                form->constants[form->constant_count] = *node;
                form->places[form->constant_count++] = i;
            }
        }
    }
}

/* The exponents that are the same for all runs, and NaN for the others. */
static const hg_operand *fold_shared(hg_context *context, hg_program *program,
                                     const double *shared) {
    const hg_model *const model = program->model;
    double *const parameters =
        HG_SCRATCH(context, double, model->parameter_count + model->surface_count);
    for (int p = 0; p < model->parameter_count; p++) {
        parameters[p] = shared[p];
    }
    program->parameters = parameters;
    hg_program_compile(program, NULL);
    return program->folded;
}

hg_template *hg_template_new(hg_context *context, hg_model *model, const double *shared,
                             const int *nodes, int count) {
    hg_program *const program = hg_program_new(context, model, NULL, nodes, count);
    program->linear_time = true;
    compiler c = {model,
                  &model->tape,
                  program,
                  fold_shared(context, program, shared),
                  HG_SCRATCH(context, operand, model->tape.count),
                  0};
    hg_program_begin(program);
    for (int i = 0; i < program->plan_length; i++) {
        c.node = program->plan[i];
        const hg_node node = model->tape.nodes[c.node]; /* a copy, since the tape may move */
        c.folded[c.node] = fold(&c, &node);
    }
    for (int i = 0; i < count; i++) {
        const operand out = c.folded[nodes[i]];
        program->outputs[i] =
            (hg_operand){out.row, number_of(&c, out.scale), number_of(&c, out.offset)};
    }
    hg_program_prune(program);
    program->row_count = program->next_row;
    for (int i = 0; i < program->length; i++) {
        if (program->code[i].action == HG_DO_SIGN) {
            return NULL;
        }
    }
    hg_template *const form = HG_SCRATCH(context, hg_template, 1);
    form->program = program;
    list_constants(context, form);
    return form;
}

static double stepped_value(const hg_model *model, const hg_node *node,
                            const hg_template_sides *regime, const double *values) {
    const bool sided = node->right < 0;
    if (node->op == HG_OP_KNOT) {
        const hg_knot_row *const knot_row = &model->tape.knot_rows[node->index];
        const double knot = sided ? regime->knots[knot_row->surface]
                                  : hg_nearest_knot(knot_row->table, values[node->left]);
        return hg_knot_field(knot_row->table, knot, (int)node->value);
    }
    if (!sided) {
        const double g = values[node->left];
        return g == 0.0 ? node->value : (isnan(g) ? g : copysign(1.0, g));
    }
    const hg_side side = regime->sides[node->index];
    if (node->op == HG_OP_STUCK) {
        return side == HG_SLIDING || regime->straining[node->index];
    }
    return side == HG_ON_SURFACE ? node->value : (side == HG_SLIDING ? 0.0 : (double)side);
}

static double value_of(const hg_model *model, const hg_node *node, const hg_template_sides *regime,
                       const double *values) {
    const double a = values[node->left];
    const double b = values[node->right];
    if (node->op == HG_OP_MULTIPLY) { /* a zero wins over an undefined factor */
        const double product = a * b;
        return isnan(product) && (a == 0.0 || b == 0.0) ? 0.0 : product;
    }
    switch (node->op) {
    case HG_OP_ADD:
        return a + b;
    case HG_OP_SUBTRACT:
        return a - b;
    case HG_OP_NEGATE:
        return -a;
    case HG_OP_NUMBER:
        return node->value;
    case HG_OP_PARAMETER:
        return node->index < model->parameter_count
                   ? regime->parameters[node->index]
                   : regime->sides[node->index - model->parameter_count] == HG_SLIDING;
    default:
        return node->op > HG_OP_ADD ? hg_apply(node->op, a, b)
                                    : stepped_value(model, node, regime, values);
    }
}

void hg_template_values(const hg_template *form, const hg_template_sides *regime, int first,
                        double *values) {
    for (int i = first; i < form->constant_count; i++) {
        const double value = value_of(form->program->model, &form->constants[i], regime, values);
        values[-form->places[i]] = -value;
        values[form->places[i]] = value;
    }
}
