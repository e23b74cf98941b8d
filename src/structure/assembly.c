#include "structure/assembly.h"

#include <math.h>
#include <stdio.h>

/* Of its diagonal: how far an assembled or printed M may be from symmetric. */
static const double ASYMMETRY = 1e-8;

static hg_status check_entries(hg_context *context, const hg_entries *entries, const char *name,
                               int rows, int columns) {
    if (entries->count > HG_MAX_ENTRIES) {
        return hg_fail(context, HG_LIMIT, "%s has %zu entries that are not zero; the limit is %d.",
                       name, entries->count, HG_MAX_ENTRIES);
    }
    for (size_t k = 0; k < entries->count; k++) {
        const int i = entries->rows[k];
        const int j = entries->columns[k];
        if (i < 0 || i >= rows || j < 0 || j >= columns) {
            return hg_fail(context, HG_ARGUMENT, "%s has an entry outside its size of %d by %d.",
                           name, rows, columns);
        }
        if (!isfinite(entries->values[k])) {
            return hg_fail(context, HG_ARGUMENT, "%s must be finite, but holds %s at (%d, %d).",
                           name, isnan(entries->values[k]) ? "NaN" : "Inf", i + 1, j + 1);
        }
    }
    return HG_OK;
}

static hg_status check_counts(hg_context *context, const hg_structure *s) {
    int elements = 0;
    for (int k = 0; k < s->elements.count && k <= HG_MAX_DIRECTIONS; k++) {
        const int place = s->places != NULL ? s->places[k] : 0;
        if (place < 0 || (place > 1 && (k == 0 || s->places[k - 1] != place - 1))) {
            return hg_fail(context, HG_ARGUMENT, "The places of an element must count up from 1.");
        }
        if (place > HG_MAX_OWN_DIRECTIONS) {
            return hg_fail(context, HG_LIMIT,
                           "Element %d has more than %d directions, which is the limit.", elements,
                           HG_MAX_OWN_DIRECTIONS);
        }
        elements += place <= 1;
    }
    if (s->elements.count < 0 || elements > HG_MAX_ELEMENT_ROWS ||
        s->elements.count > HG_MAX_DIRECTIONS) {
        return hg_fail(context, HG_LIMIT,
                       "Element may have at most %d rows, with %d directions together.",
                       HG_MAX_ELEMENT_ROWS, HG_MAX_DIRECTIONS);
    }
    if (s->loads.count < 0 || s->stops.count < 0 ||
        s->loads.count > HG_MAX_ATTACHMENTS - s->stops.count) {
        return hg_fail(context, HG_LIMIT, "Load and Stop may have at most %d rows together.",
                       HG_MAX_ATTACHMENTS);
    }
    return s->linear_count < 0 || s->linear_count > HG_MAX_LINEAR
               ? hg_fail(context, HG_LIMIT, "Linear may have at most %d rows.", HG_MAX_LINEAR)
               : HG_OK;
}

/* The slips of a structure's frictions, without their texts. */
static hg_attachments slips_of(const hg_structure *s) {
    int count = 0;
    for (int k = 0; s->rest.frictions != NULL && k < HG_FRICTION_TEXTS * s->rest.friction_count;
         k++) {
        const char *const text = s->rest.frictions[k];
        count += k % HG_FRICTION_TEXTS > 0 && text != NULL && text[0] != '\0';
    }
    return (hg_attachments){count, count > 0 ? s->slips : (hg_entries){0}, NULL};
}

static hg_status check_friction(hg_context *context, const hg_structure *s) {
    if (s->rest.friction_count != 0 && s->rest.friction_count != s->stops.count) {
        return hg_fail(
            context, HG_OPTION,
            "Friction has %d row(s) for %d of Stop. Give one for each, with {[], []} for "
            "a smooth one.",
            s->rest.friction_count, s->stops.count);
    }
    const hg_attachments slips = slips_of(s);
    return check_entries(context, &slips.directions, "Friction", s->size, slips.count);
}

