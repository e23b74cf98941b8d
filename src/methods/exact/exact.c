/* The method exact. For a free motion with one coordinate hg_solve has the answer already. */
#include "methods/exact/shooting.h"

const hg_method_entry hg_exact_method = {
    .name = "exact",
    .title = "Exact solution, by event-driven integration",
    .curve_title = "shooting",
    .exact = true,
    .treats = HG_TREATS_FORCING | HG_TREATS_COORDINATES | HG_TREATS_BARRIERS | HG_TREATS_STICKING |
              HG_TREATS_STATES | HG_TREATS_KNOT_ROWS | HG_TREATS_RESETS | HG_TREATS_CURVES |
              HG_TREATS_GUESS,
    .takes = HG_TAKES_TOL,
    .solve = hg_shooting,
};
