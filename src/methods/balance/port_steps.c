#include "methods/balance/port_steps.h"

#include "model/program.h"
#include "numerics/chebyshev.h"
#include "numerics/clones.h"
#include "numerics/vectors.h"

#include <math.h>

enum { STAGES = HG_PORT_STAGES, LAST = STAGES - 1, BLOCK = STAGES * STAGES };

/* The columns of [1, nodes, A, A^2], where A integrates from 0 to each node. */
enum { ONES, TIMES, INTEGRALS, SQUARED = INTEGRALS + STAGES, WIDTH = SQUARED + STAGES };

const double hg_port_nodes[STAGES] = {0.05710419611451768, 0.2768430136381238, 0.5835904323689168,
                                      0.8602401356562195, 1.0};

/* With R the rates times the step, the stages of a pair solve (1 - A R) S = s - step A input f. By
 * Cayley and Hamilton that inverse is D \ (1 - A adj R), with D = 1 - A trace R + A^2 det R. */
typedef struct hg_pair_step {
    double adjugate[4];
    double solved[STAGES][WIDTH]; /* D \ [1, nodes, A, A^2] */
} pair_step;

static double *line_of(const hg_port_stepper *s, int stage) {
    return &s->tableau[stage * WIDTH];
}

static void fill_tableau(hg_port_stepper *s) {
    for (int k = 0; k < BLOCK; k++) {
        const int power = k / STAGES;
        s->small.matrix[k] = pow(hg_port_nodes[k % STAGES], power);
    }
    (void)hg_lu_factor(&s->small);
    for (int stage = 0; stage < STAGES; stage++) {
        double *const line = line_of(s, stage);
        line[ONES] = 1.0;
        line[TIMES] = hg_port_nodes[stage];
        for (int power = 0; power < STAGES; power++) {
            line[INTEGRALS + power] = pow(line[TIMES], power + 1) / (power + 1);
        }
        hg_lu_solve(&s->small, &line[INTEGRALS]);
    }
    const hg_table_view once = hg_by_rows(&s->tableau[INTEGRALS], WIDTH);
    double square[BLOCK] = {0.0};
    hg_add_product(STAGES, STAGES, STAGES, 1.0, once, once, square, STAGES);
    for (int stage = 0; stage < STAGES; stage++) {
        hg_copy(&line_of(s, stage)[SQUARED], &square[stage * STAGES], STAGES);
    }
}

hg_port_stepper hg_port_stepper_new(hg_context *context, const hg_modal *modal, double omega) {
    const int size = modal->ports * STAGES;
    const int states = 2 * modal->pairs;
    hg_port_stepper s = {.context = context,
                         .modal = modal,
                         .omega = omega,
                         .active = HG_SCRATCH(context, int, modal->ports + 1),
                         .slopes = HG_SCRATCH(context, double, 2 * size * modal->ports),
                         .pairs = HG_SCRATCH(context, pair_step, modal->pairs),
                         .tableau = HG_SCRATCH(context, double, STAGES *WIDTH),
                         .mobility = HG_SCRATCH(context, double, 2 * size * size),
                         .outputs = HG_SCRATCH(context, double, 2 * size * states),
                         .inputs = HG_SCRATCH(context, double, states *size),
                         .pushes = HG_SCRATCH(context, double, size *states),
                         .small = hg_lu_new(context, STAGES),
                         .lu = hg_lu_new(context, size)};
    fill_tableau(&s);
    return s;
}

static const hg_link *link_of(const hg_port_stepper *s, int port, int pair) {
    return &s->modal->links[s->active[port] * s->modal->pairs + pair];
}

/* Entry i of adj R times a vector. */
static double turned(const pair_step *pair, const double *vector, int i) {
    return pair->adjugate[2 * i] * vector[0] + pair->adjugate[2 * i + 1] * vector[1];
}

static bool prepare_pair(hg_port_stepper *s, int j) {
    const double *const rates = &s->modal->rates[4 * j];
    const double h = s->step / s->omega;
    pair_step *const pair = &s->pairs[j];
    hg_copy(pair->adjugate, (double[]){h * rates[3], -h * rates[1], -h * rates[2], h * rates[0]},
            4);
    const double trace = h * (rates[0] + rates[3]);
    const double determinant = h * h * (rates[0] * rates[3] - rates[1] * rates[2]);
    hg_copy(pair->solved[0], s->tableau, STAGES * WIDTH);
    for (int stage = 0; stage < STAGES; stage++) {
        const double *const line = line_of(s, stage);
        for (int t = 0; t < STAGES; t++) {
            s->small.matrix[stage * STAGES + t] =
                (stage == t) - trace * line[INTEGRALS + t] + determinant * line[SQUARED + t];
        }
    }
    if (!hg_lu_factor(&s->small)) {
        return false;
    }
    hg_lu_solve_columns(&s->small, pair->solved[0], WIDTH);
    return true;
}

/* Entry (i, k) of the matrix that takes a pair to a stage, without forces. */
static double by_state(const pair_step *pair, int stage, int i, int k) {
    return pair->solved[stage][ONES] * (i == k) -
           pair->solved[stage][TIMES] * pair->adjugate[2 * i + k];
}

/* Adds to the rows of each port's positions the integrals of those of its speeds, which follow. */
static void integrate(const hg_port_stepper *s, double *positions, int width) {
    const double *const speeds = &positions[s->count * STAGES * width];
    for (int a = 0; a < s->count; a++) {
        hg_add_product(STAGES, width, STAGES, s->step, hg_by_rows(&s->tableau[INTEGRALS], WIDTH),
                       hg_by_rows(&speeds[a * STAGES * width], width),
                       &positions[a * STAGES * width], width);
    }
}

