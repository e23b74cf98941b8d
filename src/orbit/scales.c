#include "orbit/scales.h"

#include "model/balances.h"
#include "model/invariance.h"
#include "orbit/equilibrium.h"
#include "orbit/hidden_lengths.h"

#include <math.h>
#include <string.h>

enum { CONSTANT = -1, MIXED = -2 };

static const double REMOTE = 30.0; /* lengths, which are only orders of magnitude */

/* A node that is slope times one entry of the state, plus a number. */
typedef struct {
    int entry; /* or CONSTANT, or MIXED for any other node */
    double slope;
    int uses; /* one that is no such node counts twice */
} affine;

/* The zeros of those that do not just lead to one more, in the order of the tape. The first of an
 * entry is what the text measures it from. */
typedef struct {
    int count;
    int *entries;
    double *places;
} landmarks;

static affine affine_of(const hg_model *model, const hg_node *node, const affine *all,
                        const double *values) {
    const int n = model->coordinates;
    if (node->op == HG_OP_POSITION || (node->op == HG_OP_VELOCITY && node->index >= n)) {
        return (affine){node->index + (node->op == HG_OP_VELOCITY ? n : 0), 1.0, 0};
    }
    if (node->depends == 0 || node->op < HG_OP_ADD || node->op > HG_OP_NEGATE) {
        return (affine){.entry = node->depends == 0 ? CONSTANT : MIXED};
    }
    const affine left = all[node->left];
    const affine right = all[node->right >= 0 ? node->right : HG_ZERO];
    const int entry = left.entry == CONSTANT ? right.entry : left.entry;
    const bool by_number = right.entry == CONSTANT;
    double slope = NAN;
    if (node->op == HG_OP_ADD || node->op == HG_OP_SUBTRACT || node->op == HG_OP_NEGATE) {
        slope =
            by_number || left.entry == CONSTANT ? hg_apply(node->op, left.slope, right.slope) : NAN;
    } else if (node->op != HG_OP_POWER && by_number) {
        slope = hg_apply(node->op, left.slope, values[node->right]);
    } else if (node->op == HG_OP_MULTIPLY && left.entry == CONSTANT) {
        slope = values[node->left] * right.slope;
    }
    return isfinite(slope) && entry >= 0 ? (affine){entry, slope, 0} : (affine){.entry = MIXED};
}

static landmarks find_landmarks(hg_context *context, const hg_model *model,
                                const double *parameters) {
    bool *const used = HG_SCRATCH(context, bool, model->tape.count);
    const int count = hg_mark_used(model, used);
    double *const values = HG_SCRATCH(context, double, count);
    affine *const all = HG_SCRATCH(context, affine, count + 1) + 1;
    hg_node_values(model, parameters, HG_SCRATCH(context, double, model->state_count), count,
                   values);
    for (int i = 0; i < count; i++) {
        const hg_node *const node = &model->tape.nodes[i];
        all[i] = affine_of(model, node, all, values);
        const int uses = used[i] * (all[i].entry == MIXED ? 2 : 1);
        all[node->left].uses += uses;
        all[node->right].uses += uses;
    }
    for (int j = 0; j < model->barrier_count - 2 * model->slider_count; j++) {
        all[model->gaps[j]].uses += 2;
    }
    landmarks found = {0, HG_SCRATCH(context, int, count), HG_SCRATCH(context, double, count)};
    for (int i = 0; i < count; i++) {
        found.entries[found.count] = all[i].entry;
        found.places[found.count] = 0.0 - values[i] / all[i].slope;
        found.count += all[i].uses > 1 && all[i].entry >= 0 && isfinite(found.places[found.count]);
    }
    return found;
}

/* A latch takes no values but those that it is given, and rests at the least of them. */
static void set_latches(hg_context *context, const hg_model *model, const double *parameters,
                        double *rest) {
    const hg_node *const nodes = model->tape.nodes;
    const int count = model->assignment_count > 0 ? model->tape.count : 0;
    double *const values = HG_SCRATCH(context, double, count);
    bool *const set = HG_SCRATCH(context, bool, model->state_count);
    hg_node_values(model, parameters, rest, count, values);
    for (int a = 0; a < model->assignment_count; a++) {
        const int entry = model->targets[a];
        const double value = values[model->assigned[a]];
        if (hg_is_latch(model, entry) && nodes[model->assigned[a]].depends == 0 &&
            (!set[entry] || fabs(value) < fabs(rest[entry]))) {
            rest[entry] = value;
            set[entry] = true;
        }
    }
}

