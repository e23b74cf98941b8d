/* The starts follow Kronecker sequences. Unstable cycles are also sought on the edge of a basin, by
 * the bisection of Skufca and others (2006). */
#include "orbit/search.h"
#include "orbit/free.h"
#include "orbit/going_round.h"
#include "orbit/steady.h"

#include <math.h>
#include <string.h>

enum { FREE_STAGES = 3, SUBHARMONIC_STARTS = 64, SUBHARMONIC_PERIODS = 150 };

enum { EDGE_PERIODS = 12, EDGE_HALVINGS = 18 };

static const double EDGE_START = 1e-2; /* of the way to the cycle: the state may be at rest */
static const double ON_CYCLE = 1e-2;   /* of its swing */

/* Radii, over the swing of the motion from rest; and where nothing moves, over the model's lengths.
 */
static const double LEAST_RADIUS = 0.3;
static const double MOST_RADIUS = 64.0;
static const double MOST_RESONANT_RADIUS = 1e4;
static const double LEAST_STILL_RADIUS = 0.01;
static const double MOST_STILL_RADIUS = 16.0;
static const double FASTER = 2.5; /* in steps per period */

/* The steps of one forcing period from a state, or 0 if the motion fails or takes more than most.
 */
static int count_steps(hg_orbit_set *orbit_set, const double *state, int most) {
    hg_shooter *const shooter = orbit_set->shooter;
    hg_orbit_set_place(orbit_set, state, 1, NAN);
    const double period = hg_shooter_span(shooter, orbit_set->point.z);
    hg_status status = hg_shooter_launch(shooter, shooter->plain, orbit_set->point.z);
    int steps = 0;
    for (; status == HG_OK && shooter->plain->t < period && steps <= most; steps++) {
        status = hg_flow_step(shooter->plain, period);
    }
    return status == HG_OK && steps <= most ? steps : 0;
}

/* A start with speed alone is clear of the barriers. */
static void limit_radius(hg_orbit_set *orbit_set, hg_region *region) {
    double *const state = HG_SCRATCH(orbit_set->shooter->curve.context, double, region->states);
    const double most = region->most;
    int allowed = INT32_MAX - 1;
    for (int doubling = 0; ldexp(region->least, doubling) < 2.0 * most; doubling++) {
        region->most = ldexp(region->least, doubling);
        for (int i = 0; i < region->states; i++) {
            const double radius = i < region->coordinates ? 0.0 : region->most;
            state[i] = region->centre[i] + radius * region->extent[i];
        }
        const int steps = count_steps(orbit_set, state, allowed);
        if (steps == 0 && region->most > 1.0) {
            return;
        }
        allowed = doubling == 0 && steps > 0 ? (int)(FASTER * steps) + HG_SPARE_STEPS : allowed;
    }
}

/* A resonance grows until the damping takes what the forcing gives, which is about one swing of
 * the motion from rest in each run of the map. */
static double resonant_radius(hg_orbit_set *orbit_set) {
    hg_curve *const curve = &orbit_set->shooter->curve;
    hg_point *const point = &orbit_set->point;
    if (curve->kind->evaluate(curve, point->z, point->scales) != HG_OK ||
        !hg_floquet_solve(curve->context, orbit_set->shooter->monodromy, 0, &point->floquet)) {
        return 0.0;
    }
    const double loss = 1.0 - hg_multiplier_modulus(&point->floquet.all, 0);
    return loss > HG_CIRCLE_WIDTH ? fmin(2.0 / loss, MOST_RESONANT_RADIUS) : 0.0;
}

