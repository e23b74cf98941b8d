#include "model/surfaces.h"

#include "model/derive.h"

#include <string.h>

enum { MAX_FACTOR_DEPTH = 6 };

/* The sign of a force follows that of the mass, so that it does not matter on which side of the
 * equation the acceleration was typed. */
static int sign_of_mass(hg_model *model, int equation) {
    for (int e = 0; e < model->masses.count; e++) {
        const hg_partial *const entry = &model->masses.entries[e];
        if (entry->row == equation && entry->column == equation) {
            return hg_tape_unwatched_sign(&model->tape, entry->node);
        }
    }
    return HG_ZERO;
}

/* Adds a force along the gradient of a surface to the left sides. That of a slider's barrier acts
 * on its own state alone, and on its partner's. */
static void add_force(hg_model *model, int surface, int force, bool opposed) {
    hg_tape *const tape = &model->tape;
    const hg_surface *const kind = &model->kinds[surface];
    const int own = hg_slider_entry(model, surface);
    const int partner = own >= 0 ? hg_slider_of(model, surface)->partner : 0;
    for (int e = kind[0].first_slope; e < kind[1].first_slope; e++) {
        const hg_partial entry = model->gradients.entries[e];
        const int place = hg_state_entry(model, &entry);
        if (entry.by == (kind->order == 2 ? HG_OP_POSITION : HG_OP_VELOCITY) &&
            (own < 0 || place == own || place == own + partner)) {
            int *const row = &model->constrained[entry.column];
            const int normal =
                hg_tape_multiply(tape, sign_of_mass(model, entry.column), entry.node);
            *row = (opposed ? hg_tape_add
                            : hg_tape_subtract)(tape, *row, hg_tape_multiply(tape, normal, force));
        }
    }
}

/* The stepper watches these surfaces by the law of friction, and not as switches. */
static void describe_friction(hg_model *model, const hg_friction *friction) {
    int *const rows = &model->constrained[model->equation_count];
    rows[friction->surface] = friction->limit;
    for (int k = friction->surface; k <= friction->surface + friction->directions; k++) {
        model->kinds[k].friction = friction;
        model->kinds[k].only_watches = model->kinds[k].on_velocity = false;
    }
    for (int i = 0; i < friction->directions; i++) {
        const int axis = friction->surface + 1 + i;
        rows[axis] = hg_time_derivative(&model->tape, friction->slips[i]);
        model->holding_count++;
        if (friction->barrier >= 0) {
            add_force(model, axis, friction->forces[i], true);
        }
    }
    if (friction->barrier >= 0) {
        model->kinds[hg_first_barrier(model) + friction->barrier].friction = friction;
    }
}

static void describe(hg_model *model, int surface) {
    static const hg_switch barrier = {.jumps = true, .visible = true};
    hg_tape *const tape = &model->tape;
    const bool is_barrier = surface >= hg_first_barrier(model);
    const hg_switch as = is_barrier ? barrier : tape->switches[surface];
    const bool outside = !is_barrier && surface >= model->switch_count;
    const unsigned depends = tape->nodes[model->surfaces[surface]].depends;
    hg_surface *const kind = &model->kinds[surface];
    kind->order = (depends & HG_ON_V) != 0 ? 1 : 2;
    kind->watched = (as.visible || as.pole) && kind->owner < 0 && (!is_barrier || depends != 0);
    kind->struck = is_barrier && kind->owner < 0 && kind->order == 2 && depends != 0;
    kind->only_watches = outside && !as.visible;
    kind->static_friction = as.static_friction;
    kind->pole = as.pole;
    int e = kind->first_slope;
    for (; e < model->gradients.count && model->gradients.entries[e].row == surface; e++) {
        const hg_partial *const entry = &model->gradients.entries[e];
        kind->on_velocity |= entry->by == HG_OP_VELOCITY && entry->column < model->coordinates;
    }
    kind[1].first_slope = e;
    if (as.jumps && !as.pole && !outside && (depends & (HG_ON_X | HG_ON_V)) != 0) {
        const int rate = hg_time_derivative(tape, model->surfaces[surface]);
        const int held = kind->order == 1 ? rate : hg_time_derivative(tape, rate);
        model->constrained[model->equation_count + surface] = held;
        kind->can_hold = held != HG_ZERO;
        model->holding_count += kind->can_hold;
    }
}

