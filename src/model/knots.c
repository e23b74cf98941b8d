#include "model/knots.h"

#include <math.h>

double hg_nearest_knot(const hg_spline *table, double argument) {
    return table != NULL ? (double)hg_nearest_break(table, argument) : round(argument);
}

double hg_knot_field(const hg_spline *table, double knot, int field) {
    if (table == NULL) {
        return knot;
    }
    return field == 0 ? table->breaks[(size_t)knot]
                      : hg_spline_piece(table, (size_t)knot)[field - 1];
}

double hg_knot_spacing(const hg_spline *table, double knot, int side) {
    const double next = knot + side;
    if (table != NULL && (next < 0.0 || next >= (double)table->count)) {
        return INFINITY;
    }
    return fabs(hg_knot_field(table, next, 0) - hg_knot_field(table, knot, 0));
}

static int field_node(hg_tape *tape, int knot_row, int field) {
    const hg_knot_row on = tape->knot_rows[knot_row];
    const hg_node *const argument = &tape->nodes[on.argument];
    if (argument->op == HG_OP_NUMBER) {
        const double knot = hg_nearest_knot(on.table, argument->value);
        return hg_tape_number(tape, hg_knot_field(on.table, knot, field));
    }
    return hg_tape_node(tape, HG_OP_KNOT, on.argument, -1, knot_row, field);
}

/* Not by hg_tape_subtract, which could turn it round. */
static int height_node(hg_tape *tape, int knot_row) {
    const int argument = tape->knot_rows[knot_row].argument;
    const int knot = field_node(tape, knot_row, 0);
    const int folded = hg_tape_fold(tape, HG_OP_SUBTRACT, argument, knot);
    return folded >= 0 ? folded : hg_tape_node(tape, HG_OP_SUBTRACT, argument, knot, 0, 0.0);
}

static int knot_row_on(hg_tape *tape, const hg_spline *table, int argument) {
    for (int i = 0; i < tape->knot_row_count; i++) {
        if (tape->knot_rows[i].argument == argument && tape->knot_rows[i].table == table) {
            return i;
        }
    }
    if (tape->knot_row_count == HG_MAX_SWITCHES) {
        hg_abandon(tape->context, HG_LIMIT, "The model has more than %d switches.",
                   HG_MAX_SWITCHES);
    }
    const int knot_row = tape->knot_row_count++;
    tape->knot_rows =
        hg_reserve(tape->context, tape->knot_rows, (size_t)knot_row + 4, sizeof(hg_knot_row));
    tape->knot_rows[knot_row] = (hg_knot_row){argument, table, -1};
    const int surface = hg_tape_switch(tape, height_node(tape, knot_row));
    tape->knot_rows[knot_row].surface = surface;
    return knot_row;
}

int hg_tape_whole_step(hg_tape *tape, int argument) {
    return hg_tape_step(tape, height_node(tape, knot_row_on(tape, NULL, argument)), 1.0);
}

int hg_tape_rounded(hg_tape *tape, hg_rounding rule, int argument) {
    const int half = hg_tape_number(tape, 0.5);
    const int shifted = rule == HG_TO_NEAREST ? hg_tape_add(tape, argument, half) : argument;
    const int knot_row = knot_row_on(tape, NULL, shifted);
    const int height = height_node(tape, knot_row);
    const int knot = field_node(tape, knot_row, 0);
    const int down = hg_tape_subtract(tape, hg_tape_step(tape, height, 1.0), HG_ONE);
    const int up = hg_tape_step(tape, height, 0.0);
    if (rule == HG_DOWN || rule == HG_UP) {
        return hg_tape_add(tape, knot, rule == HG_DOWN ? down : up);
    }
    /* Halves go away from zero, and fix does not jump at zero. */
    const int positive = hg_tape_unwatched_step(tape, hg_tape_subtract(tape, knot, half));
    const int negative =
        hg_tape_unwatched_step(tape, hg_tape_negate(tape, hg_tape_add(tape, knot, half)));
    const int otherwise = rule == HG_TO_ZERO ? hg_tape_multiply(tape, negative, up)
                                             : hg_tape_subtract(tape, up, HG_ONE);
    return hg_tape_add(tape, knot, hg_tape_ifelse(tape, positive, down, otherwise));
}

int hg_tape_remainder(hg_tape *tape, hg_rounding rule, int a, int b) {
    const int whole = hg_tape_rounded(tape, rule, hg_tape_binary(tape, HG_OP_DIVIDE, a, b));
    return hg_tape_subtract(tape, a, hg_tape_multiply(tape, b, whole));
}

static int piece_node(hg_tape *tape, int knot_row, int first_field) {
    const hg_knot_row on = tape->knot_rows[knot_row];
    const int distance =
        hg_tape_subtract(tape, on.argument, field_node(tape, knot_row, first_field));
    int value = HG_ZERO;
    for (int j = on.table->degree; j >= 0; j--) {
        value = hg_tape_multiply(tape, value, distance);
        value = hg_tape_add(tape, value, field_node(tape, knot_row, first_field + 1 + j));
    }
    return value;
}

int hg_tape_table(hg_tape *tape, const hg_spline *table, int argument) {
    const int knot_row = knot_row_on(tape, table, argument);
    const int below = piece_node(tape, knot_row, 1);
    const int above = piece_node(tape, knot_row, table->degree + 3);
    return hg_tape_pieces(tape, height_node(tape, knot_row), table->jumps, above, below);
}
