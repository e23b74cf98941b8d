#include "methods/balance/balance.h"

#include "methods/balance/waves.h"

#include <math.h>

enum {
    DEFAULT_UNKNOWNS = 900,
    /* More directions than these may have more coefficients: enough for three harmonics of each
     * element and load that a structure can have. */
    MANY_PORTS = 100,
    MOST_WITH_MANY = 7 * (HG_MAX_ELEMENT_ROWS + HG_MAX_ATTACHMENTS)
};

void hg_balance_use(hg_balance *b, int count) {
    hg_galerkin *const g = &b->galerkin;
    hg_context *const context = g->residual->context;
    const double *const old = b->unknowns;
    const int old_terms = g->terms;
    const int old_size = g->size;
    b->count = count;
    hg_use_waves(g, b->harmonics, count);
    if (b->condensed != NULL) {
        hg_contacts_use(b->condensed->contacts, b->harmonics, count);
    }
    b->unknowns = HG_SCRATCH(context, double, g->size + HG_EXTRAS);
    for (int u = 0; u < g->size; u++) {
        const int f = u % g->terms;
        b->unknowns[u] = f < old_terms ? old[u / g->terms * old_terms + f] : 0.0;
    }
    hg_copy(&b->unknowns[g->size], &old[old_size], HG_EXTRAS);
}

static bool evaluate_condensed(hg_galerkin *g, const double *unknowns) {
    return hg_condense_equations(((hg_balance *)g)->condensed, g, unknowns);
}

static void linearise_condensed(hg_galerkin *g) {
    hg_condense_jacobian(((hg_balance *)g)->condensed, g);
}

double hg_unknown_in(const hg_balance *b, const double *state, int order, int i) {
    if (b->condensed == NULL) {
        return state[hg_jet_row(b->galerkin.residual->model, order, i)];
    }
    const hg_origin *const origin = b->condensed->model->origin;
    return i < origin->ports.count ? hg_along(&origin->kept.directions, origin->ports.first + i,
                                              &state[order * origin->kept.size])
                                   : 0.0;
}

/* Restarted HG begins with a balance too, but goes on in the model's own coordinates. */
static bool condenses(const hg_problem *problem) {
    return problem->options->method == HG_METHOD_HB && hg_can_condense(problem->model);
}

static int count_unknowns(const hg_problem *problem) {
    const hg_model *const model = problem->model;
    return condenses(problem) ? hg_count_contact_unknowns(model->origin, problem->sticks)
                              : model->equation_count - model->slider_count;
}

static int count_within(int unknowns, int coefficients) {
    return (coefficients / unknowns + 1) / 2;
}

static int most_coefficients(int unknowns, bool condensed) {
    return condensed && unknowns > MANY_PORTS ? MOST_WITH_MANY : HG_MAX_UNKNOWNS;
}

int hg_most_harmonics(const hg_balance *b) {
    const int unknowns = b->galerkin.residual->unknowns;
    return count_within(unknowns, most_coefficients(unknowns, b->condensed != NULL));
}

static double typical_frequency(const hg_problem *problem) {
    const hg_spectrum *const spectrum = &problem->model->origin->spectrum;
    const int mode = problem->options->mode;
    const double square = mode > 0 && mode <= spectrum->count ? spectrum->squares[mode - 1] : 0.0;
    return problem->forcing > 0.0
               ? problem->forcing
               : sqrt(fmax(square, spectrum->softest > 0.0 ? spectrum->softest : 1.0));
}

static bool has_paired_sliders(const hg_problem *problem) {
    const hg_origin *const origin = problem->model->origin;
    bool paired = hg_has_paired_sliders(problem->model);
    for (int e = 0; origin != NULL && e < origin->laws.count; e++) {
        paired = paired || hg_has_paired_sliders(origin->laws.list[e].law->model);
    }
    return paired;
}

