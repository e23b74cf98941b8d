/* Errors, warnings and interruption. */
#include "base/stage.h"
#include "base/state.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

/* MinGW-w64's setjmp records a frame, which makes longjmp unwind the stack as an exception does,
 * and that can crash. No frame here needs unwinding, and without one longjmp only jumps. */
#if defined(__MINGW64__) && defined(__SEH__)
#define SET_JUMP(buffer) _setjmp(buffer, NULL)
#else
#define SET_JUMP(buffer) setjmp(buffer)
#endif

static const double POLL_SECONDS = 0.1;

const char *hg_status_id(hg_status status) {
    static const char *const ids[] = {
        [HG_OK] = "hg:ok",
        [HG_MEMORY] = "hg:memory",
        [HG_INTERRUPTED] = "hg:interrupted",
        [HG_LIMIT] = "hg:limit",
        [HG_SYNTAX] = "hg:syntax",
        [HG_UNKNOWN_MODEL] = "hg:unknownModel",
        [HG_MODEL] = "hg:model",
        [HG_PARAMETER] = "hg:parameter",
        [HG_OPTION] = "hg:option",
        [HG_ARGUMENT] = "hg:argument",
        [HG_CORRUPT] = "hg:corrupt",
        [HG_NOT_APPLICABLE] = "hg:notApplicable",
        [HG_NO_OSCILLATION] = "hg:noOscillation",
        [HG_ROOT_LOST] = "hg:rootLost",
        [HG_NOT_CONVERGED] = "hg:notConverged",
        [HG_ACCURACY] = "hg:accuracy",
        [HG_DOMAIN] = "hg:domain",
        [HG_BLOW_UP] = "hg:blowUp",
        [HG_BARRIER] = "hg:barrier",
        [HG_MAX_EVENTS] = "hg:maxEvents",
        [HG_NOT_UNIQUE] = "hg:notUnique",
        [HG_INCOMPLETE] = "hg:incomplete",
        [HG_FAILED_POINTS] = "hg:failedPoints",
        [HG_NEWER_FORMAT] = "hg:newerFormat",
        [HG_UNSTABLE] = "hg:unstable",
    };
    return (size_t)status < sizeof ids / sizeof ids[0] ? ids[status] : "hg:unknown";
}

hg_status hg_protect(hg_context *context, hg_status (*work)(hg_context *, void *),
                     void *arguments) {
    jmp_buf *const outer = context->exit;
    const hg_mark mark = context->top;
    if (outer == NULL) {
        context->warning_count = 0;
        context->progress = NAN;
        context->before_stage = context->after_stage = 0.0;
        context->next_poll = 0.0;
    }
    jmp_buf here;
    context->exit = &here;
    if (SET_JUMP(here) == 0) {
        context->abandoned = work(context, arguments);
    }
    context->exit = outer;
    context->top = mark;
    return context->abandoned;
}

/* Goes through a copy, because an argument may be the destination. */
static void format_message(char *destination, const char *format, va_list values) HG_PRINTF(2, 0);
static void format_message(char *destination, const char *format, va_list values) {
    char message[HG_MESSAGE_SIZE] = "";
    (void)vsnprintf(message, sizeof message, format, values);
    memcpy(destination, message, strlen(message) + 1);
}

_Noreturn void hg_abandon(hg_context *context, hg_status status, const char *format, ...) {
    va_list values;
    va_start(values, format);
    format_message(context->message, format, values);
    va_end(values);
    context->abandoned = status;
    longjmp(*context->exit, 1);
}

hg_status hg_fail(hg_context *context, hg_status status, const char *format, ...) {
    va_list values;
    va_start(values, format);
    format_message(context->message, format, values);
    va_end(values);
    return status;
}

void hg_warn(hg_context *context, hg_status status, const char *format, ...) {
    for (int i = 0; i < context->warning_count; i++) {
        if (context->warnings[i].status == status) {
            return;
        }
    }
    if (context->warning_count == HG_MAX_WARNINGS) {
        context->warning_count--; /* the latest is the one that says why the work stopped */
    }
    hg_warning *const warning = &context->warnings[context->warning_count++];
    warning->status = status;
    va_list values;
    va_start(values, format);
    format_message(warning->message, format, values);
    va_end(values);
}

void hg_drop_warnings(hg_context *context, int count) {
    if (count < context->warning_count) {
        context->warning_count = count;
    }
}

const char *hg_error_message(const hg_context *context) {
    return context->message;
}

int hg_warning_count(const hg_context *context) {
    return context->warning_count;
}

hg_status hg_warning_status(const hg_context *context, int index) {
    return index >= 0 && index < context->warning_count ? context->warnings[index].status : HG_OK;
}

const char *hg_warning_message(const hg_context *context, int index) {
    return index >= 0 && index < context->warning_count ? context->warnings[index].message : "";
}

double hg_seconds(void) {
#ifdef TIME_UTC
    struct timespec now = {0, 0};
    (void)timespec_get(&now, TIME_UTC);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
#else /* MinGW lacks that call, but there clock() is wall time */
    return (double)clock() / CLOCKS_PER_SEC;
#endif
}

void hg_set_progress(hg_context *context, double fraction) {
    context->progress =
        context->before_stage + fraction * (1.0 - context->before_stage - context->after_stage);
}

void hg_set_stage(hg_context *context, double from, double length) {
    context->before_stage = from;
    context->after_stage = 1.0 - from - length;
}

void hg_poll(hg_context *context) {
    if (context->host.poll == NULL) {
        return;
    }
    const double now = hg_seconds();
    if (context->next_poll == 0.0) {
        context->next_poll = now + POLL_SECONDS;
    } else if (now >= context->next_poll || now < context->next_poll - 2 * POLL_SECONDS) {
        context->next_poll = now + POLL_SECONDS; /* the second test is for a clock set back */
        if (context->host.poll(context->host.user, context->progress)) {
            hg_abandon(context, HG_INTERRUPTED, "Interrupted.");
        }
    }
}
