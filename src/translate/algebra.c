/* The operators on arrays. */
#include "translate/reading.h"

#include <string.h>

enum { PLAIN_PER_STEP = 32, LARGEST_PLAIN_PRODUCT = 20000 };

static const hg_quantity ZERO = {0.0, 0};

static _Noreturn void refuse_sizes(hg_reading *reading, const hg_array *a, const hg_array *b) {
    hg_raise(reading, HG_FAILS, "the sizes %d-by-%d and %d-by-%d do not agree", hg_size(a, 0),
             hg_size(a, 1), hg_size(b, 0), hg_size(b, 1));
}

/* False if the host must take over. */
static bool are_numeric(hg_reading *reading, hg_list operands) {
    for (int k = 0; k < operands.count; k++) {
        if (!hg_is_numeric(operands.items[k])) {
            if (hg_any_traced(operands)) {
                hg_cannot_combine(reading, operands.items[k]);
            }
            return false;
        }
    }
    return true;
}

static hg_shape broadcast_shape(hg_reading *reading, hg_list operands, bool *is_masked) {
    hg_shape shape = operands.items[0]->shape;
    for (int k = 0; k < operands.count; k++) {
        const hg_array *const other = operands.items[k];
        for (int d = 0; d < other->shape.rank; d++) {
            if (d >= shape.rank || shape.sizes[d] == 1) {
                shape.sizes[d] = other->shape.sizes[d];
            } else if (other->shape.sizes[d] != 1 && other->shape.sizes[d] != shape.sizes[d]) {
                hg_refuse_masked(reading, operands);
                refuse_sizes(reading, operands.items[0], other);
            }
        }
        shape.rank = other->shape.rank > shape.rank ? other->shape.rank : shape.rank;
        *is_masked = *is_masked || other->is_masked;
    }
    for (int k = 0; k < operands.count && *is_masked; k++) {
        const hg_array *const other = operands.items[k];
        if (other->is_masked ? !hg_same_shape(other->shape, shape) : other->count != 1) {
            hg_refuse_masked(reading, operands);
        }
    }
    return shape;
}

static hg_quantity broadcast_at(const hg_array *array, const hg_array *result, int at) {
    if (array->count == 1 || array->count == result->count) {
        return hg_at(array, array->count == 1 ? 0 : at);
    }
    int place = 0;
    for (int d = 0, stride = 1; d < array->shape.rank; stride *= array->shape.sizes[d++]) {
        place += array->shape.sizes[d] == 1 ? 0 : stride * (at % hg_size(result, d));
        at /= hg_size(result, d);
    }
    return hg_at(array, place);
}

/* Roots and the like turn complex, and the hosts treat a remainder near a whole quotient apart. */
static bool needs_host(hg_act act, const hg_quantity *terms, hg_quantity result) {
    if (act == HG_ACT_MOD || act == HG_ACT_REM) {
        return terms[0].number != floor(terms[0].number) ||
               terms[1].number != floor(terms[1].number);
    }
    return isnan(result.number) && act >= HG_ACT_POWER && act <= HG_ACT_SMOOTH &&
           !isnan(terms[0].number + terms[1].number);
}

hg_array *hg_each(hg_reading *reading, hg_act act, hg_list operands, double variant) {
    hg_recording *const trace = &reading->trace;
    if (!are_numeric(reading, operands)) {
        return NULL;
    }
    bool is_masked = false;
    const hg_shape shape = broadcast_shape(reading, operands, &is_masked);
    const bool is_logical = hg_gives_condition(act) ||
                            (act == HG_ACT_CHOOSE && operands.items[1]->kind == HG_LOGICALS &&
                             operands.items[2]->kind == HG_LOGICALS);
    const int truths = act == HG_ACT_CHOOSE ? 1 : act >= HG_ACT_AND && act <= HG_ACT_NOT ? 2 : 0;
    hg_array *const result = hg_new_array(reading, is_logical ? HG_LOGICALS : HG_DOUBLES, shape);
    result->is_masked = is_masked;
    hg_spend(trace, (double)result->count / PLAIN_PER_STEP);
    for (int i = 0; i < result->count; i++) {
        hg_quantity terms[3] = {ZERO, hg_plain(variant), ZERO};
        for (int k = 0; k < operands.count; k++) {
            terms[k] = broadcast_at(operands.items[k], result, i);
            if (k < truths && operands.items[k]->kind != HG_LOGICALS) {
                terms[k] = hg_do(trace, HG_ACT_NE, terms[k], ZERO);
            }
        }
        const hg_quantity value = hg_do3(trace, act, terms[0], terms[1], terms[2]);
        if (terms[0].row == 0 && terms[1].row == 0 && needs_host(act, terms, value)) {
            if (!is_masked && !hg_any_traced(operands)) {
                return NULL;
            }
            if (isnan(value.number)) {
                hg_refuse_masked(reading, operands);
                hg_raise(reading, HG_IS_LOST, "it combines the state with a complex number");
            }
        }
        hg_put(reading, result, i, value);
    }
    return result;
}

