#include "methods/interval/row.h"

#include "methods/interval/watches.h"

#include <math.h>

enum { MOST_STEPS = 80, MOST_RETREATS = 12 };

static const double DIFFERENCE = 1e-5; /* of the scale: a central difference then has ten digits */
static const double LONG_STEP = 0.1;   /* of the scales */
static const double PROGRESS = 0.7;    /* of the shortest step so far */
static const double CUTOFF = 1e-11;    /* a little above what such differences leave */

hg_row hg_row_new(hg_frame *frame, const hg_row_kind *kind, int condition_count) {
    const int outputs = frame->states + HG_MOST_JOINTS;
    return (hg_row){.kind = kind,
                    .condition_count = condition_count,
                    .frame = frame,
                    .count = -1,
                    .sizes = HG_SCRATCH(frame->context, double, frame->states),
                    .cutoff = CUTOFF,
                    .patience = 2,
                    .damping = 1.0,
                    .work = HG_SCRATCH(frame->context, double,
                                       (frame->states + 4) * outputs + 2 * condition_count)};
}

void hg_row_insert(hg_row *row, int place, hg_interval *piece) {
    if (row->count + 2 > row->room) {
        row->room = 2 * row->room + 8;
        hg_interval **const more = HG_SCRATCH(row->frame->context, hg_interval *, row->room);
        for (int p = 0; p <= row->count; p++) {
            more[p] = row->pieces[p];
        }
        row->pieces = more;
    }
    for (int p = ++row->count; p > place; p--) {
        row->pieces[p] = row->pieces[p - 1];
    }
    row->pieces[place] = piece;
}

void hg_row_split(hg_row *row, int place, double fraction) {
    hg_interval *const first = row->pieces[place];
    hg_interval *const second = hg_interval_new(row->frame, first->field, first->capacity);
    hg_interval_cut(second, first, fraction, 1.0);
    hg_interval_cut(first, first, 0.0, fraction);
    first->ending = (hg_ending){.timing = HG_ENDS_IN_STEP, .watch.surface = -1};
    hg_row_insert(row, place + 1, second);
}

void hg_row_scale(const hg_row *row) {
    double *const sizes = row->work;
    double time = row->least_time;
    hg_copy(sizes, row->sizes, row->frame->states);
    for (int p = 0; p < row->count; p++) {
        hg_interval_sizes(row->pieces[p], sizes);
        time = fmax(time, fabs(hg_length_of(row->pieces[p])));
    }
    hg_frame_scale(row->frame, sizes, time);
}

void hg_row_hold_scales(const hg_row *row, double share) {
    for (int p = 0; p < row->count; p++) {
        hg_interval_sizes(row->pieces[p], row->sizes);
    }
    for (int i = 0; i < row->frame->states; i++) {
        row->sizes[i] *= share;
    }
}

void hg_row_save(const hg_row *row, int slot) {
    for (int p = 0; p <= row->count; p++) {
        hg_interval_save(row->pieces[p], slot);
    }
}

void hg_row_restore(const hg_row *row, int slot) {
    for (int p = 0; p <= row->count; p++) {
        hg_interval_restore(row->pieces[p], slot);
    }
}

double hg_row_moved(const hg_row *row, int slot) {
    double moved = 0.0;
    for (int p = 0; p <= row->count; p++) {
        moved = fmax(moved, hg_interval_moved(row->pieces[p], slot));
    }
    return moved;
}

static double watch_at(const hg_interval *piece, double t, const double *state) {
    (void)hg_field_at(piece->field, piece->regime, t, state);
    return hg_watched_value(piece->field, piece->regime, piece->ending.watch, 0);
}

/* The contact law, with the arrival or (last) its time shifted in one entry. outputs gets the next
 * start and then what must vanish; returns their number. */
static int cross(hg_row *row, const hg_interval *piece, hg_linear_jump jump, int entry,
                 double shift, double *outputs) {
    const int states = row->frame->states;
    const double t = hg_end_of(piece) + (entry == states ? shift : 0.0);
    int count = states;
    hg_copy(outputs, piece->arrival, states);
    outputs[entry] += entry < states ? shift : 0.0;
    if (piece->ending.watch.surface >= 0) {
        outputs[count++] = watch_at(piece, t, outputs);
    }
    if (jump.state != NULL) {
        hg_move(outputs, jump.state, shift, &jump.slopes[entry * states], states);
    }
    if (piece->ending.contact_order > 0) {
        row->kind->contact(row, piece, t, outputs, &outputs[count]);
    }
    return count + piece->ending.contact_order;
}

