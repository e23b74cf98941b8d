/* The table of bifurcations is the list of work: each branch that is added lengthens it. */
#include "curves/all_branches.h"
#include "curves/drifts.h"
#include "curves/known.h"
#include "curves/saddle.h"
#include "curves/switching.h"

#include "orbit/steady.h"
#include "orbit/wide_search.h"

#include <math.h>
#include <stdio.h>

enum {
    STARTS_PER_VALUE = 4,
    STATIONS_AT_ONCE = 32,
    FEW_STATES = 40, /* a larger model has no room for so many shooters */
    STATIONS_FROM_REST = 3,
    LONGEST_RESONANCE = 3, /* in cycles, whose saddle is sought */
    PERIODS = 60,
    GRAZE_PERIODS = 24,
    BRANCH_STEPS = 50,
    MAX_PIECES = 200
};

static const double LEAST_SIZE = 1e-2; /* of the largest: a branch may end at rest */
/* Growth in a forcing period. A seed that is more unstable is one of the countless orbits within
 * chaos, unless it has the forcing's period. */
static const double WEAKLY_UNSTABLE = 1.3;
static const double HALVED = 1e-5;        /* of the swing, for an orbit at a corner */
static const double NEAR_JUNCTION = 2e-3; /* likewise, for one a last step away from a flip */
static const double AT_JUNCTION = 2e-4;   /* of the amplitude: the last step towards one */
/* Beside a grazing point, in shares of the range. */
static const double BESIDE_GRAZE[] = {2e-4, -2e-4, 4e-3, -4e-3};
static const double BESIDE_END = 1e-3; /* likewise */
static const double NUDGE = 1e-3;      /* of the swing */

typedef struct {
    hg_family *job;
    uint64_t sought;
    bool rotations;      /* orbits with a drift are wanted, */
    bool only_rotations; /* and no others */
    int pieces;
    size_t visited;  /* bifurcations */
    size_t mirrored; /* rows */
} search;

/* What watches one branch while it is followed. */
typedef struct {
    hg_lookout lookout; /* first, so that a pointer to it is one to the whole */
    const hg_family *job;
    const hg_orbit *seed; /* or NULL */
    int cycles;
    size_t rows; /* of the table before this branch */
    bool closed;
    bool joined; /* it ended on another branch */
} watch;

static bool is_home(const watch *w, const hg_point *point) {
    const hg_family *const job = w->job;
    hg_orbit_set orbit_set =
        hg_orbit_set_new(job->context, &job->axis, job->parameters, w->lookout.home);
    const hg_orbit *const orbit =
        hg_orbit_set_try(&orbit_set, point->start, w->cycles, point->omega);
    return orbit != NULL && hg_is_same_orbit(job->model, orbit, w->seed);
}

static bool has_shorter_period(const watch *w, const hg_point *point, double share) {
    const hg_family *const job = w->job;
    hg_orbit_set orbit_set =
        hg_orbit_set_new(job->context, &job->axis, job->parameters, point->parameter);
    return !job->model->autonomous &&
           hg_least_cycles(&orbit_set, point->start, w->cycles, share) < w->cycles;
}

/* Branches meet at a corner if the orbit there is also one of a shorter period, or a known corner.
 */
static bool meets_branch(const watch *w, const hg_point *point) {
    const hg_family *const job = w->job;
    const hg_branch *const branch = job->branch;
    const int m = job->model->state_count;
    for (size_t b = 0; b < branch->bifurcation_count; b++) {
        const size_t row = branch->bifurcations[b].point;
        if (row < w->rows && branch->bifurcations[b].kind == HG_BIFURCATION_GRAZE &&
            hg_is_at_row(job, row, point->parameter, point->amplitude, HALVED * point->size) &&
            hg_scaled_distance(m, &branch->start[row * (size_t)m], point->start, point->scales) <
                HALVED) {
            return true;
        }
    }
    return has_shorter_period(w, point, HALVED);
}

