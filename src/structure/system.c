#include "structure/system.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Assembling a finite element matrix leaves each entry with a few roundings. */
static const double ENTRY_NOISE = 8.0 * DBL_EPSILON;

/* Of the largest diagonal entry: the coupling that an eigensolver leaves between modes. */
static const double LEFT_COUPLING = 1e-14;

/* Of the largest entry of a projected direction: a mode that has its node there. */
static const double AT_A_NODE = 1e-14;

static int compare_columns(const void *left, const void *right) {
    return *(const int *)left - *(const int *)right;
}

/* Counts each entry and its mirror image in ends, and lists them too unless columns is NULL. */
static void spread(const hg_entries *matrices, int count, size_t *ends, int *columns) {
    for (int m = 0; m < count; m++) {
        for (size_t k = 0; k < 2 * matrices[m].count; k++) {
            const int pair[] = {matrices[m].rows[k / 2], matrices[m].columns[k / 2]};
            const size_t at = ends[pair[k % 2]]++;
            if (columns != NULL) {
                columns[at] = pair[1 - k % 2];
            }
        }
    }
}

static void lay_pattern(hg_context *context, const hg_entries *matrices, hg_system *system) {
    const int n = system->size;
    const int always = n <= HG_SMALL_SYSTEM ? n : 1; /* entries that every row has */
    size_t *const ends = HG_SCRATCH(context, size_t, n);
    spread(matrices, system->matrix_count, ends, NULL);
    size_t total = 0;
    for (int i = 0; i < n; i++) {
        const size_t first = total + (size_t)always;
        total = first + ends[i];
        ends[i] = first;
    }
    int *const listed = HG_SCRATCH(context, int, total);
    spread(matrices, system->matrix_count, ends, listed);
    bool *const seen = HG_SCRATCH(context, bool, n);
    size_t count = 0;
    for (int i = 0; i < n; i++) {
        const size_t first = i > 0 ? ends[i - 1] : 0;
        for (size_t k = first; k < ends[i]; k++) {
            const int column = k < first + (size_t)always ? (i + (int)(k - first)) % n : listed[k];
            listed[count] = column;
            count += !seen[column];
            seen[column] = true;
        }
        for (size_t k = system->starts[i]; k < count; k++) {
            seen[listed[k]] = false;
        }
        qsort(&listed[system->starts[i]], count - system->starts[i], sizeof(int), compare_columns);
        system->starts[i + 1] = count;
    }
    system->columns = memcpy(HG_KEEP(context, int, count), listed, count * sizeof(int));
}

size_t hg_system_place(const hg_system *system, int row, int column) {
    const size_t first = system->starts[row];
    const int *const found = bsearch(&column, &system->columns[first],
                                     system->starts[row + 1] - first, sizeof(int), compare_columns);
    return found != NULL ? (size_t)(found - system->columns) : SIZE_MAX;
}

hg_system hg_system_new(hg_context *context, int size, const hg_entries *matrices, int count,
                        const hg_sparse_solver *solver) {
    hg_system system = {.size = size,
                        .starts = HG_KEEP(context, size_t, size + 1),
                        .matrix_count = count,
                        .solver = solver};
    const hg_mark mark = hg_scratch_mark(context);
    lay_pattern(context, matrices, &system);
    hg_release(context, mark);
    const size_t entries = hg_entry_count(&system);
    system.mirrors = HG_KEEP(context, size_t, entries);
    for (int i = 0; i < size; i++) {
        for (size_t k = system.starts[i]; k < system.starts[i + 1]; k++) {
            system.mirrors[k] = hg_system_place(&system, system.columns[k], i);
        }
    }
    for (int m = 0; m < count; m++) {
        hg_poll(context);
        const hg_entries *const given = &matrices[m];
        double *const values = system.values[m] = HG_KEEP(context, double, entries);
        for (size_t k = 0; k < given->count; k++) {
            values[hg_system_place(&system, given->rows[k], given->columns[k])] += given->values[k];
        }
        system.symmetric[m] = true;
        for (size_t k = 0; k < entries; k++) {
            system.symmetric[m] = system.symmetric[m] && values[k] == values[system.mirrors[k]];
        }
    }
    return system;
}

