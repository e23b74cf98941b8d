/* Calls whose value is not kept. */
#include "translate/reading.h"

#include "base/text.h"

#include <string.h>

static void show(hg_call_frame *frame, const char *name, const hg_syntax *step) {
    const bool may_have_file =
        step != NULL && step->first != NULL && hg_is_among(name, "fprintf fdisp ");
    const hg_array *const id = may_have_file ? hg_evaluate(frame, step->first) : NULL;
    if (id != NULL && id->kind == HG_DOUBLES && id->count > 0 && !hg_is(hg_at(id, 0), 1.0) &&
        !hg_is(hg_at(id, 0), 2.0)) {
        frame->reading->is_impure = true;
        hg_raise(frame->reading, HG_IS_REFUSED, "it writes to a file with %s", name);
    }
}

static void assertion(hg_call_frame *frame, const hg_syntax *step) {
    hg_reading *const reading = frame->reading;
    hg_array *claim = hg_evaluate(frame, step->first);
    hg_array *const second = step->part_count == 2 ? hg_evaluate(frame, step->last) : NULL;
    if (second != NULL && second->kind == HG_DOUBLES) { /* Octave's assert(observed, expected) */
        claim = hg_call_operator(frame, "eq", HG_LIST(claim, second));
    }
    hg_fault(reading, hg_do1(&reading->trace, HG_ACT_NOT, hg_truth(reading, claim)));
}

static void load(hg_call_frame *frame, hg_list inputs) {
    hg_reading *const reading = frame->reading;
    hg_array *const loaded = hg_ask_one(reading, "hgosc.ode.loaded", inputs);
    for (int f = 0; f < loaded->field_count && loaded->count == 1; f++) {
        hg_assign_name(frame, loaded->fields[f], loaded->items[f]);
    }
}

/* With anything but plain names, such as all, it clears every local variable. */
static void clear(hg_call_frame *frame, hg_list inputs) {
    hg_reading *const reading = frame->reading;
    for (int k = 0; k < frame->variables.room; k++) {
        hg_variable *const variable = frame->variables.entries[k].value;
        bool is_named = inputs.count == 0;
        for (int j = 0; j < inputs.count && variable != NULL; j++) {
            const char *const name = hg_text_of(reading, inputs.items[j]);
            is_named = is_named || name == NULL || strpbrk(name, "-*") != NULL ||
                       strcmp(name, variable->name) == 0;
        }
        if (variable != NULL && is_named && variable->scope <= HG_SHARED) {
            hg_set(reading, variable, NULL);
        }
    }
}

static hg_unit *script_from(hg_call_frame *frame, const char *name, const char *text) {
    hg_reading *const reading = frame->reading;
    if (strcmp(name, "eval") == 0) {
        hg_unit *const unit = HG_TAKE(&reading->pool, hg_unit, 1);
        *unit = *frame->unit;
        unit->meanings = (hg_map){NULL, 0, 0};
        unit->tree = hg_parse_text(reading, text);
        unit->is_silent = true;
        return unit;
    }
    const size_t length = strlen(text);
    hg_text file = {reading->context, NULL, 0};
    hg_text_add(&file, "%s%s", text,
                length > 2 && strcmp(text + length - 2, ".m") == 0 ? "" : ".m");
    return hg_unit_of(reading, file.bytes, false);
}

/* The user's message is not needed, since the function itself will raise it. */
static _Noreturn void refuse(hg_call_frame *frame, const char *name, const hg_syntax *step) {
    hg_reading *const reading = frame->reading;
    if (frame->unit->is_formula && step != NULL) {
        const hg_list inputs = hg_after(hg_read_index(frame, step, NULL).subscripts, 1);
        const char *const message = hg_text_of(reading, hg_ask_one(reading, "sprintf", inputs));
        hg_raise(reading, HG_FAILS, "%s", message != NULL ? message : "");
    }
    hg_raise(reading, HG_FAILS, "it calls %s", name);
}

static hg_unit *of_library(hg_call_frame *frame, const char *name, const hg_meaning *meaning,
                           const hg_syntax *step) {
    hg_reading *const reading = frame->reading;
    if (hg_only_shows(name)) {
        show(frame, name, step);
        return NULL;
    }
    if (hg_is_among(name, "error print_usage throw rethrow ")) {
        refuse(frame, name, step);
    }
    if (strcmp(name, "assert") == 0 && step != NULL && step->part_count > 0) {
        assertion(frame, step);
        return NULL;
    }
    const hg_list inputs =
        step != NULL ? hg_read_index(frame, step, NULL).subscripts : (hg_list){NULL, 0};
    const char *const text = inputs.count > 0 ? hg_text_of(reading, inputs.items[0]) : NULL;
    if (text != NULL && hg_is_among(name, "eval run ")) {
        return script_from(frame, name, text);
    }
    if (strcmp(name, "narginchk") == 0 && inputs.count == 2) {
        hg_array *const count = hg_number(reading, frame->input_count);
        hg_fault(reading,
                 hg_truth(reading, hg_call_operator(frame, "lt", HG_LIST(count, inputs.items[0]))));
        hg_fault(reading,
                 hg_truth(reading, hg_call_operator(frame, "gt", HG_LIST(count, inputs.items[1]))));
    } else if (strcmp(name, "load") == 0) {
        load(frame, inputs);
    } else if (strcmp(name, "clear") == 0) {
        clear(frame, inputs);
    } else if (frame->unit->is_formula ||
               hg_is_among(name, "feval parse addParameter addOptional addRequired ")) {
        (void)hg_call_name(frame, name, inputs, 0);
    } else if (hg_is_among(name, "cellfun arrayfun size numel length sprintf num2str fclose fgetl "
                                 "fgets fscanf fseek frewind ")) {
        (void)hg_call_name(frame, name, inputs, 1);
    } else if (!hg_is_among(
                   name, "validateattributes nargoutchk mlock ")) { /* the trial calls meet these */
        hg_refuse_impure(reading, name, meaning->file);
        hg_raise(reading, HG_IS_REFUSED, "it calls %s", name);
    }
    return NULL;
}

hg_unit *hg_command(hg_call_frame *frame, const hg_syntax *node) {
    const bool has_step =
        node->kind == HG_IS_INDEX && node->part_count == 2 && node->last->kind == HG_IS_BRACKETS;
    const hg_syntax *const name = has_step ? node->first : node;
    if (name->kind == HG_IS_NAME) {
        const hg_variable *const variable = hg_find_variable(frame, name->text);
        const bool is_variable = variable != NULL && variable->value != NULL;
        if (is_variable && !has_step) {
            return NULL;
        }
        const hg_meaning *const meaning =
            is_variable ? NULL : hg_locate(frame->reading, frame->unit, name->text);
        if (meaning != NULL && meaning->kind == HG_SCRIPT) {
            return meaning->unit;
        }
        if (meaning != NULL && meaning->kind == HG_LIBRARY) {
            return of_library(frame, name->text, meaning, has_step ? node->last : NULL);
        }
    }
    (void)hg_values(frame, node, 0);
    return NULL;
}
