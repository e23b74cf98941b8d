/* The job of hg_boundaries, and all that it has found so far, in kept memory. */
#ifndef HG_BOUNDARIES_FINDINGS_H
#define HG_BOUNDARIES_FINDINGS_H

#include "boundaries/sheet.h"
#include "boundaries/track.h"

/* The slack of a place that was located, extrapolated to, or only approached. */
#define HG_LOCATED 1e-6
#define HG_EXTRAPOLATED 5e-5
#define HG_APPROACHED 4e-3

typedef struct {
    hg_boundary_point point;
    hg_seed seed; /* its orbit */
    double slack;
    bool marked;   /* else it is only a place where a curve stalled */
    bool has_more; /* other curves may begin there, which have not been looked for */
} hg_landmark;

typedef struct {
    hg_context *context;
    hg_area area;
    hg_rectangle rectangle; /* with its defaults, and its values of at ascending */
    hg_seed *seeds;
    size_t seed_count;
    hg_track *tracks; /* some may be empty */
    size_t track_count;
    hg_landmark *landmarks;
    size_t landmark_count;
    bool crowded; /* some curves were left out, and that has been noted */
    int stop_count;
    int stops_told;
    char stops[800];
} hg_findings;

static inline bool hg_is_wanted(const hg_findings *found, hg_bifurcation_kind kind) {
    return (found->rectangle.kinds >> kind & 1U) != 0;
}

bool hg_is_within(const hg_area *area, const double values[2]);

/* Both copy the start. A seed that is not wanted, or not within the rectangle, is left out. A
 * landmark that is known already is made sharper. */
void hg_add_seed(hg_findings *found, hg_seed seed);
void hg_add_landmark(hg_findings *found, hg_landmark landmark);

/* The landmark of a curve that ends at a place, or NULL. */
const hg_landmark *hg_landmark_near(const hg_findings *found, const double values[2], double slack);

/* Whether a curve of any kind passes there, which explains why another ends or cannot begin. */
bool hg_is_on_track(const hg_findings *found, const double values[2]);

/* Adds a sentence to the warning. */
void hg_note_gap(hg_findings *found, const char *format, ...) HG_PRINTF(2, 3);

/* Discards all but the tracks. */
void hg_discard_findings(hg_findings *found);

#endif
