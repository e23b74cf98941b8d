#include "motion/graded_tangent.h"

#include "numerics/clones.h"
#include "numerics/polynomial.h"
#include "numerics/precision.h"

#include <math.h>
#include <string.h>

enum { MAX_ITERATIONS = 40, MAX_HALVINGS = 30, LAST = HG_LOBATTO_NODES - 1 };

/* So many steps in a row that are halved so often mean that there is no derivative to follow. */
enum { MOST_STRUGGLES = 60, STRUGGLE = 20 };

/* Within a piece; at its end the quadrature is far better. A z that is less resolved is so for a
 * fast variation that the motion itself does not show. */
static const double RESOLVED = 1e-11;

/* Of the largest speed. A slower crossing has so long a delta t that it would swamp delta y, and
 * its power is too weak to need one. The second is for a power with an infinite slope. */
static const double SLOW_CROSSING = 1e-5;
static const double SLOW_STEEP_CROSSING = 1e-11;
/* Of a whole column: the least size of an entry, which may be a pure power of time. */
static const double LEAST_SIZE = 1e-3;

hg_graded_tangent *hg_graded_tangent_new(const hg_graded *graded, const hg_tangent *tangent) {
    const hg_phase *const phase = graded->piece.taylor->phase;
    const hg_model *const model = phase->model;
    hg_context *const context = phase->context;
    const int inputs = hg_row_reaction(model) + model->surface_count;
    hg_graded_tangent *const self = HG_SCRATCH(context, hg_graded_tangent, 1);
    *self = (hg_graded_tangent){
        .graded = graded,
        .tangent = tangent,
        .piece = &graded->piece,
        .slopes = hg_jacobian_routine(phase, &model->timed_jacobian, HG_LOBATTO_ROOM),
        .rows = HG_SCRATCH(context, double, inputs *HG_LOBATTO_ROOM),
        .sums = HG_SCRATCH(context, double, tangent->unknown_capacity *HG_LOBATTO_ROOM),
        .inverses = HG_SCRATCH(context, double, model->equation_count *HG_LOBATTO_ROOM),
        .probe = HG_SCRATCH(context, double, hg_most_rows(graded->piece.taylor)),
        .start = HG_SCRATCH(context, double, model->state_count),
        .shifts = HG_SCRATCH(context, double, tangent->variations->columns)};
    return self;
}

static bool is_free(const hg_graded_tangent *self) {
    return self->piece->taylor->motion == &self->piece->taylor->free_motion;
}

/* At the nodes of the share s of the step. */
static void find_slopes(hg_graded_tangent *self, double s) {
    const hg_taylor *const taylor = self->piece->taylor;
    const hg_model *const model = taylor->phase->model;
    const int inputs = hg_row_reaction(model) + (is_free(self) ? 0 : model->surface_count);
    double *const rows = self->slopes.rows;
    hg_routine_prepare(&self->slopes);
    memcpy(rows, self->piece->rows, (size_t)inputs * HG_LOBATTO_ROOM * sizeof *rows);
    for (int row = HG_ROW_T; row < inputs && s < 1.0; row++) {
        for (int j = 0; j <= LAST; j++) {
            hg_node_row(rows, row)[j] =
                hg_series_value(hg_series(taylor, row), s * self->piece->grid.nodes[j]);
        }
    }
    hg_piece_points(self->piece, self->slopes.program, rows, false);
    for (int e = 0; e < model->timed_jacobian.count && is_free(self); e++) {
        const hg_partial *const entry = &model->timed_jacobian.entries[e];
        if (entry->by == HG_OP_ACCELERATION && entry->row < model->equation_count) {
            double *const inverse = hg_node_row(self->inverses, entry->row);
            hg_read_output(self->slopes.program->outputs[e], rows, HG_LOBATTO_ROOM, HG_LOBATTO_ROOM,
                           1.0, inverse);
            for (int j = 0; j < HG_LOBATTO_ROOM; j++) {
                inverse[j] = -1.0 / inverse[j];
            }
        }
    }
}

