/* Whether an orbit lies on a curve that is in the table already. */
#ifndef HG_CURVES_KNOWN_H
#define HG_CURVES_KNOWN_H

#include "curves/piece.h"
#include "orbit/orbit_set.h"

/* The orbit, at this value, is compared with those of the first rows of the job's table. */
bool hg_is_known(const hg_family *job, size_t rows, double value, const hg_orbit *orbit);

/* The same for the orbit of a later row. */
bool hg_is_row_known(const hg_family *job, size_t rows, size_t row);

/* Whether a row has this value, and amplitudes within room of these. */
bool hg_is_at_row(const hg_family *job, size_t row, double value, const double *amplitude,
                  double room);

#endif
