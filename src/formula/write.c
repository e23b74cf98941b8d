/* A solution's form as Octave or LaTeX text.
 *
 * The Octave text is one expression. Its anonymous function binds the frequency w, and the time t
 * within one span of the pieces. */
#include "formula/form.h"
#include "numerics/chebyshev.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TERMS_IN_LINE = 4, NUMBER_SIZE = 64 };

/* The default Tol: LaTeX is read by people, and Octave text is computed with. */
static const double LATEX_TOL = 1e-5;
static const double OCTAVE_TOL = 1e-12;
static const double UNSAMPLED = 1.2;   /* room for what lies between the points of a comparison */
static const double ZERO_TERM = 1e-15; /* of a series: symmetry leaves every other term there */

typedef struct {
    hg_text text;
    const hg_solution *solution;
    bool latex;
    int digits;
    const char *variable;
    const char *t;       /* its name where the pieces are written */
    double error;        /* of the solution itself, or NaN */
    const double *trend; /* which the motion of the solution has been rid of; or NULL */
} writer;

/* In scratch memory. */
static const char *number(const writer *w, double value, int digits) {
    const char *const plain = hg_number_text(w->text.context, value, digits);
    const char *const exponent = strchr(plain, 'e');
    if (!w->latex || exponent == NULL) {
        return plain;
    }
    char *const text = HG_SCRATCH(w->text.context, char, NUMBER_SIZE);
    (void)snprintf(text, NUMBER_SIZE, "%.*s \\times 10^{%ld}", (int)(exponent - plain), plain,
                   strtol(exponent + 1, NULL, 10));
    return text;
}

/* Errors in times and frequencies grow with t, so Octave gets them in full. */
static const char *time_text(const writer *w, double value) {
    return number(w, value, w->latex ? w->digits : HG_FULL_DIGITS);
}

/* The end of a piece. Where nothing repeats, it needs only the digits of the factors. */
static const char *break_text(const writer *w, const hg_piecewise_form *form, int p) {
    const hg_form_piece *const piece = &form->pieces[p];
    if (piece->powers == NULL) {
        return time_text(w, piece->end);
    }
    const hg_form_piece *const next = p + 1 < form->count ? piece + 1 : piece;
    const double shorter = fmin(piece->end - piece->start, next->end - next->start);
    const double more = ceil(log10(fmax(fabs(piece->end) / shorter, 1.0))) + 1.0;
    return number(w, piece->end, (int)fmin(w->digits + more, HG_FULL_DIGITS));
}

static void put(writer *w, const char *octave, const char *latex) {
    hg_text_add(&w->text, "%s", w->latex ? latex : octave);
}

static void put_factor(writer *w, double factor, int index) {
    if (index > 0 && index % TERMS_IN_LINE == 0) {
        put(w, "", " \\\\ &\\quad");
    }
    hg_text_add(&w->text, "%s%s",
                factor < 0.0 ? (index > 0 ? " - " : "-") : (index > 0 ? " + " : ""),
                number(w, fabs(factor), w->digits));
}

static void put_wave(writer *w, const hg_term *term) {
    bool array = false;
    if (term->power != 0.0) {
        put(w, "*t", "\\, t");
        array = true;
    }
    if (term->rate != 0.0) {
        put(w, array ? ".*exp(" : "*exp(", "\\, e^{");
        hg_text_add(&w->text, "%s", time_text(w, -term->rate));
        put(w, "*t)", "\\, t}");
        array = true;
    }
    if (term->harmonic != 0.0) {
        put(w, array ? ".*" : "*", " \\");
        hg_text_add(&w->text, "%s(", term->sine != 0.0 ? "sin" : "cos");
        if (term->harmonic != 1.0) {
            hg_text_add(&w->text, "%s", time_text(w, term->harmonic));
            put(w, "*", "");
        }
        put(w, "w*t)", "\\omega t)");
    }
}

/* T_j(s) = cos(j acos(s)), where s runs from -1 to 1 over the piece. */
static void put_octave_series(writer *w, const hg_form_piece *piece) {
    hg_text_add(&w->text, "cos(acos(max(min((t - %s)/%s, 1), -1))*(0:%d))*[",
                time_text(w, 0.5 * (piece->start + piece->end)),
                time_text(w, 0.5 * (piece->end - piece->start)), piece->count - 1);
    for (int j = 0; j < piece->count; j++) {
        hg_text_add(&w->text, "%s%s", number(w, piece->series[j], w->digits),
                    j + 1 < piece->count ? "; " : "]");
    }
}