/* That of an entry of z. A length is measured by the time in which the state changes by its own. */
static double scale_of(const hg_interval *piece, int entry) {
    const hg_frame *const frame = piece->frame;
    double scale = frame->scales[entry];
    for (int i = 0; i < frame->states && entry == frame->states + 1; i++) {
        scale = fmin(scale, frame->scales[i] / fabs(piece->transfer[entry * frame->states + i]));
    }
    return scale;
}

/* Scales the unknowns of a link, and then each of its equations, to about one. */
static void normalise(const hg_interval *piece, const hg_interval *next, const hg_stair *stair) {
    const int m = piece->frame->states + 2;
    const int width = 2 * m + 1;
    for (int j = 0; j < 2 * m; j++) {
        const double scale = j < m ? scale_of(piece, j) : scale_of(next, j - m);
        for (int i = 0; i < stair->rows; i++) {
            stair->link[i * width + j] *= scale;
        }
    }
    for (int i = 0; i < stair->rows; i++) {
        double *const equation = &stair->link[i * width];
        double most = 0.0;
        for (int j = 0; j < 2 * m; j++) {
            most = fabs(equation[j]) > most ? fabs(equation[j]) : most;
        }
        for (int j = 0; j < width && most > 0.0; j++) {
            equation[j] /= most;
        }
    }
}

/* Adds factor times the change of one entry of the arrival, or of its time, to an equation. */
static void add_arrival(const hg_interval *piece, int entry, double factor, double *equation) {
    const int states = piece->frame->states;
    if (entry == states) {
        equation[states] += factor;
        equation[states + 1] += factor;
        return;
    }
    for (int column = 0; column < states + 2; column++) {
        equation[column] += factor * piece->transfer[column * states + entry];
    }
    equation[2 * (states + 2)] -= factor * piece->transfer[(states + 2) * states + entry];
}

static bool is_flight(const hg_row *row, int p) {
    const hg_jump *const before = p > 0 ? row->pieces[p - 1]->ending.jumps : NULL;
    const hg_watched watch = row->pieces[p]->ending.watch;
    return before != NULL && before->kind == HG_JUMP_IMPACT && before->next == NULL &&
           watch.surface == row->pieces[p - 1]->ending.watch.surface &&
           watch.surface == before->surface && watch.exit == HG_BELOW;
}

/* A flight from a barrier back to it would also meet its equation with no length. So that becomes
 * (g at the end - g at the start) / length = 0. */
static void deflate(const hg_row *row, const hg_interval *piece, double end_value,
                    double *equation) {
    const int states = row->frame->states;
    double *const z = row->work;
    const double start_value = watch_at(piece, hg_start_of(piece), piece->z);
    equation[2 * (states + 2)] += start_value;
    equation[states + 1] -= (end_value - start_value) / hg_length_of(piece);
    for (int entry = 0; entry <= states; entry++) {
        const double shift = DIFFERENCE * row->frame->scales[entry];
        for (int side = -1; side <= 1; side += 2) {
            hg_copy(z, piece->z, states + 1);
            z[entry] += side * shift;
            equation[entry] -= side * watch_at(piece, z[states], z) / (2.0 * shift);
        }
    }
}

/* The next interval starts when this one ends, and unless that is free a second equation says when.
 */
static void write_clock(const hg_interval *piece, const hg_interval *next, double *clock) {
    const int states = piece->frame->states;
    const int m = states + 2;
    const int width = 2 * m + 1;
    add_arrival(piece, states, 1.0, clock);
    clock[m + states] = -1.0;
    clock[2 * m] = hg_start_of(next) - hg_end_of(piece);
    if (piece->ending.timing == HG_ENDS_ON_TIME) {
        clock[width + m + states] = 1.0;
    } else if (piece->ending.timing == HG_ENDS_IN_STEP) {
        clock[width + states + 1] = hg_length_of(next);
        clock[width + m + states + 1] = -hg_length_of(piece);
    }
}

