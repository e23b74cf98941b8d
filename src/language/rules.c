/* Reset rules: "when condition: assignment; assignment". */
#include "language/reader.h"

/* mod(a, b) = 0 only touches zero, and jumps there; it means that a / b passes a whole number. */
static int crossing_of(hg_reader *reader, int difference) {
    hg_tape *const tape = &reader->model->tape;
    const int count = tape->knot_row_count;
    for (int i = 0; i < count && tape->nodes[difference].op == HG_OP_SUBTRACT; i++) {
        const hg_knot_row knot_row = tape->knot_rows[i];
        const hg_node quotient = tape->nodes[knot_row.argument];
        const int a = tape->nodes[difference].left;
        const int b = quotient.op == HG_OP_DIVIDE && quotient.left == a ? quotient.right : HG_ONE;
        if (knot_row.table == NULL && (b != HG_ONE || knot_row.argument == a) &&
            (hg_tape_remainder(tape, HG_DOWN, a, b) == difference ||
             hg_tape_remainder(tape, HG_TO_ZERO, a, b) == difference)) {
            return hg_tape_whole_step(tape, knot_row.argument);
        }
    }
    return hg_tape_step(tape, difference, 1.0);
}

static void read_trigger(hg_reader *reader) {
    hg_model *const model = reader->model;
    const hg_token *const first = reader->token;
    const hg_value left = hg_read_value(reader);
    hg_reset rule = {left.node, !left.condition, model->assignment_count, model->assignment_count};
    if (!left.condition) {
        if (reader->token->kind != HG_TOKEN_EQUALS) {
            hg_refuse(reader, HG_SYNTAX, first->start,
                      "A reset needs a condition, such as x > 1, or a crossing, such as x = 0.");
        }
        reader->token++;
        const int right = hg_read_sum(reader);
        rule.condition = crossing_of(reader, hg_tape_subtract(&model->tape, left.node, right));
    }
    const unsigned depends = model->tape.nodes[rule.condition].depends;
    if (depends == 0 || (depends & HG_ON_A) != 0) {
        hg_refuse(reader, HG_MODEL, first->start,
                  "The condition of a reset must depend on the state or t, and not on an "
                  "acceleration.");
    }
    if (model->reset_count == HG_MAX_RESETS) {
        hg_refuse(reader, HG_LIMIT, first->start, "A model may have at most %d resets.",
                  HG_MAX_RESETS);
    }
    model->resets =
        hg_reserve(reader->context, model->resets, (size_t)model->reset_count + 1, sizeof rule);
    model->resets[model->reset_count++] = rule;
}

static void read_assignment(hg_reader *reader) {
    hg_model *const model = reader->model;
    hg_reset *const rule = &model->resets[model->reset_count - 1];
    const hg_token *const name = reader->token;
    if (name->kind != HG_TOKEN_NAME || name->symbol->order <= name->order ||
        name[1].kind != HG_TOKEN_EQUALS) {
        hg_refuse(reader, HG_SYNTAX, name->start,
                  "A reset gives states new values, as in x' = -0.9*x'. The states are %s.",
                  hg_name_list(reader->context, model->state_names, model->state_count));
    }
    const bool position = name->symbol->order - name->order == 2;
    const int entry = name->symbol->coordinate + (position ? 0 : model->coordinates);
    for (int a = rule->first; a < rule->end; a++) {
        if (model->targets[a] == entry) {
            hg_refuse(reader, HG_MODEL, name->start, "This state is assigned twice in one reset.");
        }
    }
    reader->token += 2;
    const int value = hg_read_sum(reader);
    if ((model->tape.nodes[value].depends & HG_ON_A) != 0) {
        hg_refuse(reader, HG_MODEL, name[2].start, "A reset cannot read an acceleration.");
    }
    const size_t count = (size_t)(rule->end = ++model->assignment_count);
    model->targets = hg_reserve(reader->context, model->targets, count, sizeof(int));
    model->assigned = hg_reserve(reader->context, model->assigned, count, sizeof(int));
    model->targets[count - 1] = entry;
    model->assigned[count - 1] = value;
}

void hg_read_rule(hg_reader *reader) {
    (reader->line.role == HG_TRIGGER ? read_trigger : read_assignment)(reader);
}
