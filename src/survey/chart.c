/* hg_chart: the edges for each listed value, in blocks of values that share the threads. */
#include "hgosc/chart.h"
#include "curves/edges.h"
#include "curves/kinks.h"
#include "numerics/precision.h"
#include "orbit/forcing.h"
#include "pool/slices.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { BLOCK = 256, CAUSE = 200, KINKED_CHECKS = 16 };

typedef struct {
    hg_edges found;
    char cause[CAUSE]; /* of a failure, or empty */
    bool kinked;
} column;

typedef struct {
    const hg_model *model;
    const double *parameters;
    const hg_chart_axes *axes;
    hg_chart_edges *chart;
    hg_axis axis; /* of some value, for one at which the forcing vanishes */
    size_t first; /* of the block */
    column *columns;
} chart_job;

static double *parameters_at(hg_context *context, const chart_job *job, double listed) {
    double *const own = HG_SCRATCH(context, double, job->model->parameter_count);
    memcpy(own, job->parameters, (size_t)job->model->parameter_count * sizeof *own);
    own[job->axes->listed] = listed;
    return own;
}

static hg_status axis_at(hg_context *context, const chart_job *job, const double *parameters,
                         hg_axis *axis) {
    const double range[] = {job->axes->low, job->axes->high};
    return hg_axis_over(context, job->model, parameters, job->axes->searched, range, axis);
}

/* Places of no special ratio to the range: at a round one the forcing may vanish, or the term that
 * has no linearisation. */
static double searched_at(const hg_chart_axes *axes, int index) {
    return axes->low + fmod(0.3183099 + 0.6180340 * index, 1.0) * (axes->high - axes->low);
}

static hg_status find_column(hg_context *context, const chart_job *job, const double *parameters,
                             column *own) {
    const hg_chart_axes *const axes = job->axes;
    hg_axis axis = job->axis;
    double *const inner = parameters_at(context, job, parameters[axes->listed]);
    inner[axes->searched] = searched_at(axes, 0);
    if (hg_is_forced(context, job->model, inner)) {
        HG_TRY(axis_at(context, job, parameters, &axis));
    }
    hg_linearised linearised = hg_linearised_new(context, &axis, parameters, searched_at(axes, 0));
    const int checks = hg_may_have_kinks(job->model) ? (axis.kinked ? KINKED_CHECKS : 1) : 0;
    for (int k = 0; k < checks; k++) {
        const hg_status status =
            hg_check_linearisation(&linearised, searched_at(axes, k), &own->kinked);
        HG_TRY(status == HG_BLOW_UP ? HG_OK : status);
    }
    return hg_find_edges(&linearised, axes->low, axes->high, &own->found);
}

static hg_status fill_column(hg_context *context, void *user, size_t index) {
    const chart_job *const job = user;
    column *const own = &job->columns[index];
    own->kinked = false;
    const hg_status status = find_column(
        context, job, parameters_at(context, job, job->axes->values[job->first + index]), own);
    (void)snprintf(own->cause, CAUSE, "%s", status == HG_OK ? "" : hg_error_message(context));
    return HG_OK;
}

static hg_status check_axes(hg_context *context, const hg_model *model, const hg_chart_axes *axes) {
    const unsigned count = (unsigned)model->parameter_count;
    if ((unsigned)axes->listed >= count || (unsigned)axes->searched >= count ||
        axes->listed == axes->searched) {
        return hg_fail(context, HG_PARAMETER,
                       "A chart needs two different parameters of the model.");
    }
    if (axes->count < 1 || axes->count > HG_MAX_CHART_VALUES) {
        return hg_fail(context, axes->count < 1 ? HG_ARGUMENT : HG_LIMIT,
                       "%.63s must have from 1 to %d values, but it has %zu.",
                       model->parameter_names[axes->listed], HG_MAX_CHART_VALUES, axes->count);
    }
    for (size_t i = 0; i < axes->count; i++) {
        if (!isfinite(axes->values[i])) {
            return hg_fail(context, HG_ARGUMENT, "The values of %.63s must be finite.",
                           model->parameter_names[axes->listed]);
        }
    }
    if (!(axes->high - axes->low > HG_VANISHED * fabs(axes->low)) ||
        !isfinite(axes->high - axes->low)) {
        return hg_fail(context, HG_ARGUMENT,
                       "The range of %.63s must be two rising numbers, but it is [%g %g].",
                       model->parameter_names[axes->searched], axes->low, axes->high);
    }
    if (model->autonomous) {
        return hg_fail(context, HG_NOT_APPLICABLE,
                       "A chart is for parametric forcing, but the model does not depend on t.");
    }
    return HG_OK;
}

