/* With its switches held, a polynomial equation gives on the cosine a trigonometric polynomial f,
 * which a discrete Fourier transform recovers exactly. Then u'' + u = f has the solution
 *   u = sum over k != 1 of f_k / (1 - k^2) + tau (a_1 sin(tau) - b_1 cos(tau)) / 2
 * plus the multiples of cos(tau) and sin(tau) that join it to the piece before. */
#include "methods/paper/closed_form.h"

#include <math.h>

enum { SAMPLES = 2 * HG_BATCH, HARMONICS = HG_BATCH, MOST_HARMONICS = 13 };

/* Factors of cos(k tau) in [0][k] and of sin(k tau) in [1][k]. */
typedef struct {
    double plain[2][HARMONICS];
    double secular[2]; /* of tau cos(tau) and tau sin(tau) */
} piece_form;

typedef struct {
    double cosine[SAMPLES];
    double sine[SAMPLES];
} circle;

void hg_add_term(hg_context *context, hg_solution *solution, hg_term term) {
    solution->closed_form = hg_reserve(context, solution->closed_form,
                                       (size_t)solution->closed_form_count + 16, sizeof term);
    solution->closed_form[solution->closed_form_count++] = term;
}

/* The Fourier coefficients of N(x0). Returns the size of its terms, for judging rounding. */
static double transform(const hg_cosine *cosine, const hg_side *sides, const circle *unit,
                        piece_form *f) {
    const double omega = cosine->linear.omega;
    double size = 0.0;
    double values[SAMPLES];
    *f = (piece_form){.secular = {0.0}};
    for (int first = 0; first < SAMPLES; first += HG_BATCH) {
        hg_state_batch states;
        hg_residuals n;
        hg_cosine_load(cosine, omega, &unit->cosine[first], &unit->sine[first], &states);
        hg_oscillator_eval(cosine->oscillator, sides, &states, HG_BATCH, &n);
        for (int j = 0; j < HG_BATCH; j++) {
            size = fmax(size, fabs(n.value[j]) + fabs(n.by_a[j] * states.a[j]));
            values[first + j] = n.value[j] * (2.0 / SAMPLES);
        }
    }
    for (int j = 0; j <= SAMPLES / 2; j++) { /* each with its mirror image */
        const double mirror = j % (SAMPLES / 2) != 0 ? values[SAMPLES - j] : 0.0;
        for (int k = 0, angle = 0; k < HARMONICS; k++) {
            f->plain[0][k] += (values[j] + mirror) * unit->cosine[angle];
            f->plain[1][k] += (values[j] - mirror) * unit->sine[angle];
            angle += angle + j < SAMPLES ? j : j - SAMPLES;
        }
    }
    f->plain[0][0] *= 0.5;
    return size;
}

/* A solution of x'' + x = centre + factor (N(x0) less its secular parts), if N(x0) is a short
 * trigonometric polynomial. */
static bool particular(const hg_trial *trial, const hg_side *sides, const circle *unit,
                       double factor, piece_form *x) {
    const hg_cosine *const cosine = trial->cosine;
    const double noise = hg_cosine_noise(cosine) * transform(cosine, sides, unit, x);
    for (int kind = 0; kind < 2; kind++) {
        x->plain[kind][1] -= trial->secular[kind];
        for (int k = 0; k < HARMONICS; k++) {
            const double f = fabs(x->plain[kind][k]) <= noise ? 0.0 : x->plain[kind][k];
            if (!isfinite(f) || (k > MOST_HARMONICS && f != 0.0)) {
                return false;
            }
            x->plain[kind][k] = k == 1 ? 0.0 : factor * f / (1 - k * k);
            if (k == 1) {
                x->secular[1 - kind] = (kind == 0 ? 0.5 : -0.5) * factor * f;
            }
        }
    }
    x->plain[0][0] += cosine->linear.centre;
    return true;
}

/* Writes x and dx/dtau. */
static void evaluate(const piece_form *x, double tau, double state[2]) {
    const double c = cos(tau);
    const double s = sin(tau);
    const double growing = x->secular[0] * c + x->secular[1] * s;
    state[0] = tau * growing;
    state[1] = growing + tau * (x->secular[1] * c - x->secular[0] * s);
    double wave[2] = {1.0, 0.0};
    for (int k = 0; k <= MOST_HARMONICS; k++) {
        state[0] += x->plain[0][k] * wave[0] + x->plain[1][k] * wave[1];
        state[1] += k * (x->plain[1][k] * wave[0] - x->plain[0][k] * wave[1]);
        const double next = wave[0] * c - wave[1] * s;
        wave[1] = wave[1] * c + wave[0] * s;
        wave[0] = next;
    }
}

static void join(piece_form *x, double tau, const double state[2]) {
    double own[2];
    evaluate(x, tau, own);
    x->plain[0][1] = (state[0] - own[0]) * cos(tau) - (state[1] - own[1]) * sin(tau);
    x->plain[1][1] = (state[0] - own[0]) * sin(tau) + (state[1] - own[1]) * cos(tau);
}

static void add_piece(const hg_cosine *cosine, const piece_form *x, double end,
                      hg_solution *solution) {
    hg_context *const context = cosine->oscillator->context;
    const double noise = 2.0 * hg_cosine_noise(cosine) * fabs(cosine->swing);
    hg_term term = {.end = end / solution->omega};
    for (int k = 0; k <= MOST_HARMONICS; k++) {
        for (int kind = 0; kind < 2; kind++) {
            if (fabs(x->plain[kind][k]) > noise) {
                term.factor = x->plain[kind][k];
                term.harmonic = k;
                term.sine = kind;
                hg_add_term(context, solution, term);
            }
        }
    }
    for (int kind = 0; kind < 2; kind++) {
        if (fabs(x->secular[kind]) > noise) {
            const hg_term growing = {term.end, x->secular[kind] * solution->omega, 1, kind, 1, 0};
            hg_add_term(context, solution, growing);
        }
    }
}

void hg_find_closed_form(const hg_trial *trial, hg_solution *solution) {
    hg_cosine whole = *trial->cosine;
    whole.half = false;
    if (trial->cosine->half && hg_cosine_cut(&whole, HG_PI) != HG_OK) {
        return;
    }
    circle unit = {{0.0}, {0.0}};
    for (int j = 0; j < SAMPLES; j++) {
        const int before = j - SAMPLES / 4;
        unit.cosine[j] = before < 0 ? cos(2.0 * HG_PI * j / SAMPLES) : -unit.sine[before];
        unit.sine[j] = before < 0 ? sin(2.0 * HG_PI * j / SAMPLES) : unit.cosine[before];
    }
    double state[2] = {solution->amplitude, 0.0};
    double start = 0.0;
    for (int s = 0; s < whole.count; s++) {
        if (s + 1 < whole.count && hg_cosine_switch_after(&whole, s) < 0) {
            continue;
        }
        piece_form x;
        if (!particular(trial, hg_cosine_sides(&whole, s), &unit, trial->c * trial->scale, &x)) {
            hg_discard(whole.oscillator->context, solution->closed_form);
            solution->closed_form = NULL;
            solution->closed_form_count = 0;
            return;
        }
        join(&x, start, state);
        start = whole.segments[s].end;
        evaluate(&x, start, state);
        add_piece(&whole, &x, start, solution);
    }
}
