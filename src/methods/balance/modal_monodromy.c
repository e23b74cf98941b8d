/* The period is cut wherever some element begins a panel, and the variations are carried over each
 * stretch. They are those of the pairs and of the sliders' offsets. An offset that is lost in a
 * slip at the start has the multiplier 0, and one that never slips has 1. So the period is begun
 * where the fewest are of neither kind, and only those get a column. */
#include "methods/balance/modal_monodromy.h"

#include "methods/balance/contact_slopes.h"
#include "methods/balance/port_steps.h"
#include "methods/balance/slider_forces.h"

#include <gsl/gsl_sort.h>
#include <math.h>

enum {
    STAGES = HG_PORT_STAGES,
    FEWEST_STEPS = 3,
    MOST_CONTACT_STEPS = 40,
    DOUBLED_STEPS = 4, /* more equal steps than these are taken by squaring one */
    MOST_CUTS = 512    /* beyond that, panels begin at the nearest of so many equal parts */
};

/* The angle of a vibration that a step covers, with an error of 1e-8. */
static const double STEP_ANGLE = 1.2;

/* A mode is followed unless it has more cycles than this in a period, or decays by more than this
 * exponent. One that is not followed comes out more damped than it is. */
static const double MOST_CYCLES = 100.0;
static const double FADED = 14.0;

static const double SAME_CUT = 1e-12;

typedef struct {
    hg_context *context;
    hg_variation variation;
    hg_port_stepper stepper;
    hg_contact_panel *elements;
    int element_count;
    double *cuts; /* from 0 to 2 pi */
    int stretches;
    double grid;    /* that the panels are rounded to; or 0 */
    double fastest; /* of the modes that are followed, in cycles of a period */
    int *places;    /* of the ports, among the active ones */
} march;

static const hg_residual *residual_of(const hg_balance_contact *contact) {
    return contact->galerkin.residual;
}

static bool is_element(const hg_balance_contact *contact) {
    return contact->sign > 0.0;
}

static double start_of(const march *m, const hg_residual *r, int panel) {
    const double start = panel < r->count ? r->panels[panel].start : 2.0 * HG_PI;
    return m->grid > 0.0 ? m->grid * round(start / m->grid) : start;
}

static void find_cuts(march *m) {
    const hg_contacts *const c = m->variation.contacts;
    int count = 1;
    for (const hg_balance_contact *at = c->list; at < c->list + c->count; at++) {
        count += is_element(at) ? residual_of(at)->count : 0;
    }
    m->cuts = HG_SCRATCH(m->context, double, count + 1);
    for (int pass = 0; pass == 0 || (pass == 1 && m->stretches > MOST_CUTS && c->count > STAGES);
         pass++) {
        m->grid = pass * 2.0 * HG_PI / MOST_CUTS;
        m->cuts[0] = 0.0;
        m->cuts[1] = 2.0 * HG_PI;
        count = 2;
        for (const hg_balance_contact *at = c->list; at < c->list + c->count; at++) {
            for (int panel = 1; is_element(at) && panel < residual_of(at)->count; panel++) {
                m->cuts[count++] = start_of(m, residual_of(at), panel);
            }
        }
        gsl_sort(m->cuts, 1, (size_t)count);
        m->stretches = 0;
        for (int k = 1; k < count; k++) {
            if (m->cuts[k] - m->cuts[m->stretches] > SAME_CUT) {
                m->cuts[++m->stretches] = m->cuts[k];
            }
        }
    }
}

/* The panel that an element is on during a stretch. */
static int panel_at(const march *m, const hg_residual *r, int stretch, int from) {
    while (from + 1 < r->count && start_of(m, r, from + 1) <= m->cuts[stretch] + SAME_CUT) {
        from++;
    }
    return from;
}

/* Whether a slider sticks on a panel, but not all the time. */
static bool needs_column(const hg_residual *r, int panel, int slider) {
    const hg_sliders *const s = r->sliders;
    return s->first_phases[slider + 1] - s->first_phases[slider] > 1 &&
           s->phases[hg_panel_phase(r, r->panels[panel], slider)].slip == 0;
}

/* The stretch after which the period begins. */
static int choose_last(const march *m) {
    const hg_contacts *const c = m->variation.contacts;
    int *const needs = HG_SCRATCH(m->context, int, m->stretches);
    for (const hg_balance_contact *at = c->list; at < c->list + c->count; at++) {
        const hg_residual *const r = residual_of(at);
        for (int k = 0, panel = 0; is_element(at) && r->sliders != NULL && k < m->stretches; k++) {
            panel = panel_at(m, r, k, panel);
            for (int j = 0; j < r->model->slider_count; j++) {
                needs[k] += needs_column(r, panel, j);
            }
        }
    }
    int best = m->stretches - 1;
    for (int k = 0; k < m->stretches; k++) {
        best = needs[k] < needs[best] ? k : best;
    }
    return best;
}

