/* The surface of orbits, or of equilibria, over two parameters.
 *
 * Its unknowns are those of a curve over the first parameter, and then the second. So it has two
 * equations fewer than unknowns. Its rows are over their units and its columns times the scales. */
#ifndef HG_BOUNDARIES_SHEET_H
#define HG_BOUNDARIES_SHEET_H

#include "boundaries/area.h"
#include "continuation/curve.h"
#include "motion/margins.h"

/* An orbit or an equilibrium at which a boundary of some kind is known to pass. */
typedef struct {
    hg_bifurcation_kind kind;
    int cycles; /* 0 for an equilibrium */
    double values[2];
    double omega;
    const double *start;
} hg_seed;

typedef struct hg_sheet hg_sheet;

typedef struct {
    /* Sets what is below. Without slopes, the column of the second parameter is left as it is. */
    hg_status (*evaluate)(hg_sheet *sheet, double *z, const double *scales, bool slopes);
    /* As for a curve. It reads the monodromy matrix. */
    hg_status (*describe)(hg_sheet *sheet, hg_point *point);
    hg_status (*margins)(hg_sheet *sheet, const double *z, hg_margins *margins);
    /* After an evaluation at z: pairs of real and imaginary parts of the eigenvalues of the
     * monodromy matrix, or of the equilibrium over its typical rate. One that is trivial is NaN. */
    bool (*eigenvalues)(hg_sheet *sheet, const double *z, double *values);
    /* How far a described orbit is from rest, from its mirror image if the model has one, or from a
     * shorter period. The two below can be NULL like this. */
    double (*spread)(hg_sheet *sheet, const hg_point *point);
    /* The advice that a point at z would have, and the recast of a curve. */
    double (*advise)(hg_sheet *sheet, const double *z);
    bool (*recast)(hg_sheet *sheet, hg_point *point);
} hg_sheet_kind;

struct hg_sheet {
    const hg_sheet_kind *kind;
    const hg_area *area;
    hg_curve *base; /* over the first parameter; it takes the points of the sheet for its own */
    int size;
    int places[2]; /* of the parameters in z */
    bool mirrored; /* its map is over half a period */

    double *residual;
    double *jacobian;  /* size - 2 rows of size numbers */
    double *monodromy; /* over the span of the map, and not scaled; NULL for equilibria */
    double mismatch;
    uint64_t pattern;
};

/* Each makes a sheet in scratch memory, and a point on it at the seed that has all but its tangent
 * and its multipliers; or returns NULL. Each attempt gives an orbit another section. */
hg_sheet *hg_orbit_sheet(hg_context *context, const hg_area *area, const hg_seed *seed, int attempt,
                         hg_point *point);
hg_sheet *hg_equilibrium_sheet(hg_context *context, const hg_area *area, const hg_seed *seed,
                               hg_point *point);

/* For those two. The point has room for one more unknown. */
void hg_sheet_init(hg_sheet *sheet, const hg_sheet_kind *kind, const hg_area *area, hg_curve *base,
                   hg_point *point);

/* Takes the rows of the base, which has been evaluated. Those of the state are over its scales if
 * the sheet is of orbits. */
void hg_sheet_take_rows(hg_sheet *sheet, const double *scales);

/* Takes the column of the second parameter from a curve over that. */
void hg_sheet_take_slopes(hg_sheet *sheet, const hg_curve *across, const double *scales);

static inline void hg_sheet_values(const hg_sheet *sheet, const double *z, double values[2]) {
    values[0] = z[sheet->places[0]];
    values[1] = z[sheet->places[1]];
}

/* Sets the scales of the two parameters. */
void hg_sheet_scale_values(const hg_sheet *sheet, hg_point *point);

/* A described point as a seed, which shares its start. */
hg_seed hg_seed_at(const hg_sheet *sheet, hg_bifurcation_kind kind, const hg_point *point);

/* Whether the orbit so far along the tangent of a point has other events, or the equilibrium there
 * a wrong side. */
bool hg_events_change(hg_sheet *sheet, const hg_point *point, double length);

/* The rounding of the unknowns, over their scales. */
double hg_sheet_rounding(const hg_sheet *sheet, const double *z, const double *scales);

#endif
