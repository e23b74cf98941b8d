/* Tokens to nodes, by recursive descent. From the loosest: |, &, comparisons, + and -, * and / and
 * juxtaposition, signs, ^. */
#include "language/boundary.h"

#include <string.h>

static bool is_time(const hg_token *token) {
    return token->kind == HG_TOKEN_NAME && strcmp(token->symbol->name, "t") == 0;
}

static hg_tape *tape_of(const hg_reader *reader) {
    return &reader->model->tape;
}

static bool accept(hg_reader *reader, hg_token_kind kind) {
    const bool found = reader->token->kind == kind;
    reader->token += found;
    return found;
}

static bool is_decimal_comma(const hg_reader *reader, const hg_token *token) {
    return token->kind == HG_TOKEN_COMMA && token > reader->line.tokens &&
           token[-1].kind == HG_TOKEN_NUMBER && token[1].kind == HG_TOKEN_NUMBER &&
           token[-1].end == token->start && token->end == token[1].start;
}

static _Noreturn void refuse_comma(const hg_reader *reader, const hg_token *comma) {
    hg_refuse(reader, HG_SYNTAX, comma->start,
              "This looks like a decimal comma. Write a point, as in 0.5.");
}

_Noreturn void hg_refuse_token(const hg_reader *reader) {
    const hg_token *const token = reader->token;
    const char *cause = "An operator such as * or + is missing before this.";
    if (is_decimal_comma(reader, token)) {
        refuse_comma(reader, token);
    } else if (token->kind == HG_TOKEN_COMMA) {
        cause = "A comma only parts the arguments of a function. Between equations, use ; or a "
                "cell.";
    } else if (token->kind == HG_TOKEN_CLOSE) {
        cause = "This bracket closes nothing.";
    } else if (token->kind == HG_TOKEN_EQUALS || token->kind == HG_TOKEN_NOT) {
        cause = "An equation has one = outside all brackets, and conditions use <, <=, > and >=.";
    } else if (token->kind == HG_TOKEN_BAR) {
        cause = "This | has no partner. Write abs(...), or put a condition in brackets.";
    } else if (token->kind == HG_TOKEN_AND || hg_is_comparison(token->kind)) {
        cause = "A condition needs brackets around it, as in k*x*(x > 0).";
    } else if (token->kind == HG_TOKEN_COLON || token->kind == HG_TOKEN_DEFINE) {
        cause = "This has no meaning here. A definition begins with its name, as in F := k*x.";
    } else if (token->kind == HG_TOKEN_SEPARATOR) {
        cause = "Only one expression may stand here. Give several as a cell.";
    }
    hg_refuse(reader, HG_SYNTAX, token->start, "%s", cause);
}

/* The tape folds numbers unless the result is not finite. */
static int checked(const hg_reader *reader, const hg_token *at, int index) {
    const hg_node *const nodes = tape_of(reader)->nodes;
    const hg_node *const node = &nodes[index];
    if (node->op == HG_OP_DIVIDE && node->right == HG_ZERO) {
        hg_refuse(reader, HG_DOMAIN, at->start, "This divides by zero.");
    }
    if (node->left >= 0 && nodes[node->left].op == HG_OP_NUMBER &&
        (node->right < 0 || nodes[node->right].op == HG_OP_NUMBER)) {
        hg_refuse(reader, HG_DOMAIN, at->start, "This has no finite real value.%s",
                  node->op == HG_OP_POWER ? " For the cube root of a negative number, use cbrt."
                                          : "");
    }
    return index;
}

static hg_value combine(const hg_reader *reader, const hg_token *at, hg_op op, hg_value left,
                        hg_value right) {
    const int node = hg_tape_binary(tape_of(reader), op, left.node, right.node);
    return (hg_value){checked(reader, at, node), false};
}

static void close_bracket(hg_reader *reader, const hg_token *open) {
    static const char pairs[] = "()[]{}";
    const hg_token *const close = reader->token;
    const char *const text = reader->line.text;
    if (close->kind == HG_TOKEN_END || close->kind == HG_TOKEN_SEPARATOR ||
        (close->kind == HG_TOKEN_CLOSE &&
         strchr(pairs, text[close->start]) != strchr(pairs, text[open->start]) + 1)) {
        hg_refuse(reader, HG_SYNTAX, open->start, "This bracket is never closed.");
    }
    if (!accept(reader, HG_TOKEN_CLOSE)) {
        hg_refuse_token(reader);
    }
}

