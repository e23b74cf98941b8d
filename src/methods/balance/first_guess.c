#include "methods/balance/first_guess.h"
#include "methods/balance/spiral.h"
#include "orbit/modes.h"

#include <math.h>

enum { MAX_DOUBLINGS = 300, FINE_STRETCHES = 8192, SPEED_ROUNDS = 60 };

static const double LEAST_STEP = 1e-40; /* from x = 0: tiny in any units */

static void run_at(const hg_residual *r, const double *x, double speed) {
    const int n = r->model->coordinates;
    const int size = r->grid->size;
    r->rows[HG_ROW_T * size] = 0.0;
    for (int i = 0; i < n; i++) {
        r->rows[(HG_ROW_X + i) * size] = x[i];
        r->rows[(hg_row_v(r->model) + i) * size] = speed;
        r->rows[(hg_row_a(r->model) + i) * size] = 0.0;
    }
    for (int i = n; i < r->model->equation_count; i++) {
        r->rows[(hg_row_v(r->model) + i) * size] = i < r->unknowns ? x[i] : 0.0;
        r->rows[(hg_row_a(r->model) + i) * size] = 0.0;
    }
    hg_program_points(r->equations, r->rows, size, 1);
}

/* The coefficient of each equation's own acceleration, or failing that of another. */
static void read_masses(const hg_residual *r, const double *x, double speed) {
    double *const masses = r->auxiliary.masses;
    run_at(r, x, speed);
    for (int i = 0; i < r->unknowns; i++) {
        masses[i] = 1.0;
    }
    for (int e = r->slope_count - 1; e >= 0; e--) {
        const hg_slope s = r->slopes[e];
        if (s.order == hg_order_of(r->model, s.column) && s.output >= 0) {
            const double mass = hg_output_value(r->equations, r->rows, r->grid->size, s.output, 0);
            masses[s.row] = mass != 0.0 && isfinite(mass) ? mass : masses[s.row];
        }
    }
}

/* The well of the force at rest, as seen from the start. */
typedef struct {
    double bottom; /* where the force has done the most work */
    double depth;  /* that work */
    double rim;    /* where it has taken it all back */
} well;

/* Sums the work by the midpoint rule, over stretches that double until their steps reach the given
 * length. False if there is no rim. */
static bool find_well(const hg_residual *r, double start, double longest, well *w) {
    const int size = r->grid->size;
    const double mass_sign = copysign(1.0, r->auxiliary.masses[0]);
    run_at(r, &start, 0.0);
    const double force = mass_sign * hg_output_value(r->equations, r->rows, size, 0, 0);
    double step = -copysign(start != 0.0 ? HG_BESIDE * start : LEAST_STEP, force);
    double x = start;
    double work = 0.0;
    *w = (well){start, 0.0, start};
    for (int k = 0; k < MAX_DOUBLINGS + (isinf(longest) ? 0 : 4 * FINE_STRETCHES) && !isnan(work);
         k++) {
        for (int j = 0; j < size; j++) {
            r->rows[HG_ROW_X * size + j] = x + (j + 0.5) * step;
            r->rows[hg_row_v(r->model) * size + j] = r->rows[hg_row_a(r->model) * size + j] = 0.0;
        }
        hg_program_points(r->equations, r->rows, size, size);
        for (int j = 0; j < size; j++) {
            const double gain =
                -mass_sign * step * hg_output_value(r->equations, r->rows, size, 0, j);
            if (!(work + gain >= 0.0)) {
                w->rim = isnan(gain) ? x : x - step * work / gain;
                return w->depth > 0.0;
            }
            work += gain;
            x += step;
            if (work > w->depth) {
                *w = (well){x, work, x};
            }
        }
        step = copysign(fmin(fabs(x - start) / size, longest), step);
    }
    return false;
}

/* With the model's turning points, every blend of the two oscillators swings between them too. */
static void guess_oscillator(hg_residual *r, const double *start, bool with_mean, bool careful,
                             double *swing) {
    hg_auxiliary *const l = &r->auxiliary;
    well w;
    read_masses(r, start, 1.0);
    bool bounded = find_well(r, start[0], INFINITY, &w);
    if (careful && bounded) { /* coarse steps can misjudge a rim near a separatrix */
        const double reach = fabs(w.rim - start[0]);
        bounded = find_well(r, start[0], reach / (FINE_STRETCHES * r->grid->size), &w);
    }
    w.rim = bounded ? w.rim : 2.0 * w.bottom - start[0];
    l->centres[0] = with_mean && w.depth > 0.0 ? 0.5 * (start[0] + w.rim) : 0.0;
    swing[0] = start[0] - l->centres[0];
    double speed = 1.0;
    double last = 0.0;
    for (int k = 0; k < SPEED_ROUNDS && w.depth > 0.0 && fabs(speed - last) > HG_FINE * speed;
         k++) {
        last = speed; /* the mass may depend on it */
        read_masses(r, &w.bottom, 0.7 * speed);
        speed = sqrt(speed * sqrt(2.0 * w.depth / fabs(l->masses[0])));
    }
    l->omega = speed / fabs(swing[0]);
}

