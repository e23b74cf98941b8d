#include "trace/trace.h"

#include "model/operations.h"

#include <string.h>

enum { STEPS_BETWEEN_POLLS = 4096, FIRST_SLOTS = 128 };

void hg_spend(hg_recording *trace, double steps) {
    if (!(trace->steps + steps <= HG_TRACE_MAX_STEPS)) {
        hg_abandon(trace->pool->context, HG_LIMIT, "it takes more than %d steps to follow",
                   HG_TRACE_MAX_STEPS);
    }
    const int before = trace->steps;
    trace->steps += (int)steps;
    if (before / STEPS_BETWEEN_POLLS != trace->steps / STEPS_BETWEEN_POLLS) {
        hg_poll(trace->pool->context);
    }
}

void hg_descend(hg_recording *trace) {
    if (++trace->depth > HG_TRACE_MAX_DEPTH) {
        hg_abandon(trace->pool->context, HG_LIMIT, "its branches and calls nest too deeply");
    }
    hg_spend(trace, 1.0);
}

static hg_operation traits_of(const hg_recording *trace, hg_quantity a) {
    return a.row != 0
               ? trace->rows[a.row]
               : (hg_operation){.whole = a.number == round(a.number), .signless = a.number >= 0.0};
}

static void set_traits(const hg_recording *trace, hg_operation *row) {
    const hg_operation a = traits_of(trace, row->a);
    const hg_operation b = traits_of(trace, row->b);
    const hg_operation c = traits_of(trace, row->c);
    const hg_act act = row->act;
    const bool keeps_whole = (act >= HG_ACT_ABS && act <= HG_ACT_REM && act != HG_ACT_HEAVISIDE) ||
                             (act >= HG_ACT_PLUS && act <= HG_ACT_TIMES) || act == HG_ACT_NEGATE ||
                             act == HG_ACT_CHOOSE;
    row->whole = act <= HG_ACT_FIX || (keeps_whole && a.whole && b.whole && c.whole);
    row->partial = a.partial || b.partial || c.partial;
    row->signless = a.signless && b.signless && c.signless;
    if (hg_gives_condition(act) || act == HG_ACT_ABS || act == HG_ACT_HYPOT) {
        row->signless = true;
    } else if (act == HG_ACT_TIMES) {
        row->signless |= hg_same(row->a, row->b);
    } else if (act == HG_ACT_MAX) {
        row->signless = a.signless || b.signless;
    } else if (act == HG_ACT_POWER || act == HG_ACT_SQRT) {
        const bool is_whole = act == HG_ACT_POWER && b.whole;
        row->partial |= !is_whole && !a.signless;
        row->signless = a.signless || (row->b.row == 0 && fmod(row->b.number, 2.0) == 0.0) ||
                        (row->b.row == 0 && !is_whole);
    } else if (act == HG_ACT_SMOOTH) {
        row->partial |= hg_smooth_of((hg_op)row->b.number)->fault != NULL;
        row->signless = row->b.number == HG_OP_EXP || row->b.number == HG_OP_COSH;
    } else if (act > HG_ACT_REM && act != HG_ACT_PLUS && act != HG_ACT_DIVIDE &&
               act != HG_ACT_CHOOSE) {
        row->partial |= act == HG_ACT_LOG10 || act == HG_ACT_FITTED;
        row->signless = false;
    }
}

static int *slot_of(const hg_recording *trace, const hg_operation *row) {
    const hg_quantity terms[] = {row->a, row->b, row->c};
    unsigned long long hash = (unsigned long long)row->act;
    for (int i = 0; i < 3; i++) {
        unsigned long long bits = 0;
        const double number = terms[i].number + 0.0;
        memcpy(&bits, &number, sizeof number);
        hash = (hash + bits + (unsigned long long)terms[i].row) * 0x9E3779B97F4A7C15ULL;
        hash ^= hash >> 32;
    }
    for (size_t at = (size_t)hash;; at++) {
        int *const slot = &trace->slots[at & (size_t)(trace->slot_count - 1)];
        const hg_operation *const other = &trace->rows[*slot];
        if (*slot == 0 || (other->act == row->act && hg_same(other->a, row->a) &&
                           hg_same(other->b, row->b) && hg_same(other->c, row->c))) {
            return slot;
        }
    }
}

