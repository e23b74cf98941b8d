/* hg_basins. The starts go in waves, each scattered over the plane and longer than the last. During
 * a wave the known limit sets stay as they are; after it, the runs that nothing has captured add to
 * it in their order. So the result does not depend on the threads. */
#include "model/frame.h"
#include "model/turning.h"
#include "orbit/drift.h"
#include "orbit/forcing.h"
#include "pool/grid.h"
#include "survey/discovery.h"

#include <math.h>
#include <string.h>

enum {
    DEFAULT_RETURNS = 1000,
    FIRST_WAVE = 16,
    LONGEST_WAVE = 1 << 16, /* in entries of states */
    MOST_LOOSE = 8          /* runs that are followed further in vain */
};

static const double ESCAPE = 1e8; /* times the furthest start, or the model's length */

typedef struct {
    const hg_model *model;
    const hg_runs *runs;
    const hg_basin_plane *plane;
    hg_basins_result *result;

    size_t count;
    const double *speeds; /* of the frame, in which the model and the runs are taken */
    double *extent;       /* of each entry over the starts */
    hg_explorer explorer;
    hg_tally *tally;
    int loose;
} basins;

static void write_start(const basins *job, size_t place, double *state) {
    const hg_basin_plane *const plane = job->plane;
    const double x = plane->values[0][place / plane->counts[1]];
    const double v = plane->values[1][place % plane->counts[1]];
    for (int i = 0; i < job->model->state_count; i++) {
        state[i] = job->runs->starts[i] + x * plane->along[0][i] + v * plane->along[1][i];
    }
}

/* The starts' distance from the model's rest. Returns what counts as escape, in any entry. */
static double measure_extent(hg_context *context, basins *job, const hg_scales *scales) {
    const hg_basin_plane *const plane = job->plane;
    double ends[2][2] = {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}};
    for (int axis = 0; axis < 2; axis++) {
        for (size_t k = 0; k < plane->counts[axis]; k++) {
            ends[axis][0] = fmin(ends[axis][0], plane->values[axis][k]);
            ends[axis][1] = fmax(ends[axis][1], plane->values[axis][k]);
        }
    }
    job->extent = HG_SCRATCH(context, double, job->model->state_count);
    double escape = 0.0;
    for (int i = 0; i < job->model->state_count; i++) {
        for (int corner = 0; corner < 4; corner++) {
            const double start = job->runs->starts[i] + ends[0][corner / 2] * plane->along[0][i] +
                                 ends[1][corner % 2] * plane->along[1][i];
            job->extent[i] = fmax(job->extent[i], fabs(start - scales->rest[i]));
        }
        escape =
            fmax(escape, fabs(scales->rest[i]) + ESCAPE * fmax(job->extent[i], scales->lengths[i]));
    }
    return escape;
}

/* Near the golden section, and without a common factor, so that its multiples meet every place. */
static size_t scattering_stride(size_t count) {
    for (size_t stride = (size_t)(0.6180339887 * (double)count) + 1;; stride++) {
        size_t a = stride;
        for (size_t b = count; b != 0;) {
            const size_t rest = a % b;
            a = b;
            b = rest;
        }
        if (a == 1) {
            return stride;
        }
    }
}

static void conclude(basins *job, hg_destination *destination) {
    hg_limit_sets *const limit_sets = job->explorer.limit_sets;
    const bool open = !destination->failed && destination->set == 0;
    if (open && (job->loose < MOST_LOOSE || (destination->settled && limit_sets->count > 0))) {
        hg_discover(&job->explorer, destination);
        job->loose += destination->set == 0 && !destination->failed;
    }
    if (open && destination->set == 0) {
        hg_tally_add(job->tally, HG_FAILED, destination->label, HG_NOT_CONVERGED,
                     "The motion settles on nothing that attracts. A larger Returns follows it "
                     "for longer.");
    }
    job->result->index[destination->label] = destination->set;
    if (destination->set > 0) {
        limit_sets->sets[destination->set - 1].starts++;
    }
}

static bool has_attractor(const hg_limit_sets *limit_sets) {
    bool any = false;
    for (int k = 0; k < limit_sets->count; k++) {
        any = any || limit_sets->sets[k].kind != HG_SADDLE;
    }
    return any;
}

static hg_status follow_waves(hg_context *context, basins *job, size_t longest) {
    const size_t stride = scattering_stride(job->count);
    hg_destination *const destinations =
        hg_destinations_new(context, job->model->state_count, longest);
    size_t place = 0;
    for (size_t done = 0, length = 0; done < job->count; done += length) {
        length = FIRST_WAVE + 3 * done < longest ? FIRST_WAVE + 3 * done : longest;
        length = length < job->count - done ? length : job->count - done;
        for (size_t k = 0; k < length; k++, place = (place + stride) % job->count) {
            destinations[k].label = place;
            write_start(job, place, destinations[k].state);
            memcpy(destinations[k].scales, job->extent,
                   (size_t)job->model->state_count * sizeof(double));
        }
        hg_follow(context, job->explorer.follower, destinations, length, job->explorer.returns,
                  NULL, job->tally, done);
        for (size_t k = 0; k < length; k++) {
            conclude(job, &destinations[k]);
        }
        if (job->loose >= MOST_LOOSE && !has_attractor(job->explorer.limit_sets)) {
            return hg_fail(context, HG_NOT_APPLICABLE,
                           "The runs settle on no attractor within %zu returns. A model without "
                           "damping has none; a lightly damped one needs a larger Returns.",
                           job->explorer.returns);
        }
    }
    return HG_OK;
}

