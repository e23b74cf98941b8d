/* The mesh: how long the next piece may be. */
#include "motion/graded.h"

#include <math.h>
#include <string.h>

enum { MAX_ATTEMPTS = 6, FIRST_TERMS = 4, MOST_PATIENCE = 256, MOST_TOUCHES = 3 };
enum { LAST = HG_LOBATTO_NODES - 1 };

/* Of a velocity, within a piece. At the end the quadrature is a hundred times as accurate. */
static const double TOLERANCE = 1e-14;
static const double AIM = 0.2;              /* of the tolerance */
static const double FIRST_INNERMOST = 1e-4; /* of the unit */
static const double OVERSHOOT = 1e-3;       /* of the innermost piece, so that the event is in it */
static const double LEAST_SHARE = 0.3;      /* of the way to the switch: Taylor steps do as well */
static const double LEAST_INNERMOST = 1e-13; /* of the unit */
/* Of a velocity: a piece that changes it less is limited by the power alone. */
static const double SLIGHT_CHANGE = 0.05;

/* From rest the motion is a power of time, which no piece that touches its start resolves. That one
 * is then negligible in any units, and each of the next is this share of the way behind it. */
static const double NEGLIGIBLE_TIME = 1e-25;
static const double RISING_SHARE = 1.4;

/* The next piece, as one power sees it. */
typedef struct {
    int surface;
    double exponent;
    double distance; /* in time, from the start of the piece */
    bool arriving;
    double length;
    bool touches;
} proposal;

static bool is_power_of_time(const hg_tape *tape, int node) {
    const hg_op op = tape->nodes[node].op;
    return (op == HG_OP_POWER || op == HG_OP_CBRT) && tape->nodes[node].depends == HG_ON_T;
}

hg_graded *hg_graded_new(hg_taylor *taylor, hg_geometry *geometry) {
    hg_context *const context = taylor->phase->context;
    const hg_model *const model = taylor->phase->model;
    bool any = model->branch_switches != NULL;
    for (int i = 0; i < model->tape.count && model->singular && !any; i++) {
        any = is_power_of_time(&model->tape, i);
    }
    if (!any) {
        return NULL;
    }
    hg_graded *const graded = HG_SCRATCH(context, hg_graded, 1);
    hg_piece_init(&graded->piece, taylor, geometry);
    graded->innermost = HG_SCRATCH(context, double, model->switch_count + 1) + 1;
    return graded;
}

void hg_graded_start(hg_graded *graded) {
    const int count = graded->piece.taylor->phase->model->switch_count + 1;
    graded->planned = graded->rising = false;
    graded->longest = INFINITY;
    graded->regime = graded->next_trial = 0;
    graded->touches = 0;
    graded->patience = 1;
    memset(graded->innermost - 1, 0, (size_t)count * sizeof(double));
}

/* The ratio of the far to the near distance of a piece whose far end is so many innermost pieces
 * away. Its Chebyshev terms are those of one that touches, times about exp(-n eta) (n eta)^p, where
 * the ratio is coth(eta / 2)^2. */
static double grading(double exponent, double far) {
    const float p = (float)exponent;
    const float growth = (p + 1.0F) * logf((float)fmin(far, 1e30));
    const float decay = growth + p * logf(1.0F + (growth + p) / (2.0F * p));
    const double rho = expf(decay / LAST);
    return (rho + 1.0) * (rho + 1.0) / ((rho - 1.0) * (rho - 1.0));
}

static void choose_length(const hg_graded *graded, proposal *next) {
    const double inner = graded->innermost[next->surface];
    const double way = next->distance / inner;
    next->touches = way <= (next->arriving ? 1.0 : OVERSHOOT * 10.0);
    if (graded->rising && !next->arriving && next->distance > 0.0) {
        next->touches = false;
        next->length = RISING_SHARE * next->distance;
    } else if (next->touches) {
        next->length = next->arriving ? next->distance + OVERSHOOT * inner : inner;
    } else if (next->arriving) {
        const double ratio = fmin(grading(next->exponent, way), 0.1 / OVERSHOOT);
        next->length = next->distance * (1.0 - 1.0 / ratio);
    } else {
        double far = fmax(4.0 * way, 2.0);
        for (int i = 0; i < 2; i++) {
            far = sqrt(far * fmax(way * grading(next->exponent, far), 1.1));
        }
        next->length = far * inner - next->distance;
    }
}

