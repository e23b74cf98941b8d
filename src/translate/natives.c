/* The host's functions that make, measure and reduce arrays. */
#include "translate/subscripts.h"

#include <float.h>

static const hg_list NONE = {NULL, 0};

static hg_list number(const hg_request *r, hg_kind kind, double value) {
    return hg_list_of(r->reading, hg_scalar(r->reading, kind, hg_plain(value)));
}

/* ---- Making ---- */

/* From whole numbers, or one row of them. False for anything else. */
static bool read_shape(hg_list sizes, hg_shape *shape) {
    *shape = hg_matrix_shape(1, 1);
    const bool is_row = sizes.count == 1 && sizes.items[0]->count > 1;
    const int count = is_row ? sizes.items[0]->count : sizes.count;
    for (int d = 0; d < count; d++) {
        const hg_array *const given = sizes.items[is_row ? 0 : d];
        if (d >= HG_MAX_RANK || given->kind != HG_DOUBLES || hg_is_traced(given) ||
            (!is_row && given->count != 1)) {
            return false;
        }
        const double size = given->numbers[is_row ? d : 0];
        if (!(size >= 0.0 && size <= HG_MAX_ELEMENTS && size == floor(size))) {
            return false;
        }
        shape->sizes[d] = (int)size;
    }
    shape->sizes[1] = count == 1 ? shape->sizes[0] : shape->sizes[1];
    shape->rank = count > 2 ? count : 2;
    return true;
}

typedef enum { ZEROS, ONES, FALSES, TRUES, NANS, INFINITIES, PIS, EPSILON, EYE } filling;

static hg_list filled(const hg_request *r) {
    static const double values[] = {0.0, 1.0, 0.0, 1.0, NAN, INFINITY, HG_PI, DBL_EPSILON, 0.0};
    hg_list sizes = r->inputs;
    if (sizes.count > 2 && hg_has_text(r->reading, sizes.items[sizes.count - 2], "like") &&
        sizes.items[sizes.count - 1]->kind == HG_DOUBLES) {
        sizes.count -= 2;
    }
    hg_shape shape;
    if (!read_shape(sizes, &shape)) {
        return NONE;
    }
    hg_array *const array = hg_new_array(
        r->reading, r->variant == FALSES || r->variant == TRUES ? HG_LOGICALS : HG_DOUBLES, shape);
    for (int i = 0; i < array->count && values[r->variant] != 0.0; i++) {
        array->numbers[i] = values[r->variant];
    }
    for (int i = 0;
         r->variant == EYE && i < shape.sizes[0] && i < shape.sizes[1] && array->count > 0; i++) {
        array->numbers[i * (shape.sizes[0] + 1)] = 1.0;
    }
    return hg_list_of(r->reading, array);
}

static hg_list reshape(const hg_request *r) {
    const hg_array *const x = r->inputs.items[0];
    hg_list sizes = NONE;
    int open = -1;
    for (int k = 1; k < r->inputs.count; k++) {
        open = r->inputs.items[k]->count == 0 ? k - 1 : open;
        hg_add(r->reading, &sizes, open == k - 1 ? hg_number(r->reading, 1.0) : r->inputs.items[k]);
    }
    hg_shape shape;
    if (x->kind > HG_STRUCT_ARRAY || x->count == 0 || !read_shape(sizes, &shape) ||
        (sizes.count == 1 && sizes.items[0]->count == 1)) {
        return NONE;
    }
    double count = 1.0;
    for (int d = 0; d < shape.rank; d++) {
        count *= shape.sizes[d];
    }
    if (open >= 0 && count > 0.0) {
        shape.sizes[open] = (int)(x->count / count);
        count *= shape.sizes[open];
    }
    if (count != x->count) {
        hg_raise(r->reading, HG_FAILS, "%d elements are reshaped to %.0f", x->count, count);
    }
    return hg_list_of(r->reading, hg_reshaped(r->reading, x, x->kind, shape));
}

static hg_list joined(const hg_request *r) {
    const hg_array *const first = r->inputs.items[0];
    if (r->variant < 0 &&
        !(hg_is_count(first) && first->numbers[0] >= 1.0 && first->numbers[0] <= HG_MAX_RANK)) {
        return NONE;
    }
    const int dimension = r->variant < 0 ? (int)first->numbers[0] - 1 : r->variant;
    return hg_list_of(r->reading,
                      hg_concatenate(r->reading, dimension, hg_after(r->inputs, r->variant < 0)));
}

static hg_list range(const hg_request *r) {
    return hg_list_of(r->reading, hg_colon(r->reading, r->inputs));
}

static hg_list deal(const hg_request *r) {
    if (r->inputs.count != 1 && r->inputs.count != r->count) {
        hg_raise(r->reading, HG_FAILS, "deal has %d inputs for %d outputs", r->inputs.count,
                 r->count);
    }
    hg_list outputs = NONE;
    for (int k = 0; k < r->count; k++) {
        hg_add(r->reading, &outputs, r->inputs.items[k % r->inputs.count]);
    }
    return outputs;
}

