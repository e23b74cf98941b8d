#include "curves/known.h"

#include <math.h>

static const double SAME_VALUE = 1e-6; /* of its scale: ends of branches are located more closely */
static const double UPRIGHT = 1e-10;
static const double OTHER_PERIOD = 1.5; /* a ratio of frequencies that no step of a curve spans */
static const double BULGE = 2e-3; /* of the swing: how far an amplitude may peak between two rows */

bool hg_is_at_row(const hg_family *job, size_t row, double value, const double *amplitude,
                  double room) {
    const size_t n = (size_t)hg_x_count(job->model);
    bool same =
        fabs(job->branch->value[row] - value) <= SAME_VALUE * hg_axis_scale(&job->axis, value);
    for (size_t i = 0; i < n && same; i++) {
        same = fabs(job->branch->amplitude[row * n + i] - amplitude[i]) <= room;
    }
    return same;
}

/* Whether the amplitudes of the orbit could be those of a point between a row and the next. An
 * angle may be whole turns away, and a neutral orbit anywhere. */
static bool is_near(const hg_family *job, size_t row, const hg_orbit *orbit) {
    const size_t n = (size_t)hg_x_count(job->model);
    const double *const ends = &job->branch->amplitude[row * n];
    bool near = true;
    double *const apart = HG_SCRATCH(job->context, double, orbit->shifts.states);
    for (size_t i = 0; i < n; i++) {
        apart[i] = orbit->shape[3 * i] + orbit->shape[3 * i + 1] - ends[i];
    }
    hg_reduce_by_shifts(&orbit->shifts, apart, NULL);
    const bool anywhere =
        orbit->neutral || orbit->shifts.slides > 0 || (orbit->drifts && orbit->cycles > 1);
    for (size_t i = 0; i < n && near && !anywhere; i++) {
        near = fabs(apart[i]) <= 1.5 * fabs(ends[n + i] - ends[i]) + BULGE * orbit->size;
    }
    return near;
}

static bool has_period_of(const hg_family *job, size_t row, const hg_orbit *orbit) {
    const double ratio = orbit->omega / job->branch->omega[row];
    return job->model->autonomous ? ratio < OTHER_PERIOD && OTHER_PERIOD * ratio > 1.0
                                  : job->branch->cycles[row] == orbit->cycles;
}

/* The orbit at a share of the way from a row to the next, or NULL. Where an impact passes t = 0 the
 * starts jump, and the nearer one is the better guess. */
static const hg_orbit *orbit_between(const hg_family *job, size_t row, double share,
                                     hg_orbit_set *orbit_set) {
    const hg_branch *const branch = job->branch;
    const size_t m = (size_t)job->model->state_count;
    double *const state = HG_SCRATCH(job->context, double, m);
    const hg_orbit *found = NULL;
    for (int attempt = 0; attempt < 2 && found == NULL; attempt++) {
        const double weight = attempt == 0 ? share : round(share);
        for (size_t i = 0; i < m; i++) {
            state[i] = (1.0 - weight) * branch->start[row * m + i] +
                       weight * branch->start[(row + 1) * m + i];
        }
        found =
            hg_orbit_set_try(orbit_set, state, branch->cycles[row],
                             (1.0 - weight) * branch->omega[row] + weight * branch->omega[row + 1]);
    }
    return found;
}

/* Where a model is linear, every multiple of an orbit is one, and their branch stands upright. The
 * value does not single one of them out. */
static bool is_upright(const hg_family *job, size_t row, double value, const hg_orbit *orbit) {
    const double *const values = &job->branch->value[row];
    return orbit->neutral && job->model->slider_count == 0 &&
           job->branch->piece[row] == job->branch->piece[row + 1] &&
           has_period_of(job, row, orbit) &&
           fmax(fabs(values[0] - value), fabs(values[1] - value)) <=
               UPRIGHT * hg_axis_scale(&job->axis, value);
}

/* An orbit that is too unstable to be found again is judged by its amplitudes alone. */
bool hg_is_known(const hg_family *job, size_t rows, double value, const hg_orbit *orbit) {
    const hg_branch *const branch = job->branch;
    const hg_mark mark = hg_scratch_mark(job->context);
    hg_orbit_set orbit_set = {0};
    bool known = false;
    for (size_t row = 0; row + 1 < rows && !known; row++) {
        const double before = branch->value[row] - value;
        const double after = branch->value[row + 1] - value;
        known = is_upright(job, row, value, orbit);
        if (known || branch->piece[row] != branch->piece[row + 1] ||
            !has_period_of(job, row, orbit) || before * after > 0.0 || !is_near(job, row, orbit)) {
            continue;
        }
        if (orbit_set.shooter == NULL) {
            orbit_set = hg_orbit_set_new(job->context, &job->axis, job->parameters, value);
            orbit_set.lenient = true;
            hg_shooter_set_rough(orbit_set.shooter, orbit->rough);
        }
        const hg_orbit *const found =
            orbit_between(job, row, before != after ? before / (before - after) : 0.0, &orbit_set);
        known = found == NULL || hg_is_same_orbit(job->model, found, orbit);
    }
    hg_release(job->context, mark);
    return known;
}

bool hg_is_row_known(const hg_family *job, size_t rows, size_t row) {
    const hg_branch *const branch = job->branch;
    const hg_mark mark = hg_scratch_mark(job->context);
    hg_orbit_set orbit_set =
        hg_orbit_set_new(job->context, &job->axis, job->parameters, branch->value[row]);
    const hg_orbit *const orbit =
        hg_orbit_set_try(&orbit_set, &branch->start[row * (size_t)job->model->state_count],
                         branch->cycles[row], branch->omega[row]);
    const bool known = orbit != NULL && (!has_period_of(job, row, orbit) ||
                                         hg_is_known(job, rows, orbit_set.value, orbit));
    hg_release(job->context, mark);
    return known;
}
