/* Polynomials on [0, 1] by their values at the extrema of a Chebyshev polynomial, ends included. */
#ifndef HG_NUMERICS_LOBATTO_H
#define HG_NUMERICS_LOBATTO_H

/* A list of values or of coefficients has room for one more, which pads it for vector code. */
enum { HG_LOBATTO_NODES = 19, HG_LOBATTO_ROOM = HG_LOBATTO_NODES + 1 };

/* Row j of a table is the image of the list that is 1 at j and 0 elsewhere. */
typedef struct {
    double nodes[HG_LOBATTO_ROOM];
    double to_series[HG_LOBATTO_NODES][HG_LOBATTO_ROOM]; /* of Chebyshev */
    double to_powers[HG_LOBATTO_NODES][HG_LOBATTO_ROOM]; /* from that series */
    double to_integral[HG_LOBATTO_NODES][HG_LOBATTO_ROOM];
} hg_lobatto;

void hg_lobatto_init(hg_lobatto *grid);

/* At the nodes: start plus width times the integral from 0. */
void hg_lobatto_integrate(const hg_lobatto *grid, const double *values, double width, double start,
                          double *integral);

/* Replaces the values by scale * others + offset. Returns the mean size of the change. */
double hg_lobatto_replace(double *values, double scale, const double *others, double offset);

/* Takes errors off the values. Returns their mean size. */
double hg_lobatto_correct(double *values, const double *errors);

/* The Chebyshev series of the values less the first. Returns the size of its last two terms. */
double hg_lobatto_fit(const hg_lobatto *grid, const double *values, double *series);

/* The coefficients of the powers of s, from that series and the first value. The terms of the
 * series must be small where they are late: the last is magnified 1e13 times. */
void hg_lobatto_powers(const hg_lobatto *grid, const double *series, double first, double *powers);

#endif
