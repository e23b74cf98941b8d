/* Calls. A function of the host is done here if it has a short form, and by the host if its
 * arguments are plain. Failing those it is arranged, read from a formula or from the host's own
 * source, or else becomes a table. */
#include "translate/reading.h"

#include "base/text.h"
#include "model/operations.h"

#include <ctype.h>
#include <string.h>

static const hg_list NONE = {NULL, 0};

typedef struct native {
    const hg_native_entry *entry;
    const hg_native_entry *table;
    const struct native *next; /* of the same name */
} native;

typedef struct {
    hg_request request;
    hg_meaning meaning;
    hg_list outputs;
} library_call;

static hg_list natively(hg_request r) {
    hg_reading *const reading = r.reading;
    for (const native *n = hg_map_get(&reading->natives, r.name); n != NULL; n = n->next) {
        if (r.inputs.count < n->entry->least ||
            (n->entry->most >= 0 && r.inputs.count > n->entry->most) ||
            (n->table == hg_formula_natives && !r.frame->unit->is_formula)) {
            continue;
        }
        if (n->table == hg_array_natives) {
            hg_refuse_masked(reading, r.inputs);
        }
        r.variant = n->entry->variant;
        const hg_list outputs = n->entry->run(&r);
        if (outputs.count > 0) {
            // cppcheck-suppress returnDanglingLifetime ; the outputs are in the pool
            return outputs;
        }
    }
    const hg_op smooth = r.inputs.count == 1 ? hg_smooth_named(r.name) : HG_OP_NUMBER;
    return hg_list_of(reading, smooth != HG_OP_NUMBER
                                   ? hg_each(reading, HG_ACT_SMOOTH, r.inputs, smooth)
                                   : hg_operate(reading, r.name, r.inputs));
}

static void ask_host(void *arguments) {
    library_call *const c = arguments;
    c->outputs = hg_ask(c->request.reading, c->request.name, c->request.inputs, c->request.count);
}

static bool has_own_handle(hg_list inputs) {
    bool has = false;
    for (int k = 0; k < inputs.count; k++) {
        has = has || (inputs.items[k]->kind == HG_HANDLE && inputs.items[k]->origin == NULL);
    }
    return has;
}

/* A handle that the host calls, as in integral or fzero, is followed in a reading of its own. */
static hg_list by_host(library_call *c) {
    hg_reading *const reading = c->request.reading;
    const hg_setback trouble = hg_attempt(reading, ask_host, c);
    if (trouble != HG_NO_TROUBLE && has_own_handle(c->request.inputs)) {
        hg_raise(reading, HG_IS_LOST, "it calls %s on a function that cannot be followed (%s)",
                 c->request.name, hg_cause(reading));
    }
    if (trouble != HG_NO_TROUBLE) {
        hg_raise_again(reading, trouble);
    }
    return c->outputs;
}

static void enter_meaning(void *arguments) {
    library_call *const c = arguments;
    c->outputs = hg_enter(hg_new_frame(c->request.reading, c->meaning.unit), c->meaning.function,
                          c->request.inputs, c->request.count);
}

hg_unit *hg_formula_unit(hg_reading *reading, const char *name) {
    hg_text file = {reading->context, NULL, 0};
    hg_text_add(&file, "%s%s.m", reading->host.formulas, name);
    hg_unit *const unit = hg_unit_of(reading, file.bytes, true);
    unit->is_formula = true;
    return unit;
}

static bool takes(const hg_syntax *names, int count) {
    return count <= names->part_count ||
           (names->last != NULL && strncmp(names->last->text, "vararg", 6) == 0);
}

