/* Replacing a part of an array. */
#include "translate/subscripts.h"

#include <string.h>

static bool is_nothing(const hg_array *array) {
    return array->kind == HG_DOUBLES && array->count == 0;
}

static void fill_with_empty(hg_reading *reading, hg_array *array, int first) {
    const int width = array->kind == HG_CELL_ARRAY ? 1 : array->field_count;
    hg_array *const empty = hg_empty(reading);
    for (int i = first * width; i < array->count * width; i++) {
        array->items[i] = array->items[i] != NULL ? array->items[i] : empty;
    }
}

/* Whether the elements keep their places in the new shape. */
static bool only_appends(const hg_array *array, hg_shape shape) {
    for (int d = 0; d < array->shape.rank - 1; d++) {
        if (array->shape.sizes[d] != shape.sizes[d] && hg_extent(array, d + 1, true) > 1) {
            return false;
        }
    }
    return true;
}

/* The array, or a copy, in a shape that is at least its own, and free to be changed. */
static hg_array *own(hg_reading *reading, hg_array *array, hg_shape shape) {
    double count = 1.0;
    for (int d = 0; d < shape.rank; d++) {
        count *= shape.sizes[d];
    }
    const int old_count = array->count;
    const bool appends = only_appends(array, shape);
    hg_array *made = array;
    if (array->epoch != reading->epoch || count > array->room || !appends) {
        const double room = count > old_count && appends ? fmax(count, 2.0 * old_count) : count;
        made =
            hg_new_like(reading, array, hg_matrix_shape((int)fmin(room, HG_MAX_ELEMENTS + 1.0), 1));
        made->room = made->count;
        made->epoch = reading->epoch;
        for (int i = 0; i < old_count; i++) {
            int place = appends ? i : 0;
            for (int d = 0, left = i, stride = 1; d < array->shape.rank && !appends; d++) {
                place += stride * (left % array->shape.sizes[d]);
                left /= array->shape.sizes[d];
                stride *= shape.sizes[d];
            }
            hg_copy_element(reading, made, place, array, i);
        }
    }
    made->shape = hg_trimmed(shape);
    made->count = (int)count;
    if (!hg_is_numeric(made) && made->count > old_count) {
        fill_with_empty(reading, made, appends ? old_count : 0);
    }
    return made;
}

/* The structs with those fields of another too that they lack, or with the other's fields alone. */
static hg_array *with_fields(hg_reading *reading, hg_array *array, const char *const *names,
                             int count, bool alone) {
    const int kept = alone ? 0 : array->field_count;
    const char **const fields = HG_TAKE(&reading->pool, const char *, kept + count);
    int total = 0;
    for (int f = 0; f < kept + count; f++) {
        if (f < kept || alone || hg_field_index(array, names[f - kept]) < 0) {
            fields[total++] = f < kept ? array->fields[f] : names[f - kept];
        }
    }
    if (total == kept && !alone) {
        return array;
    }
    hg_array *const made = hg_new_struct(reading, array->shape, fields, total);
    for (int f = 0; f < total; f++) {
        const int old = f < kept ? f : alone ? hg_field_index(array, fields[f]) : -1;
        for (int i = 0; i < array->count && old >= 0; i++) {
            made->items[i * total + f] = array->items[i * array->field_count + old];
        }
    }
    fill_with_empty(reading, made, 0);
    return made;
}

static hg_array *with_field(hg_reading *reading, hg_array *whole, const char *name,
                            hg_array *part) {
    if (is_nothing(whole)) {
        whole = hg_new_struct(reading, hg_matrix_shape(1, 1), NULL, 0);
    }
    if (whole->kind != HG_STRUCT_ARRAY || whole->count > 1) {
        hg_raise(reading, HG_FAILS, "the field %s is given to what is not one struct", name);
    }
    if (hg_field_index(whole, name) < 0) {
        whole = with_fields(reading, whole, &name, 1, false);
    }
    whole = own(reading, whole, hg_matrix_shape(1, 1));
    whole->items[hg_field_index(whole, name)] = part;
    return whole;
}

