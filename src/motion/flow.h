/* The event-driven Taylor integrator, one step at a time.
 *
 * A step is analytic: it ends at the first event, which is then resolved. */
#ifndef HG_MOTION_FLOW_H
#define HG_MOTION_FLOW_H

#include "motion/report.h"

typedef struct {
    double rel_tol; /* 0 for machine precision */
    double abs_tol;
    bool stiff;       /* take implicit steps where they pay */
    bool periods;     /* its runs are of a period or so: take them too, from the first steps on */
    bool tangent;     /* also integrate the variational equations, with their jumps at events */
    bool turnings;    /* also end a step where the first entry turns, with an event */
    bool orthonormal; /* the caller makes the tangent so after each step, for its exponents */
    bool forces;      /* keep those of the barriers */
} hg_flow_options;

typedef struct {
    double t;
    size_t steps;
    double *state;       /* at t, after the events */
    const double *peaks; /* roughly the largest size of each entry so far */
    /* A row for each entry of the state: its derivatives by the start, and last by the model's
     * varied parameter with t held. A start that is stuck or in contact counts as projected on its
     * surface. */
    double *tangent;
    double *missing_growth; /* of an orthonormal tangent in stiff steps: see stiff_tangent.h */

    /* The last step: entry i at step_start + s * step_length is sum_k series[i * stride + k] s^k,
     * for 0 <= s <= 1. */
    double step_start;
    double step_length;
    double *series;
    int degree;
    int stride;
    double *forces; /* on the user's barriers, likewise, by the gradients of the gaps; or NULL */

    /* What happened at t, and the state on arrival there. */
    hg_flow_event *events;
    int event_count;
    double *arrival;

    hg_side *sides; /* by surface; a barrier is HG_ABOVE, or HG_SLIDING in lasting contact */

    struct hg_parts *parts;
} hg_flow;

/* Two or more, finite and ascending. */
hg_status hg_check_times(hg_context *context, const double *times, size_t count);

hg_status hg_check_tolerances(hg_context *context, double rel_tol, double abs_tol);

/* In scratch memory. The parameters are read anew at each start. */
hg_flow *hg_flow_new(hg_context *context, const hg_model *model, const double *parameters,
                     const hg_flow_options *options);

/* Replaces rel_tol from the next start on. */
void hg_flow_set_tolerance(hg_flow *flow, double rel_tol);

/* Resolves the events at the start. Fails with HG_BARRIER if the state is beyond a barrier. The
 * result does not depend on what the flow did before. */
hg_status hg_flow_start(hg_flow *flow, double t, const double *state);

/* The same for a flow that goes to the lanes next, which may be left to plan its first step. */
hg_status hg_flow_place(hg_flow *flow, double t, const double *state);

/* One step, not past end (which may be infinite); t equals end exactly on arrival. Polls. */
hg_status hg_flow_step(hg_flow *flow, double end);

/* Now and then, fails if the steps are so short that end would take hours to reach. */
hg_status hg_flow_forecast(const hg_flow *flow, double end);

/* How much of the way from its start to end it has gone. */
double hg_flow_share(const hg_flow *flow, double end);

/* The state at a time in the last step; at its end, that after the events. */
void hg_flow_state_at(const hg_flow *flow, double t, double *state);

/* The count of steps by which hg_flow_step and hg_flow_forecast must have their turn again. */
size_t hg_flow_next_check(const hg_flow *flow);

struct hg_watch;

/* The second half of hg_flow_step, in its stages, for the lanes that take the first half.
 *
 * With the state at the end of the step, and the step not yet counted: opens the instant, and
 * answers the trigger, which may be NULL, as is usual. A failure here is final. */
hg_status hg_flow_arrive(hg_flow *flow, const struct hg_watch *trigger);

/* Once the sides are settled and the next step is planned: reports the events. */
void hg_flow_close(hg_flow *flow);

/* Opens an instant that has been closed, for a second look. */
void hg_flow_reopen(hg_flow *flow);

/* Plans the next step by itself, and settles the instant. */
hg_status hg_flow_resume(hg_flow *flow);

/* From now on its errors, polls and passing memory go to this context. */
void hg_flow_move(const hg_flow *flow, hg_context *context);

/* After writing to tangent: puts it on the surfaces that hold the motion. */
void hg_flow_project_tangent(const hg_flow *flow);

/* The time derivative of the state at t, after the events. */
void hg_flow_rate(const hg_flow *flow, double *rate);

/* The forces on the user's barriers then. */
void hg_flow_forces(const hg_flow *flow, double *forces);

/* The second derivative of the state. */
void hg_flow_bend(const hg_flow *flow, double *bend);

/* Whether the first coordinate reaches 0 in the next step, and then when and how fast. */
bool hg_flow_foresee_zero(const hg_flow *flow, double *t, double *speed);

/* Whether the position is within rounding of a switch at which the force jumps. */
bool hg_flow_is_on_jump(const hg_flow *flow);

/* Begins the motion of x, and that of the first-order states that x leaves out if there are any. */
void hg_begin_motions(hg_context *context, const hg_model *model, double start, double decay,
                      hg_motion *motion, hg_motion *first_order);

/* Appends the last step to them. first_order may be NULL. */
void hg_flow_record(const hg_flow *flow, hg_motion *motion, hg_motion *first_order);

/* True if an autonomous model stays at the present state for ever. */
bool hg_flow_at_rest(const hg_flow *flow);

#endif
