/* The conditions, guesses and obstacles of a boundary value problem. */
#include "language/boundary.h"
#include "model/derive.h"

#include <string.h>

static void begin(hg_reader *reader, hg_line line) {
    hg_poll(reader->context);
    reader->line = line;
    reader->token = line.tokens;
}

static void add_condition(hg_reader *reader, const hg_token *first, int node, int *count) {
    hg_model *const model = reader->model;
    if (model->tape.nodes[node].depends != 0) {
        hg_refuse(reader, HG_SYNTAX, first->start,
                  "A condition cannot hold the variable, or a definition that does.");
    }
    if (*count < model->state_count) {
        model->boundary->conditions[*count] = node;
    }
    ++*count;
}

/* Each = of "u(0) = u(1) = 0" is a condition, and so is each part of "u(0) = 0, u(1) = 0". */
static void read_conditions(hg_reader *reader, int *count) {
    hg_boundary *const boundary = reader->model->boundary;
    for (bool more = true; more; reader->token += more) {
        const hg_token *const first = reader->token;
        int values = boundary->value_count;
        int left = hg_read_sum(reader);
        do {
            const bool equation = reader->token->kind == HG_TOKEN_EQUALS;
            reader->token += equation;
            const int middle = boundary->value_count;
            const int right = equation ? hg_read_sum(reader) : HG_ZERO;
            if (boundary->value_count == values) {
                hg_refuse(
                    reader, HG_SYNTAX, first->start,
                    "A condition must hold the value of an unknown at a point, such as u(0).");
            }
            add_condition(reader, first, hg_tape_subtract(&reader->model->tape, left, right),
                          count);
            values = boundary->value_count > middle ? middle : boundary->value_count;
            left = right;
        } while (reader->token->kind == HG_TOKEN_EQUALS);
        more = reader->token->kind == HG_TOKEN_COMMA || reader->token->kind == HG_TOKEN_SEPARATOR;
    }
    if (hg_is_comparison(reader->token->kind)) {
        hg_refuse(reader, HG_SYNTAX, reader->token->start,
                  "A condition is an equation. Give an inequality as a Barrier.");
    }
    if (reader->token->kind != HG_TOKEN_END) {
        hg_refuse_token(reader);
    }
}

static hg_symbol *symbol_of(const hg_reader *reader, int equation) {
    const hg_model *const model = reader->model;
    const int entry = equation + (equation < model->coordinates ? 0 : model->coordinates);
    return hg_symbol_find(reader, model->state_names[entry], strlen(model->state_names[entry]));
}

static void extend(const hg_model *model, hg_unknown *unknown, int equation) {
    if (equation < model->coordinates) {
        unknown->entries[unknown->order++] = equation;
    }
    unknown->entries[unknown->order++] = model->coordinates + equation;
    unknown->equation = equation;
}

/* above receives for each equation the next in its chain, or -1. */
static void list_unknowns(const hg_reader *reader, int *above) {
    const hg_model *const model = reader->model;
    hg_boundary *const boundary = model->boundary;
    boundary->unknowns = HG_KEEP(reader->context, hg_unknown, model->equation_count);
    for (int i = 0; i < model->equation_count; i++) {
        const hg_symbol *const symbol = symbol_of(reader, i);
        above[i] = symbol->bend != NULL ? symbol->bend->coordinate : -1;
        if (!symbol->chained) {
            hg_unknown *const unknown = &boundary->unknowns[boundary->unknown_count++];
            extend(model, unknown, i);
            if (above[i] >= 0) {
                extend(model, unknown, above[i]);
            }
        }
    }
}

static hg_status read_guesses(hg_reader *reader, hg_lines guesses) {
    hg_model *const model = reader->model;
    hg_boundary *const boundary = model->boundary;
    if (guesses.count > boundary->unknown_count) {
        return hg_fail(reader->context, HG_OPTION, "Guess has %d texts for %d unknown(s).",
                       guesses.count, boundary->unknown_count);
    }
    for (int i = 0; i < guesses.count; i++) {
        hg_unknown *const unknown = &boundary->unknowns[i];
        begin(reader, guesses.lines[i]);
        unknown->guess[0] = hg_read_sum(reader);
        if (reader->token->kind != HG_TOKEN_END ||
            (model->tape.nodes[unknown->guess[0]].depends & ~(unsigned)HG_ON_T) != 0) {
            hg_refuse(reader, HG_OPTION, 0,
                      "A Guess is an expression in %s alone, such as sin(%s).",
                      reader->variable->name, reader->variable->name);
        }
        for (int j = 0; j < unknown->order; j++) {
            unknown->guess[j + 1] = hg_time_derivative(&model->tape, unknown->guess[j]);
        }
    }
    boundary->guessed = guesses.count > 0;
    for (int k = model->switch_count; k < model->tape.switch_count; k++) {
        model->tape.switches[k].visible = false;
    }
    return HG_OK;
}

