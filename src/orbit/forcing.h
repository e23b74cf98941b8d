/* How a model depends on time. */
#ifndef HG_ORBIT_FORCING_H
#define HG_ORBIT_FORCING_H

#include "model/model.h"

/* The frequency with which a model that is not autonomous repeats in t: W, or else inferred. */
hg_status hg_forcing_frequency(hg_context *context, const hg_model *model, const double *parameters,
                               double *frequency);

/* The same without asking whether the model repeats faster than its sines and rows of knots do. */
hg_status hg_typed_frequency(hg_context *context, const hg_model *model, const double *parameters,
                             double *frequency);

/* Whether the model repeats with this frequency, and perhaps faster too. */
bool hg_repeats_with(hg_context *context, const hg_model *model, const double *parameters,
                     double frequency);

/* False if t drops out for these parameters, as when the amplitude of the forcing is zero. */
bool hg_is_forced(hg_context *context, const hg_model *model, const double *parameters);

#endif
