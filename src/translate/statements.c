#include "translate/reading.h"

#include "base/text.h"

#include <string.h>

enum { MOST_FORKS = 1000, PASSES_TO_JUDGE = 256 };

static const hg_quantity NEVER = {0.0, 0};
static const hg_quantity ALWAYS = {1.0, 0};

static void note_place(hg_call_frame *frame, const hg_syntax *node) {
    if (!frame->unit->is_silent) {
        frame->reading->place = (hg_source_line){frame->unit->name, node->line};
    }
}

static hg_quantity exit_condition(hg_call_frame *frame) {
    hg_quantity exits[] = {frame->exits[0], frame->exits[1], frame->exits[2]};
    return hg_join(&frame->reading->trace, HG_ACT_OR, exits, HG_EXITS);
}

/* ---- Sequences: the statements of a block, or the passes of a for loop ---- */

typedef struct {
    hg_call_frame *frame;
    const hg_syntax *node; /* the next statement, or the loop */
    double next, count;
    hg_array *values; /* of the loop; without them its variable is first + next step */
    double first, step;
    hg_quantity left; /* the condition under which it has ended */
} sequence;

static void follow_pass(hg_call_frame *frame, const hg_syntax *body) {
    hg_spend(&frame->reading->trace, 1.0);
    hg_follow_statement(frame, body);
    frame->exits[HG_CONTINUED] = NEVER;
}

static void advance(sequence *s) {
    hg_call_frame *const frame = s->frame;
    hg_reading *const reading = frame->reading;
    const hg_syntax *const node = s->node;
    s->next++;
    if (s->step == 0.0) {
        s->node = node->next;
        hg_follow_statement(frame, node);
        return;
    }
    hg_array *value = hg_number(reading, s->first + (s->next - 1.0) * s->step);
    if (s->values != NULL) {
        const hg_index column = {HG_IS_BRACKETS, HG_LIST(hg_characters(reading, ":"), value), NULL};
        value = hg_part(frame, s->values, column).items[0];
    }
    hg_assign_name(frame, node->first->text, value);
    follow_pass(frame, node->last);
}

static void follow_sequence(sequence s);

static hg_quantity has_left(void *user, int side) {
    return side == 0 ? ((const sequence *)user)->left : ALWAYS;
}

static void follow_rest(void *user, int side) {
    const sequence *const s = user;
    if (side == 1) {
        memset(s->frame->exits, 0, sizeof s->frame->exits);
        follow_sequence(*s);
    }
}

/* A loop that nothing can cut short is refused as soon as its pace shows that it is too long. */
static void judge_pace(const sequence *s, int steps) {
    const double expected = (double)steps / PASSES_TO_JUDGE * (s->count - s->next);
    if (expected > 4.0 * HG_TRACE_MAX_STEPS && !hg_syntax_holds(s->node, HG_IS_BREAK, NULL) &&
        !hg_syntax_holds(s->node, HG_IS_RETURN, NULL)) {
        note_place(s->frame, s->node);
        hg_spend(&s->frame->reading->trace, expected);
    }
}

/* After an exit under a condition, what remains is the other side of a branch. */
static void follow_sequence(sequence s) {
    hg_reading *const reading = s.frame->reading;
    const int steps = reading->trace.steps;
    while (s.next < s.count) {
        advance(&s);
        s.left = exit_condition(s.frame);
        if (!hg_is(s.left, 0.0)) {
            s.left = hg_as_known(reading, s.left);
            if (!hg_is(s.left, 1.0) && s.next < s.count) {
                hg_follow_branches(s.frame, &(hg_branches){2, has_left, follow_rest, &s, false});
            }
            return;
        }
        if (s.next == PASSES_TO_JUDGE && s.step != 0.0) {
            judge_pace(&s, reading->trace.steps - steps);
        }
    }
}

