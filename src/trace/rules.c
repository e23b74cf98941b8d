#include "trace/rules.h"

enum { DEEPEST_SIGN = 3, DEEPEST_GATE = 4 };

static const hg_quantity ZERO = {0.0, 0};
static const hg_quantity ONE = {1.0, 0};
static const hg_quantity HALF = {0.5, 0};
static const hg_quantity NO_RULE = {0.0, -1};

static bool is_whole(const hg_recording *trace, hg_quantity a) {
    return a.row != 0 ? trace->rows[a.row].whole : a.number == round(a.number);
}

static bool is_truth(const hg_recording *trace, hg_quantity a) {
    return hg_is(a, 0.0) || hg_is(a, 1.0) || hg_gives_condition(hg_act_of(trace, a));
}

/* The core watches every switch all the time. So the argument of one inside a branch needs a value
 * where that is not taken, as in if d > 0, F = max(d^1.5 + c*v, 0); end. */
static hg_quantity guarded(hg_recording *trace, hg_quantity a) {
    const double stand_in = 0.57735026918962584; /* any number on which no switch rests */
    return trace->rows[a.row].partial ? hg_ifelse(trace, trace->guard, a, hg_plain(stand_in)) : a;
}

/* ---- Comparisons. Flags and counters rest on the very values that they are compared with. Such a
 * comparison becomes the condition that set the flag, or moves half a unit away. ---- */

/* Whatever lies from low to high counts as equal. */
static hg_quantity within(hg_recording *trace, hg_act act, hg_quantity a, hg_quantity low,
                          hg_quantity high) {
    if (hg_compares(act)) {
        return hg_record(trace, act, a, act == HG_ACT_GT || act == HG_ACT_LE ? high : low, ZERO);
    }
    const hg_quantity above = within(trace, HG_ACT_GE, a, low, high);
    const hg_quantity equal =
        hg_do(trace, HG_ACT_AND, above, within(trace, HG_ACT_LE, a, low, high));
    return act == HG_ACT_EQ ? equal : hg_do1(trace, HG_ACT_NOT, equal);
}

static hg_quantity compare_flag(hg_recording *trace, hg_act act, hg_quantity a, hg_quantity b) {
    const hg_operation row = trace->rows[a.row];
    if (hg_gives_condition(row.act)) {
        return hg_ifelse(trace, a, hg_do(trace, act, ONE, b), hg_do(trace, act, ZERO, b));
    }
    if (row.act == HG_ACT_SIGN) {
        static const hg_act acts[] = {HG_ACT_GT, HG_ACT_EQ, HG_ACT_GE,
                                      HG_ACT_LT, HG_ACT_NE, HG_ACT_LE};
        int signs = 0; /* those for which it holds, as bits */
        for (int k = 0; k < 3; k++) {
            signs |= (int)hg_compute(trace, act, 1.0 - k, b.number, 0.0) << k;
        }
        return signs % 7 == 0 ? hg_plain(signs == 7) : hg_do(trace, acts[signs - 1], row.a, ZERO);
    }
    if (row.act == HG_ACT_CHOOSE && (row.b.row == 0 || row.c.row == 0)) {
        const hg_quantity first = hg_do(trace, act, row.b, b);
        return hg_ifelse(trace, row.a, first, hg_do(trace, act, row.c, b));
    }
    return NO_RULE;
}

static hg_quantity compare(hg_recording *trace, hg_act act, hg_quantity a, hg_quantity b) {
    if (a.row == 0 || (b.row != 0 && b.row < a.row)) {
        const int turn = !hg_compares(act) ? 0 : act <= HG_ACT_GE ? 2 : -2;
        return compare(trace, (hg_act)((int)act + turn), b, a);
    }
    if (hg_same(a, b) || isinf(b.number)) {
        return hg_do(trace, act, ZERO, hg_plain(b.number));
    }
    const hg_quantity of_flag = b.row == 0 ? compare_flag(trace, act, a, b) : NO_RULE;
    if (of_flag.row >= 0) {
        return of_flag;
    }
    const hg_quantity margin = is_whole(trace, a) && is_whole(trace, b) ? HALF : ZERO;
    a = guarded(trace, a);
    b = guarded(trace, b);
    const hg_quantity low = hg_do(trace, HG_ACT_MINUS, b, margin);
    return within(trace, act, a, low, hg_do(trace, HG_ACT_PLUS, b, margin));
}

/* ---- Logic ---- */