/* What stands in brackets or between commas starts afresh, even within |...|. */
static hg_value read_enclosed(hg_reader *reader) {
    const bool in_bars = reader->in_bars;
    reader->in_bars = false;
    const hg_value inner = hg_read_value(reader);
    reader->in_bars = in_bars;
    return inner;
}

static hg_value read_call(hg_reader *reader, const hg_token *name, const hg_function *function) {
    const hg_token *const open = reader->token++;
    const hg_token *tight = NULL; /* a comma between digits */
    bool spaced = false;
    int arguments[HG_MOST_ARGUMENTS] = {-1, -1, -1, -1};
    int count = 0;
    hg_value last;
    do {
        last = read_enclosed(reader);
        arguments[count < HG_MOST_ARGUMENTS ? count : 0] = last.node;
        if (count++ == 0 && hg_takes_condition(function) && !last.condition) {
            hg_refuse(reader, HG_SYNTAX, open[1].start,
                      "%s begins with a condition, such as x > 0.", function->name);
        }
        const hg_token *const comma = reader->token;
        tight = is_decimal_comma(reader, comma) ? comma : tight;
        spaced = spaced || (comma->kind == HG_TOKEN_COMMA && comma[1].start > comma->end);
    } while (accept(reader, HG_TOKEN_COMMA));
    close_bracket(reader, open);
    if (tight != NULL && (count > function->most || (spaced && tight[-1].value == 0.0))) {
        refuse_comma(reader, tight);
    }
    if (count < function->least || count > function->most) {
        hg_refuse(reader, HG_SYNTAX, name->start, "%s takes %d argument%s%s, not %d.",
                  function->name, function->most, function->form != NULL ? "s, as in " : "",
                  function->form != NULL ? function->form : "", count);
    }
    const int node = function->build != NULL
                         ? hg_function_node(function, tape_of(reader), arguments)
                         : (function->most == 1 ? hg_table_value(reader, name->symbol, arguments[0])
                                                : hg_slider_force(reader, name, arguments));
    return (hg_value){checked(reader, name, node), last.condition && node == last.node};
}

/* The mu(1 - x^2) of a pasted formula. Any other name before a bracket might be a function. */
static bool is_typeset_factor(const hg_token *name) {
    return name->order > 0 || (name->typeset && name[2].kind == HG_TOKEN_NUMBER &&
                               (name[3].kind == HG_TOKEN_PLUS || name[3].kind == HG_TOKEN_MINUS));
}

/* The caller's table of that name; or F(t), if tables may follow and F ends in no function. */
static bool is_table(const hg_reader *reader, const hg_symbol *symbol,
                     const hg_function *function) {
    if (symbol->order > 0 || symbol->defined ||
        (hg_is_reserved(function) && strcmp(symbol->name, function->name) == 0)) {
        return false;
    }
    bool follows = reader->model->source.tables_follow && !symbol->declared && function == NULL &&
                   hg_time_argument(reader->token) > 0;
    for (const char *rest = symbol->name + 1; follows && rest[0] != '\0' && rest[1] != '\0';
         rest++) {
        follows = hg_function_find(rest) == NULL;
    }
    return symbol->offered != NULL || follows;
}

