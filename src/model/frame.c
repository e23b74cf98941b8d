/* The speeds solve the conditions of a shift with that of t at 1. The tape is then written again,
 * with u + speed t for each x. Where t cancels throughout, 0 is written for it. */
#include "model/frame.h"

#include "model/balances.h"
#include "model/conditions.h"
#include "numerics/precision.h"

#include <math.h>
#include <string.h>

enum { LEFT_OUT = -2 };

typedef struct {
    const hg_model *model;
    const hg_tape *old; /* the model's, and then the speeds */
    hg_tape *tape;
    int *images; /* by old node */
    int *speeds;
    int time;
    int switches; /* those that follow are of frictions, and are made anew */
} rewriting;

static int image_of_leaf(const rewriting *r, const hg_node *node) {
    const int n = r->model->coordinates;
    if (node->op == HG_OP_TIME) {
        return r->time;
    }
    const int leaf = hg_tape_leaf(r->tape, node->op, node->index);
    const bool first_order = node->index >= n;
    if (node->op == HG_OP_CONTACT_FORCE || (node->op == HG_OP_ACCELERATION && !first_order)) {
        return leaf;
    }
    const int speed = r->speeds[first_order ? n + node->index : node->index];
    const bool rate = node->op == (first_order ? HG_OP_ACCELERATION : HG_OP_VELOCITY);
    return hg_tape_add(r->tape, leaf, rate ? speed : hg_tape_multiply(r->tape, speed, r->time));
}

static void rewrite_nodes(const rewriting *r, bool constants) {
    for (int i = 0; i < r->old->count; i++) {
        const hg_node *const node = &r->old->nodes[i];
        if ((node->depends == 0) != constants) {
            continue;
        }
        const int left = r->images[node->left];
        const int right = r->images[node->right];
        if (left == LEFT_OUT || right == LEFT_OUT ||
            ((node->op == HG_OP_SIGN || node->op == HG_OP_STUCK) && node->index >= r->switches)) {
            r->images[i] = LEFT_OUT;
        } else {
            r->images[i] =
                node->left < 0 && !constants
                    ? image_of_leaf(r, node)
                    : hg_tape_node(r->tape, node->op, left, right, node->index, node->value);
        }
    }
}

static int *images_of(const rewriting *r, const int *nodes, int count) {
    int *const images = HG_KEEP(r->tape->context, int, count);
    for (int i = 0; i < count; i++) {
        images[i] = r->images[nodes[i]];
    }
    return images;
}

static void rewrite_switches(const rewriting *r) {
    hg_tape *const tape = r->tape;
    tape->switch_count = r->switches;
    tape->switches = HG_KEEP(tape->context, hg_switch, tape->switch_count);
    for (int k = 0; k < tape->switch_count; k++) {
        tape->switches[k] = r->old->switches[k];
        tape->switches[k].argument = r->images[tape->switches[k].argument];
    }
    tape->knot_row_count = r->old->knot_row_count;
    tape->knot_rows = HG_KEEP(tape->context, hg_knot_row, tape->knot_row_count);
    for (int k = 0; k < tape->knot_row_count; k++) {
        tape->knot_rows[k] = r->old->knot_rows[k];
        tape->knot_rows[k].argument = r->images[tape->knot_rows[k].argument];
    }
}

/* A reset gives a value in the fixed frame. */
static void rewrite_resets(const rewriting *r, hg_model *moving) {
    const hg_model *const model = r->model;
    moving->resets = HG_KEEP(r->tape->context, hg_reset, model->reset_count);
    for (int k = 0; k < model->reset_count; k++) {
        moving->resets[k] = model->resets[k];
        moving->resets[k].condition = r->images[model->resets[k].condition];
    }
    moving->assigned = images_of(r, model->assigned, model->assignment_count);
    for (int a = 0; a < model->assignment_count; a++) {
        const int entry = model->targets[a];
        const int gain = hg_can_shift(model, entry)
                             ? hg_tape_multiply(r->tape, r->speeds[entry], r->time)
                             : r->speeds[entry - model->coordinates];
        moving->assigned[a] = hg_tape_subtract(r->tape, moving->assigned[a], gain);
    }
}

static void rewrite_frictions(const rewriting *r, hg_model *moving) {
    moving->friction_count = hg_rough_barrier_count(r->model);
    moving->frictions = HG_KEEP(r->tape->context, hg_friction, moving->friction_count);
    for (int f = 0; f < moving->friction_count; f++) {
        const hg_friction *const old = &r->model->frictions[f];
        moving->frictions[f] =
            (hg_friction){.barrier = old->barrier,
                          .coefficient = r->images[old->coefficient],
                          .directions = old->directions,
                          .slips = {r->images[old->slips[0]], r->images[old->slips[1]]}};
    }
}

static void rewrite_roots(const rewriting *r, hg_model *moving) {
    const hg_model *const model = r->model;
    moving->residuals = images_of(r, model->residuals, model->equation_count);
    moving->gaps = images_of(r, model->gaps, model->barrier_count);
    moving->restitutions = images_of(r, model->restitutions, model->barrier_count);
    moving->events = images_of(r, model->events, model->source.event_count);
    moving->sliders = HG_KEEP(r->tape->context, hg_slider, model->slider_count);
    for (int j = 0; j < model->slider_count; j++) {
        const hg_slider old = model->sliders[j];
        moving->sliders[j] = (hg_slider){r->images[old.stretch], r->images[old.stiffness],
                                         r->images[old.limit], old.partner};
    }
    moving->distances =
        images_of(r, model->distances, model->barrier_count - 2 * model->slider_count);
    rewrite_frictions(r, moving);
    rewrite_resets(r, moving);
}

