#include "translate/subscripts.h"

int hg_extent(const hg_array *array, int position, bool is_last) {
    double extent = hg_size(array, position);
    for (int d = position + 1; d < array->shape.rank && is_last; d++) {
        extent *= array->shape.sizes[d];
    }
    return (int)fmin(extent, HG_MAX_ELEMENTS);
}

static hg_subscript subscript_of(hg_reading *reading, hg_array *given, int extent) {
    if (given->kind != HG_DOUBLES && hg_has_text(reading, given, ":")) {
        return (hg_subscript){NULL, extent, extent, extent, hg_matrix_shape(extent, 1)};
    }
    given = given->kind == HG_OPAQUE ? hg_ask_one(reading, "double", HG_LIST(given)) : given;
    if (!hg_is_numeric(given)) {
        hg_raise(reading, HG_FAILS, "an index is no real number");
    }
    hg_subscript made = {HG_TAKE(&reading->pool, int, given->count), 0, 0, extent, given->shape};
    for (int i = 0; i < given->count; i++) {
        const double place = given->kind == HG_LOGICALS ? i + 1.0 : given->numbers[i];
        if (!(place >= 1.0 && place <= HG_MAX_ELEMENTS && place == floor(place))) {
            hg_raise(reading, HG_FAILS, "%g is used as an index", place);
        }
        if (given->numbers[i] != 0.0) {
            made.places[made.count++] = (int)place - 1;
            made.reach = place > made.reach ? (int)place : made.reach;
        }
    }
    if (given->kind == HG_LOGICALS) {
        made.shape = given->count == 1                   ? hg_matrix_shape(made.count, made.count)
                     : given->count == hg_size(given, 1) ? hg_matrix_shape(1, made.count)
                                                         : hg_matrix_shape(made.count, 1);
    }
    return made;
}

hg_selection hg_select(hg_reading *reading, const hg_array *array, hg_list subscripts) {
    if (subscripts.count > HG_MAX_RANK) {
        hg_raise(reading, HG_IS_LOST, "it has more than %d subscripts", HG_MAX_RANK);
    }
    hg_selection selection;
    selection.count = subscripts.count;
    for (int k = 0; k < subscripts.count; k++) {
        selection.along[k] = subscript_of(reading, subscripts.items[k],
                                          hg_extent(array, k, k == subscripts.count - 1));
    }
    return selection;
}

int *hg_selected_places(hg_reading *reading, const hg_selection *selection, int *count) {
    double total = 1.0;
    for (int k = 0; k < selection->count; k++) {
        total *= selection->along[k].count;
    }
    hg_spend(&reading->trace, total / 32.0);
    *count = (int)total;
    int *const places = HG_TAKE(&reading->pool, int, *count);
    for (int k = 0, done = 1, stride = 1; k < selection->count && total > 0.0; k++) {
        const hg_subscript *const along = &selection->along[k];
        for (int j = along->count - 1; j >= 0; j--) {
            for (int i = 0; i < done; i++) {
                places[j * done + i] =
                    places[i] + stride * (along->places != NULL ? along->places[j] : j);
            }
        }
        done *= along->count;
        stride *= along->extent;
    }
    return places;
}

hg_shape hg_selected_shape(const hg_array *array, const hg_selection *selection) {
    const hg_subscript *const first = &selection->along[0];
    hg_shape shape = first->shape;
    if (selection->count > 1) {
        shape.rank = selection->count;
        for (int k = 0; k < selection->count; k++) {
            shape.sizes[k] = selection->along[k].count;
        }
    } else if (first->places != NULL && hg_is_vector(array) && array->count != 1 &&
               shape.rank == 2 && (shape.sizes[0] == 1 || shape.sizes[1] == 1)) {
        shape = hg_size(array, 0) == 1 ? hg_matrix_shape(1, first->count)
                                       : hg_matrix_shape(first->count, 1);
    }
    return shape;
}
