#include "curves/balance_branches.h"

#include "curves/balance_curve.h"
#include "curves/spectra.h"

#include <math.h>
#include <stdio.h>

enum {
    STARTS_PER_VALUE = 8,
    ROUGH_HIGHEST = 3, /* harmonic, in the search */
    JACOBIANS = 12,
    INVERSE_ITERATIONS = 5,
    BRANCH_STEPS = 50,
    MAX_PIECES = 200
};

/* Of an orbit's size: more than a chord strays from its branch. */
static const double KNOWN = 0.01;
static const double SAME_ORBIT = 1e-6;
static const double PRESENT = 1e-4;       /* a harmonic that is more than an error */
static const double NEAR_JUNCTION = 2e-3; /* the same, a last step away from a flip */
/* The first step off a junction, in its scales. A shorter one is tried if it fails. */
static const double LEAVING[] = {0.02, 0.004, 0.06};
/* Starts have sizes between these multiples of the largest known orbit's. */
static const double SMALLEST_START = 0.1;
static const double LARGEST_START = 50.0;

typedef struct {
    hg_lookout lookout; /* first, so that a pointer to it is one to the whole */
    hg_family *job;
    hg_spectra spectra;
    int most_cycles;
    int pieces;
    size_t visited; /* bifurcations */
    /* Of the branch that is followed. */
    const hg_curve *curve;
    hg_orbit_spectrum seed;
    bool closed;
} survey;

static bool ends(hg_lookout *lookout, hg_place place, const hg_point *point) {
    survey *const s = (survey *)lookout;
    const hg_orbit_spectrum orbit = hg_spectrum_of(&s->spectra, s->curve, point->z);
    const bool at_seed = hg_spectra_apart(&s->spectra, &orbit, &s->seed) <
                         (place == HG_AT_HOME ? SAME_ORBIT : NEAR_JUNCTION);
    s->closed = place == HG_AT_HOME && at_seed;
    const bool joins =
        place == HG_AT_JUNCTION ||
        (place == HG_AT_BRANCH_POINT && hg_spectrum_cycles(&orbit, NEAR_JUNCTION) < orbit.cycles);
    hg_discard(s->job->context, orbit.waves);
    return s->closed || (joins && !at_seed);
}

static void follow(survey *s, hg_piece *piece, double home) {
    const size_t first = s->job->branch->count;
    s->lookout.home = home;
    s->curve = piece->curve;
    s->seed = hg_spectrum_of(&s->spectra, piece->curve, piece->point.z);
    s->closed = false;
    piece->course = hg_course_of(s->job, s->job->from, s->job->to);
    piece->course.lookout = &s->lookout;
    piece->course.steps = s->pieces > 0 ? BRANCH_STEPS : 0;
    piece->stop[0] = '\0';
    hg_record_spectra(&s->spectra, piece->curve, &piece->point);
    hg_follow_piece(s->job, piece, s->pieces + 1);
    hg_settle_last_stretch(s->job, first);
}

static void note_stop(const survey *s, const hg_piece *piece) {
    char opening[64];
    (void)snprintf(opening, sizeof opening, "Piece %d, of period %d, stops", s->pieces + 1,
                   piece->curve->cycles);
    hg_note_stop(s->job, opening, piece);
}

static bool is_known(const survey *s, const hg_curve *curve, const double *z) {
    const hg_orbit_spectrum orbit = hg_spectrum_of(&s->spectra, curve, z);
    const bool known = hg_spectrum_cycles(&orbit, PRESENT) < orbit.cycles ||
                       hg_distance_to_rows(&s->spectra, &orbit, s->job->branch->count) < KNOWN;
    hg_discard(s->job->context, orbit.waves);
    return known;
}

/* Follows the branch through a described point to both sides, or once around, if it is new. */
static void follow_seed(survey *s, hg_piece *piece, double value) {
    const hg_family *const job = s->job;
    hg_branch *const branch = job->branch;
    const size_t first = branch->count;
    if (is_known(s, piece->curve, piece->point.z)) {
        return;
    }
    hg_point seed = hg_point_new(piece->curve);
    hg_point_copy(piece->curve, &piece->point, &seed);
    s->closed = false;
    for (int side = 0; side < 2 && !s->closed; side++) {
        const double towards = side == 0 ? job->from : job->to;
        if (value != towards) {
            hg_point_copy(piece->curve, &seed, &piece->point);
            hg_point_head(piece->curve, towards - value, &piece->point);
            branch->count -= branch->count > first; /* the seed comes again */
            follow(s, piece, value);
            note_stop(s, piece);
        }
        if (side == 0) {
            hg_branch_reverse(job->model, first, branch);
        }
    }
    hg_file_spectra(&s->spectra, first);
    s->pieces++;
}

