#include "motion/lane_slots.h"

#include "motion/saltation.h"
#include "numerics/polynomial.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum { ALIGNMENT = 64 };

static const double REDUNDANT = 1e-6; /* of its own mobility: what the others leave to a contact */

static double *new_cells(hg_context *context, int lanes, int cells) {
    char *const block =
        HG_SCRATCH(context, char, (size_t)lanes *(size_t)cells * sizeof(double) + ALIGNMENT);
    return (void *)(block + (ALIGNMENT - (uintptr_t)block % ALIGNMENT));
}

static hg_routine new_lent_routine(hg_context *context, const hg_model *model) {
    hg_program *const program = HG_SCRATCH(context, hg_program, 1);
    *program = (hg_program){.model = model,
                            .row_count = hg_row_reaction(model) + 2 * model->surface_count,
                            .output_count = model->surface_count,
                            .outputs = HG_SCRATCH(context, hg_operand, model->surface_count)};
    return (hg_routine){.program = program,
                        .rows = HG_SCRATCH(context, double, program->row_count *HG_STRIDE),
                        .stride = HG_STRIDE};
}

void hg_lane_slots_init(hg_context *context, hg_lane_slots *slots, const hg_lane_model *model,
                        int count) {
    const hg_lane_shape *const shape = &model->shape;
    const hg_program *const program = shape->program;
    const int size = shape->model->state_count;
    const int slate = HG_CLOCK_CELLS + (HG_ENTRY_CELLS + shape->columns) * size;
    const int factors = HG_FACTOR_CELLS * program->length;
    const int outputs = HG_FACTOR_CELLS * program->output_count;
    double *const numbers =
        new_cells(context, count, factors + outputs + shape->schedule.term_count);
    *slots = (hg_lane_slots){
        .tables = {.shape = *shape,
                   .watching = HG_SCRATCH(context, unsigned, shape->watch_count),
                   .now = new_cells(context, count, slate),
                   .next = new_cells(context, count, slate),
                   .plan = new_cells(context, count, HG_PLAN_CELLS),
                   .ceilings = new_cells(context, count, size),
                   .factors = numbers,
                   .outputs = numbers + factors * count,
                   .watches = new_cells(context, count, HG_FACTOR_CELLS * shape->watch_count),
                   .weights = numbers + (factors + outputs) * count,
                   .values = new_cells(context, count, program->row_count),
                   .rows = new_cells(context, count, program->row_count * HG_STRIDE),
                   .terms = new_cells(context, count, size * HG_STRIDE),
                   .variations =
                       new_cells(context, count, (HG_DEGREE + 1) * size * shape->columns)},
        .model = model,
        .count = count,
        .constants = HG_SCRATCH(context, double, 2 * count * program->model->tape.count),
        .marks = HG_SCRATCH(context, bool, 2 * program->row_count),
        .lent = new_lent_routine(context, shape->model)};
}

hg_lane_slot hg_lane_slot_of(hg_lane_slots *slots, int lane, hg_flow *flow) {
    const int pack = slots->count / HG_PACKS;
    const int later = lane >= pack;
    return (hg_lane_slot){
        slots, lane, flow,
        &slots->constants[(2 * lane + 1) * slots->tables.shape.program->model->tape.count],
        later * (HG_STRIDE - 1) * pack + lane};
}

HG_INLINE hg_operand output_of(const hg_lane_slot *slot, int output) {
    const hg_operand *const out = &slot->slots->tables.shape.program->outputs[output];
    return (hg_operand){out->row, slot->constants[(int)out->scale],
                        slot->constants[(int)out->offset]};
}

/* The first terms of the lane's series in a row. */
HG_INLINE void copy_series(const hg_lane_slot *slot, const double *table, int row, int count,
                           double *restrict to) {
    const ptrdiff_t pack = slot->slots->count / HG_PACKS;
    const double *const restrict from = &table[row * HG_STRIDE * HG_PACKS * pack + slot->first];
    HG_UNROLLED
    for (int k = 0; k < count; k++) {
        to[k] = from[k * pack];
    }
}

