/* Results hold the coordinates q of a structure, whichever ones its model had. */
#include "reduced.h"

#include "base/text.h"

#include <string.h>

enum { MAX_DIMENSIONS = 32, ROWS_AT_ONCE = 256, MOST_OF_A_RUN = 3000000 };

/* Both tables are stored by columns. */
static void expand_rows(hg_context *context, const hg_origin *origin, const double *from,
                        size_t rows, double *to) {
    const size_t n = (size_t)origin->whole.size;
    for (size_t first = 0; first < rows; first += ROWS_AT_ONCE) {
        const int count = rows - first < ROWS_AT_ONCE ? (int)(rows - first) : ROWS_AT_ONCE;
        for (size_t i = 0; i < n; i++) {
            for (size_t j = 0; j < (size_t)origin->kept.size; j++) {
                hg_add_scaled(&to[first + i * rows], origin->shapes[j * n + i],
                              &from[first + j * rows], count);
            }
        }
        hg_poll(context);
    }
}

mxArray *hg_mex_restore(hg_context *context, const hg_model *model, mxArray *table, bool states) {
    const size_t n = (size_t)model->origin->whole.size;
    const size_t r = (size_t)model->coordinates;
    const size_t sliders = (size_t)model->slider_count;
    const size_t rows = mxGetNumberOfElements(table) / (states ? 2 * r + sliders : r);
    const size_t width = states ? 2 * n + sliders : n;
    const size_t dimensions = mxGetNumberOfDimensions(table);
    if (rows > HG_MAX_OUTPUT / width || dimensions > MAX_DIMENSIONS) {
        hg_abandon(context, HG_LIMIT,
                   "The output for all %zu coordinates would have more than %d numbers. Give "
                   "fewer times.",
                   n, HG_MAX_OUTPUT);
    }
    mwSize sizes[MAX_DIMENSIONS];
    for (size_t d = 0; d < dimensions; d++) {
        sizes[d] = d + 1 < dimensions ? mxGetDimensions(table)[d] : (mwSize)width;
    }
    mxArray *const whole = mxCreateNumericArray((mwSize)dimensions, sizes, mxDOUBLE_CLASS, mxREAL);
    const double *const from = mxGetPr(table);
    double *const to = mxGetPr(whole);
    expand_rows(context, model->origin, from, rows, to);
    if (states && rows > 0) {
        hg_reduction_note(hg_mex_rounds_of(context)->reduction, from, rows, 1, rows);
        expand_rows(context, model->origin, &from[r * rows], rows, &to[n * rows]);
        memcpy(&to[2 * n * rows], &from[2 * r * rows], sliders * rows * sizeof *to);
    }
    mxDestroyArray(table);
    return whole;
}

static int field_number(const mxArray *holder, const char *name) {
    int k =
        mxIsStruct(holder) && mxGetNumberOfElements(holder) == 1 ? mxGetNumberOfFields(holder) : 0;
    while (--k >= 0 && strcmp(mxGetFieldNameByNumber(holder, k), name) != 0) {
    }
    return k;
}

static bool has_reduced_width(const hg_model *model, const mxArray *value) {
    const size_t last = mxGetNumberOfDimensions(value) - 1;
    return mxIsDouble(value) && (size_t)mxGetDimensions(value)[last] == (size_t)model->coordinates;
}

static void restore_tables(hg_context *context, const hg_model *model, mxArray *holder) {
    static const char *const names[] = {"x", "v"};
    for (int i = 0; i < 2; i++) {
        const int k = field_number(holder, names[i]);
        mxArray *const table = k >= 0 ? mxGetFieldByNumber(holder, 0, k) : NULL;
        if (table != NULL && has_reduced_width(model, table)) {
            mxSetFieldByNumber(holder, 0, k, hg_mex_restore(context, model, table, false));
        }
    }
}

