#include "motion/collision.h"

#include "numerics/precision.h"

#include <math.h>
#include <string.h>

static const double TYPED_DIGITS = 1e-6; /* equal masses may have been rounded apart by this much */

static void prepare_friction(hg_collision *collision, int rows) {
    const hg_phase *const phase = collision->geometry->phase;
    const hg_model *const model = phase->model;
    int *const nodes = HG_SCRATCH(phase->context, int, model->friction_count);
    for (int f = 0; f < model->friction_count; f++) {
        nodes[f] = model->frictions[f].coefficient;
    }
    collision->coefficients = hg_routine_new(phase, nodes, model->friction_count, 1);
    collision->rough =
        (hg_moreau){.law = hg_coulomb_new(phase->context, model->barrier_count, rows),
                    .contacts = collision->contacts};
}

hg_collision hg_collision_new(hg_geometry *geometry) {
    const hg_phase *const phase = geometry->phase;
    hg_context *const context = phase->context;
    const hg_model *const model = phase->model;
    const int size = model->equation_count;
    int rows = model->barrier_count;
    for (int f = 0; f < model->friction_count && model->frictions[f].barrier >= 0; f++) {
        rows += model->frictions[f].directions;
    }
    hg_collision collision = {.geometry = geometry,
                              .contacts = HG_SCRATCH(context, hg_contact, rows),
                              .loaded = -1,
                              .impulses = hg_complementarity_new(context, model->barrier_count),
                              .masses = hg_jacobian_routine(phase, &model->masses, 1),
                              .mass = hg_lu_new(context, size),
                              .signs = HG_SCRATCH(context, double, size),
                              .responses = HG_SCRATCH(context, double, rows *size),
                              .jump = HG_SCRATCH(context, double, size),
                              .work = HG_SCRATCH(context, double, size + 4 * rows)};
    if (hg_has_rough_barriers(model)) {
        prepare_friction(&collision, rows);
    }
    return collision;
}

static bool is_rough(const hg_collision *collision) {
    return collision->rows > collision->count;
}

/* What the speed of a row has its gradient by. */
static hg_op variable_of(const hg_collision *collision, int row) {
    return row < collision->count ? HG_OP_POSITION : HG_OP_VELOCITY;
}

static bool load_mass(hg_collision *collision) {
    const hg_model *const model = collision->geometry->phase->model;
    const int size = model->equation_count;
    double *const m = collision->mass.matrix;
    hg_routine_run(&collision->masses);
    memset(m, 0, (size_t)(size * size) * sizeof *m);
    for (int e = 0; e < model->masses.count; e++) {
        const hg_partial *const entry = &model->masses.entries[e];
        m[entry->row * size + entry->column] = hg_routine_output(&collision->masses, e);
    }
    for (int i = 0; i < size; i++) {
        collision->signs[i] = copysign(1.0, m[i * size + i]);
        for (int j = 0; j < size; j++) {
            m[i * size + j] *= collision->signs[i];
        }
    }
    bool symmetric = true;
    for (int i = 0; i < model->coordinates; i++) {
        for (int j = 0; j < i; j++) {
            const double scale = sqrt(m[i * size + i] * m[j * size + j]);
            symmetric =
                symmetric && fabs(m[i * size + j] - m[j * size + i]) <= TYPED_DIGITS * scale;
        }
        symmetric = symmetric && m[i * size + i] > 0.0;
    }
    return symmetric;
}

hg_status hg_check_mass(hg_collision *collision) {
    const hg_phase *const phase = collision->geometry->phase;
    if (phase->model->accelerations != NULL || load_mass(collision)) {
        return HG_OK;
    }
    return hg_fail(phase->context, HG_MODEL,
                   "Barriers share their forces through the mass matrix, which must be symmetric "
                   "with no zero on its diagonal. Write equation i as the balance of forces on "
                   "coordinate i; the coordinates count in the order in which their second "
                   "derivatives first appear.");
}