static void list_attractors(hg_context *context, const basins *job) {
    const hg_limit_sets *const limit_sets = job->explorer.limit_sets;
    hg_basins_result *const result = job->result;
    int numbers[HG_MAX_LIMIT_SETS + 1] = {0};
    result->attractors = HG_KEEP(context, hg_attractor, limit_sets->count);
    for (int k = 0; k < limit_sets->count; k++) {
        const hg_limit_set *const set = &limit_sets->sets[k];
        if (set->kind == HG_SADDLE) {
            continue;
        }
        int rank = 0;
        for (int m = 0; m < limit_sets->count; m++) {
            const hg_limit_set *const other = &limit_sets->sets[m];
            rank += other->kind != HG_SADDLE &&
                    (other->starts > set->starts || (other->starts == set->starts && m < k));
        }
        numbers[k + 1] = rank + 1;
        result->attractors[rank] =
            (hg_attractor){set->period, (double)set->starts / (double)job->count, set->points,
                           set->point_count, set->drift};
        for (int i = 0; i < limit_sets->size; i++) {
            set->drift[i] += job->speeds[i] != 0.0 ? set->duration * job->speeds[i] : 0.0;
        }
        for (size_t p = 0; p < set->point_count; p++) {
            hg_change_frame(job->model, job->speeds, 1.0,
                            &set->points[p * (size_t)limit_sets->size]);
        }
        result->attractor_count++;
    }
    for (size_t place = 0; place < job->count; place++) {
        result->index[place] = numbers[result->index[place]];
    }
}

static void enter_frame(hg_context *context, basins *job, const double *parameters) {
    const hg_moving_frame frame = hg_find_frame(context, job->model, parameters);
    hg_runs *const runs = memcpy(HG_SCRATCH(context, hg_runs, 1), job->runs, sizeof *runs);
    runs->starts = hg_state_in_frame(context, &frame, parameters, runs->starts);
    job->runs = runs;
    job->model = frame.model;
    job->speeds = hg_frame_speeds(context, &frame, parameters);
}

static hg_limit_sets *new_limit_sets(hg_context *context, const basins *job,
                                     const double *parameters) {
    hg_limit_sets *const limit_sets = HG_SCRATCH(context, hg_limit_sets, 1);
    const hg_shifts shifts = hg_shifts_for_orbits(context, job->model, parameters);
    limit_sets->size = job->model->state_count;
    limit_sets->shifts =
        job->plane->unwrapped ? hg_slides_of(&shifts) : hg_whole_turns(context, &shifts);
    return limit_sets;
}

static hg_status find_period(hg_context *context, basins *job, double *parameters, double *period) {
    hg_grid_parameters(job->model, &job->runs->grid, 0, parameters);
    HG_TRY(hg_model_bind(context, job->model, parameters, NULL));
    enter_frame(context, job, parameters);
    const bool forced = !job->model->autonomous && hg_is_forced(context, job->model, parameters);
    return forced ? hg_forcing_period(context, job->model, parameters, period) : HG_OK;
}

static hg_status find_basins(hg_context *context, void *arguments) {
    basins *const job = arguments;
    const hg_basin_plane *const plane = job->plane;
    const int size = job->model->state_count;
    size_t runs = 0;
    HG_TRY(hg_run_count(context, job->runs, &runs));
    if (runs != 1 || size < 2 || plane->returns < 0) {
        return hg_fail(context, HG_ARGUMENT,
                       "Basins need a model of two or more states, with one set of parameters.");
    }
    HG_TRY(
        hg_sweep_size(context, &(hg_sweep){.dimensions = 2, .sizes = plane->counts}, &job->count));
    double period = 0.0;
    double *const parameters = HG_SCRATCH(context, double, job->model->parameter_count);
    HG_TRY(find_period(context, job, parameters, &period));
    const hg_scales scales = hg_model_scales(context, job->model, parameters);
    job->result->index = HG_KEEP(context, int, job->count);
    job->result->angles = plane->unwrapped ? HG_KEEP(context, bool, size)
                                           : hg_find_angles(context, job->model, &job->runs->grid);
    hg_limit_sets *const limit_sets = new_limit_sets(context, job, parameters);
    job->model = period > 0.0 ? job->model
                              : hg_model_turning_apart(context, job->model, &limit_sets->shifts);
    const size_t longest = LONGEST_WAVE / size;
    job->explorer =
        (hg_explorer){context, job->runs,
                      hg_follower_new(context, job->model, job->runs, limit_sets, period, longest),
                      limit_sets, plane->returns > 0 ? (size_t)plane->returns : DEFAULT_RETURNS};
    job->explorer.follower->escape = measure_extent(context, job, &scales);
    job->explorer.follower->scales = &scales;
    job->tally = hg_tally_new(context, job->count, "start");
    job->tally->failure = "reach no attractor, and have the index 0";
    HG_TRY(job->count > 0 ? follow_waves(context, job, longest < job->count ? longest : job->count)
                          : HG_OK);
    list_attractors(context, job);
    return hg_tally_report(context, job->tally);
}

hg_status hg_basins(hg_context *context, const hg_model *model, const hg_runs *runs,
                    const hg_basin_plane *plane, hg_basins_result *result) {
    *result = (hg_basins_result){0};
    return hg_protect(context, find_basins,
                      &(basins){.model = model, .runs = runs, .plane = plane, .result = result});
}