static hg_list new_struct(const hg_request *r) {
    const int count = r->inputs.count / 2;
    const char **const fields = HG_TAKE(&r->reading->pool, const char *, count);
    hg_shape shape = hg_matrix_shape(1, 1);
    for (int f = 0; f < count; f++) {
        const hg_array *const value = r->inputs.items[2 * f + 1];
        fields[f] = hg_text_of(r->reading, r->inputs.items[2 * f]);
        const bool has_many = value->kind == HG_CELL_ARRAY && value->count != 1;
        if (fields[f] == NULL || (has_many && !hg_same_shape(shape, value->shape) &&
                                  !hg_same_shape(shape, hg_matrix_shape(1, 1)))) {
            return NONE;
        }
        shape = has_many ? value->shape : shape;
    }
    hg_array *const made = hg_new_struct(r->reading, shape, fields, count);
    for (int k = 0; k < made->count * count; k++) {
        hg_array *const value = r->inputs.items[2 * (k % count) + 1];
        made->items[k] =
            value->kind == HG_CELL_ARRAY ? value->items[k / count % value->count] : value;
        if (hg_field_index(made, fields[k % count]) != k % count) {
            return NONE;
        }
    }
    return r->inputs.count % 2 == 0 ? hg_list_of(r->reading, made) : NONE;
}

/* ---- Measuring ---- */

typedef enum { NUMEL, LENGTH, IS_EMPTY, IS_SCALAR, IS_NUMERIC } measure;

static hg_list measured(const hg_request *r) {
    const hg_array *const x = r->inputs.items[0];
    int longest = 0;
    for (int d = 0; d < x->shape.rank && x->count > 0; d++) {
        longest = x->shape.sizes[d] > longest ? x->shape.sizes[d] : longest;
    }
    const int answers[] = {x->count, longest, x->count == 0, x->count == 1, x->kind == HG_DOUBLES};
    return x->kind <= HG_HANDLE
               ? number(r, r->variant >= IS_EMPTY ? HG_LOGICALS : HG_DOUBLES, answers[r->variant])
               : NONE;
}

static hg_list size(const hg_request *r) {
    const hg_array *const x = r->inputs.items[0];
    const hg_array *const dimension = r->inputs.items[r->inputs.count - 1];
    if (x->kind > HG_HANDLE || (r->inputs.count == 2 && (r->count > 1 || !hg_is_count(dimension) ||
                                                         dimension->numbers[0] < 1.0))) {
        return NONE;
    }
    if (r->inputs.count == 2) {
        return number(r, HG_DOUBLES, hg_size(x, (int)dimension->numbers[0] - 1));
    }
    hg_list sizes = NONE;
    const int count = r->count > 1 ? r->count : x->shape.rank;
    for (int d = 0; d < count; d++) {
        hg_add(r->reading, &sizes, hg_number(r->reading, hg_extent(x, d, d == count - 1)));
    }
    return r->count > 1 ? sizes : hg_list_of(r->reading, hg_concatenate(r->reading, 1, sizes));
}

static hg_list is_field(const hg_request *r) {
    const char *const name = hg_text_of(r->reading, r->inputs.items[1]);
    const hg_array *const x = r->inputs.items[0];
    return name != NULL && x->kind == HG_STRUCT_ARRAY
               ? number(r, HG_LOGICALS, hg_field_index(x, name) >= 0)
               : NONE;
}

static hg_list same_text(const hg_request *r) {
    const char *const text = hg_text_of(r->reading, r->inputs.items[0]);
    return text != NULL && *text != '\0' && hg_text_of(r->reading, r->inputs.items[1]) != NULL
               ? number(r, HG_LOGICALS, hg_has_text(r->reading, r->inputs.items[1], text))
               : NONE;
}

/* ---- Along a dimension ---- */

typedef struct {
    hg_array *x;
    int stride, length; /* along the dimension */
    hg_shape reduced;
} lines;

/* The options are none, a dimension, or 'all'. */
static bool read_lines(const hg_request *r, hg_list options, lines *made) {
    hg_array *x = r->inputs.items[0];
    if (x->kind > HG_LOGICALS || !hg_is_traced(x) || options.count > 1) {
        return false;
    }
    int dimension = 0;
    if (options.count == 1 && hg_has_text(r->reading, options.items[0], "all")) {
        x = hg_reshaped(r->reading, x, x->kind, hg_matrix_shape(x->count, 1));
    } else if (options.count == 1) {
        if (!hg_is_count(options.items[0]) || options.items[0]->numbers[0] < 1.0) {
            return false;
        }
        dimension = (int)options.items[0]->numbers[0] - 1;
    }
    while (options.count == 0 && dimension < x->shape.rank && hg_size(x, dimension) == 1) {
        dimension++;
    }
    *made = (lines){x, 1, hg_size(x, dimension), x->shape};
    for (int d = 0; d < x->shape.rank; d++) {
        made->stride *= d < dimension ? x->shape.sizes[d] : 1;
        made->reduced.sizes[d] = d == dimension ? 1 : x->shape.sizes[d];
    }
    return true;
}

