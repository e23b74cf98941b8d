/* The coordinates of a structure's model.
 *
 * A reduced model is the Galerkin projection on the lowest modes and on corrections for the rest:
 * the static deflections under the elements, loads and stops, and under the damping forces and the
 * Linear terms of the modes. Elements that are too many for that are left to the modes.
 * Unless the modes were asked for, the deflections under the inertia of those follow, and their
 * share in a motion tells its error. Where that would take many modes, most of which the forces
 * hardly excite, a Krylov space of the forces stands in for all but the lowest. The modes of the
 * whole span are the coordinates.
 *
 * The static corrections are the residual flexibility of MacNeal (1971). */
#include "structure/equations.h"

#include "numerics/orthogonal.h"

#include <math.h>
#include <string.h>

enum {
    FEWEST_MODES = 6,   /* beside the rigid ones */
    FRUGAL_MODES = 3,   /* the same for a frugal purpose */
    MOST_FOR_BAND = 32, /* more would make stability cost far more than a balance */
    FIRST_KRYLOV = 44,  /* two rounds make that nearly HG_MAX_MODES */
    FEWEST_UNCORRECTED = 18,
    MOST_SHAPES = 150,
    MOST_NUMBERS = 20000, /* in the matrices: beyond that modes make the quicker model */
    MOST_NODES = 1700000, /* of the tape, for the derivatives of the elements */
    FEW_PORTS = 8,        /* for more, stability does without the last step of the correction */
    WAVE_FREQUENCIES = 4,
    MOST_WAVES = 32
};

/* Modes are kept up to this multiple of the forcing frequency, or twice its highest harmonic. */
static const double BAND = 6.0;

/* What is left of a correction beside the earlier shapes is noise below this share of it. */
static const double NOTHING_NEW = 1e-9;

/* Damping forces that deflect a vibrating mode out of the span by less than this are left out. */
static const double WEAK_COUPLING = 1e-7;

/* The rate of decay, over the frequency, that lets one response stand for those nearby. */
static const double WAVE_WIDTH = 0.2;

/* Without a forcing frequency, a Krylov space resolves this multiple of the modes that are known.
 */
static const double KRYLOV_REACH = 30.0;

/* The share of a Krylov space, at its end, that tells the error. */
static const double KRYLOV_TAIL = 0.1;

/* Of the largest entry of the shapes: q1 takes no part in them. */
static const double AT_REST = 1e-8;

typedef struct {
    hg_context *context;
    const hg_system *system;
    const hg_spectrum *spectrum;
    hg_mode_source *source;
    void *user;
    int room; /* for shapes */
    int count;
    double *shapes; /* orthonormal in M */
    double *duals;  /* M shapes */
} basis;

static double *new_vectors(const basis *b, int count) {
    return HG_SCRATCH(b->context, double, count * b->system->size);
}

/* Adds what is new in x, if that is longer than least and than noise. x is destroyed. */
static void extend(basis *b, double *x, double least) {
    const int n = b->system->size;
    if (b->count >= b->room || b->count == n) {
        return;
    }
    hg_poll(b->context);
    const size_t room = (size_t)(b->count + 1) * (size_t)n;
    b->shapes = hg_reserve(b->context, b->shapes, room, sizeof(double));
    b->duals = hg_reserve(b->context, b->duals, room, sizeof(double));
    double *const dual = &b->duals[b->count * n];
    hg_remove_projections(x, n, b->shapes, b->duals, b->count, dual); /* the shares, for now */
    const double known = sqrt(hg_inner(dual, dual, b->count));
    hg_remove_projections(x, n, b->shapes, b->duals, b->count, NULL);
    hg_system_multiply(b->system, HG_M, x, dual);
    const double length = sqrt(hg_inner(x, dual, n));
    if (length > fmax(least, NOTHING_NEW * known)) {
        for (int i = 0; i < n; i++) {
            b->shapes[b->count * n + i] = x[i] / length;
            dual[i] /= length;
        }
        b->count++;
    }
}

static double *copy_of(const basis *b, const double *vectors, int count) {
    double *const copy = new_vectors(b, count);
    for (int i = 0; vectors != NULL && i < count * b->system->size; i++) {
        copy[i] = vectors[i];
    }
    return copy;
}

static void extend_by_all(basis *b, const double *vectors, int count) {
    double *const x = copy_of(b, vectors, count);
    for (int j = 0; j < count; j++) {
        extend(b, &x[j * b->system->size], 0.0);
    }
}

static hg_status add_deflections(basis *b, const double *forces, int count) {
    double *const x = copy_of(b, forces, count);
    HG_TRY(hg_deflect(b->context, b->system, b->spectrum, count, x));
    extend_by_all(b, x, count);
    return HG_OK;
}

