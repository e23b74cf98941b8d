#include "methods/interval/field.h"

#include "numerics/precision.h"

#include <math.h>

enum { MOST_PASSES = 12 };

static const double LAST_CHANGE = 1e-8; /* of the reactions: Newton's method leaves its square */
static const double CANCELLED = 2.0 * HG_ROUNDING;

hg_regime hg_regime_new(hg_context *context, const hg_model *model) {
    return (hg_regime){HG_SCRATCH(context, hg_side, model->surface_count),
                       HG_SCRATCH(context, double, model->surface_count)};
}

void hg_regime_copy(const hg_model *model, hg_regime to, hg_regime from) {
    memcpy(to.sides, from.sides, (size_t)model->surface_count * sizeof *to.sides);
    hg_copy(to.knots, from.knots, model->surface_count);
}

hg_formulas hg_formulas_new(const hg_field *field, const int *nodes, int count) {
    hg_formulas made = {
        .program = hg_program_new(field->context, field->model, field->parameters, nodes, count),
        .regime = hg_regime_new(field->context, field->model)};
    made.program->knots = made.regime.knots;
    made.rows = HG_SCRATCH(field->context, double, made.program->row_count *HG_NODES);
    return made;
}

static hg_field_program new_system(const hg_field *field, const int *equations, int count,
                                   const hg_jacobian *jacobian) {
    const hg_model *const model = field->model;
    hg_field_program system = {.jacobian = jacobian, .first_entry = count};
    system.first_surface = count + jacobian->count;
    system.first_gradient = system.first_surface + model->surface_count;
    const int total = system.first_gradient + model->gradients.count;
    int *const nodes = HG_SCRATCH(field->context, int, total);
    memcpy(nodes, equations, (size_t)count * sizeof *nodes);
    memcpy(nodes + system.first_surface, model->surfaces, model->surface_count * sizeof *nodes);
    for (int e = 0; e < jacobian->count; e++) {
        const hg_partial *const entry = &jacobian->entries[e];
        nodes[count + e] = entry->by == HG_OP_PARAMETER ? HG_ZERO : entry->node;
    }
    for (int e = 0; e < model->gradients.count; e++) {
        const hg_partial *const entry = &model->gradients.entries[e];
        nodes[system.first_gradient + e] = entry->by == HG_OP_PARAMETER ? HG_ZERO : entry->node;
    }
    system.formulas = hg_formulas_new(field, nodes, total);
    return system;
}

hg_field *hg_field_new(hg_context *context, const hg_model *model, const double *parameters) {
    const int n = model->equation_count;
    const int most = n + model->holding_count;
    hg_field *const field = HG_SCRATCH(context, hg_field, 1);
    *field = (hg_field){.context = context,
                        .model = model,
                        .parameters = parameters,
                        .held = HG_SCRATCH(context, int, model->surface_count),
                        .places = HG_SCRATCH(context, int, model->surface_count),
                        .lu = hg_lu_new(context, most),
                        .work = HG_SCRATCH(context, double, (model->state_count + 1) * most),
                        .rounding = HG_SCRATCH(context, double, n *HG_NODES),
                        .excess = HG_SCRATCH(context, double, n *HG_NODES),
                        .slopes = HG_SCRATCH(context, double, n * model->state_count * HG_NODES),
                        .coupled = HG_SCRATCH(context, bool, n * model->state_count)};
    field->systems[0] = new_system(field, model->residuals, n, &model->jacobian);
    if (model->holding_count > 0) {
        field->systems[1] = new_system(field, model->constrained, n + model->surface_count,
                                       &model->constrained_jacobian);
    }
    return field;
}

static void prepare(hg_formulas *formulas, hg_regime regime) {
    const hg_model *const model = formulas->program->model;
    bool same = formulas->compiled;
    for (int k = 0; same && k < model->surface_count; k++) {
        same = regime.sides[k] == formulas->regime.sides[k] &&
               regime.knots[k] == formulas->regime.knots[k];
    }
    if (!same) {
        hg_regime_copy(model, formulas->regime, regime);
        hg_program_compile(formulas->program, formulas->regime.sides);
        formulas->compiled = true;
    }
}

/* A regime is also evaluated a little past its end, where the base of a root may be negative.
 * Returns whether one was. */
