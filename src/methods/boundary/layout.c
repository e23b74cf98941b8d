#include "methods/boundary/layout.h"

#include "methods/boundary/breaks.h"

#include <math.h>
#include <stdlib.h>

enum { CELLS_PER_INTERVAL = 5 };

/* Times the accuracy: a gap below this is closed, though the nodes beside it bear no force. */
static const double CLOSED = 0.01;
/* Of the span: switches this close are crossed together, and at a touch they are its corner. */
static const double TOGETHER = 1e-9;
static const double LEAST_SCALE = 1e-3; /* of the sketch's, which sags between its contacts */
static const double BESIDE_NODE = 0.01; /* of a cell */
static const double LEAST_BEND = 0.1; /* of u / span^k: a straight beam has only rounding for u'' */

/* The end of an interval, and what changes there. */
typedef struct {
    double t;
    int rank; /* orders those at the same t */
    hg_ending ending;
    double stage;  /* the next of the watched switch */
    bool contacts; /* the next interval lies on the ending's obstacle, or leaves it */
} cut;

typedef struct {
    const hg_row *cells;
    hg_bvp_problem *problem;
    double accuracy;
    cut *cuts;
    int count;
    double *stages; /* by switch, at the start */
    int obstacle;   /* likewise, or -1 */
} plan;

static cut *add_cut(plan *made, double t, hg_timing timing) {
    made->cuts =
        hg_reserve(made->problem->context, made->cuts, (size_t)made->count + 1, sizeof(cut));
    made->cuts[made->count] =
        (cut){.t = t, .rank = made->count, .ending = {.timing = timing, .watch.surface = -1}};
    return &made->cuts[made->count++];
}

/* What is known of a switch while the nodes are read from left to right. */
typedef struct {
    double size;
    double sure;  /* the stage in which it was last clearly */
    double stage; /* at the last node */
    double distance;
    double t;
    double crossing; /* where it last changed stage */
} tracker;

static void track(plan *made, int k, tracker *at, const hg_interval *cell, int node,
                  double argument) {
    const bool timed = hg_is_timed_switch(made->problem->model, k);
    const double t = cell->points[node];
    double distance = 0.0;
    const double stage = hg_stage_of(made->problem->model, k, argument, &distance);
    if (stage != at->stage) {
        at->crossing = timed && node == 0 ? hg_start_of(cell)
                                          : t - (t - at->t) * distance / (distance + at->distance);
    }
    const double doubt = timed ? 0.0 : made->accuracy * at->size;
    if (distance > doubt && isnan(at->sure)) {
        made->stages[k] = at->sure = stage;
    } else if (distance > doubt && stage != at->sure) {
        cut *const found = add_cut(made, at->crossing, HG_ENDS_FREELY);
        found->ending.watch = (hg_watched){k, stage > at->sure ? HG_ABOVE : HG_BELOW};
        found->stage = at->sure = stage;
    }
    at->stage = stage;
    at->distance = distance;
    at->t = t;
}

static void find_crossings(plan *made) {
    const hg_bvp_problem *const problem = made->problem;
    const hg_model *const model = problem->model;
    const int count = model->switch_count;
    int *const nodes = HG_SCRATCH(problem->context, int, 2 * count);
    tracker *const trackers = HG_SCRATCH(problem->context, tracker, count);
    for (int k = 0; k < count; k++) {
        nodes[k] = model->surfaces[k];
        nodes[count + k] = hg_switch_argument(model, k);
        trackers[k].sure = trackers[k].stage = NAN;
    }
    hg_formulas arguments = hg_formulas_new(problem->fields[0], nodes, 2 * count);
    for (int pass = 0; pass < 2 * made->cells->count && count > 0; pass++) {
        const hg_interval *const cell = made->cells->pieces[pass % made->cells->count];
        hg_formulas_evaluate(&arguments, problem->free, cell->points, HG_NODES);
        for (int j = 0; j < HG_NODES; j++) {
            for (int k = 0; k < count; k++) {
                if (pass < made->cells->count) {
                    trackers[k].size =
                        fmax(trackers[k].size, fabs(hg_formula_value(&arguments, k, j)));
                } else if (model->kinds[k].watched) {
                    track(made, k, &trackers[k], cell, j,
                          hg_formula_value(&arguments, count + k, j));
                }
            }
        }
    }
}

