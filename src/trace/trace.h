/* A trace: the list of what a function does to its inputs, operands before their users.
 *
 * It stands between a function's source and the text of a model. Unlike a model's tape it has
 * conditions as the host has them, and values that are NaN under a condition. No operation is
 * listed twice. Past a limit the work is abandoned with HG_LIMIT. */
#ifndef HG_TRACE_TRACE_H
#define HG_TRACE_TRACE_H

#include "hgosc/model.h"
#include "script/pool.h"

#include <math.h>

enum { HG_TRACE_MAX_ROWS = 300000, HG_TRACE_MAX_STEPS = 3000000, HG_TRACE_MAX_DEPTH = 2000 };

/* The result of a row, or with the row 0 a plain number. */
typedef struct {
    double number;
    int row;
} hg_quantity;

typedef enum {
    HG_ACT_NOTHING, /* row 0 */
    HG_ACT_GT,      /* conditions, from here to HG_ACT_NE */
    HG_ACT_GE,
    HG_ACT_LT,
    HG_ACT_LE,
    HG_ACT_AND,
    HG_ACT_OR,
    HG_ACT_NOT,
    HG_ACT_EQ, /* these two are never listed */
    HG_ACT_NE,
    HG_ACT_SIGN, /* switches, from here to HG_ACT_TABLE */
    HG_ACT_FLOOR,
    HG_ACT_CEIL,
    HG_ACT_ROUND,
    HG_ACT_FIX,
    HG_ACT_ABS,
    HG_ACT_HEAVISIDE,
    HG_ACT_MAX,
    HG_ACT_MIN,
    HG_ACT_MOD,
    HG_ACT_REM,
    HG_ACT_SQUARE,
    HG_ACT_SAWTOOTH,
    HG_ACT_ATAN2,
    HG_ACT_FITTED, /* as the next, but without a value beyond the table's ends */
    HG_ACT_TABLE,  /* b is the index of the table */
    HG_ACT_PLUS,
    HG_ACT_MINUS,
    HG_ACT_TIMES,
    HG_ACT_DIVIDE,
    HG_ACT_POWER,
    HG_ACT_NEGATE,
    HG_ACT_SQRT,
    HG_ACT_LOG10,
    HG_ACT_HYPOT,
    HG_ACT_SMOOTH, /* b is the hg_op of a smooth function of the language */
    HG_ACT_CHOOSE, /* b where the condition a holds, and else c */
    HG_ACT_GAP,    /* a, but NaN where the condition b holds; no other operation takes one */
    HG_ACT_UNDEFINED,
    HG_ACT_INPUT, /* rows 1, 2, ...: t, the state, the parameters */
    HG_ACT_COUNT
} hg_act;

typedef struct {
    hg_quantity a, b, c; /* 0 where it has fewer */
    hg_act act;
    bool whole;    /* it is always a whole number */
    bool partial;  /* it may have no real value */
    bool signless; /* it is never negative */
    bool zeroed;   /* it was dropped somewhere as a factor of zero */
} hg_operation;

typedef struct {
    hg_pool *pool;
    hg_operation *rows; /* they move as more are added */
    int count;
    int input_count;
    int *slots; /* open addressing, for finding equal rows */
    int slot_count;
    hg_table *tables;
    int table_count;
    hg_quantity guard; /* the condition of the branch that the function is in */
    int steps;
    int depth;
} hg_recording;

static inline hg_quantity hg_plain(double number) {
    return (hg_quantity){number, 0};
}

static inline bool hg_is(hg_quantity a, double number) {
    return a.row == 0 && a.number == number;
}

static inline bool hg_same(hg_quantity a, hg_quantity b) {
    return a.row == b.row && (a.number == b.number || (isnan(a.number) && isnan(b.number)));
}

static inline hg_act hg_act_of(const hg_recording *trace, hg_quantity a) {
    return trace->rows[a.row].act;
}

static inline bool hg_gives_condition(hg_act act) {
    return act >= HG_ACT_GT && act <= HG_ACT_NE;
}

static inline bool hg_compares(hg_act act) {
    return act >= HG_ACT_GT && act <= HG_ACT_LE;
}

void hg_trace_init(hg_recording *trace, hg_pool *pool, int input_count);

/* Counts work, and lets the host interrupt. */
void hg_spend(hg_recording *trace, double steps);

/* Counts one more level of recursion, which the caller takes off trace->depth again. */
void hg_descend(hg_recording *trace);

/* Lists an operation as it stands, unless it is there already. rules.h is the usual way in. */
hg_quantity hg_record(hg_recording *trace, hg_act act, hg_quantity a, hg_quantity b, hg_quantity c);

/* The index of an equal table, or else of this one, which is not copied. */
int hg_trace_table(hg_recording *trace, hg_table table);

/* Marks in a new array the rows that the roots need. */
bool *hg_needed_rows(const hg_recording *trace, const hg_quantity *roots, int count);

/* An operation on plain numbers; NaN where the result is not real. */
double hg_compute(const hg_recording *trace, hg_act act, double a, double b, double c);

#endif
