/* Reading the texts of a structure onto a tape, with their names x and v bound to directions. */
#ifndef HG_STRUCTURE_TEXTS_H
#define HG_STRUCTURE_TEXTS_H

#include "language/reader.h"

/* What the names of some directions stand for. */
typedef struct hg_scope {
    int count;
    bool numbered; /* they are x1, v1, x2 and so on, rather than x and v */
    /* The node of direction k, or with order 1 of its speed. NULL for the model's own coordinates.
     */
    int (*node)(const struct hg_scope *scope, hg_tape *tape, int k, int order);
    const void *data;
    int first; /* for the use of node */
} hg_scope;

/* An empty model with so many coordinates, and the other texts of rest. */
hg_status hg_begin_structure(hg_context *context, const hg_source *rest, size_t more_bytes,
                             int coordinates, hg_reader *reader);

/* Writes the node of the law along each direction. Their definitions end with them. */
void hg_read_laws(hg_reader *reader, const hg_scope *scope, const char *const *texts, int *forces);

/* Binds the names in a line that is read later. */
void hg_bind_line(hg_reader *reader, const hg_scope *scope, hg_line line);

/* The same for an event, whose names q1, q2 and so on are the directions. */
void hg_bind_event(hg_reader *reader, const hg_scope *scope, hg_line line);

/* Gives the model a parameter, unless it has it. */
void hg_add_parameter(hg_reader *reader, const char *name);

#endif
