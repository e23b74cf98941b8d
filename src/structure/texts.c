#include "structure/texts.h"

#include "base/text.h"
#include "hgosc/structure.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NAME_SIZE = 16, OWN_NAME_BYTES = 8 * HG_MAX_OWN_DIRECTIONS };

hg_status hg_begin_structure(hg_context *context, const hg_source *rest, size_t more_bytes,
                             int coordinates, hg_reader *reader) {
    HG_TRY(hg_begin_model(context, rest, more_bytes + OWN_NAME_BYTES, reader));
    hg_model *const model = reader->model;
    model->coordinates = model->equation_count = coordinates;
    model->state_count = 2 * coordinates;
    model->residuals = HG_KEEP(context, int, coordinates);
    model->state_names = HG_KEEP(context, const char *, model->state_count);
    char *const names = HG_KEEP(context, char, model->state_count *NAME_SIZE);
    for (int i = 0; i < model->state_count; i++) {
        snprintf(&names[i * NAME_SIZE], NAME_SIZE, "q%d_%s", i % coordinates + 1,
                 i < coordinates ? "" : "'");
        model->state_names[i] = &names[i * NAME_SIZE];
    }
    reader->slider_calls = HG_KEEP(context, int, 1);
    return HG_OK;
}

void hg_add_parameter(hg_reader *reader, const char *name) {
    const hg_token tokens[2] = {
        {.kind = HG_TOKEN_NAME, .symbol = hg_symbol_add(reader, name, strlen(name))}};
    tokens->symbol->declared = true;
    reader->line = (hg_line){.text = name};
    (void)hg_name_node(reader, tokens);
}

/* The number after the letter of a name such as x12, and in rest what follows it; 0 for none. */
static long number_in(const char *name, const char **rest) {
    char *end = NULL;
    const long number = name[1] >= '1' && name[1] <= '9' ? strtol(&name[1], &end, 10) : 0;
    *rest = number > 0 ? end : &name[1];
    return number;
}

static hg_symbol *position_of(hg_reader *reader, const hg_scope *scope, int k) {
    char name[NAME_SIZE] = "x";
    if (scope->numbered) {
        snprintf(name, sizeof name, "x%d", k + 1);
    }
    return hg_symbol_add(reader, name, strlen(name));
}

/* v2 becomes x2'. */
static void spell_speeds(hg_reader *reader, const hg_scope *scope, hg_line line) {
    for (hg_token *at = line.tokens; at->kind != HG_TOKEN_END; at++) {
        const char *const name = at->kind == HG_TOKEN_NAME ? at->symbol->name : "t";
        const char *rest = NULL;
        const long number = number_in(name, &rest);
        if ((name[0] != 'x' && name[0] != 'v') || rest[0] != '\0' || at->symbol->defined) {
            continue;
        }
        if (number < 1 || number > scope->count) {
            hg_refuse(reader, HG_MODEL, at->start,
                      "%s names a direction that is missing. This element has %d, so its laws are "
                      "in x1 and v1%s.",
                      name, scope->count, scope->count > 1 ? ", x2 and v2, and so on" : "");
        }
        at->order += name[0] == 'v';
        at->symbol = position_of(reader, scope, (int)number - 1);
    }
}

/* Each name of an unknown becomes one that is defined as the scope's node. */
static void redirect(hg_reader *reader, const hg_scope *scope, hg_line line) {
    hg_join_velocities(reader, line);
    for (hg_token *at = line.tokens; at->kind != HG_TOKEN_END; at++) {
        if (at->kind == HG_TOKEN_NAME && at->order >= 2) {
            hg_refuse(reader, HG_MODEL, at->start,
                      "An acceleration cannot stand here. Masses belong in M.");
        }
        if (at->kind == HG_TOKEN_NAME && at->symbol->coordinate >= 0 && scope->node != NULL) {
            hg_symbol *const bound = HG_SCRATCH(reader->context, hg_symbol, 1);
            const int node =
                scope->node(scope, &reader->model->tape, at->symbol->coordinate, at->order);
            *bound = (hg_symbol){.name = at->symbol->name,
                                 .coordinate = -1,
                                 .parameter = -1,
                                 .defined = true,
                                 .has_value = true,
                                 .value = {node, false}};
            at->symbol = bound;
            at->order = 0;
        }
    }
}

