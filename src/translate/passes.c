/* The passes of a reading: for the length of the state, and for what the function remembers. */
#include "translate/translate.h"

#include "base/text.h"
#include "trace/domain.h"

#include <stdlib.h>
#include <string.h>

/* After so many steps in vain only the counts at which a failure hints are tried. */
enum { STEPS_IN_VAIN = 300000, MOST_HINTS = 8 };

typedef struct {
    hg_reading *reading;
    const hg_job *job;
    int n;
    hg_array *outputs;
} pass;

static hg_array *inputs_from(hg_reading *reading, int first, int count) {
    hg_array *const column = hg_new_array(reading, HG_DOUBLES, hg_matrix_shape(count, 1));
    for (int i = 0; i < count; i++) {
        hg_put(reading, column, i, (hg_quantity){0.0, 1 + first + i});
    }
    return column;
}

static hg_array *one_call(const pass *p) {
    hg_reading *const reading = p->reading;
    hg_list parameters = {NULL, 0};
    for (int k = 0; k < p->job->parameter_count; k++) {
        hg_add(reading, &parameters, inputs_from(reading, 1 + p->n + k, 1));
    }
    for (int k = 0; k < reading->lasting_count; k++) {
        reading->lasting[k]->before = reading->lasting[k]->value;
        reading->lasting[k]->was_read = false;
    }
    reading->fault_count = reading->side_count = reading->fork_count = 0;
    hg_unit *const unit = hg_formula_unit(reading, "outputs");
    const hg_syntax *const function = hg_map_get(&unit->functions, "outputs");
    if (function == NULL) {
        hg_raise(reading, HG_IS_REFUSED, "the file %s is missing", unit->file);
    }
    const hg_list inputs = HG_LIST(p->job->recorded != NULL ? p->job->recorded : p->job->system,
                                   inputs_from(reading, 0, 1), inputs_from(reading, 1, p->n),
                                   hg_cell_row(reading, parameters));
    return hg_enter(hg_new_frame(reading, unit), function, inputs, 1).items[0];
}

static bool is_carried(const hg_variable *variable) {
    return variable->was_read && variable->before->kind != HG_UNKNOWN &&
           !hg_are_equal(variable->value, variable->before);
}

/* From now on, what it held before the call is not known. */
static hg_array *as_memory(hg_reading *reading, const hg_variable *variable) {
    static const char *const scopes[] = {
        [HG_GLOBAL] = "global", [HG_PERSISTENT] = "persistent", [HG_OF_PARENT] = "shared"};
    reading->is_impure = true;
    reading->must_not_run = reading->must_not_run || hg_is_traced(variable->value);
    hg_text cause = {reading->context, NULL, 0};
    hg_text_add(&cause, "it keeps a value from one call to the next in the %s variable %s",
                scopes[variable->scope], variable->name);
    return hg_new_unknown(reading, cause.bytes);
}

/* A variable that the function reads and then changes is memory, unless it is set once: then the
 * next call leaves it alone, and gives the same outputs. */
static void settle_memory(void *arguments) {
    pass *const p = arguments;
    hg_reading *const reading = p->reading;
    for (hg_array *first = NULL;;) {
        p->outputs = one_call(p);
        const bool differs = first != NULL && !hg_are_equal(first, p->outputs);
        hg_change *forgotten = NULL;
        int count = 0;
        bool goes_on = false;
        for (int k = 0; k < reading->lasting_count; k++) {
            hg_variable *const v = reading->lasting[k];
            const bool was_set =
                v->before->kind != HG_UNKNOWN && !hg_are_equal(v->before, v->initial);
            if ((is_carried(v) && (first != NULL || hg_is_traced(v->value))) ||
                (differs && was_set)) {
                HG_APPEND(&reading->pool, forgotten, count,
                          ((hg_change){v, as_memory(reading, v)}));
            }
            goes_on = goes_on || is_carried(v);
        }
        if (count == 0 && !goes_on) {
            return;
        }
        first = count == 0 ? p->outputs : NULL;
        hg_undo(reading, count == 0 ? reading->trail_count : 0);
        for (int k = 0; k < count; k++) {
            forgotten[k].variable->value = forgotten[k].value;
        }
    }
}

