/* The sign of a vector: finding s1 / R and s2 / R in expressions, where R = sqrt(s1^2 + s2^2),
 * however they are spelt, and writing those anew so that they have a value at R = 0. */
#ifndef HG_MODEL_PLANES_H
#define HG_MODEL_PLANES_H

#include "model/model.h"

/* The square of R is a node, and s_i is factors[i] times bases[i], which has no factor without a
 * velocity. */
typedef struct {
    int square;
    int bases[2];
    int factors[2];
} hg_plane;

/* False unless the node is a sum of two squares that hold velocities, or a multiple of one. */
bool hg_read_plane(hg_tape *tape, int square, hg_plane *plane);

/* Whether the direction of s stands in an equation that changes s. Some of the residuals may have
 * been written anew. */
bool hg_plane_acts(hg_context *context, hg_model *model, const hg_plane *plane,
                   const int *residuals);

/* What is put for R, and for s_i / R. */
typedef struct {
    int length;
    int directions[2];
} hg_polar;

/* Replaces the nodes by ones in which R divides nothing that vanishes with it. */
void hg_write_polar(hg_tape *tape, const hg_plane *plane, const hg_polar *polar, int *nodes,
                    int count);

#endif
