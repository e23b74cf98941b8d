#include "trace/write.h"

#include "base/text.h"
#include "model/operations.h"

#include <stdio.h>
#include <string.h>

/* No text nests deeper than half its length. */
enum { LONGEST_REPEATED = 60, LONGEST = 400 };

typedef enum { CLOSED, POWER, PRODUCT, SUM } rank;

typedef struct {
    const char *text;
    rank rank;
} phrase;

/* In a form, A, B and C stand for the operands. One whose rank is above its limit gets brackets. */
static const struct {
    const char *form;
    rank rank, left, right;
} FORMS[HG_ACT_COUNT] = {
    [HG_ACT_GT] = {"(A > B)", CLOSED, CLOSED, CLOSED},
    [HG_ACT_GE] = {"(A >= B)", CLOSED, CLOSED, CLOSED},
    [HG_ACT_LT] = {"(A < B)", CLOSED, CLOSED, CLOSED},
    [HG_ACT_LE] = {"(A <= B)", CLOSED, CLOSED, CLOSED},
    [HG_ACT_AND] = {"(A & B)", CLOSED, CLOSED, CLOSED},
    [HG_ACT_OR] = {"(A | B)", CLOSED, CLOSED, CLOSED},
    [HG_ACT_NOT] = {"(~A)", CLOSED, CLOSED, CLOSED},
    [HG_ACT_PLUS] = {"A + B", SUM, SUM, PRODUCT},
    [HG_ACT_MINUS] = {"A - B", SUM, SUM, PRODUCT},
    [HG_ACT_NEGATE] = {"-A", SUM, PRODUCT, CLOSED},
    [HG_ACT_TIMES] = {"A*B", PRODUCT, PRODUCT, POWER},
    [HG_ACT_DIVIDE] = {"A/B", PRODUCT, PRODUCT, POWER},
    [HG_ACT_POWER] = {"A^B", POWER, CLOSED, CLOSED},
    [HG_ACT_SIGN] = {"sign(A)", CLOSED, SUM, SUM},
    [HG_ACT_FLOOR] = {"floor(A)", CLOSED, SUM, SUM},
    [HG_ACT_CEIL] = {"ceil(A)", CLOSED, SUM, SUM},
    [HG_ACT_ROUND] = {"round(A)", CLOSED, SUM, SUM},
    [HG_ACT_FIX] = {"fix(A)", CLOSED, SUM, SUM},
    [HG_ACT_ABS] = {"abs(A)", CLOSED, SUM, SUM},
    [HG_ACT_HEAVISIDE] = {"heaviside(A)", CLOSED, SUM, SUM},
    [HG_ACT_MAX] = {"max(A, B)", CLOSED, SUM, SUM},
    [HG_ACT_MIN] = {"min(A, B)", CLOSED, SUM, SUM},
    [HG_ACT_MOD] = {"mod(A, B)", CLOSED, SUM, SUM},
    [HG_ACT_REM] = {"rem(A, B)", CLOSED, SUM, SUM},
    [HG_ACT_SQUARE] = {"square(A, B)", CLOSED, SUM, SUM},
    [HG_ACT_SAWTOOTH] = {"sawtooth(A, B)", CLOSED, SUM, SUM},
    [HG_ACT_ATAN2] = {"atan2(A, B)", CLOSED, SUM, SUM},
    [HG_ACT_SQRT] = {"sqrt(A)", CLOSED, SUM, SUM},
    [HG_ACT_LOG10] = {"log10(A)", CLOSED, SUM, SUM},
    [HG_ACT_HYPOT] = {"hypot(A, B)", CLOSED, SUM, SUM},
    [HG_ACT_CHOOSE] = {"ifelse(A, B, C)", CLOSED, SUM, SUM},
    [HG_ACT_UNDEFINED] = {"undefined(A)", CLOSED, SUM, SUM},
    [HG_ACT_SMOOTH] = {"B(A)", CLOSED, SUM, SUM},
    [HG_ACT_TABLE] = {"B(A)", CLOSED, SUM, SUM},
    [HG_ACT_FITTED] = {"B(A)", CLOSED, SUM, SUM},
};

typedef struct {
    const hg_recording *trace;
    phrase *phrases;
    const char **table_names;
    const char *mark; /* in the names that are made here, to keep them apart from the inputs' */
    hg_text definitions;
    int definition_count;
    bool is_finite;
    hg_written *written;
} writer;

static const char *filled(hg_pool *pool, const char *form, const phrase *operands,
                          const rank *limits) {
    size_t room = strlen(form) + 1;
    for (const char *at = form; *at != '\0'; at++) {
        room += *at >= 'A' && *at <= 'C' ? strlen(operands[*at - 'A'].text) + 2 : 0;
    }
    char *const text = HG_TAKE(pool, char, room);
    for (char *to = text; *form != '\0'; form++) {
        if (*form < 'A' || *form > 'C') {
            *to++ = *form;
            continue;
        }
        const phrase *const operand = &operands[*form - 'A'];
        const bool is_loose = operand->rank > limits[*form - 'A'];
        const size_t length = strlen(operand->text);
        to[0] = '(';
        memcpy(to + is_loose, operand->text, length);
        to += length + is_loose;
        if (is_loose) {
            *to++ = ')';
        }
    }
    return text;
}

