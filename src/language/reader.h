/* Reading the text of a model: characters, then tokens, then names with their meanings, then nodes.
 * All but the model lives in scratch memory, and a refusal abandons the work. */
#ifndef HG_LANGUAGE_READER_H
#define HG_LANGUAGE_READER_H

#include "base/names.h"
#include "model/model.h"

/* ---- characters.c ---- */

/* A character with its look-alikes made one: ASCII, or one of these, or a Greek letter. */
enum {
    HG_CHAR_UNKNOWN = 0x100,
    HG_CHAR_DOUBLE_PRIME,
    HG_CHAR_DOT,        /* combining, over the letter before */
    HG_CHAR_DOUBLE_DOT, /* likewise */
    HG_CHAR_AT_MOST,
    HG_CHAR_AT_LEAST,
    HG_CHAR_ROOT,
    HG_CHAR_GREEK
};

typedef struct {
    int code;
    int bytes;
    int dots;          /* over a letter, as in the one character for x with a dot */
    bool raised;       /* a superscript digit or sign */
    bool lowered;      /* a subscript digit */
    const char *greek; /* the name of a Greek letter */
} hg_character;

hg_character hg_read_character(const char *text);
bool hg_is_greek_name(const char *name);

/* ---- tokens.c ---- */

typedef enum {
    HG_TOKEN_END,
    HG_TOKEN_SEPARATOR, /* between two equations of one text */
    HG_TOKEN_NUMBER,
    HG_TOKEN_NAME,
    HG_TOKEN_OPEN,
    HG_TOKEN_CLOSE,
    HG_TOKEN_BAR,
    HG_TOKEN_COMMA,
    HG_TOKEN_PLUS,
    HG_TOKEN_MINUS,
    HG_TOKEN_TIMES,
    HG_TOKEN_OVER,
    HG_TOKEN_POWER,
    HG_TOKEN_NOT,
    HG_TOKEN_AND,
    HG_TOKEN_COLON,
    HG_TOKEN_DEFINE,
    HG_TOKEN_EQUALS,
    HG_TOKEN_LESS, /* the comparisons come last */
    HG_TOKEN_AT_MOST,
    HG_TOKEN_MORE,
    HG_TOKEN_AT_LEAST
} hg_token_kind;

typedef struct {
    int node;
    bool condition; /* it is 0 or 1, so &, | and ~ may take it */
} hg_value;

typedef struct hg_symbol {
    const char *name;
    int order; /* of an unknown: 2 for a position, 1 for a velocity or a first-order state */
    struct hg_symbol *partner; /* x and y of x' = y */
    struct hg_symbol *bend;    /* the unknown that stands for its second derivative, or NULL */
    int coordinate;            /* the index of an unknown, or -1 */
    int parameter;             /* likewise */
    bool declared;             /* the caller knows it as a parameter */
    bool plain;                /* it occurs without a second derivative */
    bool taken;                /* it has served as notation, as dt does in dx/dt */
    bool prefixed;             /* its acceleration is spelt ddx, so dx is its velocity */
    bool chained;              /* it is the bend of another */
    bool defined;              /* by name := value */
    bool has_value;            /* that has been read */
    hg_value value;
    const hg_table *offered;
    const hg_spline *table; /* made from that when it is first used */
} hg_symbol;

typedef struct {
    hg_token_kind kind;
    int start; /* in bytes */
    int end;
    int order;         /* of the derivative of a name */
    hg_symbol *symbol; /* of a name */
    double value;      /* of a number */
    bool typeset;      /* a Greek name or a superscript, whose end is plain to see */
} hg_token;

typedef enum {
    HG_EQUATION,
    HG_DEFINITION,
    HG_BOUND,
    HG_RESTITUTION,
    HG_FRICTION,
    HG_TRIGGER,
    HG_ASSIGNMENT,
    HG_EVENT,
    HG_CONDITION,
    HG_GUESS
} hg_role;

typedef struct {
    const char *text;
    hg_token *tokens; /* the last is HG_TOKEN_END */
    hg_role role;
} hg_line;

typedef struct {
    hg_line *lines;
    int count;
} hg_lines;

typedef struct {
    hg_context *context;
    hg_model *model;
    hg_symbol **symbols; /* open addressing */
    size_t symbol_slots;
    int symbol_count;
    bool v_is_velocity;
    bool first_order; /* there are more equations than second derivatives */
    bool past_equations;
    const hg_symbol *variable; /* of a boundary value problem */
    hg_table *tables;          /* those in use */
    hg_line line;              /* the one being read */
    const hg_token *token;     /* the next of its tokens */
    int depth;
    bool in_bars;
    /* If not NULL, it grows in kept memory by the slider of each jenkins that is read, and the
     * caller sees to the limit of their number. */
    int *slider_calls;
    int slider_call_count;
} hg_reader;

hg_line hg_read_tokens(hg_reader *reader, const char *text);

/* ---- parse.c: its steps, for a caller that sets the unknowns and builds the residuals itself ----
 */

/* An empty model with this source. Texts of more_bytes in all may be read beside those. */
hg_status hg_begin_model(hg_context *context, const hg_source *given, size_t more_bytes,
                         hg_reader *reader);

void hg_read_definitions(hg_reader *reader, hg_lines lines);

/* Once the residuals stand: reads the lines that are no equations, and finishes the model. */
hg_status hg_end_model(hg_reader *reader, hg_lines all);

/* ---- refusal.c ---- */

