/* A wave a cos + b sin is the complex number a - i b. The Galerkin equation of the mean is twice
 * the mean force. */
#include "methods/balance/condensed.h"

#include "structure/equations.h"

#include <math.h>

enum { MOST_RESPONSES = 20000000 };

/* While H changes by less than this share, its tangent stands in for it, to the square of that. */
static const double TANGENT_REACH = 1e-6;

/* Of W, for the derivatives of the factors, which only steer the steps. */
static const double DIFFERENCE = 1e-5;

/* The impedance of a friction is its stiffness over the frequency, times this and the highest
 * harmonic. A larger one resolves sticking more sharply, and is harder to solve for. */
static const double IMPEDANCE = 1.0;

/* Nothing decides the mean force of a contact that never slips, nor the shares of two that hold the
 * same motion. So friction creeps, by these shares of its force over its impedance. */
static const double MEAN_CREEP = 1e-3;
static const double CREEP = 1e-7;

typedef struct {
    double real;
    double imag;
} complex_factor;

/* At s = omega (1 + i) no structure without a source of energy is singular. */
static hg_status weigh_ports(hg_condensed *c) {
    const hg_mark mark = hg_scratch_mark(c->context);
    double *const compliance = HG_SCRATCH(c->context, double, 2 * c->ports * c->ports);
    const hg_mixture z = hg_dynamic_stiffness(NULL, c->typical, c->typical);
    if (!hg_find_compliance(&c->receptance, &z, NULL, NULL, compliance, NULL)) {
        return hg_fail(c->context, HG_NOT_CONVERGED, "The dynamic stiffness is singular.");
    }
    hg_weigh_contacts(c->contacts, compliance, IMPEDANCE * c->harmonics[c->count - 1] / c->typical);
    for (int a = 0; a < c->ports; a++) {
        c->dampers[a] = hg_takes_damper(&c->receptance, a) ? c->contacts->stiffnesses[a] : 0.0;
    }
    hg_release(c->context, mark);
    return HG_OK;
}

hg_status hg_condensed_new(hg_context *context, const hg_problem *problem, const int *harmonics,
                           int count, double typical, hg_condensed **condensed) {
    const hg_model *const model = problem->model;
    const hg_origin *const origin = model->origin;
    const int p = origin->ports.count;
    const int n = origin->balances_kept ? origin->kept.size : origin->whole.size;
    if ((double)n * (p > count ? p : count) > MOST_RESPONSES) {
        return hg_fail(context, HG_LIMIT,
                       "Coordinates times harmonics, and times directions of Element and Load, may "
                       "be %d, but they are %d, %d and %d. Give Modes.",
                       MOST_RESPONSES, n, count, p);
    }
    hg_condensed *const c = *condensed = HG_SCRATCH(context, hg_condensed, 1);
    *c = (hg_condensed){.context = context,
                        .model = model,
                        .contacts =
                            hg_contacts_new(context, model, problem->parameters, problem->sticks),
                        .receptance = hg_receptance_of(context, origin, typical),
                        .harmonics = harmonics,
                        .count = count,
                        .ports = p,
                        .typical = typical,
                        .sticks = problem->sticks,
                        .dampers = HG_SCRATCH(context, double, p),
                        .places = HG_SCRATCH(context, hg_harmonic, count),
                        .parameters = HG_SCRATCH(context, double, model->parameter_count)};
    const int most = 2 * count * c->contacts->unknowns + HG_EXTRAS;
    c->unknowns = HG_SCRATCH(context, double, most);
    c->contact_forces = HG_SCRATCH(context, double, most);
    c->forces = HG_SCRATCH(context, double, most);
    c->factor_program = hg_factor_program(context, model, c->parameters);
    hg_copy(c->parameters, problem->parameters, model->parameter_count);
    c->factors = hg_present_factors(c->factor_program);
    for (int k = 0; k < count; k++) {
        c->places[k] = (hg_harmonic){NAN, HG_SCRATCH(context, double, 2 * p * p),
                                     HG_SCRATCH(context, double, 2 * p * p), NAN};
    }
    HG_TRY(weigh_ports(c));
    hg_cover_band(&c->receptance, &c->factors, c->dampers,
                  harmonics[harmonics[0] == 0 && count > 1],
                  (double)harmonics[count - 1] / hg_cycles_of(problem->options));
    return hg_mean_new(&c->receptance, c->contacts->stiffnesses, &c->mean);
}