bool hg_fits_lanes(const hg_lane_model *model, const hg_phase *phase) {
    uint64_t held = 0;
    uint64_t conflicts = 0;
    for (int u = 0; u < phase->held_count; u++) {
        const int place = model->form.places[phase->held[u]];
        if (place < 0) {
            return false;
        }
        held |= UINT64_C(1) << place;
        conflicts |= model->form.conflicts[phase->held[u]];
    }
    return (held & conflicts) == 0;
}

static bool has_firm_pivots(const hg_lane_slot *slot, const hg_phase *phase) {
    bool firm = true;
    for (int u = 0; u < phase->held_count && phase->held_count > 1; u++) {
        const int k = phase->held[u];
        const hg_operand pivot = output_of(slot, hg_surface_output(phase->model, HG_OUT_PIVOT, k));
        const hg_operand free =
            output_of(slot, hg_surface_output(phase->model, HG_OUT_FREE_PIVOT, k));
        firm = firm && pivot.row == 0 && free.row == 0 &&
               fabs(pivot.offset) > REDUNDANT * fabs(free.offset);
    }
    return firm;
}

/* Whether an instruction takes anything of its left or right row. */
static bool takes(const hg_lane_slot *slot, const hg_instruction *step, bool right) {
    return step->action > HG_DO_COMBINE ||
           slot->constants[(int)(right ? step->beta : step->alpha)] != 0.0;
}

/* What compiling would fold or drop is marked, since its terms may be undefined. */
static void load_modes(const hg_lane_slot *slot) {
    const hg_lane_tables *const tables = &slot->slots->tables;
    const hg_program *const program = tables->shape.program;
    bool *const varies = slot->slots->marks;
    bool *const used = varies + program->row_count;
    for (int row = 0; row < program->row_count; row++) {
        varies[row] = row > 0;
        used[row] = false;
    }
    for (int i = 0; i < program->length; i++) {
        const hg_instruction *const step = &program->code[i];
        varies[step->result + (step->action >= HG_DO_SINE)] = varies[step->result] =
            (varies[step->left] && takes(slot, step, false)) ||
            (varies[step->right] && takes(slot, step, true));
    }
    for (int i = 0; i < program->output_count; i++) {
        used[program->outputs[i].row] |= output_of(slot, i).scale != 0.0;
    }
    for (int i = program->length - 1; i >= 0; i--) {
        const hg_instruction *const step = &program->code[i];
        const bool live = used[step->result] || used[step->result + (step->action >= HG_DO_SINE)];
        used[step->left] |= live && takes(slot, step, false);
        used[step->right] |= live && takes(slot, step, true);
        *hg_lane_slot_cell(slot, tables->factors, HG_FACTOR_CELLS * i + HG_AT_MODE) =
            live ? (varies[step->result] ? HG_VARYING : HG_CONSTANT) : HG_UNUSED;
    }
}

bool hg_load_regime(const hg_lane_slot *slot, bool parameters) {
    const hg_lane_model *const model = slot->slots->model;
    const hg_phase *const phase = slot->flow->parts->phase;
    if (!hg_fits_lanes(model, phase)) {
        return false;
    }
    double *const constants = slot->constants;
    const hg_template_sides regime = {phase->parameters, phase->sides, phase->straining,
                                      phase->knots};
    hg_template_values(model->numbers, &regime, parameters ? 0 : model->numbers->first_sided,
                       constants);
    double *const cells = hg_lane_slot_cell(slot, slot->slots->tables.factors, 0);
    const ptrdiff_t apart = slot->slots->count;
    const hg_binding *const end = model->bindings + model->binding_count;
    for (const hg_binding *b = model->bindings + (parameters ? 0 : model->first_sided); b != end;
         b++) {
        cells[b->cell * apart] = constants[b->number];
    }
    if (model->has_modes) {
        load_modes(slot);
    }
    return has_firm_pivots(slot, phase);
}

