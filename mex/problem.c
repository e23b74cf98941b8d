/* A model from its text or its struct, and the values of its parameters. */
#include "friction.h"
#include "reduced.h"

#include "base/text.h"
#include "model/model.h"

#include <stdio.h>
#include <string.h>

static hg_mex_texts texts_field(hg_context *context, const mxArray *model, const char *name) {
    return hg_mex_read_texts(context, hg_mex_field(context, model, name), HG_CORRUPT, name);
}

/* Returns the structure, if it is one. */
static hg_structure *read_model_struct(hg_context *context, const mxArray *model, hg_source *source,
                                       const char **name) {
    const char *const type = hg_mex_verify(context, model);
    if (strcmp(type, "model") != 0 && strcmp(type, "structure") != 0) {
        hg_abandon(context, HG_ARGUMENT,
                   "This struct is a %.30s, not a model. Its model is in the field model.", type);
    }
    const hg_mex_texts restitutions = texts_field(context, model, "restitution");
    const hg_mex_texts parameters = texts_field(context, model, "parameters");
    *source = (hg_source){.declared = parameters.items,
                          .declared_count = parameters.count,
                          .restitutions = restitutions.items,
                          .restitution_count = restitutions.count};
    hg_mex_load_friction(context, model, source);
    if (strcmp(type, "structure") == 0) {
        return hg_mex_read_structure(context, model);
    }
    const hg_mex_texts equations = texts_field(context, model, "equations");
    const hg_mex_texts barriers = texts_field(context, model, "barriers");
    source->equations = equations.items;
    source->equation_count = equations.count;
    source->barriers = barriers.items;
    source->barrier_count = barriers.count;
    const mxArray *const weights =
        hg_mex_field(context, hg_mex_field(context, model, "options"), "Weights");
    if (!mxIsEmpty(weights)) {
        source->weights =
            (hg_weights)(HG_WEIGHTS_STEP + hg_mex_read_choice(context, weights, HG_CORRUPT,
                                                              "Weights", hg_mex_weights));
    }
    *name = hg_mex_read_text(context, hg_mex_field(context, model, "name"), HG_CORRUPT, "name");
    return NULL;
}

static const char *restitution_text(hg_context *context, double value) {
    if (value < 0.0 || value > 1.0) {
        hg_abandon(context, HG_OPTION, "Restitution must lie between 0 and 1, but it is %g.",
                   value);
    }
    return hg_number_text(context, value, HG_FULL_DIGITS);
}

/* Numbers, a text, or a cell of either. */
static hg_mex_texts read_restitutions(hg_context *context, const mxArray *value) {
    const char *const name = "Restitution";
    if (mxIsChar(value)) {
        return hg_mex_read_texts(context, value, HG_OPTION, name);
    }
    const size_t count = mxGetNumberOfElements(value);
    if (count > HG_MAX_BARRIERS) {
        hg_abandon(context, HG_LIMIT, "Restitution has %zu values; the limit is %d.", count,
                   HG_MAX_BARRIERS);
    }
    const char **const texts = HG_SCRATCH(context, const char *, count);
    const double *const numbers =
        mxIsCell(value) ? NULL : hg_mex_read_vector(context, value, HG_OPTION, name).values;
    for (size_t i = 0; i < count; i++) {
        const mxArray *const item = numbers == NULL ? mxGetCell(value, (mwIndex)i) : NULL;
        if (item != NULL && mxIsChar(item)) {
            texts[i] = hg_mex_read_text(context, item, HG_OPTION, name);
        } else {
            texts[i] = restitution_text(
                context,
                numbers != NULL ? numbers[i] : hg_mex_read_number(context, item, HG_OPTION, name));
        }
    }
    return (hg_mex_texts){texts, (int)count};
}

