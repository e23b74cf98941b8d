#include "motion/impact.h"

#include "motion/grip.h"
#include "numerics/precision.h"

#include <math.h>

/* Elastic collisions in a wedge number pi over its angle, which the pivots keep above 1e-6. */
enum { MAX_COLLISIONS = 10000000 };
/* Friction can keep a body bouncing in a wedge for ever. After so many, a plastic one ends that. */
enum { MAX_ROUGH_COLLISIONS = 1000 };

/* Inelastic impacts that accumulate on several barriers use up the digits of their gaps sooner:
 * below this share of the fastest they merge because of rounding, and not because they end. */
static const double COLLAPSED_SPEED = 1e-5;
static const double RIGHT_ANGLE = 1e-9; /* contacts with a smaller cosine are independent */

hg_impacts *hg_impacts_new(hg_geometry *geometry) {
    hg_context *const context = geometry->phase->context;
    const int count = geometry->phase->model->barrier_count;
    hg_impacts *const impacts = HG_SCRATCH(context, hg_impacts, 1);
    *impacts = (hg_impacts){hg_collision_new(geometry), HG_SCRATCH(context, double, count),
                            HG_SCRATCH(context, hg_bounces, count), 0.0};
    return impacts;
}

void hg_impacts_start(hg_impacts *impacts) {
    const hg_phase *const phase = impacts->collision.geometry->phase;
    impacts->violence = 0.0;
    for (int j = 0; j < phase->model->barrier_count; j++) {
        impacts->bounces[j] = (hg_bounces){.last = phase->t};
    }
}

static int barrier_of(const hg_collision *collision, const hg_contact *contact) {
    return contact->surface - hg_first_barrier(collision->geometry->phase->model);
}

static bool is_approached(const hg_contact *contact) {
    return contact->speed < -contact->noise;
}

/* Where bounces accumulate, the gaps are judged against the whole motion and not its last flight.
 */
static void list_contacts(hg_impacts *impacts, int struck) {
    hg_collision *const collision = &impacts->collision;
    hg_geometry *const geometry = collision->geometry;
    const hg_phase *const phase = geometry->phase;
    const int first = hg_first_barrier(phase->model);
    const bool accumulating = impacts->bounces[struck - first].accumulating;
    collision->count = 0;
    for (int k = first; k < first + phase->model->barrier_count; k++) {
        if (hg_is_struck(phase->model, k) &&
            (k == struck || phase->notes[k].pinned > 0 ||
             hg_surface_value(geometry, k) <=
                 hg_surface_noise(geometry, k) +
                     (accumulating ? hg_surface_inherits(geometry, k, phase->peaks, 1) : 0.0))) {
            const bool rests = phase->notes[k].pinned >= 2; /* so its speed is an error */
            collision->contacts[collision->count++] = (hg_contact){
                .surface = k, .residue = rests ? 2.0 * fabs(hg_surface_speed(geometry, k)) : 0.0};
        }
    }
}

/* A neighbouring motion strikes independent barriers at different times, so with variations each
 * waits for a turn of its own. Returns whether any has left the list. */
static bool postpone_independent(hg_collision *collision, int struck) {
    hg_geometry *const geometry = collision->geometry;
    const int count = collision->count;
    for (int c = 0; c < count; c++) {
        hg_contact *const contact = &collision->contacts[c];
        contact->joins = contact->surface == struck || hg_is_coupled(collision, c, RIGHT_ANGLE) ||
                         hg_surface_speed(geometry, contact->surface) >=
                             -hg_surface_speed_noise(geometry, contact->surface) - contact->residue;
    }
    collision->count = 0;
    for (int c = 0; c < count; c++) {
        if (collision->contacts[c].joins) {
            collision->contacts[collision->count++] = collision->contacts[c];
        }
    }
    return collision->count < count;
}

/* Contacts are jammed if they can push on each other with no net force. That is the proof which the
 * solver returns when it is asked to open them all. */
