/* A function that only moves elements is given their numbers, and shows where each one goes. */
#include "translate/reading.h"

/* The elements that the numbers stand for; 0 stays 0. */
static hg_array *moved_elements(hg_reading *reading, const hg_array *x, const hg_array *places) {
    if (places->kind == HG_CELL_ARRAY) {
        hg_array *const cells = hg_new_array(reading, HG_CELL_ARRAY, places->shape);
        for (int i = 0; i < cells->count; i++) {
            cells->items[i] = moved_elements(reading, x, places->items[i]);
        }
        return cells;
    }
    if (places->kind != HG_DOUBLES) {
        hg_cannot_combine(reading, places);
    }
    hg_array *const result = hg_new_like(reading, x, places->shape);
    for (int i = 0; i < result->count; i++) {
        const double place = places->numbers[i];
        if (place >= 1.0 && place <= x->count) {
            hg_copy_element(reading, result, i, x, (int)place - 1);
        } else if (place != 0.0 || !hg_is_numeric(x)) {
            hg_raise(reading, HG_FAILS, "an array is given to a function that cannot arrange it");
        }
    }
    return result;
}

/* The same for the contents of a cell or a struct. */
static hg_array *moved_items(hg_reading *reading, const hg_array *x, int total,
                             const hg_array *places) {
    if (places->kind != HG_CELL_ARRAY && places->kind != HG_STRUCT_ARRAY) {
        hg_cannot_combine(reading, places);
    }
    hg_array *const result = hg_new_like(reading, places, places->shape);
    for (int i = 0; i < result->count * (result->kind == HG_CELL_ARRAY ? 1 : result->field_count);
         i++) {
        hg_array *const place = places->items[i];
        const bool is_place =
            hg_is_count(place) && place->numbers[0] >= 1.0 && place->numbers[0] <= total;
        result->items[i] = is_place ? x->items[(int)place->numbers[0] - 1] : place;
    }
    return result;
}

hg_list hg_arrange(hg_reading *reading, const char *name, hg_list inputs, int count) {
    if (hg_is_among(
            name,
            "size numel ndims rows columns isvector isrow iscolumn ismatrix issquare size_equal "
            "isfloat isinteger islogical isbool isa class ischar isstring iscell iscellstr "
            "isstruct "
            "issparse isobject is_function_handle isfield fieldnames numfields strcmp strcmpi ")) {
        hg_refuse_masked(reading, inputs);
        return hg_ask(reading, name, inputs, count);
    }
    const hg_array *const x = inputs.items[0];
    const bool moves_items =
        hg_is_among(name, "struct2cell cell2struct rmfield orderfields ") && !hg_is_numeric(x);
    if (x->kind > HG_STRUCT_ARRAY || count > 1 || hg_any_traced(hg_after(inputs, 1)) ||
        !(moves_items ||
          hg_is_among(name,
                      "reshape repmat repelem permute ipermute flip fliplr flipud circshift "
                      "diag tril triu rot90 squeeze vec num2cell mat2cell hgosc.ode.without "))) {
        return (hg_list){NULL, 0};
    }
    hg_refuse_masked(reading, inputs);
    hg_array *const numbers = moves_items ? hg_new_like(reading, x, x->shape)
                                          : hg_new_array(reading, HG_DOUBLES, x->shape);
    const int total = x->count * (moves_items && x->kind == HG_STRUCT_ARRAY ? x->field_count : 1);
    for (int i = 0; i < total; i++) {
        if (moves_items) {
            numbers->items[i] = hg_number(reading, i + 1.0);
        } else {
            numbers->numbers[i] = i + 1.0;
        }
    }
    hg_list given = hg_list_of(reading, numbers);
    for (int k = 1; k < inputs.count; k++) {
        hg_add(reading, &given, inputs.items[k]);
    }
    const hg_array *const places = hg_ask_one(reading, name, given);
    return hg_list_of(reading, moves_items ? moved_items(reading, x, total, places)
                                           : moved_elements(reading, x, places));
}