/* Node p is the end of cell p. */
static bool bears(const plan *made, int p, int obstacle) {
    const hg_ending *const ending = &made->cells->pieces[p]->ending;
    return ending->contact_order > 0 && ending->obstacle == obstacle;
}

static bool is_closed(const plan *made, int p, int obstacle) {
    const hg_interval *const cell = made->cells->pieces[p];
    double scale = 0.0;
    const double gap = hg_gap_at(made->problem, obstacle, hg_end_of(cell), cell->arrival, &scale);
    return bears(made, p, obstacle) || gap <= CLOSED * made->accuracy * scale;
}

static cut *add_contact(plan *made, int p, int obstacle, hg_timing timing, int order) {
    cut *const found = add_cut(made, hg_start_of(made->cells->pieces[p + 1]), timing);
    found->ending.obstacle = obstacle;
    found->ending.place = found->t;
    found->ending.contact_order = order;
    if (made->problem->boundary->limited->order == 4 || order == 1) {
        hg_allow_point_force(made->problem, &found->ending, obstacle);
    }
    return found;
}

static hg_relief relief(const plan *made, int p, int obstacle) {
    const hg_interval *const next = made->cells->pieces[p + 1];
    return p + 1 < made->cells->count
               ? hg_relief_at(made->problem, obstacle, hg_start_of(next), next->z)
               : HG_SMOOTH;
}

static bool is_corner(const plan *made, int p, int obstacle) {
    return bears(made, p, obstacle) && relief(made, p, obstacle) == HG_RIDGE;
}

/* Where contact begins (order 0) or ends, a little before (side -1) or after a node. */
static void add_edge_beside(plan *made, int p, int obstacle, int order, int side) {
    cut *const edge = add_contact(made, p, obstacle, HG_ENDS_FREELY, order);
    edge->contacts = true;
    edge->t += side * BESIDE_NODE * hg_length_of(made->cells->pieces[p + (side > 0)]);
}

/* A corner bears a point force. It comes before the switch that makes it. */
static cut *add_corner(plan *made, int p, int obstacle, int order) {
    cut *const corner = add_contact(made, p, obstacle, HG_ENDS_ON_TIME, order);
    hg_allow_point_force(made->problem, &corner->ending, obstacle);
    corner->rank = -1;
    return corner;
}

/* Where the obstacle has a corner, or the interval ends, the place of a touch is known. */
static void add_touch(plan *made, int first, int last, int obstacle) {
    if (first == 0 || last + 1 == made->cells->count) {
        (void)add_contact(made, first == 0 ? 0 : last, obstacle, HG_ENDS_ON_TIME, 1);
    } else if (is_corner(made, first, obstacle) || is_corner(made, last, obstacle)) {
        (void)add_corner(made, is_corner(made, first, obstacle) ? first : last, obstacle, 1);
    } else if (made->problem->boundary->limited->order == 2) { /* a string must bend round it */
        add_edge_beside(made, first, obstacle, 0, -1);
        add_edge_beside(made, last, obstacle, 2, 1);
    } else {
        (void)add_contact(made, first, obstacle, HG_ENDS_FREELY, 2);
    }
}

