/* The ports of a structure: independent directions, of which all others are combinations. */
#ifndef HG_STRUCTURE_PORTS_H
#define HG_STRUCTURE_PORTS_H

#include "structure/system.h"

typedef struct {
    int first; /* among the directions of a system */
    int count;
    int of_elements;      /* the first so many span the elements */
    hg_directions shares; /* of the ports, in each direction before them */
} hg_ports;

/* Appends the ports to the directions of a system, of which the first element_count are those of
 * elements. With measures, the first port is the first coordinate. */
hg_ports hg_choose_ports(hg_context *context, hg_system *system, int element_count, bool measures);

#endif
