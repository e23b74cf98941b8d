/* jenkins(u, k, limit): a spring in series with a slider. Its force f is a first-order state with
 * f' = k u' between the barriers -limit <= f <= limit, on which the slider slips.
 *
 * jenkins(u, k, limit, w) is the part along u of such an element in the plane of u and w. The two
 * forces share the one barrier |f| <= limit, along whose normal the slider slips. */
#include "base/text.h"
#include "language/reader.h"
#include "model/derive.h"

/* Of k |u|: the least radius of a circular limit. At 0 the direction of f would have no series. */
static const double LEAST_RADIUS = 1e-11;

static bool is_same(const hg_slider *known, const hg_slider *wanted, int across) {
    return known->stretch == wanted->stretch && known->stiffness == wanted->stiffness &&
           known->limit == wanted->limit &&
           (known->partner == 0 ? across < 0 : known[known->partner].stretch == across);
}

static void add_slider(hg_reader *reader, const hg_token *name, hg_slider slider) {
    hg_model *const model = reader->model;
    const int j = model->slider_count;
    if (reader->past_equations) {
        hg_refuse(reader, HG_MODEL, name->start, "No equation holds this jenkins element.");
    }
    if (reader->slider_calls == NULL &&
        (model->state_count + j == HG_MAX_STATES || 2 * j + 2 > HG_MAX_BARRIERS)) {
        hg_refuse(reader, HG_LIMIT, name->start,
                  "A model may have at most %d states and %d barriers. Each jenkins has one and "
                  "two.",
                  HG_MAX_STATES, HG_MAX_BARRIERS);
    }
    model->sliders = hg_reserve(reader->context, model->sliders, (size_t)j + 1, sizeof slider);
    model->sliders[model->slider_count++] = slider;
}

static void note_call(hg_reader *reader, int slider) {
    if (reader->slider_calls != NULL) {
        reader->slider_calls = hg_reserve(reader->context, reader->slider_calls,
                                          (size_t)reader->slider_call_count + 1, sizeof slider);
        reader->slider_calls[reader->slider_call_count++] = slider;
    }
}

/* 1 while a circular limit is positive. Else its contact is open, and its forces wait near 0. */
static int is_closed(hg_tape *tape, const hg_slider *slider) {
    return slider->partner != 0 ? hg_tape_step(tape, slider->limit, 0.0) : HG_ONE;
}

int hg_slider_force(hg_reader *reader, const hg_token *name, const int *arguments) {
    hg_model *const model = reader->model;
    const hg_node *const nodes = model->tape.nodes;
    const int across = arguments[3];
    const hg_slider wanted = {arguments[0], arguments[1], arguments[2], across >= 0};
    const unsigned depends = nodes[wanted.stretch].depends | nodes[wanted.limit].depends |
                             (across >= 0 ? nodes[across].depends : 0U);
    if (nodes[wanted.stiffness].depends != 0 || (depends & HG_ON_A) != 0) {
        hg_refuse(reader, HG_MODEL, name->start,
                  "In jenkins(u, k, limit), k must be constant, and nothing may hold an "
                  "acceleration.");
    }
    int j = 0;
    while (j < model->slider_count && !is_same(&model->sliders[j], &wanted, across)) {
        j++;
    }
    if (j == model->slider_count) {
        add_slider(reader, name, wanted);
        if (across >= 0) {
            add_slider(reader, name, (hg_slider){across, wanted.stiffness, wanted.limit, -1});
        }
    }
    note_call(reader, j);
    if (across >= 0) {
        note_call(reader, j + model->sliders[j].partner);
    }
    return hg_tape_multiply(&model->tape, is_closed(&model->tape, &wanted),
                            hg_tape_leaf(&model->tape, HG_OP_VELOCITY, model->equation_count + j));
}

static int *grow(hg_context *context, int *nodes, int count) {
    return hg_reserve(context, nodes, (size_t)count + 1, sizeof *nodes);
}

static int squares(hg_tape *tape, int a, int b) {
    return hg_tape_add(tape, hg_tape_multiply(tape, a, a), hg_tape_multiply(tape, b, b));
}

/* A pair needs one of its four barriers. i is the slider's equation. */
static int gap_of(hg_tape *tape, const hg_slider *slider, int i, int side) {
    const int force = hg_tape_leaf(tape, HG_OP_VELOCITY, i);
    if (slider->partner == 0) {
        return (side == 0 ? hg_tape_subtract : hg_tape_add)(tape, slider->limit, force);
    }
    if (slider->partner < 0 || side > 0) {
        return HG_ONE;
    }
    const bool varies = tape->nodes[slider->limit].depends != 0;
    const int least = hg_tape_multiply(tape, hg_tape_number(tape, varies ? LEAST_RADIUS : 0.0),
                                       slider->stiffness);
    const int radius = hg_tape_add(tape, hg_tape_multiply(tape, slider->limit, slider->limit),
                                   squares(tape, hg_tape_multiply(tape, least, slider[0].stretch),
                                           hg_tape_multiply(tape, least, slider[1].stretch)));
    const int gap = hg_tape_subtract(
        tape, radius, squares(tape, force, hg_tape_leaf(tape, HG_OP_VELOCITY, i + 1)));
    return hg_tape_ifelse(tape, is_closed(tape, slider), gap, HG_ONE);
}

void hg_add_sliders(hg_context *context, hg_model *model) {
    hg_tape *const tape = &model->tape;
    for (int j = 0; j < model->slider_count; j++) {
        const hg_slider *const slider = &model->sliders[j];
        const int i = model->equation_count++;
        const int stiffness = hg_tape_multiply(tape, is_closed(tape, slider), slider->stiffness);
        const int rate =
            hg_tape_multiply(tape, stiffness, hg_time_derivative(tape, slider->stretch));
        model->residuals = grow(context, model->residuals, i);
        model->residuals[i] =
            hg_tape_subtract(tape, hg_tape_leaf(tape, HG_OP_ACCELERATION, i), rate);
        for (int side = 0; side < 2; side++) {
            const int k = model->barrier_count++;
            model->gaps = grow(context, model->gaps, k);
            model->gaps[k] = gap_of(tape, slider, i, side);
            model->restitutions = grow(context, model->restitutions, k);
            model->restitutions[k] = HG_ONE;
        }
        hg_text name = {context, NULL, 0};
        hg_text_add(&name, model->slider_count > 1 ? "jenkins%d" : "jenkins", j + 1);
        model->state_names = hg_reserve(context, (void *)model->state_names,
                                        (size_t)model->state_count + 1, sizeof(const char *));
        model->state_names[model->state_count++] = name.bytes;
    }
}
