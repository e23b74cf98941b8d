#include "motion/tangent.h"

#include "motion/slip_start.h"

#include <math.h>
#include <string.h>

enum { FEW_COLUMNS = 8 }; /* are solved more quickly one by one */

enum { SINGLE_COLUMNS = 3 }; /* by x, v and the parameter */

hg_tangent *hg_tangent_new(hg_taylor *taylor, hg_variations *variations) {
    hg_context *const context = taylor->phase->context;
    const hg_model *const model = taylor->phase->model;
    const int columns = variations->columns;
    const int capacity = model->equation_count + model->holding_count;
    hg_tangent *const tangent = HG_SCRATCH(context, hg_tangent, 1);
    *tangent = (hg_tangent){
        .taylor = taylor,
        .variations = variations,
        .partials = hg_jacobian_routine(taylor->phase, &model->constrained_jacobian, HG_STRIDE),
        .state = HG_SCRATCH(context, double, (HG_DEGREE + 1) * model->state_count * columns),
        .unknowns = HG_SCRATCH(context, double, HG_DEGREE *capacity *columns),
        .couplings = HG_SCRATCH(context, hg_coupling, model->constrained_jacobian.count),
        .low_rank = hg_low_rank_new(context, model, columns),
        .unknown_capacity = capacity,
        .diagonal = HG_SCRATCH(context, double, model->equation_count)};
    return tangent;
}

static void expand_partials(hg_tangent *tangent) {
    hg_routine *const partials = &tangent->partials;
    const hg_model *const model = partials->program->model;
    const size_t inputs = (size_t)hg_row_reaction(model) + (size_t)model->surface_count;
    hg_routine_prepare(partials);
    memcpy(partials->rows, tangent->taylor->motion->rows, inputs * HG_STRIDE * sizeof(double));
    hg_program_series(partials->program, partials->rows, HG_STRIDE, HG_DEGREE);
}

/* Lists the partials that act in this step, with their series. Many are constant or linear. */
static void list_couplings(hg_tangent *tangent) {
    const hg_routine *const partials = &tangent->partials;
    const hg_phase *const phase = partials->phase;
    const hg_model *const model = phase->model;
    const int columns = tangent->variations->columns;
    tangent->coupling_count = 0;
    if (tangent->low_rank != NULL) {
        hg_low_rank_clear(tangent->low_rank);
    }
    for (int e = 0; e < model->constrained_jacobian.count; e++) {
        const hg_partial *const entry = &model->constrained_jacobian.entries[e];
        const bool known = entry->by == HG_OP_POSITION || entry->by == HG_OP_VELOCITY;
        const bool forces = entry->by == HG_OP_PARAMETER;
        const int equation = hg_equation_of(phase, entry->row);
        const int variable =
            forces ? 0 : (known ? hg_state_entry(model, entry) : hg_unknown_of(phase, entry));
        if (entry->by == HG_OP_ACCELERATION && entry->row == entry->column) {
            tangent->diagonal[entry->row] = 1.0 / hg_routine_output(partials, e);
        }
        if (equation < 0 || variable < 0) {
            continue;
        }
        hg_coupling *const coupling = &tangent->couplings[tangent->coupling_count];
        coupling->place = equation * columns;
        coupling->variation =
            forces ? NULL : &(known ? tangent->state : tangent->unknowns)[variable * columns];
        coupling->stride = (known ? model->state_count : tangent->unknown_capacity) * columns;
        coupling->first = known || forces ? 0 : 1;
        coupling->last = partials->program->outputs[e].row == 0 ? 0 : HG_DEGREE - 1;
        for (int j = 0; j <= coupling->last; j++) {
            coupling->terms[j] = hg_output_term(partials->program, partials->rows, HG_STRIDE, e, j);
        }
        while (coupling->last >= 0 && coupling->terms[coupling->last] == 0.0) {
            coupling->last--;
        }
        if (tangent->low_rank != NULL &&
            hg_low_rank_take(tangent->low_rank, entry, coupling->terms, coupling->last)) {
            coupling->last = 0;
        }
        tangent->coupling_count += coupling->last >= coupling->first;
    }
}