/* The nodes from one to the other are closed, and those from first to last bear forces. */
static void add_region(plan *made, int from, int to, int obstacle) {
    const int order = made->problem->boundary->limited->order;
    int first = from;
    int last = to;
    while (first <= to && !bears(made, first, obstacle)) {
        first++;
    }
    while (last > first && !bears(made, last, obstacle)) {
        last--;
    }
    if (first > to) {
        return;
    }
    if (last - first < 2) {
        add_touch(made, first, last, obstacle);
        return;
    }
    const bool kinks = order == 2;
    if (from == 0) {
        made->obstacle = obstacle;
    } else if (kinks && is_corner(made, first, obstacle)) {
        add_corner(made, first, obstacle, 0)->contacts = true;
    } else {
        add_contact(made, first, obstacle, HG_ENDS_FREELY, 0)->contacts = true;
    }
    for (int p = first + 1; kinks && p < last; p++) {
        if (is_corner(made, p, obstacle)) {
            (void)add_corner(made, p, obstacle, order);
        } else if (relief(made, p, obstacle) == HG_GROOVE) { /* too shallow for the sketch */
            add_edge_beside(made, p, obstacle, order, -1);
            add_edge_beside(made, p, obstacle, 0, 1);
        }
    }
    if (to + 1 == made->cells->count) {
        add_contact(made, to, obstacle, HG_ENDS_ON_TIME, order)->ending.loose = 0;
    } else if (kinks && is_corner(made, last, obstacle)) {
        add_corner(made, last, obstacle, order)->contacts = true;
    } else {
        add_contact(made, last, obstacle, HG_ENDS_FREELY, order)->contacts = true;
    }
}

static void find_contacts(plan *made) {
    for (int obstacle = 0; obstacle < made->problem->boundary->obstacle_count; obstacle++) {
        for (int p = 0, from = 0; p <= made->cells->count; p++) {
            if (p == made->cells->count || !is_closed(made, p, obstacle)) {
                add_region(made, from, p - 1, obstacle);
                from = p + 1;
            }
        }
    }
}

static int compare_cuts(const void *left, const void *right) {
    const cut *const a = left;
    const cut *const b = right;
    return a->t != b->t ? (a->t > b->t) - (a->t < b->t) : a->rank - b->rank;
}

static void set_regime(const plan *made, hg_regime regime) {
    const hg_model *const model = made->problem->model;
    for (int k = 0; k < model->surface_count; k++) {
        const hg_knot_row *const knot_row = model->kinds[k].knot_row;
        const bool below = made->stages[k] < 0.0 && (knot_row == NULL || knot_row->table != NULL);
        regime.sides[k] = below ? HG_BELOW : HG_ABOVE;
        regime.knots[k] = below ? 0.0 : made->stages[k];
    }
}

/* Starts an interval from the sketch, whose cells from *cell on are still to come. */
static hg_interval *add_interval(const plan *made, hg_row *row, const double span[2], int *cell,
                                 bool shooting) {
    const hg_frame *const frame = row->frame;
    hg_interval *const *const cells = made->cells->pieces;
    hg_interval *const piece =
        hg_interval_new(row->frame, cells[0]->field, shooting ? HG_FIRST_WEIGHTS : HG_NODES);
    while (*cell + 1 < made->cells->count && hg_end_of(cells[*cell]) <= span[0] &&
           (row->count > 0 || span[1] > span[0])) {
        ++*cell;
    }
    const double part = (span[0] - hg_start_of(cells[*cell])) / hg_length_of(cells[*cell]);
    hg_interval_cut(piece, cells[*cell], part > 0.0 ? part : 0.0, 1.0);
    piece->z[frame->states] = span[0];
    piece->z[frame->states + 1] = span[1] - span[0];
    for (int j = 0, p = *cell, node = 0; j < HG_NODES; j++) {
        const double t = span[0] + (span[1] - span[0]) * frame->s[j];
        while (cells[p]->points[node] < t && (p + 1 < made->cells->count || node + 1 < HG_NODES)) {
            node = (node + 1) % HG_NODES;
            p += node == 0;
        }
        for (int i = 0; i < frame->equations; i++) {
            hg_bend_row(piece, i)[j] = hg_bend_row(cells[p], i)[node];
        }
    }
    hg_interval_integrate(piece);
    piece->field = made->problem->fields[made->obstacle + 1];
    piece->ending = (hg_ending){.timing = HG_ENDS_IN_STEP, .watch.surface = -1};
    if (!shooting) {
        set_regime(made, piece->regime);
    }
    hg_row_insert(row, row->count, piece);
    return piece;
}

