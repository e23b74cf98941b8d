#include "numerics/motion.h"

#include "numerics/clones.h"
#include "numerics/real.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Of a trend: a body that sticks must have the velocity 0, or a run from its state would slip. */
static const double STANDS = 1e-13;
static const double USELESS_TERM = 1e-3 * DBL_EPSILON; /* differentiated twice, it gains k^2 */

void hg_motion_begin(hg_context *context, hg_motion *motion, int coordinates, double start,
                     double decay) {
    *motion = (hg_motion){.coordinates = coordinates, .decay = decay};
    motion->breaks = HG_KEEP(context, double, 16);
    motion->starts = HG_KEEP(context, size_t, 16);
    motion->breaks[0] = start;
}

void hg_motion_discard(hg_context *context, hg_motion *motion) {
    hg_discard(context, motion->breaks);
    hg_discard(context, motion->starts);
    hg_discard(context, motion->coefficients);
    hg_discard(context, motion->trend);
    *motion = (hg_motion){.coordinates = motion->coordinates};
}

/* Room for the coefficients of one more piece; NULL if it has no length. */
static double *append(hg_context *context, hg_motion *motion, double end, int terms) {
    const size_t p = motion->pieces;
    if (!(end > motion->breaks[p])) {
        return NULL;
    }
    const size_t total = motion->starts[p] + (size_t)terms * (size_t)motion->coordinates;
    motion->breaks = hg_reserve(context, motion->breaks, p + 2, sizeof(double));
    motion->starts = hg_reserve(context, motion->starts, p + 2, sizeof(size_t));
    motion->coefficients = hg_reserve(context, motion->coefficients, total, sizeof(double));
    motion->breaks[p + 1] = end;
    motion->starts[p + 1] = total;
    motion->pieces++;
    return motion->coefficients + motion->starts[p];
}

void hg_motion_add(hg_context *context, hg_motion *motion, double end, const double *coefficients,
                   int terms, int stride) {
    double *const piece = append(context, motion, end, terms);
    for (int i = 0; piece != NULL && i < motion->coordinates; i++) {
        memcpy(&piece[i * terms], &coefficients[i * stride], (size_t)terms * sizeof(double));
    }
}

void hg_motion_add_rounded(hg_context *context, hg_motion *motion, double end, double length,
                           double *coefficients, int terms) {
    if (length > 0.0) {
        const double stretch = (end - motion->breaks[motion->pieces]) / length;
        for (int k = 0; k < motion->coordinates * terms; k++) {
            coefficients[k] *= k % terms > 0 ? stretch : 1.0;
        }
        hg_motion_add(context, motion, end, coefficients, terms, terms);
    }
}

/* The number of terms that still matter to the acceleration of some coordinate. */
static int useful_terms(const double *powers, int coordinates, int terms, int stride) {
    int useful = terms < 3 ? terms : 3;
    for (int i = 0; i < coordinates && terms > 3; i++) {
        const double *const c = &powers[i * stride];
        int count = terms;
        while (count > useful && fabs(c[count - 1]) <= USELESS_TERM * fabs(c[2])) {
            count--;
        }
        useful = count;
    }
    return useful;
}

/* s^n is the sum of 2^(1 - 2n) (2n choose n - k) T_k, with half that for k = 0. These weights are
 * exact in doubles, and become constants when the loops are unrolled. */
HG_CLONED static void powers_to_chebyshev(const double *powers, int terms, double *c) {
    enum { ROOM = (HG_TAYLOR_TERMS + 3) / 4 * 4 };
    double weights[HG_TAYLOR_TERMS][ROOM] = {{0.0}};
    HG_UNROLLED
    for (int k = 0; k < HG_TAYLOR_TERMS; k++) {
        double weight = k == 0 ? 1.0 : 2.0 / (double)(1ULL << 2 * k);
        HG_UNROLLED
        for (int n = k; n < HG_TAYLOR_TERMS; n++) {
            weights[n][k] = weight;
            weight = weight * ((2 * n + 1) * (2 * n + 2)) / (4 * (n + 1 - k) * (n + 1 + k));
        }
    }
    double sums[ROOM] = {0.0};
    HG_UNROLLED
    for (int n = HG_TAYLOR_TERMS - 1; n >= 0; n--) {
        const double power = n < terms ? powers[n] : 0.0;
        HG_UNROLLED
        for (int k = 0; k < n / 4 * 4 + 4; k++) {
            sums[k] += weights[n][k] * power;
        }
    }
    memcpy(c, sums, (size_t)terms * sizeof *c);
}

void hg_motion_add_taylor(hg_context *context, hg_motion *motion, double end, const double *powers,
                          int terms, int stride) {
    const double length = end - motion->breaks[motion->pieces];
    const int useful = useful_terms(powers, motion->coordinates, terms, stride);
    double *const piece = length > 0.0 ? append(context, motion, end, useful) : NULL;
    for (int i = 0; piece != NULL && i < motion->coordinates; i++) {
        powers_to_chebyshev(&powers[i * stride], useful, &piece[i * useful]);
    }
}