/* Takes what one partial contributes to term k off the right side of its equation. */
static inline void add_coupling(const hg_coupling *coupling, int k, int columns,
                                double *restrict right_side) {
    if (coupling->variation == NULL) {
        right_side[columns - 1] -= k <= coupling->last ? coupling->terms[k] : 0.0;
        return;
    }
    if (coupling->last == 0) { /* a constant, and known: those of the unknowns are not listed */
        for (int c = 0; c < columns; c++) {
            right_side[c] -= coupling->terms[0] * coupling->variation[k * coupling->stride + c];
        }
        return;
    }
    const int last = k < coupling->last ? k : coupling->last;
    for (int j = coupling->first; j <= last; j++) {
        const double *const restrict row = &coupling->variation[(k - j) * coupling->stride];
        const double factor = coupling->terms[j];
        for (int c = 0; c < columns; c++) {
            right_side[c] -= factor * row[c];
        }
    }
}

static void solve_coupled(const hg_taylor *taylor, int columns, double *rows) {
    if (columns > FEW_COLUMNS) {
        hg_lu_solve_columns(&taylor->system, rows, columns);
        return;
    }
    for (int c = 0; c < columns; c++) {
        for (int u = 0; u < taylor->system.size; u++) {
            taylor->unknowns[u] = rows[u * columns + c];
        }
        hg_lu_solve(&taylor->system, taylor->unknowns);
        for (int u = 0; u < taylor->system.size; u++) {
            rows[u * columns + c] = taylor->unknowns[u];
        }
    }
}

/* The same as the next for one coordinate that nothing holds, whose sums then stay in registers. */
static void expand_single(const hg_tangent *tangent) {
    const double inverse = tangent->diagonal[0];
    const double unit = tangent->taylor->unit;
    memcpy(tangent->state, tangent->variations->state, 2 * SINGLE_COLUMNS * sizeof(double));
    for (int k = 0; k < HG_DEGREE; k++) {
        double sums[SINGLE_COLUMNS] = {0.0};
        for (int e = 0; e < tangent->coupling_count; e++) {
            add_coupling(&tangent->couplings[e], k, SINGLE_COLUMNS, sums);
        }
        double *const restrict a =
            &tangent->unknowns[k * tangent->unknown_capacity * SINGLE_COLUMNS];
        double *const restrict v = &tangent->state[(2 * k + 1) * SINGLE_COLUMNS];
        const double factor = unit / (k + 1);
        for (int c = 0; c < SINGLE_COLUMNS; c++) {
            a[c] = sums[c] * inverse;
            v[SINGLE_COLUMNS + c] = factor * v[c];
            v[2 * SINGLE_COLUMNS + c] = factor * a[c];
        }
    }
}

/* Term k of the variation of a constrained row, with the unknowns up to the term known. */
static double row_change(const hg_tangent *tangent, int row, int column, int k, int known) {
    const hg_routine *const partials = &tangent->partials;
    const hg_model *const model = partials->phase->model;
    const int columns = tangent->variations->columns;
    double sum = 0.0;
    for (int e = 0; e < model->constrained_jacobian.count; e++) {
        const hg_partial *const entry = &model->constrained_jacobian.entries[e];
        const int unknown = entry->row == row ? hg_unknown_of(partials->phase, entry) : -1;
        for (int j = 0; j <= k && entry->row == row; j++) {
            double change = entry->by == HG_OP_PARAMETER && j == 0 && column == columns - 1;
            if (entry->by == HG_OP_POSITION || entry->by == HG_OP_VELOCITY) {
                const int place = j * model->state_count + hg_state_entry(model, entry);
                change = tangent->state[place * columns + column];
            } else if (unknown >= 0 && j <= known) {
                const int place = j * tangent->unknown_capacity + unknown;
                change = tangent->unknowns[place * columns + column];
            }
            sum += change == 0.0 ? 0.0
                                 : change * hg_output_term(partials->program, partials->rows,
                                                           HG_STRIDE, e, k - j);
        }
    }
    return sum;
}

