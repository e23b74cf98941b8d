/* The linear part of a structure's model as uncoupled pairs of states.
 *
 * Pair j obeys s' = rates s - the sum of input f over the forces f at the ports, and adds to the
 * position and the speed of each port. With proportional damping a pair is a mode and its speed.
 * Otherwise it spans two eigenvectors of the first-order system. */
#ifndef HG_STRUCTURE_MODAL_H
#define HG_STRUCTURE_MODAL_H

#include "structure/origin.h"

typedef struct {
    double input[2];
    double outputs[2][2]; /* to the position, and to the speed */
} hg_link;

typedef struct {
    int pairs;
    /* Those that elements act on; or the modes themselves, if they are fewer. */
    int ports;
    const hg_directions *shares; /* of the ports, in each direction of the elements */
    double *rates;               /* a 2 by 2 matrix for each pair */
    hg_link *links;              /* by port, then by pair */

    hg_system system; /* in the undamped modes */
    double softest;
    double *shapes;     /* of the ports, in those */
    hg_factors factors; /* that the rates and links are for */
} hg_modal;

/* In scratch memory, and without rates so far. */
hg_status hg_modal_new(hg_context *context, const hg_origin *origin, hg_modal **modal);

/* Sets the rates and the links, unless they are for these factors. */
hg_status hg_modal_decouple(hg_context *context, hg_modal *modal, const hg_factors *factors);

#endif