/* A watch is sign * output + level. The sign is 0 if it is not needed. */
static double sign_of_watch(const hg_phase *phase, const hg_lane_watch *watch, double *level) {
    const int k = watch->surface;
    const hg_side side = phase->sides[k];
    if ((side == HG_SLIDING) != (watch->kind >= HG_WATCH_REACTION)) {
        return 0.0;
    }
    if (watch->kind == HG_WATCH_KNOT) {
        *level = hg_knot_spacing(phase->model->kinds[k].knot_row->table, phase->knots[k], side);
        return isinf(*level) ? 0.0 : -(double)side;
    }
    if (watch->kind == HG_WATCH_SIDE) {
        return (double)side;
    }
    *level = k < hg_first_barrier(phase->model);
    return watch->kind == HG_WATCH_REACTION && *level > 0.0 ? -1.0 : 1.0;
}

bool hg_load_watches(const hg_lane_slot *slot) {
    const hg_lane_tables *const tables = &slot->slots->tables;
    const hg_phase *const phase = slot->flow->parts->phase;
    const unsigned bit = 1U << slot->lane;
    bool simple = true;
    for (int w = 0; w < tables->shape.watch_count; w++) {
        const hg_lane_watch *const watch = &tables->shape.watches[w];
        double level = 0.0;
        const double sign = sign_of_watch(phase, watch, &level);
        const bool sided = watch->kind == HG_WATCH_SIDE;
        simple = simple && !(sided && phase->sides[watch->surface] == HG_ON_SURFACE);
        tables->watching[w] = sign != 0.0 ? tables->watching[w] | bit : tables->watching[w] & ~bit;
        if (sign != 0.0) {
            const hg_operand out = output_of(slot, watch->output);
            const int pinned = sided ? phase->notes[watch->surface].pinned : 0;
            double *const cells = hg_lane_slot_cell(slot, tables->watches, HG_FACTOR_CELLS * w);
            cells[HG_AT_SCALE * slot->slots->count] = sign * out.scale;
            cells[HG_AT_OFFSET * slot->slots->count] = level + sign * out.offset;
            cells[HG_AT_MODE * slot->slots->count] = pinned;
            simple = simple && pinned < 2;
        }
    }
    return simple;
}

/* Copies to the lane, or from it. */
HG_INLINE void exchange(double *cell, double *value, bool loading) {
    *(loading ? cell : value) = *(loading ? value : cell);
}

HG_INLINE void exchange_state(const hg_lane_slot *slot, bool loading) {
    const hg_parts *const parts = slot->flow->parts;
    hg_phase *const phase = parts->phase;
    const ptrdiff_t apart = slot->slots->count;
    double *cells = hg_lane_slot_cell(slot, slot->slots->tables.now, 0);
    double steps = (double)phase->steps;
    exchange(&cells[HG_AT_T * apart], &phase->t, loading);
    exchange(&cells[HG_AT_TIME_LOW * apart], &phase->time_low, loading);
    exchange(&cells[HG_AT_UNIT * apart], &parts->taylor->unit, loading);
    exchange(&cells[HG_AT_LONGEST * apart], &phase->longest, loading);
    exchange(&cells[HG_AT_STEPS * apart], &steps, loading);
    phase->steps = (size_t)steps;
    cells += HG_CLOCK_CELLS * apart;
    for (int i = 0; i < phase->model->state_count; i++, cells += HG_ENTRY_CELLS * apart) {
        exchange(&cells[HG_AT_VALUE * apart], &phase->state[i], loading);
        exchange(&cells[HG_AT_LOW * apart], &phase->state_low[i], loading);
        exchange(&cells[HG_AT_SIZE * apart], &phase->sizes[i], loading);
        exchange(&cells[HG_AT_PEAK * apart], &phase->peaks[i], loading);
    }
}