static bool ends(hg_lookout *lookout, hg_place place, const hg_point *point) {
    watch *const w = (watch *)lookout;
    if (w->seed == NULL && hg_is_at_row(w->job, w->rows, point->parameter, point->amplitude,
                                        NEAR_JUNCTION * point->size)) {
        return false; /* it has not yet left its own junction */
    }
    const hg_mark mark = hg_scratch_mark(w->job->context);
    if (place == HG_AT_HOME) {
        w->closed = is_home(w, point);
    } else if (place == HG_AT_BRANCH_POINT) {
        w->joined = has_shorter_period(w, point, NEAR_JUNCTION);
    } else {
        w->joined = place == HG_AT_JUNCTION || meets_branch(w, point);
    }
    hg_release(w->job->context, mark);
    return w->closed || w->joined;
}

static void follow(const search *a, watch *w, hg_piece *piece) {
    const hg_family *const job = a->job;
    const size_t first = job->branch->count;
    piece->course = hg_course_of(job, job->from, job->to);
    piece->course.lookout = &w->lookout;
    piece->course.steps = job->brief ? piece->course.steps : BRANCH_STEPS;
    piece->stop[0] = '\0';
    w->joined = false;
    if (!job->model->autonomous) {
        ((hg_shooter *)piece->curve)->least_size = LEAST_SIZE;
    }
    hg_follow_piece(job, piece, a->pieces + 1);
    hg_settle_last_stretch(job, first);
}

static void note_stop(const search *a, const hg_piece *piece) {
    char opening[64];
    (void)snprintf(opening, sizeof opening, "Piece %d, of period %d, stops", a->pieces + 1,
                   piece->curve->cycles);
    hg_note_stop(a->job, opening, piece);
}

static watch new_watch(const search *a, int cycles, const hg_orbit *seed, double value) {
    return (watch){.lookout = {.home = seed != NULL ? value : NAN, .ends = ends},
                   .job = a->job,
                   .seed = seed,
                   .cycles = cycles,
                   .rows = a->job->branch->count};
}

static bool is_within(const hg_family *job, double value) {
    return (value - job->from) * (value - job->to) < 0.0;
}

static bool is_full(const search *a) {
    return a->pieces >= MAX_PIECES || a->job->branch->count >= HG_MAX_BRANCH_POINTS;
}

/* Follows the branch through an orbit to both sides, or once around. */
static void follow_seed(search *a, const hg_orbit *seed, double value) {
    const hg_family *const job = a->job;
    hg_branch *const branch = job->branch;
    const size_t first = branch->count;
    watch w = new_watch(a, seed->swings, seed, value);
    for (int side = 0; side < 2 && !w.closed; side++) {
        const double towards = side == 0 ? job->from : job->to;
        const hg_mark mark = hg_scratch_mark(job->context);
        hg_orbit_set orbit_set = hg_orbit_set_new(job->context, &job->axis, job->parameters, value);
        hg_orbit_set_place(&orbit_set, seed->returns, seed->swings, seed->omega);
        hg_piece piece = {.curve = &orbit_set.shooter->curve, .point = orbit_set.point};
        if (value != towards && hg_shooter_refine(orbit_set.shooter, HG_FIX_VALUE, &piece.point)) {
            hg_shooter_try_mirror(orbit_set.shooter, HG_FIX_VALUE, towards, &piece.point);
            hg_point_head(piece.curve, towards - value, &piece.point);
            branch->count -= branch->count > first; /* the seed comes again */
            follow(a, &w, &piece);
            note_stop(a, &piece);
            if (side == 0) {
                hg_branch_reverse(job->model, first, branch);
            }
        }
        hg_release(job->context, mark);
    }
    a->pieces += branch->count > first;
}

/* A row of a piece that is easy to find again: far from folds and ends, and best stable. */
static size_t middle_row(const hg_branch *branch, size_t first, size_t end) {
    size_t best = (first + end) / 2;
    double most = 0.0;
    for (size_t row = first + 1; row + 1 < end; row++) {
        const double before = branch->value[row] - branch->value[row - 1];
        const double after = branch->value[row + 1] - branch->value[row];
        const double room = before * after * (branch->stable[row] ? 4.0 : 1.0);
        best = room > most ? row : best;
        most = fmax(most, room);
    }
    return best;
}

