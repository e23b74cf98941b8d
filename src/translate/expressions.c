#include "translate/subscripts.h"

#include "base/text.h"

#include <string.h>

hg_list hg_call_name(hg_call_frame *frame, const char *name, hg_list inputs, int count) {
    const hg_callee f = {.name = name, .unit = frame->unit, .family = frame->family};
    // cppcheck-suppress returnDanglingLifetime ; the outputs are in the pool
    return frame->reading->call(frame, &f, inputs, count);
}

static hg_array *only(hg_reading *reading, hg_list values) {
    if (values.count != 1) {
        hg_raise(reading, HG_FAILS, "an expression gives %d values in place of one", values.count);
    }
    return values.items[0];
}

hg_array *hg_call_operator(hg_call_frame *frame, const char *name, hg_list operands) {
    hg_reading *const reading = frame->reading;
    if (hg_locate_method(reading, name, operands).kind == HG_FUNCTION) {
        return only(reading, hg_call_name(frame, name, operands, 1));
    }
    hg_array *const result = hg_operate(reading, name, operands);
    return result != NULL ? result : hg_ask_one(reading, name, operands);
}

static hg_array *chain(hg_call_frame *frame, const hg_syntax *node) {
    hg_array *value = hg_evaluate(frame, node->first);
    for (const hg_syntax *step = node->first->next; step != NULL; step = step->next) {
        hg_array *operands[] = {value,
                                step->first != NULL ? hg_evaluate(frame, step->first) : NULL};
        value = hg_call_operator(frame, step->text, (hg_list){operands, 1 + step->part_count});
    }
    return value;
}

/* The term without the numbers that were added to it last. */
static hg_quantity without_offset(const hg_recording *trace, hg_quantity term, double *offset) {
    for (;;) {
        const hg_operation *const row = &trace->rows[term.row];
        if ((row->act != HG_ACT_PLUS && row->act != HG_ACT_MINUS) || row->b.row != 0) {
            return term;
        }
        *offset += row->act == HG_ACT_PLUS ? row->b.number : -row->b.number;
        term = row->a;
    }
}

/* As in k:k + 1. */
static hg_array *traced_range(hg_reading *reading, hg_list ends) {
    double offsets[2] = {0.0, 0.0};
    hg_quantity bases[2] = {{0.0, 0}, {1.0, 0}};
    for (int k = 0; k < 2 && ends.count == 2; k++) {
        if (hg_is_numeric(ends.items[k]) && ends.items[k]->count == 1) {
            bases[k] = without_offset(&reading->trace, hg_at(ends.items[k], 0), &offsets[k]);
        }
    }
    if (!hg_same(bases[0], bases[1]) || bases[0].row == 0) {
        hg_raise(reading, HG_IS_LOST, "it has a range whose length depends on the state");
    }
    hg_array *const steps =
        hg_colon(reading, HG_LIST(hg_number(reading, offsets[0]), hg_number(reading, offsets[1])));
    return hg_each(reading, HG_ACT_PLUS, HG_LIST(hg_scalar(reading, HG_DOUBLES, bases[0]), steps),
                   0.0);
}

hg_array *hg_colon(hg_reading *reading, hg_list ends) {
    hg_refuse_masked(reading, ends);
    if (ends.count < 2 || hg_any_traced(ends)) {
        return traced_range(reading, ends);
    }
    for (int k = 0; k < ends.count; k++) {
        if (!hg_is_count(ends.items[k])) { /* each host rounds in its own way */
            return hg_ask_one(reading, "colon", ends);
        }
    }
    const double first = ends.items[0]->numbers[0];
    const double step = ends.count == 3 ? ends.items[1]->numbers[0] : 1.0;
    const double count =
        step == 0.0 ? 0.0 : floor((ends.items[ends.count - 1]->numbers[0] - first) / step) + 1.0;
    hg_array *const values =
        hg_new_array(reading, HG_DOUBLES, hg_matrix_shape(1, (int)fmax(count, 0.0)));
    for (int i = 0; i < values->count; i++) {
        values->numbers[i] = first + i * step;
    }
    return values;
}

