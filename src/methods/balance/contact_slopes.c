#include "methods/balance/contact_slopes.h"

#include "methods/balance/slider_forces.h"

#include <math.h>

/* Times its impedance: the damper that stands for a friction which sticks. */
static const double STUCK = 1e6;

static const hg_residual *residual_of(const hg_contact_panel *on) {
    return on->contact->galerkin.residual;
}

static int directions_of(const hg_contact_panel *on) {
    return on->contact->attached->law->directions;
}

static void fit_panel(hg_contact_panel *on) {
    const hg_residual *const r = residual_of(on);
    const int nodes = r->grid->size;
    const int count = r->slope_count + r->pull_count;
    on->acts = false;
    on->constant = true;
    for (int e = 0; e < count; e++) {
        const double *const values = hg_panel_row(r, on->panel, hg_slope_row(r, e));
        double *const series = &on->series[e * nodes];
        int same = 1;
        while (same < nodes && values[same] == values[0]) {
            same++;
        }
        const bool slips = e >= r->slope_count &&
                           r->sliders
                                   ->phases[hg_panel_phase(r, r->panels[on->panel],
                                                           r->pulls[e - r->slope_count].slider)]
                                   .slip != 0;
        on->present[e] = (same < nodes || values[0] != 0.0) && !slips;
        hg_clear(series, nodes);
        series[0] = values[0];
        if (same < nodes && on->present[e]) {
            hg_grid_fit(r->grid, values, series);
        }
        const bool of_clamp = e < r->slope_count && r->slopes[e].row >= directions_of(on);
        on->acts = on->acts || on->present[e];
        on->constant = on->constant && (!on->present[e] || (same == nodes && !of_clamp));
    }
    for (int i = directions_of(on); i < r->unknowns; i++) {
        double *const rate = &on->series[(count + i - directions_of(on)) * nodes];
        hg_grid_fit(r->grid, hg_panel_equation(r, on->panel, -1, i), rate);
        hg_chebyshev_derivative(rate, nodes, hg_width(r->panels[on->panel]), rate);
    }
}

hg_contact_panel hg_contact_panel_new(const hg_balance_contact *contact, int panel) {
    const hg_residual *const r = contact->galerkin.residual;
    const int count = r->slope_count + r->pull_count + r->unknowns;
    hg_contact_panel on = {.contact = contact,
                           .panel = panel,
                           .series = HG_SCRATCH(r->context, double, count * r->grid->size),
                           .present = HG_SCRATCH(r->context, bool, count)};
    fit_panel(&on);
    return on;
}

/* The entries of the modal ports in direction i. */
static const int *ends_of(const hg_contact_panel *on, const hg_modal *modal, int i) {
    return &modal->shares->starts[on->contact->attached->first + i];
}

/* The slope, by entry k of the pairs, of a quantity with this gradient by the positions or speeds
 * of the directions. */
static double slope_by(const hg_contact_panel *on, const hg_modal *modal, const double *gradient,
                       int order, int k) {
    const hg_residual *const r = residual_of(on);
    double sum = 0.0;
    for (int i = 0; i < directions_of(on); i++) {
        for (int e = ends_of(on, modal, i)[0]; e < ends_of(on, modal, i)[1]; e++) {
            const hg_link *const link =
                &modal->links[modal->shares->rows[e] * modal->pairs + k / 2];
            sum += gradient[order * r->unknowns + i] * modal->shares->values[e] *
                   link->outputs[order][k % 2];
        }
    }
    return order == 0 ? sum : sum / r->path->omega;
}

/* Writes the variation of a quantity with this gradient. */
static void vary(const hg_contact_panel *on, const hg_variation *v, const double *gradient,
                 double *variation) {
    hg_clear(variation, v->columns);
    for (int k = 0; k < 2 * v->modal->pairs; k++) {
        hg_add_scaled(variation,
                      slope_by(on, v->modal, gradient, 0, k) +
                          slope_by(on, v->modal, gradient, 1, k),
                      &v->state[k * v->columns], v->columns);
    }
}