/* Minus the inverse of the speed across the switch, or 0 if that is too slow or unsteady. */
static double shift_factor(const hg_graded_tangent *self) {
    const hg_taylor *const taylor = self->piece->taylor;
    const hg_phase *const phase = taylor->phase;
    const int k = self->graded->surface;
    if (k < 0) {
        return 0.0;
    }
    const hg_operand *const g = hg_surface_series(taylor, k);
    const double *const c = hg_series(taylor, g->row);
    const double chord = hg_series_value(c, 1.0) - c[0];
    const double speed = g->scale * c[1] / taylor->unit;
    const double least = self->graded->exponent < 1.0 ? SLOW_STEEP_CROSSING : SLOW_CROSSING;
    const double usual =
        phase->model->coordinates > 1 && phase->model->kinds[k].order == 2
            ? hg_surface_inherits(self->piece->geometry, k, &phase->largest[HG_VELOCITIES], 0) /
                  HG_ROUNDING
            : 0.0;
    return fabs(chord - c[1]) < 0.5 * fabs(c[1]) && fabs(speed) > least * usual ? -1.0 / speed
                                                                                : 0.0;
}

/* The row of z that a partial multiplies: -1 if it is by time or the parameter, 0 for none. */
static int row_of_partial(const hg_graded_tangent *self, const hg_partial *entry) {
    const hg_phase *const phase = self->piece->taylor->phase;
    if (entry->by == HG_OP_POSITION || entry->by == HG_OP_VELOCITY) {
        return HG_ROW_X + hg_state_entry(phase->model, entry);
    }
    if (entry->by == HG_OP_TIME || entry->by == HG_OP_PARAMETER) {
        return -1;
    }
    const int unknown = is_free(self) ? -1 : hg_unknown_of(phase, entry);
    return unknown >= 0 ? hg_row_of_unknown(phase, unknown) : 0;
}

/* The sums of the partials times z. Those of a free motion leave out its masses. */
HG_CLONED static void add_partials(const hg_graded_tangent *self, int column, double shift) {
    const hg_phase *const phase = self->piece->taylor->phase;
    const hg_jacobian *const slopes = &phase->model->timed_jacobian;
    memset(self->sums, 0,
           (size_t)self->piece->taylor->system.size * sizeof(double[HG_LOBATTO_ROOM]));
    for (int e = 0; e < slopes->count; e++) {
        const hg_partial *const entry = &slopes->entries[e];
        const int equation = hg_equation_of(phase, entry->row);
        const int row = equation >= 0 ? row_of_partial(self, entry) : 0;
        if (row == 0) {
            continue;
        }
        const hg_operand out = self->slopes.program->outputs[e];
        const double *const restrict slope = hg_node_row(self->slopes.rows, out.row);
        double *const restrict sum = hg_node_row(self->sums, equation);
        if (row > 0) {
            const double *const restrict z = hg_node_row(self->rows, row);
            for (int j = 0; j < HG_LOBATTO_ROOM; j++) {
                sum[j] += (out.scale * slope[j] + out.offset) * z[j];
            }
            continue;
        }
        const double change = entry->by == HG_OP_TIME ? shift : column == phase->model->state_count;
        for (int j = 0; j < HG_LOBATTO_ROOM && change != 0.0; j++) {
            sum[j] += (out.scale * slope[j] + out.offset) * change;
        }
    }
}

/* The size that a change of the rate of entry i is measured against. */
static double size_of_rate(const hg_graded_tangent *self, int equation, double length) {
    const hg_phase *const phase = self->piece->taylor->phase;
    const double *const v = hg_node_row(self->rows, hg_row_v(phase->model) + equation);
    const double *const a = hg_node_row(self->rows, hg_row_a(phase->model) + equation);
    double size = fabs(v[0]) + fabs(v[LAST]) + length * (fabs(a[LAST / 2]) + fabs(a[LAST]));
    if (equation < phase->model->coordinates) {
        size += fabs(self->start[equation]) / fmax(length, self->graded->unit);
    }
    return size / length + DBL_MIN;
}

