#include "numerics/fourier.h"

#include "numerics/chebyshev.h"
#include "numerics/clones.h"
#include "numerics/linear.h"
#include "numerics/motion.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    SAMPLES_PER_CYCLE = 8, /* of the highest harmonic */
    NEWTON_STEPS = 12,
    NODES = 32,
    CYCLES_PER_PIECE = 2, /* which those nodes resolve to rounding */
    BLOCK = 64,           /* entries that are sampled together */
    CLIMBERS = 16
};

static const double SETTLED = 1e-8; /* a step this short leaves only rounding to gain */

static int has_mean(hg_fourier series) {
    return series.harmonics[0] == 0;
}

static int term_count(hg_fourier series) {
    return 2 * series.count - has_mean(series);
}

/* Writes every wave at tau, stride apart. */
static void write_waves(hg_fourier series, double tau, double *waves, int stride) {
    const int mean = has_mean(series);
    const double turn[] = {cos(tau), sin(tau)};
    double wave[] = {1.0, 0.0};
    waves[0] = 1.0;
    for (int place = mean, k = 0; place < series.count; place++) {
        for (; k < series.harmonics[place]; k++) {
            const double cosine = wave[0] * turn[0] - wave[1] * turn[1];
            wave[1] = wave[1] * turn[0] + wave[0] * turn[1];
            wave[0] = cosine;
        }
        waves[(2 * place - mean) * stride] = wave[0];
        waves[(2 * place - mean + 1) * stride] = wave[1];
    }
}

void hg_fourier_start(hg_fourier series, double omega, double *start) {
    const int n = series.size;
    const int mean = has_mean(series);
    for (int i = 0; i < n; i++) {
        start[i] = mean ? series.coefficients[i] : 0.0;
        start[n + i] = 0.0;
    }
    for (int place = mean; place < series.count; place++) {
        const double *const cosines = series.coefficients + (ptrdiff_t)(2 * place - mean) * n;
        for (int i = 0; i < n; i++) {
            start[i] += cosines[i];
            start[n + i] += omega * series.harmonics[place] * cosines[n + i];
        }
    }
}

/* Tops that are climbed side by side, in loops that vectorise. Arrays run over the tops last. */
typedef struct {
    hg_fourier series;
    int count;
    int entries[CLIMBERS];
    double turn[2][CLIMBERS]; /* the cosine and the sine of tau */
    double *coefficients;
    double reach; /* of a step */
    double *peaks;
} climb;

/* Writes the value, the slope and less the second derivative at each tau. */
static inline void sum_waves(const climb *c, double sums[3][CLIMBERS]) {
    const int mean = has_mean(c->series);
    double wave[2][CLIMBERS];
    for (int l = 0; l < CLIMBERS; l++) {
        sums[0][l] = mean ? c->coefficients[l] : 0.0;
        sums[1][l] = sums[2][l] = wave[1][l] = 0.0;
        wave[0][l] = 1.0;
    }
    for (int place = mean, k = 0; place < c->series.count; place++) {
        for (; k < c->series.harmonics[place]; k++) {
            for (int l = 0; l < CLIMBERS; l++) {
                const double cosine = wave[0][l] * c->turn[0][l] - wave[1][l] * c->turn[1][l];
                wave[1][l] = wave[1][l] * c->turn[0][l] + wave[0][l] * c->turn[1][l];
                wave[0][l] = cosine;
            }
        }
        const double *const restrict even =
            c->coefficients + (ptrdiff_t)(2 * place - mean) * CLIMBERS;
        for (int l = 0; l < CLIMBERS; l++) {
            const double term = even[l] * wave[0][l] + even[CLIMBERS + l] * wave[1][l];
            sums[0][l] += term;
            sums[1][l] += k * (even[CLIMBERS + l] * wave[0][l] - even[l] * wave[1][l]);
            sums[2][l] += (double)k * k * term;
        }
    }
}

/* Newton's method. A step turns tau by twice the arc tangent of its half, which needs no sine. */
HG_CLONED static void climb_all(climb *c) {
    double tops[CLIMBERS] = {0.0};
    double longest = INFINITY;
    for (int k = 0; k < NEWTON_STEPS && longest > SETTLED; k++) {
        double sums[3][CLIMBERS];
        double halves[CLIMBERS];
        sum_waves(c, sums);
        for (int l = 0; l < CLIMBERS; l++) {
            const double least = fabs(sums[1][l]) / c->reach + DBL_MIN;
            const double half = halves[l] =
                0.5 * sums[1][l] / (sums[2][l] > least ? sums[2][l] : least);
            const double scale = 1.0 / (1.0 + half * half);
            const double by[] = {(1.0 - half * half) * scale, 2.0 * half * scale};
            const double cosine = c->turn[0][l] * by[0] - c->turn[1][l] * by[1];
            c->turn[1][l] = c->turn[1][l] * by[0] + c->turn[0][l] * by[1];
            c->turn[0][l] = cosine;
            tops[l] = k == 0 || sums[0][l] > tops[l] ? sums[0][l] : tops[l];
        }
        longest = 0.0;
        for (int l = 0; l < c->count; l++) {
            longest = 2.0 * fabs(halves[l]) > longest ? 2.0 * fabs(halves[l]) : longest;
        }
    }
    for (int l = 0; l < c->count; l++) {
        double *const peak = &c->peaks[c->entries[l]];
        *peak = tops[l] > *peak ? tops[l] : *peak;
    }
    c->count = 0;
}

