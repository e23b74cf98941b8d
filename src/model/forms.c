/* Sparse polynomials over hash-consed atoms, with a running bound on each coefficient's error. */
#include "model/forms.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_EXPANSION = 36, FIRST_ROOM = 32 };

static const hg_form ZERO = {0, NULL};
static const hg_bounded ONE = {1.0, 0.0};

hg_bounded hg_rounded(double value) {
    return (hg_bounded){value, 2.0 * DBL_EPSILON * fabs(value)};
}

static hg_bounded times(hg_bounded a, hg_bounded b) {
    const double value = a.value * b.value;
    return (hg_bounded){value, fabs(a.value) * b.error + fabs(b.value) * a.error +
                                   DBL_EPSILON * fabs(value)};
}

hg_bounded hg_bounded_quotient(hg_bounded a, hg_bounded b) {
    const double value = a.value / b.value;
    return (hg_bounded){value, (a.error + fabs(value) * b.error) / fabs(b.value) +
                                   DBL_EPSILON * fabs(value)};
}

hg_algebra hg_algebra_new(hg_context *context, int size, double budget) {
    unsigned buckets = FIRST_ROOM;
    while (buckets < (unsigned)size) {
        buckets *= 2U;
    }
    return (hg_algebra){.context = context,
                        .atoms = HG_SCRATCH(context, hg_atom, FIRST_ROOM),
                        .count = 1,
                        .room = FIRST_ROOM,
                        .buckets = HG_SCRATCH(context, int, buckets),
                        .mask = buckets - 1U,
                        .budget = budget};
}

static hg_form_term *new_terms(hg_algebra *algebra, int count) {
    algebra->budget -= count;
    return HG_SCRATCH(algebra->context, hg_form_term, count);
}

static hg_form single(hg_algebra *algebra, int atom, hg_bounded factor) {
    hg_form_term *const term = new_terms(algebra, 1);
    *term = (hg_form_term){atom, factor};
    return (hg_form){1, term};
}

static bool is_zero(hg_bounded number) {
    return fabs(number.value) <= number.error && isfinite(number.value);
}

hg_form hg_form_number(hg_algebra *algebra, hg_bounded number) {
    return is_zero(number) ? ZERO : single(algebra, HG_ATOM_ONE, number);
}

hg_bounded hg_form_constant(hg_form form) {
    return form.count > 0 && form.terms[0].atom == HG_ATOM_ONE ? form.terms[0].factor
                                                               : (hg_bounded){0.0, 0.0};
}

hg_form hg_form_variable(hg_form form) {
    return form.count > 0 && form.terms[0].atom == HG_ATOM_ONE
               ? (hg_form){form.count - 1, form.terms + 1}
               : form;
}

hg_bounded hg_form_lead(hg_form form) {
    const hg_form variable = hg_form_variable(form);
    return variable.count > 0 ? variable.terms[0].factor : ONE;
}

bool hg_forms_agree(hg_form a, double sign, hg_form b) {
    bool same = a.count == b.count;
    for (int k = 0; k < a.count && same; k++) {
        const hg_bounded left = a.terms[k].factor;
        const hg_bounded right = b.terms[k].factor;
        same = a.terms[k].atom == b.terms[k].atom &&
               is_zero((hg_bounded){left.value - sign * right.value, left.error + right.error});
    }
    return same;
}

/* Only the first bits of a factor count, cut where no round number lies. Two atoms that rounding
 * puts on both sides of a cut stay apart, which can cost a proof but never makes a false one. */
static unsigned hash_of(const hg_atom *atom) {
    uint32_t hash = (uint32_t)atom->op * 977U + (uint32_t)atom->index;
    for (int k = 0; k < atom->operand.count; k++) {
        const hg_form_term *const term = &atom->operand.terms[k];
        const double level = 1024.0 * log2(fabs(term->factor.value)) + 1.0 / HG_PI;
        const int bits = fabs(level) < 1e7 ? (int)floor(level) : 0;
        hash = (hash * 31U + (uint32_t)term->atom) * 2654435761U + (uint32_t)bits;
    }
    return hash ^ (hash >> 16U);
}

static int intern(hg_algebra *algebra, hg_atom wanted) {
    int *const bucket = &algebra->buckets[hash_of(&wanted) & algebra->mask];
    for (int k = *bucket; k > 0; k = algebra->atoms[k].next) {
        const hg_atom *const known = &algebra->atoms[k];
        algebra->budget--;
        if (known->op == wanted.op && known->index == wanted.index &&
            known->value == wanted.value && hg_forms_agree(known->operand, 1.0, wanted.operand)) {
            return k;
        }
    }
    if (algebra->count == algebra->room) {
        algebra->room *= 2;
        algebra->atoms = memcpy(HG_SCRATCH(algebra->context, hg_atom, algebra->room),
                                algebra->atoms, (size_t)algebra->count * sizeof wanted);
    }
    wanted.next = *bucket;
    algebra->atoms[algebra->count] = wanted;
    return *bucket = algebra->count++;
}

hg_form hg_form_atom(hg_algebra *algebra, hg_op op, int index, double value, hg_form operand) {
    return single(algebra, intern(algebra, (hg_atom){op, index, value, operand, 0}), ONE);
}