/* The deflections under one matrix times count shapes. */
static double *deflections_under(const basis *b, int matrix, int first, int count) {
    const int n = b->system->size;
    double *const x = new_vectors(b, count);
    for (int j = 0; j < count; j++) {
        hg_system_multiply(b->system, matrix, &b->shapes[(first + j) * n], &x[j * n]);
    }
    return hg_deflect(b->context, b->system, b->spectrum, count, x) == HG_OK ? x : NULL;
}

/* Proportional damping adds nothing here. */
static hg_status add_damping(basis *b, int modes) {
    double *const x = deflections_under(b, HG_C, 0, modes);
    for (int j = 0; j < modes && x != NULL; j++) {
        const double square = fmax(b->spectrum->squares[j], b->spectrum->softest);
        extend(b, &x[j * b->system->size], WEAK_COUPLING / sqrt(square));
    }
    return x != NULL ? HG_OK : HG_ARGUMENT;
}

static hg_status add_linear_terms(basis *b, int first, int count) {
    for (int m = HG_FIRST_LINEAR; m < b->system->matrix_count; m++) {
        const double *const x = deflections_under(b, m, first, count);
        if (x == NULL) {
            return HG_ARGUMENT;
        }
        extend_by_all(b, x, count);
    }
    return HG_OK;
}

/* Where too many modes lie below the forcing, responses at some frequencies near it stand in. */
static void add_waves(basis *b, const hg_ports *of, double low, double high) {
    const int count = of->count;
    const double *const ports =
        hg_directions_full(b->context, &b->system->directions, of->first, count, b->system->size);
    const size_t entries = hg_entry_count(b->system);
    double *const real = HG_SCRATCH(b->context, double, 2 * entries);
    const int last = b->count + MOST_WAVES;
    for (int k = 0; k < WAVE_FREQUENCIES && b->count < last; k++) {
        const double frequency = low * pow(high / low, (k + 0.5) / WAVE_FREQUENCIES);
        double *const x = copy_of(b, ports, count);
        double *const y = new_vectors(b, count);
        const hg_mixture z = hg_dynamic_stiffness(NULL, WAVE_WIDTH * frequency, frequency);
        hg_system_combine(b->system, &z, real, real + entries);
        if (hg_system_solve(b->context, b->system, real, real + entries, false, count, x, y)) {
            extend_by_all(b, x, count);
            extend_by_all(b, y, count);
        }
    }
}

/* The greatest frequency or rate of decay that a single coordinate has while the others are held.
 */
static double fastest_rate(const hg_system *system) {
    double fastest = 0.0;
    for (int i = 0; i < system->size; i++) {
        const size_t k = hg_system_place(system, i, i);
        const double mass = system->values[HG_M][k];
        fastest = fmax(fastest, fmax(sqrt(fabs(system->values[HG_K][k]) / mass),
                                     fabs(system->values[HG_C][k]) / mass));
    }
    return fastest;
}

static double stiffness_of(const hg_system *system, const hg_origin *origin,
                           const hg_purpose *purpose) {
    const double slowest = fmax(sqrt(origin->spectrum.softest), purpose->frequencies[0]);
    return slowest > 0.0 ? fastest_rate(system) / slowest : 0.0;
}

static size_t count_numbers(const hg_system *system, int first, int end) {
    size_t numbers = 0;
    for (int m = first; m < end; m++) {
        for (size_t k = 0; k < hg_entry_count(system); k++) {
            numbers += system->values[m][k] != 0.0;
        }
    }
    return numbers;
}

static int count_below(const hg_spectrum *spectrum, double frequency) {
    int count = 0;
    while (count < spectrum->count && spectrum->squares[count] <= frequency * frequency) {
        count++;
    }
    return count;
}

double hg_band(const hg_purpose *purpose) {
    return fmax(BAND, 2.0 * purpose->harmonics) * purpose->frequencies[1];
}

