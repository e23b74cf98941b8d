/* A boundary as a curve of the one continuation: the equations of a sheet, and a test equation.
 * The steps are by arc length, as in Keller (1977). */
#ifndef HG_BOUNDARIES_LOCUS_H
#define HG_BOUNDARIES_LOCUS_H

#include "boundaries/sheet.h"

typedef struct hg_locus hg_locus;

typedef struct {
    int equations; /* 1; or 2, with one more unknown after those of the sheet */
    /* Fits itself to a point afresh: at the start, and when the section has moved. */
    bool (*begin)(hg_locus *locus, hg_point *point);
    /* Moves z to where the test is defined. Can be NULL. */
    bool (*admit)(hg_locus *locus, double *z, const double *scales);
    /* After the rows of the sheet: writes its own into the locus, scaled like those. */
    bool (*fill)(hg_locus *locus, const double *z, const double *scales);
    /* Keeps up with a point that has been described. Can be NULL. */
    void (*follow)(hg_locus *locus, hg_point *point);
} hg_test_kind;

struct hg_locus {
    hg_curve curve; /* first, so that a pointer to it is one to the locus */
    hg_sheet *sheet;
    const hg_test_kind *test;
    hg_bifurcation_kind kind;
    bool arbitrary;    /* where it lies depends on the past of the motion, so it is no boundary */
    double *rows;      /* the scaled Jacobian, as wide as the curve's */
    double *values;    /* of the test, in the curve's residual */
    double *monodromy; /* at the point of the last evaluation */
    double sign;       /* of the last equation, which keeps the orientation across a recast */
    double difference; /* the scaled step of a difference quotient */
    double *trial;
    hg_point before; /* the last recast */
};

/* For a test, which has the locus as its first member. */
void hg_locus_init(hg_locus *locus, hg_sheet *sheet, const hg_test_kind *test,
                   hg_bifurcation_kind kind);

/* The row of a test equation. */
static inline double *hg_test_row(const hg_locus *locus, int equation) {
    return &locus->rows[(locus->sheet->size - 2 + equation) * locus->curve.size];
}

/* Adds to a row the gradient of u' J v, for scaled vectors and the Jacobian J of the sheet. As
 * second derivatives commute, that is the change of u' J along v: one difference for all unknowns.
 */
bool hg_add_curvature(hg_locus *locus, const double *z, const double *scales, const double *u,
                      const double *v, double *row);

/* Rewrites a scaled vector u of the state, so that it does the same for the monodromy matrix. */
void hg_weigh_monodromy(const hg_locus *locus, double *u);

/* A test function at z; false where it is not the smooth continuation of that at the point. */
typedef bool hg_test_function(hg_locus *locus, double *z, const double *scales, double *value);

/* Writes the gradient of one that has this value at z, by a difference for each unknown. */
bool hg_difference_row(hg_locus *locus, const double *z, const double *scales,
                       hg_test_function *function, double value, double *row);

/* The part of the tangent in the plane, where the rectangle is a unit square. */
void hg_area_slopes(const hg_locus *locus, const hg_point *point, double slopes[2]);

#endif