static int place_in(const lines *l, int line, int k) {
    return line % l->stride + l->stride * (k + l->length * (line / l->stride));
}

static hg_array *reduced(hg_reading *reading, const lines *l, hg_act act) {
    hg_array *const result =
        hg_new_array(reading, hg_gives_condition(act) ? HG_LOGICALS : HG_DOUBLES, l->reduced);
    hg_quantity *const terms = HG_TAKE(&reading->pool, hg_quantity, l->length);
    for (int line = 0; line < result->count; line++) {
        for (int k = 0; k < l->length; k++) {
            terms[k] = hg_at(l->x, place_in(l, line, k));
            terms[k] = hg_gives_condition(act)
                           ? hg_do(&reading->trace, HG_ACT_NE, terms[k], hg_plain(0.0))
                           : terms[k];
        }
        hg_put(reading, result, line, hg_join(&reading->trace, act, terms, l->length));
    }
    return result;
}

static hg_list reduction(const hg_request *r) {
    lines l;
    if (!read_lines(r, hg_after(r->inputs, 1), &l)) {
        return NONE;
    }
    bool leads = false;
    hg_array *const count = r->variant == HG_ACT_PLUS && l.length == l.x->count
                                ? hg_count_thresholds(r->reading, l.x, &leads)
                                : NULL;
    return hg_list_of(r->reading,
                      count != NULL ? count : reduced(r->reading, &l, (hg_act)r->variant));
}

static hg_list running(const hg_request *r) {
    lines l;
    if (!read_lines(r, hg_after(r->inputs, 1), &l)) {
        return NONE;
    }
    hg_array *const result = hg_new_array(r->reading, HG_DOUBLES, l.x->shape);
    for (int line = 0; line < result->count / l.length; line++) {
        hg_quantity so_far = hg_plain(r->variant == HG_ACT_TIMES);
        for (int k = 0; k < l.length; k++) {
            so_far = hg_do(&r->reading->trace, (hg_act)r->variant, so_far,
                           hg_at(l.x, place_in(&l, line, k)));
            hg_put(r->reading, result, place_in(&l, line, k), so_far);
        }
    }
    return hg_list_of(r->reading, result);
}

/* With the place of an extreme, or as the nearest of some nodes, it is left to a formula. */
static hg_list extreme(const hg_request *r) {
    lines l;
    if (r->count > 1 || r->inputs.count == 2 || !read_lines(r, hg_after(r->inputs, 2), &l) ||
        (r->variant == HG_ACT_MIN && l.length == l.x->count &&
         hg_distances(r->reading, l.x).count > 0)) {
        return NONE;
    }
    return hg_list_of(r->reading, reduced(r->reading, &l, (hg_act)r->variant));
}

const hg_native_entry hg_array_natives[] = {{"zeros", filled, ZEROS, 0, -1},
                                            {"ones", filled, ONES, 0, -1},
                                            {"false", filled, FALSES, 0, -1},
                                            {"true", filled, TRUES, 0, -1},
                                            {"NaN", filled, NANS, 0, -1},
                                            {"nan", filled, NANS, 0, -1},
                                            {"Inf", filled, INFINITIES, 0, -1},
                                            {"inf", filled, INFINITIES, 0, -1},
                                            {"pi", filled, PIS, 0, 0},
                                            {"eps", filled, EPSILON, 0, 0},
                                            {"eye", filled, EYE, 0, -1},
                                            {"reshape", reshape, 0, 2, -1},
                                            {"vertcat", joined, 0, 1, -1},
                                            {"horzcat", joined, 1, 1, -1},
                                            {"cat", joined, -1, 2, -1},
                                            {"colon", range, 0, 2, 3},
                                            {"deal", deal, 0, 1, -1},
                                            {"struct", new_struct, 0, 0, -1},
                                            {"numel", measured, NUMEL, 1, 1},
                                            {"length", measured, LENGTH, 1, 1},
                                            {"isempty", measured, IS_EMPTY, 1, 1},
                                            {"isscalar", measured, IS_SCALAR, 1, 1},
                                            {"isnumeric", measured, IS_NUMERIC, 1, 1},
                                            {"size", size, 0, 1, 2},
                                            {"isfield", is_field, 0, 2, 2},
                                            {"strcmp", same_text, 0, 2, 2},
                                            {"sum", reduction, HG_ACT_PLUS, 1, 2},
                                            {"prod", reduction, HG_ACT_TIMES, 1, 2},
                                            {"any", reduction, HG_ACT_OR, 1, 2},
                                            {"all", reduction, HG_ACT_AND, 1, 2},
                                            {"cumsum", running, HG_ACT_PLUS, 1, 2},
                                            {"cumprod", running, HG_ACT_TIMES, 1, 2},
                                            {"max", extreme, HG_ACT_MAX, 1, 3},
                                            {"min", extreme, HG_ACT_MIN, 1, 3},
                                            {NULL, NULL, 0, 0, 0}};