/* Puts the right sides of a starting slip in place of those of its axes. change keeps the terms. */
static void vary_start(const hg_tangent *tangent, int f, int column, int k, hg_slip_terms *change) {
    const hg_phase *const phase = tangent->taylor->phase;
    const int surface = phase->model->frictions[f].surface;
    const int row = phase->model->equation_count + surface;
    const int columns = tangent->variations->columns;
    const int per_term = tangent->unknown_capacity * columns;
    double *const forces = &tangent->unknowns[phase->places[surface + 1] * columns + column];
    double slip[2];
    double residuals[2];
    for (int j = k > 0 ? k - 1 : 0; j <= k; j++) {
        change->limit[j] = row_change(tangent, row, column, j, k - 1);
        for (int i = 0; i < 2; i++) {
            change->force[i][j] = j < k ? forces[j * per_term + i * columns] : 0.0;
            change->rate[i][j] = row_change(tangent, row + 1 + i, column, j, k - 1);
            slip[i] = hg_surface_change(tangent->variations, surface + 1 + i, column);
        }
    }
    hg_vary_start(tangent->taylor, f, change, slip, k, residuals);
    forces[k * per_term] = -residuals[0];
    forces[k * per_term + columns] = -residuals[1];
}

static void vary_starts(const hg_tangent *tangent, int k, hg_slip_terms *changes) {
    const hg_phase *const phase = tangent->taylor->phase;
    const int columns = tangent->variations->columns;
    for (int f = 0; f < phase->model->friction_count; f++) {
        for (int c = 0; c < columns && phase->grips[f].mode == HG_GRIP_STARTING; c++) {
            vary_start(tangent, f, c, k, &changes[f * columns + c]);
        }
    }
    (void)hg_factor_system(tangent->taylor, k); /* as it has been before */
}

/* slips is NULL unless one starts. */
static void expand_variations(const hg_tangent *tangent, hg_slip_terms *slips) {
    const hg_taylor *const taylor = tangent->taylor;
    const int n = taylor->phase->model->coordinates;
    const int m = taylor->phase->model->state_count;
    const int columns = tangent->variations->columns;
    const int positions = n * columns;
    const int all = m * columns;
    const int per_term = tangent->unknown_capacity * columns;
    const bool separate = taylor->motion == &taylor->free_motion;
    memcpy(tangent->state, tangent->variations->state, (size_t)all * sizeof(double));
    memset(tangent->unknowns, 0, (size_t)(HG_DEGREE * per_term) * sizeof(double));
    for (int k = 0; k < HG_DEGREE; k++) {
        double *const unknowns = &tangent->unknowns[k * per_term];
        for (int e = 0; e < tangent->coupling_count; e++) {
            const hg_coupling *const coupling = &tangent->couplings[e];
            add_coupling(coupling, k, columns, &unknowns[coupling->place]);
        }
        if (tangent->low_rank != NULL && tangent->low_rank->varies) {
            hg_low_rank_add(tangent->low_rank, k, &tangent->state[all * k],
                            &unknowns[taylor->phase->held_count * columns]);
        }
        for (int i = 0; separate && i < m - n; i++) {
            const double inverse = tangent->diagonal[i];
            for (int c = 0; c < columns; c++) {
                unknowns[i * columns + c] *= inverse;
            }
        }
        if (slips != NULL) {
            vary_starts(tangent, k, slips);
        }
        if (!separate) {
            solve_coupled(taylor, columns, unknowns);
        }
        const double *const restrict accelerations = &unknowns[taylor->phase->held_count * columns];
        double *const restrict term = &tangent->state[all * k];
        const double factor = taylor->unit / (k + 1);
        for (int i = 0; i < positions; i++) {
            term[all + i] = factor * term[positions + i];
        }
        for (int i = positions; i < all; i++) {
            term[all + i] = factor * accelerations[i - positions];
        }
    }
}

