/* The commands of the MEX file, by name. */
#ifndef HG_MEX_COMMANDS_H
#define HG_MEX_COMMANDS_H

#include "gateway.h"

/* NULL if the first input names no command, or too few inputs follow it. */
const hg_mex_entry *hg_mex_find_command(int input_count, const mxArray *inputs[]);

#endif