/* A range of whole numbers is not stored, since it may be endless. */
static void for_loop(hg_call_frame *frame, const hg_syntax *node) {
    hg_reading *const reading = frame->reading;
    const hg_syntax *const source = node->first->next;
    sequence s = {.frame = frame, .node = node, .first = 1.0, .step = 1.0};
    hg_list ends = {NULL, 0};
    bool is_counted = source->kind == HG_IS_RANGE;
    for (const hg_syntax *part = is_counted ? source->first : NULL; part != NULL;
         part = part->next) {
        hg_array *const end = hg_evaluate(frame, part);
        is_counted =
            is_counted && (hg_is_count(end) || (part->next == NULL && end->kind == HG_DOUBLES &&
                                                end->count == 1 && fabs(end->numbers[0]) >= 1e9));
        hg_add(reading, &ends, end);
    }
    if (is_counted && ends.count > 1 && (ends.count == 2 || ends.items[1]->numbers[0] != 0.0)) {
        s.first = ends.items[0]->numbers[0];
        s.step = ends.count == 3 ? ends.items[1]->numbers[0] : 1.0;
        s.count = floor((ends.items[ends.count - 1]->numbers[0] - s.first) / s.step) + 1.0;
    } else {
        s.values = ends.count > 0 ? hg_colon(reading, ends) : hg_evaluate(frame, source);
        hg_refuse_masked(reading, HG_LIST(s.values));
        if (s.values->kind > HG_OPAQUE) {
            hg_cannot_combine(reading, s.values);
        }
        s.count = s.values->count > 0 ? s.values->count / hg_size(s.values, 0) : 0;
    }
    if (s.count < 1.0) {
        hg_assign_name(frame, node->first->text, hg_empty(reading));
    }
    follow_sequence(s);
    frame->exits[HG_BROKEN] = NEVER;
}

static hg_quantity condition_of(hg_call_frame *frame, const hg_syntax *node) {
    note_place(frame, node);
    return hg_truth(frame->reading, hg_evaluate(frame, node));
}

static void while_loop(hg_call_frame *frame, const hg_syntax *node) {
    hg_reading *const reading = frame->reading;
    const bool is_until = node->kind == HG_IS_UNTIL;
    reading->epoch++; /* a later test may start the loop again */
    hg_quantity going = is_until ? ALWAYS : condition_of(frame, node->first);
    while (hg_is(going, 1.0)) {
        follow_pass(frame, node->last);
        const hg_quantity left = exit_condition(frame);
        going = hg_is(left, 0.0) ? hg_do(&reading->trace, HG_ACT_NE,
                                         condition_of(frame, node->first), hg_plain(is_until))
                                 : hg_do1(&reading->trace, HG_ACT_NOT, left);
    }
    if (going.row != 0 || frame->exits[HG_RETURNED].row != 0) {
        note_place(frame, node);
        reading->must_not_run = true;
        hg_raise(reading, HG_IS_REFUSED, "it has a while loop on the state");
    }
    frame->exits[HG_BROKEN] = NEVER;
}

/* ---- if and switch ---- */

typedef struct {
    hg_call_frame *frame;
    hg_array *value;       /* of a switch */
    const hg_syntax *test; /* the present one; without another after it, it is the last block */
    hg_quantity first;
} choice;

static hg_quantity matches(hg_call_frame *frame, hg_array *value, hg_array *label) {
    hg_reading *const reading = frame->reading;
    hg_quantity holds = NEVER;
    for (int k = 0; k < label->count && label->kind == HG_CELL_ARRAY; k++) {
        holds = hg_do(&reading->trace, HG_ACT_OR, holds, matches(frame, value, label->items[k]));
    }
    const char *const texts[] = {hg_text_of(reading, value), hg_text_of(reading, label)};
    if (label->kind == HG_CELL_ARRAY || texts[0] != NULL || texts[1] != NULL) {
        return texts[0] != NULL && texts[1] != NULL ? hg_plain(strcmp(texts[0], texts[1]) == 0)
                                                    : holds;
    }
    if (!hg_same_shape(value->shape, label->shape) || value->count == 0) {
        return hg_plain(value->count + label->count == 0);
    }
    return hg_truth(reading, hg_call_operator(frame, "eq", HG_LIST(value, label)));
}

