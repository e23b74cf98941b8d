#include "galerkin/cosine.h"

#include "numerics/motion.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { MAX_SEGMENTS = 4000, MAX_BALANCE_STEPS = 100 };

static const double NARROWEST = 1e-9; /* rounding could put closer nodes on a singular point */
static const double RESOLVED = 30.0;  /* times the noise: the tail of a fit is no better */
static const double ROUNDING = 16.0 * DBL_EPSILON; /* of the dozen operations in a usual N */

/* A force with more than this share of its impulse in the narrowest segment has no integral. */
static const double UNBOUNDED = 1e-4;

static const double FLATTEST = -0.05; /* a flatter secant would throw the frequency too far */

void hg_cosine_load(const hg_cosine *cosine, double omega, const double *cosines,
                    const double *sines, hg_state_batch *states) {
    for (int j = 0; j < HG_BATCH; j++) {
        states->x[j] = cosine->linear.centre + cosine->swing * cosines[j];
        states->v[j] = -omega * cosine->swing * sines[j];
        states->a[j] = -omega * omega * cosine->swing * cosines[j];
    }
}

static void sample(const hg_path *path, int piece, const double *tau, int count, double *jets,
                   int stride) {
    (void)piece;
    const hg_cosine *const cosine = path->data;
    hg_waves(tau, count, jets, &jets[stride]);
    for (int j = 0; j < count; j++) {
        const double wave = cosine->swing * jets[j];
        jets[stride + j] *= -cosine->swing;
        jets[j] = cosine->linear.centre + wave;
        jets[2 * stride + j] = -wave;
    }
}

double hg_cosine_noise(const hg_cosine *cosine) {
    return ROUNDING * (1.0 + fabs(cosine->linear.centre / cosine->swing));
}

/* Halving where the force is not resolved, which grades the segments toward a singular point. */
typedef struct {
    const hg_cosine *cosine;
    double widest;
    double impulse; /* the largest force times width so far */
    hg_segment *segments;
    int count;
} refinement;

/* The impulse that the nodes of a segment miss. */
static double unresolved(refinement *r, hg_segment segment, const hg_side *sides) {
    hg_oscillator *const oscillator = r->cosine->oscillator;
    const hg_mark mark = hg_scratch_mark(oscillator->context);
    const hg_deformation waves =
        hg_deformation_new(oscillator->context, &oscillator->grid, &segment, 1);
    hg_state_batch states;
    hg_cosine_load(r->cosine, r->cosine->linear.omega, waves.cosine, waves.sine, &states);
    hg_release(oscillator->context, mark);
    hg_residuals n;
    hg_oscillator_eval(oscillator, sides, &states, HG_BATCH, &n);
    const double width = segment.end - segment.start;
    double size = 0.0;
    for (int j = 0; j < HG_BATCH; j++) {
        size += fabs(n.value[j]) + fabs(n.by_a[j] * states.a[j]);
    }
    r->impulse = fmax(r->impulse, size * width / HG_BATCH);
    return width * hg_grid_tail(&oscillator->grid, n.value, 2);
}

static hg_status refine(refinement *r, hg_segment segment, const hg_side *sides) {
    const hg_oscillator *const oscillator = r->cosine->oscillator;
    const double width = segment.end - segment.start;
    const double missed = unresolved(r, segment, sides);
    if (!isfinite(missed)) {
        return hg_oscillator_refuse(oscillator, "the equation is undefined on the cosine from "
                                                "which the method starts");
    }
    if (width <= NARROWEST && missed > UNBOUNDED * r->impulse) {
        return hg_oscillator_refuse(
            oscillator, "a force is infinite on the cosine from which the method starts (it may "
                        "help to multiply the equation by the denominator)");
    }
    const bool resolved = missed <= RESOLVED * hg_cosine_noise(r->cosine) * r->impulse;
    if (width > NARROWEST && r->count < MAX_SEGMENTS && (!resolved || width > r->widest)) {
        const double middle = segment.start + 0.5 * width;
        hg_poll(oscillator->context);
        HG_TRY(refine(r, (hg_segment){segment.start, middle, segment.piece}, sides));
        return refine(r, (hg_segment){middle, segment.end, segment.piece}, sides);
    }
    r->segments =
        hg_reserve(oscillator->context, r->segments, (size_t)r->count + 8, sizeof segment);
    r->segments[r->count++] = segment;
    return HG_OK;
}

/* Moves a list from kept to scratch memory. */
static void *to_scratch(hg_context *context, void *kept, int count, size_t size) {
    void *const copy = hg_scratch(context, (size_t)count + 1, size);
    if (kept != NULL) {
        memcpy(copy, kept, (size_t)count * size);
    }
    hg_discard(context, kept);
    return copy;
}

hg_status hg_cosine_cut(hg_cosine *cosine, double widest) {
    static const double quarters[] = {0.0, 0.5 * HG_PI, HG_PI, 1.5 * HG_PI, 2.0 * HG_PI};
    const hg_oscillator *const oscillator = cosine->oscillator;
    hg_context *const context = oscillator->context;
    const hg_problem *const problem = oscillator->problem;
    const hg_path path = {cosine->linear.omega, cosine->half ? 2 : 4, quarters, sample, cosine};
    hg_partition partition =
        hg_partition_new(context, problem->model, problem->parameters, &oscillator->grid);
    hg_status status = hg_partition_cut(&partition, &path)
                           ? HG_OK
                           : hg_oscillator_refuse(oscillator, "it meets thousands of switchings");
    refinement r = {.cosine = cosine, .widest = widest};
    for (int s = 0; status == HG_OK && s < partition.count; s++) {
        const hg_segment segment = {partition.segments[s].start, partition.segments[s].end, s};
        status = refine(&r, segment, hg_partition_sides(&partition, s));
    }
    partition.segments =
        to_scratch(context, partition.segments, partition.count, sizeof(hg_segment));
    partition.sides = to_scratch(context, partition.sides,
                                 partition.count * problem->model->switch_count, sizeof(hg_side));
    hg_segment *const segments = to_scratch(context, r.segments, r.count, sizeof(hg_segment));
    HG_TRY(status);
    cosine->count = r.count;
    cosine->segments = segments;
    cosine->partition = partition;
    cosine->waves = hg_deformation_new(context, &oscillator->grid, segments, r.count);
    return HG_OK;
}

