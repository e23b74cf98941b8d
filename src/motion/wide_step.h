/* A step of the lanes. Wherever control.c or singular.c would look closer, a lane is refused.
 * Comparisons are so written that NaN is refused too. */
#ifndef HG_MOTION_WIDE_STEP_H
#define HG_MOTION_WIDE_STEP_H

#include "motion/wide_roots.h"
#include "motion/wide_tangent.h"
#include "numerics/precision.h"

/* Of a step: variations that allow less of it may be stiff, though the motion is not. */
static const double STIFF_VARIATIONS = 0.1;

/* A function that is no sum, product or sine. It is 0 in the lanes that do not use it. */
static void evaluate_rare(const hg_lane_tables *tables, int i, int p) {
    const hg_instruction *const step = &tables->shape.program->code[i];
    const hg_real mode = factor(tables->factors, i, HG_AT_MODE, p);
    const hg_real exponent = factor(tables->factors, i, HG_AT_SCALE, p);
    const hg_real a = *cell(tables->values, step->left, p);
    hg_real *const r = cell(tables->values, step->result, p);
    if (step->action == HG_DO_DIVIDE) {
        *r = hg_if_below(hg_real_of(HG_UNUSED), mode, a / *cell(tables->values, step->right, p),
                         hg_real_of(0.0));
        return;
    }
    r[step->action >= HG_DO_SINE ? HG_PACKS : 0] = *r = hg_real_of(0.0);
    for (int l = 0; l < HG_PACK; l++) {
        if (mode[l] != HG_UNUSED && step->action == HG_DO_POWER) {
            hg_lanes_of(r)[l] = hg_power(a[l], exponent[l]);
        } else if (mode[l] != HG_UNUSED) {
            hg_instruction_points(step, &tables->values[p * HG_PACK + l], HG_PACKS * HG_PACK, 1);
        }
    }
}

static void evaluate(const hg_lane_tables *tables, double *slate) {
    const hg_program *const program = tables->shape.program;
    double *const values = tables->values;
    for (int p = 0; p < packs_in_use(tables); p++) {
        *cell(values, HG_ROW_T, p) = *cell(slate, HG_AT_T, p);
        for (int i = 0; i < program->model->state_count; i++) {
            *cell(values, HG_ROW_X + i, p) = *entry_cell(slate, i, HG_AT_VALUE, p);
        }
    }
    for (int i = 0; i < program->length; i++) {
        const hg_instruction *const step = &program->code[i];
        for (int p = 0; p < packs_in_use(tables); p++) {
            const hg_real a = *cell(values, step->left, p);
            const hg_real b = *cell(values, step->right, p);
            hg_real *const r = cell(values, step->result, p);
            if (step->action == HG_DO_AFFINE) {
                *r = with_factors(tables->factors, i, p, a);
            } else if (step->action == HG_DO_COMBINE) {
                *r = hg_multiply_add(factor(tables->factors, i, HG_AT_SCALE, p), a,
                                     factor(tables->factors, i, HG_AT_OFFSET, p) * b);
            } else if (step->action == HG_DO_MULTIPLY) {
                *r = a * b;
            } else if (step->action == HG_DO_SINE || step->action == HG_DO_TIME_SINE) {
                hg_sine_cosine(a, r, r + HG_PACKS);
            } else {
                evaluate_rare(tables, i, p);
            }
        }
    }
}

static void evaluate_present(const hg_lane_tables *tables) {
    evaluate(tables, tables->now);
}

HG_INLINE hg_real output_value(const hg_lane_tables *tables, int output, int p) {
    const int row = tables->shape.program->outputs[output].row;
    return with_factors(tables->outputs, output, p, *cell(tables->values, row, p));
}

static void begin_series(const hg_lane_tables *tables, int p) {
    const hg_program *const program = tables->shape.program;
    const hg_model *const model = program->model;
    for (int row = HG_ROW_T; row < hg_row_a(model); row++) {
        *series(tables->rows, row, p) = *cell(tables->values, row, p);
    }
    for (int i = 0; i < model->equation_count; i++) {
        *series(tables->rows, hg_row_a(model) + i, p) = output_value(tables, i, p);
    }
    series(tables->rows, HG_ROW_T, p)[1] = *cell(tables->now, HG_AT_UNIT, p);
    for (int i = 0; i < program->length; i++) {
        const int row = program->code[i].result;
        *series(tables->rows, row, p) = *cell(tables->values, row, p);
        if (program->code[i].action >= HG_DO_SINE) {
            *series(tables->rows, row + 1, p) = *cell(tables->values, row + 1, p);
        }
    }
}

