#include "motion/graded_tangent.h"

#include "numerics/polynomial.h"

#include <math.h>
#include <string.h>

enum { MAX_ITERATIONS = 40, MAX_HALVINGS = 30, LAST = HG_LOBATTO_NODES - 1 };

/* Within a piece; at its end the quadrature is far better. A z that is less resolved is so for a
 * fast variation that the motion itself does not show. */
static const double RESOLVED = 1e-11;

hg_graded_tangent *hg_graded_tangent_new(const hg_graded *graded, const hg_tangent *tangent) {
    const hg_phase *const phase = graded->taylor->phase;
    hg_graded_tangent *const self = HG_SCRATCH(phase->context, hg_graded_tangent, 1);
    *self = (hg_graded_tangent){
        graded,
        tangent,
        hg_jacobian_routine(phase, &phase->model->acceleration_slopes, HG_LOBATTO_ROOM),
        HG_SCRATCH(phase->context, double, (hg_row_reaction(phase->model) + 1) * HG_LOBATTO_ROOM),
        HG_SCRATCH(phase->context, double, phase->model->state_count),
        HG_SCRATCH(phase->context, double, tangent->variations->columns)};
    return self;
}

/* At the nodes of the share s of the step. */
static void find_slopes(hg_graded_tangent *self, double s) {
    const hg_graded *const graded = self->graded;
    const hg_model *const model = graded->taylor->phase->model;
    double *const rows = self->slopes.rows;
    hg_routine_prepare(&self->slopes);
    memcpy(rows, graded->rows, (size_t)hg_row_a(model) * HG_LOBATTO_ROOM * sizeof *rows);
    for (int row = HG_ROW_T; row < hg_row_a(model) && s < 1.0; row++) {
        for (int j = 0; j <= LAST; j++) {
            hg_node_row(rows, row)[j] =
                hg_series_value(hg_series(graded->taylor, row), s * graded->grid.nodes[j]);
        }
    }
    hg_graded_points(graded, self->slopes.program, rows, false);
}

/* The delta t of a column, or 0 if the speed across the switch is too unsteady to give one. */
static double shift_of(const hg_graded_tangent *self, int column) {
    const hg_taylor *const taylor = self->graded->taylor;
    const hg_operand *const g = hg_surface_series(taylor, self->graded->surface);
    const double *const c = hg_series(taylor, g->row);
    const double chord = hg_series_value(c, 1.0) - c[0];
    if (!(fabs(chord - c[1]) < 0.5 * fabs(c[1]))) {
        return 0.0;
    }
    return -hg_surface_change(self->tangent->variations, self->graded->surface, column) *
           taylor->unit / (g->scale * c[1]);
}

/* The sum of the partials times z, for one equation. Returns the entry after its own. */
static int add_partials(const hg_graded_tangent *self, int e, int equation, int column,
                        double shift, double *restrict sum) {
    const hg_model *const model = self->graded->taylor->phase->model;
    const hg_jacobian *const slopes = &model->acceleration_slopes;
    memset(sum, 0, HG_LOBATTO_ROOM * sizeof *sum);
    for (; e < slopes->count && slopes->entries[e].row == equation; e++) {
        const hg_partial *const entry = &slopes->entries[e];
        const hg_operand out = self->slopes.program->outputs[e];
        const double *const restrict slope = hg_node_row(self->slopes.rows, out.row);
        if (entry->by == HG_OP_POSITION || entry->by == HG_OP_VELOCITY) {
            const double *const restrict z =
                hg_node_row(self->rows, HG_ROW_X + hg_state_entry(model, entry));
            for (int j = 0; j < HG_LOBATTO_ROOM; j++) {
                sum[j] += (out.scale * slope[j] + out.offset) * z[j];
            }
            continue;
        }
        const double change = entry->by == HG_OP_TIME ? shift : column == model->state_count;
        for (int j = 0; j < HG_LOBATTO_ROOM && change != 0.0; j++) {
            sum[j] += (out.scale * slope[j] + out.offset) * change;
        }
    }
    return e;
}

/* The size that a change of the rate of entry i is measured against. */
static double size_of_rate(const hg_graded_tangent *self, int equation, double length) {
    const hg_phase *const phase = self->graded->taylor->phase;
    const double *const v = hg_node_row(self->rows, hg_row_v(phase->model) + equation);
    const double *const a = hg_node_row(self->rows, hg_row_a(phase->model) + equation);
    double size = fabs(v[0]) + fabs(v[LAST]) + length * (fabs(a[LAST / 2]) + fabs(a[LAST]));
    if (equation < phase->model->coordinates) {
        size += fabs(self->start[equation]) / fmax(length, self->graded->unit);
    }
    return size / length + DBL_MIN;
}