/* Replaces the unknowns of z. Returns the largest change of a rate. */
static double correct(const hg_graded_tangent *self, double length) {
    const hg_taylor *const taylor = self->piece->taylor;
    const int held = taylor->phase->held_count;
    if (!is_free(self)) {
        hg_lu_solve_columns(&taylor->system, self->sums, HG_LOBATTO_ROOM);
    }
    double worst = 0.0;
    for (int u = 0; u < taylor->system.size; u++) {
        double *const z = hg_node_row(self->rows, hg_row_of_unknown(taylor->phase, u));
        double *const restrict sum = hg_node_row(self->sums, u);
        for (int j = 0; j < HG_LOBATTO_ROOM && is_free(self); j++) {
            sum[j] *= hg_node_row(self->inverses, u)[j];
        }
        const double change =
            is_free(self) ? hg_lobatto_replace(z, 1.0, sum, 0.0) : hg_lobatto_correct(z, sum);
        if (u >= held) {
            worst += change / size_of_rate(self, u - held, length);
        }
    }
    return worst;
}

/* Picard's iteration for z. False if it does not converge. */
static bool solve_column(const hg_graded_tangent *self, int column, double shift, double length,
                         double tolerance) {
    const hg_taylor *const taylor = self->piece->taylor;
    for (int u = 0; u < taylor->system.size; u++) {
        memset(hg_node_row(self->rows, hg_row_of_unknown(taylor->phase, u)), 0,
               sizeof(double[HG_LOBATTO_ROOM]));
    }
    double last = 0.0;
    for (int round = 0; round < MAX_ITERATIONS; round++) {
        hg_piece_integrate(self->piece, self->start, length, self->rows);
        add_partials(self, column, shift);
        const double worst = correct(self, length);
        if (worst <= tolerance ||
            (worst <= 100.0 * tolerance && worst * worst <= 0.1 * tolerance * last)) {
            return true;
        }
        last = worst;
    }
    return false;
}

/* The powers, over the whole step, of a row of z that was collocated on the share s. Returns the
 * last Chebyshev terms. */
static double powers_of(const hg_graded_tangent *self, int row, double s, double *c) {
    const double *const z = hg_node_row(self->rows, row);
    double series[HG_LOBATTO_ROOM];
    const double tail = hg_lobatto_fit(&self->piece->grid, z, series);
    hg_lobatto_powers(&self->piece->grid, series, z[0], c);
    if (s < 1.0) {
        hg_polynomial_stretch(c, HG_DEGREE, 1.0 / s);
    }
    return tail;
}

/* The end of a contact asks for the variation of its reaction at a fixed time. */
static void write_reactions(const hg_graded_tangent *self, int column, double s) {
    const hg_taylor *const taylor = self->piece->taylor;
    const hg_tangent *const tangent = self->tangent;
    for (int u = 0; u < taylor->phase->held_count; u++) {
        const int row = hg_row_of_unknown(taylor->phase, u);
        double c[HG_STRIDE] = {0.0};
        (void)powers_of(self, row, s, c);
        for (int k = 0; k < HG_DEGREE; k++) {
            const double rate = (k + 1) * hg_series(taylor, row)[k + 1] / taylor->unit;
            const int place = k * tangent->unknown_capacity + u;
            tangent->unknowns[place * tangent->variations->columns + column] =
                c[k] - rate * self->shifts[column];
        }
    }
}

/* Writes z as series over the whole step. False if it is not resolved. */
static bool write_column(const hg_graded_tangent *self, int column, double s) {
    const hg_taylor *const taylor = self->piece->taylor;
    const hg_model *const model = taylor->phase->model;
    const int n = model->coordinates;
    const int columns = self->tangent->variations->columns;
    const int term = model->state_count * columns;
    double least = 0.0;
    for (int i = 0; i < n && n > 1; i++) {
        least += LEAST_SIZE * size_of_rate(self, i, s * taylor->unit);
    }
    bool resolved = true;
    for (int i = 0; i < model->equation_count; i++) {
        double c[HG_STRIDE] = {0.0};
        const double tail = powers_of(self, hg_row_a(model) + i, s, c);
        const double size = size_of_rate(self, i, s * taylor->unit) + (i < n ? least : 0.0);
        resolved = resolved && !(tail > RESOLVED * LAST * size);
        for (int entry = n + i; entry >= 0; entry = entry >= n && i < n ? i : -1) {
            double *const y = &self->tangent->state[entry * columns + column];
            for (int k = HG_DEGREE; k > 0; k--) {
                y[k * term] = c[k] = c[k - 1] * (taylor->unit / k);
            }
            y[0] = c[0] = self->start[entry];
        }
    }
    write_reactions(self, column, s);
    return resolved;
}

