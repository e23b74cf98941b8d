/* Gaussian elimination on the tape. The unknowns u are the accelerations and then the reactions. A
 * reaction moves them along its direction d, and its surface asks that h(u) = h(0) + n u be 0. So
 * holding it takes d h(u) / (n d) off u, and likewise off the directions that come later. */
#include "model/explicit.h"

#include <string.h>

enum { MOST_PLACES = 64, GROWTH = 3, SPARE_NODES = 400 };

typedef struct {
    hg_model *model;
    hg_explicit_form form;
    int count; /* of places */
    int size;  /* of a vector of unknowns */
    int *surfaces;
    int *unknowns;
    int *directions; /* a vector for each place */
    int *normals;    /* likewise; only accelerations count */
} elimination;

/* By node, a bit for each place whose sliding switch it contains. */
static const uint64_t *find_signs(hg_context *context, const elimination *job) {
    const hg_tape *const tape = &job->model->tape;
    uint64_t *const signs = HG_SCRATCH(context, uint64_t, tape->count + 1) + 1;
    for (int i = 0; i < tape->count; i++) {
        const hg_node *const node = &tape->nodes[i];
        if (node->op == HG_OP_SIGN && node->index >= 0) {
            const int place = job->form.places[node->index];
            signs[i] = place >= 0 ? UINT64_C(1) << place : 0;
        } else if (node->op != HG_OP_STUCK) {
            signs[i] = signs[node->left] | signs[node->right];
        }
    }
    return signs;
}

/* The surface whose reaction a partial is taken by, or -1. */
static int reacting(const hg_model *model, const hg_partial *entry) {
    if (entry->by == HG_OP_CONTACT_FORCE) {
        return hg_first_barrier(model) + entry->column;
    }
    return entry->by == HG_OP_SIGN ? entry->column : -1;
}

/* The equations must be linear in the reactions, and nothing else may depend on those. */
static void find_conflicts(hg_context *context, const elimination *job, const bool *watched) {
    const hg_model *const model = job->model;
    const uint64_t *const signs = find_signs(context, job);
    uint64_t never = 0;
    for (int e = 0; e < model->masses.count; e++) {
        never |= signs[model->masses.entries[e].node];
    }
    for (int k = 0; k < model->surface_count; k++) {
        never |= watched[k] ? signs[model->surfaces[k]] : 0;
    }
    for (int k = 0; k < model->surface_count; k++) {
        job->form.conflicts[k] = never | signs[model->constrained[model->equation_count + k]];
    }
    for (int e = 0; e < model->constrained_jacobian.count; e++) {
        const hg_partial *const entry = &model->constrained_jacobian.entries[e];
        if (reacting(model, entry) >= 0) {
            job->form.conflicts[reacting(model, entry)] |= signs[entry->node];
        }
    }
}

static void read_partials(hg_context *context, const elimination *job) {
    hg_model *const model = job->model;
    hg_tape *const tape = &model->tape;
    const int n = model->equation_count;
    int *const masses = HG_SCRATCH(context, int, n);
    for (int e = 0; e < model->masses.count; e++) {
        masses[model->masses.entries[e].row] = model->masses.entries[e].node;
    }
    for (int e = 0; e < model->constrained_jacobian.count; e++) {
        const hg_partial entry = model->constrained_jacobian.entries[e];
        const int k = entry.row < n ? reacting(model, &entry) : entry.row - n;
        const int place = k >= 0 ? job->form.places[k] : -1;
        if (place >= 0 && entry.row < n) {
            job->directions[place * job->size + entry.row] = hg_tape_negate(
                tape, hg_tape_binary(tape, HG_OP_DIVIDE, entry.node, masses[entry.row]));
        } else if (place >= 0 && entry.by == HG_OP_ACCELERATION) {
            job->normals[place * job->size + entry.column] = entry.node;
        }
    }
    for (int place = 0; place < job->count; place++) {
        job->directions[place * job->size + n + place] = HG_ONE;
    }
}