/* Twins between two walls have the same amplitudes, and only their states tell them apart. */
static bool shares_orbit(const hg_family *job, size_t row, size_t other) {
    const hg_branch *const branch = job->branch;
    const int m = job->model->state_count;
    hg_orbit_set orbit_set =
        hg_orbit_set_new(job->context, &job->axis, job->parameters, branch->value[row]);
    const hg_orbit *const orbit = hg_orbit_set_try(&orbit_set, &branch->start[row * (size_t)m],
                                                   branch->cycles[row], branch->omega[row]);
    return orbit == NULL || job->model->autonomous ||
           hg_orbit_distance(orbit, &branch->start[other * (size_t)m]) < NEAR_JUNCTION;
}

/* Whether a piece of so many cycles has one of its ends at this row. */
static bool is_reached(const hg_family *job, size_t row, int cycles) {
    const hg_branch *const branch = job->branch;
    const size_t n = (size_t)hg_x_count(job->model);
    const double *const amplitude = &branch->amplitude[row * n];
    hg_orbit_set orbit_set =
        hg_orbit_set_new(job->context, &job->axis, job->parameters, branch->value[row]);
    const double room = AT_JUNCTION * fabs(amplitude[0] - hg_orbit_set_rest(&orbit_set)[0]);
    for (size_t end = 0; end < branch->count; end++) {
        const bool inner =
            end > 0 && end + 1 < branch->count && branch->piece[end - 1] == branch->piece[end + 1];
        if (!inner && branch->cycles[end] == cycles &&
            hg_is_at_row(job, end, branch->value[row], amplitude, room) &&
            shares_orbit(job, row, end)) {
            return true;
        }
    }
    return false;
}

/* A symmetric orbit of a model with switches has its events in pairs, and needs the mirror. */
static void try_mirror(const hg_family *job, size_t row, hg_piece *piece) {
    hg_shooter *const shooter = (hg_shooter *)piece->curve;
    const double way = piece->point.parameter - job->branch->value[row];
    if (job->model->switch_count + job->model->barrier_count > 0 &&
        hg_distance_from_one(&piece->point.floquet.telling) > HG_CIRCLE_WIDTH) {
        hg_shooter_try_mirror(shooter, HG_FIX_VALUE, job->to, &piece->point);
        hg_point_head(piece->curve, way, &piece->point);
    }
}

static void leave_junction(search *a, size_t row, int cycles, int side) {
    hg_family *const job = a->job;
    hg_branch *const branch = job->branch;
    const size_t first = branch->count;
    watch w = new_watch(a, cycles, NULL, NAN);
    hg_piece piece = {0};
    if (!hg_switch_branch(job, row, cycles, side, &piece)) {
        hg_stop_piece(job, branch->value[row], "no branch was found that leaves there", &piece);
        hg_note_stop(job, "A bifurcation is not followed", &piece);
        return;
    }
    if ((piece.point.parameter - job->from) * (piece.point.parameter - job->to) > 0.0) {
        return;
    }
    try_mirror(job, row, &piece);
    hg_branch_repeat(job->context, job->model, row, cycles / branch->cycles[row], branch);
    branch->piece[first] = a->pieces + 1;
    follow(a, &w, &piece);
    branch->stable[first] = branch->stable[first + 1];
    hg_settle_first_stretch(job, first);
    if (hg_is_row_known(job, first, middle_row(branch, first, branch->count))) {
        hg_branch_truncate(first, branch);
        return;
    }
    note_stop(a, &piece);
    a->pieces++;
}

/* Free chaos holds countless unstable cycles that swing through the middle only once. */
static bool may_be_of_chaos(const hg_family *job, const hg_orbit *orbit) {
    return job->brief && job->model->autonomous && job->model->state_count > 2 &&
           orbit->growth > WEAKLY_UNSTABLE;
}

static bool is_wanted(const search *a, const hg_orbit *orbit) {
    const bool stuck = (orbit->neutral || a->job->model->holding_count > 0) &&
                       orbit->shape[1] <= HG_VANISHED * orbit->size && !orbit->drifts;
    return (orbit->drifts ? a->rotations : !a->only_rotations) && orbit->swings <= HG_MAX_CYCLES &&
           (a->sought & hg_cycles_bit(orbit->swings)) != 0 && !stuck &&
           !may_be_of_chaos(a->job, orbit) &&
           (orbit->swings == 1 || orbit->growth < pow(WEAKLY_UNSTABLE, orbit->swings));
}