hg_quantity hg_record(hg_recording *trace, hg_act act, hg_quantity a, hg_quantity b,
                      hg_quantity c) {
    if (2 * trace->count >= trace->slot_count) {
        trace->slot_count = trace->slot_count > 0 ? 4 * trace->slot_count : FIRST_SLOTS;
        trace->slots = HG_TAKE(trace->pool, int, trace->slot_count);
        for (int i = 1; i < trace->count; i++) {
            *slot_of(trace, &trace->rows[i]) = i;
        }
    }
    hg_operation row = {.a = a, .b = b, .c = c, .act = act};
    int *const slot = slot_of(trace, &row);
    if (*slot == 0) {
        if (trace->count > HG_TRACE_MAX_ROWS) {
            hg_abandon(trace->pool->context, HG_LIMIT, "it takes more than %d operations",
                       HG_TRACE_MAX_ROWS);
        }
        set_traits(trace, &row);
        *slot = trace->count;
        HG_APPEND(trace->pool, trace->rows, trace->count, row);
    }
    return (hg_quantity){0.0, *slot};
}

void hg_trace_init(hg_recording *trace, hg_pool *pool, int input_count) {
    *trace = (hg_recording){.pool = pool, .input_count = input_count, .guard = hg_plain(1.0)};
    HG_APPEND(pool, trace->rows, trace->count, (hg_operation){.act = HG_ACT_NOTHING});
    for (int k = 0; k < input_count; k++) {
        (void)hg_record(trace, HG_ACT_INPUT, hg_plain(k), hg_plain(0.0), hg_plain(0.0));
    }
}

int hg_trace_table(hg_recording *trace, hg_table table) {
    const size_t values = table.order > 0 ? (table.rows - 1) * (size_t)table.order : table.rows;
    hg_spend(trace, trace->table_count / 16.0);
    for (int i = 0; i < trace->table_count && table.rows > 0; i++) {
        const hg_table *const other = &trace->tables[i];
        if (other->rows == table.rows && other->order == table.order &&
            memcmp(other->values, table.values, values * sizeof(double)) == 0 &&
            memcmp(other->abscissas, table.abscissas, table.rows * sizeof(double)) == 0) {
            return i;
        }
    }
    HG_APPEND(trace->pool, trace->tables, trace->table_count, table);
    return trace->table_count - 1;
}

bool *hg_needed_rows(const hg_recording *trace, const hg_quantity *roots, int count) {
    bool *const needed = HG_TAKE(trace->pool, bool, trace->count);
    for (int k = 0; k < count; k++) {
        needed[roots[k].row] = true;
    }
    for (int i = trace->count - 1; i > 0; i--) {
        const hg_operation *const row = &trace->rows[i];
        if (needed[i]) {
            needed[row->a.row] = needed[row->b.row] = needed[row->c.row] = true;
        }
    }
    needed[0] = false;
    return needed;
}