static bool has_coupled_sliders(hg_context *context, const hg_problem *problem) {
    if (!condenses(problem)) {
        return hg_sliders_are_coupled(context, problem->model);
    }
    const hg_attachment_list *const laws = &problem->model->origin->laws;
    const hg_mark mark = hg_scratch_mark(context);
    bool coupled = false;
    for (int e = 0; e < laws->count && !coupled; e++) {
        coupled = hg_sliders_are_coupled(context, laws->list[e].law->model);
    }
    hg_release(context, mark);
    return coupled;
}

/* Gives the balance its equations, and zero unknowns for the first count harmonics. */
static hg_status set_up(hg_context *context, const hg_problem *problem, int count, hg_balance *b) {
    static const hg_assembly assembly = {evaluate_condensed, linearise_condensed};
    const int n = count_unknowns(problem);
    const int mean = b->harmonics[0] == 0;
    const int most = most_coefficients(n, condenses(problem));
    if (n * (2 * count - mean) > most) {
        return hg_fail(context, HG_LIMIT,
                       "Harmonic balance can have at most %d coefficients, but these harmonics "
                       "give %d. Give fewer Harmonics.",
                       most, n * (2 * count - mean));
    }
    hg_condensed *condensed = NULL;
    if (condenses(problem)) {
        HG_TRY(hg_condensed_new(context, problem, b->harmonics, count, typical_frequency(problem),
                                &condensed));
    }
    b->condensed = condensed;
    b->galerkin = (hg_galerkin){
        .residual = condensed != NULL ? condensed->contacts->outline
                                      : hg_residual_new(context, problem->model,
                                                        problem->parameters, HG_WAVE_NODES),
        .mean = mean,
        .assembly = condensed != NULL ? &assembly : NULL};
    b->unknowns = HG_SCRATCH(context, double, HG_EXTRAS);
    b->unknowns[HG_BLEND] = b->galerkin.targets[HG_BLEND] = 1.0;
    hg_balance_use(b, count);
    return HG_OK;
}

hg_status hg_balance_let_stick(hg_balance *b, const hg_problem *problem) {
    hg_residual *const old = b->galerkin.residual;
    hg_problem sticking = *problem;
    sticking.sticks = true;
    HG_TRY(set_up(old->context, &sticking, b->count, b));
    hg_residual_discard(old);
    return HG_OK;
}

hg_status hg_balance_new(hg_context *context, const hg_problem *problem, int count,
                         hg_balance **balance) {
    const int affordable = (int)fmax(count_within(count_unknowns(problem), DEFAULT_UNKNOWNS), 2.0);
    count = count > 0 ? count : HG_DEFAULT_HIGHEST + 1;
    return hg_balance_of(context, problem, count < affordable ? count : affordable, balance);
}

hg_status hg_balance_of(hg_context *context, const hg_problem *problem, int count,
                        hg_balance **balance) {
    hg_balance *const b = *balance = HG_SCRATCH(context, hg_balance, 1);
    if (problem->options->harmonic_count > 0) {
        b->harmonics = problem->options->harmonics;
        count = problem->options->harmonic_count;
    } else {
        int *const harmonics = HG_SCRATCH(context, int, count);
        for (int k = 0; k < count; k++) {
            harmonics[k] = k;
        }
        b->harmonics = harmonics;
    }
    if (problem->model->autonomous && b->harmonics[b->harmonics[0] == 0] != 1) {
        return hg_fail(context, HG_OPTION, "The Harmonics of a free motion must include 1.");
    }
    if (has_paired_sliders(problem)) {
        return hg_fail(context, HG_NOT_APPLICABLE,
                       "Harmonic balance cannot treat a jenkins element with a circular limit. Use "
                       "'Method', 'exact', or give each direction a limit of its own.");
    }
    if (has_coupled_sliders(context, problem)) {
        return hg_fail(context, HG_NOT_APPLICABLE,
                       "Harmonic balance cannot treat a jenkins element whose stretch or limit "
                       "holds the force of another. Use 'Method', 'exact'.");
    }
    return set_up(context, problem, count, b);
}
