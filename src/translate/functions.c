/* Entering a function and leaving it. */
#include "translate/reading.h"

#include <string.h>

enum { DEEPEST_CALL = 100 };

static bool has_nested(const hg_syntax *body) {
    const hg_syntax *node = body->first;
    while (node != NULL && node->kind != HG_IS_FUNCTION) {
        node = node->next;
    }
    return node != NULL;
}

/* Nested functions share every variable that their parent names. */
static void share_names(hg_call_frame *frame, const hg_syntax *node) {
    if (node->kind == HG_IS_NAME && hg_find_variable(frame, node->text) == NULL) {
        (void)hg_new_variable(frame, node->text, HG_SHARED);
    }
    for (const hg_syntax *part = node->first; part != NULL; part = part->next) {
        if (part->kind != HG_IS_FUNCTION) {
            share_names(frame, part);
        }
    }
}

/* Whether a block of arguments declares fields of this input, which then come as names and values.
 */
static bool has_named_values(const hg_syntax *body, const char *name) {
    const size_t length = strlen(name);
    for (const hg_syntax *block = body->first; block != NULL && block->kind == HG_IS_ARGUMENTS;
         block = block->next) {
        for (const hg_syntax *input = block->first; input != NULL; input = input->next) {
            if (input->text != NULL && strncmp(input->text, name, length) == 0 &&
                input->text[length] == '.') {
                return true;
            }
        }
    }
    return false;
}

static hg_array *with_field(hg_call_frame *frame, hg_array *whole, const char *name,
                            hg_array *value) {
    return hg_with_part(frame, whole, (hg_index){HG_IS_FIELD, {NULL, 0}, name}, value);
}

static hg_array *named_values(hg_call_frame *frame, hg_list pairs) {
    hg_array *values = hg_new_struct(frame->reading, hg_matrix_shape(1, 1), NULL, 0);
    for (int k = 0; k < pairs.count; k += 2) {
        const char *const name = hg_text_of(frame->reading, pairs.items[k]);
        if (name == NULL || k + 1 == pairs.count) {
            hg_raise(frame->reading, HG_FAILS,
                     "a function is not given pairs of a name and a value");
        }
        values = with_field(frame, values, name, pairs.items[k + 1]);
    }
    return values;
}

static void set_default(hg_call_frame *frame, const hg_syntax *input) {
    if (input->kind != HG_IS_NAME || input->first == NULL) {
        return;
    }
    const size_t length = strcspn(input->text, ".");
    const char *const name = hg_take_text(&frame->reading->pool, input->text, length);
    hg_array *const given = hg_value_of(frame, name, true);
    const char *const field = input->text[length] == '.' ? &input->text[length + 1] : NULL;
    if (field == NULL && given == NULL) {
        hg_assign_name(frame, name, hg_evaluate(frame, input->first));
    } else if (field != NULL && given != NULL && hg_field_value(given, field) == NULL) {
        hg_assign_name(frame, name,
                       with_field(frame, given, field, hg_evaluate(frame, input->first)));
    }
}

static void take_inputs(hg_call_frame *frame, const hg_syntax *names, const hg_syntax *body,
                        hg_list inputs, hg_variable_scope scope) {
    hg_reading *const reading = frame->reading;
    int taken = 0;
    for (const hg_syntax *name = names->first; name != NULL; name = name->next) {
        hg_array *value = taken < inputs.count ? inputs.items[taken] : NULL;
        const hg_list rest = hg_after(inputs, taken++);
        if (name->next == NULL &&
            (strcmp(name->text, "varargin") == 0 || has_named_values(body, name->text))) {
            value = strcmp(name->text, "varargin") == 0 ? hg_cell_row(reading, rest)
                                                        : named_values(frame, rest);
            taken = inputs.count;
        }
        hg_set(reading, hg_new_variable(frame, name->text, scope), value);
    }
    if (taken < inputs.count) {
        hg_raise(reading, HG_FAILS, "a function is called with too many arguments");
    }
    for (const hg_syntax *name = names->first; name != NULL; name = name->next) {
        set_default(frame, name);
    }
    for (const hg_syntax *block = body->first; block != NULL && block->kind == HG_IS_ARGUMENTS;
         block = block->next) {
        for (const hg_syntax *name = block->first; name != NULL; name = name->next) {
            set_default(frame, name);
        }
    }
}

static hg_list returned(hg_call_frame *frame, const hg_syntax *names, int count) {
    hg_reading *const reading = frame->reading;
    const int wanted = count > 0 ? count : 1;
    hg_list outputs = {NULL, 0};
    for (const hg_syntax *name = names->first; name != NULL && outputs.count < wanted;
         name = name->next) {
        hg_array *const value = hg_value_of(frame, name->text, count == 0);
        if (value != NULL && value->kind == HG_CELL_ARRAY && strcmp(name->text, "varargout") == 0) {
            for (int k = 0; k < value->count && outputs.count < wanted; k++) {
                hg_add(reading, &outputs, value->items[k]);
            }
        } else if (value != NULL ||
                   outputs.count + 1 < count) { /* the caller may pass it over with ~ */
            hg_add(reading, &outputs, value != NULL ? value : hg_empty(reading));
        } else {
            break;
        }
    }
    if (outputs.count < count) {
        hg_raise(reading, HG_FAILS, "a function does not set its output");
    }
    for (int k = 0; k < outputs.count; k++) {
        outputs.items[k]->epoch = 0;
    }
    return outputs;
}

hg_list hg_enter(hg_call_frame *frame, const hg_syntax *function, hg_list inputs, int count) {
    hg_reading *const reading = frame->reading;
    const hg_source_line place = reading->place;
    const bool is_lambda = function->kind == HG_IS_LAMBDA;
    const hg_syntax *const names = is_lambda ? function->first : function->first->next;
    if (++reading->call_depth > DEEPEST_CALL) {
        hg_raise(reading, HG_IS_REFUSED, "its calls nest more than %d deep", DEEPEST_CALL);
    }
    if (names->kind != HG_IS_LIST) {
        hg_raise(reading, HG_IS_REFUSED, "it has a list of arguments that cannot be read");
    }
    frame->input_count = inputs.count;
    frame->output_count = count;
    const hg_variable_scope scope = !is_lambda && has_nested(function->last) ? HG_SHARED : HG_LOCAL;
    for (const hg_syntax *name = is_lambda ? NULL : function->first->first; name != NULL;
         name = name->next) {
        (void)hg_new_variable(frame, name->text, scope);
    }
    take_inputs(frame, names, function->last, inputs, scope);
    if (scope == HG_SHARED) {
        share_names(frame, function);
        frame->family = frame;
    }
    if (!is_lambda) {
        hg_follow_statement(frame, function->last);
    }
    const hg_list outputs = is_lambda ? hg_values(frame, function->last, count)
                                      : returned(frame, function->first, count);
    reading->place = place;
    reading->call_depth--;
    return outputs;
}
