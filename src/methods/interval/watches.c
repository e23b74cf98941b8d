#include "methods/interval/watches.h"

#include "numerics/precision.h"

#include <math.h>

enum { PROBES = 4 };

static const double SERIES_ROUNDING = 4.0 * HG_ROUNDING; /* of a fit, at its ends */
static const double ERROR_MARGIN = 4.0;                  /* estimates give only an order */
static const double AT_END = 1.0 - 1e-9;                 /* the next interval sees such an event */
static const double HELD_MARGIN = 100.0; /* the errors of a held motion add up along the row */
/* A reaction follows the forces, which may be far larger than it. */
static const double REACTION_GAIN = 10.0;

typedef struct {
    double c[HG_NODES];
    double rounding; /* a value within this is zero */
    double noise;    /* and within this it may be */
} series;

/* The watches of a friction are on the surface of its speed. */
bool hg_watches_force(const hg_model *model, hg_regime regime, int surface) {
    return hg_is_of_friction(model, surface) ? hg_sticks(regime, model->kinds[surface].friction)
                                             : regime.sides[surface] == HG_SLIDING;
}

/* Whether the regime is left by this way. */
static bool is_watched(const hg_model *model, hg_regime regime, hg_watched watch, bool turnings) {
    const int k = watch.surface;
    const hg_surface *const kind = &model->kinds[k];
    const hg_side side = regime.sides[k];
    if (hg_is_of_friction(model, k)) {
        return k == kind->friction->surface && kind->friction->barrier >= 0 &&
               (hg_sticks(regime, kind->friction) || (int)watch.exit == -(int)side);
    }
    if (side == HG_SLIDING) {
        return k < hg_first_barrier(model) || watch.exit == HG_ABOVE;
    }
    if (!kind->watched && !(turnings && k == model->turning_switch)) {
        return false;
    }
    if (kind->catches > 0 && (regime.sides[kind->catches] == HG_SLIDING ||
                              regime.sides[kind->catches + 1] == HG_SLIDING)) {
        return false;
    }
    return watch.exit != side ||
           (kind->knot_row != NULL &&
            !isinf(hg_knot_spacing(kind->knot_row->table, regime.knots[k], side)));
}

double hg_watched_value(const hg_field *field, hg_regime regime, hg_watched watch, int point) {
    const int k = watch.surface;
    const hg_side side = regime.sides[k];
    if (hg_is_of_friction(field->model, k) && side == HG_ON_SURFACE) {
        return hg_field_limit(field, field->model->kinds[k].friction, point) -
               (double)watch.exit * hg_field_reaction(field, k + 1, point);
    }
    if (side == HG_SLIDING) {
        const double reaction = hg_field_reaction(field, k, point);
        return k < hg_first_barrier(field->model) ? 1.0 - (double)watch.exit * reaction : reaction;
    }
    const double distance = (double)side * hg_field_surface(field, k, point);
    return watch.exit != side
               ? distance
               : hg_knot_spacing(field->model->kinds[k].knot_row->table, regime.knots[k], side) -
                     distance;
}

static double doubt_of(const double *c) {
    return SERIES_ROUNDING * hg_chebyshev_bound(c, HG_NODES) +
           ERROR_MARGIN * hg_chebyshev_bound(&c[HG_NODES - 2], 2);
}

/* What the error of a force goes by, besides its own size: the 1 of a switch, or the other forces
 * at the same contact. */
static double level_of_force(const hg_field *field, hg_regime regime, int k) {
    const hg_friction *const friction = field->model->kinds[k].friction;
    if (friction == NULL) {
        return k < hg_first_barrier(field->model);
    }
    const int barrier = hg_first_barrier(field->model) + friction->barrier;
    double level = 0.0;
    for (int j = 0; j < HG_NODES; j++) {
        const double along =
            hg_sticks(regime, friction) ? hg_field_reaction(field, friction->surface + 1, j) : 0.0;
        const double across =
            k == barrier ? hg_field_reaction(field, k, j) : hg_field_limit(field, friction, j);
        level = fmax(level, fabs(along) + fabs(across));
    }
    return level;
}

static series fit(const hg_interval *piece, hg_watched watch, double error) {
    const hg_frame *const frame = piece->frame;
    double values[HG_NODES];
    for (int j = 0; j < HG_NODES; j++) {
        values[j] = hg_watched_value(piece->field, piece->regime, watch, j);
    }
    series made;
    hg_grid_fit(&frame->grid, values, made.c);
    const double time = fabs(hg_start_of(piece)) + fabs(hg_length_of(piece));
    double size = 0.0;
    if (hg_watches_force(piece->field->model, piece->regime, watch.surface)) {
        size = REACTION_GAIN * fmax(hg_chebyshev_bound(made.c, HG_NODES),
                                    level_of_force(piece->field, piece->regime, watch.surface));
        made.rounding = HG_ROUNDING * (size + hg_chebyshev_bound(made.c + 1, HG_NODES - 1) * time /
                                                  fabs(hg_length_of(piece)));
    } else {
        size = hg_field_reach(piece->field, watch.surface, frame->scales, 0.0);
        made.rounding =
            HG_ROUNDING * hg_field_reach(piece->field, watch.surface, frame->scales, time);
    }
    made.rounding += doubt_of(made.c);
    made.noise = made.rounding + ERROR_MARGIN * error * size;
    return made;
}

