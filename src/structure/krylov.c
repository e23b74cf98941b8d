#include "structure/krylov.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum { PROBES = 6, MOST_PASSES = 5, MOST_NUMBERS = 30000000 };

static const double TOLERANCE = 1e-9;

/* Of a vector's energy norm: less than this beside the basis is not new. */
static const double NOTHING_NEW = 1e-12;

/* An exact solve takes about so long for each entry of the matrices, and so much more for each
 * port, where a projected one takes the cube of its size. */
static const double SOLVE_COST = 300.0;
static const double PORT_COST = 60.0;

hg_krylov *hg_krylov_new(hg_context *context, const hg_origin *origin, const hg_purpose *purpose) {
    const hg_system *const system = &origin->whole;
    const int ports = origin->ports.count;
    const double cost = (double)hg_entry_count(system) * (SOLVE_COST + PORT_COST * ports);
    const int room = (int)fmin(fmin(cbrt(cost), system->size), (double)MOST_NUMBERS / system->size);
    if (room < 4 * ports) {
        return NULL;
    }
    hg_krylov *const krylov = HG_KEEP(context, hg_krylov, 1);
    *krylov = (hg_krylov){.context = context,
                          .origin = origin,
                          .band = {purpose->frequencies[0], purpose->frequencies[1]},
                          .room = room,
                          .tolerance = TOLERANCE};
    return krylov;
}

static double *vector_of(const hg_krylov *k, int row) {
    return &k->vectors[(ptrdiff_t)row * k->origin->whole.size];
}

const double *hg_krylov_basis(const hg_krylov *k) {
    return vector_of(k, PROBES);
}

const double *hg_krylov_ports(const hg_krylov *k) {
    return &k->ports[PROBES * k->origin->ports.count];
}

static void read_ports(const hg_krylov *k, int row) {
    const hg_ports *const ports = &k->origin->ports;
    for (int a = 0; a < ports->count; a++) {
        k->ports[row * ports->count + a] =
            hg_along(&k->origin->whole.directions, ports->first + a, vector_of(k, row));
    }
}

/* Evenly spread between -1 and 1, by a linear congruence. */
static double next_random(uint64_t *state) {
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (double)(*state >> 11U) * 0x1p-52 - 1.0;
}

static bool make_probes(hg_krylov *k, const double *metric) {
    const hg_system *const system = &k->origin->whole;
    const int n = system->size;
    k->weights = HG_KEEP(k->context, double, PROBES *n);
    k->vectors = hg_reserve(k->context, k->vectors, (size_t)PROBES * (size_t)n, sizeof(double));
    uint64_t state = 1;
    for (int i = 0; i < n; i++) {
        const double root = sqrt(system->values[HG_M][hg_system_place(system, i, i)]);
        for (int j = 0; j < PROBES; j++) {
            k->vectors[j * n + i] = k->weights[j * n + i] = root * next_random(&state);
        }
    }
    return hg_system_solve(k->context, system, metric, NULL, false, PROBES, k->vectors, NULL);
}

bool hg_krylov_begin(hg_krylov *k, double frequency) {
    const hg_system *const system = &k->origin->whole;
    const hg_spectrum *const spectrum = &k->origin->spectrum;
    const size_t entries = hg_entry_count(system);
    const int rows = PROBES + k->room;
    if (k->metric != NULL || k->room == 0) {
        return k->room > 0;
    }
    const hg_mark mark = hg_scratch_mark(k->context);
    double *const metric = HG_KEEP(k->context, double, entries);
    const double shift =
        fmax(frequency * frequency, spectrum->softest) - 2.0 * fmin(spectrum->squares[0], 0.0);
    hg_add_scaled(metric, shift, hg_symmetric_part(k->context, system, HG_M), (int)entries);
    hg_add_scaled(metric, 1.0, hg_symmetric_part(k->context, system, HG_K), (int)entries);
    hg_release(k->context, mark);
    k->room = make_probes(k, metric) ? k->room : 0;
    for (int m = 0; m < system->matrix_count; m++) {
        k->projected[m] = HG_KEEP(k->context, double, rows * k->room);
    }
    k->ports = HG_KEEP(k->context, double, rows * k->origin->ports.count);
    k->sketch = HG_KEEP(k->context, double, PROBES * k->room);
    for (int row = 0; row < PROBES; row++) {
        read_ports(k, row);
    }
    k->metric = metric;
    return k->room > 0;
}

