#include "numerics/eigen.h"

#include <gsl/gsl_eigen.h>
#include <math.h>

static bool is_finite(const double *matrix, int size) {
    for (int i = 0; i < size * size; i++) {
        if (!isfinite(matrix[i])) {
            return false;
        }
    }
    return true;
}

static void *allocated(hg_context *context, void *workspace) {
    if (workspace == NULL) {
        hg_abandon(context, HG_MEMORY, "Out of memory.");
    }
    return workspace;
}

bool hg_eigen_general(hg_context *context, double *matrix, int size, double *values,
                      double *vectors) {
    if (!is_finite(matrix, size)) {
        return false;
    }
    const size_t n = (size_t)size;
    gsl_matrix_view matrix_view = gsl_matrix_view_array(matrix, n, n);
    gsl_vector_complex_view value_view = gsl_vector_complex_view_array(values, n);
    if (vectors == NULL) {
        gsl_eigen_nonsymm_workspace *const plain = allocated(context, gsl_eigen_nonsymm_alloc(n));
        gsl_eigen_nonsymm_params(0, 1, plain);
        const int status = gsl_eigen_nonsymm(&matrix_view.matrix, &value_view.vector, plain);
        gsl_eigen_nonsymm_free(plain);
        return status == 0;
    }
    gsl_matrix_complex_view vector_view = gsl_matrix_complex_view_array(vectors, n, n);
    gsl_eigen_nonsymmv_workspace *const workspace = allocated(context, gsl_eigen_nonsymmv_alloc(n));
    gsl_eigen_nonsymmv_params(1, workspace);
    const int status =
        gsl_eigen_nonsymmv(&matrix_view.matrix, &value_view.vector, &vector_view.matrix, workspace);
    gsl_eigen_nonsymmv_free(workspace);
    return status == 0;
}

bool hg_eigen_symmetric(hg_context *context, double *matrix, double *metric, int size,
                        double *values, double *vectors) {
    if (!is_finite(matrix, size) || !is_finite(metric, size)) {
        return false;
    }
    const size_t n = (size_t)size;
    gsl_matrix_view matrix_view = gsl_matrix_view_array(matrix, n, n);
    gsl_matrix_view metric_view = gsl_matrix_view_array(metric, n, n);
    gsl_vector_view value_view = gsl_vector_view_array(values, n);
    gsl_matrix_view vector_view = gsl_matrix_view_array(vectors, n, n);
    gsl_eigen_gensymmv_workspace *const workspace = allocated(context, gsl_eigen_gensymmv_alloc(n));
    const int status = gsl_eigen_gensymmv(&matrix_view.matrix, &metric_view.matrix,
                                          &value_view.vector, &vector_view.matrix, workspace);
    gsl_eigen_gensymmv_free(workspace);
    return status == 0 && gsl_eigen_gensymmv_sort(&value_view.vector, &vector_view.matrix,
                                                  GSL_EIGEN_SORT_VAL_ASC) == 0;
}
