/* A friction has one surface for its speed of sliding, and then one for each axis. An axis holds
 * while the contact sticks, and its reaction is then the force along it. The sign of the speed is 0
 * unless the contact slips, so the force along axis i is
 *     stuck(axis) reaction + sign(speed) limit            on a line,
 *     stuck(axis) reaction + sign(speed) limit s_i / R    in a plane, where R = |s|. */
#include "model/friction.h"

#include "model/planes.h"

#include <string.h>

/* Under the root of the squared force, which is not known where a surface is measured. */
static const double LEAST_SQUARE = 1e-130;

/* A switch that no expression of the user's shares. */
static int add_switch(hg_tape *tape, int argument) {
    tape->switches = hg_reserve(tape->context, tape->switches, (size_t)tape->switch_count + 4,
                                sizeof(hg_switch));
    tape->switches[tape->switch_count] = (hg_switch){.argument = argument};
    return tape->switch_count++;
}

static int of_switch(hg_tape *tape, hg_op op, int k) {
    return hg_tape_node(tape, op, tape->switches[k].argument, -1, k, 0.0);
}

static int inner(hg_tape *tape, const int *a, const int *b) {
    return hg_tape_add(tape, hg_tape_multiply(tape, a[0], b[0]),
                       hg_tape_multiply(tape, a[1], b[1]));
}

static int root(hg_tape *tape, int square) {
    return hg_tape_binary(tape, HG_OP_POWER, square, hg_tape_number(tape, 0.5));
}

/* Leaves the reactions in the forces. */
static void add_surfaces(hg_tape *tape, hg_friction *friction, int speed) {
    friction->surface = add_switch(tape, speed);
    friction->speed = speed;
    for (int i = 0; i < friction->directions; i++) {
        const int axis = add_switch(tape, friction->slips[i]);
        friction->forces[i] = hg_tape_multiply(tape, of_switch(tape, HG_OP_STUCK, axis),
                                               of_switch(tape, HG_OP_SIGN, axis));
    }
}

/* While a slip starts its direction is that of the reactions, which gives R a series at 0. The
 * directions are left as they are while it slips, for the limit 1. */
static hg_polar add_plane(hg_tape *tape, hg_friction *friction, int square) {
    const int length = root(tape, square);
    add_surfaces(tape, friction, length);
    const int slips = of_switch(tape, HG_OP_SIGN, friction->surface);
    const int starts = of_switch(tape, HG_OP_STUCK, friction->surface);
    const int force =
        friction->barrier < 0
            ? HG_ONE
            : root(tape, hg_tape_add(tape, inner(tape, friction->forces, friction->forces),
                                     hg_tape_number(tape, LEAST_SQUARE)));
    const int along = inner(tape, friction->forces, friction->slips);
    const int starting =
        hg_tape_multiply(tape, starts, hg_tape_binary(tape, HG_OP_DIVIDE, along, force));
    const int unheld =
        hg_tape_subtract(tape, HG_ONE, of_switch(tape, HG_OP_STUCK, friction->surface + 1));
    friction->speed = hg_tape_add(tape, hg_tape_multiply(tape, slips, length),
                                  hg_tape_multiply(tape, starts, along));
    hg_polar polar = {hg_tape_add(tape, hg_tape_multiply(tape, unheld, length), starting), {0, 0}};
    for (int i = 0; i < 2; i++) {
        polar.directions[i] = hg_tape_multiply(
            tape, slips, hg_tape_binary(tape, HG_OP_DIVIDE, friction->slips[i], length));
    }
    return polar;
}

