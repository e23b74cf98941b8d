/* What the commands share that turn the host's functions into models, and run them for hg_ode. */
#ifndef HG_MEX_TRANSLATION_H
#define HG_MEX_TRANSLATION_H

#include "gateway.h"

#include "translate/translate.h"

/* Each has a row in the table of commands.c. */
hg_mex_command hg_mex_follow;
hg_mex_command hg_mex_ode;
hg_mex_command hg_mex_signature;
hg_mex_command hg_mex_slopes;
hg_mex_command hg_mex_translate;

/* ---- arrays.c ---- */

/* host is the struct of hgosc.ode.host. */
void hg_mex_begin_reading(hg_reading *reading, hg_context *context, const mxArray *host);
/* The host's array must last as long as the reading. */
hg_array *hg_mex_import(hg_reading *reading, const mxArray *value);
/* A new array of the host's. */
mxArray *hg_mex_export(hg_reading *reading, const hg_array *array);

/* ---- translate.c ---- */

typedef struct {
    hg_reading reading;
    const hg_mex_call *call;
} hg_mex_reading;

/* Runs work on a new reading, for a call whose first input is the host. The first output becomes
 * [], or a refusal. */
hg_status hg_mex_read_function(hg_context *context, const hg_mex_call *call,
                               void (*work)(hg_mex_reading *));
/* From a struct with the fields system and non_negative, the indices of such states. */
hg_job hg_mex_read_job(hg_reading *reading, const mxArray *given, hg_mex_numbers counts);

#endif