static void put_powers(writer *w, const hg_form_piece *piece) {
    int written = 0;
    put(w, "", "\\begin{aligned}&");
    for (int j = 0; j < piece->count; j++) {
        if (piece->powers[j] == 0.0) {
            continue;
        }
        put_factor(w, piece->powers[j], written++);
        if (j > 0 && piece->origin == 0.0) {
            hg_text_add(&w->text, "%s%s", w->latex ? "\\, " : "*", w->t);
        } else if (j > 0) {
            hg_text_add(&w->text, "%s(%s %c %s)", w->latex ? "\\, " : "*", w->t,
                        piece->origin > 0.0 ? '-' : '+',
                        number(w, fabs(piece->origin), HG_FULL_DIGITS));
        }
        if (j > 1) {
            hg_text_add(&w->text, w->latex ? "^{%d}" : ".^%d", j);
        }
    }
    put(w, written == 0 ? "0" : "", written == 0 ? "0\\end{aligned}" : "\\end{aligned}");
}

static void put_piece(writer *w, const hg_form_piece *piece) {
    if (piece->powers != NULL) {
        put_powers(w, piece);
        return;
    }
    if (piece->series != NULL && !w->latex) {
        put_octave_series(w, piece);
        return;
    }
    put(w, "", "\\begin{aligned}&");
    for (int i = 0, written = 0; i < piece->count; i++) {
        if (piece->series != NULL) {
            if (fabs(piece->series[i]) >=
                ZERO_TERM * hg_chebyshev_bound(piece->series, piece->count)) {
                put_factor(w, piece->series[i], written++);
                hg_text_add(&w->text, "\\, T_{%d}(s)", i);
            }
        } else {
            put_factor(w, piece->waves[i].factor, i);
            put_wave(w, &piece->waves[i]);
        }
    }
    if (piece->count == 0) {
        put(w, "0*t", "0");
    } else if (piece->count == 1 && piece->series == NULL && piece->waves[0].harmonic == 0.0) {
        put(w, " + 0*t", "");
    }
    put(w, "", "\\end{aligned}");
}

/* Whether the formula holds for all t as it stands. */
static bool is_fourier_sum(const writer *w, const hg_piecewise_form *form) {
    bool periodic = form->count == 1 && !form->chebyshev && w->solution->motion.decay == 1.0;
    for (int i = 0; periodic && i < form->pieces[0].count; i++) {
        periodic = form->pieces[0].waves[i].power == 0.0 && form->pieces[0].waves[i].rate == 0.0;
    }
    return periodic;
}

static void put_octave_form(writer *w, const hg_piecewise_form *form) {
    for (int p = 0; p < form->count; p++) {
        hg_text_add(&w->text, "%s", p > 0 ? " + " : "");
        if (form->count > 1) {
            hg_text_add(&w->text, "(");
            if (p > 0) {
                hg_text_add(&w->text, "%s >= %s", w->t, break_text(w, form, p - 1));
            }
            if (p + 1 < form->count) {
                hg_text_add(&w->text, "%s%s < %s", p > 0 ? " & " : "", w->t,
                            break_text(w, form, p));
            }
            hg_text_add(&w->text, ").*(");
        }
        put_piece(w, &form->pieces[p]);
        hg_text_add(&w->text, "%s", form->count > 1 ? ")" : "");
    }
    if (form->count == 1 && form->pieces[0].powers != NULL && form->pieces[0].count == 1) {
        hg_text_add(&w->text, " + 0*%s", w->t);
    }
}

/* Of a motion that does not repeat. One row of powers needs no function around it. */
static void write_octave_span(writer *w, const hg_piecewise_form *forms) {
    const int n = w->solution->motion.coordinates;
    if (n == 1 && !forms[0].chebyshev) {
        w->t = w->variable;
        put_octave_form(w, forms);
        return;
    }
    hg_text_add(&w->text, "%sfeval(@(t) [", n == 1 ? "reshape(" : "");
    for (int i = 0; i < n; i++) {
        hg_text_add(&w->text, "%s(", i > 0 ? ", " : "");
        put_octave_form(w, &forms[i]);
        hg_text_add(&w->text, ")");
    }
    hg_text_add(&w->text, "], %s(:))", w->variable);
    if (n == 1) {
        hg_text_add(&w->text, ", size(%s))", w->variable);
    }
}

static void put_octave_trend(writer *w, const char *t) {
    const int n = w->solution->motion.coordinates;
    for (int i = 0; i < n && w->trend != NULL; i++) {
        if (i == 0) {
            hg_text_add(&w->text, " + %s*%s", t, n > 1 ? "[" : "(");
        }
        hg_text_add(&w->text, "%s%s", time_text(w, w->trend[i]),
                    i + 1 < n ? ", " : (n > 1 ? "]" : ")"));
    }
}