/* A colon in an array that has no size yet takes its length from the part. */
static void size_colons(hg_selection *selection, const hg_array *part) {
    int open = 0;
    for (int k = 0; k < selection->count; k++) {
        open += selection->along[k].places == NULL || selection->along[k].count != 1;
    }
    for (int k = 0, d = 0; k < selection->count; k++) {
        hg_subscript *const along = &selection->along[k];
        if (along->places != NULL && along->count == 1) {
            continue;
        }
        while (open < part->shape.rank && d < part->shape.rank && hg_size(part, d) == 1) {
            d++;
        }
        if (along->places == NULL) {
            along->count = along->reach = hg_size(part, d);
        }
        d++;
    }
}

/* Sets the extents of the selection to those of the shape. */
static hg_shape grown_shape(hg_reading *reading, const hg_array *whole, hg_selection *selection) {
    hg_shape shape = {selection->count, {0}};
    bool grows = false;
    for (int k = 0; k < selection->count; k++) {
        hg_subscript *const along = &selection->along[k];
        grows = grows || along->reach > along->extent;
        shape.sizes[k] = along->extent =
            along->reach > along->extent ? along->reach : along->extent;
    }
    if (!grows) {
        return whole->shape;
    }
    if (selection->count == 1 && whole->shape.rank == 2 &&
        (hg_size(whole, 0) <= 1 || hg_size(whole, 1) == 1)) {
        return hg_size(whole, 0) <= 1 ? hg_matrix_shape(1, shape.sizes[0])
                                      : hg_matrix_shape(shape.sizes[0], 1);
    }
    if (selection->count < whole->shape.rank) {
        hg_raise(reading, HG_FAILS, "an index is out of range, and the array cannot grow");
    }
    return shape;
}

/* Makes the two of one kind. */
static void reconcile(hg_reading *reading, hg_array **whole, hg_array **part) {
    hg_array *const a = *whole;
    hg_array *const b = *part;
    if (is_nothing(a) && b->kind >= HG_CHARACTERS) {
        *whole = hg_new_like(reading, b, a->shape);
    } else if (a->kind == HG_CELL_ARRAY && b->kind != HG_CELL_ARRAY) {
        *part = hg_cell_row(reading, HG_LIST(b));
    } else if (a->kind == HG_STRUCT_ARRAY && b->kind == HG_STRUCT_ARRAY) {
        *whole = with_fields(reading, a, b->fields, b->field_count, false);
        *part = with_fields(reading, b, (*whole)->fields, (*whole)->field_count, true);
    } else if (a->kind == HG_LOGICALS && b->kind == HG_DOUBLES && !reading->host.is_octave) {
        *part = hg_each(reading, HG_ACT_NE, HG_LIST(b, hg_number(reading, 0.0)), 0.0);
    } else if (hg_is_numeric(a) && hg_is_numeric(b) && a->kind != b->kind &&
               a->kind != HG_DOUBLES) {
        *whole = hg_reshaped(reading, a, HG_DOUBLES, a->shape);
    } else if (a->kind != b->kind && !(hg_is_numeric(a) && hg_is_numeric(b))) {
        hg_raise(reading, HG_FAILS, "a value of another kind is put into an array");
    }
}

static hg_array *scattered(hg_reading *reading, hg_array *whole, hg_list subscripts,
                           hg_array *part) {
    reconcile(reading, &whole, &part);
    hg_selection selection = hg_select(reading, whole, subscripts);
    if (subscripts.count > 1 && hg_size(whole, 0) + hg_size(whole, 1) == 0) {
        size_colons(&selection, part);
    }
    const hg_shape shape = grown_shape(reading, whole, &selection);
    double wanted = 1.0;
    for (int k = 0; k < selection.count; k++) {
        wanted *= selection.along[k].count;
    }
    if (part->count != 1 && part->count != wanted) {
        hg_raise(reading, HG_FAILS, "%d values are given to %.0f places", part->count, wanted);
    }
    whole = own(reading, whole, shape);
    int count = 0;
    const int *const places = hg_selected_places(reading, &selection, &count);
    for (int i = 0; i < count; i++) {
        hg_copy_element(reading, whole, places[i], part, part->count == 1 ? 0 : i);
    }
    return whole;
}