/* Sets modes and covers, and finds the true_modes among them that are to be eigenvectors. */
static hg_status choose_modes(const basis *b, const hg_purpose *purpose, hg_origin *origin,
                              int *true_modes) {
    hg_spectrum *const spectrum = &origin->spectrum;
    const double band = hg_band(purpose);
    if (count_below(spectrum, band) == spectrum->count && spectrum->count <= MOST_FOR_BAND) {
        HG_TRY(b->source(b->context, b->user, MOST_FOR_BAND + 1, spectrum));
    }
    const int in_band = count_below(spectrum, band);
    const bool many = in_band > MOST_FOR_BAND;
    const int fewest = count_below(spectrum, 0.0) + (purpose->frugal ? FRUGAL_MODES : FEWEST_MODES);
    const int for_band = !many ? in_band : (purpose->harmonics > 0 ? 0 : FIRST_KRYLOV);
    origin->covers = !many || purpose->harmonics == 0;
    origin->modes = (int)fmin(fmax(fmax(fewest, for_band), purpose->modes), origin->whole.size);
    origin->corrected = origin->modes + origin->ports.count <= b->room;
    if (origin->corrected) {
        origin->most_modes = (int)fmin(b->room - origin->ports.count, HG_MAX_MODES);
    } else {
        origin->modes = (int)fmin(fmax(origin->modes, FEWEST_UNCORRECTED), origin->most_modes);
        origin->covers = origin->covers && origin->modes >= in_band;
    }
    /* A free motion is sought by the number of its mode. */
    const bool krylov = origin->modes > fmax(fewest, MOST_FOR_BAND) && purpose->harmonics == 0 &&
                        !purpose->by_amplitude && origin->corrected;
    *true_modes = krylov ? fewest : origin->modes;
    return *true_modes > spectrum->count ? b->source(b->context, b->user, *true_modes, spectrum)
                                         : HG_OK;
}

/* Shifted and inverted: each block is (K + s C + s^2 M) \ M times the one before, beginning with
 * the shapes from first on. */
static void add_krylov(basis *b, int first, int count, double rate) {
    const int n = b->system->size;
    double *const matrix = HG_SCRATCH(b->context, double, hg_entry_count(b->system));
    const hg_mixture z = hg_dynamic_stiffness(NULL, rate, 0.0);
    hg_system_combine(b->system, &z, matrix, NULL);
    for (const int last = b->count + count; first < b->count && b->count < last;) {
        const hg_mark mark = hg_scratch_mark(b->context);
        const int width = b->count - first;
        double *const x = copy_of(b, &b->duals[first * n], width);
        first = b->count;
        if (hg_system_solve(b->context, b->system, matrix, NULL, false, width, x, NULL)) {
            extend_by_all(b, x, width);
        }
        hg_release(b->context, mark);
    }
}

static double krylov_rate(const basis *b, const hg_purpose *purpose) {
    const double known = sqrt(fabs(b->spectrum->squares[b->spectrum->count - 1]));
    return purpose->frequencies[1] > 0.0 ? purpose->frequencies[1]
                                         : fmin(KRYLOV_REACH * known, fastest_rate(b->system));
}

static bool moves_first(const basis *b) {
    const int n = b->system->size;
    double first = 0.0;
    double largest = 0.0;
    for (int k = 0; k < b->count * n; k++) {
        largest = fmax(largest, fabs(b->shapes[k]));
        first = k % n == 0 ? fmax(first, fabs(b->shapes[k])) : first;
    }
    return first > AT_REST * largest;
}

/* No force acts at a port that only measures, and on a fine mesh its deflection is stiff. */
static hg_status add_forces(basis *b, const hg_origin *origin) {
    const hg_ports *const ports = &origin->ports;
    bool pushed = false;
    for (int k = 0; k < ports->first; k++) {
        const int at = ports->shares.starts[k];
        pushed = pushed || (at < ports->shares.starts[k + 1] && ports->shares.rows[at] == 0);
    }
    const int first =
        origin->corrected ? ports->first + !pushed : hg_first_direction(origin, HG_OF_LOAD);
    const int count = ports->first + (origin->corrected ? ports->count : 0) - first;
    return add_deflections(
        b, hg_directions_full(b->context, &b->system->directions, first, count, b->system->size),
        count);
}

/* Adds the last step of the correction, and sets the count of the shapes that tell the error. */
static hg_status add_tail(basis *b, const hg_purpose *purpose, int modes, hg_origin *origin) {
    int corrected = b->count;
    if (modes < origin->modes) {
        const int width = corrected - modes;
        add_krylov(b, modes, origin->modes - modes, krylov_rate(b, purpose));
        /* A space that ended early holds all that the forces excite. */
        const bool ended = b->count < corrected + origin->modes - modes && b->count < b->room;
        corrected =
            ended ? b->count
                  : b->count - (int)fmin(fmax(width, KRYLOV_TAIL * b->count), b->count - corrected);
    } else if (!origin->covers && origin->corrected) {
        add_waves(b, &origin->ports, 0.5 * purpose->frequencies[0], 2.0 * purpose->frequencies[1]);
    } else if (!purpose->balance || origin->ports.count <= FEW_PORTS) {
        HG_TRY(add_deflections(b, &b->duals[modes * b->system->size], corrected - modes));
        HG_TRY(add_linear_terms(b, modes, corrected - modes));
    }
    origin->tail_count = b->count - corrected;
    return HG_OK;
}

