/* A product of two waves is a sum of two others, so the Jacobian needs only the Fourier moments of
 * each slope, up to twice the highest harmonic. With many harmonics, sums and moments pass through
 * a Chebyshev series on each piece, so that the cost of a panel does not grow with them. */
#include "methods/balance/waves.h"

#include "galerkin/deformation.h"

#include "numerics/lattice.h"

#include <math.h>

enum {
    NODES = HG_WAVE_NODES,
    TERMS = HG_LATTICE_TERMS,
    HARMONICS_PER_PIECE = 3,
    FEW_HARMONICS = 20, /* are summed more quickly at each point */
    /* Those above the core hardly act on each other, beside their own inertia. */
    CORE_HARMONICS = 16,
    ITERATED_HARMONICS = 3 * CORE_HARMONICS
};

typedef struct {
    const hg_galerkin *galerkin;
    const int *harmonics;
    int highest;
    const double *coefficients; /* of the path */
    double *table;              /* of the waves or the polynomials at some points */
    double *moments;            /* a list of waves for each of some rows */
    hg_lattice lattice;         /* without pieces for few harmonics */
    double *series;             /* of the path: by unknown, derivative and piece */
    double *integrals;          /* by row and piece */
} space;

/* The place of a trial function in a list of waves: twice its harmonic, and 1 more for a sine. */
static int wave_of(const space *s, int f) {
    const int place = f + s->galerkin->mean;
    return 2 * s->harmonics[place / 2] + (f > 0 && place % 2 == 1);
}

/* Rows 2k and 2k + 1 of the table get cos(k tau) and sin(k tau), for k up to last. */
static void tabulate(const double *tau, int count, int last, double *table) {
    for (int j = 0; j < count; j++) {
        table[j] = 1.0;
        table[count + j] = 0.0;
    }
    hg_waves(tau, count, &table[2 * count], &table[3 * count]);
    for (int k = 2; k <= last; k++) {
        const double *const restrict first = &table[2 * count];
        const double *const restrict below = &table[2 * (k - 1) * count];
        double *const restrict wave = &table[2 * k * count];
        for (int j = 0; j < count; j++) {
            wave[j] = below[j] * first[j] - below[count + j] * first[count + j];
            wave[count + j] = below[count + j] * first[j] + below[j] * first[count + j];
        }
    }
}

static void sum_waves(const space *s, int i, int count, double *const jet[3]) {
    const hg_galerkin *const g = s->galerkin;
    const double *const c = &s->coefficients[i * g->terms];
    double *const restrict x = jet[0];
    double *const restrict slope = jet[1];
    double *const restrict bend = jet[2];
    for (int f = g->terms - 2; f >= g->mean; f -= 2) {
        const double k = 0.5 * wave_of(s, f);
        const double *const restrict wave = &s->table[wave_of(s, f) * count];
        const double even = c[f];
        const double odd = c[f + 1];
        for (int j = 0; j < count; j++) {
            const double term = even * wave[j] + odd * wave[count + j];
            x[j] += term;
            slope[j] += k * (odd * wave[j] - even * wave[count + j]);
            bend[j] -= k * k * term;
        }
    }
}

static double *series_of(const space *s, int i, int order, int piece) {
    return &s->series[((3 * i + order) * s->lattice.pieces + piece) * TERMS];
}

static void sum_series(const space *s, int i, int piece, int count, double *const jet[3]) {
    for (int order = 0; order < 3; order++) {
        const double *const c = series_of(s, i, order, piece);
        for (int n = TERMS - 1; n >= 0; n--) {
            hg_add_scaled(jet[order], c[n], &s->table[n * count], count);
        }
    }
}

static void sample(const hg_path *path, int piece, const double *tau, int count, double *jets,
                   int stride) {
    const space *const s = path->data;
    const hg_galerkin *const g = s->galerkin;
    const hg_model *const model = g->residual->model;
    double unused[NODES + 1];
    piece = s->lattice.pieces > 0 ? hg_lattice_locate(&s->lattice, tau, count, s->table) : -1;
    if (piece < 0) {
        tabulate(tau, count, s->highest, s->table);
    }
    for (int i = 0; i < g->residual->unknowns; i++) {
        double *jet[3];
        for (int order = 0; order < 3; order++) {
            const bool wanted = order <= hg_order_of(model, i);
            jet[order] = wanted ? &jets[hg_jet_row(model, order, i) * stride] : unused;
            hg_clear(jet[order], count);
        }
        if (piece < 0) {
            sum_waves(s, i, count, jet);
        } else {
            sum_series(s, i, piece, count, jet);
        }
        for (int j = 0; g->mean && j < count; j++) {
            jet[0][j] += s->coefficients[i * g->terms];
        }
    }
}

