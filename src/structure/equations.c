#include "structure/equations.h"

#include "structure/texts.h"

#include <math.h>

/* sum + factor node. Negative factors are subtracted, so that rows share their products. */
static int add_term(hg_tape *tape, int sum, double factor, int node) {
    if (factor == 0.0) {
        return sum;
    }
    const int product = hg_tape_multiply(tape, hg_tape_number(tape, fabs(factor)), node);
    return (factor < 0.0 ? hg_tape_subtract : hg_tape_add)(tape, sum, product);
}

static int derivative(hg_tape *tape, int coordinate, int order) {
    static const hg_op leaves[] = {HG_OP_POSITION, HG_OP_VELOCITY, HG_OP_ACCELERATION};
    return hg_tape_leaf(tape, leaves[order], coordinate);
}

static int along_direction(const hg_scope *scope, hg_tape *tape, int k, int order) {
    const hg_directions *const list = scope->data;
    int sum = HG_ZERO;
    for (int e = list->starts[scope->first + k]; e < list->starts[scope->first + k + 1]; e++) {
        sum = add_term(tape, sum, list->values[e], derivative(tape, list->rows[e], order));
    }
    return sum;
}

static int whole_coordinate(const hg_scope *scope, hg_tape *tape, int k, int order) {
    const hg_origin *const origin = scope->data;
    if (origin->shapes == NULL) {
        return derivative(tape, k, order);
    }
    int sum = HG_ZERO;
    for (int j = 0; j < origin->kept.size; j++) {
        sum = add_term(tape, sum, origin->shapes[j * origin->whole.size + k],
                       derivative(tape, j, order));
    }
    return sum;
}

/* 1 for the order that is scope->first, and 0 for the other. */
static int unit_value(const hg_scope *scope, hg_tape *tape, int k, int order) {
    (void)tape;
    (void)k;
    return order == scope->first ? HG_ONE : HG_ZERO;
}

static int add_row(hg_tape *tape, int sum, const hg_system *system, int matrix, int row,
                   int order) {
    for (size_t k = system->starts[row]; k < system->starts[row + 1]; k++) {
        if (system->values[matrix][k] != 0.0) {
            sum = add_term(tape, sum, system->values[matrix][k],
                           derivative(tape, system->columns[k], order));
        }
    }
    return sum;
}

static void add_matrices(hg_reader *reader, hg_origin *origin) {
    hg_tape *const tape = &reader->model->tape;
    const hg_system *const system = &origin->kept;
    const hg_attached *const terms = &origin->laws.list[origin->laws.first[HG_OF_LINEAR]];
    const int count = system->matrix_count - HG_FIRST_LINEAR;
    origin->factors = HG_KEEP(reader->context, int, 2 * count);
    for (int k = 0; k < 2 * count; k++) {
        const hg_scope scope = {.count = 1, .node = unit_value, .first = k % 2};
        hg_read_laws(reader, &scope, terms[k / 2].law->texts, &origin->factors[k]);
    }
    for (int i = 0; i < system->size; i++) {
        int sum = HG_ZERO;
        for (int m = HG_M; m >= HG_K; m--) {
            sum = add_row(tape, sum, system, m, i, m);
        }
        for (int k = 0; k < 2 * count; k++) {
            if (origin->factors[k] != HG_ZERO) {
                const int row = add_row(tape, HG_ZERO, system, HG_FIRST_LINEAR + k / 2, i, k % 2);
                sum = hg_tape_add(tape, sum, hg_tape_multiply(tape, origin->factors[k], row));
            }
        }
        reader->model->residuals[i] = sum;
        hg_poll(reader->context);
    }
}

static void add_forces(hg_reader *reader, const hg_origin *origin, const hg_attached *attached) {
    hg_model *const model = reader->model;
    const hg_law *const law = attached->law;
    const hg_directions *const list = &origin->kept.directions;
    const hg_scope scope = {law->directions, law->numbered, along_direction, list, attached->first};
    int forces[HG_MAX_OWN_DIRECTIONS];
    hg_read_laws(reader, &scope, law->texts, forces);
    for (int k = 0; k < law->directions; k++) {
        for (int e = list->starts[scope.first + k]; e < list->starts[scope.first + k + 1]; e++) {
            int *const row = &model->residuals[list->rows[e]];
            *row =
                add_term(&model->tape, *row,
                         law->role == HG_OF_LOAD ? -list->values[e] : list->values[e], forces[k]);
        }
    }
}

static void add_attachments(hg_reader *reader, hg_origin *origin) {
    for (int e = 0; e < origin->laws.first[HG_OF_STOP]; e++) {
        const hg_law *const law = origin->laws.list[e].law;
        reader->slider_call_count = 0;
        add_forces(reader, origin, &origin->laws.list[e]);
        for (int call = 0; call < law->slider_call_count; call++) {
            origin->sliders[e][law->slider_calls[call]] = reader->slider_calls[call];
        }
    }
}

static bool is_first_with_its_law(const hg_attachment_list *laws, int e) {
    int earlier = 0;
    while (laws->list[earlier].law != laws->list[e].law) {
        earlier++;
    }
    return earlier == e;
}

/* An outline has the loads and one element of each law that holds t, which give it the period of
 * the forcing. The other laws only bring their tables, and the sliders only take their places. */
