/* What the commands of the MEX file share: hg_core(command, arguments...).
 *
 * A command runs inside hg_protect. The readers below do not return on bad input: they abandon the
 * work with an hg: error. What they return lasts until the command ends. Errors and warnings reach
 * the host only after the context has been freed. */
#ifndef HG_MEX_GATEWAY_H
#define HG_MEX_GATEWAY_H

#include "base/context.h"
#include "base/names.h"
#include "hgosc.h"

#include <mex.h>

/* Only a struct that a reader of the first format would misread has the second. */
enum { HG_MEX_FORMAT = 1, HG_MEX_SECOND_FORMAT = 2, HG_MEX_MAX_OUTPUTS = 4 };

typedef struct {
    const char *function;         /* the public function, for messages */
    const mxArray *const *inputs; /* after the command's name; at least as many as its row says */
    int input_count;
    mxArray **outputs; /* room for HG_MEX_MAX_OUTPUTS; those not asked for are dropped */
    int output_count;
} hg_mex_call;

typedef hg_status hg_mex_command(hg_context *context, const hg_mex_call *call);

/* What a command does with the model of a structure. */
typedef enum {
    HG_MEX_SOLVES,
    HG_MEX_NAMES,   /* it only reads its names */
    HG_MEX_HISTORY, /* one run of hg_simulate */
    HG_MEX_SHOOTS,  /* hundreds of orbits, unless it balances them */
    HG_MEX_SWEEPS   /* it returns no states, but frequencies */
} hg_mex_use;

typedef struct {
    const char *name;
    const char *function;
    int least_inputs;
    hg_mex_command *run;
    hg_mex_use use;
} hg_mex_entry;

/* Each has a row in the table of commands.c. */
hg_mex_command hg_mex_acceleration;
hg_mex_command hg_mex_backbone;
hg_mex_command hg_mex_balance;
hg_mex_command hg_mex_bvp;
hg_mex_command hg_mex_basins;
hg_mex_command hg_mex_boundaries;
hg_mex_command hg_mex_catalogue;
hg_mex_command hg_mex_chart;
hg_mex_command hg_mex_check;
hg_mex_command hg_mex_checksum;
hg_mex_command hg_mex_declare;
hg_mex_command hg_mex_ensemble;
hg_mex_command hg_mex_eval;
hg_mex_command hg_mex_force;
hg_mex_command hg_mex_formula;
hg_mex_command hg_mex_freq;
hg_mex_command hg_mex_interpolate;
hg_mex_command hg_mex_lyapunov;
hg_mex_command hg_mex_methods;
hg_mex_command hg_mex_model;
hg_mex_command hg_mex_orbits;
hg_mex_command hg_mex_poincare;
hg_mex_command hg_mex_response;
hg_mex_command hg_mex_simulate;
hg_mex_command hg_mex_solve;
hg_mex_command hg_mex_surfaces;

/* ---- host.c: around all that the host runs ---- */

void hg_mex_leave_core(void);
void hg_mex_enter_core(void);

/* ---- read.c: plain values. A refusal has the given status, and calls the value by name. ---- */

typedef struct {
    const double *values;
    size_t count;
} hg_mex_numbers;

typedef struct {
    const char *const *items;
    int count;
} hg_mex_texts;

/* Real, full and numeric, of any size; integers and singles are converted. May hold NaN and Inf. */
hg_mex_numbers hg_mex_read_array(hg_context *context, const mxArray *value, hg_status status,
                                 const char *name);
/* The same, all finite. */
hg_mex_numbers hg_mex_read_finite(hg_context *context, const mxArray *value, hg_status status,
                                  const char *name);
/* The same, as a row, a column or empty. */
hg_mex_numbers hg_mex_read_vector(hg_context *context, const mxArray *value, hg_status status,
                                  const char *name);
double hg_mex_read_number(hg_context *context, const mxArray *value, hg_status status,
                          const char *name);
/* A whole number from low to high. */
int hg_mex_read_integer(hg_context *context, const mxArray *value, hg_status status,
                        const char *name, int low, int high);
/* A row of characters, as UTF-8. */
const char *hg_mex_read_text(hg_context *context, const mxArray *value, hg_status status,
                             const char *name);
/* One text, a cell of them, or an empty array for none. */
hg_mex_texts hg_mex_read_texts(hg_context *context, const mxArray *value, hg_status status,
                               const char *name);
/* The index of the text, whatever its case, among choices, which end with NULL. */
int hg_mex_read_choice(hg_context *context, const mxArray *value, hg_status status,
                       const char *name, const char *const *choices);
/* Such as "a 2-by-3 cell array", for messages. */
const char *hg_mex_describe(hg_context *context, const mxArray *value);
/* Such as "2-by-3". */
const char *hg_mex_size(hg_context *context, const mxArray *value);
/* Unchecked: one element of numeric or logical data, and all the characters of a char array. */
double hg_mex_element(const void *data, mxClassID type, size_t index);
const char *hg_mex_utf8(hg_context *context, const mxArray *value, size_t *length);

