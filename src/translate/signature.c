#include "translate/translate.h"

static const hg_syntax *function_named(hg_reading *reading, const hg_callee *closure) {
    const hg_meaning *const meaning = hg_locate(reading, closure->unit, closure->name);
    if (meaning->kind == HG_UNDEFINED) {
        hg_raise(reading, HG_IS_REFUSED, "there is no function %s", closure->name);
    }
    if (meaning->kind != HG_FUNCTION) {
        hg_raise(reading, HG_IS_REFUSED, "%s is compiled, or part of the host, or a script",
                 closure->name);
    }
    return meaning->function;
}

static bool has_defaults(const hg_syntax *function) {
    const hg_syntax *const last = function->first->next->last;
    bool has = last != NULL && last->first != NULL;
    for (const hg_syntax *block = function->last->first;
         block != NULL && block->kind == HG_IS_ARGUMENTS; block = block->next) {
        has = has || (block->last != NULL && block->last->first != NULL);
    }
    return has || hg_syntax_holds(function, HG_IS_NAME, "nargin") ||
           hg_syntax_holds(function, HG_IS_NAME, "exist");
}

hg_list hg_signature(hg_reading *reading, hg_array *f) {
    const hg_callee *const closure =
        hg_open(hg_new_frame(reading, hg_unit_of(reading, "", true)), f);
    const bool is_named = closure->lambda == NULL;
    const hg_syntax *const function = is_named ? function_named(reading, closure) : closure->lambda;
    hg_list names = {NULL, 0};
    for (const hg_syntax *name = (is_named ? function->first->next : function->first)->first;
         name != NULL; name = name->next) {
        hg_add(reading, &names, hg_characters(reading, name->text));
    }
    hg_list answers = hg_list_of(reading, hg_cell_row(reading, names));
    hg_add(reading, &answers, hg_scalar(reading, HG_LOGICALS, hg_plain(is_named)));
    hg_add(reading, &answers,
           hg_scalar(reading, HG_LOGICALS, hg_plain(is_named && has_defaults(function))));
    return answers;
}