/* In scratch memory, without a point so far. highest is 0 for the harmonics of the options. NULL if
 * it would pass a limit. */
static hg_curve *new_curve(const survey *s, int cycles, int highest, double value) {
    const hg_family *const job = s->job;
    hg_options options = *job->options;
    hg_axis axis = job->axis;
    axis.cycles = cycles;
    if (cycles > 1 || highest > 0) {
        options.harmonic_count = cycles * (highest > 0 ? highest : s->spectra.highest) + 1;
        int *const harmonics = HG_SCRATCH(job->context, int, options.harmonic_count);
        for (int k = 0; k < options.harmonic_count; k++) {
            harmonics[k] = k;
        }
        options.harmonics = harmonics;
    }
    options.cycles = cycles;
    job->parameters[axis.parameter] = value;
    const hg_problem problem = {
        .model = job->model,
        .parameters = job->parameters,
        .options = &options,
        .forcing = job->model->autonomous ? 0.0 : hg_axis_frequency(&axis, value) / cycles,
        .sticks = job->sticks};
    hg_curve *curve = NULL;
    return hg_new_balance_curve(job->context, &problem, &axis, &curve) == HG_OK ? curve : NULL;
}

/* The direction that the equations nearly leave free at a point, beside the chord of its branch. It
 * is found by inverse iteration. */
static bool find_way_out(hg_curve *curve, const double *chord, hg_point *point, double *way) {
    const int size = curve->size;
    if (curve->kind->evaluate(curve, point->z, point->scales) != HG_OK ||
        !hg_curve_tangent(curve, chord, point->scales, point)) {
        return false;
    }
    const hg_lu *const lu = &curve->lu;
    for (int i = 0; i < size; i++) {
        way[i] = sin((double)i * i + 1.0) * point->scales[i];
    }
    for (int k = 0; k < INVERSE_ITERATIONS; k++) {
        for (int i = 0; i < size; i++) {
            way[i] = i + 1 < size ? way[i] / point->scales[i] / lu->row_scales[i] : 0.0;
        }
        hg_lu_solve(lu, way);
        for (int i = 0; i < size; i++) {
            way[i] *= point->scales[i];
        }
        hg_scaled_normalise(size, point->scales, way);
    }
    return isfinite(way[0]);
}

static bool step_off(const survey *s, size_t row, int side, hg_piece *piece) {
    static const hg_effort effort = {.iterations = 12, .halvings = 4};
    const hg_branch *const branch = s->job->branch;
    hg_curve *const curve = piece->curve;
    hg_point at = hg_point_new(curve);
    double *const chord = HG_SCRATCH(curve->context, double, 2 * curve->size);
    double *const way = chord + curve->size;
    for (int end = 0; end < 2; end++) {
        const size_t near = row + (size_t)(2 * end - 1);
        const bool beside = near < branch->count && branch->piece[near] == branch->piece[row];
        hg_place_spectrum(&s->spectra.rows[beside ? near : row], curve, end == 0 ? way : chord);
    }
    hg_add_scaled(chord, -1.0, way, curve->size);
    hg_place_spectrum(&s->spectra.rows[row], curve, at.z);
    hg_scale_balance_point(curve, &at);
    bool found = false;
    const bool open = find_way_out(curve, chord, &at, way);
    piece->point = hg_point_new(curve);
    for (size_t k = 0; k < sizeof LEAVING / sizeof *LEAVING && open && !found; k++) {
        for (int i = 0; i < curve->size; i++) {
            chord[i] = side * way[i];
            piece->point.z[i] = at.z[i] + LEAVING[k] * chord[i];
        }
        found = hg_curve_correct(curve, chord, at.scales, effort, &piece->point) &&
                hg_curve_describe(curve, &piece->point);
    }
    return found;
}

