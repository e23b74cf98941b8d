#include "structure/laws.h"

#include "base/text.h"
#include "structure/texts.h"

#include <string.h>

static const char *const ROLE_NAMES[] = {"Element", "Load", "Stop", "Linear"};

typedef struct {
    const hg_source *rest;
    hg_law *law;
} request;

/* Takes the inertia, without which no model is finished, out of the equations again. */
static void keep_forces_alone(hg_model *model, const int *forces) {
    memcpy(model->residuals, forces, (size_t)model->coordinates * sizeof *forces);
    int kept = 0;
    for (int e = 0; e < model->jacobian.count; e++) {
        const hg_partial entry = model->jacobian.entries[e];
        if (entry.by != HG_OP_ACCELERATION || entry.row >= model->coordinates) {
            model->jacobian.entries[kept++] = entry;
        }
    }
    model->jacobian.count = kept;
}

static bool reads_the_motion(const hg_tape *tape) {
    return hg_tape_find(tape, HG_OP_POSITION, -1, -1, 0, 0.0) >= 0 ||
           hg_tape_find(tape, HG_OP_VELOCITY, -1, -1, 0, 0.0) >= 0;
}

/* With sticking, the model has a further coordinate for each dry friction. */
static hg_status make_model(hg_context *context, const request *asked, bool sticking,
                            hg_reader *reader) {
    const hg_law *const law = asked->law;
    const int count = law->directions + (sticking ? law->frictions.count : 0);
    const hg_scope scope = {.count = law->directions, .numbered = law->numbered};
    hg_source source = *asked->rest;
    source.barriers = law->texts;
    source.barrier_count = law->role == HG_OF_STOP;
    source.restitution_count = source.friction_count = source.event_count = 0;
    size_t bytes = 0;
    for (int k = 0; k < law->directions; k++) {
        bytes += strlen(law->texts[k]);
    }
    HG_TRY(hg_begin_structure(context, &source, bytes, count, reader));
    hg_model *const model = reader->model;
    const hg_lines stop = hg_read_statements(reader);
    int *const forces = HG_SCRATCH(context, int, count);
    if (law->role != HG_OF_ELEMENT && strpbrk(law->texts[0], ";:\n") != NULL) {
        return hg_fail(context, HG_SYNTAX, "Its text must be one expression.");
    }
    if (law->role == HG_OF_STOP) {
        hg_bind_line(reader, &scope, stop.lines[0]);
    } else {
        hg_read_laws(reader, &scope, law->texts, forces);
    }
    if (law->role == HG_OF_LOAD && reads_the_motion(&model->tape)) {
        return hg_fail(context, HG_MODEL,
                       "A load is text in t. A force that depends on x or v is an Element.");
    }
    if (sticking) {
        hg_let_stick(model, &law->frictions, forces);
    }
    for (int i = 0; i < count; i++) {
        model->residuals[i] =
            hg_tape_add(&model->tape, hg_tape_leaf(&model->tape, HG_OP_ACCELERATION, i), forces[i]);
    }
    HG_TRY(hg_end_model(reader, stop));
    keep_forces_alone(model, forces);
    return HG_OK;
}

/* Whether a node is a sum of x and v, each with a constant factor. */
static bool is_proportional(hg_context *context, const hg_tape *tape, int last) {
    bool *const linear = HG_SCRATCH(context, bool, last + 2) + 1;
    for (int i = 0; i <= last; i++) {
        const hg_node *const node = &tape->nodes[i];
        const bool left = linear[node->left];
        const bool right = linear[node->right];
        const bool scaled = node->right >= 0 && left && tape->nodes[node->right].depends == 0;
        linear[i] = node->op == HG_OP_POSITION ||
                    (node->op == HG_OP_VELOCITY && node->index == 0) ||
                    (node->op == HG_OP_NEGATE && left) ||
                    ((node->op == HG_OP_ADD || node->op == HG_OP_SUBTRACT) && left && right) ||
                    (node->op == HG_OP_DIVIDE && scaled) ||
                    (node->op == HG_OP_MULTIPLY &&
                     (scaled || (right && tape->nodes[node->left].depends == 0)));
    }
    return linear[last] || last == HG_ZERO;
}

static hg_status check_law(hg_context *context, const hg_law *law) {
    const hg_model *const model = law->model;
    for (int p = 0; p < model->parameter_count; p++) {
        if (strcmp(model->parameter_names[p], "v") == 0) {
            return hg_fail(context, HG_MODEL,
                           "v is the velocity. Give the parameter another name.");
        }
    }
    if (law->role == HG_OF_LINEAR && !is_proportional(context, &model->tape, model->residuals[0])) {
        return hg_fail(context, HG_MODEL,
                       "Its text must be x or v times a factor in the parameters, as in W*v or "
                       "-W^2*x. What varies with t, or is not linear, is an Element.");
    }
    return HG_OK;
}

static hg_status read_law(hg_context *context, void *arguments) {
    const request *const asked = arguments;
    hg_law *const law = asked->law;
    hg_reader reader;
    HG_TRY(make_model(context, asked, false, &reader));
    law->model = reader.model;
    law->slider_calls = reader.slider_calls;
    law->slider_call_count = reader.slider_call_count;
    HG_TRY(check_law(context, law));
    if (law->role == HG_OF_ELEMENT) {
        law->frictions = hg_find_dry_friction(context, law->model);
    }
    if (law->frictions.count > 0) {
        HG_TRY(make_model(context, asked, true, &reader));
        law->sticking = reader.model;
    }
    return HG_OK;
}

