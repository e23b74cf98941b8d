#include "orbit/equations.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { MAX_PROJECTIONS = 200 };

/* The outputs are the residuals, the gaps, the model's Jacobian, and the gradients of surfaces. */
static int first_partial(const hg_model *model) {
    return model->equation_count + model->barrier_count;
}

static int first_gradient(const hg_model *model) {
    return first_partial(model) + model->jacobian.count;
}

static double output(const hg_equations *equations, int index) {
    return hg_output_value(equations->program, equations->rows, 1, index, 0);
}

hg_equations hg_equations_new(hg_context *context, const hg_model *model,
                              const double *parameters) {
    const int n = model->equation_count;
    const int count = first_gradient(model) + model->gradients.count;
    int *const nodes = HG_SCRATCH(context, int, count);
    for (int i = 0; i < first_partial(model); i++) {
        nodes[i] = i < n ? model->residuals[i] : model->gaps[i - n];
    }
    for (int e = 0; e < model->jacobian.count; e++) {
        nodes[first_partial(model) + e] = model->jacobian.entries[e].node;
    }
    for (int e = 0; e < model->gradients.count; e++) {
        nodes[first_gradient(model) + e] = model->gradients.entries[e].node;
    }
    hg_program *const program = hg_program_new(context, model, parameters, nodes, count);
    hg_program_compile(program, NULL);
    double *const rows = HG_SCRATCH(context, double, program->row_count);
    return (hg_equations){.model = model,
                          .program = program,
                          .rows = rows,
                          .x = rows + HG_ROW_X,
                          .v = rows + hg_row_v(model),
                          .a = rows + hg_row_a(model)};
}

void hg_equations_at(const hg_equations *equations, double t) {
    equations->rows[HG_ROW_T] = t;
    hg_program_points(equations->program, equations->rows, 1, 1);
}

double hg_equations_residual(const hg_equations *equations, int row) {
    return output(equations, row);
}

double hg_equations_partial(const hg_equations *equations, int entry) {
    return output(equations, first_partial(equations->model) + entry);
}

double hg_equations_gap(const hg_equations *equations, int barrier) {
    return output(equations, equations->model->equation_count + barrier);
}

void hg_equations_matrix(const hg_equations *equations, hg_op by, double *matrix) {
    const hg_model *const model = equations->model;
    const int n = model->equation_count;
    memset(matrix, 0, (size_t)n * (size_t)n * sizeof *matrix);
    for (int e = 0; e < model->jacobian.count; e++) {
        const hg_partial *const entry = &model->jacobian.entries[e];
        if (entry->by == by) {
            matrix[entry->row * n + entry->column] = output(equations, first_partial(model) + e);
        }
    }
}

/* One Newton step of least length towards gap = 0, lengthened by the given factor. */
static void project(const hg_equations *equations, int barrier, double factor) {
    const hg_model *const model = equations->model;
    const int surface = model->tape.switch_count + barrier;
    const double gap = hg_equations_gap(equations, barrier);
    double square = 0.0;
    for (int pass = 0; pass < 2; pass++) {
        for (int e = 0; e < model->gradients.count; e++) {
            const hg_partial *const entry = &model->gradients.entries[e];
            if (entry->row != surface ||
                entry->by != (hg_is_struck(model, surface) ? HG_OP_POSITION : HG_OP_VELOCITY)) {
                continue;
            }
            const double slope = output(equations, first_gradient(model) + e);
            if (pass == 0) {
                square += slope * slope;
            } else if (square > 0.0) {
                equations->x[hg_state_entry(model, entry)] -= factor * gap * slope / square;
            }
        }
    }
}

void hg_equations_admit(const hg_equations *equations, double t, double *state) {
    const hg_model *const model = equations->model;
    const size_t bytes = (size_t)model->state_count * sizeof *state;
    memcpy(equations->x, state, bytes);
    for (int i = 0; i < MAX_PROJECTIONS; i++) {
        hg_equations_at(equations, t);
        int crossed = 0;
        while (crossed < model->barrier_count && !(hg_equations_gap(equations, crossed) < 0.0)) {
            crossed++;
        }
        if (crossed == model->barrier_count) {
            break;
        }
        /* Overshooting ends the alternation between barriers that meet at an angle. */
        project(equations, crossed, i < model->barrier_count ? 1.0 + DBL_EPSILON : 1.5);
    }
    memcpy(state, equations->x, bytes);
}