static hg_quantity negation(hg_recording *trace, hg_quantity a) {
    const hg_operation row = trace->rows[a.row];
    if (hg_compares(row.act)) {
        return hg_record(trace, (hg_act)(HG_ACT_GT + HG_ACT_LE - row.act), row.a, row.b, ZERO);
    }
    return row.act == HG_ACT_NOT ? row.a : NO_RULE;
}

/* For and, or, max and min: one number leaves the other operand, and one leaves itself. */
static hg_quantity lattice(hg_quantity a, hg_quantity b, double neutral, double ruling) {
    if (hg_same(a, b) || hg_is(b, neutral) || hg_is(a, ruling)) {
        return a;
    }
    return hg_is(a, neutral) || hg_is(b, ruling) ? b : NO_RULE;
}

/* A side of a choice need not ask for its condition again. */
static hg_quantity given(hg_recording *trace, hg_quantity condition, hg_quantity value,
                         bool holds) {
    const hg_operation row = trace->rows[value.row];
    if (row.act == HG_ACT_CHOOSE && hg_same(row.a, condition)) {
        return holds ? row.b : row.c;
    }
    if (row.act == HG_ACT_CHOOSE && hg_same(row.a, hg_do1(trace, HG_ACT_NOT, condition))) {
        return holds ? row.c : row.b;
    }
    return value;
}

static hg_quantity choice(hg_recording *trace, hg_quantity condition, hg_quantity a,
                          hg_quantity b) {
    a = given(trace, condition, a, true);
    b = given(trace, condition, b, false);
    if (hg_same(a, b)) {
        return a;
    }
    if (!is_truth(trace, a) || !is_truth(trace, b)) {
        return hg_record(trace, HG_ACT_CHOOSE, condition, a, b);
    }
    if (hg_is(a, 1.0)) {
        return hg_do(trace, HG_ACT_OR, condition, b);
    }
    const hg_quantity opposite = hg_do1(trace, HG_ACT_NOT, condition);
    if (hg_is(b, 1.0)) {
        return hg_do(trace, HG_ACT_OR, opposite, a);
    }
    const hg_quantity first = hg_do(trace, HG_ACT_AND, condition, a);
    return hg_do(trace, HG_ACT_OR, first, hg_do(trace, HG_ACT_AND, opposite, b));
}

/* ---- Arithmetic ---- */

/* Takes a factor that is a condition out of a product, and gives it; 1 if there is none. */
static hg_quantity take_gate(hg_recording *trace, hg_quantity *value, int depth) {
    hg_operation row = trace->rows[value->row];
    hg_quantity gate = ONE;
    if (hg_gives_condition(row.act)) {
        gate = *value;
        *value = ONE;
    } else if (depth > 0 && (row.act == HG_ACT_TIMES || row.act == HG_ACT_NEGATE)) {
        gate = take_gate(trace, &row.a, depth - 1);
        gate = gate.row != 0 ? gate : take_gate(trace, &row.b, depth - 1);
        *value = gate.row != 0 ? hg_do(trace, row.act, row.a, row.b) : *value;
    }
    return gate;
}

/* For the host (d > 0)*d^1.5 is 0 where the power is complex, so the power must not count there. */
static hg_quantity product(hg_recording *trace, hg_quantity a, hg_quantity b) {
    if (hg_is(a, 0.0) || hg_is(b, 0.0)) {
        trace->rows[a.row + b.row].zeroed = true;
        return ZERO;
    }
    if (hg_is(a, 1.0) || hg_is(b, 1.0)) {
        return hg_is(a, 1.0) ? b : a;
    }
    hg_quantity gate = trace->rows[b.row].partial ? take_gate(trace, &a, DEEPEST_GATE) : ONE;
    if (gate.row == 0 && trace->rows[a.row].partial) {
        gate = take_gate(trace, &b, DEEPEST_GATE);
    }
    return gate.row == 0 ? NO_RULE : hg_ifelse(trace, gate, hg_do(trace, HG_ACT_TIMES, a, b), ZERO);
}

/* A negative number has whole powers only, as in (-1)^floor(t). */
static hg_quantity power(hg_recording *trace, hg_quantity a, hg_quantity b) {
    if (a.row == 0 && a.number < 0.0 && is_whole(trace, b)) {
        const hg_quantity size = hg_do(trace, HG_ACT_POWER, hg_plain(-a.number), b);
        const hg_quantity odd = hg_do(trace, HG_ACT_MOD, b, hg_plain(2.0));
        const hg_quantity twice = hg_do(trace, HG_ACT_TIMES, hg_plain(2.0), odd);
        return hg_do(trace, HG_ACT_TIMES, size, hg_do(trace, HG_ACT_MINUS, ONE, twice));
    }
    return hg_is(b, 1.0) ? a : hg_is(b, 0.0) || hg_is(a, 1.0) ? ONE : NO_RULE;
}

