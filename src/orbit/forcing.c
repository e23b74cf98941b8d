/* The period of a model in t, read from its tape.
 *
 * Each node is a constant, or rate * t plus something periodic, or neither. A sine turns a rate
 * into a frequency, floor keeps the rate and adds one, and the model is periodic if no rate is left
 * in its equations and barriers and all those frequencies are multiples of one. */
#include "orbit/forcing.h"

#include "model/invariance.h"
#include "model/roots.h"

#include <math.h>

enum { MAX_DENOMINATOR = 100, MAX_FOLDING = 4 };

static const double SAME_FREQUENCY = 1e-13; /* a few operations on typed numbers */
static const double SAME_LAW = 1e-10;       /* and those of a law that was fitted to them */

typedef struct {
    bool constant;
    bool timed; /* t has an effect on it */
    bool on_w;
    bool straight; /* it is value + rate * t */
    bool counts;   /* but for a constant and a sign, it is a whole number that moves away from 0 */
    double value;
    double rate; /* NaN if it is not a constant */
} trend;

typedef struct {
    bool timed;
    bool drifts;       /* t also acts outside sines and cosines, or not linearly within them */
    bool follows_w;    /* some frequency depends on W */
    double base;       /* the greatest common divisor of the frequencies; 0 without any */
    double stray_tone; /* one that has no common divisor with the others, or 0 */
} spectrum;

static bool is_zero(trend operand) {
    return operand.constant && operand.value == 0.0;
}

static bool is_whole(double ratio) {
    return fabs(ratio - round(ratio)) <= SAME_FREQUENCY * ratio;
}

static bool is_circular(hg_op op) {
    return op == HG_OP_SIN || op == HG_OP_COS || op == HG_OP_TAN;
}

static double rate_of(hg_op op, trend left, trend right) {
    if (op == HG_OP_ADD || op == HG_OP_SUBTRACT || op == HG_OP_NEGATE) {
        const double sum = hg_apply(op, left.rate, right.rate); /* as in t - T floor(t / T) */
        return fabs(sum) <= SAME_FREQUENCY * fabs(left.rate) ? 0.0 : sum;
    }
    if ((op == HG_OP_MULTIPLY || op == HG_OP_DIVIDE) && right.constant) {
        return hg_apply(op, left.rate, right.value);
    }
    if (op == HG_OP_MULTIPLY && left.constant) {
        return left.value * right.rate;
    }
    const bool steady = is_circular(op) ? isfinite(left.rate) : left.rate == 0.0;
    return steady && right.rate == 0.0 ? 0.0 : NAN;
}

/* rem, fix and round differ from mod and floor only by the side of 0 that their count is on. From
 * t = 0 on, that stays the same. */
static trend varying_trend(const hg_node *node, trend left, trend right) {
    if (node->op == HG_OP_SIGN && node->index < 0 && left.counts) {
        return (trend){.timed = true};
    }
    const bool sum =
        node->op == HG_OP_ADD || node->op == HG_OP_SUBTRACT || node->op == HG_OP_NEGATE;
    trend result = {.timed = left.timed || right.timed, .rate = rate_of(node->op, left, right)};
    result.counts = sum && (left.counts ? right.constant : right.counts && left.constant);
    result.straight = (sum || node->op == HG_OP_MULTIPLY || node->op == HG_OP_DIVIDE) &&
                      isfinite(result.rate) && (left.constant || left.straight) &&
                      (right.constant || right.straight);
    result.value = result.straight ? hg_apply(node->op, left.value, right.value) : 0.0;
    return result;
}

static trend trend_of(const hg_tape *tape, const hg_node *node, const trend *trends,
                      const double *parameters) {
    if (node->op == HG_OP_NUMBER || node->op == HG_OP_PARAMETER) {
        return (trend){.constant = true,
                       .value = node->op == HG_OP_NUMBER ? node->value : parameters[node->index]};
    }
    if (node->left < 0) {
        const bool time = node->op == HG_OP_TIME;
        return (trend){.timed = time, .straight = time, .rate = time};
    }
    const trend left = trends[node->left];
    const trend right = trends[node->right >= 0 ? node->right : HG_ZERO];
    if (node->op == HG_OP_MULTIPLY && (is_zero(left) || is_zero(right))) {
        return trends[HG_ZERO];
    }
    if (node->op == HG_OP_KNOT) {
        const hg_spline *const table = tape->knot_rows[node->index].table;
        const double knot = left.constant ? hg_nearest_knot(table, left.value) : 0.0;
        return (trend){.constant = left.constant,
                       .timed = left.timed,
                       .counts = table == NULL && left.straight && left.value * left.rate >= 0.0,
                       .value = hg_knot_field(table, knot, (int)node->value),
                       .rate = table == NULL || left.rate == 0.0 ? left.rate : NAN};
    }
    if (left.constant && right.constant) {
        const double sign = left.value == 0.0 ? node->value : copysign(1.0, left.value);
        return (trend){
            .constant = true,
            .value = node->op == HG_OP_SIGN ? sign : hg_apply(node->op, left.value, right.value)};
    }
    return varying_trend(node, left, right);
}

static void add_tone(spectrum *found, double tone) {
    if (found->base == 0.0) {
        found->base = tone;
        return;
    }
    for (int parts = 1; parts <= MAX_DENOMINATOR; parts++) {
        if (is_whole(tone * parts / found->base)) {
            const double multiple = round(tone * parts / found->base);
            found->base = multiple == 1.0 ? tone : found->base / parts;
            return;
        }
    }
    found->stray_tone = tone;
}

