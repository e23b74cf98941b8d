/* The equilibria of a model without forcing, as a curve over one parameter.
 *
 * The unknowns are the positions, the first-order states, a reaction for each surface that can
 * hold, and the parameter. Every surface has a fixed side, so the equations are smooth. One that
 * holds adds the equation g = 0, and its reaction is the force of a barrier, or the value between
 * -1 and 1 of a switch, as in the sliding motion of Filippov (1988). The sides are right for as
 * long as the margin of every surface is positive.
 *
 * The speed of a friction at a barrier or in a plane has the side on which it slips, or lies on its
 * surface. The sides of its axes follow from that.
 *
 * What no equation determines, as the force of a jenkins element or of dry friction at rest, keeps
 * its value of rest. */
#ifndef HG_EQUILIBRIA_STATICS_H
#define HG_EQUILIBRIA_STATICS_H

#include "continuation/curve.h"
#include "model/program.h"
#include "orbit/axis.h"
#include "orbit/scales.h"

/* A smaller margin is rounding: the equilibrium touches that surface. */
#define HG_TOUCH 1e-12

typedef struct {
    hg_curve curve; /* first, so that a pointer to it is one to the whole */
    hg_axis axis;
    double *parameters;
    hg_side *sides; /* by surface; HG_FREE for one that follows its argument */
    int *places;    /* by surface: that of its reaction in z, or -1 */
    hg_scales scales;
    double *units;     /* of each equation, and then of each g */
    double *reactions; /* their scales, by surface */
    int pinned;        /* unknowns that the last evaluation found undetermined */
    double rate;       /* a typical size of the eigenvalues; 0 until it is known */
    bool conical;      /* the equilibrium lies on a surface that leaves it no linearisation */
    hg_program *program;
    double *rows;
} hg_statics;

/* In scratch memory, with its own copy of the parameters, which set its scales. The curve's kind is
 * the caller's to give. */
hg_statics *hg_statics_new(hg_context *context, const hg_curve_kind *kind, const hg_axis *axis,
                           const double *parameters);

/* The same equations over another axis. The two share their parameters and sides. */
hg_statics *hg_statics_across(const hg_statics *statics, const hg_axis *axis);

/* Whether an equilibrium must mind the side of this surface. */
bool hg_bounds_equilibria(const hg_model *model, int surface);

void hg_statics_state(const hg_statics *statics, const double *z, double *state);

/* Writes z for a state and a value of the axis, with no reactions. */
void hg_statics_unknowns(const hg_statics *statics, const double *state, double value, double *z);

void hg_statics_scales(const hg_statics *statics, const double *z, double *scales);

/* The evaluate of its curve. The rows are over their units. */
hg_status hg_statics_evaluate(hg_curve *curve, double *z, const double *scales);

/* Runs the program at z. The functions below read the outcome, as they do after an evaluation. */
void hg_statics_run(const hg_statics *statics, const double *z);

double hg_statics_gap(const hg_statics *statics, int surface); /* g over its unit */
double hg_statics_margin(const hg_statics *statics, int surface);
double hg_statics_partial(const hg_statics *statics, int entry); /* of constrained_jacobian */
double hg_statics_slope(const hg_statics *statics, int entry);   /* of gradients */
double hg_statics_restitution(const hg_statics *statics, int surface);

/* Whether the reaction of a surface changes the static forces. */
bool hg_statics_feels(const hg_statics *statics, int surface);

/* The surface whose reaction a partial is by, or -1. */
static inline int hg_reacting_surface(const hg_model *model, const hg_partial *partial) {
    if (partial->by == HG_OP_CONTACT_FORCE) {
        return hg_first_barrier(model) + partial->column;
    }
    return partial->by == HG_OP_SIGN ? partial->column : -1;
}

#endif