static void derive_curvature(hg_context *context, hg_model *model) {
    int *const nodes = HG_SCRATCH(context, int, hg_curvature_rows(model));
    for (int e = 0; e < model->gradients.count; e++) {
        const hg_partial *const entry = &model->gradients.entries[e];
        const hg_surface *const kind = &model->kinds[entry->row];
        const bool axis = hg_is_of_friction(model, entry->row) && kind->friction->barrier >= 0 &&
                          entry->row != kind->friction->surface;
        if (axis ? entry->by == HG_OP_VELOCITY
                 : kind->can_hold && kind->order == 2 && entry->by != HG_OP_PARAMETER) {
            nodes[e] = entry->node;
        }
    }
    for (int e = 0; e < model->masses.count && model->barrier_count > 0; e++) {
        nodes[model->gradients.count + e] = model->masses.entries[e].node;
    }
    for (int j = 0; j < model->barrier_count; j++) {
        nodes[hg_restitution_row(model, j)] = model->restitutions[j];
    }
    for (int f = 0; f < model->friction_count; f++) {
        nodes[hg_coefficient_row(model, f)] = model->frictions[f].coefficient;
    }
    model->curvature = hg_differentiate(&model->tape, nodes, hg_curvature_rows(model), HG_OP_TIME);
}

/* Marks the switches whose signs stand in the conditions of resets. A jump within an inequality can
 * make it true too. */
static bool *find_triggers(hg_context *context, const hg_model *model) {
    enum { OUTSIDE = 1, INEQUALITY = 2, WITHIN = 4 };
    const hg_tape *const tape = &model->tape;
    bool *const triggers = HG_SCRATCH(context, bool, tape->switch_count);
    unsigned *const used =
        HG_SCRATCH(context, unsigned, (model->reset_count > 0 ? tape->count : 0) + 1) + 1;
    for (int r = 0; r < model->reset_count; r++) {
        used[model->resets[r].condition] |=
            OUTSIDE | (model->resets[r].on_crossing ? 0 : INEQUALITY);
    }
    for (int i = tape->count - 1; i >= 0 && model->reset_count > 0; i--) {
        const hg_node *const node = &tape->nodes[i];
        if (node->op != HG_OP_SIGN) {
            used[node->left] |= used[i];
            used[node->right] |= used[i];
        } else if (node->index >= 0) {
            const hg_switch *const own = &tape->switches[node->index];
            triggers[node->index] |=
                (used[i] & OUTSIDE) != 0 || ((used[i] & WITHIN) != 0 && own->jumps);
            used[node->left] |= (used[i] & (INEQUALITY | WITHIN)) != 0 ? WITHIN : 0U;
        }
    }
    return triggers;
}

static void list_surfaces(hg_context *context, hg_model *model) {
    hg_tape *const tape = &model->tape;
    const bool *const triggers = find_triggers(context, model);
    int count = tape->switch_count + model->barrier_count;
    const int most = count + (model->reset_count > 0 ? 2 * tape->switch_count : 0);
    model->surfaces = HG_KEEP(context, int, most);
    model->kinds = HG_KEEP(context, hg_surface, most + 1);
    for (int k = 0; k < tape->switch_count + model->barrier_count; k++) {
        const bool is_switch = k < tape->switch_count;
        const int g = is_switch ? tape->switches[k].argument : model->gaps[k - tape->switch_count];
        model->surfaces[k] = is_switch ? model->held_arguments[k] : g;
        model->kinds[k] = (hg_surface){.resets = is_switch && triggers[k], .owner = -1};
        if (model->kinds[k].resets && (tape->nodes[g].depends & (HG_ON_X | HG_ON_V)) != 0) {
            model->kinds[k].catches = count;
            for (int side = 0; side < 2; side++, count++) {
                model->surfaces[count] = side == 0 ? g : hg_tape_negate(tape, g);
                model->kinds[count].owner = k;
            }
        }
    }
    model->surface_count = count;
    for (int i = 0; i < tape->knot_row_count; i++) {
        if (tape->knot_rows[i].surface >= 0) {
            model->kinds[tape->knot_rows[i].surface].knot_row = &tape->knot_rows[i];
        }
    }
}