static void list_axes(hg_collision *collision) {
    const hg_model *const model = collision->geometry->phase->model;
    hg_coulomb *const law = &collision->rough.law;
    for (int c = 0; c < collision->count; c++) {
        const hg_friction *const friction = model->kinds[collision->contacts[c].surface].friction;
        law->cones[c] = (hg_cone){.first = friction != NULL ? collision->rows : 0};
        for (int i = 1; friction != NULL && i <= friction->directions; i++) {
            collision->contacts[collision->rows++] = (hg_contact){.surface = friction->surface + i};
            law->cones[c].directions = i;
        }
    }
    law->count = collision->count;
    law->size = collision->rows;
}

static void read_coefficients(hg_collision *collision) {
    const hg_model *const model = collision->geometry->phase->model;
    hg_routine_run(&collision->coefficients);
    for (int c = 0; c < collision->count; c++) {
        const hg_friction *const friction = model->kinds[collision->contacts[c].surface].friction;
        collision->rough.law.cones[c].mu =
            friction != NULL
                ? hg_routine_output(&collision->coefficients, (int)(friction - model->frictions))
                : 0.0;
    }
}

/* Whether the masses and the gradient of one smooth barrier are those of its last collision. */
static bool is_loaded(const hg_collision *collision) {
    const hg_phase *const phase = collision->geometry->phase;
    return collision->count == 1 && collision->loaded == collision->contacts[0].surface &&
           collision->loaded_regime == phase->regime;
}

bool hg_collision_load(hg_collision *collision) {
    hg_geometry *const geometry = collision->geometry;
    const hg_model *const model = geometry->phase->model;
    const int size = collision->mass.size;
    const int count = collision->rows = collision->impulses.size = collision->count;
    collision->violence = 0.0;
    collision->rough.provoked = false;
    if (is_loaded(collision)) {
        return true;
    }
    collision->loaded = -1;
    if (!load_mass(collision) || !hg_lu_factor(&collision->mass)) {
        return false;
    }
    if (hg_has_rough_barriers(model)) {
        list_axes(collision);
        read_coefficients(collision);
    }
    for (int j = 0; j < collision->rows; j++) {
        double *const response = &collision->responses[j * size];
        memset(response, 0, (size_t)size * sizeof *response);
        hg_surface_gradient(geometry, collision->contacts[j].surface, response);
        hg_lu_solve(&collision->mass, response);
        for (int i = 0; i < collision->rows; i++) {
            const double entry = hg_surface_dot(geometry, collision->contacts[i].surface,
                                                variable_of(collision, i), response, 1);
            if (i < count && j < count) {
                collision->impulses.matrix[i * count + j] = entry;
            }
            if (is_rough(collision)) {
                collision->rough.law.matrix[i * collision->rows + j] = entry;
            }
        }
    }
    if (collision->rows == 1 && model->curvature.count == 0) {
        collision->loaded = collision->contacts[0].surface;
        collision->loaded_regime = geometry->phase->regime;
    }
    return true;
}

double hg_mobility(const hg_collision *collision, int c) {
    return sqrt(collision->impulses.matrix[c * collision->count + c]);
}

/* The axes of a friction belong to its barrier. */
static bool is_row_of(const hg_collision *collision, int row, int c) {
    const hg_surface *const kinds = collision->geometry->phase->model->kinds;
    return row == c ||
           (row >= collision->count && kinds[collision->contacts[row].surface].friction ==
                                           kinds[collision->contacts[c].surface].friction);
}

bool hg_is_coupled(const hg_collision *collision, int c, double least) {
    const int rows = collision->rows;
    const double *const w =
        is_rough(collision) ? collision->rough.law.matrix : collision->impulses.matrix;
    bool coupled = false;
    for (int i = 0; i < rows; i++) {
        for (int j = 0; j < rows && is_row_of(collision, i, c); j++) {
            coupled = coupled ||
                      (!is_row_of(collision, j, c) &&
                       fabs(w[i * rows + j]) > least * sqrt(w[i * rows + i] * w[j * rows + j]));
        }
    }
    return coupled;
}