static void write_link(hg_row *row, int p, hg_stair *stair) {
    const hg_interval *const piece = row->pieces[p];
    const hg_interval *const next = row->pieces[p + 1];
    const hg_ending *const ending = &piece->ending;
    const int states = row->frame->states;
    const int m = states + 2;
    const int width = 2 * m + 1;
    const bool plain =
        ending->watch.surface < 0 && ending->jumps == NULL && ending->contact_order == 0;
    double *const above = row->work;
    double *const below = above + states + HG_MOST_JOINTS;
    const hg_linear_jump jump =
        ending->jumps != NULL
            ? hg_linearise_jumps(row->jumper, ending->jumps, hg_end_of(piece), piece->arrival)
            : (hg_linear_jump){NULL, NULL};
    const int count = cross(row, piece, jump, 0, 0.0, above);
    stair->rows = count + 1 + (ending->timing != HG_ENDS_FREELY);
    double *const link = stair->link = HG_SCRATCH(row->frame->context, double, stair->rows *width);
    for (int i = 0; i < count; i++) {
        link[i * width + 2 * m] = (i < states ? next->z[i] : 0.0) - above[i];
        link[i * width + m + (i < states ? i : 0)] = i < states ? -1.0 : 0.0;
    }
    for (int entry = 0; entry < states + !plain; entry++) {
        if (plain) {
            add_arrival(piece, entry, 1.0, &link[entry * width]);
            continue;
        }
        const double shift = DIFFERENCE * row->frame->scales[entry];
        (void)cross(row, piece, jump, entry, shift, above);
        (void)cross(row, piece, jump, entry, -shift, below);
        for (int i = 0; i < count; i++) {
            add_arrival(piece, entry, (above[i] - below[i]) / (2.0 * shift), &link[i * width]);
        }
    }
    if (is_flight(row, p)) {
        deflate(row, piece, watch_at(piece, hg_end_of(piece), piece->arrival),
                &link[states * width]);
    }
    write_clock(piece, next, &link[count * width]);
    if (ending->loose > 0) {
        hg_copy(&link[ending->loose * width], &link[--stair->rows * width], width);
    }
    normalise(piece, next, stair);
}

static void differentiate_conditions(hg_row *row, int p, double *block, double *norms) {
    const int m = row->frame->states + 2;
    double *const above = row->work;
    double *const below = above + row->condition_count;
    for (int entry = 0; entry < m - 2; entry++) {
        double *const value = &row->pieces[p]->z[entry];
        const double middle = *value;
        *value = middle + DIFFERENCE * row->frame->scales[entry];
        row->kind->conditions(row, above);
        *value = middle - DIFFERENCE * row->frame->scales[entry];
        row->kind->conditions(row, below);
        *value = middle;
        for (int c = 0; c < row->condition_count; c++) {
            block[c * m + entry] = (above[c] - below[c]) / (2.0 * DIFFERENCE);
            norms[c] = fmax(norms[c], fabs(block[c * m + entry]));
        }
    }
}

/* The row's own conditions are followed by two: it starts on time, and its end has no length. */
static hg_staircase assemble(hg_row *row) {
    hg_context *const context = row->frame->context;
    const int m = row->frame->states + 2;
    const int own = row->condition_count;
    hg_staircase system = {.size = m,
                           .count = row->count + 1,
                           .stairs = HG_SCRATCH(context, hg_stair, row->count + 1),
                           .condition_count = own + 2,
                           .right = HG_SCRATCH(context, double, own + 2),
                           .cutoff = row->cutoff,
                           .telling = m - 2};
    double *const norms = HG_SCRATCH(context, double, own);
    double *const first = HG_SCRATCH(context, double, (own + 2) * m);
    double *const last = HG_SCRATCH(context, double, (own + 2) * m);
    for (int p = 0; p <= row->count; p++) {
        hg_stair *const stair = &system.stairs[p];
        stair->z = HG_SCRATCH(context, double, m);
        if (p < row->count) {
            write_link(row, p, stair);
        }
        if (p == 0 || p == row->count || row->pieces[p - 1]->ending.mark > 0) {
            stair->conditions =
                p == 0 ? first
                       : (p == row->count ? last : HG_SCRATCH(context, double, (own + 2) * m));
            differentiate_conditions(row, p, stair->conditions, norms);
        }
    }
    row->kind->conditions(row, system.right);
    for (int c = 0; c < own; c++) {
        const double factor = norms[c] > 0.0 ? 1.0 / norms[c] : 1.0;
        system.right[c] *= -factor;
        for (int p = 0; p <= row->count; p++) {
            for (int j = 0; j < m && system.stairs[p].conditions != NULL; j++) {
                system.stairs[p].conditions[c * m + j] *= factor;
            }
        }
    }
    first[own * m + m - 2] = 1.0;
    last[(own + 1) * m + m - 1] = 1.0;
    return system;
}

static bool is_timed(const hg_row *row) {
    bool timed = false;
    for (int p = 0; p < row->count; p++) {
        timed = timed || row->pieces[p]->ending.timing == HG_ENDS_FREELY;
    }
    return timed;
}

