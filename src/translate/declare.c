/* The equations of traced rates: which states are positions and velocities, their names, the model.
 */
#include "translate/translate.h"

#include "base/text.h"
#include "trace/identity.h"
#include "trace/write.h"

#include <string.h>

static const hg_quantity ZERO = {0.0, 0};

static hg_quantity state_term(int k) {
    return (hg_quantity){0.0, 2 + k};
}

/* The state that a term is, or -1. */
static int state_of(int row, int n) {
    return row >= 2 && row < 2 + n ? row - 2 : -1;
}

/* The index of the velocity of each state that is a position, or -1. */
static int *find_pairs(hg_reading *reading, const hg_job *job, const hg_quantity *rates, int n) {
    bool is_plain = true;
    for (int k = 0; k < n / 2; k++) {
        is_plain = is_plain && state_of(rates[k].row, n) >= 0;
    }
    const int *const equal = is_plain ? NULL : hg_equal_inputs(&reading->trace, rates, n);
    int *const rate = HG_TAKE(&reading->pool, int, n);
    int *const velocity = HG_TAKE(&reading->pool, int, n);
    bool *const is_rate = HG_TAKE(&reading->pool, bool, n + 1);
    bool *const taken = HG_TAKE(&reading->pool, bool, n);
    bool in_halves = n % 2 == 0;
    for (int k = 0; k < n; k++) {
        rate[k] = state_of(is_plain ? rates[k].row : equal[k], n);
        is_rate[rate[k] + 1] = true;
        velocity[k] = -1;
        taken[k] = job->is_non_negative[k] || job->has_no_pairs;
        in_halves = in_halves && !taken[k] && (k >= n / 2 || rate[k] == k + n / 2);
    }
    for (int turn = 0; turn < 2; turn++) { /* the head of a chain first */
        for (int k = 0; k < n; k++) {
            const bool is_due = in_halves ? k < n / 2 : is_rate[k + 1] == (turn == 1);
            if (is_due && rate[k] >= 0 && rate[k] != k && !taken[k] && !taken[rate[k]]) {
                velocity[k] = rate[k];
                taken[k] = taken[rate[k]] = true;
            }
        }
    }
    return velocity;
}

static const char *numbered(hg_reading *reading, char letter, int number, int count,
                            const char *ending) {
    hg_text name = {reading->context, NULL, 0};
    hg_text_add(&name, "%c%.0d%s", letter, count > 1 ? number : 0, ending);
    return name.bytes;
}

/* Whether the state is positions and then their velocities. */
static bool is_second_order(const int *velocity, int n) {
    bool is = n % 2 == 0;
    for (int k = 0; k < n / 2; k++) {
        is = is && velocity[k] == k + n / 2;
    }
    return is;
}

/* t, the states and the parameters. */
static const char **input_names(hg_reading *reading, const hg_job *job, const int *velocity,
                                int n) {
    const char **const names = HG_TAKE(&reading->pool, const char *, reading->trace.input_count);
    const char **const states = names + 1;
    const bool has_primes = is_second_order(velocity, n);
    int pairs = 0;
    for (int k = 0; k < n; k++) {
        pairs += velocity[k] >= 0;
    }
    names[0] = "t";
    for (int k = 0, number = 1; k < n; k++) {
        if (velocity[k] >= 0) {
            states[k] = numbered(reading, 'x', number, pairs, "");
            states[velocity[k]] =
                numbered(reading, has_primes ? 'x' : 'v', number++, pairs, has_primes ? "'" : "");
        }
    }
    for (int k = 0, number = 1; k < n; k++) {
        if (states[k] == NULL) {
            states[k] = numbered(reading, pairs > 0 ? 'z' : 'x', number++, n - 2 * pairs, "");
        }
        for (int j = 0; j < job->parameter_count; j++) {
            states[n + j] = job->parameters[j];
            if (strcmp(states[n + j], states[k]) == 0) {
                hg_raise(reading, HG_IS_REFUSED, "one of its parameters has the name of a state");
            }
        }
    }
    return names;
}