static hg_array *transposed(hg_reading *reading, hg_array *a) {
    const int rows = hg_size(a, 0);
    const int columns = hg_size(a, 1);
    if (a->shape.rank > 2) {
        hg_raise(reading, HG_FAILS, "an array of more than two dimensions is transposed");
    }
    if (hg_is_vector(a)) {
        return hg_reshaped(reading, a, a->kind, hg_matrix_shape(columns, rows));
    }
    hg_refuse_masked(reading, HG_LIST(a));
    hg_array *const result = hg_new_like(reading, a, hg_matrix_shape(columns, rows));
    for (int i = 0; i < a->count; i++) {
        hg_copy_element(reading, result, i / rows + columns * (i % rows), a, i);
    }
    return result;
}

/* Zeros cost nothing. */
static hg_array *product(hg_reading *reading, hg_array *a, hg_array *b) {
    hg_recording *const trace = &reading->trace;
    const int rows = hg_size(a, 0);
    const int inner = hg_size(a, 1);
    if (a->shape.rank > 2 || b->shape.rank > 2 || inner != hg_size(b, 0)) {
        refuse_sizes(reading, a, b);
    }
    const bool is_plain = !hg_any_traced(HG_LIST(a, b));
    const double work = (double)a->count * hg_size(b, 1);
    if (is_plain && work > LARGEST_PLAIN_PRODUCT) {
        return hg_ask_one(reading, "mtimes", HG_LIST(a, b));
    }
    hg_spend(trace, work / (4 * PLAIN_PER_STEP));
    hg_array *const result =
        hg_new_array(reading, HG_DOUBLES, hg_matrix_shape(rows, hg_size(b, 1)));
    hg_quantity *const terms = HG_TAKE(&reading->pool, hg_quantity, inner);
    for (int at = 0; at < result->count; at++) {
        int count = 0;
        for (int k = 0; k < inner; k++) {
            const hg_quantity left = hg_at(a, at % rows + rows * k);
            const hg_quantity right = hg_at(b, k + inner * (at / rows));
            if (is_plain || (!hg_is(left, 0.0) && !hg_is(right, 0.0))) {
                terms[count++] = hg_do(trace, HG_ACT_TIMES, left, right);
            }
        }
        hg_put(reading, result, at, count > 0 ? hg_join(trace, HG_ACT_PLUS, terms, count) : ZERO);
    }
    return result;
}

static hg_array *identity(hg_reading *reading, int n) {
    hg_array *const result = hg_new_array(reading, HG_DOUBLES, hg_matrix_shape(n, n));
    for (int i = 0; i < n; i++) {
        result->numbers[i * (n + 1)] = 1.0;
    }
    return result;
}

/* The rows of [A, B] during an elimination. The order of that cannot follow the state. So a pivot
 * is a plain number, or alone in its column. Failing that, a step of Gram and Schmidt divides by
 * the square of a whole column, which vanishes only where A is singular. Those steps also give
 * least squares. */
typedef struct {
    hg_reading *reading;
    hg_quantity **rows;
    int row_count, unknowns, width;
    bool is_square;
    hg_quantity **solved; /* for each unknown its row, once it has one */
    hg_quantity *terms;   /* room for a sum */
} elimination;

/* Gives the column, and its row or else -1. */
static int choose_pivot(const elimination *e, int *row) {
    int column = -1;
    int fewest = e->row_count + 1;
    int plain[2] = {-1, -1};
    double largest = 0.0;
    for (int j = 0; j < e->unknowns; j++) {
        int count = 0;
        int last = -1;
        for (int i = 0; i < e->row_count && e->solved[j] == NULL; i++) {
            count += !hg_is(e->rows[i][j], 0.0);
            last = hg_is(e->rows[i][j], 0.0) ? last : i;
            if (e->is_square && fabs(e->rows[i][j].number) > largest) {
                largest = fabs(e->rows[i][j].number);
                plain[0] = i;
                plain[1] = j;
            }
        }
        if (e->solved[j] == NULL && count < fewest) {
            fewest = count;
            column = j;
            *row = last;
        }
    }
    if (fewest == 0) {
        hg_raise(e->reading, HG_IS_LOST, "it divides by a singular matrix");
    }
    *row = fewest == 1 ? *row : plain[0];
    return fewest == 1 || plain[0] < 0 ? column : plain[1];
}

