/* The model struct holds text alone, and is parsed anew in every call. */
#include "friction.h"
#include "reduced.h"

static mxArray *name_cell(const hg_model *model, int count,
                          const char *(*name)(const hg_model *, int)) {
    mxArray *const cell = mxCreateCellMatrix((mwSize)count, 1);
    for (int i = 0; i < count; i++) {
        mxSetCell(cell, (mwIndex)i, hg_mex_text(name(model, i)));
    }
    return cell;
}

static void write_equations(hg_context *context, const hg_mex_problem *problem, mxArray *result) {
    const hg_model *const model = problem->model;
    const hg_source *const source = hg_model_source(model);
    hg_mex_set(result, "name", hg_mex_text(problem->name));
    hg_mex_set(result, "equations", hg_mex_cell(source->equations, source->equation_count));
    hg_mex_set(result, "barriers", hg_mex_cell(source->barriers, source->barrier_count));
    hg_mex_set(result, "restitution", hg_mex_cell(source->restitutions, source->restitution_count));
    hg_mex_set(result, "coordinates",
               name_cell(model, hg_model_coordinate_count(model), hg_model_coordinate_name));
    hg_mex_set(result, "velocities",
               hg_mex_cell(model->state_names + model->coordinates, model->coordinates));
    hg_mex_set(result, "states",
               hg_mex_cell(hg_mex_state_names(context, problem), hg_model_state_count(model)));
}

mxArray *hg_mex_model_struct(hg_context *context, const hg_mex_problem *problem) {
    const hg_model *const model = problem->model;
    const hg_source *const source = hg_model_source(model);
    mxArray *const defaults = hg_mex_struct();
    hg_mex_set(defaults, "Weights",
               hg_mex_text(source->weights == HG_WEIGHTS_DEFAULT
                               ? ""
                               : hg_mex_weights[source->weights - HG_WEIGHTS_STEP]));

    mxArray *const result = hg_mex_begin_result(problem->structure != NULL ? "structure" : "model");
    (problem->structure != NULL ? hg_mex_write_structure : write_equations)(context, problem,
                                                                            result);
    hg_mex_write_friction(source, result);
    hg_mex_set(result, "parameters",
               name_cell(model, hg_model_parameter_count(model), hg_model_parameter_name));
    mxArray *const tables = hg_mex_struct();
    for (int i = 0; i < source->table_count; i++) {
        hg_mex_set(tables, source->tables[i].name, hg_mex_table(&source->tables[i]));
    }
    hg_mex_set(result, "tables", tables);
    hg_mex_set(result, "options", defaults);
    hg_mex_seal(context, result);
    return result;
}

/* model = hg_core('model', model, options...) */
hg_status hg_mex_model(hg_context *context, const hg_mex_call *call) {
    static const char *const names[] = {HG_MEX_MODEL_OPTIONS, NULL};
    const hg_mex_options options = hg_mex_read_options(context, call, 1, names);
    const hg_mex_problem problem =
        hg_mex_read_problem(context, call->inputs[0], NULL, &options, NULL);
    call->outputs[0] = hg_mex_model_struct(context, &problem);
    return HG_OK;
}

/* model = hg_core('declare', equations, p, options...), in which the fields of p are the
 * parameters. States lists the names of the states in the user's order. */
hg_status hg_mex_declare(hg_context *context, const hg_mex_call *call) {
    static const char *const names[] = {"States", HG_MEX_MODEL_OPTIONS, NULL};
    const hg_mex_options options = hg_mex_read_options(context, call, 2, names);
    const hg_mex_problem problem =
        hg_mex_read_problem(context, call->inputs[0], call->inputs[1], &options, NULL);
    call->outputs[0] = hg_mex_model_struct(context, &problem);
    return HG_OK;
}

/* [names, descriptions] = hg_core('catalogue') */
hg_status hg_mex_catalogue(hg_context *context, const hg_mex_call *call) {
    int count = 0;
    while (hg_catalogue(count) != NULL) {
        count++;
    }
    const char **const names = HG_SCRATCH(context, const char *, count);
    const char **const descriptions = HG_SCRATCH(context, const char *, count);
    for (int i = 0; i < count; i++) {
        names[i] = hg_catalogue(i)->name;
        descriptions[i] = hg_catalogue(i)->description;
    }
    call->outputs[0] = hg_mex_cell(names, count);
    call->outputs[1] = hg_mex_cell(descriptions, count);
    return HG_OK;
}
