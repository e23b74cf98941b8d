/* Taking a part of an array. */
#include "translate/subscripts.h"

hg_array *hg_index_struct(hg_reading *reading, hg_index index) {
    static const char *fields[] = {"type", "subs"};
    hg_array *const made = hg_new_struct(reading, hg_matrix_shape(1, 1), fields, 2);
    const bool is_field = index.kind == HG_IS_FIELD;
    made->items[0] = hg_characters(reading, is_field                     ? "."
                                            : index.kind == HG_IS_BRACES ? "{}"
                                                                         : "()");
    made->items[1] =
        is_field ? hg_characters(reading, index.field) : hg_cell_row(reading, index.subscripts);
    return made;
}

static hg_array *decided_numbers(hg_reading *reading, const hg_array *given, int extent) {
    hg_array *const decided = hg_new_array(reading, HG_DOUBLES, given->shape);
    for (int i = 0; i < given->count; i++) {
        const hg_quantity place = hg_at(given, i);
        int guess = 1;
        while (place.row != 0 &&
               !hg_decide(reading, hg_do(&reading->trace, HG_ACT_EQ, place, hg_plain(guess)))) {
            if (++guess > extent) {
                hg_raise(reading, HG_FAILS, "an index is out of range");
            }
        }
        decided->numbers[i] = place.row != 0 ? guess : place.number;
    }
    return decided;
}

hg_index hg_decided_index(hg_reading *reading, const hg_array *whole, hg_index index) {
    const hg_list given = index.subscripts;
    hg_refuse_masked(reading, given);
    if (!hg_any_traced(given)) {
        return index;
    }
    index.subscripts = (hg_list){NULL, 0};
    for (int k = 0; k < given.count; k++) {
        hg_array *subscript = given.items[k];
        if (hg_is_traced(subscript) && !hg_is_numeric(subscript)) {
            hg_cannot_combine(reading, subscript);
        } else if (hg_is_traced_mask(subscript)) {
            subscript = hg_decide_each(reading, subscript);
        } else if (hg_is_traced(subscript)) {
            subscript =
                decided_numbers(reading, subscript, hg_extent(whole, k, k == given.count - 1));
        }
        hg_add(reading, &index.subscripts, subscript);
    }
    return index;
}

static hg_array *gathered(hg_reading *reading, const hg_array *whole, hg_list subscripts) {
    const hg_selection selection = hg_select(reading, whole, subscripts);
    for (int k = 0; k < selection.count; k++) {
        if (selection.along[k].reach > selection.along[k].extent) {
            hg_raise(reading, HG_FAILS, "the index %d is out of range, which ends at %d",
                     selection.along[k].reach, selection.along[k].extent);
        }
    }
    int count = 0;
    const int *const places = hg_selected_places(reading, &selection, &count);
    hg_array *const part = hg_new_like(reading, whole, hg_selected_shape(whole, &selection));
    for (int i = 0; i < count; i++) {
        hg_copy_element(reading, part, i, whole, places[i]);
    }
    return part;
}

/* The place in the whole, from 1, of each element that traced numbers pick. */
static hg_array *traced_places(hg_reading *reading, const hg_array *whole, hg_list subscripts) {
    hg_recording *const trace = &reading->trace;
    hg_array *at = hg_number(reading, 1.0);
    double stride = 1.0;
    for (int k = 0; k < subscripts.count; k++) {
        const int extent = hg_extent(whole, k, k == subscripts.count - 1);
        hg_array *along = subscripts.items[k];
        if (!hg_is_traced(along)) {
            hg_array *const every = hg_new_array(reading, HG_DOUBLES, hg_matrix_shape(1, extent));
            for (int i = 0; i < extent; i++) {
                every->numbers[i] = i + 1.0;
            }
            along = gathered(reading, every, HG_LIST(along));
        }
        for (int i = 0; i < along->count; i++) {
            const hg_quantity below = hg_do(trace, HG_ACT_LT, hg_at(along, i), hg_plain(1.0));
            hg_fault(reading, hg_do(trace, HG_ACT_OR, below,
                                    hg_do(trace, HG_ACT_GT, hg_at(along, i), hg_plain(extent))));
        }
        if (subscripts.count == 1) {
            const bool turns = hg_is_vector(whole) && whole->count > 1 && hg_is_vector(along);
            const int rows = hg_size(whole, 0) == 1 ? 1 : along->count;
            return turns ? hg_reshaped(reading, along, HG_DOUBLES,
                                       hg_matrix_shape(rows, along->count / rows))
                         : along;
        }
        hg_shape shape = {HG_MAX_RANK, {1, 1, 1, 1, 1, 1}};
        shape.sizes[k] = along->count;
        along = hg_each(
            reading, HG_ACT_MINUS,
            HG_LIST(hg_reshaped(reading, along, HG_DOUBLES, shape), hg_number(reading, 1.0)), 0.0);
        along = hg_each(reading, HG_ACT_TIMES, HG_LIST(hg_number(reading, stride), along), 0.0);
        at = hg_each(reading, HG_ACT_PLUS, HG_LIST(at, along), 0.0);
        stride *= extent;
    }
    return at;
}

