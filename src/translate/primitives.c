/* What the formulas in m/+hgosc/+ode can call besides the host's functions. by_elements.m lists
 * them. */
#include "translate/reading.h"

static const hg_list NONE = {NULL, 0};

static hg_list truth(const hg_request *r, bool holds) {
    return hg_list_of(r->reading, hg_scalar(r->reading, HG_LOGICALS, hg_plain(holds)));
}

static hg_list is_traced(const hg_request *r) {
    return truth(r, hg_any_traced(r->inputs));
}

static hg_list is_octave(const hg_request *r) {
    return truth(r, r->reading->host.is_octave);
}

static hg_list decline(const hg_request *r) {
    hg_raise(r->reading, HG_DECLINES, "no formula covers it");
}

static const double *plain_numbers(const hg_request *r, int k, int count) {
    const hg_array *const given = r->inputs.items[k];
    if (given->kind > HG_LOGICALS || hg_is_traced(given) || given->count != count) {
        (void)decline(r);
    }
    return given->numbers;
}

static hg_list decide(const hg_request *r) {
    if (r->inputs.items[0]->kind != HG_LOGICALS) {
        return decline(r);
    }
    return hg_list_of(r->reading, hg_decide_each(r->reading, r->inputs.items[0]));
}

/* lines_at(x, y, at) and pieces_at(breaks, coefficients, at) */
static hg_list look_up(const hg_request *r) {
    const int rows = r->inputs.items[0]->count;
    const int order = r->variant ? hg_size(r->inputs.items[1], 1) : 0;
    if (rows < 1 + r->variant || order < r->variant) {
        (void)decline(r);
    }
    const hg_table table = {NULL, (size_t)rows, plain_numbers(r, 0, rows),
                            plain_numbers(r, 1, r->variant ? (rows - 1) * order : rows), order};
    return hg_list_of(r->reading, hg_look_up(r->reading, table, r->inputs.items[2]));
}

/* levels_at(levels, edges, at) */
static hg_list levels_at(const hg_request *r) {
    const int count = r->inputs.items[1]->count + 1;
    return hg_list_of(r->reading,
                      hg_levels_at(r->reading, plain_numbers(r, 0, count),
                                   plain_numbers(r, 1, count - 1), count, r->inputs.items[2]));
}

static hg_list thresholds(const hg_request *r) {
    bool leads = false;
    hg_array *const count = hg_count_thresholds(r->reading, r->inputs.items[0], &leads);
    hg_list outputs = hg_list_of(r->reading, count != NULL ? count : hg_empty(r->reading));
    hg_add(r->reading, &outputs, truth(r, leads).items[0]);
    return outputs;
}

static hg_list distances(const hg_request *r) {
    hg_list found = hg_distances(r->reading, r->inputs.items[0]);
    while (found.count < 2) {
        hg_add(r->reading, &found, hg_empty(r->reading));
    }
    return found;
}

static hg_list index_run(const hg_request *r) {
    hg_array *const run = hg_cell_row(r->reading, r->inputs);
    run->kind = HG_INDICES;
    return hg_list_of(r->reading, run);
}

static hg_list ask_run(const hg_request *r) {
    const hg_array *const run = r->inputs.items[0];
    if (run->kind != HG_INDICES) {
        return NONE;
    }
    return r->variant < 3 ? hg_list_of(r->reading, run->items[r->variant]) : truth(r, false);
}

const hg_native_entry hg_formula_natives[] = {{"is_traced", is_traced, 0, 1, -1},
                                              {"is_octave", is_octave, 0, 0, 0},
                                              {"decline", decline, 0, 0, 0},
                                              {"decide", decide, 0, 1, 1},
                                              {"lines_at", look_up, false, 3, 3},
                                              {"pieces_at", look_up, true, 3, 3},
                                              {"levels_at", levels_at, 0, 3, 3},
                                              {"thresholds", thresholds, 0, 1, 1},
                                              {"distances", distances, 0, 1, 1},
                                              {"index_run", index_run, 0, 3, 3},
                                              {NULL, NULL, 0, 0, 0}};

const hg_native_entry hg_index_run_natives[] = {
    {"min", ask_run, 0, 1, 1},    {"max", ask_run, 1, 1, 1},     {"numel", ask_run, 2, 1, 1},
    {"length", ask_run, 2, 1, 1}, {"isempty", ask_run, 3, 1, 1}, {NULL, NULL, 0, 0, 0}};