static void write_octave(writer *w, const hg_piecewise_form *forms) {
    const hg_motion *const motion = &w->solution->motion;
    const int n = motion->coordinates;
    const double span = motion->breaks[motion->pieces];
    bool everywhere = true;
    bool series = false;
    for (int i = 0; i < n; i++) {
        everywhere = everywhere && is_fourier_sum(w, &forms[i]);
        series = series || forms[i].chebyshev;
    }
    const bool reshaped = n == 1 && series;
    const char *const t = n > 1 || series ? "t(:)" : "t";
    hg_text_add(&w->text, "%sfeval(@(w, t) %s", reshaped ? "reshape(" : "", n > 1 ? "[" : "");
    for (int i = 0; i < n; i++) {
        hg_text_add(&w->text, "%s", i > 0 ? ", " : "");
        put_octave_form(w, &forms[i]);
    }
    hg_text_add(&w->text, "%s, %s", n > 1 ? "]" : "", time_text(w, w->solution->omega));
    if (everywhere || motion->decay == 0.0) {
        hg_text_add(&w->text, ", %s)", t);
    } else {
        const char *const length = hg_number_text(w->text.context, span, HG_FULL_DIGITS);
        hg_text_add(&w->text, ", %s - %s*floor(%s/%s))", t, length, t, length);
        if (motion->decay != 1.0) {
            hg_text_add(&w->text, ".*%s.^floor(%s/%s)", time_text(w, motion->decay), t, length);
        }
        if (motion->decay != 1.0 && motion->centre != 0.0) {
            hg_text_add(&w->text, " + %s*(1 - %s.^floor(%s/%s))", time_text(w, motion->centre),
                        time_text(w, motion->decay), t, length);
        }
    }
    put_octave_trend(w, t);
    hg_text_add(&w->text, "%s", reshaped ? ", size(t))" : "");
}

/* In scratch memory. */
static const char *latex_name(const writer *w, const char *name) {
    char *const text = HG_SCRATCH(w->text.context, char, 2 * strlen(name) + sizeof "\\mathrm{}");
    char *end =
        text + snprintf(text, sizeof "\\mathrm{", "%s", strlen(name) > 1 ? "\\mathrm{" : "{");
    for (; *name != '\0'; name++) {
        const int lower = *name | 0x20;
        const bool plain = (lower >= 'a' && lower <= 'z') || (*name >= '0' && *name <= '9');
        end += plain ? snprintf(end, 2, "%c", *name) : snprintf(end, 3, "\\_");
    }
    *end = '}';
    return text;
}

static void put_latex_form(writer *w, const hg_piecewise_form *form, const char *name) {
    const hg_motion *const motion = &w->solution->motion;
    hg_text_add(&w->text, "&%s(%s) = ", name, w->t);
    if (is_fourier_sum(w, form)) {
        put_piece(w, &form->pieces[0]);
    } else {
        hg_text_add(&w->text, "\\begin{cases}\n");
        for (int p = 0; p < form->count; p++) {
            put_piece(w, &form->pieces[p]);
            hg_text_add(&w->text, " & %s \\le %s < %s%s\n",
                        p > 0 ? break_text(w, form, p - 1) : time_text(w, form->pieces[p].start),
                        w->t, break_text(w, form, p), p + 1 < form->count ? " \\\\" : "");
        }
        hg_text_add(&w->text, "\\end{cases}");
    }
    if (!is_fourier_sum(w, form) && motion->decay > 0.0) {
        hg_text_add(&w->text, " \\\\\n&%s(t + %s) = ", name,
                    time_text(w, motion->breaks[motion->pieces]));
        if (motion->decay != 1.0) {
            hg_text_add(&w->text, "%s\\, ", time_text(w, motion->decay));
        }
        hg_text_add(&w->text, "%s(t)", name);
        if (motion->decay != 1.0 && motion->centre != 0.0) {
            put_factor(w, (1.0 - motion->decay) * motion->centre, 1);
        }
    }
    hg_text_add(&w->text, " \\\\\n");
}

/* Returns the name of what repeats, in scratch memory. */
static const char *put_latex_trend(writer *w, const char *name, double speed) {
    const size_t size = strlen(name) + sizeof "\\tilde{}";
    char *const periodic = HG_SCRATCH(w->text.context, char, size);
    (void)snprintf(periodic, size, "\\tilde{%s}", name);
    hg_text_add(&w->text, "&%s(t) = %s\\, t + %s(t) \\\\\n", name, time_text(w, speed), periodic);
    return periodic;
}

