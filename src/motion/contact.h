/* A barrier in a collision, or an axis of its friction. */
#ifndef HG_MOTION_CONTACT_H
#define HG_MOTION_CONTACT_H

#include <stdbool.h>

typedef struct {
    int surface;
    double speed;
    double noise;   /* of that */
    double residue; /* what rounding left of it when it was last stopped */
    double restitution;
    bool joins;
    bool stops;  /* even if that takes a pull */
    bool jammed; /* the other contacts leave it no room to open */
} hg_contact;

#endif