int hg_cosine_switch_after(const hg_cosine *cosine, int segment) {
    const hg_segment *const at = &cosine->segments[segment];
    const bool inside = segment + 1 == cosine->count || at[1].piece == at->piece;
    return inside ? -1 : hg_next_change(&cosine->partition, at[1].piece, -1);
}

/* N at a = 0, and the inertia that completes it. Apart, neither drowns in the other's rounding. */
static void split(const hg_cosine *cosine, double omega, double *force, double *inertia) {
    for (int s = 0, at = 0; s < cosine->count; s++, at += HG_BATCH) {
        hg_state_batch states;
        hg_residuals n;
        double a[HG_BATCH];
        hg_cosine_load(cosine, omega, cosine->waves.cosine + at, cosine->waves.sine + at, &states);
        hg_copy(a, states.a, HG_BATCH);
        hg_clear(states.a, HG_BATCH);
        hg_oscillator_eval(cosine->oscillator, hg_cosine_sides(cosine, s), &states, HG_BATCH, &n);
        hg_copy(&force[at], n.value, HG_BATCH);
        hg_multiply(&inertia[at], a, n.by_a, HG_BATCH);
    }
}

/* Clears f if it is rounding beside the given size. Returns its largest value. */
static double clear_noise(const hg_cosine *cosine, double *f, double beside) {
    double size = 0.0;
    for (int j = 0; j < cosine->count * HG_BATCH; j++) {
        size = fabs(f[j]) > size ? fabs(f[j]) : size;
    }
    if (size > hg_cosine_noise(cosine) * beside) {
        return size;
    }
    hg_clear(f, cosine->count * HG_BATCH);
    return 0.0;
}

void hg_cosine_forcing(const hg_cosine *cosine, double omega, double *f, double secular[2]) {
    double *const inertia = hg_cosine_function(cosine);
    double inertial[2] = {0.0, 0.0};
    split(cosine, omega, f, inertia);
    hg_clear(secular, 2);
    hg_drop_secular(&cosine->waves, f, secular);
    hg_drop_secular(&cosine->waves, inertia, inertial);
    clear_noise(cosine, f, fabs(secular[0]));
    const double inertia_left = clear_noise(cosine, inertia, fabs(inertial[0]));
    hg_move(secular, secular, 1.0, inertial, 2);
    if (inertia_left > 0.0) {
        hg_move(f, f, 1.0, inertia, cosine->count * HG_BATCH);
        clear_noise(cosine, f, HG_NOISE_MARGIN * inertia_left);
    }
}

/* Brings the ratio of restoring force to inertia in cos(tau) to 1, by the secant method on
 * logarithms, which is exact for power laws and so indifferent to units. */
hg_linear_part hg_cosine_balance(const hg_cosine *cosine) {
    const bool on_velocity = cosine->oscillator->on_velocity;
    hg_linear_part part = cosine->linear;
    double *const force = hg_cosine_function(cosine);
    double *const inertia = hg_cosine_function(cosine);
    double step = 0.0;
    double last = NAN;
    for (int i = 0; i < MAX_BALANCE_STEPS; i++) {
        split(cosine, part.omega, force, inertia);
        const double opposing = -hg_mean(&cosine->waves, inertia, cosine->waves.cosine);
        const double excess = log(hg_mean(&cosine->waves, force, cosine->waves.cosine) / opposing);
        part.mass = 2.0 * opposing / (part.omega * part.omega * cosine->swing);
        if (!isfinite(excess) && !on_velocity) {
            break;
        }
        /* Where velocity terms overturn the restoring force, a slower cosine still has one. */
        const double slope = isfinite(excess - last) ? (excess - last) / step : -2.0;
        step = isfinite(excess) ? -excess / fmin(slope, FLATTEST) : -1.0;
        last = excess;
        part.omega *= exp(step);
        if (!on_velocity || fabs(step) <= hg_cosine_noise(cosine)) {
            return part;
        }
    }
    part.omega = NAN;
    return part;
}

void hg_cosine_motion(const hg_cosine *cosine, const double *slope, const double *ends,
                      hg_solution *solution) {
    enum { TERMS = HG_BATCH + 1 };
    hg_context *const context = cosine->oscillator->context;
    hg_motion *const motion = &solution->motion;
    hg_motion_begin(context, motion, 1, 0.0, 1.0);
    double x = solution->amplitude;
    for (int s = 0; s < cosine->count; s++) {
        const hg_segment *const segment = &cosine->segments[s];
        double c[TERMS];
        hg_grid_fit(&cosine->oscillator->grid, &slope[s * HG_BATCH], c);
        const int terms =
            hg_chebyshev_trim(c, HG_BATCH, 2.0 * DBL_EPSILON * hg_chebyshev_bound(c, HG_BATCH));
        x = hg_chebyshev_integral(c, terms, segment->end - segment->start, x, c);
        const double end = ends != NULL ? ends[s] : segment->end;
        hg_motion_add(context, motion, end / solution->omega, c, terms + 1, TERMS);
    }
    if (cosine->half) {
        hg_motion_mirror(context, motion);
    }
}