/* Each operand is followed only where those before it leave the result open. */
static hg_array *short_circuit(hg_call_frame *frame, const hg_syntax *node) {
    hg_reading *const reading = frame->reading;
    const bool is_and = node->kind == HG_IS_BOTH;
    const hg_premises outer = reading->path;
    hg_quantity result = hg_plain(is_and);
    for (const hg_syntax *part = node->first; part != NULL && !hg_is(result, !is_and);
         part = part->next) {
        hg_assume(reading, is_and ? result : hg_do1(&reading->trace, HG_ACT_NOT, result), false);
        const hg_quantity condition = hg_truth(reading, hg_evaluate(frame, part));
        hg_set_path(reading, outer);
        result = hg_do(&reading->trace, is_and ? HG_ACT_AND : HG_ACT_OR, result, condition);
    }
    return hg_scalar(reading, HG_LOGICALS, result);
}

static void add_values(hg_call_frame *frame, const hg_syntax *node, hg_list *list) {
    if (node->kind != HG_IS_INDEX) {
        hg_add(frame->reading, list, hg_evaluate(frame, node));
        return;
    }
    const hg_list values = hg_values(frame, node, 1);
    for (int k = 0; k < values.count; k++) {
        hg_add(frame->reading, list, values.items[k]);
    }
}

static hg_list members(hg_call_frame *frame, const hg_syntax *node) {
    hg_list list = {NULL, 0};
    for (const hg_syntax *part = node->first; part != NULL; part = part->next) {
        add_values(frame, part, &list);
    }
    return list;
}

static hg_array *bracketed(hg_call_frame *frame, const hg_syntax *node) {
    hg_reading *const reading = frame->reading;
    hg_list rows = {NULL, 0};
    for (const hg_syntax *row = node->first; row != NULL; row = row->next) {
        const hg_list parts = members(frame, row);
        hg_refuse_masked(reading, parts);
        hg_add(reading, &rows,
               node->kind == HG_IS_CELL ? hg_cell_row(reading, parts)
                                        : hg_concatenate(reading, 1, parts));
    }
    if (rows.count == 0 && node->kind == HG_IS_CELL) {
        return hg_new_array(reading, HG_CELL_ARRAY, hg_matrix_shape(0, 0));
    }
    return hg_concatenate(reading, 0, rows);
}

static void capture(hg_call_frame *frame, const hg_syntax *node, const hg_syntax *inputs,
                    hg_array *captured) {
    hg_variable *const variable =
        node->kind == HG_IS_NAME ? hg_find_variable(frame, node->text) : NULL;
    if (variable != NULL && variable->value != NULL && hg_field_index(captured, node->text) < 0 &&
        !hg_syntax_holds(inputs, HG_IS_NAME, node->text)) {
        int count = captured->field_count;
        variable->was_read = variable->was_read || variable->value == variable->before;
        variable->value->epoch = 0;
        HG_APPEND(&frame->reading->pool, captured->items, count, variable->value);
        HG_APPEND(&frame->reading->pool, captured->fields, captured->field_count, node->text);
    }
    for (const hg_syntax *part = node->first; part != NULL; part = part->next) {
        capture(frame, part, inputs, captured);
    }
}

static hg_array *handle(hg_call_frame *frame, const hg_syntax *node) {
    hg_reading *const reading = frame->reading;
    hg_callee *const closure = HG_TAKE(&reading->pool, hg_callee, 1);
    *closure = (hg_callee){.name = node->text, .unit = frame->unit, .family = frame->family};
    if (node->kind == HG_IS_LAMBDA) {
        hg_array *const captured = hg_new_struct(reading, hg_matrix_shape(1, 1), NULL, 0);
        captured->items = NULL;
        capture(frame, node->last, node->first, captured);
        closure->lambda = node;
        closure->captured = captured;
    }
    hg_array *const f = hg_new_array(reading, HG_HANDLE, hg_matrix_shape(1, 1));
    f->closure = closure;
    return f;
}

static hg_array *last_index(hg_call_frame *frame) {
    hg_reading *const reading = frame->reading;
    const hg_indexed at = frame->indexed;
    if (at.array == NULL) {
        hg_raise(reading, HG_FAILS, "end is used outside an index");
    }
    if (at.array->kind == HG_INDICES) {
        return at.array->items[2];
    }
    hg_array sized = *at.array;
    if (sized.kind == HG_OPAQUE) {
        const hg_array *const sizes = hg_ask_one(reading, "size", HG_LIST(&sized));
        sized.shape.rank =
            sizes->kind == HG_DOUBLES && sizes->count <= HG_MAX_RANK ? sizes->count : 0;
        for (int d = 0; d < sized.shape.rank; d++) {
            sized.shape.sizes[d] = (int)fmin(sizes->numbers[d], HG_MAX_ELEMENTS);
        }
    }
    return hg_number(reading, hg_extent(&sized, at.position, at.is_last));
}

