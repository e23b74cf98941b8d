#include "friction.h"

#include "base/text.h"

#include <math.h>

static const char NAME[] = "Friction";

/* The directions of a structure's slips, as they are read. */
typedef struct {
    int size;
    int columns;
    size_t count;
    int *rows;
    int *places;
    double *values;
} slip_list;

static bool is_blank(const mxArray *item) {
    return item == NULL || mxIsEmpty(item);
}

static const char *read_mu(hg_context *context, const mxArray *item) {
    if (is_blank(item) || mxIsChar(item)) {
        return is_blank(item) ? "" : hg_mex_read_text(context, item, HG_OPTION, NAME);
    }
    const double mu = hg_mex_read_number(context, item, HG_OPTION, "The mu of Friction");
    if (!(mu >= 0.0 && isfinite(mu))) {
        hg_abandon(context, HG_OPTION,
                   "The mu of Friction must be finite and not negative, but it is %g.", mu);
    }
    return hg_number_text(context, mu, HG_FULL_DIGITS);
}

static void add_entry(hg_context *context, slip_list *list, int row, double value) {
    list->rows = hg_reserve(context, list->rows, list->count + 1, sizeof(int));
    list->places = hg_reserve(context, list->places, list->count + 1, sizeof(int));
    list->values = hg_reserve(context, list->values, list->count + 1, sizeof(double));
    list->rows[list->count] = row;
    list->places[list->count] = list->columns;
    list->values[list->count++] = value;
}

static void add_direction(hg_context *context, const mxArray *item, slip_list *list) {
    const hg_mex_numbers w =
        mxIsChar(item) || mxIsCell(item)
            ? (hg_mex_numbers){NULL, 0}
            : hg_mex_read_vector(context, item, HG_OPTION, "A slip of Friction");
    if (w.count == 1 && w.values[0] >= 1.0 && w.values[0] <= list->size &&
        w.values[0] == floor(w.values[0])) {
        add_entry(context, list, (int)w.values[0] - 1, 1.0);
    } else if (w.count > 1 && w.count == (size_t)list->size) {
        for (int i = 0; i < list->size; i++) {
            if (w.values[i] != 0.0) {
                add_entry(context, list, i, w.values[i]);
            }
        }
    } else {
        hg_abandon(
            context, HG_OPTION,
            "In a structure the slip of Friction is a direction: an index from 1 to %d, or a "
            "vector of so many numbers.",
            list->size);
    }
    list->columns++;
}

static const char *read_slip(hg_context *context, const mxArray *item, slip_list *list) {
    if (is_blank(item)) {
        return "";
    }
    if (list != NULL) {
        add_direction(context, item, list);
        return "v";
    }
    if (!mxIsChar(item)) {
        hg_abandon(context, HG_OPTION,
                   "The slip of Friction must be text, such as \"x' + r*th'\", or a cell of two.");
    }
    return hg_mex_read_text(context, item, HG_OPTION, NAME);
}

void hg_mex_read_friction(hg_context *context, const mxArray *value, hg_source *source,
                          hg_structure *structure) {
    const size_t rows = mxIsEmpty(value) ? 0 : mxGetM(value);
    if (rows > 0 && (!mxIsCell(value) || mxGetN(value) != 2 || rows > HG_MAX_BARRIERS)) {
        hg_abandon(context, rows > HG_MAX_BARRIERS ? HG_LIMIT : HG_OPTION,
                   "Friction must be a cell with a row {mu, slip} for each of at most %d barriers, "
                   "such as {0.3, \"x'\"}.",
                   HG_MAX_BARRIERS);
    }
    const char **const texts = HG_SCRATCH(context, const char *, HG_FRICTION_TEXTS *rows);
    slip_list slips = {.size = structure != NULL ? structure->size : 0};
    for (size_t r = 0; r < rows; r++) {
        const mxArray *const slip = mxGetCell(value, (mwIndex)(rows + r));
        const size_t listed = slip != NULL && mxIsCell(slip) ? mxGetNumberOfElements(slip) : 0;
        if (listed > 2) {
            hg_abandon(context, HG_OPTION,
                       "Row %zu of Friction has %zu slips, but a plane has two.", r + 1, listed);
        }
        texts[HG_FRICTION_TEXTS * r] = read_mu(context, mxGetCell(value, (mwIndex)r));
        for (size_t i = 0; i < 2; i++) {
            const mxArray *const item =
                i < listed ? mxGetCell(slip, (mwIndex)i) : (i == 0 ? slip : NULL);
            texts[HG_FRICTION_TEXTS * r + 1 + i] =
                read_slip(context, item, structure != NULL ? &slips : NULL);
        }
    }
    source->frictions = texts;
    source->friction_count = (int)rows;
    if (structure != NULL) {
        structure->slips = (hg_entries){slips.count, slips.rows, slips.places, slips.values};
    }
}

void hg_mex_load_friction(hg_context *context, const mxArray *model, hg_source *source) {
    const mxArray *const field = hg_mex_later_field(context, model, "friction");
    if (field == NULL) {
        return;
    }
    const size_t rows = mxGetM(field);
    if (!mxIsCell(field) || mxGetN(field) != HG_FRICTION_TEXTS || rows > HG_MAX_BARRIERS) {
        hg_abandon(context, HG_CORRUPT, "The field friction must be a cell with three columns.");
    }
    const char **const texts = HG_SCRATCH(context, const char *, HG_FRICTION_TEXTS *rows);
    for (size_t k = 0; k < HG_FRICTION_TEXTS * rows; k++) {
        const mxArray *const item =
            mxGetCell(field, (mwIndex)(k % HG_FRICTION_TEXTS * rows + k / HG_FRICTION_TEXTS));
        texts[k] = is_blank(item) ? "" : hg_mex_read_text(context, item, HG_CORRUPT, "friction");
    }
    source->frictions = texts;
    source->friction_count = (int)rows;
}

void hg_mex_write_friction(const hg_source *source, mxArray *model) {
    const int rows = source->friction_count;
    if (rows == 0) {
        return;
    }
    mxArray *const field = mxCreateCellMatrix((mwSize)rows, HG_FRICTION_TEXTS);
    for (int k = 0; k < HG_FRICTION_TEXTS * rows; k++) {
        mxSetCell(field, (mwIndex)(k % HG_FRICTION_TEXTS * rows + k / HG_FRICTION_TEXTS),
                  hg_mex_text(source->frictions[k]));
    }
    hg_mex_set(model, "friction", field);
    *mxGetPr(mxGetField(model, 0, "format")) = HG_MEX_SECOND_FORMAT;
}
