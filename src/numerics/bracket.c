#include "numerics/bracket.h"

#include <math.h>

enum { STALLED = 3 }; /* repeats */

hg_bracket hg_bracket_new(double first, double first_value, double second, double second_value) {
    return (hg_bracket){{first, second}, {first_value, second_value}, -1, 0};
}

double hg_bracket_trial(const hg_bracket *bracket) {
    const double *const values = bracket->values;
    const double share = bracket->repeats >= STALLED ? 0.5 : values[0] / (values[0] - values[1]);
    return bracket->ends[0] +
           (bracket->ends[1] - bracket->ends[0]) * (share >= 0.0 && share <= 1.0 ? share : 0.5);
}

void hg_bracket_narrow(hg_bracket *bracket, double trial, double value) {
    const int side = (value > 0.0) == (bracket->values[1] > 0.0);
    const double shrink = 1.0 - value / bracket->values[side];
    bracket->ends[side] = trial;
    bracket->values[side] = value;
    bracket->repeats = side == bracket->last_side ? bracket->repeats + 1 : 0;
    bracket->values[1 - side] *= bracket->repeats == 0 ? 1.0 : (shrink > 0.0 ? shrink : 0.5);
    bracket->last_side = side;
}

double hg_bracket_width(const hg_bracket *bracket) {
    return fabs(bracket->ends[1] - bracket->ends[0]);
}
