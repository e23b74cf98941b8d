#include "structure/reduction.h"

#include "structure/assembly.h"
#include "structure/equations.h"
#include "structure/krylov.h"

#include <math.h>
#include <string.h>

/* Relative errors: that which a reduction aims at, and that beyond which it warns. */
static const double AIM = 1e-6;
static const double DOUBTFUL = 1e-4;

/* Hundreds of orbits, each with its variational equations, may be so many times further off, and
 * their model may take that much less effort. */
static const double FRUGALITY = 10.0;

/* The aim is for the root mean square. A brief transient may be so many times further off. */
static const double BRIEF = 10.0;

/* A start that Modes loses more of than this warns, like any result that is so far off. */
static const double USABLE_LOSS = 0.02;

/* The effort of a model is its stiffness times its coordinates, and that of a beam grows up to
 * sevenfold in a round. One that takes this much is the last, unless its error is doubtful; and one
 * that takes the second is so in any case. */
static const double AMPLE_EFFORT = 1e4;
static const double MOST_EFFORT = 5e4;

typedef struct {
    hg_reduction *reduction;
    hg_purpose purpose;
    int modes;
} request;

static hg_status begin(hg_context *context, void *arguments) {
    request *const asked = arguments;
    hg_reduction *const kept = HG_KEEP(context, hg_reduction, 1);
    *kept = *asked->reduction;
    asked->reduction = kept;
    return hg_assemble(context, kept->structure, &kept->shared);
}

hg_status hg_reduction_new(hg_context *context, const hg_structure *structure, double tolerance,
                           hg_reduction **reduction) {
    hg_reduction first = {.context = context, .structure = structure, .tolerance = tolerance};
    request asked = {.reduction = &first};
    const hg_status status = hg_protect(context, begin, &asked);
    *reduction = status == HG_OK ? asked.reduction : NULL;
    return status;
}

static hg_status find_modes(hg_context *context, void *arguments) {
    const request *const asked = arguments;
    hg_origin *const shared = &asked->reduction->shared;
    hg_spectrum found;
    HG_TRY(hg_find_spectrum(context, &shared->whole, asked->modes, &found));
    shared->spectrum = found;
    return HG_OK;
}

/* An hg_mode_source that keeps the modes in the reduction's context. */
static hg_status lend_modes(hg_context *context, void *user, int count, hg_spectrum *spectrum) {
    hg_reduction *const reduction = user;
    const hg_origin *const shared = &reduction->shared;
    hg_status status = HG_OK;
    if (shared->spectrum.count < count && shared->spectrum.count < shared->whole.size) {
        status = hg_protect(reduction->context, find_modes, &(request){reduction, .modes = count});
    }
    *spectrum = shared->spectrum;
    return status == HG_OK ? HG_OK
                           : hg_fail(context, status, "%s", hg_error_message(reduction->context));
}

static hg_status make_model(hg_context *context, void *arguments) {
    request *const asked = arguments;
    hg_reduction *const reduction = asked->reduction;
    const hg_structure *const s = reduction->structure;
    hg_purpose *const purpose = &asked->purpose;
    hg_origin *const origin = HG_KEEP(context, hg_origin, 1);
    *origin = reduction->shared;
    purpose->by_amplitude = purpose->by_amplitude && origin->laws.autonomous;
    HG_TRY(hg_reduce(context, s->modes, purpose, lend_modes, reduction, origin));
    const bool needs_solver = s->solver != NULL && s->size > HG_SMALL_SYSTEM;
    origin->balances_kept = origin->asked || (purpose->threads && needs_solver);
    origin->kept.solver = purpose->threads ? NULL : s->solver;
    if (needs_solver && !origin->balances_kept) {
        origin->krylov = hg_krylov_new(context, origin, purpose);
    }
    return hg_build_model(context, &s->rest, origin, &reduction->model);
}

hg_status hg_reduction_model(hg_context *context, hg_reduction *reduction,
                             const hg_purpose *purpose, const hg_model **model) {
    request asked = {reduction, purpose != NULL ? *purpose : (hg_purpose){0}, 0};
    hg_purpose *const learnt = &reduction->learnt;
    asked.purpose.modes = asked.purpose.modes > learnt->modes ? asked.purpose.modes : learnt->modes;
    asked.purpose.start = learnt->start != NULL ? learnt->start : asked.purpose.start;
    if (asked.purpose.frequencies[1] == 0.0) {
        memcpy(asked.purpose.frequencies, learnt->frequencies, sizeof learnt->frequencies);
    }
    *learnt = asked.purpose;
    reduction->model = NULL;
    reduction->aim = fmax(learnt->frugal ? FRUGALITY * AIM : AIM, reduction->tolerance);
    reduction->lost = 0.0;
    reduction->largest = reduction->summed = (hg_squares){NAN, NAN};
    const hg_status status = hg_protect(context, make_model, &asked);
    *model = reduction->model;
    return status;
}

hg_status hg_structure_model(hg_context *context, const hg_structure *structure,
                             const hg_purpose *purpose, const hg_model **model) {
    hg_reduction *reduction = NULL;
    *model = NULL;
    HG_TRY(hg_reduction_new(context, structure, 0.0, &reduction));
    return hg_reduction_model(context, reduction, purpose, model);
}