/* Impulses pass the rounding of the fastest contact on to all the others. */
void hg_collision_measure(hg_collision *collision) {
    for (int c = 0; c < collision->count; c++) {
        hg_contact *const contact = &collision->contacts[c];
        contact->speed = hg_surface_speed(collision->geometry, contact->surface);
        contact->noise = hg_surface_speed_noise(collision->geometry, contact->surface);
        collision->violence =
            fmax(collision->violence, fabs(contact->speed) / hg_mobility(collision, c));
    }
    for (int c = 0; c < collision->count && collision->count > 1; c++) {
        hg_contact *const contact = &collision->contacts[c];
        contact->noise +=
            HG_ROUNDING * collision->violence * hg_mobility(collision, c) + contact->residue;
    }
    for (int c = collision->count; c < collision->rows; c++) {
        hg_contact *const axis = &collision->contacts[c];
        axis->speed = hg_surface_value(collision->geometry, axis->surface);
        axis->noise = hg_surface_noise(collision->geometry, axis->surface);
    }
    if (is_rough(collision)) {
        read_coefficients(collision);
    }
}

bool hg_collision_acts(const hg_collision *collision) {
    bool acts = !is_rough(collision) && collision->impulses.active_count > 0;
    for (int c = 0; c < collision->count && is_rough(collision); c++) {
        acts = acts || collision->p[c] != 0.0;
    }
    return acts;
}

bool hg_collision_solve(hg_collision *collision) {
    collision->p = is_rough(collision) ? collision->rough.law.p : collision->impulses.p;
    if (is_rough(collision)) {
        return hg_moreau_solve(collision->geometry->phase->context, &collision->rough);
    }
    for (int c = 0; c < collision->count; c++) {
        const hg_contact *const contact = &collision->contacts[c];
        collision->impulses.b[c] =
            contact->joins ? (1.0 + contact->restitution) * contact->speed : INFINITY;
        collision->impulses.bilateral[c] = contact->stops;
        collision->impulses.slack[c] = collision->count > 1 ? contact->noise : 0.0;
    }
    return hg_complementarity_solve(&collision->impulses);
}

/* r = M^-1 (dG' P - dM dv): the change of the jump at fixed impulses. */
static void vary_responses(const hg_collision *collision, const double *changes, double *r) {
    const hg_model *const model = collision->geometry->phase->model;
    memset(r, 0, (size_t)collision->mass.size * sizeof *r);
    for (int e = 0; e < model->masses.count; e++) {
        const hg_partial *const entry = &model->masses.entries[e];
        r[entry->row] -= collision->signs[entry->row] * changes[model->gradients.count + e] *
                         collision->jump[entry->column];
    }
    for (int c = 0; c < collision->rows; c++) {
        const hg_surface *const kind = &model->kinds[collision->contacts[c].surface];
        for (int e = kind[0].first_slope; e < kind[1].first_slope; e++) {
            const hg_partial *const entry = &model->gradients.entries[e];
            if (entry->by == variable_of(collision, c)) {
                r[entry->column] += changes[e] * collision->p[c];
            }
        }
    }
    hg_lu_solve(&collision->mass, r);
}

/* Differentiating the law at the active contacts gives
 *     G M^-1 G' dP + G r + dG dv + (1 + e) du + u de = 0. */