/* A long stretch is parted at nodes of the sketch, into intervals of about as many cells each. */
static void add_stretch(const plan *made, hg_row *row, double start, const cut *end, int *cell,
                        bool shooting) {
    hg_interval *const *const cells = made->cells->pieces;
    int first = *cell;
    while (first < made->cells->count && hg_end_of(cells[first]) <= start) {
        first++;
    }
    int count = 0;
    while (first + count < made->cells->count && hg_start_of(cells[first + count]) < end->t) {
        count++;
    }
    const int most = shooting ? 2 : CELLS_PER_INTERVAL;
    const int parts = count > most ? (count + most - 1) / most : 1;
    double span[2] = {start, start};
    for (int part = 1; part <= parts; part++) {
        span[0] = span[1];
        span[1] = part < parts ? hg_start_of(cells[first + count * part / parts]) : end->t;
        hg_interval *const piece = add_interval(made, row, span, cell, shooting);
        piece->ending = part < parts ? piece->ending : end->ending;
    }
}

static void hold_scales(const hg_bvp_row *laid) {
    const hg_bvp_problem *const problem = laid->problem;
    const double span = problem->points[problem->point_count - 1] - problem->points[0];
    double *const sizes = laid->row.sizes;
    hg_row_hold_scales(&laid->row, LEAST_SCALE);
    for (int i = 0; i < problem->boundary->unknown_count; i++) {
        const int *const entries = problem->boundary->unknowns[i].entries;
        for (int k = 2; k < problem->boundary->unknowns[i].order; k++) {
            sizes[entries[k]] = fmax(sizes[entries[k]],
                                     LEAST_BEND * sizes[entries[0]] / LEAST_SCALE / pow(span, k));
        }
    }
}

hg_bvp_row hg_lay_out(const hg_bvp_row *sketch, double accuracy, bool shooting) {
    hg_bvp_problem *const problem = sketch->problem;
    const int last = problem->point_count - 1;
    const double together = TOGETHER * (problem->points[last] - problem->points[0]);
    plan made = {.cells = &sketch->row,
                 .problem = problem,
                 .accuracy = accuracy,
                 .stages = HG_SCRATCH(problem->context, double, problem->model->surface_count),
                 .obstacle = -1};
    hg_row_scale(&sketch->row);
    find_crossings(&made);
    find_contacts(&made);
    for (int q = 1; q < last; q++) {
        add_cut(&made, problem->points[q], HG_ENDS_ON_TIME)->ending.mark = q;
    }
    (void)add_cut(&made, problem->points[last], HG_ENDS_ON_TIME);
    qsort(made.cuts, (size_t)made.count, sizeof(cut), compare_cuts);

    hg_bvp_row laid = hg_bvp_row_new(problem);
    hg_copy(laid.row.pieces[0]->z, sketch->row.pieces[sketch->row.count]->z,
            problem->frame->states);
    double start = problem->points[0];
    for (int c = 0, cell = 0; c < made.count; c++) {
        const cut *const end = &made.cuts[c];
        const int k = end->ending.watch.surface;
        if (k < 0 || (!shooting && end->t > start + together)) {
            add_stretch(&made, &laid.row, start, end, &cell, shooting);
            start = end->t;
        }
        if (k >= 0) {
            made.stages[k] = end->stage;
        }
        if (end->contacts) {
            made.obstacle = made.obstacle < 0 ? end->ending.obstacle : -1;
        }
    }
    hold_scales(&laid);
    hg_discard(problem->context, made.cuts);
    return laid;
}
