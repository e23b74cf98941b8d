/* Statements, functions and files. */
#include "script/scanner.h"

#include <string.h>

static const char ENDS[] = "end endif endfor endparfor endwhile endswitch endfunction "
                           "end_try_catch end_unwind_protect endmethods endproperties endclassdef ";
static const char DIVIDERS[] = "else elseif case otherwise catch until unwind_protect_cleanup ";

/* Functions nest less deeply than this. A file that seems to has functions without an end. */
enum { MAX_NESTED_FUNCTIONS = 20 };

typedef struct {
    hg_scanner scanner;
    bool functions_end; /* or else each lasts until the next */
    bool lacks_end;     /* one of them did not */
    int open_functions;
    bool in_class;
} parser;

static hg_syntax *block(parser *p);

static bool accept_word(hg_scanner *scanner, const char *words) {
    const bool found = hg_scan_sees(scanner, words);
    scanner->at += found ? hg_scan_name_length(scanner->at) : 0;
    return found;
}

static bool at_separator(hg_scanner *scanner) {
    return strchr(",;\n", hg_scan_peek(scanner)) != NULL;
}

static void skip_separators(hg_scanner *scanner) {
    while (hg_scan_accept(scanner, "\n") || hg_scan_accept(scanner, ";") ||
           hg_scan_accept(scanner, ",")) {
    }
}

static hg_syntax *unless_failed(hg_scanner *scanner, hg_syntax *node) {
    if (!scanner->failed) {
        return node;
    }
    scanner->failed = false;
    hg_scan_skip_line(scanner);
    return hg_syntax_new(scanner, HG_IS_UNREADABLE, NULL);
}

static hg_syntax *heading(hg_scanner *scanner) {
    return unless_failed(scanner, hg_script_expression(scanner));
}

static hg_syntax *closed(parser *p, hg_syntax *node) {
    accept_word(&p->scanner, ENDS);
    return node;
}

/* The cases of if and of switch. */
static hg_syntax *choices(parser *p, hg_syntax *node, const char *further, const char *last) {
    while (accept_word(&p->scanner, further)) {
        hg_syntax_add(node, heading(&p->scanner));
        hg_syntax_add(node, block(p));
    }
    if (accept_word(&p->scanner, last)) {
        hg_syntax_add(node, block(p));
    }
    return closed(p, node);
}

static hg_syntax *for_loop(parser *p, hg_syntax *node) {
    hg_scanner *const scanner = &p->scanner;
    const bool in_brackets = hg_scan_accept(scanner, "(");
    hg_syntax_add(node, hg_syntax_new(scanner, HG_IS_NAME, hg_scan_name(scanner, false)));
    hg_scan_expect(scanner, "=");
    hg_syntax *const values = hg_script_expression(scanner);
    if (in_brackets) {
        hg_scan_expect(scanner, ")");
    }
    hg_syntax_add(node, unless_failed(scanner, values));
    return closed(p, hg_syntax_add(node, block(p)));
}

static hg_syntax *try_block(parser *p, hg_syntax *node) {
    hg_scanner *const scanner = &p->scanner;
    hg_syntax_add(node, block(p));
    node->text = "";
    if (accept_word(scanner, "catch ") && !at_separator(scanner) && !hg_scan_sees(scanner, ENDS)) {
        const char *const after = scanner->at + hg_scan_name_length(scanner->at);
        if (strchr(",;\n%#", after[strspn(after, " ")]) != NULL) {
            node->text = hg_scan_name(scanner, false);
        }
    }
    return closed(p, hg_syntax_add(node, block(p)));
}

static hg_syntax *function(parser *p, hg_syntax *node) {
    hg_scanner *const scanner = &p->scanner;
    const bool has_list = hg_scan_accept(scanner, "[");
    hg_syntax *const outputs =
        has_list ? hg_script_names(scanner, "]") : hg_syntax_new(scanner, HG_IS_LIST, NULL);
    node->text = has_list ? "" : hg_scan_name(scanner, true);
    if (hg_scan_accept(scanner, "=")) {
        if (!has_list) {
            hg_syntax_add(outputs, hg_syntax_new(scanner, HG_IS_NAME, node->text));
        }
        node->text = hg_scan_name(scanner, true);
    }
    hg_syntax *const inputs = hg_scan_accept(scanner, "(")
                                  ? hg_script_names(scanner, ")")
                                  : hg_syntax_new(scanner, HG_IS_LIST, NULL);
    hg_syntax_add(hg_syntax_add(node, outputs), unless_failed(scanner, inputs));
    if (++p->open_functions > MAX_NESTED_FUNCTIONS) {
        scanner->at += strlen(scanner->at);
    }
    hg_syntax_add(node, block(p));
    p->open_functions--;
    p->lacks_end |= !accept_word(scanner, ENDS);
    return node;
}