/* Whether a slider reaches just one of its limits, and so has the last offset that it can hold. */
static bool touches_one_limit(const hg_family *job, const hg_orbit *orbit, double value) {
    const hg_mark mark = hg_scratch_mark(job->context);
    hg_orbit_set set = hg_orbit_set_new(job->context, &job->axis, job->parameters, value);
    hg_orbit_set_place(&set, orbit->returns, orbit->cycles, orbit->omega);
    const bool measured = hg_shooter_measure(set.shooter, &set.point) == HG_OK;
    bool touches = false;
    for (int j = 0; j < job->model->slider_count && measured; j++) {
        touches = touches || set.shooter->shot.slips[j] == 1 || set.shooter->shot.slips[j] == 2;
    }
    hg_release(job->context, mark);
    return touches;
}

/* Each offset of a stuck slider may have a subharmonic of its own. One stands for all. */
static bool is_another_offset(const hg_family *job, const hg_orbit *orbit, double value) {
    const bool offset = job->model->slider_count > 0 &&
                        (job->brief ? orbit->neutral || touches_one_limit(job, orbit, value)
                                    : orbit->neutral && orbit->cycles > 1);
    bool known = false;
    for (size_t row = 0; offset && row < job->branch->count && !known; row++) {
        known = job->branch->cycles[row] == orbit->cycles;
    }
    return known;
}

static bool is_new(const search *a, const hg_orbit *orbit, double value) {
    return orbit != NULL && is_wanted(a, orbit) && !is_another_offset(a->job, orbit, value) &&
           !hg_is_known(a->job, a->job->branch->count, value, orbit);
}

/* Follows those orbits of a set, from the given one on, that are on no branch yet. Most are, so
 * only the others are worth their last digits. */
static void follow_seeds(search *a, const hg_orbit *orbit, double value) {
    const hg_family *const job = a->job;
    for (; orbit != NULL && !is_full(a); orbit = orbit->next) {
        if (!is_new(a, orbit, value)) {
            continue;
        }
        const hg_mark mark = hg_scratch_mark(job->context);
        hg_orbit_set orbit_set = hg_orbit_set_new(job->context, &job->axis, job->parameters, value);
        const hg_orbit *const seed =
            orbit->rough ? hg_orbit_set_try(&orbit_set, orbit->returns, orbit->cycles, NAN) : orbit;
        if (seed == orbit || is_new(a, seed, value)) {
            follow_seed(a, seed, value);
        }
        hg_release(job->context, mark);
    }
}

/* For orbits that go to follow_seeds. */
static hg_orbit_set rough_orbit_set(const hg_family *job, double value) {
    hg_orbit_set orbit_set = hg_orbit_set_new(job->context, &job->axis, job->parameters, value);
    orbit_set.lenient = true;
    hg_shooter_set_rough(orbit_set.shooter, true);
    return orbit_set;
}

/* What is born at a grazing point has no eigenvector to show the way, so it is sought close by. */
static void search_graze(search *a, size_t row) {
    const hg_family *const job = a->job;
    const hg_branch *const branch = job->branch;
    const size_t m = (size_t)job->model->state_count;
    const bool before = row > 0 && branch->stable[row - 1];
    const bool after = row + 1 < branch->count && branch->stable[row + 1];
    const bool turns = row > 0 && row + 1 < branch->count &&
                       (branch->value[row] - branch->value[row - 1]) *
                               (branch->value[row + 1] - branch->value[row]) <
                           0.0;
    if (job->model->autonomous || !(before || after) || (before && after && !turns)) {
        return;
    }
    const int cycles = branch->cycles[row];
    const hg_wishes wishes = {
        .sought = a->sought,
        .direct = 2 * cycles <= HG_MAX_CYCLES ? a->sought & hg_cycles_bit(2 * cycles) : 0,
        .periods = GRAZE_PERIODS * cycles,
        .rotations = a->rotations};
    for (size_t k = 0; k < sizeof BESIDE_GRAZE / sizeof *BESIDE_GRAZE; k++) {
        const double value = branch->value[row] + BESIDE_GRAZE[k] * (job->to - job->from);
        if (!is_within(job, value)) {
            continue;
        }
        const hg_mark mark = hg_scratch_mark(job->context);
        hg_orbit_set orbit_set = rough_orbit_set(job, value);
        double *const start = HG_SCRATCH(job->context, double, m);
        for (size_t i = 0; i < m; i++) {
            const double own = branch->start[row * m + i];
            start[i] = own + NUDGE * (own - hg_orbit_set_rest(&orbit_set)[i]);
        }
        hg_search_from(&orbit_set, &wishes, start);
        follow_seeds(a, orbit_set.first, value);
        hg_release(job->context, mark);
    }
}

