#include "curves/spectra.h"

#include "curves/balance_curve.h"

#include <float.h>
#include <math.h>

static int numbers_in(const hg_orbit_spectrum *orbit) {
    return 2 * orbit->unknowns * orbit->harmonics;
}

/* The place in a spectrum of unknown u of a balance, whose harmonics are times as many. -1 if it
 * has none. */
static int place_of(const hg_orbit_spectrum *orbit, const hg_balance *balance, int u, int times) {
    const hg_galerkin *const g = &balance->galerkin;
    const int f = u % g->terms + g->mean;
    const int harmonic = balance->harmonics[f / 2];
    return harmonic % times == 0 && harmonic / times < orbit->harmonics
               ? 2 * (u / g->terms * orbit->harmonics + harmonic / times) +
                     (harmonic > 0 && f % 2 == 1)
               : -1;
}

hg_orbit_spectrum hg_spectrum_of(const hg_spectra *spectra, const hg_curve *curve,
                                 const double *z) {
    const hg_balance *const balance = hg_balance_of_curve(curve);
    const hg_galerkin *const g = &balance->galerkin;
    hg_orbit_spectrum orbit = {.cycles = curve->cycles,
                               .unknowns = g->residual->unknowns,
                               .harmonics = curve->cycles * spectra->highest + 1,
                               .omega = spectra->job->model->autonomous ? z[g->size] : 0.0,
                               .value = z[curve->size - 1]};
    orbit.waves = HG_KEEP(curve->context, double, numbers_in(&orbit));
    for (int u = 0; u < g->size; u++) {
        const int place = place_of(&orbit, balance, u, 1);
        if (place >= 0) {
            orbit.waves[place] = z[u];
        }
    }
    return orbit;
}

void hg_place_spectrum(const hg_orbit_spectrum *orbit, const hg_curve *curve, double *z) {
    const hg_balance *const balance = hg_balance_of_curve(curve);
    const int times = curve->cycles / orbit->cycles;
    for (int u = 0; u < balance->galerkin.size; u++) {
        const int place = place_of(orbit, balance, u, times);
        z[u] = place >= 0 ? orbit->waves[place] : 0.0;
    }
    z[balance->galerkin.size] = orbit->omega / times;
    z[curve->size - 1] = orbit->value;
}

double hg_spectrum_size(const hg_orbit_spectrum *orbit) {
    double sum = 0.0;
    for (int i = 0; i < orbit->unknowns; i++) {
        const double *const waves = &orbit->waves[2 * (i * orbit->harmonics + 1)];
        sum += hg_inner(waves, waves, 2 * orbit->harmonics - 2);
    }
    return sqrt(sum);
}

int hg_spectrum_cycles(const hg_orbit_spectrum *orbit, double share) {
    const double least = share * hg_spectrum_size(orbit);
    int divisor = orbit->cycles;
    for (int k = 0; k < numbers_in(orbit); k++) {
        for (int rest = k / 2 % orbit->harmonics; fabs(orbit->waves[k]) > least && rest > 0;) {
            const int next = divisor % rest;
            divisor = rest;
            rest = next;
        }
    }
    return divisor > 0 ? orbit->cycles / divisor : orbit->cycles;
}

static void note(hg_spectra *s, const hg_curve *curve, const hg_point *point) {
    hg_orbit_spectrum orbit = hg_spectrum_of(s, curve, point->z);
    orbit.marks[0] = point->amplitude[0];
    orbit.marks[1] = point->start[0];
    s->seen = hg_reserve(curve->context, s->seen, s->seen_count + 1, sizeof orbit);
    s->seen[s->seen_count++] = orbit;
}

static hg_status describe(hg_curve *curve, hg_point *point) {
    hg_spectra *const s = (hg_spectra *)curve->kind;
    HG_TRY(s->inner->describe(curve, point));
    note(s, curve, point);
    return HG_OK;
}

void hg_record_spectra(hg_spectra *s, hg_curve *curve, const hg_point *point) {
    if (curve->kind != &s->kind) {
        s->inner = curve->kind;
        s->kind = *curve->kind;
        s->kind.describe = describe;
        curve->kind = &s->kind;
    }
    note(s, curve, point);
}