/* The trial function that is the cosine of the harmonic at this place. */
static int cosine_of(const hg_galerkin *g, int place) {
    return place < g->mean ? 0 : 2 * place - g->mean;
}

static int harmonics_in_use(const hg_galerkin *g) {
    return (g->terms + g->mean) / 2;
}

static bool sweeps(const hg_condensed *c) {
    return c->model->autonomous || c->contacts->outline->by_frequency;
}

/* Reads the factors anew. If they have changed, so has every H. */
static void update_factors(hg_condensed *c, double omega) {
    const int forcing = c->model->frequency_parameter;
    if (c->factor_program == NULL) {
        return;
    }
    hg_factors sides[3] = {{{0.0}, {0.0}}};
    const bool drifts = c->contacts->outline->by_frequency && forcing >= 0;
    for (int k = 0; k < (drifts ? 3 : 1); k++) {
        hg_copy(c->parameters, c->contacts->parameters, c->model->parameter_count);
        if (k > 0) {
            c->parameters[forcing] *= 1.0 + (2 * k - 3) * DIFFERENCE;
        }
        sides[k] = hg_present_factors(c->factor_program);
    }
    for (int m = 0; m < HG_MOST_MATRICES; m++) {
        c->drifts.by_x[m] = (sides[2].by_x[m] - sides[1].by_x[m]) / (2.0 * DIFFERENCE * omega);
        c->drifts.by_v[m] = (sides[2].by_v[m] - sides[1].by_v[m]) / (2.0 * DIFFERENCE * omega);
    }
    for (int k = 0; k < c->count && !hg_factors_equal(&sides[0], &c->factors); k++) {
        c->places[k].omega = NAN;
    }
    c->factors = sides[0];
}

/* The size of a complex matrix on the ports, in units of their stiffnesses. */
static double scaled_size(const hg_condensed *c, const double *matrix) {
    const double *const stiffnesses = c->contacts->stiffnesses;
    double sum = 0.0;
    for (int row = 0; row < 2 * c->ports; row++) {
        for (int b = 0; b < c->ports; b++) {
            const double entry = matrix[row * c->ports + b];
            sum += entry * stiffnesses[row % c->ports] * entry * stiffnesses[b];
        }
    }
    return sqrt(sum);
}

static bool update_harmonic(const hg_condensed *c, int place, double omega) {
    hg_harmonic *const h = &c->places[place];
    const double k = c->harmonics[place];
    if (sweeps(c) ? fabs(omega - h->omega) * h->steepness <= TANGENT_REACH : omega == h->omega) {
        return true;
    }
    const hg_mixture z = hg_dynamic_stiffness(&c->factors, 0.0, k * omega);
    hg_mixture change = hg_dynamic_stiffness(&c->drifts, 0.0, k * omega);
    hg_add_scaled(change.imag, k, c->factors.by_v, HG_MOST_MATRICES);
    change.real[HG_M] = -2.0 * k * k * omega;
    const bool solved = hg_find_compliance(&c->receptance, &z, c->dampers,
                                           sweeps(c) ? &change : NULL, h->compliance, h->slope);
    h->steepness =
        sweeps(c) ? scaled_size(c, h->slope) / scaled_size(c, h->compliance) + 1.0 / omega : NAN;
    h->omega = solved ? omega : NAN;
    return solved;
}

/* Adds a factor times the rows of a cosine and a sine, of width numbers, to two others. The mean
 * has one row. */
static void add_turned(bool mean, complex_factor factor, const double *from, ptrdiff_t from_step,
                       double *to, ptrdiff_t to_step, int width) {
    hg_add_scaled(to, factor.real, from, width);
    if (!mean) {
        hg_add_scaled(to, factor.imag, from + from_step, width);
        hg_add_scaled(to + to_step, factor.real, from + from_step, width);
        hg_add_scaled(to + to_step, -factor.imag, from, width);
    }
}

/* Entry (a, b) of S H at the last evaluation, as it multiplies Galerkin equations. */
static complex_factor response_of(const hg_condensed *c, const hg_galerkin *g, int place, int a,
                                  int b) {
    const hg_harmonic *const h = &c->places[place];
    const int at[] = {a * c->ports + b, (c->ports + a) * c->ports + b};
    const double stiffness = c->contacts->stiffnesses[a];
    if (place < g->mean) {
        return (complex_factor){0.5 * stiffness * h->compliance[at[0]], 0.0};
    }
    const double beside = g->path.omega - h->omega;
    return (complex_factor){stiffness * (h->compliance[at[0]] + beside * h->slope[at[0]]),
                            stiffness * (h->compliance[at[1]] + beside * h->slope[at[1]])};
}