static bool run(const hg_formulas *formulas, int count) {
    const hg_program *const program = formulas->program;
    bool clamped = false;
    for (int i = 0; i < program->length; i++) {
        const hg_instruction *const step = &program->code[i];
        hg_instruction_points(step, formulas->rows, HG_NODES, count);
        double *const result = &formulas->rows[step->result * HG_NODES];
        const double *const base = &formulas->rows[step->left * HG_NODES];
        for (int j = 0; step->action == HG_DO_POWER && j < count; j++) {
            if (base[j] <= 0.0 && !isfinite(result[j])) {
                result[j] = 0.0;
                clamped = clamped || base[j] < 0.0;
            }
        }
    }
    return clamped;
}

static void load_points(const hg_formulas *formulas, const double *points) {
    hg_copy(&formulas->rows[HG_ROW_T * HG_NODES], points,
            (hg_row_reaction(formulas->program->model) - HG_ROW_T) * HG_NODES);
}

static void load_point(const hg_formulas *formulas, double t, const double *state) {
    const hg_model *const model = formulas->program->model;
    formulas->rows[HG_ROW_T * HG_NODES] = t;
    for (int i = 0; i < model->state_count + model->equation_count; i++) {
        formulas->rows[(HG_ROW_X + i) * HG_NODES] = i < model->state_count ? state[i] : 0.0;
    }
}

void hg_formulas_evaluate(hg_formulas *formulas, hg_regime regime, const double *points,
                          int count) {
    prepare(formulas, regime);
    load_points(formulas, points);
    (void)run(formulas, count);
}

void hg_formulas_at(hg_formulas *formulas, hg_regime regime, double t, const double *state) {
    prepare(formulas, regime);
    load_point(formulas, t, state);
    (void)run(formulas, 1);
}

static const hg_formulas *enter(hg_field *field, hg_regime regime) {
    const int n = field->model->equation_count;
    field->size = n;
    for (int k = 0; k < field->model->surface_count; k++) {
        field->places[k] = regime.sides[k] == HG_SLIDING ? field->size : -1;
        if (regime.sides[k] == HG_SLIDING) {
            field->held[field->size++ - n] = k;
        }
    }
    hg_field_program *const system = &field->systems[field->size > n];
    prepare(&system->formulas, regime);
    field->system = system;
    return &system->formulas;
}

static bool is_by_state(const hg_partial *entry) {
    return entry->by == HG_OP_POSITION || entry->by == HG_OP_VELOCITY;
}

/* With each equation holding its own a alone, a - F = N / M. */
static void divide_by_masses(hg_field *field, int count) {
    const hg_model *const model = field->model;
    const hg_formulas *const formulas = &field->system->formulas;
    const hg_operand *const outputs = formulas->program->outputs;
    const hg_partial *const entries = model->jacobian.entries;
    const int n = model->equation_count;
    for (int e = 0; e < model->jacobian.count; e++) { /* excess first holds 1 / M */
        if (entries[e].by == HG_OP_ACCELERATION) {
            double *const inverse = &field->excess[entries[e].row * HG_NODES];
            hg_read_output(outputs[n + e], formulas->rows, HG_NODES, count, 1.0, inverse);
            for (int j = 0; j < count; j++) {
                inverse[j] = 1.0 / inverse[j];
            }
        }
    }
    double values[HG_NODES];
    for (int e = 0; e < model->jacobian.count; e++) {
        if (is_by_state(&entries[e])) {
            const int at = entries[e].row * model->state_count + hg_state_entry(model, &entries[e]);
            hg_read_output(outputs[n + e], formulas->rows, HG_NODES, count, -1.0, values);
            hg_multiply(&field->slopes[at * HG_NODES], values,
                        &field->excess[entries[e].row * HG_NODES], count);
            field->coupled[at] = true;
        }
    }
    for (int i = 0; i < n; i++) {
        hg_read_output(outputs[i], formulas->rows, HG_NODES, count, 1.0, values);
        for (int j = 0; j < count; j++) {
            field->excess[i * HG_NODES + j] *= values[j];
        }
    }
}

static int row_of(const hg_field *field, const hg_partial *entry) {
    const int n = field->model->equation_count;
    return entry->row < n ? entry->row : field->places[entry->row - n];
}

/* -1 unless the entry is by an acceleration, or by a reaction of this regime. */
static int column_of(const hg_field *field, const hg_partial *entry) {
    switch (entry->by) {
    case HG_OP_ACCELERATION:
        return entry->column;
    case HG_OP_SIGN:
        return field->places[entry->column];
    case HG_OP_CONTACT_FORCE:
        return field->places[hg_first_barrier(field->model) + entry->column];
    default:
        return -1;
    }
}

