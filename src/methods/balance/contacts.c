#include "methods/balance/contacts.h"

#include "methods/balance/waves.h"

#include <math.h>
#include <string.h>

int hg_count_contact_unknowns(const hg_origin *origin, bool sticks) {
    int count = origin->ports.count;
    for (int e = 0; sticks && e < origin->laws.first[HG_OF_LOAD]; e++) {
        count += origin->laws.list[e].law->frictions.count;
    }
    return count;
}

static hg_balance_contact *add_contact(hg_contacts *c, const hg_model *structure, int e,
                                       const hg_model *model) {
    const hg_attached *const attached = &c->origin->laws.list[e];
    const hg_model *const typed = attached->law->model;
    hg_balance_contact *const contact = &c->list[c->count++];
    *contact =
        (hg_balance_contact){.attached = attached,
                             .sign = attached->law->role == HG_OF_LOAD ? -1.0 : 1.0,
                             .places = HG_SCRATCH(c->context, int, typed->parameter_count),
                             .parameters = HG_SCRATCH(c->context, double, model->parameter_count)};
    for (int k = 0; k < typed->parameter_count; k++) {
        while (strcmp(structure->parameter_names[contact->places[k]], typed->parameter_names[k]) !=
               0) {
            contact->places[k]++;
        }
    }
    hg_residual *const r = hg_residual_new(c->context, model, contact->parameters, HG_WAVE_NODES);
    r->massless = true;
    contact->galerkin.residual = c->outline->parts[c->outline->part_count++] = r;
    hg_poll(c->context);
    return contact;
}

static bool has_static_friction(const hg_law *law) {
    bool any = false;
    for (int j = 0; j < law->frictions.count; j++) {
        any = any || law->model->kinds[law->frictions.surfaces[j]].static_friction;
    }
    return any;
}

hg_contacts *hg_contacts_new(hg_context *context, const hg_model *model, const double *parameters,
                             bool sticks) {
    const hg_origin *const origin = model->origin;
    const int count = origin->laws.first[HG_OF_STOP];
    const int unknowns = hg_count_contact_unknowns(origin, sticks);
    hg_contacts *const c = HG_SCRATCH(context, hg_contacts, 1);
    *c = (hg_contacts){.context = context,
                       .origin = origin,
                       .parameters = parameters,
                       .list = HG_SCRATCH(context, hg_balance_contact, (sticks ? 2 : 1) * count),
                       .unknowns = origin->ports.count,
                       .stiffnesses = HG_SCRATCH(context, double, unknowns),
                       .outline = hg_residual_outline(context, unknowns, model->autonomous,
                                                      HG_WAVE_NODES, 2 * count)};
    for (int e = 0; e < count; e++) {
        const hg_law *const law = origin->laws.list[e].law;
        const bool may_stick = sticks && law->sticking != NULL;
        hg_balance_contact *const contact =
            add_contact(c, model, e, may_stick ? law->sticking : law->model);
        if (may_stick) {
            contact->first_friction = c->unknowns;
            c->unknowns += law->frictions.count;
        }
        if (may_stick && has_static_friction(law)) {
            add_contact(c, model, e, law->model)->sign = 0.0;
        }
    }
    return c;
}

/* The size of w' H w for a direction. */
static double compliance_along(const hg_ports *ports, int direction, const double *compliance) {
    const hg_directions *const shares = &ports->shares;
    const int p = ports->count;
    double parts[2] = {0.0, 0.0};
    for (int e = shares->starts[direction]; e < shares->starts[direction + 1]; e++) {
        for (int part = 0; part < 2; part++) {
            const double *const row = &compliance[(part * p + shares->rows[e]) * p];
            parts[part] += shares->values[e] * hg_along(shares, direction, row);
        }
    }
    return hypot(parts[0], parts[1]);
}

void hg_weigh_contacts(const hg_contacts *c, const double *compliance, double time) {
    const int p = c->origin->ports.count;
    for (int a = 0; a < p; a++) {
        c->stiffnesses[a] = 1.0 / hypot(compliance[a * p + a], compliance[(p + a) * p + a]);
    }
    for (const hg_balance_contact *contact = c->list; contact < c->list + c->count; contact++) {
        const hg_law *const law = contact->attached->law;
        for (int j = 0; contact->first_friction > 0 && j < law->frictions.count; j++) {
            const int direction = contact->attached->first + law->frictions.directions[j];
            const double size = compliance_along(&c->origin->ports, direction, compliance);
            const double stiffness = size > 0.0 ? 1.0 / size : c->stiffnesses[0];
            c->stiffnesses[contact->first_friction + j] = stiffness;
            contact->parameters[law->model->parameter_count + j] = stiffness * time;
        }
    }
}