static bool has_sign_factor(const hg_recording *trace, hg_quantity a, int depth) {
    const hg_operation *const row = &trace->rows[a.row];
    return row->act == HG_ACT_SIGN ||
           (depth > 0 && (row->act == HG_ACT_TIMES || row->act == HG_ACT_DIVIDE) &&
            (has_sign_factor(trace, row->a, depth - 1) ||
             has_sign_factor(trace, row->b, depth - 1)));
}

/* abs(sign(v)*g) is abs(sign(v))*abs(g), so that no moving argument of a switch jumps. */
static hg_quantity magnitude(hg_recording *trace, hg_quantity a) {
    const hg_operation row = trace->rows[a.row];
    if (row.act == HG_ACT_SIGN || !has_sign_factor(trace, a, DEEPEST_SIGN)) {
        return NO_RULE;
    }
    const hg_quantity first = hg_do1(trace, HG_ACT_ABS, row.a);
    return hg_do(trace, row.act, first, hg_do1(trace, HG_ACT_ABS, row.b));
}

/* Only floor and ceil repeat on both sides of zero, as a periodic force must. */
static hg_quantity rounded(hg_recording *trace, hg_act act, hg_quantity a) {
    if (trace->rows[a.row].whole) {
        return a;
    }
    if (trace->rows[a.row].signless && (act == HG_ACT_FIX || act == HG_ACT_ROUND)) {
        return hg_do1(trace, HG_ACT_FLOOR,
                      hg_do(trace, HG_ACT_PLUS, a, act == HG_ACT_FIX ? ZERO : HALF));
    }
    return NO_RULE;
}

static hg_quantity whole_quotient(hg_recording *trace, hg_quantity a, hg_quantity m) {
    return hg_do1(trace, HG_ACT_FLOOR,
                  hg_do(trace, HG_ACT_DIVIDE, hg_do(trace, HG_ACT_PLUS, a, HALF), m));
}

/* A whole number would rest right on a jump of the remainder. */
static hg_quantity left_over(hg_recording *trace, hg_act act, hg_quantity a, hg_quantity m) {
    if (act == HG_ACT_MOD && hg_is(m, 0.0)) {
        return a;
    }
    if (act == HG_ACT_REM && trace->rows[a.row].signless &&
        (trace->rows[m.row].signless || m.number > 0.0)) {
        return hg_do(trace, HG_ACT_MOD, a, m);
    }
    if (!trace->rows[a.row].whole || m.number < 1.0 || !is_whole(trace, m)) {
        return NO_RULE;
    }
    hg_quantity quotient = whole_quotient(trace, a, m);
    if (act == HG_ACT_REM) {
        const hg_quantity down = whole_quotient(trace, hg_do1(trace, HG_ACT_NEGATE, a), m);
        const hg_quantity up = hg_do1(trace, HG_ACT_NEGATE, down);
        quotient = hg_ifelse(trace, hg_do(trace, HG_ACT_GE, a, ZERO), quotient, up);
    }
    const hg_quantity taken = hg_do(trace, HG_ACT_TIMES, m, quotient);
    return hg_do(trace, HG_ACT_MINUS, a, taken);
}

static hg_quantity by_rule(hg_recording *trace, hg_act act, hg_quantity a, hg_quantity b,
                           hg_quantity c) {
    const hg_operation *const inner = &trace->rows[a.row];
    switch (act) {
    case HG_ACT_PLUS:
        return hg_is(a, 0.0) ? b : hg_is(b, 0.0) ? a : NO_RULE;
    case HG_ACT_MINUS:
        if (hg_is(a, 0.0)) {
            return hg_do1(trace, HG_ACT_NEGATE, b);
        }
        return hg_is(b, 0.0) ? a : hg_same(a, b) ? ZERO : NO_RULE;
    case HG_ACT_TIMES:
        return product(trace, a, b);
    case HG_ACT_DIVIDE:
        return hg_is(b, 1.0) ? a : hg_is(a, 0.0) || isinf(b.number) ? ZERO : NO_RULE;
    case HG_ACT_POWER:
        return power(trace, a, b);
    case HG_ACT_SQRT:
        return inner->act == HG_ACT_POWER && hg_is(inner->b, 2.0)
                   ? hg_do1(trace, HG_ACT_ABS, inner->a)
                   : NO_RULE;
    case HG_ACT_ABS:
        return magnitude(trace, a);
    case HG_ACT_MAX:
        return lattice(a, b, -INFINITY, INFINITY);
    case HG_ACT_MIN:
        return lattice(a, b, INFINITY, -INFINITY);
    case HG_ACT_AND:
        return lattice(a, b, 1.0, 0.0);
    case HG_ACT_OR:
        return lattice(a, b, 0.0, 1.0);
    case HG_ACT_NOT:
        return negation(trace, a);
    case HG_ACT_CHOOSE:
        return choice(trace, a, b, c);
    case HG_ACT_MOD:
    case HG_ACT_REM:
        return left_over(trace, act, a, b);
    case HG_ACT_GAP:
        return hg_is(b, 0.0) ? a : hg_is(b, 1.0) ? hg_plain(NAN) : NO_RULE;
    default:
        if (hg_gives_condition(act)) {
            return compare(trace, act, a, b);
        }
        return act >= HG_ACT_FLOOR && act <= HG_ACT_FIX ? rounded(trace, act, a) : NO_RULE;
    }
}