const hg_origin *hg_chosen_origin(const hg_reduction *reduction) {
    const hg_origin *const origin = reduction->model != NULL ? hg_reduced(reduction->model) : NULL;
    return origin != NULL && !origin->asked ? origin : NULL;
}

bool hg_reduction_suits_frequency(hg_reduction *reduction, double frequency) {
    const hg_origin *const origin = hg_chosen_origin(reduction);
    double *const frequencies = reduction->learnt.frequencies;
    if (origin == NULL || frequencies[1] > 0.0) {
        return true;
    }
    frequencies[0] = frequencies[1] = frequency;
    const hg_spectrum *const spectrum = &origin->spectrum;
    const int next = origin->modes < spectrum->count ? origin->modes : spectrum->count - 1;
    return !(sqrt(spectrum->squares[next]) < hg_band(&reduction->learnt));
}

static hg_status keep_start(hg_context *context, void *arguments) {
    const request *const asked = arguments;
    const size_t count = 2 * (size_t)asked->reduction->shared.whole.size;
    asked->reduction->learnt.start =
        memcpy(HG_KEEP(context, double, count), asked->purpose.start, count * sizeof(double));
    return HG_OK;
}

bool hg_reduction_holds_start(hg_reduction *reduction, const double *whole, double *state) {
    const double lost = hg_reduce_state(reduction->model, whole, state);
    reduction->lost = fmax(reduction->lost, lost);
    return !(lost > reduction->aim) || hg_chosen_origin(reduction) == NULL ||
           reduction->learnt.start != NULL ||
           hg_protect(reduction->context, keep_start, &(request){reduction, {.start = whole}, 0}) !=
               HG_OK;
}

void hg_reduction_note(hg_reduction *reduction, const double *positions, size_t rows,
                       size_t row_step, size_t column_step) {
    const hg_origin *const origin = hg_chosen_origin(reduction);
    for (size_t row = 0; row < rows && origin != NULL; row++) {
        const int r = origin->kept.size;
        double y[HG_MAX_COORDINATES];
        for (int j = 0; j < r; j++) {
            y[j] = positions[row * row_step + (size_t)j * column_step];
        }
        hg_squares now = {hg_inner(y, y, r), 0.0};
        for (int k = 0; k < origin->tail_count; k++) {
            const double share = hg_inner(&origin->tail[k * r], y, r);
            now.tail += share * share;
        }
        if (isfinite(now.size)) {
            hg_squares *const largest = &reduction->largest;
            hg_squares *const summed = &reduction->summed;
            *largest = (hg_squares){fmax(largest->size, now.size), fmax(largest->tail, now.tail)};
            *summed = (hg_squares){fmax(summed->size, 0.0) + now.size,
                                   fmax(summed->tail, 0.0) + now.tail};
        }
    }
}

static double error_of(const hg_reduction *reduction, hg_squares seen) {
    const double error = seen.size == 0.0 ? 0.0 : sqrt(seen.tail / seen.size);
    return error < reduction->lost ? reduction->lost : error;
}

double hg_reduction_error(const hg_reduction *reduction) {
    return reduction->model != NULL && hg_reduced(reduction->model) == NULL
               ? 0.0
               : error_of(reduction, reduction->largest);
}

static void warn_of(hg_context *context, const hg_origin *origin, double error) {
    if (isnan(error)) {
        hg_warn(context, HG_ACCURACY,
                "The structure was reduced to %d modes, and the error of that is not known here. "
                "Give hg_structure Modes, and compare the results of two counts.",
                origin->modes);
    } else {
        hg_warn(
            context, HG_ACCURACY,
            "The structure was reduced to %d modes, which leaves a relative error of about %.1g. "
            "Give hg_structure Modes to choose another count. Harmonic balance needs none.",
            origin->modes, error);
    }
}

bool hg_reduction_accept(hg_context *context, hg_reduction *reduction, double error) {
    const hg_origin *const origin = hg_chosen_origin(reduction);
    const double aim = reduction->aim;
    if (origin == NULL && reduction->lost > USABLE_LOSS) {
        hg_warn(
            context, HG_ACCURACY,
            "The Modes of the structure miss %.3g %% of the start. Give more, or leave them out.",
            100.0 * reduction->lost);
    }
    if (origin == NULL || error <= aim ||
        (error <= BRIEF * aim && error_of(reduction, reduction->summed) <= aim)) {
        return true;
    }
    const int more = origin->modes + origin->modes / 2;
    const double allowed = (error > DOUBTFUL ? MOST_EFFORT : AMPLE_EFFORT) /
                           (reduction->learnt.frugal ? FRUGALITY : 1.0);
    const bool has_room = (origin->corrected ? more : origin->modes + 1) <= origin->most_modes;
    if (!isnan(error) && origin->stiffness * origin->kept.size < allowed && has_room) {
        reduction->learnt.modes = more;
        return false;
    }
    if (!(error <= fmax(DOUBTFUL, aim))) {
        warn_of(context, origin, error);
    }
    return true;
}
