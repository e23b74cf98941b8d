#include "methods/table.h"

#define METHODS(ROW)                                                                               \
    ROW(HG_METHOD_HG, hg_homotopy_galerkin_method)                                                 \
    ROW(HG_METHOD_EXACT, hg_exact_method)                                                          \
    ROW(HG_METHOD_HB, hg_balance_method)                                                           \
    ROW(HG_METHOD_LP, hg_lindstedt_method)                                                         \
    ROW(HG_METHOD_HAM, hg_homotopy_series_method)                                                  \
    ROW(HG_METHOD_NSTT, hg_averaging_method)

#define DECLARE(value, entry) extern const hg_method_entry entry;
#define LIST(value, entry) [value] = &(entry),

METHODS(DECLARE)
const hg_method_entry *const hg_methods[] = {METHODS(LIST)};
const int hg_method_count = (int)(sizeof hg_methods / sizeof hg_methods[0]);

const hg_method_entry *hg_method_for(const hg_model *model, const hg_options *options) {
    const hg_method_entry *const method = hg_methods[options->method];
    return method->scheme != NULL ? method->scheme(model, options) : method;
}

hg_status hg_check_treats(hg_context *context, const hg_method_entry *method, unsigned needs) {
    const unsigned lacks = needs & ~method->treats;
    const char *reason =
        "is for free motion with one coordinate. Use 'Method' 'hg', 'hb' or 'exact'";
    if (lacks == 0) {
        return HG_OK;
    }
    if (lacks & HG_TREATS_CURVES) {
        reason = "cannot follow a response curve. Use 'Method' 'exact' or 'hb'";
    } else if (lacks & HG_TREATS_STATES) {
        reason = "cannot treat the first-order states of this model. Use 'Method', 'exact'";
    } else if (lacks & HG_TREATS_RESETS) {
        reason = "cannot treat the resets of this model. Use 'Method', 'exact'";
    } else if (lacks & HG_TREATS_KNOT_ROWS) {
        reason = "cannot treat tables, mod, floor and their kin. Use 'Method', 'exact'";
    } else if (needs & HG_TREATS_BARRIERS) { /* a scheme for impacts may lack the rest */
        reason = "cannot treat the rigid impacts of this model. Use 'Method', 'exact'";
    }
    return hg_fail(context, HG_NOT_APPLICABLE, "The method %s %s.", method->name, reason);
}