bool hg_is_latch(const hg_model *model, int entry) {
    bool latch = false;
    for (int i = 0; i < model->equation_count && entry >= 2 * model->coordinates; i++) {
        const hg_node *const node = &model->tape.nodes[model->residuals[i]];
        latch =
            latch || (node->op == HG_OP_ACCELERATION && node->index == entry - model->coordinates);
    }
    return latch;
}

static bool is_remote(const hg_scales *scales, int entry, double value) {
    return fabs(value - scales->centre[entry]) > REMOTE * scales->lengths[entry];
}

/* The rest of an entry, or else its first landmark, if that is not remote; else NaN. */
static double nearer_rest(const landmarks *marks, const hg_scales *scales, int entry) {
    double place = scales->rest[entry];
    for (int k = 0; k < marks->count && is_remote(scales, entry, place); k++) {
        place = marks->entries[k] == entry ? marks->places[k] : place;
    }
    return is_remote(scales, entry, place) ? NAN : place;
}

/* Hysteresis leaves its states without a stiffness, and then the positions settle alone. */
static bool settle(hg_context *context, const hg_equations *equations, const double *lengths) {
    const hg_model *const model = equations->model;
    const int all = model->equation_count - model->slider_count;
    return hg_settle(context, equations, all, lengths) ||
           (all > model->coordinates && model->coordinates > 0 &&
            hg_settle(context, equations, model->coordinates, lengths));
}

/* Newton's method stalls where the stiffness is singular, so a free model tries more starts. */
static bool settle_from_beside(hg_context *context, const hg_equations *equations,
                               const hg_scales *scales) {
    static const double WAYS[] = {-0.5, 0.5, -2.0, 2.0};
    const hg_model *const model = equations->model;
    for (size_t k = 0; k < sizeof WAYS / sizeof *WAYS; k++) {
        for (int i = 0; i < model->state_count; i++) {
            const bool speed = i >= model->coordinates && i < 2 * model->coordinates;
            const bool moves =
                !speed && !hg_is_latch(model, i) && i < model->state_count - model->slider_count;
            equations->x[i] = scales->rest[i] + (moves ? WAYS[k] * scales->lengths[i] : 0.0);
        }
        if (hg_settle(context, equations, model->equation_count, scales->lengths)) {
            memcpy(scales->centre, equations->x, (size_t)model->state_count * sizeof(double));
            return true;
        }
    }
    return false;
}

static bool is_away(const hg_scales *scales, int states) {
    bool away = false;
    for (int i = 0; i < states; i++) {
        away = away || scales->centre[i] != scales->rest[i];
    }
    return away;
}

/* Forces that are constant about rest, as those of relays are, change at the landmarks. Returns
 * whether the centre is an equilibrium. */
static bool find_centre(hg_context *context, const hg_equations *equations, const landmarks *marks,
                        hg_scales *scales) {
    const hg_model *const model = equations->model;
    const size_t bytes = (size_t)model->state_count * sizeof(double);
    memcpy(equations->x, scales->rest, bytes);
    bool settled = settle(context, equations, scales->lengths);
    memcpy(scales->centre, equations->x, bytes);
    const bool stuck = !settled && !is_away(scales, model->state_count);
    for (int k = 0; stuck && k < marks->count; k++) {
        const int i = marks->entries[k];
        scales->centre[i] = hg_is_latch(model, i) ? scales->rest[i] : marks->places[k];
    }
    settled = settled || (model->autonomous && settle_from_beside(context, equations, scales));
    for (int i = 0; i < model->state_count; i++) {
        const double away = scales->centre[i] - scales->rest[i];
        scales->centre[i] -= scales->angles[i] ? away - remainder(away, 2.0 * HG_PI) : 0.0;
    }
    return settled;
}

/* Whether the centre is remote only because of where the forcing happens to push at t = 0. */
static bool is_pushed_away(hg_context *context, const hg_equations *equations, double time,
                           const hg_scales *scales) {
    static const double TIMES[] = {0.9, 2.3, 3.4, 7.7};
    const int m = equations->model->state_count;
    hg_equations later = *equations;
    bool pushed = false;
    for (size_t k = 0; k < sizeof TIMES / sizeof *TIMES && !equations->model->autonomous; k++) {
        later.still = TIMES[k] * time;
        memcpy(later.x, scales->rest, (size_t)m * sizeof(double));
        (void)settle(context, &later, scales->lengths);
        for (int i = 0; i < m; i++) {
            pushed = pushed || (is_remote(scales, i, scales->rest[i]) &&
                                fabs(later.x[i] - scales->centre[i]) >
                                    0.25 * fabs(scales->rest[i] - scales->centre[i]));
        }
    }
    return pushed;
}