/* Takes the basis off x for as long as that shortens it. Returns the length that is left, or 0 if
 * that is no more than the rounding of x. */
static double orthogonalise(const hg_krylov *k, double *x, double *work) {
    const hg_system *const system = &k->origin->whole;
    const int n = system->size;
    double least = 0.0;
    double last = INFINITY;
    for (int pass = 0;; pass++) {
        hg_pattern_multiply(system, k->metric, x, work);
        const double length = sqrt(hg_inner(x, work, n));
        if (pass == 0) {
            least = NOTHING_NEW * length + sqrt(0x1p-52 * hg_system_noise(system, HG_K, x));
        }
        if (!(length > least) || length > 0.5 * last || pass == MOST_PASSES) {
            return length > least ? length : 0.0;
        }
        last = length;
        for (int row = PROBES; row < PROBES + k->count; row++) {
            hg_add_scaled(x, -hg_inner(vector_of(k, row), work, n), vector_of(k, row), n);
        }
    }
}

/* Fills in the columns of the vectors from first on, and their rows. */
static void project(const hg_krylov *k, int matrix, int first, int room) {
    const int end = k->count;
    const hg_system *const system = &k->origin->whole;
    const int n = system->size;
    const int fresh = end - first;
    double *const small = k->projected[matrix];
    const hg_mark mark = hg_scratch_mark(k->context);
    double *const products = HG_SCRATCH(k->context, double, (size_t)fresh *(size_t)n);
    for (int j = 0; j < fresh; j++) {
        hg_system_multiply(system, matrix, vector_of(k, PROBES + first + j), &products[j * n]);
    }
    hg_add_product(PROBES + end, fresh, n, 1.0, hg_by_rows(k->vectors, n),
                   hg_by_columns(products, n), &small[first], room);
    if (system->symmetric[matrix]) {
        for (int e = 0; e < fresh * first; e++) {
            const int i = first + e / first;
            small[(PROBES + i) * room + e % first] = small[(PROBES + e % first) * room + i];
        }
    } else {
        const double *const turned =
            hg_pattern_transpose(k->context, system, system->values[matrix]);
        for (int j = 0; j < fresh; j++) {
            hg_pattern_multiply(system, turned, vector_of(k, PROBES + first + j), &products[j * n]);
        }
        hg_add_product(fresh, first, n, 1.0, hg_by_rows(products, n),
                       hg_by_columns(hg_krylov_basis(k), n), &small[(PROBES + first) * room], room);
    }
    hg_release(k->context, mark);
}

bool hg_krylov_extend(hg_krylov *k, double *vectors, int count) {
    const hg_system *const system = &k->origin->whole;
    const int n = system->size;
    const hg_mark mark = hg_scratch_mark(k->context);
    double *const work = HG_SCRATCH(k->context, double, n);
    const int first = k->count;
    const int room = k->room;
    k->room = 0; /* an interruption leaves it unused */
    for (int j = 0; j < count && k->count < room; j++) {
        double *const x = &vectors[(ptrdiff_t)j * n];
        const double length = orthogonalise(k, x, work);
        if (length > 0.0) {
            const int row = PROBES + k->count;
            k->vectors =
                hg_reserve(k->context, k->vectors, (size_t)(row + 1) * (size_t)n, sizeof *x);
            memset(vector_of(k, row), 0, (size_t)n * sizeof *x);
            hg_add_scaled(vector_of(k, row), 1.0 / length, x, n);
            read_ports(k, row);
            for (int probe = 0; probe < PROBES; probe++) {
                k->sketch[probe * room + k->count] =
                    hg_inner(&k->weights[probe * n], x, n) / length;
            }
            k->count++;
        }
        hg_poll(k->context);
    }
    for (int m = 0; m < system->matrix_count && k->count > first; m++) {
        project(k, m, first, room);
    }
    k->room = room;
    hg_release(k->context, mark);
    return k->count > first;
}

