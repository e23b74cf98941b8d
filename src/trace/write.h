/* Terms as text in the language of equations. */
#ifndef HG_TRACE_WRITE_H
#define HG_TRACE_WRITE_H

#include "trace/trace.h"

typedef struct {
    const char **texts;      /* one for each root */
    const char *definitions; /* of what is long, parted by semicolons; NULL if there are none */
    hg_table *tables;        /* those that the texts name */
    int table_count;
} hg_written;

/* The text grows as the trace does. False if it would hold a number that is not finite. */
bool hg_write_terms(const hg_recording *trace, const hg_quantity *roots, int count,
                    const char *const *input_names, hg_written *written);

#endif
