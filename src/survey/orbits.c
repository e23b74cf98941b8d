/* hg_orbits. The starts go in rounds: those of a round run side by side, and know the orbits of the
 * rounds before. Every second round stays near those orbits, between which the saddles lie. */
#include "hgosc/orbits.h"
#include "curves/saddle.h"
#include "model/frame.h"
#include "orbit/forcing.h"
#include "orbit/going_round.h"
#include "orbit/wide_search.h"
#include "pool/slices.h"
#include "solve/solve.h"

#include <gsl/gsl_sort.h>
#include <math.h>
#include <string.h>

enum {
    DEFAULT_STARTS = 128,
    ROUND = 16,
    LONGEST_ROUND = 64,
    FINDS_PER_START = 16,
    PERIODS = 100,
    MOST_PAIRS = 16
};

static const double BEYOND = 1.5; /* the radius of a near round, over that of the furthest orbit */
static const double HARMFUL_ROUNDING = 1e-8; /* the last step of Newton's method */
static const double NEAR_SPREAD = 8.0;       /* of its radii */

typedef struct {
    const hg_model *given;
    hg_moving_frame frame;
    const hg_model *model; /* in that frame, as is the guess */
    const double *guess;
    int guessed; /* orbits, which the guess has led to */
    const double *parameters;
    const hg_orbit_search *search;
    hg_orbit_list *orbits;
    hg_wishes wishes;
    hg_orbit_set orbit_set;
    double *starts; /* of a round */
    int *counts;    /* of the finds from each of those, */
    double *finds;  /* which are rows of the cycles, omega and a state */
} orbit_job;

static double *find_at(const orbit_job *job, size_t start, int number) {
    return &job->finds[(start * FINDS_PER_START + (size_t)number) *
                       (size_t)(job->model->state_count + 2)];
}

static hg_status search_one(hg_context *context, void *user, size_t index) {
    const orbit_job *const job = user;
    const size_t m = (size_t)job->model->state_count;
    const hg_axis axis = hg_fixed_axis(job->model, 1);
    hg_orbit_set orbit_set =
        hg_orbit_set_new(context, &axis, job->parameters, job->orbit_set.value);
    hg_orbit **end = &orbit_set.first;
    for (const hg_orbit *known = job->orbit_set.first; known != NULL; known = known->next) {
        *end = HG_SCRATCH(context, hg_orbit, 1);
        **end = *known;
        end = &(*end)->next;
    }
    hg_search_from(&orbit_set, &job->wishes, &job->starts[index * m]);
    int count = 0;
    for (const hg_orbit *orbit = *end; orbit != NULL && count < FINDS_PER_START;
         orbit = orbit->next) {
        double *const row = find_at(job, index, count++);
        row[0] = orbit->cycles;
        row[1] = orbit->omega;
        memcpy(&row[2], orbit->returns, m * sizeof *row);
    }
    job->counts[index] = count;
    return HG_OK;
}

static hg_region near_orbits(const hg_orbit_set *orbit_set, hg_region region) {
    double furthest = 0.0;
    for (const hg_orbit *orbit = orbit_set->first; orbit != NULL; orbit = orbit->next) {
        furthest = fmax(furthest, hg_scaled_distance(region.states, orbit->returns, region.centre,
                                                     region.extent));
    }
    if (furthest > 0.0) {
        region.most = BEYOND * furthest;
        region.least = region.most / NEAR_SPREAD;
    }
    return region;
}

static size_t count_wanted(const orbit_job *job, const hg_orbit **list) {
    size_t count = 0;
    int number = 0;
    for (const hg_orbit *orbit = job->orbit_set.first; orbit != NULL; orbit = orbit->next) {
        const bool guessed = number++ < job->guessed;
        if ((job->wishes.sought & hg_cycles_bit(orbit->cycles)) &&
            (!orbit->turns || job->wishes.rotations || guessed)) {
            if (list != NULL) {
                list[count] = orbit;
            }
            count++;
        }
    }
    return count;
}

/* Saddles lie between two stable orbits, or on the hill between their wells, and often near rest.
 */
static void try_between(hg_context *context, orbit_job *job) {
    const int m = job->model->state_count;
    int trials = 0;
    memcpy(job->starts, hg_orbit_set_rest(&job->orbit_set), (size_t)m * sizeof(double));
    hg_seek_saddle(&job->orbit_set, job->starts, 1);
    for (const hg_orbit *one = job->orbit_set.first; one != NULL; one = one->next) {
        for (const hg_orbit *other = one->next; other != NULL && trials < MOST_PAIRS;
             other = other->next) {
            if (!one->stable || !other->stable || one->cycles + other->cycles > 2 || one->drifts ||
                other->drifts) {
                continue;
            }
            for (int i = 0; i < m; i++) {
                job->starts[i] = 0.5 * (one->returns[i] + other->returns[i]);
            }
            hg_poll(context);
            hg_seek_saddle(&job->orbit_set, job->starts, 1);
            for (int i = 0; i < m; i++) {
                job->starts[i] = 0.5 * (one->mean[i] + other->mean[i]);
            }
            hg_seek_saddle(&job->orbit_set, job->starts, 1);
            trials++;
        }
    }
}