/* Adds S H times the forces on the ports to a column, whose entries are step apart. */
static void add_responses(const hg_condensed *c, const hg_galerkin *g, const double *forces,
                          double *column, ptrdiff_t step) {
    for (int place = 0; place < harmonics_in_use(g); place++) {
        const int f = cosine_of(g, place);
        for (int a = 0; a < c->ports; a++) {
            for (int b = 0; b < c->ports; b++) {
                add_turned(place < g->mean, response_of(c, g, place, a, b),
                           &forces[b * g->terms + f], 1, &column[(a * g->terms + f) * step], step,
                           1);
            }
        }
    }
}

/* What the auxiliary oscillator and the damper add to the force on a port, over its motion. With an
 * extra other than -1, the derivative of that. */
static complex_factor own_stiffness(const hg_condensed *c, const hg_galerkin *g, int place, int a,
                                    int extra) {
    const hg_auxiliary *const l = &g->residual->auxiliary;
    const double *const extras = &c->unknowns[g->size];
    const double k = c->harmonics[place];
    const double mass = l->masses[a] * (place < g->mean ? 2.0 : 1.0);
    const double rate = k * extras[HG_OMEGA];
    const double rest = 1.0 - extras[HG_BLEND];
    const complex_factor linear = {mass * (l->omega * l->omega - rate * rate),
                                   mass * l->friction * l->omega * rate};
    const double damping = mass * l->omega * l->omega * k;
    switch (extra) {
    case HG_OMEGA:
        return (complex_factor){-2.0 * rest * mass * k * rate,
                                rest * mass * l->friction * l->omega * k};
    case HG_DAMPING:
        return (complex_factor){0.0, damping};
    case HG_BLEND:
        return (complex_factor){-linear.real, -linear.imag};
    default:
        return (complex_factor){rest * linear.real,
                                rest * linear.imag + extras[HG_DAMPING] * damping - c->dampers[a]};
    }
}

/* Adds that times the motion of the ports to their forces. */
static void add_own_forces(const hg_condensed *c, const hg_galerkin *g, int extra, double *forces) {
    for (int a = 0; a < c->ports; a++) {
        for (int place = 0; place < harmonics_in_use(g); place++) {
            const int u = a * g->terms + cosine_of(g, place);
            const complex_factor own = own_stiffness(c, g, place, a, extra);
            add_turned(place < g->mean, own, &c->unknowns[u], 1, &forces[u], 1, 1);
            forces[u] -= place < g->mean ? own.real * g->residual->auxiliary.centres[a] : 0.0;
        }
    }
}

/* The factor of unknown u in its own equation, but for the means of the ports. */
static double diagonal_of(const hg_condensed *c, const hg_galerkin *g, int u) {
    const double stiffness = c->contacts->stiffnesses[u / g->terms];
    const bool mean = u % g->terms < g->mean;
    if (u < c->ports * g->terms) {
        return mean ? 0.0 : stiffness;
    }
    return stiffness * (mean ? 2.0 * (1.0 + MEAN_CREEP) : 1.0 + CREEP);
}

bool hg_condense_equations(hg_condensed *c, hg_galerkin *g, const double *unknowns) {
    const int on_ports = c->ports * g->terms;
    const double blend = unknowns[g->size + HG_BLEND];
    hg_copy(c->unknowns, unknowns, g->size + HG_EXTRAS);
    update_factors(c, g->path.omega);
    bool solved = !g->mean || hg_mean_update(&c->mean, &c->factors, c->places->compliance);
    for (int place = g->mean; place < harmonics_in_use(g) && solved; place++) {
        solved = update_harmonic(c, place, g->path.omega);
    }
    if (!solved || !hg_evaluate_contacts(c->contacts, g, unknowns, c->contact_forces)) {
        return false;
    }
    for (int u = 0; u < g->size; u++) {
        c->forces[u] = blend * c->contact_forces[u];
        g->equations[u] = diagonal_of(c, g, u) * unknowns[u] - (u < on_ports ? 0.0 : c->forces[u]);
    }
    add_own_forces(c, g, -1, c->forces);
    add_responses(c, g, c->forces, g->equations, 1);
    for (int a = 0; a < c->ports; a++) {
        for (int b = 0; g->mean && b < c->ports; b++) {
            g->equations[a * g->terms] +=
                hg_mean_stiffness(&c->mean, a, b) * unknowns[b * g->terms];
        }
        g->residual->forces[a] +=
            c->contacts->stiffnesses[a] * hg_chebyshev_bound(&unknowns[a * g->terms], g->terms);
    }
    return true;
}

