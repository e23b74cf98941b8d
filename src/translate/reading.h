/* Reading a function: its source is followed once, on arrays whose elements are terms of a trace.
 * Both sides of a branch on the state are followed, and then merged. The host computes whatever is
 * plain and has no short form here.
 *
 * All memory comes from the pool. Trouble abandons the work, as far as the nearest hg_attempt. */
#ifndef HG_TRANSLATE_READING_H
#define HG_TRANSLATE_READING_H

#include "script/script.h"
#include "trace/extract.h"
#include "trace/rules.h"

typedef struct hg_reading hg_reading;
typedef struct hg_call_frame hg_call_frame;
typedef struct hg_array hg_array;

/* ---- Values ---- */

enum { HG_MAX_RANK = 6, HG_MAX_ELEMENTS = 100000000 };

typedef struct {
    int rank; /* at least 2, without trailing sizes of 1 */
    int sizes[HG_MAX_RANK];
} hg_shape;

typedef enum {
    HG_DOUBLES,
    HG_LOGICALS,
    HG_CHARACTERS,
    HG_CELL_ARRAY,
    HG_STRUCT_ARRAY,
    HG_HANDLE,
    HG_OPAQUE,  /* only the host can work on it: integers, complex numbers, objects */
    HG_INDICES, /* a run of them, from find: its items are the first, the last and their count */
    HG_CASES,   /* of a variable to which branches have given different shapes or kinds, or none */
    HG_UNKNOWN  /* of a variable whose value could not be followed; it matters only if it is read */
} hg_kind;

typedef struct {
    const char *name; /* of a file, or the text of an anonymous function; or NULL */
    int line;
} hg_source_line;

typedef struct {
    hg_array **items;
    int count;
} hg_list;

typedef struct hg_unit hg_unit;

typedef struct {
    const hg_syntax *lambda; /* or else it has a name */
    const char *name;
    hg_unit *unit;            /* in which it was made */
    const hg_array *captured; /* a struct, or NULL */
    hg_call_frame *family;    /* whose variables its nested functions share, or NULL */
    bool is_shown;            /* refusals quote the lambda, which has no line */
} hg_callee;

typedef struct {
    hg_array *value; /* NULL for none */
    hg_quantity when;
} hg_case;

struct hg_array {
    hg_kind kind;
    hg_shape shape;
    int count; /* of elements, or of cases */
    int room;  /* for elements, if it was made by an assignment */
    /* While this is the reading's epoch, one variable alone holds it, and may change it in place.
     */
    unsigned epoch;
    bool is_masked; /* it stands for those of its elements that a traced mask picks */
    int field_count;
    const void *origin; /* the host's own array, if it came from there */
    const char *text; /* of a row of characters or a string, once known; the cause of an unknown */
    union {
        struct {
            double *numbers;
            int *rows; /* of the trace; NULL if all are plain */
        };
        struct {
            hg_array **items; /* of a struct: all fields of one element, then of the next */
            const char **fields;
        };
        const hg_callee *closure; /* NULL until a handle of the host's is opened */
        struct {
            const char *class_name;
            bool is_object;
        };
        hg_case *cases;
        hg_source_line place;
    };
};

/* ---- Sources and workspaces ---- */

struct hg_unit {
    const char *file; /* "" if there is none */
    const char *folder;
    const char *name;
    const hg_syntax *tree;
    bool is_script;
    bool is_silent;  /* it is not the user's, so refusals name no line of it */
    bool is_formula; /* it is one of the files in which this toolbox spells out the host's functions
                      */
    hg_map functions;
    hg_map nested;
    hg_map meanings;
};

typedef enum { HG_UNDEFINED, HG_FUNCTION, HG_SCRIPT, HG_COMPILED, HG_LIBRARY } hg_meaning_kind;

typedef struct {
    hg_meaning_kind kind;
    const char *file;
    hg_unit *unit;
    const hg_syntax *function;
} hg_meaning;

/* The last three outlive a call of the function. */
typedef enum { HG_LOCAL, HG_SHARED, HG_GLOBAL, HG_PERSISTENT, HG_OF_PARENT } hg_variable_scope;

typedef struct {
    const char *name;
    hg_variable_scope scope;
    hg_array *value;   /* NULL if it has none */
    hg_array *initial; /* before the call */
    hg_array *before;  /* in this pass of the reading */
    bool was_read;     /* while it had that value */
    int frame;         /* the number of the one that made it */
    unsigned stamp;    /* for listing it once */
    hg_array *side;    /* its value on one side of a branch */
} hg_variable;

