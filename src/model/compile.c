/* From nodes to instructions. Every node folds to scale * row + offset, so that constants, signs
 * and switches that are off cost nothing at run time. */
#include "model/program.h"

#include <math.h>
#include <string.h>

enum { WHOLE_POWER_ROWS = 22 };

/* What is known of a row. */
enum { TIME_LINEAR = 1, GATED = 2, LIVE = 4 };

typedef struct {
    hg_program *program;
    const hg_side *sides;
    int node;
} compiler;

static int input_rows(const hg_model *model) {
    return hg_row_reaction(model) + model->surface_count;
}

/* A node needs its own row and one to take its scale and offset, and some need more. */
static int rows_needed(const hg_tape *tape, const hg_node *node) {
    if (node->depends == 0) {
        return 0;
    }
    if (node->op == HG_OP_POWER) {
        const hg_node *const exponent = &tape->nodes[node->right];
        const bool fraction =
            exponent->op == HG_OP_NUMBER && exponent->value != floor(exponent->value);
        return fraction ? 2 : 2 + WHOLE_POWER_ROWS;
    }
    return node->op >= HG_OP_SIN || node->op == HG_OP_DIVIDE ? 3 : 2;
}

hg_program *hg_program_new(hg_context *context, const hg_model *model, const double *parameters,
                           const int *nodes, int count) {
    hg_program *const program = HG_SCRATCH(context, hg_program, 1);
    int *const output_nodes = HG_SCRATCH(context, int, count);
    int span = 0;
    for (int i = 0; i < count; i++) {
        output_nodes[i] = nodes[i];
        span = nodes[i] >= span ? nodes[i] + 1 : span;
    }
    /* Marks the needed nodes from the top down, and lists them in the same array. */
    int *const plan = HG_SCRATCH(context, int, span + 1) + 1;
    for (int i = 0; i < count; i++) {
        plan[nodes[i]] = 1;
    }
    const hg_node *const tape = model->tape.nodes;
    for (int i = span - 1; i >= 0; i--) {
        if (plan[i] != 0) {
            plan[tape[i].left] = plan[tape[i].right] = 1;
        }
    }
    int temporaries = 0;
    for (int i = 0; i < span; i++) {
        if (plan[i] != 0) {
            plan[program->plan_length++] = i;
            temporaries += rows_needed(&model->tape, &tape[i]);
            program->sided =
                program->sided || (tape[i].op >= HG_OP_CONTACT_FORCE && tape[i].op <= HG_OP_KNOT);
        }
    }
    program->model = model;
    program->parameters = parameters;
    program->row_count = input_rows(model) + temporaries;
    program->output_count = count;
    program->output_nodes = output_nodes;
    program->plan = plan;
    program->outputs = HG_SCRATCH(context, hg_operand, count);
    program->code = HG_SCRATCH(context, hg_instruction, temporaries);
    program->folded = HG_SCRATCH(context, hg_operand, span);
    program->flags = HG_SCRATCH(context, unsigned char, program->row_count);
    return program;
}

static hg_operand constant(double value) {
    return (hg_operand){0, 0.0, value};
}

static hg_operand whole_row(int row) {
    return (hg_operand){row, 1.0, 0.0};
}

static hg_operand scaled(hg_operand a, double factor) {
    if (factor == 0.0) {
        return constant(0.0);
    }
    if (a.row == 0) {
        return constant(a.offset == 0.0 ? 0.0 : a.offset * factor);
    }
    return (hg_operand){a.row, a.scale * factor, a.offset * factor};
}

int hg_program_emit(hg_program *program, hg_instruction step) {
    const unsigned char *const flags = program->flags;
    const unsigned both = flags[step.left] & flags[step.right];
    unsigned known = (flags[step.left] | flags[step.right]) & GATED;
    if (step.action <= HG_DO_COMBINE) {
        known |= both & TIME_LINEAR;
    } else if (step.action == HG_DO_SIGN) {
        known |= GATED;
    }
    step.result = program->next_row;
    for (int extra = step.action >= HG_DO_SINE; extra >= 0; extra--) {
        program->flags[program->next_row++] = (unsigned char)known;
    }
    program->code[program->length++] = step;
    return step.result;
}