/* ---- write.c ---- */

mxArray *hg_mex_text(const char *text);
/* A cell column. */
mxArray *hg_mex_cell(const char *const *texts, int count);
/* Copies values that are stored column after column. NULL gives []. */
mxArray *hg_mex_matrix(const double *values, size_t rows, size_t columns);
/* Copies some columns of a table that is stored row after row, with width numbers in a row. */
mxArray *hg_mex_columns(const double *table, size_t rows, size_t width, size_t first, size_t count);
/* Like hg_mex_matrix, from real and imaginary parts. */
mxArray *hg_mex_complex(const double *real, const double *imag, size_t rows, size_t columns);
/* A logical column. */
mxArray *hg_mex_flags(const bool *flags, size_t count);
mxArray *hg_mex_struct(void);
/* Appends a field, which takes over the value. */
void hg_mex_set(mxArray *target, const char *name, mxArray *value);

/* ---- options.c ---- */

/* Every command that reads a model lists these among its options. */
#define HG_MEX_MODEL_OPTIONS "Barrier", "Restitution", "Friction", "Reset", "Tables"

typedef struct {
    const char *const *names; /* ends with NULL */
    const mxArray **values;   /* NULL where not given */
} hg_mex_options;

/* Reads the inputs from first on: name-value pairs, and structs of them. Refuses other names. */
hg_mex_options hg_mex_read_options(hg_context *context, const hg_mex_call *call, int first,
                                   const char *const *names);
/* NULL if it was not given, or is not among the names. */
const mxArray *hg_mex_option(const hg_mex_options *options, const char *name);
double hg_mex_number_option(hg_context *context, const hg_mex_options *options, const char *name,
                            double otherwise);
int hg_mex_integer_option(hg_context *context, const hg_mex_options *options, const char *name,
                          int low, int high, int otherwise);
/* true or false, or 1 or 0. */
bool hg_mex_flag_option(hg_context *context, const hg_mex_options *options, const char *name,
                        bool otherwise);

/* In methods.c. */
hg_method hg_mex_read_method(hg_context *context, const mxArray *value);
mxArray *hg_mex_method_name(hg_method method);

/* In the order of hg_weights from HG_WEIGHTS_STEP. Ends with NULL. */
extern const char *const hg_mex_weights[];

/* What hg_solve and hg_freq take. */
#define HG_MEX_SOLVE_OPTIONS                                                                       \
    "Amplitude", "Method", "Tol", "Iterations", "Weights", "Switching", "Operator", "Order", "H",  \
        "Harmonics", "Guess", "Mode", "Check", "Cycles", HG_MEX_MODEL_OPTIONS

/* ---- problem.c: a model with the values of its parameters ---- */

typedef struct {
    const hg_model *model;
    const char *name;              /* of the catalogue entry, or "" */
    const mxArray **arrays;        /* what was given for each parameter; NULL for the varied one */
    double *parameters;            /* the same as numbers, once bound; 0 for the varied one */
    const int *order;              /* for each entry of the user's state, that of the core's */
    const mxArray *given;          /* p, or NULL */
    const hg_structure *structure; /* that the model was made from, or NULL; see reduced.h */
    hg_context *context;
} hg_mex_problem;

/* Parses text or a model struct, with the options of a model and Events, and matches p to
 * its parameters, unless p is NULL. varied, or NULL, names a parameter that p must leave out. */
hg_mex_problem hg_mex_read_problem(hg_context *context, const mxArray *model, const mxArray *p,
                                   const hg_mex_options *options, const char *varied);
/* The same with any number of those. */
hg_mex_problem hg_mex_read_varying(hg_context *context, const mxArray *model, const mxArray *p,
                                   const hg_mex_options *options, hg_mex_texts varied);
/* The same, with the conditions of a boundary value problem unless they are NULL. */
hg_mex_problem hg_mex_read_boundary_problem(hg_context *context, const mxArray *model,
                                            const mxArray *p, const hg_mex_options *options,
                                            hg_mex_texts varied,
                                            const hg_boundary_source *boundary);
/* Fills problem->parameters: each must be one finite number. */
void hg_mex_bind(hg_context *context, hg_mex_problem *problem);
/* Refuses a name that is no parameter. */
int hg_mex_parameter_index(hg_context *context, const hg_model *model, const char *name);
/* Such as "The parameter eps", for messages. */
const char *hg_mex_parameter_label(hg_context *context, const hg_model *model, int index);
/* In options.c. Overwrites in target those given of Method, Weights, Switching, Operator, Tol,
 * Iterations, Order, Harmonics, Guess, Mode, Check and Cycles. Amplitude and H are left to the
 * caller, since a sweep takes arrays. */
void hg_mex_solver_options(hg_context *context, const hg_mex_options *options,
                           const hg_mex_problem *problem, hg_options *target);

