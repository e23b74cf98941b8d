/* Restarted HG on one interval, in which the regime stays the same.
 *
 * The auxiliary operator L of an unknown is its highest derivative; where its equation is stiff, L
 * also has that equation's mean damping and stiffness. The trial solution has L x = sum of c_j r_j.
 * The r_j are 1, t, and then the residual after each round, made orthogonal to those before: so the
 * function that a round adds solves the deformation equation L u = N(x). The r_j are also the
 * weights of the Galerkin equations.
 *
 * Only the highest derivative a is stored; x and v are its integrals from the start. */
#ifndef HG_METHODS_INTERVAL_INTERVAL_H
#define HG_METHODS_INTERVAL_INTERVAL_H

#include "hgosc/motion.h"
#include "methods/interval/field.h"

enum {
    HG_FIRST_WEIGHTS = 2,
    HG_MOST_UNKNOWNS = 60 /* the Galerkin matrix of an interval is dense */
};

/* What the intervals of one problem share. */
typedef struct {
    hg_context *context;
    int coordinates;
    int equations;
    int states;
    hg_grid grid;
    double s[HG_NODES];                 /* the nodes, from 0 to 1 */
    double ends[2][HG_NODES];           /* the weights of the first two integrals up to s = 1 */
    double sums[2][HG_NODES][HG_NODES]; /* those up to each node, of a unit value at one */
    double *scales;                     /* of the state, then of time twice */
    hg_lu lu;
    double *work;
} hg_frame;

typedef struct {
    double weight[HG_NODES];
    double bend[HG_NODES]; /* the highest derivative of u, where L u = weight */
    double sums[2][HG_NODES];
    double ends[2];
} hg_trial_function;

/* A quantity that stays positive in a regime. Its zero leads to the side exit. */
typedef struct {
    int surface; /* -1 for none */
    hg_side exit;
} hg_watched;

typedef enum {
    HG_JUMP_IMPACT,
    HG_JUMP_WEDGING, /* an impact without collision */
    HG_JUMP_RESETS,
    HG_JUMP_STOP /* on a switch where resets have accumulated */
} hg_jump_kind;

typedef struct hg_jump {
    hg_jump_kind kind;
    int surface;
    hg_regime regime;
    int *contacts;        /* of an impact, by barrier: 1 if it is touched, and 2 if at no speed */
    double *restitutions; /* likewise */
    bool *due;            /* of resets, by rule */
    struct hg_jump *next;
} hg_jump;

typedef enum {
    HG_ENDS_IN_STEP, /* its length keeps its ratio to that of the next interval */
    HG_ENDS_ON_TIME,
    HG_ENDS_FREELY /* when its other conditions say */
} hg_timing;

typedef struct {
    hg_timing timing;
    hg_watched watch; /* which is zero there */
    const hg_jump *jumps;
    int mark; /* above 0 if the row's side conditions read the next start */
    /* So many derivatives of the gap of an obstacle vanish there, from the gap itself on. */
    int contact_order;
    int obstacle;
    double place; /* of such a contact, if it is on time */
    int loose;    /* above 0, an entry of the state that is free to jump */
} hg_ending;

typedef struct {
    hg_frame *frame;
    hg_field *field;
    hg_regime regime;
    hg_ending ending;

    /* One array, which is saved and restored as a whole. */
    double *z;       /* the state at the start, then its time, then the length */
    double *arrival; /* the state at the end */
    double *points;  /* rows of HG_NODES: t, the state, a */
    double *sums;    /* likewise: the first integral of each a in s, then the second */
    double *c;       /* of weight j and equation i at j * equations + i */
    double *saved[2];

    int terms;
    int capacity;
    hg_trial_function *functions[HG_NODES]; /* each has one for every equation */
    hg_lu *operators;
    /* A column for each entry of z, and last one for the Newton step with z held: the changes of c
     * and of the arrival. */
    double *responses;
    double *transfer;
    double *step; /* of z */
    double *next; /* the residual */
} hg_interval;

static inline double hg_start_of(const hg_interval *piece) {
    return piece->z[piece->frame->states];
}

static inline double hg_length_of(const hg_interval *piece) {
    return piece->z[piece->frame->states + 1];
}

static inline double hg_end_of(const hg_interval *piece) {
    return hg_start_of(piece) + hg_length_of(piece);
}

static inline double *hg_state_row(const hg_interval *piece, int entry) {
    return &piece->points[(1 + entry) * HG_NODES];
}

static inline double *hg_bend_row(const hg_interval *piece, int equation) {
    return hg_state_row(piece, piece->frame->states + equation);
}

static inline double *hg_rate_row(const hg_interval *piece, int entry) {
    const int n = piece->frame->coordinates;
    return entry < n ? hg_state_row(piece, n + entry) : hg_bend_row(piece, entry - n);
}

/* ---- interval.c: the trial solution ---- */

/* In scratch memory. Fails if the model is too large for the method, has a pole, or has a barrier
 * with friction in a plane. */
hg_status hg_frame_new(hg_context *context, const hg_model *model, hg_frame **frame);

/* capacity is HG_NODES, or HG_FIRST_WEIGHTS for one without corrections, or 0
 * for a mere record. The rest of the interval is zero, and it ends in step. */
hg_interval *hg_interval_new(hg_frame *frame, hg_field *field, int capacity);

/* The first (order 0) or second integral in s, at the nodes. */
void hg_frame_integrate(const hg_frame *frame, int order, const double *bend, double *sums);

/* The state at the nodes and at the end, from z and a. */
void hg_interval_integrate(hg_interval *piece);

/* Makes to the part of from between two fractions of its length, with the same regime and ending,
 * and no trial space. They may be the same. */
void hg_interval_cut(hg_interval *to, const hg_interval *from, double first, double last);

void hg_interval_save(hg_interval *piece, int slot);
void hg_interval_restore(hg_interval *piece, int slot);
/* Goes halfway back to what was saved. */
void hg_interval_retreat(hg_interval *piece, int slot);

/* The largest change of the state or the times since then, over the scales. */
double hg_interval_moved(const hg_interval *piece, int slot);

/* What the nodes fail to resolve, over the scales. */
double hg_interval_tail(const hg_interval *piece);

/* The most by which an entry of the state magnifies a change of its start. */
double hg_interval_gain(const hg_interval *piece);

/* Raises each of sizes to the largest value of that entry of the state. */
void hg_interval_sizes(const hg_interval *piece, double *sizes);

/* Sets the scales from such sizes and the longest interval. */
void hg_frame_scale(const hg_frame *frame, const double *sizes, double time);

/* Appends it to the motions that hg_begin_motions has begun, to end at the given time. */
void hg_interval_record(const hg_interval *piece, double end, hg_motion *motion,
                        hg_motion *first_order);

/* ---- trial_space.c: the trial space ---- */

/* Fits L to the trial solution, and begins a new space with the first weights. If keep, the trial
 * solution joins it; else it is projected on it. These functions are false where the equations
 * have no finite value. */
bool hg_interval_restart(hg_interval *piece, bool keep);

/* Solves the deformation equation. Returns the size of the correction over the scales, or NaN. */
double hg_interval_correction(hg_interval *piece);

/* Adds that correction to the space, unless the space is full. */
void hg_interval_extend(hg_interval *piece);

/* Linearises the Galerkin equations, and fills responses and transfer from this column on. Unless
 * timed, the start and the length are taken to stay. */
bool hg_interval_linearise(hg_interval *piece, int first_column, bool timed);

/* Takes a part of the Newton step. */
void hg_interval_advance(hg_interval *piece, double part);

#endif
