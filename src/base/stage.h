/* The progress of work that calls on other work which reports its own. */
#ifndef HG_BASE_STAGE_H
#define HG_BASE_STAGE_H

#include "base/context.h"

/* From now on hg_set_progress covers only so long a part of the whole, from here. */
void hg_set_stage(hg_context *context, double from, double length);

#endif
