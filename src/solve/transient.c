/* hg_simulate_hg: marches twice, the second time more finely, which tells the error of the first
 * with all that the motion has magnified. The exact run only judges the result. */
#include "hgosc/transient.h"

#include "methods/interval/passage.h"
#include "methods/options.h"
#include "numerics/motion.h"
#include "numerics/precision.h"
#include "solve/states.h"
#include "solve/verdict.h"

#include <math.h>

enum { MOST_PASSAGES = 8, SAMPLES_PER_TERM = 8, SAMPLES_PER_POLL = 4096 };

static const double LOCAL_SHARE = 0.1; /* of the tolerance, for each window at first */
static const double FINER = 0.02;
static const double UNSAMPLED = 2.0;   /* the error, over the difference that the probes show */
static const double PLOT_TERM = 1e-4;  /* of a piece's variation: smaller terms cannot be seen */
static const double LEAST_SIZE = 1e-4; /* of the start */
static const double SAME_END = 1e-6;   /* of the span */

typedef struct {
    const hg_model *model;
    const double *parameters;
    const double *times;
    size_t time_count;
    const double *start;
    const hg_simulate_options *options;
    hg_goal goal;
    hg_transient *result;

    hg_context *context;
    hg_passage passage;
    hg_states states;
    size_t width; /* of a sample */
} request;

static hg_states states_of(const request *job, const hg_passage *passage) {
    return (hg_states){job->model, passage->motion, passage->first_order};
}

/* An impact at the start may leave no motion but its rounding. */
static double least_size(const request *job) {
    double largest = 0.0;
    for (int i = 0; i < job->model->state_count; i++) {
        largest = fmax(largest, fabs(job->start[i]));
    }
    return LEAST_SIZE * largest;
}

static double own_error(const hg_passage *passage) {
    return fmax(passage->estimates[passage->rounds], HG_ROUNDING);
}

static hg_status approximate(request *job) {
    hg_context *const context = job->context;
    const double span[] = {job->times[0], job->times[job->time_count - 1]};
    const double tol = hg_stopping_tol(job->goal);
    hg_frame *frame = NULL;
    HG_TRY(hg_frame_new(context, job->model, &frame));
    hg_field *const field = hg_field_new(context, job->model, job->parameters);
    hg_goal local = {LOCAL_SHARE * tol, job->goal.iterations};
    job->passage = hg_pass(frame, field, span, job->start, job->options, local, 0);
    for (int number = 1;; number++) {
        const bool limited = job->passage.rounds == job->goal.iterations;
        const bool finest = local.tol <= HG_ROUNDING;
        local.tol = FINER * own_error(&job->passage);
        hg_passage finer =
            hg_pass(frame, field, span, job->start, job->options, (hg_goal){local.tol, 0}, number);
        job->states = states_of(job, &job->passage);
        const hg_states better = states_of(job, &finer);
        job->result->errors.estimate =
            fmax(UNSAMPLED *
                     hg_states_distance(context, &job->states, &better, least_size(job)).relative,
                 fmax(own_error(&job->passage), job->passage.omitted));
        if (job->result->errors.estimate <= tol || limited || finest || number == MOST_PASSAGES ||
            finer.status != HG_OK ||
            (job->goal.iterations > 0 && finer.rounds > job->goal.iterations)) {
            hg_passage_discard(context, &finer);
            return HG_OK;
        }
        hg_passage_discard(context, &job->passage);
        job->passage = finer;
    }
}

/* The state at t within the first pieces, or the start if there are none. */
static void write_row(const request *job, size_t pieces, double t, double *row) {
    row[0] = t;
    hg_states_at(&job->states, pieces > 0 ? pieces : 1, t, job->options->derivatives > 0, row + 1);
    if (pieces == 0) {
        hg_copy(row + 1, job->start, job->model->state_count);
    }
}

