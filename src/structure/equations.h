/* The model of a structure: its rows, built on the tape from the matrices and the laws. */
#ifndef HG_STRUCTURE_EQUATIONS_H
#define HG_STRUCTURE_EQUATIONS_H

#include "model/program.h"
#include "structure/origin.h"

/* About how many nodes the derivatives of the elements take in the coordinates of a system. */
double hg_element_nodes(const hg_attachment_list *laws, const hg_system *system);

/* The model of origin->kept, with the restitutions, events and names of rest. Sets the sliders and
 * the factors of the origin. */
hg_status hg_build_model(hg_context *context, const hg_source *rest, hg_origin *origin,
                         const hg_model **model);

/* In scratch memory: a program for the factors of a structure's model, and their present values. */
hg_program *hg_factor_program(hg_context *context, const hg_model *model, const double *parameters);
hg_factors hg_present_factors(hg_program *program);

#endif
