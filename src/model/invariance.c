/* An equation and its image under a change of variables are brought to normal forms, and compared.
 * At first each switch is an atom, which proves what is written symmetrically. Failing that, they
 * are compared in each case of the switches, which also proves a chain of ifs or a table. */
#include "model/invariance.h"

#include "model/cases.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { MAX_DEPTH = 400 };

/* Terms that a proof may make, beside those for each node. They take some 30 ns and 24 bytes. */
static const double BUDGET = 1e6;
static const double BUDGET_PER_NODE = 40.0;
static const double SHIFT_ERROR = 1e-13; /* of a time that is computed from typed frequencies */

typedef struct {
    double period; /* in t; 0 if there is none, and then cases are not told apart */
    double shift;  /* of t */
    const double *centre;
    const double *slack;
    int moved; /* the entry of the state that gains step, unless that is 0 */
    double step;
    bool held; /* the state is the centre itself */
} change;

typedef struct {
    hg_form form;
    int stamp;
} memo;

typedef struct {
    const hg_model *model;
    const double *parameters;
    change change;
    hg_algebra algebra;
    hg_cases *cases; /* NULL while switches are atoms */
    memo *memos;     /* by node, for the model and then for its image */
    int stamp;       /* of the memos that hold in the present case */
    int last_stamp;
    bool image;
    int depth;
} prover;

static hg_form form_of(prover *p, int index);

static hg_form number(prover *p, double value) {
    return hg_form_number(&p->algebra, hg_rounded(value));
}

static hg_form with_sign(prover *p, hg_form form, double sign) {
    return sign > 0.0 ? form : hg_form_scaled(&p->algebra, form, (hg_bounded){-1.0, 0.0});
}

/* States are measured from the centre, so that a far one cancels before any product is taken. */
static hg_form variable(prover *p, const hg_node *node) {
    const change *const c = &p->change;
    const hg_form none = {0, NULL};
    const hg_form own = c->held && node->op > HG_OP_TIME
                            ? none
                            : hg_form_atom(&p->algebra, node->op, node->index, 0.0, none);
    hg_bounded offset = {0.0, 0.0};
    if (node->op == HG_OP_TIME && p->image) {
        offset = (hg_bounded){c->shift, SHIFT_ERROR * c->shift};
    } else if (node->op == HG_OP_POSITION || node->op == HG_OP_VELOCITY) {
        const int entry = node->index + (node->op == HG_OP_VELOCITY ? p->model->coordinates : 0);
        offset = hg_rounded(c->centre != NULL               ? c->centre[entry]
                            : p->image && entry == c->moved ? c->step
                                                            : 0.0);
        offset.error += c->slack != NULL ? c->slack[entry] : 0.0;
    }
    const bool mirrored = p->image && c->centre != NULL && node->op > HG_OP_TIME;
    return offset.value == 0.0 ? with_sign(p, own, mirrored ? -1.0 : 1.0)
                               : hg_form_add(&p->algebra, hg_form_number(&p->algebra, offset),
                                             mirrored ? -1.0 : 1.0, own);
}

static bool is_sum(const hg_node *node) {
    return node->op == HG_OP_ADD || node->op == HG_OP_SUBTRACT;
}

/* A row of sums is taken at once, so that its cost is in proportion to its length. */
static hg_form long_sum(prover *p, int index) {
    const hg_node *const nodes = p->model->tape.nodes;
    int count = 1;
    for (int at = index; is_sum(&nodes[at]); at = nodes[at].left) {
        count++;
    }
    hg_form *const parts = HG_SCRATCH(p->algebra.context, hg_form, count);
    double *const signs = HG_SCRATCH(p->algebra.context, double, count);
    p->algebra.budget -= count;
    for (int k = 0; k < count; k++, index = nodes[index].left) {
        signs[k] = k + 1 < count && nodes[index].op == HG_OP_SUBTRACT ? -1.0 : 1.0;
        parts[k] = form_of(p, k + 1 < count ? nodes[index].right : index);
    }
    return hg_form_sum(&p->algebra, parts, signs, count);
}

/* The error is what that of the operands makes of the value. */
static hg_form computed(prover *p, hg_op op, hg_bounded left, hg_bounded right) {
    hg_bounded result = hg_rounded(hg_apply(op, left.value, right.value));
    const double moved = hg_apply(op, left.value + left.error, right.value) - result.value;
    result.error += isfinite(moved) ? fabs(moved) : 0.0;
    return hg_form_number(&p->algebra, result);
}

