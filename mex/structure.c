/* The struct of a structure. A matrix is stored as rows [i j value], which the checksum covers. */
#include "reduced.h"

#include "base/text.h"

#include <math.h>
#include <stdio.h>

enum { NAME_SIZE = 24, MOST_NAMED = 3 };

static hg_entries read_table(hg_context *context, const mxArray *value, const char *name) {
    const hg_mex_numbers table = hg_mex_read_array(context, value, HG_CORRUPT, name);
    const size_t count = table.count / 3;
    int *const places = HG_SCRATCH(context, int, 2 * count);
    bool fits = count == 0 ? table.count == 0 : mxGetM(value) == count;
    for (size_t k = 0; k < 2 * count && fits; k++) {
        fits = table.values[k] >= 1.0 && table.values[k] <= HG_MAX_OUTPUT;
        places[k] = fits ? (int)table.values[k] - 1 : 0;
    }
    if (!fits) {
        hg_abandon(context, HG_CORRUPT, "The field %s must have rows [i j value].", name);
    }
    return (hg_entries){count, places, places + count, table.values + 2 * count};
}

static hg_entries read_entries(hg_context *context, const mxArray *holder, const char *name) {
    return read_table(context, hg_mex_field(context, holder, name), name);
}

static hg_attachments read_attachments(hg_context *context, const mxArray *model,
                                       const char *name) {
    const mxArray *const list = hg_mex_field(context, model, name);
    const hg_mex_texts texts =
        hg_mex_read_texts(context, hg_mex_field(context, list, "texts"), HG_CORRUPT, name);
    return (hg_attachments){texts.count, read_entries(context, list, "directions"), texts.items};
}

static int read_count(hg_context *context, const mxArray *model, const char *name) {
    return hg_mex_read_integer(context, hg_mex_field(context, model, name), HG_CORRUPT, name, 0,
                               HG_MAX_OUTPUT);
}

/* A struct that has these has the format 2, since one that did not know them would misread it. */
static void read_later_fields(hg_context *context, const mxArray *model, hg_structure *s) {
    const mxArray *const places = hg_mex_later_field(context, model, "places");
    const mxArray *const linear = hg_mex_later_field(context, model, "linear");
    const mxArray *const slips = hg_mex_later_field(context, model, "slips");
    if (slips != NULL) {
        s->slips = read_table(context, slips, "slips");
    }
    if (places != NULL) {
        const hg_mex_numbers given = hg_mex_read_vector(context, places, HG_CORRUPT, "places");
        int *const numbers = HG_SCRATCH(context, int, s->elements.count);
        for (int k = 0; k < s->elements.count; k++) {
            const bool fits =
                given.count == (size_t)s->elements.count && fabs(given.values[k]) <= HG_MAX_OUTPUT;
            numbers[k] = fits ? (int)given.values[k] : -1;
        }
        s->places = numbers;
    }
    if (linear != NULL) {
        const mxArray *const matrices = hg_mex_field(context, linear, "matrices");
        const hg_mex_texts texts = hg_mex_read_texts(
            context, hg_mex_field(context, linear, "texts"), HG_CORRUPT, "linear");
        if (!mxIsCell(matrices) || mxGetNumberOfElements(matrices) != (size_t)texts.count) {
            hg_abandon(context, HG_CORRUPT, "The field linear must have a matrix for each text.");
        }
        hg_linear_term *const terms = HG_SCRATCH(context, hg_linear_term, texts.count);
        for (int l = 0; l < texts.count; l++) {
            terms[l] = (hg_linear_term){
                read_table(context, mxGetCell(matrices, (mwIndex)l), "linear"), texts.items[l]};
        }
        s->linear = terms;
        s->linear_count = texts.count;
    }
}

hg_structure *hg_mex_read_structure(hg_context *context, const mxArray *model) {
    hg_structure *const s = HG_SCRATCH(context, hg_structure, 1);
    s->size = read_count(context, model, "size");
    s->mass = read_entries(context, model, "M");
    s->damping = read_entries(context, model, "C");
    s->stiffness = read_entries(context, model, "K");
    s->elements = read_attachments(context, model, "elements");
    s->loads = read_attachments(context, model, "loads");
    s->stops = read_attachments(context, model, "stops");
    s->modes = read_count(context, model, "modes");
    s->solver = &hg_mex_sparse_solver;
    read_later_fields(context, model, s);
    return s;
}

static mxArray *entry_table(const hg_entries *entries) {
    const size_t count = entries->count;
    mxArray *const table = mxCreateDoubleMatrix((mwSize)count, 3, mxREAL);
    double *const values = mxGetPr(table);
    for (size_t k = 0; k < count; k++) {
        values[k] = entries->rows[k] + 1.0;
        values[count + k] = entries->columns[k] + 1.0;
        values[2 * count + k] = entries->values[k];
    }
    return table;
}

static mxArray *attachment_struct(const hg_attachments *list) {
    mxArray *const result = hg_mex_struct();
    hg_mex_set(result, "directions", entry_table(&list->directions));
    hg_mex_set(result, "texts", hg_mex_cell(list->texts, list->count));
    return result;
}