/* False if the column is no longer finite. */
static bool start_column(const hg_graded_tangent *self, int column, double factor) {
    const hg_taylor *const taylor = self->piece->taylor;
    const hg_model *const model = taylor->phase->model;
    const hg_variations *const variations = self->tangent->variations;
    const double shift = self->shifts[column] =
        factor != 0.0 ? factor * hg_surface_change(variations, self->graded->surface, column) : 0.0;
    double total = 0.0;
    for (int i = 0; i < model->state_count; i++) {
        total += self->start[i] = variations->state[i * variations->columns + column] +
                                  shift * hg_series(taylor, hg_row_rate(model, i))[0];
    }
    return isfinite(total);
}

/* A column that does not converge even on the last share has no finite value. */
static bool expand_column(const hg_graded_tangent *self, int column, double factor, double share,
                          double rel_tol, bool last) {
    const hg_taylor *const taylor = self->piece->taylor;
    const bool finite = start_column(self, column, factor) && self->struggles < MOST_STRUGGLES;
    const bool solved =
        finite && solve_column(self, column, self->shifts[column], share * taylor->unit,
                               fmax(0.01 * rel_tol, HG_TANGENT_TOLERANCE));
    if (!solved && finite && !last) {
        return false;
    }
    for (int i = 0; i < taylor->phase->model->state_count && !solved; i++) {
        self->start[i] = NAN;
    }
    return write_column(self, column, share) || !solved || last || self->graded->slight ||
           rel_tol > 0.0;
}

double hg_graded_tangent_expand(hg_graded_tangent *self, double s, double rel_tol) {
    const double factor = shift_factor(self);
    self->struggles = self->piece->taylor->phase->steps > 0 ? self->struggles : 0;
    for (int halvings = 0;; halvings++) {
        const double share = ldexp(1.0, -halvings); /* that is collocated */
        find_slopes(self, share);
        bool good = true;
        for (int c = 0; c < self->tangent->variations->columns && good; c++) {
            good = expand_column(self, c, factor, share, rel_tol, halvings == MAX_HALVINGS);
        }
        if (good) {
            self->struggles = halvings >= STRUGGLE ? self->struggles + 1 : 0;
            return fmin(s, share);
        }
    }
}

/* At the end f is that of the last node, which the next step begins with. Within the step the
 * polynomial of a rate is far less accurate than its integral, so it gives way to the equations'
 * own value, which an event there will read too. */
void hg_graded_tangent_finish(const hg_graded_tangent *self, double s) {
    const hg_taylor *const taylor = self->piece->taylor;
    const hg_model *const model = taylor->phase->model;
    const hg_variations *const variations = self->tangent->variations;
    if (s < 1.0) {
        hg_probe(taylor, s, self->probe);
    }
    for (int i = 0; i < model->state_count; i++) {
        const int row = hg_row_rate(model, i);
        double rate = s < 1.0 ? self->probe[row] : hg_node_row(self->piece->rows, row)[LAST];
        if (s < 1.0 && i >= model->coordinates) {
            rate -= taylor->unknowns[taylor->phase->held_count + i - model->coordinates];
            double *const c = memset(hg_series(taylor, row), 0, sizeof(double[HG_STRIDE]));
            c[0] = rate;
        }
        for (int c = 0; c < variations->columns; c++) {
            variations->state[i * variations->columns + c] -= rate * self->shifts[c];
        }
    }
}
