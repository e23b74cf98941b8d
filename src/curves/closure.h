/* The test of a finished curve: its orbits are run over their whole period in the model as it was
 * given, without the mirror or the law of the frequency by which they may have been found. */
#ifndef HG_CURVES_CLOSURE_H
#define HG_CURVES_CLOSURE_H

#include "hgosc/branch.h"
#include "orbit/shooter.h"

typedef struct {
    bool fails;
    bool wrong_period; /* the model does not repeat with the orbit */
    size_t row;        /* where it fails */
} hg_closure;

/* Runs both ends of each piece and some rows between, and sets branch->closure. An exact curve
 * fails if one of them misses its start, and an approximate one if all of a piece do by much. The
 * shooter has the axis of the curve, and loses its mirror. */
hg_closure hg_test_closure(hg_shooter *shooter, bool exact, hg_branch *branch);

/* For a test that has failed. name is that of what the curve runs over. */
void hg_warn_of_closure(hg_context *context, const hg_branch *branch, hg_closure found,
                        const char *name);

#endif