/* Abandons the work, showing the reader's line with a mark under the given byte. */
_Noreturn void hg_refuse(const hg_reader *reader, hg_status status, int at, const char *format, ...)
    HG_PRINTF(4, 5);

/* ---- derivatives.c: each spelling of a derivative becomes one name with an order ---- */

/* The count of tokens in a "(t)" there: 3, or 0. */
int hg_time_argument(const hg_token *at);

void hg_join_accelerations(hg_reader *reader, hg_line line);
/* Once the unknowns are known. */
void hg_join_velocities(hg_reader *reader, hg_line line);

/* ---- symbols.c ---- */

void hg_symbols_init(hg_reader *reader, size_t text_bytes);
/* The symbol of the first length bytes of a name, added if it is new. */
hg_symbol *hg_symbol_add(hg_reader *reader, const char *name, size_t length);
/* The same without adding: NULL if there is none. */
hg_symbol *hg_symbol_find(const hg_reader *reader, const char *name, size_t length);

/* ---- meanings.c ---- */

/* Refuses a name that cannot be an unknown, or may be a product. */
void hg_check_unknown(const hg_reader *reader, const hg_token *token);

/* Decides whether v is the velocity, once the unknowns are known. */
void hg_find_meaning_of_v(hg_reader *reader, hg_lines equations);

/* The symbol, unknown or not, whose rate the name spells, as xdot and dx do; or NULL. */
hg_symbol *hg_rate_stem(hg_reader *reader, const char *name);

/* The unknown whose velocity the name spells, as xdot does, or NULL. */
hg_symbol *hg_velocity_of(const hg_reader *reader, const char *name);
/* The node that a name stands for. A new name becomes a parameter, unless it looks like a slip. */
int hg_name_node(hg_reader *reader, const hg_token *token);

/* ---- unknowns.c ---- */

/* Gives the model its state. The equations that only name a velocity are taken off the list. */
void hg_find_unknowns(hg_reader *reader, hg_lines *equations);

/* Puts the residuals in the order of their unknowns. */
void hg_match_equations(hg_reader *reader);

/* ---- functions.c ---- */

enum { HG_MOST_ARGUMENTS = 4 };

typedef struct hg_function {
    const char *name;
    /* An argument that is left out is -1. NULL for jenkins, which adds to the model. */
    int (*build)(hg_tape *tape, int variant, const int *arguments);
    int variant;
    int least; /* arguments */
    int most;
    const char *form; /* for messages; NULL if it takes one argument */
} hg_function;

/* NULL if there is none, whatever the case. */
const hg_function *hg_function_find(const char *name);
/* Its value on a tape, if it has a build. */
int hg_function_node(const hg_function *function, hg_tape *tape, const int *arguments);
/* Whether no parameter may have its name. Accepts NULL. */
bool hg_is_reserved(const hg_function *function);
bool hg_takes_condition(const hg_function *function);

_Noreturn void hg_refuse_function(const hg_reader *reader, const hg_token *token);

/* ---- statements.c ---- */

/* All texts of the model, in their order, with the accelerations joined. */
hg_lines hg_read_statements(hg_reader *reader);

/* Those whose roles lie between these two. */
hg_lines hg_lines_of(const hg_reader *reader, hg_lines all, hg_role first, hg_role last);

/* ---- tables.c ---- */

void hg_offer_tables(hg_reader *reader, const hg_source *given);
int hg_table_value(hg_reader *reader, hg_symbol *symbol, int argument);

/* ---- sliders.c ---- */

/* The node of a jenkins element's force. Equal elements are one. */
int hg_slider_force(hg_reader *reader, const hg_token *name, const int *arguments);

/* Appends their equations, barriers and names, once all text has been read. */
void hg_add_sliders(hg_context *context, hg_model *model);

/* ---- frictions.c ---- */

/* Once the barriers have been read. ends[i] is their count in the texts up to i. */
hg_status hg_read_frictions(hg_reader *reader, hg_lines lines, const int *ends);

/* ---- rules.c ---- */

/* Reads the trigger of a new reset, or one more assignment of the last. */
void hg_read_rule(hg_reader *reader);

/* ---- expression.c ---- */

void hg_begin_line(hg_reader *reader, hg_line line);
/* Refuses whatever is left of it. */
void hg_end_line(const hg_reader *reader);
/* A whole line that is a sum or a condition. */
int hg_read_expression(hg_reader *reader, hg_line line);

/* Reads a sum or a condition. */
hg_value hg_read_value(hg_reader *reader);

/* Reads a sum at the reader's token, and stops before =, a comparison or the end. */
int hg_read_sum(hg_reader *reader);
/* The same, but a condition becomes negative where it fails, so that it changes sign. */
int hg_read_signed_sum(hg_reader *reader);
/* Refuses the reader's token, which does not belong where it stands. */
_Noreturn void hg_refuse_token(const hg_reader *reader);
/* The expression that is positive where the comparison holds. */
int hg_margin(hg_tape *tape, int left, hg_token_kind comparison, int right);

static inline bool hg_is_comparison(hg_token_kind kind) {
    return kind >= HG_TOKEN_LESS;
}

static inline bool hg_is_rising(hg_token_kind comparison) {
    return comparison <= HG_TOKEN_AT_MOST;
}

static inline bool hg_ends_operand(hg_token_kind kind) {
    return kind == HG_TOKEN_NUMBER || kind == HG_TOKEN_NAME || kind == HG_TOKEN_CLOSE;
}

#endif