static int emit(compiler *c, hg_action action, int left, int right, double alpha, double beta) {
    return hg_program_emit(c->program,
                           (hg_instruction){action, 0, left, right, c->node, alpha, beta, NULL});
}

/* A row that holds the node itself. Later users of the node share it. */
static int own_row(compiler *c, int node) {
    hg_operand *const a = &c->program->folded[node];
    if (a->scale != 1.0 || a->offset != 0.0) {
        *a = whole_row(emit(c, HG_DO_AFFINE, a->row, 0, a->scale, a->offset));
    }
    return a->row;
}

/* The node as a multiple of a row. */
static hg_operand without_offset(compiler *c, int node) {
    const hg_operand a = c->program->folded[node];
    return a.offset == 0.0 ? a : whole_row(own_row(c, node));
}

static hg_operand add(compiler *c, hg_operand a, hg_operand b) {
    const double offset = a.offset + b.offset;
    if (a.row == 0 || b.row == 0 || a.row == b.row) {
        const double scale = a.scale + b.scale;
        return scale == 0.0 ? constant(offset)
                            : (hg_operand){a.row != 0 ? a.row : b.row, scale, offset};
    }
    return (hg_operand){emit(c, HG_DO_COMBINE, a.row, b.row, a.scale, b.scale), 1.0, offset};
}

static hg_operand multiply(compiler *c, const hg_node *node) {
    const hg_operand *const folded = c->program->folded;
    const unsigned char *const flags = c->program->flags;
    if (folded[node->left].row == 0 || folded[node->right].row == 0) {
        const int number = folded[node->left].row == 0 ? node->left : node->right;
        const int other = node->left + node->right - number;
        /* 1 + sign must cancel to 0 before anything smaller is added to it. */
        const bool gated = (flags[folded[other].row] & GATED) != 0;
        return scaled(gated ? without_offset(c, other) : folded[other], folded[number].offset);
    }
    const hg_operand a = without_offset(c, node->left);
    const hg_operand b = without_offset(c, node->right);
    const bool gated = ((flags[a.row] | flags[b.row]) & GATED) != 0;
    const int row = emit(c, gated ? HG_DO_GATE : HG_DO_MULTIPLY, a.row, b.row, 0.0, 0.0);
    return (hg_operand){row, a.scale * b.scale, 0.0};
}

static hg_operand divide(compiler *c, const hg_node *node) {
    const hg_operand top = c->program->folded[node->left];
    const hg_operand bottom = c->program->folded[node->right];
    if (top.row == 0 && top.offset == 0.0 && (bottom.row != 0 || bottom.offset != 0.0)) {
        return top;
    }
    if (bottom.row == 0) {
        return top.row == 0
                   ? constant(top.offset / bottom.offset)
                   : (hg_operand){top.row, top.scale / bottom.offset, top.offset / bottom.offset};
    }
    const hg_operand a = top.row == 0 ? whole_row(emit(c, HG_DO_AFFINE, 0, 0, 0.0, top.offset))
                                      : without_offset(c, node->left);
    const hg_operand b = without_offset(c, node->right);
    return (hg_operand){emit(c, HG_DO_DIVIDE, a.row, b.row, 0.0, 0.0), a.scale / b.scale, 0.0};
}

int hg_emit_power(hg_program *program, int node, int base, int exponent) {
    if (exponent == 1) {
        return base;
    }
    compiler c = {program, NULL, node};
    const int half = hg_emit_power(program, node, base, exponent / 2);
    const int square = emit(&c, HG_DO_MULTIPLY, half, half, 0.0, 0.0);
    return exponent % 2 == 0 ? square : emit(&c, HG_DO_MULTIPLY, square, base, 0.0, 0.0);
}