/* Finite numbers make a table, and anything else a chain of choices. */
static hg_array *picked(hg_reading *reading, const hg_array *whole, hg_list subscripts) {
    hg_array *const at = traced_places(reading, whole, subscripts);
    const int count = whole->count;
    double *const edges = HG_TAKE(&reading->pool, double, count);
    double *const levels = HG_TAKE(&reading->pool, double, count);
    bool is_table = !hg_is_traced(whole);
    for (int k = 0; k < count; k++) {
        edges[k] = k + 1.5;
        levels[k] = whole->numbers[k];
        is_table = is_table && isfinite(levels[k]);
    }
    hg_array *const result = is_table ? hg_levels_at(reading, levels, edges, count, at)
                                      : hg_new_array(reading, HG_DOUBLES, at->shape);
    for (int i = 0; i < at->count && !is_table; i++) {
        hg_quantity value = hg_at(whole, count - 1);
        for (int k = count - 2; k >= 0; k--) {
            const hg_quantity is_here =
                hg_do(&reading->trace, HG_ACT_LT, hg_at(at, i), hg_plain(edges[k]));
            value = hg_ifelse(&reading->trace, is_here, hg_at(whole, k), value);
        }
        hg_put(reading, result, i, value);
    }
    return whole->kind == HG_LOGICALS
               ? hg_each(reading, HG_ACT_NE, HG_LIST(result, hg_number(reading, 0.0)), 0.0)
               : result;
}

static bool may_pick(const hg_array *whole, hg_list subscripts) {
    bool may = whole->kind <= HG_LOGICALS && whole->count > 0 && subscripts.count <= HG_MAX_RANK;
    for (int k = 0; k < subscripts.count; k++) {
        const hg_array *const subscript = subscripts.items[k];
        may = may && (subscript->kind == HG_DOUBLES || !hg_is_traced(subscript));
    }
    return may && hg_any_traced(subscripts);
}

/* In f(mask) = k*d(mask) every element is computed, and the mask chooses afterwards. */
static hg_array *all_for_mask(hg_reading *reading, hg_array *whole) {
    hg_array *const colon = hg_characters(reading, ":");
    hg_array *const all = gathered(reading, whole, HG_LIST(colon));
    all->is_masked = true;
    return all;
}

static hg_array *in_brackets(hg_call_frame *frame, hg_array *whole, hg_index index) {
    hg_reading *const reading = frame->reading;
    const hg_list subscripts = index.subscripts;
    if (subscripts.count == 0) {
        return whole;
    }
    const hg_array *const first = subscripts.items[0];
    if (subscripts.count == 1 && hg_is_numeric(whole) && hg_is_count(first) &&
        first->numbers[0] >= 1.0 && first->numbers[0] <= whole->count) {
        return hg_scalar(reading, whole->kind, hg_at(whole, (int)first->numbers[0] - 1));
    }
    if (subscripts.count == 1 && frame->mask != NULL && hg_is_numeric(whole) &&
        whole->count == first->count && hg_are_equal(first, frame->mask)) {
        return all_for_mask(reading, whole);
    }
    if (may_pick(whole, subscripts)) {
        hg_refuse_masked(reading, subscripts);
        return picked(reading, whole, subscripts);
    }
    return gathered(reading, whole, hg_decided_index(reading, whole, index).subscripts);
}

static hg_array *end_of_run(hg_reading *reading, const hg_array *run, hg_list subscripts) {
    if (subscripts.count == 1 && hg_is_count(subscripts.items[0]) &&
        subscripts.items[0]->numbers[0] == 1.0) {
        return run->items[0];
    }
    if (subscripts.count != 1 || !hg_are_equal(subscripts.items[0], run->items[2])) {
        hg_cannot_combine(reading, run);
    }
    return run->items[1];
}

hg_list hg_part(hg_call_frame *frame, hg_array *whole, hg_index index) {
    hg_reading *const reading = frame->reading;
    hg_refuse_masked(reading, HG_LIST(whole));
    if (whole->kind == HG_INDICES) {
        return hg_list_of(reading, end_of_run(reading, whole, index.subscripts));
    }
    if (whole->kind == HG_OPAQUE) {
        if (hg_any_traced(index.subscripts)) {
            hg_raise(reading, HG_IS_LOST, "it gives the state to a value of class %s",
                     whole->class_name);
        }
        return hg_ask(reading, "subsref", HG_LIST(whole, hg_index_struct(reading, index)), 1);
    }
    if (index.kind == HG_IS_BRACKETS && whole->kind <= HG_STRUCT_ARRAY) {
        return hg_list_of(reading, in_brackets(frame, whole, index));
    }
    if (index.kind == HG_IS_BRACES && whole->kind == HG_CELL_ARRAY) {
        const hg_array *const part = in_brackets(frame, whole, index);
        return (hg_list){part->items, part->count};
    }
    const int field = index.kind == HG_IS_FIELD && whole->kind == HG_STRUCT_ARRAY
                          ? hg_field_index(whole, index.field)
                          : -1;
    if (field < 0) {
        hg_raise(reading, HG_FAILS, "a value has no %s%s", index.field != NULL ? "field " : "cells",
                 index.field != NULL ? index.field : "");
    }
    hg_list values = {NULL, 0};
    for (int i = 0; i < whole->count; i++) {
        hg_add(reading, &values, whole->items[i * whole->field_count + field]);
    }
    return values;
}