static hg_quantity plus_nothing_of(hg_recording *trace, hg_quantity sum, hg_quantity idle) {
    return hg_do(trace, HG_ACT_PLUS, sum, hg_record(trace, HG_ACT_TIMES, ZERO, idle, ZERO));
}

/* W stays a parameter of F*cos(W*t) when the captured F is 0. */
static hg_quantity idle_terms(hg_recording *trace, const hg_quantity *rates, int n) {
    hg_quantity *dropped = NULL;
    int count = 0;
    for (int i = 1; i < trace->count && trace->input_count > n + 1; i++) {
        if (trace->rows[i].zeroed) {
            HG_APPEND(trace->pool, dropped, count, ((hg_quantity){0.0, i}));
        }
    }
    hg_quantity sum = ZERO;
    const bool *const idle = count > 0 ? hg_needed_rows(trace, dropped, count) : NULL;
    const bool *const used = count > 0 ? hg_needed_rows(trace, rates, n) : NULL;
    for (int row = n + 2; row <= trace->input_count && count > 0; row++) {
        sum = idle[row] && !used[row] ? plus_nothing_of(trace, sum, (hg_quantity){0.0, row}) : sum;
    }
    return sum;
}

/* For ode45 a value that jumps to zero, or from it, is an event too. Here it has to change sign. */
static hg_quantity crossing(hg_recording *trace, hg_quantity value) {
    const hg_operation row = trace->rows[value.row];
    if (hg_gives_condition(row.act)) {
        return hg_ifelse(trace, value, hg_plain(1.0), hg_plain(-1.0));
    }
    if (row.act == HG_ACT_MINUS && hg_gives_condition(hg_act_of(trace, row.a)) &&
        hg_is(row.b, 1.0)) {
        return crossing(trace, row.a);
    }
    if (row.act == HG_ACT_MINUS && hg_gives_condition(hg_act_of(trace, row.b)) &&
        hg_is(row.a, 1.0)) {
        return hg_ifelse(trace, row.b, hg_plain(-1.0), hg_plain(1.0));
    }
    if (row.act == HG_ACT_CHOOSE && row.b.row + row.c.row == 0 &&
        row.b.number * row.c.number == 0.0) {
        const double jump = row.b.number - row.c.number;
        return hg_ifelse(trace, row.a, hg_plain(jump), hg_plain(-jump));
    }
    return value;
}

/* The rates and then the events, as the language must see them. */
static hg_quantity *written_terms(hg_recording *trace, const int *velocity,
                                  const hg_translation *made) {
    const int n = made->state_count;
    hg_quantity *const terms = HG_TAKE(trace->pool, hg_quantity, n + made->event_count);
    int last = 0;
    for (int k = 0; k < n; k++) {
        terms[k] = velocity[k] >= 0 ? state_term(velocity[k]) : made->outputs[k];
        last = velocity[k] < 0 ? k : last;
    }
    const hg_quantity undefined = hg_record(trace, HG_ACT_UNDEFINED, state_term(0), ZERO, ZERO);
    terms[last] = hg_do(trace, HG_ACT_PLUS, terms[last],
                        hg_ifelse(trace, made->outputs[made->fault], undefined, ZERO));
    terms[last] = hg_do(trace, HG_ACT_PLUS, terms[last], idle_terms(trace, terms, n));
    for (int k = 0; k < n; k++) { /* or else the language would make a pair of it */
        if (velocity[k] < 0 && state_of(terms[k].row, n) >= 0) {
            terms[k] = plus_nothing_of(trace, terms[k], state_term(k));
        }
    }
    for (int e = 0; e < made->event_count; e++) {
        terms[n + e] = crossing(trace, made->outputs[n + e]);
        terms[n + e] = terms[n + e].row != 0 ? terms[n + e] : ZERO;
    }
    return terms;
}

