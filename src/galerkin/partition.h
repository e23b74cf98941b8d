/* Cutting a path at its switching points, so that the equations are analytic on each segment. */
#ifndef HG_GALERKIN_PARTITION_H
#define HG_GALERKIN_PARTITION_H

#include "galerkin/tolerances.h"
#include "model/program.h"
#include "numerics/chebyshev.h"
#include "numerics/clones.h"
#include "numerics/vectors.h"

/* A trial motion x(tau), with tau = omega t, that is smooth on each of its pieces. */
typedef struct hg_path {
    double omega;
    int pieces;
    const double *breaks; /* pieces + 1, ascending */
    /* Writes x and its first two derivatives by tau at count points of one piece, and each
     * first-order state with its first: row hg_jet_row of the jets, which are stride apart. */
    void (*sample)(const struct hg_path *path, int piece, const double *tau, int count,
                   double *jets, int stride);
    const void *data;
} hg_path;

/* Where derivative d of unknown i stands among the jets. Without first-order states that is row
 * d * coordinates + i. */
static inline int hg_jet_row(const hg_model *model, int d, int i) {
    const int order = d + (i >= model->coordinates);
    return (order == 2 ? model->state_count : order * model->coordinates) + i;
}

/* The order in the equations of unknown i: 2 for a coordinate, 1 for a first-order state. */
static inline int hg_order_of(const hg_model *model, int i) {
    return i < model->coordinates ? 2 : 1;
}

/* Which derivative of its unknown a partial by x, v or a is taken by. */
static inline int hg_partial_order(const hg_model *model, const hg_partial *partial) {
    return (int)partial->by - HG_OP_ACCELERATION + hg_order_of(model, partial->column);
}

/* Fills the row of t in the table of a program, and turns the jets there into rates by time. */
void hg_jets_by_time(double omega, const hg_model *model, const double *tau, int count,
                     double *rows, int stride);

/* Fills the rows of t, x, v and a in the table of a program. */
void hg_path_load(const hg_path *path, const hg_model *model, int piece, const double *tau,
                  int count, double *rows, int stride);

typedef struct {
    double start;
    double end;
    int piece; /* of the path */
} hg_segment;

static inline double hg_width(hg_segment segment) {
    return segment.end - segment.start;
}

typedef struct {
    int count;
    hg_segment *segments; /* in order; every break of the path ends one */

    hg_context *context;
    const hg_grid *grid;
    hg_program *arguments;
    double *rows;
    double *sizes; /* the largest of each argument: in the last cut, then in this one */
    hg_side *current;
    hg_side *sides;
    /* The switch of a row of knots stays free. With any, these count the knots below its argument.
     */
    double *current_levels;
    double *levels;
} hg_partition;

/* The parameters are read at each cut. The lists grow in kept memory until hg_partition_discard;
 * the rest is scratch. */
hg_partition hg_partition_new(hg_context *context, const hg_model *model, const double *parameters,
                              const hg_grid *grid);
void hg_partition_discard(hg_partition *partition);

/* Finds every switching point, nested ones and those in t included. One that lies too close to a
 * break or to another for the gap to matter is merged with it. False if there are thousands. */
bool hg_partition_cut(hg_partition *partition, const hg_path *path);

/* The sides of the model's switches on a segment, for hg_program_compile. */
static inline const hg_side *hg_partition_sides(const hg_partition *partition, int segment) {
    return partition->sides + (ptrdiff_t)segment * partition->arguments->output_count;
}

/* The sides just before a segment, on a path that closes. */
static inline const hg_side *hg_sides_before(const hg_partition *partition, int segment) {
    return hg_partition_sides(partition, (segment > 0 ? segment : partition->count) - 1);
}

/* The first switch after the given one that changes its side where a segment starts, or -1. */
int hg_next_change(const hg_partition *partition, int segment, int after);

#endif
