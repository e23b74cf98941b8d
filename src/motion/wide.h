/* The tables of the lanes, seen as packs. */
#ifndef HG_MOTION_WIDE_H
#define HG_MOTION_WIDE_H

#include "numerics/wide.h"

#include "motion/expansion.h"
#include "motion/lane_tables.h"

_Static_assert((int)HG_SIDE_BY_SIDE == (int)HG_PACKS, "the packs share the tables of series");

/* Only few runs, which get the narrow lanes, leave one unused. */
HG_INLINE int packs_in_use(const hg_lane_tables *tables) {
    return HG_PACK == 2 && tables->pack_count == 1 ? 1 : HG_PACKS;
}

HG_INLINE hg_pack *packs_of(double *table) {
    return (void *)table;
}

HG_INLINE hg_pack *cell(double *table, int index, int pack) {
    return &packs_of(table)[index * HG_PACKS + pack];
}

HG_INLINE hg_pack *series(double *table, int row, int pack) {
    return &packs_of(table)[row * HG_ROW + pack * HG_STRIDE];
}

HG_INLINE hg_pack *entry_cell(double *slate, int entry, int index, int pack) {
    return cell(slate, HG_CLOCK_CELLS + HG_ENTRY_CELLS * entry + index, pack);
}

HG_INLINE hg_real factor(double *table, int item, int index, int pack) {
    return *cell(table, HG_FACTOR_CELLS * item + index, pack);
}

/* scale * value + offset, of an instruction, an output or a watch. */
HG_INLINE hg_real with_factors(double *table, int item, int pack, hg_real value) {
    return hg_multiply_add(factor(table, item, HG_AT_SCALE, pack), value,
                           factor(table, item, HG_AT_OFFSET, pack));
}

HG_INLINE hg_bits mask_of_pack(unsigned lanes, int pack) {
    return hg_mask_of(lanes >> (pack * HG_PACK));
}

HG_INLINE unsigned lanes_of_pack(hg_bits mask, int pack) {
    return hg_lanes_in(mask) << (pack * HG_PACK);
}

/* A lower bound of scale (c(s) - c(0)) up to reach. Only the first terms offset each other, since
 * that takes a long chain of dependent operations; of the others the negative ones are summed. */
HG_INLINE hg_real least_change(const hg_real *c, hg_real scale, hg_real reach) {
    enum { FIRST_TERMS = 4 };
    const hg_real zero = hg_real_of(0.0);
    const hg_real square = reach * reach;
    hg_real even = zero;
    hg_real odd = zero;
    for (int k = HG_DEGREE; k > FIRST_TERMS; k -= 2) {
        even = hg_multiply_add(even, square, hg_smaller(zero, scale * c[k]));
        odd = hg_multiply_add(odd, square, hg_smaller(zero, scale * c[k - 1]));
    }
    hg_real bound = hg_multiply_add(even, reach, odd) * reach;
    for (int k = FIRST_TERMS; k > 0; k--) {
        bound = hg_smaller(zero, hg_multiply_add(scale, c[k], bound) * reach);
    }
    return bound;
}

#endif
