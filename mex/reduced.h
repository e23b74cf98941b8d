/* Structures in the gateway. A command needs nothing of its own for them: reading the problem makes
 * an ordinary model, and the shared readers and writers of states and results map what belongs to a
 * reduced one. */
#ifndef HG_MEX_REDUCED_H
#define HG_MEX_REDUCED_H

#include "base/state.h"
#include "gateway.h"
#include "structure/reduction.h"

/* ---- sparse.c ---- */

extern const hg_sparse_solver hg_mex_sparse_solver;

/* ---- structure.c: the struct ---- */

/* All but its rest. */
hg_structure *hg_mex_read_structure(hg_context *context, const mxArray *model);

/* Sets the fields that describe it, from name to states, and those that hold it. */
void hg_mex_write_structure(hg_context *context, const hg_mex_problem *problem, mxArray *result);

/* ---- purpose.c ---- */

/* The model of a structure, reduced as this round wants it. */
hg_status hg_mex_reduce(hg_context *context, const hg_structure *structure,
                        const hg_mex_options *options, const char *varied, const hg_model **model);

/* ---- rounds.c: a command runs again for as long as its reduction asks for that ---- */

/* The user of the context's host points to it. */
typedef struct {
    const hg_mex_entry *command;
    hg_mex_call call;
    hg_context *keeper;      /* of the reduction, while the command's context is cleared */
    hg_reduction *reduction; /* NULL without a structure */
    int stored_modes;        /* of a result that is made again, whose reduction is final; or -1 */
    const mxArray *earlier;  /* the frequencies of the last round of a sweep */
    bool judged;
    bool again;
} hg_mex_rounds;

static inline hg_mex_rounds *hg_mex_rounds_of(const hg_context *context) {
    return context->host.user;
}

hg_status hg_mex_run_rounds(hg_context *context);

/* The model of this round. An error up to tolerance will do. */
hg_status hg_mex_round_model(hg_context *context, const hg_structure *structure, hg_purpose purpose,
                             double tolerance, const hg_model **model);

/* Makes the reduction that of a stored result, and final. */
void hg_mex_repeat_reduction(hg_context *context, const mxArray *result);

/* Each of these abandons the round if the reduction does not suit what it is told of. */
void hg_mex_note_parameters(hg_context *context, const hg_mex_problem *problem);
void hg_mex_reduce_start(hg_context *context, const double *whole, double *state);
void hg_mex_judge(hg_context *context, double error);

/* ---- restore.c: from the coordinates of a reduced model to q ---- */

/* Replaces an array whose last dimension is the model's coordinates, or its state. */
mxArray *hg_mex_restore(hg_context *context, const hg_model *model, mxArray *table, bool states);

/* Does so for the fields x, v and motion of a result and its events, and adds the field reduction.
 */
void hg_mex_restore_result(hg_context *context, const hg_model *model, mxArray *result);

#endif
