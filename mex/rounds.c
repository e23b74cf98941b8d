/* The gateway's side of hg_reduction: the loop, and what the readers and writers tell it. */
#include "reduced.h"

#include "orbit/forcing.h"

#include <math.h>

static _Noreturn void go_again(hg_context *context) {
    hg_mex_rounds_of(context)->again = true;
    hg_abandon(context, HG_ACCURACY, "The reduced model is too coarse.");
}

hg_status hg_mex_round_model(hg_context *context, const hg_structure *structure, hg_purpose purpose,
                             double tolerance, const hg_model **model) {
    hg_mex_rounds *const rounds = hg_mex_rounds_of(context);
    if (rounds->keeper == NULL && (rounds->keeper = hg_context_new(&context->host)) == NULL) {
        return hg_fail(context, HG_MEMORY, "Out of memory.");
    }
    if (rounds->reduction == NULL) {
        const hg_status status =
            hg_reduction_new(rounds->keeper, structure, tolerance, &rounds->reduction);
        if (status != HG_OK) {
            return hg_fail(context, status, "%s", hg_error_message(rounds->keeper));
        }
    }
    rounds->reduction->structure = structure;
    purpose.modes = purpose.modes > rounds->stored_modes ? purpose.modes : rounds->stored_modes;
    return hg_reduction_model(context, rounds->reduction, &purpose, model);
}

void hg_mex_repeat_reduction(hg_context *context, const mxArray *result) {
    const mxArray *const reduction = hg_mex_later_field(context, result, "reduction");
    hg_mex_rounds_of(context)->stored_modes =
        reduction == NULL
            ? 0
            : hg_mex_read_integer(context, hg_mex_field(context, reduction, "modes"), HG_CORRUPT,
                                  "reduction.modes", 0, HG_MAX_COORDINATES);
}

void hg_mex_note_parameters(hg_context *context, const hg_mex_problem *problem) {
    hg_reduction *const reduction = hg_mex_rounds_of(context)->reduction;
    double frequency = 0.0;
    if (problem->structure != NULL && hg_chosen_origin(reduction) != NULL &&
        !problem->model->autonomous && reduction->learnt.frequencies[1] == 0.0 &&
        hg_forcing_frequency(context, problem->model, problem->parameters, &frequency) == HG_OK &&
        !hg_reduction_suits_frequency(reduction, frequency)) {
        go_again(context);
    }
}

void hg_mex_reduce_start(hg_context *context, const double *whole, double *state) {
    if (!hg_reduction_holds_start(hg_mex_rounds_of(context)->reduction, whole, state)) {
        go_again(context);
    }
}

void hg_mex_judge(hg_context *context, double error) {
    hg_mex_rounds *const rounds = hg_mex_rounds_of(context);
    rounds->judged = true;
    if (rounds->stored_modes < 0 && !hg_reduction_accept(context, rounds->reduction, error)) {
        go_again(context);
    }
}

/* A sweep returns no states, so its frequencies are compared with those of the last round. */
static double sweep_error(hg_mex_rounds *rounds) {
    const mxArray *const earlier = rounds->earlier;
    const mxArray *const frequencies = rounds->earlier = rounds->call.outputs[0];
    double error = earlier != NULL ? 0.0 : 1.0;
    for (size_t k = 0; earlier != NULL && k < mxGetNumberOfElements(earlier); k++) {
        error = fmax(error, fabs(mxGetPr(earlier)[k] / mxGetPr(frequencies)[k] - 1.0));
    }
    return error;
}

/* Outputs that are no result have passed no judgement so far. */
static hg_status run_round(hg_context *context, void *arguments) {
    hg_mex_rounds *const rounds = arguments;
    const hg_mex_use use = rounds->command->use;
    rounds->again = rounds->judged = false;
    HG_TRY(rounds->command->run(context, &rounds->call));
    if (!rounds->judged && use != HG_MEX_NAMES && rounds->reduction != NULL &&
        hg_chosen_origin(rounds->reduction) != NULL) {
        hg_mex_judge(context, use == HG_MEX_SWEEPS ? sweep_error(rounds)
                                                   : hg_reduction_error(rounds->reduction));
    }
    return HG_OK;
}

hg_status hg_mex_run_rounds(hg_context *context) {
    hg_mex_rounds *const rounds = hg_mex_rounds_of(context);
    rounds->stored_modes = -1;
    hg_status status = hg_protect(context, run_round, rounds);
    while (rounds->again) {
        hg_context_clear(context);
        status = hg_protect(context, run_round, rounds);
    }
    hg_context_free(rounds->keeper);
    return status;
}
