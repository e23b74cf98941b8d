/* Searches and interpolation, as tables of the trace. */
#include "translate/reading.h"

#include <string.h>

enum { MOST_FITS = 200 };

static void require_finite(hg_reading *reading, const double *numbers, size_t count) {
    hg_spend(&reading->trace, (double)count / 256.0);
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(numbers[i])) {
            hg_raise(reading, HG_IS_LOST,
                     "it looks into a table that holds more than finite, real numbers");
        }
    }
}

hg_array *hg_look_up(hg_reading *reading, hg_table table, hg_array *at) {
    require_finite(reading, table.abscissas, table.rows);
    require_finite(reading, table.values,
                   table.order > 0 ? (table.rows - 1) * (size_t)table.order : table.rows);
    if (!hg_is_numeric(at)) {
        hg_cannot_combine(reading, at);
    }
    return hg_each(reading, HG_ACT_TABLE, HG_LIST(at), hg_trace_table(&reading->trace, table));
}

hg_array *hg_levels_at(hg_reading *reading, const double *levels, const double *edges, int count,
                       hg_array *at) {
    double *const abscissas = HG_TAKE(&reading->pool, double, 2 * count);
    double *const values = HG_TAKE(&reading->pool, double, 2 * count);
    size_t rows = 0;
    bool is_whole = levels[0] == round(levels[0]);
    for (int k = 1; k < count; k++) {
        if (levels[k] != levels[k - 1]) {
            abscissas[rows] = abscissas[rows + 1] = edges[k - 1];
            values[rows++] = levels[k - 1];
            values[rows++] = levels[k];
            is_whole = is_whole && levels[k] == round(levels[k]);
        }
    }
    if (rows == 0) {
        hg_array *const zeros = hg_new_array(reading, HG_DOUBLES, at->shape);
        return hg_each(reading, HG_ACT_PLUS, HG_LIST(zeros, hg_number(reading, levels[0])), 0.0);
    }
    hg_array *const result = hg_look_up(reading, (hg_table){NULL, rows, abscissas, values, 0}, at);
    for (int i = 0; i < result->count; i++) {
        hg_quantity value = hg_at(result, i);
        (void)hg_open_gap(&reading->trace, &value);
        reading->trace.rows[value.row].whole = is_whole && value.row != 0;
    }
    return result;
}

hg_array *hg_count_thresholds(hg_reading *reading, const hg_array *mask, bool *leads) {
    const int n = mask->count;
    if (!hg_is_numeric(mask) || n < 3 || !hg_is_vector(mask)) {
        return NULL;
    }
    const hg_operation first = reading->trace.rows[hg_at(mask, 0).row];
    double *const edges = HG_TAKE(&reading->pool, double, n);
    double *const levels = HG_TAKE(&reading->pool, double, n + 1);
    *leads = first.act <= HG_ACT_GE;
    levels[0] = *leads ? 0 : n;
    for (int i = 0; i < n; i++) {
        const hg_operation *const row = &reading->trace.rows[hg_at(mask, i).row];
        edges[i] = row->b.number;
        levels[i + 1] = *leads ? i + 1 : n - i - 1;
        if (!hg_compares(row->act) || row->act != first.act || !hg_same(row->a, first.a) ||
            row->b.row != 0 || (i > 0 && !(edges[i] > edges[i - 1]))) {
            return NULL;
        }
    }
    return hg_levels_at(reading, levels, edges, n + 1, hg_scalar(reading, HG_DOUBLES, first.a));
}

hg_list hg_distances(hg_reading *reading, const hg_array *column) {
    const hg_operation *const rows = reading->trace.rows;
    const hg_list none = {NULL, 0};
    if (!hg_is_numeric(column) || column->count < 3 || !hg_is_vector(column)) {
        return none;
    }
    hg_array *const nodes = hg_new_array(reading, HG_DOUBLES, column->shape);
    hg_quantity at = hg_plain(0.0);
    for (int k = 0; k < 2; k++) { /* one of two is no node at zero */
        const hg_operation *const inner = &rows[rows[hg_at(column, k).row].a.row];
        at = at.row == 0 && inner->act == HG_ACT_MINUS && inner->a.number + inner->b.number != 0.0
                 ? (inner->a.row != 0 ? inner->a : inner->b)
                 : at;
    }
    for (int i = 0; i < column->count; i++) {
        const hg_operation *const outer = &rows[hg_at(column, i).row];
        const hg_operation *const inner = &rows[outer->a.row];
        const bool is_zero =
            hg_same(outer->a, at) || (inner->act == HG_ACT_NEGATE && hg_same(inner->a, at));
        const bool is_difference = inner->act == HG_ACT_MINUS &&
                                   inner->a.row + inner->b.row == at.row &&
                                   (inner->a.row == 0 || inner->b.row == 0);
        nodes->numbers[i] = is_zero ? 0.0 : inner->a.number + inner->b.number;
        if (at.row == 0 || outer->act != HG_ACT_ABS || !(is_zero || is_difference) ||
            (i > 0 && !(nodes->numbers[i] > nodes->numbers[i - 1]))) {
            return none;
        }
    }
    hg_list found = hg_list_of(reading, nodes);
    hg_add(reading, &found, hg_scalar(reading, HG_DOUBLES, at));
    return found;
}