static void visit_bifurcations(search *a) {
    const hg_family *const job = a->job;
    for (; a->visited < job->branch->bifurcation_count && !is_full(a); a->visited++) {
        const hg_bifurcation at = job->branch->bifurcations[a->visited];
        const int cycles = job->branch->cycles[at.point];
        const hg_mark mark = hg_scratch_mark(job->context);
        if (at.kind == HG_BIFURCATION_GRAZE) {
            search_graze(a, at.point);
        } else if (at.kind == HG_BIFURCATION_BRANCH) {
            leave_junction(a, at.point, cycles, 1);
            leave_junction(a, at.point, cycles, -1);
        } else if (at.kind == HG_BIFURCATION_FLIP && 2 * cycles <= HG_MAX_CYCLES &&
                   (a->sought & hg_cycles_bit(2 * cycles)) &&
                   !is_reached(job, at.point, 2 * cycles)) {
            leave_junction(a, at.point, 2 * cycles, 1);
        }
        hg_release(job->context, mark);
    }
}

/* Many models are unchanged if x is mirrored in rest, at once or half a forcing period later. A
 * branch without that symmetry then has a twin, whose basin may be too small for the search. And a
 * resonant orbit has a saddle of about its own shape, a half or a quarter of a forcing period away.
 */
static void seek_relatives(search *a, size_t row) {
    static const struct {
        double sign;
        double shift;
    } IMAGES[] = {{-1.0, 0.0}, {-1.0, 0.5}, {1.0, 0.5}, {1.0, 0.25}};
    const hg_family *const job = a->job;
    const hg_branch *const branch = job->branch;
    const size_t m = (size_t)job->model->state_count;
    const hg_mark mark = hg_scratch_mark(job->context);
    hg_orbit_set orbit_set = rough_orbit_set(job, branch->value[row]);
    double *const image = HG_SCRATCH(job->context, double, m);
    for (size_t k = 0; k < (job->model->autonomous ? 1 : sizeof IMAGES / sizeof *IMAGES); k++) {
        hg_orbit_set_place(&orbit_set, &branch->start[row * m], 1, branch->omega[row]);
        if (IMAGES[k].shift > 0.0 &&
            hg_shooter_move(orbit_set.shooter, IMAGES[k].shift, orbit_set.point.z) != HG_OK) {
            break;
        }
        for (size_t i = 0; i < m; i++) {
            const double rest = hg_orbit_set_rest(&orbit_set)[i];
            image[i] = rest + IMAGES[k].sign * (orbit_set.point.z[i] - rest);
        }
        if (IMAGES[k].sign > 0.0 && branch->stable[row] &&
            branch->cycles[row] <= LONGEST_RESONANCE) {
            hg_seek_saddle(&orbit_set, image, branch->cycles[row]);
        } else if (IMAGES[k].sign < 0.0) {
            (void)hg_orbit_set_try(&orbit_set, image, branch->cycles[row], branch->omega[row]);
        }
    }
    follow_seeds(a, orbit_set.first, orbit_set.value);
    hg_release(job->context, mark);
}

