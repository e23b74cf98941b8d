#include "trace/domain.h"

#include "trace/rules.h"

enum { MOST_PAIRS = 12 };

/* The margin is well above the error of a located event, and below any that matters. */
static const double RELATIVE_MARGIN = 1e-10;
static const double MARGIN_AT_ZERO = 1e-13;

/* The rows of a condition, and for each comparison the index of its pair of values. */
typedef struct {
    int *rows;
    int count;
    int *codes; /* of each row of the trace: 1 more than that index, or -1 for logic, or else 0 */
    hg_operation pairs[MOST_PAIRS];
    int pair_count;
} formula;

static void list_rows(hg_recording *trace, formula *f, hg_quantity condition) {
    const hg_operation row = trace->rows[condition.row];
    if (condition.row == 0 || f->codes[condition.row] != 0 || f->pair_count > MOST_PAIRS) {
        return;
    }
    hg_descend(trace);
    int k = -2;
    if (hg_compares(row.act)) {
        for (k = 0; k < f->pair_count; k++) {
            if (hg_same(f->pairs[k].a, row.a) && hg_same(f->pairs[k].b, row.b)) {
                break;
            }
        }
        f->pair_count += k == f->pair_count;
        f->pairs[k % MOST_PAIRS] = row;
    } else {
        list_rows(trace, f, row.a);
        list_rows(trace, f, row.b);
    }
    f->codes[condition.row] = k + 1;
    HG_APPEND(trace->pool, f->rows, f->count, condition.row);
    trace->depth--;
}

/* By a truth table, in which the difference of each pair takes both signs. */
static bool may_hold(hg_recording *trace, hg_quantity condition) {
    hg_context *const context = trace->pool->context;
    const hg_mark mark = hg_scratch_mark(context);
    formula f = {.codes = HG_SCRATCH(context, int, trace->count)};
    bool *const holds = HG_SCRATCH(context, bool, trace->count);
    list_rows(trace, &f, condition);
    bool may = f.pair_count > MOST_PAIRS;
    for (int signs = 0; !may && signs < 1 << f.pair_count; signs++) {
        for (int k = 0; k < f.count; k++) {
            const hg_operation *const row = &trace->rows[f.rows[k]];
            const int code = f.codes[f.rows[k]];
            holds[f.rows[k]] = code > 0 ? (signs >> (code - 1) & 1) == (row->act <= HG_ACT_GE)
                                        : hg_compute(trace, row->act, holds[row->a.row],
                                                     holds[row->b.row], 0.0) != 0.0;
        }
        may = holds[condition.row];
        hg_spend(trace, f.count / 64.0);
    }
    hg_release(context, mark);
    return may;
}

static hg_quantity narrowed(hg_recording *trace, hg_quantity condition, double sense) {
    const hg_operation row = trace->rows[condition.row];
    hg_descend(trace);
    hg_quantity result = condition;
    if (row.act == HG_ACT_NOT) {
        result = hg_do1(trace, row.act, narrowed(trace, row.a, -sense));
    } else if (row.act == HG_ACT_AND || row.act == HG_ACT_OR) {
        const hg_quantity first = narrowed(trace, row.a, sense);
        result = hg_do(trace, row.act, first, narrowed(trace, row.b, sense));
    } else if (hg_compares(row.act) && !trace->rows[row.a.row].whole) {
        const double margin =
            row.b.number != 0.0 ? RELATIVE_MARGIN * fabs(row.b.number) : MARGIN_AT_ZERO;
        const hg_quantity shift = hg_plain(row.act <= HG_ACT_GE ? sense * margin : -sense * margin);
        result = hg_do(trace, row.act, row.a, hg_do(trace, HG_ACT_PLUS, row.b, shift));
    }
    trace->depth--;
    return result;
}

hg_quantity hg_surely(hg_recording *trace, hg_quantity condition) {
    if (condition.row == 0) {
        return condition;
    }
    return may_hold(trace, condition) ? narrowed(trace, condition, 1.0) : hg_plain(0.0);
}

/* The domains of the elementary functions end at -1, 0 or 1. */
static hg_quantity outside_domain(hg_recording *trace, const hg_operation *row) {
    hg_quantity outside = hg_plain(0.0);
    if (row->act == HG_ACT_POWER && trace->rows[row->b.row].whole) {
        return outside;
    }
    const double b = row->act == HG_ACT_POWER && row->b.row != 0 ? 0.5 : row->b.number;
    for (int end = 1; end >= -1 && hg_is(outside, 0.0); end--) {
        if (isnan(hg_compute(trace, row->act, end - 0.5, b, 0.0))) {
            outside = hg_do(trace, HG_ACT_LT, row->a, hg_plain(end));
        }
    }
    if (isnan(hg_compute(trace, row->act, 1.5, b, 0.0))) {
        outside = hg_do(trace, HG_ACT_OR, outside, hg_do(trace, HG_ACT_GT, row->a, hg_plain(1.0)));
    }
    return outside;
}

hg_quantity hg_turns_complex(hg_recording *trace, hg_quantity value) {
    if (!trace->rows[value.row].partial) {
        return hg_plain(0.0);
    }
    const bool *const needed = hg_needed_rows(trace, &value, 1);
    hg_quantity *const when = HG_TAKE(trace->pool, hg_quantity, value.row + 1);
    for (int i = 1; i <= value.row; i++) {
        const hg_operation row = trace->rows[i];
        if (!needed[i] || !row.partial || hg_gives_condition(row.act) || row.act == HG_ACT_ABS) {
            continue;
        }
        when[i] = row.act == HG_ACT_CHOOSE
                      ? hg_ifelse(trace, row.a, when[row.b.row], when[row.c.row])
                      : hg_do(trace, HG_ACT_OR, when[row.a.row], when[row.b.row]);
        if (row.act == HG_ACT_POWER || row.act == HG_ACT_SQRT || row.act == HG_ACT_LOG10 ||
            row.act == HG_ACT_SMOOTH) {
            when[i] = hg_do(trace, HG_ACT_OR, when[i], outside_domain(trace, &row));
        }
    }
    return when[value.row];
}
