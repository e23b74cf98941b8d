/* Branches on the state, and the merging of their variables. */
#include "translate/reading.h"

enum { MOST_CASES = 32 };

static hg_array *blend(hg_reading *reading, hg_quantity condition, hg_array *a, hg_array *b) {
    if (a == b || a == NULL || b == NULL || a->kind == HG_CHARACTERS || a->kind > HG_STRUCT_ARRAY) {
        return a;
    }
    hg_array *const made = hg_new_like(reading, a->kind == HG_LOGICALS ? b : a, a->shape);
    made->is_masked = a->is_masked;
    for (int i = 0; i < a->count * (a->kind == HG_STRUCT_ARRAY ? a->field_count : 1); i++) {
        if (!hg_is_numeric(a)) {
            a->items[i]->epoch = 0;
            made->items[i] = blend(reading, condition, a->items[i], b->items[i]);
        } else if (hg_same(hg_at(a, i), hg_at(b, i))) {
            hg_put(reading, made, i, hg_at(a, i));
        } else {
            hg_put(reading, made, i,
                   hg_ifelse(&reading->trace, condition, hg_at(a, i), hg_at(b, i)));
        }
    }
    return made;
}

/* What a condition is on the side where another holds. */
static hg_quantity on_side(hg_reading *reading, hg_quantity when, hg_quantity side) {
    if (hg_same(when, side) || hg_same(when, hg_do1(&reading->trace, HG_ACT_NOT, side))) {
        return hg_plain(hg_same(when, side));
    }
    return when;
}

/* Cases that are alike become one, so their number grows only with their shapes. */
static hg_array *either(hg_reading *reading, hg_quantity condition, hg_array *a, hg_array *b) {
    hg_array *const values[] = {b, a};
    hg_case *const cases = HG_TAKE(&reading->pool, hg_case, 2 * MOST_CASES);
    hg_quantity *const when_a = HG_TAKE(&reading->pool, hg_quantity, 2 * MOST_CASES);
    int count = 0;
    for (int side = 0; side < 2; side++) {
        const bool has_cases = values[side] != NULL && values[side]->kind == HG_CASES;
        for (int k = 0; k < (has_cases ? values[side]->count : 1); k++) {
            const hg_case own =
                has_cases ? values[side]->cases[k] : (hg_case){values[side], hg_plain(1.0)};
            int j = side == 0 ? count : 0;
            while (j < count && !hg_are_alike(own.value, cases[j].value, false)) {
                j++;
            }
            cases[j].value =
                j < count ? blend(reading, condition, own.value, cases[j].value) : own.value;
            *(side == 0 ? &cases[j].when : &when_a[j]) = own.when;
            count += j == count;
        }
    }
    hg_array *const made = hg_new_array(reading, HG_CASES, hg_matrix_shape(0, 0));
    made->cases = cases;
    const hg_quantity opposite = hg_do1(&reading->trace, HG_ACT_NOT, condition);
    for (int j = 0; j < count; j++) {
        const hg_quantity first = on_side(reading, when_a[j], condition);
        const hg_quantity when =
            hg_ifelse(&reading->trace, condition, first, on_side(reading, cases[j].when, opposite));
        cases[made->count] = (hg_case){cases[j].value, when};
        made->count += !hg_is(when, 0.0);
    }
    if (made->count > MOST_CASES) {
        return hg_new_unknown(reading, "the size of a value depends on the state");
    }
    return made->count <= 1 ? cases[0].value : made;
}

/* The value that is a where the condition holds, and b elsewhere. */
static hg_array *reunited(hg_reading *reading, hg_quantity condition, hg_array *a, hg_array *b) {
    if (a != NULL && a->kind == HG_UNKNOWN) {
        return a;
    }
    if (b != NULL && b->kind == HG_UNKNOWN) {
        return b;
    }
    return hg_are_alike(a, b, false) ? blend(reading, condition, a, b)
                                     : either(reading, condition, a, b);
}

typedef struct {
    hg_quantity condition;
    hg_quantity exits[HG_EXITS];
    hg_change *changes;
    int change_count;
} outcome;

typedef struct {
    hg_call_frame *frame;
    const hg_branches *branches;
    int side;
    hg_quantity condition, inside;
    int trail_count, frame_count; /* before the branch */
    outcome *outcomes;
    int outcome_count;
} branching;