/* A start with a speed is moved to where the auxiliary oscillator would turn. */
static void guess_free(hg_residual *r, const hg_problem *problem, bool with_mean, bool careful,
                       double *swing) {
    const double *const start = problem->start;
    guess_oscillator(r, start, with_mean, careful, swing);
    if (start[1] != 0.0) {
        const double reach = hypot(swing[0], start[1] / r->auxiliary.omega);
        const double turn = r->auxiliary.centres[0] + (isfinite(reach) ? reach : fabs(start[1]));
        guess_oscillator(r, &turn, with_mean, careful, swing);
    }
    if (problem->limit_cycle) { /* it starts at its highest point, or for a negative start its
                                   lowest */
        swing[0] = copysign(swing[0], hg_peak_sign(problem));
    }
}

static hg_status guess_mode(hg_residual *r, const hg_problem *problem, bool with_mean,
                            double *swing) {
    const hg_options *const options = problem->options;
    const int n = r->model->coordinates;
    const double *const start = problem->start;
    const double reach = start[0] != 0.0 ? fabs(start[0]) : 1.0;
    const hg_scales scales = hg_problem_scales(r->context, problem);
    const bool by_guess = options->guess != NULL && options->mode == 0;
    hg_mode best = {0};
    double best_match = -1.0;
    hg_status status = HG_OK;
    for (int k = 1; k <= (by_guess ? n : 1);
         k++) { /* a guess picks the mode that is most like it */
        hg_mode mode;
        status = hg_mode_about(r->context, r->model, problem->parameters, &scales,
                               by_guess ? k : options->mode, reach, &mode);
        double product = 0.0;
        double square = 0.0;
        for (int i = 0; status == HG_OK && i < n; i++) {
            product += mode.shape[i] * (start[i] - mode.equilibrium[i]);
            square += mode.shape[i] * mode.shape[i];
        }
        if (status == HG_OK && product * product / square > best_match) {
            best_match = product * product / square;
            best = mode;
        }
    }
    if (best.shape == NULL) {
        return status;
    }
    r->auxiliary.omega = best.omega;
    for (int i = 0; i < n; i++) {
        r->auxiliary.centres[i] = with_mean ? best.equilibrium[i] : 0.0;
        swing[i] = (start[0] - r->auxiliary.centres[0]) * best.shape[i];
    }
    read_masses(r, best.equilibrium, best.omega * swing[0]);
    return HG_OK;
}

static bool find_centres(hg_residual *r, const hg_problem *problem) {
    const hg_scales scales = hg_problem_scales(r->context, problem);
    return hg_equilibrium_about(r->context, r->model, problem->parameters, &scales, 1.0,
                                r->auxiliary.centres);
}

static hg_status guess_model(hg_residual *r, const hg_problem *problem, bool with_mean,
                             bool careful, double *swing) {
    hg_auxiliary *const l = &r->auxiliary;
    hg_program_compile(r->equations, NULL);
    if (!r->model->autonomous) {
        l->omega = problem->forcing;
        l->friction = 1.0;
        if (with_mean && hg_first_order_count(r->model) == 0 && !find_centres(r, problem)) {
            for (int i = 0; i < r->model->coordinates; i++) {
                l->centres[i] = problem->options->guess != NULL ? problem->start[i] : 0.0;
            }
        }
        read_masses(r, l->centres, 0.0);
        return HG_OK;
    }
    if (hg_first_order_count(r->model) > 0) {
        HG_TRY(hg_guess_spiral(r, problem, swing));
        read_masses(r, l->centres, 0.0);
    } else if (r->model->coordinates > 1) {
        HG_TRY(guess_mode(r, problem, with_mean, swing));
    } else {
        guess_free(r, problem, with_mean, careful, swing);
    }
    if (swing[0] == 0.0) {
        return hg_fail(r->context, HG_NO_OSCILLATION,
                       "The trial solution starts at its own mean, so it cannot oscillate. Give "
                       "another Amplitude%s.",
                       with_mean ? "" : ", or include 0 in Harmonics");
    }
    return HG_OK;
}

/* A free motion is guessed in the structure's model, and read at the ports. */
static hg_status guess_ports(hg_balance *b, const hg_problem *problem, double *swing) {
    hg_residual *const ports = b->galerkin.residual;
    hg_residual *const r =
        hg_residual_new(ports->context, problem->model, problem->parameters, ports->grid->size);
    double *const waves = HG_SCRATCH(ports->context, double, 2 * r->unknowns);
    const hg_status status = guess_model(r, problem, b->galerkin.mean, false, waves);
    ports->auxiliary.omega = r->auxiliary.omega;
    for (int a = 0; a < ports->unknowns; a++) {
        ports->auxiliary.centres[a] = hg_unknown_in(b, r->auxiliary.centres, 0, a);
        swing[a] = hg_unknown_in(b, waves, 0, a);
        swing[ports->unknowns + a] = hg_unknown_in(b, waves, 1, a);
    }
    hg_residual_discard(r);
    return status;
}

hg_status hg_first_guess(hg_balance *b, const hg_problem *problem, bool careful, double *swing) {
    hg_residual *const r = b->galerkin.residual;
    hg_auxiliary *const l = &r->auxiliary;
    if (b->condensed == NULL) {
        return guess_model(r, problem, b->galerkin.mean, careful, swing);
    }
    l->omega = problem->forcing;
    l->friction = !r->model->autonomous;
    if (r->model->autonomous) {
        HG_TRY(guess_ports(b, problem, swing));
    }
    for (int a = 0; a < r->unknowns; a++) {
        l->masses[a] = b->condensed->contacts->stiffnesses[a] / (l->omega * l->omega);
    }
    return HG_OK;
}
