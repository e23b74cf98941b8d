#include "translate/ode.h"

#include "trace/trial.h"
#include "translate/fitting.h"

#include <string.h>

enum {
    SPAN_GROWTH = 8, /* of an endless span, from one try to the next */
    MOST_RUNS = 60,  /* for the tables to grow */
    MOST_REFINED = 1000000,
    SAMPLES_FOR_SIDES = 200,
    MOST_SIDES = 20,
    ACCUMULATING = 3 /* instants with an event, in no time */
};

static const double NO_TIME = 1e-9; /* as a share of the run */

typedef struct {
    hg_reading *reading;
    const hg_ode_request *request;
    hg_ode_motion made;
    size_t width;      /* of t and the state */
    double *values;    /* room for those of the trace */
    const char *stuck; /* the words for a table that cannot grow, or NULL */
} solver;

/* Whether the start is on a switch that varies as a root, as super-twisting control has it. */
static bool starts_on_root(const solver *s) {
    const hg_recording *const trace = &s->made.translation.extract.trace;
    double *const point = HG_TAKE(&s->reading->pool, double, s->width);
    point[0] = s->request->times[0];
    memcpy(point + 1, s->request->start, (s->width - 1) * sizeof *point);
    hg_trace_values(trace, point, s->values);
    bool is = false;
    for (int i = 1; i < trace->count; i++) {
        const hg_operation *const row = &trace->rows[i];
        is =
            is || ((row->act == HG_ACT_SQRT || (row->act == HG_ACT_POWER && row->b.number < 1.0)) &&
                   hg_act_of(trace, row->a) == HG_ACT_ABS && s->values[row->a.row] == 0.0);
    }
    return is;
}

static hg_run simulated(const solver *s, const double *times, size_t count,
                        const hg_simulate_options *options) {
    hg_context *const context = s->reading->context;
    hg_run run;
    const hg_status status = hg_simulate(context, s->made.translation.model, NULL, times, count,
                                         s->made.start, options, &run);
    if (status == HG_MEMORY || status == HG_INTERRUPTED) {
        hg_abandon(context, status, "%s", hg_error_message(context));
    }
    if (status == HG_MODEL && starts_on_root(s)) {
        hg_warn(context, status, "%s", hg_error_message(context));
        return (hg_run){.end_time = times[0]};
    }
    if (status != HG_OK && s->stuck != NULL) {
        hg_raise(s->reading, HG_IS_REFUSED, "%s", s->stuck);
    }
    if (status != HG_OK) {
        hg_raise_again(s->reading, HG_FAILS);
    }
    return run;
}

/* The length of a row of the run's samples. */
static size_t run_width(const solver *s) {
    return 1 + (s->width - 1) * (size_t)(1 + s->made.options.derivatives);
}

static void copy_row(const solver *s, double *to, const double *from) {
    to[0] = from[0];
    for (size_t i = 1; i < s->width; i++) {
        to[i] = from[1 + s->made.translation.order[i - 1]];
    }
}

/* Fills the states of rows that have their rising times, within the run. */
static void fill_states(const solver *s, double *rows, size_t count) {
    hg_context *const context = s->reading->context;
    const hg_run *const run = &s->made.run;
    const int n = run->motion.coordinates;
    double *const row = HG_SCRATCH(context, double, (2 * s->width));
    for (size_t k = 0; k < count && run->motion.pieces > 0; k++) {
        row[0] = rows[k * s->width];
        hg_motion_eval(&run->motion, row[0], row + 1, row + 1 + n, NULL);
        if (run->first_order.pieces > 0) {
            hg_motion_eval(&run->first_order, row[0], row + 1 + 2 * n, NULL, NULL);
        }
        copy_row(s, &rows[k * s->width], row);
        hg_poll(context);
    }
    if (run->motion.pieces > 0 || count == 0) {
        return;
    }
    double *const times = HG_SCRATCH(context, double, count + 2); /* it was too long to keep */
    size_t total = rows[0] > s->made.span[0];
    const size_t first = total;
    times[0] = s->made.span[0];
    for (size_t k = 0; k < count; k++) {
        times[total++] = rows[k * s->width];
    }
    times[total] = s->made.span[1];
    total += times[total] > times[total - 1];
    hg_simulate_options options = s->made.options;
    options.only_given_times = true;
    const int warnings = hg_warning_count(context);
    const hg_run again = simulated(s, times, total, &options);
    hg_drop_warnings(context, warnings);
    for (size_t k = 0; k < count && again.sample_count > 0; k++) {
        const size_t at = first + k < again.sample_count ? first + k : again.sample_count - 1;
        copy_row(s, &rows[k * s->width], &again.samples[at * run_width(s)]);
    }
}

/* The core takes fixed flags. An event whose flags depend on the state is watched in both
 * directions, and judged here. Gives the row of the one that ends the motion, or NULL. */