void hg_contacts_use(const hg_contacts *c, const int *harmonics, int count) {
    for (hg_balance_contact *contact = c->list; contact < c->list + c->count; contact++) {
        hg_galerkin *const g = &contact->galerkin;
        g->mean = harmonics[0] == 0;
        hg_use_waves(g, harmonics, count);
        contact->unknowns = HG_SCRATCH(c->context, double, g->size + HG_EXTRAS);
        contact->unknowns[g->size + HG_BLEND] = 1.0;
    }
}

static void read_unknowns(const hg_contacts *c, const hg_balance_contact *contact,
                          const double *unknowns) {
    const hg_directions *const shares = &c->origin->ports.shares;
    const hg_law *const law = contact->attached->law;
    const int terms = contact->galerkin.terms;
    hg_clear(contact->unknowns, contact->galerkin.size);
    for (int i = 0; i < law->directions; i++) {
        const int *const ends = &shares->starts[contact->attached->first + i];
        for (int e = ends[0]; e < ends[1]; e++) {
            hg_add_scaled(&contact->unknowns[i * terms], shares->values[e],
                          &unknowns[shares->rows[e] * terms], terms);
        }
    }
    for (int j = 0; contact->first_friction > 0 && j < law->frictions.count; j++) {
        const int own = contact->first_friction + j;
        hg_add_scaled(&contact->unknowns[(law->directions + j) * terms], c->stiffnesses[own],
                      &unknowns[own * terms], terms);
    }
    for (int k = 0; k < law->model->parameter_count; k++) {
        contact->parameters[k] = c->parameters[contact->places[k]];
    }
}

static void add_forces(const hg_contacts *c, const hg_balance_contact *contact, double *forces) {
    const hg_directions *const shares = &c->origin->ports.shares;
    const hg_law *const law = contact->attached->law;
    const hg_galerkin *const g = &contact->galerkin;
    for (int i = 0; i < law->directions; i++) {
        const int *const ends = &shares->starts[contact->attached->first + i];
        for (int e = ends[0]; e < ends[1]; e++) {
            const double weight = contact->sign * shares->values[e];
            hg_add_scaled(&forces[shares->rows[e] * g->terms], weight, &g->equations[i * g->terms],
                          g->terms);
            c->outline->forces[shares->rows[e]] += fabs(weight) * g->residual->forces[i];
        }
    }
    for (int j = 0; contact->first_friction > 0 && j < law->frictions.count; j++) {
        const int own = contact->first_friction + j;
        hg_copy(&forces[own * g->terms], &g->equations[(law->directions + j) * g->terms], g->terms);
        c->outline->forces[own] = g->residual->forces[law->directions + j];
    }
}

bool hg_evaluate_contacts(const hg_contacts *c, const hg_galerkin *g, const double *unknowns,
                          double *forces) {
    hg_clear(forces, g->size);
    hg_clear(c->outline->forces, c->unknowns);
    for (hg_balance_contact *contact = c->list; contact < c->list + c->count; contact++) {
        hg_galerkin *const own = &contact->galerkin;
        own->residual->tolerance = c->outline->tolerance;
        own->residual->by_frequency = c->outline->by_frequency;
        read_unknowns(c, contact, unknowns);
        contact->unknowns[own->size + HG_OMEGA] = unknowns[g->size + HG_OMEGA];
        if (!hg_galerkin_evaluate(own, contact->unknowns)) {
            return false;
        }
        add_forces(c, contact, forces);
    }
    return true;
}

bool hg_contacts_ripple(const hg_contacts *c, int cycles) {
    bool ripples = false;
    for (const hg_balance_contact *contact = c->list; contact < c->list + c->count; contact++) {
        const hg_law *const law = contact->attached->law;
        const hg_partition *const cuts = &contact->galerkin.residual->partition;
        for (int j = 0; j < law->frictions.count; j++) {
            const int k = law->frictions.surfaces[j];
            int changes = 0;
            for (int s = 0; s < cuts->count; s++) {
                changes += hg_sides_before(cuts, s)[k] != hg_partition_sides(cuts, s)[k];
            }
            ripples = ripples || changes > 2 * cycles;
        }
    }
    return ripples;
}