/* Picard's iteration for z. False if it does not converge. */
static bool solve_column(const hg_graded_tangent *self, int column, double shift, double length,
                         double tolerance) {
    const hg_model *const model = self->graded->taylor->phase->model;
    double *const sum = hg_node_row(self->rows, hg_row_reaction(model));
    memset(hg_node_row(self->rows, hg_row_a(model)), 0,
           (size_t)model->equation_count * HG_LOBATTO_ROOM * sizeof(double));
    double last = 0.0;
    for (int round = 0; round < MAX_ITERATIONS; round++) {
        hg_graded_integrate(self->graded, self->start, 1, length, self->rows);
        double worst = 0.0;
        for (int i = 0, e = 0; i < model->equation_count; i++) {
            double *const a = hg_node_row(self->rows, hg_row_a(model) + i);
            e = add_partials(self, e, i, column, shift, sum);
            const double change = hg_lobatto_replace(a, 1.0, sum, 0.0);
            worst += change / size_of_rate(self, i, length);
        }
        if (worst <= tolerance ||
            (worst <= 100.0 * tolerance && worst * worst <= 0.1 * tolerance * last)) {
            return true;
        }
        last = worst;
    }
    return false;
}

/* Writes z as series over the whole step. False if it is not resolved. */
static bool write_column(const hg_graded_tangent *self, int column, double s, bool judged) {
    const hg_taylor *const taylor = self->graded->taylor;
    const hg_model *const model = taylor->phase->model;
    const int columns = self->tangent->variations->columns;
    const int term = model->state_count * columns;
    bool resolved = true;
    for (int i = 0; i < model->equation_count; i++) {
        const double *const a = hg_node_row(self->rows, hg_row_a(model) + i);
        double series[HG_LOBATTO_ROOM];
        double c[HG_STRIDE] = {0.0};
        const double tail = hg_lobatto_fit(&self->graded->grid, a, series);
        resolved = resolved &&
                   !(judged && tail > RESOLVED * LAST * size_of_rate(self, i, s * taylor->unit));
        hg_lobatto_powers(&self->graded->grid, series, a[0], c);
        if (s < 1.0) {
            hg_polynomial_stretch(c, HG_DEGREE, 1.0 / s);
        }
        const int n = model->coordinates;
        for (int entry = n + i; entry >= 0; entry = entry >= n && i < n ? i : -1) {
            double *const y = &self->tangent->state[entry * columns + column];
            for (int k = HG_DEGREE; k > 0; k--) {
                y[k * term] = c[k] = c[k - 1] * (taylor->unit / k);
            }
            y[0] = c[0] = self->start[entry];
        }
    }
    return resolved;
}

double hg_graded_tangent_expand(hg_graded_tangent *self, double s, double rel_tol) {
    const hg_taylor *const taylor = self->graded->taylor;
    const hg_model *const model = taylor->phase->model;
    const hg_variations *const variations = self->tangent->variations;
    const double tolerance = fmax(0.01 * rel_tol, HG_TANGENT_TOLERANCE);
    double share = 1.0; /* that is collocated */
    for (int halvings = 0; halvings < MAX_HALVINGS; halvings++) {
        share = ldexp(1.0, -halvings);
        find_slopes(self, share);
        bool good = true;
        for (int c = 0; c < variations->columns && good; c++) {
            const double shift = self->shifts[c] = shift_of(self, c);
            for (int i = 0; i < model->state_count; i++) {
                self->start[i] = variations->state[i * variations->columns + c] +
                                 shift * hg_series(taylor, hg_row_rate(model, i))[0];
            }
            good = solve_column(self, c, shift, share * taylor->unit, tolerance);
            good = write_column(self, c, share, !self->graded->slight && rel_tol == 0.0) && good;
        }
        if (good) {
            break;
        }
    }
    return fmin(s, share);
}

/* The powers of a rate are large, and their sum is rounded. So at the end f is that of the last
 * node, which the next step begins with, and within it is just what an event there will add. */
void hg_graded_tangent_finish(const hg_graded_tangent *self, double s) {
    const hg_taylor *const taylor = self->graded->taylor;
    const hg_variations *const variations = self->tangent->variations;
    for (int i = 0; i < taylor->phase->model->state_count; i++) {
        const int row = hg_row_rate(taylor->phase->model, i);
        const double rate = s == 1.0 ? hg_node_row(self->graded->rows, row)[LAST]
                                     : hg_polynomial_value(hg_series(taylor, row), HG_DEGREE, s);
        for (int c = 0; c < variations->columns; c++) {
            variations->state[i * variations->columns + c] -= rate * self->shifts[c];
        }
    }
}
