/* Dense eigenvalue problems, by GSL. Matrices are size by size and stored by rows, and are
 * destroyed. Eigenvectors are the columns of vectors. False if a matrix is not finite, or the
 * iteration fails. */
#ifndef HG_NUMERICS_EIGEN_H
#define HG_NUMERICS_EIGEN_H

#include "base/context.h"

/* Values and vectors are pairs of real and imaginary parts. The vectors have the length 1, and
 * may be NULL. */
bool hg_eigen_general(hg_context *context, double *matrix, int size, double *values,
                      double *vectors);

/* matrix x = value metric x, with both symmetric and the metric positive definite. The values
 * ascend, and the vectors have the length 1 in the Euclidean norm. */
bool hg_eigen_symmetric(hg_context *context, double *matrix, double *metric, int size,
                        double *values, double *vectors);

#endif