static hg_operand power(compiler *c, const hg_node *node) {
    const double exponent = c->program->folded[node->right].offset;
    if (exponent == 0.0) {
        return constant(1.0);
    }
    const int base = own_row(c, node->left);
    if (exponent != floor(exponent) || fabs(exponent) > HG_MAX_WHOLE_POWER ||
        (exponent < 0.0 && c->program->model->tape.nodes[node->right].op == HG_OP_NUMBER)) {
        return whole_row(emit(c, HG_DO_POWER, base, 0, exponent, 0.0));
    }
    const int whole = hg_emit_power(c->program, c->node, base, (int)fabs(exponent));
    if (exponent > 0.0) {
        return whole_row(whole);
    }
    const int one = emit(c, HG_DO_AFFINE, 0, 0, 0.0, 1.0);
    return whole_row(emit(c, HG_DO_DIVIDE, one, whole, 0.0, 0.0));
}

int hg_emit_smooth(hg_program *program, int node, int argument, int slope) {
    static const hg_action actions[] = {
        [HG_OP_SIN] = HG_DO_SINE,  [HG_OP_COS] = HG_DO_SINE,  [HG_OP_TAN] = HG_DO_TAN,
        [HG_OP_ATAN] = HG_DO_ATAN, [HG_OP_EXP] = HG_DO_EXP,   [HG_OP_LOG] = HG_DO_LOG,
        [HG_OP_CBRT] = HG_DO_CBRT, [HG_OP_TANH] = HG_DO_TANH, [HG_OP_SINH] = HG_DO_SINH,
        [HG_OP_COSH] = HG_DO_SINH};
    compiler c = {program, NULL, node};
    const hg_node *const at = &program->model->tape.nodes[node];
    if (at->op >= HG_OP_ASIN) {
        return emit(&c, HG_DO_BY_SLOPE, argument, slope, (double)at->op, 0.0);
    }
    hg_action action = actions[at->op];
    if (action == HG_DO_SINE && hg_is_linear_in_time(program, argument)) {
        action = HG_DO_TIME_SINE;
    }
    const int row =
        emit(&c, action, argument, 0, action == HG_DO_CBRT ? 1.0 / 3.0 : at->value, 0.0);
    return row + (at->op == HG_OP_COS || at->op == HG_OP_COSH);
}

static hg_side side_of(const compiler *c, const hg_node *node) {
    return c->sides == NULL || node->index < 0 ? HG_FREE : c->sides[node->index];
}

static hg_operand sign(compiler *c, const hg_node *node) {
    const hg_operand argument = c->program->folded[node->left];
    if (argument.row == 0) {
        const double g = argument.offset;
        return constant(g == 0.0 ? node->value : (isnan(g) ? g : copysign(1.0, g)));
    }
    const hg_side side = side_of(c, node);
    if (side == HG_FREE) {
        return whole_row(emit(c, HG_DO_SIGN, own_row(c, node->left), 0, node->value, 0.0));
    }
    if (side == HG_SLIDING) {
        return whole_row(hg_row_reaction(c->program->model) + node->index);
    }
    return constant(side == HG_ON_SURFACE ? node->value : (double)side);
}

static hg_operand knot(compiler *c, const hg_node *node) {
    hg_program *const program = c->program;
    const hg_knot_row *const knot_row = &program->model->tape.knot_rows[node->index];
    const hg_operand argument = program->folded[node->left];
    const bool placed = argument.row != 0 && program->knots != NULL && c->sides != NULL &&
                        c->sides[knot_row->surface] != HG_FREE;
    if (placed || argument.row == 0) {
        const double at = placed ? program->knots[knot_row->surface]
                                 : hg_nearest_knot(knot_row->table, argument.offset);
        return constant(hg_knot_field(knot_row->table, at, (int)node->value));
    }
    const int row = emit(c, HG_DO_KNOT, own_row(c, node->left), 0, node->value, 0.0);
    program->code[program->length - 1].table = knot_row->table;
    return whole_row(row);
}

static hg_operand smooth(compiler *c, const hg_node *node) {
    const int argument = own_row(c, node->left);
    int slope = 0;
    if (node->op >= HG_OP_ASIN) {
        const hg_operand given = c->program->folded[node->right];
        slope = given.row == 0 ? emit(c, HG_DO_AFFINE, 0, 0, 0.0, given.offset)
                               : own_row(c, node->right);
    }
    return whole_row(hg_emit_smooth(c->program, c->node, argument, slope));
}

