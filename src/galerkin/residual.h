/* The equations and their partial derivatives along a trial path, at quadrature nodes that lie
 * between its switching points and are refined until they resolve the equations.
 *
 * What is sampled is the zero-order deformation  blend N + (1 - blend) L + damping m w^2 x',  where
 * L = m (a + friction w v + w^2 (x - centre)) is an auxiliary linear oscillator and x' = dx/dtau.
 * The model itself has blend = 1 and damping = 0. A first-order state z has L = m (z' + w (z -
 * centre)), and takes part in the damping, by m w (z - centre), only if it is the first unknown. */
#ifndef HG_GALERKIN_RESIDUAL_H
#define HG_GALERKIN_RESIDUAL_H

#include "galerkin/sliders.h"

/* The unknowns that follow the coefficients of a trial solution. */
enum { HG_OMEGA, HG_DAMPING, HG_BLEND, HG_EXTRAS };

typedef struct {
    double omega; /* w */
    double friction;
    double *masses;
    double *centres;
} hg_auxiliary;

/* The partial derivative of equation row by derivative order (in tau) of unknown column. */
typedef struct {
    int row;
    int order;
    int column;
    int output; /* of the program, or -1 if only the auxiliary oscillator has it */
} hg_slope;

/* The partial derivative of equation row by the force of a slider. */
typedef struct {
    int row;
    int slider;
    int output;
} hg_pull;

/* A point where a force jumps. Moving it adds to equation i an impulse of jump[i] times the change
 * of the switch's argument. */
typedef struct {
    double tau;
    int piece;
    double *jump;
    double *gradient; /* of the argument: by x, by x', and last by omega */
} hg_crossing;

typedef struct hg_residual {
    hg_context *context;
    const hg_model *model;
    int unknowns; /* the coordinates and first-order states that have trial functions */
    const hg_grid *grid;
    hg_auxiliary auxiliary;
    double tolerance;  /* of the quadrature, relative */
    bool by_frequency; /* a forced model needs the derivative by omega too */
    bool massless;     /* the inertia is not in the model */
    int slope_count;
    hg_slope *slopes;    /* they include what acts through a slider, with its offset held */
    hg_sliders *sliders; /* NULL if there are none */
    int pull_count;
    hg_pull *pulls;
    int first_pulled; /* of the slopes: one for each pull and each partial of its slider by x or v
                       */

    /* Results. */
    int count;
    hg_segment *panels;
    double *table;
    double defect; /* the relative error of the quadrature */
    int crossing_count;
    hg_crossing *crossings;

    hg_partition partition;
    hg_program *equations;
    hg_program *surfaces;
    double *rows;
    double *forces; /* the mean size of the terms of each equation: last time, then this time */
    double *ends;   /* each equation at both ends of a panel */
    double *crossing_table;
    const hg_path *path; /* with the forces of the sliders */
    const double *extras;

    struct hg_residual **parts; /* of an outline */
    int part_count;
} hg_residual;

/* The parameters are read at each sampling. The tables grow in kept memory until
 * hg_residual_discard; the rest is scratch. */
hg_residual *hg_residual_new(hg_context *context, const hg_model *model, const double *parameters,
                             int nodes);

/* One that is never sampled, and stands for the sum of at most so many parts. Its model has
 * coordinates, but no equations. */
hg_residual *hg_residual_outline(hg_context *context, int unknowns, bool autonomous, int nodes,
                                 int most_parts);

/* With its parts. */
void hg_residual_discard(hg_residual *residual);

/* False if the equations are not finite on the path. */
bool hg_residual_sample(hg_residual *residual, const hg_path *path, const double *extras);

/* Rows of a panel: tau, the quadrature weights over pi, the equations, their derivatives by each
 * extra unknown, the slopes, and the pulls. */
enum { HG_PANEL_TAU, HG_PANEL_WEIGHT, HG_PANEL_EQUATIONS };

static inline int hg_slope_row(const hg_residual *r, int slope) {
    return HG_PANEL_EQUATIONS + (1 + HG_EXTRAS) * r->unknowns + slope;
}

static inline int hg_pull_row(const hg_residual *r, int pull) {
    return hg_slope_row(r, r->slope_count + pull);
}

static inline double *hg_panel_row(const hg_residual *r, int panel, int row) {
    return r->table + ((ptrdiff_t)panel * hg_pull_row(r, r->pull_count) + row) * r->grid->size;
}

/* Equation i if extra is -1, else its derivative by that unknown. */
static inline double *hg_panel_equation(const hg_residual *r, int panel, int extra, int i) {
    return hg_panel_row(r, panel, HG_PANEL_EQUATIONS + (1 + extra) * r->unknowns + i);
}

/* A row of a panel with this many nodes, times the quadrature weights. False if it is zero. */
static inline bool hg_weigh(const hg_residual *r, int panel, const double *row, int nodes,
                            double *weighted) {
    hg_multiply(weighted, hg_panel_row(r, panel, HG_PANEL_WEIGHT), row, nodes);
    return hg_dot4(weighted, row, nodes) != 0.0;
}

/* The index among the sliders' phases of what one does on a panel. */
static inline int hg_panel_phase(const hg_residual *r, hg_segment panel, int slider) {
    const double *const ends = &r->path->breaks[panel.piece];
    return hg_slider_phase_at(r->sliders, slider, 0.5 * (ends[0] + ends[1]));
}

/* A step off the end of a segment that puts a free row of knots on the segment's own knot. */
static inline double hg_inward(const hg_residual *r) {
    return r->partition.current_levels != NULL ? 1e3 * HG_SAME_POINT : 0.0;
}

/* Runs the equations at one point of the path, leaving them in r->rows. */
void hg_residual_at(hg_residual *r, int piece, double tau, const hg_side *sides);

/* Lists the crossings of the last sampling. */
void hg_find_crossings(hg_residual *r);

/* Whether the forces at a crossing of the last sampling hold the motion on the switch. */
bool hg_path_sticks(hg_residual *r);

#endif
