/* The source is read anew in every call, so no translation is ever stale. What is kept is that its
 * structure has been searched for probes and found to agree. */
#include "translate/translate.h"

#include "model/program.h"
#include "trace/probes.h"
#include "trace/trial.h"

#include <string.h>

enum { FEW_PROBES = 3 };

typedef struct {
    hg_reading *reading;
    const hg_job *job;
    const hg_translation *translation;
    double *parameters;
    const double **points;
    int count, needed;
    double *values; /* room for those of the trace */
} trial;

/* Not where the trace has no value: many a function stops at the keyboard on a NaN. */
static void add_point(trial *t, const double *point, bool is_needed) {
    const hg_extract *const extract = &t->translation->extract;
    hg_trace_values(&extract->trace, point, t->values);
    for (int k = 0; k < t->translation->fault; k++) {
        if (!isfinite(hg_quantity_value(t->values, extract->roots[k]))) {
            return;
        }
    }
    HG_APPEND(&t->reading->pool, t->points, t->count, point);
    t->needed += is_needed;
}

static void add_probes(trial *t, const double *start, double end_time, bool only_few) {
    const hg_extract *const extract = &t->translation->extract;
    const hg_probe_request request = {extract->forks,
                                      only_few ? -1 : extract->fork_count,
                                      t->translation->state_count,
                                      t->parameters,
                                      start,
                                      end_time};
    const hg_probes probes = hg_find_probes(&extract->trace, &request);
    for (int k = 0; k < probes.count && !(only_few && t->count == FEW_PROBES); k++) {
        add_point(t, &probes.points[k * extract->trace.input_count], k < probes.needed);
    }
}

/* The function's values, a column for each point, with NaN where it has none that are real. */
static const hg_array *own_values(const trial *t, bool is_guarded, bool has_start) {
    hg_reading *const reading = t->reading;
    const int width = t->translation->extract.trace.input_count;
    hg_array *const points = hg_new_array(reading, HG_DOUBLES, hg_matrix_shape(width, t->count));
    for (int k = 0; k < t->count; k++) {
        memcpy(&points->numbers[k * width], t->points[k], (size_t)width * sizeof(double));
    }
    const hg_list answers =
        hg_ask(reading, "hgosc.ode.tried",
               HG_LIST(t->job->system, points, hg_number(reading, t->needed),
                       hg_number(reading, t->translation->state_count),
                       hg_number(reading, t->translation->fault), hg_number(reading, is_guarded)),
               2);
    if (has_start && hg_has_text(reading, answers.items[1], "fails")) {
        hg_raise(reading, HG_FAILS, "it fails at the start");
    }
    if (hg_has_text(reading, answers.items[1], "draws") && !reading->is_impure) {
        reading->is_impure = true;
        hg_raise(reading, HG_IS_REFUSED, "it draws random numbers");
    }
    if (answers.items[0]->kind != HG_DOUBLES ||
        answers.items[0]->count != t->count * t->translation->fault) {
        hg_raise(reading, HG_IS_REFUSED,
                 "on plain numbers it gives more or fewer values than its source");
    }
    return answers.items[0];
}

/* Gives the count of points at which the function has values. */
static int compare_function(const trial *t, const hg_array *own) {
    const int count = t->translation->fault;
    double *const given = HG_TAKE(&t->reading->pool, double, count + 1);
    int sound = 0;
    for (int p = 0; p < t->count; p++) {
        bool is_sound = true;
        for (int k = 0; k < count; k++) {
            given[k] = own->numbers[p * count + k];
            is_sound = is_sound && isfinite(given[k]);
        }
        sound += is_sound;
        const hg_extract *const extract = &t->translation->extract;
        if (is_sound &&
            !hg_trace_agrees(&extract->trace, extract->roots, count + 1, t->points[p], given)) {
            hg_raise(t->reading, HG_IS_REFUSED,
                     "on plain numbers it gives other values than its source shows");
        }
    }
    return sound;
}