static bool is_computed_surface(const hg_lane_tables *tables, int w) {
    const hg_lane_watch *const watch = &tables->shape.watches[w];
    return watch->kind == HG_WATCH_SIDE && watch->row >= hg_row_reaction(tables->shape.model) &&
           tables->watching[w] != 0;
}

HG_INLINE hg_real worse(hg_real excess, hg_real tail, hg_real allowed) {
    const hg_real ratio = tail / hg_larger(allowed, hg_real_of(DBL_MIN));
    return hg_larger(excess, ratio) + 0.0 * excess; /* which keeps a NaN */
}

/* The worst ratio of last terms to allowed error, as in control.c. */
static hg_real measure_tails(const hg_lane_tables *tables, int p, hg_real floor) {
    const hg_model *const model = tables->shape.model;
    hg_real excess = hg_real_of(0.0);
    for (int row = hg_row_v(model); row < hg_row_a(model); row++) {
        const hg_real *const c = series(tables->rows, row, p);
        excess = worse(excess, hg_tail_of(c),
                       hg_larger(tables->shape.tolerance * hg_head_of(c, c[0]), floor));
    }
    for (int w = 0; w < tables->shape.watch_count; w++) {
        const hg_lane_watch *const watch = &tables->shape.watches[w];
        const bool reaction = watch->kind == HG_WATCH_REACTION && tables->watching[w] != 0;
        if (reaction || is_computed_surface(tables, w)) {
            const hg_real *const c = series(tables->rows, watch->row, p);
            const hg_real scale = hg_magnitude(factor(tables->watches, w, HG_AT_SCALE, p));
            const hg_real offset = hg_magnitude(factor(tables->watches, w, HG_AT_OFFSET, p));
            const hg_real head = scale * hg_head_of(c, c[0]);
            const hg_real tail = hg_choose(mask_of_pack(tables->watching[w], p),
                                           scale * hg_tail_of(c), hg_real_of(0.0));
            excess = worse(excess, tail,
                           HG_FINEST_TOLERANCE * (reaction ? hg_larger(offset, head) : head));
        }
    }
    return excess;
}

static hg_bits choose_reach(const hg_lane_tables *tables, int p) {
    const hg_real one = hg_real_of(1.0);
    const hg_real floor = *cell(tables->plan, HG_AT_FLOOR, p) =
        hg_velocity_floor(tables->shape.model, series(tables->rows, 0, p), tables->shape.abs_tol,
                          *cell(tables->now, HG_AT_UNIT, p));
    const hg_real excess = *cell(tables->plan, HG_AT_TAILS, p) = measure_tails(tables, p, floor);
    const hg_real wanted =
        hg_rough_power(excess, hg_if_below(one, excess, hg_real_of(-1.0 / (HG_DEGREE - 3)),
                                           hg_real_of(-1.0 / HG_DEGREE)));
    const hg_real reach = *cell(tables->plan, HG_AT_REACH, p) =
        hg_choose((hg_bits)(excess == 0.0), hg_real_of(HG_POLYNOMIAL_GROWTH),
                  hg_smaller(hg_real_of(HG_MOST_REACH), wanted));
    return hg_below(hg_real_of(HG_LEAST_REACH), reach);
}

static hg_bits is_regular(const hg_lane_tables *tables, int i, int p) {
    const hg_real zero = hg_real_of(0.0);
    const hg_real one = hg_real_of(1.0);
    const hg_instruction *const step = &tables->shape.program->code[i];
    const hg_real reach = *cell(tables->plan, HG_AT_REACH, p);
    const hg_real *const a = series(tables->rows, step->left, p);
    const hg_real *const r = series(tables->rows, step->result, p);
    const hg_real size = hg_magnitude(a[0]);
    const hg_real sign = hg_if_below(a[0], zero, -one, one);
    hg_bits regular = hg_below(zero, one);
    if (hg_branch_switch(tables->shape.model, step) >= 0) { /* graded steps do better */
        regular = ~hg_below(zero, hg_straightness(a[0], a[1], a[2], a[3]));
    }
    if (step->action == HG_DO_POWER || step->action == HG_DO_CBRT || step->action == HG_DO_LOG) {
        regular &=
            hg_below(hg_real_of(HG_VANISHING_BASE), step->action == HG_DO_CBRT ? size : a[0]);
    }
    if (step->action == HG_DO_POWER) {
        regular &= hg_below(zero, r[0] + least_change(r, one, reach));
    } else if (hg_saturates(step->action)) {
        regular = hg_below(size, hg_real_of(HG_SATURATED)) |
                  hg_below(-least_change(a, sign, reach), HG_SATURATED_STAGE * size);
    }
    return regular | hg_below(factor(tables->factors, i, HG_AT_MODE, p), hg_real_of(HG_VARYING));
}