/* A rotation often has a twin that goes the other way, whose basin may be as thin as its own. */
static void try_mirror_images(orbit_job *job) {
    for (const hg_orbit *one = job->orbit_set.first; one != NULL; one = one->next) {
        if (one->drifts && count_wanted(job, NULL) < HG_MAX_ORBITS) {
            hg_search_image(&job->orbit_set, one);
        }
    }
}

/* A cycle that repels strongly draws Newton's method only from close by. */
static void try_edges(orbit_job *job) {
    const double *const centre = hg_shooter_scales(job->orbit_set.shooter)->centre;
    int trials = 0;
    for (const hg_orbit *one = job->orbit_set.first; one != NULL; one = one->next) {
        if (one->stable && !one->drifts && trials++ < MOST_PAIRS) {
            hg_search_edge(&job->orbit_set, one, centre);
        }
    }
}

static void search_from_guess(orbit_job *job) {
    hg_wishes wishes = job->wishes;
    wishes.rotations =
        wishes.rotations || hg_goes_round(job->orbit_set.shooter, job->guess, job->orbit_set.value);
    hg_search_from(&job->orbit_set, &wishes, job->guess);
    for (const hg_orbit *orbit = job->orbit_set.first; orbit != NULL; orbit = orbit->next) {
        job->guessed++;
    }
}

/* Each start has a thread, and knows only the orbits of the rounds before. */
static hg_status search_singly(hg_context *context, orbit_job *job, int count) {
    HG_TRY(hg_share_tasks(context, (size_t)count, job->search->threads, search_one, job));
    for (int k = 0; k < count; k++) {
        for (int number = 0; number < job->counts[k]; number++) {
            const double *const row = find_at(job, (size_t)k, number);
            (void)hg_orbit_set_try(&job->orbit_set, &row[2], (int)row[0], row[1]);
        }
    }
    return HG_OK;
}

static hg_status run_rounds(hg_context *context, orbit_job *job, const hg_region *wide) {
    const hg_orbit_search *const search = job->search;
    const hg_shooter *const shooter = job->orbit_set.shooter;
    const int m = job->model->state_count;
    const int starts = search->starts > 0 ? search->starts : DEFAULT_STARTS;
    const bool together = hg_can_search_widely(shooter, &job->wishes);
    const int length = together ? (int)fmin(LONGEST_ROUND, fmax(ROUND, ceil(0.5 * starts))) : ROUND;
    hg_wide_search *const lanes =
        hg_wide_search_new(shooter, (hg_means){search->threads, search->lanes}, (size_t)length);
    hg_search_start list[LONGEST_ROUND];
    for (int done = 0; done < starts && count_wanted(job, NULL) < HG_MAX_ORBITS; done += length) {
        const int round = done / length;
        const int count = starts - done < length ? starts - done : length;
        const hg_region region = round % 2 == 1 ? near_orbits(&job->orbit_set, *wide) : *wide;
        for (int k = 0; k < count; k++) {
            hg_region_start(&region, round / 2 * length + k, &job->starts[k * m]);
            list[k] = (hg_search_start){&job->orbit_set, wide, &job->starts[k * m]};
        }
        if (together) {
            hg_search_from_all(lanes, &job->wishes, list, (size_t)count);
        } else {
            HG_TRY(search_singly(context, job, count));
        }
        hg_set_progress(context, (double)done / starts);
    }
    return HG_OK;
}

static hg_status search_all(hg_context *context, orbit_job *job) {
    const hg_region wide = hg_region_new(&job->orbit_set, job->guess);
    if (job->guess != NULL) {
        search_from_guess(job);
    } else {
        hg_search_from(&job->orbit_set, &job->wishes, wide.centre);
    }
    hg_search_from(&job->orbit_set, &job->wishes, hg_orbit_set_rest(&job->orbit_set));
    HG_TRY(run_rounds(context, job, &wide));
    if (job->wishes.rotations) {
        try_mirror_images(job);
    }
    if (job->model->autonomous) {
        try_edges(job);
    } else if (job->wishes.sought & hg_cycles_bit(1)) {
        try_between(context, job);
    }
    return HG_OK;
}