static void find_jams(hg_collision *collision) {
    hg_complementarity *const problem = &collision->impulses;
    for (bool more = collision->count > 1; more;) {
        for (int c = 0; c < collision->count; c++) {
            const double unit = hg_mobility(collision, c);
            problem->b[c] = collision->contacts[c].jammed ? 0.0 : -unit;
            problem->slack[c] = RIGHT_ANGLE * unit;
            problem->bilateral[c] = false;
        }
        const bool opens = hg_complementarity_solve(problem);
        more = false;
        for (int c = 0; c < collision->count && !opens; c++) {
            if (problem->p[c] > 0.0 && !collision->contacts[c].jammed) {
                more = collision->contacts[c].jammed = true;
            }
        }
    }
}

/* A plastic collision projects the velocity on those that are possible, which only takes energy. It
 * also stops the contacts that open too slowly for their flight to be followed. */
static void join_plastic(const hg_impacts *impacts, bool jammed_only) {
    const hg_collision *const collision = &impacts->collision;
    for (int c = 0; c < collision->count; c++) {
        hg_contact *const contact = &collision->contacts[c];
        const double slow = HG_NEGLIGIBLE_SPEED * impacts->violence * hg_mobility(collision, c);
        contact->joins = contact->jammed || !jammed_only;
        contact->stops = contact->jammed || (contact->joins && fabs(contact->speed) <= slow);
        contact->restitution = 0.0;
    }
}

/* A contact that only touches takes its turn afterwards, as in Newton's cradle. Bodies that have
 * merged act as one once the collisions come full circle. False if none is fast enough to bounce.
 */
static bool join_bouncing(const hg_impacts *impacts, const hg_contact *first) {
    const hg_collision *const collision = &impacts->collision;
    const hg_phase *const phase = collision->geometry->phase;
    const bool full_circle = phase->notes[first->surface].struck;
    bool bounces = false;
    for (int c = 0; c < collision->count; c++) {
        hg_contact *const contact = &collision->contacts[c];
        const int j = barrier_of(collision, contact);
        const bool lasting = phase->sides[contact->surface] == HG_SLIDING;
        const bool merged =
            phase->notes[contact->surface].struck && impacts->restitutions[j] == 0.0;
        contact->restitution = 0.0;
        contact->stops = contact->jammed;
        contact->joins = contact->jammed || is_approached(contact) ||
                         (contact->speed <= contact->noise && (lasting || (full_circle && merged)));
        if (is_approached(contact) && !contact->jammed &&
            !hg_ends_bouncing(&impacts->bounces[j], collision->geometry, contact->surface,
                              -contact->speed, impacts->restitutions[j] == 1.0)) {
            contact->restitution = impacts->restitutions[j];
            bounces = true;
        }
    }
    return bounces;
}

static bool joins_coupled_barriers(const hg_collision *collision) {
    const hg_side *const sides = collision->geometry->phase->sides;
    for (int i = 0; i < collision->count; i++) {
        const hg_contact *const here = &collision->contacts[i];
        for (int j = 0; j < i && is_approached(here) && sides[here->surface] != HG_SLIDING; j++) {
            const double cosine = collision->impulses.matrix[i * collision->count + j] /
                                  hg_mobility(collision, i) / hg_mobility(collision, j);
            if (is_approached(&collision->contacts[j]) && fabs(cosine) > RIGHT_ANGLE &&
                cosine < 1.0 - HG_SINGULAR_PIVOT) {
                return true;
            }
        }
    }
    return false;
}

static bool has_collapsed(const hg_impacts *impacts) {
    const hg_collision *const collision = &impacts->collision;
    bool collapsed = false;
    for (int j = 0; j < collision->geometry->phase->model->barrier_count; j++) {
        collapsed = collapsed || impacts->restitutions[j] < 1.0;
    }
    for (int c = 0; c < collision->count && collapsed; c++) {
        const hg_contact *const contact = &collision->contacts[c];
        const double peak = impacts->bounces[barrier_of(collision, contact)].peak;
        collapsed = !is_approached(contact) || -contact->speed <= COLLAPSED_SPEED * peak;
    }
    return collapsed;
}