static int eliminate(elimination *e) {
    hg_recording *const trace = &e->reading->trace;
    hg_spend(trace, (double)e->row_count * e->width / (4 * PLAIN_PER_STEP));
    int row = -1;
    const int column = choose_pivot(e, &row);
    hg_quantity *const pivot =
        row >= 0 ? e->rows[row] : HG_TAKE(trace->pool, hg_quantity, e->width);
    if (row >= 0) {
        e->rows[row] = e->rows[--e->row_count];
    }
    for (int k = 0; k < e->width && row < 0; k++) {
        for (int i = 0; i < e->row_count; i++) {
            e->terms[i] = hg_do(trace, HG_ACT_TIMES, e->rows[i][column], e->rows[i][k]);
        }
        pivot[k] = hg_join(trace, HG_ACT_PLUS, e->terms, e->row_count);
    }
    const hg_quantity divisor = pivot[column];
    for (int k = 0; k < e->width; k++) {
        pivot[k] = k == column ? ZERO : hg_do(trace, HG_ACT_DIVIDE, pivot[k], divisor);
    }
    for (int i = 0; i < e->row_count; i++) {
        hg_quantity *const target = e->rows[i];
        for (int k = 0; k < e->width && !hg_is(target[column], 0.0); k++) {
            if (!hg_is(pivot[k], 0.0)) {
                target[k] = hg_do(trace, HG_ACT_MINUS, target[k],
                                  hg_do(trace, HG_ACT_TIMES, target[column], pivot[k]));
            }
        }
        target[column] = ZERO;
    }
    e->solved[column] = pivot;
    return column;
}

static hg_array *by_elimination(hg_reading *reading, const hg_array *a, const hg_array *b) {
    hg_pool *const pool = &reading->pool;
    const int m = hg_size(a, 0);
    const int n = hg_size(a, 1);
    elimination e = {reading,
                     HG_TAKE(pool, hg_quantity *, m),
                     m,
                     n,
                     n + hg_size(b, 1),
                     m == n,
                     HG_TAKE(pool, hg_quantity *, n),
                     HG_TAKE(pool, hg_quantity, m + 1)};
    for (int i = 0; i < m; i++) {
        e.rows[i] = HG_TAKE(pool, hg_quantity, e.width);
        for (int k = 0; k < e.width; k++) {
            e.rows[i][k] = k < n ? hg_at(a, i + m * k) : hg_at(b, i + m * (k - n));
        }
    }
    int *const order = HG_TAKE(pool, int, n);
    for (int step = 0; step < n; step++) {
        order[step] = eliminate(&e);
    }
    hg_array *const x = hg_new_array(reading, HG_DOUBLES, hg_matrix_shape(n, e.width - n));
    for (int at = x->count - 1; at >= 0; at--) {
        const hg_quantity *const row = e.solved[order[at % n]];
        const int first = at - at % n;
        int count = 1;
        e.terms[0] = ZERO;
        for (int k = 0; k < n; k++) {
            if (!hg_is(row[k], 0.0)) {
                e.terms[count++] =
                    hg_do(&reading->trace, HG_ACT_TIMES, row[k], hg_at(x, first + k));
            }
        }
        const hg_quantity known = hg_join(&reading->trace, HG_ACT_PLUS, e.terms, count);
        hg_put(reading, x, first + order[at % n],
               hg_do(&reading->trace, HG_ACT_MINUS, row[n + at / n], known));
    }
    return x;
}

static hg_array *solution(hg_reading *reading, hg_array *a, hg_array *b) {
    if (a->shape.rank > 2 || b->shape.rank > 2 || hg_size(a, 0) != hg_size(b, 0)) {
        refuse_sizes(reading, a, b);
    }
    if (!hg_is_traced(a)) {
        hg_array *const inverse =
            hg_ask_one(reading, "mldivide", HG_LIST(a, identity(reading, hg_size(a, 0))));
        return are_numeric(reading, HG_LIST(inverse, b)) ? product(reading, inverse, b) : NULL;
    }
    if (hg_size(a, 0) < hg_size(a, 1)) {
        hg_raise(reading, HG_IS_LOST, "it solves for more unknowns than it has equations");
    }
    return by_elimination(reading, a, b);
}