static void leave_junction(survey *s, size_t row, int cycles, int side) {
    hg_family *const job = s->job;
    hg_branch *const branch = job->branch;
    const size_t first = branch->count;
    hg_piece piece = {.curve = new_curve(s, cycles, 0, branch->value[row])};
    if (piece.curve == NULL || !step_off(s, row, side, &piece)) {
        hg_stop_piece(job, branch->value[row],
                      piece.curve != NULL ? "no branch was found that leaves there"
                                          : "its orbits would have too many harmonics",
                      &piece);
        hg_note_stop(job, "A bifurcation is not followed", &piece);
        return;
    }
    if ((piece.point.parameter - job->from) * (piece.point.parameter - job->to) > 0.0) {
        return;
    }
    hg_branch_repeat(job->context, job->model, row, cycles / branch->cycles[row], branch);
    branch->piece[first] = s->pieces + 1;
    follow(s, &piece, NAN);
    branch->stable[first] = branch->stable[first + 1];
    hg_file_spectra(&s->spectra, first);
    double farthest = 0.0;
    for (size_t k = 1; k < 4; k++) {
        const hg_orbit_spectrum *const orbit =
            &s->spectra.rows[first + 1 + k * (branch->count - first - 2) / 4];
        farthest = fmax(farthest, hg_distance_to_rows(&s->spectra, orbit, first));
    }
    if (farthest < KNOWN) {
        hg_branch_truncate(first, branch);
        return;
    }
    note_stop(s, &piece);
    s->pieces++;
}

static bool is_full(const survey *s) {
    return s->pieces >= MAX_PIECES || s->job->branch->count >= HG_MAX_BRANCH_POINTS;
}

/* The table of bifurcations is the list of work: each branch that is added lengthens it. */
static void visit_bifurcations(survey *s) {
    const hg_branch *const branch = s->job->branch;
    for (; s->visited < branch->bifurcation_count && !is_full(s); s->visited++) {
        const hg_bifurcation at = branch->bifurcations[s->visited];
        const int cycles = branch->cycles[at.point];
        const hg_mark mark = hg_scratch_mark(s->job->context);
        if (at.kind == HG_BIFURCATION_BRANCH) {
            leave_junction(s, at.point, cycles, 1);
            leave_junction(s, at.point, cycles, -1);
        } else if (at.kind == HG_BIFURCATION_FLIP && 2 * cycles <= s->most_cycles) {
            leave_junction(s, at.point, 2 * cycles, 1);
        }
        hg_release(s->job->context, mark);
    }
}

/* The known orbit of one cycle that is largest, or else nearest to a value. */
static const hg_orbit_spectrum *pick_row(const survey *s, double value, bool largest) {
    const hg_orbit_spectrum *best = s->spectra.rows;
    double most = -INFINITY;
    for (const hg_orbit_spectrum *at = best; at < s->spectra.rows + s->job->branch->count; at++) {
        const double merit = largest ? hg_spectrum_size(at) : -fabs(at->value - value);
        if (at->cycles == 1 && merit > most) {
            best = at;
            most = merit;
        }
    }
    return best;
}

/* Start number index is the nearest known orbit, plus a free swing in the shape of that or of the
 * largest one. Its size, phase, offset and harmonic fill their ranges evenly. */
static void place_start(const survey *s, const hg_curve *curve, double value, int index,
                        double *z) {
    const hg_galerkin *const g = &hg_balance_of_curve(curve)->galerkin;
    const hg_orbit_spectrum *const near = pick_row(s, value, false);
    const hg_orbit_spectrum *const largest = pick_row(s, value, true);
    const hg_orbit_spectrum *const shape = index % 2 == 0 ? largest : near;
    double shares[3];
    for (int k = 0; k < 3; k++) { /* by the powers of the root of x^4 = x + 1 */
        shares[k] = fmod(0.5 + index * pow(1.2207440846057596, -1.0 - k), 1.0);
    }
    const double size = SMALLEST_START * pow(LARGEST_START / SMALLEST_START, sqrt(shares[0])) *
                        hg_spectrum_size(largest) / hg_spectrum_size(shape);
    const double turn[] = {size * cos(2.0 * HG_PI * shares[1]),
                           size * sin(2.0 * HG_PI * shares[1])};
    const int harmonic = index % 4 == 3 ? 1 + (int)(shares[2] * (2 * curve->cycles)) : 1;
    hg_place_spectrum(near, curve, z);
    for (int i = 0; i < shape->unknowns && 2 * harmonic < g->terms; i++) {
        const double *const wave = &shape->waves[2 * (i * shape->harmonics + 1)];
        double *const own = &z[i * g->terms];
        own[0] += index % 3 == 2 ? (2.0 * shares[2] - 1.0) * size * hypot(wave[0], wave[1]) : 0.0;
        own[2 * harmonic - 1] += turn[0] * wave[0] - turn[1] * wave[1];
        own[2 * harmonic] += turn[0] * wave[1] + turn[1] * wave[0];
    }
    z[curve->size - 1] = value;
}

