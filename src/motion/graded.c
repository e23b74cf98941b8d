#include "motion/graded.h"

#include "numerics/clones.h"
#include "numerics/precision.h"

#include <math.h>
#include <string.h>

enum {
    MAX_ATTEMPTS = 6,
    MAX_ITERATIONS = 24,
    FIRST_TERMS = 4,
    MOST_PATIENCE = 256,
    MOST_TOUCHES = 3
};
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

/* The next piece, as one switch sees it. */
typedef struct {
    int surface;
    double exponent;
    double distance; /* in time, from the start of the piece */
    bool arriving;
    double length;
    bool touches;
} piece;

hg_graded *hg_graded_new(hg_taylor *taylor, hg_geometry *geometry) {
    hg_context *const context = taylor->phase->context;
    const hg_model *const model = taylor->phase->model;
    if (model->branch_switches == NULL) {
        return NULL;
    }
    hg_graded *const graded = HG_SCRATCH(context, hg_graded, 1);
    graded->taylor = taylor;
    graded->geometry = geometry;
    graded->rows =
        HG_SCRATCH(context, double, taylor->free_motion.program->row_count *HG_LOBATTO_ROOM);
    graded->fits = HG_SCRATCH(context, double, model->equation_count *HG_LOBATTO_ROOM);
    graded->gradient = HG_SCRATCH(context, double, model->equation_count);
    graded->innermost = HG_SCRATCH(context, double, model->switch_count);
    return graded;
}

void hg_graded_start(hg_graded *graded) {
    graded->surface = -1;
    graded->longest = INFINITY;
    graded->next_trial = 0;
    graded->touches = 0;
    graded->patience = 1;
    memset(graded->innermost, 0,
           (size_t)graded->taylor->phase->model->switch_count * sizeof(double));
}

/* The sine and cosine of an angle that is linear in time. Its change is taken from the ends, since
 * the rounding of a late time would make the nodes look rough. */
HG_CLONED static void turn(const double *nodes, const double *angle, double *restrict sine) {
    enum { TERMS = 9 }; /* for a change of up to 1 either way */
    const double half = 0.5 * (angle[LAST] - angle[0]);
    const double middle[] = {sin(angle[0] + half), cos(angle[0] + half)};
    double change[HG_LOBATTO_ROOM];
    double odd[HG_LOBATTO_ROOM];
    double even[HG_LOBATTO_ROOM];
    for (int j = 0; j < HG_LOBATTO_ROOM; j++) {
        change[j] = half * (2.0 * nodes[j] - 1.0);
        odd[j] = even[j] = 1.0;
    }
    for (int k = fabs(half) < 0.01 ? 3 : TERMS; k > 0; k--) {
        const double factors[] = {1.0 / (2 * k * (2 * k + 1)), 1.0 / (2 * k * (2 * k - 1))};
        for (int j = 0; j < HG_LOBATTO_ROOM; j++) {
            odd[j] = 1.0 - change[j] * change[j] * factors[0] * odd[j];
            even[j] = 1.0 - change[j] * change[j] * factors[1] * even[j];
        }
    }
    for (int j = 0; j < HG_LOBATTO_ROOM; j++) {
        odd[j] *= change[j];
    }
    for (int j = 0; j < HG_LOBATTO_ROOM && !(fabs(half) <= 1.0); j++) {
        odd[j] = sin(change[j]);
        even[j] = cos(change[j]);
    }
    for (int j = 0; j < HG_LOBATTO_ROOM; j++) {
        sine[j] = middle[0] * even[j] + middle[1] * odd[j];
        sine[HG_LOBATTO_ROOM + j] = middle[1] * even[j] - middle[0] * odd[j];
    }
}

HG_CLONED static void vanishing_power(const double *restrict base, double exponent,
                                      double *restrict r) {
    if (exponent == 1.5) {
        for (int j = 0; j < HG_LOBATTO_ROOM; j++) {
            const double positive = 0.5 * (base[j] + fabs(base[j]));
            r[j] = positive * sqrt(positive);
        }
        return;
    }
    /* An infinite slope would magnify the rounding of what it multiplies, which is zero there. */
    const double least = hg_larger(exponent < 0.0 ? 1e-6 * base[LAST / 2] : 0.0, HG_VANISHING_BASE);
    for (int j = 0; j <= LAST; j++) {
        r[j] = base[j] < least ? 0.0 : hg_power(base[j], exponent);
    }
}

HG_CLONED static void combine(const hg_instruction *step, const double *restrict a,
                              const double *restrict b, double *restrict r) {
    const double offset = step->action == HG_DO_AFFINE ? step->beta : 0.0; /* b is then zero */
    for (int j = 0; j < HG_LOBATTO_ROOM; j++) {
        r[j] = (step->alpha * a[j] + step->beta * b[j]) + offset;
    }
}

