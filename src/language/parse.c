/* A model from its equations, barriers, restitutions, frictions and events. */
#include "language/boundary.h"
#include "language/source.h"
#include "model/derive.h"

#include <string.h>

typedef struct {
    const hg_source *source;
    const hg_model **model;
} request;

/* left - right of "left = right", or a lone expression. */
static int read_difference(hg_reader *reader) {
    const int left = hg_read_sum(reader);
    if (reader->token->kind != HG_TOKEN_EQUALS) {
        return left;
    }
    reader->token++;
    return hg_tape_subtract(&reader->model->tape, left, hg_read_sum(reader));
}

static const char *list_unknowns(const hg_reader *reader) {
    const hg_model *const model = reader->model;
    const int n = model->coordinates;
    const char **const names = HG_SCRATCH(reader->context, const char *, model->equation_count);
    for (int i = 0; i < model->equation_count; i++) {
        names[i] = model->state_names[i < n ? i : n + i];
    }
    return hg_name_list(reader->context, names, model->equation_count);
}

static hg_status read_equations(hg_reader *reader, hg_lines equations) {
    hg_model *const model = reader->model;
    model->residuals = HG_KEEP(reader->context, int, equations.count);
    for (int i = 0; i < equations.count; i++) {
        hg_begin_line(reader, equations.lines[i]);
        model->residuals[i] = read_difference(reader);
        hg_end_line(reader);
    }
    if (equations.count != model->equation_count) {
        return hg_fail(reader->context, HG_MODEL,
                       "There must be one equation for each unknown, but there %s %d for %s.",
                       equations.count == 1 ? "is" : "are", equations.count, list_unknowns(reader));
    }
    if (reader->first_order) {
        hg_match_equations(reader);
    }
    return HG_OK;
}

/* Whether a node depends on first-order states, and on no velocity. */
static bool limits_first_order(const hg_reader *reader, int node) {
    hg_model *const model = reader->model;
    const hg_jacobian slopes = hg_differentiate(&model->tape, &node, 1, HG_OP_NUMBER);
    bool some = false;
    bool only = true;
    for (int e = 0; e < slopes.count; e++) {
        if (slopes.entries[e].by == HG_OP_VELOCITY) {
            some = true;
            only = only && slopes.entries[e].column >= model->coordinates;
        }
    }
    hg_discard(reader->context, slopes.entries);
    return some && only;
}

static void add_barrier(hg_reader *reader, const hg_token *at, int gap) {
    hg_model *const model = reader->model;
    const unsigned depends = model->tape.nodes[gap].depends;
    if ((depends & HG_ON_A) != 0 ||
        ((depends & HG_ON_V) != 0 ? !limits_first_order(reader, gap) : (depends & HG_ON_X) == 0)) {
        hg_refuse(reader, HG_MODEL, at->start,
                  "A barrier must limit a position%s (%s). It may hold t, but no derivative.",
                  hg_first_order_count(model) > 0 ? " or a first-order state" : "",
                  list_unknowns(reader));
    }
    if (model->barrier_count + 2 * model->slider_count == HG_MAX_BARRIERS) {
        hg_refuse(reader, HG_LIMIT, at->start, "A model may have at most %d barriers.",
                  HG_MAX_BARRIERS);
    }
    model->gaps =
        hg_reserve(reader->context, model->gaps, (size_t)model->barrier_count + 1, sizeof(int));
    model->distances = hg_reserve(reader->context, model->distances,
                                  (size_t)model->barrier_count + 1, sizeof(int));
    model->distances[model->barrier_count] = gap;
    model->gaps[model->barrier_count++] = hg_tape_simplest(&model->tape, gap);
}