static const double *take_events(solver *s) {
    hg_ode_motion *const made = &s->made;
    const hg_translation *const translation = &made->translation;
    const hg_quantity *const flags =
        &translation->extract.roots[translation->state_count + translation->event_count];
    const int watched = hg_model_source(translation->model)->event_count;
    const double *last = NULL;
    made->event_count = 0;
    made->events = hg_keep(s->reading->context, watched > 0 ? made->run.event_count : 0,
                           (s->width + 1) * sizeof(double));
    for (size_t k = 0; k < made->run.event_count; k++) {
        const double *const found = made->run.events + k * (run_width(s) + 2);
        const int surface = (int)found[run_width(s) + 1] - 1;
        if (surface >= watched || (last != NULL && found[0] > last[0])) {
            continue;
        }
        double *const row = made->events + made->event_count * (s->width + 1);
        const int e = translation->events[surface];
        copy_row(s, row, found);
        row[s->width] = e + 1;
        hg_trace_values(&translation->extract.trace, row, s->values);
        const double direction = hg_quantity_value(s->values, flags[translation->event_count + e]);
        if (direction == 0.0 || direction * translation->directions[surface] > 0.0) {
            last = last == NULL && hg_quantity_value(s->values, flags[e]) != 0.0 ? row : last;
            made->event_count++;
        }
    }
    return last;
}

/* Of two samples at one time the later counts. */
static void take_samples(solver *s, const double *last) {
    hg_ode_motion *const made = &s->made;
    made->samples =
        hg_keep(s->reading->context, made->run.sample_count + 1, s->width * sizeof(double));
    made->sample_count = 0;
    for (size_t k = 0; k < made->run.sample_count; k++) {
        const double *const from = made->run.samples + k * run_width(s);
        if ((last == NULL || from[0] < last[0]) &&
            (k + 1 == made->run.sample_count || from[run_width(s)] > from[0])) {
            copy_row(s, &made->samples[made->sample_count++ * s->width], from);
        }
    }
    if (last != NULL) {
        memcpy(&made->samples[made->sample_count++ * s->width], last, s->width * sizeof *last);
    } else if (made->sample_count == 0) {
        made->samples[made->sample_count++] = made->span[0];
        memcpy(&made->samples[1], s->request->start, (s->width - 1) * sizeof(double));
    }
}

static void take_stop(solver *s) {
    hg_ode_motion *const made = &s->made;
    const hg_run *const run = &made->run;
    made->stop = HG_TAKE(&s->reading->pool, double, s->width);
    memcpy(made->stop, &made->samples[(made->sample_count - 1) * s->width],
           s->width * sizeof(double));
    if (made->stop[0] < run->end_time) {
        made->stop[0] = run->end_time;
        fill_states(s, made->stop, 1);
    }
    const double earliest = run->end_time - NO_TIME * (run->end_time - made->span[0]);
    int instants = 0;
    double later = INFINITY;
    for (size_t k = run->event_count; k > 0; k--) {
        const double time = run->events[(k - 1) * (run_width(s) + 2)];
        instants += time < later && time >= earliest;
        later = time;
    }
    made->accumulates = instants >= ACCUMULATING || (run->sample_count == 0 && starts_on_root(s));
}

static void run_once(solver *s) {
    hg_ode_motion *const made = &s->made;
    const size_t count = s->request->time_count;
    double *const times = memcpy(hg_keep(s->reading->context, count, sizeof(double)),
                                 s->request->times, count * sizeof(double));
    const bool is_endless = isinf(times[count - 1]);
    times[count - 1] =
        is_endless ? times[count - 2] + fmax(1.0, fabs(times[count - 2])) : times[count - 1];
    made->options = hg_default_simulate_options();
    made->options.directions = made->translation.directions;
    made->options.terminal = made->translation.terminal;
    made->options.derivatives =
        s->request->has_rates &&
        (size_t)hg_model_coordinate_count(made->translation.model) == s->width - 1;
    for (size_t i = 1; i < s->width; i++) {
        made->start[made->translation.order[i - 1]] = s->request->start[i - 1];
    }
    for (;;) {
        hg_drop_warnings(s->reading->context, 0);
        made->run = simulated(s, times, count, &made->options);
        made->span[0] = times[0];
        made->span[1] = times[count - 1];
        const double *const last = take_events(s);
        if (last != NULL || !made->run.complete || !is_endless) {
            take_samples(s, last);
            made->stop = NULL;
            if (last == NULL && !made->run.complete) {
                take_stop(s);
            } else if (!made->run.complete) {
                hg_drop_warnings(s->reading->context, 0);
            }
            return;
        }
        hg_discard(s->reading->context, made->run.samples);
        times[count - 1] = times[0] + SPAN_GROWTH * (times[count - 1] - times[0]);
    }
}

