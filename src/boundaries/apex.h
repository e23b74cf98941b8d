/* Ends of a locus at which its equations are singular, found from the points around them.
 *
 * An orbit may shrink into a state of rest. It may also merge with its own mirror image,
 * or with itself half a period later; beyond that junction the locus would run back over itself. */
#ifndef HG_BOUNDARIES_APEX_H
#define HG_BOUNDARIES_APEX_H

#include "boundaries/locus.h"
#include "boundaries/track.h"
#include "continuation/bifurcation.h"

enum { HG_APEX_NODES = 6 };

typedef struct {
    int count;
    int states;
    double places[HG_APEX_NODES]; /* along the locus, or the sizes of its cycles */
    hg_vertex vertices[HG_APEX_NODES];
    double *starts;
} hg_nodes;

hg_vertex hg_vertex_at(const hg_locus *locus, const hg_point *point);

/* In scratch memory. */
hg_nodes hg_nodes_new(const hg_locus *locus);

/* Takes the next point of a locus, and keeps it if the orbits are shrinking. */
void hg_note_size(const hg_locus *locus, const hg_point *point, hg_nodes *nodes);

/* Writes the end at the size 0, and returns its error in the plane; infinite if none is in sight.
 */
double hg_extrapolate_to_rest(const hg_area *area, const hg_nodes *nodes, hg_vertex *vertex,
                              double *start);

/* Writes the junction on an arc that turns back in the plane. */
bool hg_locate_junction(const hg_arc *arc, hg_vertex *vertex, double *start);

#endif