/* The core takes fixed flags. An event whose flags depend on the state is watched in each
 * direction. */
static void set_events(hg_reading *reading, const hg_quantity *values, const char *const *texts,
                       hg_translation *made, hg_source *source) {
    const int count = made->event_count;
    const hg_quantity *const flags = &made->outputs[made->state_count + count];
    const char **const events = HG_TAKE(&reading->pool, const char *, 2 * count);
    made->events = HG_TAKE(&reading->pool, int, 2 * count);
    made->directions = HG_TAKE(&reading->pool, int, 2 * count);
    made->terminal = HG_TAKE(&reading->pool, bool, 2 * count);
    for (int e = 0; e < count; e++) {
        const double direction = flags[count + e].number;
        const bool is_fixed = flags[e].row == 0 && flags[count + e].row == 0;
        for (int turn = 0; turn < 2 - is_fixed && values[e].row != 0; turn++) {
            const int k = source->event_count++;
            events[k] = texts[e];
            made->events[k] = e;
            made->directions[k] = is_fixed ? (direction > 0.0) - (direction < 0.0) : 1 - 2 * turn;
            made->terminal[k] = is_fixed && flags[e].number != 0.0;
        }
    }
    source->events = events;
}

static void add_text(hg_reading *reading, const char ***texts, int *count, const char *first,
                     const char *middle, const char *last) {
    hg_text text = {reading->context, NULL, 0};
    hg_text_add(&text, "%s%s%s", first, middle, last);
    HG_APPEND(&reading->pool, *texts, *count, text.bytes);
}

static void parse(hg_reading *reading, const hg_source *source, const char *const *states,
                  hg_translation *made) {
    hg_context *const context = reading->context;
    const hg_status status = hg_model_parse(context, source, &made->model);
    if (status == HG_LIMIT || status == HG_MEMORY || status == HG_INTERRUPTED) {
        hg_abandon(context, status, "%s", hg_error_message(context));
    }
    const int n = made->state_count;
    if (status != HG_OK || hg_model_state_count(made->model) != n) {
        hg_raise(reading, HG_IS_REFUSED, "its equation cannot be read (%s)",
                 hg_error_message(context));
    }
    made->order = HG_TAKE(&reading->pool, int, n);
    for (int k = 0; k < n; k++) {
        made->order[k] = k;
        for (int entry = 0; entry < n; entry++) {
            made->order[k] = strcmp(hg_model_state_name(made->model, entry), states[k]) == 0
                                 ? entry
                                 : made->order[k];
        }
    }
}

void hg_declare_model(hg_reading *reading, const hg_job *job, hg_translation *made) {
    const int n = made->state_count;
    const int *const velocity = find_pairs(reading, job, made->outputs, n);
    const char **const names = input_names(reading, job, velocity, n);
    const hg_quantity *const terms = written_terms(&reading->trace, velocity, made);
    hg_written written;
    if (!hg_write_terms(&reading->trace, terms, n + made->event_count, names, &written)) {
        hg_raise(reading, HG_IS_REFUSED, "it gives a value that is not finite");
    }
    hg_source source = {.declared = job->parameters,
                        .declared_count = job->parameter_count,
                        .tables = written.tables,
                        .table_count = written.table_count};
    const char **equations = NULL;
    const char **barriers = NULL;
    if (written.definitions != NULL) {
        add_text(reading, &equations, &source.equation_count, written.definitions, "", "");
    }
    for (int k = is_second_order(velocity, n) ? n / 2 : 0; k < n; k++) {
        add_text(reading, &equations, &source.equation_count, names[1 + k],
                 "' = ", written.texts[k]);
        if (job->is_non_negative[k]) {
            add_text(reading, &barriers, &source.barrier_count, names[1 + k], " >= ", "0");
        }
    }
    source.equations = equations;
    source.barriers = barriers;
    set_events(reading, &terms[n], &written.texts[n], made, &source);
    parse(reading, &source, names + 1, made);
}
