/* The syntax tree of a file in the language of Octave and MATLAB. Nothing here runs it.
 *
 * What cannot be read becomes one node, up to the end of its line. So one odd line does not hide
 * the rest of a file. */
#ifndef HG_SCRIPT_SCRIPT_H
#define HG_SCRIPT_SCRIPT_H

#include "base/context.h"

enum { HG_SCRIPT_MAX_BYTES = 1 << 22, HG_SCRIPT_MAX_DEPTH = 200 };

/* Each with its text or number, and after the semicolon its parts. */
typedef enum {
    HG_IS_UNREADABLE,
    HG_IS_NUMBER,    /* the value */
    HG_IS_IMAGINARY, /* likewise */
    HG_IS_TEXT,      /* '...' */
    HG_IS_QUOTED,    /* "...", as typed */
    HG_IS_NAME,      /* the name; the default of an input, or the first value of a persistent */
    HG_IS_HANDLE,    /* the name */
    HG_IS_COLON,
    HG_IS_END,
    HG_IS_TILDE,
    HG_IS_CHAIN,    /* ; an operand, then steps */
    HG_IS_STEP,     /* such as plus; the right operand, unless it is unary */
    HG_IS_BOTH,     /* ; the members of && */
    HG_IS_EITHER,   /* ; of || */
    HG_IS_RANGE,    /* ; two or three numbers */
    HG_IS_LIST,     /* ; its members */
    HG_IS_INDEX,    /* ; what is indexed, then nodes of the next three kinds */
    HG_IS_BRACKETS, /* ; subscripts */
    HG_IS_BRACES,   /* ; subscripts */
    HG_IS_FIELD,    /* the name; or else what computes it */
    HG_IS_MATRIX,   /* ; a list for each row */
    HG_IS_CELL,     /* likewise */
    HG_IS_LAMBDA,   /* its source; a list of inputs, the body */

    HG_IS_BLOCK,      /* ; statements */
    HG_IS_ASSIGNMENT, /* ; a list of targets, the value */
    HG_IS_CALL,       /* ; an expression whose value is not kept */
    HG_IS_IF,         /* ; conditions and blocks in turn, [block] */
    HG_IS_SWITCH,     /* ; the value, cases and blocks in turn, [block] */
    HG_IS_FOR,        /* ; the variable, its values, a block */
    HG_IS_WHILE,      /* ; the condition, a block */
    HG_IS_UNTIL,      /* likewise */
    HG_IS_TRY,        /* the error's name; two blocks */
    HG_IS_GLOBAL,     /* ; names */
    HG_IS_PERSISTENT, /* likewise */
    HG_IS_RETURN,
    HG_IS_BREAK,
    HG_IS_CONTINUE,
    HG_IS_FUNCTION, /* the name; lists of outputs and inputs, a block */
    HG_IS_ARGUMENTS /* ; names of inputs, such as k or options.k, each with its default if any */
} hg_syntax_kind;

typedef struct hg_syntax {
    hg_syntax_kind kind;
    int line;
    const char *text; /* NULL where the node has a number, or neither */
    double number;
    int part_count;
    struct hg_syntax *first, *last, *next;
} hg_syntax;

/* The block of a whole file, in kept memory. Past a limit it abandons the work. */
const hg_syntax *hg_script_parse(hg_context *context, const char *bytes, size_t length);

/* Whether any node of a tree has this kind, and unless that is NULL, this text. The functions
 * inside it are passed over. */
bool hg_syntax_holds(const hg_syntax *tree, hg_syntax_kind kind, const char *text);

#endif
