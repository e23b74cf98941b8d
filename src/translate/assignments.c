#include "translate/reading.h"

#include <string.h>

typedef struct {
    hg_call_frame *frame;
    hg_array *whole;
    hg_index index;
    hg_array *part;
} look;

static void look_at_part(void *arguments) {
    look *const l = arguments;
    const hg_list parts = hg_part(l->frame, l->whole, l->index);
    l->part = parts.count == 1 ? parts.items[0] : NULL;
}

/* The whole with the value at the end of the steps; without one, that place is deleted. */
static hg_array *placed(hg_call_frame *frame, hg_array *whole, const hg_syntax *step,
                        hg_array *value) {
    hg_reading *const reading = frame->reading;
    hg_index index = hg_read_index(frame, step, whole);
    if (step->next == NULL) {
        return hg_with_part(frame, whole, index,
                            value == NULL && index.kind != HG_IS_BRACKETS ? hg_empty(reading)
                                                                          : value);
    }
    look inner = {frame, whole, hg_decided_index(reading, whole, index), NULL};
    const hg_setback trouble = hg_attempt(reading, look_at_part, &inner);
    if (trouble != HG_NO_TROUBLE && trouble != HG_FAILS) {
        hg_raise_again(reading, trouble);
    }
    hg_array *const part = inner.part != NULL ? inner.part : hg_empty(reading);
    if (whole->epoch != reading->epoch) {
        part->epoch = 0;
    }
    hg_descend(&reading->trace);
    hg_array *const changed = placed(frame, part, step->next, value);
    reading->trace.depth--;
    const unsigned epoch = changed->epoch;
    whole = hg_with_part(frame, whole, inner.index, changed);
    changed->epoch = index.kind == HG_IS_FIELD ? epoch : 0;
    return whole;
}

static const hg_syntax *name_in(hg_reading *reading, const hg_syntax *target) {
    const hg_syntax *const name = target->kind == HG_IS_INDEX ? target->first : target;
    if (name->kind != HG_IS_NAME) {
        hg_raise(reading, HG_IS_REFUSED, "it has an assignment that cannot be read");
    }
    return name;
}

static void assign(hg_call_frame *frame, const hg_syntax *target, hg_array *value) {
    hg_reading *const reading = frame->reading;
    if (target->kind == HG_IS_TILDE) {
        return;
    }
    const char *const name = name_in(reading, target)->text;
    if (target->kind == HG_IS_INDEX) {
        hg_array *whole = hg_value_of(frame, name, true);
        if (whole == NULL) {
            const bool is_logical = value != NULL && value->kind == HG_LOGICALS &&
                                    target->part_count == 2 && target->last->kind == HG_IS_BRACKETS;
            whole =
                hg_new_array(reading, is_logical ? HG_LOGICALS : HG_DOUBLES, hg_matrix_shape(0, 0));
        }
        value = placed(frame, whole, target->first->next, value);
    }
    hg_assign_name(frame, name, value != NULL ? value : hg_empty(reading));
}

/* The subscript of a target name(...) or name{...} that has one; else NULL. */
static const hg_syntax *sole_subscript(const hg_syntax *target, hg_syntax_kind kind) {
    const bool has_one = target->kind == HG_IS_INDEX && target->part_count == 2 &&
                         target->last->kind == kind && target->last->part_count == 1;
    return has_one ? target->last->first : NULL;
}

/* [c{:}] and [c{1:n}] are several targets. */
static void assign_cells(hg_call_frame *frame, const hg_syntax *target, const hg_syntax *source) {
    hg_reading *const reading = frame->reading;
    const char *const name = name_in(reading, target)->text;
    hg_array *whole = hg_value_of(frame, name, true);
    whole = whole != NULL ? whole : hg_empty(reading);
    whole->epoch = 0;
    hg_index index = hg_decided_index(reading, whole, hg_read_index(frame, target->last, whole));
    const int count =
        (target->last->first->kind == HG_IS_COLON ? whole : index.subscripts.items[0])->count;
    const hg_list values = hg_values(frame, source, count);
    if (values.count < count) {
        hg_raise(reading, HG_FAILS, "%d values are given to %d targets", values.count, count);
    }
    index.kind = HG_IS_BRACKETS;
    if (count > 0) {
        whole =
            hg_with_part(frame, whole, index, hg_cell_row(reading, (hg_list){values.items, count}));
    }
    hg_assign_name(frame, name, whole);
}

/* So is [s.name] for several structs. False for any other target. */
static bool assign_fields(hg_call_frame *frame, const hg_syntax *target, const hg_syntax *source) {
    hg_reading *const reading = frame->reading;
    if (target->kind != HG_IS_INDEX || target->part_count != 2 ||
        target->last->kind != HG_IS_FIELD) {
        return false;
    }
    const char *const name = name_in(reading, target)->text;
    hg_array *whole = hg_value_of(frame, name, true);
    if (whole == NULL || whole->kind != HG_STRUCT_ARRAY || whole->count < 2) {
        return false;
    }
    whole->epoch = 0;
    const hg_index field = hg_read_index(frame, target->last, whole);
    const hg_list values = hg_values(frame, source, whole->count);
    if (values.count < whole->count) {
        hg_raise(reading, HG_FAILS, "%d values are given to %d targets", values.count,
                 whole->count);
    }
    for (int i = 0; i < whole->count; i++) {
        const hg_index place = {HG_IS_BRACKETS, HG_LIST(hg_number(reading, i + 1)), NULL};
        hg_array *const one =
            hg_with_part(frame, hg_part(frame, whole, place).items[0], field, values.items[i]);
        whole = hg_with_part(frame, whole, place, one);
    }
    hg_assign_name(frame, name, whole);
    return true;
}

