/* A request for one periodic motion, by whichever method. */
#ifndef HG_ORBIT_PROBLEM_H
#define HG_ORBIT_PROBLEM_H

#include "hgosc/solve.h"
#include "model/shifts.h"
#include "orbit/scales.h"

typedef struct {
    const hg_model *model;
    const double *parameters;
    const hg_options *options;
    double forcing; /* the frequency of a forced orbit, 0 for a free one */
    /* Output: the state at t = 0. On entry the guess if there is one, else rest, or for a free
     * motion a start with its first entry moved. */
    double *start;
    bool limit_cycle; /* a free motion with one coordinate does not keep the amplitude of its start
                       */
    bool sticks;      /* that cycle sticks or slides on a switch */
    const struct hg_period
        *known;              /* NULL, or the exact period from some start, or from the guess */
    const hg_scales *scales; /* of the model, or NULL if they have not been found */
    const hg_shifts *drift;  /* NULL, or the shifts of the model if the orbit is to drift by some */
} hg_problem;

/* Its own, or else found anew in scratch memory. */
static inline hg_scales hg_problem_scales(hg_context *context, const hg_problem *problem) {
    return problem->scales != NULL ? *problem->scales
                                   : hg_model_scales(context, problem->model, problem->parameters);
}

/* The forcing periods in one period of the orbit. */
static inline int hg_cycles_of(const hg_options *options) {
    return options->cycles > 1 ? options->cycles : 1;
}

/* 1 if a limit cycle is to begin at its largest x, and -1 if at its least. */
static inline double hg_peak_sign(const hg_problem *problem) {
    const hg_options *const options = problem->options;
    return (options->guess != NULL ? options->guess[0] : options->amplitude) < 0.0 ? -1.0 : 1.0;
}

#endif
