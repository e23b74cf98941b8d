/* The root of a function between two points at which its signs differ: false position as modified
 * by Anderson and Bjorck (1973), with a bisection when that stalls.
 *
 * The caller keeps the loop, and so decides what a failed evaluation means and when to stop. GSL's
 * solvers hold memory while they call back, which an interrupt would leak. */
#ifndef HG_NUMERICS_BRACKET_H
#define HG_NUMERICS_BRACKET_H

typedef struct {
    double ends[2];
    double values[2]; /* that of an end which has stayed is scaled down */
    int last_side;    /* the end that the last trial replaced, or -1 */
    int repeats;      /* how often in a row it has been replaced again */
} hg_bracket;

hg_bracket hg_bracket_new(double first, double first_value, double second, double second_value);

/* Where to evaluate next. */
double hg_bracket_trial(const hg_bracket *bracket);

/* Replaces the end whose sign the value has. */
void hg_bracket_narrow(hg_bracket *bracket, double trial, double value);

double hg_bracket_width(const hg_bracket *bracket);

#endif