static void combine(hg_galerkin *g, const double *unknowns) {
    space *const s = g->space;
    double *const factors = s->moments;
    s->coefficients = unknowns;
    for (int i = 0; s->lattice.pieces > 0 && i < g->residual->unknowns; i++) {
        hg_clear(factors, 2 * s->highest + 2);
        for (int f = g->mean; f < g->terms; f++) {
            factors[wave_of(s, f)] = unknowns[i * g->terms + f];
        }
        for (int order = 0; order < 3; order++) {
            hg_lattice_series(&s->lattice, factors, s->highest, series_of(s, i, order, 0));
            for (int k = 1; k <= s->highest; k++) {
                const double even = factors[2 * k];
                factors[2 * k] = k * factors[2 * k + 1];
                factors[2 * k + 1] = -k * even;
            }
        }
    }
}

/* Sets s->moments for count rows of the panels from first on, and the waves up to last. A panel
 * lies within one piece. */
static void find_moments(const space *s, int first, int count, int last) {
    const hg_residual *const r = s->galerkin->residual;
    const int pieces = s->lattice.pieces;
    const int waves = 2 * last + 2;
    const int width = pieces > 0 ? pieces * TERMS : waves;
    const int functions = pieces > 0 ? TERMS : waves;
    double *const sums = pieces > 0 ? s->integrals : s->moments;
    hg_clear(sums, count * width);
    for (int p = 0; p < r->count; p++) {
        const double *const tau = hg_panel_row(r, p, HG_PANEL_TAU);
        const int piece = pieces > 0 ? hg_lattice_locate(&s->lattice, tau, NODES, s->table) : 0;
        if (pieces == 0) {
            tabulate(tau, NODES, last, s->table);
        }
        for (int row = 0; row < count && piece >= 0; row++) {
            double weighted[NODES];
            const bool present = hg_weigh(r, p, hg_panel_row(r, p, first + row), NODES, weighted);
            for (int m = 0; present && m < functions; m++) {
                sums[row * width + piece * TERMS + m] +=
                    hg_dot4(weighted, &s->table[m * NODES], NODES);
            }
        }
        if (p % 16 == 15) {
            hg_poll(r->context);
        }
    }
    for (int row = 0; row < count && pieces > 0; row++) {
        hg_clear(&s->moments[row * waves], waves);
        if (hg_chebyshev_bound(&sums[row * width], width) != 0.0) {
            hg_lattice_moments(&s->lattice, &sums[row * width], last, &s->moments[row * waves]);
        }
    }
}

/* The moment of row i that belongs to its trial function f, after those up to the highest. */
static double moment_of(const space *s, int i, int f) {
    return s->moments[i * (2 * s->highest + 2) + wave_of(s, f)];
}

static void project(hg_galerkin *g) {
    const space *const s = g->space;
    find_moments(s, HG_PANEL_EQUATIONS, g->residual->unknowns, s->highest);
    for (int u = 0; u < g->size; u++) {
        g->equations[u] += moment_of(s, u / g->terms, u % g->terms);
    }
}

/* Adds the integrals of a slope times wave w and the derivative of each trial function. Those of
 * the sine of j tau are those of its cosine, with the moments turned by a quarter. */
static void add_row(const space *s, int order, const double *moments, int w, double *row) {
    const hg_galerkin *const g = s->galerkin;
    const int j = w / 2;
    row[0] += g->mean && order == 0 ? moments[w] : 0.0;
    for (int f = g->mean; f < g->terms; f += 2) {
        const int k = s->harmonics[(f + g->mean) / 2];
        const double *const sum = &moments[2 * (j + k)];
        const double *const gap = &moments[2 * (j > k ? j - k : k - j)];
        const double gap_sine = j > k ? gap[1] : -gap[1];
        const double even = 0.5 * (w % 2 == 0 ? gap[0] + sum[0] : sum[1] + gap_sine);
        const double odd = 0.5 * (w % 2 == 0 ? sum[1] - gap_sine : gap[0] - sum[0]);
        const double factor = order == 0 ? 1.0 : -k * k;
        row[f] += order == 1 ? -k * odd : factor * even;
        row[f + 1] += order == 1 ? k * even : factor * odd;
    }
}