hg_region hg_region_new(hg_orbit_set *orbit_set, const double *guess) {
    hg_shooter *const shooter = orbit_set->shooter;
    hg_context *const context = shooter->curve.context;
    hg_point *const point = &orbit_set->point;
    const int n = shooter->model->coordinates;
    const int m = shooter->curve.states;
    hg_region region = {.coordinates = n,
                        .states = m,
                        .centre = HG_SCRATCH(context, double, m),
                        .extent = HG_SCRATCH(context, double, m),
                        .least = LEAST_STILL_RADIUS,
                        .most = MOST_STILL_RADIUS};
    hg_orbit_set_place(orbit_set, guess != NULL ? guess : region.centre, 2, 1.0);
    const hg_scales *const scales = hg_shooter_scales(shooter);
    if (guess == NULL) {
        hg_default_start(shooter, point);
    }
    const bool forced = shooter->type == HG_FORCED;
    const bool measured = forced && hg_shooter_measure(shooter, point) == HG_OK;
    const bool moves = measured && !shooter->shot.at_rest;
    double factor = 0.0;
    for (int i = 0; i < m && !measured && guess != NULL; i++) {
        factor = fmax(factor, fabs(guess[i] - scales->centre[i]) / scales->lengths[i]);
    }
    for (int i = 0; i < m; i++) {
        const bool speed = i >= n && i < 2 * n;
        region.centre[i] = speed || !measured ? scales->centre[i] : shooter->shot.mean[i];
        region.extent[i] = moves ? point->scales[i]
                                 : (factor > HG_CIRCLE_WIDTH ? factor : 1.0) * scales->lengths[i];
    }
    if (moves) {
        region.least = LEAST_RADIUS;
        region.most = fmax(MOST_RADIUS, resonant_radius(orbit_set));
    }
    if (forced) {
        limit_radius(orbit_set, &region);
    }
    return region;
}

/* Number index of an even sequence in [0, 1), of which there is one for each dimension: the
 * multiples of an irrational number. */
static double even_number(int index, int dimension) {
    static const double FIRST[] = {0.7548776662466927, 0.5698402909980532}; /* the best pair */
    const double step = dimension < 2 ? FIRST[dimension] : sqrt(dimension + HG_PI);
    return fmod(0.5 + index * step, 1.0);
}

void hg_region_start(const hg_region *region, int index, double *state) {
    const int n = region->coordinates;
    const double radius = region->least * pow(region->most / region->least, even_number(index, 0));
    for (int i = 0; i < region->states; i++) {
        const bool speed = i >= n && i < 2 * n;
        const int owner = speed ? i - n : i;
        const double angle = 2.0 * HG_PI * even_number(index, 1 + 2 * owner);
        const double weight = n > 1 ? even_number(index, 2 + 2 * owner) : 1.0;
        state[i] = region->centre[i] +
                   radius * weight * region->extent[i] * (speed ? sin(angle) : cos(angle));
    }
}

typedef struct {
    hg_orbit_set *orbit_set;
    hg_shifts shifts; /* but for which it may return */
    int longest;      /* of the periods sought */
    double *states;   /* a ring of the last longest + 1 */
    double *scales;
    int next_try[HG_MAX_CYCLES + 1]; /* the period from which Newton's method may be tried again */
} transient;

static double *state_at(const transient *t, int period) {
    return &t->states[period % (t->longest + 1) * t->orbit_set->shooter->curve.states];
}

static bool is_captured(const hg_orbit_set *orbit_set, const double *state) {
    for (const hg_orbit *orbit = orbit_set->first; orbit != NULL; orbit = orbit->next) {
        if (hg_attracts(orbit) && hg_orbit_distance(orbit, state) < HG_CAPTURED) {
            return true;
        }
    }
    return false;
}

/* Tries the periods after which the state is nearly back, and nearer than after any shorter one. */
static void try_returns(transient *t, uint64_t sought, int period) {
    const double *const state = state_at(t, period);
    double nearest = HG_NEAR_RETURN;
    for (int k = 1; k <= t->longest && k <= period; k++) {
        const double distance =
            hg_shifted_distance(&t->shifts, state, state_at(t, period - k), t->scales);
        if (distance >= nearest) {
            continue;
        }
        nearest = 0.5 * distance;
        if ((k == 1 || (sought & hg_cycles_bit(k))) && period >= t->next_try[k]) {
            t->next_try[k] = 2 * period + 2 * k;
            (void)hg_orbit_set_try(t->orbit_set, state, k, NAN);
        }
    }
}

