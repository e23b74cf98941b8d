#include "formula/powers.h"

#include <math.h>

/* The middle of a piece, to about a tenth of its length. */
static double round_origin(const hg_form_piece *piece) {
    const double middle = 0.5 * (piece->start + piece->end);
    const double decimals = 1.0 - floor(log10(piece->end - piece->start));
    return decimals >= 0.0 ? round(middle * pow(10.0, decimals)) / pow(10.0, decimals)
                           : round(middle);
}

/* Clenshaw's recurrence on polynomials in d = t - origin, where s = shift + rate d. */
static void expand(hg_form_piece *piece, double *powers) {
    const double rate = 2.0 / (piece->end - piece->start);
    const double shift = rate * (piece->origin - piece->start) - 1.0;
    double last[HG_MOST_POWERS] = {0.0};
    double older[HG_MOST_POWERS] = {0.0};
    for (int k = piece->count - 1; k >= 0; k--) {
        for (int j = piece->count - 1; j >= 0; j--) {
            const double times_s = shift * last[j] + (j > 0 ? rate * last[j - 1] : 0.0);
            powers[j] =
                (k > 0 ? 2.0 : 1.0) * times_s - older[j] + (j == 0 ? piece->series[k] : 0.0);
            older[j] = last[j];
            last[j] = powers[j];
        }
    }
    piece->powers = powers;
    piece->series = NULL;
}

double hg_use_powers(hg_context *context, hg_piecewise_form *form, double negligible) {
    double largest = 0.0;
    for (int p = 0; p < form->count; p++) {
        if (form->pieces[p].count > HG_MOST_POWERS) {
            return 0.0;
        }
    }
    for (int p = 0; p < form->count; p++) {
        hg_form_piece *const piece = &form->pieces[p];
        double *const powers = HG_SCRATCH(context, double, piece->count);
        piece->origin = round_origin(piece);
        expand(piece, powers);
        const double reach = fmax(piece->end - piece->origin, piece->origin - piece->start);
        double sum = 0.0;
        for (int j = 0; j < piece->count; j++) {
            const double size = fabs(powers[j]) * pow(reach, j);
            powers[j] = size > negligible / HG_MOST_POWERS ? powers[j] : 0.0;
            sum += size;
        }
        largest = fmax(largest, sum);
    }
    form->chebyshev = false;
    form->error += negligible;
    return largest;
}