/* An odd or an even function is taken of the argument whose lead is positive. */
static hg_form function_of(prover *p, hg_op op, int parity, hg_form argument) {
    const double sign = parity != 0 && hg_form_lead(argument).value < 0.0 ? -1.0 : 1.0;
    const hg_form atom = hg_form_atom(&p->algebra, op, 0, 0.0, with_sign(p, argument, sign));
    return with_sign(p, atom, parity < 0 ? sign : 1.0);
}

/* By the theorem of addition, which takes the phase out. */
static hg_form circular(prover *p, hg_op op, hg_form argument) {
    hg_algebra *const algebra = &p->algebra;
    const hg_bounded phase = hg_form_constant(argument);
    const hg_bounded sine = {sin(phase.value), phase.error};
    const hg_bounded cosine = {cos(phase.value), phase.error + DBL_EPSILON};
    const hg_form rest = hg_form_variable(argument);
    const hg_form odd = function_of(p, HG_OP_SIN, -1, rest);
    const hg_form even = function_of(p, HG_OP_COS, 1, rest);
    const hg_form first = hg_form_scaled(algebra, op == HG_OP_SIN ? odd : even, cosine);
    const hg_form second = hg_form_scaled(algebra, op == HG_OP_SIN ? even : odd, sine);
    return hg_form_add(algebra, first, op == HG_OP_SIN ? 1.0 : -1.0, second);
}

static hg_form smooth(prover *p, hg_op op, hg_form argument) {
    if (hg_form_is_number(argument)) {
        return computed(p, op, hg_form_constant(argument), (hg_bounded){0.0, 0.0});
    }
    if (op == HG_OP_TAN) {
        const hg_form sine = circular(p, HG_OP_SIN, argument);
        const hg_form secant = hg_form_reciprocal(&p->algebra, circular(p, HG_OP_COS, argument));
        return hg_form_product(&p->algebra, sine, secant);
    }
    return op == HG_OP_SIN || op == HG_OP_COS
               ? circular(p, op, argument)
               : function_of(p, op, hg_smooth_of(op)->parity, argument);
}

/* What depends only on the zeros of its argument, and on its side if it is a sign. */
static hg_form on_surface(prover *p, const hg_node *node, hg_form argument) {
    const bool stuck = node->op == HG_OP_STUCK;
    if (hg_form_is_number(argument)) {
        const double value = hg_form_constant(argument).value;
        return number(p, stuck ? 0.0 : (value == 0.0 ? node->value : value / fabs(value)));
    }
    const int side = p->cases != NULL && !stuck ? hg_sign_in_case(p->cases, argument) : 0;
    if (side != 0) {
        return number(p, side);
    }
    const int surface = hg_form_as_atom(&p->algebra, argument);
    return with_sign(p, hg_form_atom(&p->algebra, node->op, surface, 0.0, (hg_form){0}),
                     stuck ? 1.0 : hg_form_lead(argument).value);
}

/* Rows of knots with one table share its first one's index. */
static int table_index(const hg_tape *tape, int knot_row) {
    int first = 0;
    while (tape->knot_rows[first].table != tape->knot_rows[knot_row].table) {
        first++;
    }
    return first;
}

static hg_form knot(prover *p, const hg_node *node, hg_form argument) {
    const hg_spline *const table = p->model->tape.knot_rows[node->index].table;
    const double constant = hg_form_constant(argument).value;
    const double known = hg_form_is_number(argument) ? hg_nearest_knot(table, constant)
                         : p->cases != NULL          ? hg_knot_in_case(p->cases, table, argument)
                                                     : NAN;
    if (!isnan(known)) {
        return number(p, hg_knot_field(table, known, (int)node->value));
    }
    if (table != NULL) {
        return hg_form_atom(&p->algebra, HG_OP_KNOT, table_index(&p->model->tape, node->index) + 1,
                            node->value, argument);
    }
    /* round(u + n) = round(u) + n. The cut is where neither a whole nor a half phase lies. */
    const double sign = copysign(1.0, hg_form_lead(argument).value);
    const hg_form whole = number(p, sign * floor(sign * constant + 1.0 / HG_PI));
    const hg_form rest = hg_form_add(&p->algebra, argument, -1.0, whole);
    return hg_form_add(&p->algebra, whole, 1.0, function_of(p, HG_OP_KNOT, -1, rest));
}

