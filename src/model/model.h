/* The inside of a model: the equations N_i(t, x, v, a) = 0 and their derivatives, as tape nodes. */
#ifndef HG_MODEL_MODEL_H
#define HG_MODEL_MODEL_H

#include "hgosc/model.h"
#include "model/knots.h"

/* One nonzero partial derivative: that of expression row by the leaf (by, column).
 * by = HG_OP_SIGN is by the value of a switch, and by = HG_OP_PARAMETER by the varied one. */
typedef struct {
    int row;
    hg_op by;
    int column;
    int node;
} hg_partial;

typedef struct {
    hg_partial *entries;
    int count;
} hg_jacobian;

/* Coulomb friction along a line or in a plane: at a barrier, or as the sign of a vector in the
 * equations. See friction.c. */
typedef struct {
    int barrier;     /* whose force it goes with, or -1 for a sign */
    int coefficient; /* mu */
    int directions;
    int slips[2]; /* the speeds of sliding */

    /* Derived by hg_model_finish. */
    int surface;   /* of the speed. The axes follow it, one for each direction */
    int speed;     /* the g of that: the slip; in a plane its length, or F s while it starts */
    int limit;     /* of the force: mu times that of the barrier, or 1 */
    int forces[2]; /* against the slips */
} hg_friction;

/* What the motion can do at a surface g = 0. */
typedef struct {
    int order;         /* the derivative of g in which an acceleration first appears */
    int first_slope;   /* its entries in gradients run from here to the next surface's */
    bool watched;      /* its zeros are events */
    bool only_watches; /* no equation depends on its side */
    bool can_hold;     /* the motion can slide or rest on it */
    bool static_friction;
    bool pole;
    bool on_velocity;            /* g holds the velocity of a coordinate */
    bool struck;                 /* a barrier on the positions, at which there are impacts */
    bool resets;                 /* a switch in the condition of a reset */
    int catches;                 /* of such a switch: its catches g >= 0 and, next, g <= 0; or 0 */
    int owner;                   /* the switch of a catch; else -1 */
    const hg_knot_row *knot_row; /* or NULL */
    const hg_friction *friction; /* that has it as its speed, an axis or its barrier; or NULL */
} hg_surface;

/* jenkins(stretch, stiffness, limit, across) */
typedef struct {
    int stretch;
    int stiffness;
    int limit;
    int partner; /* of two with one circular limit: 1 in the first, -1 in the next; else 0 */
} hg_slider;

typedef struct {
    int condition;    /* 0 or 1 */
    bool on_crossing; /* it fires when that changes either way, not only when it becomes 1 */
    int first;        /* its assignments */
    int end;
} hg_reset;

/* The state is the positions, their velocities, and the first-order states. The tape takes each of
 * the last for a velocity that has no position, and its rate for an acceleration. */
struct hg_model {
    /* Filled by the parser, in kept memory. */
    hg_source source;
    const char *entry; /* its name in the catalogue, or "" */
    hg_tape tape;
    int coordinates;    /* with a position and a velocity */
    int equation_count; /* one for each of those, then one for each first-order state */
    int state_count;
    int parameter_count;
    const char **state_names;
    const char **parameter_names;
    int *residuals; /* N_i = left side - right side */
    int barrier_count;
    int *gaps;         /* barrier j is gaps[j] >= 0; it holds no velocity */
    int *distances;    /* the same with the numeric factors that were typed; none for sliders */
    int *restitutions; /* one constant node for each barrier */
    const char **restitution_texts;
    int switch_count;   /* those of the equations and barriers; the tape's later ones only watch */
    int *events;        /* the expression of each of source.events */
    hg_slider *sliders; /* they have the last states, and each has two of the last barriers */
    int slider_count;
    int reset_count;
    hg_reset *resets;
    int *targets;  /* the entry of the state that each assignment is to */
    int *assigned; /* and its new value */
    int assignment_count;
    hg_friction *frictions; /* those of barriers; hg_model_finish adds the signs of vectors */
    int friction_count;
    struct hg_boundary *boundary; /* or NULL */

    /* Derived by hg_model_finish. */
    int frequency_parameter; /* the index of W, or -1 */
    int varied; /* the parameter that derivatives are taken by: W, unless hg_model_varying chose */
    bool autonomous;      /* t appears in no equation, barrier or reset */
    bool timed_resets;    /* it appears in a reset */
    bool reversible;      /* autonomous, and seen from the tape to be unchanged by v -> -v */
    bool odd;             /* without barriers, and likewise unchanged by x -> -x */
    bool steep;           /* it has tanh, atan or exp, with which jumps are smoothed */
    bool singular;        /* some expression has a root or a power that may not be whole */
    bool switched_gaps;   /* some barrier contains a switch */
    hg_jacobian jacobian; /* of the residuals by x, v, a and that, with the switches held */
    hg_jacobian masses;   /* its entries by a */
    int *accelerations;   /* a_i(t, x, v) if equation i holds a_i alone, else NULL */
    /* By node: the switch at which the base of a power vanishes, or -1. NULL if there is none. */
    int *branch_switches;
    int branch_nodes;           /* that it covers */
    hg_jacobian timed_jacobian; /* with those: the constrained Jacobian, and its partials by t */
    int *event_switches;        /* the switch of each event */
    int turning_switch;         /* on the rate of the first entry of the state */

