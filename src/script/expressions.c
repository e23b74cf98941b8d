/* Expressions. Operators of one rank make one chain, so that a long sum is not deep. */
#include "base/text.h"
#include "script/scanner.h"

#include <math.h>
#include <string.h>

typedef enum { EITHER, BOTH, OR, AND, COMPARISON, RANGE, SUM, PRODUCT, PREFIX, POWER } rank;

typedef struct {
    const char *symbol, *name;
    rank rank;
} infix;

/* A symbol stands before those that it starts with. */
static const infix INFIXES[] = {
    {"||", "||", EITHER},        {"&&", "&&", BOTH},        {"|", "or", OR},
    {"&", "and", AND},           {"<=", "le", COMPARISON},  {">=", "ge", COMPARISON},
    {"==", "eq", COMPARISON},    {"~=", "ne", COMPARISON},  {"!=", "ne", COMPARISON},
    {"<", "lt", COMPARISON},     {">", "gt", COMPARISON},   {":", "range", RANGE},
    {"+", "plus", SUM},          {"-", "minus", SUM},       {"**", "mpower", POWER},
    {".**", "power", POWER},     {"*", "mtimes", PRODUCT},  {"/", "mrdivide", PRODUCT},
    {"\\", "mldivide", PRODUCT}, {".*", "times", PRODUCT},  {"./", "rdivide", PRODUCT},
    {".\\", "ldivide", PRODUCT}, {"^", "mpower", POWER},    {".^", "power", POWER},
    {".'", "transpose", POWER},  {"'", "ctranspose", POWER}};

static bool is_among(char c, const char *set) {
    return c != '\0' && strchr(set, c) != NULL;
}

/* Passes an operator of this rank. In a matrix, a -b and a 'b' are two elements. */
static const infix *accept_infix(hg_scanner *scanner, rank wanted) {
    hg_scan_peek(scanner);
    const char *const at = scanner->at;
    for (size_t i = 0; i < sizeof INFIXES / sizeof INFIXES[0] && !scanner->failed; i++) {
        const infix *const found = &INFIXES[i];
        if (*at != *found->symbol) {
            continue;
        }
        const size_t length = strlen(found->symbol);
        if (strncmp(at, found->symbol, length) != 0) {
            continue;
        }
        const bool is_sign = found->rank == SUM && at[1] != ' ';
        const bool updates = (at[length] == '=' && is_among(at[length - 1], "+-*/^|&")) ||
                             (is_sign && at[1] == at[0] && is_among(at[2], ";,\n"));
        if (found->rank != wanted || updates ||
            (hg_scan_is_parted(scanner) && (is_sign || *at == '\''))) {
            return NULL;
        }
        scanner->at += length;
        return found;
    }
    return NULL;
}

hg_syntax *hg_script_text(hg_scanner *scanner) {
    const char quote = *scanner->at++;
    const char *end = scanner->at;
    while (*end != '\n' && (*end != quote || end[1] == quote)) {
        end += *end == quote || (quote == '"' && *end == '\\' && end[1] != '\n') ? 2 : 1;
    }
    char *const text = hg_scan_take(scanner, (size_t)(end - scanner->at));
    char *to = text;
    for (const char *from = text; *from != '\0'; from++) {
        if (quote == '"' && *from == '\\' && from[1] != '\0') {
            *to++ = *from++;
        } else if (*from == quote) {
            from++;
        }
        *to++ = *from;
    }
    *to = '\0';
    hg_scan_expect(scanner, quote == '"' ? "\"" : "'");
    return hg_syntax_new(scanner, quote == '"' ? HG_IS_QUOTED : HG_IS_TEXT, text);
}

static hg_syntax *number(hg_scanner *scanner) {
    hg_syntax *const node = hg_syntax_new(scanner, HG_IS_NUMBER, NULL);
    const char *at =
        scanner->at + hg_read_number(scanner->pool->context, scanner->at, &node->number);
    node->number = isnan(node->number) ? 0.0 : node->number;
    if (at[-1] == '.' && (is_among(*at, "*/\\^'") || strncmp(at, "..", 2) == 0)) {
        at--; /* 1./x */
    } else if (is_among(*at, "ijIJ") && hg_scan_name_length(at) == 1) {
        node->kind = HG_IS_IMAGINARY;
        at++;
    }
    scanner->failed |= hg_scan_name_length(at) > 0;
    scanner->at = at;
    return node;
}

