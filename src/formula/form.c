#include "formula/form.h"

#include "formula/powers.h"
#include "numerics/chebyshev.h"
#include "numerics/motion.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { SAMPLES = 256, MOST_HARMONICS = 80, FIT_NODES = 48, MOST_MERGED = 256 };

/* Of the largest value: the rounding of a motion, and the error that it may have as a whole. */
static const double FINEST = 200.0 * DBL_EPSILON;
static const double MOTION_ERROR = 1e-9;
static const double DROPPED = 0.25;  /* of the error allowed, for the terms left out */
static const double LEFT_OUT = 0.05; /* likewise, for single powers */

/* One coordinate, with its values at points that lie closer than the wiggles of each piece. */
typedef struct {
    hg_context *context;
    const hg_solution *solution;
    int coordinate;
    double *state;
    size_t *firsts; /* the first point of each piece, and the count of all */
    double *times;
    double *values;
    double size;
    double allowed;
} curve;

static double value_at(const curve *x, double t) {
    hg_motion_eval(&x->solution->motion, t, x->state, NULL, NULL);
    return x->state[x->coordinate];
}

static void sample(curve *x, double tol) {
    const hg_motion *const motion = &x->solution->motion;
    x->firsts = HG_SCRATCH(x->context, size_t, motion->pieces + 1);
    for (size_t p = 0; p < motion->pieces; p++) {
        x->firsts[p + 1] =
            x->firsts[p] + 2 * (size_t)hg_motion_terms(motion, p) + 8 + SAMPLES / motion->pieces;
    }
    x->times = HG_SCRATCH(x->context, double, x->firsts[motion->pieces]);
    x->values = HG_SCRATCH(x->context, double, x->firsts[motion->pieces]);
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t p = 0; p < motion->pieces; p++) {
        const double *const c = hg_motion_series(motion, p, x->coordinate);
        const int terms = hg_motion_terms(motion, p);
        const double half = 0.5 * (motion->breaks[p + 1] - motion->breaks[p]);
        const double gaps = (double)(x->firsts[p + 1] - x->firsts[p] - 1);
        for (size_t j = x->firsts[p]; j < x->firsts[p + 1]; j++) {
            const double s = -cos(HG_PI * (double)(j - x->firsts[p]) / gaps);
            x->times[j] = motion->breaks[p] + half * (1.0 + s);
            x->values[j] = hg_chebyshev_value(c, terms, s);
            low = fmin(low, x->values[j]);
            high = fmax(high, x->values[j]);
        }
        hg_poll(x->context);
    }
    x->size = fmax(fabs(low), fabs(high));
    x->allowed = fmax(0.5 * tol * (high - low), FINEST * x->size);
}

static double piece_value(const hg_form_piece *piece, double omega, double t) {
    if (piece->series != NULL) {
        const double s = (2.0 * t - piece->start - piece->end) / (piece->end - piece->start);
        return hg_chebyshev_value(piece->series, piece->count, s);
    }
    double sum = 0.0;
    for (int i = 0; i < piece->count; i++) {
        const hg_term *const term = &piece->waves[i];
        const double phase = term->harmonic * omega * t;
        sum += term->factor * (term->power != 0.0 ? t : 1.0) * exp(-term->rate * t) *
               (term->sine != 0.0 ? sin(phase) : cos(phase));
    }
    return sum;
}

/* The largest difference from the curve at the points from first up to end. */
static double distance(const curve *x, const hg_form_piece *pieces, int count, size_t first,
                       size_t end) {
    double largest = 0.0;
    int p = 0;
    for (size_t j = first; j < end; j++) {
        while (p + 1 < count && x->times[j] > pieces[p].end) {
            p++;
        }
        const double gap =
            fabs(piece_value(&pieces[p], x->solution->omega, x->times[j]) - x->values[j]);
        largest = gap <= largest ? largest : (isnan(gap) ? INFINITY : gap);
        if (j % 256 == 0) {
            hg_poll(x->context);
        }
    }
    return largest;
}