/* A reset is a text among the equations, so that no release can take the model without it. */
static void replace_resets(hg_context *context, const mxArray *value, hg_source *source) {
    static const char WHEN[] = "when ";
    const hg_mex_texts parts = hg_mex_read_texts(context, value, HG_OPTION, "Reset");
    const int rules = parts.count / 2;
    if (parts.count > 0 && (!mxIsCell(value) || mxGetN(value) != 2)) {
        hg_abandon(context, HG_OPTION,
                   "Reset must be a cell with a row {condition, assignments} for each rule, such "
                   "as {'x < 0', 'v = -0.9*v'}.");
    }
    const char **const texts = HG_SCRATCH(context, const char *, source->equation_count + rules);
    int count = 0;
    for (int i = 0; i < source->equation_count; i++) {
        const char *const text = texts[count] = source->equations[i];
        count += strncmp(text, WHEN, strlen(WHEN)) != 0 || strchr(text, ':') == NULL;
    }
    for (int r = 0; r < rules; r++) {
        hg_text rule = {context, NULL, 0};
        hg_text_add(&rule, "%s%s: %s", WHEN, parts.items[r], parts.items[rules + r]);
        texts[count++] = rule.bytes;
    }
    source->equations = texts;
    source->equation_count = count;
}

/* Returns whether the barriers, their laws or the resets were replaced. */
static bool apply_options(hg_context *context, const hg_mex_options *options, hg_source *source,
                          hg_structure *structure) {
    const mxArray *const friction = hg_mex_option(options, "Friction");
    const mxArray *const barrier = hg_mex_option(options, "Barrier");
    const mxArray *const restitution = hg_mex_option(options, "Restitution");
    const mxArray *const events = hg_mex_option(options, "Events");
    if (barrier != NULL) {
        const hg_mex_texts texts = hg_mex_read_texts(context, barrier, HG_OPTION, "Barrier");
        source->barriers = texts.items;
        source->barrier_count = texts.count;
        source->restitution_count = texts.count > 0 ? source->restitution_count : 0;
        source->friction_count = texts.count > 0 || structure != NULL ? source->friction_count : 0;
    }
    if (friction != NULL) {
        hg_mex_read_friction(context, friction, source, structure);
    }
    if (restitution != NULL) {
        const hg_mex_texts texts = read_restitutions(context, restitution);
        source->restitutions = texts.items;
        source->restitution_count = texts.count;
    }
    if (events != NULL) {
        const hg_mex_texts texts = hg_mex_read_texts(context, events, HG_OPTION, "Events");
        source->events = texts.items;
        source->event_count = texts.count;
    }
    const mxArray *const reset = hg_mex_option(options, "Reset");
    if (reset != NULL) {
        replace_resets(context, reset, source);
    }
    return barrier != NULL || restitution != NULL || friction != NULL || reset != NULL;
}

/* A field of p is a parameter, as is what the call varies, even if the text alone would suggest
 * something else. */
static void declare_names(hg_context *context, const mxArray *p, hg_mex_texts varied,
                          hg_source *source) {
    const int fields = p != NULL && mxIsStruct(p) ? mxGetNumberOfFields(p) : 0;
    const int added = fields + varied.count;
    const char **const names = HG_SCRATCH(context, const char *, added + source->declared_count);
    for (int k = 0; k < added + source->declared_count; k++) {
        if (k < fields) {
            names[k] = mxGetFieldNameByNumber(p, k);
        } else {
            names[k] = k < added ? varied.items[k - fields] : source->declared[k - added];
        }
    }
    source->declared = names;
    source->declared_count += added;
}

typedef struct {
    const char **names;
    int count;
    bool *varied;
    const hg_model *model;
} parameter_list;

static int find_parameter(const parameter_list *list, const char *name) {
    for (int i = 0; name != NULL && i < list->count; i++) {
        if (strcmp(name, list->names[i]) == 0) {
            return i;
        }
    }
    return -1;
}

static _Noreturn void refuse_unknown(hg_context *context, const parameter_list *list,
                                     const char *name) {
    hg_abandon(context, HG_PARAMETER, "The model has no parameter %.63s.%s It has %s.", name,
               hg_name_suggestion(context, name, list->names, list->count),
               list->count > 0 ? hg_name_list(context, list->names, list->count) : "none");
}

static parameter_list list_parameters(hg_context *context, const hg_model *model) {
    parameter_list list = {NULL, hg_model_parameter_count(model), NULL, model};
    list.names = HG_SCRATCH(context, const char *, list.count);
    list.varied = HG_SCRATCH(context, bool, list.count);
    for (int i = 0; i < list.count; i++) {
        list.names[i] = hg_model_parameter_name(model, i);
    }
    return list;
}