/* Whether g runs straight at its zero, or away from it, and then how far off that is. */
static bool is_near(const hg_taylor *taylor, hg_operand g, proposal *next) {
    const hg_phase *const phase = taylor->phase;
    double c[FIRST_TERMS];
    for (int k = 0; k < FIRST_TERMS; k++) {
        c[k] = g.scale * hg_series(taylor, g.row)[k] + (k == 0 ? g.offset : 0.0);
    }
    double sign = copysign(1.0, next->surface >= 0 && c[0] != 0.0 ? c[0] : c[1]);
    if (next->surface >= 0 && phase->watched[next->surface]) {
        sign =
            phase->sides[next->surface] != HG_SLIDING ? (double)phase->sides[next->surface] : 0.0;
    }
    if (sign == 0.0 || c[1] == 0.0 || !(hg_straightness(c[0], c[1], c[2], c[3]) > 0.0) ||
        (next->surface < 0 && sign * c[0] < -OVERSHOOT * FIRST_INNERMOST * fabs(c[1]))) {
        return false;
    }
    const double start = fmax(sign * c[0], 0.0) / fabs(c[1]);
    const double bend = sign * c[2] / fabs(c[1]);
    next->arriving = sign * c[1] < 0.0;
    next->distance = taylor->unit * 2.0 * start / (1.0 + sqrt(fmax(1.0 - 4.0 * start * bend, 0.0)));
    return true;
}

/* How many terms of the accelerations give the first ones of a row. */
static int orders_for(const hg_model *model, int row) {
    return FIRST_TERMS - (row < hg_row_v(model)) - (row < hg_row_a(model));
}

/* The shortest piece that any power asks for; its length is infinite if none does. Those of time
 * alone count only if timely, and only where they rise. */
static proposal propose(const hg_graded *graded, bool timely) {
    hg_taylor *const taylor = graded->piece.taylor;
    const hg_program *const program = hg_present_program(taylor);
    const hg_model *const model = program->model;
    proposal shortest = {.length = INFINITY};
    int expanded = 0;
    for (int i = 0; i < program->length; i++) {
        const hg_instruction *const step = &program->code[i];
        if ((step->action != HG_DO_POWER && step->action != HG_DO_CBRT) || !(step->alpha > 0.0)) {
            continue;
        }
        proposal next = {.surface = hg_branch_switch(model, step), .exponent = step->alpha};
        if (next.surface < 0 && !(timely && is_power_of_time(&model->tape, step->node))) {
            continue;
        }
        const hg_operand g = next.surface >= 0 ? *hg_surface_series(taylor, next.surface)
                                               : (hg_operand){step->left, 1.0, 0.0};
        if (expanded < orders_for(model, g.row)) {
            expanded = orders_for(model, g.row);
            if (!hg_expand_briefly(taylor, expanded)) {
                return (proposal){.length = INFINITY};
            }
        }
        if (is_near(taylor, g, &next)) {
            double *const inner = &graded->innermost[next.surface];
            *inner = *inner == 0.0 ? FIRST_INNERMOST * taylor->unit : *inner;
            choose_length(graded, &next);
            shortest = next.length < shortest.length ? next : shortest;
        }
    }
    return shortest;
}

/* excess is the error over the tolerance. */
static void learn(hg_graded *graded, const proposal *next, double excess) {
    const bool capped = next->length >= graded->longest;
    if (graded->slight && !capped && (excess > 1.0 || (next->touches && excess > 0.0))) {
        double *const inner = &graded->innermost[next->surface];
        const double factor = pow(AIM / excess, 1.0 / (next->exponent + 1.0));
        *inner = fmin((next->touches ? next->length : *inner) * factor, 4.0 * *inner);
    } else if (excess > 1.0) {
        graded->longest = next->length * fmax(0.9 * pow(excess, -1.0 / 12.0), 0.25);
    } else if (capped) {
        graded->longest *= excess < AIM ? 1.05 : 1.0;
    }
}

/* Whether the run begins on the zero, with a velocity that has no size to be measured against. */
static bool starts_from_rest(const hg_graded_piece *piece, const proposal *next) {
    const hg_phase *const phase = piece->taylor->phase;
    bool rests = false;
    for (int i = 0; i < phase->model->equation_count; i++) {
        rests = rests ||
                (phase->state[phase->model->coordinates + i] == 0.0 && piece->gradient[i] == 0.0);
    }
    return rests && phase->steps == 0 && next->distance == 0.0 && !next->arriving;
}

