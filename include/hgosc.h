/* hgosc: non-smooth oscillators by the homotopy-Galerkin method and by event-driven integration.
 * SPDX-License-Identifier: GPL-3.0-or-later
 *
 * GSL's default error handler aborts the process. It is process-wide, so the library leaves it
 * alone: call gsl_set_error_handler_off() before the first call. */
#ifndef HGOSC_H
#define HGOSC_H

#include "hgosc/boundaries.h"
#include "hgosc/branch.h"
#include "hgosc/bvp.h"
#include "hgosc/chart.h"
#include "hgosc/context.h"
#include "hgosc/ensemble.h"
#include "hgosc/formula.h"
#include "hgosc/model.h"
#include "hgosc/motion.h"
#include "hgosc/orbits.h"
#include "hgosc/simulate.h"
#include "hgosc/solve.h"
#include "hgosc/structure.h"
#include "hgosc/sweep.h"
#include "hgosc/transient.h"

#endif
