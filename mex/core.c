/* The entry point of the MEX file: finds the command, lends it the host's memory and its Ctrl-C,
 * and passes on errors and warnings. */
#include "commands.h"
#include "reduced.h"

enum { MAX_NOTICES = 16, LARGE_BLOCK = 1 << 20 };

typedef struct {
    hg_mex_rounds rounds; /* first, so that the host's user points to it */
    double started;
    double progress_width; /* characters of the progress line now on the screen */
} session;

/* In Octave a failed mxMalloc raises an error of its own, where mxRealloc returns NULL. */
static void *reallocate(void *block, size_t bytes) {
    hg_mex_leave_core();
    void *resized = block != NULL ? block : mxMalloc(bytes < LARGE_BLOCK ? bytes : 1);
    if (block != NULL || bytes >= LARGE_BLOCK) {
        resized = mxRealloc(resized, bytes);
    }
    hg_mex_enter_core();
    return resized;
}

/* On Ctrl-C the host unwinds from inside this call, and reclaims the memory it lent. */
static void show_progress(session *current, double fraction, double seconds) {
    mxArray *inputs[] = {hg_mex_text(current->rounds.call.function), mxCreateDoubleScalar(fraction),
                         mxCreateDoubleScalar(seconds),
                         mxCreateDoubleScalar(current->progress_width)};
    mxArray *width = NULL;
    mexCallMATLAB(1, &width, 4, inputs, "hgosc.show_progress");
    current->progress_width = mxGetScalar(width);
    mxDestroyArray(width);
    for (int i = 0; i < 4; i++) {
        mxDestroyArray(inputs[i]);
    }
}

static bool poll_host(void *user, double progress) {
    session *const current = user;
    hg_mex_leave_core();
    show_progress(current, progress, hg_seconds() - current->started);
    hg_mex_enter_core();
    return false;
}

/* A call that raises an error or warns. The message goes as data, since it may quote the user's
 * text. */
typedef struct {
    const char *function;
    mxArray *inputs[3];
} notice;

static notice new_notice(const char *function, hg_status status, const char *message) {
    return (notice){function,
                    {hg_mex_text(hg_status_id(status)), hg_mex_text("%s"), hg_mex_text(message)}};
}

static int collect_notices(const hg_context *context, hg_status status, notice *notices) {
    if (status != HG_OK) {
        notices[0] = new_notice("hgosc.refuse", status,
                                context != NULL ? hg_error_message(context) : "Out of memory.");
        return 1;
    }
    int count = 0;
    for (; count < hg_warning_count(context) && count < MAX_NOTICES; count++) {
        notices[count] = new_notice("warning", hg_warning_status(context, count),
                                    hg_warning_message(context, count));
    }
    return count;
}

static void check_build_once(void) {
    static bool checked = false;
    if (!checked) {
        checked = true;
        mexCallMATLAB(0, NULL, 0, NULL, "hgosc.check_build");
    }
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
    check_build_once();
    const hg_mex_entry *const chosen = hg_mex_find_command(nrhs, prhs);
    if (chosen == NULL || nlhs > HG_MEX_MAX_OUTPUTS) {
        mexErrMsgIdAndTxt("hg:stale", "The compiled core does not know this call. Call hg_build.");
        return;
    }
    mxArray *outputs[HG_MEX_MAX_OUTPUTS] = {NULL};
    session current = {
        {.command = chosen, .call = {chosen->function, prhs + 1, nrhs - 1, outputs, nlhs}},
        hg_seconds(),
        0.0};
    const hg_host host = {reallocate, mxFree, poll_host, &current};

    hg_mex_enter_core();
    hg_context *const context = hg_context_new(&host);
    const hg_status status = context != NULL ? hg_mex_run_rounds(context) : HG_MEMORY;
    hg_mex_leave_core();

    notice notices[MAX_NOTICES];
    const int notice_count = collect_notices(context, status, notices);
    hg_context_free(context);
    if (current.progress_width > 0.0) {
        show_progress(&current, 1.0, 0.0);
    }
    for (int i = 0; i < notice_count; i++) {
        mexCallMATLAB(0, NULL, 3, notices[i].inputs, notices[i].function);
    }
    for (int i = 0; i < nlhs || i == 0; i++) {
        plhs[i] = outputs[i];
    }
}
