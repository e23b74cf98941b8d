/* The host's functions that ask about their caller, or call others. */
#include "translate/reading.h"

#include <string.h>

static const hg_list NONE = {NULL, 0};

static hg_list call_first(const hg_request *r) {
    return r->reading->call(r->frame, hg_open(r->frame, r->inputs.items[0]), hg_after(r->inputs, 1),
                            r->count);
}

static hg_array *gathered_results(hg_reading *reading, hg_list results, hg_shape shape,
                                  bool is_uniform) {
    const hg_array *const all =
        is_uniform ? hg_concatenate(reading, 0, results) : hg_cell_row(reading, results);
    if (all->count != results.count) {
        hg_raise(reading, HG_FAILS,
                 "a function gives arrayfun or cellfun more or less than one value");
    }
    if (all->kind > HG_STRUCT_ARRAY) {
        hg_raise(reading, HG_IS_LOST, "arrayfun or cellfun gives values that are not real doubles");
    }
    return hg_reshaped(reading, all, all->kind, shape);
}

static hg_list mapped(const hg_request *r) {
    hg_reading *const reading = r->reading;
    hg_list arrays = {r->inputs.items + 1, r->inputs.count - 1};
    const char *const option =
        arrays.count > 2 ? hg_text_of(reading, arrays.items[arrays.count - 2]) : NULL;
    const bool has_option =
        option != NULL && strspn(option, "Uu") == 1 && strspn(option + 1, "Nn") == 1;
    const bool is_uniform =
        !has_option || hg_decide(reading, hg_truth(reading, arrays.items[arrays.count - 1]));
    arrays.count -= 2 * has_option;
    if (!hg_any_traced(r->inputs) &&
        (r->inputs.items[0]->kind != HG_HANDLE || arrays.items[0]->kind > HG_STRUCT_ARRAY)) {
        return NONE;
    }
    const hg_callee *const f = hg_open(r->frame, r->inputs.items[0]);
    const int count = r->count > 0 ? r->count : 1;
    hg_list *const results = HG_TAKE(&reading->pool, hg_list, count);
    hg_refuse_masked(reading, arrays);
    for (int i = 0; i < arrays.items[0]->count; i++) {
        const hg_index index = {r->variant ? HG_IS_BRACES : HG_IS_BRACKETS,
                                HG_LIST(hg_number(reading, i + 1)), NULL};
        hg_list inputs = NONE;
        for (int k = 0; k < arrays.count; k++) {
            hg_add(reading, &inputs, hg_part(r->frame, arrays.items[k], index).items[0]);
        }
        const hg_list outputs = reading->call(r->frame, f, inputs, count);
        if (outputs.count < count) {
            hg_raise(reading, HG_FAILS, "a function does not set its output");
        }
        for (int j = 0; j < count; j++) {
            hg_add(reading, &results[j], outputs.items[j]);
        }
    }
    hg_list outputs = NONE;
    for (int j = 0; j < count; j++) {
        hg_add(reading, &outputs,
               gathered_results(reading, results[j], arrays.items[0]->shape, is_uniform));
    }
    return outputs;
}

static hg_list handle_from(const hg_request *r) {
    hg_array *const f = hg_new_array(r->reading, HG_HANDLE, hg_matrix_shape(1, 1));
    f->closure = hg_open(r->frame, r->inputs.items[0]);
    return hg_list_of(r->reading, f);
}

static hg_list evaluated(const hg_request *r) {
    const char *const text = hg_text_of(r->reading, r->inputs.items[0]);
    const hg_syntax *const statement = text != NULL ? hg_parse_text(r->reading, text)->first : NULL;
    if (statement == NULL || statement->kind != HG_IS_CALL) {
        hg_raise(r->reading, HG_IS_REFUSED, "it gives eval a text that cannot be read");
    }
    return hg_values(r->frame, statement->first, r->count);
}

static hg_list exists(const hg_request *r) {
    const char *const name = hg_text_of(r->reading, r->inputs.items[0]);
    const bool only_variables =
        r->inputs.count > 1 && hg_has_text(r->reading, r->inputs.items[1], "var");
    const bool found = name != NULL && (r->inputs.count == 1 || only_variables) &&
                       hg_value_of(r->frame, name, true) != NULL;
    return found || only_variables ? hg_list_of(r->reading, hg_number(r->reading, found)) : NONE;
}

static hg_list count_of(const hg_request *r) {
    return hg_list_of(r->reading, hg_number(r->reading, r->variant ? r->frame->output_count
                                                                   : r->frame->input_count));
}

static hg_list inputs_of(const hg_request *r) {
    const hg_array *const f = r->inputs.items[0];
    if (f->kind != HG_HANDLE || f->origin != NULL) {
        return NONE;
    }
    const hg_syntax *const function =
        f->closure->lambda != NULL
            ? f->closure->lambda
            : hg_locate(r->reading, f->closure->unit, f->closure->name)->function;
    if (function == NULL || (function->kind != HG_IS_LAMBDA && function->kind != HG_IS_FUNCTION)) {
        return NONE;
    }
    const hg_syntax *const names =
        function->kind == HG_IS_LAMBDA ? function->first : function->first->next;
    const bool is_open = hg_syntax_holds(names, HG_IS_NAME, "varargin");
    return hg_list_of(r->reading,
                      hg_number(r->reading, is_open ? -names->part_count : names->part_count));
}

static hg_list is_wanted(const hg_request *r) {
    hg_array *const count =
        hg_number(r->reading, r->frame->output_count > 1 ? r->frame->output_count : 1);
    return hg_list_of(r->reading,
                      hg_call_operator(r->frame, "le", HG_LIST(r->inputs.items[0], count)));
}

static hg_list file_name(const hg_request *r) {
    const char *const name = r->inputs.count > 0 ? r->frame->unit->file : r->frame->unit->name;
    const size_t length = strlen(name);
    return hg_list_of(r->reading,
                      hg_characters(r->reading, hg_take_text(&r->reading->pool, name,
                                                             length > 2 ? length - 2 : 0)));
}

/* A variable of the base workspace, or a field of one, is a constant. */
static hg_list from_base(const hg_request *r) {
    const char *const text = hg_text_of(r->reading, r->inputs.items[1]);
    const bool is_variable =
        text != NULL && hg_has_text(r->reading, r->inputs.items[0], "base") &&
        strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_") ==
            strcspn(text, ".;");
    return is_variable ? hg_ask(r->reading, r->name, r->inputs, 1) : NONE;
}

static hg_list lost(const hg_request *r) {
    hg_raise(r->reading, HG_IS_LOST, "it calls %s", r->name);
}

const hg_native_entry hg_frame_natives[] = {{"feval", call_first, 0, 1, -1},
                                            {"bsxfun", call_first, 0, 3, 3},
                                            {"arrayfun", mapped, false, 2, -1},
                                            {"cellfun", mapped, true, 2, -1},
                                            {"str2func", handle_from, 0, 1, 1},
                                            {"eval", evaluated, 0, 1, 2},
                                            {"exist", exists, 0, 1, 2},
                                            {"nargin", count_of, false, 0, 0},
                                            {"nargout", count_of, true, 0, 0},
                                            {"nargin", inputs_of, 0, 1, 1},
                                            {"isargout", is_wanted, 0, 1, 1},
                                            {"mfilename", file_name, 0, 0, 1},
                                            {"evalin", from_base, 0, 2, 2},
                                            {"tic", lost, 0, 0, 1},
                                            {"toc", lost, 0, 0, 1},
                                            {NULL, NULL, 0, 0, 0}};
