/* Blanks, comments, words and symbols. */
#include "script/scanner.h"

#include <string.h>

static const char *line_end(const char *at) {
    return at + strcspn(at, "\n");
}

/* Whether the line that starts here holds only %{ or %}, as brace says. */
static bool is_fence(const char *line, char brace) {
    line += strspn(line, " ");
    return (line[0] == '%' || line[0] == '#') && line[1] == brace &&
           line[2 + strspn(&line[2], " ")] == '\n';
}

static void next_line(hg_scanner *scanner) {
    hg_scan_skip_line(scanner);
    if (*scanner->at == '\n') {
        scanner->at++;
        scanner->line++;
    }
}

/* Stops at the end of the comment's last line. Blocks of comments nest. */
static void skip_comment(hg_scanner *scanner) {
    const char *line = scanner->at;
    while (line > scanner->start && line[-1] == ' ') {
        line--;
    }
    int open = (line == scanner->start || line[-1] == '\n') && is_fence(line, '{');
    while (open > 0 && *scanner->at != '\0') {
        next_line(scanner);
        open += is_fence(scanner->at, '{') - is_fence(scanner->at, '}');
    }
    hg_scan_skip_line(scanner);
}

void hg_scan_skip_line(hg_scanner *scanner) {
    scanner->at = line_end(scanner->at);
}

char hg_scan_peek(hg_scanner *scanner) {
    for (bool continued = false;;) {
        while (*scanner->at == ' ') {
            scanner->at++;
        }
        const char next = *scanner->at;
        if (next == '%' || next == '#') {
            skip_comment(scanner);
            if (continued) {
                next_line(scanner);
            }
        } else if ((next == '.' && strncmp(scanner->at, "...", 3) == 0) ||
                   (next == '\n' && scanner->bracket == '(')) {
            next_line(scanner);
            continued = true;
        } else {
            return next;
        }
    }
}

bool hg_scan_is_parted(const hg_scanner *scanner) {
    return scanner->bracket == '[' && (scanner->at[-1] == ' ' || scanner->at[-1] == '\n');
}

bool hg_scan_accept(hg_scanner *scanner, const char *symbol) {
    if (hg_scan_peek(scanner) != *symbol || scanner->failed ||
        strncmp(scanner->at, symbol, strlen(symbol)) != 0) {
        return false;
    }
    scanner->at += strlen(symbol);
    scanner->line += symbol[0] == '\n';
    return true;
}

void hg_scan_expect(hg_scanner *scanner, const char *symbol) {
    scanner->failed = !hg_scan_accept(scanner, symbol);
}

size_t hg_scan_name_length(const char *text) {
    size_t length = 0;
    for (;; length++) {
        const char c = text[length];
        if (!((c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' ||
              (length > 0 && c >= '0' && c <= '9'))) {
            return length;
        }
    }
}

bool hg_scan_sees(hg_scanner *scanner, const char *words) {
    hg_scan_peek(scanner);
    const size_t length = hg_scan_name_length(scanner->at);
    for (; length > 0 && *words != '\0'; words += strcspn(words, " ") + 1) {
        if (strncmp(words, scanner->at, length) == 0 && words[length] == ' ') {
            return true;
        }
    }
    return false;
}

char *hg_scan_take(hg_scanner *scanner, size_t length) {
    scanner->at += length;
    return hg_take_text(scanner->pool, scanner->at - length, length);
}

const char *hg_scan_name(hg_scanner *scanner, bool dotted) {
    hg_scan_peek(scanner);
    const char *const at = scanner->at;
    size_t length = hg_scan_name_length(at);
    scanner->failed |= length == 0;
    while (dotted && at[length] == '.' && hg_scan_name_length(&at[length + 1]) > 0) {
        length += 1 + hg_scan_name_length(&at[length + 1]);
    }
    return hg_scan_take(scanner, length);
}

void hg_scan_descend(hg_scanner *scanner) {
    if (++scanner->depth > HG_SCRIPT_MAX_DEPTH) {
        hg_abandon(scanner->pool->context, HG_LIMIT, "Line %d is nested more than %d deep.",
                   scanner->line, HG_SCRIPT_MAX_DEPTH);
    }
}

hg_syntax *hg_syntax_new(hg_scanner *scanner, hg_syntax_kind kind, const char *text) {
    hg_syntax *const node = HG_TAKE(scanner->pool, hg_syntax, 1);
    *node = (hg_syntax){.kind = kind, .text = text, .line = scanner->line};
    return node;
}

hg_syntax *hg_syntax_add(hg_syntax *parent, hg_syntax *part) {
    *(parent->last != NULL ? &parent->last->next : &parent->first) = part;
    parent->last = part;
    parent->part_count++;
    return parent;
}

bool hg_syntax_holds(const hg_syntax *tree, hg_syntax_kind kind, const char *text) {
    bool holds = tree->kind == kind && (text == NULL || strcmp(tree->text, text) == 0);
    for (const hg_syntax *part = tree->first; part != NULL && !holds; part = part->next) {
        holds = part->kind != HG_IS_FUNCTION && hg_syntax_holds(part, kind, text);
    }
    return holds;
}