HG_INLINE void expand(const hg_lane_tables *tables, int packs) {
    const hg_stage_numbers numbers = {packs_of(tables->weights), packs_of(tables->factors)};
    hg_expand_rows(&tables->shape.schedule, numbers, packs_of(tables->rows), packs);
}

/* Each by itself, so that it has all the registers. */
__attribute__((noinline)) static void expand_one(const hg_lane_tables *tables) {
    expand(tables, 1);
}

__attribute__((noinline)) static void expand_all(const hg_lane_tables *tables) {
    expand(tables, HG_PACKS);
}

static hg_lane_doubts plan_steps(const hg_lane_tables *tables, unsigned lanes) {
    const hg_program *const program = tables->shape.program;
    for (int p = 0; p < packs_in_use(tables); p++) {
        begin_series(tables, p);
    }
    (packs_in_use(tables) == 1 ? expand_one : expand_all)(tables);
    unsigned fit = 0;
    for (int p = 0; p < packs_in_use(tables); p++) {
        hg_bits mask = choose_reach(tables, p);
        for (int i = 0; i < program->length && !program->linear; i++) {
            if (hg_is_rare(program->code[i].action)) {
                mask &= is_regular(tables, i, p);
            }
        }
        fit |= lanes_of_pack(mask, p);
    }
    return (hg_lane_doubts){lanes & ~fit, find_roots(tables, lanes & fit)};
}

/* The size of a miss, less what the rounding of t can have done to a series. */
HG_INLINE hg_real beyond_rounding(const hg_lane_tables *tables, int p, const hg_real *c,
                                  hg_real miss) {
    const hg_real jitter = (tables->shape.model->autonomous ? 0.0 : HG_ROUNDING) *
                           hg_magnitude(*cell(tables->now, HG_AT_T, p)) /
                           *cell(tables->now, HG_AT_UNIT, p);
    const hg_real change = hg_magnitude(c[1]) + hg_magnitude(c[2]) + hg_magnitude(c[3]);
    return hg_larger(hg_real_of(0.0), hg_magnitude(miss) - jitter * change);
}

static hg_bits meets_equations(const hg_lane_tables *tables, int p) {
    const hg_model *const model = tables->shape.model;
    const hg_real s = *cell(tables->plan, HG_AT_SHARE, p) * *cell(tables->plan, HG_AT_REACH, p);
    hg_bits met = hg_below(hg_real_of(0.0), s);
    for (int i = 0; i < model->equation_count; i++) {
        const hg_real *const a = series(tables->rows, hg_row_a(model) + i, p);
        const hg_real miss =
            beyond_rounding(tables, p, a, output_value(tables, i, p) - hg_series_value(a, s));
        const hg_real defect =
            hg_velocity_defect(model, series(tables->rows, 0, p), cell(tables->values, 0, p), i,
                               miss, s, *cell(tables->now, HG_AT_UNIT, p), tables->shape.tolerance,
                               *cell(tables->plan, HG_AT_FLOOR, p));
        met &= hg_below(defect, hg_real_of(1.0));
    }
    for (int w = 0; w < tables->shape.watch_count && tables->shape.checks_surfaces; w++) {
        if (is_computed_surface(tables, w)) {
            const hg_real *const c = series(tables->rows, tables->shape.watches[w].row, p);
            const hg_real value = *cell(tables->values, tables->shape.watches[w].row, p);
            const hg_real level = factor(tables->watches, w, HG_AT_OFFSET, p) /
                                  factor(tables->watches, w, HG_AT_SCALE, p);
            met &= hg_below(beyond_rounding(tables, p, c, hg_series_value(c, s) - value),
                            hg_surface_allowance(c, value, s, level)) |
                   ~mask_of_pack(tables->watching[w], p);
        }
    }
    return met;
}

