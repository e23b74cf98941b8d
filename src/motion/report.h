/* The events of an instant. Only the net changes of side count, so none is reported twice. */
#ifndef HG_MOTION_REPORT_H
#define HG_MOTION_REPORT_H

#include "hgosc/simulate.h"
#include "motion/geometry.h"

typedef struct {
    hg_event_kind kind;
    int surface;  /* as the model counts them */
    double delay; /* for a rest after accumulating impacts or resets: time left until their limit */
    int heading;  /* 1 if the g of a switch rises, -1 if it falls */
    double impulse; /* of an impact, by the gradient of its gap */
} hg_flow_event;

/* Writes at most two events for each surface, and returns their number. */
int hg_report_changes(hg_geometry *geometry, bool turnings, hg_flow_event *events);

/* In scratch memory: the number that users know each surface by, as in hg_run; 0 if it is hidden.
 */
int *hg_number_surfaces(hg_context *context, const hg_model *model);

hg_event_kind hg_kind_for_users(const hg_model *model, const hg_flow_event *event);

/* In scratch memory, by barrier of the user's: what turns the reaction of its gap into a force. */
double *hg_force_factors(hg_context *context, const hg_model *model);

#endif
