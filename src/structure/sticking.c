#include "structure/sticking.h"

#include "hgosc/structure.h"
#include "model/derive.h"
#include "model/operations.h"

/* Switch k, whose argument grows with the speed of a direction by a constant slope. */
typedef struct {
    int slope;
    int limit; /* the derivative of the force along it by the sign */
} friction;

static int partial_of(hg_tape *tape, int node, hg_op by, int column) {
    const hg_jacobian all = hg_differentiate(tape, &node, 1, HG_OP_SIGN);
    int found = HG_ZERO;
    for (int e = 0; e < all.count; e++) {
        found = all.entries[e].by == by && all.entries[e].column == column ? all.entries[e].node
                                                                           : found;
    }
    hg_discard(tape->context, all.entries);
    return found;
}

static friction friction_at(hg_tape *tape, const int *forces, int k, int direction) {
    return (friction){partial_of(tape, tape->switches[k].argument, HG_OP_VELOCITY, direction),
                      partial_of(tape, forces[direction], HG_OP_SIGN, k)};
}

hg_frictions hg_find_dry_friction(hg_context *context, const hg_model *law) {
    hg_frictions found = {0, HG_KEEP(context, int, HG_MAX_OWN_DIRECTIONS),
                          HG_KEEP(context, int, HG_MAX_OWN_DIRECTIONS)};
    for (int k = 0; k < law->switch_count && found.count < HG_MAX_OWN_DIRECTIONS; k++) {
        if (!law->tape.switches[k].jumps || !law->kinds[k].on_velocity ||
            law->kinds[k].knot_row != NULL) {
            continue;
        }
        hg_tape tape = hg_tape_copy(&law->tape, context);
        for (int i = 0; i < law->coordinates; i++) {
            const friction f = friction_at(&tape, law->residuals, k, i);
            if (f.slope != HG_ZERO && tape.nodes[f.slope].depends == 0 && f.limit != HG_ZERO) {
                found.surfaces[found.count] = k;
                found.directions[found.count++] = i;
                break;
            }
        }
        hg_discard(context, tape.nodes);
        hg_discard(context, tape.switches);
        hg_discard(context, tape.table);
    }
    return found;
}

static int new_parameter(hg_model *model) {
    model->parameter_names = hg_reserve(model->tape.context, (void *)model->parameter_names,
                                        (size_t)model->parameter_count + 1, sizeof(const char *));
    model->parameter_names[model->parameter_count] = "";
    return hg_tape_leaf(&model->tape, HG_OP_PARAMETER, model->parameter_count++);
}

static int size_of(hg_tape *tape, int node) {
    return hg_tape_multiply(tape, hg_tape_unwatched_sign(tape, node), node);
}

void hg_let_stick(hg_model *model, const hg_frictions *frictions, int *forces) {
    const int directions = model->coordinates - frictions->count;
    hg_tape *const tape = &model->tape;
    int *const changes = HG_SCRATCH(tape->context, int, directions);
    for (int j = 0; j < frictions->count; j++) {
        const int k = frictions->surfaces[j];
        const int argument = tape->switches[k].argument;
        const int along = frictions->directions[j];
        const friction f = friction_at(tape, forces, k, along);
        const int speed = hg_tape_binary(tape, HG_OP_DIVIDE, argument, size_of(tape, f.slope));
        const int trial = hg_tape_add(tape, hg_tape_leaf(tape, HG_OP_POSITION, directions + j),
                                      hg_tape_multiply(tape, new_parameter(model), speed));
        const int bound = size_of(tape, f.limit);
        const int clamp = forces[directions + j] =
            hg_tape_max(tape, hg_tape_min(tape, trial, bound), hg_tape_negate(tape, bound));
        const int change = hg_tape_subtract(
            tape, hg_tape_multiply(tape, hg_tape_unwatched_sign(tape, f.limit), clamp),
            hg_tape_multiply(tape, f.limit, hg_tape_sign(tape, argument)));
        changes[along] = hg_tape_add(tape, changes[along], change);
    }
    for (int i = 0; i < directions; i++) {
        forces[i] = hg_tape_add(tape, forces[i], changes[i]);
    }
}