static hg_form power(prover *p, hg_form base, hg_form exponent) {
    if (hg_form_is_number(base) && hg_form_is_number(exponent)) {
        return computed(p, HG_OP_POWER, hg_form_constant(base), hg_form_constant(exponent));
    }
    const double n = hg_form_is_number(exponent) ? hg_form_constant(exponent).value : NAN;
    const int parity = n == round(n) ? (fmod(n, 2.0) == 0.0 ? 1 : -1) : 0;
    const double sign = parity != 0 && hg_form_lead(base).value < 0.0 ? -1.0 : 1.0;
    const int name = hg_form_atom(&p->algebra, HG_OP_NUMBER, 0, 0.0, exponent).terms[0].atom;
    const hg_form atom =
        hg_form_atom(&p->algebra, HG_OP_POWER, name, 0.0, with_sign(p, base, sign));
    return with_sign(p, atom, parity < 0 ? sign : 1.0);
}

static hg_form operation(prover *p, const hg_node *node) {
    const hg_form left = form_of(p, node->left);
    switch (node->op) {
    case HG_OP_SIGN:
    case HG_OP_STUCK:
        return on_surface(p, node, left);
    case HG_OP_KNOT:
        return knot(p, node, left);
    case HG_OP_NEGATE:
        return with_sign(p, left, -1.0);
    case HG_OP_MULTIPLY:
        return left.count == 0 ? left : hg_form_product(&p->algebra, left, form_of(p, node->right));
    case HG_OP_DIVIDE:
        return hg_form_product(&p->algebra, left,
                               hg_form_reciprocal(&p->algebra, form_of(p, node->right)));
    case HG_OP_POWER:
        return power(p, left, form_of(p, node->right));
    default:
        return smooth(p, node->op, left);
    }
}

static hg_form form_of(prover *p, int index) {
    const hg_node *const node = &p->model->tape.nodes[index];
    memo *const known = &p->memos[2 * index + (p->image && node->depends != 0)];
    p->algebra.budget = p->depth < MAX_DEPTH ? p->algebra.budget - 1.0 : -1.0;
    if (known->stamp == p->stamp || p->algebra.budget < 0.0) {
        return known->form;
    }
    p->depth++;
    if (node->op == HG_OP_NUMBER) {
        known->form = number(p, node->value);
    } else if (node->op == HG_OP_PARAMETER && !isnan(p->parameters[node->index])) {
        known->form = number(p, p->parameters[node->index]);
    } else {
        known->form = node->left < 0 ? variable(p, node)
                      : is_sum(node) ? long_sum(p, index)
                                     : operation(p, node);
    }
    p->depth--;
    known->stamp = p->stamp;
    return known->form;
}

static bool agree_now(prover *p, int node, double sign, int other) {
    p->image = false;
    const hg_form here = form_of(p, node);
    p->image = true;
    const hg_form there = form_of(p, other);
    return p->algebra.budget >= 0.0 && hg_forms_agree(here, sign, there);
}

/* Whether the node is sign times the image of the other. */
static bool agree(prover *p, int node, double sign, int other) {
    hg_poll(p->algebra.context);
    bool same = agree_now(p, node, sign, other);
    if (same || p->change.period == 0.0 || p->model->switch_count == 0) {
        return same;
    }
    hg_cases cases = {.algebra = &p->algebra, .span = p->change.period};
    p->cases = &cases;
    do {
        p->stamp = ++p->last_stamp;
        same = agree_now(p, node, sign, other);
    } while (same && hg_next_case(&cases));
    p->cases = NULL;
    p->stamp = ++p->last_stamp;
    return same;
}

/* The sense in which a slip is counted makes no difference. */
static bool keeps_friction(prover *p, int barrier, int other) {
    const hg_surface *const kinds = &p->model->kinds[hg_first_barrier(p->model)];
    const hg_friction *const own = kinds[barrier].friction;
    const hg_friction *const image = kinds[other].friction;
    if (own == NULL || image == NULL) {
        return own == image;
    }
    bool same =
        own->directions == image->directions && agree(p, own->coefficient, 1.0, image->coefficient);
    for (int i = 0; i < own->directions && same; i++) {
        same = agree(p, own->slips[i], 1.0, image->slips[i]) ||
               agree(p, own->slips[i], -1.0, image->slips[i]);
    }
    return same;
}