static double fastest_followed(const hg_modal *modal, double omega) {
    double fastest = 0.0;
    for (int j = 0; j < modal->pairs; j++) {
        const double *const rates = &modal->rates[4 * j];
        const double cycles = sqrt(fabs(rates[0] * rates[3] - rates[1] * rates[2])) / omega;
        const double decay = -HG_PI * (rates[0] + rates[3]) / omega;
        fastest = decay < FADED ? fmax(fastest, fmin(cycles, MOST_CYCLES)) : fastest;
    }
    return fastest;
}

/* Sets the slopes for the step from tau on, and the forces of the offsets in the last columns of
 * forces. Returns whether there are any of those. */
static bool read_step(march *m, double tau, double *forces, int width) {
    hg_port_stepper *const s = &m->stepper;
    const hg_variation *const v = &m->variation;
    const int square = s->count * s->count;
    bool pulled = false;
    hg_clear(s->slopes, 2 * STAGES * square);
    hg_clear(forces, s->count * STAGES * width);
    for (int stage = 0; stage < STAGES; stage++) {
        const double at = tau + s->step * hg_port_nodes[stage];
        double *const slopes[] = {&s->slopes[stage * square],
                                  &s->slopes[(STAGES + stage) * square]};
        for (const hg_contact_panel *on = m->elements; on < m->elements + m->element_count; on++) {
            if (on->acts) {
                hg_add_slopes(on, v->modal, at, m->places, s->count, slopes);
                pulled |= hg_add_pulls(on, v, at, m->places,
                                       &forces[(stage + 1) * width - v->columns], STAGES * width);
            }
        }
    }
    return pulled;
}

/* A step is an affine map [A b] of the state. Doubling makes that [A A, A b + b]. */
static bool take_doubled(march *m, double tau, int doublings) {
    const hg_variation *const v = &m->variation;
    const int states = 2 * v->modal->pairs;
    const int width = states + v->columns;
    double *const forces = HG_SCRATCH(m->context, double, m->stepper.count *STAGES *width);
    double *map = HG_SCRATCH(m->context, double, states *width);
    double *next = HG_SCRATCH(m->context, double, states *width);
    const int used = read_step(m, tau, forces, width) ? width : states;
    if (!hg_set_slopes(&m->stepper)) {
        return false;
    }
    for (int i = 0; i < states; i++) {
        map[i * used + i] = 1.0;
    }
    hg_step_ports(&m->stepper, map, used, forces);
    for (int k = 0; k < doublings; k++) {
        double *const last = map;
        hg_copy(next, last, states * used);
        for (int i = 0; i < states; i++) {
            hg_clear(&next[i * used], states);
        }
        hg_add_product(states, used, states, 1.0, hg_by_rows(last, used), hg_by_rows(last, used),
                       next, used);
        map = next;
        next = last;
    }
    hg_copy(next, v->state, states * v->columns);
    hg_clear(v->state, states * v->columns);
    for (int i = 0; i < states; i++) {
        hg_copy(&v->state[i * v->columns], &map[i * used + states], used - states);
    }
    hg_add_product(states, v->columns, states, 1.0, hg_by_rows(map, used),
                   hg_by_rows(next, v->columns), v->state, v->columns);
    return true;
}

static bool take_each(march *m, double tau, int count, bool constant) {
    const hg_variation *const v = &m->variation;
    double *const forces = HG_SCRATCH(m->context, double, m->stepper.count *STAGES * v->columns);
    for (int k = 0; k < count; k++) {
        if (m->stepper.count > 0) {
            (void)read_step(m, tau + k * m->stepper.step, forces, v->columns);
        }
        if ((k == 0 || !constant) && !hg_set_slopes(&m->stepper)) {
            return false;
        }
        hg_step_ports(&m->stepper, v->state, v->columns, forces);
        hg_poll(m->context);
    }
    return true;
}

/* A stiff contact rings faster than the modes. */
static bool cross_stretch(march *m, double from, double to) {
    const hg_modal *const modal = m->variation.modal;
    hg_port_stepper *const s = &m->stepper;
    bool *const active = HG_SCRATCH(m->context, bool, modal->ports);
    bool constant = true;
    double square = 0.0;
    for (const hg_contact_panel *on = m->elements; on < m->elements + m->element_count; on++) {
        hg_mark_ports(on, modal, active);
        constant = constant && on->constant;
        square += on->acts ? hg_ringing(on, modal) : 0.0;
    }
    s->count = 0;
    for (int a = 0; a < modal->ports; a++) {
        m->places[a] = s->count;
        s->active[s->count] = a;
        s->count += active[a];
    }
    const double share = (to - from) / STEP_ANGLE;
    const double contact = fmin(share * sqrt(square) / s->omega, MOST_CONTACT_STEPS);
    const double least = constant || m->grid > 0.0 ? 1.0 : FEWEST_STEPS;
    const int count = (int)fmax(ceil(hypot(share * m->fastest, contact)), least);
    if (!constant || count <= DOUBLED_STEPS || s->count == 0) {
        return hg_set_step(s, (to - from) / count) && take_each(m, from, count, constant);
    }
    const int doublings = (int)ceil(log2(count));
    return hg_set_step(s, ldexp(to - from, -doublings)) && take_doubled(m, from, doublings);
}