/* Sets centre and lengths, and then rest if that was remote. Returns whether it has moved. */
static bool look_from_rest(hg_context *context, const hg_equations *equations,
                           const double *parameters, const landmarks *marks, hg_scales *scales) {
    const hg_model *const model = equations->model;
    const int m = model->state_count;
    (void)hg_balanced_sizes(context, model, parameters, scales->rest, scales->lengths);
    const bool settled = find_centre(context, equations, marks, scales);
    if (!is_away(scales, m)) {
        return false;
    }
    const double time =
        hg_balanced_sizes(context, model, parameters, scales->centre, scales->lengths);
    if (model->origin == NULL) {
        scales->rounding =
            fmax(scales->rounding, hg_find_hidden_lengths(context, equations, scales->rest,
                                                          scales->centre, scales->lengths));
    }
    double *const nearer = HG_SCRATCH(context, double, m);
    bool remote = false;
    bool founded = true; /* a point where Newton's method gave up counts only beside a landmark */
    for (int i = 0; i < m; i++) {
        nearer[i] = nearer_rest(marks, scales, i);
        remote = remote || nearer[i] != scales->rest[i];
        founded = founded && (settled || !isnan(nearer[i]));
        nearer[i] = isnan(nearer[i]) ? scales->centre[i] : nearer[i];
    }
    if (!remote || model->origin != NULL) {
        return false;
    }
    if (founded && !is_pushed_away(context, equations, time, scales)) {
        memcpy(scales->rest, nearer, (size_t)m * sizeof *nearer);
        return true;
    }
    memcpy(scales->centre, scales->rest, (size_t)m * sizeof *nearer);
    (void)hg_balanced_sizes(context, model, parameters, scales->rest, scales->lengths);
    return false;
}

hg_scales hg_scales_new(hg_context *context, const hg_model *model) {
    const int m = model->state_count;
    double *const numbers = HG_SCRATCH(context, double, 3 * m);
    return (hg_scales){numbers, numbers + m, numbers + 2 * m, HG_SCRATCH(context, bool, m), 0.0};
}

void hg_find_scales(hg_context *context, const hg_model *model, const double *parameters,
                    hg_scales *scales) {
    memset(scales->rest, 0, (size_t)model->state_count * sizeof(double));
    const hg_mark mark = hg_scratch_mark(context);
    const hg_equations equations = hg_equations_new(context, model, parameters);
    scales->rounding = 0.0;
    /* The matrices of a structure are those about its own origin. */
    const landmarks marks =
        model->origin == NULL ? find_landmarks(context, model, parameters) : (landmarks){0};
    for (int k = marks.count - 1; k >= 0; k--) {
        scales->rest[marks.entries[k]] = marks.places[k];
    }
    set_latches(context, model, parameters, scales->rest);
    hg_mark_angles(context, model, parameters, scales->angles);
    if (look_from_rest(context, &equations, parameters, &marks, scales)) {
        (void)look_from_rest(context, &equations, parameters, &marks, scales);
    }
    (void)hg_fire_overdue_resets(context, model, parameters, scales->rest);
    hg_release(context, mark);
}

hg_scales hg_model_scales(hg_context *context, const hg_model *model, const double *parameters) {
    hg_scales scales = hg_scales_new(context, model);
    hg_find_scales(context, model, parameters, &scales);
    return scales;
}

bool hg_fire_overdue_resets(hg_context *context, const hg_model *model, const double *parameters,
                            double *state) {
    const hg_mark mark = hg_scratch_mark(context);
    const int count = model->tape.count;
    double *const values = HG_SCRATCH(context, double, model->reset_count > 0 ? count : 0);
    bool any = false;
    for (int r = 0; r < model->reset_count; r++) {
        const hg_reset *const rule = &model->resets[r];
        hg_node_values(model, parameters, state, count, values);
        const bool holds = !rule->on_crossing && values[rule->condition] == 1.0;
        for (int a = rule->first; holds && a < rule->end; a++) {
            const double value = values[model->assigned[a]];
            state[model->targets[a]] = isfinite(value) ? value : state[model->targets[a]];
        }
        any = any || holds;
    }
    hg_release(context, mark);
    return any;
}

bool hg_lies_past_reset(hg_context *context, const hg_model *model, const double *parameters,
                        const double *first, const double *second) {
    const size_t bytes = (size_t)model->state_count * sizeof *first;
    const hg_mark mark = hg_scratch_mark(context);
    double *const copy = HG_SCRATCH(context, double, model->state_count);
    const bool past =
        hg_fire_overdue_resets(context, model, parameters, memcpy(copy, second, bytes)) &&
        !hg_fire_overdue_resets(context, model, parameters, memcpy(copy, first, bytes));
    hg_release(context, mark);
    return past;
}
