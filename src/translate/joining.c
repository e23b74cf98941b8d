/* [a, b], [a; b] and cat. */
#include "translate/reading.h"

static bool is_void(const hg_array *part) {
    return part->kind <= HG_STRUCT_ARRAY && part->shape.rank == 2 &&
           hg_size(part, 0) + hg_size(part, 1) <= 1;
}

static hg_array *by_host(hg_reading *reading, int dimension, hg_list parts, const hg_array *odd) {
    if (hg_any_traced(parts)) {
        hg_cannot_combine(reading, odd);
    }
    hg_list inputs = hg_list_of(reading, dimension > 1 ? hg_number(reading, dimension + 1) : NULL);
    for (int k = 0; k < parts.count; k++) {
        hg_add(reading, &inputs, parts.items[k]);
    }
    return hg_ask_one(reading,
                      dimension > 1    ? "cat"
                      : dimension == 0 ? "vertcat"
                                       : "horzcat",
                      inputs);
}

/* The same struct with its fields in the order of another's. */
static hg_array *in_order_of(hg_reading *reading, const hg_array *part, const hg_array *first) {
    hg_array *const ordered = hg_new_like(reading, first, part->shape);
    for (int f = 0; f < first->field_count; f++) {
        const int own = hg_field_index(part, first->fields[f]);
        if (own < 0 || part->field_count != first->field_count) {
            hg_raise(reading, HG_FAILS, "structs with different fields are joined");
        }
        for (int i = 0; i < part->count; i++) {
            ordered->items[i * first->field_count + f] = part->items[i * first->field_count + own];
        }
    }
    return ordered;
}

static hg_shape joined_shape(hg_reading *reading, int dimension, hg_list parts) {
    hg_shape shape = {HG_MAX_RANK, {0}};
    double length = 0.0;
    for (int k = 0; k < parts.count; k++) {
        const hg_array *const part = parts.items[k];
        for (int d = 0; d < HG_MAX_RANK; d++) {
            if (k > 0 && d != dimension && hg_size(part, d) != shape.sizes[d]) {
                hg_raise(reading, HG_FAILS, "arrays of %d-by-%d and %d-by-%d are joined",
                         hg_size(parts.items[0], 0), hg_size(parts.items[0], 1), hg_size(part, 0),
                         hg_size(part, 1));
            }
            shape.sizes[d] = hg_size(part, d);
        }
        length += hg_size(part, dimension);
    }
    shape.sizes[dimension] = (int)fmin(length, HG_MAX_ELEMENTS + 1.0);
    return shape;
}

static hg_array *of_one_kind(hg_reading *reading, int dimension, hg_list parts, hg_kind kind) {
    hg_array *const result =
        hg_new_like(reading, parts.items[0], joined_shape(reading, dimension, parts));
    result->kind = kind;
    int layers = 1;
    for (int d = dimension + 1; d < HG_MAX_RANK; d++) {
        layers *= hg_size(result, d);
    }
    for (int layer = 0, at = 0; layer < layers; layer++) {
        for (int k = 0; k < parts.count; k++) {
            const int length = parts.items[k]->count / layers;
            for (int i = 0; i < length; i++) {
                hg_copy_element(reading, result, at++, parts.items[k], layer * length + i);
            }
        }
    }
    return result;
}

/* A cell takes in all else, characters take in numbers, and doubles logicals. */
static hg_kind joined_kind(hg_list parts) {
    bool has[HG_UNKNOWN + 1] = {false};
    for (int k = 0; k < parts.count; k++) {
        has[parts.items[k]->kind] = true;
    }
    static const hg_kind order[] = {HG_CELL_ARRAY,   HG_INDICES,    HG_OPAQUE, HG_HANDLE,
                                    HG_STRUCT_ARRAY, HG_CHARACTERS, HG_DOUBLES};
    for (size_t i = 0; i < sizeof order / sizeof order[0]; i++) {
        if (has[order[i]]) {
            return order[i];
        }
    }
    return has[HG_LOGICALS] ? HG_LOGICALS : HG_DOUBLES;
}

hg_array *hg_concatenate(hg_reading *reading, int dimension, hg_list parts) {
    if (parts.count == 1) {
        return parts.items[0];
    }
    hg_refuse_masked(reading, parts);
    const hg_kind kind = joined_kind(parts);
    hg_list kept = {NULL, 0};
    for (int k = 0; k < parts.count; k++) {
        hg_array *part = parts.items[k];
        if (is_void(part)) {
            continue;
        }
        if (kind == HG_CELL_ARRAY && part->kind != HG_CELL_ARRAY) {
            part = hg_cell_row(reading, HG_LIST(part));
        } else if (part->kind > HG_STRUCT_ARRAY ||
                   (kind == HG_STRUCT_ARRAY && part->kind != kind)) {
            return by_host(reading, dimension, parts, part);
        } else if (kind == HG_STRUCT_ARRAY && kept.count > 0) {
            part = in_order_of(reading, part, kept.items[0]);
        } else if (kind == HG_CHARACTERS && hg_is_traced(part)) {
            hg_raise(reading, HG_IS_LOST, "it makes characters of the state");
        }
        hg_add(reading, &kept, part);
    }
    if (kept.count == 0) {
        return parts.count > 0 ? by_host(reading, dimension, parts, parts.items[0])
                               : hg_empty(reading);
    }
    return of_one_kind(reading, dimension, kept, kind);
}