static hg_status solve_all(hg_context *context, const orbit_job *job) {
    hg_orbit_list *const orbits = job->orbits;
    const size_t m = (size_t)job->model->state_count;
    const size_t count = count_wanted(job, NULL);
    const hg_orbit **const list = HG_SCRATCH(context, const hg_orbit *, count);
    double *const keys = HG_SCRATCH(context, double, count);
    size_t *const order = HG_SCRATCH(context, size_t, count);
    (void)count_wanted(job, list);
    double largest = DBL_MIN;
    for (size_t k = 0; k < count; k++) {
        keys[k] = list[k]->shape[0] + list[k]->shape[1];
        largest = fmax(largest, fabs(keys[k]));
    }
    for (size_t k = 0; k < count; k++) {
        keys[k] = list[k]->cycles + 0.25 * keys[k] / largest;
    }
    gsl_sort_index(order, keys, 1, count);
    orbits->solutions = HG_KEEP(context, hg_solution, count);
    orbits->cycles = HG_KEEP(context, int, count);
    orbits->starts = HG_KEEP(context, double, count *m);
    for (size_t k = 0; k < count; k++) {
        hg_options options = hg_default_options();
        options.method = HG_METHOD_EXACT;
        options.cycles = orbits->cycles[orbits->count] = list[order[k]]->cycles;
        double *const start =
            memcpy(&orbits->starts[orbits->count * m], list[order[k]]->returns, m * sizeof(double));
        hg_change_frame(job->model, hg_frame_speeds(context, &job->frame, job->parameters), 1.0,
                        start);
        options.guess = start;
        const hg_period known = {.omega = list[order[k]]->omega, .start = {NAN, NAN}};
        HG_TRY(hg_solve_knowing(context, job->given, job->parameters, &options, &known,
                                &orbits->solutions[orbits->count++]));
    }
    if (count >= HG_MAX_ORBITS) {
        hg_warn(context, HG_INCOMPLETE, "The search has stopped at %zu orbits. Give fewer Cycles.",
                count);
    }
    return HG_OK;
}

static hg_status read_search(hg_context *context, orbit_job *job) {
    const hg_orbit_search *const search = job->search;
    if (search->starts < 0 || search->starts > HG_MAX_STARTS) {
        return hg_fail(context, HG_OPTION, "Starts must lie between 1 and %d, but it is %d.",
                       HG_MAX_STARTS, search->starts);
    }
    job->wishes = (hg_wishes){.sought = search->cycle_count > 0 ? 0 : 1,
                              .periods = PERIODS,
                              .rotations = search->rotations};
    for (int k = 0; k < search->cycle_count; k++) {
        const int cycles = search->cycles[k];
        if (cycles < 1 || cycles > (job->model->autonomous ? 1 : HG_MAX_CYCLES)) {
            return hg_fail(context, HG_OPTION,
                           "Cycles must lie between 1 and %d, and be 1 for a model without "
                           "forcing, but one is %d.",
                           HG_MAX_CYCLES, cycles);
        }
        job->wishes.sought |= hg_cycles_bit(cycles);
        job->wishes.periods = (int)fmax(job->wishes.periods, PERIODS + 4 * cycles);
    }
    job->wishes.direct = job->wishes.sought;
    for (int i = 0; search->guess != NULL && i < job->model->state_count; i++) {
        if (!isfinite(search->guess[i])) {
            return hg_fail(context, HG_OPTION, "Guess must be finite.");
        }
    }
    return HG_OK;
}

static hg_status find_orbits(hg_context *context, void *arguments) {
    orbit_job *const job = arguments;
    job->frame = hg_find_frame(context, job->given, job->parameters);
    job->guess = hg_state_in_frame(context, &job->frame, job->parameters, job->search->guess);
    const hg_model *const model = job->model = job->frame.model;
    const int m = model->state_count;
    HG_TRY(read_search(context, job));
    HG_TRY(hg_model_bind(context, model, job->parameters, NULL));
    double forcing = 0.0;
    if (!model->autonomous) {
        HG_TRY(hg_forcing_frequency(context, model, job->parameters, &forcing));
    } else if (model->reversible && model->barrier_count + model->reset_count == 0) {
        return hg_fail(context, HG_NOT_APPLICABLE,
                       "The model is free and conservative, so its periodic motions form families. "
                       "Use hg_backbone.");
    }
    const int warnings = hg_warning_count(context);
    const hg_axis axis = hg_fixed_axis(model, 1);
    job->starts = HG_SCRATCH(context, double, LONGEST_ROUND *m);
    job->counts = HG_SCRATCH(context, int, ROUND);
    job->finds = HG_SCRATCH(context, double, ROUND *FINDS_PER_START *(m + 2));
    job->orbit_set = hg_orbit_set_new(context, &axis, job->parameters, forcing);
    HG_TRY(search_all(context, job));
    if (count_wanted(job, NULL) == 0 && !job->wishes.rotations &&
        hg_goes_round(job->orbit_set.shooter, hg_orbit_set_rest(&job->orbit_set), forcing)) {
        job->wishes.rotations = true;
        HG_TRY(search_all(context, job));
    }
    hg_drop_warnings(context, warnings);
    const double rounding = hg_shooter_scales(job->orbit_set.shooter)->rounding;
    if (rounding > HARMFUL_ROUNDING) {
        hg_warn(
            context, HG_ACCURACY,
            "Large terms of the equations cancel, which leaves the forces an error of %.1g, so "
            "orbits may have been missed. Write powers about the equilibrium, as in (x - 300)^3.",
            rounding);
    }
    return solve_all(context, job);
}

hg_status hg_orbits(hg_context *context, const hg_model *model, const double *parameters,
                    const hg_orbit_search *search, hg_orbit_list *orbits) {
    *orbits = (hg_orbit_list){0};
    orbit_job job = {.given = model, .parameters = parameters, .search = search, .orbits = orbits};
    return hg_protect(context, find_orbits, &job);
}
