/* A curve of periodic orbits: size - 1 equations G(z) = 0 in size unknowns. Shooting and harmonic
 * balance each supply one.
 *
 * Lengths and angles are taken after dividing each unknown by its scale, so units do not matter. */
#ifndef HG_CONTINUATION_CURVE_H
#define HG_CONTINUATION_CURVE_H

#include "continuation/floquet.h"
#include "model/model.h"
#include "numerics/linear.h"

#include <stdint.h>

typedef struct {
    double *z;
    double *tangent;  /* of length 1 */
    int orientation;  /* the sign of det [dG/dz; tangent], which only a branch point changes */
    uint64_t pattern; /* equal for orbits with the same events; G is smooth while it lasts */

    /* Set by describe. */
    double *scales;
    double size;       /* of the oscillation */
    double parameter;  /* what the curve is followed over */
    double omega;      /* of the forcing, if there is one */
    double damping;    /* the ratio of a damped mode */
    double error;      /* of its truncation, where that was estimated; else 0 */
    double *amplitude; /* the largest x of each coordinate */
    double *start;     /* the state at t = 0 */
    double *whole;     /* a row of hg_branch.whole */
    hg_floquet floquet;
    double advice; /* what the kind of curve wants to remember for recast */
    double gauge;  /* a test function of its own */
} hg_point;

typedef struct hg_curve hg_curve;

typedef struct {
    /* Sets residual, jacobian, mismatch and pattern. It may first move z to where G is defined. */
    hg_status (*evaluate)(hg_curve *curve, double *z, const double *scales);
    /* Completes a point at which G was last evaluated. */
    hg_status (*describe)(hg_curve *curve, hg_point *point);
    /* May write a described orbit in better unknowns, and then returns true. Can be NULL. */
    bool (*recast)(hg_curve *curve, hg_point *point);
    /* Goes back to the unknowns before the last recast; false if it cannot. NULL like recast. */
    bool (*undo_recast)(hg_curve *curve);
    bool exact; /* a multiplier is 1 exactly where dG/dz says so */
} hg_curve_kind;

struct hg_curve {
    const hg_curve_kind *kind;
    hg_context *context;
    int coordinates;
    int states;
    int wholes;   /* the numbers in the whole of a point */
    double noise; /* of the multipliers, if that is more than rounding */
    int size;
    int varied;      /* the unknown that turns back at a fold: the last, unless it is set */
    int cycles;      /* forcing periods in a period of the orbits: 1, likewise */
    bool artificial; /* the equations have an added term, so their multipliers mark nothing */
    bool rough;      /* G has few digits, and only where the curve leads is wanted */
    double *residual;
    double *jacobian; /* size - 1 rows of size numbers */
    double mismatch;  /* the length of the residual if that is a state, else NaN */
    uint64_t pattern;
    const char *refusal; /* why describe has turned down an orbit, as a clause; or NULL */
    hg_lu lu;
    double *work;
};

/* Both in scratch memory. */
hg_curve hg_curve_new(hg_context *context, const hg_curve_kind *kind, const hg_model *model,
                      int size);
hg_point hg_point_new(const hg_curve *curve);

void hg_point_copy(const hg_curve *curve, const hg_point *source, hg_point *target);

double hg_scaled_dot(int size, const double *a, const double *b, const double *scales);
double hg_scaled_distance(int size, const double *a, const double *b, const double *scales);
void hg_scaled_normalise(int size, const double *scales, double *vector);

/* How hard the corrector tries. */
typedef struct {
    int iterations;
    int halvings;       /* of each Newton step */
    bool keeps_pattern; /* iterates must have the pattern of the first */
    bool polishes;      /* the derivatives are wanted at the solution itself, not just beside it */
    bool rough;         /* G has few digits, and the solution needs no more */
    const uint64_t *pattern; /* if not NULL, the first must have this one */
} hg_effort;

/* Newton's method from point->z, in the plane at right angles to normal. On success it sets the
 * pattern, the tangent (on the side of normal) and the orientation. */
bool hg_curve_correct(hg_curve *curve, const double *normal, const double *scales, hg_effort effort,
                      hg_point *point);

/* Sets those three from the last evaluation alone. */
bool hg_curve_tangent(hg_curve *curve, const double *normal, const double *scales, hg_point *point);

/* Describes a corrected point, and gives its tangent the length 1 in its new scales. */
bool hg_curve_describe(hg_curve *curve, hg_point *point);

/* Reverses the tangent unless the point has this orientation. */
void hg_point_orient(const hg_curve *curve, int orientation, hg_point *point);

/* Reverses it unless the varied unknown moves with the sign of way. */
void hg_point_head(const hg_curve *curve, double way, hg_point *point);

#endif
