#include "methods/interval/march.h"

#include "methods/interval/watches.h"
#include "numerics/precision.h"

#include <math.h>

enum { MOST_TRIALS = 400, MOST_ROUNDS = HG_NODES - HG_FIRST_WEIGHTS };

static const double NEWTON_STEP = 1e-3; /* the next round mends the square of this */
static const double LAST_STEP = 1e-8;   /* and the square of this is rounding */
static const double FIRST_LOOK = 1e-2;  /* an error that still shows roughly where an event is */
static const double ESTIMATE = 2.0;     /* the error, over the correction that it calls for */

/* A window is too long unless its error is below FIRST_ERROR times GAIN for each correction. */
static const double FIRST_ERROR = 0.5;
static const double GAIN = 0.07;
static const double FAST_GAIN = 0.02; /* with this, the next may be longer */
static const double GROWTH = 1.6;
static const double TAIL_ORDER = 16.0; /* the tail grows about as this power of the length */
static const double TAIL_SHARE = 0.3;  /* of the tolerance */
static const double FARTHEST_ROOT =
    2.0;                              /* an event may move by this factor from where it was seen */
static const double SHORTEST = 1e-15; /* of the longest window so far */
static const double SELF_SIMILAR = 1e-4; /* of the first window tried */
static const double NO_SLIP = 1e-6;      /* of the speeds */
static const double LAST_STRETCH = 1.2;  /* a window is stretched so much to reach the end */

hg_march *hg_march_new(hg_frame *frame, hg_field *field) {
    hg_context *const context = frame->context;
    hg_march *const march = HG_SCRATCH(context, hg_march, 1);
    *march =
        (hg_march){.row = hg_row_new(frame, NULL, 0),
                   .now = hg_junction_new(field, frame),
                   .window = hg_interval_new(frame, field, HG_NODES),
                   .events = HG_SCRATCH(context, hg_flow_event, 2 * field->model->surface_count)};
    hg_row_insert(&march->row, 0, hg_interval_new(frame, field, HG_FIRST_WEIGHTS));
    hg_row_insert(&march->row, 0, march->window);
    return march;
}

/* Two radians of the fastest motion that an unknown has by itself; without one, a unit of time. */
static double first_length(const hg_march *march) {
    const hg_field *const field = march->now->field;
    const int n = field->model->coordinates;
    const int states = field->model->state_count;
    double rate = 0.0;
    for (int i = 0; i < n; i++) {
        if (field->coupled[i * states + i]) {
            rate = fmax(rate, sqrt(fabs(field->slopes[(i * states + i) * HG_NODES])));
        }
    }
    return fmin(isfinite(rate) && rate > 0.0 ? 2.0 / rate : 1.0, march->longest);
}

/* A window that is far too long must not decide what is negligible at its start. */
static void forget_trial(const hg_march *march) {
    const hg_row *const row = &march->row;
    if (row->least_time > 0.0) {
        hg_frame_scale(row->frame, row->sizes, row->least_time);
    } else {
        hg_copy(row->frame->scales, row->sizes, row->frame->states);
        row->frame->scales[row->frame->states] = 0.0;
    }
}

hg_status hg_march_start(hg_march *march, double t, const double *state, const hg_regime *like) {
    hg_row *const row = &march->row;
    for (int i = 0; i < row->frame->states; i++) {
        row->sizes[i] = fabs(state[i]);
    }
    row->least_time = 0.0;
    forget_trial(march);
    HG_TRY(hg_junction_start(march->now, t, state, like));
    march->proposal = first_length(march);
    return HG_OK;
}

static double error_of(const hg_march *march) {
    return march->estimates[march->rounds];
}

/* The rounding of t limits what a forced window can reach. */
static double tolerance(const hg_march *march) {
    const hg_frame *const frame = march->row.frame;
    const double jitter = march->window->field->model->autonomous
                              ? 0.0
                              : DBL_EPSILON * fabs(march->now->t) / frame->scales[frame->states];
    return fmax(march->tol, HG_ROUNDING + jitter);
}

