/* s = hg_core('poincare', model, p, Y0, options...) */
#include "runs.h"

#include "base/text.h"
#include "reduced.h"

#include <limits.h>
#include <string.h>

/* The first of < > = outside all brackets, or the end. */
static const char *find_relation(const char *text) {
    for (int depth = 0; *text != '\0' && (depth != 0 || strchr("<>=", *text) == NULL); text++) {
        depth += (*text == '(') - (*text == ')');
    }
    return text;
}

/* A condition becomes an event of the model: the difference of its sides. */
static const mxArray *read_section(hg_context *context, const mxArray *value, hg_section *section) {
    static const char *const IMPACT[] = {"impact"};
    const char *const text = hg_mex_read_text(context, value, HG_OPTION, "Section");
    if (hg_name_find(text, IMPACT, 1) == 0) {
        section->kind = HG_SECTION_IMPACT;
        return NULL;
    }
    const char *const relation = find_relation(text);
    section->kind = HG_SECTION_EVENT;
    section->direction = (*relation == '>') - (*relation == '<');
    if (*relation == '\0') {
        return value;
    }
    const char *const right = relation + (relation[1] == '=' ? 2 : 1);
    if (*find_relation(right) != '\0' || strpbrk(text, "&|~!") != NULL) {
        hg_abandon(context, HG_OPTION,
                   "Section must be one comparison, such as 'v < 0' for the maxima of x or 'x = "
                   "0' for every crossing, or 'impact'.");
    }
    hg_text event = {context, NULL, 0};
    hg_text_add(&event, "%.*s - (%s)", (int)(relation - text), text, right);
    return hg_mex_text(event.bytes);
}

static void set_points(mxArray *result, const hg_mex_problem *problem,
                       const hg_poincare_result *found, size_t points) {
    const size_t rows = points * found->count;
    const size_t n = (size_t)hg_model_coordinate_count(problem->model);
    mxArray *const tables[] = {hg_mex_columns(found->points, rows, found->width, 0, 1),
                               hg_mex_columns(found->points, rows, found->width, 1, n),
                               hg_mex_columns(found->points, rows, found->width, 1 + n, n),
                               hg_mex_states(problem, found->points + 1, rows, found->width)};
    for (int k = 0; k < 4; k++) {
        const bool reduced = hg_reduced(problem->model) != NULL && (k == 1 || k == 2);
        mxArray *const table =
            reduced ? hg_mex_restore(problem->context, problem->model, tables[k], false)
                    : tables[k];
        hg_mex_set(result, (const char *const[]){"t", "x", "v", "y"}[k],
                   hg_mex_by_runs(table, points, found->count));
    }
}

hg_status hg_mex_poincare(hg_context *context, const hg_mex_call *call) {
    enum { NAMES = 16 };
    static const char *const names[NAMES] = {"Events", "Section", "Skip",
                                             "Points", "Carry",   HG_MEX_RUN_OPTIONS};
    const hg_mex_options given = hg_mex_read_options(context, call, 3, names + 1);
    hg_section section = hg_default_section();
    const mxArray *values[NAMES] = {NULL};
    memcpy(values + 1, given.values, (size_t)hg_name_count(given.names) * sizeof(mxArray *));
    if (hg_mex_option(&given, "Section") != NULL) {
        values[0] = read_section(context, hg_mex_option(&given, "Section"), &section);
    }
    section.skip =
        (size_t)hg_mex_integer_option(context, &given, "Skip", 0, INT_MAX, (int)section.skip);
    section.points = (size_t)hg_mex_integer_option(context, &given, "Points", 1, HG_MAX_OUTPUT,
                                                   (int)section.points);
    section.carry = hg_mex_flag_option(context, &given, "Carry", false);
    const hg_mex_runs job =
        hg_mex_read_runs(context, call, call->inputs[2], (hg_mex_options){names, values});
    hg_poincare_result found;
    HG_TRY(hg_poincare(context, job.problem.model, &job.runs, &section, &found));

    mxArray *const result = hg_mex_begin_result("section");
    set_points(result, &job.problem, &found, section.points);
    hg_discard(context, found.points);
    hg_mex_set(result, "period", hg_mex_matrix(found.period, found.count, 1));
    hg_mex_set(result, "drift", hg_mex_drifts(&job.problem, found.drift, found.count));
    hg_mex_set(result, "failed", hg_mex_flags(found.failed, found.count));
    hg_mex_set(result, "angles", hg_mex_angles(&job.problem, found.angles));
    hg_mex_end_result(context, result, &job.problem, &given);
    call->outputs[0] = result;
    return HG_OK;
}