/* Puts each element on its panel of a stretch, and gives a column to the offsets that need one.
 * Returns their places, and in ones how many sliders never slip. */
static const int *begin_after(march *m, int last, int sliders, int *ones) {
    hg_variation *const v = &m->variation;
    const hg_contacts *const c = v->contacts;
    const int states = 2 * v->modal->pairs;
    int *const chosen = HG_SCRATCH(m->context, int, sliders);
    bool *const seen = HG_SCRATCH(m->context, bool, sliders);
    v->offset = HG_SCRATCH(m->context, bool, sliders);
    v->columns = states;
    for (const hg_balance_contact *at = c->list; at < c->list + c->count; at++) {
        const hg_residual *const r = residual_of(at);
        const int panel = panel_at(m, r, last, 0);
        for (int j = 0; j < r->model->slider_count && at->sign != 0.0; j++) {
            const int place = hg_slider_place(c, at, j);
            const int *const phases = &r->sliders->first_phases[j];
            if (!seen[place] && is_element(at) && needs_column(r, panel, j)) {
                v->offset[place] = true;
                chosen[v->columns++ - states] = place;
            }
            *ones +=
                !seen[place] && phases[1] - phases[0] == 1 && r->sliders->phases[*phases].slip == 0;
            seen[place] = true;
        }
        if (is_element(at)) {
            m->elements[m->element_count++] = hg_contact_panel_new(at, panel);
        }
    }
    v->state = HG_SCRATCH(m->context, double, v->columns * v->columns);
    v->offsets = HG_SCRATCH(m->context, double, sliders * v->columns);
    v->work = HG_SCRATCH(m->context, double, v->columns);
    for (int k = 0; k < v->columns; k++) {
        *(k < states ? &v->state[k * v->columns + k]
                     : &v->offsets[chosen[k - states] * v->columns + k]) = 1.0;
    }
    return chosen;
}

/* Sets multipliers from some, so many ones and zeros for the rest, by their moduli. */
static void pad(const hg_stability *some, int ones, int count, hg_stability *all) {
    all->count = count;
    all->stable = some->stable;
    for (int i = 0, taken = 0; i < count; i++) {
        const bool one =
            ones > 0 && (taken == some->count || hg_multiplier_modulus(some, taken) < 1.0);
        const bool found = !one && taken < some->count;
        all->real[i] = found ? some->real[taken] : one;
        all->imag[i] = found ? some->imag[taken] : 0.0;
        taken += found;
        ones -= one;
    }
}

static bool go_round(march *m, int last) {
    bool regular = true;
    for (int k = 1; k <= m->stretches && regular; k++) {
        const int stretch = (last + k) % m->stretches;
        for (hg_contact_panel *on = m->elements; on < m->elements + m->element_count; on++) {
            const hg_residual *const r = residual_of(on->contact);
            const int panel = panel_at(m, r, stretch, stretch > 0 ? on->panel : 0);
            for (int left = panel - on->panel + (stretch == 0 ? r->count : 0); left > 0; left--) {
                hg_next_panel(on, &m->variation);
            }
        }
        const hg_mark mark = hg_scratch_mark(m->context);
        regular = cross_stretch(m, m->cuts[stretch], m->cuts[stretch + 1]);
        hg_release(m->context, mark);
        hg_poll(m->context);
    }
    return regular;
}

bool hg_modal_multipliers(const hg_contacts *contacts, const hg_modal *modal, double omega,
                          int trivial, hg_floquet *floquet) {
    hg_context *const context = contacts->context;
    const int states = 2 * modal->pairs;
    const int count = floquet->all.count;
    const hg_mark mark = hg_scratch_mark(context);
    march m = {.context = context,
               .variation = {.contacts = contacts, .modal = modal},
               .stepper = hg_port_stepper_new(context, modal, omega),
               .elements = HG_SCRATCH(context, hg_contact_panel, contacts->count),
               .fastest = fastest_followed(modal, omega),
               .places = HG_SCRATCH(context, int, modal->ports)};
    find_cuts(&m);
    const int last = choose_last(&m);
    int ones = 0;
    const int *const chosen = begin_after(&m, last, count - states, &ones);
    const hg_variation *const v = &m.variation;
    hg_floquet found = hg_floquet_new(context, v->columns);
    bool regular = go_round(&m, last);
    for (int k = states; k < v->columns; k++) {
        hg_copy(&v->state[k * v->columns], &v->offsets[chosen[k - states] * v->columns],
                v->columns);
    }
    regular = regular && hg_floquet_solve(context, v->state, trivial, &found);
    pad(&found.all, ones, count, &floquet->all);
    pad(&found.telling, ones, count - trivial, &floquet->telling);
    hg_release(context, mark);
    return regular;
}
