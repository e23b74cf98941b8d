#include "translate/reading.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_CAUSE = 600 };

void hg_raise(hg_reading *reading, hg_setback trouble, const char *format, ...) {
    char cause[LONGEST_CAUSE];
    va_list values;
    va_start(values, format);
    (void)vsnprintf(cause, sizeof cause, format, values);
    va_end(values);
    reading->trouble = trouble;
    hg_abandon(reading->context, HG_MODEL, "%s", cause);
}

void hg_raise_again(hg_reading *reading, hg_setback trouble) {
    hg_raise(reading, trouble, "%s", hg_error_message(reading->context));
}

const char *hg_cause(hg_reading *reading) {
    const char *const message = hg_error_message(reading->context);
    return hg_take_text(&reading->pool, message, strlen(message));
}

typedef struct {
    void (*work)(void *);
    void *arguments;
} task;

static hg_status run(hg_context *context, void *arguments) {
    (void)context;
    const task *const given = arguments;
    given->work(given->arguments);
    return HG_OK;
}

hg_setback hg_attempt(hg_reading *reading, void (*work)(void *), void *arguments) {
    const hg_premises path = reading->path;
    const int depth = reading->trace.depth;
    const int call_depth = reading->call_depth;
    hg_descend(&reading->trace);
    const hg_status status = hg_protect(reading->context, run, &(task){work, arguments});
    const hg_setback trouble = reading->trouble;
    reading->trouble = HG_NO_TROUBLE;
    reading->trace.depth = depth;
    if (status != HG_OK && trouble == HG_NO_TROUBLE) {
        hg_abandon(reading->context, status, "%s", hg_error_message(reading->context));
    }
    if (status != HG_OK) {
        reading->path = path;
        reading->trace.guard = path.guard;
        reading->call_depth = call_depth;
    }
    return trouble;
}
