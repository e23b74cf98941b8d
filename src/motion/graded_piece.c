#include "motion/graded_piece.h"

#include "numerics/clones.h"
#include "numerics/precision.h"

#include <math.h>
#include <string.h>

enum { MAX_ITERATIONS = 24, LAST = HG_LOBATTO_NODES - 1 };

/* Reactions are only watched, and have the rounding of the forces that cancel in them. So a change
 * of one counts this much of that of a velocity. */
static const double REACTION_WEIGHT = 0.01;
/* Of a force of friction or its limit. Only the tiny pieces beside the switch come near it. */
static const double FRICTION_FIT = 1e-9;
static const double CLEAR = 100.0; /* times the error of its fit: such a watch keeps its sign */

void hg_piece_init(hg_graded_piece *piece, hg_taylor *taylor, hg_geometry *geometry) {
    hg_context *const context = taylor->phase->context;
    const hg_model *const model = taylor->phase->model;
    const int unknowns = model->equation_count + model->holding_count;
    piece->taylor = taylor;
    piece->geometry = geometry;
    piece->rows = HG_SCRATCH(context, double, hg_most_rows(taylor) * HG_LOBATTO_ROOM);
    piece->fits = HG_SCRATCH(context, double, unknowns *HG_LOBATTO_ROOM);
    piece->gradient = HG_SCRATCH(context, double, model->equation_count);
}

/* The sine and cosine of an angle that is linear in time. Its change is taken from the ends, since
 * the rounding of a late time would make the nodes look rough. */
static void turn(const double *nodes, const double *angle, double *restrict sine) {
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

static void vanishing_power(const double *restrict base, double exponent, double *restrict r) {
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

static void combine(const hg_instruction *step, const double *restrict a, const double *restrict b,
                    double *restrict r) {
    const double offset = step->action == HG_DO_AFFINE ? step->beta : 0.0; /* b is then zero */
    for (int j = 0; j < HG_LOBATTO_ROOM; j++) {
        r[j] = (step->alpha * a[j] + step->beta * b[j]) + offset;
    }
}

/* As that of a contact which nothing has reached yet. */
static bool is_untouched(const double *base) {
    return fabs(base[0]) + fabs(base[LAST / 2]) + fabs(base[LAST]) < HG_VANISHING_BASE;
}

HG_CLONED void hg_piece_points(const hg_graded_piece *piece, const hg_program *program,
                               double *rows, bool again) {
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
            turn(piece->grid.nodes, a, r);
        } else if (step->action == HG_DO_POWER && (a[LAST / 2] > 0.0 || is_untouched(a))) {
            vanishing_power(a, step->alpha, r);
        } else {
            hg_instruction_points(step, rows, HG_LOBATTO_ROOM, HG_LOBATTO_ROOM);
        }
        for (int j = 0; step->action == HG_DO_LOG && step->alpha != 0.0 && j <= LAST; j++) {
            r[j] = a[j] < HG_VANISHING_BASE ? 0.0 : r[j];
        }
    }
}

void hg_piece_integrate(const hg_graded_piece *piece, const double *start, double length,
                        double *rows) {
    const hg_model *const model = piece->taylor->phase->model;
    for (int i = model->state_count - 1; i >= 0; i--) {
        hg_lobatto_integrate(&piece->grid, hg_node_row(rows, hg_row_rate(model, i)), length,
                             start[i], hg_node_row(rows, HG_ROW_X + i));
    }
}

static double change_of_rate(const hg_graded_piece *piece, int i) {
    const double *const a = hg_node_row(piece->rows, hg_row_a(piece->taylor->phase->model) + i);
    return a[LAST] - a[0];
}

/* The speed that a body will have gained when the force has stopped the motion across the switch.
 */
static double coming_speed(const hg_graded_piece *piece, int i) {
    const hg_phase *const phase = piece->taylor->phase;
    double across = 0.0;
    for (int j = 0; j < phase->model->coordinates; j++) {
        across += piece->gradient[j] * change_of_rate(piece, j);
    }
    const double speed =
        across != 0.0 ? fabs(piece->speed * change_of_rate(piece, i) / across) : 0.0;
    return fmin(speed, phase->largest[HG_VELOCITIES]);
}