/* Reads the bracket of u(0), in a condition of a boundary value problem. */
static int read_point_value(hg_reader *reader, const hg_token *name) {
    hg_model *const model = reader->model;
    hg_boundary *const boundary = model->boundary;
    const int index = hg_name_node(reader, name);
    const hg_node leaf = model->tape.nodes[index];
    if (reader->token->kind != HG_TOKEN_OPEN || reader->depth >= HG_MAX_NESTING) {
        hg_refuse(reader, HG_SYNTAX, name->start,
                  "In a condition an unknown needs its point, as in u(0) = 0 or u'(1) = 2.");
    }
    const hg_token *const open = reader->token++;
    reader->line.role = HG_GUESS; /* so that an unknown in the point is one */
    reader->depth++;
    const int point = hg_read_sum(reader);
    reader->depth--;
    reader->line.role = HG_CONDITION;
    if (reader->token->kind != HG_TOKEN_CLOSE) {
        hg_refuse_token(reader);
    }
    reader->token++;
    if (model->tape.nodes[point].depends != 0) {
        hg_refuse(reader, HG_SYNTAX, open[1].start, "The point of a condition must be a constant.");
    }
    if (boundary->value_count == HG_MAX_POINT_VALUES) {
        hg_refuse(reader, HG_LIMIT, name->start, "The conditions may hold at most %d values.",
                  HG_MAX_POINT_VALUES);
    }
    const int first = leaf.op == HG_OP_POSITION
                          ? 0
                          : (leaf.op == HG_OP_VELOCITY ? model->coordinates : model->state_count);
    boundary->values = hg_reserve(reader->context, boundary->values,
                                  (size_t)boundary->value_count + 1, sizeof(hg_point_value));
    boundary->values[boundary->value_count] =
        (hg_point_value){first + leaf.index, point, reader->line.text};
    return hg_tape_leaf(&model->tape, HG_OP_PARAMETER, HG_MAX_PARAMETERS + boundary->value_count++);
}

static hg_value read_name(hg_reader *reader, const hg_token *name) {
    if (name->symbol->defined) {
        if (!name->symbol->has_value || name->order > 0) {
            hg_refuse(reader, HG_SYNTAX, name->start,
                      "A definition must come before those that use it, and takes no prime.");
        }
        return name->symbol->value;
    }
    if (reader->line.role == HG_CONDITION && name->symbol->coordinate >= 0) {
        return (hg_value){read_point_value(reader, name), false};
    }
    if (reader->token->kind == HG_TOKEN_OPEN && !is_typeset_factor(name)) {
        const hg_function *const function = hg_function_find(name->symbol->name);
        if (is_table(reader, name->symbol, function)) {
            return read_call(reader, name, &(hg_function){name->symbol->name, NULL, 0, 1, 1, NULL});
        }
        /* With a parameter h, h(x) could be a step or a product; H(x) is always the step. */
        hg_symbol *const symbol = name->symbol;
        const bool respelt = function != NULL && (strcmp(symbol->name, function->name) != 0 ||
                                                  !hg_is_reserved(function));
        if (function == NULL || symbol->coordinate >= 0 ||
            (respelt && (symbol->declared || symbol->parameter >= 0))) {
            hg_refuse_function(reader, name);
        }
        symbol->taken = symbol->taken || respelt;
        return read_call(reader, name, function);
    }
    return (hg_value){hg_name_node(reader, name), false};
}

static hg_value read_bars(hg_reader *reader, const hg_token *open) {
    const bool in_bars = reader->in_bars;
    reader->in_bars = true;
    const int inner = hg_read_sum(reader);
    reader->in_bars = in_bars;
    if (!accept(reader, HG_TOKEN_BAR)) {
        reader->token = is_decimal_comma(reader, reader->token) ? reader->token : open;
        hg_refuse_token(reader);
    }
    return (hg_value){hg_tape_abs(tape_of(reader), inner), false};
}

static hg_value read_atom(hg_reader *reader) {
    const hg_token *const token = reader->token;
    if (accept(reader, HG_TOKEN_NUMBER)) {
        return (hg_value){hg_tape_number(tape_of(reader), token->value), false};
    }
    if (accept(reader, HG_TOKEN_NAME)) {
        return read_name(reader, token);
    }
    if (accept(reader, HG_TOKEN_BAR)) {
        return read_bars(reader, token);
    }
    if (!accept(reader, HG_TOKEN_OPEN)) {
        hg_refuse(reader, HG_SYNTAX, token->start,
                  "A number, a name or a bracket is missing here.");
    }
    const hg_value inner = read_enclosed(reader);
    close_bracket(reader, token);
    return inner;
}