/* Sets the share and the length of the step. */
static void choose_share(const hg_lane_tables *tables, unsigned lanes, int p,
                         hg_lane_steps *found) {
    const hg_real planned = *cell(tables->plan, HG_AT_REACH, p) * *cell(tables->now, HG_AT_UNIT, p);
    const hg_real left = (*cell(tables->plan, HG_AT_END, p) - *cell(tables->now, HG_AT_T, p)) -
                         *cell(tables->now, HG_AT_TIME_LOW, p);
    const hg_real root = *cell(tables->plan, HG_AT_ROOT, p);
    hg_real s = hg_smaller(hg_real_of(1.0), root);
    const hg_bits ending = ~hg_below(planned, left);
    hg_real to_end = hg_real_of(NO_ROOT);
    if (hg_lanes_in(ending) != 0) {
        to_end = hg_choose(ending, left / planned, to_end);
        s = hg_smaller(to_end, s);
    }
    if (tables->shape.columns > 0) {
        const hg_real allowed = tangent_share(tables, p, s);
        found->refused |= lanes_of_pack(hg_below(allowed, STIFF_VARIATIONS * s), p);
        s = allowed;
    }
    found->triggered |= lanes_of_pack(~hg_below(s, root), p);
    found->ended |= lanes_of_pack(~hg_below(s, to_end), p);
    s = hg_choose(mask_of_pack(lanes, p), s, hg_real_of(0.0));
    *cell(tables->plan, HG_AT_SHARE, p) = s;
    *cell(tables->plan, HG_AT_LENGTH, p) =
        s * *cell(tables->plan, HG_AT_REACH, p) * *cell(tables->now, HG_AT_UNIT, p);
}

/* Returns the lanes that stay finite. */
static hg_bits advance_state(const hg_lane_tables *tables, int p) {
    hg_real powers[HG_DEGREE + 1];
    hg_powers_of(*cell(tables->plan, HG_AT_SHARE, p) * *cell(tables->plan, HG_AT_REACH, p), powers);
    hg_real total = hg_real_of(0.0);
    for (int i = 0; i < tables->shape.model->state_count; i++) {
        hg_real *const terms = series(tables->terms, i, p);
        const hg_real increment =
            hg_stretch_terms(series(tables->rows, HG_ROW_X + i, p), powers, terms);
        hg_real entry[HG_ENTRY_CELLS];
        for (int c = 0; c < HG_ENTRY_CELLS; c++) {
            entry[c] = *entry_cell(tables->now, i, c, p);
        }
        hg_note_extent(terms, increment, &entry[HG_AT_SIZE], &entry[HG_AT_PEAK]);
        hg_accumulate(&entry[HG_AT_VALUE], &entry[HG_AT_LOW], increment);
        for (int c = 0; c < HG_ENTRY_CELLS; c++) {
            *entry_cell(tables->next, i, c, p) = entry[c];
        }
        total += hg_magnitude(entry[HG_AT_VALUE]);
    }
    return hg_below(total, hg_real_of(INFINITY));
}

/* Returns the lanes in which time moves on, and the step is allowed. */
static hg_bits advance_clock(const hg_lane_tables *tables, int p, hg_lane_steps *found) {
    const hg_real length = *cell(tables->plan, HG_AT_LENGTH, p);
    const hg_real planned = *cell(tables->plan, HG_AT_REACH, p) * *cell(tables->now, HG_AT_UNIT, p);
    hg_real t = *cell(tables->now, HG_AT_T, p);
    hg_real low = *cell(tables->now, HG_AT_TIME_LOW, p);
    hg_accumulate(&t, &low, length);
    *cell(tables->next, HG_AT_T, p) = t;
    *cell(tables->next, HG_AT_TIME_LOW, p) = low;
    *cell(tables->next, HG_AT_UNIT, p) =
        hg_if_below(hg_real_of(0.0), *cell(tables->plan, HG_AT_TAILS, p), planned,
                    hg_larger(length, HG_POLYNOMIAL_SHARE * planned));
    const hg_real longest = *cell(tables->next, HG_AT_LONGEST, p) =
        hg_larger(length, *cell(tables->now, HG_AT_LONGEST, p));
    const hg_real steps = *cell(tables->next, HG_AT_STEPS, p) =
        *cell(tables->now, HG_AT_STEPS, p) + 1.0;
    found->ended |= lanes_of_pack(~hg_below(t, *cell(tables->plan, HG_AT_END, p)), p);
    const hg_real shortest = hg_larger(HG_CREEPING_STEP * longest,
                                       HG_ROUNDING * (t - *cell(tables->plan, HG_AT_START, p)));
    return hg_below(shortest, length) & hg_below(steps, *cell(tables->plan, HG_AT_LAST_STEP, p));
}