/* What the error of a velocity is measured against. One that the switch depends on matters no more
 * than the speed of that, which serves a body that is struck at rest. */
static double size_of_speed(const hg_graded_piece *piece, int i) {
    const hg_phase *const phase = piece->taylor->phase;
    const int entry = phase->model->coordinates + i;
    const double *const v = hg_node_row(piece->rows, HG_ROW_X + entry);
    const double own = hg_larger(fabs(v[0]), hg_larger(fabs(v[LAST / 2]), fabs(v[LAST])));
    if (piece->gradient[i] != 0.0) {
        return hg_larger(own, fabs(piece->speed / piece->gradient[i]));
    }
    const bool sets_off =
        i < phase->model->coordinates && own > 0.5 * phase->peaks[entry] && fabs(v[0]) < 0.9 * own;
    return hg_larger(hg_larger(own, sets_off ? coming_speed(piece, i) : 0.01 * phase->peaks[entry]),
                     DBL_MIN);
}

/* The share of a velocity that a change of its acceleration makes. */
static double share_of_speed(const hg_graded_piece *piece, int i, double change) {
    return change * piece->length / (size_of_speed(piece, i) + change * piece->length);
}

static double size_of_reaction(const hg_graded_piece *piece, int surface) {
    const hg_model *const model = piece->taylor->phase->model;
    const double *const r = hg_node_row(piece->rows, hg_row_reaction(model) + surface);
    return fabs(r[0]) + fabs(r[LAST / 2]) + fabs(r[LAST]) +
           hg_reaction_level(piece->taylor, surface) + DBL_MIN;
}

static double replace_free(const hg_graded_piece *piece) {
    const hg_program *const program = piece->taylor->motion->program;
    double worst = 0.0;
    for (int i = 0; i < program->model->equation_count; i++) {
        const hg_operand out = program->outputs[i];
        double *const a = hg_node_row(piece->rows, hg_row_a(program->model) + i);
        const double change =
            hg_lobatto_replace(a, out.scale, hg_node_row(piece->rows, out.row), out.offset);
        worst += share_of_speed(piece, i, change);
    }
    return worst;
}

static double correct_held(const hg_graded_piece *piece) {
    const hg_taylor *const taylor = piece->taylor;
    const hg_phase *const phase = taylor->phase;
    for (int u = 0; u < taylor->system.size; u++) {
        hg_read_output(taylor->motion->program->outputs[hg_output_of_equation(phase, u)],
                       piece->rows, HG_LOBATTO_ROOM, HG_LOBATTO_ROOM, 1.0,
                       hg_node_row(piece->fits, u));
    }
    hg_lu_solve_columns(&taylor->system, piece->fits, HG_LOBATTO_ROOM);
    double worst = 0.0;
    for (int u = 0; u < taylor->system.size; u++) {
        const double change = hg_lobatto_correct(
            hg_node_row(piece->rows, hg_row_of_unknown(phase, u)), hg_node_row(piece->fits, u));
        worst += u < phase->held_count
                     ? change * REACTION_WEIGHT / size_of_reaction(piece, phase->held[u])
                     : share_of_speed(piece, u - phase->held_count, change);
    }
    return worst;
}

/* One iteration. Returns the largest change that it makes in a velocity. */
static double improve(const hg_graded_piece *piece, bool again) {
    const hg_taylor *const taylor = piece->taylor;
    hg_piece_integrate(piece, taylor->phase->state, piece->length, piece->rows);
    hg_piece_points(piece, taylor->motion->program, piece->rows, again);
    return taylor->motion == &taylor->free_motion ? replace_free(piece) : correct_held(piece);
}