static hg_quantity present_test(const choice *c) {
    if (c->test == NULL || c->test->next == NULL) {
        return ALWAYS;
    }
    return c->value == NULL ? condition_of(c->frame, c->test)
                            : matches(c->frame, c->value, hg_evaluate(c->frame, c->test));
}

static hg_quantity next_test(void *user, int side) {
    choice *const c = user;
    if (side == 0) {
        return c->first;
    }
    c->test = c->test->next->next;
    return present_test(c);
}

static void follow_chosen(void *user, int side) {
    (void)side;
    const choice *const c = user;
    if (c->test != NULL) {
        hg_follow_statement(c->frame, c->test->next != NULL ? c->test->next : c->test);
    }
}

static void choose(hg_call_frame *frame, const hg_syntax *node) {
    const bool is_switch = node->kind == HG_IS_SWITCH;
    choice c = {frame, is_switch ? hg_evaluate(frame, node->first) : NULL,
                is_switch ? node->first->next : node->first, NEVER};
    for (c.first = present_test(&c); hg_is(c.first, 0.0);) {
        c.first = next_test(&c, 1);
    }
    if (c.first.row == 0) {
        follow_chosen(&c, 0);
    } else {
        hg_follow_branches(frame,
                           &(hg_branches){node->part_count, next_test, follow_chosen, &c, false});
    }
}

/* ---- The others ---- */

typedef struct {
    hg_call_frame *frame;
    const hg_syntax *node;
    hg_quantity fork;
} statement;

static void follow_tried(void *arguments) {
    const statement *const given = arguments;
    for (const hg_syntax *node = given->node->first; node != NULL; node = node->next) {
        const hg_quantity left = exit_condition(given->frame);
        if (left.row != 0) {
            hg_raise(given->frame->reading, HG_IS_REFUSED,
                     "it leaves a try block under a condition on the state");
        }
        if (hg_is(left, 0.0)) {
            hg_follow_statement(given->frame, node);
        }
    }
}

static void try_block(hg_call_frame *frame, const hg_syntax *node) {
    static const char *fields[] = {"message", "identifier"};
    hg_reading *const reading = frame->reading;
    const int fault_count = reading->fault_count;
    const hg_setback trouble =
        hg_attempt(reading, follow_tried, &(statement){frame, node->first, NEVER});
    if (trouble != HG_NO_TROUBLE && trouble != HG_FAILS) {
        hg_raise_again(reading, trouble);
    }
    if (reading->fault_count > fault_count) {
        hg_raise(reading, HG_IS_REFUSED, "it catches an error that depends on the state");
    }
    if (trouble == HG_FAILS) {
        hg_array *const failure = hg_new_struct(reading, hg_matrix_shape(1, 1), fields, 2);
        failure->items[0] = hg_characters(reading, hg_cause(reading));
        failure->items[1] = hg_characters(reading, "");
        hg_assign_name(frame, node->text, failure);
        hg_follow_statement(frame, node->last);
    }
}

/* A persistent variable is taken as it is in the first call. */
static void declare(hg_call_frame *frame, const hg_syntax *node) {
    hg_reading *const reading = frame->reading;
    const hg_variable_scope scope = node->kind == HG_IS_GLOBAL ? HG_GLOBAL : HG_PERSISTENT;
    for (const hg_syntax *name = node->first; name != NULL; name = name->next) {
        const char *key = name->text;
        if (scope == HG_PERSISTENT) {
            hg_text text = {reading->context, NULL, 0};
            hg_text_add(&text, "%s|%d|%s", frame->unit->file, name->line, name->text);
            key = text.bytes;
        }
        hg_variable *variable = hg_lasting_variable(reading, key, name->text, scope, NULL);
        if (variable == NULL) {
            hg_array *initial = scope == HG_GLOBAL
                                    ? hg_ask_one(reading, "hgosc.ode.global_value",
                                                 HG_LIST(hg_characters(reading, key)))
                                    : hg_empty(reading);
            initial = name->first != NULL && initial->count == 0 ? hg_evaluate(frame, name->first)
                                                                 : initial;
            if (hg_is_traced(initial)) {
                reading->is_impure = reading->must_not_run = true;
                hg_raise(reading, HG_IS_REFUSED,
                         "it keeps the state of its first call in the variable %s", name->text);
            }
            variable = hg_lasting_variable(reading, key, name->text, scope, initial);
        }
        hg_map_set(&reading->pool, &frame->variables, name->text, variable);
    }
}