hg_form hg_form_scaled(hg_algebra *algebra, hg_form form, hg_bounded factor) {
    if (is_zero(factor)) {
        return ZERO;
    }
    hg_form_term *const terms = new_terms(algebra, form.count);
    for (int k = 0; k < form.count; k++) {
        terms[k] = (hg_form_term){form.terms[k].atom, times(form.terms[k].factor, factor)};
    }
    return (hg_form){form.count, terms};
}

static int by_atom(const void *a, const void *b) {
    return ((const hg_form_term *)a)->atom - ((const hg_form_term *)b)->atom;
}

static hg_form collect(hg_form_term *terms, int count) {
    qsort(terms, (size_t)count, sizeof *terms, by_atom);
    int kept = 0;
    for (int k = 0; k < count;) {
        hg_form_term sum = terms[k++];
        for (; k < count && terms[k].atom == sum.atom; k++) {
            sum.factor.value += terms[k].factor.value;
            sum.factor.error += terms[k].factor.error + DBL_EPSILON * fabs(sum.factor.value);
        }
        terms[kept] = sum;
        kept += !is_zero(sum.factor);
    }
    return (hg_form){kept, terms};
}

hg_form hg_form_sum(hg_algebra *algebra, const hg_form *parts, const double *signs, int count) {
    double total = 0.0;
    for (int p = 0; p < count; p++) {
        total += parts[p].count;
    }
    if (total > algebra->budget) {
        algebra->budget = -1.0;
        return ZERO;
    }
    hg_form_term *const terms = new_terms(algebra, (int)total);
    hg_form_term *term = terms;
    for (int p = 0; p < count; p++) {
        for (int k = 0; k < parts[p].count; k++, term++) {
            *term = parts[p].terms[k];
            term->factor.value *= signs[p];
        }
    }
    return collect(terms, (int)total);
}

hg_form hg_form_add(hg_algebra *algebra, hg_form a, double sign, hg_form b) {
    return hg_form_sum(algebra, (const hg_form[]){a, b}, (const double[]){1.0, sign}, 2);
}

int hg_form_as_atom(hg_algebra *algebra, hg_form form) {
    if (form.count == 1) {
        return form.terms[0].atom;
    }
    const hg_bounded inverse = hg_bounded_quotient(ONE, hg_form_lead(form));
    return intern(algebra, (hg_atom){HG_OP_ADD, 0, 0.0, hg_form_scaled(algebra, form, inverse), 0});
}

static hg_form exponents_of(hg_algebra *algebra, int atom) {
    return algebra->atoms[atom].op == HG_OP_MULTIPLY ? algebra->atoms[atom].operand
           : atom == HG_ATOM_ONE                     ? ZERO
                                                     : single(algebra, atom, ONE);
}

/* a times b to the power 1 or -1. */
static int monomial(hg_algebra *algebra, int a, double power, int b) {
    if (b == HG_ATOM_ONE || (a == HG_ATOM_ONE && power == 1.0)) {
        return a + b;
    }
    const hg_form first = exponents_of(algebra, a);
    const hg_form exponents = hg_form_add(algebra, first, power, exponents_of(algebra, b));
    if (exponents.count == 0) {
        return HG_ATOM_ONE;
    }
    return exponents.count == 1 && exponents.terms[0].factor.value == 1.0
               ? exponents.terms[0].atom
               : intern(algebra, (hg_atom){HG_OP_MULTIPLY, 0, 0.0, exponents, 0});
}

static hg_form closed_up(hg_algebra *algebra, hg_form form) {
    return form.count > 1 ? single(algebra, hg_form_as_atom(algebra, form), hg_form_lead(form))
                          : form;
}

hg_form hg_form_product(hg_algebra *algebra, hg_form a, hg_form b) {
    if (hg_form_is_number(a) || hg_form_is_number(b)) {
        return hg_form_is_number(a) ? hg_form_scaled(algebra, b, hg_form_constant(a))
                                    : hg_form_scaled(algebra, a, hg_form_constant(b));
    }
    if ((double)a.count * b.count > LONGEST_EXPANSION) {
        a = closed_up(algebra, a);
        b = closed_up(algebra, b);
    }
    hg_form_term *const terms = new_terms(algebra, a.count * b.count);
    for (int i = 0; i < a.count; i++) {
        for (int j = 0; j < b.count; j++) {
            terms[i * b.count + j] =
                (hg_form_term){monomial(algebra, a.terms[i].atom, 1.0, b.terms[j].atom),
                               times(a.terms[i].factor, b.terms[j].factor)};
        }
    }
    return collect(terms, a.count * b.count);
}

hg_form hg_form_reciprocal(hg_algebra *algebra, hg_form form) {
    if (form.count == 0) {
        return single(algebra, HG_ATOM_ONE, (hg_bounded){NAN, 0.0});
    }
    const hg_form_term whole = closed_up(algebra, form).terms[0];
    return single(algebra, monomial(algebra, HG_ATOM_ONE, -1.0, whole.atom),
                  hg_bounded_quotient(ONE, whole.factor));
}