static hg_status check_structure(hg_context *context, const hg_structure *s) {
    const int most = s->solver != NULL ? HG_MAX_STRUCTURE : HG_MAX_DENSE_STRUCTURE;
    if (s->size < 1 || s->size > most) {
        return hg_fail(context, s->size < 1 ? HG_ARGUMENT : HG_LIMIT,
                       "M must have from 1 to %d rows, but it has %d.", most, s->size);
    }
    if (s->modes < 0 || s->modes > s->size || (s->modes > HG_MAX_MODES && s->modes < s->size)) {
        return hg_fail(context, s->modes < 0 || s->modes > s->size ? HG_OPTION : HG_LIMIT,
                       "Modes must lie between 1 and %d, but it is %d.",
                       s->size < HG_MAX_MODES ? s->size : HG_MAX_MODES, s->modes);
    }
    const hg_attachments *const lists[] = {&s->elements, &s->loads, &s->stops};
    const hg_entries *const matrices[] = {&s->mass, &s->damping, &s->stiffness};
    static const char *const names[][2] = {{"M", "Element"}, {"C", "Load"}, {"K", "Stop"}};
    HG_TRY(check_counts(context, s));
    for (int l = 0; l < s->linear_count; l++) {
        char name[40];
        snprintf(name, sizeof name, "The matrix of Linear %d", l + 1);
        HG_TRY(check_entries(context, &s->linear[l].matrix, name, s->size, s->size));
    }
    for (int k = 0; k < 3; k++) {
        HG_TRY(check_entries(context, matrices[k], names[k][0], s->size, s->size));
        HG_TRY(
            check_entries(context, &lists[k]->directions, names[k][1], s->size, lists[k]->count));
    }
    if (s->rest.equation_count > 0 || s->rest.barrier_count > 0) {
        return hg_fail(context, HG_OPTION,
                       "A structure takes no Barrier and no Reset. Give hg_structure a Stop.");
    }
    if (s->rest.restitution_count > 0 && s->stops.count == 0) {
        return hg_fail(context, HG_OPTION, "Restitution needs a Stop, such as {1, 'x <= 1'}.");
    }
    return check_friction(context, s);
}

static hg_status check_symmetry(hg_context *context, const hg_system *system) {
    const double *const mass = system->values[HG_M];
    for (int i = 0; i < system->size && !system->symmetric[HG_M]; i++) {
        for (size_t k = system->starts[i]; k < system->starts[i + 1]; k++) {
            const int j = system->columns[k];
            const double size = sqrt(fabs(mass[hg_system_place(system, i, i)])) *
                                sqrt(fabs(mass[hg_system_place(system, j, j)]));
            if (fabs(mass[k] - mass[system->mirrors[k]]) > ASYMMETRY * size) {
                return hg_fail(context, HG_ARGUMENT,
                               "M must be symmetric, but its entries (%d, %d) and (%d, %d) differ.",
                               i + 1, j + 1, j + 1, i + 1);
            }
        }
    }
    return HG_OK;
}

/* The entries may come in any order, so they are sorted by their columns first. */
static void add_directions(hg_context *context, const hg_attachments *list, hg_system *system) {
    const hg_entries *const given = &list->directions;
    const hg_mark mark = hg_scratch_mark(context);
    size_t *const starts = HG_SCRATCH(context, size_t, list->count + 2);
    size_t *const order = HG_SCRATCH(context, size_t, given->count);
    double *const vector = HG_SCRATCH(context, double, system->size);
    for (size_t e = 0; e < given->count; e++) {
        starts[given->columns[e] + 2]++;
    }
    for (int k = 0; k < list->count; k++) {
        starts[k + 2] += starts[k + 1];
    }
    for (size_t e = 0; e < given->count; e++) {
        order[starts[given->columns[e] + 1]++] = e;
    }
    for (int k = 0; k < list->count; k++) {
        for (size_t e = starts[k]; e < starts[k + 1]; e++) {
            vector[given->rows[order[e]]] += given->values[order[e]];
        }
        hg_directions_append(context, &system->directions, vector, system->size, 0.0);
        hg_push(&system->directions, system->directions.count - 1, -1.0, vector);
    }
    hg_release(context, mark);
}

hg_status hg_assemble(hg_context *context, const hg_structure *s, hg_origin *origin) {
    HG_TRY(check_structure(context, s));
    hg_entries matrices[HG_MOST_MATRICES] = {
        [HG_K] = s->stiffness, [HG_C] = s->damping, [HG_M] = s->mass};
    for (int l = 0; l < s->linear_count; l++) {
        matrices[HG_FIRST_LINEAR + l] = s->linear[l].matrix;
    }
    hg_system *const whole = &origin->whole;
    *whole =
        hg_system_new(context, s->size, matrices, HG_FIRST_LINEAR + s->linear_count, s->solver);
    HG_TRY(check_symmetry(context, whole));
    add_directions(context, &s->elements, whole);
    add_directions(context, &s->loads, whole);
    add_directions(context, &s->stops, whole);
    const hg_attachments slips = slips_of(s);
    add_directions(context, &slips, whole);
    for (int k = 0; k < s->stops.count; k++) {
        const int *const starts = whole->directions.starts + s->elements.count + s->loads.count + k;
        if (starts[0] == starts[1]) {
            return hg_fail(context, HG_OPTION, "The direction of Stop %d is zero.", k + 1);
        }
    }
    HG_TRY(hg_read_attachments(context, s, &whole->directions, &origin->laws));
    /* The amplitude of a free motion is that of q1, which is therefore the first port. */
    origin->ports = hg_choose_ports(context, whole, s->elements.count, origin->laws.autonomous);
    return HG_OK;
}
