/* Normal forms of expressions, in which two that are equal by algebra have the same terms.
 *
 * A form is a sum of numbers times atoms. An atom is a variable, a function of a form, or a product
 * of powers of other atoms, and equal atoms are one. Each number carries a bound on its rounding
 * error, and numbers that differ by no more count as equal. */
#ifndef HG_MODEL_FORMS_H
#define HG_MODEL_FORMS_H

#include "model/tape.h"

typedef struct {
    double value;
    double error;
} hg_bounded;

enum { HG_ATOM_ONE = 0 };

typedef struct {
    int atom;
    hg_bounded factor;
} hg_form_term;

/* The atoms rise, and no factor is zero. */
typedef struct {
    int count;
    const hg_form_term *terms;
} hg_form;

/* With HG_OP_ADD it is its operand. With HG_OP_MULTIPLY the operand's factors are exponents. */
typedef struct {
    hg_op op;
    int index;
    double value;
    hg_form operand;
    int next; /* with the same hash, or 0 */
} hg_atom;

/* Once the budget of terms is negative, the forms that it gives mean nothing. */
typedef struct {
    hg_context *context;
    hg_atom *atoms;
    int count;
    int room;
    int *buckets;
    unsigned mask;
    double budget;
} hg_algebra;

/* A value with the error of a few roundings. */
hg_bounded hg_rounded(double value);
hg_bounded hg_bounded_quotient(hg_bounded a, hg_bounded b);

/* In scratch memory, as are all forms. size is about the number of atoms to come. */
hg_algebra hg_algebra_new(hg_context *context, int size, double budget);

hg_form hg_form_number(hg_algebra *algebra, hg_bounded number);
hg_form hg_form_atom(hg_algebra *algebra, hg_op op, int index, double value, hg_form operand);
hg_form hg_form_scaled(hg_algebra *algebra, hg_form form, hg_bounded factor);

/* Each of the parts times its sign. */
hg_form hg_form_sum(hg_algebra *algebra, const hg_form *parts, const double *signs, int count);
hg_form hg_form_add(hg_algebra *algebra, hg_form a, double sign, hg_form b);

/* Short sums are multiplied out, and long ones become atoms. */
hg_form hg_form_product(hg_algebra *algebra, hg_form a, hg_form b);
hg_form hg_form_reciprocal(hg_algebra *algebra, hg_form form);

/* Its term without an atom, and the rest. */
hg_bounded hg_form_constant(hg_form form);
hg_form hg_form_variable(hg_form form);

static inline bool hg_form_is_number(hg_form form) {
    return hg_form_variable(form).count == 0;
}

/* The factor of the first variable term, by which multiples of one form are told from each other.
 */
hg_bounded hg_form_lead(hg_form form);

/* The atom that a form which is no number is its lead times. */
int hg_form_as_atom(hg_algebra *algebra, hg_form form);

bool hg_forms_agree(hg_form a, double sign, hg_form b);

#endif