static void add_forces(const request *job, size_t pieces, double t) {
    hg_run *const run = &job->result->run;
    hg_motion forces = job->passage.forces;
    const size_t count = (size_t)forces.coordinates;
    forces.pieces = pieces > 0 ? pieces : 1;
    run->contact_forces = hg_reserve(job->context, run->contact_forces,
                                     (run->sample_count + 1) * count, sizeof(double));
    double *const row = &run->contact_forces[run->sample_count * count];
    hg_motion_eval(&forces, t, row, NULL, NULL);
    for (size_t j = 0; j < count; j++) {
        row[j] = fmax(row[j], 0.0);
    }
}

static void add_sample(const request *job, size_t pieces, double t) {
    hg_run *const run = &job->result->run;
    run->samples = hg_reserve(job->context, run->samples, (run->sample_count + 1) * job->width,
                              sizeof(double));
    if (job->passage.forces.coordinates > 0) {
        add_forces(job, pieces, t);
    }
    write_row(job, pieces, t, &run->samples[run->sample_count++ * job->width]);
    if (run->sample_count % SAMPLES_PER_POLL == 0) {
        hg_poll(job->context);
    }
}

static bool is_jump(const hg_passage_event *event) {
    return event->kind == HG_EVENT_IMPACT || event->kind == HG_EVENT_RESET;
}

static int samples_for_plot(const hg_motion *motion, size_t piece) {
    const int terms = hg_motion_terms(motion, piece);
    int most = 1;
    for (int i = 0; i < motion->coordinates; i++) {
        const double *const c = hg_motion_series(motion, piece, i);
        const int seen =
            hg_chebyshev_trim(c, terms, PLOT_TERM * hg_chebyshev_bound(c + 1, terms - 1));
        most = seen > most ? seen : most;
    }
    return SAMPLES_PER_TERM * most;
}

static void sample_densely(const request *job) {
    const hg_passage *const passage = &job->passage;
    const double *const breaks = passage->motion.breaks;
    add_sample(job, 0, breaks[0]);
    for (size_t p = 0, e = 0; p < passage->motion.pieces; p++) {
        bool jumps = false;
        for (; e < passage->event_count && passage->events[e].piece <= p; e++) {
            jumps = jumps || is_jump(&passage->events[e]);
        }
        const int count = samples_for_plot(&passage->motion, p);
        double last = jumps ? -INFINITY : breaks[p];
        for (int j = 0; j <= count; j++) {
            const double t =
                j < count ? breaks[p] + (breaks[p + 1] - breaks[p]) * j / count : breaks[p + 1];
            if (t > last) {
                add_sample(job, p + 1, t);
                last = t;
            }
        }
    }
}

static void write_run(request *job) {
    const hg_passage *const passage = &job->passage;
    const size_t pieces = passage->motion.pieces;
    hg_run *const run = &job->result->run;
    *run = (hg_run){.motion = passage->motion,
                    .first_order = passage->first_order,
                    .end_time = passage->motion.breaks[pieces],
                    .complete = passage->status == HG_OK,
                    .steps = pieces};
    job->width = 1 + (size_t)job->model->state_count * (1U + (unsigned)job->options->derivatives);
    if (job->time_count == 2 && !job->options->only_given_times) {
        sample_densely(job);
    } else {
        for (size_t i = 0; i < job->time_count && job->times[i] <= run->end_time; i++) {
            add_sample(job, i > 0 ? pieces : 0, job->times[i]);
        }
        if (run->complete && run->sample_count > 0 &&
            run->samples[(run->sample_count - 1) * job->width] < run->end_time) {
            add_sample(job, pieces, run->end_time);
        }
    }
    run->events = HG_KEEP(job->context, double, passage->event_count *(job->width + 2));
    if (passage->forces.coordinates > 0) {
        run->impulses = HG_KEEP(job->context, double, passage->event_count);
    }
    double t = -INFINITY;
    for (size_t e = 0; e < passage->event_count && passage->events[e].t <= run->end_time; e++) {
        const hg_passage_event *const event = &passage->events[e];
        double *const row = &run->events[run->event_count++ * (job->width + 2)];
        write_row(job, is_jump(event) ? event->piece : pieces, event->t, row);
        row[0] = t = fmax(t, event->t);
        row[job->width] = (double)event->kind;
        row[job->width + 1] = event->number;
        if (run->impulses != NULL) {
            run->impulses[e] = event->impulse;
        }
    }
    hg_discard(job->context, passage->events);
    hg_motion_discard(job->context, &job->passage.forces);
}