/* ---- Gaps. One stays the last operation, so that isnan can be answered. ---- */

static bool has_gap(const hg_recording *trace, hg_quantity a) {
    return isnan(a.number) || hg_act_of(trace, a) == HG_ACT_GAP;
}

hg_quantity hg_open_gap(const hg_recording *trace, hg_quantity *term) {
    const hg_operation *const row = &trace->rows[term->row];
    if (!has_gap(trace, *term)) {
        return ZERO;
    }
    const hg_quantity missing = term->row != 0 ? row->b : ONE;
    *term = term->row != 0 ? row->a : ONE;
    return missing;
}

static hg_quantity with_gaps(hg_recording *trace, hg_act act, hg_quantity a, hg_quantity b,
                             hg_quantity c) {
    const hg_quantity gaps[] = {hg_open_gap(trace, &a), hg_open_gap(trace, &b),
                                hg_open_gap(trace, &c)};
    if (act == HG_ACT_CHOOSE) {
        const hg_quantity value = hg_is(gaps[1], 1.0)   ? c
                                  : hg_is(gaps[2], 1.0) ? b
                                                        : hg_ifelse(trace, a, b, c);
        return hg_do(trace, HG_ACT_GAP, value, hg_ifelse(trace, a, gaps[1], gaps[2]));
    }
    if (act == HG_ACT_MAX || act == HG_ACT_MIN) {
        const hg_quantity first = hg_ifelse(trace, gaps[0], b, a);
        const hg_quantity value = hg_do(trace, act, first, hg_ifelse(trace, gaps[1], a, b));
        return hg_do(trace, HG_ACT_GAP, value, hg_do(trace, HG_ACT_AND, gaps[0], gaps[1]));
    }
    const hg_quantity missing = hg_do(trace, HG_ACT_OR, gaps[0], gaps[1]);
    const hg_quantity value = hg_do(trace, act, a, b);
    return hg_gives_condition(act) ? hg_ifelse(trace, missing, hg_plain(act == HG_ACT_NE), value)
                                   : hg_do(trace, HG_ACT_GAP, value, missing);
}

hg_quantity hg_do3(hg_recording *trace, hg_act act, hg_quantity a, hg_quantity b, hg_quantity c) {
    if (act == HG_ACT_CHOOSE && a.row == 0) {
        return a.number == 1.0 ? b : c;
    }
    if (a.row == 0 && b.row == 0) {
        return hg_plain(hg_compute(trace, act, a.number, b.number, 0.0));
    }
    hg_descend(trace);
    hg_quantity result;
    if (act != HG_ACT_GAP && (has_gap(trace, a) || has_gap(trace, b) || has_gap(trace, c))) {
        result = with_gaps(trace, act, a, b, c);
    } else {
        if (act >= HG_ACT_SIGN && act <= HG_ACT_TABLE) {
            a = guarded(trace, a);
            b = guarded(trace, b);
        }
        result = by_rule(trace, act, a, b, c);
        result = result.row >= 0 ? result : hg_record(trace, act, a, b, c);
    }
    trace->depth--;
    return result;
}

hg_quantity hg_join(hg_recording *trace, hg_act act, hg_quantity *terms, int count) {
    for (; count > 1; count = (count + 1) / 2) {
        for (int k = 0; k < count; k += 2) {
            terms[k / 2] = k + 1 < count ? hg_do(trace, act, terms[k], terms[k + 1]) : terms[k];
        }
    }
    return terms[0];
}