static hg_syntax *declaration(hg_scanner *scanner, hg_syntax *node) {
    while (!scanner->failed && !at_separator(scanner)) {
        hg_syntax_add(node, hg_syntax_new(scanner, HG_IS_NAME, hg_scan_name(scanner, false)));
        if (hg_scan_accept(scanner, "=")) {
            hg_syntax_add(node->last, hg_script_expression(scanner));
        }
    }
    return unless_failed(scanner, node);
}

/* As in hold on, or load -ascii data.txt. */
static bool is_command(const char *at) {
    const char *const after = at + hg_scan_name_length(at);
    const char *const word = after + strspn(after, " ");
    return after > at && word > after &&
           (hg_scan_name_length(word + (*word == '-')) > 0 || *word == '\'' || *word == '"');
}

static hg_syntax *command(hg_scanner *scanner) {
    hg_syntax *const call = hg_syntax_new(scanner, HG_IS_INDEX, NULL);
    hg_syntax_add(call, hg_syntax_new(scanner, HG_IS_NAME, hg_scan_name(scanner, false)));
    hg_syntax_add(call, hg_syntax_new(scanner, HG_IS_BRACKETS, NULL));
    while (!scanner->failed && !at_separator(scanner)) {
        const bool is_quoted = *scanner->at == '\'' || *scanner->at == '"';
        hg_syntax_add(call->last,
                      is_quoted
                          ? hg_script_text(scanner)
                          : hg_syntax_new(scanner, HG_IS_TEXT,
                                          hg_scan_take(scanner, strcspn(scanner->at, " ,;\n"))));
    }
    return call;
}

/* A node that shares the parts of another, and so can stand in a second place. */
static hg_syntax *twin(hg_scanner *scanner, const hg_syntax *node) {
    hg_syntax *const copy = hg_syntax_new(scanner, node->kind, NULL);
    *copy = *node;
    copy->next = NULL;
    return copy;
}

/* The value a + b of Octave's a += b and a++, or NULL. */
static hg_syntax *update(hg_scanner *scanner, const hg_syntax *target) {
    static const char *const updates[][2] = {{"++", "plus"},   {"--", "minus"},  {"+=", "plus"},
                                             {"-=", "minus"},  {"*=", "mtimes"}, {"/=", "mrdivide"},
                                             {"^=", "mpower"}, {".*=", "times"}, {"./=", "rdivide"},
                                             {".^=", "power"}, {"|=", "or"},     {"&=", "and"}};
    for (size_t i = 0; i < sizeof updates / sizeof updates[0]; i++) {
        if (hg_scan_accept(scanner, updates[i][0])) {
            hg_syntax *const one = hg_syntax_new(scanner, HG_IS_NUMBER, NULL);
            one->number = 1.0;
            hg_syntax *const step = hg_syntax_new(scanner, HG_IS_STEP, updates[i][1]);
            hg_syntax_add(step, strchr(updates[i][0], '=') ? hg_script_expression(scanner) : one);
            hg_syntax *const chain = hg_syntax_new(scanner, HG_IS_CHAIN, NULL);
            return hg_syntax_add(hg_syntax_add(chain, twin(scanner, target)), step);
        }
    }
    return NULL;
}

static hg_syntax *assignment(hg_scanner *scanner, hg_syntax *left, hg_syntax *value) {
    const bool is_list = left->kind == HG_IS_MATRIX && left->part_count == 1;
    hg_syntax *const node = hg_syntax_new(scanner, HG_IS_ASSIGNMENT, NULL);
    node->line = left->line;
    hg_syntax_add(node, is_list ? twin(scanner, left->first)
                                : hg_syntax_add(hg_syntax_new(scanner, HG_IS_LIST, NULL), left));
    return hg_syntax_add(node, value);
}

