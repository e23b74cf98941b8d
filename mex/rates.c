/* The equations at given states, for the host's integrators and pictures:
 *     [a, gaps, restitutions] = hg_core('acceleration', model, t, y, p)
 *     force = hg_core('force', model, t, y, p, coordinate, a)
 *     [g, is_barrier] = hg_core('surfaces', model, t, y, p, plane)
 * y has a row for each time. For the first, no equation holds two highest derivatives. */
#include "gateway.h"

#include "model/program.h"
#include "model/readouts.h"

#include <string.h>

enum { MAX_POINTS = 10000, POINTS_AT_ONCE = 64 };

typedef struct {
    hg_mex_problem problem;
    hg_mex_numbers t;
    hg_mex_numbers y;
    hg_mex_numbers a; /* of the coordinates; or none */
} request;

static request read_request(hg_context *context, const hg_mex_call *call, int inputs) {
    static const char *const names[] = {NULL};
    const hg_mex_options none = hg_mex_read_options(context, call, inputs, names);
    request asked = {
        .problem = hg_mex_read_problem(context, call->inputs[0], call->inputs[3], &none, NULL),
        .t = hg_mex_read_array(context, call->inputs[1], HG_ARGUMENT, "t"),
        .y = hg_mex_read_array(context, call->inputs[2], HG_ARGUMENT, "y")};
    hg_mex_bind(context, &asked.problem);
    const hg_model *const model = asked.problem.model;
    if (asked.t.count == 0 || asked.t.count > MAX_POINTS ||
        asked.y.count != asked.t.count * model->state_count) {
        hg_abandon(context, HG_ARGUMENT, "Equations are evaluated at 1 to %d states.", MAX_POINTS);
    }
    return asked;
}

static request read_uncoupled(hg_context *context, const hg_mex_call *call) {
    const request asked = read_request(context, call, 4);
    if (asked.problem.model->accelerations == NULL) {
        hg_abandon(context, HG_ARGUMENT, "Rates are given for uncoupled masses.");
    }
    return asked;
}

/* Entry k of a list of count whole numbers. */
static int read_index(hg_context *context, const mxArray *array, size_t k, size_t count, int most) {
    const hg_mex_numbers list = hg_mex_read_array(context, array, HG_ARGUMENT, "An index");
    if (list.count != count || !(list.values[k] >= 0.0 && list.values[k] <= most)) {
        hg_abandon(context, HG_ARGUMENT, "An index is out of range.");
    }
    return (int)list.values[k];
}

/* A column for each node. */
static double *evaluate(hg_context *context, const request *asked, const int *nodes, int count) {
    const hg_mex_problem *const problem = &asked->problem;
    const int points = (int)asked->t.count;
    const int stride = points < POINTS_AT_ONCE ? points : POINTS_AT_ONCE;
    hg_program *const program =
        hg_program_new(context, problem->model, problem->parameters, nodes, count);
    hg_program_compile(program, NULL);
    double *const rows = HG_SCRATCH(context, double, (program->row_count * stride));
    double *const values = HG_SCRATCH(context, double, (count * points));
    for (int first = 0; first < points; first += stride) {
        const int now = points - first < stride ? points - first : stride;
        memcpy(&rows[HG_ROW_T * stride], &asked->t.values[first], now * sizeof *rows);
        for (int i = 0; i < problem->model->state_count; i++) {
            memcpy(&rows[(HG_ROW_X + problem->order[i]) * stride],
                   &asked->y.values[i * points + first], now * sizeof *rows);
        }
        for (int i = 0; i < problem->model->coordinates && asked->a.count > 0; i++) {
            memcpy(&rows[(hg_row_a(problem->model) + i) * stride],
                   &asked->a.values[i * points + first], now * sizeof *rows);
        }
        hg_program_points(program, rows, stride, now);
        for (int j = 0; j < count; j++) {
            for (int k = 0; k < now; k++) {
                values[j * points + first + k] = hg_output_value(program, rows, stride, j, k);
            }
        }
        hg_poll(context);
    }
    return values;
}

hg_status hg_mex_acceleration(hg_context *context, const hg_mex_call *call) {
    const request asked = read_uncoupled(context, call);
    const hg_model *const model = asked.problem.model;
    const int *const nodes[] = {model->accelerations, model->gaps, model->restitutions};
    for (int k = 0; k < 3 && (k == 0 || k < call->output_count); k++) {
        const int count = k == 0 ? model->equation_count : model->barrier_count;
        call->outputs[k] =
            hg_mex_matrix(evaluate(context, &asked, nodes[k], count), asked.t.count, count);
    }
    return HG_OK;
}

/* The coordinate counts from 0. */
hg_status hg_mex_force(hg_context *context, const hg_mex_call *call) {
    request asked = read_request(context, call, 6);
    const hg_model *const model = asked.problem.model;
    const int coordinate = read_index(context, call->inputs[4], 0, 1, model->coordinates - 1);
    asked.a = hg_mex_read_array(context, call->inputs[5], HG_ARGUMENT, "a");
    if (asked.a.count != asked.t.count * model->coordinates) {
        hg_abandon(context, HG_ARGUMENT, "Each state needs its accelerations.");
    }
    const int node = hg_restoring_force(context, model, coordinate, &asked.problem.model);
    call->outputs[0] = hg_mex_matrix(evaluate(context, &asked, &node, 1), asked.t.count, 1);
    return HG_OK;
}

/* The plane is that of two columns of y, or of 0 for time and one. */
hg_status hg_mex_surfaces(hg_context *context, const hg_mex_call *call) {
    const request asked = read_request(context, call, 5);
    const hg_model *const model = asked.problem.model;
    int axes[2];
    for (size_t k = 0; k < 2; k++) {
        const int column = read_index(context, call->inputs[4], k, 2, model->state_count);
        axes[k] = column == 0 ? -1 : asked.problem.order[column - 1];
    }
    int *const nodes = HG_SCRATCH(context, int, model->surface_count);
    const int count = hg_surfaces_in_plane(context, model, axes, nodes);
    double *const is_barrier = HG_SCRATCH(context, double, count);
    for (int k = 0; k < count; k++) {
        is_barrier[k] = nodes[k] >= hg_first_barrier(model);
        nodes[k] = model->surfaces[nodes[k]];
    }
    call->outputs[0] = hg_mex_matrix(evaluate(context, &asked, nodes, count), asked.t.count, count);
    if (call->output_count > 1) {
        call->outputs[1] = hg_mex_matrix(is_barrier, 1, count);
    }
    return HG_OK;
}