hg_index hg_read_index(hg_call_frame *frame, const hg_syntax *step, const hg_array *indexed) {
    hg_index index = {step->kind, {NULL, 0}, step->text};
    if (step->kind == HG_IS_FIELD) {
        index.field = step->text != NULL
                          ? step->text
                          : hg_text_of(frame->reading, hg_evaluate(frame, step->first));
        if (index.field == NULL) {
            hg_raise(frame->reading, HG_FAILS, "the name of a field is no text");
        }
        return index;
    }
    const hg_indexed outer = frame->indexed;
    for (const hg_syntax *part = step->first; part != NULL; part = part->next) {
        frame->indexed = indexed != NULL
                             ? (hg_indexed){indexed, index.subscripts.count, part->next == NULL}
                             : outer;
        add_values(frame, part, &index.subscripts);
    }
    frame->indexed = outer;
    return index;
}

/* The arguments at a step, if it has brackets; then the step is passed. */
static hg_list arguments_at(hg_call_frame *frame, const hg_syntax **step) {
    if (*step == NULL || (*step)->kind != HG_IS_BRACKETS) {
        return (hg_list){NULL, 0};
    }
    const hg_list inputs = hg_read_index(frame, *step, NULL).subscripts;
    *step = (*step)->next;
    return inputs;
}

/* The variable that a call only measures, which can then still be changed in place; or NULL. */
static hg_array *measured(hg_call_frame *frame, const char *name, const hg_syntax *step) {
    const hg_syntax *const first =
        step != NULL && step->kind == HG_IS_BRACKETS ? step->first : NULL;
    const hg_variable *const variable =
        first != NULL && first->kind == HG_IS_NAME ? hg_find_variable(frame, first->text) : NULL;
    return variable != NULL && hg_is_among(name, "numel length size isempty ") &&
                   hg_locate(frame->reading, frame->unit, name)->kind == HG_LIBRARY
               ? variable->value
               : NULL;
}

/* The variable or the call that the steps after it apply to. */
static hg_list head(hg_call_frame *frame, const hg_syntax *first, const hg_syntax **step,
                    int count) {
    hg_reading *const reading = frame->reading;
    hg_array *const value = first->kind == HG_IS_NAME ? hg_value_of(frame, first->text, false)
                                                      : hg_evaluate(frame, first);
    if (value != NULL) {
        return hg_list_of(reading, value);
    }
    const char *name = first->text;
    while (*step != NULL && (*step)->kind == HG_IS_FIELD && (*step)->text != NULL &&
           hg_locate(reading, frame->unit, name)->kind == HG_UNDEFINED) {
        hg_text longer = {reading->context, NULL, 0};
        hg_text_add(&longer, "%s.%s", name, (*step)->text);
        name = longer.bytes;
        *step = (*step)->next;
    }
    hg_array *const kept = measured(frame, name, *step);
    const unsigned epoch = kept != NULL ? kept->epoch : 0;
    const hg_list inputs = arguments_at(frame, step);
    if (kept != NULL &&
        (inputs.count == 1 || (inputs.count == 2 && hg_is_count(inputs.items[1])))) {
        kept->epoch = epoch;
    }
    return hg_call_name(frame, name, inputs, *step == NULL ? count : 1);
}

static bool is_method(hg_reading *reading, hg_array *object, const hg_syntax *step, int count) {
    if (object->kind != HG_OPAQUE || !object->is_object || step->kind != HG_IS_FIELD ||
        step->text == NULL) {
        return false;
    }
    if (hg_locate_method(reading, step->text, HG_LIST(object)).kind == HG_FUNCTION) {
        return true;
    }
    return (step->next != NULL ? step->next->kind == HG_IS_BRACKETS : count != 1) &&
           hg_is(hg_truth(reading, hg_ask_one(reading, "hgosc.ode.has_method",
                                              HG_LIST(object, hg_characters(reading, step->text)))),
                 1.0);
}