static void add_climber(climb *c, int entry, const double *turn) {
    for (int f = 0; f < term_count(c->series); f++) {
        c->coefficients[f * CLIMBERS + c->count] =
            c->series.coefficients[f * c->series.size + entry];
    }
    c->turn[0][c->count] = turn[0];
    c->turn[1][c->count] = turn[1];
    c->entries[c->count++] = entry;
    if (c->count == CLIMBERS) {
        climb_all(c);
    }
}

/* The largest sample of each entry of a block, and how far below that a sample may lie and still be
 * the nearest to the top: by the bend times spacing^2 / 8. */
HG_CLONED static void find_levels(const climb *c, int first, int count, const double *values,
                                  int samples, double *restrict levels) {
    const hg_fourier series = c->series;
    double *const restrict peaks = &c->peaks[first];
    memcpy(peaks, values, (size_t)count * sizeof *peaks);
    for (int m = 1; m < samples; m++) {
        for (int i = 0; i < count; i++) {
            peaks[i] = values[m * BLOCK + i] > peaks[i] ? values[m * BLOCK + i] : peaks[i];
        }
    }
    memcpy(levels, peaks, (size_t)count * sizeof *levels);
    for (int f = has_mean(series); f < term_count(series); f++) {
        const int place = (f + has_mean(series)) / 2;
        const double angle = c->reach * series.harmonics[place];
        for (int i = 0; i < count; i++) {
            levels[i] -=
                0.5 * angle * angle * fabs(series.coefficients[f * series.size + first + i]);
        }
    }
}

void hg_fourier_peaks(hg_context *context, hg_fourier series, int count, double *peaks) {
    const int terms = term_count(series);
    const int samples = SAMPLES_PER_CYCLE * series.harmonics[series.count - 1];
    const hg_mark mark = hg_scratch_mark(context);
    double *const table = HG_SCRATCH(context, double, (terms + 2) * samples);
    double *const values = HG_SCRATCH(context, double, samples *BLOCK);
    climb c = {.series = series,
               .coefficients = HG_SCRATCH(context, double, terms *CLIMBERS),
               .reach = HG_PI / samples};
    c.peaks = peaks;
    for (int m = 0; m < samples; m++) {
        double *const row = &table[m * (terms + 2)];
        row[terms] = cos(2.0 * c.reach * m);
        row[terms + 1] = sin(2.0 * c.reach * m);
        write_waves(series, 2.0 * c.reach * m, row, 1);
    }
    for (int first = 0; first < count; first += BLOCK) {
        const int width = count - first < BLOCK ? count - first : BLOCK;
        double levels[BLOCK];
        memset(values, 0, (size_t)samples * BLOCK * sizeof *values);
        hg_add_product(samples, width, terms, 1.0, hg_by_rows(table, terms + 2),
                       hg_by_rows(&series.coefficients[first], series.size), values, BLOCK);
        find_levels(&c, first, width, values, samples, levels);
        for (int m = 0; m < samples; m++) {
            const double *const here = &values[m * BLOCK];
            const double *const before = &values[(m + samples - 1) % samples * BLOCK];
            const double *const after = &values[(m + 1) % samples * BLOCK];
            for (int i = 0; i < width; i++) {
                if (here[i] > levels[i] && here[i] >= after[i] && here[i] > before[i]) {
                    add_climber(&c, first + i, &table[m * (terms + 2) + terms]);
                }
            }
        }
        hg_poll(context);
    }
    climb_all(&c);
    hg_release(context, mark);
}

hg_motion hg_fourier_waves(hg_context *context, hg_fourier series, double omega) {
    const int terms = term_count(series);
    const int pieces = 1 + series.harmonics[series.count - 1] / CYCLES_PER_PIECE;
    const hg_mark mark = hg_scratch_mark(context);
    const hg_grid grid = hg_grid_new(context, NODES);
    double *const values = HG_SCRATCH(context, double, terms *NODES);
    double *const fits = HG_SCRATCH(context, double, terms *NODES);
    hg_motion motion;
    hg_motion_begin(context, &motion, terms, 0.0, 1.0);
    for (int p = 0; p < pieces; p++) {
        const double end = 2.0 * HG_PI * ((p + 1.0) / pieces);
        double tau[NODES];
        hg_grid_points(&grid, 2.0 * HG_PI * p / pieces, end, tau);
        for (int j = 0; j < NODES; j++) {
            write_waves(series, tau[j], &values[j], NODES);
        }
        for (int f = 0; f < terms; f++) {
            hg_grid_fit(&grid, &values[f * NODES], &fits[f * NODES]);
        }
        hg_motion_add(context, &motion, end / omega, fits, NODES, NODES);
        hg_poll(context);
    }
    hg_release(context, mark);
    return motion;
}