typedef struct {
    hg_variable *variable;
    hg_array *value;
} hg_change;

typedef struct {
    const hg_array *array; /* NULL outside subscripts */
    int position;
    bool is_last;
} hg_indexed;

enum { HG_RETURNED, HG_BROKEN, HG_CONTINUED, HG_EXITS };

struct hg_call_frame {
    hg_reading *reading;
    hg_unit *unit;
    int number;
    hg_map variables;
    hg_call_frame *outer;  /* of a nested function: its parent's */
    hg_call_frame *family; /* the outer frame of the nested functions that it calls */
    int input_count, output_count;
    hg_quantity exits[HG_EXITS]; /* the conditions under which it has met those statements */
    hg_indexed indexed;          /* what end refers to */
    const hg_array *mask;        /* within f(mask) = ... */
};

/* ---- The reading ---- */

typedef enum {
    HG_NO_TROUBLE,
    HG_FAILS,     /* the function itself raises an error here */
    HG_IS_LOST,   /* a value cannot be followed */
    HG_FORKS,     /* the statement must be followed twice, with and without the condition fork */
    HG_UNMASKS,   /* the assignment must be followed without its shortcut for masks */
    HG_DECLINES,  /* a formula does not cover these arguments */
    HG_IS_REFUSED /* the function cannot be followed */
} hg_setback;

typedef struct hg_known {
    hg_quantity condition;
    const struct hg_known *next;
} hg_known;

/* What holds where the function now is: as one condition, and in its known parts. */
typedef struct {
    hg_quantity condition;
    const hg_known *known;
    hg_quantity guard; /* the share of it that the function has asked for itself */
} hg_premises;

/* A function of the host with one traced argument, which a table of the trace stands for. */
typedef struct {
    const char *name;
    hg_list inputs;
    int position;
    int output_count, output, element;
    hg_quantity argument;
    int table;
    hg_source_line place;
} hg_fit;

typedef struct {
    /* Gives NULL, or the message of an error. The .m functions that are needed are in hgosc.ode. */
    const char *(*call)(hg_reading *reading, const char *name, hg_list inputs, int count,
                        hg_array **outputs);
    const void *user;
    bool is_octave;
    const char *formulas; /* their folder, with its separator */
    const char *library;  /* likewise that of Octave's own .m files, or "" */
} hg_reading_host;

struct hg_reading {
    hg_context *context;
    hg_reading_host host;
    hg_pool pool;
    hg_recording trace;
    hg_setback trouble;
    hg_quantity fork;
    int fork_count;
    hg_source_line place;
    hg_premises path;
    hg_fork *sides; /* each condition that was assumed */
    int side_count;
    hg_quantity *faults; /* the conditions under which the function raises an error */
    int fault_count;
    hg_change *trail; /* what each variable held before it was set */
    int trail_count;
    unsigned epoch, stamp;
    int frame_count, call_depth;
    hg_map units, natives, lasting_by_key;
    hg_variable **lasting;
    int lasting_count;
    hg_list files;     /* those that the function has open */
    bool is_impure;    /* the function draws random numbers, reads the clock, remembers or acts */
    bool must_not_run; /* but for its user's sake: it changes files, or keeps the state */
    bool has_skipped;  /* a statement whose value could not be followed */
    bool may_fit;
    hg_fit *fits;
    int fit_count;
    unsigned long long sources; /* a hash of all text that was read */
    /* calls.c, which the parts below it need in turn. The caller's frame serves nargin and the
     * like. */
    hg_list (*call)(hg_call_frame *caller, const hg_callee *f, hg_list inputs, int count);
};

/* ---- trouble.c ---- */

_Noreturn void hg_raise(hg_reading *reading, hg_setback trouble, const char *format, ...)
    HG_PRINTF(3, 4);
/* Raises the trouble that hg_attempt has given, with its message. */
_Noreturn void hg_raise_again(hg_reading *reading, hg_setback trouble);
/* After trouble the path is as it was. A limit and an interruption pass through. */
hg_setback hg_attempt(hg_reading *reading, void (*work)(void *), void *arguments);
/* The message of the last trouble, as a copy. */
const char *hg_cause(hg_reading *reading);

/* ---- arrays.c ---- */

