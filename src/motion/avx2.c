#include "numerics/pack.h"

#if HG_HAS_WIDE_PACKS
#define HG_PACK 4
#include "motion/wide_step.h"

const hg_lane_code hg_avx2_code = {HG_PACKS * HG_PACK, evaluate_present, plan_steps, take_steps};

HG_END_WIDE
#else
#include "motion/lane_tables.h"
#endif