/* Each comparison of "0 <= x <= 1" or "x >= 0 & y >= 0" is a barrier. */
static void read_barrier(hg_reader *reader) {
    for (bool more = true; more; reader->token += more) {
        int left = hg_read_sum(reader);
        const hg_token_kind direction = reader->token->kind;
        if (direction == HG_TOKEN_COMMA) {
            hg_refuse_token(reader);
        }
        do {
            const hg_token *const at = reader->token++;
            if (!hg_is_comparison(at->kind) || hg_is_rising(at->kind) != hg_is_rising(direction)) {
                hg_refuse(reader, HG_SYNTAX, at->start,
                          "A barrier is an inequality that says where the motion may be, such as "
                          "x >= 0 or -1 <= x <= 1.");
            }
            const int right = hg_read_sum(reader);
            add_barrier(reader, at, hg_margin(&reader->model->tape, left, at->kind, right));
            left = right;
        } while (hg_is_comparison(reader->token->kind));
        more = reader->token->kind == HG_TOKEN_AND;
    }
    hg_end_line(reader);
}

/* ends[i] is the count of barriers in the texts up to i. */
static hg_status read_restitutions(hg_reader *reader, const hg_line *lines, const int *ends) {
    hg_model *const model = reader->model;
    const int given = model->source.restitution_count;
    if (given > 0 && model->barrier_count == 0) {
        return hg_fail(reader->context, HG_OPTION,
                       "Restitution needs a Barrier, such as 'x >= 0'.");
    }
    if (given > 1 && given != model->barrier_count && given != model->source.barrier_count) {
        return hg_fail(reader->context, HG_OPTION,
                       "Restitution has %d values for %d barrier(s). Give one, or one for each.",
                       given, model->barrier_count);
    }
    model->restitutions = HG_KEEP(reader->context, int, model->barrier_count);
    model->restitution_texts = HG_KEEP(reader->context, const char *, model->barrier_count);
    for (int j = 0, text = 0; j < model->barrier_count; j++) {
        text += j == ends[text];
        model->restitutions[j] = HG_ONE;
        if (given > 0) {
            hg_begin_line(reader,
                          lines[given == 1 ? 0 : (given == model->barrier_count ? j : text)]);
            model->restitutions[j] = hg_read_sum(reader);
            model->restitution_texts[j] = reader->line.text;
            hg_end_line(reader);
        }
        if (model->tape.nodes[model->restitutions[j]].depends != 0) {
            hg_refuse(reader, HG_OPTION, 0,
                      "A restitution may hold parameters, but not the motion.");
        }
    }
    return HG_OK;
}

/* An event is an expression, an equation or a comparison. */
static int read_event(hg_reader *reader) {
    const hg_token *const first = reader->token;
    int event = hg_read_signed_sum(reader);
    if (hg_is_comparison(reader->token->kind) || reader->token->kind == HG_TOKEN_EQUALS) {
        reader->token = first;
        event = hg_read_sum(reader);
        reader->token++;
        event = hg_tape_subtract(&reader->model->tape, event, hg_read_sum(reader));
    }
    hg_end_line(reader);
    return event;
}

static void read_definition(hg_reader *reader) {
    hg_symbol *const symbol = reader->token->symbol;
    reader->token += 2;
    symbol->value = hg_read_value(reader);
    symbol->has_value = true;
}

static void read_each(hg_reader *reader, hg_lines lines, void (*read)(hg_reader *)) {
    for (int i = 0; i < lines.count; i++) {
        hg_begin_line(reader, lines.lines[i]);
        read(reader);
        hg_end_line(reader);
    }
}

void hg_read_definitions(hg_reader *reader, hg_lines lines) {
    read_each(reader, hg_lines_of(reader, lines, HG_DEFINITION, HG_DEFINITION), read_definition);
}

hg_status hg_end_model(hg_reader *reader, hg_lines all) {
    hg_model *const model = reader->model;
    reader->past_equations = true;

    const hg_lines barriers = hg_lines_of(reader, all, HG_BOUND, HG_RESTITUTION);
    int *const ends = HG_SCRATCH(reader->context, int, model->source.barrier_count);
    for (int i = 0; i < model->source.barrier_count; i++) {
        hg_begin_line(reader, barriers.lines[i]);
        read_barrier(reader);
        ends[i] = model->barrier_count;
    }
    HG_TRY(read_restitutions(reader, barriers.lines + model->source.barrier_count, ends));
    HG_TRY(hg_read_frictions(reader, hg_lines_of(reader, all, HG_FRICTION, HG_FRICTION), ends));
    model->switch_count = model->tape.switch_count;

    read_each(reader, hg_lines_of(reader, all, HG_TRIGGER, HG_ASSIGNMENT), hg_read_rule);
    const hg_lines events = hg_lines_of(reader, all, HG_EVENT, HG_EVENT);
    model->events = HG_KEEP(reader->context, int, events.count);
    for (int e = 0; e < events.count; e++) {
        hg_begin_line(reader, events.lines[e]);
        model->events[e] = read_event(reader);
    }
    hg_add_sliders(reader->context, model);
    HG_TRY(hg_read_boundary(reader, all));
    model->source.declared = model->parameter_names;
    model->source.declared_count = model->parameter_count;
    return hg_model_finish(reader->context, model);
}