/* What fails at two values of no special ratio is a fault of the model, and not of one value. */
static hg_status check_model(hg_context *context, chart_job *job) {
    static const double SHARES[] = {0.3183099, 0.8414710};
    const hg_chart_axes *const axes = job->axes;
    double least = axes->values[0];
    double most = least;
    for (size_t i = 1; i < axes->count; i++) {
        least = fmin(least, axes->values[i]);
        most = fmax(most, axes->values[i]);
    }
    const double spread = most > least ? most - least : (most != 0.0 ? 0.01 * most : 0.01);
    for (int k = 0; k < 2; k++) {
        const double *parameters = parameters_at(context, job, least + SHARES[k] * spread);
        const double value = searched_at(axes, k);
        hg_axis axis;
        HG_TRY(axis_at(context, job, parameters, &axis));
        if (most == least && most == 0.0) {
            parameters = parameters_at(context, job, least);
        }
        hg_linearised linearised = hg_linearised_new(context, &axis, parameters, value);
        const hg_status status = hg_check_linearisation(&linearised, value, &(bool){true});
        HG_TRY(status == HG_BLOW_UP ? HG_OK : status); /* which only some values may do */
        job->axis = axis;
    }
    return HG_OK;
}

static void keep_column(hg_context *context, const column *own, size_t index,
                        hg_chart_edges *chart) {
    const bool failed = own->cause[0] != '\0';
    const size_t first = chart->firsts[index];
    const size_t count = failed ? 1 : (size_t)own->found.count;
    chart->edges = hg_reserve(context, chart->edges, first + count + 1, sizeof(double));
    for (size_t k = 0; k < count; k++) {
        chart->edges[first + k] = failed ? NAN : own->found.edges[k];
    }
    chart->firsts[index + 1] = first + count;
    chart->low_stable[index] = !failed && own->found.low_stable;
}

static hg_status draw_up(hg_context *context, void *arguments) {
    chart_job *const job = arguments;
    const hg_chart_axes *const axes = job->axes;
    const int warnings = hg_warning_count(context);
    HG_TRY(check_axes(context, job->model, axes));
    HG_TRY(check_model(context, job));
    hg_drop_warnings(context, warnings);
    job->chart->firsts = HG_KEEP(context, size_t, axes->count + 1);
    job->chart->low_stable = HG_KEEP(context, bool, axes->count);
    job->columns = HG_SCRATCH(context, column, BLOCK);
    for (size_t k = 0; k < BLOCK && k < axes->count; k++) {
        job->columns[k].found =
            (hg_edges){.edges = HG_SCRATCH(context, double, HG_MAX_EDGES), .room = HG_MAX_EDGES};
    }
    size_t failures = 0;
    char first_failure[2 * CAUSE] = "";
    for (job->first = 0; job->first < axes->count; job->first += BLOCK) {
        const size_t count = axes->count - job->first < BLOCK ? axes->count - job->first : BLOCK;
        HG_TRY(hg_share_tasks(context, count, axes->threads, fill_column, job));
        for (size_t k = 0; k < count; k++) {
            keep_column(context, &job->columns[k], job->first + k, job->chart);
            if (job->columns[k].kinked) {
                hg_warn(context, HG_ACCURACY,
                        "With %.63s = %.10g the model has a small kink or jump at rest, which the "
                        "chart leaves out. The edges may be off by about its size, up to 1e-6.",
                        job->model->parameter_names[axes->listed], axes->values[job->first + k]);
            }
            if (job->columns[k].cause[0] != '\0' && failures++ == 0) {
                (void)snprintf(first_failure, sizeof first_failure, "%.63s = %.10g: %s",
                               job->model->parameter_names[axes->listed],
                               axes->values[job->first + k], job->columns[k].cause);
            }
        }
    }
    if (failures > 0) {
        hg_warn(context, HG_FAILED_POINTS,
                "%zu of %zu values have NaN for their edges. The first is %s", failures,
                axes->count, first_failure);
    }
    return HG_OK;
}

hg_status hg_chart(hg_context *context, const hg_model *model, const double *parameters,
                   const hg_chart_axes *axes, hg_chart_edges *chart) {
    *chart = (hg_chart_edges){0};
    chart_job job = {.model = model, .parameters = parameters, .axes = axes, .chart = chart};
    return hg_protect(context, draw_up, &job);
}