static hg_list indexed(hg_call_frame *frame, const hg_syntax *node, int count) {
    hg_reading *const reading = frame->reading;
    const hg_syntax *step = node->first->next;
    hg_list values = head(frame, node->first, &step, count);
    while (step != NULL) {
        hg_array *const value = only(reading, values);
        const hg_syntax *const here = step;
        if (value->kind == HG_HANDLE && step->kind == HG_IS_BRACKETS) {
            const hg_list inputs = arguments_at(frame, &step);
            values = reading->call(frame, hg_open(frame, value), inputs, step == NULL ? count : 1);
        } else if (is_method(reading, value, here, count)) {
            step = step->next;
            const hg_list given = arguments_at(frame, &step);
            hg_list inputs = hg_list_of(reading, value);
            for (int k = 0; k < given.count; k++) {
                hg_add(reading, &inputs, given.items[k]);
            }
            values = hg_call_name(frame, here->text, inputs, step == NULL ? count : 1);
        } else {
            step = step->next;
            values = hg_part(frame, value, hg_read_index(frame, here, value));
        }
    }
    for (int k = 0; k < values.count; k++) {
        values.items[k]->epoch = 0;
    }
    return values;
}

static hg_array *quoted(hg_reading *reading, const char *text) {
    hg_array *const plain = hg_characters(reading, text);
    if (reading->host.is_octave && strchr(text, '\\') == NULL) {
        return plain;
    }
    return hg_ask_one(reading, reading->host.is_octave ? "do_string_escapes" : "string",
                      HG_LIST(plain));
}

static hg_array *single_value(hg_call_frame *frame, const hg_syntax *node) {
    hg_reading *const reading = frame->reading;
    switch (node->kind) {
    case HG_IS_NUMBER:
        return hg_number(reading, node->number);
    case HG_IS_IMAGINARY:
        return hg_ask_one(reading, "complex",
                          HG_LIST(hg_number(reading, 0.0), hg_number(reading, node->number)));
    case HG_IS_TEXT:
        return hg_characters(reading, node->text);
    case HG_IS_QUOTED:
        return quoted(reading, node->text);
    case HG_IS_COLON:
        return hg_characters(reading, ":");
    case HG_IS_END:
        return last_index(frame);
    case HG_IS_CHAIN:
        return chain(frame, node);
    case HG_IS_BOTH:
    case HG_IS_EITHER:
        return short_circuit(frame, node);
    case HG_IS_RANGE: {
        hg_list ends = {NULL, 0};
        for (const hg_syntax *part = node->first; part != NULL; part = part->next) {
            hg_add(reading, &ends, hg_evaluate(frame, part));
        }
        return hg_colon(reading, ends);
    }
    case HG_IS_MATRIX:
    case HG_IS_CELL:
        return bracketed(frame, node);
    case HG_IS_LAMBDA:
    case HG_IS_HANDLE:
        return handle(frame, node);
    case HG_IS_NAME:
    case HG_IS_INDEX:
        return only(reading, hg_values(frame, node, 1));
    default:
        hg_raise(reading, HG_IS_REFUSED, "it has a statement that cannot be read");
    }
}

hg_array *hg_evaluate(hg_call_frame *frame, const hg_syntax *node) {
    hg_recording *const trace = &frame->reading->trace;
    hg_array *value = node->kind == HG_IS_NAME ? hg_value_of(frame, node->text, false) : NULL;
    if (value == NULL) {
        hg_descend(trace);
        value = single_value(frame, node);
        trace->depth--;
    }
    value->epoch = 0;
    return value;
}

hg_list hg_values(hg_call_frame *frame, const hg_syntax *node, int count) {
    hg_reading *const reading = frame->reading;
    if (node->kind == HG_IS_NAME && hg_value_of(frame, node->text, false) == NULL) {
        return hg_call_name(frame, node->text, (hg_list){NULL, 0}, count);
    }
    if (node->kind != HG_IS_INDEX) {
        return hg_list_of(reading, hg_evaluate(frame, node));
    }
    hg_descend(&reading->trace);
    const hg_list values = indexed(frame, node, count);
    reading->trace.depth--;
    return values;
}