static hg_list by_formula(library_call c) {
    static const char *const files[] = {"by_elements", "of_matrices", "by_search"};
    hg_reading *const reading = c.request.reading;
    hg_text name = {reading->context, NULL, 0};
    hg_text_add(&name, "own_%s", c.request.name);
    for (char *to = name.bytes; *to != '\0'; to++) {
        *to = (char)tolower((unsigned char)*to);
    }
    c.meaning.function = NULL;
    for (size_t i = 0; i < sizeof files / sizeof files[0] && c.meaning.function == NULL; i++) {
        c.meaning.unit = hg_formula_unit(reading, files[i]);
        c.meaning.function = hg_map_get(&c.meaning.unit->functions, name.bytes);
    }
    const hg_syntax *const function = c.meaning.function;
    if (function == NULL || !takes(function->first, c.request.count) ||
        !takes(function->first->next, c.request.inputs.count)) {
        return NONE;
    }
    const hg_setback trouble = hg_attempt(reading, enter_meaning, &c);
    if (trouble != HG_NO_TROUBLE && trouble != HG_DECLINES) {
        hg_raise_again(reading, trouble);
    }
    return c.outputs;
}

/* Much of the host's own library is written with what is known here. */
static hg_list from_source(library_call c) {
    hg_reading *const reading = c.request.reading;
    const char *const file = c.meaning.file != NULL
                                 ? c.meaning.file
                                 : hg_locate_on_path(reading, "", c.request.name).file;
    c.meaning.unit = hg_unit_of(reading, file, true);
    c.meaning.function = c.meaning.unit->tree->first;
    if (c.meaning.function == NULL || c.meaning.function->kind != HG_IS_FUNCTION) {
        return NONE;
    }
    const hg_reading before = *reading;
    const hg_setback trouble = hg_attempt(reading, enter_meaning, &c);
    if (trouble == HG_FORKS || trouble == HG_UNMASKS) {
        hg_raise_again(reading, trouble);
    }
    if (trouble != HG_NO_TROUBLE) {
        hg_undo(reading, before.trail_count);
        reading->fault_count = before.fault_count;
        reading->side_count = before.side_count;
        reading->fork_count = before.fork_count;
        reading->place = before.place;
    }
    return c.outputs;
}

/* MATLAB's strings name options as characters do. */
static hg_list without_strings(hg_reading *reading, hg_list inputs) {
    hg_list plain = NONE;
    for (int k = 0; k < inputs.count; k++) {
        hg_array *const input = inputs.items[k];
        hg_add(reading, &plain,
               input->kind == HG_OPAQUE && input->text != NULL ? hg_characters(reading, input->text)
                                                               : input);
    }
    return plain;
}

static bool only_handles_are_traced(hg_list inputs) {
    bool only = true;
    for (int k = 0; k < inputs.count; k++) {
        only = only && (inputs.items[k]->kind == HG_HANDLE || !hg_is_traced(inputs.items[k]));
    }
    return only;
}

static hg_list on_the_state(library_call c) {
    hg_reading *const reading = c.request.reading;
    const char *const name = c.request.name;
    const hg_list inputs = c.request.inputs = without_strings(reading, c.request.inputs);
    for (int k = 0; k < inputs.count; k++) {
        if (inputs.items[k]->kind == HG_INDICES) {
            hg_cannot_combine(reading, inputs.items[k]);
        }
    }
    hg_list outputs = hg_arrange(reading, name, inputs, c.request.count);
    if (outputs.count == 0 && only_handles_are_traced(inputs) && strcmp(name, "setfield") != 0) {
        hg_raise(reading, HG_IS_LOST, "it calls %s on a function of the state", name);
    }
    outputs = outputs.count > 0 ? outputs : by_formula(c);
    outputs = outputs.count > 0 ? outputs : from_source(c);
    if (outputs.count == 0 && reading->may_fit) {
        hg_refuse_masked(reading, inputs);
        outputs = hg_tabulate(reading, name, inputs, c.request.count);
    }
    if (outputs.count == 0) {
        hg_raise(reading, HG_IS_LOST, "it calls %s on the state", name);
    }
    return outputs;
}

