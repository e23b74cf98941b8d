/* Completing a parsed model, and binding its parameters. */
#include "model/derive.h"
#include "model/friction.h"
#include "model/program.h"
#include "model/surfaces.h"
#include "model/traits.h"

#include <math.h>
#include <string.h>

static void differentiate_equations(hg_context *context, hg_model *model, int parameter) {
    model->varied = parameter;
    hg_node *const nodes = model->tape.nodes;
    for (int i = 0; i < model->tape.count; i++) {
        hg_node *const node = &nodes[i];
        node->varies = (node->op == HG_OP_PARAMETER && node->index == parameter) ||
                       (node->left >= 0 && nodes[node->left].varies) ||
                       (node->right >= 0 && nodes[node->right].varies);
    }
    model->jacobian =
        hg_differentiate(&model->tape, model->residuals, model->equation_count, HG_OP_NUMBER);
    model->masses = (hg_jacobian){HG_KEEP(context, hg_partial, model->jacobian.count), 0};
    for (int e = 0; e < model->jacobian.count; e++) {
        if (model->jacobian.entries[e].by == HG_OP_ACCELERATION) {
            model->masses.entries[model->masses.count++] = model->jacobian.entries[e];
        }
    }
}

/* Finds the coefficient of each equation's own acceleration, and whether it has no other. */
static hg_status check_masses(hg_context *context, const hg_model *model, int *masses,
                              bool *diagonal) {
    const hg_tape *const tape = &model->tape;
    bool linear = true;
    for (int k = 0; k < tape->switch_count; k++) {
        linear = linear && (tape->nodes[tape->switches[k].argument].depends & HG_ON_A) == 0;
    }
    int *const in_row = HG_SCRATCH(context, int, model->equation_count);
    int *const in_column = HG_SCRATCH(context, int, model->equation_count);
    *diagonal = true;
    for (int e = 0; e < model->masses.count; e++) {
        const hg_partial *const entry = &model->masses.entries[e];
        linear = linear && (tape->nodes[entry->node].depends & HG_ON_A) == 0;
        in_row[entry->row]++;
        in_column[entry->column]++;
        *diagonal = *diagonal && entry->row == entry->column;
        masses[entry->row] = entry->row == entry->column ? entry->node : masses[entry->row];
    }
    if (!linear) {
        return hg_fail(context, HG_MODEL,
                       "The equations must be linear in the accelerations, and in the rates of "
                       "first-order states: a highest derivative "
                       "cannot stand in a function, a power, a switch or a product with another.");
    }
    for (int i = 0; i < model->equation_count; i++) {
        if (in_column[i] == 0) {
            return hg_fail(context, HG_MODEL, "The %s of %s drops out of the equations.",
                           i < model->coordinates ? "acceleration" : "derivative",
                           model->state_names[i < model->coordinates ? i : model->coordinates + i]);
        }
        if (in_row[i] == 0 && hg_first_order_count(model) > 0) {
            return hg_fail(context, HG_MODEL,
                           "An equation has no derivative in it. Solve it for one unknown, and put "
                           "that into the others.");
        }
        if (in_row[i] == 0) {
            return hg_fail(context, HG_MODEL, "Equation %d has no acceleration in it.", i + 1);
        }
    }
    return HG_OK;
}

/* a_i = -N_i(a = 0) / M_ii. */
static void solve_for_accelerations(hg_context *context, hg_model *model, int parsed_count,
                                    const int *masses) {
    hg_tape *const tape = &model->tape;
    int *const unaccelerated = HG_SCRATCH(context, int, parsed_count);
    for (int i = 0; i < parsed_count; i++) {
        const hg_node node = tape->nodes[i];
        if ((node.depends & HG_ON_A) == 0) {
            unaccelerated[i] = i;
        } else if (node.left < 0 ||
                   (node.op == HG_OP_DIVIDE && unaccelerated[node.left] == HG_ZERO)) {
            unaccelerated[i] = HG_ZERO;
        } else if (node.right < 0) {
            unaccelerated[i] = hg_tape_unary(tape, node.op, unaccelerated[node.left]);
        } else {
            unaccelerated[i] =
                hg_tape_binary(tape, node.op, unaccelerated[node.left], unaccelerated[node.right]);
        }
    }
    model->accelerations = HG_KEEP(context, int, model->equation_count);
    for (int i = 0; i < model->equation_count; i++) {
        const int force = hg_tape_negate(tape, unaccelerated[model->residuals[i]]);
        model->accelerations[i] = hg_tape_binary(tape, HG_OP_DIVIDE, force, masses[i]);
    }
}

static hg_status list_switches(hg_context *context, hg_model *model) {
    hg_tape *const tape = &model->tape;
    model->event_switches = HG_KEEP(context, int, model->source.event_count);
    for (int e = 0; e < model->source.event_count; e++) {
        model->event_switches[e] = hg_tape_switch(tape, model->events[e]);
        if (model->event_switches[e] < 0 || (tape->nodes[model->events[e]].depends & HG_ON_A)) {
            return hg_fail(context, HG_MODEL,
                           "Event %d must depend on the positions, the velocities or t, and not on "
                           "an acceleration.",
                           e + 1);
        }
    }
    for (int i = 0; i < model->coordinates; i++) {
        (void)hg_tape_leaf(tape, HG_OP_VELOCITY, i); /* so that every rate has a node */
    }
    const bool by_rate = model->coordinates == 0 && model->accelerations != NULL &&
                         tape->nodes[model->accelerations[0]].depends != 0;
    model->turning_switch = hg_tape_switch(tape, by_rate ? model->accelerations[0]
                                                         : hg_tape_leaf(tape, HG_OP_VELOCITY, 0));
    hg_mark_nested_switches(context, model);
    return HG_OK;
}

