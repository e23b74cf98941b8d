/* The option Friction, and the field of a model that keeps it. */
#ifndef HG_MEX_FRICTION_H
#define HG_MEX_FRICTION_H

#include "gateway.h"
#include "hgosc/structure.h"

/* Replaces the frictions of a source. structure is NULL for a model of equations. */
void hg_mex_read_friction(hg_context *context, const mxArray *value, hg_source *source,
                          hg_structure *structure);

/* Those of a model struct, if it has any. */
void hg_mex_load_friction(hg_context *context, const mxArray *model, hg_source *source);

/* A model with friction has the second format, since a release that knows only the first would
 * take it as smooth. */
void hg_mex_write_friction(const hg_source *source, mxArray *model);

#endif