static void follow_transient(transient *t, const hg_wishes *wishes) {
    hg_orbit_set *const orbit_set = t->orbit_set;
    hg_shooter *const shooter = orbit_set->shooter;
    const size_t bytes = (size_t)shooter->curve.states * sizeof(double);
    for (int period = 1; period <= wishes->periods; period++) {
        hg_poll(shooter->curve.context);
        hg_orbit_set_place(orbit_set, state_at(t, period - 1), 1, NAN);
        if (hg_shooter_measure(shooter, &orbit_set->point) != HG_OK) {
            return;
        }
        memcpy(state_at(t, period), orbit_set->point.start, bytes);
        memcpy(t->scales, orbit_set->point.scales, bytes);
        if (is_captured(orbit_set, state_at(t, period))) {
            return;
        }
        try_returns(t, wishes->sought, period);
    }
}

static void search_free(hg_orbit_set *orbit_set, const double *start) {
    hg_shooter *const shooter = orbit_set->shooter;
    (void)hg_orbit_set_try(orbit_set, start, 1, NAN);
    hg_orbit_set_place(orbit_set, start, 1, NAN);
    const hg_mark mark = hg_scratch_mark(shooter->curve.context);
    const hg_status status = hg_settle_on_cycle(shooter, start, FREE_STAGES, &orbit_set->point);
    hg_release(shooter->curve.context, mark);
    if (status == HG_OK) {
        (void)hg_orbit_set_enter_free(orbit_set);
    }
}

/* With the turns that the motion from the start makes. */
static void try_rotation(hg_orbit_set *orbit_set, const double *start, int cycles) {
    hg_shooter *const shooter = orbit_set->shooter;
    shooter->turn_miss = INFINITY;
    hg_orbit_set_place(orbit_set, start, cycles, NAN);
    if (hg_shooter_measure(shooter, &orbit_set->point) == HG_OK && shooter->shot.turns) {
        (void)hg_orbit_set_try(orbit_set, start, cycles, NAN);
    }
    shooter->turn_miss = HG_NEAR_TURN;
}

static void search_forced(hg_orbit_set *orbit_set, const hg_wishes *wishes, const double *start) {
    hg_context *const context = orbit_set->shooter->curve.context;
    const int m = orbit_set->shooter->curve.states;
    const hg_shifts *const shifts = &orbit_set->shooter->shifts;
    transient t = {.orbit_set = orbit_set,
                   .shifts = wishes->rotations ? *shifts : hg_slides_of(shifts),
                   .scales = HG_SCRATCH(context, double, m)};
    for (int k = 1; k <= HG_MAX_CYCLES; k++) {
        t.longest = wishes->sought & hg_cycles_bit(k) ? k : t.longest;
        if (wishes->direct & hg_cycles_bit(k)) {
            (void)hg_orbit_set_try(orbit_set, start, k, NAN);
        }
        if ((wishes->direct & hg_cycles_bit(k)) && t.shifts.count > t.shifts.slides) {
            try_rotation(orbit_set, start, k);
        }
    }
    t.states = HG_SCRATCH(context, double, (t.longest + 1) * m);
    memcpy(t.states, start, (size_t)m * sizeof *start);
    follow_transient(&t, wishes);
}

/* Makes the shooter rough, and quick to give up what strays far from this start. */
static void begin_search(hg_orbit_set *orbit_set, const double *start) {
    hg_shooter *const shooter = orbit_set->shooter;
    hg_shooter_set_rough(shooter, true);
    shooter->most_steps =
        shooter->type == HG_FORCED
            ? HG_STRAYED * (count_steps(orbit_set, start, HG_MAX_ORBIT_STEPS) + HG_SPARE_STEPS)
            : HG_STRAYED_FREE;
}

static void end_search(hg_shooter *shooter) {
    shooter->most_steps = HG_MAX_ORBIT_STEPS;
    hg_shooter_set_rough(shooter, false);
}

