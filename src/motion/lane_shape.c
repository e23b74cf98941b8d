#include "motion/lane_shape.h"

#include "model/derive.h"

#include <math.h>
#include <string.h>

/* Past these the tables leave the cache, and nothing is gained. */
enum { MAX_ROWS = 20000, MAX_VARIED_STATES = 24 };

/* The partials of the accelerations and then of the reactions, by the state. */
static int *list_partials(hg_context *context, hg_model *model, hg_lane_model *lanes) {
    const int n = model->equation_count;
    int *const rows = HG_SCRATCH(context, int, n + model->surface_count);
    memcpy(rows, lanes->form.accelerations, (size_t)n * sizeof *rows);
    memcpy(rows + n, lanes->form.reactions, (size_t)model->surface_count * sizeof *rows);
    const hg_jacobian all =
        hg_differentiate(&model->tape, rows, n + model->surface_count, HG_OP_NUMBER);
    hg_lane_shape *const shape = &lanes->shape;
    shape->partials = HG_SCRATCH(context, hg_lane_partial, all.count);
    int *const nodes = HG_SCRATCH(context, int, all.count);
    const int first = hg_surface_output(model, HG_OUT_FREE_PIVOT, model->surface_count);
    for (int e = 0; e < all.count; e++) {
        const hg_partial *const entry = &all.entries[e];
        if (entry->by == HG_OP_POSITION || entry->by == HG_OP_VELOCITY) {
            nodes[shape->partial_count] = entry->node;
            shape->partials[shape->partial_count] = (hg_lane_partial){
                entry->row, hg_state_entry(model, entry), first + shape->partial_count};
            shape->partial_count++;
        }
    }
    return nodes;
}

static bool compile(hg_context *context, hg_lane_model *lanes, const hg_parts *parts,
                    const double *shared, bool holding) {
    const hg_phase *const phase = parts->phase;
    hg_model *const model = HG_SCRATCH(context, hg_model, 1);
    *model = *phase->model;
    model->tape = hg_tape_copy(&phase->model->tape, context);
    const hg_explicit_form form = lanes->form =
        hg_make_explicit(context, model, phase->watched, holding);
    lanes->shape.partial_count = 0;
    const int *const partials =
        parts->tangent != NULL ? list_partials(context, model, lanes) : NULL;
    const int first = hg_surface_output(model, HG_OUT_FREE_PIVOT, model->surface_count);
    int *const nodes = HG_SCRATCH(context, int, first + lanes->shape.partial_count);
    memcpy(nodes, form.accelerations, (size_t)model->equation_count * sizeof *nodes);
    for (int k = 0; k < model->surface_count; k++) {
        const bool coupled = form.pivots[k] != form.free_pivots[k];
        nodes[hg_surface_output(model, HG_OUT_SURFACE, k)] =
            phase->watched[k] ? model->surfaces[k] : HG_ZERO;
        nodes[hg_surface_output(model, HG_OUT_REACTION, k)] = form.reactions[k];
        nodes[hg_surface_output(model, HG_OUT_PIVOT, k)] = coupled ? form.pivots[k] : HG_ONE;
        nodes[hg_surface_output(model, HG_OUT_FREE_PIVOT, k)] =
            coupled ? form.free_pivots[k] : HG_ONE;
    }
    for (int e = 0; partials != NULL && e < lanes->shape.partial_count; e++) {
        nodes[first + e] = partials[e];
    }
    lanes->numbers =
        hg_template_new(context, model, shared, nodes, first + lanes->shape.partial_count);
    return lanes->numbers != NULL;
}

static void add_watch(hg_lane_shape *shape, hg_watch_kind kind, int surface) {
    const int output = hg_surface_output(
        shape->model, kind >= HG_WATCH_REACTION ? HG_OUT_REACTION : HG_OUT_SURFACE, surface);
    shape->watches[shape->watch_count++] =
        (hg_lane_watch){kind, surface, output, shape->program->outputs[output].row};
}