/* What follows left =. Octave's a = b = 0 becomes b = 0; a = b. */
static hg_syntax *assignments(hg_scanner *scanner, hg_syntax *left) {
    hg_syntax *const right = hg_script_expression(scanner);
    if (!hg_scan_accept(scanner, "=")) {
        return assignment(scanner, left, right);
    }
    hg_scan_descend(scanner);
    hg_syntax *const both = hg_syntax_new(scanner, HG_IS_BLOCK, NULL);
    hg_syntax_add(both, assignments(scanner, right));
    scanner->depth--;
    return hg_syntax_add(both, assignment(scanner, left, twin(scanner, right)));
}

static hg_syntax *simple_statement(hg_scanner *scanner) {
    hg_syntax *node = hg_syntax_new(scanner, HG_IS_CALL, NULL);
    hg_syntax *const left =
        is_command(scanner->at) ? command(scanner) : hg_script_expression(scanner);
    if (hg_scan_accept(scanner, "=")) {
        node = assignments(scanner, left);
    } else {
        hg_syntax *const value = update(scanner, left);
        node = value != NULL ? assignment(scanner, left, value) : hg_syntax_add(node, left);
    }
    scanner->failed |=
        !at_separator(scanner) && !hg_scan_sees(scanner, ENDS) && !hg_scan_sees(scanner, DIVIDERS);
    return unless_failed(scanner, node);
}

/* Whether the word arguments comes next, alone on its line but for attributes and a comment. */
static bool sees_arguments(const parser *p) {
    hg_scanner ahead = p->scanner;
    if (p->open_functions == 0 || !accept_word(&ahead, "arguments ")) {
        return false;
    }
    if (hg_scan_accept(&ahead, "(")) {
        hg_script_names(&ahead, ")");
    }
    return !ahead.failed && hg_scan_peek(&ahead) == '\n';
}

/* Of each line only the name and the default matter, and not the size, class and validators. */
static hg_syntax *arguments(parser *p) {
    hg_scanner *const scanner = &p->scanner;
    hg_syntax *const node = hg_syntax_new(scanner, HG_IS_ARGUMENTS, NULL);
    hg_scan_skip_line(scanner);
    for (skip_separators(scanner);
         *scanner->at != '\0' && !hg_scan_sees(scanner, "end endarguments ");
         skip_separators(scanner)) {
        hg_syntax *const input = hg_syntax_new(scanner, HG_IS_NAME, hg_scan_name(scanner, true));
        int open = 0;
        for (char next = hg_scan_peek(scanner);
             next != '\n' && next != '\0' && (open > 0 || next != '=');
             next = hg_scan_peek(scanner)) {
            open += (strchr("({[", next) != NULL) - (strchr(")}]", next) != NULL);
            scanner->at++;
        }
        if (hg_scan_accept(scanner, "=")) {
            hg_syntax_add(input, hg_script_expression(scanner));
        }
        hg_syntax_add(node, unless_failed(scanner, input));
    }
    accept_word(scanner, "end endarguments ");
    return node;
}

/* Of a class only the methods matter. */
static hg_syntax *section(parser *p) {
    hg_scanner *const scanner = &p->scanner;
    const bool is_kept = hg_scan_sees(scanner, "classdef methods ");
    if (p->open_functions > 0 ||
        !hg_scan_sees(scanner,
                      p->in_class ? "methods properties events enumeration " : "classdef ")) {
        return NULL;
    }
    p->in_class |= is_kept;
    hg_scan_skip_line(scanner);
    hg_syntax *const body = closed(p, block(p));
    return is_kept ? body : hg_syntax_new(scanner, HG_IS_BLOCK, NULL);
}

/* Passes the keyword that starts a statement, and gives its node; NULL if there is none. */
static hg_syntax *keyword(hg_scanner *scanner) {
    static const struct {
        const char *words;
        hg_syntax_kind kind;
    } keywords[] = {{"if ", HG_IS_IF},
                    {"switch ", HG_IS_SWITCH},
                    {"for parfor ", HG_IS_FOR},
                    {"while ", HG_IS_WHILE},
                    {"do ", HG_IS_UNTIL},
                    {"try ", HG_IS_TRY},
                    {"unwind_protect ", HG_IS_BLOCK},
                    {"function ", HG_IS_FUNCTION},
                    {"global ", HG_IS_GLOBAL},
                    {"persistent ", HG_IS_PERSISTENT},
                    {"break ", HG_IS_BREAK},
                    {"continue ", HG_IS_CONTINUE},
                    {"return ", HG_IS_RETURN}};
    for (size_t i = 0; i < sizeof keywords / sizeof keywords[0]; i++) {
        if (accept_word(scanner, keywords[i].words)) {
            return hg_syntax_new(scanner, keywords[i].kind, NULL);
        }
    }
    return NULL;
}