    /* The residuals, and the arguments of the switches, in a form that has a
     * value where the sign of a vector sticks. */
    int *held_residuals;
    int *held_arguments;

    /* Surfaces are all switches of the tape, then the barriers, then the catches of resets. */
    int surface_count;
    int *surfaces; /* g: argument or gap */
    hg_surface *kinds;
    int holding_count;     /* of those that can hold */
    hg_jacobian gradients; /* of the surfaces by t, x, v and the parameter */
    /* By the same, of what an impulse depends on. Rows are the entries of gradients and of masses,
     * the restitutions, and the coefficients of friction. */
    hg_jacobian curvature;
    hg_jacobian assignment_slopes; /* of assigned, likewise */

    /* Motion held on surfaces. Rows are the equations with their contact forces, then for each
     * surface the first time derivative of g that holds an acceleration (HG_ZERO if none can).
     * The row of a friction's speed has its limit instead. */
    int *constrained;
    hg_jacobian constrained_jacobian; /* by x, v, a, the parameter, and the reactions */

    const struct hg_origin *origin; /* of a model that was made from a structure; else NULL */
};

/* The leading entries of the state that results call x. */
static inline int hg_x_count(const hg_model *model) {
    return model->coordinates > 0 ? model->coordinates : model->state_count;
}

static inline int hg_first_order_count(const hg_model *model) {
    return model->equation_count - model->coordinates;
}

static inline int hg_first_barrier(const hg_model *model) {
    return model->tape.switch_count;
}

static inline bool hg_is_struck(const hg_model *model, int surface) {
    return model->kinds[surface].struck;
}

/* The entry of the state that a surface limits, if it is a slider's barrier; else -1. */
static inline int hg_slider_entry(const hg_model *model, int surface) {
    const int from_end = hg_first_barrier(model) + model->barrier_count - 1 - surface;
    return from_end >= 0 && from_end < 2 * model->slider_count
               ? model->state_count - 1 - from_end / 2
               : -1;
}

/* The slider that has a surface as its barrier, or NULL. */
static inline const hg_slider *hg_slider_of(const hg_model *model, int surface) {
    const int entry = hg_slider_entry(model, surface);
    return entry >= 0 ? &model->sliders[entry - model->state_count + model->slider_count] : NULL;
}

/* Whether the equations or the barriers climb one. */
static inline bool hg_has_knot_rows(const hg_model *model) {
    bool any = false;
    for (int k = 0; k < model->switch_count && model->tape.knot_row_count > 0; k++) {
        any = any || model->kinds[k].knot_row != NULL;
    }
    return any;
}

/* The place in the state of what a partial by x or v is taken by. */
static inline int hg_state_entry(const hg_model *model, const hg_partial *partial) {
    return partial->column + (partial->by == HG_OP_VELOCITY ? model->coordinates : 0);
}

static inline int hg_restitution_row(const hg_model *model, int barrier) {
    return model->gradients.count + model->masses.count + barrier;
}

static inline int hg_coefficient_row(const hg_model *model, int friction) {
    return hg_restitution_row(model, model->barrier_count) + friction;
}

static inline int hg_curvature_rows(const hg_model *model) {
    return hg_coefficient_row(model, model->friction_count);
}

static inline bool hg_has_rough_barriers(const hg_model *model) {
    return model->friction_count > 0 && model->frictions[0].barrier >= 0;
}

/* Whether a surface is the speed or an axis of a friction. */
static inline bool hg_is_of_friction(const hg_model *model, int surface) {
    return surface < hg_first_barrier(model) && model->kinds[surface].friction != NULL;
}

static inline bool hg_has_paired_sliders(const hg_model *model) {
    bool any = false;
    for (int j = 0; j < model->slider_count; j++) {
        any = any || model->sliders[j].partner != 0;
    }
    return any;
}

/* Checks that the equations are linear in the accelerations, and derives the rest of the model. */
hg_status hg_model_finish(hg_context *context, hg_model *model);

/* The model with its derivatives taken by this parameter: itself, or a copy in kept memory. */
const hg_model *hg_model_varying(hg_context *context, const hg_model *model, int parameter);

/* Checks that the values are finite, that restitutions lie in [0, 1], and that no constant mu is
 * negative. Writes one restitution for each barrier, unless restitutions is NULL. */
hg_status hg_model_bind(hg_context *context, const hg_model *model, const double *parameters,
                        double *restitutions);

#endif