static hg_array *without(hg_reading *reading, hg_array *whole, hg_list subscripts) {
    hg_list inputs = hg_list_of(reading, whole);
    for (int k = 0; k < subscripts.count; k++) {
        hg_add(reading, &inputs, subscripts.items[k]);
    }
    const hg_list rest = whole->kind == HG_OPAQUE
                             ? hg_ask(reading, "hgosc.ode.without", inputs, 1)
                             : hg_arrange(reading, "hgosc.ode.without", inputs, 1);
    if (rest.count == 0) {
        hg_cannot_combine(reading, whole);
    }
    return rest.items[0];
}

static bool may_blend(const hg_call_frame *frame, const hg_array *whole, hg_list subscripts,
                      const hg_array *part) {
    return subscripts.count == 1 && whole->kind <= HG_LOGICALS && part->kind <= HG_LOGICALS &&
           hg_is_traced_mask(subscripts.items[0]) && subscripts.items[0]->count == whole->count &&
           !subscripts.items[0]->is_masked &&
           (part->is_masked ? frame->mask != NULL && hg_are_equal(subscripts.items[0], frame->mask)
                            : part->count == 1);
}

static hg_array *blended(hg_reading *reading, hg_array *whole, const hg_array *mask,
                         hg_array *part) {
    reconcile(reading, &whole, &part);
    hg_array *const made = hg_new_array(reading, whole->kind, whole->shape);
    for (int i = 0; i < whole->count; i++) {
        const hg_quantity value = hg_at(part, part->count == 1 ? 0 : i);
        hg_put(reading, made, i,
               hg_ifelse(&reading->trace, hg_at(mask, i), value, hg_at(whole, i)));
    }
    return made;
}

static hg_array *by_host(hg_reading *reading, hg_array *whole, hg_index index, hg_array *part) {
    if (whole->kind == HG_OPAQUE && whole->is_object &&
        strcmp(whole->class_name, "inputParser") != 0) {
        hg_raise(reading, HG_IS_REFUSED, "it changes an object of class %s", whole->class_name);
    }
    if (hg_any_traced(HG_LIST(whole, part))) {
        hg_cannot_combine(reading, whole->kind > HG_STRUCT_ARRAY ? whole : part);
    }
    return hg_ask_one(reading, "subsasgn", HG_LIST(whole, hg_index_struct(reading, index), part));
}

hg_array *hg_with_part(hg_call_frame *frame, hg_array *whole, hg_index index, hg_array *part) {
    hg_reading *const reading = frame->reading;
    if (part != NULL && index.kind == HG_IS_BRACKETS &&
        may_blend(frame, whole, index.subscripts, part)) {
        return blended(reading, whole, index.subscripts.items[0], part);
    }
    hg_refuse_masked(reading, HG_LIST(whole, part != NULL ? part : whole));
    index = hg_decided_index(reading, whole, index);
    if (part == NULL) {
        return without(reading, whole, index.subscripts);
    }
    if (whole->kind > HG_STRUCT_ARRAY ||
        (part->kind > HG_STRUCT_ARRAY && index.kind == HG_IS_BRACKETS &&
         whole->kind != HG_CELL_ARRAY)) {
        return by_host(reading, whole, index, part);
    }
    if (index.kind == HG_IS_FIELD) {
        return with_field(reading, whole, index.field, part);
    }
    if (index.subscripts.count == 0 ||
        (index.kind == HG_IS_BRACES && whole->kind != HG_CELL_ARRAY && !is_nothing(whole))) {
        hg_raise(reading, HG_FAILS, "an assignment has no valid index");
    }
    return scattered(reading, whole, index.subscripts,
                     index.kind == HG_IS_BRACES ? hg_cell_row(reading, HG_LIST(part)) : part);
}