/* What the jump of a crossing takes from entry k of the pairs. */
static double impulse_on(const hg_contact_panel *on, const hg_modal *modal,
                         const hg_crossing *crossing, int k) {
    double sum = 0.0;
    for (int i = 0; i < directions_of(on); i++) {
        for (int e = ends_of(on, modal, i)[0]; e < ends_of(on, modal, i)[1]; e++) {
            const hg_link *const link =
                &modal->links[modal->shares->rows[e] * modal->pairs + k / 2];
            sum += crossing->jump[i] * modal->shares->values[e] * link->input[k % 2];
        }
    }
    return HG_PI / residual_of(on)->path->omega * sum;
}

/* The impulse of a force that jumps earlier or later. At a switch on a speed it changes its own
 * argument, and the balance has the mean of the rates before and after. So it is taken at the mean
 * of the variations, and at most stops that speed, as sticking does. */
static void strike(const hg_contact_panel *on, const hg_variation *v, const hg_crossing *crossing) {
    double feedback = 0.0;
    for (int k = 0; k < 2 * v->modal->pairs; k++) {
        feedback += impulse_on(on, v->modal, crossing, k) *
                    slope_by(on, v->modal, crossing->gradient, 1, k);
    }
    const double share = 1.0 / fmax(1.0 + 0.5 * feedback, fmax(feedback, HG_ROUGH));
    vary(on, v, crossing->gradient, v->work);
    for (int k = 0; k < 2 * v->modal->pairs; k++) {
        hg_add_scaled(&v->state[k * v->columns], -share * impulse_on(on, v->modal, crossing, k),
                      v->work, v->columns);
    }
}

void hg_next_panel(hg_contact_panel *on, const hg_variation *v) {
    const hg_residual *const r = residual_of(on);
    const hg_segment before = r->panels[on->panel];
    on->panel = (on->panel + 1) % r->count;
    const hg_segment panel = r->panels[on->panel];
    for (int j = 0; j < r->model->slider_count; j++) {
        const hg_slider_phase *const phases = r->sliders->phases;
        const hg_slider_phase *const now = &phases[hg_panel_phase(r, panel, j)];
        const int place = hg_slider_place(v->contacts, on->contact, j);
        v->offset[place] = v->offset[place] && now->slip == 0;
        if (now->slip == 0 && phases[hg_panel_phase(r, before, j)].slip != 0) {
            double gradient[4 * HG_MAX_OWN_DIRECTIONS + 1];
            hg_offset_gradient(r->sliders, j, now, gradient);
            vary(on, v, gradient, &v->offsets[place * v->columns]);
            v->offset[place] = true;
        }
    }
    for (int c = 0; c < r->crossing_count; c++) {
        if (r->crossings[c].tau == panel.start) {
            strike(on, v, &r->crossings[c]);
        }
    }
    fit_panel(on);
}

void hg_mark_ports(const hg_contact_panel *on, const hg_modal *modal, bool *active) {
    const int end = ends_of(on, modal, directions_of(on))[0];
    for (int e = ends_of(on, modal, 0)[0]; e < end && on->acts; e++) {
        active[modal->shares->rows[e]] = true;
    }
}

/* The acceleration of direction i under a unit force along it. */
static double inverse_mass(const hg_contact_panel *on, const hg_modal *modal, int i) {
    double sum = 0.0;
    for (int j = 0; j < modal->pairs; j++) {
        double out[2] = {0.0, 0.0};
        double in[2] = {0.0, 0.0};
        for (int e = ends_of(on, modal, i)[0]; e < ends_of(on, modal, i)[1]; e++) {
            const hg_link *const link = &modal->links[modal->shares->rows[e] * modal->pairs + j];
            hg_add_scaled(out, modal->shares->values[e], link->outputs[1], 2);
            hg_add_scaled(in, modal->shares->values[e], link->input, 2);
        }
        sum += out[0] * in[0] + out[1] * in[1];
    }
    return fabs(sum);
}

double hg_ringing(const hg_contact_panel *on, const hg_modal *modal) {
    const hg_residual *const r = residual_of(on);
    double square = 0.0;
    for (int e = 0; e < r->slope_count; e++) {
        const hg_slope s = r->slopes[e];
        if (on->present[e] && s.order == 0 && s.row == s.column && s.row < directions_of(on)) {
            square += hg_chebyshev_bound(&on->series[e * r->grid->size], r->grid->size) *
                      inverse_mass(on, modal, s.row);
        }
    }
    return square;
}