/* A run may do without its motion, since hg_eval can simulate it again. */
static void restore_motion(hg_context *context, const hg_model *model, mxArray *result) {
    const int k = field_number(result, "motion");
    mxArray *const packed = k >= 0 ? mxGetFieldByNumber(result, 0, k) : NULL;
    hg_motion motion = hg_mex_read_motion(context, packed);
    if (motion.pieces == 0 || motion.coordinates != model->coordinates) {
        return;
    }
    const size_t terms = motion.starts[motion.pieces] / (size_t)motion.coordinates;
    if (field_number(result, "span") >= 0 &&
        terms * (size_t)model->origin->whole.size > MOST_OF_A_RUN) {
        motion.pieces = 0;
    } else if (hg_expand_motion(context, model, &motion, &motion) != HG_OK) {
        hg_abandon(context, HG_LIMIT, "%s", hg_error_message(context));
    }
    mxSetFieldByNumber(result, 0, k, hg_mex_motion_struct(&motion));
    mxDestroyArray(packed);
}

static bool is_condensed(hg_context *context, const hg_model *model, const mxArray *result) {
    const mxArray *const method = mxGetField(result, 0, "method");
    return method != NULL && hg_can_condense(model) &&
           strcmp(hg_mex_read_text(context, method, HG_CORRUPT, "method"), "hb") == 0;
}

static const char *explain(hg_context *context, const hg_model *model, bool whole,
                           const mxArray *result) {
    const mxArray *const multipliers = mxGetField(result, 0, "multipliers");
    const hg_origin *const origin = model->origin;
    const bool judged = multipliers != NULL && !mxIsEmpty(multipliers);
    const mxArray *const estimated = mxGetField(result, 0, "estimated");
    hg_text note = {context, NULL, 0};
    hg_text_add(&note, "The motion is that of ");
    if (whole) {
        hg_text_add(&note, "the whole structure.");
    }
    if (whole && origin->shapes != NULL && judged) {
        hg_text_add(&note, " Its stability is that of ");
        whole = false;
    }
    if (!whole) {
        hg_text_add(&note, "a model reduced to %d mode%s %s a static correction%s.", origin->modes,
                    origin->modes > 1 ? "s" : "", origin->corrected ? "with" : "without",
                    origin->covers ? "" : ", which leaves out modes that the forcing reaches");
    }
    if (mxGetField(result, 0, "bifurcations") != NULL && judged && hg_spares_shooting(model) &&
        is_condensed(context, model, result)) {
        hg_text_add(
            &note,
            " The multipliers are estimates along the balanced orbits, unconfirmed by shooting.");
    }
    if (estimated != NULL &&
        hg_mex_element(mxGetData(estimated), mxGetClassID(estimated), 0) != 0.0) {
        hg_text_add(&note, " The error of the harmonics is an estimate, from a balance with more.");
    }
    return note.bytes;
}

/* Judges the reduction, and returns the field of that name. */
static mxArray *judge_reduction(hg_context *context, const hg_model *model, const mxArray *result) {
    const hg_origin *const origin = model->origin;
    const bool whole =
        origin->shapes == NULL || (!origin->balances_kept && is_condensed(context, model, result));
    const double error = whole ? 0.0 : hg_reduction_error(hg_mex_rounds_of(context)->reduction);
    hg_mex_judge(context, error);
    mxArray *const reduction = hg_mex_struct();
    hg_mex_set(reduction, "modes", mxCreateDoubleScalar(origin->modes));
    hg_mex_set(reduction, "error", mxCreateDoubleScalar(error));
    hg_mex_set(reduction, "note", hg_mex_text(explain(context, model, whole, result)));
    return reduction;
}

void hg_mex_restore_result(hg_context *context, const hg_model *model, mxArray *result) {
    if (hg_reduced(model) != NULL) {
        const int x = field_number(result, "x");
        const mxArray *const positions = x >= 0 ? mxGetFieldByNumber(result, 0, x) : NULL;
        if (positions != NULL && has_reduced_width(model, positions)) {
            const size_t rows = mxGetNumberOfElements(positions) / (size_t)model->coordinates;
            hg_reduction_note(hg_mex_rounds_of(context)->reduction, mxGetPr(positions), rows, 1,
                              rows);
        }
    }
    hg_mex_set(result, "reduction", judge_reduction(context, model, result));
    if (hg_reduced(model) == NULL) {
        return;
    }
    restore_tables(context, model, result);
    const int events = field_number(result, "events");
    if (events >= 0) {
        restore_tables(context, model, mxGetFieldByNumber(result, 0, events));
    }
    restore_motion(context, model, result);
}