static phrase phrase_of(writer *w, hg_quantity term) {
    if (term.row != 0) {
        return w->phrases[term.row];
    }
    w->is_finite = w->is_finite && isfinite(term.number);
    const double number = term.number + 0.0;
    return (phrase){number == 0.0 ? "0"
                                  : hg_number_text(w->trace->pool->context, number, HG_FULL_DIGITS),
                    number < 0.0 ? SUM : CLOSED};
}

static const char *new_name(const writer *w, const char *stem, int number) {
    const size_t room = strlen(stem) + strlen(w->mark) + sizeof "2147483647";
    char *const name = HG_TAKE(w->trace->pool, char, room);
    (void)snprintf(name, room, "%s%s%d", stem, w->mark, number);
    return name;
}

static const char *table_name(writer *w, int index) {
    if (w->table_names[index] == NULL) {
        hg_table table = w->trace->tables[index];
        table.name = w->table_names[index] = new_name(w, "table", index + 1);
        HG_APPEND(w->trace->pool, w->written->tables, w->written->table_count, table);
    }
    return w->table_names[index];
}

/* Beyond the ends of a fitted table the run stops, so that the table can be made longer. */
static phrase within_ends(writer *w, const hg_table *table, phrase at, phrase value) {
    static const rank limits[] = {CLOSED, CLOSED, CLOSED};
    hg_pool *const pool = w->trace->pool;
    const phrase ends[] = {at, phrase_of(w, hg_plain(table->abscissas[0])),
                           phrase_of(w, hg_plain(table->abscissas[table->rows - 1]))};
    const phrase parts[] = {at, {filled(pool, "((A < B) | (A > C))", ends, limits), CLOSED}, value};
    return (phrase){filled(pool, "ifelse(B, undefined(A), C)", parts, limits), CLOSED};
}

static phrase row_phrase(writer *w, const hg_operation *row) {
    const bool looks_up = row->act == HG_ACT_TABLE || row->act == HG_ACT_FITTED;
    const hg_table *const table = looks_up ? &w->trace->tables[(int)row->b.number] : NULL;
    const hg_act act = looks_up && table->rows == 0 ? HG_ACT_UNDEFINED : row->act;
    phrase operands[] = {phrase_of(w, row->a), {"", CLOSED}, phrase_of(w, row->c)};
    if (act == HG_ACT_SMOOTH) {
        operands[1].text = hg_smooth_of((hg_op)row->b.number)->name;
    } else if (looks_up && table->rows > 0) {
        operands[1].text = table_name(w, (int)row->b.number);
    } else {
        operands[1] = phrase_of(w, row->b);
    }
    const rank limits[] = {FORMS[act].left, FORMS[act].right, SUM};
    const phrase made = {filled(w->trace->pool, FORMS[act].form, operands, limits),
                         FORMS[act].rank};
    return looks_up && act == HG_ACT_FITTED ? within_ends(w, table, operands[0], made) : made;
}

static phrase defined(writer *w, const hg_operation *row, phrase value) {
    const char *const name =
        new_name(w, hg_gives_condition(row->act) ? "c" : "a", ++w->definition_count);
    hg_text_add(&w->definitions, "%s%s := %s", w->definition_count > 1 ? "; " : "", name,
                value.text);
    return (phrase){name, CLOSED};
}

/* _, or as many more letters as no input has after a first _. */
static const char *free_mark(const hg_recording *trace, const char *const *names) {
    size_t length = 1;
    for (int k = 0; k < trace->input_count; k++) {
        const char *const at = strchr(names[k], '_');
        const size_t taken = at != NULL ? 1 + strspn(at + 1, "h") : 0;
        const bool is_numbered = at != NULL && at[taken] >= '0' && at[taken] <= '9';
        length = is_numbered && taken >= length ? taken + 1 : length;
    }
    char *const mark = memset(HG_TAKE(trace->pool, char, length + 1), 'h', length);
    mark[0] = '_';
    return mark;
}

bool hg_write_terms(const hg_recording *trace, const hg_quantity *roots, int count,
                    const char *const *input_names, hg_written *written) {
    hg_pool *const pool = trace->pool;
    const bool *const needed = hg_needed_rows(trace, roots, count);
    int *const uses = HG_TAKE(pool, int, trace->count);
    for (int i = 1; i < trace->count; i++) {
        uses[trace->rows[i].a.row] += needed[i] * (trace->rows[i].act == HG_ACT_FITTED ? 2 : 1);
        uses[trace->rows[i].b.row] += needed[i];
        uses[trace->rows[i].c.row] += needed[i];
    }
    for (int k = 0; k < count; k++) {
        uses[roots[k].row]++;
    }
    *written = (hg_written){.texts = HG_TAKE(pool, const char *, count)};
    writer w = {trace,
                HG_TAKE(pool, phrase, trace->count),
                HG_TAKE(pool, const char *, trace->table_count),
                free_mark(trace, input_names),
                {pool->context, NULL, 0},
                0,
                true,
                written};
    for (int i = 1; i < trace->count; i++) {
        if (i <= trace->input_count) {
            w.phrases[i] = (phrase){input_names[i - 1], CLOSED};
        } else if (needed[i]) {
            const phrase made = row_phrase(&w, &trace->rows[i]);
            const bool is_long = strlen(made.text) > (uses[i] > 1 ? LONGEST_REPEATED : LONGEST);
            w.phrases[i] = is_long ? defined(&w, &trace->rows[i], made) : made;
        }
    }
    for (int k = 0; k < count; k++) {
        written->texts[k] = phrase_of(&w, roots[k]).text;
    }
    written->definitions = w.definitions.bytes;
    return w.is_finite;
}
