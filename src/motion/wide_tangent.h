/* The variational equations on the lanes: delta a is the sum of its partials times delta y. Two
 * columns of both packs are summed at a time, in registers. */
#ifndef HG_MOTION_WIDE_TANGENT_H
#define HG_MOTION_WIDE_TANGENT_H

#include "motion/wide.h"

enum { BLOCK = 2 * HG_PACKS };

HG_INLINE hg_pack *variations_in(const hg_lane_tables *tables, double *slate) {
    return entry_cell(slate, tables->shape.model->state_count, 0, 0);
}

/* Adds term k of a partial times the variations y, whose terms are step apart. */
HG_INLINE void add_partial(const hg_lane_tables *tables, int output, const hg_real *y,
                           ptrdiff_t step, int k, hg_real *sums) {
    const int row = tables->shape.program->outputs[output].row;
    const hg_real *const newest = y + k * step;
    for (int b = 0; b < BLOCK; b++) {
        sums[b] = hg_multiply_add(factor(tables->outputs, output, HG_AT_OFFSET, b % HG_PACKS),
                                  newest[b], sums[b]);
    }
    if (row == 0) {
        return;
    }
    const hg_real *const c = series(tables->rows, row, 0);
    hg_real products[BLOCK];
    for (int b = 0; b < BLOCK; b++) {
        products[b] = c[b % HG_PACKS * HG_STRIDE + k] * y[b];
    }
    for (int j = k - 1; j >= 0; j--) {
        y += step;
        for (int b = 0; b < BLOCK; b++) {
            products[b] = hg_multiply_add(c[b % HG_PACKS * HG_STRIDE + j], y[b], products[b]);
        }
    }
    for (int b = 0; b < BLOCK; b++) {
        sums[b] = hg_multiply_add(factor(tables->outputs, output, HG_AT_SCALE, b % HG_PACKS),
                                  products[b], sums[b]);
    }
}

static void expand_block(const hg_lane_tables *tables, hg_real *z) {
    const hg_lane_shape *const shape = &tables->shape;
    const int n = shape->model->coordinates;
    const ptrdiff_t width = shape->columns * HG_PACKS;
    const ptrdiff_t step = shape->model->state_count * width;
    for (int k = 0; k < HG_DEGREE; k++) {
        hg_real over[HG_PACKS];
        for (int p = 0; p < HG_PACKS; p++) {
            over[p] = *cell(tables->now, HG_AT_UNIT, p) * (1.0 / (k + 1));
        }
        const hg_lane_partial *partial = shape->partials;
        const hg_lane_partial *const end = partial + shape->partial_count;
        for (int i = 0; i < shape->model->equation_count; i++) {
            hg_real sums[BLOCK] = {{0.0}};
            for (; partial != end && partial->of == i; partial++) {
                add_partial(tables, partial->output, &z[partial->by * width], step, k, sums);
            }
            hg_real *const v = &z[k * step + (n + i) * width];
            for (int b = 0; b < BLOCK; b++) {
                v[step + b] = over[b % HG_PACKS] * sums[b];
            }
            for (int b = 0; b < BLOCK && i < n; b++) {
                v[step - n * width + b] = over[b % HG_PACKS] * v[b];
            }
        }
    }
}

static void expand_variations(const hg_lane_tables *tables) {
    const int width = tables->shape.columns * HG_PACKS;
    hg_real *const z = packs_of(tables->variations);
    const hg_real *const start = variations_in(tables, tables->now);
    for (int at = 0; at < tables->shape.model->state_count * width; at++) {
        z[at] = start[at];
    }
    for (int at = 0; at < width; at += BLOCK) {
        expand_block(tables, &z[at]);
    }
}

/* As in tangent.c: the ratio of the last terms to the first, over some entries of one column. */
static hg_real tail_ratio(const hg_lane_tables *tables, int column, int p, int first, int end,
                          hg_real s) {
    const hg_model *const model = tables->shape.model;
    const ptrdiff_t step = model->state_count * tables->shape.columns * HG_PACKS;
    hg_real head = hg_real_of(DBL_MIN);
    hg_real tail = hg_real_of(0.0);
    for (int i = first; i < end; i++) {
        const hg_real *const y = cell(tables->variations, i * tables->shape.columns + column, p);
        const bool speed = i >= model->coordinates && i < 2 * model->coordinates;
        const hg_real weight = speed ? *cell(tables->now, HG_AT_LONGEST, p) : hg_real_of(1.0);
        hg_real size = hg_magnitude(y[4 * step]);
        for (int k = 3; k >= 0; k--) {
            size = hg_multiply_add(size, s, hg_magnitude(y[k * step]));
        }
        head += weight * size;
        tail += weight * hg_multiply_add(s, hg_magnitude(y[HG_DEGREE * step]),
                                         hg_magnitude(y[(HG_DEGREE - 1) * step]));
    }
    return tail / head;
}

/* The share of the planned step that the series of the variations allow, at most s. */
static hg_real tangent_share(const hg_lane_tables *tables, int p, hg_real s) {
    const hg_model *const model = tables->shape.model;
    const int n = model->coordinates;
    const hg_real at = s * *cell(tables->plan, HG_AT_REACH, p);
    hg_real worst = hg_real_of(0.0);
    for (int c = 0; c < model->state_count; c++) {
        worst = hg_larger(tail_ratio(tables, c, p, 0, model->singular ? 2 * n : n, at), worst);
        if (2 * n < model->state_count) {
            worst = hg_larger(tail_ratio(tables, c, p, 2 * n, model->state_count, at), worst);
        }
    }
    hg_real powers[HG_DEGREE + 1];
    hg_powers_of(at, powers);
    const hg_real excess = worst * powers[HG_DEGREE - 1] * (1.0 / tables->shape.tangent_tolerance);
    const hg_bits cut = hg_below(hg_real_of(1.0), excess) & hg_below(excess, hg_real_of(INFINITY));
    return hg_lanes_in(cut) == 0
               ? s
               : hg_choose(cut, s * hg_rough_power(excess, hg_real_of(-1.0 / (HG_DEGREE - 5))), s);
}

static void advance_variations(const hg_lane_tables *tables) {
    const ptrdiff_t step = tables->shape.model->state_count * tables->shape.columns * HG_PACKS;
    const hg_real *const z = packs_of(tables->variations);
    hg_real *const next = variations_in(tables, tables->next);
    hg_real s[HG_PACKS];
    for (int p = 0; p < HG_PACKS; p++) {
        s[p] = *cell(tables->plan, HG_AT_SHARE, p) * *cell(tables->plan, HG_AT_REACH, p);
    }
    for (ptrdiff_t at = 0; at < step; at += BLOCK) {
        hg_real sums[BLOCK] = {{0.0}};
        for (int k = HG_DEGREE; k >= 0; k--) {
            for (int b = 0; b < BLOCK; b++) {
                sums[b] = hg_multiply_add(sums[b], s[b % HG_PACKS], z[k * step + at + b]);
            }
        }
        for (int b = 0; b < BLOCK; b++) {
            next[at + b] = sums[b];
        }
    }
}

#endif