static bool project(hg_march *march) {
    if (!hg_row_solve(&march->row, false, NEWTON_STEP)) {
        return false;
    }
    march->estimates[march->rounds] = ESTIMATE * hg_interval_correction(march->window);
    return error_of(march) <= fmax(FIRST_ERROR * pow(GAIN, march->rounds), tolerance(march));
}

static bool restart(hg_march *march) {
    march->rounds = 0;
    return hg_interval_restart(march->window, false) && project(march);
}

static bool correct(hg_march *march, double tol) {
    const int most =
        march->iterations > 0 && march->iterations < MOST_ROUNDS ? march->iterations : MOST_ROUNDS;
    while (march->rounds < most && (march->rounds == 0 || error_of(march) > tol)) {
        hg_interval_extend(march->window);
        march->rounds++;
        if (!project(march)) {
            return false;
        }
    }
    return true;
}

static bool polish(hg_march *march) {
    hg_row *const row = &march->row;
    return row->last_step <= LAST_STEP ||
           (hg_row_solve(row, false, LAST_STEP) && !isnan(hg_interval_correction(march->window)));
}

static bool open_window(hg_march *march, double length) {
    hg_interval *const window = march->window;
    const hg_frame *const frame = window->frame;
    hg_regime_copy(window->field->model, window->regime, march->now->regime);
    hg_copy(window->z, march->now->state, frame->states);
    window->z[frame->states] = march->now->t;
    window->z[frame->states + 1] = length;
    window->ending = (hg_ending){.timing = HG_ENDS_IN_STEP, .watch.surface = -1};
    hg_clear(hg_bend_row(window, 0), frame->equations * HG_NODES);
    hg_interval_integrate(window);
    return restart(march) && correct(march, fmax(FIRST_LOOK, tolerance(march)));
}

static double allowed_tail(const hg_march *march) {
    return TAIL_SHARE * fmax(tolerance(march), march->iterations > 0 ? error_of(march) : 0.0);
}

/* Ends the window at each event that it shows, until it shows none. An unclear sight also stands
 * for a window that is too long. */
static hg_sighting fit_window(hg_march *march) {
    hg_interval *const window = march->window;
    const hg_sighting too_long = {HG_SEES_UNCLEAR, {-1, HG_ON_SURFACE}, 0.5};
    const double asked = hg_length_of(window);
    bool fine = false;
    for (int look = 0; look < MOST_TRIALS; look++) {
        hg_sighting seen =
            hg_first_sighting(window, error_of(march), march->now->touched, march->turnings);
        if (seen.sight == HG_SEES_EVENT) {
            const double expected = seen.at * hg_length_of(window);
            hg_interval_cut(window, window, 0.0, seen.at);
            window->ending = (hg_ending){.timing = HG_ENDS_FREELY, .watch = seen.watch};
            if (!restart(march) || !correct(march, tolerance(march)) || !polish(march) ||
                hg_length_of(window) * FARTHEST_ROOT < expected ||
                hg_length_of(window) > fmin(FARTHEST_ROOT * expected, asked)) {
                return (hg_sighting){HG_SEES_UNCLEAR, seen.watch, 0.5 * expected / asked};
            }
        } else if (!fine) {
            if (!correct(march, tolerance(march)) || !polish(march)) {
                return too_long;
            }
        } else if (seen.sight == HG_SEES_NOTHING) {
            const bool off_domain = window->field->clamped && window->ending.watch.surface < 0;
            return hg_interval_tail(window) > allowed_tail(march) || off_domain ? too_long : seen;
        } else {
            seen.at *= hg_length_of(window) / asked;
            return seen;
        }
        fine = true;
    }
    return too_long;
}