/* Impacts that merge as they accumulate had an order until rounding hid it. */
static bool is_accumulating(const hg_impacts *impacts) {
    const hg_collision *const collision = &impacts->collision;
    bool all = true;
    for (int c = 0; c < collision->count; c++) {
        const hg_contact *const contact = &collision->contacts[c];
        all = all && (!is_approached(contact) ||
                      impacts->bounces[barrier_of(collision, contact)].accumulating);
    }
    return all;
}

/* Chooses the contacts of the next collision, and returns whether it counts as an impact. */
static bool plan_collision(const hg_impacts *impacts, const hg_contact *first, bool chained) {
    const hg_collision *const collision = &impacts->collision;
    const hg_phase *const phase = collision->geometry->phase;
    if (first->jammed) {
        join_plastic(impacts, true);
        return phase->steps == 0;
    }
    const bool bounces = join_bouncing(impacts, first);
    const bool ordered = chained || joins_coupled_barriers(collision);
    const bool accumulating = is_accumulating(impacts);
    if (!bounces ||
        ((ordered || (accumulating && first->restitution == 1.0)) && has_collapsed(impacts))) {
        join_plastic(impacts, false);
        return false;
    }
    if (ordered && !accumulating) {
        hg_warn(phase->context, HG_NOT_UNIQUE,
                "At t = %.12g barriers that act on each other are struck at the same instant, so "
                "the motion is not unique: it depends on their order. One of the possible motions "
                "is followed.",
                phase->t);
    }
    return true;
}

static void note_collision(const hg_impacts *impacts, bool counts) {
    const hg_collision *const collision = &impacts->collision;
    for (int c = 0; c < collision->count; c++) {
        const hg_contact *const contact = &collision->contacts[c];
        hg_note *const note = &collision->geometry->phase->notes[contact->surface];
        const double e = impacts->restitutions[barrier_of(collision, contact)];
        note->struck = note->struck || (counts && collision->p[c] > 0.0 && is_approached(contact));
        note->rebound = !counts && e < 1.0 ? fmax(-contact->speed, 0.0) * e / (1.0 - e) : 0.0;
    }
}

/* A jammed contact goes before the others, since no bounce could open it. NULL if there is none. */
static const hg_contact *first_approached(const hg_collision *collision) {
    const hg_contact *first = NULL;
    for (int c = collision->count - 1; c >= 0; c--) {
        const hg_contact *const contact = &collision->contacts[c];
        if (is_approached(contact) && (first == NULL || contact->jammed || !first->jammed)) {
            first = contact;
        }
    }
    return first;
}

static hg_status check_coefficients(const hg_collision *collision) {
    for (int c = 0; c < collision->count && collision->rows > collision->count; c++) {
        const double mu = collision->rough.law.cones[c].mu;
        if (!(mu >= 0.0 && isfinite(mu))) {
            return hg_refuse_coefficient(collision->geometry->phase,
                                         barrier_of(collision, &collision->contacts[c]), mu);
        }
    }
    return HG_OK;
}

static hg_status collide(hg_impacts *impacts, int surface, hg_variations *variations) {
    hg_collision *const collision = &impacts->collision;
    const hg_phase *const phase = collision->geometry->phase;
    for (int count = 0; count < MAX_COLLISIONS; count++) {
        hg_collision_measure(collision);
        const hg_contact *const first = first_approached(collision);
        if (first == NULL) {
            return HG_OK;
        }
        impacts->violence = fmax(impacts->violence, collision->violence);
        collision->rough.slow = HG_NEGLIGIBLE_SPEED * impacts->violence;
        HG_TRY(check_coefficients(collision));
        const bool counts = plan_collision(impacts, first, count > 0);
        if (count >= MAX_ROUGH_COLLISIONS && collision->rows > collision->count) {
            join_plastic(impacts, false);
        }
        if (!hg_collision_solve(collision)) {
            return hg_fail(phase->context, HG_BARRIER,
                           "At t = %.12g no impulse satisfies barrier %d together with the others.",
                           phase->t, surface - hg_first_barrier(phase->model) + 1);
        }
        if (!hg_collision_acts(collision)) {
            return HG_OK; /* what is left is rounding */
        }
        note_collision(impacts, counts);
        hg_collision_apply(collision, variations);
        if (count % 64 == 63) {
            hg_poll(phase->context);
        }
    }
    return hg_fail(phase->context, HG_LIMIT, "The impact at t = %.12g has more than %d collisions.",
                   phase->t, MAX_COLLISIONS);
}