/* In solve.c. */
mxArray *hg_mex_solution_struct(hg_context *context, const hg_solution *solution,
                                const hg_options *options, const hg_mex_problem *problem,
                                const hg_mex_options *given);

/* In model.c. */
mxArray *hg_mex_model_struct(hg_context *context, const hg_mex_problem *problem);

/* ---- grid.c ---- */

/* Of the parameters, and of the options Amplitude, H and Threads. */
hg_sweep hg_mex_read_sweep(hg_context *context, const hg_mex_problem *problem,
                           const hg_mex_options *given);
mxArray *hg_mex_grid_array(const hg_sweep *sweep, mxClassID type);
/* A cell of a name and its values, whose form is given for messages. */
hg_mex_numbers hg_mex_read_axis(hg_context *context, const mxArray *axis, const char *form,
                                const char **name);
/* To be called before so many tasks are shared among at most so many threads (0 for all). */
void hg_mex_expect_threads(int threads, size_t tasks);

/* ---- tables.c ---- */

/* Adds the fields of a struct that have the form of a table. With all, the others are refused. Of
 * two with one name, the first counts. holder may be NULL. */
void hg_mex_offer_tables(hg_context *context, const mxArray *holder, bool all, hg_source *source);
bool hg_mex_is_table(hg_context *context, const mxArray *value);
/* NULL if the model uses none of that name. */
const hg_table *hg_mex_find_table(const hg_model *model, const char *name);
mxArray *hg_mex_table(const hg_table *table);

/* ---- state.c ---- */

/* problem->order, from the names of the states in the user's order; none means the core's. */
const int *hg_mex_state_order(hg_context *context, const hg_model *model, hg_mex_texts names);
const char *const *hg_mex_state_names(hg_context *context, const hg_mex_problem *problem);
/* From the user's order to the core's. */
const double *hg_mex_read_state(hg_context *context, const mxArray *value, hg_status status,
                                const char *name, const hg_mex_problem *problem);
/* And back, from a table whose rows begin with a state and are width apart. */
mxArray *hg_mex_states(const hg_mex_problem *problem, const double *table, size_t rows,
                       size_t width);

/* ---- motion.c ---- */

/* [] for a motion without pieces. */
mxArray *hg_mex_motion_struct(const hg_motion *motion);
/* The reverse, with every size and index checked. NULL and [] have no pieces. */
hg_motion hg_mex_read_motion(hg_context *context, const mxArray *packed);

/* ---- result.c and checksum.c: sealed structs ---- */

/* A struct with the fields type and format. */
mxArray *hg_mex_begin_result(const char *type);
/* Appends model, parameters, options and the checksum. */
void hg_mex_end_result(hg_context *context, mxArray *result, const hg_mex_problem *problem,
                       const hg_mex_options *options);
/* The same without model. */
void hg_mex_end_inputs(hg_context *context, mxArray *result, const hg_mex_problem *problem,
                       const hg_mex_options *options);
/* Appends the checksum of all fields. */
void hg_mex_seal(hg_context *context, mxArray *result);
/* Verifies the format and the checksum, and returns the type. */
const char *hg_mex_verify(hg_context *context, const mxArray *result);
/* A field that must be there. Read it with the status HG_CORRUPT. */
const mxArray *hg_mex_field(hg_context *context, const mxArray *result, const char *name);

/* A field that format 1 may lack; NULL unless the checksum lists it. */
const mxArray *hg_mex_later_field(hg_context *context, const mxArray *result, const char *name);

/* ---- eval.c and simulate.c ---- */

/* Makes the tables x, v, a and y that are wanted, with a row for each time. y needs first_order,
 * and the problem unless the motion is that of a whole structure. */
typedef struct {
    const hg_motion *motion;
    const hg_motion *first_order;
    const hg_mex_problem *problem;
    bool wanted[4];
} hg_mex_evaluation;

void hg_mex_evaluate(hg_context *context, const hg_mex_evaluation *job, hg_mex_numbers times,
                     mxArray **tables);

typedef struct {
    hg_mex_options given;
    hg_mex_problem problem;
    hg_mex_numbers times;
    const double *start;
    hg_simulate_options options;
} hg_mex_simulation;

/* From the inputs model, p, tspan, y0 and options. */
hg_mex_simulation hg_mex_read_simulation(hg_context *context, const hg_mex_call *call);
/* Gives the struct of a run and the kinds of its events, and discards its tables. */
void hg_mex_write_run(hg_context *context, hg_mex_simulation job, hg_transient made,
                      mxArray **outputs);

/* ---- transient.c ---- */

/* Reads a Method that is hg or exact, and refuses the options of the other. */
bool hg_mex_wants_hg(hg_context *context, const hg_mex_options *given, bool otherwise);
/* By either method. An exact run has no history. */
hg_status hg_mex_run(hg_context *context, const hg_mex_simulation *job, hg_transient *made);
void hg_mex_set_errors(mxArray *result, const hg_errors *errors);

#endif
