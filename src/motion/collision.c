#include "motion/collision.h"

#include "numerics/precision.h"

#include <math.h>
#include <string.h>

static const double TYPED_DIGITS = 1e-6; /* equal masses may have been rounded apart by this much */

hg_collision hg_collision_new(hg_geometry *geometry) {
    const hg_phase *const phase = geometry->phase;
    hg_context *const context = phase->context;
    const int barriers = phase->model->barrier_count;
    const int size = phase->model->equation_count;
    return (hg_collision){.geometry = geometry,
                          .contacts = HG_SCRATCH(context, hg_contact, barriers),
                          .impulses = hg_complementarity_new(context, barriers),
                          .masses = hg_jacobian_routine(phase, &phase->model->masses, 1),
                          .mass = hg_lu_new(context, size),
                          .signs = HG_SCRATCH(context, double, size),
                          .responses = HG_SCRATCH(context, double, barriers *size),
                          .jump = HG_SCRATCH(context, double, size),
                          .work = HG_SCRATCH(context, double, size + barriers)};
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

bool hg_collision_load(hg_collision *collision) {
    hg_geometry *const geometry = collision->geometry;
    const int size = collision->mass.size;
    const int count = collision->impulses.size = collision->count;
    if (!load_mass(collision) || !hg_lu_factor(&collision->mass)) {
        return false;
    }
    collision->violence = 0.0;
    for (int j = 0; j < count; j++) {
        double *const response = &collision->responses[j * size];
        memset(response, 0, (size_t)size * sizeof *response);
        hg_surface_gradient(geometry, collision->contacts[j].surface, response);
        hg_lu_solve(&collision->mass, response);
        for (int i = 0; i < count; i++) {
            collision->impulses.matrix[i * count + j] = hg_surface_dot(
                geometry, collision->contacts[i].surface, HG_OP_POSITION, response, 1);
        }
    }
    return true;
}

double hg_mobility(const hg_collision *collision, int c) {
    return sqrt(collision->impulses.matrix[c * collision->count + c]);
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
}

bool hg_collision_solve(hg_collision *collision) {
    for (int c = 0; c < collision->count; c++) {
        const hg_contact *const contact = &collision->contacts[c];
        collision->impulses.b[c] =
            contact->joins ? (1.0 + contact->restitution) * contact->speed : INFINITY;
        collision->impulses.bilateral[c] = contact->stops;
        collision->impulses.slack[c] = collision->count > 1 ? contact->noise : 0.0;
    }
    return hg_complementarity_solve(&collision->impulses);
}

/* Differentiating the law at the active contacts gives, with r = M^-1 (dG' P - dM dv),
 *     G M^-1 G' dP + G r + dG dv + (1 + e) du + u de = 0. */
static void vary(const hg_collision *collision, hg_variations *variations, int column) {
    const hg_model *const model = collision->geometry->phase->model;
    const hg_complementarity *const impulses = &collision->impulses;
    const int size = collision->mass.size;
    double *const r = collision->work;
    double *const b = r + size;
    hg_vary_contacts(variations, column);
    const double *const changes = variations->changes;
    memset(r, 0, (size_t)size * sizeof *r);
    for (int e = 0; e < model->masses.count; e++) {
        const hg_partial *const entry = &model->masses.entries[e];
        r[entry->row] -= collision->signs[entry->row] * changes[model->gradients.count + e] *
                         collision->jump[entry->column];
    }
    for (int c = 0; c < collision->count; c++) {
        const hg_surface *const kind = &model->kinds[collision->contacts[c].surface];
        for (int e = kind[0].first_slope; e < kind[1].first_slope; e++) {
            const hg_partial *const entry = &model->gradients.entries[e];
            if (entry->by == HG_OP_POSITION) {
                r[entry->column] += changes[e] * impulses->p[c];
            }
        }
    }
    hg_lu_solve(&collision->mass, r);
    for (int c = 0; c < collision->count; c++) {
        const hg_contact *const contact = &collision->contacts[c];
        const int k = contact->surface;
        const double de = changes[hg_restitution_row(model, k - hg_first_barrier(model))];
        const bool bounces = contact->speed < -contact->noise && !contact->jammed;
        b[c] = hg_surface_dot(collision->geometry, k, HG_OP_POSITION, r, 1) +
               hg_gradient_change(variations, k, collision->jump) +
               (1.0 + contact->restitution) * hg_speed_change(variations, k, column) +
               (bounces ? contact->speed * de : 0.0);
    }
    hg_complementarity_resolve(impulses, b);
    for (int i = 0; i < size; i++) {
        for (int c = 0; c < collision->count; c++) {
            r[i] += b[c] * collision->responses[c * size + i];
        }
        variations->state[(model->coordinates + i) * variations->columns + column] += r[i];
    }
}

void hg_collision_apply(const hg_collision *collision, hg_variations *variations) {
    hg_phase *const phase = collision->geometry->phase;
    const hg_complementarity *const impulses = &collision->impulses;
    const int n = phase->model->coordinates;
    const int size = collision->mass.size;
    for (int i = 0; i < size; i++) {
        double terms = 0.0;
        collision->jump[i] = 0.0;
        for (int a = 0; a < impulses->active_count; a++) {
            const int c = impulses->active[a];
            const double term = impulses->p[c] * collision->responses[c * size + i];
            collision->jump[i] += term;
            terms += fabs(term);
        }
        const double after = fabs(phase->state[n + i] + collision->jump[i]);
        phase->sizes[n + i] = fmax(phase->sizes[n + i], fmax(after, 0.5 * terms));
    }
    const int columns = phase->model->state_count + (phase->model->varied >= 0); /* else it is 0 */
    for (int column = 0; variations != NULL && column < columns; column++) {
        vary(collision, variations, column);
    }
    for (int i = 0; i < size; i++) {
        phase->state[n + i] += collision->jump[i];
        phase->state_low[n + i] = 0.0;
    }
    hg_state_changed(phase);
    for (int a = 0; a < impulses->active_count; a++) {
        hg_contact *const contact = &collision->contacts[impulses->active[a]];
        if (contact->restitution == 0.0) {
            contact->residue = 2.0 * fabs(hg_surface_speed(collision->geometry, contact->surface));
        }
    }
}
