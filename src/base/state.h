/* The inside of a context, shared by the files of this folder alone. */
#ifndef HG_BASE_STATE_H
#define HG_BASE_STATE_H

#include "base/context.h"

#include <setjmp.h>

enum { HG_MESSAGE_SIZE = 1024, HG_MAX_WARNINGS = 6 };

/* The header of a host allocation. Its size keeps the data after it aligned to 16 bytes. */
struct hg_block {
    struct hg_block *previous;
    struct hg_block *next;
    size_t capacity;
    size_t key; /* of a table */
};

typedef struct {
    hg_status status;
    char message[HG_MESSAGE_SIZE];
} hg_warning;

struct hg_context {
    hg_host host;
    struct hg_block *kept;    /* the newest result */
    struct hg_block *scratch; /* the first block of the stack */
    struct hg_block *tables;
    hg_mark top;
    jmp_buf *exit; /* of the innermost hg_protect */
    hg_status abandoned;
    double next_poll;
    double progress;
    double before_stage; /* the shares of the work outside that which reports its progress */
    double after_stage;
    int warning_count;
    char message[HG_MESSAGE_SIZE];
    hg_warning warnings[HG_MAX_WARNINGS];
};

#endif