static bool attempt(hg_graded *graded, const proposal *next, double tolerance, bool retried) {
    hg_graded_piece *const piece = &graded->piece;
    if (!hg_piece_solve(piece, next->surface, next->length, tolerance)) {
        graded->longest = 0.25 * next->length;
        return false;
    }
    double change = 0.0;
    const double excess = hg_piece_fit(piece, &change) / tolerance;
    graded->slight = change < SLIGHT_CHANGE;
    if (excess > 1.0 && (retried || !graded->slight) && starts_from_rest(piece, next) &&
        hg_piece_solve(piece, next->surface, NEGLIGIBLE_TIME, tolerance)) {
        (void)hg_piece_fit(piece, &change);
        graded->slight = true;
        return graded->rising = hg_piece_adopt(piece, next->surface, true);
    }
    if (graded->rising && excess > 1.0) {
        return graded->rising = false;
    }
    learn(graded, next, excess);
    if (excess <= 1.0 && !hg_piece_adopt(piece, next->surface, next->touches)) {
        graded->longest = 0.5 * next->length;
        return false;
    }
    return excess <= 1.0;
}

/* Whether the pieces fail to grow or to reach the switch, as where a motion clings to it, or
 * consists of the power alone. */
static bool is_stuck(const hg_graded *graded, const proposal *next) {
    return next->length < LEAST_SHARE * next->distance || graded->touches > MOST_TOUCHES ||
           fmin(graded->innermost[next->surface], graded->longest) < LEAST_INNERMOST * graded->unit;
}

/* Whether another contact begins or ends at this instant, or is decided by rounding. Its laws weigh
 * the first terms of the series, which a fit has to fewer digits. */
static bool has_tender_contact(const hg_taylor *taylor, int own) {
    const hg_phase *const phase = taylor->phase;
    bool tender = phase->held_count > 0 && taylor->redundant;
    for (int f = 0; f < phase->model->friction_count; f++) {
        const hg_grip *const grip = &phase->grips[f];
        tender = tender || (grip->mode != HG_GRIP_OPEN &&
                            (grip->changed || grip->still != (grip->mode == HG_GRIP_STUCK)));
    }
    for (int k = 0; k < phase->model->surface_count && phase->model->holding_count > 0; k++) {
        tender = tender || phase->idle[k] || phase->straining[k] ||
                 (k != own && phase->model->kinds[k].can_hold && phase->notes[k].visits > 0 &&
                  (phase->notes[k].before == HG_SLIDING) != (phase->sides[k] == HG_SLIDING));
    }
    return tender;
}

static void give_up(hg_graded *graded) {
    const size_t patience = graded->patience;
    hg_graded_start(graded);
    graded->next_trial = graded->piece.taylor->phase->steps + patience;
    graded->patience = patience < MOST_PATIENCE ? 2 * patience : patience;
}

bool hg_graded_plan(hg_graded *graded, double rel_tol) {
    hg_taylor *const taylor = graded->piece.taylor;
    const hg_phase *const phase = taylor->phase;
    const bool timely = graded->regime != phase->regime || (graded->planned && graded->surface < 0);
    if (graded->planned) {
        taylor->unit = fmax(graded->unit, graded->piece.length);
        graded->planned = false;
    }
    if (phase->steps < graded->next_trial) {
        return false;
    }
    graded->regime = phase->regime;
    graded->unit = taylor->unit;
    for (int i = 0; i < MAX_ATTEMPTS; i++) {
        proposal next = propose(graded, timely);
        if (isinf(next.length) || graded->longest < LEAST_SHARE * next.distance ||
            has_tender_contact(taylor, next.surface)) {
            graded->longest *= isinf(next.length) ? 1.0 : 1.02;
            graded->touches = 0;
            return graded->rising = false;
        }
        if (is_stuck(graded, &next)) {
            break;
        }
        next.touches = next.touches && (next.length <= graded->longest || !next.arriving);
        next.length = fmin(next.length, graded->longest);
        if (attempt(graded, &next, fmax(0.01 * rel_tol, TOLERANCE), i > 0)) {
            graded->rising = graded->rising && !next.arriving;
            graded->surface = next.surface;
            graded->exponent = next.exponent;
            graded->touches = next.touches ? graded->touches + 1 : 0;
            graded->patience =
                next.touches && next.arriving ? (graded->patience + 1) / 2 : graded->patience;
            return graded->planned = true;
        }
    }
    give_up(graded);
    return false;
}
