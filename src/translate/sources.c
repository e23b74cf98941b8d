/* Finding the source of a name or a handle. */
#include "translate/reading.h"

#include "base/text.h"

#include <stdio.h>
#include <string.h>

const hg_syntax *hg_parse_text(hg_reading *reading, const char *text) {
    const size_t length = strlen(text);
    hg_spend(&reading->trace, 10.0 + (double)length / 16.0);
    reading->sources = hg_hash(reading->sources, text, length);
    return hg_script_parse(reading->context, text, length);
}

static const char *text_or_none(hg_reading *reading, hg_array *array) {
    const char *const text = array != NULL ? hg_text_of(reading, array) : NULL;
    return text != NULL ? text : "";
}

static void list_functions(hg_reading *reading, hg_unit *unit, const hg_syntax *block,
                           bool is_nested) {
    for (hg_syntax *node = block->first; node != NULL; node = node->next) {
        if (node->kind == HG_IS_BLOCK) {
            list_functions(reading, unit, node, is_nested);
        } else if (node->kind == HG_IS_FUNCTION) {
            hg_map_set(&reading->pool, &unit->functions, node->text, node);
            hg_map_set(&reading->pool, &unit->nested, node->text, is_nested ? node : NULL);
            list_functions(reading, unit, node->last, true);
        }
    }
}

static hg_unit *new_unit(hg_reading *reading, const char *file, const char *text, bool is_silent) {
    hg_unit *const unit = HG_TAKE(&reading->pool, hg_unit, 1);
    const char *name = file + strlen(file);
    while (name > file && name[-1] != '/' && name[-1] != '\\') {
        name--;
    }
    unit->file = file;
    unit->folder = hg_take_text(&reading->pool, file, (size_t)(name - file));
    unit->name = name;
    unit->is_silent = is_silent;
    unit->tree = hg_parse_text(reading, text);
    const hg_syntax *const first = unit->tree->first;
    unit->is_script =
        first == NULL || (first->kind != HG_IS_FUNCTION && first->kind != HG_IS_BLOCK);
    list_functions(reading, unit, unit->tree, false);
    return unit;
}

/* The host is slower, but knows every spelling of a path. */
static const char *text_of_file(hg_reading *reading, const char *path) {
    enum { MOST_AT_ONCE = 1 << 15 };
    const size_t length = strlen(path);
    if (length < 3 || strcmp(path + length - 2, ".m") != 0) {
        return "";
    }
    const hg_mark mark = hg_scratch_mark(reading->context);
    char *const bytes = HG_SCRATCH(reading->context, char, MOST_AT_ONCE);
    FILE *const file = fopen(path, "rb");
    size_t count = MOST_AT_ONCE;
    if (file != NULL) {
        count = fread(bytes, 1, MOST_AT_ONCE, file);
        (void)fclose(file);
    }
    const char *const text =
        count < MOST_AT_ONCE ? hg_take_text(&reading->pool, bytes, count) : NULL;
    hg_release(reading->context, mark);
    return text != NULL ? text
                        : text_or_none(reading, hg_ask_one(reading, "hgosc.ode.text_of",
                                                           HG_LIST(hg_characters(reading, path))));
}

hg_unit *hg_unit_of(hg_reading *reading, const char *file, bool is_silent) {
    hg_unit *unit = hg_map_get(&reading->units, file);
    if (unit == NULL) {
        unit = new_unit(reading, file, text_of_file(reading, file), is_silent || *file == '\0');
        hg_map_set(&reading->pool, &reading->units, file, unit);
    }
    return unit;
}

/* Whether a tree is what a listing shows. That loses doubled quotes, and with them a line. */
static bool is_as_listed(const hg_syntax *node, const hg_syntax *listed) {
    if (listed->kind == HG_IS_UNREADABLE || node->kind == HG_IS_TEXT ||
        node->kind == HG_IS_QUOTED) {
        return true;
    }
    bool same = node->kind == listed->kind && node->number == listed->number &&
                node->part_count == listed->part_count &&
                (node->kind == HG_IS_LAMBDA || node->text == NULL ||
                 (listed->text != NULL && strcmp(node->text, listed->text) == 0));
    for (const hg_syntax *a = node->first, *b = listed->first; same && a != NULL;
         a = a->next, b = b->next) {
        same = is_as_listed(a, b);
    }
    return same;
}

/* A function of Octave's prompt or of a script. The script has the true numbers of the lines, but
 * Octave runs what it has loaded. */