/* Such as "element on q3 - q4: x^3". */
static const char *describe(hg_context *context, const char *role, const hg_attachments *list,
                            int k) {
    const hg_entries *const entries = &list->directions;
    hg_text text = {context, NULL, 0};
    hg_text_add(&text, "%s on", role);
    int named = 0;
    for (size_t e = 0; e < entries->count && named <= MOST_NAMED; e++) {
        const double value = entries->values[e];
        if (entries->columns[e] != k) {
            continue;
        }
        if (named++ == MOST_NAMED) {
            hg_text_add(&text, " ...");
        } else {
            const bool unit = fabs(value) == 1.0;
            hg_text_add(&text, " %s%s%sq%d", value < 0.0 ? "- " : (named > 1 ? "+ " : ""),
                        unit ? "" : hg_number_text(context, fabs(value), 4), unit ? "" : " ",
                        entries->rows[e] + 1);
        }
    }
    hg_text_add(&text, "%s: %s", named > 0 ? "" : " nothing", list->texts[k]);
    return text.bytes;
}

static void set_descriptions(hg_context *context, const hg_structure *s, mxArray *result) {
    const int forces = s->linear_count + s->elements.count + s->loads.count;
    const char **const lines = HG_SCRATCH(context, const char *, 1 + forces + s->stops.count);
    const char **line = lines;
    *line++ = s->linear_count > 0 ? "M q'' + C q' + K q + linear terms + elements = loads"
                                  : "M q'' + C q' + K q + elements = loads";
    for (int k = 0; k < s->elements.count; k++) {
        char role[2 * NAME_SIZE] = "element";
        if (s->places != NULL && s->places[k] > 0) {
            snprintf(role, sizeof role, "%s x%d",
                     s->places[k] == 1 ? "element with" : "    and with", s->places[k]);
        }
        *line++ = describe(context, role, &s->elements, k);
    }
    for (int k = 0; k < s->loads.count; k++) {
        *line++ = describe(context, "load", &s->loads, k);
    }
    for (int l = 0; l < s->linear_count; l++) {
        hg_text text = {context, NULL, 0};
        hg_text_add(&text, "linear term %d: its matrix times %s", l + 1, s->linear[l].text);
        *line++ = text.bytes;
    }
    for (int k = 0; k < s->stops.count; k++) {
        *line++ = describe(context, "stop", &s->stops, k);
    }
    hg_text name = {context, NULL, 0};
    hg_text_add(&name, "structure of %d coordinate%s", s->size, s->size > 1 ? "s" : "");
    hg_mex_set(result, "name", hg_mex_text(name.bytes));
    hg_mex_set(result, "equations", hg_mex_cell(lines, 1 + forces));
    hg_mex_set(result, "barriers", hg_mex_cell(&lines[1 + forces], s->stops.count));
}

static void write_later_fields(hg_context *context, const hg_structure *s, mxArray *result) {
    if (s->places != NULL) {
        double *const places = HG_SCRATCH(context, double, s->elements.count);
        for (int k = 0; k < s->elements.count; k++) {
            places[k] = s->places[k];
        }
        hg_mex_set(result, "places", hg_mex_matrix(places, (size_t)s->elements.count, 1));
    }
    if (s->linear_count > 0) {
        const char **const texts = HG_SCRATCH(context, const char *, s->linear_count);
        mxArray *const matrices = mxCreateCellMatrix((mwSize)s->linear_count, 1);
        for (int l = 0; l < s->linear_count; l++) {
            texts[l] = s->linear[l].text;
            mxSetCell(matrices, (mwIndex)l, entry_table(&s->linear[l].matrix));
        }
        mxArray *const linear = hg_mex_struct();
        hg_mex_set(linear, "matrices", matrices);
        hg_mex_set(linear, "texts", hg_mex_cell(texts, s->linear_count));
        hg_mex_set(result, "linear", linear);
    }
    if (s->rest.friction_count > 0) {
        hg_mex_set(result, "slips", entry_table(&s->slips));
    }
    if (s->places != NULL || s->linear_count > 0) {
        *mxGetPr(mxGetField(result, 0, "format")) = HG_MEX_SECOND_FORMAT;
    }
}

void hg_mex_write_structure(hg_context *context, const hg_mex_problem *problem, mxArray *result) {
    const hg_structure *const s = problem->structure;
    const hg_model *const model = problem->model;
    const int n = s->size;
    const char **const names = HG_SCRATCH(context, const char *, 2 * n + model->slider_count);
    for (int i = 0; i < 2 * n; i++) {
        char *const name = HG_SCRATCH(context, char, NAME_SIZE);
        snprintf(name, NAME_SIZE, "q%d%s", i % n + 1, i < n ? "" : "'");
        names[i] = name;
    }
    for (int j = 0; j < model->slider_count; j++) {
        names[2 * n + j] = model->state_names[2 * model->coordinates + j];
    }
    set_descriptions(context, s, result);
    hg_mex_set(result, "restitution", hg_mex_cell(s->rest.restitutions, s->rest.restitution_count));
    hg_mex_set(result, "coordinates", hg_mex_cell(names, n));
    hg_mex_set(result, "velocities", hg_mex_cell(&names[n], n));
    hg_mex_set(result, "states", hg_mex_cell(names, 2 * n + model->slider_count));
    hg_mex_set(result, "size", mxCreateDoubleScalar(n));
    hg_mex_set(result, "M", entry_table(&s->mass));
    hg_mex_set(result, "C", entry_table(&s->damping));
    hg_mex_set(result, "K", entry_table(&s->stiffness));
    hg_mex_set(result, "elements", attachment_struct(&s->elements));
    hg_mex_set(result, "loads", attachment_struct(&s->loads));
    hg_mex_set(result, "stops", attachment_struct(&s->stops));
    hg_mex_set(result, "modes", mxCreateDoubleScalar(s->modes));
    write_later_fields(context, s, result);
}