hg_shape hg_matrix_shape(int rows, int columns);
hg_shape hg_trimmed(hg_shape shape);
bool hg_same_shape(hg_shape a, hg_shape b);
/* Of zeros, or of cells that hold NULL. */
hg_array *hg_new_array(hg_reading *reading, hg_kind kind, hg_shape shape);
/* The same, with the kind and fields of another. */
hg_array *hg_new_like(hg_reading *reading, const hg_array *model, hg_shape shape);
hg_array *hg_new_struct(hg_reading *reading, hg_shape shape, const char **fields, int count);
hg_array *hg_scalar(hg_reading *reading, hg_kind kind, hg_quantity value);
hg_array *hg_number(hg_reading *reading, double value);
hg_array *hg_empty(hg_reading *reading);
hg_array *hg_characters(hg_reading *reading, const char *text);
hg_array *hg_cell_row(hg_reading *reading, hg_list items);
hg_array *hg_new_unknown(hg_reading *reading, const char *cause);
/* Another array with the same elements. */
hg_array *hg_reshaped(hg_reading *reading, const hg_array *array, hg_kind kind, hg_shape shape);
void hg_put(hg_reading *reading, hg_array *array, int at, hg_quantity value);
/* Between two arrays of one kind, with the same fields. */
void hg_copy_element(hg_reading *reading, hg_array *to, int at, const hg_array *from, int source);
/* Of a row of characters or a string; else NULL. */
const char *hg_text_of(hg_reading *reading, hg_array *array);
bool hg_has_text(hg_reading *reading, hg_array *array, const char *text);
/* -1 if there is none. */
int hg_field_index(const hg_array *array, const char *name);
/* Of a scalar struct; NULL if there is none. */
hg_array *hg_field_value(const hg_array *array, const char *name);
/* Whether anything in it, or captured by it, depends on the state. */
bool hg_is_traced(const hg_array *array);
bool hg_any_traced(hg_list list);
/* Whether one value with traced elements can stand for both; if exactly, whether they are the same.
 */
bool hg_are_alike(const hg_array *a, const hg_array *b, bool exactly);
void hg_add(hg_reading *reading, hg_list *list, hg_array *item);
hg_list hg_list_of(hg_reading *reading, hg_array *item);

#define HG_LIST(...)                                                                               \
    ((hg_list){(hg_array *[]){__VA_ARGS__},                                                        \
               (int)(sizeof((hg_array *[]){__VA_ARGS__}) / sizeof(hg_array *))})

static inline hg_list hg_after(hg_list list, int skipped) {
    return skipped < list.count ? (hg_list){list.items + skipped, list.count - skipped}
                                : (hg_list){NULL, 0};
}

static inline bool hg_are_equal(const hg_array *a, const hg_array *b) {
    return hg_are_alike(a, b, true);
}

static inline bool hg_is_numeric(const hg_array *array) {
    return array->kind <= HG_CHARACTERS;
}

static inline hg_quantity hg_at(const hg_array *array, int at) {
    return (hg_quantity){array->numbers[at], array->rows != NULL ? array->rows[at] : 0};
}

static inline int hg_size(const hg_array *array, int dimension) {
    return dimension < array->shape.rank ? array->shape.sizes[dimension] : 1;
}

static inline bool hg_is_vector(const hg_array *array) {
    return array->shape.rank == 2 && (array->shape.sizes[0] == 1 || array->shape.sizes[1] == 1);
}

static inline bool hg_is_traced_mask(const hg_array *array) {
    return array->kind == HG_LOGICALS && hg_is_traced(array);
}

/* Whether it is one plain whole number that an int holds. */
static inline bool hg_is_count(const hg_array *array) {
    return array->kind == HG_DOUBLES && array->count == 1 && hg_at(array, 0).row == 0 &&
           fabs(array->numbers[0]) < 1e9 && array->numbers[0] == floor(array->numbers[0]);
}

/* ---- host.c ---- */

/* The outputs of a function of the host. Traced elements reach it as zeros. Its error is the
 * function's own. */
hg_list hg_ask(hg_reading *reading, const char *name, hg_list inputs, int count);
hg_array *hg_ask_one(hg_reading *reading, const char *name, hg_list inputs);
/* Gives up a value that is traced, and is combined with this one, which is not numeric. */
_Noreturn void hg_cannot_combine(hg_reading *reading, const hg_array *other);
/* A handle that the reading has made, as the struct that hgosc.ode.described gives for others. */
hg_array *hg_description(hg_reading *reading, const hg_callee *closure);

/* ---- conditions.c ---- */

