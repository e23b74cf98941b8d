/* The job of hg_response, and the pieces from which its curves are put together. */
#ifndef HG_CURVES_PIECE_H
#define HG_CURVES_PIECE_H

#include "continuation/continuation.h"
#include "orbit/refine.h"

typedef struct {
    hg_context *context;
    const hg_model *model;
    double *parameters; /* a copy */
    hg_axis axis;
    double from;
    double to;
    const hg_options *options;
    hg_branch *branch;
    hg_branch equilibria; /* which join the table last */
    bool brief;           /* only the bifurcations of what motions can settle on are wanted */
    bool sticks;          /* see hg_may_stick */
    bool may_drift;       /* the model has shifts */
    int slides;           /* of the model, each of which has the multiplier 1 */
    int lanes;            /* as in hg_range */
    bool rotations;       /* searches also give orbits with a drift */
    int stop_count;       /* pieces that were given up */
    int stops_told;       /* of those */
    char stops[700];
} hg_family;

typedef struct {
    hg_curve *curve;
    hg_point point;
    hg_course course;
    char stop[300]; /* where and why it stopped short; empty if it did not */
} hg_piece;

hg_course hg_course_of(const hg_family *job, double from, double to);

/* Puts a shooter and z at a row of a curve, for orbits of the shooter's own cycles. */
void hg_load_row(const hg_branch *branch, size_t row, hg_shooter *shooter, double *z);

/* Values of no special ratio that fill the range ever more finely, from its middle on. */
double hg_inner_value(const hg_family *job, int index);

/* Makes a curve in scratch memory by the job's method, and finds its point at a value: near guess,
 * unless that is NULL. The tangent points towards the value other. */
hg_status hg_begin_piece_at(const hg_family *job, const double *guess, double value, double other,
                            hg_piece *piece);

/* The same at the start of the piece's course. */
hg_status hg_begin_piece(const hg_family *job, const double *guess, hg_piece *piece);

/* Appends the points up to the end of the piece, with this number. */
void hg_follow_piece(const hg_family *job, hg_piece *piece, int number);

void hg_stop_piece(const hg_family *job, double value, const char *cause, hg_piece *piece);

/* Adds a sentence with this opening to the job's stops, if the piece has stopped short. */
void hg_note_stop(hg_family *job, const char *opening, const hg_piece *piece);

/* Towards a junction or an equilibrium a multiplier tends to 1, which is no further bifurcation
 * and no change of stability. Takes both off the piece that begins at the row first. */
void hg_settle_last_stretch(const hg_family *job, size_t first);

/* The same for the stretch on which that piece leaves one. */
void hg_settle_first_stretch(const hg_family *job, size_t first);

#endif
