#include "translate/reading.h"

#include <string.h>

hg_shape hg_matrix_shape(int rows, int columns) {
    return (hg_shape){2, {rows, columns}};
}

hg_shape hg_trimmed(hg_shape shape) {
    while (shape.rank > 2 && shape.sizes[shape.rank - 1] == 1) {
        shape.rank--;
    }
    return shape;
}

bool hg_same_shape(hg_shape a, hg_shape b) {
    return a.rank == b.rank && memcmp(a.sizes, b.sizes, (size_t)a.rank * sizeof(int)) == 0;
}

static hg_array *new_header(hg_reading *reading, hg_kind kind, hg_shape shape) {
    double count = 1.0;
    for (int d = 0; d < shape.rank; d++) {
        count *= shape.sizes[d];
    }
    if (count > HG_MAX_ELEMENTS) {
        hg_abandon(reading->context, HG_LIMIT, "it makes an array of more than %d elements",
                   HG_MAX_ELEMENTS);
    }
    hg_array *const array = HG_TAKE(&reading->pool, hg_array, 1);
    array->kind = kind;
    array->shape = hg_trimmed(shape);
    array->count = (int)count;
    return array;
}

hg_array *hg_new_array(hg_reading *reading, hg_kind kind, hg_shape shape) {
    hg_array *const array = new_header(reading, kind, shape);
    if (hg_is_numeric(array)) {
        array->numbers = HG_TAKE(&reading->pool, double, array->count);
    } else if (kind == HG_CELL_ARRAY) {
        array->items = HG_TAKE(&reading->pool, hg_array *, array->count);
    }
    return array;
}

hg_array *hg_new_struct(hg_reading *reading, hg_shape shape, const char **fields, int count) {
    hg_array *const array = new_header(reading, HG_STRUCT_ARRAY, shape);
    array->items = HG_TAKE(&reading->pool, hg_array *, ((size_t)array->count * (size_t)count));
    array->fields = fields;
    array->field_count = count;
    return array;
}

hg_array *hg_new_like(hg_reading *reading, const hg_array *model, hg_shape shape) {
    return model->kind == HG_STRUCT_ARRAY
               ? hg_new_struct(reading, shape, model->fields, model->field_count)
               : hg_new_array(reading, model->kind, shape);
}

hg_array *hg_scalar(hg_reading *reading, hg_kind kind, hg_quantity value) {
    hg_array *const array = hg_new_array(reading, kind, hg_matrix_shape(1, 1));
    hg_put(reading, array, 0, value);
    return array;
}

hg_array *hg_number(hg_reading *reading, double value) {
    return hg_scalar(reading, HG_DOUBLES, hg_plain(value));
}

hg_array *hg_empty(hg_reading *reading) {
    return hg_new_array(reading, HG_DOUBLES, hg_matrix_shape(0, 0));
}

hg_array *hg_characters(hg_reading *reading, const char *text) {
    const int length = (int)strlen(text);
    hg_array *const array =
        hg_new_array(reading, HG_CHARACTERS, hg_matrix_shape(length > 0, length));
    for (int i = 0; i < length; i++) {
        array->numbers[i] = (unsigned char)text[i];
    }
    array->text = text;
    return array;
}

hg_array *hg_cell_row(hg_reading *reading, hg_list items) {
    hg_array *const row = hg_new_array(reading, HG_CELL_ARRAY, hg_matrix_shape(1, items.count));
    for (int k = 0; k < items.count; k++) {
        row->items[k] = items.items[k];
    }
    return row;
}

hg_array *hg_new_unknown(hg_reading *reading, const char *cause) {
    hg_array *const array = new_header(reading, HG_UNKNOWN, hg_matrix_shape(1, 1));
    array->text = cause;
    array->place = reading->place;
    return array;
}

hg_array *hg_reshaped(hg_reading *reading, const hg_array *array, hg_kind kind, hg_shape shape) {
    hg_array *const other = HG_TAKE(&reading->pool, hg_array, 1);
    *other = *array;
    other->kind = kind;
    other->shape = hg_trimmed(shape);
    other->origin = other->text = NULL;
    other->epoch = 0;
    return other;
}

void hg_put(hg_reading *reading, hg_array *array, int at, hg_quantity value) {
    if (value.row != 0 && array->rows == NULL) {
        array->rows =
            HG_TAKE(&reading->pool, int, array->room > array->count ? array->room : array->count);
    }
    array->numbers[at] = value.number;
    if (array->rows != NULL) {
        array->rows[at] = value.row;
    }
}

