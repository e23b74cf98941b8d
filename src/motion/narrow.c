#include "numerics/pack.h"

#if HG_HAS_PACKS
#define HG_PACK 2
#include "motion/wide_step.h"

const hg_lane_code hg_narrow_code = {HG_PACKS * HG_PACK, evaluate_present, plan_steps, take_steps};

HG_END_WIDE
#else
#include "motion/lane_tables.h"
#endif
