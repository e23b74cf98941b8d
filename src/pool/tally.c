#include "pool/tally.h"

#include <stdio.h>
#include <stdlib.h>

hg_tally *hg_tally_new(hg_context *context, size_t points, const char *noun) {
    hg_tally *const tally = HG_SCRATCH(context, hg_tally, 1);
    *tally = (hg_tally){.points = points, .noun = noun, .failure = "failed and gave NaN"};
    tally->reason_room = points < HG_MAX_REASONS ? points : HG_MAX_REASONS;
    tally->reasons = hg_reserve(context, NULL, tally->reason_room, sizeof(hg_sweep_reason));
    return tally;
}

static void write_reason(hg_sweep_reason *reason, size_t point, hg_status status,
                         const char *message) {
    reason->point = point;
    reason->status = status;
    snprintf(reason->message, sizeof reason->message, "%s", message);
}

static void add_trouble(hg_trouble *trouble, size_t point, hg_status status, const char *message) {
    if (trouble->count++ == 0 || point < trouble->first.point) {
        write_reason(&trouble->first, point, status, message);
    }
}

/* Points come nearly in order, so the list is kept sorted by insertion from its end. */
static void add_reason(hg_tally *tally, size_t point, hg_status status, const char *message) {
    size_t place = tally->reason_count;
    if (place < tally->reason_room) {
        tally->reason_count++;
    } else if (point > tally->reasons[--place].point) {
        return;
    }
    for (; place > 0 && tally->reasons[place - 1].point > point; place--) {
        tally->reasons[place] = tally->reasons[place - 1];
    }
    write_reason(&tally->reasons[place], point, status, message);
}

void hg_tally_add(hg_tally *tally, hg_trouble_kind kind, size_t point, hg_status status,
                  const char *message) {
#ifdef _OPENMP
#pragma omp critical(hg_tally)
#endif
    {
        add_trouble(&tally->troubles[kind == HG_REFUSED ? HG_FAILED : kind], point, status,
                    message);
        if (kind == HG_REFUSED || kind == HG_FAILED) {
            add_reason(tally, point, status, message);
        }
        tally->refused += kind == HG_REFUSED;
    }
}

hg_status hg_tally_report(hg_context *context, const hg_tally *tally) {
    const hg_trouble *const failed = &tally->troubles[HG_FAILED];
    if (tally->points > 0 && tally->refused == tally->points) {
        return hg_fail(context, failed->first.status, "%s", failed->first.message);
    }
    const char *const words[] = {tally->failure, "did not converge",
                                 "are inaccurate, or could not be confirmed"};
    char summary[HG_REASON_SIZE] = "";
    int used = 0;
    const hg_sweep_reason *worst = NULL;
    for (int kind = HG_FAILED; kind < HG_REFUSED; kind++) {
        const hg_trouble *const trouble = &tally->troubles[kind];
        if (trouble->count > 0) {
            used += snprintf(summary + used, sizeof summary - used, "%zu of %zu %ss %s. ",
                             trouble->count, tally->points, tally->noun, words[kind]);
            worst = worst != NULL ? worst : &trouble->first;
        }
    }
    if (worst != NULL) {
        hg_warn(context, failed->count > 0 ? HG_FAILED_POINTS : worst->status, "%sAt %s %zu: %s",
                summary, tally->noun, worst->point + 1, worst->message);
    }
    return HG_OK;
}
