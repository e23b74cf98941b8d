/* The returns of a run to a section. */
#ifndef HG_SURVEY_RETURNS_H
#define HG_SURVEY_RETURNS_H

#include "pool/run_pool.h"

/* Part of a member's memory. */
typedef struct {
    const hg_model *model;
    hg_section_kind kind;
    int direction;
    double period; /* of the forcing, or 0 */
    size_t count;  /* of the returns so far */
    size_t skip;
    double last_time; /* of the last return, seen or skipped */
    size_t last_step;
    size_t examined; /* the last step whose events have been */
    bool rising;     /* the first entry was, before that */
} hg_returns;

/* Refuses a section that the model cannot have. */
hg_status hg_check_section(hg_context *context, const hg_model *model, const hg_section *section);

/* The period of the forcing, also where a parameter that is zero has switched it off. */
hg_status hg_forcing_period(hg_context *context, const hg_model *model, const double *parameters,
                            double *period);

/* After hg_flow_start. period is that of the forcing, or 0. Sets the rider. */
void hg_returns_begin(hg_returns *returns, hg_member *member, const hg_model *model,
                      const hg_section *section, double period);

/* Whether the last step has a further return that is not skipped. If so, writes its state; its time
 * is last_time. */
bool hg_next_return(hg_returns *returns, hg_member *member, double *state);

/* Fails if the run has come to rest, or has been away so long that it is taken not to return. */
hg_status hg_check_returning(const hg_returns *returns, const hg_member *member);

#endif
