/* The contact forces and the events of a periodic solution, from a run over its samples. */
#include "contacts.h"

#include "orbit/equations.h"
#include "solve/states.h"

#include <math.h>

/* Of the span. The run is sampled this far beside a break, so that rounding cannot choose the side.
 */
static const double BESIDE = 1e-10;

/* A start in lasting contact may lie above it by a rounding, and lands within this. */
static const double LANDING = 1e-6;

/* A solution leaves out its last bounces, and so may rest this much earlier than the run. */
static const double LAST_BOUNCES = 1e-3;

static const char *const KINDS[] = {"cross", "impact", "stick", "slip", "rest", "leave", "reset"};

/* In scratch memory: 0, then each time a little later, or earlier if it is that of an arrival, and
 * last a time past the end. */
static double *times_beside(hg_context *context, hg_mex_numbers times) {
    const double margin = BESIDE * times.values[times.count - 1];
    double *const beside = HG_SCRATCH(context, double, times.count + 2);
    for (size_t k = 0; k < times.count; k++) {
        const bool arrives = k + 1 < times.count && times.values[k + 1] - times.values[k] < margin;
        beside[k + 1] =
            fmax(times.values[k] + (arrives ? -margin : margin), nextafter(beside[k], INFINITY));
    }
    beside[times.count + 1] = (1.0 + LANDING) * times.values[times.count - 1];
    return beside;
}

/* Moves the last sample before a rest of the run to that rest, whose force may be the largest of
 * all; but not that of an arrival. Returns whether any was moved. */
static bool wait_for_rests(const hg_run *run, size_t width, hg_mex_numbers times, double *beside) {
    const double span = times.values[times.count - 1];
    bool moved = false;
    size_t k = 1;
    for (size_t e = 0; e < run->event_count; e++) {
        const double *const event = &run->events[e * width];
        const double after = event[0] + BESIDE * span;
        while (k + 1 < times.count && beside[k + 2] <= after) {
            k++;
        }
        if (event[width - 2] == HG_EVENT_REST && k + 1 < times.count &&
            times.values[k + 1] - times.values[k] >= BESIDE * span && beside[k + 1] < event[0] &&
            event[0] - beside[k + 1] < LAST_BOUNCES * span) {
            beside[k + 1] = after;
            moved = true;
        }
    }
    return moved;
}

/* Without samples if it fails. */
static hg_run run_over(hg_context *context, const hg_solution *solution,
                       const hg_mex_problem *problem, hg_mex_numbers times) {
    const hg_model *const model = problem->model;
    double *const start = HG_SCRATCH(context, double, model->state_count);
    const hg_states states = {model, solution->motion, solution->first_order};
    hg_states_at(&states, solution->motion.pieces, 0.0, false, start);
    const hg_equations equations = hg_equations_new(context, model, problem->parameters);
    hg_equations_admit(&equations, 0.0, start);
    hg_simulate_options options = hg_default_simulate_options();
    options.only_given_times = true;
    hg_run run = {0};
    const int warnings = hg_warning_count(context);
    const hg_status status = hg_simulate(context, model, problem->parameters, times.values,
                                         times.count, start, &options, &run);
    hg_drop_warnings(context, warnings);
    if (status == HG_INTERRUPTED || status == HG_MEMORY) {
        hg_abandon(context, status, "%s", hg_error_message(context));
    }
    return status == HG_OK ? run : (hg_run){0};
}

/* What happens at the start is left to the end, where it happens again. */
static mxArray *events_of(const hg_run *run, const hg_mex_problem *problem, double span) {
    const size_t width = 3 + (size_t)problem->model->state_count;
    size_t first = 0;
    while (first < run->event_count && run->events[first * width] <= LANDING * span) {
        first++;
    }
    const size_t count = run->event_count - first;
    static const double NO_ROWS[2] = {0.0};
    const double *const rows = count > 0 ? &run->events[first * width] : NO_ROWS;
    mxArray *const times = mxCreateDoubleMatrix((mwSize)count, 1, mxREAL);
    mxArray *const kinds = mxCreateCellMatrix((mwSize)count, 1);
    for (size_t e = 0; e < count; e++) {
        const double t = rows[e * width];
        mxGetPr(times)[e] = fabs(t - span) < BESIDE * span ? span : t;
        mxSetCell(kinds, (mwIndex)e, hg_mex_text(KINDS[(int)rows[e * width + width - 2]]));
    }
    mxArray *const events = hg_mex_struct();
    hg_mex_set(events, "t", times);
    hg_mex_set(events, "y", hg_mex_states(problem, count > 0 ? rows + 1 : NULL, count, width));
    hg_mex_set(events, "kind", kinds);
    hg_mex_set(events, "surface", hg_mex_columns(rows, count, width, width - 1, 1));
    hg_mex_set(events, "impulse",
               hg_mex_matrix(count > 0 ? &run->impulses[first] : NULL, count, 1));
    return events;
}

void hg_mex_set_contacts(hg_context *context, mxArray *result, const hg_solution *solution,
                         const hg_mex_problem *problem, hg_mex_numbers times) {
    const size_t barriers = (size_t)hg_model_barrier_count(problem->model);
    mxArray *const forces = mxCreateDoubleMatrix((mwSize)times.count, (mwSize)barriers, mxREAL);
    hg_mex_set(result, "contact_force", forces);
    if (barriers == 0 || times.count < 2) {
        hg_mex_set(result, "events", hg_mex_matrix(NULL, 0, 0));
        return;
    }
    double *const beside = times_beside(context, times);
    const hg_mex_numbers asked = {beside, times.count + 2};
    hg_run run = run_over(context, solution, problem, asked);
    if (wait_for_rests(&run, 3 + (size_t)problem->model->state_count, times, beside)) {
        run = run_over(context, solution, problem, asked);
    }
    double *const values = mxGetPr(forces);
    for (size_t at = 0; at < times.count * barriers; at++) {
        const size_t sample = at % times.count;
        const size_t row = sample == 0 && solution->motion.decay == 1.0 ? times.count : sample + 1;
        values[at] =
            row < run.sample_count ? run.contact_forces[row * barriers + at / times.count] : NAN;
    }
    hg_mex_set(result, "events", events_of(&run, problem, times.values[times.count - 1]));
}
