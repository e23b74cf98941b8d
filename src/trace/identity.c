/* Identities of rational functions are tested in exact arithmetic modulo a prime, in which a term
 * counts however small or narrow it is. Two different functions of degree d agree at a random point
 * with a chance of about d / prime. Any other operation stands for one more variable. */
#include "trace/identity.h"

#include "trace/trial.h"

#include <float.h>
#include <stdint.h>

enum { POINTS = 3 };

static const uint64_t PRIME = 4294967291U;

typedef struct {
    uint64_t over, under;
} fraction;

static uint64_t times(uint64_t a, uint64_t b) {
    return a * b % PRIME;
}

/* A double is a whole number times a power of 2. */
static fraction exactly(double number) {
    int exponent = 0;
    const uint64_t digits = (uint64_t)ldexp(frexp(fabs(number), &exponent), DBL_MANT_DIG) % PRIME;
    exponent -= DBL_MANT_DIG;
    uint64_t power = 1;
    uint64_t square = 2;
    for (int left = exponent < 0 ? -exponent : exponent; left > 0; left /= 2) {
        power = left % 2 == 1 ? times(power, square) : power;
        square = times(square, square);
    }
    const uint64_t over = times(digits, number < 0.0 ? PRIME - 1 : 1);
    return exponent < 0 ? (fraction){over, power} : (fraction){times(over, power), 1};
}

static void evaluate(const hg_recording *trace, int point, fraction *values) {
    for (int i = 1; i < trace->count; i++) {
        const hg_operation *const row = &trace->rows[i];
        const bool is_rational = row->act >= HG_ACT_PLUS && row->act <= HG_ACT_NEGATE &&
                                 row->act != HG_ACT_POWER &&
                                 isfinite(row->a.number + row->b.number);
        if (!is_rational) {
            const int seed[] = {i, point, i};
            values[i] = (fraction){hg_hash(1, seed, sizeof seed) % PRIME, 1};
            continue;
        }
        const fraction a = row->a.row != 0 ? values[row->a.row] : exactly(row->a.number);
        const fraction b = row->b.row != 0 ? values[row->b.row] : exactly(row->b.number);
        const uint64_t left = times(a.over, b.under);
        const uint64_t right = times(b.over, a.under);
        values[i] = (fraction){row->act == HG_ACT_PLUS     ? (left + right) % PRIME
                               : row->act == HG_ACT_MINUS  ? (left + PRIME - right) % PRIME
                               : row->act == HG_ACT_TIMES  ? times(a.over, b.over)
                               : row->act == HG_ACT_NEGATE ? times(left, PRIME - 1)
                                                           : left,
                               row->act == HG_ACT_DIVIDE ? right : times(a.under, b.under)};
    }
}

/* Whether the ratio of a row to an input is the same at all points. */
static bool is_multiple(fraction *const *values, int row, int input) {
    bool is = true;
    for (int p = 0; p < POINTS; p++) {
        const uint64_t under = times(values[p][row].under, values[p][input].over);
        const uint64_t first_under = times(values[0][row].under, values[0][input].over);
        is = is && under != 0 &&
             times(values[p][row].over, first_under) == times(values[0][row].over, under);
    }
    return is;
}

/* The factor may miss 1 by rounding, as in 3*y*(1/3), so plain numbers judge that. */
int *hg_equal_inputs(const hg_recording *trace, const hg_quantity *terms, int count) {
    hg_pool *const pool = trace->pool;
    int *const equal = HG_TAKE(pool, int, count);
    double *const point = HG_TAKE(pool, double, trace->input_count);
    double *const plain = HG_TAKE(pool, double, trace->count);
    for (int j = 0; j < trace->input_count; j++) {
        point[j] = 1.5 + 0.5 * cos(pow(j + 1.0, 1.5));
    }
    hg_trace_values(trace, point, plain);
    fraction *values[POINTS] = {NULL};
    for (int k = 0; k < count; k++) {
        const int row = terms[k].row;
        equal[k] = row <= trace->input_count ? row : 0;
        for (int input = 1; input <= trace->input_count && row > trace->input_count; input++) {
            if (!(fabs(plain[row] / plain[input] - 1.0) < 8.0 * DBL_EPSILON)) {
                continue;
            }
            for (int p = 0; p < POINTS && values[p] == NULL; p++) {
                values[p] = HG_TAKE(pool, fraction, trace->count);
                evaluate(trace, p, values[p]);
            }
            equal[k] = is_multiple(values, row, input) ? input : equal[k];
        }
    }
    return equal;
}
