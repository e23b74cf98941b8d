/* At the barriers that are touched, the accelerations of gap and slip are w = W r + b, for the
 * forces r. Each contact is taken open, closed, and slipping to either side, and the linear problem
 * of each such arrangement is tested against the law. */
#include "motion/rivals.h"

#include "motion/grip.h"

#include <math.h>
#include <string.h>

enum { OPEN, CLOSED, FORWARD, BACKWARD };

/* With more arrangements than this, only one contact is changed at a time. */
enum { MOST_ARRANGEMENTS = 256 };

static const double CLEARLY = 1e-7; /* of the largest acceleration */

typedef struct {
    int choices;
    int present;
    int tried;
    bool slides;
    double heading[2]; /* of its slip */
} contact_case;

typedef struct {
    const hg_coulomb *law;
    contact_case *cases;
    double *b;
    double *present; /* w */
    double *r;
    double *w;
    double size; /* of those, in the measure of the masses */
    hg_lu lu;
} comparison;

static double term_of(const hg_taylor *taylor, int surface, int k) {
    const hg_operand *const g = hg_surface_series(taylor, surface);
    return g->scale * hg_series(taylor, g->row)[k] * k / pow(taylor->unit, k);
}

static void read_contact(const comparison *c, hg_collision *collision, const hg_taylor *taylor,
                         int k) {
    const hg_phase *const phase = taylor->phase;
    const int surface = collision->contacts[k].surface;
    const int reactions = hg_row_reaction(phase->model);
    const hg_friction *const friction = phase->model->kinds[surface].friction;
    const hg_cone *const cone = &c->law->cones[k];
    const bool held = phase->sides[surface] == HG_SLIDING;
    contact_case *const own = &c->cases[k];
    *own = (contact_case){.choices = 2, .present = held ? CLOSED : OPEN};
    c->r[k] = held ? hg_series(taylor, reactions + surface)[0] : 0.0;
    c->present[k] = term_of(taylor, surface, 2);
    if (friction == NULL) {
        return;
    }
    const hg_grip_mode mode = hg_grip_of(phase, friction)->mode;
    const double speed = fabs(hg_slip_speed(collision->geometry, friction));
    const double side = (double)phase->sides[friction->surface];
    own->slides = phase->sides[friction->surface + 1] != HG_SLIDING &&
                  speed > hg_slip_noise(collision->geometry, friction);
    if (!own->slides && cone->directions == 1) {
        own->choices = 4;
        own->present = mode != HG_GRIP_SLIPPING ? own->present : (side > 0.0 ? FORWARD : BACKWARD);
    }
    for (int i = 0; i < cone->directions; i++) {
        const int axis = friction->surface + 1 + i;
        own->heading[i] = own->slides ? hg_surface_value(collision->geometry, axis) / speed : side;
        c->present[cone->first + i] = term_of(taylor, axis, 1);
        c->r[cone->first + i] = phase->sides[axis] == HG_SLIDING
                                    ? -hg_series(taylor, reactions + axis)[0]
                                    : -cone->mu * c->r[k] * own->heading[i];
    }
}

static bool solve_arrangement(comparison *c) {
    const hg_coulomb *const law = c->law;
    const int n = law->size;
    memset(c->lu.matrix, 0, (size_t)(n * n) * sizeof(double));
    for (int k = 0; k < law->count; k++) {
        const contact_case *const own = &c->cases[k];
        for (int i = -1; i < law->cones[k].directions; i++) {
            const int row = i < 0 ? k : law->cones[k].first + i;
            const bool holds = i < 0 ? own->tried != OPEN : own->tried == CLOSED && !own->slides;
            c->r[row] = holds ? -c->b[row] : 0.0;
            c->lu.matrix[row * n + row] = 1.0;
            if (holds) {
                memcpy(c->lu.matrix + row * n, &law->matrix[row * n], (size_t)n * sizeof(double));
            } else if (i >= 0) {
                const double side = own->tried == FORWARD ? 1.0 : -1.0;
                c->lu.matrix[row * n + k] =
                    law->cones[k].mu * (own->slides ? own->heading[i] : side);
            }
        }
    }
    if (!hg_lu_factor(&c->lu) || c->lu.smallest < CLEARLY) {
        return false;
    }
    hg_lu_solve(&c->lu, c->r);
    for (int i = 0; i < n; i++) {
        c->w[i] = c->b[i] + hg_inner(&law->matrix[i * n], c->r, n);
    }
    return true;
}