static void outline_attachments(hg_reader *reader, hg_origin *origin) {
    hg_model *const model = reader->model;
    const hg_attachment_list *const laws = &origin->laws;
    int count = 0;
    for (int e = 0; e < laws->first[HG_OF_STOP]; e++) {
        const hg_attached *const attached = &laws->list[e];
        const hg_law *const law = attached->law;
        int unused[HG_MAX_OWN_DIRECTIONS];
        if (law->role == HG_OF_LOAD ||
            (!law->model->autonomous && is_first_with_its_law(laws, e))) {
            add_forces(reader, origin, attached);
        } else if (law->model->source.table_count > 0 && is_first_with_its_law(laws, e)) {
            hg_read_laws(reader, &(hg_scope){law->directions, law->numbered, unit_value, NULL, 0},
                         law->texts, unused);
        }
        for (int j = 0; j < law->model->slider_count; j++) {
            origin->sliders[e][j] =
                attached->twin == e ? count++ : origin->sliders[attached->twin][j];
        }
    }
    model->sliders =
        hg_reserve(reader->context, model->sliders, (size_t)count + 1, sizeof(hg_slider));
    while (model->slider_count < count) {
        model->sliders[model->slider_count++] =
            (hg_slider){.stretch = HG_ZERO, .stiffness = HG_ONE, .limit = HG_ONE};
    }
}

double hg_element_nodes(const hg_attachment_list *laws, const hg_system *system) {
    double nodes = 0.0;
    for (int e = 0; e < laws->first[HG_OF_LOAD]; e++) {
        const hg_attached *const element = &laws->list[e];
        const int *const starts = system->directions.starts + element->first;
        const int count = element->law->directions;
        const double entries = fmin(starts[count] - starts[0], system->size);
        nodes += 2.0 * hg_slope_count(element->law) * entries * entries;
    }
    return nodes;
}

static void bind_rest(hg_reader *reader, const hg_origin *origin, hg_lines rest) {
    const hg_attached *stop = &origin->laws.list[origin->laws.first[HG_OF_STOP]];
    /* The slips follow the stops, whose lines come first. mu goes with the slip after it. */
    for (int i = 0, text = 0, slips = 0; i < rest.count; i++) {
        if (rest.lines[i].role == HG_FRICTION) {
            const bool is_mu = text++ % HG_FRICTION_TEXTS == 0;
            const hg_scope scope = {1, false, along_direction, &origin->kept.directions,
                                    stop[-1].first + 1 + slips};
            if (rest.lines[i + is_mu].text[0] != '\0') {
                hg_bind_line(reader, &scope, rest.lines[i]);
                slips += !is_mu;
            }
        } else if (rest.lines[i].role == HG_BOUND) {
            const hg_scope scope = {1, false, along_direction, &origin->kept.directions,
                                    stop++->first};
            hg_bind_line(reader, &scope, rest.lines[i]);
        } else if (rest.lines[i].role == HG_EVENT) {
            const hg_scope scope = {origin->whole.size, true, whole_coordinate, origin, 0};
            hg_bind_event(reader, &scope, rest.lines[i]);
        }
    }
}

hg_status hg_build_model(hg_context *context, const hg_source *rest, hg_origin *origin,
                         const hg_model **model) {
    const hg_attachment_list *const laws = &origin->laws;
    hg_source source = *rest;
    source.barrier_count = laws->first[HG_OF_LINEAR] - laws->first[HG_OF_STOP];
    const char **const stops = HG_SCRATCH(context, const char *, source.barrier_count);
    for (int k = 0; k < source.barrier_count; k++) {
        stops[k] = laws->list[laws->first[HG_OF_STOP] + k].law->texts[0];
    }
    source.barriers = stops;
    hg_reader reader;
    HG_TRY(hg_begin_structure(context, &source, laws->bytes, origin->kept.size, &reader));
    origin->sliders = HG_KEEP(context, int *, laws->count);
    bool reversible = true;
    for (int e = 0; e < laws->count; e++) {
        const hg_model *const own = laws->list[e].law->model;
        origin->sliders[e] =
            own->slider_count > 0 ? HG_KEEP(context, int, own->slider_count) : NULL;
        reversible = reversible && own->reversible;
        for (int p = 0; p < own->parameter_count; p++) {
            hg_add_parameter(&reader, own->parameter_names[p]);
        }
    }
    add_matrices(&reader, origin);
    (origin->outline ? outline_attachments : add_attachments)(&reader, origin);
    const hg_lines lines = hg_read_statements(&reader);
    bind_rest(&reader, origin, lines);
    HG_TRY(hg_end_model(&reader, lines));
    reader.model->reversible = reader.model->reversible && (reversible || !origin->outline);
    reader.model->odd = reader.model->odd && !origin->outline;
    reader.model->origin = origin;
    *model = reader.model;
    return HG_OK;
}

hg_program *hg_factor_program(hg_context *context, const hg_model *model,
                              const double *parameters) {
    const hg_origin *const origin = model->origin;
    const int count = 2 * (origin->whole.matrix_count - HG_FIRST_LINEAR);
    return count > 0 ? hg_program_new(context, model, parameters, origin->factors, count) : NULL;
}

hg_factors hg_present_factors(hg_program *program) {
    hg_factors factors = {.by_x[HG_K] = 1.0, .by_v[HG_C] = 1.0};
    if (program != NULL) {
        hg_program_compile(program, NULL);
    }
    for (int k = 0; program != NULL && k < program->output_count; k++) {
        (k % 2 == 0 ? factors.by_x : factors.by_v)[HG_FIRST_LINEAR + k / 2] =
            program->outputs[k].offset;
    }
    return factors;
}
