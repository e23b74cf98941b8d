/* What a method of hg_solve is. Each defines one hg_method_entry at the end of its file, and has
 * one line in table.c. */
#ifndef HG_METHODS_METHOD_H
#define HG_METHODS_METHOD_H

#include "orbit/problem.h"

/* Gets checked options and a solution filled with "does not apply". It sets omega, amplitude,
 * converged and what else it knows, and the motion if options->waveform. It warns if it did not
 * converge. hg_solve adds the exact reference and the stability. */
typedef hg_status hg_method_function(hg_context *context, const hg_problem *problem,
                                     hg_solution *solution);

/* What a method can treat beyond the free motion of one coordinate. */
enum {
    HG_TREATS_FORCING = 1 << 0,
    HG_TREATS_COORDINATES = 1 << 1, /* several of them */
    HG_TREATS_BARRIERS = 1 << 2,
    HG_TREATS_STICKING = 1 << 3,
    HG_TREATS_STATES = 1 << 4,    /* of first order */
    HG_TREATS_CURVES = 1 << 5,    /* of the forced response */
    HG_TREATS_KNOT_ROWS = 1 << 7, /* tables, floor and its kin */
    HG_TREATS_RESETS = 1 << 8,
    HG_TREATS_GUESS = 1 << 6 /* it seeks the orbit near a Guess, even one that repels */
};

/* The options that only some methods take. */
enum {
    HG_TAKES_TOL = 1 << 0,
    HG_TAKES_ITERATIONS = 1 << 1,
    HG_TAKES_ORDER = 1 << 2,
    HG_TAKES_H = 1 << 3,
    HG_TAKES_HARMONICS = 1 << 4,
    HG_TAKES_WEIGHTS = 1 << 5,
    HG_TAKES_SWITCHING = 1 << 6,
    HG_TAKES_OPERATOR = 1 << 7
};

typedef struct hg_method_entry {
    const char *name;           /* as users spell it */
    const char *title;          /* of a printed solution; %d is its number of harmonics */
    const char *iterated_title; /* of one with a history, or NULL; %d is its number of iterations */
    const char *curve_title;    /* what a printed curve is "by", or NULL */
    bool exact;                 /* it is the reference for the others */
    unsigned treats;
    unsigned takes;
    hg_method_function *solve;
    /* In place of treats and solve, where one name covers several schemes: the one to use. A
     * scheme's entry needs no titles. */
    const struct hg_method_entry *(*scheme)(const hg_model *model, const hg_options *options);
} hg_method_entry;

/* What a method must treat to solve this model, as far as its equations show. */
static inline unsigned hg_model_needs(const hg_model *model) {
    return (model->autonomous ? 0U : HG_TREATS_FORCING) |
           (hg_has_knot_rows(model) ? HG_TREATS_KNOT_ROWS : 0U) |
           (model->reset_count > 0 ? HG_TREATS_RESETS : 0U) |
           (hg_first_order_count(model) > 0 ? HG_TREATS_STATES : 0U) |
           (model->coordinates > 1 ? HG_TREATS_COORDINATES : 0U) |
           (model->barrier_count > 2 * model->slider_count ? HG_TREATS_BARRIERS : 0U);
}

/* Whether it is a free motion of one coordinate, whose state is a point in a plane. */
static inline bool hg_is_simple(const hg_model *model) {
    return (hg_model_needs(model) & ~(HG_TREATS_BARRIERS | HG_TREATS_KNOT_ROWS)) == 0;
}

#endif
