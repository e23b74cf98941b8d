/* Programs: chosen nodes of a model, compiled for given parameters and sides of the switches.
 *
 * Compiling folds all that is then constant and takes about 10 ns a node, so it is simply repeated
 * whenever a side or a parameter changes. A program works on the caller's table of rows, each
 * stride numbers long and zero at first. A row holds either the Taylor coefficients of a quantity
 * in any variable, or its values at many points. The caller fills the input rows. */
#ifndef HG_MODEL_PROGRAM_H
#define HG_MODEL_PROGRAM_H

#include "model/model.h"

/* The state of a switch. */
typedef enum {
    HG_BELOW = -1,
    HG_ON_SURFACE = 0, /* sign = 0, H = 1/2 */
    HG_ABOVE = 1,
    HG_SLIDING = 2, /* its value is an input row */
    HG_FREE = 3     /* it follows its argument: at each point, or at order 0 */
} hg_side;

/* scale * row + offset. Row 0 stays zero, and constants refer to it. */
typedef struct {
    int row;
    double scale;
    double offset;
} hg_operand;

typedef enum {
    HG_DO_AFFINE,  /* alpha left + beta */
    HG_DO_COMBINE, /* alpha left + beta right */
    HG_DO_MULTIPLY,
    HG_DO_GATE, /* a product in which a zero wins over an undefined factor */
    HG_DO_DIVIDE,
    HG_DO_POWER, /* left ^ alpha */
    HG_DO_CBRT,
    HG_DO_EXP,
    HG_DO_LOG,
    HG_DO_SIGN,      /* alpha at zero */
    HG_DO_KNOT,      /* field alpha of the nearest one */
    HG_DO_BY_SLOPE,  /* the operation alpha, whose slope is right, as in hg_smooth */
    HG_DO_SINE,      /* from here on the next row is written too: the cosine */
    HG_DO_TIME_SINE, /* the same, of an argument that is linear in the series' variable */
    HG_DO_SINH,      /* cosh */
    HG_DO_TAN,       /* 1 + tan^2 */
    HG_DO_TANH,      /* 1 - tanh^2 */
    HG_DO_ATAN       /* 1 + left^2 */
} hg_action;

typedef struct {
    hg_action action;
    int result; /* rows */
    int left;
    int right;
    int node; /* that it serves */
    double alpha;
    double beta;
    const hg_spline *table; /* of a knot */
} hg_instruction;

/* No sum, product or sine. */
static inline bool hg_is_rare(hg_action action) {
    return action > HG_DO_MULTIPLY && action != HG_DO_SINE && action != HG_DO_TIME_SINE;
}

/* The switch at which an instruction is a vanishing fractional power, or -1. */
static inline int hg_branch_switch(const hg_model *model, const hg_instruction *step) {
    const bool power = step->action == HG_DO_POWER || step->action == HG_DO_CBRT;
    return power && model->branch_switches != NULL && step->node < model->branch_nodes
               ? model->branch_switches[step->node]
               : -1;
}

/* A base this close to zero is negligible in any units, and its powers are still normal numbers. */
#define HG_VANISHING_BASE 1e-140

typedef struct {
    const hg_model *model;
    const double *parameters; /* read at each compilation */
    int row_count;            /* rows that the table needs, whatever the sides */
    int output_count;
    hg_operand *outputs;
    bool linear;      /* the outputs are linear in x, v and a, plus sines and cosines of t */
    bool linear_time; /* set it before compiling if the time row has no terms past order 1 */
    /* If set, hg_program_order takes a power of a vanishing or negative base to be zero, and the
     * caller must keep its steps so short that this is true enough. */
    bool freeze_powers;
    const bool *straining; /* NULL, or by switch: it has a side, but friction is still static */
    const double *knots;   /* NULL, or by switch: that of a row of knots which is not free */

    hg_instruction *code;
    int length;
    int next_row;
    bool sided; /* the nodes depend on the sides */
    const int *output_nodes;
    int *plan; /* the nodes that the outputs need, ascending */
    int plan_length;
    hg_operand *folded;   /* by node */
    unsigned char *flags; /* by row */
} hg_program;

