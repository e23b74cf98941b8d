/* Dry friction in a form that a Fourier sum can stick under.
 *
 * While a contact sticks, its force is whatever holds it, and no function of the motion. So the
 * force gets harmonics of its own, z. The law F sign(v) holds just if
 *
 *     z = clamp(z + d v),  between -F and F,
 *
 * whatever the impedance d > 0: within the bounds v is 0, and on them it has their sign. This is
 * the augmented Lagrangian form of Coulomb's law. The clamp is continuous, and takes the place of
 * F sign(v) in the law; whatever else the law holds stays as it is.
 *
 * Source: Alart and Curnier (1991). */
#ifndef HG_STRUCTURE_STICKING_H
#define HG_STRUCTURE_STICKING_H

#include "model/model.h"

/* The switches of a law on a speed at which the force along that speed jumps. */
typedef struct {
    int count;
    int *surfaces;
    int *directions;
} hg_frictions;

/* In kept memory, for the model of a law. */
hg_frictions hg_find_dry_friction(hg_context *context, const hg_model *law);

/* Rewrites the forces of that law in a model which is being built. Each friction has a coordinate
 * after the directions, which is z, and whose force is the clamp; and a last parameter, d. */
void hg_let_stick(hg_model *model, const hg_frictions *frictions, int *forces);

#endif