static hg_operand fold(compiler *c, const hg_node *node) {
    const hg_model *const model = c->program->model;
    const hg_operand *const folded = c->program->folded;
    switch (node->op) {
    case HG_OP_NUMBER:
        return constant(node->value);
    case HG_OP_PARAMETER:
        return constant(c->program->parameters[node->index]);
    case HG_OP_TIME:
        return whole_row(HG_ROW_T);
    case HG_OP_POSITION:
        return whole_row(HG_ROW_X + node->index);
    case HG_OP_VELOCITY:
        return whole_row(hg_row_v(model) + node->index);
    case HG_OP_ACCELERATION:
        return whole_row(hg_row_a(model) + node->index);
    case HG_OP_CONTACT_FORCE: {
        const int surface = model->tape.switch_count + node->index;
        return c->sides != NULL && c->sides[surface] == HG_SLIDING
                   ? whole_row(hg_row_reaction(model) + surface)
                   : constant(0.0);
    }
    case HG_OP_SIGN:
        return sign(c, node);
    case HG_OP_KNOT:
        return knot(c, node);
    case HG_OP_STUCK:
        return constant(side_of(c, node) == HG_SLIDING ||
                        (c->program->straining != NULL && c->program->straining[node->index]));
    case HG_OP_ADD:
        return add(c, folded[node->left], folded[node->right]);
    case HG_OP_SUBTRACT:
        return add(c, folded[node->left], scaled(folded[node->right], -1.0));
    case HG_OP_NEGATE:
        return scaled(folded[node->left], -1.0);
    case HG_OP_MULTIPLY:
        return multiply(c, node);
    case HG_OP_DIVIDE:
        return divide(c, node);
    default:
        break;
    }
    if (folded[node->left].row == 0) {
        const double right = node->right >= 0 ? folded[node->right].offset : 0.0;
        return constant(hg_apply(node->op, folded[node->left].offset, right));
    }
    return node->op == HG_OP_POWER ? power(c, node) : smooth(c, node);
}

void hg_program_prune(hg_program *program) {
    unsigned char *const flags = program->flags;
    for (int i = 0; i < program->output_count; i++) {
        flags[program->outputs[i].row] |= LIVE;
    }
    program->linear = true;
    int first = program->length;
    for (int i = program->length - 1; i >= 0; i--) {
        const hg_instruction *const step = &program->code[i];
        if ((flags[step->result] | flags[step->result + (step->action >= HG_DO_SINE)]) & LIVE) {
            flags[step->left] |= LIVE;
            flags[step->right] |= LIVE;
            program->linear = program->linear &&
                              (step->action <= HG_DO_COMBINE || step->action == HG_DO_TIME_SINE);
            program->code[--first] = *step;
        }
    }
    program->length -= first;
    if (first > 0) {
        memmove(program->code, program->code + first,
                (size_t)program->length * sizeof *program->code);
    }
}

void hg_program_begin(hg_program *program) {
    program->next_row = input_rows(program->model);
    memset(program->flags, 0, (size_t)program->next_row);
    program->flags[0] = TIME_LINEAR;
    program->flags[HG_ROW_T] = program->linear_time ? TIME_LINEAR : 0;
    program->length = 0;
}

void hg_program_compile(hg_program *program, const hg_side *sides) {
    compiler c = {program, sides, 0};
    hg_program_begin(program);
    const hg_node *const nodes = program->model->tape.nodes;
    for (int i = 0; i < program->plan_length; i++) {
        c.node = program->plan[i];
        program->folded[c.node] = fold(&c, &nodes[c.node]);
    }
    for (int i = 0; i < program->output_count; i++) {
        program->outputs[i] = program->folded[program->output_nodes[i]];
    }
    hg_program_prune(program);
}

bool hg_is_linear_in_time(const hg_program *program, int row) {
    return (program->flags[row] & TIME_LINEAR) != 0;
}