/* A piece that ends within the range has met another branch, or a point that it could not pass. */
static void seek_beside_end(search *a, size_t row) {
    const hg_family *const job = a->job;
    const hg_branch *const branch = job->branch;
    const size_t m = (size_t)job->model->state_count;
    const int halves = branch->cycles[row] % 2 == 0 ? 2 : 1;
    for (int side = -1; side <= 1; side += 2) {
        const double value = branch->value[row] + side * BESIDE_END * (job->to - job->from);
        if (!is_within(job, branch->value[row]) || !is_within(job, value)) {
            continue;
        }
        const hg_mark mark = hg_scratch_mark(job->context);
        hg_orbit_set orbit_set = rough_orbit_set(job, value);
        (void)hg_orbit_set_try(&orbit_set, &branch->start[row * m], branch->cycles[row] / halves,
                               branch->omega[row] * halves);
        follow_seeds(a, orbit_set.first, value);
        hg_release(job->context, mark);
    }
}

/* Adds all that the known pieces lead to. */
static void branch_out(search *a) {
    const hg_branch *const branch = a->job->branch;
    visit_bifurcations(a);
    while (a->mirrored < branch->count && !is_full(a)) {
        const size_t first = a->mirrored;
        while (a->mirrored < branch->count && branch->piece[a->mirrored] == branch->piece[first]) {
            a->mirrored++;
        }
        seek_beside_end(a, first);
        seek_beside_end(a, a->mirrored - 1);
        visit_bifurcations(a);
        if (!a->job->brief) {
            seek_relatives(a, middle_row(branch, first, a->mirrored));
        }
        visit_bifurcations(a);
    }
}

/* The ends of the range, and then ever finer between them. */
static double station(const hg_family *job, int index) {
    return index == 0 ? job->from : (index == 1 ? job->to : hg_inner_value(job, index - 2));
}

/* The orbits that are known at one value, and where its starts lie. */
typedef struct {
    hg_orbit_set set;
    hg_region region;
    double *states;
} station_search;

static hg_wishes wishes_of(const search *a) {
    return (hg_wishes){a->sought, hg_cycles_bit(a->job->axis.cycles), PERIODS, a->rotations};
}

/* Writes its starts. */
static void open_station(const search *a, int index, bool lenient, station_search *at,
                         hg_search_start *starts) {
    const hg_family *const job = a->job;
    const hg_wishes wishes = wishes_of(a);
    const int m = job->model->state_count;
    at->set = hg_orbit_set_new(job->context, &job->axis, job->parameters, station(job, index));
    at->set.lenient = lenient;
    at->region = hg_region_new(&at->set, job->model->autonomous ? job->options->guess : NULL);
    at->states = HG_SCRATCH(job->context, double, STARTS_PER_VALUE *m);
    if (index < STATIONS_FROM_REST && !job->model->autonomous) { /* a saddle may lie close by */
        hg_search_from(&at->set, &wishes, hg_orbit_set_rest(&at->set));
        if (!job->brief) {
            hg_seek_saddle(&at->set, hg_orbit_set_rest(&at->set), 1);
        }
    }
    for (int k = 0; k < STARTS_PER_VALUE; k++) {
        hg_region_start(&at->region, index * STARTS_PER_VALUE + k, &at->states[k * m]);
        starts[k] = (hg_search_start){&at->set, &at->region, &at->states[k * m]};
    }
}

/* The starts of several stations ride the lanes together. With onwards, each new branch is
 * searched for those that it leads to. */
static void search_stations(search *a, int starts, bool onwards) {
    const hg_family *const job = a->job;
    const hg_wishes wishes = wishes_of(a);
    const int stations = (starts - 1) / STARTS_PER_VALUE + 1;
    const int at_once = job->model->state_count > FEW_STATES ? 2 : STATIONS_AT_ONCE;
    for (int first = 0; first < stations && !is_full(a); first += at_once) {
        const int count = stations - first < at_once ? stations - first : at_once;
        const size_t total = (size_t)count * STARTS_PER_VALUE;
        const hg_mark mark = hg_scratch_mark(job->context);
        station_search *const all = HG_SCRATCH(job->context, station_search, count);
        hg_search_start *const list = HG_SCRATCH(job->context, hg_search_start, total);
        for (int k = 0; k < count; k++) {
            open_station(a, first + k, true, &all[k], &list[k * STARTS_PER_VALUE]);
        }
        hg_search_from_all(hg_wide_search_new(all[0].set.shooter, (hg_means){1, job->lanes}, total),
                           &wishes, list, total);
        for (int k = 0; k < count && !is_full(a); k++) {
            hg_set_progress(job->context, (double)(first + k) / stations);
            follow_seeds(a, all[k].set.first, all[k].set.value);
            if (onwards) {
                branch_out(a);
            }
        }
        hg_release(job->context, mark);
    }
}