static void linearise(hg_galerkin *g) {
    const space *const s = g->space;
    const hg_residual *const r = g->residual;
    const int n = r->unknowns;
    find_moments(s, HG_PANEL_EQUATIONS + n, HG_EXTRAS * n, s->highest);
    for (int u = 0; u < g->size; u++) {
        for (int extra = 0; extra < HG_EXTRAS; extra++) {
            g->lu.matrix[u * g->lu.size + g->size + extra] +=
                moment_of(s, extra * n + u / g->terms, u % g->terms);
        }
    }
    const int waves = 4 * s->highest + 2;
    find_moments(s, hg_slope_row(r, 0), r->slope_count, 2 * s->highest);
    for (int e = 0; e < r->slope_count; e++) {
        const hg_slope by = r->slopes[e];
        const double *const moments = &s->moments[e * waves];
        const int rows = hg_chebyshev_bound(moments, waves) != 0.0 ? g->terms : 0;
        for (int f = 0; f < rows; f++) {
            add_row(s, by.order, moments, wave_of(s, f),
                    &g->lu.matrix[(by.row * g->terms + f) * g->lu.size + by.column * g->terms]);
        }
    }
}

static void functions(const hg_galerkin *g, int piece, double tau, double *values) {
    const space *const s = g->space;
    (void)piece;
    tabulate(&tau, 1, s->highest, s->table);
    for (int u = 0; u < g->size; u++) {
        const int w = wave_of(s, u % g->terms);
        const int k = w / 2;
        values[u] = s->table[w];
        values[g->size + u] = w % 2 == 1 ? k * s->table[w - 1] : -k * s->table[w + 1];
    }
}

/* The core and the extras are one block of the Jacobian, and each harmonic above it is another. */
static hg_blocked *split_by_harmonics(hg_galerkin *g, int core) {
    int *const blocks = HG_SCRATCH(g->residual->context, int, g->lu.size);
    for (int u = 0; u < g->size; u++) {
        const int place = (u % g->terms + g->mean) / 2;
        blocks[u] = place > core ? place - core : 0;
    }
    return hg_blocked_new(&g->lu, blocks);
}

void hg_use_waves(hg_galerkin *g, const int *harmonics, int count) {
    static const hg_trial_kind kind = {combine, project, linearise, functions};
    const hg_residual *const r = g->residual;
    hg_context *const context = r->context;
    const int highest = harmonics[count - 1];
    const int pieces = 2 + highest / (2 * HARMONICS_PER_PIECE) * 2;
    space *const s = HG_SCRATCH(context, space, 1);
    *s = (space){.galerkin = g,
                 .harmonics = harmonics,
                 .highest = highest,
                 .table = HG_SCRATCH(context, double, (4 * highest + 2) * (NODES + 1)),
                 .moments = HG_SCRATCH(context, double, r->slope_count *(4 * highest + 2))};
    if (highest > FEW_HARMONICS) {
        s->lattice = hg_lattice_new(context, r->grid, pieces, 2 * highest);
        s->series = HG_SCRATCH(context, double, 3 * r->unknowns * pieces * TERMS);
        s->integrals = HG_SCRATCH(context, double, r->slope_count *pieces *TERMS);
    }
    double *const breaks = HG_SCRATCH(context, double, pieces + 1);
    for (int p = 0; p <= pieces; p++) {
        breaks[p] = 2.0 * HG_PI * ((double)p / pieces);
    }
    g->kind = &kind;
    g->space = s;
    g->path = (hg_path){g->path.omega, pieces, breaks, sample, s};
    hg_galerkin_resize(g, 2 * count - g->mean);
    g->blocked = count > ITERATED_HARMONICS ? split_by_harmonics(g, CORE_HARMONICS) : NULL;
    if (g->blocked == NULL && g->size > HG_MAX_UNKNOWNS && count > 1 + g->mean) {
        g->blocked = split_by_harmonics(g, g->mean);
    }
}