/* The matrix of the accelerations and reactions at a point, unless all points share it. */
static bool factor(hg_field *field, int point) {
    const hg_field_program *const system = field->system;
    bool stale = point == 0;
    for (int e = 0; !stale && e < system->jacobian->count; e++) {
        const hg_partial *const entry = &system->jacobian->entries[e];
        stale = system->formulas.program->outputs[system->first_entry + e].row != 0 &&
                row_of(field, entry) >= 0 && column_of(field, entry) >= 0;
    }
    if (!stale) {
        return true;
    }
    field->lu.size = field->size;
    hg_clear(field->lu.matrix, field->size * field->size);
    for (int e = 0; e < system->jacobian->count; e++) {
        const int row = row_of(field, &system->jacobian->entries[e]);
        const int column = column_of(field, &system->jacobian->entries[e]);
        if (row >= 0 && column >= 0) {
            field->lu.matrix[row * field->size + column] +=
                hg_formula_value(&system->formulas, system->first_entry + e, point);
        }
    }
    const bool regular = hg_lu_factor(&field->lu);
    field->lu.smallest = regular ? field->lu.smallest : 0.0;
    return regular;
}

/* A step of Newton's method for a and the reactions, and the slopes of its solution. Returns the
 * change of the reactions, over their size. */
static double solve_point(hg_field *field, int point) {
    const hg_model *const model = field->model;
    const hg_field_program *const system = field->system;
    const int n = model->equation_count;
    const int size = field->size;
    double *const rows = system->formulas.rows;
    double *const step = &field->work[model->state_count * size];
    hg_clear(field->work, model->state_count * size);
    for (int e = 0; e < system->jacobian->count; e++) {
        const hg_partial *const entry = &system->jacobian->entries[e];
        if (is_by_state(entry) && row_of(field, entry) >= 0) {
            field->work[hg_state_entry(model, entry) * size + row_of(field, entry)] -=
                hg_formula_value(&system->formulas, system->first_entry + e, point);
        }
    }
    for (int j = 0; j < model->state_count; j++) {
        hg_lu_solve(&field->lu, &field->work[j * size]);
        for (int i = 0; i < n; i++) {
            const int at = i * model->state_count + j;
            field->slopes[at * HG_NODES + point] = field->work[j * size + i];
            field->coupled[at] = field->coupled[at] || field->work[j * size + i] != 0.0;
        }
    }
    for (int i = 0; i < size; i++) {
        step[i] = hg_formula_value(&system->formulas, i < n ? i : n + field->held[i - n], point);
    }
    hg_lu_solve(&field->lu, step);
    double change = 0.0;
    for (int i = 0; i < size; i++) {
        const int row = i < n ? hg_row_a(model) + i : hg_row_reaction(model) + field->held[i - n];
        rows[row * HG_NODES + point] -= step[i];
        if (i < n) {
            field->excess[i * HG_NODES + point] += step[i];
        } else if (step[i] != 0.0) {
            change = fmax(change, fabs(step[i] / rows[row * HG_NODES + point]));
        }
    }
    return change;
}

/* By coordinate, rows of HG_NODES: the rounding of the forces that barriers are to cancel, which
 * the masses pass on to each acceleration. The reactions are still 0. */
static void find_rounding(const hg_field *field, int count) {
    const hg_model *const model = field->model;
    const hg_field_program *const system = field->system;
    const int held = field->size - model->equation_count;
    double forces[HG_NODES] = {0.0};
    hg_clear(field->rounding, model->coordinates * HG_NODES);
    for (int e = 0; e < system->jacobian->count && held > 0 &&
                    field->held[held - 1] >= hg_first_barrier(model);
         e++) {
        const hg_partial *const entry = &system->jacobian->entries[e];
        const bool own = entry->by == HG_OP_ACCELERATION && entry->row == entry->column &&
                         entry->row < model->coordinates;
        for (int j = 0; j < count && own; j++) {
            const double mass =
                fabs(hg_formula_value(&system->formulas, system->first_entry + e, j));
            const double mobility = field->rounding[entry->row * HG_NODES + j] =
                mass > 0.0 ? 1.0 / sqrt(mass) : 0.0;
            forces[j] = fmax(forces[j],
                             mobility * fabs(hg_formula_value(&system->formulas, entry->row, j)));
        }
    }
    for (int at = 0; at < model->coordinates * HG_NODES; at++) {
        field->rounding[at] *= CANCELLED * forces[at % HG_NODES];
    }
}