/* What the contacts add to a Jacobian. */
typedef struct {
    const hg_condensed *condensed;
    hg_galerkin *g;
    double *by_omega;    /* of G */
    double *mean_slopes; /* of the mean forces by the means of the ports; NULL if not wanted */
} linearisation;

/* Adds factor times the slopes of a contact's equation i by its unknown j. They are those of the
 * equation that has the number row, or of the force on that port, by the unknown column. */
static void add_block(const linearisation *l, const hg_galerkin *own, int i, int j, int row,
                      int column, double factor) {
    const hg_condensed *const c = l->condensed;
    const hg_galerkin *const g = l->g;
    const ptrdiff_t width = g->lu.size;
    const double *const from = own->lu.matrix + (i * own->lu.size + j) * g->terms;
    double *const to = g->lu.matrix + column * g->terms;
    for (int f = 0; row >= c->ports && f < g->terms; f++) {
        hg_add_scaled(&to[(row * g->terms + f) * width], -factor, &from[f * own->lu.size],
                      g->terms);
    }
    for (int a = 0; row < c->ports && a < c->ports; a++) {
        for (int place = 0; place < harmonics_in_use(g); place++) {
            const int f = cosine_of(g, place);
            const complex_factor h = response_of(c, g, place, a, row);
            add_turned(place < g->mean, (complex_factor){factor * h.real, factor * h.imag},
                       &from[f * own->lu.size], own->lu.size, &to[(a * g->terms + f) * width],
                       width, g->terms);
        }
    }
    if (l->mean_slopes != NULL && row < c->ports && column < c->ports) {
        l->mean_slopes[row * c->ports + column] += 0.5 * factor * from[0];
    }
}

/* The same by all unknowns of the contact, and by omega. */
static void add_row(const linearisation *l, const hg_balance_contact *contact, int i, int row,
                    double factor) {
    const hg_contacts *const contacts = l->condensed->contacts;
    const hg_directions *const shares = &contacts->origin->ports.shares;
    const hg_law *const law = contact->attached->law;
    const hg_galerkin *const own = &contact->galerkin;
    const int terms = own->terms;
    for (int f = 0; f < terms; f++) {
        l->by_omega[row * terms + f] +=
            factor * own->lu.matrix[(i * terms + f) * own->lu.size + own->size + HG_OMEGA];
    }
    for (int j = 0; j < law->directions && law->role == HG_OF_ELEMENT; j++) {
        const int *const ends = &shares->starts[contact->attached->first + j];
        for (int e = ends[0]; e < ends[1]; e++) {
            add_block(l, own, i, j, row, shares->rows[e], factor * shares->values[e]);
        }
    }
    for (int j = law->directions; j < own->residual->unknowns; j++) {
        const int column = contact->first_friction + j - law->directions;
        add_block(l, own, i, j, row, column, factor * contacts->stiffnesses[column]);
    }
}

static void add_contact(const linearisation *l, hg_balance_contact *contact) {
    const hg_directions *const shares = &l->condensed->contacts->origin->ports.shares;
    const int directions = contact->attached->law->directions;
    const double blend = l->condensed->unknowns[l->g->size + HG_BLEND];
    hg_galerkin_linearise(&contact->galerkin);
    for (int i = 0; i < directions; i++) {
        const int *const ends = &shares->starts[contact->attached->first + i];
        for (int e = ends[0]; e < ends[1]; e++) {
            add_row(l, contact, i, shares->rows[e], blend * contact->sign * shares->values[e]);
        }
    }
    for (int i = directions; i < contact->galerkin.residual->unknowns; i++) {
        add_row(l, contact, i, contact->first_friction + i - directions, blend);
    }
}

static void add_own_slopes(const linearisation *l) {
    const hg_condensed *const c = l->condensed;
    const hg_galerkin *const g = l->g;
    const ptrdiff_t width = g->lu.size;
    for (int place = 0; place < harmonics_in_use(g); place++) {
        const int f = cosine_of(g, place);
        const bool mean = place < g->mean;
        for (int b = 0; b < c->ports; b++) {
            const complex_factor own = own_stiffness(c, g, place, b, -1);
            const double block[] = {own.real, own.imag, -own.imag, own.real};
            for (int a = 0; a < c->ports; a++) {
                double *const to = &g->lu.matrix[(a * g->terms + f) * width + b * g->terms + f];
                add_turned(mean, response_of(c, g, place, a, b), block, 2, to, width, mean ? 1 : 2);
                to[0] += mean ? hg_mean_stiffness(&c->mean, a, b) : 0.0;
            }
            if (mean && l->mean_slopes != NULL) {
                l->mean_slopes[b * c->ports + b] += 0.5 * own.real;
            }
        }
    }
    for (int u = 0; u < g->size; u++) {
        g->lu.matrix[u * width + u] += diagonal_of(c, g, u);
    }
}

