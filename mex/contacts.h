#ifndef HG_MEX_CONTACTS_H
#define HG_MEX_CONTACTS_H

#include "gateway.h"

/* Sets the fields contact_force, at these times, and events of a solution. Without barriers the
 * first has no columns, and the second is empty. */
void hg_mex_set_contacts(hg_context *context, mxArray *result, const hg_solution *solution,
                         const hg_mex_problem *problem, hg_mex_numbers times);

#endif