/* A body that is held at rest would else be all rounding, which no correction can mend. */
static bool eliminate(hg_field *field, int count) {
    const hg_model *const model = field->model;
    const hg_formulas *const formulas = &field->system->formulas;
    hg_clear(field->excess, model->equation_count * HG_NODES);
    hg_clear(&formulas->rows[hg_row_reaction(model) * HG_NODES], model->surface_count * HG_NODES);
    double change = INFINITY;
    for (int pass = 0; pass < MOST_PASSES && change > LAST_CHANGE; pass++) {
        field->clamped = run(formulas, count);
        if (pass == 0) {
            find_rounding(field, count);
        }
        change = 0.0;
        for (int point = 0; point < count; point++) {
            if (!factor(field, point)) {
                return false;
            }
            change = fmax(change, solve_point(field, point));
        }
    }
    for (int at = 0; at < model->coordinates * HG_NODES; at++) {
        field->excess[at] =
            fabs(field->excess[at]) <= field->rounding[at] ? 0.0 : field->excess[at];
    }
    return true;
}

static bool evaluate(hg_field *field, int count) {
    const hg_model *const model = field->model;
    memset(field->coupled, 0, (size_t)model->equation_count * model->state_count * sizeof(bool));
    if (field->size == model->equation_count && model->accelerations != NULL) {
        field->clamped = run(&field->system->formulas, count);
        divide_by_masses(field, count);
    } else if (!eliminate(field, count)) {
        return false;
    }
    double sum = 0.0;
    for (int i = 0; i < model->equation_count; i++) {
        for (int j = 0; j < count; j++) {
            sum += field->excess[i * HG_NODES + j];
        }
    }
    return isfinite(sum);
}

bool hg_field_evaluate(hg_field *field, hg_regime regime, const double *points, int count) {
    load_points(enter(field, regime), points);
    return evaluate(field, count);
}

bool hg_field_at(hg_field *field, hg_regime regime, double t, const double *state) {
    load_point(enter(field, regime), t, state);
    return evaluate(field, 1);
}

static double gradient(const hg_field *field, int e) {
    return hg_formula_value(&field->system->formulas, field->system->first_gradient + e, 0);
}

double hg_field_speed(const hg_field *field, int k) {
    const hg_model *const model = field->model;
    const double *const velocities = field->system->formulas.rows + hg_row_v(model) * HG_NODES;
    double speed = 0.0;
    for (int e = model->kinds[k].first_slope; e < model->kinds[k + 1].first_slope; e++) {
        const hg_partial *const entry = &model->gradients.entries[e];
        speed += gradient(field, e) *
                 (entry->by == HG_OP_POSITION ? velocities[entry->column * HG_NODES] : 1.0);
    }
    return speed;
}

double hg_field_reach(const hg_field *field, int k, const double *scales, double time) {
    const hg_model *const model = field->model;
    double reach = 0.0;
    for (int e = model->kinds[k].first_slope; e < model->kinds[k + 1].first_slope; e++) {
        const hg_partial *const entry = &model->gradients.entries[e];
        const double part = fabs(gradient(field, e)) *
                            (is_by_state(entry) ? scales[hg_state_entry(model, entry)] : time);
        reach += isfinite(part) ? part : 0.0;
    }
    return reach;
}

void hg_field_push(const hg_field *field, int k, double rise, double *state) {
    const hg_model *const model = field->model;
    double square = 0.0;
    for (int pass = 0; pass < 2; pass++) {
        for (int e = model->kinds[k].first_slope; e < model->kinds[k + 1].first_slope; e++) {
            const hg_partial *const entry = &model->gradients.entries[e];
            if (is_by_state(entry) && pass == 0) {
                square += gradient(field, e) * gradient(field, e);
            } else if (is_by_state(entry) && square > 0.0) {
                state[hg_state_entry(model, entry)] += rise * gradient(field, e) / square;
            }
        }
    }
}

bool hg_field_is_determined(const hg_field *field) {
    return field->size == field->model->equation_count || field->lu.smallest > HG_SINGULAR_PIVOT;
}