static bool is_rival(comparison *c) {
    const hg_coulomb *const law = c->law;
    bool lawful = solve_arrangement(c);
    for (int k = 0; k < law->count && lawful; k++) {
        const hg_cone *const cone = &law->cones[k];
        const int tried = c->cases[k].tried;
        const int t = cone->first;
        lawful = (tried == OPEN ? c->w[k] : c->r[k]) >= 0.0;
        if (tried == CLOSED && cone->directions > 0 && !c->cases[k].slides) {
            const double force = hypot(c->r[t], cone->directions > 1 ? c->r[t + 1] : 0.0);
            lawful = lawful && force <= cone->mu * c->r[k];
        } else if (tried > CLOSED) {
            lawful = lawful && (tried == FORWARD ? c->w[t] : -c->w[t]) >= 0.0;
        }
    }
    bool differs = false;
    for (int i = 0; i < law->size && lawful; i++) {
        differs = differs || fabs(c->w[i] - c->present[i]) >
                                 CLEARLY * c->size * sqrt(law->matrix[i * (law->size + 1)]);
    }
    return differs;
}

static bool has_rival(comparison *c) {
    const int count = c->law->count;
    int total = 1;
    for (int k = 0; k < count && total <= MOST_ARRANGEMENTS; k++) {
        total *= c->cases[k].choices;
    }
    const bool all = total <= MOST_ARRANGEMENTS;
    bool found = false;
    for (int number = 0; number < (all ? total : 4 * count) && !found; number++) {
        for (int k = 0, rest = number; k < count; rest /= c->cases[k++].choices) {
            contact_case *const own = &c->cases[k];
            own->tried = all ? rest % own->choices
                             : (k == number / 4 ? number % own->choices : own->present);
        }
        found = is_rival(c);
        hg_poll(c->lu.context);
    }
    return found;
}

void hg_check_rivals(hg_collision *collision, const hg_taylor *taylor) {
    const hg_phase *const phase = taylor->phase;
    const int first = hg_first_barrier(phase->model);
    collision->count = 0;
    for (int k = first; k < first + phase->model->barrier_count; k++) {
        if (hg_is_touched(phase, k)) {
            collision->contacts[collision->count++] = (hg_contact){.surface = k};
        }
    }
    if (collision->count == 0 || !hg_collision_load(collision) ||
        collision->rows == collision->count) {
        return;
    }
    const hg_mark mark = hg_scratch_mark(phase->context);
    const hg_coulomb *const law = &collision->rough.law;
    const int n = law->size;
    double *const rows = HG_SCRATCH(phase->context, double, 4 * n);
    comparison c = {law,          HG_SCRATCH(phase->context, contact_case, law->count),
                    rows,         rows + n,
                    rows + 2 * n, rows + 3 * n,
                    0.0,          hg_lu_new(phase->context, n)};
    for (int k = 0; k < law->count; k++) {
        read_contact(&c, collision, taylor, k);
    }
    for (int i = 0; i < n; i++) {
        const double mobility = sqrt(law->matrix[i * (n + 1)]);
        c.b[i] = c.present[i] - hg_inner(&law->matrix[i * n], c.r, n);
        c.size = fmax(c.size, fmax(fabs(c.b[i]) / mobility, fabs(c.r[i]) * mobility));
    }
    c.size = fmax(c.size, hg_force_level(taylor, 0));
    if (has_rival(&c)) {
        hg_warn(phase->context, HG_NOT_UNIQUE,
                "At t = %.12g Coulomb's law allows several motions: friction is so large that it "
                "can wedge a contact, as in Painleve's paradox. One of them is followed.",
                phase->t);
    }
    hg_release(phase->context, mark);
}