/* The leading 26 bits, so that the product of two such numbers is exact. */
static inline double leading(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    bits &= ~UINT64_C(0x7FFFFFF);
    memcpy(&value, &bits, sizeof bits);
    return value;
}

/* The exact leading products are summed with their roundings, as by Ogita, Rump and Oishi. */
void hg_pattern_multiply(const hg_system *system, const double *values, const double *x,
                         double *y) {
    for (int i = 0; i < system->size; i++) {
        double sum = 0.0;
        double lost = 0.0;
        for (size_t k = system->starts[i]; k < system->starts[i + 1]; k++) {
            if (values[k] != 0.0) {
                const double factor = x[system->columns[k]];
                const double heads[] = {leading(values[k]), leading(factor)};
                const double product = heads[0] * heads[1];
                const double next = sum + product;
                const double taken = next - sum;
                lost += (heads[0] * (factor - heads[1]) + (values[k] - heads[0]) * factor) +
                        ((sum - (next - taken)) + (product - taken));
                sum = next;
            }
        }
        y[i] = sum + lost;
    }
}

double hg_system_noise(const hg_system *system, int matrix, const double *x) {
    double sum = 0.0;
    for (int i = 0; i < system->size; i++) {
        for (size_t k = system->starts[i]; k < system->starts[i + 1]; k++) {
            sum += fabs(x[i] * system->values[matrix][k] * x[system->columns[k]]);
        }
    }
    return ENTRY_NOISE * sum;
}

static double *project_matrix(hg_context *context, const hg_system *system, int matrix,
                              const double *shapes, int count) {
    const int n = system->size;
    double *const values = HG_SCRATCH(context, double, count *count);
    double *const noise = HG_SCRATCH(context, double, count);
    double *const product = HG_SCRATCH(context, double, n);
    double largest = 0.0;
    for (int j = 0; j < count; j++) {
        hg_poll(context);
        hg_system_multiply(system, matrix, &shapes[j * n], product);
        noise[j] = sqrt(hg_system_noise(system, matrix, &shapes[j * n]));
        for (int i = 0; i < count; i++) {
            const bool known = i < j && system->symmetric[matrix];
            values[i * count + j] =
                known ? values[j * count + i] : hg_inner(&shapes[i * n], product, n);
        }
        largest = fmax(largest, fabs(values[j * count + j]));
    }
    for (int k = 0; k < count * count; k++) {
        const double least = noise[k / count] * noise[k % count] + LEFT_COUPLING * largest;
        values[k] = fabs(values[k]) > least ? values[k] : 0.0;
    }
    return values;
}

hg_system hg_system_project(hg_context *context, const hg_system *system, const double *shapes,
                            int count) {
    const int n = system->size;
    const hg_mark mark = hg_scratch_mark(context);
    int *const rows = HG_SCRATCH(context, int, count *count);
    int *const columns = HG_SCRATCH(context, int, count *count);
    for (int k = 0; k < count * count; k++) {
        rows[k] = k / count;
        columns[k] = k % count;
    }
    hg_entries matrices[HG_MOST_MATRICES];
    for (int m = 0; m < system->matrix_count; m++) {
        matrices[m] = (hg_entries){(size_t)count * (size_t)count, rows, columns,
                                   project_matrix(context, system, m, shapes, count)};
    }
    hg_system projected =
        hg_system_new(context, count, matrices, system->matrix_count, system->solver);
    double *const direction = HG_SCRATCH(context, double, count);
    for (int d = 0; d < system->directions.count; d++) {
        double largest = 0.0;
        for (int j = 0; j < count; j++) {
            direction[j] = hg_along(&system->directions, d, &shapes[j * n]);
            largest = fmax(largest, fabs(direction[j]));
        }
        hg_directions_append(context, &projected.directions, direction, count, AT_A_NODE * largest);
    }
    hg_release(context, mark);
    return projected;
}

bool hg_system_is_symmetric(const hg_system *system) {
    bool symmetric = true;
    for (int m = 0; m < system->matrix_count; m++) {
        symmetric = symmetric && (m == HG_M || system->symmetric[m]);
    }
    return symmetric;
}

bool hg_factors_equal(const hg_factors *a, const hg_factors *b) {
    bool equal = true;
    for (int m = 0; m < HG_MOST_MATRICES; m++) {
        equal = equal && a->by_x[m] == b->by_x[m] && a->by_v[m] == b->by_v[m];
    }
    return equal;
}