/* ---- Functions of one number ---- */

static bool is_same_fit(const hg_fit *a, const hg_fit *b) {
    bool same = strcmp(a->name, b->name) == 0 && hg_same(a->argument, b->argument) &&
                a->position == b->position && a->inputs.count == b->inputs.count &&
                a->output == b->output && a->element == b->element;
    for (int k = 0; k < a->inputs.count && same; k++) {
        same = k == a->position || hg_are_equal(a->inputs.items[k], b->inputs.items[k]);
    }
    return same;
}

static hg_quantity fitted(hg_reading *reading, hg_fit fit) {
    int k = 0;
    while (k < reading->fit_count && !is_same_fit(&reading->fits[k], &fit)) {
        k++;
    }
    if (k == MOST_FITS) {
        hg_raise(reading, HG_IS_LOST, "it needs more than %d tables, for %s and the like",
                 MOST_FITS, fit.name);
    }
    if (k == reading->fit_count) {
        fit.table = hg_trace_table(&reading->trace, (hg_table){.rows = 0});
        HG_APPEND(&reading->pool, reading->fits, reading->fit_count, fit);
    }
    return hg_do(&reading->trace, HG_ACT_FITTED, fit.argument, hg_plain(reading->fits[k].table));
}

static hg_array *fitted_output(hg_reading *reading, hg_fit fit, const hg_array *x,
                               const hg_array *sample) {
    hg_array *const result =
        hg_new_array(reading, HG_DOUBLES, x->count == 1 ? sample->shape : x->shape);
    for (int i = 0; i < result->count; i++) {
        fit.element = x->count == 1 ? i : 0;
        fit.argument = hg_at(x, i - fit.element);
        if (fit.argument.row != 0) {
            hg_put(reading, result, i, fitted(reading, fit));
            continue;
        }
        fit.inputs.items[fit.position] = hg_number(reading, fit.argument.number);
        const hg_array *const value =
            hg_ask(reading, fit.name, fit.inputs, fit.output_count).items[fit.output];
        if (value->kind != HG_DOUBLES || value->count != 1) {
            hg_raise(reading, HG_IS_LOST, "it combines the state with a complex number");
        }
        result->numbers[i] = value->numbers[0];
    }
    return result;
}

hg_list hg_tabulate(hg_reading *reading, const char *name, hg_list inputs, int count) {
    hg_fit fit = {.name = name, .position = -1, .output_count = count, .place = reading->place};
    hg_list outputs = {NULL, 0};
    for (int k = 0; k < inputs.count; k++) {
        const bool is_traced = hg_is_traced(inputs.items[k]);
        if (is_traced && (fit.position >= 0 || inputs.items[k]->kind != HG_DOUBLES)) {
            return outputs;
        }
        fit.position = is_traced ? k : fit.position;
        hg_add(reading, &fit.inputs,
               is_traced ? hg_new_array(reading, HG_DOUBLES, inputs.items[k]->shape)
                         : inputs.items[k]);
    }
    if (fit.position < 0 || fit.inputs.items == NULL) {
        return outputs;
    }
    const hg_array *const samples =
        hg_ask_one(reading, "hgosc.ode.sampled",
                   HG_LIST(hg_characters(reading, name), hg_cell_row(reading, fit.inputs),
                           hg_number(reading, fit.position + 1), hg_number(reading, count)));
    for (; samples->kind == HG_CELL_ARRAY && fit.output < samples->count; fit.output++) {
        hg_add(reading, &outputs,
               fitted_output(reading, fit, inputs.items[fit.position], samples->items[fit.output]));
    }
    return outputs;
}
