#include "translate/fitting.h"

#include "base/text.h"
#include "trace/trial.h"

static const double MARGIN = 1e-6; /* of a table's width, within which an argument is at its end */

static bool holds(const hg_table *table, double x) {
    if (table->rows == 0) {
        return false;
    }
    const double low = table->abscissas[0];
    const double high = table->abscissas[table->rows - 1];
    return x > low + MARGIN * (high - low) && x < high - MARGIN * (high - low);
}

static hg_array *matrix_of(hg_reading *reading, const double *numbers, int rows, int columns) {
    hg_array *const matrix = hg_new_array(reading, HG_DOUBLES, hg_matrix_shape(rows, columns));
    for (int i = 0; i < matrix->count; i++) {
        matrix->numbers[i] = numbers[i];
    }
    return matrix;
}

/* The host fits, since only it can evaluate the function. */
static bool grow(hg_reading *reading, const hg_fit *fit, hg_array *wanted) {
    hg_table *const table = &reading->trace.tables[fit->table];
    const int rows = (int)table->rows;
    const double places[] = {fit->position + 1, fit->output_count, fit->output + 1,
                             fit->element + 1};
    hg_array *const breaks = matrix_of(reading, table->abscissas, 1, rows);
    const hg_list made =
        hg_ask(reading, "hgosc.ode.fitted",
               HG_LIST(hg_characters(reading, fit->name), hg_cell_row(reading, fit->inputs),
                       matrix_of(reading, places, 1, 4), breaks,
                       matrix_of(reading, table->values, rows - (rows > 0), table->order), wanted),
               2);
    const hg_array *const coefficients = made.items[1];
    if (made.items[0]->kind != HG_DOUBLES || coefficients->kind != HG_DOUBLES ||
        coefficients->count == 0 || made.items[0]->count != hg_size(coefficients, 0) + 1 ||
        hg_are_equal(made.items[0], breaks)) {
        return false;
    }
    *table = (hg_table){NULL, (size_t)made.items[0]->count, made.items[0]->numbers,
                        coefficients->numbers, hg_size(coefficients, 1)};
    return true;
}

bool hg_grow_tables(hg_reading *reading, const hg_translation *translation, const double *points,
                    int count, const char **stuck) {
    const hg_extract *const extract = &translation->extract;
    double *const values = HG_TAKE(&reading->pool, double, (count * extract->trace.count));
    bool has_grown = false;
    *stuck = NULL;
    for (int k = 0; k < translation->fit_count; k++) {
        const hg_fit *const fit = &translation->fits[k];
        for (int p = 0; p < count && (k == 0 || has_grown); p++) { /* one fit may feed the next */
            hg_trace_values(&extract->trace, &points[p * extract->trace.input_count],
                            &values[p * extract->trace.count]);
        }
        hg_array *const wanted = hg_new_array(reading, HG_DOUBLES, hg_matrix_shape(1, count));
        bool is_held = true;
        for (int p = 0; p < count; p++) {
            const double x = hg_quantity_value(&values[p * extract->trace.count],
                                               extract->roots[translation->fault + 1 + k]);
            wanted->numbers[p] = isfinite(x) || p == 0 ? x : wanted->numbers[0];
            is_held = is_held && holds(&reading->trace.tables[fit->table], wanted->numbers[p]);
        }
        if (is_held || !isfinite(wanted->numbers[0])) {
            continue;
        }
        if (grow(reading, fit, wanted)) {
            has_grown = true;
        } else {
            hg_text cause = {reading->context, NULL, 0};
            hg_text_add(&cause, "no table resolves %s near %.6g", fit->name, wanted->numbers[0]);
            *stuck = cause.bytes;
            reading->place = fit->place;
        }
    }
    return has_grown;
}
