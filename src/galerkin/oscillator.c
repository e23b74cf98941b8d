#include "galerkin/oscillator.h"

#include <math.h>

void hg_list_partials(const int *values, int count, const hg_jacobian *partials, int *nodes) {
    for (int k = 0; k < count; k++) {
        nodes[HG_N_OUTPUTS * k] = values[k];
    }
    for (int e = 0; e < partials->count; e++) {
        const hg_partial entry = partials->entries[e];
        if (entry.row < count && entry.by >= HG_OP_POSITION && entry.by <= HG_OP_ACCELERATION) {
            nodes[HG_N_OUTPUTS * entry.row + HG_N_BY_X + (entry.by - HG_OP_POSITION)] = entry.node;
        }
    }
}

hg_oscillator hg_oscillator_new(hg_context *context, const hg_problem *problem,
                                const char *method) {
    const hg_model *const model = problem->model;
    hg_oscillator oscillator = {.context = context,
                                .problem = problem,
                                .model = model,
                                .method = method,
                                .grid = hg_grid_new(context, HG_BATCH)};
    int *const nodes = oscillator.nodes;
    hg_list_partials(model->residuals, 1, &model->jacobian, nodes);
    oscillator.constant_mass = model->tape.nodes[nodes[HG_N_BY_A]].depends == 0;
    oscillator.on_velocity = (model->tape.nodes[nodes[HG_N]].depends & HG_ON_V) != 0;
    for (int i = 0; i < HG_RECENT_PATTERNS; i++) {
        oscillator.recent[i].program =
            hg_program_new(context, model, problem->parameters, nodes, HG_N_OUTPUTS);
        oscillator.recent[i].sides = HG_SCRATCH(context, hg_side, model->switch_count);
    }
    const int row_count = oscillator.recent[0].program->row_count;
    oscillator.rows = HG_SCRATCH(context, double, (row_count * HG_BATCH));
    return oscillator;
}

const hg_program *hg_oscillator_program(const hg_oscillator *oscillator, const double *parameters) {
    hg_program *const program = hg_program_new(oscillator->context, oscillator->model, parameters,
                                               oscillator->nodes, HG_N_OUTPUTS);
    hg_program_compile(program, NULL);
    return program;
}

static const hg_program *program_for(hg_oscillator *oscillator, const hg_side *sides) {
    const int switches = oscillator->model->switch_count;
    for (int i = 0; i < HG_RECENT_PATTERNS && i < oscillator->compilations; i++) {
        int k = 0;
        while (k < switches &&
               oscillator->recent[i].sides[k] == (sides != NULL ? sides[k] : HG_FREE)) {
            k++;
        }
        if (k == switches) {
            return oscillator->recent[i].program;
        }
    }
    const int oldest = oscillator->compilations++ % HG_RECENT_PATTERNS;
    for (int k = 0; k < switches; k++) {
        oscillator->recent[oldest].sides[k] = sides != NULL ? sides[k] : HG_FREE;
    }
    hg_program_compile(oscillator->recent[oldest].program, sides);
    return oscillator->recent[oldest].program;
}

static void run(hg_oscillator *oscillator, const hg_side *sides, int count, hg_residuals *n) {
    const hg_program *const program = program_for(oscillator, sides);
    hg_program_points(program, oscillator->rows, HG_BATCH, count);
    hg_read_output(program->outputs[HG_N], oscillator->rows, HG_BATCH, count, 1.0, n->value);
    hg_read_output(program->outputs[HG_N_BY_X], oscillator->rows, HG_BATCH, count, 1.0, n->by_x);
    hg_read_output(program->outputs[HG_N_BY_V], oscillator->rows, HG_BATCH, count, 1.0, n->by_v);
    hg_read_output(program->outputs[HG_N_BY_A], oscillator->rows, HG_BATCH, count, 1.0, n->by_a);
}

static inline void evaluate(hg_oscillator *oscillator, const hg_side *sides,
                            const hg_state_batch *states, int count, hg_residuals *residuals) {
    hg_copy(&oscillator->rows[HG_ROW_X * HG_BATCH], states->x, count);
    hg_copy(&oscillator->rows[hg_row_v(oscillator->model) * HG_BATCH], states->v, count);
    hg_copy(&oscillator->rows[hg_row_a(oscillator->model) * HG_BATCH], states->a, count);
    run(oscillator, sides, count, residuals);
    double totals[HG_BATCH];
    for (int j = 0; j < count; j++) {
        totals[j] = residuals->value[j] + residuals->by_x[j] + residuals->by_v[j];
    }
    if (isfinite(hg_sum(totals, count))) {
        return;
    }
    hg_residuals freed;
    run(oscillator, NULL, count, &freed);
    for (int j = 0; j < count; j++) {
        if (!isfinite(residuals->value[j] + residuals->by_x[j] + residuals->by_v[j])) {
            residuals->value[j] = freed.value[j];
            residuals->by_x[j] = isfinite(freed.by_x[j]) ? freed.by_x[j] : 0.0;
            residuals->by_v[j] = isfinite(freed.by_v[j]) ? freed.by_v[j] : 0.0;
            residuals->by_a[j] = freed.by_a[j];
        }
    }
}

/* A constant count lets the compiler unroll the loops. */
HG_CLONED void hg_oscillator_eval(hg_oscillator *oscillator, const hg_side *sides,
                                  const hg_state_batch *states, int count,
                                  hg_residuals *residuals) {
    if (count == HG_BATCH) {
        evaluate(oscillator, sides, states, HG_BATCH, residuals);
    } else {
        evaluate(oscillator, sides, states, count, residuals);
    }
}

hg_status hg_oscillator_refuse(const hg_oscillator *oscillator, const char *reason) {
    return hg_fail(oscillator->context, HG_NOT_APPLICABLE,
                   "The method %s does not apply: %s. Give 'Tol', such as 1e-10, with the method "
                   "hg, or use 'Method', 'exact'.",
                   oscillator->method, reason);
}

hg_status hg_set_series_frequency(const hg_oscillator *oscillator, double omega,
                                  hg_solution *solution) {
    if (!(omega > 0.0 && isfinite(omega))) {
        return hg_oscillator_refuse(oscillator, "the perturbation is so large that the series "
                                                "gives no positive frequency");
    }
    solution->omega = omega;
    return HG_OK;
}
