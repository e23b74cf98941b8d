/* What the options of a command tell of the model that it needs for a structure. */
#include "reduced.h"

#include "methods/balance/balance.h"

#include <math.h>
#include <string.h>

enum { SPARE_MODES = 3 }; /* above the one that a free motion starts from */

static bool takes(const hg_mex_options *options, const char *name) {
    return hg_name_find(name, options->names, hg_name_count(options->names)) >= 0;
}

/* The least and the greatest entry of what may be anything; the command refuses it later. */
static void find_extent(const mxArray *value, double *extent) {
    const bool plain =
        value != NULL && mxIsNumeric(value) && !mxIsSparse(value) && !mxIsComplex(value);
    const size_t count = plain ? mxGetNumberOfElements(value) : 0;
    for (size_t k = 0; k < count && count <= HG_MAX_HARMONIC + 1; k++) {
        const double entry = hg_mex_element(mxGetData(value), mxGetClassID(value), k);
        extent[0] = k == 0 ? entry : fmin(extent[0], entry);
        extent[1] = k == 0 ? entry : fmax(extent[1], entry);
    }
    const bool usable = extent[0] >= 0.0 && isfinite(extent[1]);
    extent[0] = usable ? extent[0] : 0.0;
    extent[1] = usable ? extent[1] : 0.0;
}

static int greatest_of(const hg_mex_options *options, const char *name, int most) {
    double extent[2] = {0.0, 0.0};
    find_extent(hg_mex_option(options, name), extent);
    return (int)fmin(extent[1], most);
}

/* Of what may be an axis {'W', values}; else NULL. */
static const mxArray *values_of_frequency(const mxArray *axis) {
    const mxArray *const name =
        mxIsCell(axis) && mxGetNumberOfElements(axis) == 2 ? mxGetCell(axis, 0) : NULL;
    char text[2] = "";
    const bool named = name != NULL && mxIsChar(name) && mxGetString(name, text, sizeof text) == 0;
    return named && text[0] == 'W' ? mxGetCell(axis, 1) : NULL;
}

hg_status hg_mex_reduce(hg_context *context, const hg_structure *structure,
                        const hg_mex_options *options, const char *varied, const hg_model **model) {
    const hg_mex_call *const call = &hg_mex_rounds_of(context)->call;
    const hg_mex_use use = hg_mex_rounds_of(context)->command->use;
    const mxArray *const method = hg_mex_option(options, "Method");
    const int mode = greatest_of(options, "Mode", HG_MAX_COORDINATES);
    hg_purpose purpose = {.modes = mode > 1 ? (int)fmin(mode + SPARE_MODES, HG_MAX_MODES) : 0,
                          .harmonics = greatest_of(options, "Harmonics", HG_MAX_HARMONIC),
                          .by_amplitude = takes(options, "Mode") || takes(options, "Guess"),
                          .threads = takes(options, "Threads")};
    /* Harmonics alone choose the method only for a curve. */
    const bool balances = method != NULL ? hg_mex_read_method(context, method) == HG_METHOD_HB
                                         : purpose.harmonics > 0 && use == HG_MEX_SHOOTS;
    if (purpose.harmonics == 0 && balances) {
        purpose.harmonics = HG_DEFAULT_HIGHEST;
    }
    purpose.frugal = purpose.harmonics == 0 && use == HG_MEX_SHOOTS;
    purpose.history = use == HG_MEX_HISTORY;
    purpose.balance = (balances && structure->stops.count == 0) || use == HG_MEX_NAMES;
    if (varied != NULL && strcmp(varied, "W") == 0 && call->input_count > 2) {
        find_extent(call->inputs[2], purpose.frequencies);
    }
    for (int k = 2; varied == NULL && use == HG_MEX_SHOOTS && k < call->input_count && k < 4; k++) {
        find_extent(values_of_frequency(call->inputs[k]), purpose.frequencies);
    }
    double tolerance[2] = {0.0, 0.0};
    find_extent(hg_mex_option(options, "RelTol"), tolerance);
    HG_TRY(hg_mex_round_model(context, structure, purpose, tolerance[0], model));
    if (hg_reduced(*model) != NULL && mode > hg_reduced_modes(*model)) {
        return hg_fail(context, HG_OPTION, "Mode is %d, but the model keeps %d Modes.", mode,
                       hg_reduced_modes(*model));
    }
    return HG_OK;
}