void hg_graded_points(const hg_graded *graded, const hg_program *program, double *rows,
                      bool again) {
    for (int i = 0; i < program->length; i++) {
        const hg_instruction *const step = &program->code[i];
        const double *const a = hg_node_row(rows, step->left);
        double *const r = hg_node_row(rows, step->result);
        if (again &&
            (step->action == HG_DO_TIME_SINE || hg_is_linear_in_time(program, step->result))) {
            continue;
        }
        if (step->action <= HG_DO_COMBINE) {
            combine(step, a, hg_node_row(rows, step->right), r);
        } else if (step->action == HG_DO_TIME_SINE) {
            turn(graded->grid.nodes, a, r);
        } else if (step->action == HG_DO_POWER && a[LAST / 2] > 0.0) {
            vanishing_power(a, step->alpha, r);
        } else {
            hg_instruction_points(step, rows, HG_LOBATTO_ROOM, HG_LOBATTO_ROOM);
        }
        for (int j = 0; step->action == HG_DO_LOG && step->alpha != 0.0 && j <= LAST; j++) {
            r[j] = a[j] < HG_VANISHING_BASE ? 0.0 : r[j];
        }
    }
}

void hg_graded_integrate(const hg_graded *graded, const double *start, int step, double length,
                         double *rows) {
    const hg_model *const model = graded->taylor->phase->model;
    for (int i = model->state_count - 1; i >= 0; i--) {
        hg_lobatto_integrate(&graded->grid, hg_node_row(rows, hg_row_rate(model, i)), length,
                             start[i * step], hg_node_row(rows, HG_ROW_X + i));
    }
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

static void choose_length(const hg_graded *graded, piece *next) {
    const double inner = graded->innermost[next->surface];
    const double way = next->distance / inner;
    next->touches = way <= (next->arriving ? 1.0 : OVERSHOOT * 10.0);
    if (next->touches) {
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

/* Whether the motion runs straight at a switch, or away from it, and then how far off that is. */
static bool is_near(const hg_graded *graded, piece *next) {
    const hg_taylor *const taylor = graded->taylor;
    const hg_side side = taylor->phase->sides[next->surface];
    const hg_operand *const g = hg_surface_series(taylor, next->surface);
    double c[FIRST_TERMS];
    for (int k = 0; k < FIRST_TERMS; k++) {
        c[k] = g->scale * hg_series(taylor, g->row)[k] + (k == 0 ? g->offset : 0.0);
    }
    const bool sided = taylor->phase->watched[next->surface];
    const double sign = sided ? (double)side : copysign(1.0, c[0] != 0.0 ? c[0] : c[1]);
    if (sign == 0.0 || c[1] == 0.0 || !(hg_straightness(c[0], c[1], c[2], c[3]) > 0.0)) {
        return false;
    }
    const double start = fmax(sign * c[0], 0.0) / fabs(c[1]);
    const double bend = sign * c[2] / fabs(c[1]);
    next->arriving = sign * c[1] < 0.0;
    next->distance = taylor->unit * 2.0 * start / (1.0 + sqrt(fmax(1.0 - 4.0 * start * bend, 0.0)));
    return true;
}

/* How many terms of the accelerations give the first ones of a switch. */
static int orders_for(const hg_program *program, int surface) {
    const hg_model *const model = program->model;
    const int row = program->outputs[model->equation_count + surface].row;
    return FIRST_TERMS - (row < hg_row_v(model)) - (row < hg_row_a(model));
}

/* The shortest piece that any switch asks for; its surface is -1 if none does. */
static piece find_piece(const hg_graded *graded) {
    hg_taylor *const taylor = graded->taylor;
    const hg_program *const program = hg_present_program(taylor);
    piece shortest = {.surface = -1, .length = INFINITY};
    int expanded = 0;
    for (int i = 0; i < program->length; i++) {
        piece next = {.surface = program->code[i].alpha > 0.0
                                     ? hg_branch_switch(program->model, &program->code[i])
                                     : -1,
                      .exponent = program->code[i].alpha};
        if (next.surface >= 0 && expanded < orders_for(program, next.surface)) {
            expanded = orders_for(program, next.surface);
            (void)hg_expand_briefly(taylor, expanded);
        }
        if (next.surface < 0 || !is_near(graded, &next)) {
            continue;
        }
        if (graded->innermost[next.surface] == 0.0) {
            graded->innermost[next.surface] = FIRST_INNERMOST * taylor->unit;
        }
        choose_length(graded, &next);
        shortest = next.length < shortest.length ? next : shortest;
    }
    return shortest;
}

/* What the error of a velocity is measured against. One that the switch depends on matters no more
 * than the speed of that, which serves a body that is struck at rest. */
static double size_of_speed(const hg_graded *graded, int i, double speed) {
    const hg_phase *const phase = graded->taylor->phase;
    const int entry = phase->model->coordinates + i;
    const double *const v = hg_node_row(graded->rows, HG_ROW_X + entry);
    const double own = hg_larger(fabs(v[0]), hg_larger(fabs(v[LAST / 2]), fabs(v[LAST])));
    if (graded->gradient[i] != 0.0) {
        return hg_larger(own, fabs(speed / graded->gradient[i]));
    }
    return hg_larger(hg_larger(own, 0.01 * phase->peaks[entry]), DBL_MIN);
}

/* Replaces the accelerations at the nodes. Returns the largest change that this makes in a
 * velocity.
 */
static double improve(const hg_graded *graded, double length, double speed, bool again) {
    const hg_program *const program = graded->taylor->free_motion.program;
    const hg_model *const model = program->model;
    hg_graded_integrate(graded, graded->taylor->phase->state, 1, length, graded->rows);
    hg_graded_points(graded, program, graded->rows, again);
    double worst = 0.0;
    for (int i = 0; i < model->equation_count; i++) {
        const hg_operand out = program->outputs[i];
        const double *const from = hg_node_row(graded->rows, out.row);
        double *const a = hg_node_row(graded->rows, hg_row_a(model) + i);
        const double change = hg_lobatto_replace(a, out.scale, from, out.offset);
        worst += change * length / size_of_speed(graded, i, speed);
    }
    return worst;
}

/* Picard's iteration. False if it does not converge. */
static bool collocate(const hg_graded *graded, double length, double speed, double tolerance) {
    const hg_taylor *const taylor = graded->taylor;
    const hg_model *const model = taylor->phase->model;
    for (int j = 0; j < HG_LOBATTO_ROOM; j++) {
        hg_node_row(graded->rows, HG_ROW_T)[j] = taylor->phase->t + length * graded->grid.nodes[j];
        for (int row = hg_row_a(model); row < hg_row_reaction(model); row++) {
            hg_node_row(graded->rows, row)[j] = hg_series(taylor, row)[0];
        }
    }
    double last = improve(graded, length, speed, false);
    for (int i = 1; i < MAX_ITERATIONS && isfinite(last); i++) {
        const double change = improve(graded, length, speed, true);
        /* The next change is foreseen, but not from afar: the last may have been another entry's.
         */
        if (change <= 100.0 * tolerance && change * change <= 0.01 * tolerance * fmin(last, 1e-6)) {
            return true;
        }
        if (change < 0.1 * tolerance || (i > 3 && change > 0.5 * last)) {
            return change < tolerance;
        }
        last = change;
    }
    return false;
}

/* Fits the accelerations. Returns the worst error of a velocity, and the most that one changes. */
static double fit_accelerations(const hg_graded *graded, double length, double speed,
                                double *change) {
    const hg_model *const model = graded->taylor->phase->model;
    double worst = 0.0;
    *change = 0.0;
    for (int i = 0; i < model->equation_count; i++) {
        const double *const a = hg_node_row(graded->rows, hg_row_a(model) + i);
        const double tail = hg_lobatto_fit(&graded->grid, a, hg_node_row(graded->fits, i));
        const double lever = length / size_of_speed(graded, i, speed);
        worst = hg_larger(tail * lever / LAST, worst);
        *change = hg_larger(fabs(a[LAST] - a[0]) * lever, *change);
    }
    return worst;
}

/* A surface that holds the power itself has no better fit than that has. But if it keeps its sign,
 * then in the piece that touches the switch its chord will do. */
static bool fit_surface(const hg_graded *graded, int k, bool touches) {
    const hg_operand *const g = hg_surface_series(graded->taylor, k);
    const double *const values = hg_node_row(graded->rows, g->row);
    double *const powers = hg_series(graded->taylor, g->row);
    double series[HG_LOBATTO_ROOM];
    const double tail = hg_lobatto_fit(&graded->grid, values, series);
    const double level = -g->offset / g->scale;
    double low = INFINITY;
    double high = -INFINITY;
    for (int j = 0; j <= LAST; j++) {
        low = fmin(low, values[j] - level);
        high = fmax(high, values[j] - level);
    }
    const double noise = HG_ROUNDING * (fabs(level) + fmax(high, -low)) +
                         hg_surface_noise(graded->geometry, k) / fabs(g->scale);
    for (int j = LAST; j > 1 && fabs(series[j]) < noise / 16.0; j--) {
        series[j] = 0.0;
    }
    memset(powers, 0, HG_STRIDE * sizeof *powers);
    if (tail > noise && touches && (low >= 0.0 || high <= 0.0)) {
        powers[0] = values[0];
        powers[1] = values[LAST] - values[0];
        return true;
    }
    hg_lobatto_powers(&graded->grid, series, values[0], powers);
    return tail <= 10.0 * noise || fmax(low, -high) > 100.0 * tail;
}

HG_CLONED static void integrate_powers(const double *restrict rate, double length,
                                       double *restrict y) {
    for (int k = 0; k < HG_DEGREE; k++) {
        y[k + 1] = length * rate[k] / (k + 1);
    }
}

/* Puts the polynomials in the place of the Taylor series. False if a surface is not resolved. */
static bool write_series(const hg_graded *graded, const piece *next) {
    hg_taylor *const taylor = graded->taylor;
    const hg_phase *const phase = taylor->phase;
    const hg_model *const model = phase->model;
    for (int k = 0; k < model->surface_count; k++) {
        if ((phase->watched[k] || k == next->surface) &&
            hg_surface_series(taylor, k)->row >= hg_row_reaction(model) &&
            !fit_surface(graded, k, next->touches)) {
            return false;
        }
    }
    for (int i = 0; i < model->equation_count; i++) {
        double *const a = hg_series(taylor, hg_row_a(model) + i);
        hg_lobatto_powers(&graded->grid, hg_node_row(graded->fits, i),
                          hg_node_row(graded->rows, hg_row_a(model) + i)[0], a);
        a[HG_DEGREE] = 0.0;
    }
    for (int i = model->state_count - 1; i >= 0; i--) {
        integrate_powers(hg_series(taylor, hg_row_rate(model, i)), next->length,
                         hg_series(taylor, HG_ROW_X + i));
    }
    graded->taylor->unit = hg_series(taylor, HG_ROW_T)[1] = next->length;
    graded->taylor->reach = 1.0;
    return true;
}

/* excess is the error over the tolerance. */
static void learn(hg_graded *graded, const piece *next, double excess) {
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

static bool attempt(hg_graded *graded, const piece *next, double tolerance) {
    const hg_model *const model = graded->taylor->phase->model;
    double speed = 0.0;
    memset(graded->gradient, 0, (size_t)model->equation_count * sizeof(double));
    if (model->equation_count > 1 && model->kinds[next->surface].order == 2) {
        hg_surface_gradient(graded->geometry, next->surface, graded->gradient);
        speed = hg_surface_speed(graded->geometry, next->surface);
    }
    if (!collocate(graded, next->length, speed, tolerance)) {
        graded->longest = 0.25 * next->length;
        return false;
    }
    double change = 0.0;
    const double excess = fit_accelerations(graded, next->length, speed, &change) / tolerance;
    graded->slight = change < SLIGHT_CHANGE;
    learn(graded, next, excess);
    if (excess <= 1.0 && !write_series(graded, next)) {
        graded->longest = 0.5 * next->length;
        return false;
    }
    return excess <= 1.0;
}

/* Whether the pieces fail to grow or to reach the switch, as where a motion clings to it, or
 * consists of the power alone. */
static bool is_stuck(const hg_graded *graded, const piece *next) {
    return next->length < LEAST_SHARE * next->distance || graded->touches > MOST_TOUCHES ||
           fmin(graded->innermost[next->surface], graded->longest) < LEAST_INNERMOST * graded->unit;
}

bool hg_graded_plan(hg_graded *graded, double rel_tol) {
    hg_taylor *const taylor = graded->taylor;
    const hg_phase *const phase = taylor->phase;
    if (graded->surface >= 0) {
        taylor->unit = graded->unit;
        graded->surface = -1;
    }
    if (phase->held_count > 0 || phase->steps < graded->next_trial) {
        return false;
    }
    graded->unit = taylor->unit;
    for (int i = 0; i < MAX_ATTEMPTS; i++) {
        piece next = find_piece(graded);
        if (next.surface < 0 || graded->longest < LEAST_SHARE * next.distance) {
            graded->longest *= next.surface < 0 ? 1.0 : 1.02;
            graded->touches = 0;
            return false;
        }
        if (is_stuck(graded, &next)) {
            break;
        }
        if (graded->grid.nodes[LAST] == 0.0) {
            hg_lobatto_init(&graded->grid);
        }
        next.touches = next.touches && (next.length <= graded->longest || !next.arriving);
        next.length = fmin(next.length, graded->longest);
        if (attempt(graded, &next, fmax(0.01 * rel_tol, TOLERANCE))) {
            graded->surface = next.surface;
            graded->touches = next.touches ? graded->touches + 1 : 0;
            graded->patience =
                next.touches && next.arriving ? (graded->patience + 1) / 2 : graded->patience;
            return true;
        }
    }
    const size_t patience = graded->patience;
    hg_graded_start(graded);
    graded->next_trial = phase->steps + patience;
    graded->patience = patience < MOST_PATIENCE ? 2 * patience : patience;
    return false;
}
