/* The points of one boundary as they are found, in kept memory. */
#ifndef HG_BOUNDARIES_TRACK_H
#define HG_BOUNDARIES_TRACK_H

#include "boundaries/area.h"

typedef struct {
    double values[2];
    double slopes[2]; /* its direction, where the rectangle is a unit square */
    double omega;
    bool stable;
} hg_vertex;

typedef enum {
    HG_END_FINAL,  /* on an edge, on another curve, or on its own beginning */
    HG_END_CORNER, /* where the events change */
    HG_END_STALL   /* for no known reason, or for its cause */
} hg_end_kind;

typedef struct {
    hg_end_kind kind;
    double slack;      /* of the rectangle: how far short of a corner it may be */
    const char *cause; /* as a clause */
} hg_track_end;

typedef struct {
    hg_bifurcation_kind kind;
    int cycles;
    int states;
    size_t count;
    hg_vertex *vertices;
    double *starts; /* a state for each */
    hg_track_end ends[2];
    bool closed;
} hg_track;

static inline hg_vertex *hg_end_vertex(const hg_track *track, int end) {
    return &track->vertices[end == 0 ? 0 : track->count - 1];
}

static inline double *hg_track_start(const hg_track *track, size_t row) {
    return &track->starts[row * (size_t)track->states];
}

/* start must not lie in the track. */
void hg_track_append(hg_context *context, hg_vertex vertex, const double *start, hg_track *track);

/* Ends it with its first point. */
void hg_track_close(hg_context *context, hg_track *track);

void hg_track_reverse(hg_track *track);

/* Leaves it empty. */
void hg_track_discard(hg_context *context, hg_track *track);

/* Whether it passes a place, within the error of its cubic interpolation and a slack. */
bool hg_track_passes(const hg_area *area, const hg_track *track, const double values[2],
                     double slack);

/* The share of the length of a track that lies on another. */
double hg_track_overlap(const hg_area *area, const hg_track *track, const hg_track *other);

#endif