static hg_syntax *statement(parser *p) {
    hg_scanner *const scanner = &p->scanner;
    hg_syntax *const node = keyword(scanner);
    if (node == NULL) {
        hg_syntax *const found = sees_arguments(p) ? arguments(p) : section(p);
        return found != NULL ? found : simple_statement(scanner);
    }
    switch (node->kind) {
    case HG_IS_IF:
        hg_syntax_add(node, heading(scanner));
        return choices(p, hg_syntax_add(node, block(p)), "elseif ", "else ");
    case HG_IS_SWITCH:
        hg_syntax_add(node, heading(scanner));
        skip_separators(scanner);
        return choices(p, node, "case ", "otherwise ");
    case HG_IS_FOR:
        return for_loop(p, node);
    case HG_IS_WHILE:
        hg_syntax_add(node, heading(scanner));
        return closed(p, hg_syntax_add(node, block(p)));
    case HG_IS_UNTIL: {
        hg_syntax *const body = block(p);
        scanner->failed = !accept_word(scanner, "until ");
        return hg_syntax_add(hg_syntax_add(node, heading(scanner)), body);
    }
    case HG_IS_TRY:
        return try_block(p, node);
    case HG_IS_BLOCK:
        hg_syntax_add(node, block(p));
        accept_word(scanner, "unwind_protect_cleanup ");
        return closed(p, hg_syntax_add(node, block(p)));
    case HG_IS_FUNCTION:
        return function(p, node);
    case HG_IS_GLOBAL:
    case HG_IS_PERSISTENT:
        return declaration(scanner, node);
    default:
        return node;
    }
}

static hg_syntax *block(parser *p) {
    hg_scanner *const scanner = &p->scanner;
    hg_syntax *const node = hg_syntax_new(scanner, HG_IS_BLOCK, NULL);
    hg_scan_descend(scanner);
    for (skip_separators(scanner); *scanner->at != '\0'; skip_separators(scanner)) {
        if (hg_scan_sees(scanner, ENDS) || hg_scan_sees(scanner, DIVIDERS) ||
            (!p->functions_end && p->open_functions > 0 && hg_scan_sees(scanner, "function "))) {
            if (scanner->depth > 1) {
                break;
            }
            scanner->failed = true;
            hg_syntax_add(node, unless_failed(scanner, NULL));
        } else {
            hg_syntax_add(node, statement(p));
        }
    }
    scanner->depth--;
    return node;
}

/* A copy with one kind of blank and of new line, and without a byte order mark. */
static const char *normalized(hg_pool *pool, const char *bytes, size_t length) {
    char *const text = HG_TAKE(pool, char, length + 2);
    char *to = text;
    for (size_t i = length >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0; i < length; i++) {
        if (bytes[i] == '\n' || bytes[i] == '\r') {
            i += bytes[i] == '\r' && i + 1 < length && bytes[i + 1] == '\n';
            *to++ = '\n';
        } else {
            *to++ = (unsigned char)bytes[i] < ' ' ? ' ' : bytes[i];
        }
    }
    *to = '\n';
    return text;
}

const hg_syntax *hg_script_parse(hg_context *context, const char *bytes, size_t length) {
    if (length > HG_SCRIPT_MAX_BYTES) {
        hg_abandon(context, HG_LIMIT, "The file has %zu bytes; the limit is %d.", length,
                   HG_SCRIPT_MAX_BYTES);
    }
    hg_pool pool = {.context = context};
    const char *const text = normalized(&pool, bytes, length);
    const hg_scanner start = {.pool = &pool, .start = text, .at = text, .line = 1};
    parser nesting = {.scanner = start, .functions_end = true};
    const hg_syntax *const tree = block(&nesting);
    return nesting.lacks_end ? block(&(parser){.scanner = start}) : tree;
}