static double table_value(const hg_table *table, double x) {
    size_t low = 0; /* becomes the count of abscissas up to x */
    for (size_t high = table->rows; low < high;) {
        const size_t middle = (low + high) / 2;
        if (table->abscissas[middle] <= x) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    if (table->order > 0) {
        const size_t pieces = table->rows - 1;
        const size_t piece = low == 0 ? 0 : low > pieces ? pieces - 1 : low - 1;
        double sum = 0.0;
        for (int k = 0; k < table->order; k++) {
            sum = sum * (x - table->abscissas[piece]) + table->values[piece + (size_t)k * pieces];
        }
        return sum;
    }
    if (low == 0 || low == table->rows) {
        return isnan(x) ? x : table->values[low - (low > 0)];
    }
    const double *const at = &table->abscissas[low - 1];
    const double *const value = &table->values[low - 1];
    return value[0] + (x - at[0]) / (at[1] - at[0]) * (value[1] - value[0]);
}

static double modulo(double a, double b) {
    const double left = b == 0.0 ? a : fmod(a, b);
    return left != 0.0 && (left < 0.0) != (b < 0.0) ? left + b : left;
}

static double switch_value(const hg_recording *trace, hg_act act, double a, double b) {
    switch (act) {
    case HG_ACT_SIGN:
        return isnan(a) ? a : (a > 0.0) - (a < 0.0);
    case HG_ACT_FLOOR:
        return floor(a);
    case HG_ACT_CEIL:
        return ceil(a);
    case HG_ACT_ROUND:
        return round(a);
    case HG_ACT_FIX:
        return trunc(a);
    case HG_ACT_ABS:
        return fabs(a);
    case HG_ACT_HEAVISIDE:
        return 0.5 + 0.5 * switch_value(trace, HG_ACT_SIGN, a, 0.0);
    case HG_ACT_MAX:
        return fmax(a, b);
    case HG_ACT_MIN:
        return fmin(a, b);
    case HG_ACT_MOD:
        return modulo(a, b);
    case HG_ACT_REM:
        return fmod(a, b);
    case HG_ACT_SQUARE:
        return modulo(a, 2.0 * HG_PI) < b * HG_PI / 50.0 ? 1.0 : -1.0;
    case HG_ACT_SAWTOOTH: {
        const double phase = modulo(a / (2.0 * HG_PI), 1.0);
        return 2.0 * (phase < b ? phase / b : (1.0 - phase) / (1.0 - b)) - 1.0;
    }
    case HG_ACT_ATAN2:
        return atan2(a, b);
    default: {
        const hg_table *const table = &trace->tables[(int)b];
        const bool has_value =
            table->rows > 0 && (act == HG_ACT_TABLE || (a >= table->abscissas[0] &&
                                                        a <= table->abscissas[table->rows - 1]));
        return has_value ? table_value(table, a) : NAN;
    }
    }
}

static bool holds(hg_act act, double a, double b) {
    switch (act) {
    case HG_ACT_GT:
        return a > b;
    case HG_ACT_GE:
        return a >= b;
    case HG_ACT_LT:
        return a < b;
    case HG_ACT_LE:
        return a <= b;
    case HG_ACT_AND:
        return a == 1.0 && b == 1.0;
    case HG_ACT_OR:
        return a == 1.0 || b == 1.0;
    case HG_ACT_NOT:
        return a != 1.0;
    default:
        return (a == b) == (act == HG_ACT_EQ);
    }
}

double hg_compute(const hg_recording *trace, hg_act act, double a, double b, double c) {
    switch (act) {
    case HG_ACT_PLUS:
        return a + b;
    case HG_ACT_MINUS:
        return a - b;
    case HG_ACT_TIMES:
        return a * b;
    case HG_ACT_DIVIDE:
        return a / b;
    case HG_ACT_POWER:
        return pow(a, b);
    case HG_ACT_NEGATE:
        return -a;
    case HG_ACT_SQRT:
        return sqrt(a);
    case HG_ACT_LOG10:
        return log10(a);
    case HG_ACT_HYPOT:
        return hypot(a, b);
    case HG_ACT_SMOOTH:
        return hg_smooth_of((hg_op)b)->value(a);
    case HG_ACT_CHOOSE:
        return a == 1.0 ? b : c;
    case HG_ACT_GAP:
        return b == 1.0 ? NAN : a;
    default:
        if (act > HG_ACT_TABLE) {
            return NAN;
        }
        return act <= HG_ACT_NE ? holds(act, a, b) : switch_value(trace, act, a, b);
    }
}