static void add_at_barrier(hg_tape *tape, hg_friction *friction) {
    int coefficient = friction->coefficient;
    hg_polar polar = {0, {0, 0}};
    const int directions = friction->directions == 1 ? 1 : 2;
    if (directions == 1) {
        add_surfaces(tape, friction, friction->slips[0]);
        polar.directions[0] = of_switch(tape, HG_OP_SIGN, friction->surface);
    } else {
        const int square = inner(tape, friction->slips, friction->slips);
        polar = add_plane(tape, friction, square);
        hg_plane plane;
        if (hg_read_plane(tape, square, &plane)) {
            hg_write_polar(tape, &plane, &polar, &coefficient, 1);
        }
    }
    friction->limit = hg_tape_multiply(tape, coefficient,
                                       hg_tape_leaf(tape, HG_OP_CONTACT_FORCE, friction->barrier));
    for (int i = 0; i < directions; i++) {
        friction->forces[i] =
            hg_tape_add(tape, friction->forces[i],
                        hg_tape_multiply(tape, friction->limit, polar.directions[i]));
    }
}

/* nodes are the residuals and then the arguments of the switches. A test of R > 0 only guards the
 * quotient, so it always holds. */
static void add_vector_sign(hg_model *model, const hg_plane *plane, int *nodes, int count) {
    hg_tape *const tape = &model->tape;
    model->frictions = hg_reserve(tape->context, model->frictions,
                                  (size_t)model->friction_count + 1, sizeof(hg_friction));
    hg_friction *const friction = &model->frictions[model->friction_count++];
    *friction =
        (hg_friction){.barrier = -1, .coefficient = HG_ONE, .directions = 2, .limit = HG_ONE};
    for (int i = 0; i < 2; i++) {
        friction->slips[i] = hg_tape_multiply(tape, plane->factors[i], plane->bases[i]);
    }
    hg_polar polar = add_plane(tape, friction, plane->square);
    for (int i = 0; i < 2; i++) {
        polar.directions[i] = friction->forces[i] =
            hg_tape_add(tape, friction->forces[i], polar.directions[i]);
    }
    const int length = tape->switches[friction->surface].argument;
    for (int k = 0; k < model->switch_count; k++) {
        int *const argument = &nodes[model->equation_count + k];
        if (*argument == length || *argument == plane->square) {
            *argument = HG_ONE;
            tape->switches[k].pole = tape->switches[k].needs_side = false;
        }
    }
    hg_write_polar(tape, plane, &polar, nodes, count);
}

static bool is_first_root(const hg_tape *tape, int index, bool *seen) {
    const hg_node *const node = &tape->nodes[index];
    if (node->op != HG_OP_POWER || (node->depends & HG_ON_V) == 0 || seen[node->left]) {
        return false;
    }
    seen[node->left] = true;
    return true;
}

void hg_add_frictions(hg_context *context, hg_model *model) {
    hg_tape *const tape = &model->tape;
    const int size = tape->count;
    const int at_barriers = model->friction_count;
    const int count = model->equation_count + tape->switch_count;
    int *nodes = HG_KEEP(context, int, count);
    memcpy(nodes, model->residuals, (size_t)model->equation_count * sizeof *nodes);
    for (int k = 0; k < tape->switch_count; k++) {
        nodes[model->equation_count + k] = tape->switches[k].argument;
    }
    bool *const seen = HG_SCRATCH(context, bool, size);
    for (int i = 0; i < size; i++) {
        hg_plane plane;
        if (is_first_root(tape, i, seen) && hg_read_plane(tape, tape->nodes[i].left, &plane) &&
            hg_plane_acts(context, model, &plane, nodes)) {
            add_vector_sign(model, &plane, nodes, count);
            hg_poll(context);
        }
    }
    for (int f = 0; f < at_barriers; f++) {
        add_at_barrier(tape, &model->frictions[f]);
    }
    nodes = hg_reserve(context, nodes, (size_t)model->equation_count + tape->switch_count,
                       sizeof *nodes);
    for (int k = count - model->equation_count; k < tape->switch_count; k++) {
        nodes[model->equation_count + k] = tape->switches[k].argument;
    }
    for (int f = 0; f < model->friction_count; f++) {
        nodes[model->equation_count + model->frictions[f].surface] = model->frictions[f].speed;
    }
    model->held_residuals = nodes;
    model->held_arguments = nodes + model->equation_count;
}