static void follow_side(void *arguments) {
    branching *const b = arguments;
    b->condition = b->branches->test(b->branches->user, b->side);
    if (!hg_is(b->condition, 0.0)) {
        hg_assume(b->frame->reading, b->condition, b->branches->is_fork);
        b->inside = b->frame->reading->path.condition;
        b->branches->action(b->branches->user, b->side);
    }
}

/* The local variables of the functions that the side has called are gone. */
static void keep_outcome(branching *b) {
    hg_reading *const reading = b->frame->reading;
    const hg_quantity *const exits = b->frame->exits;
    outcome made = {b->condition, {exits[0], exits[1], exits[2]}, NULL, 0};
    reading->stamp++;
    for (int k = b->trail_count; k < reading->trail_count; k++) {
        hg_variable *const variable = reading->trail[k].variable;
        if (variable->stamp != reading->stamp &&
            (variable->scope != HG_LOCAL || variable->frame <= b->frame_count)) {
            variable->stamp = reading->stamp;
            HG_APPEND(&reading->pool, made.changes, made.change_count,
                      ((hg_change){variable, variable->value}));
        }
    }
    HG_APPEND(&reading->pool, b->outcomes, b->outcome_count, made);
}

static void merge(const branching *b) {
    hg_reading *const reading = b->frame->reading;
    hg_change *merged = NULL;
    int count = 0;
    reading->stamp++;
    for (const outcome *side = b->outcomes; side < b->outcomes + b->outcome_count; side++) {
        for (int k = 0; k < side->change_count; k++) {
            hg_variable *const variable = side->changes[k].variable;
            if (variable->stamp != reading->stamp) {
                variable->stamp = reading->stamp;
                variable->side = variable->value;
                HG_APPEND(&reading->pool, merged, count, ((hg_change){variable, NULL}));
            }
        }
    }
    for (int s = b->outcome_count - 1; s >= 0; s--) {
        const outcome *const side = &b->outcomes[s];
        const hg_quantity condition = s == b->outcome_count - 1 ? hg_plain(1.0) : side->condition;
        for (int k = 0; k < side->change_count; k++) {
            side->changes[k].variable->side = side->changes[k].value;
        }
        for (int k = 0; k < count; k++) {
            hg_variable *const variable = merged[k].variable;
            variable->was_read = variable->was_read || variable->side == variable->before;
            merged[k].value = condition.row == 0
                                  ? variable->side
                                  : reunited(reading, condition, variable->side, merged[k].value);
            variable->side = variable->value;
        }
        for (int e = 0; e < HG_EXITS; e++) {
            b->frame->exits[e] =
                hg_ifelse(&reading->trace, condition, side->exits[e], b->frame->exits[e]);
        }
    }
    for (int k = 0; k < count; k++) {
        hg_set(reading, merged[k].variable, merged[k].value);
    }
}

void hg_follow_branches(hg_call_frame *frame, const hg_branches *branches) {
    hg_reading *const reading = frame->reading;
    const hg_premises outer = reading->path;
    const hg_call_frame before = *frame;
    branching b = {.frame = frame,
                   .branches = branches,
                   .trail_count = reading->trail_count,
                   .frame_count = reading->frame_count};
    reading->epoch++;
    for (; b.side < branches->count; b.side++) {
        const hg_premises here = reading->path;
        b.condition = hg_plain(1.0);
        b.inside = here.condition;
        const hg_setback trouble = hg_attempt(reading, follow_side, &b);
        if (trouble == HG_FAILS && (b.outcome_count > 0 || b.condition.row != 0)) {
            HG_APPEND(&reading->pool, reading->faults, reading->fault_count, b.inside);
        } else if (trouble != HG_NO_TROUBLE) {
            hg_undo(reading, b.trail_count);
            hg_raise_again(reading, trouble);
        } else if (!hg_is(b.condition, 0.0)) {
            keep_outcome(&b);
        }
        hg_undo(reading, b.trail_count);
        hg_set_path(reading, here);
        const hg_map variables = frame->variables;
        *frame = before;
        frame->variables = variables;
        if (hg_is(b.condition, 1.0)) {
            break;
        }
        hg_assume(reading, hg_do1(&reading->trace, HG_ACT_NOT, b.condition), branches->is_fork);
    }
    hg_set_path(reading, outer);
    merge(&b);
}
