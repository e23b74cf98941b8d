/* What the lanes need to know of a model, whatever the parameters and the sides. */
#ifndef HG_MOTION_LANE_SHAPE_H
#define HG_MOTION_LANE_SHAPE_H

#include "model/explicit.h"
#include "model/template.h"
#include "motion/flow.h"
#include "motion/lane_tables.h"
#include "motion/parts.h"

typedef enum { HG_OUT_SURFACE, HG_OUT_REACTION, HG_OUT_PIVOT, HG_OUT_FREE_PIVOT } hg_output_kind;

/* A number of the template, and the cell that holds it, counted from the first of the factors. */
typedef struct {
    int cell;
    int number;
} hg_binding;

typedef struct hg_lane_model {
    hg_lane_shape shape;
    hg_explicit_form form;
    const hg_template *numbers;
    hg_binding *bindings; /* those that depend on the sides come last */
    int binding_count;
    int first_sided;
    bool has_modes; /* an instruction may be undefined where it is not used */
} hg_lane_model;

/* In scratch memory, for flows like this one. shared is as for hg_template_new. NULL if the lanes
 * cannot take them. */
const hg_lane_model *hg_lane_model_new(hg_context *context, const hg_flow *flow,
                                       const double *shared);

static inline int hg_surface_output(const hg_model *model, hg_output_kind kind, int surface) {
    return model->equation_count + (int)kind * model->surface_count + surface;
}

#endif
