#include "boundaries/lines.h"

#include "base/stage.h"
#include "curves/equilibria.h"
#include "curves/family.h"
#include "numerics/vectors.h"
#include "pool/slices.h"

#include <math.h>
#include <stdio.h>

enum { LINES_PER_AXIS = 5, LINES = 2 * LINES_PER_AXIS, MAX_SEEDS = 256, LEAST_STARTS = 4 };

/* Of the range of the other parameter. The edges are taken just within, as a model is often
 * degenerate on them, and no share is a round number. */
static const double SHARES[LINES_PER_AXIS] = {0.9996858, 0.5172414, 0.0003142, 0.7639320,
                                              0.2763932};
static const double INSET = 0.0002718;  /* of the ends of a line, likewise */
static const double SEARCH_SHARE = 0.6; /* of the progress */

typedef struct {
    int along;
    double ends[2];
    double values[2];
    bool has_rows;
    hg_status status;
    char message[400]; /* of its error, or of its warning if it is incomplete */
    hg_seed seeds[MAX_SEEDS];
    bool loose[MAX_SEEDS]; /* it is an end of a piece, and no bifurcation */
    int count;
    double *starts;
} line;

struct hg_line_search {
    const hg_findings *found;
    line lines[LINES];
};

static void add_seed(const hg_area *area, const hg_branch *branch, size_t row,
                     hg_bifurcation_kind kind, bool loose, line *l) {
    const int m = area->model->state_count;
    if (l->count == MAX_SEEDS) {
        l->status = HG_LIMIT;
        (void)snprintf(l->message, sizeof l->message, "There are more than %d bifurcations.",
                       MAX_SEEDS);
        return;
    }
    hg_seed seed = {kind,
                    kind == HG_BIFURCATION_HOPF ? 0 : branch->cycles[row],
                    {l->values[0], l->values[1]},
                    branch->omega[row],
                    &l->starts[l->count * m]};
    seed.values[l->along] = branch->value[row];
    if (!area->model->autonomous) { /* the line may have counted in a longer period */
        const hg_axis axis = hg_area_axis(area, 0, seed.values);
        seed.cycles = (int)fmax(
            1.0, round(seed.cycles * hg_axis_frequency(&axis, seed.values[0]) / seed.omega));
    }
    hg_copy(&l->starts[l->count * m], &branch->start[row * (size_t)m], m);
    l->loose[l->count] = loose;
    l->seeds[l->count++] = seed;
}

/* A fold at a corner is a part of the curve of grazing. */
static void read_branch(const hg_area *area, const hg_branch *branch, line *l) {
    l->has_rows = branch->count > 0;
    for (size_t b = 0; b < branch->bifurcation_count; b++) {
        const hg_bifurcation *const at = &branch->bifurcations[b];
        const bool cornered = (b > 0 && at[-1].point == at->point) ||
                              (b + 1 < branch->bifurcation_count && at[1].point == at->point);
        if (at->kind != HG_BIFURCATION_FOLD || !cornered) {
            add_seed(area, branch, at->point, at->kind, false, l);
        }
    }
    for (size_t row = 0; row < branch->count && !branch->complete; row++) {
        const bool inner =
            row > 0 && row + 1 < branch->count && branch->piece[row - 1] == branch->piece[row + 1];
        if (!inner && branch->value[row] > l->ends[0] && branch->value[row] < l->ends[1]) {
            add_seed(area, branch, row, HG_BIFURCATION_GRAZE, true, l);
        }
    }
}

/* Hopf points need no cycles. */
static hg_status follow(hg_context *context, const hg_findings *found, const line *l,
                        hg_family *job) {
    const hg_area *const area = &found->area;
    const hg_axis *const axis = &area->axes[l->along];
    const hg_range range = {.parameter = axis->parameter,
                            .from = l->ends[0],
                            .to = l->ends[1],
                            .all = true,
                            .starts =
                                (int)fmax(LEAST_STARTS, found->rectangle.starts / (double)LINES),
                            .rotations = found->rectangle.rotations,
                            .equilibria = area->model->autonomous};
    job->model = area->model;
    job->parameters = hg_area_parameters(context, area, l->values);
    job->from = range.from;
    job->to = range.to;
    job->rotations = range.rotations;
    HG_TRY(hg_axis_over(context, axis->model, job->parameters, axis->parameter,
                        (const double[]){range.from, range.to}, &job->axis));
    if (found->rectangle.kinds != 1U << HG_BIFURCATION_HOPF) {
        return hg_follow_family(job, &range);
    }
    hg_follow_equilibria(job, range.starts, job->branch);
    job->branch->complete = job->stop_count == 0;
    return job->branch->count > 0
               ? HG_OK
               : hg_fail(context, HG_NO_OSCILLATION, "No isolated equilibrium was found.");
}