HG_INLINE void exchange_variations(const hg_lane_slot *slot, bool loading) {
    const hg_lane_tables *const tables = &slot->slots->tables;
    const int size = tables->shape.model->state_count;
    const int columns = tables->shape.columns;
    double *const cells =
        hg_lane_slot_cell(slot, tables->now, HG_CLOCK_CELLS + HG_ENTRY_CELLS * size);
    for (int i = 0; i < size && columns > 0; i++) {
        for (int c = 0; c < size; c++) {
            exchange(&cells[(i * columns + c) * slot->slots->count],
                     &slot->flow->tangent[i * (size + 1) + c], loading);
        }
    }
}

void hg_load_state(const hg_lane_slot *slot) {
    exchange_state(slot, true);
    exchange_variations(slot, true);
}

void hg_load_variations(const hg_lane_slot *slot) {
    exchange_variations(slot, true);
}

void hg_store_state(const hg_lane_slot *slot) {
    hg_flow *const flow = slot->flow;
    hg_parts *const parts = flow->parts;
    hg_phase *const phase = parts->phase;
    if (*hg_lane_slot_cell(slot, slot->slots->tables.now, HG_AT_STEPS) == (double)phase->steps) {
        return;
    }
    exchange_state(slot, false);
    exchange_variations(slot, false);
    hg_peaks_changed(phase);
    hg_state_changed(phase);
    hg_phase_begin_instant(phase);
    parts->pace.creeping = parts->pace.stalls = 0;
    parts->instant = (hg_instant){.search = {HG_NO_VIOLATION, false, 0}};
    flow->step_start = flow->t = phase->t;
    flow->step_length = 0.0;
    flow->steps = phase->steps;
    flow->event_count = 0;
    for (int i = 0; i < phase->model->state_count; i++) {
        flow->arrival[i] = phase->state[i];
    }
}

/* The series of a reaction, in the unit of the last plan. */
static void copy_reaction(const hg_lane_slot *slot, int k, double *c) {
    const hg_lane_tables *const tables = &slot->slots->tables;
    const hg_operand out =
        output_of(slot, hg_surface_output(tables->shape.model, HG_OUT_REACTION, k));
    copy_series(slot, tables->rows, out.row, HG_DEGREE + 1, c);
    for (int j = 0; j <= HG_DEGREE; j++) {
        c[j] *= out.scale;
    }
    c[0] += out.offset;
}

static void store_forces(const hg_lane_slot *slot) {
    const hg_flow *const flow = slot->flow;
    const hg_model *const model = flow->parts->phase->model;
    for (int j = 0; j < hg_model_barrier_count(model); j++) {
        double *const force = memset(&flow->forces[j * HG_STRIDE], 0, sizeof(double[HG_STRIDE]));
        if (flow->sides[hg_first_barrier(model) + j] == HG_SLIDING) {
            copy_reaction(slot, hg_first_barrier(model) + j, force);
            hg_polynomial_stretch(force, HG_DEGREE,
                                  *hg_plan_cell(slot, HG_AT_SHARE) *
                                      *hg_plan_cell(slot, HG_AT_REACH));
        }
    }
}

void hg_store_step(const hg_lane_slot *slot) {
    const hg_lane_tables *const tables = &slot->slots->tables;
    hg_flow *const flow = slot->flow;
    flow->step_start = *hg_lane_slot_cell(slot, tables->next, HG_AT_T);
    flow->step_length = *hg_plan_cell(slot, HG_AT_LENGTH);
    for (int i = 0; i < tables->shape.model->state_count; i++) {
        copy_series(slot, tables->terms, i, HG_DEGREE + 1, &flow->series[i * HG_STRIDE]);
    }
    if (flow->forces != NULL) {
        store_forces(slot);
    }
}

static void lend_surface(const hg_lane_slot *slot, int k) {
    const hg_lane_tables *const tables = &slot->slots->tables;
    const hg_routine *const lent = &slot->slots->lent;
    const hg_phase *const phase = slot->flow->parts->phase;
    const int first = hg_row_reaction(phase->model);
    hg_operand g = output_of(slot, hg_surface_output(phase->model, HG_OUT_SURFACE, k));
    if (g.row >= first) {
        const int row = first + phase->model->surface_count + k;
        copy_series(slot, tables->rows, g.row, HG_DEGREE + 1, &lent->rows[row * HG_STRIDE]);
        g.row = row;
    }
    lent->program->outputs[k] = g;
    if (phase->sides[k] == HG_SLIDING) {
        copy_reaction(slot, k, &lent->rows[(first + k) * HG_STRIDE]);
    }
}

