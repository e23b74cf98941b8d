#include "model/cases.h"

#include "model/knots.h"

#include <math.h>

static bool is_time(const hg_cases *cases, int atom) {
    return cases->algebra->atoms[atom].op == HG_OP_TIME;
}

static hg_bounded end_of(const hg_cases *cases, int atom) {
    return is_time(cases, atom) ? hg_rounded(cases->span) : (hg_bounded){INFINITY, 0.0};
}

static hg_case_line *line_of(hg_cases *cases, int atom) {
    for (int k = 0; k < cases->count; k++) {
        if (cases->lines[k].atom == atom) {
            return &cases->lines[k];
        }
    }
    if (cases->count == HG_MAX_LINES) {
        return NULL;
    }
    const hg_bounded low = {is_time(cases, atom) ? 0.0 : -INFINITY, 0.0};
    cases->lines[cases->count] = (hg_case_line){atom, low, end_of(cases, atom)};
    return &cases->lines[cases->count++];
}

/* Whether the interval lies above the point. If not, it is cut to lie below. */
static bool is_above(hg_case_line *line, hg_bounded point) {
    if (point.value <= line->low.value + line->low.error + point.error) {
        return true;
    }
    line->high = point.value < line->high.value ? point : line->high;
    return false;
}

/* Where on its line a form has this value. */
static hg_bounded place_of(hg_form form, double value) {
    const hg_bounded constant = hg_form_constant(form);
    const hg_bounded rest = {value - constant.value, hg_rounded(value).error + constant.error};
    return hg_bounded_quotient(rest, hg_form_lead(form));
}

/* The argument w t, if the form is a number plus multiples of the sine and the cosine of that. */
static const hg_form_term *wave_of(const hg_cases *cases, hg_form form, double *sine,
                                   double *cosine) {
    const hg_form variable = hg_form_variable(form);
    const hg_form first = cases->algebra->atoms[variable.terms[0].atom].operand;
    bool wave = first.count == 1 && is_time(cases, first.terms[0].atom);
    for (int k = 0; k < variable.count && wave; k++) {
        const hg_atom *const atom = &cases->algebra->atoms[variable.terms[k].atom];
        wave = (atom->op == HG_OP_SIN || atom->op == HG_OP_COS) &&
               hg_forms_agree(atom->operand, 1.0, first);
        *(atom->op == HG_OP_SIN ? sine : cosine) = variable.terms[k].factor.value;
    }
    return wave ? first.terms : NULL;
}

/* That of sin(w t + phase) - level, which is positive from a rising zero to a falling one. */
static int sign_of_wave(hg_case_line *time, double w, double phase, double level) {
    static const double SAME_ANGLE = 1e-11; /* phases inherit the error of a shift in time */
    if (!(fabs(level) < 1.0)) {
        return level > 0.0 ? -1 : 1;
    }
    const double rising = asin(level);
    const double angle = w * time->low.value + phase + SAME_ANGLE;
    const double last_rise = rising + 2.0 * HG_PI * floor((angle - rising) / (2.0 * HG_PI));
    const double fall = last_rise + HG_PI - 2.0 * rising;
    const double next = angle < fall ? fall : last_rise + 2.0 * HG_PI;
    if ((next - phase) / w < time->high.value) {
        time->high = (hg_bounded){(next - phase) / w, SAME_ANGLE / w};
    }
    return angle < fall ? 1 : -1;
}

int hg_sign_in_case(hg_cases *cases, hg_form form) {
    double sine = 0.0;
    double cosine = 0.0;
    const hg_form_term *const wave = wave_of(cases, form, &sine, &cosine);
    hg_case_line *const line = line_of(
        cases, wave != NULL ? wave->atom : hg_form_as_atom(cases->algebra, hg_form_variable(form)));
    if (line == NULL) {
        return 0;
    }
    if (wave != NULL) {
        return sign_of_wave(line, wave->factor.value, atan2(cosine, sine),
                            -hg_form_constant(form).value / hypot(sine, cosine));
    }
    return is_above(line, place_of(form, 0.0)) == (hg_form_lead(form).value > 0.0) ? 1 : -1;
}

double hg_knot_in_case(hg_cases *cases, const hg_spline *table, hg_form form) {
    const int atom = hg_form_as_atom(cases->algebra, hg_form_variable(form));
    hg_case_line *const line = table != NULL || is_time(cases, atom) ? line_of(cases, atom) : NULL;
    if (line == NULL) {
        return NAN;
    }
    const double slope = hg_form_lead(form).value;
    const int way = slope > 0.0 ? 1 : -1;
    double knot =
        table == NULL || isfinite(line->low.value)
            ? hg_nearest_knot(table, slope * line->low.value + hg_form_constant(form).value)
            : (way > 0 ? 0.0 : (double)table->count - 1.0);
    for (int passed = 0; passed < 2; passed++) {
        const double halfway =
            hg_knot_field(table, knot, 0) + 0.5 * way * hg_knot_spacing(table, knot, way);
        if (!isfinite(halfway) || !is_above(line, place_of(form, halfway))) {
            return knot;
        }
        knot += way;
    }
    return NAN;
}

bool hg_next_case(hg_cases *cases) {
    for (; cases->count > 0; cases->count--) {
        hg_case_line *const line = &cases->lines[cases->count - 1];
        const hg_bounded end = end_of(cases, line->atom);
        if (line->high.value + line->high.error < end.value - end.error) {
            line->low = line->high;
            line->high = end;
            return true;
        }
    }
    return false;
}
