/* The Taylor series of a free motion from its values at the start, for one run or for packs of
 * them.
 *
 * The packs take turns in each stage, so that one has work while the other waits for a result.
 * Their rows alternate in one table, as do their weights. */
#ifndef HG_MOTION_EXPANSION_H
#define HG_MOTION_EXPANSION_H

#include "motion/lane_tables.h"
#include "motion/rules.h"

HG_INLINE hg_real *hg_row_at(hg_real *rows, ptrdiff_t place, int pack) {
    const ptrdiff_t spread = HG_SIDE_BY_SIDE * sizeof(hg_real) / sizeof(double);
    hg_real *const row = (void *)((char *)rows + place * spread);
    return row + pack * HG_STRIDE;
}

/* The weights of the schedule, and for packs the factors of the instructions. */
typedef struct {
    const hg_real *weights;
    const hg_real *factors;
} hg_stage_numbers;

#ifdef HG_WIDE
/* A lane in which the instruction is unused or constant gets 0, whatever the formula gives. */
static inline void hg_expand_rare(const hg_program *program, int index, const hg_real *factors,
                                  hg_real *rows, int packs, int k) {
    const hg_instruction *const step = &program->code[index];
    factors += index * HG_FACTOR_CELLS * HG_PACKS;
    for (int p = 0; p < packs; p++) {
        const hg_bits varies =
            hg_below(hg_real_of(HG_CONSTANT), factors[HG_AT_MODE * HG_PACKS + p]);
        if (hg_lanes_in(varies) != 0) {
            hg_function_term(step, factors[HG_AT_SCALE * HG_PACKS + p], &rows[p * HG_STRIDE],
                             HG_ROW, k);
        }
        for (int row = step->result + (step->action >= HG_DO_SINE); row >= step->result; row--) {
            hg_real *const term = &rows[row * HG_ROW + p * HG_STRIDE + k];
            *term = hg_choose(varies, *term, hg_real_of(0.0));
        }
    }
}
#else
static inline void hg_expand_rare(const hg_program *program, int index, const hg_real *factors,
                                  hg_real *rows, int packs, int k) {
    (void)factors, (void)packs;
    hg_rare_term(program, &program->code[index], rows, HG_ROW, k);
}
#endif

/* Where a walk through the terms of the sums has come to. */
typedef struct {
    const ptrdiff_t *row;
    const hg_real *weight;
} hg_term_walk;

HG_INLINE void hg_sum_terms(hg_term_walk *walk, ptrdiff_t terms, hg_real *rows, int packs, int k,
                            hg_real *sums) {
    const ptrdiff_t *const end = walk->row + terms;
    for (int p = 0; p < packs; p++) {
        sums[p] = walk->weight[p] * hg_row_at(rows, *walk->row, p)[k];
    }
    for (walk->weight += HG_SIDE_BY_SIDE; ++walk->row != end; walk->weight += HG_SIDE_BY_SIDE) {
        for (int p = 0; p < packs; p++) {
            sums[p] = hg_multiply_add(walk->weight[p], hg_row_at(rows, *walk->row, p)[k], sums[p]);
        }
    }
}

HG_INLINE void hg_expand_timed(const hg_stage *stage, hg_term_walk *walk, hg_real *rows,
                               int packs) {
    hg_real slopes[HG_SIDE_BY_SIDE];
    if (stage->kind == HG_STAGE_SUM) {
        hg_sum_terms(walk, stage->terms, rows, packs, 1, slopes);
    }
    for (int p = 0; p < packs; p++) {
        hg_real *const r = hg_row_at(rows, stage->result, p);
        if (stage->kind == HG_STAGE_SUM) {
            r[1] = slopes[p];
            /* In a program, but not in a template, the row may have served another stage. */
            for (int k = 2; k <= HG_DEGREE && HG_SIDE_BY_SIDE == 1; k++) {
                r[k] = hg_real_of(0.0);
            }
            continue;
        }
        const hg_real slope = hg_row_at(rows, stage->left, p)[1];
        hg_real sine = r[0];
        hg_real cosine = r[HG_ROW];
        HG_UNROLLED
        for (int k = 1; k <= HG_DEGREE; k++) {
            const hg_real rate = slope * (1.0 / k);
            const hg_real next = rate * cosine;
            r[HG_ROW + k] = cosine = -rate * sine;
            r[k] = sine = next;
        }
    }
}

