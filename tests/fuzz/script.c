#include "targets.h"

#include "base/text.h"
#include "trace/probes.h"
#include "trace/trial.h"
#include "translate/translate.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const uint8_t *bytes;
    size_t size;
} input;

/* A tree is no deeper than the nesting allows, with a level for each rank of operator. */
static void check(const hg_syntax *node, int depth, size_t size) {
    int count = 0;
    for (const hg_syntax *part = node->first; part != NULL; part = part->next, count++) {
        check(part, depth + 1, size);
    }
    if (node->kind > HG_IS_ARGUMENTS || count != node->part_count || node->line < 1 ||
        (size_t)node->line > size + 2 || depth > 20 * HG_SCRIPT_MAX_DEPTH) {
        abort();
    }
}

static const char *host(hg_reading *reading, const char *name, hg_list inputs, int count,
                        hg_array **outputs) {
    const input *const given = reading->host.user;
    const char *const first = inputs.count > 0 ? hg_text_of(reading, inputs.items[0]) : NULL;
    hg_text text = {reading->context, NULL, 0};
    if (strcmp(name, "hgosc.ode.text_of") == 0 && first != NULL &&
        strcmp(first, "\1/outputs.m") == 0) {
        hg_text_add(&text, "function dy = outputs(s, t, y, p)\ndy = y;\n%.*s", (int)given->size,
                    (const char *)given->bytes);
    } else if (strcmp(name, "__which__") == 0 ||
               strncmp(name, "hgosc.ode.", strlen("hgosc.ode.")) == 0) {
        hg_text_add(&text, "%s", strcmp(name, "hgosc.ode.whereabouts") == 0 ? "library" : "");
    } else {
        return "The host cannot.";
    }
    for (int k = 0; k < count; k++) {
        outputs[k] = hg_characters(reading, k == 0 ? text.bytes : "");
    }
    return NULL;
}

static hg_status translate(hg_context *context, void *arguments) {
    const input *const given = arguments;
    check(hg_script_parse(context, (const char *)given->bytes, given->size), 0, given->size);
    hg_reading reading;
    hg_begin_reading(&reading, context,
                     (hg_reading_host){host, given, given->size % 2 == 0, "\1/", ""});
    reading.pool.total = (size_t)1000000 * (HG_POOL_MEGABYTES - 50); /* a nearer limit */
    const bool is_non_negative[2] = {false, false};
    const hg_job job = {.system = hg_empty(&reading),
                        .counts = &(double){2.0},
                        .count_count = 1,
                        .is_non_negative = is_non_negative};
    hg_translation made = hg_trace_outputs(&reading, &job);
    hg_declare_model(&reading, &job, &made);
    const hg_extract *const extract = &made.extract;
    const hg_probes probes =
        hg_find_probes(&extract->trace, &(hg_probe_request){extract->forks, extract->fork_count, 2,
                                                            NULL, NULL, 0.0});
    (void)hg_trace_agrees(&extract->trace, extract->roots, 2, probes.points, probes.points);
    return HG_OK;
}

/* An endless loop would take seconds to reach the limit. */
static bool is_impatient(void *polls, double progress) {
    (void)progress;
    return ++*(int *)polls > 1;
}

void fuzz_script(const uint8_t *bytes, size_t size) {
    int polls = 0;
    hg_context *const context = hg_context_new(&(hg_host){NULL, NULL, is_impatient, &polls});
    if (context == NULL) {
        abort();
    }
    const hg_status status = hg_protect(context, translate, &(input){bytes, size});
    if (status != HG_OK && status != HG_LIMIT && status != HG_MODEL && status != HG_INTERRUPTED) {
        abort();
    }
    hg_context_free(context);
}
