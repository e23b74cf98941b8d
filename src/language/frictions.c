/* The friction of barriers: a row of the source has a coefficient and two speeds of sliding, of
 * which the second or all three may be empty. */
#include "language/reader.h"
#include "model/derive.h"

static bool is_empty(hg_line line) {
    return line.tokens->kind == HG_TOKEN_END;
}

static bool switches_on_velocity(const hg_reader *reader, int last) {
    const hg_node *const nodes = reader->model->tape.nodes;
    bool *const used = HG_SCRATCH(reader->context, bool, last + 2) + 1;
    used[last] = true;
    for (int i = last; i >= 0; i--) {
        if (used[i] && nodes[i].op >= HG_OP_SIGN && nodes[i].op <= HG_OP_KNOT &&
            (nodes[i].depends & HG_ON_V) != 0) {
            return true;
        }
        used[nodes[i].left] |= used[i];
        used[nodes[i].right] |= used[i];
    }
    return false;
}

static int read_slip(hg_reader *reader, hg_line line) {
    hg_model *const model = reader->model;
    const int slip = hg_read_expression(reader, line);
    const hg_mark mark = hg_scratch_mark(reader->context);
    bool linear = (model->tape.nodes[slip].depends & HG_ON_A) == 0;
    linear = linear && !switches_on_velocity(reader, slip);
    hg_release(reader->context, mark);
    bool moves = false;
    const hg_jacobian slopes = hg_differentiate(&model->tape, &slip, 1, HG_OP_NUMBER);
    for (int e = 0; e < slopes.count; e++) {
        const hg_partial *const entry = &slopes.entries[e];
        if (entry->by == HG_OP_VELOCITY) {
            moves = true;
            linear = linear && entry->column < model->equation_count &&
                     (model->tape.nodes[entry->node].depends & HG_ON_V) == 0;
        }
    }
    hg_discard(reader->context, slopes.entries);
    if (!linear || !moves) {
        hg_refuse(reader, HG_MODEL, 0,
                  "The slip of Friction is the speed of sliding, such as x' + r*th'. It must %s.",
                  linear ? "hold a velocity" : "be linear in the velocities");
    }
    return slip;
}

static hg_friction read_row(hg_reader *reader, const hg_line *row, int number) {
    if (is_empty(row[0]) || is_empty(row[1])) {
        hg_abandon(reader->context, HG_OPTION,
                   "Row %d of Friction needs both mu and a slip, or neither.", number);
    }
    hg_friction friction = {.coefficient = hg_read_expression(reader, row[0]),
                            .directions = is_empty(row[2]) ? 1 : 2};
    const hg_node *const mu = &reader->model->tape.nodes[friction.coefficient];
    if (mu->op == HG_OP_NUMBER && mu->value < 0.0) {
        hg_abandon(reader->context, HG_OPTION,
                   "The mu of Friction must not be negative, but it is %g.", mu->value);
    }
    if ((mu->depends & HG_ON_A) != 0) {
        hg_refuse(reader, HG_MODEL, 0, "The mu of Friction cannot hold an acceleration.");
    }
    for (int i = 0; i < friction.directions; i++) {
        friction.slips[i] = read_slip(reader, row[1 + i]);
    }
    if (friction.slips[0] == friction.slips[1]) {
        hg_refuse(reader, HG_MODEL, 0, "The two slips of a plane must differ.");
    }
    return friction;
}

hg_status hg_read_frictions(hg_reader *reader, hg_lines lines, const int *ends) {
    hg_model *const model = reader->model;
    const int given = model->source.friction_count;
    if (given > 0 && model->barrier_count == 0) {
        return hg_fail(reader->context, HG_OPTION, "Friction needs a Barrier, such as 'y >= 0'.");
    }
    if (given > 0 && given != model->barrier_count && given != model->source.barrier_count) {
        return hg_fail(reader->context, HG_OPTION,
                       "Friction has %d row(s) for %d barrier(s). Give one for each, with {[], []} "
                       "for a smooth one.",
                       given, model->barrier_count);
    }
    model->frictions =
        given > 0 ? HG_KEEP(reader->context, hg_friction, model->barrier_count) : NULL;
    for (int j = 0, text = 0; j < model->barrier_count && given > 0; j++) {
        text += j == ends[text];
        const int number = given == model->barrier_count ? j : text;
        const hg_line *const row = &lines.lines[HG_FRICTION_TEXTS * number];
        if (is_empty(row[0]) && is_empty(row[1]) && is_empty(row[2])) {
            continue;
        }
        hg_friction friction = read_row(reader, row, number + 1);
        if ((model->tape.nodes[model->gaps[j]].depends & HG_ON_V) != 0) {
            return hg_fail(reader->context, HG_MODEL,
                           "Barrier %d limits a first-order state, so it can have no Friction.",
                           j + 1);
        }
        friction.barrier = j;
        if (friction.coefficient != HG_ZERO) {
            model->frictions[model->friction_count++] = friction;
            model->gaps[j] = model->distances[j];
        }
    }
    return HG_OK;
}
