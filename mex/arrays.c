/* Between the host's arrays and those of a reading, and the calls of the host that it makes. */
#include "translation.h"

#include <string.h>

enum { DEEPEST_NESTING = 100, LARGEST_SPARSE = 4000000 };

static const char *call_host(hg_reading *reading, const char *name, hg_list inputs, int count,
                             hg_array **outputs);

static const char *text_in(hg_reading *reading, const mxArray *value) {
    const hg_mark mark = hg_scratch_mark(reading->context);
    size_t length = 0;
    const char *const bytes = hg_mex_utf8(reading->context, value, &length);
    const char *const text = hg_take_text(&reading->pool, bytes, length);
    hg_release(reading->context, mark);
    return text;
}

static hg_array *import_numbers(hg_reading *reading, const mxArray *value, hg_shape shape) {
    const hg_kind kind = mxIsChar(value)      ? HG_CHARACTERS
                         : mxIsLogical(value) ? HG_LOGICALS
                                              : HG_DOUBLES;
    if (kind == HG_DOUBLES && !mxIsSparse(value) && !mxIsEmpty(value)) {
        hg_array *const array = hg_new_array(reading, HG_HANDLE, shape);
        array->kind = kind;
        array->numbers = mxGetPr(value);
        return array;
    }
    hg_array *const array = hg_new_array(reading, kind, shape);
    if (array->count > 0 && mxIsSparse(value)) {
        const mwIndex *const starts = mxGetJc(value);
        const mwIndex *const rows = mxGetIr(value);
        for (int j = 0; j < shape.sizes[1]; j++) {
            for (mwIndex k = starts[j]; k < starts[j + 1]; k++) {
                array->numbers[(size_t)rows[k] + (size_t)j * (size_t)shape.sizes[0]] =
                    hg_mex_element(mxGetData(value), mxGetClassID(value), (size_t)k);
            }
        }
    } else if (array->count > 0) {
        const void *const data = mxGetData(value);
        for (int i = 0; i < array->count; i++) {
            array->numbers[i] = kind == HG_LOGICALS   ? ((const mxLogical *)data)[i]
                                : sizeof(mxChar) == 1 ? ((const unsigned char *)data)[i]
                                                      : (double)((const mxChar *)data)[i];
        }
    }
    array->text =
        kind == HG_CHARACTERS && shape.sizes[1] == array->count ? text_in(reading, value) : NULL;
    return array;
}

static hg_array *import_opaque(hg_reading *reading, const mxArray *value, hg_shape shape) {
    const char *const name = mxGetClassName(value);
    const bool is_handle = strcmp(name, "function_handle") == 0 || strcmp(name, "inline") == 0;
    hg_array *const array = hg_new_array(reading, is_handle ? HG_HANDLE : HG_OPAQUE, shape);
    array->origin = value;
    if (!is_handle) {
        array->class_name = hg_take_text(&reading->pool, name, strlen(name));
        array->is_object =
            !mxIsNumeric(value) && !mxIsLogical(value) && !mxIsCell(value) && !mxIsStruct(value);
    }
    hg_array *characters = NULL;
    if (strcmp(name, "string") == 0 &&
        call_host(reading, "char", HG_LIST(array), 1, &characters) == NULL) {
        array->text = hg_text_of(reading, characters);
    }
    return array;
}

static hg_array *import(hg_reading *reading, const mxArray *value, int depth);

static hg_array *import_items(hg_reading *reading, const mxArray *value, hg_shape shape,
                              int depth) {
    if (mxIsCell(value)) {
        hg_array *const cells = hg_new_array(reading, HG_CELL_ARRAY, shape);
        for (int i = 0; i < cells->count; i++) {
            cells->items[i] = import(reading, mxGetCell(value, i), depth + 1);
        }
        return cells;
    }
    const int count = mxGetNumberOfFields(value);
    const char **const fields = HG_TAKE(&reading->pool, const char *, count);
    for (int f = 0; f < count; f++) {
        const char *const name = mxGetFieldNameByNumber(value, f);
        fields[f] = hg_take_text(&reading->pool, name, strlen(name));
    }
    hg_array *const structs = hg_new_struct(reading, shape, fields, count);
    for (int i = 0; i < structs->count * count; i++) {
        structs->items[i] =
            import(reading, mxGetFieldByNumber(value, i / count, i % count), depth + 1);
    }
    return structs;
}

static hg_array *import(hg_reading *reading, const mxArray *value, int depth) {
    if (value == NULL) {
        return hg_empty(reading);
    }
    const bool has_items = mxIsCell(value) || mxIsStruct(value);
    const bool is_array = has_items || mxIsNumeric(value) || mxIsLogical(value) || mxIsChar(value);
    hg_shape shape = hg_matrix_shape(1, 1);
    bool fits = is_array && mxGetNumberOfDimensions(value) <= HG_MAX_RANK &&
                depth < DEEPEST_NESTING &&
                (double)mxGetM(value) * (double)mxGetN(value) <=
                    (mxIsSparse(value) ? LARGEST_SPARSE : HG_MAX_ELEMENTS);
    for (int d = 0; fits && d < (int)mxGetNumberOfDimensions(value); d++) {
        shape.rank = d + 1;
        shape.sizes[d] = (int)fmin((double)mxGetDimensions(value)[d], HG_MAX_ELEMENTS);
    }
    fits = fits && (!mxIsNumeric(value) || (mxIsDouble(value) && !mxIsComplex(value)));
    hg_array *const array = !fits       ? import_opaque(reading, value, shape)
                            : has_items ? import_items(reading, value, shape, depth)
                                        : import_numbers(reading, value, shape);
    array->origin = value;
    return array;
}