static void call(hg_call_frame *frame, const hg_syntax *node) {
    hg_unit *const script = hg_command(frame, node->first);
    if (script != NULL) {
        hg_unit *const caller = frame->unit;
        frame->unit = script;
        hg_follow_statement(frame, script->tree);
        frame->unit = caller;
        frame->exits[HG_RETURNED] = NEVER;
    }
}

static void follow_statement(void *arguments) {
    hg_call_frame *const frame = ((const statement *)arguments)->frame;
    const hg_syntax *const node = ((const statement *)arguments)->node;
    static void (*const followers[HG_IS_ARGUMENTS + 1])(hg_call_frame *, const hg_syntax *) = {
        [HG_IS_ASSIGNMENT] = hg_assignment,
        [HG_IS_CALL] = call,
        [HG_IS_IF] = choose,
        [HG_IS_SWITCH] = choose,
        [HG_IS_FOR] = for_loop,
        [HG_IS_WHILE] = while_loop,
        [HG_IS_UNTIL] = while_loop,
        [HG_IS_TRY] = try_block,
        [HG_IS_GLOBAL] = declare,
        [HG_IS_PERSISTENT] = declare};
    if (followers[node->kind] != NULL) {
        followers[node->kind](frame, node);
    } else if (node->kind >= HG_IS_RETURN && node->kind <= HG_IS_CONTINUE) {
        frame->exits[node->kind - HG_IS_RETURN] = ALWAYS;
    } else if (node->kind == HG_IS_UNREADABLE) {
        hg_raise(frame->reading, HG_IS_REFUSED, "it has a statement that cannot be read");
    }
}

static hg_quantity fork_holds(void *user, int side) {
    return side == 0 ? ((const statement *)user)->fork : ALWAYS;
}

static void follow_again(void *user, int side) {
    (void)side;
    hg_follow_statement(((const statement *)user)->frame, ((const statement *)user)->node);
}

static void recover(statement *given, hg_setback trouble) {
    hg_reading *const reading = given->frame->reading;
    const char *const cause = hg_cause(reading);
    if (trouble == HG_IS_LOST) {
        reading->has_skipped = true;
        if (!hg_lose_results(given->frame, given->node, hg_new_unknown(reading, cause))) {
            hg_raise(reading, HG_IS_REFUSED, "%s", cause);
        }
        return;
    }
    if (++reading->fork_count > MOST_FORKS) {
        hg_raise(reading, HG_IS_REFUSED, "%s in too many ways", cause);
    }
    given->fork = reading->fork;
    hg_follow_branches(given->frame, &(hg_branches){2, fork_holds, follow_again, given, true});
}

void hg_follow_statement(hg_call_frame *frame, const hg_syntax *node) {
    hg_reading *const reading = frame->reading;
    if (node->kind == HG_IS_BLOCK) {
        follow_sequence((sequence){.frame = frame, .node = node->first, .count = node->part_count});
        return;
    }
    note_place(frame, node);
    const int trail_count = reading->trail_count;
    hg_unit *const unit = frame->unit;
    statement given = {frame, node, NEVER};
    const hg_setback trouble = hg_attempt(reading, follow_statement, &given);
    if (trouble == HG_NO_TROUBLE) {
        return;
    }
    frame->unit = unit;
    frame->indexed.array = NULL;
    if (trouble != HG_IS_LOST && trouble != HG_FORKS) {
        hg_raise_again(reading, trouble);
    }
    hg_undo(reading, trail_count);
    recover(&given, trouble);
}
