/* The warnings that a periodic solution earns beside the exact one. */
#ifndef HG_SOLVE_JUDGE_H
#define HG_SOLVE_JUDGE_H

#include "orbit/period.h"

/* Sets rel_error. reference_error is what the exact answer may be off by itself. */
void hg_judge_orbit(hg_context *context, const hg_problem *problem, hg_solution *solution,
                    double reference_error);

/* The same where more harmonics stand in for the exact orbit. */
void hg_judge_estimate(hg_context *context, const hg_problem *problem, hg_solution *solution);

/* A frequency can be right by chance, or belong to another limit cycle. */
void hg_judge_extremes(hg_context *context, const hg_problem *problem, const hg_period *exact,
                       const hg_solution *solution);

/* A forced swing may be lost in the rounding of its offset. */
void hg_judge_swing(hg_context *context, const hg_problem *problem, const hg_solution *solution);

#endif