hg_status hg_model_finish(hg_context *context, hg_model *model) {
    const int parsed_count = model->tape.count;
    model->frequency_parameter = -1;
    for (int p = 0; p < model->parameter_count; p++) {
        if (strcmp(model->parameter_names[p], "W") == 0) {
            model->frequency_parameter = p;
        }
    }
    hg_find_symmetries(context, model);
    differentiate_equations(context, model, model->frequency_parameter);
    int *const masses = HG_SCRATCH(context, int, model->equation_count);
    bool diagonal = false;
    HG_TRY(check_masses(context, model, masses, &diagonal));
    hg_mark_singular_switches(context, model, masses);
    model->accelerations = NULL;
    if (diagonal) {
        solve_for_accelerations(context, model, parsed_count, masses);
    }
    HG_TRY(list_switches(context, model));
    hg_add_frictions(context, model);
    hg_derive_surfaces(context, model);
    for (int i = 0; i < model->tape.count; i++) {
        const hg_node *const node = &model->tape.nodes[i];
        model->singular = model->singular || (node->depends != 0 &&
                                              (node->op == HG_OP_POWER || node->op == HG_OP_CBRT));
        model->steep = model->steep || (node->depends != 0 && node->op >= HG_OP_SIN &&
                                        hg_smooth_of(node->op)->steep);
    }
    return HG_OK;
}

const hg_model *hg_model_varying(hg_context *context, const hg_model *model, int parameter) {
    if (parameter == model->varied) {
        return model;
    }
    hg_model *const copy = HG_KEEP(context, hg_model, 1);
    *copy = *model;
    copy->tape = hg_tape_copy(&model->tape, context);
    differentiate_equations(context, copy, parameter);
    hg_derive_surfaces(context, copy);
    return copy;
}

static hg_status bind_restitutions(hg_context *context, const hg_model *model,
                                   const double *parameters, double *restitutions) {
    hg_program *const program =
        hg_program_new(context, model, parameters, model->restitutions, model->barrier_count);
    hg_program_compile(program, NULL);
    for (int j = 0; j < model->barrier_count; j++) {
        const double e = program->outputs[j].offset;
        if (!(e >= 0.0 && e <= 1.0)) {
            if (model->tape.nodes[model->restitutions[j]].op == HG_OP_NUMBER) {
                return hg_fail(context, HG_OPTION,
                               "Restitution must lie between 0 and 1, but it is %g.", e);
            }
            return hg_fail(context, HG_PARAMETER,
                           "The restitution %.200s must lie between 0 and 1, but it is %g.",
                           model->restitution_texts[j], e);
        }
        if (restitutions != NULL) {
            restitutions[j] = e;
        }
    }
    return HG_OK;
}

static hg_status bind_frictions(hg_context *context, const hg_model *model,
                                const double *parameters) {
    for (int f = 0; f < model->friction_count; f++) {
        const hg_friction *const friction = &model->frictions[f];
        const hg_node *const mu = &model->tape.nodes[friction->coefficient];
        if (mu->depends != 0 || mu->op == HG_OP_NUMBER) {
            continue;
        }
        hg_program *const program =
            hg_program_new(context, model, parameters, &friction->coefficient, 1);
        hg_program_compile(program, NULL);
        const double value = program->outputs[0].offset;
        if (!(value >= 0.0 && isfinite(value))) {
            return hg_fail(context, HG_PARAMETER,
                           "The mu of Friction at barrier %d must be finite and not negative, but "
                           "it is %g.",
                           friction->barrier + 1, value);
        }
    }
    return HG_OK;
}

hg_status hg_model_bind(hg_context *context, const hg_model *model, const double *parameters,
                        double *restitutions) {
    for (int i = 0; i < model->source.table_count; i++) {
        if (model->source.tables[i].rows == 0) {
            return hg_fail(context, HG_PARAMETER,
                           "No rows were given for the table %s. Give it in p, with two columns. "
                           "If this is a product, put * before the bracket.",
                           model->source.tables[i].name);
        }
    }
    for (int p = 0; p < model->parameter_count; p++) {
        if (!isfinite(parameters[p])) {
            return hg_fail(context, HG_PARAMETER, "The parameter %s must be finite, but it is %g.",
                           model->parameter_names[p], parameters[p]);
        }
    }
    if (model->barrier_count == 0) {
        return HG_OK;
    }
    const hg_mark mark = hg_scratch_mark(context);
    hg_status status = bind_restitutions(context, model, parameters, restitutions);
    status = status == HG_OK ? bind_frictions(context, model, parameters) : status;
    hg_release(context, mark);
    return status;
}
