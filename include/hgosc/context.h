/* The context owns all memory, the last error and the warnings. Use one per thread. */
#ifndef HGOSC_CONTEXT_H
#define HGOSC_CONTEXT_H

#include <stdbool.h>
#include <stddef.h>

#define HG_VERSION "1.2.0"

/* Causes of errors and of warnings. New ones are added at the end. */
typedef enum {
    HG_OK = 0,
    HG_MEMORY,         /* an allocation failed */
    HG_INTERRUPTED,    /* the host asked to stop */
    HG_LIMIT,          /* a stated size limit was passed */
    HG_SYNTAX,         /* the text cannot be read */
    HG_UNKNOWN_MODEL,  /* a name that is not in the catalogue */
    HG_MODEL,          /* readable text that is no system of equations */
    HG_PARAMETER,      /* a missing, unknown or unusable parameter value */
    HG_OPTION,         /* an unknown option or an unusable value of one */
    HG_ARGUMENT,       /* any other unusable argument */
    HG_CORRUPT,        /* a model or result that was edited or truncated */
    HG_NOT_APPLICABLE, /* the method cannot treat this model */
    HG_NO_OSCILLATION, /* the motion is not periodic */
    HG_ROOT_LOST,      /* the root that the method is defined by does not exist */
    HG_NOT_CONVERGED,  /* an iteration stopped short of its tolerance */
    HG_ACCURACY,       /* the result is far from the exact one, or could not be checked */
    HG_DOMAIN,         /* a function left its domain */
    HG_BLOW_UP,        /* the motion becomes infinite */
    HG_BARRIER,        /* a start beyond a barrier, or barriers that cannot all hold */
    HG_MAX_EVENTS,     /* the allowed number of events is used up */
    HG_NOT_UNIQUE,     /* more than one motion satisfies the equations */
    HG_INCOMPLETE,     /* a curve could not be followed to its end */
    HG_FAILED_POINTS,  /* some points of a sweep have no result */
    HG_NEWER_FORMAT,   /* a saved model or result from a later release */
    HG_UNSTABLE        /* the only orbit found is unstable */
} hg_status;

/* The identifier of a status, such as "hg:syntax". */
const char *hg_status_id(hg_status status);

/* What the caller lends to the library. Any member may be NULL.
 * No resource but this memory is held while a hook runs, so a hook may also leave by longjmp or by
 * an exception, if the host then reclaims what it handed out. */
typedef struct {
    void *(*reallocate)(void *block, size_t bytes); /* as realloc; give both or neither */
    void (*release)(void *block);                   /* as free */
    /* Called about ten times a second in long work, with the fraction done (NaN if unknown).
     * Returning true ends the call with HG_INTERRUPTED. */
    bool (*poll)(void *user, double progress);
    void *user;
} hg_host;

typedef struct hg_context hg_context;

/* NULL if out of memory. host may be NULL. */
hg_context *hg_context_new(const hg_host *host);

/* Frees the context with every model and result made through it. Accepts NULL. */
void hg_context_free(hg_context *context);

/* Frees every model and result made through the context, which stays usable. */
void hg_context_clear(hg_context *context);

/* The cause of the last failure, in words. */
const char *hg_error_message(const hg_context *context);

/* The warnings of the last call: at most one for each status. */
int hg_warning_count(const hg_context *context);
hg_status hg_warning_status(const hg_context *context, int index);
const char *hg_warning_message(const hg_context *context, int index);

#endif
