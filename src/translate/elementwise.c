/* The host's functions of single elements. The smooth ones come from the language's own table. */
#include "translate/reading.h"

#include "trace/domain.h"

static const hg_list NONE = {NULL, 0};

static hg_list by_elements(const hg_request *r) {
    return hg_list_of(r->reading, hg_each(r->reading, (hg_act)r->variant, r->inputs, 0.0));
}

static hg_list wave(const hg_request *r) {
    if (!hg_any_traced(r->inputs)) {
        return NONE;
    }
    return hg_list_of(r->reading,
                      hg_each(r->reading, (hg_act)r->variant, r->inputs,
                              r->variant == HG_ACT_SQUARE ? 50.0 : r->variant == HG_ACT_SAWTOOTH));
}

static hg_list unchanged(const hg_request *r) {
    hg_array *const x = r->inputs.items[0];
    if (!hg_is_numeric(x)) {
        return NONE;
    }
    return hg_list_of(r->reading,
                      hg_reshaped(r->reading, x, r->variant ? HG_DOUBLES : x->kind, x->shape));
}

static hg_quantity real_part(hg_recording *trace, hg_quantity x) {
    const hg_operation row = trace->rows[x.row];
    const bool is_root =
        row.act == HG_ACT_POWER && row.b.number > 0.0 && fmod(row.b.number, 1.0) == 0.5;
    return row.act == HG_ACT_SQRT || is_root
               ? hg_do(trace, row.act, hg_do(trace, HG_ACT_MAX, row.a, hg_plain(0.0)), row.b)
               : x;
}

typedef enum { REAL_PART, IMAGINARY_PART, IS_COMPLEX, IS_NAN, IS_INFINITE } question;

static hg_quantity answer(hg_recording *trace, question asked, hg_quantity x) {
    switch (asked) {
    case REAL_PART:
        return real_part(trace, x);
    case IMAGINARY_PART: {
        const hg_quantity is_complex = hg_turns_complex(trace, x);
        const hg_quantity unknown =
            hg_record(trace, HG_ACT_UNDEFINED, (hg_quantity){0.0, 1}, hg_plain(0.0), hg_plain(0.0));
        return hg_ifelse(trace, is_complex, unknown, hg_plain(0.0));
    }
    case IS_COMPLEX:
        return hg_turns_complex(trace, x);
    case IS_NAN:
        return hg_open_gap(trace, &x);
    default: {
        const hg_operation row = trace->rows[x.row];
        if (row.act != HG_ACT_CHOOSE) {
            return hg_plain(isinf(x.number) != 0);
        }
        hg_descend(trace);
        const hg_quantity first = answer(trace, asked, row.b);
        const hg_quantity result = hg_ifelse(trace, row.a, first, answer(trace, asked, row.c));
        trace->depth--;
        return result;
    }
    }
}

static hg_array *answers(hg_reading *reading, question asked, const hg_array *x) {
    hg_array *const result =
        hg_new_array(reading, asked >= IS_COMPLEX ? HG_LOGICALS : HG_DOUBLES, x->shape);
    result->is_masked = x->is_masked;
    for (int i = 0; i < x->count; i++) {
        hg_put(reading, result, i, answer(&reading->trace, asked, hg_at(x, i)));
    }
    return result;
}

static hg_list ask_each(const hg_request *r) {
    const hg_array *const x = r->inputs.items[0];
    return hg_is_numeric(x) ? hg_list_of(r->reading, answers(r->reading, (question)r->variant, x))
                            : NONE;
}

static hg_list is_real(const hg_request *r) {
    hg_reading *const reading = r->reading;
    const hg_array *const x = r->inputs.items[0];
    if (!hg_is_numeric(x) || x->count == 0) {
        return NONE;
    }
    hg_array *const each =
        hg_each(reading, HG_ACT_NOT, HG_LIST(answers(reading, IS_COMPLEX, x)), 0.0);
    const hg_quantity all = hg_truth(reading, each);
    return hg_list_of(reading,
                      hg_scalar(reading, HG_LOGICALS,
                                r->variant ? all : hg_do1(&reading->trace, HG_ACT_NOT, all)));
}

const hg_native_entry hg_elementwise_natives[] = {{"abs", by_elements, HG_ACT_ABS, 1, 1},
                                                  {"sign", by_elements, HG_ACT_SIGN, 1, 1},
                                                  {"floor", by_elements, HG_ACT_FLOOR, 1, 1},
                                                  {"ceil", by_elements, HG_ACT_CEIL, 1, 1},
                                                  {"round", by_elements, HG_ACT_ROUND, 1, 1},
                                                  {"fix", by_elements, HG_ACT_FIX, 1, 1},
                                                  {"sqrt", by_elements, HG_ACT_SQRT, 1, 1},
                                                  {"realsqrt", by_elements, HG_ACT_SQRT, 1, 1},
                                                  {"log10", by_elements, HG_ACT_LOG10, 1, 1},
                                                  {"mod", by_elements, HG_ACT_MOD, 2, 2},
                                                  {"rem", by_elements, HG_ACT_REM, 2, 2},
                                                  {"atan2", by_elements, HG_ACT_ATAN2, 2, 2},
                                                  {"hypot", by_elements, HG_ACT_HYPOT, 2, 2},
                                                  {"max", by_elements, HG_ACT_MAX, 2, 2},
                                                  {"min", by_elements, HG_ACT_MIN, 2, 2},
                                                  {"merge", by_elements, HG_ACT_CHOOSE, 3, 3},
                                                  {"ifelse", by_elements, HG_ACT_CHOOSE, 3, 3},
                                                  {"heaviside", wave, HG_ACT_HEAVISIDE, 1, 1},
                                                  {"square", wave, HG_ACT_SQUARE, 1, 2},
                                                  {"sawtooth", wave, HG_ACT_SAWTOOTH, 1, 2},
                                                  {"double", unchanged, true, 1, 1},
                                                  {"conj", unchanged, true, 1, 1},
                                                  {"full", unchanged, false, 1, 1},
                                                  {"real", ask_each, REAL_PART, 1, 1},
                                                  {"imag", ask_each, IMAGINARY_PART, 1, 1},
                                                  {"isnan", ask_each, IS_NAN, 1, 1},
                                                  {"isna", ask_each, IS_NAN, 1, 1},
                                                  {"isinf", ask_each, IS_INFINITE, 1, 1},
                                                  {"isreal", is_real, true, 1, 1},
                                                  {"iscomplex", is_real, false, 1, 1},
                                                  {NULL, NULL, 0, 0, 0}};