void hg_search_from(hg_orbit_set *orbit_set, const hg_wishes *wishes, const double *from) {
    hg_shooter *const shooter = orbit_set->shooter;
    hg_context *const context = shooter->curve.context;
    double *const start = HG_SCRATCH(context, double, shooter->curve.states);
    memcpy(start, from, (size_t)shooter->curve.states * sizeof *start);
    hg_orbit_set_place(orbit_set, start, 1, NAN);
    (void)hg_fire_overdue_resets(context, shooter->model, shooter->parameters, start);
    begin_search(orbit_set, start);
    if (shooter->type == HG_FORCED) {
        search_forced(orbit_set, wishes, start);
    } else {
        search_free(orbit_set, start);
    }
    end_search(shooter);
}

void hg_search_image(hg_orbit_set *orbit_set, const hg_orbit *orbit) {
    hg_shooter *const shooter = orbit_set->shooter;
    const double *const rest = hg_orbit_set_rest(orbit_set);
    double *const image = HG_SCRATCH(shooter->curve.context, double, shooter->curve.states);
    for (int i = 0; i < shooter->curve.states; i++) {
        image[i] = 2.0 * rest[i] - orbit->returns[i];
    }
    begin_search(orbit_set, image);
    (void)hg_orbit_set_try(orbit_set, image, orbit->cycles, orbit->omega);
    end_search(shooter);
}

/* Leaves in the set's point where the motion from a state is after so many periods of a cycle.
 */
static bool go_round(hg_orbit_set *orbit_set, const hg_orbit *cycle, const double *state,
                     int periods) {
    hg_orbit_set_place(orbit_set, state, 1, cycle->omega);
    bool fine = true;
    for (int k = 0; k < periods && fine; k++) {
        fine = hg_shooter_move(orbit_set->shooter, 1.0, orbit_set->point.z) == HG_OK;
    }
    return fine;
}

static bool reaches(hg_orbit_set *orbit_set, const hg_orbit *cycle, const double *state) {
    const hg_shot *const shot = &orbit_set->shooter->shot;
    return go_round(orbit_set, cycle, state, EDGE_PERIODS) &&
           hg_shooter_measure(orbit_set->shooter, &orbit_set->point) == HG_OK &&
           fabs(shot->highest[0] - cycle->shape[0] - cycle->shape[1]) +
                   fabs(shot->lowest[0] - cycle->shape[0] + cycle->shape[2]) <
               ON_CYCLE * cycle->scales[0];
}

/* By bisection between starts that reach the cycle and starts that do not. */
void hg_search_edge(hg_orbit_set *orbit_set, const hg_orbit *stable, const double *state) {
    hg_shooter *const shooter = orbit_set->shooter;
    const int m = shooter->curve.states;
    double *const start = HG_SCRATCH(shooter->curve.context, double, m);
    double share = EDGE_START;
    double step = 1.0;
    hg_shooter_set_rough(shooter, true);
    for (int k = 0; k < EDGE_HALVINGS && share > 0.0; k++) {
        for (int i = 0; i < m; i++) {
            start[i] = state[i] + share * (stable->returns[i] - state[i]);
        }
        step *= 0.5;
        share += reaches(orbit_set, stable, start) ? -step : step;
    }
    for (int periods = 0; periods < EDGE_PERIODS / 2 && share > 0.0; periods += 2) {
        if (go_round(orbit_set, stable, start, periods)) {
            (void)hg_orbit_set_try(orbit_set, orbit_set->point.z, 1, NAN);
        }
    }
    hg_shooter_set_rough(shooter, false);
}

static const hg_orbit *best_of(const hg_orbit_set *orbit_set, int cycles, bool may_drift) {
    const hg_orbit *best = NULL;
    for (const hg_orbit *orbit = orbit_set->first; orbit != NULL; orbit = orbit->next) {
        if (orbit->cycles == cycles && (may_drift || !orbit->drifts) &&
            (best == NULL || (orbit->stable && !best->stable))) {
            best = orbit;
        }
    }
    return best;
}

static const hg_orbit *nearest_of(const hg_orbit_set *orbit_set, int cycles, const double *state,
                                  bool must_turn) {
    const hg_orbit *nearest = NULL;
    double least = INFINITY;
    for (const hg_orbit *orbit = orbit_set->first; orbit != NULL; orbit = orbit->next) {
        const double distance = hg_orbit_distance(orbit, state);
        if (orbit->cycles == cycles && distance < least && (orbit->turns || !must_turn)) {
            nearest = orbit;
            least = distance;
        }
    }
    return nearest;
}