static bool is_same_law(const hg_law *a, const hg_law *b) {
    bool same = a->role == b->role && a->directions == b->directions && a->numbered == b->numbered;
    for (int k = 0; same && k < a->directions; k++) {
        same = strcmp(a->texts[k], b->texts[k]) == 0;
    }
    return same;
}

static hg_status read_new_law(hg_context *context, const hg_source *rest, hg_law wanted, int number,
                              const hg_law **read) {
    hg_law *const law = HG_KEEP(context, hg_law, 1);
    const char **const texts = HG_KEEP(context, const char *, wanted.directions);
    for (int k = 0; k < wanted.directions; k++) {
        texts[k] = hg_keep_text(context, wanted.texts[k]);
    }
    *law = wanted;
    law->texts = texts;
    *read = law;
    const hg_status status = hg_protect(context, read_law, &(request){rest, law});
    return status == HG_OK ? HG_OK
                           : hg_fail(context, status, "%s %d: %s", ROLE_NAMES[law->role], number,
                                     hg_error_message(context));
}

static hg_status attach(hg_context *context, const hg_source *rest, const hg_directions *directions,
                        hg_law wanted, int first, hg_attachment_list *laws) {
    hg_attached *const last = &laws->list[laws->count];
    *last = (hg_attached){NULL, first, laws->count};
    for (int k = 0; k < wanted.directions; k++) {
        if (wanted.texts == NULL || wanted.texts[k] == NULL) {
            return hg_fail(context, HG_ARGUMENT, "The texts are not as many as their count.");
        }
        if ((laws->bytes += strlen(wanted.texts[k])) > HG_MAX_TEXT) {
            return hg_fail(context, HG_LIMIT,
                           "The texts of a structure may have %d bytes together.", HG_MAX_TEXT);
        }
    }
    for (int e = laws->count - 1; e >= laws->first[wanted.role]; e--) {
        bool twins = is_same_law(laws->list[e].law, &wanted);
        last->law = twins ? laws->list[e].law : last->law;
        for (int k = 0; twins && k < wanted.directions; k++) {
            twins = wanted.role != HG_OF_LINEAR &&
                    hg_directions_equal(directions, laws->list[e].first + k, first + k);
        }
        last->twin = twins ? e : last->twin;
    }
    if (last->law == NULL) {
        HG_TRY(read_new_law(context, rest, wanted, 1 + laws->count - laws->first[wanted.role],
                            &last->law));
    }
    const hg_model *const model = last->law->model;
    laws->autonomous = laws->autonomous && model->autonomous;
    laws->has_dry_friction = laws->has_dry_friction || last->law->sticking != NULL;
    laws->sliders += last->twin == laws->count ? model->slider_count : 0;
    laws->switches += last->twin == laws->count ? model->switch_count : 0;
    laws->count++;
    return HG_OK;
}

/* The directions of the element that begins with this one. */
static int directions_from(const hg_structure *s, int first) {
    int count = 1;
    while (s->places != NULL && first + count < s->elements.count && s->places[first + count] > 1) {
        count++;
    }
    return count;
}

hg_status hg_read_attachments(hg_context *context, const hg_structure *s,
                              const hg_directions *directions, hg_attachment_list *laws) {
    const hg_attachments *const lists[] = {&s->elements, &s->loads, &s->stops};
    *laws = (hg_attachment_list){
        .list = HG_KEEP(context, hg_attached, directions->count + s->linear_count),
        .autonomous = true};
    for (int role = HG_OF_ELEMENT, first = 0; role <= HG_OF_STOP; first += lists[role++]->count) {
        laws->first[role] = laws->count;
        for (int k = 0; k < lists[role]->count;) {
            const bool numbered = role == HG_OF_ELEMENT && s->places != NULL && s->places[k] > 0;
            const hg_law law = {.role = (hg_law_role)role,
                                .texts = lists[role]->texts != NULL ? &lists[role]->texts[k] : NULL,
                                .directions = numbered ? directions_from(s, k) : 1,
                                .numbered = numbered};
            HG_TRY(attach(context, &s->rest, directions, law, first + k, laws));
            k += law.directions;
        }
    }
    laws->first[HG_OF_LINEAR] = laws->count;
    for (int l = 0; l < s->linear_count; l++) {
        const hg_law law = {.role = HG_OF_LINEAR, .texts = &s->linear[l].text, .directions = 1};
        HG_TRY(attach(context, &s->rest, directions, law, l, laws));
    }
    return HG_OK;
}

int hg_slope_count(const hg_law *law) {
    const hg_jacobian *const jacobian = &law->model->jacobian;
    bool varies[2][HG_MAX_OWN_DIRECTIONS] = {{false}};
    int count = 0;
    for (int e = 0; e < jacobian->count && jacobian->entries[e].row < law->directions; e++) {
        const hg_partial *const entry = &jacobian->entries[e];
        if (entry->by != HG_OP_PARAMETER && entry->column < law->directions) {
            bool *const seen = &varies[entry->by == HG_OP_VELOCITY][entry->column];
            count += !*seen;
            *seen = true;
        }
    }
    return count;
}