/* The switch on a node, or on one of its factors; -1 if there is none. */
static int switch_within(const hg_model *model, int index, int depth) {
    const hg_node *const node = &model->tape.nodes[index];
    const int k = node->depends != 0 ? hg_tape_find_switch(&model->tape, index) : -1;
    if (k >= 0 && k < model->switch_count) {
        return model->tape.switches[k].pole ? -1 : k;
    }
    if (depth == MAX_FACTOR_DEPTH ||
        (node->op != HG_OP_MULTIPLY && node->op != HG_OP_NEGATE && node->op != HG_OP_DIVIDE)) {
        return -1;
    }
    const int left = switch_within(model, node->left, depth + 1);
    return left >= 0 || node->op != HG_OP_MULTIPLY ? left
                                                   : switch_within(model, node->right, depth + 1);
}

static void add_time_partials(hg_context *context, hg_model *model) {
    const hg_jacobian more = hg_differentiate(
        &model->tape, model->constrained, model->equation_count + model->surface_count, HG_OP_TIME);
    hg_jacobian *const all = &model->timed_jacobian;
    all->entries = memcpy(HG_KEEP(context, hg_partial, all->count + more.count), all->entries,
                          (size_t)all->count * sizeof(hg_partial));
    for (int e = 0; e < more.count; e++) {
        if (more.entries[e].by == HG_OP_TIME) {
            all->entries[all->count++] = more.entries[e];
        }
    }
}

static void find_branch_points(hg_context *context, hg_model *model) {
    hg_tape *const tape = &model->tape;
    model->branch_switches = NULL;
    model->branch_nodes = tape->count;
    for (int i = 0; i < model->branch_nodes; i++) {
        const bool power = tape->nodes[i].op == HG_OP_POWER || tape->nodes[i].op == HG_OP_CBRT;
        const int k = power ? switch_within(model, tape->nodes[i].left, 0) : -1;
        if (k >= 0 && model->branch_switches == NULL) {
            model->branch_switches =
                memset(HG_KEEP(context, int, tape->count), -1, (size_t)tape->count * sizeof(int));
        }
        if (k >= 0) {
            model->branch_switches[i] = k;
        }
    }
    model->timed_jacobian = model->constrained_jacobian;
    if (model->branch_switches != NULL && !model->autonomous) {
        add_time_partials(context, model);
    }
}

void hg_derive_surfaces(hg_context *context, hg_model *model) {
    hg_tape *const tape = &model->tape;
    list_surfaces(context, model);
    const int rows = model->equation_count + model->surface_count;
    model->gradients = hg_differentiate(tape, model->surfaces, model->surface_count, HG_OP_TIME);
    model->constrained = HG_KEEP(context, int, rows);
    model->holding_count = 0;
    memcpy(model->constrained, model->held_residuals, (size_t)model->equation_count * sizeof(int));
    for (int k = 0; k < model->surface_count; k++) {
        describe(model, k);
        if (k >= hg_first_barrier(model)) {
            add_force(model, k,
                      hg_tape_leaf(tape, HG_OP_CONTACT_FORCE, k - hg_first_barrier(model)), false);
        }
    }
    for (int f = 0; f < model->friction_count; f++) {
        describe_friction(model, &model->frictions[f]);
    }
    for (int e = 0; e < model->source.event_count; e++) {
        model->kinds[model->event_switches[e]].watched = true;
    }
    model->constrained_jacobian = hg_differentiate(tape, model->constrained, rows, HG_OP_SIGN);
    derive_curvature(context, model);
    find_branch_points(context, model);
    model->assignment_slopes =
        hg_differentiate(tape, model->assigned, model->assignment_count, HG_OP_TIME);
}