/* Many starts lead to one rough orbit, which is taken further only once. */
static void search_value(survey *s, int cycles, int station) {
    const hg_family *const job = s->job;
    const double value = hg_inner_value(job, station);
    hg_curve *const rough =
        new_curve(s, cycles, (int)fmin(ROUGH_HIGHEST, s->spectra.highest), value);
    hg_piece piece = {0};
    hg_orbit_spectrum found[STARTS_PER_VALUE];
    double *const z = rough != NULL ? HG_SCRATCH(job->context, double, rough->size) : NULL;
    for (int k = 0, count = 0; k < STARTS_PER_VALUE && rough != NULL && !is_full(s); k++) {
        place_start(s, rough, value, station * STARTS_PER_VALUE + k, z);
        if (!hg_solve_balance_at(rough, z, JACOBIANS) || is_known(s, rough, z)) {
            continue;
        }
        found[count] = hg_spectrum_of(&s->spectra, rough, z);
        int same = 0;
        while (same < count && hg_spectra_apart(&s->spectra, &found[count], &found[same]) > KNOWN) {
            same++;
        }
        piece.curve = piece.curve != NULL ? piece.curve : new_curve(s, cycles, 0, value);
        if (same < count || piece.curve == NULL) {
            continue;
        }
        piece.point = hg_point_new(piece.curve);
        hg_place_spectrum(&found[count++], piece.curve, piece.point.z);
        if (hg_solve_balance_at(piece.curve, piece.point.z, 2 * JACOBIANS) &&
            !is_known(s, piece.curve, piece.point.z) &&
            hg_settle_balance_point(piece.curve, &piece.point)) {
            follow_seed(s, &piece, value);
        }
    }
    hg_end_balance_curve(rough);
    hg_end_balance_curve(piece.curve);
}

/* The orbits that a single curve would begin with: at the ends, and limit cycles also within. */
static hg_status follow_usual_orbits(survey *s, int starts) {
    const hg_family *const job = s->job;
    hg_status status = HG_OK;
    for (int k = 0; k < 2 + (job->model->autonomous ? starts / (4 * STARTS_PER_VALUE) : 0); k++) {
        const double value = k == 0 ? job->from : (k == 1 ? job->to : hg_inner_value(job, k - 2));
        const hg_mark mark = hg_scratch_mark(job->context);
        hg_piece piece = {0};
        status =
            hg_begin_piece_at(job, k == 0 || job->model->autonomous ? job->options->guess : NULL,
                              value, k == 1 ? job->from : job->to, &piece);
        if (status == HG_OK) {
            const hg_balance *const balance = hg_balance_of_curve(piece.curve);
            s->spectra.highest = balance->harmonics[balance->count - 1];
            follow_seed(s, &piece, value);
        }
        hg_release(job->context, mark);
    }
    return s->pieces > 0 ? HG_OK : status;
}

hg_status hg_balance_all_branches(hg_family *job, int most_cycles, int starts) {
    survey s = {.lookout = {.home = NAN, .ends = ends},
                .job = job,
                .spectra.job = job,
                .most_cycles = most_cycles};
    const int stations = job->model->autonomous ? 0 : (starts - 1) / STARTS_PER_VALUE + 1;
    HG_TRY(follow_usual_orbits(&s, starts));
    visit_bifurcations(&s);
    for (int k = 0; k < stations * most_cycles && !is_full(&s); k++) {
        const hg_mark mark = hg_scratch_mark(job->context);
        hg_set_progress(job->context, (double)k / (stations * most_cycles));
        search_value(&s, 1 + k / stations, k % stations);
        hg_release(job->context, mark);
        visit_bifurcations(&s);
    }
    if (is_full(&s)) {
        hg_piece last = {0};
        hg_stop_piece(job, job->branch->value[job->branch->count - 1],
                      "there are too many branches; narrow the range, or lower Cycles", &last);
        hg_note_stop(job, "The search stops", &last);
    }
    return HG_OK;
}