static hg_list in_library(library_call c) {
    hg_reading *const reading = c.request.reading;
    const hg_list inputs = c.request.inputs;
    const bool is_action = c.request.count == 0 && inputs.count > 0 &&
                           inputs.items[0]->kind == HG_OPAQUE &&
                           strcmp(inputs.items[0]->class_name, "inputParser") == 0;
    if (c.request.count == 0 && !is_action && strcmp(c.request.name, "feval") != 0) {
        c.request.count = 1;
    }
    hg_list outputs = natively(c.request);
    if (outputs.count > 0 || strcmp(c.request.name, "feval") == 0 ||
        hg_file_access(reading, c.request.name, inputs, c.request.count, &outputs)) {
        return outputs;
    }
    hg_refuse_impure(reading, c.request.name, c.meaning.file);
    if (hg_any_traced(inputs)) {
        return on_the_state(c);
    }
    hg_refuse_masked(reading, inputs);
    return by_host(&c);
}

static hg_list call_lambda(hg_reading *reading, const hg_callee *f, hg_list inputs, int count) {
    hg_call_frame *const frame = hg_new_frame(reading, f->unit);
    frame->family = f->family;
    for (int k = 0; f->captured != NULL && k < f->captured->field_count; k++) {
        hg_new_variable(frame, f->captured->fields[k], HG_LOCAL)->value = f->captured->items[k];
    }
    const hg_source_line place = reading->place;
    reading->place = f->is_shown ? (hg_source_line){f->lambda->text, 0} : place;
    const hg_list outputs = hg_enter(frame, f->lambda, inputs, count);
    reading->place = place;
    return outputs;
}

static hg_list call(hg_call_frame *caller, const hg_callee *f, hg_list inputs, int count) {
    hg_reading *const reading = caller->reading;
    if (f->lambda != NULL) {
        return call_lambda(reading, f, inputs, count);
    }
    hg_meaning meaning = hg_locate_method(reading, f->name, inputs);
    meaning = meaning.kind != HG_UNDEFINED ? meaning : *hg_locate(reading, f->unit, f->name);
    for (int k = 0; k < inputs.count && meaning.kind == HG_UNDEFINED; k++) {
        meaning.kind = inputs.items[k]->kind == HG_OPAQUE && inputs.items[k]->is_object
                           ? HG_LIBRARY
                           : HG_UNDEFINED;
    }
    if (meaning.kind == HG_LIBRARY) {
        return in_library(
            (library_call){{caller, reading, f->name, inputs, count, 0}, meaning, NONE});
    }
    if (meaning.kind == HG_UNDEFINED) {
        hg_raise(reading, HG_FAILS, "%s is not defined", f->name);
    }
    if (meaning.kind != HG_FUNCTION) {
        hg_raise(reading, HG_IS_REFUSED,
                 "it calls %s, which is compiled, or in a live script, or no function", f->name);
    }
    hg_call_frame *const frame = hg_new_frame(reading, meaning.unit);
    if (hg_map_get(&meaning.unit->nested, f->name) != NULL) {
        frame->outer = frame->family = f->family;
    }
    return hg_enter(frame, meaning.function, inputs, count);
}

void hg_begin_reading(hg_reading *reading, hg_context *context, hg_reading_host host) {
    static const hg_native_entry *const tables[] = {hg_formula_natives, hg_frame_natives,
                                                    hg_array_natives, hg_elementwise_natives,
                                                    hg_index_run_natives};
    *reading = (hg_reading){
        .context = context, .host = host, .pool.context = context, .epoch = 1, .call = call};
    hg_trace_init(&reading->trace, &reading->pool, 1);
    hg_set_path(reading, (hg_premises){hg_plain(1.0), NULL, hg_plain(1.0)});
    for (size_t i = 0; i < sizeof tables / sizeof tables[0]; i++) {
        for (const hg_native_entry *entry = tables[i]; entry->name != NULL; entry++) {
            native *const made = HG_TAKE(&reading->pool, native, 1);
            *made = (native){entry, tables[i], hg_map_get(&reading->natives, entry->name)};
            hg_map_set(&reading->pool, &reading->natives, entry->name, made);
        }
    }
}
