/* Workspaces. Every assignment leaves a trail, so that a branch can be taken back. */
#include "translate/reading.h"

hg_call_frame *hg_new_frame(hg_reading *reading, hg_unit *unit) {
    hg_call_frame *const frame = HG_TAKE(&reading->pool, hg_call_frame, 1);
    frame->reading = reading;
    frame->unit = unit;
    frame->number = ++reading->frame_count;
    return frame;
}

hg_variable *hg_find_variable(const hg_call_frame *frame, const char *name) {
    hg_variable *variable = NULL;
    for (; frame != NULL && variable == NULL; frame = frame->outer) {
        variable = hg_map_get(&frame->variables, name);
    }
    return variable;
}

hg_variable *hg_new_variable(hg_call_frame *frame, const char *name, hg_variable_scope scope) {
    hg_variable *const variable = HG_TAKE(&frame->reading->pool, hg_variable, 1);
    *variable = (hg_variable){.name = name, .scope = scope, .frame = frame->number};
    hg_map_set(&frame->reading->pool, &frame->variables, name, variable);
    return variable;
}

hg_variable *hg_lasting_variable(hg_reading *reading, const char *key, const char *name,
                                 hg_variable_scope scope, hg_array *initial) {
    hg_variable *variable = hg_map_get(&reading->lasting_by_key, key);
    if (initial != NULL && (variable == NULL || !hg_are_equal(variable->initial, initial))) {
        variable = HG_TAKE(&reading->pool, hg_variable, 1);
        *variable = (hg_variable){
            .name = name, .scope = scope, .value = initial, .initial = initial, .before = initial};
        hg_map_set(&reading->pool, &reading->lasting_by_key, key, variable);
        HG_APPEND(&reading->pool, reading->lasting, reading->lasting_count, variable);
    }
    return variable;
}

void hg_set(hg_reading *reading, hg_variable *variable, hg_array *value) {
    if (value != variable->value) {
        HG_APPEND(&reading->pool, reading->trail, reading->trail_count,
                  ((hg_change){variable, variable->value}));
        variable->value = value;
    }
    if (value != NULL && variable->scope != HG_LOCAL) {
        value->epoch = 0;
    }
}

void hg_assign_name(hg_call_frame *frame, const char *name, hg_array *value) {
    hg_variable *const variable = hg_find_variable(frame, name);
    hg_set(frame->reading, variable != NULL ? variable : hg_new_variable(frame, name, HG_LOCAL),
           value);
}

void hg_undo(hg_reading *reading, int trail_count) {
    while (reading->trail_count > trail_count) {
        const hg_change *const change = &reading->trail[--reading->trail_count];
        change->variable->value = change->value;
    }
    reading->epoch++;
}

/* Where a variable that must have a value has none, the function fails. */
static hg_array *one_case(hg_reading *reading, const hg_array *cases, bool may_be_new) {
    int last = cases->count - 1;
    for (int k = 0; k < cases->count && !may_be_new; k++) {
        if (cases->cases[k].value == NULL) {
            hg_fault(reading, cases->cases[k].when);
            last -= k == last;
        }
    }
    for (int k = 0; k < last; k++) {
        if ((may_be_new || cases->cases[k].value != NULL) &&
            hg_decide(reading, cases->cases[k].when)) {
            return cases->cases[k].value;
        }
    }
    return cases->cases[last].value;
}

hg_array *hg_value_of(hg_call_frame *frame, const char *name, bool may_be_new) {
    hg_reading *const reading = frame->reading;
    hg_variable *const variable = hg_find_variable(frame, name);
    hg_array *value = variable != NULL ? variable->value : NULL;
    if (value == NULL) {
        return NULL;
    }
    variable->was_read = variable->was_read || value == variable->before;
    if (value->kind == HG_CASES) {
        value = one_case(reading, value, may_be_new);
    } else if (value->kind == HG_UNKNOWN) {
        reading->place = value->place.name != NULL ? value->place : reading->place;
        /* A parent's variable could not be put back after a trial call. */
        hg_raise(reading, variable->scope == HG_OF_PARENT ? HG_IS_REFUSED : HG_IS_LOST, "%s",
                 value->text);
    }
    return value;
}
