/* The first seeds: the bifurcations of curves in one parameter, along the edges of the rectangle
 * and on a few lines across it. */
#ifndef HG_BOUNDARIES_LINES_H
#define HG_BOUNDARIES_LINES_H

#include "boundaries/findings.h"

typedef struct hg_line_search hg_line_search;

/* In scratch memory. Adds their seeds, those of shorter periods first. Fails if no line has an
 * orbit or an equilibrium. */
hg_status hg_search_lines(hg_findings *found, hg_line_search **lines);

/* Adds as seeds of grazing the places at which their curves stopped short. */
void hg_add_loose_ends(hg_findings *found, const hg_line_search *lines);

/* Notes the lines with such a place that lies on no track. */
void hg_note_line_gaps(hg_findings *found, const hg_line_search *lines);

#endif
