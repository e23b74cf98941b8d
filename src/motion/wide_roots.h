/* The first root of the watches, on the lanes. It is found as in numerics/polynomial.c, by a march
 * that cannot pass it. What watch.c would weigh against rounding is left to that: a start near
 * zero, a flat root, two roots at once. Comparisons are so written that NaN is unclear too. */
#ifndef HG_MOTION_WIDE_ROOTS_H
#define HG_MOTION_WIDE_ROOTS_H

#include "motion/wide.h"

enum { MARCHES = 16 };

static const double NO_ROOT = 2.0;
static const double LEAST_BEND = 1e-150; /* its products are normal numbers, and so not slow */
static const double SIMULTANEOUS = 1e-9; /* of the step */

/* A watch over the step, scaled to begin near 1, and divided by s if it starts at a zero. */
typedef struct {
    hg_real c[HG_DEGREE + 1];
    hg_real scale;
    hg_real bend;      /* a bound of minus its second derivative */
    hg_real curvature; /* and of the size of that */
    hg_real at;
    hg_real value;
    hg_real slope;
    hg_bits going;
} march;

/* How a watch begins. */
typedef struct {
    hg_real start;
    hg_real size;  /* with the first slope */
    hg_real noise; /* a generous bound of its rounding */
    hg_bits pinned;
    hg_bits open; /* it is clear of zero, and no quick bound shows that it stays so */
} outset;

static hg_bits look_at_start(const hg_lane_tables *tables, int w, int p, hg_real extent,
                             outset *found) {
    const hg_real zero = hg_real_of(0.0);
    const hg_real *const c = series(tables->rows, tables->shape.watches[w].row, p);
    const hg_real scale = factor(tables->watches, w, HG_AT_SCALE, p);
    const hg_real reach = *cell(tables->plan, HG_AT_REACH, p);
    const hg_real slope = scale * c[1] * reach;
    found->start = with_factors(tables->watches, w, p, c[0]);
    found->size = hg_magnitude(found->start) + hg_magnitude(slope);
    found->noise =
        HG_CLEAR_OF_ZERO * (hg_magnitude(factor(tables->watches, w, HG_AT_OFFSET, p)) + extent);
    found->pinned = hg_below(zero, factor(tables->watches, w, HG_AT_MODE, p));
    const hg_bits clear = hg_below(zero, hg_choose(found->pinned, slope, found->start)) &
                          hg_below(found->noise, found->size);
    found->open = clear & ~hg_below(found->noise, found->start + least_change(c, scale, reach));
    return clear;
}

static void begin_march(const hg_lane_tables *tables, int w, int p, const outset *from,
                        march *way) {
    const hg_real zero = hg_real_of(0.0);
    const hg_real *const row = series(tables->rows, tables->shape.watches[w].row, p);
    hg_real powers[HG_DEGREE + 1];
    hg_powers_of(*cell(tables->plan, HG_AT_REACH, p), powers);
    way->scale = 1.0 / from->size;
    const hg_real scale = way->scale * factor(tables->watches, w, HG_AT_SCALE, p);
    hg_real higher = zero;
    hg_real falling = zero;
    hg_real curvature = zero;
    HG_UNROLLED
    for (int k = HG_DEGREE; k >= 0; k--) {
        const hg_real term = k > 0 ? scale * (row[k] * powers[k]) : way->scale * from->start;
        const hg_real c = way->c[k] = hg_choose(from->pinned, higher, term);
        higher = term;
        if (k >= 2) {
            const hg_real weight = hg_real_of(k * (k - 1));
            falling = hg_multiply_add(weight, k > 2 ? hg_smaller(zero, c) : c, falling);
            curvature = hg_multiply_add(weight, hg_magnitude(c), curvature);
        }
    }
    way->bend = hg_larger(hg_real_of(LEAST_BEND), -falling);
    way->curvature = curvature;
    way->at = zero;
    way->value = way->c[0];
    way->slope = way->c[1];
    way->going = from->open;
}

/* To the root of the lower bound value + slope d - bend d^2 / 2. A lane stops when that is the
 * polynomial's own root to rounding, or lies past the step. */
HG_INLINE void march_on(march *way) {
    const hg_real zero = hg_real_of(0.0);
    const hg_real twice = way->value + way->value;
    const hg_real root =
        hg_square_root(hg_multiply_add(way->slope, way->slope, way->bend * hg_larger(zero, twice)));
    const hg_bits falls = hg_below(way->slope, zero);
    const hg_real advance =
        hg_choose(falls, twice, way->slope + root) / hg_choose(falls, root - way->slope, way->bend);
    way->at = hg_choose(way->going, hg_smaller(hg_real_of(NO_ROOT), way->at + advance), way->at);
    const hg_bits arrived =
        hg_below(way->curvature * advance * advance, -0.25 * DBL_EPSILON * way->at * way->slope);
    way->going &= ~(arrived | hg_below(hg_real_of(1.0), way->at));
}