/* Whether the symbol comes next and stands alone, as : does in a(:, 1) and ~ in [~, k]. */
static bool accept_alone(hg_scanner *scanner, const char *symbols) {
    const bool alone = is_among(hg_scan_peek(scanner), symbols) &&
                       is_among(scanner->at[1 + strspn(&scanner->at[1], " ")], ",)]}");
    scanner->at += alone;
    return alone;
}

static hg_syntax *subscripts(hg_scanner *scanner, hg_syntax_kind kind) {
    const char *const closing = kind == HG_IS_BRACES ? "}" : ")";
    hg_syntax *const node = hg_syntax_new(scanner, kind, NULL);
    const char outer = scanner->bracket;
    scanner->bracket = '(';
    if (hg_scan_peek(scanner) != *closing) {
        do {
            hg_syntax_add(node, accept_alone(scanner, ":")
                                    ? hg_syntax_new(scanner, HG_IS_COLON, NULL)
                                    : hg_script_expression(scanner));
        } while (hg_scan_accept(scanner, ","));
    }
    hg_scan_expect(scanner, closing);
    scanner->bracket = outer;
    return node;
}

static hg_syntax *bracketed(hg_scanner *scanner) {
    hg_syntax *const inside = subscripts(scanner, HG_IS_BRACKETS);
    scanner->failed |= inside->part_count != 1;
    return scanner->failed ? inside : inside->first;
}

static hg_syntax *rows(hg_scanner *scanner, hg_syntax_kind kind, const char *closing) {
    hg_syntax *const node = hg_syntax_new(scanner, kind, NULL);
    const char outer = scanner->bracket;
    scanner->bracket = '[';
    hg_syntax *row = NULL;
    while (!scanner->failed && !hg_scan_accept(scanner, closing)) {
        if (hg_scan_accept(scanner, ";") || hg_scan_accept(scanner, "\n")) {
            row = NULL;
        } else if (!hg_scan_accept(scanner, ",")) {
            if (row == NULL) {
                row = hg_syntax_add(node, hg_syntax_new(scanner, HG_IS_LIST, NULL))->last;
            }
            hg_syntax_add(row, accept_alone(scanner, "~!")
                                   ? hg_syntax_new(scanner, HG_IS_TILDE, NULL)
                                   : hg_script_expression(scanner));
        }
    }
    scanner->bracket = outer;
    return node;
}

hg_syntax *hg_script_names(hg_scanner *scanner, const char *closing) {
    hg_syntax *const list = hg_syntax_new(scanner, HG_IS_LIST, NULL);
    const char outer = scanner->bracket;
    scanner->bracket = '(';
    while (!scanner->failed && !hg_scan_accept(scanner, closing)) {
        const bool ignored = hg_scan_accept(scanner, "~") || hg_scan_accept(scanner, "!");
        hg_syntax_add(list, hg_syntax_new(scanner, ignored ? HG_IS_TILDE : HG_IS_NAME,
                                          ignored ? "~" : hg_scan_name(scanner, false)));
        if (hg_scan_accept(scanner, "=")) {
            hg_syntax_add(list->last, hg_script_expression(scanner));
        }
        hg_scan_accept(scanner, ",");
    }
    scanner->bracket = outer;
    return list;
}

static hg_syntax *handle(hg_scanner *scanner) {
    const char *const start = scanner->at - 1;
    if (!hg_scan_accept(scanner, "(")) {
        return hg_syntax_new(scanner, HG_IS_HANDLE, hg_scan_name(scanner, true));
    }
    hg_syntax *const node = hg_syntax_new(scanner, HG_IS_LAMBDA, NULL);
    hg_syntax_add(node, hg_script_names(scanner, ")"));
    hg_syntax_add(node, hg_script_expression(scanner));
    node->text = hg_take_text(scanner->pool, start, (size_t)(scanner->at - start));
    return node;
}

