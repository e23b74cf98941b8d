/* The linear part K + s C + s^2 M of a structure, with the matrices of its Linear terms and the
 * directions in which forces act on it. */
#ifndef HG_STRUCTURE_SYSTEM_H
#define HG_STRUCTURE_SYSTEM_H

#include "hgosc/structure.h"
#include "numerics/linear.h"
#include "structure/directions.h"

/* Up to this size a dense method costs less than a call of the sparse solver. */
enum { HG_SMALL_SYSTEM = 40 };

/* For the first three, the value is the power of s. Those of the Linear terms follow. */
enum { HG_K, HG_C, HG_M, HG_FIRST_LINEAR, HG_MOST_MATRICES = HG_FIRST_LINEAR + HG_MAX_LINEAR };

/* The matrices share one symmetric pattern, by rows, which is full if the system is small. */
typedef struct {
    int size;
    size_t *starts;
    int *columns;
    size_t *mirrors; /* the place of each entry in the transpose */
    int matrix_count;
    double *values[HG_MOST_MATRICES];
    bool symmetric[HG_MOST_MATRICES];
    const hg_sparse_solver *solver;
    hg_directions directions;
} hg_system;

/* The Linear terms add the sum of A (by_x q + by_v q') to the left side. By matrix, these are 1
 * and 0 for K, 0 and 1 for C, and both 0 for M. */
typedef struct {
    double by_x[HG_MOST_MATRICES];
    double by_v[HG_MOST_MATRICES];
} hg_factors;

/* A complex weight for each matrix. */
typedef struct {
    double real[HG_MOST_MATRICES];
    double imag[HG_MOST_MATRICES];
} hg_mixture;

/* In kept memory, without directions. The entries lie within the size. */
hg_system hg_system_new(hg_context *context, int size, const hg_entries *matrices, int count,
                        const hg_sparse_solver *solver);

/* The system of the coordinates y in q = shapes y, in kept memory. What is only the rounding of the
 * matrices becomes zero, so that modes come out uncoupled and rigid ones exactly free. */
hg_system hg_system_project(hg_context *context, const hg_system *system, const double *shapes,
                            int count);

static inline size_t hg_entry_count(const hg_system *system) {
    return system->starts[system->size];
}

/* The place of an entry, or SIZE_MAX if the pattern has none there. */
size_t hg_system_place(const hg_system *system, int row, int column);

/* y = matrix x for values on the pattern, summed with eight more digits: on a fine mesh the terms
 * of K x cancel to ten digits. */
void hg_pattern_multiply(const hg_system *system, const double *values, const double *x, double *y);

static inline void hg_system_multiply(const hg_system *system, int matrix, const double *x,
                                      double *y) {
    hg_pattern_multiply(system, system->values[matrix], x, y);
}

/* In scratch memory: the transpose of values on the pattern. Accepts NULL. */
const double *hg_pattern_transpose(hg_context *context, const hg_system *system,
                                   const double *values);

bool hg_system_is_symmetric(const hg_system *system);

/* How far the rounding of its entries can move x' matrix x. */
double hg_system_noise(const hg_system *system, int matrix, const double *x);

bool hg_factors_equal(const hg_factors *a, const hg_factors *b);

/* The dynamic stiffness at s = rate + i frequency. NULL factors leave out the Linear terms. */
hg_mixture hg_dynamic_stiffness(const hg_factors *factors, double rate, double frequency);

/* Writes a mixture of the matrices on the pattern. imag may be NULL. */
void hg_system_combine(const hg_system *system, const hg_mixture *mixture, double *real,
                       double *imag);

/* Solves with a matrix on the pattern, or its transpose, as hg_sparse_solver does. */
bool hg_system_solve(hg_context *context, const hg_system *system, const double *matrix_real,
                     const double *matrix_imag, bool transposed, int count, double *real,
                     double *imag);

#endif