static int product(const elimination *job, int place, const int *vector) {
    hg_tape *const tape = &job->model->tape;
    int sum = HG_ZERO;
    for (int i = 0; i < job->model->equation_count; i++) {
        const int normal = job->normals[place * job->size + i];
        sum = hg_tape_add(tape, sum, hg_tape_multiply(tape, normal, vector[i]));
    }
    return sum;
}

static void take_off(const elimination *job, const int *direction, int amount, int *vector) {
    hg_tape *const tape = &job->model->tape;
    for (int i = 0; i < job->size && amount != HG_ZERO; i++) {
        vector[i] = hg_tape_subtract(tape, vector[i], hg_tape_multiply(tape, direction[i], amount));
    }
}

/* The direction is divided first, so that an acceleration which is held becomes exactly 0. */
static void eliminate(const elimination *job, int place) {
    hg_model *const model = job->model;
    hg_tape *const tape = &model->tape;
    const int k = job->surfaces[place];
    const int held = hg_tape_leaf(tape, HG_OP_PARAMETER, model->parameter_count + k);
    int *const direction = &job->directions[place * job->size];
    const int pivot = job->form.pivots[k] = product(job, place, direction);
    for (int i = 0; i < job->size; i++) {
        if (direction[i] != HG_ZERO) {
            const int share = hg_tape_node(tape, HG_OP_DIVIDE, direction[i], pivot, 0, 0.0);
            direction[i] = hg_tape_multiply(tape, held, direction[i] == pivot ? HG_ONE : share);
        }
    }
    const int miss = hg_tape_add(tape, model->constrained[model->equation_count + k],
                                 product(job, place, job->unknowns));
    take_off(job, direction, miss, job->unknowns);
    for (int later = place + 1; later < job->count; later++) {
        int *const other = &job->directions[later * job->size];
        take_off(job, direction, product(job, place, other), other);
    }
}

static bool hold_all(hg_context *context, elimination *job, const bool *watched) {
    const hg_model *const model = job->model;
    const int longest = GROWTH * model->tape.count + SPARE_NODES;
    job->size = model->equation_count + job->count;
    job->unknowns = HG_SCRATCH(context, int, job->size);
    job->directions = HG_SCRATCH(context, int, job->count * job->size);
    job->normals = HG_SCRATCH(context, int, job->count * job->size);
    memcpy(job->unknowns, model->accelerations, (size_t)model->equation_count * sizeof(int));
    find_conflicts(context, job, watched);
    read_partials(context, job);
    for (int place = 0; place < job->count; place++) {
        job->form.free_pivots[job->surfaces[place]] =
            product(job, place, &job->directions[place * job->size]);
    }
    for (int place = 0; place < job->count && model->tape.count < longest; place++) {
        eliminate(job, place);
    }
    return model->tape.count < longest;
}

hg_explicit_form hg_make_explicit(hg_context *context, hg_model *model, const bool *watched,
                                  bool holding) {
    const int count = model->surface_count;
    int *const lists = HG_SCRATCH(context, int, 5 * count);
    elimination job = {.model = model,
                       .form = {model->accelerations, lists, lists + count,
                                HG_SCRATCH(context, uint64_t, count), lists + 2 * count,
                                lists + 3 * count},
                       .surfaces = lists + 4 * count};
    for (int k = 0; k < count; k++) {
        const bool fits = holding && model->kinds[k].can_hold && model->kinds[k].owner < 0 &&
                          !model->kinds[k].resets && job.count < MOST_PLACES;
        job.form.places[k] = fits ? job.count : -1;
        if (fits) {
            job.surfaces[job.count++] = k;
        }
    }
    if (job.count > 0 && !hold_all(context, &job, watched)) {
        return hg_make_explicit(context, model, watched, false);
    }
    for (int place = 0; place < job.count; place++) {
        job.form.accelerations = job.unknowns;
        job.form.reactions[job.surfaces[place]] = job.unknowns[model->equation_count + place];
    }
    return job.form;
}