/* 1 or 0 if the path decides it. */
hg_quantity hg_as_known(hg_reading *reading, hg_quantity condition);
/* What if makes of a value. */
hg_quantity hg_truth(hg_reading *reading, hg_array *value);
/* Goes on where the condition holds. It is a fork if the function has not asked for it. */
void hg_assume(hg_reading *reading, hg_quantity condition, bool is_fork);
void hg_set_path(hg_reading *reading, hg_premises path);
/* If the condition is open, the statement starts again, once for each answer. This serves wherever
 * the shape of a value depends on the state. */
bool hg_decide(hg_reading *reading, hg_quantity condition);
hg_array *hg_decide_each(hg_reading *reading, const hg_array *mask);
/* Notes that the function raises an error here, where the condition holds. */
void hg_fault(hg_reading *reading, hg_quantity condition);
/* For what would take a masked array for a whole one. */
void hg_refuse_masked(hg_reading *reading, hg_list values);

/* ---- algebra.c ---- */

/* Element by element, with broadcasting; later operands may be NULL. variant is the number b of an
 * operation on one array. Gives NULL if all are plain and only the host can tell the result. */
hg_array *hg_each(hg_reading *reading, hg_act act, hg_list operands, double variant);
/* An operator, by the name of its function. NULL as before, or if there is none of that name. */
hg_array *hg_operate(hg_reading *reading, const char *name, hg_list operands);

/* ---- joining.c ---- */

/* The dimension counts from 0. */
hg_array *hg_concatenate(hg_reading *reading, int dimension, hg_list parts);

/* ---- tables.c ---- */

/* The values of a table at each element of an array. It must hold finite numbers alone. */
hg_array *hg_look_up(hg_reading *reading, hg_table table, hg_array *at);
/* The same for steps at rising edges, of which there is one fewer than there are levels. */
hg_array *hg_levels_at(hg_reading *reading, const double *levels, const double *edges, int count,
                       hg_array *at);
/* How many of a column of conditions hold, if it compares one value with many rising numbers; else
 * NULL. leads tells whether those that hold come first. */
hg_array *hg_count_thresholds(hg_reading *reading, const hg_array *mask, bool *leads);
/* The rising nodes and at, if a column is abs(nodes - at); else none. */
hg_list hg_distances(hg_reading *reading, const hg_array *column);
/* The outputs of a function of the host with one traced argument, as tables that are fitted later;
 * none if it cannot be such. */
hg_list hg_tabulate(hg_reading *reading, const char *name, hg_list inputs, int count);

/* ---- indexing.c ---- */

typedef struct {
    hg_syntax_kind kind; /* brackets, braces or a field */
    hg_list subscripts;
    const char *field;
} hg_index;

hg_list hg_part(hg_call_frame *frame, hg_array *whole, hg_index index);
/* The index with its traced subscripts decided, case by case. */
hg_index hg_decided_index(hg_reading *reading, const hg_array *whole, hg_index index);
/* As subsref takes it. */
hg_array *hg_index_struct(hg_reading *reading, hg_index index);

/* ---- placing.c ---- */

/* The whole with one part replaced, or deleted if that is NULL. It changes in place if it may. */
hg_array *hg_with_part(hg_call_frame *frame, hg_array *whole, hg_index index, hg_array *part);

/* ---- variables.c ---- */

hg_call_frame *hg_new_frame(hg_reading *reading, hg_unit *unit);
/* NULL if the frame knows none of that name. */
hg_variable *hg_find_variable(const hg_call_frame *frame, const char *name);
/* One of the frame's own. */
hg_variable *hg_new_variable(hg_call_frame *frame, const char *name, hg_variable_scope scope);
/* The one under a key that outlives calls; NULL if it is new and there is no initial value. */
hg_variable *hg_lasting_variable(hg_reading *reading, const char *key, const char *name,
                                 hg_variable_scope scope, hg_array *initial);
void hg_set(hg_reading *reading, hg_variable *variable, hg_array *value);
void hg_assign_name(hg_call_frame *frame, const char *name, hg_array *value);
/* Takes back all that was set since the trail had this length. */
void hg_undo(hg_reading *reading, int trail_count);
/* NULL if it has no value. It may be new where it is assigned. Whoever keeps the value must clear
 * its epoch. */
hg_array *hg_value_of(hg_call_frame *frame, const char *name, bool may_be_new);

/* ---- branches.c ---- */

typedef struct {
    int count;
    hg_quantity (*test)(void *user, int side);
    void (*action)(void *user, int side);
    void *user;
    bool is_fork;
} hg_branches;

/* Follows the first side whose test holds; the last must. Every side that the state leaves open is
 * followed, and then the variables are merged. A side that raises an error is a fault, and the
 * others stand in for it. */
