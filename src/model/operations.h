/* Any smooth operation on the tape. Those that hide a switch get it. */
#ifndef HG_MODEL_OPERATIONS_H
#define HG_MODEL_OPERATIONS_H

#include "model/switches.h"

/* undefined(g) is a negative number to this power, which nobody types, so a diagnosis can tell. */
#define HG_UNDEFINED_POWER (0.5 + 0x1p-30)

/* A smooth function of one number. To add one, give it a row in operations.c, and its name in
 * language/functions.c. */
typedef struct {
    const char *name;
    double (*value)(double);
    /* The derivative at a. r is the function's own node, or -1 from HG_OP_ASIN on: those carry the
     * slope as their right operand, and their Taylor terms follow from it. */
    int (*slope)(hg_tape *tape, int a, int r);
    bool reciprocal;   /* slope gives 1 / the derivative */
    int parity;        /* 1 if it is even, -1 if it is odd, else 0 */
    bool keeps_zero;   /* it is 0 at 0 */
    bool steep;        /* it levels off, so that jumps are smoothed with it */
    const char *fault; /* the words for an argument outside its domain; NULL if there is none */
} hg_smooth;

/* Of an operation from HG_OP_SIN on; NULL for any other. */
const hg_smooth *hg_smooth_of(hg_op op);

/* The operation with this name; HG_OP_NUMBER if there is none. */
hg_op hg_smooth_named(const char *name);

/* The value of an arithmetic or smooth operation; right is ignored if there is one operand. */
double hg_apply(hg_op op, double left, double right);

int hg_tape_unary(hg_tape *tape, hg_op op, int operand);

/* HG_OP_POWER takes any exponent here; a square root is the power 0.5. */
int hg_tape_binary(hg_tape *tape, hg_op op, int left, int right);

#endif
