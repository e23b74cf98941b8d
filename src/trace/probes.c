#include "trace/probes.h"

#include "trace/trial.h"

#include <gsl/gsl_sort_double.h>
#include <string.h>

enum { OWN_SCALES = 6, LEAST_SCALES = 6, ROUNDS = 3, BASES = 6, SECANTS = 6, DEEPEST_LOGIC = 12 };

static const double MOST_WORK = 1e7; /* rows that the search may evaluate */

/* A condition should have a value at some point to which a path leads. */
typedef struct {
    hg_fork fork;
    double value;
    int score;                  /* 1 if a point was found, and 2 if all rows are finite there */
    const double *point;        /* that one */
    const double *bases[BASES]; /* points to which the path leads */
    int base_count;
} aim;

typedef struct {
    const hg_recording *trace;
    double *values;
    int (*inputs)[2]; /* the first and the last one that each row depends on */
    aim *aims;
    int aim_count;
    double work;
} search;

static double spread(int i, int j) {
    return sin((i + 1) * sqrt(2.0) * pow(j + 1.0, 1.5));
}

static int list_scales(const hg_recording *trace, double *scales) {
    static const double fixed[] = {1.0, 0.1, 10.0, 1e-3, 1e3, 1e-6, 1e6, 1e-9, 1e9};
    int count = (int)(sizeof fixed / sizeof fixed[0]);
    memcpy(scales, fixed, sizeof fixed);
    double *const numbers = HG_SCRATCH(trace->pool->context, double, 2 * trace->count);
    size_t found = 0;
    for (int i = trace->input_count + 1; i < trace->count; i++) {
        const hg_operation *const row = &trace->rows[i];
        for (int k = 0; k < 2; k++) {
            numbers[found] = fabs(k == 0 ? row->a.number : row->b.number);
            found += numbers[found] > 0.0 && row->act != HG_ACT_SMOOTH;
        }
    }
    gsl_sort(numbers, 1, found);
    for (size_t k = 0; k < found; k += (found + OWN_SCALES - 1) / OWN_SCALES) {
        scales[count] = numbers[k];
        count += scales[count] != scales[count - 1];
    }
    return count;
}

/* Each scale has five kinds of point, and successive points differ in both. */
static hg_probes on_all_scales(const hg_recording *trace, const hg_probe_request *request) {
    double scales[16 + OWN_SCALES];
    const int scale_count = list_scales(trace, scales);
    const int kinds = request->start != NULL ? 5 : 4;
    const int width = trace->input_count;
    double *const points = HG_TAKE(trace->pool, double, (kinds * scale_count * width));
    const hg_probes made = {points, kinds * scale_count, 0};
    for (int i = 0; i < made.count; i++) {
        const int s = i % scale_count;
        const int kind = kinds - 1 - (s + i / scale_count) % kinds;
        double *const point = points + i * width;
        for (int j = 0; j <= request->state_count; j++) {
            const double mixed = spread(s, j);
            const double shapes[] = {-mixed, -1.5 - 0.4 * mixed, 2.0 * mixed, 1.5 + 0.4 * mixed};
            point[j] =
                kind < 4 || request->start == NULL
                    ? scales[s] * shapes[kind % 4]
                    : request->start[j] * (1.0 + 0.2 * mixed) + 0.01 * fmin(scales[s], 1.0) * mixed;
        }
        point[0] = fabs(point[0]);
        if (request->start != NULL && (kind == 4 || i % 2 == 1)) {
            point[0] = request->start[0] +
                       (request->end_time - request->start[0]) * fmod(0.618 * (i + 1), 1.0);
        }
        for (int j = request->state_count + 1; j < width; j++) {
            point[j] = request->parameters[j - request->state_count - 1];
        }
    }
    return made;
}

/* Evaluates the trace, and keeps a copy of the point if it serves an aim. */
static void visit(search *s, const double *point) {
    const hg_recording *const trace = s->trace;
    hg_trace_values(trace, point, s->values);
    s->work += trace->count + s->aim_count;
    int score = 2;
    for (int i = 1; i < trace->count; i++) {
        if (i <= trace->input_count &&
            (!isfinite(s->values[i]) || (trace->rows[i].signless && s->values[i] < 0.0))) {
            return;
        }
        score = isfinite(s->values[i]) ? score : 1;
    }
    const size_t bytes = (size_t)trace->input_count * sizeof *point;
    const double *copy = NULL;
    for (aim *a = s->aims; a < s->aims + s->aim_count; a++) {
        const bool hits = hg_quantity_value(s->values, a->fork.condition) == a->value;
        if (hg_quantity_value(s->values, a->fork.path) != 1.0 ||
            (hits ? score <= a->score : a->score > 0 || a->base_count == BASES)) {
            continue;
        }
        copy = copy != NULL ? copy : memcpy(hg_take(trace->pool, bytes, 1), point, bytes);
        *(hits ? &a->point : &a->bases[a->base_count++]) = copy;
        a->score = hits ? score : 0;
    }
}

