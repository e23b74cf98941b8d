/* Quotients whose 0 / 0 is no singularity. */
#ifndef HG_MODEL_REMOVABLE_H
#define HG_MODEL_REMOVABLE_H

#include "model/tape.h"

/* left / right without its 0 / 0, if it holds w / (exp(w) - 1), as the rates of ion channels and
 * the currents through membranes do; else -1. */
int hg_tape_removable(hg_tape *tape, int left, int right);

#endif