static hg_program *rates_program(const trial *t) {
    hg_pool *const pool = &t->reading->pool;
    const hg_model *const model = t->translation->model;
    double *const parameters = HG_TAKE(pool, double, hg_model_parameter_count(model));
    for (int i = 0; i < hg_model_parameter_count(model); i++) {
        for (int k = 0; k < t->job->parameter_count; k++) {
            parameters[i] = strcmp(t->job->parameters[k], hg_model_parameter_name(model, i)) == 0
                                ? t->parameters[k]
                                : parameters[i];
        }
    }
    int *const nodes = HG_TAKE(pool, int, model->state_count);
    for (int i = 0; i < model->state_count; i++) {
        const int entry = t->translation->order[i];
        nodes[i] = entry < model->coordinates
                       ? hg_tape_find(&model->tape, HG_OP_VELOCITY, -1, -1, entry, 0.0)
                       : model->accelerations[entry - model->coordinates];
    }
    hg_program *const program =
        hg_program_new(t->reading->context, model, parameters, nodes, model->state_count);
    hg_program_compile(program, NULL);
    return program;
}

static void compare_model(const trial *t) {
    const hg_extract *const extract = &t->translation->extract;
    const int n = t->translation->state_count;
    hg_program *const program = rates_program(t);
    double *const rows = HG_TAKE(&t->reading->pool, double, program->row_count);
    double *const rates = HG_TAKE(&t->reading->pool, double, n);
    for (int p = 0; p < t->count; p++) {
        const double *const point = t->points[p];
        rows[HG_ROW_T] = point[0];
        for (int i = 0; i < n; i++) {
            rows[HG_ROW_X + t->translation->order[i]] = point[1 + i];
        }
        hg_program_points(program, rows, 1, 1);
        for (int i = 0; i < n; i++) {
            rates[i] = hg_output_value(program, rows, 1, i, 0);
        }
        hg_trace_values(&extract->trace, point, t->values);
        if (hg_quantity_value(t->values, extract->roots[t->translation->fault]) == 0.0 &&
            memcmp(&t->values[n + 2], t->parameters,
                   (size_t)t->job->parameter_count * sizeof(double)) == 0 &&
            !hg_trace_agrees(&extract->trace, extract->roots, n, point, rates)) {
            hg_raise(t->reading, HG_IS_REFUSED,
                     "on plain numbers it gives other values than its equations");
        }
        hg_poll(t->reading->context);
    }
}

void hg_check_translation(hg_reading *reading, const hg_job *job, const hg_translation *translation,
                          const double *points, int count) {
    const hg_extract *const extract = &translation->extract;
    const int width = extract->trace.input_count;
    trial t = {reading, job, translation, HG_TAKE(&reading->pool, double, job->parameter_count),
               NULL,    0,   0,           HG_TAKE(&reading->pool, double, extract->trace.count)};
    for (int k = 0; k < job->parameter_count; k++) {
        t.parameters[k] = 1.0 + 1.0 / (4 + k);
    }
    hg_array *const key = hg_number(
        reading,
        (double)(hg_hash(reading->sources, &extract->structure, sizeof extract->structure) >> 11));
    const bool is_known =
        !translation->has_persistent && job->recorded == NULL &&
        hg_is(hg_truth(reading, hg_ask_one(reading, "hgosc.ode.is_known", HG_LIST(key))), 1.0);
    for (int k = is_known; k < count; k++) { /* the start is often at rest, and tells little */
        add_point(&t, &points[k * width], true);
    }
    const bool has_start = t.count > 0 && t.points[0] == points;
    if (!is_known || count == 0) {
        add_probes(&t, count > 0 ? points : NULL, count > 0 ? points[(count - 1) * width] : 0.0,
                   is_known);
    }
    const bool is_guarded = !is_known || translation->sets_variables || reading->has_skipped;
    const int sound = compare_function(&t, own_values(&t, is_guarded, has_start));
    if (is_known && sound == 0 && count > 0) {
        t.count = t.needed = 0;
        add_point(&t, points, true);
        (void)compare_function(&t, own_values(&t, is_guarded, true));
    }
    if (is_known) {
        return;
    }
    if (sound == 0) {
        hg_raise(reading, count > 0 ? HG_FAILS : HG_IS_REFUSED, "it gives no finite, real values");
    }
    compare_model(&t);
    (void)hg_ask_one(reading, "hgosc.ode.is_known", HG_LIST(key, key));
}