/* Secants move one input until a comparison is just on one side, or on its surface. */
static void approach(search *s, const hg_operation *comparison, const double *base, int input,
                     int side) {
    hg_context *const context = s->trace->pool->context;
    const hg_mark mark = hg_scratch_mark(context);
    double *const point = HG_SCRATCH(context, double, s->trace->input_count);
    memcpy(point, base, (size_t)s->trace->input_count * sizeof *point);
    double last_x = 0.0;
    double last_miss = 0.0;
    for (int k = 0; k < SECANTS; k++) {
        hg_trace_values(s->trace, point, s->values);
        s->work += s->trace->count;
        const double b = hg_quantity_value(s->values, comparison->b);
        const double miss = hg_quantity_value(s->values, comparison->a) - b -
                            side * (b != 0.0 ? 1e-6 * fabs(b) : 1e-9);
        const double x = point[input];
        const double step = k == 0 ? 1e-3 * x + 1e-9 : -miss * (x - last_x) / (miss - last_miss);
        if (!isfinite(step) || step == 0.0) {
            break;
        }
        last_x = x;
        last_miss = miss;
        point[input] += step;
    }
    visit(s, point);
    hg_release(context, mark);
    hg_poll(context);
}

/* Each comparison within the condition, from each base of the aim. The points on the way become
 * bases too, so that the parts of a conjunction are met one after the other. */
static void pursue(search *s, aim *a, hg_quantity condition, int depth, int turn) {
    const hg_operation *const row = &s->trace->rows[condition.row];
    if (hg_compares(row->act)) {
        const int count = a->base_count;
        for (int k = 0; k < count && a->score == 0 && s->work < MOST_WORK; k++) {
            const double *const base = a->bases[k];
            for (int side = 0; side < 3 && a->score == 0; side++) {
                const int input = s->inputs[condition.row][(k + turn) % 2];
                approach(s, row, base, input, side == 2 ? 0 : 1 - 2 * side);
                if (side < 2 && s->values[condition.row] == a->value &&
                    hg_quantity_value(s->values, a->fork.path) == 1.0) {
                    const size_t bytes = (size_t)s->trace->input_count * sizeof(double);
                    a->bases[k] = memcpy(hg_take(s->trace->pool, bytes, 1), &s->values[1], bytes);
                }
            }
        }
    } else if (condition.row != 0 && depth < DEEPEST_LOGIC) {
        pursue(s, a, row->a, depth + 1, turn);
        pursue(s, a, row->b, depth + 1, turn);
    }
}

static search new_search(const hg_recording *trace, const hg_probe_request *request) {
    hg_pool *const pool = trace->pool;
    search s = {.trace = trace,
                .values = HG_TAKE(pool, double, trace->count),
                .inputs = hg_take(pool, (size_t)trace->count, sizeof *s.inputs)};
    s.aims = hg_grown(pool, NULL, 0, sizeof *s.aims);
    for (int k = 0; k < request->fork_count; k++) {
        HG_APPEND(pool, s.aims, s.aim_count, ((aim){.fork = request->forks[k], .value = 1.0}));
    }
    s.inputs[0][0] = trace->input_count - 1;
    for (int i = 1; i < trace->count; i++) {
        const hg_operation *const row = &trace->rows[i];
        const int operands[] = {row->a.row, row->b.row, row->c.row};
        s.inputs[i][0] = row->act == HG_ACT_INPUT ? i - 1 : s.inputs[0][0];
        s.inputs[i][1] = row->act == HG_ACT_INPUT ? i - 1 : 0;
        for (int k = 0; k < 3; k++) {
            const int *const other = s.inputs[operands[k]];
            s.inputs[i][0] = other[0] < s.inputs[i][0] ? other[0] : s.inputs[i][0];
            s.inputs[i][1] = other[1] > s.inputs[i][1] ? other[1] : s.inputs[i][1];
        }
        for (int value = 0; value < 2 && request->fork_count >= 0 && hg_compares(row->act);
             value++) {
            HG_APPEND(pool, s.aims, s.aim_count,
                      ((aim){.fork = {hg_plain(1.0), {0.0, i}}, .value = value}));
        }
    }
    return s;
}

hg_probes hg_find_probes(const hg_recording *trace, const hg_probe_request *request) {
    const hg_probes general = on_all_scales(trace, request);
    const int width = trace->input_count;
    search s = new_search(trace, request);
    for (int i = 0; i < general.count && s.aim_count > 0; i++) {
        visit(&s, &general.points[i * width]);
    }
    for (int turn = 0; turn < ROUNDS; turn++) {
        for (aim *a = s.aims; a < s.aims + s.aim_count; a++) {
            pursue(&s, a, a->fork.condition, 0, turn);
        }
    }
    hg_probes all = {HG_TAKE(trace->pool, double, ((s.aim_count + general.count) * (size_t)width)),
                     0, 0};
    for (int k = 0; k < s.aim_count + general.count; k++) {
        const double *const point =
            k < s.aim_count ? s.aims[k].point : &general.points[(k - s.aim_count) * width];
        bool is_new = point != NULL;
        for (int j = 0; j < all.count && is_new; j++) {
            is_new = memcmp(&all.points[j * width], point, (size_t)width * sizeof *point) != 0;
        }
        for (int j = 0; j < width && is_new; j++) {
            all.points[all.count * width + j] =
                trace->rows[j + 1].signless ? fabs(point[j]) : point[j];
        }
        all.count += is_new;
        all.needed = k < s.aim_count + LEAST_SCALES ? all.count : all.needed;
    }
    return all;
}