int hg_mex_parameter_index(hg_context *context, const hg_model *model, const char *name) {
    const parameter_list list = list_parameters(context, model);
    const int index = find_parameter(&list, name);
    if (index < 0) {
        refuse_unknown(context, &list, name);
    }
    return index;
}

static void match_struct(hg_context *context, const mxArray *p, const parameter_list *list,
                         const mxArray **arrays) {
    for (int k = 0; k < mxGetNumberOfFields(p); k++) {
        const char *const name = mxGetFieldNameByNumber(p, k);
        const int index = find_parameter(list, name);
        if (index < 0 && hg_mex_find_table(list->model, name) != NULL) {
            if (hg_mex_is_table(context, mxGetFieldByNumber(p, 0, k))) {
                continue;
            }
            hg_abandon(context, HG_PARAMETER, "The table %.63s must have two columns.", name);
        }
        if (index < 0) {
            refuse_unknown(context, list, name);
        }
        if (list->varied[index]) {
            hg_abandon(context, HG_PARAMETER, "%s is varied by this call, so leave it out of p.",
                       name);
        }
        arrays[index] = mxGetFieldByNumber(p, 0, k);
    }
}

/* A bare number is the value of eps, or of the only parameter. */
static void match_number(hg_context *context, const mxArray *p, const parameter_list *list,
                         const mxArray **arrays) {
    int wanted = 0;
    int last = -1;
    for (int i = 0; i < list->count; i++) {
        wanted += !list->varied[i];
        last = list->varied[i] ? last : i;
    }
    const int index = wanted == 1 ? last : find_parameter(list, "eps");
    if (wanted == 1 || (index >= 0 && !list->varied[index] && !mxIsEmpty(p))) {
        arrays[index] = p;
    } else if (wanted == 0 && !mxIsEmpty(p)) {
        hg_abandon(context, HG_PARAMETER, "The model has no parameter to set, so p must be [].");
    }
}

static void require_all(hg_context *context, const parameter_list *list, const mxArray **arrays,
                        bool has_variable) {
    const char **const missing = HG_SCRATCH(context, const char *, list->count);
    int count = 0;
    for (int i = 0; i < list->count; i++) {
        const mxArray *const array = arrays[i];
        if (!list->varied[i] && (array == NULL || (mxGetM(array) == 0 && mxGetN(array) == 0))) {
            missing[count++] = list->names[i];
        }
    }
    if (count > 0) {
        hg_abandon(context, HG_PARAMETER,
                   "No value was given for %s. Give p as %sstruct('%.63s', 1%s).%s",
                   hg_name_list(context, missing, count),
                   list->count == 1 ? "a number, or as "
                                    : "a struct with a field for each parameter, "
                                      "such as ",
                   missing[0], list->count > 1 ? ", ..." : "",
                   has_variable ? " The option Variable names the independent variable." : "");
    }
}

static void match_parameters(hg_context *context, const mxArray *p, hg_mex_texts varied,
                             hg_mex_problem *problem) {
    parameter_list list = list_parameters(context, problem->model);
    for (int k = 0; k < varied.count; k++) {
        const int index = find_parameter(&list, varied.items[k]);
        if (index >= 0) {
            list.varied[index] = true;
        } else if (varied.count > 1 || strcmp(varied.items[k], "W") != 0) {
            refuse_unknown(context, &list, varied.items[k]);
        } else if (!problem->model->autonomous) {
            hg_abandon(context, HG_PARAMETER,
                       "The curve runs over the parameter W, so the forcing frequency must have "
                       "that name, as in cos(W*t). Over names another parameter.");
        }
    }
    problem->arrays = HG_SCRATCH(context, const mxArray *, list.count);
    if (mxIsStruct(p) && mxGetNumberOfElements(p) == 1) {
        match_struct(context, p, &list, problem->arrays);
    } else if (mxIsNumeric(p)) {
        match_number(context, p, &list, problem->arrays);
    } else {
        hg_abandon(context, HG_PARAMETER, "p must be a number, one struct or [], not %s.",
                   hg_mex_describe(context, p));
    }
    require_all(context, &list, problem->arrays, hg_model_source(problem->model)->boundary != NULL);
}