/* Groups the terms by their ends, and leaves out those that are too small to matter. */
static hg_piecewise_form from_waves(const curve *x, const hg_term *terms, int count) {
    hg_piecewise_form form = {.pieces = HG_SCRATCH(x->context, hg_form_piece, count)};
    hg_term *kept = HG_SCRATCH(x->context, hg_term, count);
    double start = 0.0;
    double spare = 0.0;
    for (int i = 0; i < count; i++) {
        if (i == 0 || terms[i].end != terms[i - 1].end) {
            form.pieces[form.count++] = (hg_form_piece){start, terms[i].end, .waves = kept};
            start = terms[i].end;
            spare = DROPPED * x->allowed;
        }
        const double size = fabs(terms[i].factor) * (terms[i].power != 0.0 ? terms[i].end : 1.0);
        if (size <= spare) {
            spare -= size;
        } else {
            *kept++ = terms[i];
            form.pieces[form.count - 1].count++;
        }
    }
    form.error = distance(x, form.pieces, form.count, 0, x->firsts[x->solution->motion.pieces]);
    return form;
}

static hg_piecewise_form from_harmonics(const curve *x, const int *harmonics, int count,
                                        const double *cosines, const double *sines) {
    const hg_motion *const motion = &x->solution->motion;
    const double period = motion->breaks[motion->pieces];
    hg_term *const terms = HG_SCRATCH(x->context, hg_term, (2 * count));
    for (int k = 0; k < count; k++) {
        terms[2 * k] = (hg_term){period, cosines[k], harmonics[k], 0, 0, 0};
        terms[2 * k + 1] =
            (hg_term){period, harmonics[k] > 0 ? sines[k] : 0, harmonics[k], 1, 0, 0};
    }
    return from_waves(x, terms, 2 * count);
}

static hg_piecewise_form fit_fourier(const curve *x) {
    const hg_motion *const motion = &x->solution->motion;
    int harmonics[MOST_HARMONICS];
    double cosines[MOST_HARMONICS] = {0.0};
    double sines[MOST_HARMONICS] = {0.0};
    for (int j = 0; j < SAMPLES; j++) {
        const double value = value_at(x, motion->breaks[motion->pieces] * j / SAMPLES) / SAMPLES;
        for (int k = 0; k < MOST_HARMONICS; k++) {
            const double angle = 2.0 * HG_PI * (j * k % SAMPLES) / SAMPLES;
            harmonics[k] = k;
            cosines[k] += (k == 0 ? 1.0 : 2.0) * value * cos(angle);
            sines[k] += 2.0 * value * sin(angle);
        }
    }
    hg_piecewise_form form = from_harmonics(x, harmonics, MOST_HARMONICS, cosines, sines);
    form.fitted = true;
    return form;
}

/* The number of terms left after dropping last ones that sum to at most spare. */
static int shorten(const double *c, int terms, double spare) {
    while (terms > 1 && (spare -= fabs(c[terms - 1])) >= 0.0) {
        terms--;
    }
    return terms;
}

/* One series for as many pieces of the motion, from first on, as a short one can serve. Returns the
 * piece after them. */
static size_t merge(const curve *x, const hg_grid *grid, size_t first, hg_form_piece *piece,
                    double *error) {
    const hg_motion *const motion = &x->solution->motion;
    const int terms = hg_motion_terms(motion, first);
    const double *const own = hg_motion_series(motion, first, x->coordinate);
    *piece = (hg_form_piece){motion->breaks[first], motion->breaks[first + 1], .series = own,
                             .count = shorten(own, terms, DROPPED * x->allowed)};
    *error = hg_chebyshev_bound(&own[piece->count], terms - piece->count);
    double *const kept = HG_SCRATCH(x->context, double, FIT_NODES);
    size_t end = first + 1;
    for (; end < motion->pieces && end - first < MOST_MERGED; end++) {
        double values[FIT_NODES];
        double c[FIT_NODES];
        hg_grid_points(grid, piece->start, motion->breaks[end + 1], values);
        for (int j = 0; j < FIT_NODES; j++) {
            values[j] = value_at(x, values[j]);
        }
        hg_grid_fit(grid, values, c);
        const hg_form_piece longer = {piece->start, motion->breaks[end + 1], .series = c,
                                      .count = shorten(c, FIT_NODES, DROPPED * x->allowed)};
        const double *const next = hg_motion_series(motion, end, x->coordinate);
        const int apart =
            piece->count + shorten(next, hg_motion_terms(motion, end), DROPPED * x->allowed);
        const double gap = distance(x, &longer, 1, x->firsts[first], x->firsts[end + 1]);
        const bool unreadable = isnan(x->solution->omega) && longer.count > HG_MOST_POWERS &&
                                piece->count <= HG_MOST_POWERS;
        if (longer.count > apart + 2 || unreadable || !(gap <= 0.5 * x->allowed)) {
            break;
        }
        *piece = longer;
        piece->series = memcpy(kept, c, sizeof c);
        *error = gap;
    }
    return end;
}