/* The value that lies farthest from zero between two roots, near enough. */
static double extreme(const double *c, double from, double to) {
    double found = 0.0;
    for (int j = 0; j <= PROBES; j++) {
        const double value = hg_chebyshev_value(c, HG_NODES, from + (to - from) * j / PROBES);
        found = fabs(value) > fabs(found) ? value : found;
    }
    return found;
}

/* A watch that starts at zero may first dip by the error of the interval. Only once it has been
 * clearly positive does every sign change count. */
static hg_sighting scan(const series *w, bool ends_there) {
    double roots[HG_NODES + 1] = {-1.0};
    const int count = 1 + hg_chebyshev_roots(w->c, HG_NODES, roots + 1);
    roots[count] = 1.0;
    double height = 0.0;
    for (int i = 0; i < count; i++) {
        const double value = extreme(w->c, roots[i], roots[i + 1]);
        const double at = 0.5 * (1.0 + roots[i]);
        const bool last = i + 1 == count;
        const bool deep = value < -w->noise;
        height = fmax(height, value);
        if (value >= -w->rounding || (last && !deep && (ends_there || at > AT_END))) {
            continue;
        }
        if (height > w->noise) {
            return (hg_sighting){HG_SEES_EVENT, .at = at};
        }
        if (deep && height <= w->rounding) {
            return (hg_sighting){HG_SEES_VIOLATION, .at = 0.0};
        }
        if (deep || last) {
            return (hg_sighting){HG_SEES_UNCLEAR, .at = deep ? fmin(2.0 * at, 0.5) : 0.5};
        }
    }
    return (hg_sighting){HG_SEES_NOTHING, .at = INFINITY};
}

static bool is_same(hg_watched a, hg_watched b) {
    return a.surface == b.surface && a.exit == b.exit;
}

hg_sighting hg_first_sighting(const hg_interval *piece, double error, const bool *touched,
                              bool turnings) {
    const hg_model *const model = piece->field->model;
    hg_sighting first = {HG_SEES_NOTHING, .at = INFINITY};
    for (int way = 0; way < 2 * model->surface_count; way++) {
        const int k = way / 2;
        const hg_watched watch = {k, way % 2 == 0 ? HG_BELOW : HG_ABOVE};
        const hg_side side = piece->regime.sides[k];
        if (!is_watched(model, piece->regime, watch, turnings)) {
            continue;
        }
        series w = fit(piece, watch, error);
        const double start = hg_chebyshev_value(w.c, HG_NODES, -1.0);
        const bool on =
            touched[k] && !hg_watches_force(model, piece->regime, k) && watch.exit != side;
        if (on ? start <= w.noise : start < 0.0 && start >= -w.noise) {
            w.c[0] -= start;
        }
        hg_sighting seen = scan(&w, is_same(watch, piece->ending.watch));
        seen.watch = watch;
        first = seen.at < first.at ? seen : first;
    }
    return first;
}

static double least(double *c) {
    for (int k = 0; k < HG_NODES; k++) {
        c[k] = -c[k];
    }
    return -hg_chebyshev_maximum(
        c, hg_chebyshev_trim(c, HG_NODES, DBL_EPSILON * hg_chebyshev_bound(c, HG_NODES)));
}

double hg_least_value(const hg_frame *frame, const double *values, double *doubt) {
    double c[HG_NODES];
    hg_grid_fit(&frame->grid, values, c);
    *doubt = doubt_of(c);
    return least(c);
}

/* The law of an impact may have left a contact that the row takes to hold. */
static bool stays_on(const hg_interval *piece, int k, double error) {
    const double time = fabs(hg_start_of(piece)) + fabs(hg_length_of(piece));
    const double noise = (HELD_MARGIN * error + SERIES_ROUNDING) *
                         hg_field_reach(piece->field, k, piece->frame->scales, time);
    bool stays = true;
    for (int j = 0; j < HG_NODES; j++) {
        stays = stays && fabs(hg_field_surface(piece->field, k, j)) <= noise;
    }
    return stays;
}

bool hg_is_admissible(const hg_interval *piece, double error) {
    const hg_model *const model = piece->field->model;
    const double *const scales = piece->frame->scales;
    const double slack = (ERROR_MARGIN * error + HG_ROUNDING) * scales[piece->frame->states];
    if (hg_length_of(piece) <= slack) {
        return hg_length_of(piece) >= -slack;
    }
    for (int way = 0; way < 2 * model->surface_count; way++) {
        const hg_watched watch = {way / 2, way % 2 == 0 ? HG_BELOW : HG_ABOVE};
        if (is_watched(model, piece->regime, watch, false)) {
            series w = fit(piece, watch, error);
            if (!(least(w.c) >= -w.noise)) {
                return false;
            }
        }
    }
    for (int k = 0; k < model->surface_count; k++) {
        if (piece->regime.sides[k] == HG_SLIDING && !stays_on(piece, k, error)) {
            return false;
        }
    }
    return true;
}