static void vary(const hg_collision *collision, hg_variations *variations, int column) {
    hg_geometry *const geometry = collision->geometry;
    const hg_model *const model = geometry->phase->model;
    const int size = collision->mass.size;
    double *const r = collision->work;
    double *const b = r + size;
    double *const speeds = b + collision->rows;
    double *const rebounds = speeds + collision->rows;
    double *const mu = rebounds + collision->rows;
    const double lowering = is_rough(collision) ? collision->rough.lowering : 1.0;
    hg_vary_contacts(variations, column);
    const double *const changes = variations->changes;
    vary_responses(collision, changes, r);
    for (int c = 0; c < collision->rows; c++) {
        const hg_contact *const contact = &collision->contacts[c];
        const int k = contact->surface;
        const hg_friction *const friction = model->kinds[k].friction;
        const bool bounces =
            c < collision->count && contact->speed < -contact->noise && !contact->jammed;
        const double de =
            bounces ? changes[hg_restitution_row(model, k - hg_first_barrier(model))] : 0.0;
        speeds[c] = c < collision->count ? hg_speed_change(variations, k, column)
                                         : hg_surface_change(variations, k, column) +
                                               hg_surface_partial(geometry, k, HG_OP_TIME) *
                                                   variations->event_time[column];
        rebounds[c] = lowering * (contact->restitution * speeds[c] + contact->speed * de);
        mu[c] = friction != NULL
                    ? changes[hg_coefficient_row(model, (int)(friction - model->frictions))]
                    : 0.0;
        b[c] = hg_surface_dot(geometry, k, variable_of(collision, c), r, 1) +
               hg_gradient_change(variations, k, collision->jump) + speeds[c] + rebounds[c];
    }
    if (is_rough(collision)) {
        hg_moreau_vary(geometry->phase->context, &collision->rough, b, speeds, rebounds, mu);
    } else {
        hg_complementarity_resolve(&collision->impulses, b);
    }
    for (int i = 0; i < size; i++) {
        for (int c = 0; c < collision->rows; c++) {
            r[i] += b[c] * collision->responses[c * size + i];
        }
        variations->state[(model->coordinates + i) * variations->columns + column] += r[i];
    }
}

/* The same for one smooth barrier whose gradient, masses and restitution are constant. */
static void vary_plainly(const hg_collision *collision, hg_variations *variations, int column) {
    const hg_contact *const contact = collision->contacts;
    const int n = collision->geometry->phase->model->coordinates;
    double *const dv = &variations->state[n * variations->columns + column];
    double change =
        (1.0 + contact->restitution) * hg_surface_dot(collision->geometry, contact->surface,
                                                      HG_OP_POSITION, dv, variations->columns);
    hg_complementarity_resolve(&collision->impulses, &change);
    for (int i = 0; i < collision->mass.size; i++) {
        dv[i * variations->columns] += change * collision->responses[i];
    }
}

void hg_collision_apply(const hg_collision *collision, hg_variations *variations) {
    hg_phase *const phase = collision->geometry->phase;
    const int n = phase->model->coordinates;
    const int size = collision->mass.size;
    for (int i = 0; i < size; i++) {
        double terms = 0.0;
        collision->jump[i] = 0.0;
        for (int c = 0; c < collision->rows; c++) {
            const double term = collision->p[c] * collision->responses[c * size + i];
            collision->jump[i] += term;
            terms += fabs(term);
        }
        const double after = fabs(phase->state[n + i] + collision->jump[i]);
        phase->sizes[n + i] = fmax(phase->sizes[n + i], fmax(after, 0.5 * terms));
    }
    const int columns = phase->model->state_count + (phase->model->varied >= 0); /* else it is 0 */
    for (int column = 0; variations != NULL && column < columns; column++) {
        (collision->loaded >= 0 ? vary_plainly : vary)(collision, variations, column);
    }
    for (int i = 0; i < size; i++) {
        phase->state[n + i] += collision->jump[i];
        phase->state_low[n + i] = 0.0;
    }
    hg_state_changed(phase);
    for (int c = 0; c < collision->count; c++) {
        hg_contact *const contact = &collision->contacts[c];
        phase->notes[contact->surface].impulse += collision->p[c];
        if (contact->restitution == 0.0 && collision->p[c] != 0.0) {
            contact->residue = 2.0 * fabs(hg_surface_speed(collision->geometry, contact->surface));
        }
    }
}
