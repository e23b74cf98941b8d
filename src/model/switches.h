/* The operations that are not smooth, all written with the sign of a switch. */
#ifndef HG_MODEL_SWITCHES_H
#define HG_MODEL_SWITCHES_H

#include "model/tape.h"

/* sign(g); H(g) with its value at g = 0 (0 for >, 1 for >=, 0.5 for H); and the rest. */
int hg_tape_sign(hg_tape *tape, int argument);
int hg_tape_step(hg_tape *tape, int argument, double at_zero);
int hg_tape_abs(hg_tape *tape, int argument);
int hg_tape_max(hg_tape *tape, int left, int right);
int hg_tape_min(hg_tape *tape, int left, int right);
int hg_tape_friction(hg_tape *tape, int speed, int kinetic, int static_level);

/* a where a condition is 1, and b where it is 0. The other one may be undefined. */
int hg_tape_ifelse(hg_tape *tape, int condition, int a, int b);

/* above where the argument is at least 0, else below. jumps says whether they differ at 0. */
int hg_tape_pieces(hg_tape *tape, int argument, bool jumps, int above, int below);

/* left / right, where g / abs(g) and abs(g) / g become sign(g), and so does 1 / sign(g): the motion
 * can then start on g = 0, and stick there. */
int hg_tape_quotient(hg_tape *tape, int left, int right);

/* An expression with the same signs, without numeric factors and odd powers. */
int hg_tape_simplest(hg_tape *tape, int argument);

/* The size of the numeric factors that this takes off the outside. */
double hg_tape_numeric_factor(const hg_tape *tape, int argument);

/* The switch on an expression, added if it is new; -1 if the expression is constant. */
int hg_tape_switch(hg_tape *tape, int argument);

/* The same without adding: -1 if there is none. */
int hg_tape_find_switch(const hg_tape *tape, int argument);

/* 1 if an expression has the signs of its switch, and -1 if the opposite ones. */
int hg_tape_orientation(const hg_tape *tape, int argument);

/* The sign, and H, of an expression whose zeros nobody watches. */
int hg_tape_unwatched_sign(hg_tape *tape, int argument);
int hg_tape_unwatched_step(hg_tape *tape, int argument);

#endif