static hg_syntax *primary(hg_scanner *scanner) {
    static const char digits[] = "0123456789";
    const char next = hg_scan_peek(scanner);
    if (is_among(next, digits) || (next == '.' && is_among(scanner->at[1], digits))) {
        return number(scanner);
    }
    if (next == '\'' || next == '"') {
        return hg_script_text(scanner);
    }
    if (hg_scan_accept(scanner, "(")) {
        return bracketed(scanner);
    }
    if (hg_scan_accept(scanner, "[")) {
        return rows(scanner, HG_IS_MATRIX, "]");
    }
    if (hg_scan_accept(scanner, "{")) {
        return rows(scanner, HG_IS_CELL, "}");
    }
    if (hg_scan_accept(scanner, "@")) {
        return handle(scanner);
    }
    const char *const name = hg_scan_name(scanner, false);
    return hg_syntax_new(scanner, strcmp(name, "end") == 0 ? HG_IS_END : HG_IS_NAME, name);
}

/* NULL if none follows. */
static hg_syntax *index_step(hg_scanner *scanner) {
    const char next = hg_scan_peek(scanner);
    if (scanner->failed || hg_scan_is_parted(scanner)) {
        return NULL;
    }
    if (next == '(' || next == '{') {
        scanner->at++;
        return subscripts(scanner, next == '(' ? HG_IS_BRACKETS : HG_IS_BRACES);
    }
    if (hg_scan_accept(scanner, ".(")) {
        return hg_syntax_add(hg_syntax_new(scanner, HG_IS_FIELD, NULL), bracketed(scanner));
    }
    if (next == '.' && hg_scan_name_length(&scanner->at[1 + strspn(&scanner->at[1], " ")]) > 0) {
        scanner->at++;
        return hg_syntax_new(scanner, HG_IS_FIELD, hg_scan_name(scanner, false));
    }
    return NULL;
}

static hg_syntax *indexed(hg_scanner *scanner, hg_syntax *base) {
    hg_syntax *node = NULL;
    for (hg_syntax *step = index_step(scanner); step != NULL; step = index_step(scanner)) {
        if (node == NULL) {
            node = hg_syntax_add(hg_syntax_new(scanner, HG_IS_INDEX, NULL), base);
        }
        hg_syntax_add(node, step);
    }
    return node != NULL ? node : base;
}

static hg_syntax *ranked(hg_scanner *scanner, rank level);

/* A sign binds less than a power, but may follow one: -a^-b is -(a^(-b)). */
static hg_syntax *prefixed(hg_scanner *scanner, bool is_exponent) {
    const char next = hg_scan_peek(scanner);
    hg_syntax *node = NULL;
    hg_scan_descend(scanner);
    if (is_among(next, "+-~!")) {
        scanner->at++;
        node = hg_syntax_add(hg_syntax_new(scanner, HG_IS_CHAIN, NULL),
                             prefixed(scanner, is_exponent));
        const char *const name = next == '+' ? "uplus" : next == '-' ? "uminus" : "not";
        hg_syntax_add(node, hg_syntax_new(scanner, HG_IS_STEP, name));
    } else {
        node = is_exponent ? indexed(scanner, primary(scanner)) : ranked(scanner, POWER);
    }
    scanner->depth--;
    return node;
}

static hg_syntax *operand(hg_scanner *scanner, rank level) {
    if (level == POWER) {
        return prefixed(scanner, true);
    }
    return level == PRODUCT ? prefixed(scanner, false) : ranked(scanner, level + 1);
}

static hg_syntax *ranked(hg_scanner *scanner, rank level) {
    hg_syntax *const first =
        level == POWER ? indexed(scanner, primary(scanner)) : operand(scanner, level);
    const infix *found = accept_infix(scanner, level);
    if (found == NULL) {
        return first;
    }
    const bool is_chain = level > BOTH && level != RANGE;
    const hg_syntax_kind other = level == RANGE  ? HG_IS_RANGE
                                 : level == BOTH ? HG_IS_BOTH
                                                 : HG_IS_EITHER;
    hg_syntax *const node = hg_syntax_new(scanner, is_chain ? HG_IS_CHAIN : other, NULL);
    hg_syntax_add(node, first);
    for (; found != NULL; found = accept_infix(scanner, level)) {
        hg_syntax *const owner =
            is_chain ? hg_syntax_add(node, hg_syntax_new(scanner, HG_IS_STEP, found->name))->last
                     : node;
        if (strchr(found->symbol, '\'') == NULL) {
            hg_syntax_add(owner, operand(scanner, level));
        }
    }
    scanner->failed |= level == RANGE && node->part_count > 3;
    return level == POWER ? indexed(scanner, node) : node; /* Octave's a'(:) */
}

hg_syntax *hg_script_expression(hg_scanner *scanner) {
    return ranked(scanner, EITHER);
}