static const hg_orbit *subharmonic_near(hg_orbit_set *orbit_set, hg_wishes wishes, int cycles,
                                        const double *guess) {
    const hg_orbit *const direct = hg_orbit_set_try(orbit_set, guess, cycles, NAN);
    if (direct == NULL || direct->cycles != cycles ||
        hg_orbit_distance(direct, guess) > HG_NEAR_RETURN) {
        wishes.rotations = hg_goes_round(orbit_set->shooter, guess, orbit_set->value);
        hg_search_from(orbit_set, &wishes, guess); /* Newton's method may have jumped */
    }
    const hg_orbit *const nearest = nearest_of(orbit_set, cycles, guess, false);
    const hg_orbit *const rotation =
        wishes.rotations ? nearest_of(orbit_set, cycles, guess, true) : NULL;
    return rotation != NULL && hg_orbit_distance(nearest, guess) > HG_NEAR_RETURN ? rotation
                                                                                  : nearest;
}

/* A rotation is the last resort. */
static const hg_orbit *any_subharmonic(hg_orbit_set *orbit_set, hg_wishes wishes, int cycles) {
    const hg_shifts *const shifts = &orbit_set->shooter->shifts;
    const hg_region region = hg_region_new(orbit_set, NULL);
    double *const start = HG_SCRATCH(orbit_set->shooter->curve.context, double, region.states);
    const hg_orbit *best = NULL;
    for (int index = 0; index < SUBHARMONIC_STARTS && (best == NULL || !best->stable); index++) {
        hg_region_start(&region, index, start);
        hg_search_from(orbit_set, &wishes, start);
        best = best_of(orbit_set, cycles, wishes.rotations || shifts->count == shifts->slides);
    }
    if (best != NULL || wishes.rotations || shifts->count == shifts->slides) {
        return best;
    }
    wishes.rotations = true;
    return any_subharmonic(orbit_set, wishes, cycles);
}

hg_status hg_find_subharmonic(hg_shooter *shooter, double value, const double *guess,
                              hg_point *point) {
    hg_context *const context = shooter->curve.context;
    const int cycles = shooter->axis.cycles;
    const hg_mark mark = hg_scratch_mark(context);
    hg_orbit_set orbit_set = {.shooter = shooter,
                              .value = value,
                              .point = *point,
                              .whole_turns = hg_whole_turns(context, &shooter->shifts)};
    const hg_wishes wishes = {hg_cycles_bit(cycles), hg_cycles_bit(cycles),
                              SUBHARMONIC_PERIODS + 4 * cycles, false};
    const hg_orbit *const orbit = guess != NULL
                                      ? subharmonic_near(&orbit_set, wishes, cycles, guess)
                                      : any_subharmonic(&orbit_set, wishes, cycles);
    if (orbit != NULL) {
        hg_orbit_set_place(&orbit_set, orbit->returns, cycles, NAN);
    }
    if (orbit != NULL && guess != NULL && (orbit->drifts || orbit->shifts.slides > 0)) {
        hg_shift_home(&orbit->shifts, guess, point->z);
        hg_orbit_set_place(&orbit_set, point->z, cycles, NAN);
    }
    hg_release(context, mark);
    if (orbit == NULL || !hg_shooter_refine(shooter, HG_FIX_VALUE, point)) {
        return hg_fail(context, HG_NO_OSCILLATION,
                       "No orbit with a least period of %d forcing periods was found %s. hg_orbits "
                       "with Cycles and Starts makes a wider search.",
                       cycles, guess != NULL ? "from the Guess" : "by a search without a Guess");
    }
    if (guess == NULL && !point->floquet.all.stable) {
        hg_warn(context, HG_UNSTABLE,
                "This orbit of %d forcing periods is unstable, and no stable one was found.",
                cycles);
    }
    return HG_OK;
}