static bool find_joint_step(hg_row *row) {
    hg_context *const context = row->frame->context;
    const bool timed = is_timed(row);
    for (int p = 0; p < row->count; p++) {
        hg_poll(context);
        if (!(row->kind->carry != NULL ? row->kind->carry(row, row->pieces[p])
                                       : hg_interval_linearise(row->pieces[p], 0, timed))) {
            return false;
        }
    }
    const hg_mark mark = hg_scratch_mark(context);
    row->last = assemble(row);
    hg_staircase_solve(context, &row->last);
    double total = 0.0;
    for (int p = 0; p <= row->count; p++) {
        for (int j = 0; j < row->last.size; j++) {
            total += row->pieces[p]->step[j] =
                row->last.stairs[p].z[j] * scale_of(row->pieces[p], j);
        }
    }
    hg_release(context, mark);
    for (int p = 0; p <= row->count; p++) { /* least squares must not move a time that is given */
        if (p == 0 || row->pieces[p - 1]->ending.timing == HG_ENDS_ON_TIME) {
            row->pieces[p]->step[row->frame->states] = 0.0;
        }
    }
    return isfinite(total);
}

/* The change of length that brings the watch to zero. */
static double length_step(const hg_row *row, const hg_interval *piece) {
    const int states = row->frame->states;
    const double *const by_length = &piece->transfer[(states + 1) * states];
    const double shift = DIFFERENCE * hg_length_of(piece);
    double values[3];
    for (int side = -1; side <= 1; side++) {
        hg_move(row->work, piece->arrival, 1.0, by_length + states, states);
        hg_move(row->work, row->work, side * shift, by_length, states);
        values[side + 1] = watch_at(piece, hg_end_of(piece) + side * shift, row->work);
    }
    return values[1] == 0.0 ? 0.0 : -2.0 * shift * values[1] / (values[2] - values[0]);
}

static bool find_own_steps(const hg_row *row) {
    const int m = row->frame->states + 2;
    const bool timed = row->kind == NULL && is_timed(row);
    for (int p = 0; p <= row->count; p++) {
        hg_interval *const piece = row->pieces[p];
        hg_clear(piece->step, m);
        if (p < row->count && !hg_interval_linearise(piece, timed ? m - 1 : m, timed)) {
            return false;
        }
        piece->step[m - 1] = p < row->count && timed ? length_step(row, piece) : 0.0;
    }
    return true;
}

static void take_step(const hg_row *row, double part) {
    hg_row_restore(row, 0);
    for (int p = 0; p <= row->count; p++) {
        hg_interval_advance(row->pieces[p], part);
    }
    hg_row_scale(row);
}

/* After a step out of the domain of the equations: halfway back to where it began. */
static void retreat(const hg_row *row) {
    for (int p = 0; p <= row->count; p++) {
        hg_interval_retreat(row->pieces[p], 0);
    }
    hg_row_scale(row);
}

bool hg_row_solve(hg_row *row, bool joined, double enough) {
    double best = INFINITY;
    hg_row_scale(row);
    for (int step = 0, idle = 0, retreats = 0; step < MOST_STEPS && idle <= row->patience; step++) {
        if (!(joined ? find_joint_step(row) : find_own_steps(row))) {
            if (step == 0 || ++retreats > MOST_RETREATS) {
                return false;
            }
            retreat(row);
            idle++;
            continue;
        }
        row->steps++;
        hg_row_save(row, 0);
        take_step(row, 1.0);
        const double size = row->last_step = hg_row_moved(row, 0);
        if (size <= enough || !isfinite(size)) {
            return size <= enough;
        }
        if (size > LONG_STEP && row->damping < 1.0) {
            take_step(row, row->damping);
        }
        idle = size < PROGRESS * best ? 0 : idle + 1;
        best = idle == 0 ? size : best;
    }
    return false;
}

void hg_row_monodromy(hg_row *row, double *matrix) {
    hg_context *const context = row->frame->context;
    const int states = row->frame->states;
    const int m = states + 2;
    const hg_mark mark = hg_scratch_mark(context);
    hg_staircase system = assemble(row);
    hg_clear(system.stairs[0].conditions, row->condition_count * m);
    hg_clear(system.stairs[row->count].conditions, row->condition_count * m);
    for (int p = 0; p < row->count; p++) {
        for (int i = 0; i < system.stairs[p].rows; i++) {
            system.stairs[p].link[i * (2 * m + 1) + 2 * m] = 0.0;
        }
    }
    for (int j = 0; j < states; j++) {
        system.stairs[0].conditions[j * m + j] = 1.0;
    }
    for (int j = 0; j < states; j++) {
        hg_clear(system.right, system.condition_count);
        system.right[j] = 1.0;
        hg_staircase_solve(context, &system);
        for (int i = 0; i < states; i++) {
            matrix[i * states + j] = system.stairs[row->count].z[i];
        }
    }
    hg_release(context, mark);
}