static void write_latex(writer *w, const hg_piecewise_form *forms, const char *const *names,
                        double error) {
    bool series = false;
    bool fitted = false;
    hg_text_add(&w->text, "\\begin{aligned}\n");
    for (int i = 0; i < w->solution->motion.coordinates; i++) {
        const char *name = latex_name(w, names[i]);
        if (w->trend != NULL && w->trend[i] != 0.0) {
            name = put_latex_trend(w, name, w->trend[i]);
        }
        put_latex_form(w, &forms[i], name);
        series = series || forms[i].chebyshev;
        fitted = fitted || forms[i].fitted;
    }
    if (series) {
        hg_text_add(&w->text, "&T_j(s) = \\cos(j \\arccos s), \\quad s \\text{ runs from } {-1} "
                              "\\text{ to } 1 \\text{ on each piece} \\\\\n");
    }
    if (!isnan(w->solution->omega)) {
        hg_text_add(&w->text, "&\\omega = %s%s", time_text(w, w->solution->omega),
                    fitted ? ", \\quad " : "");
    }
    if (fitted) { /* never rounded down */
        hg_text_add(&w->text, "%s\\text{error %s} \\le %s", isnan(w->solution->omega) ? "&" : "",
                    isnan(w->error) ? "of the series" : "against the exact solution",
                    number(w, 1.05 * (error + (isnan(w->error) ? 0.0 : w->error)), 2));
    }
    hg_text_add(&w->text, "\n\\end{aligned}");
}

typedef struct {
    const hg_solution *solution;
    const char *const *names;
    bool latex;
    double tol;
    hg_formula *formula;
    const char *variable;
    double error; /* of the solution itself */
    double slack;
} request;

static hg_status write_formula(hg_context *context, void *arguments) {
    const request *const asked = arguments;
    const hg_motion *const motion = &asked->solution->motion;
    if (!(asked->tol > 0.0 && asked->tol < 1.0)) {
        return hg_fail(context, HG_OPTION, "Tol must lie between 0 and 1, but it is %g.",
                       asked->tol);
    }
    if (motion->pieces == 0) {
        return hg_fail(context, HG_ARGUMENT, "The solution was made without its waveform.");
    }
    hg_solution periodic = *asked->solution;
    periodic.motion.trend = NULL;
    writer w = {{context, NULL, 0}, &periodic, asked->latex, 0,
                asked->variable,    "t",       asked->error, motion->trend};
    hg_piecewise_form *const forms = HG_SCRATCH(context, hg_piecewise_form, motion->coordinates);
    double error = 0.0;
    for (int i = 0; i < motion->coordinates; i++) {
        HG_TRY(hg_find_form(context, &periodic, i, asked->tol, asked->slack, &forms[i]));
        w.digits = forms[i].digits > w.digits ? forms[i].digits : w.digits;
        error = fmax(error, forms[i].error);
    }
    if (asked->latex) {
        w.t = strcmp(w.variable, "t") != 0 ? latex_name(&w, w.variable) : "t";
        write_latex(&w, forms, asked->names, error);
    } else {
        (isnan(asked->solution->omega) ? write_octave_span : write_octave)(&w, forms);
    }
    *asked->formula = (hg_formula){w.text.bytes, error, error + asked->error};
    return HG_OK;
}

static double tol_or_usual(hg_formula_style style, double tol) {
    return !isnan(tol) ? tol : (style == HG_FORMULA_LATEX ? LATEX_TOL : OCTAVE_TOL);
}

hg_status hg_write_formula(hg_context *context, const hg_solution *solution,
                           const char *const *names, hg_formula_style style, double tol,
                           hg_formula *formula) {
    request asked = {
        solution, names, style == HG_FORMULA_LATEX, tol_or_usual(style, tol), formula, "t",
        NAN,      0.0};
    return hg_protect(context, write_formula, &asked);
}

hg_status hg_write_span_formula(hg_context *context, const hg_span *span, hg_formula_style style,
                                double tol, hg_formula *formula) {
    const hg_solution solution = {.omega = NAN, .motion = *span->motion};
    request asked = {&solution,
                     span->names,
                     style == HG_FORMULA_LATEX,
                     tol_or_usual(style, tol),
                     formula,
                     span->variable,
                     UNSAMPLED * span->error,
                     isnan(tol) && span->error > 0.0 ? span->error : 0.0};
    return hg_protect(context, write_formula, &asked);
}