static void let_stand_for(hg_symbol *symbol, int direction) {
    symbol->order = direction >= 0 ? 2 : 0;
    symbol->coordinate = direction;
}

/* The names of the model's own coordinates stay bound, since they are read as unknowns. */
static void bind(hg_reader *reader, const hg_scope *scope, hg_lines lines) {
    hg_model *const model = reader->model;
    const char *const first_name = model->state_names[0];
    for (int k = 0; k < scope->count; k++) {
        let_stand_for(position_of(reader, scope, k), k);
    }
    model->state_names[0] = position_of(reader, scope, 0)->name; /* whose speed v may be */
    reader->v_is_velocity = !scope->numbered;
    if (!scope->numbered && scope->node == NULL && model->coordinates == 1) {
        hg_find_meaning_of_v(reader, lines);
    }
    for (int i = 0; i < lines.count; i++) {
        reader->line = lines.lines[i];
        if (scope->numbered) {
            spell_speeds(reader, scope, lines.lines[i]);
        }
        redirect(reader, scope, lines.lines[i]);
    }
    if (scope->node != NULL) {
        model->state_names[0] = first_name;
        reader->v_is_velocity = false;
        for (int k = 0; k < scope->count; k++) {
            let_stand_for(position_of(reader, scope, k), -1);
        }
    } else {
        model->state_names[0] = hg_keep_text(reader->context, model->state_names[0]);
    }
}

void hg_bind_line(hg_reader *reader, const hg_scope *scope, hg_line line) {
    bind(reader, scope, (hg_lines){&line, 1});
}

void hg_bind_event(hg_reader *reader, const hg_scope *scope, hg_line line) {
    size_t count = 0;
    while (line.tokens[count].kind != HG_TOKEN_END) {
        count++;
    }
    hg_symbol **const named = HG_SCRATCH(reader->context, hg_symbol *, count);
    for (size_t i = 0; i < count; i++) {
        const hg_token *const at = &line.tokens[i];
        const char *const name = at->kind == HG_TOKEN_NAME ? at->symbol->name : "t";
        const char *rest = NULL;
        const long number = name[0] == 'q' ? number_in(name, &rest) : 0;
        if (number >= 1 && number <= scope->count && !at->symbol->declared) {
            named[i] = hg_symbol_add(reader, name, (size_t)(rest - name));
            let_stand_for(named[i], (int)number - 1);
        }
    }
    redirect(reader, scope, line);
    for (size_t i = 0; i < count; i++) {
        if (named[i] != NULL) {
            let_stand_for(named[i], -1);
        }
    }
}

static hg_lines statements_of(hg_reader *reader, const char *const *texts, int count) {
    hg_source *const source = &reader->model->source;
    const hg_source whole = *source;
    *source = (hg_source){.equations = texts, .equation_count = count};
    const hg_lines lines = hg_read_statements(reader);
    *source = whole;
    return lines;
}

void hg_read_laws(hg_reader *reader, const hg_scope *scope, const char *const *texts, int *forces) {
    hg_lines *const laws = HG_SCRATCH(reader->context, hg_lines, scope->count);
    for (int k = 0; k < scope->count; k++) {
        laws[k] = statements_of(reader, &texts[k], 1);
        int count = laws[k].count;
        while (count > 1 && laws[k].lines[count - 1].tokens->kind == HG_TOKEN_END) {
            count--;
        }
        laws[k].count = count;
        for (int i = 0; i < count; i++) {
            if (laws[k].lines[i].role != (i + 1 < count ? HG_DEFINITION : HG_EQUATION)) {
                hg_abandon(reader->context, HG_SYNTAX,
                           "Its text must be one expression, after any definitions such as "
                           "N := 2*x;");
            }
        }
    }
    for (int k = 0; k < scope->count; k++) {
        bind(reader, scope, laws[k]);
        hg_read_definitions(reader, laws[k]);
        forces[k] = hg_read_expression(reader, laws[k].lines[laws[k].count - 1]);
    }
    for (int k = 0; k < scope->count; k++) {
        for (int i = 0; i + 1 < laws[k].count; i++) {
            hg_symbol *const defined = laws[k].lines[i].tokens->symbol;
            defined->defined = defined->declared = defined->has_value = false;
        }
    }
}
