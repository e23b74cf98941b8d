/* Where a motion is: its time, its state, and its side of every surface. All parts of a flow share
 * one phase, and learn from its counters when what they have derived from it is out of date. */
#ifndef HG_MOTION_PHASE_H
#define HG_MOTION_PHASE_H

#include "motion/rules.h"

/* What has been learnt of a surface at the present instant. */
typedef struct {
    hg_side before;
    int pinned; /* leading terms of g that are known to be zero */
    int visits; /* changes of side */
    bool touched;
    bool struck;
    bool reset;
    bool told;      /* that it was struck or reset has been reported */
    bool resting;   /* its resets have accumulated */
    double rebound; /* sum of the speeds of the bounces that a plastic impact stood in for */
    double delay;   /* until those would have ended */
    double impulse; /* of all its collisions */
} hg_note;

typedef enum {
    HG_GRIP_OPEN, /* its barrier is not held, or it has no force */
    HG_GRIP_STUCK,
    HG_GRIP_STARTING, /* the first step of a slip in a plane */
    HG_GRIP_SLIPPING
} hg_grip_mode;

/* The state of a friction. */
typedef struct {
    hg_grip_mode mode;
    bool still;        /* it sticks, or is at its limit while other contacts hold it */
    double heading[2]; /* of a starting slip */
    double weight;     /* of its squared force, where stuck contacts share their friction */

    /* Of the present instant. */
    bool was_open;
    bool was_still;
    bool changed;
} hg_grip;

typedef enum { HG_POSITIONS, HG_VELOCITIES, HG_FIRST_ORDER, HG_STATE_KINDS } hg_state_kind;

typedef struct {
    hg_context *context;
    const hg_model *model;
    double *parameters;

    double t;
    double *state;
    double time_low; /* the parts of t and of the state that rounding left out */
    double *state_low;

    /* The past, which gives rounding its scale. */
    size_t steps;
    double longest;                 /* step */
    double *sizes;                  /* of the terms that the state was lately summed from */
    double *peaks;                  /* the largest size of each entry of the state */
    double largest[HG_STATE_KINDS]; /* and of each kind of entry */

    /* By surface. */
    hg_side *sides;
    bool *straining; /* it has a side, but the motion stays on it, under static friction */
    bool *idle;      /* a barrier that the motion stays on, though it bears no force */
    bool *watched;
    double *knots; /* by switch: the present one of its row */
    hg_note *notes;
    int *places; /* in the list held */
    int *held;   /* the surfaces on which the motion slides or rests */
    int held_count;

    hg_grip *grips; /* by friction */

    size_t started; /* the regime at the last start, when the parameters may have changed */
    size_t regime;  /* counts the changes of the equations */
    size_t version; /* counts those, and the changes of the state */
} hg_phase;

/* In scratch memory. */
hg_phase *hg_phase_new(hg_context *context, const hg_model *model);

/* Forgets the past, and leaves the sides to be found. */
void hg_phase_start(hg_phase *phase, const double *parameters, double t, const double *state);

/* Adds a step, over which the rows of a table of series go from 0 to s. Writes their terms over it.
 */
void hg_phase_advance(hg_phase *phase, const double *rows, double s, double length, double *terms);

/* To be called after writing to peaks. */
void hg_peaks_changed(hg_phase *phase);

/* Clears the notes. */
void hg_phase_begin_instant(hg_phase *phase);

/* Keeps them, but so that what has been reported of this instant is not reported again. */
void hg_reopen_instant(hg_phase *phase);

void hg_set_side(hg_phase *phase, int surface, hg_side side);

/* To be called after writing to the state, and to sides or straining. */
static inline void hg_state_changed(hg_phase *phase) {
    phase->version++;
}

static inline void hg_regime_changed(hg_phase *phase) {
    phase->version++;
    phase->regime++;
}

/* Whether a barrier on the positions is known to be touched at no speed. */
static inline bool hg_is_touched(const hg_phase *phase, int surface) {
    return hg_is_struck(phase->model, surface) &&
           (phase->sides[surface] == HG_SLIDING || phase->notes[surface].pinned >= 2);
}

static inline hg_state_kind hg_kind_of_state(const hg_model *model, int entry) {
    return (hg_state_kind)((entry >= model->coordinates) + (entry >= 2 * model->coordinates));
}

/* A program with its rows, which follows the sides of a phase. */
typedef struct {
    const hg_phase *phase;
    hg_program *program;
    double *rows;
    int stride;
    size_t regime; /* for which it was compiled */
} hg_routine;

hg_routine hg_routine_new(const hg_phase *phase, const int *nodes, int count, int stride);
void hg_routine_prepare(hg_routine *routine);

/* Runs a routine of stride 1 at the present time and state, with its other inputs as they are. */
void hg_routine_run(hg_routine *routine);

/* A routine for the nodes of a Jacobian's entries. */
hg_routine hg_jacobian_routine(const hg_phase *phase, const hg_jacobian *jacobian, int stride);

static inline double hg_routine_output(const hg_routine *routine, int output) {
    return hg_output_value(routine->program, routine->rows, routine->stride, output, 0);
}

#endif
