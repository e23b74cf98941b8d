/* Steps of the pairs of a structure under forces at its ports that are linear in their motion.
 *
 * Radau collocation is L-stable, so neither the highest mode nor a sharp law shortens the steps,
 * and only the forces at the stages need a dense solve. Speeds are by tau. A state has two rows for
 * each pair, and a column for each variation. */
#ifndef HG_METHODS_BALANCE_PORT_STEPS_H
#define HG_METHODS_BALANCE_PORT_STEPS_H

#include "structure/modal.h"

enum { HG_PORT_STAGES = 5 };

extern const double hg_port_nodes[HG_PORT_STAGES];

/* Arrays over the ports run over those that are active, then over the stages. */
typedef struct {
    hg_context *context;
    const hg_modal *modal;
    double omega;
    int count;   /* of the active ports */
    int *active; /* set both before hg_set_step */
    /* Set these before hg_set_slopes: the slopes of the forces by the positions and then by the
     * speeds, for each stage as a matrix with a row and a column for each active port. */
    double *slopes;

    double step;
    struct hg_pair_step *pairs;
    double *tableau;
    double *mobility; /* of the positions and then the speeds, to the forces */
    double *outputs;  /* the same to the state */
    double *inputs;   /* of the state at the end, to the forces */
    double *pushes;   /* the forces that a state makes before they act back */
    hg_lu small;
    hg_lu lu;
} hg_port_stepper;

/* In scratch memory. */
hg_port_stepper hg_port_stepper_new(hg_context *context, const hg_modal *modal, double omega);

/* Both are false if the step is singular. */
bool hg_set_step(hg_port_stepper *stepper, double step);
bool hg_set_slopes(hg_port_stepper *stepper);

/* One step. forces holds further forces, which do not vary with the ports, and is overwritten. */
void hg_step_ports(const hg_port_stepper *stepper, double *state, int columns, double *forces);

#endif