static hg_value read_power(hg_reader *reader) {
    const hg_value base = read_atom(reader);
    const hg_token *const caret = reader->token;
    if (!accept(reader, HG_TOKEN_POWER)) {
        return base;
    }
    const bool negative = accept(reader, HG_TOKEN_MINUS);
    (void)accept(reader, HG_TOKEN_PLUS);
    hg_value exponent = read_atom(reader);
    const hg_token *const next = reader->token;
    if (next->kind == HG_TOKEN_POWER) {
        hg_refuse(reader, HG_SYNTAX, next->start,
                  "A power of a power can be read in two ways. Write (a^b)^c or a^(b^c).");
    }
    /* x^2v is a product, but e^2t may not be. */
    if (!caret->typeset && is_time(next) && next->start == next[-1].end &&
        next[-1].kind == HG_TOKEN_NUMBER && tape_of(reader)->nodes[base.node].depends == 0) {
        hg_refuse(reader, HG_SYNTAX, next->start,
                  "This may belong to the exponent or be a factor. Write a^(2*t) or a^2*t.");
    }
    if (negative) {
        exponent.node = hg_tape_negate(tape_of(reader), exponent.node);
    }
    return combine(reader, caret, HG_OP_POWER, base, exponent);
}

static hg_value need_condition(const hg_reader *reader, const hg_token *at, hg_value value) {
    if (!value.condition) {
        hg_refuse(reader, HG_SYNTAX, at->start,
                  "&, | and ~ take conditions, as in (x > 0 & v > 0) and ~(x > 0).");
    }
    return value;
}

static hg_value negation(const hg_reader *reader, hg_value value) {
    return (hg_value){hg_tape_subtract(tape_of(reader), HG_ONE, value.node), true};
}

static hg_value conjunction(const hg_reader *reader, hg_value left, hg_value right) {
    return (hg_value){hg_tape_multiply(tape_of(reader), left.node, right.node), true};
}

/* Every nesting passes through here. */
static hg_value read_signed(hg_reader *reader) {
    const hg_token *const token = reader->token;
    if (reader->depth++ > HG_MAX_NESTING) {
        hg_refuse(reader, HG_LIMIT, token->start, "An expression may be nested %d deep at most.",
                  HG_MAX_NESTING);
    }
    hg_value value;
    if (accept(reader, HG_TOKEN_MINUS)) {
        const int node = read_signed(reader).node;
        value = (hg_value){hg_tape_negate(tape_of(reader), node), false};
    } else if (accept(reader, HG_TOKEN_PLUS)) {
        value = read_signed(reader);
    } else if (accept(reader, HG_TOKEN_NOT)) {
        value = negation(reader, need_condition(reader, token, read_signed(reader)));
    } else {
        value = read_power(reader);
    }
    reader->depth--;
    return value;
}

/* After an operand, a bar begins |...| if its partner comes before any comparison. Else it is or.
 */
static bool opens_bars(const hg_token *bar) {
    int brackets = 0;
    int bars = 0;
    bool after_operand = false;
    for (const hg_token *at = bar + 1; at->kind > HG_TOKEN_SEPARATOR && brackets >= 0; at++) {
        if (hg_is_comparison(at->kind)) {
            break;
        }
        brackets += (at->kind == HG_TOKEN_OPEN) - (at->kind == HG_TOKEN_CLOSE);
        if (at->kind != HG_TOKEN_BAR) {
            after_operand = hg_ends_operand(at->kind);
        } else if (brackets == 0 && (bars += after_operand ? -1 : 1) < 0) {
            return true;
        }
    }
    return false;
}

/* x^3(t) and x'(t - 1) look like products, but are not meant as such. */
static void refuse_time_argument(const hg_reader *reader) {
    const hg_token *const open = reader->token;
    if (open->kind != HG_TOKEN_OPEN || !is_time(&open[1])) {
        return;
    }
    const bool of_state = open[-1].kind == HG_TOKEN_NAME && open[-1].symbol->coordinate >= 0;
    if (open[2].kind == HG_TOKEN_CLOSE || of_state) {
        hg_refuse(reader, HG_SYNTAX, open->start,
                  "This may be an argument or a factor. Write x(t)^3 for x^3(t), and put * before "
                  "a factor. There are no delays.");
    }
}

static bool is_juxtaposed(const hg_reader *reader) {
    const hg_token_kind kind = reader->token->kind;
    refuse_time_argument(reader);
    return kind == HG_TOKEN_NAME || kind == HG_TOKEN_OPEN ||
           (kind == HG_TOKEN_BAR && !reader->in_bars && opens_bars(reader->token));
}