void hg_motion_mirror(hg_context *context, hg_motion *motion) {
    const double middle = motion->breaks[motion->pieces];
    for (size_t p = motion->pieces; p > 0; p--) {
        double c[HG_MAX_PIECE_TERMS] = {0.0};
        const int terms = (int)(motion->starts[p] - motion->starts[p - 1]);
        for (int k = 0; k < terms; k++) {
            c[k] = (k % 2 == 0 ? 1.0 : -1.0) * motion->coefficients[motion->starts[p - 1] + k];
        }
        hg_motion_add_rounded(context, motion, 2.0 * middle - motion->breaks[p - 1],
                              motion->breaks[p] - motion->breaks[p - 1], c, terms);
    }
}

void hg_motion_add_trend(hg_context *context, hg_motion *motion, const double *speeds,
                         bool in_pieces) {
    for (int i = 0; i < motion->coordinates && motion->pieces > 0; i++) {
        if (speeds[i] == 0.0) {
            continue;
        }
        if (motion->trend == NULL) {
            motion->trend = HG_KEEP(context, double, motion->coordinates);
        }
        motion->trend[i] += speeds[i];
        for (size_t p = 0; p < motion->pieces && in_pieces; p++) {
            const int terms = hg_motion_terms(motion, p);
            double *const c = &motion->coefficients[motion->starts[p] + (size_t)(i * terms)];
            c[0] -= 0.5 * speeds[i] * (motion->breaks[p + 1] + motion->breaks[p]);
            if (terms > 1) {
                c[1] -= 0.5 * speeds[i] * (motion->breaks[p + 1] - motion->breaks[p]);
            }
        }
    }
}

static size_t piece_at(const hg_motion *motion, double t) {
    size_t low = 0;
    size_t high = motion->pieces;
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        *(t >= motion->breaks[middle] ? &low : &high) = middle;
    }
    return low;
}

/* Clenshaw's recurrence, differentiated twice. */
static void chebyshev_jet(const double *c, size_t terms, double u, double jet[3]) {
    double last[3] = {0.0, 0.0, 0.0};
    double older[3] = {0.0, 0.0, 0.0};
    for (size_t k = terms - 1; k >= 1; k--) {
        const double next[3] = {c[k] + 2.0 * u * last[0] - older[0],
                                2.0 * last[0] + 2.0 * u * last[1] - older[1],
                                4.0 * last[1] + 2.0 * u * last[2] - older[2]};
        memcpy(older, last, sizeof last);
        memcpy(last, next, sizeof last);
    }
    jet[0] = c[0] + (u * last[0] - older[0]);
    jet[1] = last[0] + u * last[1] - older[1];
    jet[2] = 2.0 * last[1] + u * last[2] - older[2];
}

/* Brings t into the pieces, and returns the factor by which the motion has decayed (NaN if it is
 * not known there). */
static double reduce_time(const hg_motion *motion, double *t) {
    if (motion->pieces == 0 || !isfinite(*t)) {
        return NAN;
    }
    const double start = motion->breaks[0];
    const double end = motion->breaks[motion->pieces];
    if (!(motion->decay > 0.0)) {
        return *t >= start && *t <= end ? 1.0 : NAN;
    }
    if (*t >= start && *t < end) {
        return 1.0;
    }
    const double span = end - start;
    const double remainder = fmod(*t - start, span);
    const double phase = remainder < 0.0 ? remainder + span : remainder;
    const double repeats = round((*t - start - phase) / span);
    *t = start + phase;
    return pow(motion->decay, repeats);
}

void hg_motion_eval(const hg_motion *motion, double t, double *x, double *v, double *a) {
    double *const outputs[3] = {x, v, a};
    const double whole_time = t;
    const double factor = reduce_time(motion, &t);
    const size_t p = isnan(factor) ? 0 : piece_at(motion, t);
    for (int i = 0; i < motion->coordinates; i++) {
        double jet[3] = {NAN, NAN, NAN};
        if (!isnan(factor)) {
            const double rate = 2.0 / (motion->breaks[p + 1] - motion->breaks[p]);
            chebyshev_jet(hg_motion_series(motion, p, i), (size_t)hg_motion_terms(motion, p),
                          (t - motion->breaks[p]) * rate - 1.0, jet);
            jet[1] *= rate;
            jet[2] = jet[2] * rate * rate;
        }
        const double speed = motion->trend != NULL ? motion->trend[i] : 0.0;
        const double added[3] = {(1.0 - factor) * motion->centre + speed * whole_time, speed, 0.0};
        if (fabs(jet[1] + speed) < STANDS * fabs(speed)) {
            jet[1] = -speed;
        }
        for (int order = 0; order < 3; order++) {
            if (outputs[order] != NULL) {
                outputs[order][i] = factor * jet[order] + added[order];
            }
        }
    }
}