static int switches_before_frictions(const hg_model *model) {
    int count = model->tape.switch_count;
    for (int f = 0; f < model->friction_count; f++) {
        count = model->frictions[f].surface < count ? model->frictions[f].surface : count;
    }
    return count;
}

static bool has_clock(const hg_tape *tape) {
    bool any = false;
    for (int k = 0; k < tape->switch_count; k++) {
        any = any || tape->nodes[tape->switches[k].argument].depends == HG_ON_T;
    }
    return any;
}

static hg_moving_frame rewrite(const hg_conditions *conditions, const int *speeds, bool steady) {
    hg_context *const context = conditions->context;
    const hg_model *const model = conditions->model;
    hg_model *const moving = HG_KEEP(context, hg_model, 1);
    *moving = *model;
    hg_tape_init(&moving->tape, context);
    rewriting r = {model,
                   conditions->tape,
                   &moving->tape,
                   HG_SCRATCH(context, int, conditions->tape->count + 1) + 1,
                   NULL,
                   HG_ZERO,
                   switches_before_frictions(model)};
    r.images[-1] = -1;
    rewrite_nodes(&r, true);
    r.speeds = images_of(&r, speeds, model->state_count);
    r.time = steady && !has_clock(&model->tape) ? HG_ZERO : hg_tape_leaf(r.tape, HG_OP_TIME, 0);
    rewrite_nodes(&r, false);
    rewrite_switches(&r);
    rewrite_roots(&r, moving);
    return hg_model_finish(context, moving) == HG_OK ? (hg_moving_frame){moving, r.speeds}
                                                     : (hg_moving_frame){model, NULL};
}

/* Whether the state stands in nothing but the sums that are its equations. */
static bool is_linear(const hg_conditions *conditions) {
    const hg_model *const model = conditions->model;
    unsigned depends = 0;
    for (int k = model->equation_count; k < conditions->count; k++) {
        depends |= model->tape.nodes[conditions->list[k].node].depends;
    }
    return (depends & (HG_ON_X | HG_ON_V)) == 0;
}

static hg_moving_frame find_frame(hg_context *context, const hg_model *model,
                                  const double *parameters) {
    const int m = model->state_count;
    hg_conditions conditions = hg_conditions_new(context, model, parameters);
    bool pulled = false;
    for (int k = 0; k < conditions.strict && !pulled; k++) {
        pulled = hg_holds_time(&conditions, k);
    }
    if (!pulled || is_linear(&conditions)) {
        return (hg_moving_frame){model, NULL};
    }
    hg_tape tape = hg_tape_copy(&model->tape, context);
    double *const shift = HG_SCRATCH(context, double, m + 1);
    int *const speeds = HG_SCRATCH(context, int, m + 1);
    conditions.tape = &tape;
    hg_demand(&conditions, conditions.count);
    hg_solve_demands(&conditions, m, shift, speeds);
    return hg_meets_conditions(&conditions, conditions.strict, shift)
               ? rewrite(&conditions, speeds,
                         hg_meets_conditions(&conditions, conditions.count, shift))
               : (hg_moving_frame){model, NULL};
}

/* The matrices of a structure are those of the fixed frame. */
hg_moving_frame hg_find_frame(hg_context *context, const hg_model *model,
                              const double *parameters) {
    if (model->autonomous || model->origin != NULL) {
        return (hg_moving_frame){model, NULL};
    }
    const hg_mark mark = hg_scratch_mark(context);
    const hg_moving_frame frame = find_frame(context, model, parameters);
    hg_release(context, mark);
    return frame;
}

double *hg_frame_speeds(hg_context *context, const hg_moving_frame *frame,
                        const double *parameters) {
    const int m = frame->model->state_count;
    double *const speeds = HG_SCRATCH(context, double, m);
    if (frame->speeds == NULL) {
        return speeds;
    }
    const hg_mark mark = hg_scratch_mark(context);
    int count = 0;
    for (int i = 0; i < m; i++) {
        count = frame->speeds[i] >= count ? frame->speeds[i] + 1 : count;
    }
    double *const values = HG_SCRATCH(context, double, count);
    hg_node_values(frame->model, parameters, speeds, count, values);
    for (int i = 0; i < m; i++) {
        speeds[i] = values[frame->speeds[i]];
    }
    hg_release(context, mark);
    return speeds;
}

void hg_change_frame(const hg_model *model, const double *speeds, double way, double *state) {
    for (int i = 0; i < model->coordinates; i++) {
        const double velocity = state[model->coordinates + i] + way * speeds[i];
        state[model->coordinates + i] =
            fabs(velocity) < HG_ROUNDING * fabs(speeds[i]) ? 0.0 : velocity; /* it sticks */
    }
}

const double *hg_state_in_frame(hg_context *context, const hg_moving_frame *frame,
                                const double *parameters, const double *state) {
    if (state == NULL || frame->speeds == NULL) {
        return state;
    }
    const size_t m = (size_t)frame->model->state_count;
    double *const moved = memcpy(HG_SCRATCH(context, double, m), state, m * sizeof *state);
    hg_change_frame(frame->model, hg_frame_speeds(context, frame, parameters), -1.0, moved);
    return moved;
}