static hg_status span(basis *b, const hg_purpose *purpose, int modes, hg_origin *origin) {
    extend_by_all(b, b->spectrum->shapes, modes);
    /* Rigid modes that Modes leaves out would have no static deflection. */
    const int unheld = count_below(b->spectrum, 0.0);
    extend_by_all(b, b->spectrum->shapes, unheld > modes ? unheld : 0);
    if (b->count < modes || b->count < unheld || modes < 1) {
        return hg_fail(b->context, HG_LIMIT,
                       "With so many elements a model has room for %d modes, which are too few. "
                       "Give fewer Modes, or use harmonic balance.",
                       b->room);
    }
    HG_TRY(add_forces(b, origin));
    if (purpose->start != NULL && !origin->asked) {
        extend_by_all(b, purpose->start, 2);
    }
    HG_TRY(add_damping(b, modes));
    HG_TRY(add_linear_terms(b, 0, modes));
    return origin->asked ? HG_OK : add_tail(b, purpose, modes, origin);
}

/* The duals of the shapes that tell the error. Where the correction is not whole, the last third of
 * the modes join them. */
static const double *tail_duals(const basis *b, int modes, hg_origin *origin) {
    const int n = b->system->size;
    const bool lacking = !origin->asked && (!origin->corrected || b->count == b->room);
    const int last_modes = lacking ? (modes + 2) / 3 : 0;
    double *const tail = new_vectors(b, origin->tail_count + last_modes);
    for (int t = 0; b->duals != NULL && t < origin->tail_count + last_modes; t++) {
        const int j = t < last_modes ? modes - 1 - t : b->count - 1 - (t - last_modes);
        hg_add_scaled(&tail[t * n], 1.0, &b->duals[j * n], n);
    }
    origin->tail_count += last_modes;
    return tail;
}

/* Reflects and scales the coordinates so that the first is q1. The masses stay equal. */
static void lead_with_first(const basis *b, hg_origin *origin) {
    const int n = b->system->size;
    const int r = b->count;
    double *const normal = HG_SCRATCH(b->context, double, r);
    for (int j = 0; j < r; j++) {
        normal[j] = b->shapes[j * n];
    }
    const double length = copysign(sqrt(hg_inner(normal, normal, r)), normal[0]);
    normal[0] += length;
    double *const mixes = HG_SCRATCH(b->context, double, r *r);
    double *const mixed = new_vectors(b, r);
    for (int k = 0; k < r * r; k++) {
        mixes[k] =
            (normal[k / r] * normal[k % r] / (length * normal[0]) - (k / r == k % r)) / length;
        hg_add_scaled(&mixed[k / r * n], mixes[k], &b->shapes[k % r * n], n);
    }
    for (int j = 0; j < r; j++) {
        mixed[j * n] = j == 0;
    }
    if (b->shapes != NULL) {
        memcpy(b->shapes, mixed, (size_t)(r * n) * sizeof *mixed);
    }
    origin->kept = hg_system_project(b->context, &origin->kept, mixes, r);
}

static hg_status adopt(basis *b, const hg_purpose *purpose, int modes, hg_origin *origin) {
    const int n = b->system->size;
    const int r = b->count;
    const double *const tail = tail_duals(b, modes, origin);
    HG_TRY(hg_find_modes_within(b->context, b->system, b->shapes, r));
    origin->kept = hg_system_project(b->context, b->system, b->shapes, r);
    origin->stiffness = stiffness_of(&origin->kept, origin, purpose);
    if (purpose->by_amplitude && moves_first(b)) {
        lead_with_first(b, origin);
    }
    const double mass = origin->kept.values[HG_M][0];
    origin->tail = HG_KEEP(b->context, double, origin->tail_count *r);
    for (int j = 0; j < r; j++) {
        double *const dual = &b->duals[j * n];
        hg_system_multiply(b->system, HG_M, &b->shapes[j * n], dual);
        for (int i = 0; i < n; i++) {
            dual[i] /= mass;
        }
        for (int t = 0; t < origin->tail_count; t++) {
            origin->tail[t * r + j] = hg_inner(&tail[t * n], &b->shapes[j * n], n) / sqrt(mass);
        }
    }
    origin->shapes = b->shapes;
    origin->duals = b->duals;
    return HG_OK;
}

