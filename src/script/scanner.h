/* What the parts of the parser share. There are no tokens, since a blank or a quote means
 * different things in different places. */
#ifndef HG_SCRIPT_SCANNER_H
#define HG_SCRIPT_SCANNER_H

#include "script/pool.h"
#include "script/script.h"

typedef struct {
    hg_pool *pool;
    const char *start, *at; /* the text ends with a new line and 0 */
    int line;
    int depth;
    char bracket; /* the innermost open one: ( or [, or 0 */
    bool failed;  /* in this statement */
} hg_scanner;

/* ---- scanner.c ---- */

/* Passes blanks, comments and continuations, and gives the next character. */
char hg_scan_peek(hg_scanner *scanner);
/* Whether a blank before the next character parts two elements of a matrix. */
bool hg_scan_is_parted(const hg_scanner *scanner);
/* Passes the symbol if it comes next. */
bool hg_scan_accept(hg_scanner *scanner, const char *symbol);
void hg_scan_expect(hg_scanner *scanner, const char *symbol);
/* Whether the next word is among those of a list, in which each is followed by a blank. */
bool hg_scan_sees(hg_scanner *scanner, const char *words);
/* The length of the name that text starts with, or 0. */
size_t hg_scan_name_length(const char *text);
/* Passes so many bytes, and gives a copy. */
char *hg_scan_take(hg_scanner *scanner, size_t length);
/* A name, with its packages if dotted. */
const char *hg_scan_name(hg_scanner *scanner, bool dotted);
void hg_scan_skip_line(hg_scanner *scanner);
/* Counts one more level of nesting, which the caller takes off again. */
void hg_scan_descend(hg_scanner *scanner);

hg_syntax *hg_syntax_new(hg_scanner *scanner, hg_syntax_kind kind, const char *text);
/* Gives the parent. */
hg_syntax *hg_syntax_add(hg_syntax *parent, hg_syntax *part);

/* ---- expressions.c ---- */

hg_syntax *hg_script_expression(hg_scanner *scanner);
/* Names and ~ up to the closing bracket, as a list. */
hg_syntax *hg_script_names(hg_scanner *scanner, const char *closing);
/* At a quote. */
hg_syntax *hg_script_text(hg_scanner *scanner);

#endif