/* The derivative along a solution, in which u'' of a chain is the next unknown. */
static int derivative(hg_model *model, const int *above, int node) {
    hg_tape *const tape = &model->tape;
    const hg_jacobian slopes = hg_differentiate(tape, &node, 1, HG_OP_TIME);
    int total = HG_ZERO;
    for (int e = 0; e < slopes.count; e++) {
        const hg_partial entry = slopes.entries[e];
        int rate = HG_ONE;
        if (entry.by == HG_OP_POSITION) {
            rate = hg_tape_leaf(tape, HG_OP_VELOCITY, entry.column);
        } else if (entry.by == HG_OP_VELOCITY) {
            rate = above[entry.column] >= 0
                       ? hg_tape_leaf(tape, HG_OP_POSITION, above[entry.column])
                       : hg_tape_leaf(tape, HG_OP_ACCELERATION, entry.column);
        }
        total = hg_tape_add(tape, total, hg_tape_multiply(tape, entry.node, rate));
    }
    hg_discard(tape->context, slopes.entries);
    return total;
}

static hg_status add_obstacle(hg_model *model, const int *above, int gap) {
    hg_boundary *const boundary = model->boundary;
    const hg_jacobian slopes = hg_differentiate(&model->tape, &gap, 1, HG_OP_NUMBER);
    const hg_unknown *limited = NULL;
    for (int i = 0; i < boundary->unknown_count && slopes.count == 1; i++) {
        const hg_unknown *const unknown = &boundary->unknowns[i];
        if (slopes.entries[0].by == HG_OP_POSITION && unknown->order % 2 == 0 &&
            slopes.entries[0].column == unknown->entries[0]) {
            limited = unknown;
        }
    }
    if (limited == NULL || (boundary->limited != NULL && limited != boundary->limited)) {
        return hg_fail(model->tape.context, HG_NOT_APPLICABLE,
                       "The obstacles of a boundary value problem must all limit one unknown, "
                       "of order two or four, and none of its derivatives.");
    }
    boundary->limited = limited;
    hg_obstacle *const obstacle = &boundary->obstacles[boundary->obstacle_count++];
    obstacle->slope = slopes.entries[0].node;
    obstacle->gaps[0] = gap;
    for (int j = 0; j < limited->order; j++) {
        obstacle->gaps[j + 1] = derivative(model, above, obstacle->gaps[j]);
    }
    return HG_OK;
}

hg_status hg_read_boundary(hg_reader *reader, hg_lines all) {
    hg_context *const context = reader->context;
    hg_model *const model = reader->model;
    hg_boundary *const boundary = model->boundary;
    if (boundary == NULL) {
        return HG_OK;
    }
    if (model->slider_count + model->reset_count + model->source.restitution_count +
            model->source.friction_count >
        0) {
        return hg_fail(context, HG_NOT_APPLICABLE,
                       "A boundary value problem has no history, so it takes no jenkins element, "
                       "reset, restitution or Friction.");
    }
    const hg_lines conditions = hg_lines_of(reader, all, HG_CONDITION, HG_CONDITION);
    int count = 0;
    boundary->conditions = HG_KEEP(context, int, model->state_count);
    for (int i = 0; i < conditions.count; i++) {
        begin(reader, conditions.lines[i]);
        read_conditions(reader, &count);
    }
    if (count != model->state_count) {
        return hg_fail(
            context, HG_ARGUMENT,
            "There are too %s conditions: the problem is of order %d and needs as many, "
            "but has %d.%s",
            count < model->state_count ? "few" : "many", model->state_count, count,
            count < model->state_count ? "" : " An unknown constant c needs the equation c' = 0.");
    }
    int *const above = HG_SCRATCH(context, int, model->equation_count);
    list_unknowns(reader, above);
    HG_TRY(read_guesses(reader, hg_lines_of(reader, all, HG_GUESS, HG_GUESS)));
    boundary->obstacles = HG_KEEP(context, hg_obstacle, model->barrier_count);
    for (int j = 0; j < model->barrier_count; j++) {
        HG_TRY(add_obstacle(model, above, model->gaps[j]));
    }
    model->barrier_count = 0;
    return HG_OK;
}
