/* A motion as a struct. */
#include "gateway.h"

#include <math.h>

mxArray *hg_mex_motion_struct(const hg_motion *motion) {
    if (motion->pieces == 0) {
        return hg_mex_matrix(NULL, 0, 0);
    }
    mxArray *const starts = mxCreateDoubleMatrix((mwSize)motion->pieces + 1, 1, mxREAL);
    double *const offsets = mxGetPr(starts);
    for (size_t p = 0; p <= motion->pieces; p++) {
        offsets[p] = (double)motion->starts[p];
    }
    mxArray *const packed = hg_mex_struct();
    hg_mex_set(packed, "coordinates", mxCreateDoubleScalar(motion->coordinates));
    hg_mex_set(packed, "breaks", hg_mex_matrix(motion->breaks, motion->pieces + 1, 1));
    hg_mex_set(packed, "starts", starts);
    hg_mex_set(packed, "coefficients",
               hg_mex_matrix(motion->coefficients, motion->starts[motion->pieces], 1));
    hg_mex_set(packed, "decay", mxCreateDoubleScalar(motion->decay));
    if (motion->centre != 0.0) {
        hg_mex_set(packed, "centre", mxCreateDoubleScalar(motion->centre));
    }
    if (motion->trend != NULL) {
        hg_mex_set(packed, "trend", hg_mex_matrix(motion->trend, 1, (size_t)motion->coordinates));
    }
    return packed;
}

static hg_mex_numbers motion_column(hg_context *context, const mxArray *packed, const char *name) {
    return hg_mex_read_vector(context, hg_mex_field(context, packed, name), HG_CORRUPT,
                              "Each part of the field motion");
}

static bool pieces_fit(hg_mex_numbers breaks, hg_mex_numbers starts, size_t coefficient_count,
                       int coordinates) {
    if (breaks.count < 2 || starts.count != breaks.count || starts.values[0] != 0.0 ||
        starts.values[starts.count - 1] != (double)coefficient_count) {
        return false;
    }
    for (size_t p = 1; p < breaks.count; p++) {
        const double terms = (starts.values[p] - starts.values[p - 1]) / coordinates;
        if (!(breaks.values[p] > breaks.values[p - 1]) || terms < 1.0 || terms != floor(terms) ||
            starts.values[p] != floor(starts.values[p])) {
            return false;
        }
    }
    return true;
}

hg_motion hg_mex_read_motion(hg_context *context, const mxArray *packed) {
    hg_motion motion = {0};
    if (packed == NULL || mxIsEmpty(packed)) {
        return motion;
    }
    motion.coordinates = hg_mex_read_integer(context, hg_mex_field(context, packed, "coordinates"),
                                             HG_CORRUPT, "motion.coordinates", 1, HG_MAX_STRUCTURE);
    motion.decay = hg_mex_read_number(context, hg_mex_field(context, packed, "decay"), HG_CORRUPT,
                                      "motion.decay");
    const mxArray *const centre = mxGetField(packed, 0, "centre");
    motion.centre =
        centre != NULL ? hg_mex_read_number(context, centre, HG_CORRUPT, "motion.centre") : 0.0;
    const hg_mex_numbers breaks = motion_column(context, packed, "breaks");
    const hg_mex_numbers starts = motion_column(context, packed, "starts");
    const hg_mex_numbers coefficients = motion_column(context, packed, "coefficients");
    if (motion.decay < 0.0 || !pieces_fit(breaks, starts, coefficients.count, motion.coordinates)) {
        hg_abandon(context, HG_CORRUPT, "The parts of the field motion do not fit together.");
    }
    motion.pieces = breaks.count - 1;
    motion.starts = HG_SCRATCH(context, size_t, starts.count);
    for (size_t p = 0; p < starts.count; p++) {
        motion.starts[p] = (size_t)starts.values[p];
    }
    /* These stay the host's own arrays, and are only read. */
    motion.breaks = (double *)breaks.values;
    motion.coefficients = (double *)coefficients.values;
    if (mxGetField(packed, 0, "trend") != NULL) {
        const hg_mex_numbers trend = motion_column(context, packed, "trend");
        if (trend.count != (size_t)motion.coordinates) {
            hg_abandon(context, HG_CORRUPT, "The parts of the field motion do not fit together.");
        }
        motion.trend = (double *)trend.values;
    }
    return motion;
}