/* False if it takes too many pieces. */
static bool fit_chebyshev(const curve *x, hg_piecewise_form *form) {
    const hg_grid grid = hg_grid_new(x->context, FIT_NODES);
    *form =
        (hg_piecewise_form){.pieces = HG_SCRATCH(x->context, hg_form_piece, HG_MAX_FORMULA_PIECES),
                            .chebyshev = true,
                            .fitted = true};
    size_t next = 0;
    while (next < x->solution->motion.pieces && form->count < HG_MAX_FORMULA_PIECES) {
        double error = 0.0;
        next = merge(x, &grid, next, &form->pieces[form->count++], &error);
        form->error = fmax(form->error, error);
    }
    return next == x->solution->motion.pieces;
}

static int term_count(const hg_piecewise_form *form) {
    int count = 0;
    for (int p = 0; p < form->count; p++) {
        count += form->pieces[p].count + 1;
    }
    return count;
}

static bool choose_form(const curve *x, hg_piecewise_form *form) {
    const hg_solution *const solution = x->solution;
    const int harmonics = solution->harmonic_count;
    *form = (hg_piecewise_form){.error = INFINITY};
    if (solution->closed_form_count > 0) {
        *form = from_waves(x, solution->closed_form, solution->closed_form_count);
    } else if (harmonics > 0) {
        *form = from_harmonics(x, solution->harmonics, harmonics,
                               &solution->cosines[x->coordinate * harmonics],
                               &solution->sines[x->coordinate * harmonics]);
    }
    /* These define the solution, so a small difference is the motion's own error. */
    if (form->error <= x->allowed + MOTION_ERROR * x->size) {
        return true;
    }
    const bool fits = fit_chebyshev(x, form);
    if (solution->motion.decay == 1.0) {
        const hg_piecewise_form fourier = fit_fourier(x);
        if (fourier.error <= 0.5 * x->allowed &&
            (!fits || term_count(&fourier) <= term_count(form))) {
            *form = fourier;
            return true;
        }
    }
    return fits;
}

hg_status hg_find_form(hg_context *context, const hg_solution *solution, int coordinate, double tol,
                       double slack, hg_piecewise_form *form) {
    curve x = {.context = context,
               .solution = solution,
               .coordinate = coordinate,
               .state = HG_SCRATCH(context, double, solution->motion.coordinates)};
    sample(&x, tol);
    x.allowed = fmax(x.allowed, slack);
    if (!choose_form(&x, form)) {
        return hg_fail(context, HG_LIMIT,
                       "The formula would have more than %d pieces. A larger Tol shortens it.",
                       HG_MAX_FORMULA_PIECES);
    }
    const double sum =
        isnan(solution->omega) ? hg_use_powers(context, form, LEFT_OUT * x.allowed) : 0.0;
    x.size = fmax(x.size, sum);
    const double digits = x.size > 0.0 ? round(log10(x.size / x.allowed)) + 2.0 : 1.0;
    form->digits = (int)fmax(fmin(digits, HG_FULL_DIGITS), 3.0);
    const double unsampled = 1.2; /* room for what lies between the points */
    /* Of all terms; the size of powers is their sum already. */
    const double printing = 50.0 * DBL_EPSILON + (sum > 0.0 ? 10.0 : 40.0) * pow(10, -form->digits);
    form->error = unsampled * form->error + x.size * printing;
    return HG_OK;
}
