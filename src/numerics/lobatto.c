#include "numerics/lobatto.h"

#include "numerics/chebyshev.h"
#include "numerics/clones.h"

#include <math.h>
#include <string.h>

enum { LAST = HG_LOBATTO_NODES - 1 };

_Static_assert((LAST - 2) % 4 == 0, "mean_size takes the others in fours");

/* T_k(2 s - 1) = 2 (2 s - 1) T_(k-1) - T_(k-2), in whole numbers that a double holds. */
static void fill_powers(hg_lobatto *grid) {
    grid->to_powers[0][0] = 1.0;
    grid->to_powers[1][0] = -1.0;
    grid->to_powers[1][1] = 2.0;
    for (int k = 2; k <= LAST; k++) {
        for (int j = 0; j <= k; j++) {
            grid->to_powers[k][j] = (j > 0 ? 4.0 * grid->to_powers[k - 1][j - 1] : 0.0) -
                                    2.0 * grid->to_powers[k - 1][j] - grid->to_powers[k - 2][j];
        }
    }
}

void hg_lobatto_init(hg_lobatto *grid) {
    memset(grid, 0, sizeof *grid);
    double cosines[2 * LAST];
    for (int j = 0; j < 2 * LAST; j++) {
        cosines[j] = sin(HG_PI * (0.5 * LAST - (j <= LAST ? j : 2 * LAST - j)) / LAST);
    }
    double at_nodes[HG_LOBATTO_ROOM][HG_LOBATTO_ROOM] = {{0.0}}; /* T_k, less its value at 0 */
    for (int j = 0; j <= LAST; j++) {
        grid->nodes[j] = 0.5 * (1.0 - cosines[j]);
        for (int k = 0; k <= LAST + 1; k++) {
            const double value = cosines[k * (LAST - j) % (2 * LAST)];
            const double ends = (j % LAST == 0 ? 0.5 : 1.0) * (k % LAST == 0 ? 0.5 : 1.0);
            grid->to_series[j][k] = k <= LAST ? 2.0 * ends * value / LAST : 0.0;
            at_nodes[k][j] = value - (k % 2 == 0 ? 1.0 : -1.0);
        }
    }
    for (int j = 0; j <= LAST; j++) {
        double integral[HG_LOBATTO_ROOM];
        (void)hg_chebyshev_integral(grid->to_series[j], HG_LOBATTO_NODES, 1.0, 0.0, integral);
        hg_combine_rows(at_nodes[0], HG_LOBATTO_ROOM, integral, HG_LOBATTO_ROOM,
                        grid->to_integral[j]);
    }
    fill_powers(grid);
}

HG_CLONED void hg_lobatto_integrate(const hg_lobatto *grid, const double *values, double width,
                                    double start, double *integral) {
    double sum[HG_LOBATTO_ROOM];
    hg_combine_rows(grid->to_integral[0], HG_LOBATTO_ROOM, values, HG_LOBATTO_NODES, sum);
    for (int j = 0; j < HG_LOBATTO_ROOM; j++) {
        integral[j] = start + width * sum[j];
    }
}

/* In four sums, which vectorise. The entry that pads the list is left out. */
static inline double mean_size(const double *values) {
    double sums[] = {fabs(values[LAST - 2]), fabs(values[LAST - 1]), fabs(values[LAST]), 0.0};
    for (int j = 0; j < LAST - 2; j += 4) {
        for (int k = 0; k < 4; k++) {
            sums[k] += fabs(values[j + k]);
        }
    }
    return ((sums[0] + sums[2]) + (sums[1] + sums[3])) * (1.0 / HG_LOBATTO_NODES);
}

HG_CLONED double hg_lobatto_replace(double *restrict values, double scale,
                                    const double *restrict others, double offset) {
    double changes[HG_LOBATTO_ROOM];
    for (int j = 0; j < HG_LOBATTO_ROOM; j++) {
        const double value = scale * others[j] + offset;
        changes[j] = value - values[j];
        values[j] = value;
    }
    return mean_size(changes);
}

HG_CLONED double hg_lobatto_correct(double *restrict values, const double *restrict errors) {
    for (int j = 0; j < HG_LOBATTO_ROOM; j++) {
        values[j] -= errors[j];
    }
    return mean_size(errors);
}

HG_CLONED double hg_lobatto_fit(const hg_lobatto *grid, const double *values, double *series) {
    double changes[HG_LOBATTO_ROOM];
    for (int j = 0; j < HG_LOBATTO_ROOM; j++) {
        changes[j] = values[j] - values[0];
    }
    hg_combine_rows(grid->to_series[0], HG_LOBATTO_ROOM, changes, HG_LOBATTO_NODES, series);
    return fabs(series[LAST]) + fabs(series[LAST - 1]);
}

HG_CLONED void hg_lobatto_powers(const hg_lobatto *grid, const double *series, double first,
                                 double *powers) {
    hg_combine_rows(grid->to_powers[0], HG_LOBATTO_ROOM, series, HG_LOBATTO_NODES, powers);
    powers[0] = first;
}
