/* Symmetries of a model, proved by algebra on its tape. False means only that no proof was found.
 */
#ifndef HG_MODEL_INVARIANCE_H
#define HG_MODEL_INVARIANCE_H

#include "model/model.h"

/* Whether a model that has this period in t also repeats after shift. */
bool hg_repeats_in_time(hg_context *context, const hg_model *model, const double *parameters,
                        double period, double shift);

/* Whether it is unchanged when t advances by half of such a period, and the state is mirrored in
 * centre. Each entry of that may be off by its slack, unless slack is NULL. */
bool hg_has_mirror(hg_context *context, const hg_model *model, const double *parameters,
                   double period, const double *centre, const double *slack);

/* Whether the forces on a body that is held in this state do not change with t. */
bool hg_is_unshaken(hg_context *context, const hg_model *model, const double *parameters,
                    const double *state, const double *slack);

/* Writes for each entry of the state whether a whole turn of it, but not any shift, leaves the
 * model unchanged. A parameter that is NaN may have any value. */
void hg_mark_angles(hg_context *context, const hg_model *model, const double *parameters,
                    bool *angles);

#endif