static hg_status search_line(hg_context *context, void *user, size_t index) {
    hg_line_search *const all = user;
    const hg_findings *const found = all->found;
    line *const l = &all->lines[index];
    hg_options options = hg_default_options();
    options.method = HG_METHOD_EXACT;
    options.cycles = found->rectangle.cycles;
    options.guess = found->rectangle.guess;
    hg_branch branch = {0};
    hg_family job = {.context = context, .options = &options, .branch = &branch, .brief = true};
    hg_set_stage(context, SEARCH_SHARE * (double)index / LINES, SEARCH_SHARE / LINES);
    l->status = follow(context, found, l, &job);
    hg_set_stage(context, 0.0, SEARCH_SHARE);
    l->count = 0;
    if (l->status == HG_INTERRUPTED || l->status == HG_MEMORY) {
        return l->status;
    }
    if (l->status != HG_OK) {
        (void)snprintf(l->message, sizeof l->message, " %.390s", hg_error_message(context));
        return HG_OK;
    }
    const char *const second = strstr(job.stops, ". "); /* sentence */
    (void)snprintf(l->message, sizeof l->message, "%.*s",
                   second != NULL ? (int)(second + 1 - job.stops) : (int)sizeof l->message - 1,
                   job.stops);
    l->status = branch.complete ? HG_OK : HG_INCOMPLETE;
    read_branch(&found->area, &branch, l);
    return HG_OK;
}

typedef struct {
    hg_line_search *lines;
    size_t index;
} call;

static hg_status call_line(hg_context *context, void *arguments) {
    return search_line(context, ((call *)arguments)->lines, ((call *)arguments)->index);
}

/* One thread has no need to give up a slow line and begin it again. */
static hg_status search_all(hg_context *context, int threads, hg_line_search *all) {
    hg_set_stage(context, 0.0, SEARCH_SHARE);
    if (hg_thread_count(threads, LINES) > 1) {
        return hg_share_tasks(context, LINES, threads, search_line, all);
    }
    const int warnings = hg_warning_count(context);
    for (size_t index = 0; index < LINES; index++) {
        HG_TRY(hg_protect(context, call_line, &(call){all, index}));
        hg_drop_warnings(context, warnings);
    }
    return HG_OK;
}

static void add_seeds(hg_findings *found, const hg_line_search *all, bool loose) {
    for (int cycles = 0; cycles <= HG_MAX_CYCLES; cycles++) {
        for (const line *l = all->lines; l < all->lines + LINES; l++) {
            for (int k = 0; k < l->count; k++) {
                if (l->seeds[k].cycles == cycles && l->loose[k] == loose) {
                    hg_add_seed(found, l->seeds[k]);
                }
            }
        }
    }
}

hg_status hg_search_lines(hg_findings *found, hg_line_search **lines) {
    hg_context *const context = found->context;
    const hg_area *const area = &found->area;
    hg_line_search *const all = *lines = HG_SCRATCH(context, hg_line_search, 1);
    all->found = found;
    for (int index = 0; index < LINES; index++) {
        line *const l = &all->lines[index];
        l->along = index % 2;
        for (int k = 0; k < 2; k++) {
            l->values[k] = area->low[k] + SHARES[index / 2] * hg_area_width(area, k);
        }
        l->ends[0] = area->low[l->along] + INSET * hg_area_width(area, l->along);
        l->ends[1] = area->high[l->along] - INSET * hg_area_width(area, l->along);
        l->starts = HG_SCRATCH(context, double, MAX_SEEDS * area->model->state_count);
    }
    const hg_status status = search_all(context, found->rectangle.threads, all);
    hg_set_stage(context, SEARCH_SHARE, 1.0 - SEARCH_SHARE);
    HG_TRY(status);
    add_seeds(found, all, false);
    for (const line *l = all->lines; l < all->lines + LINES; l++) {
        if (l->has_rows) {
            return HG_OK;
        }
    }
    return hg_fail(context, all->lines[2].status,
                   "Nothing was found on any line across the rectangle. At %.63s = %g:%s",
                   hg_axis_name(&area->axes[1]), all->lines[2].values[1], all->lines[2].message);
}

void hg_add_loose_ends(hg_findings *found, const hg_line_search *lines) {
    add_seeds(found, lines, true);
}

void hg_note_line_gaps(hg_findings *found, const hg_line_search *lines) {
    for (const line *l = lines->lines; l < lines->lines + LINES; l++) {
        int ends = 0;
        int explained = 0;
        for (int k = 0; k < l->count && l->status == HG_INCOMPLETE; k++) {
            ends += l->loose[k];
            explained += l->loose[k] && hg_is_on_track(found, l->seeds[k].values);
        }
        if (l->status != HG_OK && l->status != HG_NO_OSCILLATION &&
            (ends == 0 || explained < ends)) {
            hg_note_gap(found, " The search along %.63s = %.6g fell short.%s",
                        hg_axis_name(&found->area.axes[1 - l->along]), l->values[1 - l->along],
                        l->message);
        }
    }
}