static void begin(hg_graded_piece *piece, int surface, double length) {
    const hg_taylor *const taylor = piece->taylor;
    const hg_phase *const phase = taylor->phase;
    const hg_model *const model = phase->model;
    if (piece->grid.nodes[LAST] == 0.0) {
        hg_lobatto_init(&piece->grid);
    }
    piece->length = length;
    memset(piece->gradient, 0, (size_t)model->equation_count * sizeof(double));
    if (model->equation_count > 1 && surface >= 0 && model->kinds[surface].order == 2) {
        hg_surface_gradient(piece->geometry, surface, piece->gradient);
        piece->speed = hg_surface_speed(piece->geometry, surface);
    }
    for (int j = 0; j < HG_LOBATTO_ROOM; j++) {
        hg_node_row(piece->rows, HG_ROW_T)[j] = phase->t + length * piece->grid.nodes[j];
    }
    for (int u = 0; u < taylor->system.size; u++) {
        const int row = hg_row_of_unknown(phase, u);
        const double start = hg_series(taylor, row)[0];
        for (int j = 0; j < HG_LOBATTO_ROOM; j++) {
            hg_node_row(piece->rows, row)[j] = start;
        }
    }
}

bool hg_piece_solve(hg_graded_piece *piece, int surface, double length, double tolerance) {
    begin(piece, surface, length);
    double last = improve(piece, false);
    for (int i = 1; i < MAX_ITERATIONS && isfinite(last); i++) {
        const double change = improve(piece, true);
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

double hg_piece_fit(const hg_graded_piece *piece, double *change) {
    const hg_model *const model = piece->taylor->phase->model;
    double worst = 0.0;
    *change = 0.0;
    for (int i = 0; i < model->equation_count; i++) {
        const double *const a = hg_node_row(piece->rows, hg_row_a(model) + i);
        const double tail = hg_lobatto_fit(&piece->grid, a, hg_node_row(piece->fits, i));
        const double lever = piece->length / size_of_speed(piece, i);
        worst = hg_larger(tail * lever / LAST, worst);
        *change = hg_larger(fabs(a[LAST] - a[0]) * lever, *change);
    }
    return worst;
}

/* The Chebyshev series of a row, and the range of its values. */
typedef struct {
    double series[HG_LOBATTO_ROOM];
    double tail;
    double low;
    double high;
} row_fit;

static row_fit fit_row(const hg_graded_piece *piece, int row) {
    const double *const values = hg_node_row(piece->rows, row);
    row_fit fit = {.low = values[0], .high = values[0]};
    fit.tail = hg_lobatto_fit(&piece->grid, values, fit.series);
    for (int j = 1; j <= LAST; j++) {
        fit.low = values[j] < fit.low ? values[j] : fit.low;
        fit.high = hg_larger(fit.high, values[j]);
    }
    return fit;
}

static void write_row(const hg_graded_piece *piece, int row, row_fit *fit, double noise) {
    double *const powers = hg_series(piece->taylor, row);
    for (int j = LAST; j > 1 && fabs(fit->series[j]) < noise / 16.0; j--) {
        fit->series[j] = 0.0;
    }
    memset(powers, 0, HG_STRIDE * sizeof *powers);
    hg_lobatto_powers(&piece->grid, fit->series, hg_node_row(piece->rows, row)[0], powers);
}

/* A surface that holds the power itself has no better fit than that has. But if it keeps its sign,
 * then in the piece that touches the switch its chord will do. */
static bool adopt_surface(const hg_graded_piece *piece, int k, bool touches) {
    const hg_operand *const g = hg_surface_series(piece->taylor, k);
    const double level = -g->offset / g->scale;
    row_fit fit = fit_row(piece, g->row);
    const double margin = fmax(fit.low - level, level - fit.high);
    const double noise = HG_ROUNDING * (fabs(level) + fmax(fit.high - level, level - fit.low)) +
                         hg_surface_noise(piece->geometry, k) / fabs(g->scale);
    if (fit.tail > noise && touches && margin >= 0.0) {
        const double *const values = hg_node_row(piece->rows, g->row);
        double *const powers =
            memset(hg_series(piece->taylor, g->row), 0, sizeof(double[HG_STRIDE]));
        powers[0] = values[0];
        powers[1] = values[LAST] - values[0];
        return true;
    }
    write_row(piece, g->row, &fit, noise);
    return fit.tail <= 10.0 * noise || margin > CLEAR * fit.tail;
}

/* Of a surface that holds, only the value and the speed are looked at. */
static bool adopt_hold(const hg_graded_piece *piece, int k) {
    const hg_model *const model = piece->taylor->phase->model;
    const hg_operand *const g = hg_surface_series(piece->taylor, k);
    if (g->row >= hg_row_reaction(model)) {
        double *const c = hg_series(piece->taylor, g->row);
        memset(c + 1, 0, (HG_STRIDE - 1) * sizeof *c);
        if (model->kinds[k].order == 2) {
            c[1] = hg_surface_speed(piece->geometry, k) * piece->length / g->scale;
        }
    }
    row_fit fit = fit_row(piece, hg_row_reaction(model) + k);
    const double noise = HG_ROUNDING * size_of_reaction(piece, k);
    const double margin = k < hg_first_barrier(model) ? 1.0 - fmax(fit.high, -fit.low) : fit.low;
    write_row(piece, hg_row_reaction(model) + k, &fit, noise);
    if (hg_is_of_friction(model, k)) {
        return fit.tail <= FRICTION_FIT * size_of_reaction(piece, k);
    }
    return fit.tail <= CLEAR * noise || margin > CLEAR * fit.tail;
}

/* The speed of a friction that slips, and the limit of its force. */
static bool adopt_friction(const hg_graded_piece *piece, const hg_friction *friction, bool slips) {
    const hg_taylor *const taylor = piece->taylor;
    const hg_model *const model = taylor->phase->model;
    bool fine = true;
    for (int k = friction->surface; k <= friction->surface + friction->directions && slips; k++) {
        fine = fine && (hg_surface_series(taylor, k)->row < hg_row_reaction(model) ||
                        adopt_surface(piece, k, false));
    }
    const int row =
        taylor->motion == &taylor->held_motion
            ? taylor->motion->program->outputs[model->equation_count + friction->surface].row
            : 0;
    if (row >= hg_row_reaction(model) + model->surface_count) {
        row_fit fit = fit_row(piece, row);
        const double size = fmax(fit.high, -fit.low);
        write_row(piece, row, &fit, HG_ROUNDING * size);
        fine = fine && fit.tail <= FRICTION_FIT * size;
    }
    return fine;
}

HG_CLONED static void integrate_powers(const double *restrict rate, double length,
                                       double *restrict y) {
    for (int k = 0; k < HG_DEGREE; k++) {
        y[k + 1] = length * rate[k] / (k + 1);
    }
}

bool hg_piece_adopt(const hg_graded_piece *piece, int surface, bool touches) {
    hg_taylor *const taylor = piece->taylor;
    const hg_phase *const phase = taylor->phase;
    const hg_model *const model = phase->model;
    for (int k = 0; k < model->surface_count; k++) {
        if ((phase->watched[k] || k == surface) && phase->sides[k] != HG_SLIDING &&
            hg_surface_series(taylor, k)->row >= hg_row_reaction(model) &&
            !adopt_surface(piece, k, touches)) {
            return false;
        }
    }
    for (int f = 0; f < model->friction_count; f++) {
        const hg_grip_mode mode = phase->grips[f].mode;
        if (mode != HG_GRIP_OPEN &&
            !adopt_friction(piece, &model->frictions[f], mode == HG_GRIP_SLIPPING)) {
            return false;
        }
    }
    for (int u = 0; u < phase->held_count; u++) {
        if (!adopt_hold(piece, phase->held[u])) {
            return false;
        }
    }
    for (int i = 0; i < model->equation_count; i++) {
        double *const a = hg_series(taylor, hg_row_a(model) + i);
        hg_lobatto_powers(&piece->grid, hg_node_row(piece->fits, i),
                          hg_node_row(piece->rows, hg_row_a(model) + i)[0], a);
        a[HG_DEGREE] = 0.0;
    }
    for (int i = model->state_count - 1; i >= 0; i--) {
        integrate_powers(hg_series(taylor, hg_row_rate(model, i)), piece->length,
                         hg_series(taylor, HG_ROW_X + i));
    }
    taylor->unit = hg_series(taylor, HG_ROW_T)[1] = piece->length;
    taylor->reach = 1.0;
    return true;
}
