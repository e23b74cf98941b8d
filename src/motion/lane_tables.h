/* The numbers of the lanes, and the vector code that works on them.
 *
 * A table is a row of cells, and a cell has one double for each lane. Tables of series are the
 * exception: there the terms of each pack of lanes stand together, as expansion.h wants them. */
#ifndef HG_MOTION_LANE_TABLES_H
#define HG_MOTION_LANE_TABLES_H

#include "motion/schedule.h"

enum { HG_PACKS = 2 }; /* that take turns, so that one has work while the other waits */

/* The cells of a slate: these, then four for each entry of the state, then the variations. */
enum { HG_AT_T, HG_AT_TIME_LOW, HG_AT_UNIT, HG_AT_LONGEST, HG_AT_STEPS, HG_CLOCK_CELLS };
enum { HG_AT_VALUE, HG_AT_LOW, HG_AT_SIZE, HG_AT_PEAK, HG_ENTRY_CELLS };

/* The cells of the plan. */
enum {
    HG_AT_START, /* of the run */
    HG_AT_END,
    HG_AT_LAST_STEP, /* which is refused */
    HG_AT_WAKE,
    HG_AT_WAKE_STEP,
    HG_AT_REACH, /* from here on they are results */
    HG_AT_FLOOR,
    HG_AT_TAILS,   /* 0 for a polynomial */
    HG_AT_ROOT,    /* the share of the planned step at which a watch fails; else above 1 */
    HG_AT_TRIGGER, /* that watch */
    HG_AT_SLOPE,   /* and its slope there, by the share */
    HG_AT_SHARE,   /* that was taken */
    HG_AT_LENGTH,
    HG_PLAN_CELLS
};

/* The cells of an instruction, of an output, and of a watch. Outputs have only the first two. */
enum { HG_AT_SCALE, HG_AT_OFFSET, HG_AT_MODE, HG_FACTOR_CELLS };
/* The mode of an instruction. That of a watch is 1 if it starts at a zero, and else 0. */
enum { HG_UNUSED, HG_CONSTANT, HG_VARYING };

typedef enum {
    HG_WATCH_SIDE,
    HG_WATCH_KNOT,
    HG_WATCH_REACTION,
    HG_WATCH_LOWER_REACTION /* of a sliding switch */
} hg_watch_kind;

/* As in watch.h: scale * row + offset stays positive. */
typedef struct {
    hg_watch_kind kind;
    int surface;
    int output;
    int row;
} hg_lane_watch;

/* An output that is the partial of an acceleration, or past those of a reaction, by an entry. */
typedef struct {
    int of;
    int by;
    int output;
} hg_lane_partial;

/* What the lanes of all threads share. The outputs are the accelerations, and then by surface its
 * g, its reaction, its two pivots; last come the partials. */
typedef struct {
    const hg_model *model;
    const hg_program *program; /* a template */
    hg_schedule schedule;
    hg_lane_watch *watches;
    int watch_count;
    hg_lane_partial *partials; /* in the order of what they are of */
    int partial_count;
    int columns; /* of the variations, made even; 0 without them */
    double tolerance;
    double tangent_tolerance;
    double abs_tol;
    bool checks_surfaces;
} hg_lane_shape;

typedef struct {
    hg_lane_shape shape;
    int pack_count;     /* in use */
    int ceiling_count;  /* entries that have one */
    unsigned *watching; /* by watch: the lanes that need it */

    double *now; /* slates: a step goes from the one to the other */
    double *next;
    double *plan;
    double *ceilings;
    double *factors; /* by instruction */
    double *outputs;
    double *watches;
    double *weights; /* of the schedule */
    double *values;  /* the rows at the present state */

    double *rows;       /* series */
    double *terms;      /* series of the state over the last step */
    double *variations; /* cells by term, entry and column */
} hg_lane_tables;

/* A bit for each lane. */
typedef struct {
    unsigned unfit;   /* the series give no step */
    unsigned unclear; /* a watch needs a closer look */
} hg_lane_doubts;

typedef struct {
    unsigned refused;
    unsigned triggered;
    unsigned ended;
    unsigned woken;
    unsigned leaving; /* the next step is better graded */
} hg_lane_steps;

/* The vector code for one width. All widths round alike. */
typedef struct {
    int count; /* of lanes */
    /* Sets the values from the present slate. */
    void (*evaluate)(const hg_lane_tables *tables);
    /* Expands, and finds the step and the first root of these lanes. */
    hg_lane_doubts (*plan)(const hg_lane_tables *tables, unsigned lanes);
    /* Writes the next slate and its values. Other lanes than these stay where they are. */
    hg_lane_steps (*advance)(const hg_lane_tables *tables, unsigned lanes);
} hg_lane_code;

extern const hg_lane_code hg_narrow_code;
extern const hg_lane_code hg_avx2_code;
extern const hg_lane_code hg_avx512_code;

#endif