static hg_setback try_count(pass *p) {
    hg_reading *const reading = p->reading;
    const hg_job *const job = p->job;
    hg_undo(reading, 0);
    for (int k = 0; k < reading->lasting_count; k++) {
        reading->lasting[k]->value = reading->lasting[k]->initial;
    }
    reading->fit_count = 0;
    reading->place = (hg_source_line){NULL, 0};
    hg_trace_init(&reading->trace, &reading->pool, 1 + p->n + job->parameter_count);
    reading->trace.rows[1].signless = job->is_steady;
    for (int k = 0; k < job->parameter_count; k++) {
        reading->trace.rows[2 + p->n + k].signless =
            job->is_steady && strcmp(job->parameters[k], "W") == 0;
    }
    const hg_setback trouble = hg_attempt(reading, settle_memory, p);
    if (trouble != HG_NO_TROUBLE && trouble != HG_FAILS) {
        hg_raise_again(reading, trouble);
    }
    return trouble;
}

/* Whether a message holds this count, or half of it. */
static bool hints_at(const char *message, int count) {
    for (const char *at = message; (at = strpbrk(at, "0123456789")) != NULL;
         at += strspn(at, "0123456789")) {
        const long number = strtol(at, NULL, 10);
        if (number == count || (count % 2 == 0 && number == count / 2)) {
            return true;
        }
    }
    return false;
}

static void find_count(pass *p) {
    hg_reading *const reading = p->reading;
    const char *first = NULL;
    const char *last = "";
    hg_source_line place = {NULL, 0};
    double most = 0.0;
    for (int k = 0, steps = 0, hints = 0; k < p->job->count_count; k++) {
        p->n = (int)p->job->counts[k];
        most = fmax(most, p->n);
        if (steps > STEPS_IN_VAIN && (!hints_at(last, p->n) || ++hints > MOST_HINTS)) {
            continue;
        }
        if (try_count(p) == HG_NO_TROUBLE) {
            return;
        }
        steps += reading->trace.steps;
        last = hg_cause(reading);
        place = first == NULL ? reading->place : place;
        first = first == NULL ? last : first;
    }
    reading->place = place;
    if (p->job->count_count == 1) {
        hg_raise(reading, HG_FAILS, "it fails (%s)", first);
    }
    hg_raise(reading, HG_FAILS,
             "no count of states up to %.0f suits it, and with the first it fails (%s)", most,
             first != NULL ? first : "");
}

/* Those that the outputs need. */
static void take_fits(hg_reading *reading, hg_translation *made) {
    const hg_recording *const trace = &reading->trace;
    const bool *const needed = hg_needed_rows(trace, made->outputs, made->fault + 1);
    bool *const is_used = HG_TAKE(&reading->pool, bool, trace->table_count);
    for (int i = 1; i < trace->count; i++) {
        if (needed[i] && trace->rows[i].act == HG_ACT_FITTED) {
            is_used[(int)trace->rows[i].b.number] = true;
        }
    }
    for (int k = 0; k < reading->fit_count; k++) {
        if (is_used[reading->fits[k].table]) {
            made->outputs[made->fault + 1 + made->fit_count] = reading->fits[k].argument;
            HG_APPEND(&reading->pool, made->fits, made->fit_count, reading->fits[k]);
        }
    }
}

hg_translation hg_trace_outputs(hg_reading *reading, const hg_job *job) {
    hg_recording *const trace = &reading->trace;
    pass p = {reading, job, 0, NULL};
    find_count(&p);
    reading->place = (hg_source_line){NULL, 0};
    if (p.outputs->kind > HG_LOGICALS || p.outputs->count < p.n) {
        hg_raise(reading, HG_IS_REFUSED, "it gives values that are not real doubles");
    }
    const int count = p.outputs->count;
    hg_quantity *const outputs =
        HG_TAKE(&reading->pool, hg_quantity, count + 1 + reading->fit_count);
    for (int k = -reading->fault_count; k < count; k++) {
        if (k >= 0) {
            outputs[k] = hg_at(p.outputs, k);
        }
        const hg_quantity fault =
            k < 0 ? reading->faults[reading->fault_count + k] : hg_open_gap(trace, &outputs[k]);
        outputs[count] = hg_do(trace, HG_ACT_OR, outputs[count], hg_surely(trace, fault));
    }
    if (hg_is(outputs[count], 1.0)) {
        hg_raise(reading, HG_IS_REFUSED, "it gives no finite, real values");
    }
    hg_translation made = {
        .state_count = p.n, .event_count = (count - p.n) / 3, .outputs = outputs, .fault = count};
    for (int k = 0; k < reading->lasting_count; k++) {
        made.has_persistent |= reading->lasting[k]->scope == HG_PERSISTENT;
        made.sets_variables |= reading->lasting[k]->value != reading->lasting[k]->initial;
    }
    take_fits(reading, &made);
    made.extract = hg_extracted(trace, outputs, count + 1 + made.fit_count, reading->sides,
                                reading->side_count);
    trace->steps = 0; /* the limit is on the reading */
    return made;
}