static hg_bits sleeps(const hg_lane_tables *tables, int p) {
    hg_bits asleep =
        hg_below(*cell(tables->next, HG_AT_T, p), *cell(tables->plan, HG_AT_WAKE, p)) &
        hg_below(*cell(tables->next, HG_AT_STEPS, p), *cell(tables->plan, HG_AT_WAKE_STEP, p));
    for (int i = 0; i < tables->ceiling_count; i++) {
        const hg_real bound = hg_size_bound(series(tables->terms, i, p),
                                            *entry_cell(tables->next, i, HG_AT_VALUE, p));
        asleep &= ~hg_below(*cell(tables->ceilings, i, p), bound);
    }
    return asleep;
}

/* What is_regular will find of a vanishing power after this step, without the next plan: the step
 * has ended on its switch, or runs straight at that. */
static hg_bits nears_branch_point(const hg_lane_tables *tables, int p, hg_bits triggered) {
    const hg_program *const program = tables->shape.program;
    const hg_real s = *cell(tables->plan, HG_AT_SHARE, p) * *cell(tables->plan, HG_AT_REACH, p);
    hg_bits nears = hg_below(s, s);
    for (int i = 0; i < program->length; i++) {
        const int surface = hg_branch_switch(program->model, &program->code[i]);
        if (surface < 0) {
            continue;
        }
        for (int w = 0; w < tables->shape.watch_count; w++) {
            if (tables->shape.watches[w].surface == surface) {
                nears |= triggered & (hg_bits)(*cell(tables->plan, HG_AT_TRIGGER, p) == (double)w);
            }
        }
        const hg_bits acts =
            hg_below(hg_real_of(HG_CONSTANT), factor(tables->factors, i, HG_AT_MODE, p));
        if (hg_lanes_in(acts) == 0) {
            continue;
        }
        const hg_real *const a = series(tables->rows, program->code[i].left, p);
        hg_real c[4] = {a[HG_DEGREE]};
        for (int k = HG_DEGREE - 1; k >= 0; k--) {
            for (int order = 3; order >= 0; order--) {
                c[order] = hg_multiply_add(c[order], s, order > 0 ? c[order - 1] : a[k]);
            }
        }
        nears |= acts & hg_below(hg_real_of(0.0), hg_straightness(c[0], c[1], c[2], c[3]));
    }
    return nears;
}

static hg_lane_steps take_steps(const hg_lane_tables *tables, unsigned lanes) {
    hg_lane_steps found = {0, 0, 0, 0, 0};
    hg_bits fit[HG_PACKS];
    if (tables->shape.columns > 0) {
        expand_variations(tables);
    }
    for (int p = 0; p < packs_in_use(tables); p++) {
        choose_share(tables, lanes, p, &found);
    }
    for (int p = 0; p < packs_in_use(tables); p++) {
        fit[p] = advance_state(tables, p) & advance_clock(tables, p, &found);
    }
    if (tables->shape.columns > 0) {
        advance_variations(tables);
    }
    evaluate(tables, tables->next);
    for (int p = 0; p < packs_in_use(tables); p++) {
        if (!tables->shape.program->linear) {
            fit[p] &= meets_equations(tables, p);
        }
        found.refused |= lanes_of_pack(~fit[p], p);
        found.woken |= lanes_of_pack(~sleeps(tables, p), p);
        if (tables->shape.model->branch_switches != NULL) {
            found.leaving |=
                lanes_of_pack(nears_branch_point(tables, p, mask_of_pack(found.triggered, p)), p);
        }
        for (int w = 0; w < tables->shape.watch_count; w++) {
            *cell(tables->watches, HG_FACTOR_CELLS * w + HG_AT_MODE, p) = hg_real_of(0.0);
        }
    }
    const unsigned taken = lanes & ~found.refused;
    return (hg_lane_steps){lanes & found.refused, taken & found.triggered, taken & found.ended,
                           taken & found.woken, taken & found.leaving};
}

#endif