/* What x'' + x becomes between single quotes is no equation, while x' = -x is one. */
static bool lacks_unknown(const hg_model *model, hg_lines equations) {
    const hg_token *at = equations.count > 0 ? equations.lines[0].tokens : NULL;
    while (at != NULL && at->kind != HG_TOKEN_END && at->kind != HG_TOKEN_EQUALS) {
        at++;
    }
    return model->state_count == 0 ||
           (model->state_count == 1 && at != NULL && at->kind == HG_TOKEN_END);
}

hg_status hg_begin_model(hg_context *context, const hg_source *given, size_t more_bytes,
                         hg_reader *reader) {
    hg_model *const model = HG_KEEP(context, hg_model, 1);
    hg_source *const source = &model->source;
    size_t bytes = 0;
    *reader = (hg_reader){.context = context, .model = model};
    HG_TRY(hg_keep_source(context, given, source, &bytes, &model->entry));
    HG_TRY(hg_keep_boundary(context, model, &bytes));
    hg_symbols_init(reader, bytes + more_bytes + 1 + (size_t)given->table_count);
    for (int i = 0; i < source->declared_count; i++) {
        hg_symbol_add(reader, source->declared[i], strlen(source->declared[i]))->declared = true;
    }
    hg_offer_tables(reader, given);
    hg_tape_init(&model->tape, context);
    return HG_OK;
}

static hg_status parse(hg_context *context, void *arguments) {
    const request *const asked = arguments;
    hg_reader reader;
    HG_TRY(hg_begin_model(context, asked->source, 0, &reader));
    hg_model *const model = reader.model;
    const hg_lines all = hg_chain_orders(&reader, hg_read_statements(&reader));
    hg_lines equations = hg_lines_of(&reader, all, HG_EQUATION, HG_EQUATION);
    hg_find_unknowns(&reader, &equations);
    if (lacks_unknown(model, equations)) {
        return hg_refuse_source(context, &model->source);
    }
    hg_find_meaning_of_v(&reader, hg_lines_of(&reader, all, HG_EQUATION, HG_DEFINITION));
    for (int i = 0; i < all.count; i++) {
        hg_join_velocities(&reader, all.lines[i]);
    }
    hg_read_definitions(&reader, all);
    HG_TRY(read_equations(&reader, equations));
    HG_TRY(hg_end_model(&reader, all));
    *asked->model = model;
    return HG_OK;
}

hg_status hg_model_parse(hg_context *context, const hg_source *source, const hg_model **model) {
    request asked = {source, model};
    *model = NULL;
    return hg_protect(context, parse, &asked);
}

const hg_source *hg_model_source(const hg_model *model) {
    return &model->source;
}

int hg_model_coordinate_count(const hg_model *model) {
    return hg_x_count(model);
}

const char *hg_model_coordinate_name(const hg_model *model, int index) {
    return index < hg_x_count(model) ? hg_model_state_name(model, index) : NULL;
}

int hg_model_state_count(const hg_model *model) {
    return model->state_count;
}

const char *hg_model_state_name(const hg_model *model, int index) {
    return index >= 0 && index < model->state_count ? model->state_names[index] : NULL;
}

int hg_model_barrier_count(const hg_model *model) {
    return model->barrier_count - 2 * model->slider_count;
}

int hg_model_parameter_count(const hg_model *model) {
    return model->parameter_count;
}

const char *hg_model_parameter_name(const hg_model *model, int index) {
    return index >= 0 && index < model->parameter_count ? model->parameter_names[index] : NULL;
}
