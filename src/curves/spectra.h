/* The Fourier coefficients of the orbits in a table of balanced branches. They tell whether an
 * orbit is known, and give the way back to the point of a row. */
#ifndef HG_CURVES_SPECTRA_H
#define HG_CURVES_SPECTRA_H

#include "curves/piece.h"

/* An orbit of c cycles has the harmonics from 0 to c times the highest, whichever were balanced. */
typedef struct {
    int cycles;
    int unknowns;
    int harmonics; /* their count */
    double *waves; /* by unknown and harmonic: the cosine and the sine */
    double omega;
    double value;
    double marks[2]; /* the amplitude and the start of its point, by which its row is known */
} hg_orbit_spectrum;

typedef struct {
    hg_curve_kind kind; /* first, so that a pointer to it is one to the whole */
    const hg_curve_kind *inner;
    const hg_family *job;
    int highest;
    hg_orbit_spectrum *seen; /* since the last rows were filed */
    size_t seen_count;
    hg_orbit_spectrum *rows;
} hg_spectra;

/* In kept memory. */
hg_orbit_spectrum hg_spectrum_of(const hg_spectra *spectra, const hg_curve *curve, const double *z);

/* Writes the unknowns of a balance curve, whose cycles are a multiple of the orbit's. */
void hg_place_spectrum(const hg_orbit_spectrum *orbit, const hg_curve *curve, double *z);

/* The least cycles that its harmonics above this share of the largest allow. */
int hg_spectrum_cycles(const hg_orbit_spectrum *orbit, double share);

double hg_spectrum_size(const hg_orbit_spectrum *orbit);

/* Notes a point of a balance curve, and from now on all that it describes. */
void hg_record_spectra(hg_spectra *spectra, hg_curve *curve, const hg_point *point);

/* Gives the rows from first on their spectra. One that was not described has that of the next. */
void hg_file_spectra(hg_spectra *spectra, size_t first);

/* The distance, relative to its size, from an orbit to the branches in the rows before end. */
double hg_distance_to_rows(const hg_spectra *spectra, const hg_orbit_spectrum *orbit, size_t end);

/* Likewise to another orbit. */
double hg_spectra_apart(const hg_spectra *spectra, const hg_orbit_spectrum *orbit,
                        const hg_orbit_spectrum *other);

#endif