/* The impulse that stops a sliding which no finite force could keep on its barrier. */
static hg_status wedge(hg_impacts *impacts, hg_variations *variations) {
    hg_collision *const collision = &impacts->collision;
    hg_phase *const phase = collision->geometry->phase;
    hg_collision_measure(collision);
    join_plastic(impacts, false);
    double sliding = 0.0;
    for (int c = 0; c < collision->rows; c++) {
        const double mobility = sqrt(collision->rough.law.matrix[c * (collision->rows + 1)]);
        collision->contacts[c].stops = false;
        sliding = fmax(sliding, fabs(collision->contacts[c].speed) / mobility);
    }
    collision->rough.provoked = true;
    const bool solved = hg_collision_solve(collision);
    collision->rough.provoked = false;
    bool acts = false;
    for (int c = 0; c < collision->count && solved; c++) {
        if (collision->p[c] * hg_mobility(collision, c) > HG_NEGLIGIBLE_SPEED * sliding) {
            acts = phase->notes[collision->contacts[c].surface].struck = true;
        }
    }
    if (!acts) {
        return hg_fail(phase->context, HG_MODEL,
                       "At t = %.12g Coulomb's law allows no motion at the contacts, and no "
                       "impulse ends that: this is Painleve's paradox. Lower mu, or let a contact "
                       "yield.",
                       phase->t);
    }
    hg_collision_apply(collision, variations);
    return HG_OK;
}

static hg_status strike(hg_impacts *impacts, int surface, bool wedges, hg_variations *variations) {
    hg_collision *const collision = &impacts->collision;
    hg_phase *const phase = collision->geometry->phase;
    list_contacts(impacts, surface);
    if (!hg_collision_load(collision)) {
        HG_TRY(hg_check_mass(collision));
        return hg_fail(phase->context, HG_BARRIER,
                       "At t = %.12g barrier %d is struck where the mass matrix is singular.",
                       phase->t, surface - hg_first_barrier(phase->model) + 1);
    }
    if (variations != NULL && variations->met >= 0 && collision->count > 1 &&
        postpone_independent(collision, surface)) {
        (void)hg_collision_load(collision);
    }
    find_jams(collision);
    /* What was known of the speeds no longer holds. */
    for (int k = 0; k < phase->model->surface_count; k++) {
        const int kept = phase->model->kinds[k].order - 1;
        phase->notes[k].pinned = phase->notes[k].pinned < kept ? phase->notes[k].pinned : kept;
        phase->notes[k].visits = 0;
    }
    HG_TRY(wedges ? wedge(impacts, variations) : HG_OK);
    HG_TRY(collide(impacts, surface, variations));
    for (int c = 0; c < collision->count; c++) {
        const hg_contact *const contact = &collision->contacts[c];
        hg_note *const note = &phase->notes[contact->surface];
        const bool rebounds = contact->speed > (contact->restitution > 0.0 ? 0.0 : contact->noise);
        note->pinned = rebounds && !contact->jammed ? 1 : 2;
    }
    hg_project(collision->geometry, surface, 0.0, phase->notes[surface].pinned == 2);
    return HG_OK;
}

hg_status hg_strike(hg_impacts *impacts, int surface, hg_variations *variations) {
    return strike(impacts, surface, false, variations);
}

hg_status hg_wedge(hg_impacts *impacts, int surface, hg_variations *variations) {
    return strike(impacts, surface, true, variations);
}
