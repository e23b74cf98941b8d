/* The texts of a model as statements: equations, definitions, and the parts of resets. */
#include "language/reader.h"

#include <string.h>

/* The colon of "when ...:", if the statement is such; else NULL. */
static hg_token *colon_of(hg_token *first) {
    if (first->kind != HG_TOKEN_NAME || strcmp(first->symbol->name, "when") != 0) {
        return NULL;
    }
    for (hg_token *at = first; at->kind > HG_TOKEN_SEPARATOR; at++) {
        if (at->kind == HG_TOKEN_COLON) {
            return at;
        }
    }
    return NULL;
}

static void declare_definition(hg_reader *reader, const hg_token *name) {
    hg_symbol *const symbol = name->symbol;
    if (symbol->defined || symbol->declared || name->order > 0 || strcmp(symbol->name, "t") == 0 ||
        strcmp(symbol->name, "pi") == 0 || hg_is_reserved(hg_function_find(symbol->name))) {
        hg_refuse(reader, HG_SYNTAX, name->start,
                  "This name has a meaning already, so it cannot be defined.");
    }
    symbol->defined = symbol->declared = true;
}

/* The assignments of a reset run to the end of its text. */
static void split(hg_reader *reader, hg_line text, hg_lines *all) {
    hg_role role = HG_EQUATION;
    for (hg_token *at = text.tokens; at != NULL;) {
        hg_token *const colon = colon_of(at);
        hg_line *const line = &all->lines[all->count++];
        *line = (hg_line){text.text, at + (colon != NULL), colon != NULL ? HG_TRIGGER : role};
        if (colon != NULL) {
            colon->kind = HG_TOKEN_SEPARATOR;
            role = HG_ASSIGNMENT;
        } else if (at->kind == HG_TOKEN_NAME && at[1].kind == HG_TOKEN_DEFINE) {
            declare_definition(reader, at);
            line->role = HG_DEFINITION;
        }
        while (at->kind > HG_TOKEN_SEPARATOR) {
            at++;
        }
        hg_token *next = at->kind == HG_TOKEN_SEPARATOR ? at : NULL;
        while (next != NULL && next->kind == HG_TOKEN_SEPARATOR) {
            next++;
        }
        at->kind = HG_TOKEN_END;
        at = next;
    }
}

hg_lines hg_read_statements(hg_reader *reader) {
    const hg_source *const s = &reader->model->source;
    enum { PARTS = 5 };
    const char *const *const texts[PARTS] = {s->equations, s->barriers, s->restitutions,
                                             s->frictions, s->events};
    const int counts[PARTS] = {s->equation_count, s->barrier_count, s->restitution_count,
                               HG_FRICTION_TEXTS * s->friction_count, s->event_count};
    static const hg_role roles[PARTS] = {HG_EQUATION, HG_BOUND, HG_RESTITUTION, HG_FRICTION,
                                         HG_EVENT};
    size_t most = 0;
    for (int part = 0; part < PARTS; part++) {
        for (int i = 0; i < counts[part]; i++) {
            most++;
            for (const char *at = texts[part][i]; (at = strpbrk(at, ";:\n\r")) != NULL; at++) {
                most++;
            }
        }
    }
    hg_lines all = {HG_SCRATCH(reader->context, hg_line, most), 0};
    for (int part = 0; part < PARTS; part++) {
        for (int i = 0; i < counts[part]; i++) {
            hg_line line = hg_read_tokens(reader, texts[part][i]);
            line.role = roles[part];
            if (part == 0) {
                split(reader, line, &all);
            } else {
                all.lines[all.count++] = line;
            }
        }
    }
    for (int i = 0; i < all.count; i++) {
        hg_join_accelerations(reader, all.lines[i]);
        for (const hg_token *at = all.lines[i].tokens; at->kind != HG_TOKEN_END; at++) {
            if (at->kind == HG_TOKEN_NAME && at->order < 2) {
                at->symbol->plain = true;
            }
        }
    }
    return all;
}

hg_lines hg_lines_of(const hg_reader *reader, hg_lines all, hg_role first, hg_role last) {
    hg_lines some = {HG_SCRATCH(reader->context, hg_line, all.count), 0};
    for (int i = 0; i < all.count; i++) {
        if (all.lines[i].role >= first && all.lines[i].role <= last) {
            some.lines[some.count++] = all.lines[i];
        }
    }
    return some;
}