/* Each barrier must turn into one with the same laws. A mirror image is mostly beside it. */
static bool keeps_barriers(prover *p) {
    const hg_model *const model = p->model;
    const int count = model->barrier_count;
    bool same = true;
    for (int j = 0; j < count && same; j++) {
        same = false;
        for (int k = 0; k < count && !same; k++) {
            const int other = (j + (k % 2 == 1 ? (k + 1) / 2 : count - k / 2)) % count;
            same = agree_now(p, model->restitutions[j], 1.0, model->restitutions[other]) &&
                   agree(p, model->gaps[j], 1.0, model->gaps[other]) && keeps_friction(p, j, other);
        }
    }
    return same;
}

static prover new_prover(hg_context *context, const hg_model *model, const double *parameters,
                         change wanted) {
    const int size = model->tape.count;
    return (prover){.model = model,
                    .parameters = parameters,
                    .change = wanted,
                    .algebra = hg_algebra_new(context, size, BUDGET + BUDGET_PER_NODE * size),
                    .memos = HG_SCRATCH(context, memo, 2 * size),
                    .stamp = 1,
                    .last_stamp = 1};
}

static bool is_invariant(hg_context *context, const hg_model *model, const double *parameters,
                         change wanted) {
    const hg_mark mark = hg_scratch_mark(context);
    prover p = new_prover(context, model, parameters, wanted);
    bool same = true;
    for (int i = 0; i < model->equation_count && same; i++) {
        same =
            agree(&p, model->residuals[i], wanted.centre != NULL ? -1.0 : 1.0, model->residuals[i]);
    }
    same = same && keeps_barriers(&p);
    hg_release(context, mark);
    return same;
}

/* Resets are not compared, so they must be beyond what a change can touch. */
bool hg_repeats_in_time(hg_context *context, const hg_model *model, const double *parameters,
                        double period, double shift) {
    return !model->timed_resets &&
           is_invariant(context, model, parameters, (change){.period = period, .shift = shift});
}

bool hg_has_mirror(hg_context *context, const hg_model *model, const double *parameters,
                   double period, const double *centre, const double *slack) {
    const change mirror = {period, 0.5 * period, centre, slack, 0, 0.0, false};
    return model->reset_count == 0 && is_invariant(context, model, parameters, mirror);
}

bool hg_is_unshaken(hg_context *context, const hg_model *model, const double *parameters,
                    const double *state, const double *slack) {
    const hg_mark mark = hg_scratch_mark(context);
    prover p = new_prover(context, model, parameters,
                          (change){.centre = state, .slack = slack, .held = true});
    bool constant = true;
    for (int i = 0; i < model->equation_count && constant; i++) {
        constant = hg_form_is_number(form_of(&p, model->residuals[i])) && p.algebra.budget >= 0.0;
    }
    hg_release(context, mark);
    return constant;
}

/* Marks the entries that some sine, cosine or row of knots holds: no others can be angles. */
static void mark_candidates(hg_context *context, const hg_model *model, bool *angles) {
    const hg_tape *const tape = &model->tape;
    const hg_mark mark = hg_scratch_mark(context);
    bool *const inside = HG_SCRATCH(context, bool, tape->count + 1) + 1;
    memset(angles, 0, (size_t)model->state_count * sizeof *angles);
    for (int i = tape->count - 1; i > HG_ONE; i--) {
        const hg_node *const node = &tape->nodes[i];
        if (inside[i] && (node->op == HG_OP_POSITION || node->op == HG_OP_VELOCITY)) {
            angles[node->index + (node->op == HG_OP_VELOCITY ? model->coordinates : 0)] = true;
        }
        if (inside[i] || node->op == HG_OP_KNOT ||
            (node->op >= HG_OP_SIN && node->op <= HG_OP_TAN)) {
            inside[node->left] = inside[node->right] = true;
        }
    }
    hg_release(context, mark);
}

void hg_mark_angles(hg_context *context, const hg_model *model, const double *parameters,
                    bool *angles) {
    mark_candidates(context, model, angles);
    for (int i = 0; i < model->state_count; i++) {
        angles[i] =
            angles[i] && model->reset_count == 0 &&
            is_invariant(context, model, parameters, (change){.moved = i, .step = 2.0 * HG_PI}) &&
            !is_invariant(context, model, parameters, (change){.moved = i, .step = 1.0});
    }
}