/* The ratio of the last terms to the first, over some entries of one column. */
static double tail_ratio(const hg_tangent *tangent, int column, int first, int end, double s) {
    const hg_phase *const phase = tangent->taylor->phase;
    const int columns = tangent->variations->columns;
    const int term = phase->model->state_count * columns;
    double head = 0.0;
    double tail = 0.0;
    for (int i = first; i < end; i++) {
        const double *const y = &tangent->state[i * columns + column];
        const double weight =
            hg_kind_of_state(phase->model, i) == HG_VELOCITIES ? phase->longest : 1.0;
        head += weight * (fabs(y[0]) + s * (fabs(y[term]) +
                                            s * (fabs(y[2 * term]) +
                                                 s * (fabs(y[3 * term]) + s * fabs(y[4 * term])))));
        tail += weight * (fabs(y[(HG_DEGREE - 1) * term]) + s * fabs(y[HG_DEGREE * term]));
    }
    return head > 0.0 ? tail / head : 0.0;
}

/* In the tiny steps beside a branch point delta v errs long before delta x does, so there it is
 * judged too, over the longest step so far. */
double hg_tangent_expand(hg_tangent *tangent, double s, double rel_tol) {
    const hg_model *const model = tangent->taylor->phase->model;
    const int n = model->coordinates;
    const int columns = tangent->variations->columns;
    const double at = s * tangent->taylor->reach;
    expand_partials(tangent);
    list_couplings(tangent);
    if (n == 1 && columns == SINGLE_COLUMNS && tangent->low_rank == NULL &&
        tangent->taylor->motion == &tangent->taylor->free_motion) {
        expand_single(tangent);
    } else if (tangent->taylor->starting && tangent->taylor->phase->held_count > 0) {
        hg_context *const context = tangent->taylor->phase->context;
        const hg_mark mark = hg_scratch_mark(context);
        expand_variations(tangent,
                          HG_SCRATCH(context, hg_slip_terms, model->friction_count * columns));
        hg_release(context, mark);
        (void)hg_factor_system(tangent->taylor, HG_AS_IF_STUCK);
    } else {
        expand_variations(tangent, NULL);
    }
    double worst = 0.0;
    for (int c = 0; c < columns; c++) {
        worst = fmax(worst, fmax(tail_ratio(tangent, c, 0, model->singular ? 2 * n : n, at),
                                 tail_ratio(tangent, c, 2 * n, model->state_count, at)));
    }
    const double excess = worst * pow(at, HG_DEGREE - 1) / fmax(HG_TANGENT_TOLERANCE, rel_tol);
    if (!(excess > 1.0) || !isfinite(excess)) {
        return s;
    }
    return s * pow(excess, -1.0 / (HG_DEGREE - 5));
}

void hg_tangent_advance(const hg_tangent *tangent, double s) {
    const int size = tangent->taylor->phase->model->state_count * tangent->variations->columns;
    const double *const series = tangent->state;
    double *const restrict sum = tangent->variations->state;
    const double at = s * tangent->taylor->reach;
    for (int i = 0; i < size; i++) {
        double value = series[HG_DEGREE * size + i];
        for (int k = HG_DEGREE - 1; k >= 0; k--) {
            value = value * at + series[k * size + i];
        }
        sum[i] = value;
    }
}

double hg_reaction_change(const hg_tangent *tangent, int surface, int column, double s) {
    const int place = tangent->taylor->phase->places[surface];
    const double at = s * tangent->taylor->reach;
    double sum = 0.0;
    for (int k = HG_DEGREE - 1; k >= 0; k--) {
        const int row = k * tangent->unknown_capacity + place;
        sum = sum * at + tangent->unknowns[row * tangent->variations->columns + column];
    }
    return sum;
}
