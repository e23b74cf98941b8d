/* With u the speeds before and u+ those after, the kinetic energy changes by P (u + u+) / 2. Both
 * are taken against the barriers, so the work of one that moves does not count. */
#include "motion/moreau.h"

#include "numerics/bracket.h"
#include "numerics/linear.h"
#include "numerics/precision.h"

#include <math.h>
#include <string.h>

enum { LOWERINGS = 8, MAX_TRIALS = 100 };

static const double STOPPED = 100.0; /* times slow */
static const double WELDED = 4.0;

static bool solve_lowered(hg_context *context, hg_moreau *moreau, double lowering) {
    hg_coulomb *const law = &moreau->law;
    moreau->lowering = lowering;
    for (int i = 0; i < law->size; i++) {
        const hg_contact *const contact = &moreau->contacts[i];
        law->b[i] = i >= law->count || contact->joins
                        ? (1.0 + lowering * contact->restitution) * contact->speed
                        : INFINITY;
        law->slack[i] = contact->noise;
    }
    for (int k = 0; k < law->count; k++) {
        law->cones[k].bilateral = law->cones[k].welded = false;
    }
    return hg_coulomb_solve(context, law, moreau->provoked);
}

/* u + u+ of a row. */
static double both_speeds(const hg_moreau *moreau, int i) {
    const hg_contact *const contact = &moreau->contacts[i];
    return (1.0 - moreau->lowering * contact->restitution) * contact->speed + moreau->law.w[i];
}

/* Twice the gain in energy, less its rounding. */
static double gain(const hg_moreau *moreau) {
    double sum = 0.0;
    for (int i = 0; i < moreau->law.size; i++) {
        const double p = moreau->law.p[i];
        sum += p * both_speeds(moreau, i) - HG_ROUNDING * fabs(p * moreau->contacts[i].speed);
    }
    return sum;
}

/* Infinite if there is no solution, as when friction has wedged a body that should rebound. */
static double gain_at(hg_context *context, hg_moreau *moreau, double lowering) {
    return solve_lowered(context, moreau, lowering) ? gain(moreau) : INFINITY;
}

/* A plastic collision takes energy, so the factor lies between 0 and 1. first is the gain at 1. */
static bool lower(hg_context *context, hg_moreau *moreau, double first) {
    double gains[2] = {0.0, first};
    int step = LOWERINGS;
    do {
        gains[0] = gains[1];
        gains[1] = gain_at(context, moreau, (double)--step / LOWERINGS);
    } while (gains[1] > 0.0 && step > 0);
    if (isinf(gains[0]) || isinf(gains[1])) {
        return isfinite(gains[1]);
    }
    double harmless = moreau->lowering;
    hg_bracket bracket = hg_bracket_new(harmless + 1.0 / LOWERINGS, gains[0], harmless, gains[1]);
    for (int i = 0; i < MAX_TRIALS && gains[1] < 0.0 && hg_bracket_width(&bracket) > HG_ROUNDING;
         i++) {
        const double trial = hg_bracket_trial(&bracket);
        const double value = gain_at(context, moreau, trial);
        if (isinf(value)) {
            break;
        }
        harmless = value <= 0.0 ? trial : harmless;
        gains[1] = value <= 0.0 ? value : gains[1];
        hg_bracket_narrow(&bracket, trial, value);
    }
    return solve_lowered(context, moreau, harmless);
}

/* Contacts that would leave or slide too slowly to be followed are brought to rest as well. */
static bool stop_slow_contacts(const hg_moreau *moreau) {
    const hg_coulomb *const law = &moreau->law;
    bool any = false;
    for (int k = 0; k < law->count && law->count > 1; k++) {
        hg_cone *const cone = &law->cones[k];
        const hg_contact *const contact = &moreau->contacts[k];
        cone->welded = cone->bilateral =
            contact->stops &&
            (contact->jammed || law->w[k] <= STOPPED * moreau->slow * law->scales[k]);
        for (int i = cone->first; i < cone->first + cone->directions; i++) {
            cone->welded =
                cone->welded && fabs(law->w[i]) <= WELDED * moreau->slow * law->scales[i];
        }
        any = any || cone->bilateral;
    }
    return any;
}

bool hg_moreau_solve(hg_context *context, hg_moreau *moreau) {
    const double first = gain_at(context, moreau, 1.0);
    bool bounces = false;
    for (int k = 0; k < moreau->law.count; k++) {
        bounces = bounces || moreau->contacts[k].restitution > 0.0;
    }
    if (isinf(first) || (bounces && first > 0.0)) {
        return bounces && lower(context, moreau, first);
    }
    return !stop_slow_contacts(moreau) || hg_coulomb_refine(context, &moreau->law, false) ||
           solve_lowered(context, moreau, 1.0);
}

/* Turns the change of b into that of P, and returns that of the gain. speeds may be NULL for 0. */
static double respond(hg_context *context, const hg_moreau *moreau, double *b, const double *speeds,
                      const double *rebounds, const double *mu) {
    const hg_coulomb *const law = &moreau->law;
    double change = 0.0;
    for (int i = 0; i < law->size; i++) {
        change += law->p[i] * (b[i] - rebounds[i] + (speeds != NULL ? speeds[i] : 0.0));
    }
    hg_coulomb_vary(context, law, b, mu);
    for (int i = 0; i < law->size; i++) {
        change += b[i] * both_speeds(moreau, i) +
                  law->p[i] * hg_inner(&law->matrix[i * law->size], b, law->size);
    }
    return change;
}

void hg_moreau_vary(hg_context *context, const hg_moreau *moreau, double *b, const double *speeds,
                    const double *rebounds, const double *mu) {
    const int size = moreau->law.size;
    const double change = respond(context, moreau, b, speeds, rebounds, mu);
    if (moreau->lowering == 1.0) {
        return;
    }
    const hg_mark mark = hg_scratch_mark(context);
    double *const by_factor = HG_SCRATCH(context, double, 3 * size);
    for (int i = 0; i < size; i++) {
        by_factor[i] = by_factor[size + i] =
            moreau->contacts[i].restitution * moreau->contacts[i].speed;
    }
    const double slope =
        respond(context, moreau, by_factor, NULL, by_factor + size, by_factor + 2 * size);
    hg_add_scaled(b, slope != 0.0 ? -change / slope : 0.0, by_factor, size);
    hg_release(context, mark);
}
