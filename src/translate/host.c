/* What the reading leaves to the host. */
#include "translate/reading.h"

#include <string.h>

enum { STEPS_OF_A_CALL = 50 };

hg_list hg_ask(hg_reading *reading, const char *name, hg_list inputs, int count) {
    hg_spend(&reading->trace, STEPS_OF_A_CALL);
    const hg_list outputs = {HG_TAKE(&reading->pool, hg_array *, count), count};
    const char *const failure = reading->host.call(reading, name, inputs, count, outputs.items);
    if (failure != NULL) {
        hg_raise(reading, HG_FAILS, "%s", failure);
    }
    for (int k = 0; k < count; k++) { /* the host holds them until the end */
        reading->pool.total +=
            hg_is_numeric(outputs.items[k]) ? sizeof(double) * (size_t)outputs.items[k]->count : 0;
    }
    return outputs;
}

hg_array *hg_ask_one(hg_reading *reading, const char *name, hg_list inputs) {
    return hg_ask(reading, name, inputs, 1).items[0];
}

void hg_cannot_combine(hg_reading *reading, const hg_array *other) {
    if (other->kind == HG_INDICES) {
        hg_raise(reading, HG_IS_LOST, "it needs all that find gives for the state");
    }
    if (other->kind != HG_OPAQUE) {
        hg_raise(reading, HG_FAILS, "a cell, a struct or a handle is used as a number");
    }
    if (strcmp(other->class_name, "double") == 0) {
        hg_raise(reading, HG_IS_LOST,
                 "it combines the state with a complex number, or a huge array");
    }
    hg_raise(reading, HG_IS_LOST, "it combines the state with a value of class %s",
             other->class_name);
}

/* Those that are plain. */
static hg_array *shared_variables(hg_reading *reading, const hg_call_frame *family) {
    hg_list values = {NULL, 0};
    const char **names = NULL;
    int count = 0;
    for (; family != NULL; family = family->outer) {
        for (int k = 0; k < family->variables.room; k++) {
            const hg_variable *const variable = family->variables.entries[k].value;
            bool is_wanted =
                variable != NULL && variable->value != NULL && !hg_is_traced(variable->value);
            for (int j = 0; j < count && is_wanted; j++) {
                is_wanted = strcmp(names[j], variable->name) != 0;
            }
            /* A handle that shares these variables would hold itself. */
            if (is_wanted &&
                (variable->value->kind != HG_HANDLE || variable->value->origin != NULL)) {
                HG_APPEND(&reading->pool, names, count, variable->name);
                hg_add(reading, &values, variable->value);
            }
        }
    }
    hg_array *const shared = hg_new_struct(reading, hg_matrix_shape(1, 1), names, count);
    shared->items = values.items;
    return shared;
}

hg_array *hg_description(hg_reading *reading, const hg_callee *closure) {
    static const char *fields[] = {"text", "file", "captured", "shared"};
    hg_array *const about = hg_new_struct(reading, hg_matrix_shape(1, 1), fields, 4);
    about->items[0] =
        hg_characters(reading, closure->lambda != NULL ? closure->lambda->text : closure->name);
    about->items[1] = hg_characters(reading, closure->unit->file);
    about->items[2] =
        closure->captured != NULL
            ? hg_reshaped(reading, closure->captured, HG_STRUCT_ARRAY, closure->captured->shape)
            : shared_variables(reading, NULL);
    about->items[3] = shared_variables(reading, closure->family);
    return about;
}