/* Follows the first orbit of a station that is wanted. */
static void follow_first(search *a, int index) {
    const hg_wishes wishes = wishes_of(a);
    const hg_mark mark = hg_scratch_mark(a->job->context);
    station_search at;
    hg_search_start starts[STARTS_PER_VALUE];
    open_station(a, index, false, &at, starts);
    for (int k = 0; k < STARTS_PER_VALUE; k++) {
        hg_search_from(&at.set, &wishes, starts[k].state);
    }
    for (const hg_orbit *orbit = at.set.first; orbit != NULL && a->pieces == 0;
         orbit = orbit->next) {
        if ((a->sought & hg_cycles_bit(orbit->cycles)) && (a->rotations || !orbit->drifts) &&
            !may_be_of_chaos(a->job, orbit)) {
            follow_seed(a, orbit, at.set.value);
        }
    }
    hg_release(a->job->context, mark);
}

/* The orbit on which the motion from rest settles at the far end, as a single curve has it. */
static void seek_far_end(search *a) {
    const hg_family *const job = a->job;
    const hg_mark mark = hg_scratch_mark(job->context);
    hg_orbit_set orbit_set = rough_orbit_set(job, job->to);
    if (!job->model->autonomous &&
        hg_find_forced(orbit_set.shooter, job->to, NULL, &orbit_set.point) == HG_OK) {
        follow_seeds(a, hg_orbit_set_try(&orbit_set, orbit_set.point.start, 1, NAN), job->to);
    }
    hg_release(job->context, mark);
}

void hg_add_all_branches(hg_family *job, int most_cycles, int starts) {
    const hg_branch *const branch = job->branch;
    search a = {.job = job,
                .sought = 2 * hg_cycles_bit(most_cycles) - 1,
                .rotations = job->rotations || hg_curve_drifts(job),
                .pieces = branch->count > 0 ? branch->piece[branch->count - 1] : 0};
    const int warnings = hg_warning_count(job->context);
    branch_out(&a);
    seek_far_end(&a);
    branch_out(&a);
    search_stations(&a, starts, true);
    hg_drop_warnings(job->context, warnings);
    if (is_full(&a)) {
        hg_piece last = {0};
        hg_stop_piece(job, branch->value[branch->count - 1],
                      "there are too many branches; narrow the range, or lower Cycles", &last);
        job->stops[0] = '\0';
        job->stops_told = 0;
        hg_note_stop(job, "The search stops", &last);
    }
}

void hg_add_rotations(hg_family *job, int starts) {
    const hg_branch *const branch = job->branch;
    search a = {.job = job,
                .sought = hg_cycles_bit(job->axis.cycles),
                .rotations = true,
                .only_rotations = true,
                .pieces = branch->count > 0 ? branch->piece[branch->count - 1] : 0};
    const int warnings = hg_warning_count(job->context);
    search_stations(&a, starts, false);
    hg_drop_warnings(job->context, warnings);
}

static bool search_for_one(hg_family *job, int starts, bool rotations) {
    search a = {.job = job, .sought = hg_cycles_bit(job->axis.cycles), .rotations = rotations};
    const int warnings = hg_warning_count(job->context);
    for (int index = 0; index * STARTS_PER_VALUE < starts && a.pieces == 0; index++) {
        follow_first(&a, index);
    }
    hg_drop_warnings(job->context, warnings);
    return a.pieces > 0;
}

/* One with a drift is the last resort. */
bool hg_add_one_branch(hg_family *job, int starts) {
    return search_for_one(job, starts, job->rotations) ||
           (job->may_drift && !job->rotations && search_for_one(job, starts, true));
}
