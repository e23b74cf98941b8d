/* Ends of a locus at which its equations are singular, found from the points around them.
 *
 * An orbit may shrink into a state of rest, or merge with its own mirror image or with itself half
 * a period later, or its slowest event may fade into a graze. All that describes it is then a
 * series in that size or speed, which is summed at 0. Beyond a junction with an image the locus
 * runs back over itself, so a step that passes one has points on both sides to interpolate. */
#ifndef HG_BOUNDARIES_APEX_H
#define HG_BOUNDARIES_APEX_H

#include "boundaries/locus.h"
#include "boundaries/track.h"
#include "continuation/bifurcation.h"

enum { HG_APEX_NODES = 12 };

/* The newest comes first. */
typedef struct {
    int count;
    double places[HG_APEX_NODES];
    hg_vertex vertices[HG_APEX_NODES];
    double *starts;
} hg_nodes;

/* What a locus has shown of such ends so far. */
typedef struct {
    hg_locus *locus;
    hg_vertex last;
    hg_nodes sizes;
    hg_nodes speeds;
    int surface;     /* that those speeds are of */
    double *fastest; /* by surface: the most that its slowest arrival has had */
    double speed;    /* at the last point */
    double reach;    /* the way on from there after which that would be 0; else infinite */
    hg_margins margins;
} hg_approach;

typedef struct {
    double error; /* in the plane; infinite if no end is in sight */
    bool at_rest;
    hg_vertex vertex;
} hg_apex;

hg_vertex hg_vertex_at(const hg_locus *locus, const hg_point *point);

/* In scratch memory. */
hg_approach hg_approach_new(hg_locus *locus);

/* Takes the next point of the locus, a step of this length after the last. */
void hg_note_approach(hg_approach *approach, const hg_point *point, double length);

/* The best guess of an end ahead, whose state is written. */
hg_apex hg_extrapolate(const hg_approach *approach, double *start);

/* Writes the junction on an arc that turns back in the plane. */
bool hg_locate_junction(const hg_arc *arc, hg_vertex *vertex, double *start);

#endif
