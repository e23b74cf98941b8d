#include "targets.h"

#include "hgosc.h"

#include <stdlib.h>
#include <string.h>

static bool stop_at_once(void *user, double progress) {
    (void)user, (void)progress;
    return true;
}

static void fill(double *values) {
    for (int i = 0; i < HG_MAX_PARAMETERS; i++) {
        values[i] = 1.0 / (i + 2);
    }
}

static void simulate(hg_context *context, const hg_model *model) {
    double values[HG_MAX_PARAMETERS];
    fill(values);
    hg_simulate_options options = hg_default_simulate_options();
    options.max_events = 20;
    hg_run run;
    (void)hg_simulate(context, model, values, (const double[]){0.0, 1.0, 2.0}, 3, values, &options,
                      &run);
    hg_transient transient;
    (void)hg_simulate_hg(context, model, values, (const double[]){0.0, 1.0}, 2, values, &options,
                         1e-6, 0, &transient);
}

/* The text at each $, in memory that parts[0] owns. Returns the number of parts. */
static int split(const uint8_t *bytes, size_t size, const char **parts, int most) {
    char *const text = calloc(size + 1, 1);
    if (text == NULL) {
        abort();
    }
    parts[0] = memcpy(text, bytes, size);
    int count = 1;
    for (char *at = strchr(text, '$'); at != NULL && count < most; at = strchr(at, '$')) {
        *at++ = '\0';
        parts[count++] = at;
    }
    return count;
}

static hg_context *new_context(void) {
    hg_context *const context = hg_context_new(&(hg_host){.poll = stop_at_once});
    if (context == NULL) {
        abort();
    }
    return context;
}

void fuzz_bvp(const uint8_t *bytes, size_t size) {
    const char *parts[5] = {"", "", "", "", ""};
    (void)split(bytes, size, parts, 5);
    hg_context *const context = new_context();
    const hg_boundary_source boundary = {&parts[1], 1, &parts[3], parts[3][0] != '\0',
                                         parts[4][0] != '\0' ? parts[4] : NULL};
    const hg_source source = {.equations = &parts[0],
                              .equation_count = 1,
                              .barriers = &parts[2],
                              .barrier_count = parts[2][0] != '\0',
                              .boundary = &boundary};
    const hg_model *model = NULL;
    hg_status status = hg_model_parse(context, &source, &model);
    double values[HG_MAX_PARAMETERS];
    fill(values);
    for (int exact = 0; exact < 2 && model != NULL; exact++) {
        const hg_bvp_options options = {exact ? HG_METHOD_EXACT : HG_METHOD_HG, 1e-8, 0, false};
        hg_bvp_solution solution;
        status = hg_bvp(context, model, values, 0.0, 1.0, &options, &solution);
    }
    if (status != HG_OK && hg_error_message(context)[0] == '\0') {
        abort();
    }
    hg_context_free(context);
    free((void *)parts[0]);
}

/* The second mass is light, so that the model is reduced even without Modes. The parts are a law, a
 * load, a stop, an event, a restitution, the law of a second direction, a linear term, and the mu
 * of the stop. */
void fuzz_structure(const uint8_t *bytes, size_t size) {
    static const int places[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
    static const double masses[] = {1, 1e-6, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
    static const double springs[] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12};
    const char *parts[8] = {"", "", "", "", "", "", "", ""};
    const int count = split(bytes, size, parts, 8);
    const bool paired = parts[5][0] != '\0';
    hg_context *const context = new_context();
    const hg_entries pair = {2, &places[2], places, springs};
    const hg_entries along = {2, &places[2], (const int[]){0, 0}, springs};
    const hg_entries none = {0};
    const hg_structure structure = {
        .size = 12,
        .mass = {12, places, places, masses},
        .stiffness = {12, places, places, springs},
        .elements = {1 + paired, paired ? pair : along, (const char *[]){parts[0], parts[5]}},
        .places = paired ? &places[1] : NULL,
        .linear = &(hg_linear_term){pair, parts[6]},
        .linear_count = count > 6,
        .loads = {count > 1, count > 1 ? along : none, &parts[1]},
        .stops = {parts[2][0] != '\0', parts[2][0] != '\0' ? along : none, &parts[2]},
        .modes = (int)(size % 3),
        .slips = {1, &places[4], places, springs},
        .rest = {.frictions = (const char *[]){parts[7], "v", ""},
                 .friction_count = count > 7,
                 .events = &parts[3],
                 .event_count = parts[3][0] != '\0',
                 .restitutions = &parts[4],
                 .restitution_count = parts[4][0] != '\0'}};
    const hg_model *model = NULL;
    if (hg_structure_model(context, &structure, NULL, &model) == HG_OK) {
        double values[HG_MAX_PARAMETERS];
        fill(values);
        hg_options options = hg_default_options();
        options.method = HG_METHOD_HB;
        options.harmonics = places;
        options.harmonic_count = 3;
        hg_solution solution;
        (void)hg_solve(context, model, values, &options, &solution);
        simulate(context, model);
    } else if (hg_error_message(context)[0] == '\0') {
        abort();
    }
    hg_context_free(context);
    free((void *)parts[0]);
}

/* The parts are equations, a barrier, a restitution, an event, mu and two slips. */
void fuzz_text(const uint8_t *bytes, size_t size) {
    const char *parts[7] = {"", "", "", "", "", "", ""};
    const int count = split(bytes, size, parts, 7);
    hg_context *const context = new_context();
    const hg_source source = {.equations = &parts[0],
                              .equation_count = 1,
                              .barriers = &parts[1],
                              .barrier_count = count > 1,
                              .restitutions = &parts[2],
                              .restitution_count = count > 2,
                              .events = &parts[3],
                              .event_count = count > 3,
                              .frictions = &parts[4],
                              .friction_count = count > 4,
                              .tables = &(hg_table){"tab", 4, (const double[]){0, 0.4, 0.4, 1},
                                                    (const double[]){1, -1, 2, 0}, 0},
                              .table_count = 1};
    const hg_model *model = NULL;
    const hg_model *again = NULL;
    if (hg_model_parse(context, &source, &model) == HG_OK) {
        const hg_status status = hg_model_parse(context, hg_model_source(model), &again);
        if (status != HG_INTERRUPTED &&
            (status != HG_OK ||
             hg_model_parameter_count(again) != hg_model_parameter_count(model) ||
             hg_model_state_count(again) != hg_model_state_count(model))) {
            abort();
        }
        simulate(context, model);
    } else if (hg_error_message(context)[0] == '\0') {
        abort();
    }
    hg_context_free(context);
    free((void *)parts[0]);
}