hg_mex_problem hg_mex_read_problem(hg_context *context, const mxArray *model, const mxArray *p,
                                   const hg_mex_options *options, const char *varied) {
    return hg_mex_read_varying(context, model, p, options, (hg_mex_texts){&varied, varied != NULL});
}

hg_mex_problem hg_mex_read_varying(hg_context *context, const mxArray *model, const mxArray *p,
                                   const hg_mex_options *options, hg_mex_texts varied) {
    return hg_mex_read_boundary_problem(context, model, p, options, varied, NULL);
}

hg_mex_problem hg_mex_read_boundary_problem(hg_context *context, const mxArray *model,
                                            const mxArray *p, const hg_mex_options *options,
                                            hg_mex_texts varied,
                                            const hg_boundary_source *boundary) {
    hg_mex_problem problem = {.name = "", .given = p, .context = context};
    hg_structure *structure = NULL;
    hg_source source = {0};
    if (mxIsStruct(model)) {
        problem.structure = structure = read_model_struct(context, model, &source, &problem.name);
    } else if (mxIsChar(model) || mxIsCell(model)) {
        const hg_mex_texts equations = hg_mex_read_texts(context, model, HG_ARGUMENT, "The model");
        source.equations = equations.items;
        source.equation_count = equations.count;
    } else {
        hg_abandon(context, HG_ARGUMENT,
                   "The model must be a catalogue name, equation text, a function handle or the "
                   "result of hg_model, not %s.",
                   hg_mex_describe(context, model));
    }
    const bool altered = apply_options(context, options, &source, structure);
    declare_names(context, p, varied, &source);
    hg_mex_offer_tables(context, p, false, &source);
    hg_mex_offer_tables(context, hg_mex_option(options, "Tables"), true, &source);
    hg_mex_offer_tables(context,
                        mxIsStruct(model) ? hg_mex_later_field(context, model, "tables") : NULL,
                        true, &source);
    source.boundary = boundary;
    source.tables_follow = p == NULL;
    if (structure != NULL && boundary != NULL) {
        hg_abandon(context, HG_NOT_APPLICABLE,
                   "A structure moves in time, and is no boundary value problem. Give hg_bvp the "
                   "differential equation itself.");
    }
    if (structure != NULL) {
        structure->rest = source;
    }
    const hg_status status =
        structure != NULL
            ? hg_mex_reduce(context, structure, options, varied.count == 1 ? varied.items[0] : NULL,
                            &problem.model)
            : hg_model_parse(context, &source, &problem.model);
    if (status != HG_OK) {
        hg_abandon(context, status, "%s", hg_error_message(context));
    }
    const mxArray *const states =
        hg_mex_option(options, "States") == NULL && mxIsStruct(model) && structure == NULL
            ? hg_mex_later_field(context, model, "states")
            : hg_mex_option(options, "States");
    problem.order =
        hg_mex_state_order(context, problem.model,
                           states != NULL ? hg_mex_read_texts(context, states, HG_CORRUPT, "states")
                                          : (hg_mex_texts){NULL, 0});
    problem.name = altered ? "" : (mxIsStruct(model) ? problem.name : problem.model->entry);
    if (p != NULL) {
        match_parameters(context, p, varied, &problem);
    }
    return problem;
}

const char *hg_mex_parameter_label(hg_context *context, const hg_model *model, int index) {
    enum { SIZE = 96 };
    char *const label = HG_SCRATCH(context, char, SIZE);
    snprintf(label, SIZE, "The parameter %s", hg_model_parameter_name(model, index));
    return label;
}

void hg_mex_bind(hg_context *context, hg_mex_problem *problem) {
    const int count = hg_model_parameter_count(problem->model);
    problem->parameters = HG_SCRATCH(context, double, count);
    for (int i = 0; i < count; i++) {
        const mxArray *const array = problem->arrays[i];
        if (array == NULL) {
            continue;
        }
        const char *const label = hg_mex_parameter_label(context, problem->model, i);
        if (mxIsNumeric(array) && mxGetNumberOfElements(array) > 1) {
            hg_abandon(context, HG_PARAMETER,
                       "%s must be one number, not %s. hg_freq and hg_ensemble take arrays.", label,
                       hg_mex_describe(context, array));
        }
        problem->parameters[i] = hg_mex_read_number(context, array, HG_PARAMETER, label);
    }
    hg_mex_note_parameters(context, problem);
}