static spectrum read_spectrum(hg_context *context, const hg_model *model,
                              const double *parameters) {
    const hg_tape *const tape = &model->tape;
    const hg_mark mark = hg_scratch_mark(context);
    trend *const trends = HG_SCRATCH(context, trend, tape->count);
    bool *const used = HG_SCRATCH(context, bool, tape->count);
    for (int i = 0; i < tape->count; i++) {
        const hg_node *const node = &tape->nodes[i];
        trends[i] = trend_of(tape, node, trends, parameters);
        trends[i].on_w =
            (node->op == HG_OP_PARAMETER && node->index == model->frequency_parameter) ||
            (node->left >= 0 && trends[node->left].on_w) ||
            (node->right >= 0 && trends[node->right].on_w);
    }
    spectrum found = {0};
    for (int k = hg_root_count(model) - 1; k >= 0; k--) {
        const int root = hg_root(model, k);
        used[root] = true;
        found.timed = found.timed || trends[root].timed;
        found.drifts = found.drifts || trends[root].rate != 0.0;
    }
    for (int i = tape->count - 1; i > HG_ONE; i--) {
        const hg_node *const node = &tape->nodes[i];
        if (!used[i] || !trends[i].timed || node->left < 0) {
            continue;
        }
        used[node->left] = used[node->right >= 0 ? node->right : i] = true;
        if ((is_circular(node->op) || node->op == HG_OP_KNOT) &&
            fabs(trends[node->left].rate) > 0.0) {
            add_tone(&found,
                     (node->op == HG_OP_KNOT ? 2.0 * HG_PI : 1.0) * fabs(trends[node->left].rate));
            found.follows_w = found.follows_w || trends[i].on_w;
        }
    }
    hg_release(context, mark);
    return found;
}

bool hg_is_forced(hg_context *context, const hg_model *model, const double *parameters) {
    return !model->autonomous && read_spectrum(context, model, parameters).timed;
}

/* base is the frequency of its sines and rows of knots. */
static bool repeats_with(hg_context *context, const hg_model *model, const double *parameters,
                         double base, double frequency) {
    return is_whole(base / frequency) ||
           hg_repeats_in_time(context, model, parameters, 2.0 * HG_PI / base,
                              2.0 * HG_PI / frequency);
}

bool hg_repeats_with(hg_context *context, const hg_model *model, const double *parameters,
                     double frequency) {
    const spectrum found = read_spectrum(context, model, parameters);
    const double ratio = found.base / frequency;
    return !found.drifts && found.stray_tone == 0.0 &&
           (fabs(ratio - round(ratio)) <= SAME_LAW * ratio ||
            repeats_with(context, model, parameters, found.base,
                         ratio < 1.0 && fabs(ratio * round(1.0 / ratio) - 1.0) <= SAME_LAW
                             ? found.base * round(1.0 / ratio)
                             : frequency));
}

/* A model may repeat faster than its sines do, as abs(sin(t)) and sin(t)^2 show. */
static double fundamental(hg_context *context, const hg_model *model, const double *parameters,
                          double base) {
    for (int folding = MAX_FOLDING; folding > 1; folding--) {
        if (repeats_with(context, model, parameters, base, folding * base)) {
            return folding * base;
        }
    }
    return base;
}

static hg_status check_periodic(hg_context *context, const spectrum *found) {
    if (found->drifts) {
        return hg_fail(
            context, HG_NOT_APPLICABLE,
            "The model does not repeat in t, so it has no periodic steady state: t may "
            "appear only in sines and cosines of a multiple of t, such as cos(W*t), and "
            "in mod, rem, square and sawtooth. For "
            "ramps, steps, single pulses and sweeps use hg_simulate. A spring "
            "may be pulled at a constant speed, as in x - 0.2*t, if the model is not linear.");
    }
    if (found->stray_tone > 0.0) {
        return hg_fail(context, HG_NOT_APPLICABLE,
                       "The forcing frequencies %.10g and %.10g have no common period of "
                       "reasonable length. Write them as whole multiples of one parameter W, such "
                       "as cos(2*W*t) and cos(3*W*t), or use hg_simulate.",
                       found->base, found->stray_tone);
    }
    return HG_OK;
}

static hg_status find_frequency(hg_context *context, const hg_model *model,
                                const double *parameters, bool folds, double *frequency) {
    const spectrum found = read_spectrum(context, model, parameters);
    HG_TRY(check_periodic(context, &found));
    if (found.base > 0.0 && !found.follows_w) {
        *frequency = folds ? fundamental(context, model, parameters, found.base) : found.base;
        return HG_OK;
    }
    if (model->frequency_parameter < 0) {
        return hg_fail(context, HG_PARAMETER,
                       "With these parameters the forcing or its frequency is zero, so nothing "
                       "sets the period. For the free motion, leave the forcing out.");
    }
    const double w = parameters[model->frequency_parameter];
    if (!(w > 0.0)) {
        return hg_fail(context, HG_PARAMETER,
                       "The forcing frequency W must be positive, but it is %g.", w);
    }
    if (!repeats_with(context, model, parameters, found.base, w)) {
        return hg_fail(context, HG_NOT_APPLICABLE,
                       "The model must repeat after 2*pi/W, but at W = %.10g it repeats with the "
                       "angular frequency %.10g. Make W the common angular frequency, so that "
                       "every forcing term has a whole multiple of W*t, such as cos(W*t) or "
                       "sin(2*W*t).",
                       w, found.base);
    }
    *frequency = w;
    return HG_OK;
}

hg_status hg_forcing_frequency(hg_context *context, const hg_model *model, const double *parameters,
                               double *frequency) {
    return find_frequency(context, model, parameters, true, frequency);
}

hg_status hg_typed_frequency(hg_context *context, const hg_model *model, const double *parameters,
                             double *frequency) {
    return find_frequency(context, model, parameters, false, frequency);
}