static void propose(hg_march *march) {
    const double length = hg_length_of(march->window);
    const double by_tail =
        pow(allowed_tail(march) / hg_interval_tail(march->window), 1.0 / TAIL_ORDER);
    const bool fast =
        error_of(march) <= fmax(FIRST_ERROR * pow(FAST_GAIN, march->rounds), HG_ROUNDING);
    const double next = length * (fast ? fmin(GROWTH, fmax(by_tail, 1.05)) : 1.0);
    march->proposal = fmin(fmax(march->proposal, next), march->longest);
}

static hg_status accept(hg_march *march, double end) {
    hg_interval *const window = march->window;
    hg_row *const row = &march->row;
    const bool arrives = hg_length_of(window) >= end - march->now->t;
    if (arrives && window->ending.watch.surface < 0) {
        window->ending.timing = HG_ENDS_ON_TIME;
    }
    propose(march);
    hg_interval_sizes(window, row->sizes);
    row->least_time = fmax(row->least_time, hg_length_of(window));
    march->event_count = hg_junction_events(march->now, march->events);
    const hg_status status = hg_junction_arrive(
        march->now, window, arrives ? end : fmin(hg_end_of(window), end), error_of(march));
    window->ending.jumps = march->now->jumps;
    return status;
}

/* A friction in a plane that loses its speed loses its direction too, and the windows would never
 * end. */
static hg_status check_planes(const hg_march *march) {
    const hg_junction *const now = march->now;
    const hg_model *const model = now->field->model;
    for (int f = 0; f < model->friction_count; f++) {
        const int first = model->frictions[f].surface + 1;
        bool stops = model->frictions[f].directions > 1;
        for (int k = first; k < first + 2 && stops; k++) {
            (void)hg_field_at(now->field, now->regime, now->t, now->state);
            stops = fabs(hg_field_surface(now->field, k, 0)) <=
                    NO_SLIP * hg_field_reach(now->field, k, march->row.frame->scales, 0.0);
        }
        if (stops) {
            return hg_fail(march->row.frame->context, HG_NOT_APPLICABLE,
                           "At t = %.12g a friction in a plane is at rest, which the method hg "
                           "cannot treat. Use 'Method', 'exact'.",
                           now->t);
        }
    }
    return HG_OK;
}

static hg_status give_up(const hg_march *march) {
    return hg_fail(
        march->row.frame->context, HG_NOT_CONVERGED,
        "At t = %.12g restarted HG finds no window on which it converges and stays "
        "admissible: the motion may be singular there, or leave the domain of a function.",
        march->now->t);
}

hg_status hg_march_step(hg_march *march, double end) {
    hg_junction *const now = march->now;
    const double left = end - now->t;
    double length = left < LAST_STRETCH * march->proposal ? left : march->proposal;
    const double first = length;
    HG_TRY(check_planes(march));
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
        hg_poll(march->row.frame->context);
        if (length < left &&
            length <= fmax(SHORTEST * march->row.least_time, DBL_EPSILON * fabs(now->t))) {
            break;
        }
        length = length < left ? (now->t + length) - now->t : left;
        hg_sighting seen = {HG_SEES_UNCLEAR, {-1, HG_ON_SURFACE}, 0.5};
        if (open_window(march, length)) {
            seen = fit_window(march);
        }
        if (seen.sight == HG_SEES_NOTHING) {
            return accept(march, end);
        }
        bool shorter = seen.sight == HG_SEES_UNCLEAR;
        if (!shorter) {
            forget_trial(march);
            HG_TRY(hg_junction_mend(now, seen.watch, &shorter));
            seen.at = 0.25;
        }
        /* From rest, a force such as sqrt(t) looks alike on every window, so one sets the scale. */
        if (length < SELF_SIMILAR * first && error_of(march) < FIRST_LOOK) {
            hg_interval_sizes(march->window, march->row.sizes);
        }
        length *= shorter ? seen.at : 1.0;
        march->proposal = seen.watch.surface < 0 ? length : march->proposal;
    }
    return give_up(march);
}