/* A time that lies outside the panel, as it may where panels were merged, counts as its end. */
static double value_at(const hg_contact_panel *on, int row, double tau) {
    const hg_residual *const r = residual_of(on);
    const hg_segment panel = r->panels[on->panel];
    const double *const series = &on->series[row * r->grid->size];
    const double place = fmin(fmax(2.0 * (tau - panel.start) / hg_width(panel) - 1.0, -1.0), 1.0);
    return on->constant ? series[0] : hg_chebyshev_value(series, r->grid->size, place);
}

typedef struct {
    const hg_contact_panel *on;
    const hg_modal *modal;
    const int *places;
    int count;
    double *const *slopes;
} coupling;

static void couple(const coupling *c, int row, int order, int column, double slope) {
    const hg_directions *const shares = c->modal->shares;
    const int *const to = ends_of(c->on, c->modal, row);
    const int *const from = ends_of(c->on, c->modal, column);
    for (int i = to[0]; i < to[1]; i++) {
        double *const line = &c->slopes[order][c->places[shares->rows[i]] * c->count];
        for (int j = from[0]; j < from[1]; j++) {
            line[c->places[shares->rows[j]]] += slope * shares->values[i] * shares->values[j];
        }
    }
}

/* Within its bounds a clamp is z + d v, and z follows it. The force then has the slope by v that
 * their rates show: that of a jump which is spread over a short time, or in sticking a huge one. */
static void couple_friction(const coupling *c, int friction, double tau) {
    const hg_contact_panel *const on = c->on;
    const hg_residual *const r = residual_of(on);
    const int own = directions_of(on) + friction;
    if (!on->present[3 * own]) {
        return;
    }
    double jets[6 * HG_MAX_OWN_DIRECTIONS];
    const hg_path *const path = &on->contact->galerkin.path;
    path->sample(path, 0, &tau, 1, jets, 1);
    const double rate = value_at(on, r->slope_count + r->pull_count + friction, tau);
    const double gain = fmin(fmax(fabs(rate / (rate - jets[r->unknowns + own])), 1.0), STUCK);
    for (int e = 0; e < r->slope_count; e++) {
        const hg_slope force = r->slopes[e];
        for (int k = 0; on->present[e] && force.column == own && force.row < directions_of(on) &&
                        k < r->slope_count;
             k++) {
            const hg_slope clamp = r->slopes[k];
            if (on->present[k] && clamp.row == own && clamp.column < directions_of(on)) {
                couple(c, force.row, clamp.order, clamp.column,
                       (gain - 1.0) * value_at(on, e, tau) * value_at(on, k, tau));
            }
        }
    }
}

void hg_add_slopes(const hg_contact_panel *on, const hg_modal *modal, double tau, const int *places,
                   int count, double *const slopes[2]) {
    const hg_residual *const r = residual_of(on);
    const coupling c = {on, modal, places, count, slopes};
    for (int e = 0; e < r->slope_count; e++) {
        const hg_slope s = r->slopes[e];
        if (on->present[e] && s.row < directions_of(on) && s.column < directions_of(on)) {
            couple(&c, s.row, s.order, s.column, value_at(on, e, tau));
        }
    }
    for (int j = 0; j < r->unknowns - directions_of(on); j++) {
        couple_friction(&c, j, tau);
    }
}

bool hg_add_pulls(const hg_contact_panel *on, const hg_variation *v, double tau, const int *places,
                  double *forces, int step) {
    const hg_residual *const r = residual_of(on);
    const hg_directions *const shares = v->modal->shares;
    bool any = false;
    for (int k = 0; k < r->pull_count; k++) {
        const hg_pull pull = r->pulls[k];
        const int slider = hg_slider_place(v->contacts, on->contact, pull.slider);
        if (!on->present[r->slope_count + k] || !v->offset[slider] ||
            pull.row >= directions_of(on)) {
            continue;
        }
        const double factor = value_at(on, r->slope_count + k, tau);
        const int *const ends = ends_of(on, v->modal, pull.row);
        for (int e = ends[0]; e < ends[1]; e++) {
            hg_add_scaled(&forces[places[shares->rows[e]] * step], factor * shares->values[e],
                          &v->offsets[slider * v->columns], v->columns);
        }
        any = true;
    }
    return any;
}