/* Each pair adds A and A^2, over its D, with weights from the two ports. */
static void find_mobility(const hg_port_stepper *s) {
    const int count = s->count;
    const int size = count * STAGES;
    const int inner = 2 * s->modal->pairs;
    const hg_mark mark = hg_scratch_mark(s->context);
    double *const weights = HG_SCRATCH(s->context, double, count *count *inner);
    double *const blocks = HG_SCRATCH(s->context, double, inner *BLOCK);
    double *const sums = HG_SCRATCH(s->context, double, count *count *BLOCK);
    for (int j = 0; j < s->modal->pairs; j++) {
        const pair_step *const pair = &s->pairs[j];
        for (int k = 0; k < 2 * STAGES; k++) {
            hg_copy(&blocks[(2 * j * STAGES + k) * STAGES],
                    &pair->solved[k % STAGES][k < STAGES ? INTEGRALS : SQUARED], STAGES);
        }
        for (int b = 0; b < count; b++) {
            const double *const in = link_of(s, b, j)->input;
            const double crossed[] = {turned(pair, in, 0), turned(pair, in, 1)};
            for (int a = 0; a < count; a++) {
                const double *const out = link_of(s, a, j)->outputs[1];
                double *const weight = &weights[(a * count + b) * inner + 2 * j];
                weight[0] = out[0] * in[0] + out[1] * in[1];
                weight[1] = -(out[0] * crossed[0] + out[1] * crossed[1]);
            }
        }
    }
    hg_add_product(count * count, BLOCK, inner, s->step / (s->omega * s->omega),
                   hg_by_rows(weights, inner), hg_by_rows(blocks, BLOCK), sums, BLOCK);
    hg_clear(s->mobility, size * size);
    for (int k = 0; k < count * count; k++) {
        for (int stage = 0; stage < STAGES; stage++) {
            hg_copy(&s->mobility[(size + k / count * STAGES + stage) * size + k % count * STAGES],
                    &sums[k * BLOCK + stage * STAGES], STAGES);
        }
    }
    integrate(s, s->mobility, size);
    hg_release(s->context, mark);
}

static void link_pair(const hg_port_stepper *s, int a, int j) {
    const int states = 2 * s->modal->pairs;
    const int size = s->count * STAGES;
    const pair_step *const pair = &s->pairs[j];
    const hg_link *const link = link_of(s, a, j);
    const double *const out = link->outputs[1];
    for (int stage = 0; stage < STAGES; stage++) {
        const int row = a * STAGES + stage;
        for (int i = 0; i < 2; i++) {
            s->outputs[row * states + 2 * j + i] = link->outputs[0][i];
            s->outputs[(size + row) * states + 2 * j + i] =
                (out[0] * by_state(pair, stage, 0, i) + out[1] * by_state(pair, stage, 1, i)) /
                s->omega;
            s->inputs[(2 * j + i) * size + row] =
                s->step / s->omega *
                (pair->solved[LAST][INTEGRALS + stage] * link->input[i] -
                 pair->solved[LAST][SQUARED + stage] * turned(pair, link->input, i));
        }
    }
}

bool hg_set_step(hg_port_stepper *s, double step) {
    s->step = step;
    s->lu.size = s->count * STAGES;
    for (int j = 0; j < s->modal->pairs; j++) {
        if (!prepare_pair(s, j)) {
            return false;
        }
        for (int a = 0; a < s->count; a++) {
            link_pair(s, a, j);
        }
    }
    integrate(s, s->outputs, 2 * s->modal->pairs);
    find_mobility(s);
    return true;
}

bool hg_set_slopes(hg_port_stepper *s) {
    const int count = s->count;
    const int size = s->lu.size;
    const int states = 2 * s->modal->pairs;
    hg_clear(s->pushes, size * states);
    hg_clear(s->lu.matrix, size * size);
    for (int k = 0; k < 2 * size; k++) { /* by order, stage and port */
        const int stage = k / count % STAGES;
        const int to = k % count * STAGES + stage;
        s->lu.matrix[to * size + to] += k < size;
        for (int b = 0; b < count; b++) {
            const double slope = s->slopes[k * count + b];
            const int from = k / size * size + b * STAGES + stage;
            if (slope != 0.0) {
                hg_add_scaled(&s->lu.matrix[to * size], slope, &s->mobility[from * size], size);
                hg_add_scaled(&s->pushes[to * states], slope, &s->outputs[from * states], states);
            }
        }
    }
    return hg_lu_factor(&s->lu);
}

void hg_step_ports(const hg_port_stepper *s, double *state, int columns, double *forces) {
    const int size = s->lu.size;
    const int states = 2 * s->modal->pairs;
    hg_add_product(size, columns, states, 1.0, hg_by_rows(s->pushes, states),
                   hg_by_rows(state, columns), forces, columns);
    hg_lu_solve_columns(&s->lu, forces, columns);
    for (int j = 0; j < s->modal->pairs; j++) {
        const pair_step *const pair = &s->pairs[j];
        const double m[] = {by_state(pair, LAST, 0, 0), by_state(pair, LAST, 0, 1),
                            by_state(pair, LAST, 1, 0), by_state(pair, LAST, 1, 1)};
        double *const restrict first = &state[2 * j * columns];
        double *const restrict second = first + columns;
        for (int c = 0; c < columns; c++) {
            const double before = first[c];
            first[c] = m[0] * before + m[1] * second[c];
            second[c] = m[2] * before + m[3] * second[c];
        }
    }
    hg_add_product(states, columns, size, -1.0, hg_by_rows(s->inputs, size),
                   hg_by_rows(forces, columns), state, columns);
}
