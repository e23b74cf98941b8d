/* The tape: every expression of a model as one list of nodes, operands before their users.
 *
 * Equal expressions share a node. All that is not smooth is written with HG_OP_SIGN, so fixing the
 * side of each switch leaves an analytic expression. A node is named by its index. */
#ifndef HG_MODEL_TAPE_H
#define HG_MODEL_TAPE_H

#include "numerics/spline.h"

typedef enum {
    HG_OP_NUMBER, /* value */
    HG_OP_PARAMETER,
    HG_OP_TIME,
    HG_OP_POSITION,
    HG_OP_VELOCITY,
    HG_OP_ACCELERATION,
    HG_OP_CONTACT_FORCE, /* of barrier index */
    HG_OP_SIGN,          /* side of switch index (-1: unwatched) on left; value where left = 0 */
    HG_OP_STUCK,         /* 1 while the motion slides on switch index, else 0 */
    HG_OP_KNOT,          /* field value of the present knot in row index, whose argument is left */
    HG_OP_ADD,
    HG_OP_SUBTRACT,
    HG_OP_MULTIPLY, /* by a switch that is off, it is 0 even if the other factor is undefined */
    HG_OP_DIVIDE,
    HG_OP_POWER, /* the exponent is constant */
    HG_OP_NEGATE,
    HG_OP_SIN, /* from here on, the rows of the table in operations.c */
    HG_OP_COS,
    HG_OP_TAN,
    HG_OP_ATAN,
    HG_OP_EXP,
    HG_OP_LOG, /* with the value 1 it is the factor of a power, and is frozen with that */
    HG_OP_CBRT,
    HG_OP_TANH,
    HG_OP_SINH,
    HG_OP_COSH,
    HG_OP_ASIN, /* from here on, right is the slope, and further rows need no name here */
    HG_OP_ACOS,
    HG_OP_ASINH,
    HG_OP_ACOSH,
    HG_OP_ATANH
} hg_op;

/* What a node depends on. A node with none of these is constant once the parameters are bound. */
enum { HG_ON_T = 1, HG_ON_X = 2, HG_ON_V = 4, HG_ON_A = 8, HG_ON_FORCE = 16 };

enum { HG_ZERO = 0, HG_ONE = 1 }; /* the first two nodes of every tape */

typedef struct {
    hg_op op;
    int left; /* operands, or -1 */
    int right;
    int index;
    unsigned depends;
    bool varies; /* with the varied parameter; set by hg_model_finish */
    double value;
} hg_node;

/* A surface argument = 0. A switch comes after those that its argument contains. */
typedef struct {
    int argument;
    bool jumps;           /* something is discontinuous here; abs, min and max only make corners */
    bool static_friction; /* sticking is tried before crossing */
    bool visible;         /* false if no sign of it is taken, as at the zero of a cbrt */
    bool singular;        /* derivatives may be infinite here; set by hg_model_finish */
    bool pole;            /* the acceleration itself may be; likewise */
    bool needs_side;      /* the equation is undefined where its sign is 0; likewise */
    bool nested;          /* the argument contains a switch; likewise */
} hg_switch;

/* See knots.h. */
typedef struct {
    int argument;
    const hg_spline *table; /* NULL for the whole numbers */
    int surface;            /* its switch; -1 if the argument is constant */
} hg_knot_row;

typedef struct {
    hg_context *context;
    hg_node *nodes;
    int count;
    hg_switch *switches;
    int switch_count;
    hg_knot_row *knot_rows;
    int knot_row_count;
    int *table; /* open addressing, for finding equal nodes */
    int table_size;
} hg_tape;

/* The builders fold numbers, and abandon the work with HG_LIMIT when the tape grows too large. */
void hg_tape_init(hg_tape *tape, hg_context *context);
/* A tape of its own, in kept memory, to which anything but knots can be added. */
hg_tape hg_tape_copy(const hg_tape *tape, hg_context *context);
int hg_tape_number(hg_tape *tape, double value);
int hg_tape_leaf(hg_tape *tape, hg_op op, int index);
int hg_tape_negate(hg_tape *tape, int operand);
int hg_tape_add(hg_tape *tape, int left, int right);
int hg_tape_subtract(hg_tape *tape, int left, int right);
int hg_tape_multiply(hg_tape *tape, int left, int right);

/* The number that arithmetic on numbers gives, if it is finite; else the operation as it stands.
 * -1 if an operand is no number. */
int hg_tape_fold(hg_tape *tape, hg_op op, int left, int right);

/* The node with these members, added if it is new; nothing is folded. */
int hg_tape_node(hg_tape *tape, hg_op op, int left, int right, int index, double value);

/* That node if the tape has it, else -1. */
int hg_tape_find(const hg_tape *tape, hg_op op, int left, int right, int index, double value);

/* The value of an operation from HG_OP_ADD to HG_OP_NEGATE. */
double hg_arithmetic(hg_op op, double left, double right);

#endif