HG_INLINE void look_around(march *way) {
    const hg_real s = way->at;
    const hg_real square = s * s;
    hg_real even = way->c[HG_DEGREE];
    hg_real odd = hg_real_of(0.0);
    hg_real even_slope = odd;
    hg_real odd_slope = odd;
    for (int k = HG_DEGREE - 2; k >= 0; k -= 2) {
        even_slope = hg_multiply_add(even_slope, square, even);
        odd_slope = hg_multiply_add(odd_slope, square, odd);
        even = hg_multiply_add(even, square, way->c[k]);
        odd = hg_multiply_add(odd, square, way->c[k + 1]);
    }
    const hg_real slope = hg_multiply_add(s + s, hg_multiply_add(s, odd_slope, even_slope), odd);
    way->value = hg_multiply_add(s, odd, even);
    way->slope = hg_choose(way->going, slope, way->slope);
}

/* Keeps the root if it is the first so far. Returns the lanes in which it is unclear. */
static hg_bits keep_root(const hg_lane_tables *tables, int w, int p, const outset *from,
                         march *way) {
    const hg_bits unfinished = way->going;
    const hg_bits found = from->open & ~hg_below(hg_real_of(1.0), way->at);
    way->going = found;
    look_around(way);
    const hg_real slope = hg_choose(from->pinned, way->slope * way->at, way->slope);
    const hg_bits steep =
        hg_below((HG_CLEAR_OF_ZERO + from->noise * way->scale) * way->curvature, slope * slope);
    const hg_real shift = -from->start * way->scale / slope;
    const hg_bits polished =
        from->pinned & hg_below(hg_magnitude(shift), HG_LONGEST_POLISH * way->at);
    const hg_real at = hg_choose(polished, way->at + shift, way->at);
    hg_real *const root = cell(tables->plan, HG_AT_ROOT, p);
    hg_real *const trigger = cell(tables->plan, HG_AT_TRIGGER, p);
    hg_real *const kept_slope = cell(tables->plan, HG_AT_SLOPE, p);
    const hg_bits apart = hg_below(hg_real_of(SIMULTANEOUS), hg_magnitude(at - *root));
    const hg_bits first = found & hg_below(at, *root);
    *root = hg_choose(first, at, *root);
    *trigger = hg_choose(first, hg_real_of(w), *trigger);
    *kept_slope = hg_choose(first, slope * from->size, *kept_slope);
    return unfinished | (found & ~(steep & apart));
}

static unsigned follow_watch(const hg_lane_tables *tables, int w, unsigned lanes,
                             const hg_real *extents) {
    const int packs = packs_in_use(tables);
    outset outsets[HG_PACKS];
    unsigned unclear = 0;
    unsigned open = 0;
    for (int p = 0; p < packs; p++) {
        unclear |= lanes_of_pack(~look_at_start(tables, w, p, extents[p], &outsets[p]), p);
        outsets[p].open &= mask_of_pack(lanes, p);
        open |= hg_lanes_in(outsets[p].open);
    }
    if (open == 0) {
        return unclear & lanes;
    }
    march ways[HG_PACKS];
    for (int p = 0; p < packs; p++) {
        begin_march(tables, w, p, &outsets[p], &ways[p]);
    }
    for (int i = 0; i < MARCHES && open != 0; i++) {
        open = 0;
        for (int p = 0; p < packs; p++) {
            march_on(&ways[p]);
            open |= hg_lanes_in(ways[p].going);
        }
        for (int p = 0; p < packs && open != 0; p++) {
            look_around(&ways[p]);
        }
    }
    for (int p = 0; p < packs; p++) {
        if (hg_lanes_in(outsets[p].open & ~hg_below(hg_real_of(1.0), ways[p].at)) != 0) {
            unclear |= lanes_of_pack(keep_root(tables, w, p, &outsets[p], &ways[p]), p);
        }
    }
    return unclear & lanes;
}

/* Sets the root, the trigger and its slope in the plan. Returns the lanes that are unclear. */
static unsigned find_roots(const hg_lane_tables *tables, unsigned lanes) {
    hg_real extents[HG_PACKS];
    for (int p = 0; p < packs_in_use(tables); p++) {
        *cell(tables->plan, HG_AT_ROOT, p) = hg_real_of(NO_ROOT);
        extents[p] = hg_real_of(0.0);
        for (int i = 0; i < tables->shape.model->state_count && tables->shape.watch_count > 0;
             i++) {
            extents[p] += *entry_cell(tables->now, i, HG_AT_PEAK, p);
        }
    }
    unsigned unclear = 0;
    for (int w = 0; w < tables->shape.watch_count; w++) {
        if ((tables->watching[w] & lanes) != 0) {
            unclear |= follow_watch(tables, w, tables->watching[w] & lanes, extents);
        }
    }
    return unclear;
}

#endif