static hg_meaning typed(hg_reading *reading, const char *name, const char *script,
                        const char *listing) {
    hg_text title = {reading->context, NULL, 0};
    hg_text_add(&title, "the listing of %s", name);
    hg_unit *const listed = new_unit(reading, title.bytes, listing, false);
    listed->is_script = true;
    const hg_meaning shown = {HG_FUNCTION, script, listed, hg_map_get(&listed->functions, name)};
    hg_unit *const unit = hg_unit_of(reading, script, false);
    const hg_syntax *const function = hg_map_get(&unit->functions, name);
    int count = 0;
    for (const hg_syntax *node = unit->tree->first; node != NULL; node = node->next) {
        count += node->kind == HG_IS_FUNCTION && strcmp(node->text, name) == 0;
    }
    if (shown.function == NULL) {
        return (hg_meaning){HG_COMPILED, script, NULL, NULL};
    }
    if (count != 1) {
        return shown;
    }
    if (!is_as_listed(function, shown.function) &&
        !hg_syntax_holds(shown.function, HG_IS_UNREADABLE, NULL)) {
        hg_raise(
            reading, HG_IS_REFUSED,
            "%s may give other values than its source shows, since %s has changed after it was run",
            name, unit->name);
    }
    return (hg_meaning){HG_FUNCTION, script, unit, function};
}

/* Most names are Octave's own, and that is quickly seen. Gives the file of one, "" if it is built
 * in, and else NULL. */
static const char *own_file(hg_reading *reading, const char *folder, const char *name) {
    if (!reading->host.is_octave || strstr(folder, "private") != NULL) {
        return NULL;
    }
    const hg_array *const found =
        hg_ask_one(reading, "__which__", HG_LIST(hg_characters(reading, name)));
    const bool is_built_in =
        strcmp(text_or_none(reading, hg_field_value(found, "type")), "built-in function") == 0;
    const char *const file =
        is_built_in ? "" : text_or_none(reading, hg_field_value(found, "file"));
    const size_t length = strlen(reading->host.library);
    if (!is_built_in && (length == 0 || strncmp(file, reading->host.library, length) != 0)) {
        return NULL;
    }
    if (*folder == '\0') {
        return file;
    }
    hg_text private_file = {reading->context, NULL, 0};
    hg_text_add(&private_file, "%sprivate/%s.m", folder, name);
    return hg_is(hg_truth(reading, hg_ask_one(reading, "exist",
                                              HG_LIST(hg_characters(reading, private_file.bytes)))),
                 0.0)
               ? file
               : NULL;
}

hg_meaning hg_locate_on_path(hg_reading *reading, const char *folder, const char *name) {
    const char *const own = own_file(reading, folder, name);
    if (own != NULL) {
        return (hg_meaning){HG_LIBRARY, own, NULL, NULL};
    }
    const hg_list found =
        hg_ask(reading, "hgosc.ode.whereabouts",
               HG_LIST(hg_characters(reading, name), hg_characters(reading, folder)), 3);
    const char *const kind = text_or_none(reading, found.items[0]);
    hg_meaning meaning = {HG_UNDEFINED, text_or_none(reading, found.items[1]), NULL, NULL};
    if (strcmp(kind, "typed") == 0) {
        return typed(reading, name, meaning.file, text_or_none(reading, found.items[2]));
    }
    if (strcmp(kind, "library") == 0 || strcmp(kind, "compiled") == 0) {
        meaning.kind = *kind == 'l' ? HG_LIBRARY : HG_COMPILED;
    } else if (*kind != '\0') {
        meaning.unit = hg_unit_of(reading, meaning.file, strcmp(kind, "file") != 0);
        meaning.function = meaning.unit->tree->first;
        meaning.kind = meaning.unit->is_script                    ? HG_SCRIPT
                       : meaning.function->kind == HG_IS_FUNCTION ? HG_FUNCTION
                                                                  : HG_COMPILED;
    }
    return meaning;
}

const hg_meaning *hg_locate(hg_reading *reading, hg_unit *unit, const char *name) {
    hg_meaning *meaning = hg_map_get(&unit->meanings, name);
    if (meaning == NULL) {
        meaning = HG_TAKE(&reading->pool, hg_meaning, 1);
        *meaning = (hg_meaning){HG_FUNCTION, unit->file, unit, hg_map_get(&unit->functions, name)};
        if (meaning->function == NULL && unit->is_formula) {
            *meaning = (hg_meaning){HG_LIBRARY, NULL, NULL, NULL};
        } else if (meaning->function == NULL || (unit->is_script && reading->host.is_octave)) {
            *meaning = hg_locate_on_path(reading, unit->folder, name);
        }
        hg_map_set(&reading->pool, &unit->meanings, name, meaning);
    }
    return meaning;
}