hg_mixture hg_dynamic_stiffness(const hg_factors *factors, double rate, double frequency) {
    static const hg_factors plain = {.by_x[HG_K] = 1.0, .by_v[HG_C] = 1.0};
    factors = factors != NULL ? factors : &plain;
    hg_mixture mixture;
    for (int m = 0; m < HG_MOST_MATRICES; m++) {
        mixture.real[m] = factors->by_x[m] + rate * factors->by_v[m];
        mixture.imag[m] = frequency * factors->by_v[m];
    }
    mixture.real[HG_M] = rate * rate - frequency * frequency;
    mixture.imag[HG_M] = 2.0 * rate * frequency;
    return mixture;
}

/* K comes last, so that the others are not lost beside it one by one. */
void hg_system_combine(const hg_system *system, const hg_mixture *mixture, double *real,
                       double *imag) {
    const size_t count = hg_entry_count(system);
    for (int part = 0; part < (imag != NULL ? 2 : 1); part++) {
        double *const sum = memset(part == 0 ? real : imag, 0, count * sizeof *real);
        for (int m = system->matrix_count - 1; m >= 0; m--) {
            const double weight = (part == 0 ? mixture->real : mixture->imag)[m];
            if (weight != 0.0) {
                hg_add_scaled(sum, weight, system->values[m], (int)count);
            }
        }
    }
}

/* A complex system is the real one [A -B; B A], with the parts of each unknown side by side. */
static bool solve_dense(hg_context *context, const hg_sparse *a, int count, double *real,
                        double *imag) {
    const int n = a->size;
    const int parts = a->imag != NULL ? 2 : 1;
    const int size = parts * n;
    hg_lu lu = hg_lu_new(context, size);
    for (int j = 0; j < n; j++) {
        for (size_t k = a->starts[j]; k < a->starts[j + 1]; k++) {
            double *const block = lu.matrix + (ptrdiff_t)parts * (a->rows[k] * size + j);
            block[0] = a->real[k];
            if (parts == 2) {
                block[1] = -a->imag[k];
                block[size] = a->imag[k];
                block[size + 1] = a->real[k];
            }
        }
    }
    if (!hg_lu_factor(&lu)) {
        return false;
    }
    double *const x = HG_SCRATCH(context, double, size *count);
    for (int k = 0; k < count * n; k++) {
        x[k % n * parts * count + k / n] = real[k];
    }
    hg_lu_solve_columns(&lu, x, count);
    for (int j = 0; j < count; j++) {
        for (int i = 0; i < size; i++) {
            (i % parts == 0 ? real : imag)[j * n + i / parts] = x[i * count + j];
        }
    }
    return true;
}

const double *hg_pattern_transpose(hg_context *context, const hg_system *system,
                                   const double *values) {
    if (values == NULL) {
        return NULL;
    }
    double *const turned = HG_SCRATCH(context, double, hg_entry_count(system));
    for (size_t k = 0; k < hg_entry_count(system); k++) {
        turned[k] = values[system->mirrors[k]];
    }
    return turned;
}

bool hg_system_solve(hg_context *context, const hg_system *system, const double *matrix_real,
                     const double *matrix_imag, bool transposed, int count, double *real,
                     double *imag) {
    const hg_mark mark = hg_scratch_mark(context);
    /* Read by columns, the rows are the transpose. */
    hg_sparse matrix = {system->size, system->starts, system->columns, matrix_real, matrix_imag};
    if (!transposed && !hg_system_is_symmetric(system)) {
        matrix.real = hg_pattern_transpose(context, system, matrix_real);
        matrix.imag = hg_pattern_transpose(context, system, matrix_imag);
    }
    const hg_sparse_solver *const solver = system->size > HG_SMALL_SYSTEM ? system->solver : NULL;
    bool solved = solver != NULL ? solver->solve(solver->user, &matrix, count, real, imag)
                                 : solve_dense(context, &matrix, count, real, imag);
    for (int i = 0; solved && i < count * system->size; i++) {
        solved = isfinite(real[i]) && (matrix_imag == NULL || isfinite(imag[i]));
    }
    hg_release(context, mark);
    hg_poll(context);
    return solved;
}