/* Input rows. */
enum { HG_ROW_T = 1, HG_ROW_X = 2 }; /* coordinate i is in row HG_ROW_X + i */

static inline int hg_row_v(const hg_model *model) {
    return HG_ROW_X + model->coordinates;
}

static inline int hg_row_a(const hg_model *model) {
    return HG_ROW_X + model->state_count;
}

/* That of the time derivative of an entry of the state. */
static inline int hg_row_rate(const hg_model *model, int entry) {
    const int n = model->coordinates;
    return entry < n ? hg_row_v(model) + entry : hg_row_a(model) + entry - n;
}

/* One row for each surface: the value of a sliding switch, or the force of a contact. */
static inline int hg_row_reaction(const hg_model *model) {
    return hg_row_a(model) + model->equation_count;
}

/* In scratch memory; nodes is copied. Compile before running. */
hg_program *hg_program_new(hg_context *context, const hg_model *model, const double *parameters,
                           const int *nodes, int count);

/* sides has one entry for each switch that the nodes contain; NULL makes them all HG_FREE. */
void hg_program_compile(hg_program *program, const hg_side *sides);

/* The parts of compiling, which template.c uses too. Those that emit return the row of the result,
 * and pruning drops the instructions that no output needs. */
enum { HG_MAX_WHOLE_POWER = 1024 };
void hg_program_begin(hg_program *program);
int hg_program_emit(hg_program *program, hg_instruction step);
int hg_emit_power(hg_program *program, int node, int base, int exponent);
int hg_emit_smooth(hg_program *program, int node, int argument, int slope);
void hg_program_prune(hg_program *program);

/* Whether a row of the compiled program has no terms past order 1. */
bool hg_is_linear_in_time(const hg_program *program, int row);

/* Computes Taylor coefficient k of every row from coefficients 0 to k of the inputs. Lower orders
 * must have been run. An order may be run again after its inputs changed. */
void hg_program_order(const hg_program *program, double *rows, int stride, int k);

/* The first count coefficients at once, where those of the inputs are all known. That is quicker.
 */
void hg_program_series(const hg_program *program, double *rows, int stride, int count);

/* Coefficient k > 0 of an instruction that is no sum, product or sine. */
void hg_rare_term(const hg_program *program, const hg_instruction *step, double *rows, int stride,
                  int k);

/* Computes every row at points 0 to count - 1, in loops that vectorise. */
void hg_program_points(const hg_program *program, double *rows, int stride, int count);

/* The same for one instruction. */
void hg_instruction_points(const hg_instruction *step, double *rows, int stride, int count);

/* pow, but quicker for the square root and for the law of Hertz. */
double hg_power(double base, double exponent);

/* After a result that is not finite: why, in words, judging by entry at of the rows. NULL if no
 * function left its domain. */
const char *hg_program_diagnose(const hg_program *program, const double *rows, int stride, int at);

/* Taylor coefficient k of an output. */
static inline double hg_output_term(const hg_program *program, const double *rows, int stride,
                                    int output, int k) {
    const hg_operand *const out = &program->outputs[output];
    return out->scale * rows[out->row * stride + k] + (k == 0 ? out->offset : 0.0);
}

/* An output at one point. */
static inline double hg_output_value(const hg_program *program, const double *rows, int stride,
                                     int output, int point) {
    const hg_operand *const out = &program->outputs[output];
    return out->scale * rows[out->row * stride + point] + out->offset;
}

/* An output of a program at count points, times a factor. */
static inline void hg_read_output(hg_operand output, const double *rows, int stride, int count,
                                  double factor, double *restrict values) {
    const double *restrict const row = &rows[output.row * stride];
    for (int j = 0; j < count; j++) {
        values[j] = factor * (output.scale * row[j] + output.offset);
    }
}

#endif