/* Whether a model of the elements in the coordinates of a system can be made, and run. */
static bool holds_elements(const hg_origin *origin, const hg_system *system, bool history) {
    const hg_attachment_list *const laws = &origin->laws;
    return laws->switches <= HG_MAX_SWITCHES && hg_element_nodes(laws, system) <= MOST_NODES &&
           (history ? laws->sliders <= HG_MAX_ELEMENT_ROWS
                    : 2 * laws->sliders <= HG_MAX_BARRIERS &&
                          2 * system->size + laws->sliders <= HG_MAX_STATES);
}

/* The most shapes in which it can. */
static int find_room(const hg_origin *origin, const hg_purpose *purpose) {
    int slopes = 0;
    for (int e = 0; e < origin->laws.first[HG_OF_LOAD]; e++) {
        slopes += hg_slope_count(origin->laws.list[e].law);
    }
    const int by_states =
        purpose->history ? MOST_SHAPES : (HG_MAX_STATES - origin->laws.sliders) / 2;
    const double room = fmin(fmin(sqrt(MOST_NODES / (2.0 * slopes + 1.0)), by_states), MOST_SHAPES);
    return purpose->balance ? MOST_SHAPES : (int)room;
}

/* A time history also takes many more coordinates, if each has its own mass. */
static bool can_stay_whole(const hg_origin *origin, const hg_purpose *purpose) {
    const hg_system *const whole = &origin->whole;
    const bool lumped = count_numbers(whole, HG_M, HG_M + 1) == (size_t)whole->size;
    const int most = purpose->history && lumped ? HG_MAX_ELEMENT_ROWS : HG_MAX_COORDINATES;
    return whole->size <= most &&
           (purpose->balance || holds_elements(origin, whole, purpose->history));
}

static hg_status choose_coordinates(basis b, int modes, const hg_purpose *purpose,
                                    hg_origin *origin) {
    const hg_system *const whole = &origin->whole;
    const bool possible = can_stay_whole(origin, purpose);
    const bool quick = whole->size <= HG_MAX_COORDINATES &&
                       origin->stiffness <= HG_MILD_STIFFNESS &&
                       count_numbers(whole, 0, whole->matrix_count) <= MOST_NUMBERS;
    const bool crowded = !purpose->balance && FEWEST_MODES + origin->ports.count > b.room;
    if (possible && (modes > 0 ? modes >= whole->size : quick || crowded)) {
        return HG_OK;
    }
    hg_origin reduced = *origin;
    const int others = origin->ports.first - hg_first_direction(origin, HG_OF_LOAD);
    reduced.asked = reduced.covers = modes > 0;
    reduced.modes = modes;
    reduced.most_modes = (int)fmin(fmax(b.room - 2 * others - 2, b.room / 2.0), HG_MAX_MODES);
    reduced.corrected = modes + origin->ports.count <= b.room;
    b.spectrum = &reduced.spectrum;
    if (modes == 0) {
        HG_TRY(choose_modes(&b, purpose, &reduced, &modes));
    }
    HG_TRY(span(&b, purpose, modes, &reduced));
    if (b.count < whole->size || !possible) {
        HG_TRY(adopt(&b, purpose, modes, &reduced));
        *origin = reduced;
    }
    return HG_OK;
}

static hg_status refuse_elements(hg_context *context, const hg_origin *origin) {
    return hg_fail(context, HG_LIMIT,
                   "The elements have %d jenkins and %d switches, but this function takes %d and "
                   "%d, and hg_simulate %d jenkins. Harmonic balance takes them all.",
                   origin->laws.sliders, origin->laws.switches, HG_MAX_BARRIERS / 2,
                   HG_MAX_SWITCHES, HG_MAX_ELEMENT_ROWS);
}

hg_status hg_reduce(hg_context *context, int modes, const hg_purpose *purpose,
                    hg_mode_source *source, void *user, hg_origin *origin) {
    const hg_attachment_list *const laws = &origin->laws;
    const int most_sliders = purpose->history ? HG_MAX_ELEMENT_ROWS : HG_MAX_BARRIERS / 2;
    if (!purpose->balance && (laws->switches > HG_MAX_SWITCHES || laws->sliders > most_sliders)) {
        return refuse_elements(context, origin);
    }
    origin->kept = origin->whole;
    HG_TRY(source(context, user, modes > 0 ? modes : 2 * FEWEST_MODES, &origin->spectrum));
    origin->stiffness = stiffness_of(&origin->whole, origin, purpose);
    basis b = {context, &origin->whole, NULL, source, user, .room = find_room(origin, purpose)};
    HG_TRY(choose_coordinates(b, modes, purpose, origin));
    origin->outline = purpose->balance && !holds_elements(origin, &origin->kept, false);
    return HG_OK;
}
