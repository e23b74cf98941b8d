/* jenkins(u, k, limit): a spring in series with a slider. Its force f is a first-order state with
 * f' = k u' between the barriers -limit <= f <= limit, on which the slider slips. */
#include "base/text.h"
#include "language/reader.h"
#include "model/derive.h"

int hg_slider_force(hg_reader *reader, const hg_token *name, const int *arguments) {
    hg_model *const model = reader->model;
    const hg_node *const nodes = model->tape.nodes;
    const hg_slider wanted = {arguments[0], arguments[1], arguments[2]};
    if (nodes[wanted.stiffness].depends != 0 ||
        ((nodes[wanted.stretch].depends | nodes[wanted.limit].depends) & HG_ON_A) != 0) {
        hg_refuse(reader, HG_MODEL, name->start,
                  "In jenkins(u, k, limit), k must be constant, and nothing may hold an "
                  "acceleration.");
    }
    int j = 0;
    while (j < model->slider_count && (model->sliders[j].stretch != wanted.stretch ||
                                       model->sliders[j].stiffness != wanted.stiffness ||
                                       model->sliders[j].limit != wanted.limit)) {
        j++;
    }
    if (j == model->slider_count) {
        if (reader->past_equations) {
            hg_refuse(reader, HG_MODEL, name->start, "No equation holds this jenkins element.");
        }
        if (reader->slider_calls == NULL &&
            (model->state_count + j == HG_MAX_STATES || 2 * j + 2 > HG_MAX_BARRIERS)) {
            hg_refuse(reader, HG_LIMIT, name->start,
                      "A model may have at most %d states and %d barriers. Each jenkins has one "
                      "and two.",
                      HG_MAX_STATES, HG_MAX_BARRIERS);
        }
        model->sliders = hg_reserve(reader->context, model->sliders, (size_t)j + 1, sizeof wanted);
        model->sliders[model->slider_count++] = wanted;
    }
    if (reader->slider_calls != NULL) {
        reader->slider_calls = hg_reserve(reader->context, reader->slider_calls,
                                          (size_t)reader->slider_call_count + 1, sizeof j);
        reader->slider_calls[reader->slider_call_count++] = j;
    }
    return hg_tape_leaf(&model->tape, HG_OP_VELOCITY, model->equation_count + j);
}

static int *grow(hg_context *context, int *nodes, int count) {
    return hg_reserve(context, nodes, (size_t)count + 1, sizeof *nodes);
}

void hg_add_sliders(hg_context *context, hg_model *model) {
    hg_tape *const tape = &model->tape;
    for (int j = 0; j < model->slider_count; j++) {
        const hg_slider *const slider = &model->sliders[j];
        const int i = model->equation_count++;
        const int force = hg_tape_leaf(tape, HG_OP_VELOCITY, i);
        const int rate =
            hg_tape_multiply(tape, slider->stiffness, hg_time_derivative(tape, slider->stretch));
        model->residuals = grow(context, model->residuals, i);
        model->residuals[i] =
            hg_tape_subtract(tape, hg_tape_leaf(tape, HG_OP_ACCELERATION, i), rate);
        for (int side = 0; side < 2; side++) {
            const int k = model->barrier_count++;
            model->gaps = grow(context, model->gaps, k);
            model->gaps[k] =
                (side == 0 ? hg_tape_subtract : hg_tape_add)(tape, slider->limit, force);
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