HG_INLINE void hg_expand_stage(const hg_program *program, const hg_stage *stage, hg_term_walk *walk,
                               const hg_real *factors, hg_real *rows, int packs, int k) {
    const hg_real *const a = hg_row_at(rows, stage->left, 0);
    hg_real *const r = hg_row_at(rows, stage->result, 0);
    hg_real terms[HG_SIDE_BY_SIDE];
    if (stage->kind == HG_STAGE_PRODUCT) {
        for (int p = 0; p < packs; p++) {
            terms[p] = hg_convolve(&a[p * HG_STRIDE], hg_row_at(rows, stage->right, p), k);
        }
    } else if (stage->kind == HG_STAGE_SQUARE) {
        for (int p = 0; p < packs; p++) {
            terms[p] = hg_square_term(&a[p * HG_STRIDE], k);
        }
    } else if (stage->kind == HG_STAGE_SUM) {
        hg_sum_terms(walk, stage->terms, rows, packs, k, terms);
    } else if (stage->kind == HG_STAGE_SINE) {
        for (int p = 0; p < packs; p++) {
            hg_sine_terms(&a[p * HG_STRIDE], &r[p * HG_STRIDE], HG_ROW, k);
        }
        return;
    } else {
        hg_expand_rare(program, stage->step, factors, rows, packs, k);
        return;
    }
    for (int p = 0; p < packs; p++) {
        r[p * HG_STRIDE + k] = terms[p];
    }
}

/* Terms k + 1 of a velocity and its position. Each order waits for the one before, so the way to
 * the velocity is kept short. The scale of the acceleration follows its terms. */
HG_INLINE void hg_integrate_stage(const hg_stage *stage, hg_term_walk *walk, hg_real *rows,
                                  const hg_real *factors, int packs, int k) {
    hg_real forces[HG_SIDE_BY_SIDE];
    if (k > 0) {
        hg_sum_terms(walk, stage->terms, rows, packs, k, forces);
    }
    hg_real *const a = hg_row_at(rows, stage->result, 0);
    hg_real *const v = hg_row_at(rows, stage->left, 0);
    hg_real *const x = hg_row_at(rows, stage->right, 0);
    for (int p = 0, at = k; p < packs; p++, at += HG_STRIDE) {
        if (k > 0) {
            v[at + 1] = (factors[p] * walk->weight[p]) * forces[p];
            a[at] = walk->weight[p] * forces[p];
        } else {
            v[at + 1] = factors[p] * a[at];
        }
    }
    for (int p = 0, at = k; p < packs && x != rows; p++, at += HG_STRIDE) {
        x[at + 1] = factors[p] * v[at];
    }
    walk->row += k > 0;
    walk->weight += k > 0 ? HG_SIDE_BY_SIDE : 0;
}

/* Term 0 of all rows must be there, those of the accelerations too, and term 1 of time. */
HG_INLINE void hg_expand_rows(const hg_schedule *schedule, hg_stage_numbers numbers, hg_real *rows,
                              int packs) {
    const hg_program *const program = schedule->program;
    const hg_stage *const first = schedule->stages + schedule->timed_count;
    const hg_stage *const last = schedule->stages + schedule->count;
    const hg_stage *const end = last + program->model->equation_count;
    hg_term_walk start = {schedule->term_rows, numbers.weights};
    for (const hg_stage *stage = schedule->stages; stage != first; stage++) {
        hg_expand_timed(stage, &start, rows, packs);
    }
    HG_UNROLLED
    for (int k = 0; k <= HG_DEGREE; k++) {
        hg_term_walk walk = start;
        hg_real factors[HG_SIDE_BY_SIDE];
        for (int p = 0; p < packs; p++) {
            factors[p] = hg_over(rows[HG_ROW_T * HG_ROW + p * HG_STRIDE + 1], k + 1);
        }
        for (const hg_stage *stage = first; k > 0 && stage != last; stage++) {
            hg_expand_stage(program, stage, &walk, numbers.factors, rows, packs, k);
        }
        const hg_stage *stage = last;
        do {
            hg_integrate_stage(stage, &walk, rows, factors, packs, k);
        } while (++stage != end);
    }
}

#endif