hg_array *hg_mex_import(hg_reading *reading, const mxArray *value) {
    return import(reading, value, 0);
}

static mxArray *export_numbers(const hg_array *array, const mwSize *sizes) {
    const mwSize rank = (mwSize)array->shape.rank;
    if (array->kind == HG_CHARACTERS && array->text != NULL) {
        return hg_mex_text(array->text);
    }
    mxArray *const made = array->kind == HG_DOUBLES
                              ? mxCreateNumericArray(rank, sizes, mxDOUBLE_CLASS, mxREAL)
                          : array->kind == HG_LOGICALS ? mxCreateLogicalArray(rank, sizes)
                                                       : mxCreateCharArray(rank, sizes);
    void *const data = mxGetData(made);
    for (int i = 0; i < array->count; i++) {
        if (array->kind == HG_DOUBLES) {
            ((double *)data)[i] = array->numbers[i];
        } else if (array->kind == HG_LOGICALS) {
            ((mxLogical *)data)[i] = array->numbers[i] != 0.0;
        } else {
            ((mxChar *)data)[i] = (mxChar)(int)fmin(fmax(array->numbers[i], 0.0), 65535.0);
        }
    }
    return made;
}

mxArray *hg_mex_export(hg_reading *reading, const hg_array *array) {
    if (array->origin == NULL && array->kind == HG_HANDLE) {
        hg_array *const host = hg_mex_import(reading, reading->host.user);
        array = hg_ask_one(reading, "hgosc.ode.handle_of",
                           HG_LIST(hg_description(reading, array->closure), host));
    }
    if (array->origin != NULL) {
        return mxDuplicateArray(array->origin);
    }
    mwSize sizes[HG_MAX_RANK];
    for (int d = 0; d < array->shape.rank; d++) {
        sizes[d] = (mwSize)array->shape.sizes[d];
    }
    if (hg_is_numeric(array)) {
        return export_numbers(array, sizes);
    }
    if (array->kind > HG_STRUCT_ARRAY) {
        return hg_mex_matrix(NULL, 0, 0);
    }
    hg_descend(&reading->trace);
    const int width = array->kind == HG_CELL_ARRAY ? 1 : array->field_count;
    mxArray *const made =
        array->kind == HG_CELL_ARRAY
            ? mxCreateCellArray((mwSize)array->shape.rank, sizes)
            : mxCreateStructArray((mwSize)array->shape.rank, sizes, width, array->fields);
    for (int i = 0; i < array->count * width; i++) {
        if (array->kind == HG_CELL_ARRAY) {
            mxSetCell(made, i, hg_mex_export(reading, array->items[i]));
        } else {
            mxSetFieldByNumber(made, i / width, i % width, hg_mex_export(reading, array->items[i]));
        }
    }
    reading->trace.depth--;
    return made;
}

/* A trap loses the message of an error. So a call that fails is made again, in a function of the
 * host that catches it. */
static const char *call_host(hg_reading *reading, const char *name, hg_list inputs, int count,
                             hg_array **outputs) {
    mxArray **const given = HG_TAKE(&reading->pool, mxArray *, inputs.count + 1);
    mxArray **const taken = HG_TAKE(&reading->pool, mxArray *, count + 1);
    for (int k = 0; k < inputs.count; k++) {
        const hg_array *const input = inputs.items[k];
        given[k + 1] =
            input->origin != NULL ? (mxArray *)input->origin : hg_mex_export(reading, input);
    }
    hg_mex_leave_core();
    bool has_failed =
        mexCallMATLABWithTrap(count, taken + 1, inputs.count, given + 1, name) != NULL;
    for (int k = 0; k < count; k++) {
        has_failed = has_failed || taken[k + 1] == NULL;
    }
    if (has_failed) {
        given[0] = hg_mex_text(name);
        mexCallMATLAB(count + 1, taken, inputs.count + 1, given, "hgosc.ode.attempt");
    }
    hg_mex_enter_core();
    for (int k = 0; k < inputs.count; k++) {
        if (inputs.items[k]->origin == NULL) {
            mxDestroyArray(given[k + 1]);
        }
    }
    for (int k = 0; k < count; k++) {
        outputs[k] = hg_mex_import(reading, taken[k + 1]);
    }
    return has_failed && mxIsChar(taken[0]) ? text_in(reading, taken[0]) : NULL;
}

void hg_mex_begin_reading(hg_reading *reading, hg_context *context, const mxArray *host) {
    const char *const folder =
        hg_mex_read_text(context, hg_mex_field(context, host, "folder"), HG_ARGUMENT, "The folder");
    const double is_octave = hg_mex_read_number(context, hg_mex_field(context, host, "is_octave"),
                                                HG_ARGUMENT, "The host");
    const char *const library = hg_mex_read_text(context, hg_mex_field(context, host, "library"),
                                                 HG_ARGUMENT, "The folder");
    hg_begin_reading(reading, context,
                     (hg_reading_host){call_host, host, is_octave != 0.0, folder, library});
}
