#include "methods/interval/passage.h"

#include "base/text.h"
#include "methods/interval/march.h"
#include "model/switches.h"
#include "motion/flow.h"
#include "numerics/motion.h"

#include <math.h>

enum { MOST_NUMBERS = 3000000 }; /* in the motion, which is all that defines the result */

static const double LONGEST = 0.5;  /* of the span: no window should pass over a brief force */
static const double STAGGER = 0.83; /* of the first window, from one passage to the next */

typedef struct {
    hg_march *march;
    const hg_model *model;
    const hg_simulate_options *options;
    hg_passage *passage;
    const int *numbers;
    const double *factors; /* of the forces */
    bool ended;            /* by a terminal event */
} journey;

static hg_status add_event(const journey *j, const hg_flow_event *event, int number) {
    hg_context *const context = j->march->row.frame->context;
    hg_passage *const passage = j->passage;
    const double t = hg_start_of(j->march->window);
    if (passage->event_count == j->options->max_events) {
        return hg_fail(context, HG_MAX_EVENTS,
                       "The %zu events that MaxEvents allows are used up at t = %.12g.",
                       passage->event_count, t);
    }
    const double impulse =
        event->kind == HG_EVENT_IMPACT
            ? j->factors[event->surface - hg_first_barrier(j->model)] * event->impulse
            : 0.0;
    passage->omitted = event->delay > 0.0 ? HG_LAST_BOUNCE * HG_LAST_BOUNCE : passage->omitted;
    passage->events =
        hg_reserve(context, passage->events, passage->event_count + 1, sizeof *passage->events);
    passage->events[passage->event_count++] =
        (hg_passage_event){t + event->delay, hg_kind_for_users(j->model, event), number,
                           passage->motion.pieces, impulse};
    return HG_OK;
}

static hg_status add_events(journey *j) {
    const hg_model *const model = j->model;
    const hg_simulate_options *const options = j->options;
    for (int i = 0; i < j->march->event_count; i++) {
        const hg_flow_event *const event = &j->march->events[i];
        if (j->numbers[event->surface] > model->source.event_count) {
            HG_TRY(add_event(j, event, j->numbers[event->surface]));
        }
        for (int e = 0; e < model->source.event_count; e++) {
            const int heading =
                event->heading * hg_tape_orientation(&model->tape, model->events[e]);
            if (model->event_switches[e] == event->surface &&
                (options->directions == NULL || options->directions[e] * heading >= 0)) {
                HG_TRY(add_event(j, event, e + 1));
                j->ended = j->ended || (options->terminal != NULL && options->terminal[e]);
            }
        }
    }
    return HG_OK;
}

static void add_forces(const journey *j) {
    const hg_interval *const window = j->march->window;
    hg_context *const context = window->frame->context;
    hg_motion *const forces = &j->passage->forces;
    const hg_mark mark = hg_scratch_mark(context);
    double *const series = HG_SCRATCH(context, double, forces->coordinates *HG_NODES);
    int terms = 1;
    for (int b = 0, k = hg_first_barrier(j->model); b < forces->coordinates; b++, k++) {
        if (window->regime.sides[k] != HG_SLIDING) {
            continue;
        }
        if (terms == 1) {
            (void)hg_field_evaluate(window->field, window->regime, window->points, HG_NODES);
            terms = HG_NODES;
        }
        double values[HG_NODES];
        for (int node = 0; node < HG_NODES; node++) {
            values[node] = j->factors[b] * hg_field_reaction(window->field, k, node);
        }
        hg_grid_fit(&window->frame->grid, values, &series[b * HG_NODES]);
    }
    hg_motion_add(context, forces, j->march->now->t, series, terms, HG_NODES);
    hg_release(context, mark);
}

static void add_window(const journey *j) {
    const hg_march *const march = j->march;
    hg_passage *const passage = j->passage;
    hg_interval_record(march->window, march->now->t, &passage->motion, &passage->first_order);
    if (passage->forces.coordinates > 0 && passage->forces.pieces < passage->motion.pieces) {
        add_forces(j);
    }
    passage->rounds = march->rounds > passage->rounds ? march->rounds : passage->rounds;
    for (int round = 0; round < HG_NODES; round++) {
        passage->estimates[round] =
            fmax(passage->estimates[round],
                 march->estimates[round < march->rounds ? round : march->rounds]);
    }
}

static hg_status travel(journey *j, const double span[2], const double *start, int number) {
    hg_march *const march = j->march;
    hg_context *const context = march->row.frame->context;
    const hg_motion *const motion = &j->passage->motion;
    HG_TRY(hg_march_start(march, span[0], start, NULL));
    march->proposal *= pow(STAGGER, number);
    for (size_t windows = 0; march->now->t < span[1]; windows++) {
        HG_TRY(hg_march_step(march, span[1]));
        HG_TRY(add_events(j));
        if (j->ended && motion->pieces > 0) {
            break;
        }
        add_window(j);
        hg_set_progress(context, (march->now->t - span[0]) / (span[1] - span[0]));
        if (motion->starts[motion->pieces] + 2 * windows > MOST_NUMBERS) {
            return hg_fail(context, HG_LIMIT,
                           "At t = %.12g the windows hold %d numbers. Split the run, or use "
                           "'Method', 'exact'.",
                           march->now->t, MOST_NUMBERS);
        }
    }
    return HG_OK;
}

hg_passage hg_pass(hg_frame *frame, hg_field *field, const double span[2], const double *start,
                   const hg_simulate_options *options, hg_goal goal, int number) {
    hg_context *const context = frame->context;
    const hg_mark mark = hg_scratch_mark(context);
    hg_passage passage = {.status = HG_OK};
    journey j = {hg_march_new(frame, field),
                 field->model,
                 options,
                 &passage,
                 hg_number_surfaces(context, field->model),
                 hg_force_factors(context, field->model),
                 false};
    j.march->tol = goal.tol;
    j.march->iterations = goal.iterations;
    j.march->longest = LONGEST * (span[1] - span[0]);
    hg_begin_motions(context, field->model, span[0], 0.0, &passage.motion, &passage.first_order);
    if (hg_model_barrier_count(field->model) > 0) {
        hg_motion_begin(context, &passage.forces, hg_model_barrier_count(field->model), span[0],
                        0.0);
    }
    passage.status = travel(&j, span, start, number);
    if (passage.status != HG_OK) {
        passage.message = hg_keep_text(context, hg_error_message(context));
    }
    hg_release(context, mark);
    return passage;
}

void hg_passage_discard(hg_context *context, hg_passage *passage) {
    hg_motion_discard(context, &passage->motion);
    hg_motion_discard(context, &passage->first_order);
    hg_motion_discard(context, &passage->forces);
    hg_discard(context, passage->events);
    passage->events = NULL;
}