void hg_follow_branches(hg_call_frame *frame, const hg_branches *branches);

/* ---- sources.c ---- */

/* A file, parsed; it may be "". */
hg_unit *hg_unit_of(hg_reading *reading, const char *file, bool is_silent);
const hg_syntax *hg_parse_text(hg_reading *reading, const char *text);
/* What a name stands for in a function of the unit. */
const hg_meaning *hg_locate(hg_reading *reading, hg_unit *unit, const char *name);
/* The same on the host's path alone. */
hg_meaning hg_locate_on_path(hg_reading *reading, const char *folder, const char *name);
/* The method of an object among the inputs, if its class is the user's; else of no kind. */
hg_meaning hg_locate_method(hg_reading *reading, const char *name, hg_list inputs);
/* Of a handle, or of the name or text of a function. */
const hg_callee *hg_open(hg_call_frame *frame, hg_array *f);
/* Of what hg_description gives. */
const hg_callee *hg_callee_of(hg_reading *reading, const hg_array *description);

/* ---- expressions.c ---- */

/* A call is asked for count outputs. */
hg_list hg_values(hg_call_frame *frame, const hg_syntax *node, int count);
hg_array *hg_evaluate(hg_call_frame *frame, const hg_syntax *node);
/* One step of indexing. Without an array, as in a call, end keeps its meaning. */
hg_index hg_read_index(hg_call_frame *frame, const hg_syntax *step, const hg_array *indexed);
hg_array *hg_colon(hg_reading *reading, hg_list ends);
hg_list hg_call_name(hg_call_frame *frame, const char *name, hg_list inputs, int count);
hg_array *hg_call_operator(hg_call_frame *frame, const char *name, hg_list operands);

/* ---- assignments.c ---- */

void hg_assignment(hg_call_frame *frame, const hg_syntax *node);
/* Makes unknown what a statement would assign; false if it may do more than that and print. */
bool hg_lose_results(hg_call_frame *frame, const hg_syntax *statement, hg_array *unknown);

/* ---- effects.c ---- */

/* Whether a function only shows something, and so can be left out. */
bool hg_only_shows(const char *name);
/* Raises trouble for a function of the host whose result can change from call to call, or that acts
 * on the world. */
void hg_refuse_impure(hg_reading *reading, const char *name, const char *file);
/* For a file that the function opens to read. False for any other call. */
bool hg_file_access(hg_reading *reading, const char *name, hg_list inputs, int count,
                    hg_list *outputs);
void hg_close_files(hg_reading *reading);
/* Whether a word is in a list, in which each is followed by a blank. */
bool hg_is_among(const char *word, const char *words);

/* ---- commands.c ---- */

/* Follows an expression whose value is not kept. If that is a script, gives it instead. */
hg_unit *hg_command(hg_call_frame *frame, const hg_syntax *node);

/* ---- statements.c ---- */

void hg_follow_statement(hg_call_frame *frame, const hg_syntax *node);

/* ---- functions.c ---- */

/* The outputs of a function or a lambda, which starts from a new frame. */
hg_list hg_enter(hg_call_frame *frame, const hg_syntax *function, hg_list inputs, int count);

/* ---- natives.c, elementwise.c, callers.c and primitives.c: functions of the host that are done
 * here ---- */

typedef struct {
    hg_call_frame *frame;
    hg_reading *reading;
    const char *name;
    hg_list inputs;
    int count;
    int variant;
} hg_request;

/* Gives no outputs if it does not cover these arguments. */
typedef hg_list hg_native(const hg_request *request);

typedef struct {
    const char *name;
    hg_native *run;
    int variant;
    int least, most; /* inputs; most is -1 for any number */
} hg_native_entry;

/* Each ends with an entry without a name. */
extern const hg_native_entry hg_elementwise_natives[];
extern const hg_native_entry hg_array_natives[];
extern const hg_native_entry hg_frame_natives[];
extern const hg_native_entry hg_index_run_natives[];
/* Only formulas see these. */
extern const hg_native_entry hg_formula_natives[];

/* ---- arranging.c ---- */

/* The outputs of a function of the host that only moves the elements of an array or asks for its
 * shape; none for any other. */
hg_list hg_arrange(hg_reading *reading, const char *name, hg_list inputs, int count);

/* ---- calls.c ---- */

void hg_begin_reading(hg_reading *reading, hg_context *context, hg_reading_host host);
/* A file in the folder of formulas, by its name. */
hg_unit *hg_formula_unit(hg_reading *reading, const char *name);

#endif