/* Adds count rows of a mixture from first on to the real matrix [A -B; B A] of A + i B. */
static void embed(const hg_krylov *k, const hg_mixture *z, const double *dampers, int first,
                  int count, double *matrix) {
    const int r = k->count;
    const int p = k->origin->ports.count;
    double *const lower = &matrix[count * 2 * r];
    for (int i = 0; i < count; i++) {
        for (int m = 0; m < k->origin->whole.matrix_count; m++) {
            const double *const row = &k->projected[m][(first + i) * k->room];
            hg_add_scaled(&matrix[i * 2 * r], z->real[m], row, r);
            hg_add_scaled(&lower[i * 2 * r], z->imag[m], row, r);
        }
    }
    if (dampers != NULL) {
        double *const damped = HG_SCRATCH(k->context, double, count *p);
        for (int e = 0; e < count * p; e++) {
            damped[e] = k->ports[first * p + e] * dampers[e % p];
        }
        hg_add_product(count, r, p, 1.0, hg_by_rows(damped, p),
                       hg_by_columns(hg_krylov_ports(k), p), lower, 2 * r);
    }
    for (int i = 0; i < count; i++) {
        hg_add_scaled(&matrix[i * 2 * r + r], -1.0, &lower[i * 2 * r], r);
        hg_add_scaled(&lower[i * 2 * r + r], 1.0, &matrix[i * 2 * r], r);
    }
}

static void transpose_blocks(double *matrix, int r) {
    for (int block = 0; block < 4; block++) {
        double *const corner = &matrix[block / 2 * r * 2 * r + block % 2 * r];
        for (int i = 0; i < r; i++) {
            for (int j = 0; j < i; j++) {
                const double entry = corner[i * 2 * r + j];
                corner[i * 2 * r + j] = corner[j * 2 * r + i];
                corner[j * 2 * r + i] = entry;
            }
        }
    }
}

double *hg_krylov_solve(const hg_krylov *k, const hg_mixture *z, const double *dampers,
                        bool transposed) {
    const int r = k->count;
    const int p = k->origin->ports.count;
    double *const responses = HG_SCRATCH(k->context, double, 2 * r * p);
    const hg_mark mark = hg_scratch_mark(k->context);
    hg_lu lu = hg_lu_new(k->context, 2 * r);
    embed(k, z, dampers, PROBES, r, lu.matrix);
    if (transposed) {
        transpose_blocks(lu.matrix, r);
    }
    const bool regular = r > 0 && hg_lu_factor(&lu);
    if (regular) {
        hg_add_scaled(responses, 1.0, hg_krylov_ports(k), r * p);
        hg_lu_solve_columns(&lu, responses, p);
    }
    hg_release(k->context, mark);
    return regular ? responses : NULL;
}

static double *multiply(const hg_krylov *k, const hg_mixture *z, const double *dampers, int first,
                        int count, const double *responses) {
    const int r = k->count;
    const int p = k->origin->ports.count;
    double *const product = HG_SCRATCH(k->context, double, 2 * count * p);
    const hg_mark mark = hg_scratch_mark(k->context);
    double *const matrix = HG_SCRATCH(k->context, double, 4 * count * r);
    embed(k, z, dampers, first, count, matrix);
    hg_add_product(2 * count, p, 2 * r, 1.0, hg_by_rows(matrix, 2 * r), hg_by_rows(responses, p),
                   product, p);
    hg_release(k->context, mark);
    return product;
}

double *hg_krylov_multiply(const hg_krylov *k, const hg_mixture *z, const double *responses) {
    return multiply(k, z, NULL, PROBES, k->count, responses);
}

double hg_krylov_error(const hg_krylov *k, const hg_mixture *z, const double *dampers,
                       const double *responses) {
    const int p = k->origin->ports.count;
    const hg_mark mark = hg_scratch_mark(k->context);
    double *const errors = multiply(k, z, dampers, 0, PROBES, responses);
    double *const sizes = HG_SCRATCH(k->context, double, 2 * PROBES * p);
    hg_add_scaled(errors, -1.0, k->ports, PROBES * p);
    for (int part = 0; part < 2; part++) {
        hg_add_product(PROBES, p, k->count, 1.0, hg_by_rows(k->sketch, k->room),
                       hg_by_rows(&responses[part * k->count * p], p), &sizes[part * PROBES * p],
                       p);
    }
    double worst = 0.0;
    for (int a = 0; a < p; a++) {
        double error = 0.0;
        double size = 0.0;
        for (int row = 0; row < 2 * PROBES; row++) {
            error += errors[row * p + a] * errors[row * p + a];
            size += sizes[row * p + a] * sizes[row * p + a];
        }
        worst = error <= worst * size ? worst : error / size;
    }
    hg_release(k->context, mark);
    return sqrt(worst);
}
