/* Reading the host's functions:
 *     [refusal, model] = hg_core('translate', host, job)
 *     [refusal, {names, is_named, has_defaults}] = hg_core('signature', host, f)
 *     [refusal, outputs] = hg_core('follow', host, description, count, inputs)
 * The last calls a function on plain values. A refusal is [], or a struct with an id, its cause,
 * and the flags may_run and is_impure. The id is hg:argument if the function fails by itself, and
 * else hg:handle or hg:limit. */
#include "translation.h"

#include "base/text.h"

#include <string.h>

enum { LONGEST_QUOTE = 60 };

static mxArray *with_place(hg_context *context, const char *text, hg_source_line place) {
    hg_text all = {context, NULL, 0};
    const size_t length = strlen(text);
    hg_text_add(&all, "%.*s", (int)(length - (length > 0 && text[length - 1] == '.')), text);
    if (place.name != NULL && place.line > 0) {
        hg_text_add(&all, ", in line %d of %s", place.line, place.name);
    } else if (place.name != NULL) {
        hg_text_add(&all, ", in %.*s%s", LONGEST_QUOTE, place.name,
                    strlen(place.name) > LONGEST_QUOTE ? "..." : "");
    }
    return hg_mex_text(all.bytes);
}

typedef struct {
    hg_mex_reading command;
    void (*work)(hg_mex_reading *);
} task;

static hg_status run(hg_context *context, void *arguments) {
    (void)context;
    task *const given = arguments;
    given->work(&given->command);
    return HG_OK;
}

hg_status hg_mex_read_function(hg_context *context, const hg_mex_call *call,
                               void (*work)(hg_mex_reading *)) {
    task t = {.command.call = call, .work = work};
    hg_reading *const reading = &t.command.reading;
    hg_mex_begin_reading(reading, context, call->inputs[0]);
    const hg_status status = hg_protect(context, run, &t);
    const hg_setback trouble = reading->trouble;
    if (status != HG_OK && status != HG_LIMIT && trouble == HG_NO_TROUBLE) {
        return status;
    }
    mxArray *const refusal = call->outputs[0] =
        status == HG_OK ? hg_mex_matrix(NULL, 0, 0) : hg_mex_struct();
    if (status != HG_OK) {
        hg_mex_set(refusal, "id",
                   hg_mex_text(status == HG_LIMIT    ? "hg:limit"
                               : trouble == HG_FAILS ? "hg:argument"
                                                     : "hg:handle"));
        hg_mex_set(refusal, "cause",
                   with_place(context, hg_error_message(context), reading->place));
        hg_mex_set(refusal, "may_run",
                   mxCreateLogicalScalar(status != HG_LIMIT && !reading->must_not_run));
        hg_mex_set(refusal, "is_impure", mxCreateLogicalScalar(reading->is_impure));
        call->outputs[1] = hg_mex_matrix(NULL, 0, 0);
    }
    hg_drop_warnings(context, 0);
    hg_close_files(reading);
    return HG_OK;
}

hg_job hg_mex_read_job(hg_reading *reading, const mxArray *given, hg_mex_numbers counts) {
    hg_context *const context = reading->context;
    const hg_mex_numbers held = hg_mex_read_finite(
        context, hg_mex_field(context, given, "non_negative"), HG_ARGUMENT, "NonNegative");
    bool *const is_non_negative = HG_SCRATCH(context, bool, HG_MAX_STATES);
    for (size_t k = 0; k < counts.count + held.count; k++) {
        const double number = k < counts.count ? counts.values[k] : held.values[k - counts.count];
        if (number < 1.0 || number > HG_MAX_STATES) {
            hg_abandon(context, HG_LIMIT, "it has more than %d states", HG_MAX_STATES);
        }
        is_non_negative[(int)number - 1] |= k >= counts.count;
    }
    return (hg_job){.system = hg_mex_import(reading, hg_mex_field(context, given, "system")),
                    .counts = counts.values,
                    .count_count = (int)counts.count,
                    .is_non_negative = is_non_negative};
}

static void translate(hg_mex_reading *command) {
    hg_reading *const reading = &command->reading;
    hg_context *const context = reading->context;
    const mxArray *const given = command->call->inputs[1];
    const mxArray *const recorded = hg_mex_field(context, given, "recorded");
    const hg_mex_texts names = hg_mex_read_texts(
        context, hg_mex_field(context, given, "parameters"), HG_ARGUMENT, "The parameters");
    hg_job job = hg_mex_read_job(reading, given,
                                 hg_mex_read_finite(context, hg_mex_field(context, given, "counts"),
                                                    HG_ARGUMENT, "The counts"));
    job.recorded = mxIsEmpty(recorded) ? NULL : hg_mex_import(reading, recorded);
    job.parameters = names.items;
    job.parameter_count = names.count;
    job.is_steady = hg_mex_read_number(context, hg_mex_field(context, given, "is_steady"),
                                       HG_ARGUMENT, "A flag") != 0.0;
    hg_translation made = hg_trace_outputs(reading, &job);
    hg_declare_model(reading, &job, &made);
    hg_check_translation(reading, &job, &made, NULL, 0);
    const hg_mex_problem problem = {
        .model = made.model, .name = "", .order = made.order, .context = context};
    command->call->outputs[1] = hg_mex_model_struct(context, &problem);
}

hg_status hg_mex_translate(hg_context *context, const hg_mex_call *call) {
    return hg_mex_read_function(context, call, translate);
}

static void signature(hg_mex_reading *command) {
    hg_reading *const reading = &command->reading;
    const hg_list answers = hg_signature(reading, hg_mex_import(reading, command->call->inputs[1]));
    command->call->outputs[1] = hg_mex_export(reading, hg_cell_row(reading, answers));
}

hg_status hg_mex_signature(hg_context *context, const hg_mex_call *call) {
    return hg_mex_read_function(context, call, signature);
}

static void follow(hg_mex_reading *command) {
    hg_reading *const reading = &command->reading;
    const mxArray *const *const given = command->call->inputs;
    const hg_callee *const f = hg_callee_of(reading, hg_mex_import(reading, given[1]));
    const int count = hg_mex_read_integer(reading->context, given[2], HG_ARGUMENT, "The count", 0,
                                          HG_MAX_PARAMETERS);
    const hg_array *const inputs = hg_mex_import(reading, given[3]);
    if (inputs->kind != HG_CELL_ARRAY) {
        hg_abandon(reading->context, HG_ARGUMENT, "The inputs must be a cell.");
    }
    const hg_list outputs = reading->call(hg_new_frame(reading, f->unit), f,
                                          (hg_list){inputs->items, inputs->count}, count);
    command->call->outputs[1] = hg_mex_export(reading, hg_cell_row(reading, outputs));
}

hg_status hg_mex_follow(hg_context *context, const hg_mex_call *call) {
    return hg_mex_read_function(context, call, follow);
}