typedef struct {
    hg_call_frame *frame;
    const hg_syntax *node;
} statement;

static void assign_all(void *arguments) {
    const statement *const given = arguments;
    hg_call_frame *const frame = given->frame;
    const hg_syntax *const targets = given->node->first;
    const hg_syntax *const source = given->node->last;
    const bool deletes = source->kind == HG_IS_MATRIX && source->part_count == 0;
    const hg_list values = hg_values(frame, source, targets->part_count);
    if (values.count < targets->part_count) {
        hg_raise(frame->reading, HG_FAILS, "%d values are given to %d targets", values.count,
                 targets->part_count);
    }
    /* A later target may start the statement again, so none may change in place. */
    frame->reading->epoch += targets->part_count > 1;
    int k = 0;
    for (const hg_syntax *target = targets->first; target != NULL && k < targets->part_count;
         target = target->next) {
        assign(frame, target, deletes ? NULL : values.items[k]);
        k++;
    }
}

static const hg_array *traced_mask(hg_call_frame *frame, const hg_syntax *subscript) {
    if (subscript == NULL || (subscript->kind != HG_IS_NAME && subscript->kind != HG_IS_CHAIN) ||
        hg_syntax_holds(subscript, HG_IS_END, NULL)) {
        return NULL;
    }
    const hg_array *const mask = hg_evaluate(frame, subscript);
    return hg_is_traced_mask(mask) ? mask : NULL;
}

/* In a = [a, b] and a = [a; b] the array grows in place. False for any other statement. */
static bool append(hg_call_frame *frame, const hg_syntax *target, const hg_syntax *source) {
    hg_reading *const reading = frame->reading;
    const hg_syntax *const row = source->kind == HG_IS_MATRIX ? source->first : NULL;
    const bool is_below = source->part_count == 2;
    if (row == NULL || target->kind != HG_IS_NAME || row->first->kind != HG_IS_NAME ||
        strcmp(row->first->text, target->text) != 0 ||
        (is_below ? row->part_count != 1 || row->next->part_count != 1
                  : source->part_count != 1 || row->part_count != 2)) {
        return false;
    }
    hg_array *const whole = hg_value_of(frame, target->text, false);
    if (whole == NULL || whole->kind != HG_DOUBLES || whole->count == 0 || !hg_is_vector(whole) ||
        hg_size(whole, is_below) != 1 || whole->is_masked) {
        return false;
    }
    const hg_list more = hg_values(frame, is_below ? row->next->first : row->last, 1);
    hg_array *const part = more.count == 1 ? more.items[0] : NULL;
    if (part == NULL || part->kind != HG_DOUBLES || part->count != 1) {
        hg_array *const rest = hg_concatenate(reading, 1, more);
        whole->epoch = 0;
        hg_assign_name(frame, target->text,
                       hg_concatenate(reading, !is_below, HG_LIST(whole, rest)));
        return true;
    }
    hg_array *const places[] = {hg_number(reading, 1.0), hg_number(reading, whole->count + 1)};
    const hg_index index = {HG_IS_BRACKETS, HG_LIST(places[is_below], places[!is_below]), NULL};
    hg_assign_name(frame, target->text, hg_with_part(frame, whole, index, part));
    return true;
}

void hg_assignment(hg_call_frame *frame, const hg_syntax *node) {
    hg_reading *const reading = frame->reading;
    const hg_syntax *const target = node->first->part_count == 1 ? node->first->first : NULL;
    const hg_syntax *const cells = target != NULL ? sole_subscript(target, HG_IS_BRACES) : NULL;
    if (cells != NULL && (cells->kind == HG_IS_COLON || cells->kind == HG_IS_RANGE)) {
        assign_cells(frame, target, node->last);
        return;
    }
    if (target != NULL &&
        (append(frame, target, node->last) || assign_fields(frame, target, node->last))) {
        return;
    }
    statement given = {frame, node};
    frame->mask =
        target != NULL ? traced_mask(frame, sole_subscript(target, HG_IS_BRACKETS)) : NULL;
    if (frame->mask != NULL) {
        const int trail_count = reading->trail_count;
        const hg_setback trouble = hg_attempt(reading, assign_all, &given);
        frame->mask = NULL;
        if (trouble == HG_NO_TROUBLE) {
            return;
        }
        if (trouble != HG_UNMASKS) {
            hg_raise_again(reading, trouble);
        }
        hg_undo(reading, trail_count);
    }
    assign_all(&given);
}

bool hg_lose_results(hg_call_frame *frame, const hg_syntax *node, hg_array *unknown) {
    if (node->kind == HG_IS_ASSIGNMENT) {
        const hg_syntax *target = node->first->first;
        for (int k = 0; target != NULL && k < node->first->part_count; k++, target = target->next) {
            if (target->kind != HG_IS_TILDE) {
                hg_assign_name(frame, name_in(frame->reading, target)->text, unknown);
            }
        }
        return true;
    }
    if (node->kind == HG_IS_CALL) {
        const hg_syntax *const name =
            node->first->kind == HG_IS_INDEX ? node->first->first : node->first;
        return name->kind == HG_IS_NAME &&
               (hg_only_shows(name->text) ||
                (name == node->first && hg_find_variable(frame, name->text) != NULL));
    }
    bool is_known = node->kind == HG_IS_IF || node->kind == HG_IS_BLOCK;
    for (const hg_syntax *part = node->first; part != NULL && is_known; part = part->next) {
        is_known = part->kind < HG_IS_BLOCK ? part->kind != HG_IS_UNREADABLE
                                            : hg_lose_results(frame, part, unknown);
    }
    return is_known;
}