void hg_lend_series(const hg_lane_slot *slot, bool all) {
    const hg_lane_tables *const tables = &slot->slots->tables;
    const hg_model *const model = tables->shape.model;
    hg_taylor *const taylor = slot->flow->parts->taylor;
    taylor->motion = &slot->slots->lent;
    taylor->reach = *hg_plan_cell(slot, HG_AT_REACH);
    for (int row = hg_row_v(model); row < hg_row_reaction(model); row++) {
        copy_series(slot, tables->rows, row, 2, hg_series(taylor, row));
    }
    for (int row = HG_ROW_X; row < hg_row_a(model) && all; row++) {
        copy_series(slot, tables->rows, row, HG_DEGREE + 1, hg_series(taylor, row));
    }
    hg_series(taylor, HG_ROW_T)[0] = slot->flow->t;
    hg_series(taylor, HG_ROW_T)[1] = taylor->unit;
    for (int k = 0; k < model->surface_count && all; k++) {
        lend_surface(slot, k);
    }
}

static double output_value(const hg_lane_slot *slot, int output) {
    const hg_operand out = output_of(slot, output);
    return out.scale * *hg_lane_slot_cell(slot, slot->slots->tables.values, out.row) + out.offset;
}

static double reaction_change(const hg_lane_slot *slot, int surface, int column) {
    const hg_lane_shape *const shape = &slot->slots->tables.shape;
    double sum = 0.0;
    for (int e = 0; e < shape->partial_count; e++) {
        const hg_lane_partial *const partial = &shape->partials[e];
        if (partial->of == shape->model->equation_count + surface) {
            sum += output_value(slot, partial->output) *
                   slot->flow->tangent[partial->by * (shape->model->state_count + 1) + column];
        }
    }
    return sum;
}

void hg_meet_on_lane(const hg_lane_slot *slot, const hg_watch *trigger, double slope) {
    const hg_phase *const phase = slot->flow->parts->phase;
    hg_variations *const variations = slot->flow->parts->laws.variations;
    const int k = trigger->surface;
    const int n = phase->model->coordinates;
    const bool held = phase->sides[k] == HG_SLIDING;
    for (int i = 0; i < phase->model->state_count; i++) {
        variations->rate[i] = i < n ? phase->state[n + i] : output_value(slot, i - n);
        variations->event_time[i] =
            held ? reaction_change(slot, k, i) : hg_surface_change(variations, k, i);
    }
    /* The watch falls, and what it is on goes toward the exit; but a contact's force falls too. */
    const bool force = held && k >= hg_first_barrier(phase->model);
    const double planned = *hg_plan_cell(slot, HG_AT_REACH) *
                           *hg_lane_slot_cell(slot, slot->slots->tables.next, HG_AT_UNIT);
    hg_saltation_meet(variations, k, (force ? 1.0 : -(double)trigger->exit) * slope / planned);
}

void hg_clear_slot(const hg_lane_slot *slot) {
    const hg_lane_tables *const tables = &slot->slots->tables;
    for (int w = 0; w < tables->shape.watch_count; w++) {
        tables->watching[w] &= ~(1U << slot->lane);
    }
    for (int i = 0; i < tables->shape.program->length && slot->slots->model->has_modes; i++) {
        *hg_lane_slot_cell(slot, tables->factors, HG_FACTOR_CELLS * i + HG_AT_MODE) = HG_UNUSED;
    }
    for (int i = 0; i < tables->shape.model->state_count; i++) { /* which might else fade slowly */
        *hg_lane_slot_cell(slot, tables->now, HG_CLOCK_CELLS + HG_ENTRY_CELLS * i + HG_AT_SIZE) =
            0.0;
    }
}