static void add_extra_columns(const linearisation *l) {
    const hg_condensed *const c = l->condensed;
    const hg_galerkin *const g = l->g;
    const ptrdiff_t width = g->lu.size;
    const int p = c->ports;
    for (int extra = 0; extra < HG_EXTRAS; extra++) {
        double *const forces =
            extra == HG_OMEGA ? l->by_omega : HG_SCRATCH(c->context, double, g->size);
        double *const column = g->lu.matrix + g->size + extra;
        hg_add_scaled(forces, extra == HG_BLEND, c->contact_forces, g->size);
        add_own_forces(c, g, extra, forces);
        add_responses(c, g, forces, column, width);
        for (int u = p * g->terms; u < g->size; u++) {
            column[u * width] -= forces[u];
        }
    }
    for (int place = g->mean; place < harmonics_in_use(g) && sweeps(c); place++) {
        const double *const slope = c->places[place].slope;
        const int f = cosine_of(g, place);
        for (int k = 0; k < p * p; k++) {
            const double stiffness = c->contacts->stiffnesses[k / p];
            add_turned(false, (complex_factor){stiffness * slope[k], stiffness * slope[p * p + k]},
                       &c->forces[k % p * g->terms + f], 1,
                       &g->lu.matrix[(k / p * g->terms + f) * width + g->size + HG_OMEGA], width,
                       1);
        }
    }
}

void hg_condense_jacobian(const hg_condensed *c, hg_galerkin *g) {
    const hg_mark mark = hg_scratch_mark(c->context);
    const bool anchors = g->mean && c->mean.rigid_count > 0;
    const linearisation l = {c, g, HG_SCRATCH(c->context, double, g->size),
                             anchors ? HG_SCRATCH(c->context, double, c->ports * c->ports) : NULL};
    for (int e = 0; e < c->contacts->count; e++) {
        if (c->contacts->list[e].sign != 0.0) {
            add_contact(&l, &c->contacts->list[e]);
        }
        hg_poll(c->context);
    }
    add_own_slopes(&l);
    add_extra_columns(&l);
    if (anchors) {
        hg_anchor_rigid_motions(&c->mean, l.mean_slopes, g->lu.matrix,
                                (ptrdiff_t)g->lu.size * g->terms, g->terms);
    }
    hg_release(c->context, mark);
}

bool hg_stiffness_drifts(const hg_condensed *c) {
    const hg_tape *const tape = &c->model->tape;
    bool drifts = false;
    for (int k = 0; c->factor_program != NULL && k < c->factor_program->output_count; k += 2) {
        drifts = drifts || tape->nodes[c->model->origin->factors[k]].varies;
    }
    return drifts && c->harmonics[0] == 0;
}

double *hg_recover(const hg_condensed *c, const hg_galerkin *g) {
    const int n = c->receptance.system->size;
    const int p = c->ports;
    double *const q = HG_SCRATCH(c->context, double, g->terms *n);
    double *const force = HG_SCRATCH(c->context, double, 3 * p);
    for (int place = 0; place < harmonics_in_use(g); place++) {
        const int f = cosine_of(g, place);
        for (int a = 0; a < p; a++) {
            const double *const waves = &c->forces[a * g->terms + f];
            force[a] = place < g->mean ? -0.5 * waves[0] : -waves[0];
            force[p + a] = place < g->mean ? 0.0 : waves[1];
            force[2 * p + a] = c->unknowns[a * g->terms];
        }
        if (place < g->mean) {
            hg_add_mean(&c->mean, force, &force[2 * p], q);
            continue;
        }
        const hg_mixture z =
            hg_dynamic_stiffness(&c->factors, 0.0, c->harmonics[place] * g->path.omega);
        double *const sines = &q[(f + 1) * n];
        (void)hg_add_response(&c->receptance, &z, c->dampers, force, &q[f * n], sines);
        for (int i = 0; i < n; i++) {
            sines[i] = -sines[i];
        }
    }
    return q;
}