static void judge(const request *job, hg_run *exact) {
    hg_context *const context = job->context;
    hg_transient *const result = job->result;
    const double span = job->times[job->time_count - 1] - job->times[0];
    if (exact->motion.pieces == 0) {
        hg_warn(context, HG_ACCURACY, "The run could not be checked against the exact one.");
        return;
    }
    const hg_states truth = {job->model, exact->motion, exact->first_order};
    const hg_distance distance = hg_states_distance(context, &job->states, &truth, least_size(job));
    result->errors.state_error = distance.relative;
    result->errors.x_error = distance.in_x;
    hg_motion_discard(context, &exact->motion);
    hg_motion_discard(context, &exact->first_order);
    if (!result->run.complete) {
        return;
    }
    if (!exact->complete && result->run.end_time > exact->end_time + SAME_END * span) {
        hg_warn(context, HG_ACCURACY, "The exact run stops at t = %.12g, so the rest is unchecked.",
                exact->end_time);
    }
    hg_judge_error(context, "run", result->errors.state_error,
                   result->errors.converged ? job->goal.tol : INFINITY, result->errors.estimate);
}

/* It also checks the arguments. Of its warnings only one is about the problem itself. */
static hg_status run_exactly(const request *job, hg_run *exact) {
    hg_context *const context = job->context;
    hg_simulate_options options = *job->options;
    options.rel_tol = options.abs_tol = 0.0;
    options.only_given_times = true;
    const int warnings = hg_warning_count(context);
    HG_TRY(hg_simulate(context, job->model, job->parameters, job->times, job->time_count,
                       job->start, &options, exact));
    hg_discard(context, exact->samples);
    hg_discard(context, exact->events);
    hg_discard(context, exact->contact_forces);
    hg_discard(context, exact->impulses);
    const bool ambiguous = hg_warning_count(context) > warnings &&
                           hg_warning_status(context, warnings) == HG_NOT_UNIQUE;
    hg_drop_warnings(context, warnings + ambiguous);
    return HG_OK;
}

static hg_status simulate(hg_context *context, void *arguments) {
    request *const job = arguments;
    hg_transient *const result = job->result;
    job->context = context;
    HG_TRY(hg_check_goal(context, job->goal.tol, job->goal.iterations));
    if (job->options->derivatives > 1) {
        return hg_fail(context, HG_OPTION, "With the method hg a row can hold one derivative.");
    }
    hg_run exact;
    HG_TRY(run_exactly(job, &exact));
    HG_TRY(approximate(job));
    const hg_passage *const passage = &job->passage;
    if (passage->motion.pieces == 0) {
        return hg_fail(context, passage->status, "%s", passage->message);
    }
    write_run(job);
    result->errors.iterations = passage->rounds;
    result->errors.history = HG_KEEP(context, double, passage->rounds);
    hg_copy(result->errors.history, &passage->estimates[1], passage->rounds);
    if (passage->status != HG_OK) {
        hg_warn(context, passage->status, "%s The run stops there.", passage->message);
    }
    result->errors.converged =
        passage->status == HG_OK &&
        hg_judge_rounds(context, job->goal, passage->rounds, result->errors.estimate);
    judge(job, &exact);
    return HG_OK;
}

hg_status hg_simulate_hg(hg_context *context, const hg_model *model, const double *parameters,
                         const double *times, size_t time_count, const double *start,
                         const hg_simulate_options *options, double tol, int iterations,
                         hg_transient *transient) {
    *transient = (hg_transient){.errors = {.estimate = NAN, .state_error = NAN, .x_error = NAN}};
    request job = {.model = model,
                   .parameters = parameters,
                   .times = times,
                   .time_count = time_count,
                   .start = start,
                   .options = options,
                   .goal = {tol, iterations},
                   .result = transient};
    return hg_protect(context, simulate, &job);
}