static hg_value read_product(hg_reader *reader) {
    hg_value value = read_signed(reader);
    for (bool divided = false;;) {
        const hg_token *const at = reader->token;
        if (accept(reader, HG_TOKEN_TIMES) || accept(reader, HG_TOKEN_OVER)) {
            divided = at->kind == HG_TOKEN_OVER;
        } else if (!is_juxtaposed(reader)) {
            return value;
        } else if (divided) {
            hg_refuse(reader, HG_SYNTAX, at->start,
                      "This may be above the line or below it. Write a/b*c or a/(b*c).");
        }
        value = combine(reader, at, divided ? HG_OP_DIVIDE : HG_OP_MULTIPLY, value,
                        read_signed(reader));
    }
}

static hg_value read_terms(hg_reader *reader) {
    hg_value value = read_product(reader);
    for (const hg_token *at = reader->token;
         accept(reader, HG_TOKEN_PLUS) || accept(reader, HG_TOKEN_MINUS); at = reader->token) {
        value = combine(reader, at, at->kind == HG_TOKEN_PLUS ? HG_OP_ADD : HG_OP_SUBTRACT, value,
                        read_product(reader));
    }
    return value;
}

int hg_read_sum(hg_reader *reader) {
    return read_terms(reader).node;
}

int hg_read_signed_sum(hg_reader *reader) {
    const hg_value sum = read_terms(reader);
    hg_tape *const tape = tape_of(reader);
    return sum.condition ? hg_tape_subtract(tape, sum.node, hg_tape_number(tape, 0.5)) : sum.node;
}

int hg_margin(hg_tape *tape, int left, hg_token_kind comparison, int right) {
    const bool rising = hg_is_rising(comparison);
    return hg_tape_subtract(tape, rising ? right : left, rising ? left : right);
}

/* a <= b <= c is a range, where Octave would compare the truth of a <= b with c. */
static hg_value read_comparison(hg_reader *reader) {
    const hg_value first = read_terms(reader);
    const hg_token_kind direction = reader->token->kind;
    hg_value value = {HG_ONE, true};
    int left = first.node;
    while (hg_is_comparison(reader->token->kind)) {
        const hg_token *const at = reader->token++;
        if (hg_is_rising(at->kind) != hg_is_rising(direction)) {
            hg_refuse(reader, HG_SYNTAX, at->start, "A range must run one way, as in 1 <= x <= 2.");
        }
        const int right = hg_read_sum(reader);
        const bool strict = at->kind == HG_TOKEN_LESS || at->kind == HG_TOKEN_MORE;
        const int margin = checked(reader, at, hg_margin(tape_of(reader), left, at->kind, right));
        const hg_value holds = {hg_tape_step(tape_of(reader), margin, strict ? 0.0 : 1.0), true};
        value = conjunction(reader, value, holds);
        left = right;
    }
    return hg_is_comparison(direction) ? value : first;
}

static hg_value read_both(hg_reader *reader) {
    hg_value value = read_comparison(reader);
    for (const hg_token *at = reader->token; accept(reader, HG_TOKEN_AND); at = reader->token) {
        const hg_value right = need_condition(reader, at, read_comparison(reader));
        value = conjunction(reader, need_condition(reader, at, value), right);
    }
    return value;
}

hg_value hg_read_value(hg_reader *reader) {
    hg_value value = read_both(reader);
    for (const hg_token *at = reader->token; value.condition && accept(reader, HG_TOKEN_BAR);
         at = reader->token) {
        reader->token += at[1].kind == HG_TOKEN_BAR && at[1].start == at->end;
        const hg_value right = negation(reader, need_condition(reader, at, read_both(reader)));
        value = negation(reader, conjunction(reader, negation(reader, value), right));
    }
    return value;
}

void hg_begin_line(hg_reader *reader, hg_line line) {
    hg_poll(reader->context);
    reader->line = line;
    reader->token = line.tokens;
}

void hg_end_line(const hg_reader *reader) {
    if (reader->token->kind != HG_TOKEN_END) {
        hg_refuse_token(reader);
    }
}

int hg_read_expression(hg_reader *reader, hg_line line) {
    hg_begin_line(reader, line);
    const int node = hg_read_value(reader).node;
    hg_end_line(reader);
    return node;
}