void hg_copy_element(hg_reading *reading, hg_array *to, int at, const hg_array *from, int source) {
    if (hg_is_numeric(to)) {
        hg_put(reading, to, at, hg_at(from, source));
        return;
    }
    const int width = to->kind == HG_CELL_ARRAY ? 1 : to->field_count;
    for (int f = 0; f < width; f++) {
        hg_array *const item = from->items[(size_t)source * (size_t)width + (size_t)f];
        item->epoch = 0;
        to->items[(size_t)at * (size_t)width + (size_t)f] = item;
    }
}

const char *hg_text_of(hg_reading *reading, hg_array *array) {
    if (array->text == NULL && array->kind == HG_CHARACTERS &&
        (array->count == 0 || array->count == hg_size(array, 1))) {
        char *const text = HG_TAKE(&reading->pool, char, array->count + 1);
        for (int i = 0; i < array->count; i++) {
            const double code = array->numbers[i];
            text[i] = (char)(code >= 1.0 && code <= 255.0 ? (unsigned char)code : '?');
        }
        return text;
    }
    return array->kind != HG_UNKNOWN ? array->text : NULL;
}

bool hg_has_text(hg_reading *reading, hg_array *array, const char *text) {
    const char *const own = hg_text_of(reading, array);
    return own != NULL && strcmp(own, text) == 0;
}

int hg_field_index(const hg_array *array, const char *name) {
    for (int f = 0; f < array->field_count; f++) {
        if (array->fields[f][0] == name[0] && strcmp(array->fields[f], name) == 0) {
            return f;
        }
    }
    return -1;
}

hg_array *hg_field_value(const hg_array *array, const char *name) {
    const int f =
        array->kind == HG_STRUCT_ARRAY && array->count == 1 ? hg_field_index(array, name) : -1;
    return f >= 0 ? array->items[f] : NULL;
}

bool hg_is_traced(const hg_array *array) {
    if (array->origin != NULL) {
        return false;
    }
    if (hg_is_numeric(array)) {
        for (int i = 0; i < array->count && array->rows != NULL; i++) {
            if (array->rows[i] != 0) {
                return true;
            }
        }
        return false;
    }
    if (array->kind == HG_CELL_ARRAY || array->kind == HG_STRUCT_ARRAY) {
        return hg_any_traced((hg_list){
            array->items, array->count * (array->kind == HG_CELL_ARRAY ? 1 : array->field_count)});
    }
    if (array->kind == HG_HANDLE) {
        return array->closure->captured != NULL && hg_is_traced(array->closure->captured);
    }
    return array->kind != HG_OPAQUE;
}

bool hg_any_traced(hg_list list) {
    for (int k = 0; k < list.count; k++) {
        if (hg_is_traced(list.items[k])) {
            return true;
        }
    }
    return false;
}

static bool are_same_handles(const hg_callee *a, const hg_callee *b) {
    return a != NULL && b != NULL && a->lambda == b->lambda && a->unit == b->unit &&
           a->family == b->family &&
           (a->lambda != NULL ? hg_are_equal(a->captured, b->captured)
                              : strcmp(a->name, b->name) == 0);
}

bool hg_are_alike(const hg_array *a, const hg_array *b, bool exactly) {
    if (a == b || a == NULL || b == NULL) {
        return a == b;
    }
    const bool may_blend = !exactly && a->kind <= HG_LOGICALS && b->kind <= HG_LOGICALS;
    bool alike = hg_same_shape(a->shape, b->shape) && (a->kind == b->kind || may_blend) &&
                 a->field_count == b->field_count && a->is_masked == b->is_masked;
    if (!alike || may_blend) {
        return alike;
    }
    if (a->kind == HG_HANDLE) {
        return are_same_handles(a->closure, b->closure);
    }
    if (a->kind > HG_STRUCT_ARRAY) {
        return a->kind == HG_OPAQUE && a->text != NULL && b->text != NULL &&
               strcmp(a->text, b->text) == 0;
    }
    for (int f = 0; f < a->field_count && alike; f++) {
        alike = strcmp(a->fields[f], b->fields[f]) == 0;
    }
    for (int i = 0; i < a->count * (a->kind == HG_STRUCT_ARRAY ? a->field_count : 1) && alike;
         i++) {
        alike = hg_is_numeric(a) ? hg_same(hg_at(a, i), hg_at(b, i))
                                 : hg_are_alike(a->items[i], b->items[i], exactly);
    }
    return alike;
}

void hg_add(hg_reading *reading, hg_list *list, hg_array *item) {
    HG_APPEND(&reading->pool, list->items, list->count, item);
}

hg_list hg_list_of(hg_reading *reading, hg_array *item) {
    hg_list list = {NULL, 0};
    if (item != NULL) {
        hg_add(reading, &list, item);
    }
    return list;
}