/* The run stops at the end of a fitted table. Then that grows, and the run starts again. */
static void run_with_tables(solver *s, const hg_job *job, const double *ends) {
    hg_reading *const reading = s->reading;
    hg_translation *const translation = &s->made.translation;
    (void)hg_grow_tables(reading, translation, ends, 2, &s->stuck);
    for (int runs = 1;; runs++) {
        reading->place = s->stuck != NULL ? reading->place : (hg_source_line){NULL, 0};
        hg_declare_model(reading, job, translation);
        run_once(s);
        if (s->made.stop == NULL ||
            !hg_grow_tables(reading, translation, s->made.stop, 1, &s->stuck)) {
            break;
        }
        if (runs == MOST_RUNS) {
            reading->place = translation->fits[0].place;
            hg_raise(reading, HG_IS_REFUSED, "no one table of %s serves the whole motion",
                     translation->fits[0].name);
        }
    }
    if (s->made.stop != NULL && s->stuck != NULL) {
        hg_raise(reading, HG_IS_REFUSED, "%s", s->stuck);
    }
}

/* At the start, at one sample on each set of sides that the motion has met, and at its end. */
static void check_along(const solver *s, const hg_job *job, const double *start) {
    const hg_ode_motion *const made = &s->made;
    const hg_recording *const trace = &made->translation.extract.trace;
    double *const points = HG_TAKE(&s->reading->pool, double, ((MOST_SIDES + 2) * s->width));
    unsigned long long met[MOST_SIDES + 1];
    int count = 0;
    const size_t stride = made->sample_count / SAMPLES_FOR_SIDES + 1;
    bool compares = false;
    for (int i = 1; i < trace->count; i++) {
        compares = compares || hg_compares(trace->rows[i].act);
    }
    for (size_t k = 0; k < made->sample_count && count <= MOST_SIDES && (k == 0 || compares);
         k += stride) {
        const double *const point = k == 0 ? start : &made->samples[k * s->width];
        hg_trace_values(trace, point, s->values);
        met[count] = 1;
        for (int i = 1; i < trace->count; i++) {
            met[count] = hg_compares(trace->rows[i].act)
                             ? hg_hash(met[count], &s->values[i], sizeof(double))
                             : met[count];
        }
        int same = 0;
        while (met[same] != met[count]) {
            same++;
        }
        memcpy(&points[(size_t)count * s->width], point, s->width * sizeof *point);
        count += same == count;
    }
    memcpy(&points[(size_t)count * s->width], &made->samples[(made->sample_count - 1) * s->width],
           s->width * sizeof *points);
    hg_check_translation(s->reading, job, &made->translation, points, count + 1);
}

/* Refine divides each interval between samples, and so does MaxStep, within reason. */
static void refine(solver *s) {
    hg_ode_motion *const made = &s->made;
    const size_t width = s->width;
    const double *const last = &made->samples[(made->sample_count - 1) * width];
    const double longest = fmax(s->request->max_step, (last[0] - made->samples[0]) / MOST_REFINED);
    double *rows = NULL;
    size_t count = 0;
    for (const double *row = made->samples; row < last; row += width) {
        const double parts = fmax(ceil((row[width] - row[0]) / longest), 1.0) * s->request->refine;
        if ((parts + (double)count) * (double)width > HG_MAX_OUTPUT) {
            hg_abandon(s->reading->context, HG_LIMIT, "Refine asks for more than %d numbers",
                       HG_MAX_OUTPUT);
        }
        rows =
            hg_reserve(s->reading->context, rows, count + (size_t)parts + 1, width * sizeof *rows);
        for (int k = 0; k < (int)parts; k++) {
            rows[count * width] = row[0] + k / parts * (row[width] - row[0]);
            count += rows[count * width] < row[width] &&
                     (count == 0 || rows[count * width] > rows[(count - 1) * width]);
        }
    }
    if (rows != NULL && count >= made->sample_count) {
        fill_states(s, rows + width, count - 1);
        memcpy(rows, made->samples, width * sizeof *rows);
        memcpy(&rows[count * width], last, width * sizeof *rows);
        made->samples = rows;
        made->sample_count = count + 1;
    }
}

hg_ode_motion hg_solve_ode(hg_reading *reading, const hg_job *job, const hg_ode_request *request) {
    reading->may_fit = true;
    solver s = {reading, request, {.translation = hg_trace_outputs(reading, job)}, 0, NULL, NULL};
    s.width = 1 + (size_t)s.made.translation.state_count;
    s.values = HG_TAKE(&reading->pool, double, s.made.translation.extract.trace.count);
    s.made.start = HG_TAKE(&reading->pool, double, s.width);
    double *const ends = HG_TAKE(&reading->pool, double, (2 * s.width));
    for (size_t k = 0; k < 2; k++) {
        const double time = request->times[k * (request->time_count - 1)];
        ends[k * s.width] = isfinite(time) ? time : request->times[0];
        memcpy(&ends[k * s.width + 1], request->start, (s.width - 1) * sizeof *ends);
    }
    run_with_tables(&s, job, ends);
    check_along(&s, job, ends);
    if (request->time_count == 2 && (request->refine > 1 || isfinite(request->max_step))) {
        refine(&s);
    }
    return s.made;
}