static void list_watches(hg_context *context, hg_lane_model *lanes, const bool *watched) {
    hg_lane_shape *const shape = &lanes->shape;
    const hg_model *const model = shape->model;
    shape->watches = HG_SCRATCH(context, hg_lane_watch, 4 * model->surface_count);
    for (int k = 0; k < model->surface_count; k++) {
        if (watched[k]) {
            add_watch(shape, HG_WATCH_SIDE, k);
        }
        if (watched[k] && model->kinds[k].knot_row != NULL) {
            add_watch(shape, HG_WATCH_KNOT, k);
        }
        if (lanes->form.places[k] >= 0) {
            add_watch(shape, HG_WATCH_REACTION, k);
        }
        if (k < hg_first_barrier(model) && lanes->form.places[k] >= 0) {
            add_watch(shape, HG_WATCH_LOWER_REACTION, k);
        }
    }
}

static void bind(hg_lane_model *lanes, bool sided, int cell, double number) {
    if (number != HG_ZERO && lanes->numbers->sided[hg_node_of_number(number)] == sided) {
        lanes->bindings[lanes->binding_count++] = (hg_binding){cell, (int)number};
    }
}

/* The factors, the outputs and the weights follow each other in one table, which is 0 at first. */
static void list_bindings(hg_lane_model *lanes, bool sided) {
    const hg_program *const program = lanes->shape.program;
    int cell = 0;
    lanes->first_sided = lanes->binding_count;
    for (int i = 0; i < program->length; i++, cell += HG_FACTOR_CELLS) {
        const hg_instruction *const step = &program->code[i];
        if (step->action <= HG_DO_COMBINE || step->action == HG_DO_POWER ||
            step->action == HG_DO_CBRT) {
            bind(lanes, sided, cell + HG_AT_SCALE, step->alpha);
        }
        if (step->action <= HG_DO_COMBINE) {
            bind(lanes, sided, cell + HG_AT_OFFSET, step->beta);
        }
        lanes->has_modes = lanes->has_modes || hg_is_rare(step->action);
    }
    for (int i = 0; i < program->output_count; i++, cell += HG_FACTOR_CELLS) {
        if (i < program->model->equation_count ||
            i >= program->output_count - lanes->shape.partial_count) {
            bind(lanes, sided, cell + HG_AT_SCALE, program->outputs[i].scale);
            bind(lanes, sided, cell + HG_AT_OFFSET, program->outputs[i].offset);
        }
    }
    for (int i = 0; i < lanes->shape.schedule.term_count; i++) {
        bind(lanes, sided, cell + i, lanes->shape.schedule.weights[i]);
    }
}

static bool suits_lanes(const hg_parts *parts) {
    const hg_model *const model = parts->phase->model;
    const hg_program *const program = parts->taylor->free_motion.program;
    bool suits = program != NULL && model->friction_count == 0 && program->row_count <= MAX_ROWS &&
                 (parts->tangent == NULL || model->state_count <= MAX_VARIED_STATES);
    for (int k = 0; k < model->surface_count; k++) {
        suits = suits && !model->kinds[k].pole;
    }
    return suits;
}

const hg_lane_model *hg_lane_model_new(hg_context *context, const hg_flow *flow,
                                       const double *shared) {
    const hg_parts *const parts = flow->parts;
    const hg_model *const model = parts->phase->model;
    hg_lane_model *const lanes = HG_SCRATCH(context, hg_lane_model, 1);
    hg_lane_shape *const shape = &lanes->shape;
    *shape =
        (hg_lane_shape){.model = model,
                        .columns = parts->tangent != NULL ? (model->state_count + 1) / 2 * 2 : 0,
                        .tolerance = fmax(parts->control.rel_tol, HG_FINEST_TOLERANCE),
                        .tangent_tolerance = fmax(parts->control.rel_tol, HG_TANGENT_TOLERANCE),
                        .abs_tol = parts->control.abs_tol,
                        .checks_surfaces = parts->control.rel_tol == 0.0};
    if (!suits_lanes(parts) || !(compile(context, lanes, parts, shared, true) ||
                                 compile(context, lanes, parts, shared, false))) {
        return NULL;
    }
    const hg_program *const program = shape->program = lanes->numbers->program;
    shape->schedule = hg_schedule_new(context, program, HG_STRIDE);
    hg_schedule_arrange(&shape->schedule);
    list_watches(context, lanes, parts->phase->watched);
    lanes->bindings =
        HG_SCRATCH(context, hg_binding,
                   2 * (program->length + program->output_count) + shape->schedule.term_count);
    list_bindings(lanes, false);
    list_bindings(lanes, true);
    return lanes;
}