hg_meaning hg_locate_method(hg_reading *reading, const char *name, hg_list inputs) {
    for (int k = 0; k < inputs.count; k++) {
        const hg_array *const object = inputs.items[k];
        if (object->kind == HG_OPAQUE && object->is_object) {
            hg_unit *const unit =
                hg_locate(reading, hg_unit_of(reading, "", true), object->class_name)->unit;
            const hg_syntax *const method =
                unit != NULL ? hg_map_get(&unit->functions, name) : NULL;
            if (method != NULL) {
                return (hg_meaning){HG_FUNCTION, unit->file, unit, method};
            }
        }
    }
    return (hg_meaning){HG_UNDEFINED, NULL, NULL, NULL};
}

static hg_callee *closure_from(hg_reading *reading, hg_unit *unit, const char *text) {
    hg_callee *const closure = HG_TAKE(&reading->pool, hg_callee, 1);
    *closure = (hg_callee){.name = text + (*text == '@'), .unit = unit, .is_shown = true};
    if (*text == '@' && text[1 + strspn(text + 1, " ")] == '(') {
        const hg_syntax *const statement = hg_parse_text(reading, text)->first;
        closure->lambda = statement->first;
        if (statement->kind != HG_IS_CALL || closure->lambda->kind != HG_IS_LAMBDA) {
            hg_raise(reading, HG_IS_REFUSED, "it has an anonymous function that cannot be read");
        }
    }
    return closure;
}

const hg_callee *hg_callee_of(hg_reading *reading, const hg_array *description) {
    const hg_array *const shared = hg_field_value(description, "shared");
    const hg_array *const captured = hg_field_value(description, "captured");
    if (shared == NULL || captured == NULL || shared->kind != HG_STRUCT_ARRAY ||
        captured->kind != HG_STRUCT_ARRAY || shared->count != 1 || captured->count != 1) {
        hg_raise(reading, HG_IS_REFUSED, "it has a handle that cannot be read");
    }
    hg_unit *const unit =
        hg_unit_of(reading, text_or_none(reading, hg_field_value(description, "file")), false);
    hg_callee *const closure =
        closure_from(reading, unit, text_or_none(reading, hg_field_value(description, "text")));
    closure->captured = captured;
    closure->family = shared->field_count > 0 ? hg_new_frame(reading, unit) : NULL;
    for (int f = 0; f < shared->field_count; f++) {
        hg_text key = {reading->context, NULL, 0};
        hg_text_add(&key, "%s|%s", unit->file, shared->fields[f]);
        hg_map_set(&reading->pool, &closure->family->variables, shared->fields[f],
                   hg_lasting_variable(reading, key.bytes, shared->fields[f], HG_OF_PARENT,
                                       shared->items[f]));
    }
    return closure;
}

/* An anonymous function of Octave's is the common case, and takes half the time this way. NULL for
 * any other handle. */
static const hg_callee *plain_lambda(hg_reading *reading, hg_array *f) {
    hg_array *facts = NULL;
    if (!reading->host.is_octave ||
        reading->host.call(reading, "functions", HG_LIST(f), 1, &facts) != NULL) {
        return NULL;
    }
    const hg_array *const workspaces = hg_field_value(facts, "workspace");
    const char *const text = text_or_none(reading, hg_field_value(facts, "function"));
    if (*text != '@' || strstr(text, "varargin") != NULL || workspaces == NULL ||
        workspaces->kind != HG_CELL_ARRAY || workspaces->count != 1 ||
        workspaces->items[0]->kind != HG_STRUCT_ARRAY) {
        return NULL;
    }
    hg_callee *const closure = closure_from(reading, NULL, text);
    if (closure->lambda == NULL) {
        return NULL;
    }
    hg_list too_many = {NULL, 0};
    while (too_many.count <= closure->lambda->first->part_count) {
        hg_add(reading, &too_many, hg_empty(reading));
    }
    hg_array *const home =
        hg_ask_one(reading, "hgosc.ode.home_of", HG_LIST(f, hg_cell_row(reading, too_many)));
    closure->unit = hg_unit_of(reading, text_or_none(reading, home), false);
    closure->captured = workspaces->items[0];
    return closure;
}

const hg_callee *hg_open(hg_call_frame *frame, hg_array *f) {
    hg_reading *const reading = frame->reading;
    const char *const text = hg_text_of(reading, f);
    if (text != NULL) {
        hg_callee *const closure = closure_from(reading, frame->unit, text);
        closure->family = frame->family;
        return closure;
    }
    if (f->kind != HG_HANDLE) {
        hg_raise(reading, HG_FAILS, "a value is called that is no function");
    }
    f->closure = f->closure != NULL ? f->closure : plain_lambda(reading, f);
    if (f->closure == NULL) {
        f->closure = hg_callee_of(reading, hg_ask_one(reading, "hgosc.ode.described", HG_LIST(f)));
    }
    return f->closure;
}