static hg_array *matrix_power(hg_reading *reading, hg_array *a, const hg_array *exponent) {
    if (!hg_is_count(exponent)) {
        hg_raise(reading, HG_IS_LOST, "it takes a power with matrices that is no product");
    }
    hg_array *result = identity(reading, hg_size(a, 1));
    a = exponent->numbers[0] < 0.0 ? solution(reading, a, result) : a;
    for (int k = 0; k < (int)fabs(exponent->numbers[0]); k++) {
        hg_spend(&reading->trace, 1.0);
        result = product(reading, result, a);
    }
    return result;
}

static hg_array *of_matrices(hg_reading *reading, hg_act act, bool from_left, hg_list operands) {
    hg_array *const a = operands.items[0];
    hg_array *const b = operands.items[1];
    hg_refuse_masked(reading, operands);
    if (act == HG_ACT_TIMES) {
        return product(reading, a, b);
    }
    if (!hg_any_traced(operands)) {
        return NULL;
    }
    if (act == HG_ACT_POWER) {
        return matrix_power(reading, a, b);
    }
    return from_left ? solution(reading, a, b)
                     : transposed(reading, solution(reading, transposed(reading, b),
                                                    transposed(reading, a)));
}

static const struct {
    const char *name;
    hg_act act;
    int operands;
    bool of_matrices, from_left;
} OPERATORS[] = {{"mtimes", HG_ACT_TIMES, 2, true, false},
                 {"plus", HG_ACT_PLUS, 2, false, false},
                 {"minus", HG_ACT_MINUS, 2, false, false},
                 {"times", HG_ACT_TIMES, 2, false, false},
                 {"mrdivide", HG_ACT_DIVIDE, 2, true, false},
                 {"rdivide", HG_ACT_DIVIDE, 2, false, false},
                 {"mpower", HG_ACT_POWER, 2, true, false},
                 {"power", HG_ACT_POWER, 2, false, false},
                 {"uminus", HG_ACT_NEGATE, 1, false, false},
                 {"uplus", HG_ACT_PLUS, 1, false, false},
                 {"mldivide", HG_ACT_DIVIDE, 2, true, true},
                 {"ldivide", HG_ACT_DIVIDE, 2, false, true},
                 {"gt", HG_ACT_GT, 2, false, false},
                 {"ge", HG_ACT_GE, 2, false, false},
                 {"lt", HG_ACT_LT, 2, false, false},
                 {"le", HG_ACT_LE, 2, false, false},
                 {"eq", HG_ACT_EQ, 2, false, false},
                 {"ne", HG_ACT_NE, 2, false, false},
                 {"and", HG_ACT_AND, 2, false, false},
                 {"or", HG_ACT_OR, 2, false, false},
                 {"not", HG_ACT_NOT, 1, false, false},
                 {"transpose", HG_ACT_NOTHING, 1, false, false},
                 {"ctranspose", HG_ACT_NOTHING, 1, false, false}};

hg_array *hg_operate(hg_reading *reading, const char *name, hg_list operands) {
    for (size_t i = 0; i < sizeof OPERATORS / sizeof OPERATORS[0]; i++) {
        if (*name != *OPERATORS[i].name || strcmp(name, OPERATORS[i].name) != 0 ||
            operands.count != OPERATORS[i].operands) {
            continue;
        }
        const hg_act act = OPERATORS[i].act;
        const bool from_left = OPERATORS[i].from_left;
        hg_array *const a = operands.items[0];
        hg_array *const b = operands.items[operands.count - 1];
        if (act == HG_ACT_NOTHING && a->kind <= HG_STRUCT_ARRAY) {
            return transposed(reading, a);
        }
        if (!are_numeric(reading, operands)) {
            return NULL;
        }
        const bool by_elements = act == HG_ACT_TIMES   ? a->count == 1 || b->count == 1
                                 : act == HG_ACT_POWER ? a->count == 1 && b->count == 1
                                                       : (from_left ? a : b)->count == 1;
        if (OPERATORS[i].of_matrices && !by_elements) {
            return of_matrices(reading, act, from_left, operands);
        }
        return hg_each(reading, act, from_left ? HG_LIST(b, a) : operands, 0.0);
    }
    return NULL;
}