void hg_file_spectra(hg_spectra *s, size_t first) {
    const hg_family *const job = s->job;
    const hg_branch *const branch = job->branch;
    s->rows = hg_reserve(job->context, s->rows, branch->count + 1, sizeof *s->rows);
    size_t found = 0;
    for (size_t row = branch->count; row-- > first;) {
        for (size_t k = 0; k < s->seen_count; k++) {
            const bool same =
                s->seen[k].marks[0] == branch->amplitude[row * (size_t)hg_x_count(job->model)] &&
                s->seen[k].marks[1] == branch->start[row * (size_t)job->model->state_count] &&
                fabs(s->seen[k].value - branch->value[row]) <= HG_ROUGH * fabs(job->to - job->from);
            found = same ? k : found;
        }
        s->rows[row] = s->seen[found];
    }
    s->seen_count = 0;
}

/* Number k of what is compared: the parameter, omega, and the waves. A forced orbit is moved by so
 * many cycles; of a free one, whose phase is anything, only the sizes of the waves count. */
static double feature(const hg_spectra *s, const hg_orbit_spectrum *orbit, int k, int shift,
                      const double scales[3]) {
    if (k < 2) {
        return (k == 0 ? orbit->value : orbit->omega) / scales[k];
    }
    const double *const wave = &orbit->waves[(k - 2) / 2 * 2];
    const int harmonic = (k - 2) / 2 % orbit->harmonics;
    if (harmonic > 0 && s->job->model->autonomous) {
        return k % 2 == 0 ? hypot(wave[0], wave[1]) / scales[2] : 0.0;
    }
    if (shift == 0) {
        return wave[k % 2] / scales[2];
    }
    const double angle = 2.0 * HG_PI * harmonic * shift / orbit->cycles - 0.5 * HG_PI * (k % 2);
    return (wave[0] * cos(angle) - wave[1] * sin(angle)) / scales[2];
}

/* To the straight line between two others, which may be one. */
static double distance_to_chord(const hg_spectra *s, const hg_orbit_spectrum *orbit,
                                const hg_orbit_spectrum *from, const hg_orbit_spectrum *to) {
    const double scales[] = {hg_axis_scale(&s->job->axis, orbit->value), orbit->omega + DBL_MIN,
                             fmax(hg_spectrum_size(orbit), hg_spectrum_size(from)) + DBL_MIN};
    double least = INFINITY;
    for (int shift = 0; shift < (s->job->model->autonomous ? 1 : orbit->cycles); shift++) {
        double sums[3] = {0.0, 0.0, DBL_MIN};
        for (int k = 0; k < 2 + numbers_in(orbit); k++) {
            const double start = feature(s, from, k, 0, scales);
            const double off = feature(s, orbit, k, shift, scales) - start;
            const double chord = feature(s, to, k, 0, scales) - start;
            sums[0] += off * off;
            sums[1] += off * chord;
            sums[2] += chord * chord;
        }
        const double along = fmin(fmax(sums[1] / sums[2], 0.0), 1.0);
        least = fmin(least, sums[0] - 2.0 * along * sums[1] + along * along * sums[2]);
    }
    return sqrt(fmax(least, 0.0));
}

double hg_spectra_apart(const hg_spectra *s, const hg_orbit_spectrum *orbit,
                        const hg_orbit_spectrum *other) {
    return distance_to_chord(s, orbit, other, other);
}

/* Chords whose values lie further off than this, of the scale, are not looked at. */
static const double FAR = 0.02;

double hg_distance_to_rows(const hg_spectra *s, const hg_orbit_spectrum *orbit, size_t end) {
    const int *const pieces = s->job->branch->piece;
    const double reach = FAR * hg_axis_scale(&s->job->axis, orbit->value);
    double least = INFINITY;
    for (size_t row = 0; row + 1 < end; row++) {
        const hg_orbit_spectrum *const from = &s->rows[row];
        if (pieces[row] == pieces[row + 1] && from[0].cycles == orbit->cycles &&
            from[1].cycles == orbit->cycles &&
            fmin(from[0].value, from[1].value) < orbit->value + reach &&
            fmax(from[0].value, from[1].value) > orbit->value - reach) {
            least = fmin(least, distance_to_chord(s, orbit, from, from + 1));
        }
    }
    return least;
}
