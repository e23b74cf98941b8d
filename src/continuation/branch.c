#include "continuation/branch.h"

#include "hgosc/simulate.h"
#include "structure/origin.h"

#include <math.h>
#include <string.h>

const char *hg_bifurcation_name(hg_bifurcation_kind kind) {
    static const char *const names[] = {"fold", "flip", "torus", "graze", "branch", "hopf"};
    return names[kind];
}

/* Makes room for one more row, and returns its number. */
static size_t add_row(hg_context *context, size_t n, size_t m, hg_branch *branch) {
    const size_t rows = ++branch->count;
    branch->omega = hg_reserve(context, branch->omega, rows, sizeof(double));
    branch->value = hg_reserve(context, branch->value, rows, sizeof(double));
    branch->damping = hg_reserve(context, branch->damping, rows, sizeof(double));
    branch->amplitude = hg_reserve(context, branch->amplitude, rows * n, sizeof(double));
    branch->start = hg_reserve(context, branch->start, rows * m, sizeof(double));
    branch->real = hg_reserve(context, branch->real, rows * m, sizeof(double));
    branch->imag = hg_reserve(context, branch->imag, rows * m, sizeof(double));
    branch->stable = hg_reserve(context, branch->stable, rows, sizeof(bool));
    branch->piece = hg_reserve(context, branch->piece, rows, sizeof(int));
    branch->cycles = hg_reserve(context, branch->cycles, rows, sizeof(int));
    return rows - 1;
}

static void set_row(size_t n, size_t m, size_t row, const hg_point *point, hg_branch *branch) {
    branch->omega[row] = point->omega;
    branch->value[row] = point->parameter;
    branch->damping[row] = point->damping;
    branch->error_estimate = isnan(point->error) || point->error > branch->error_estimate
                                 ? point->error
                                 : branch->error_estimate;
    memcpy(&branch->amplitude[row * n], point->amplitude, n * sizeof(double));
    memcpy(&branch->start[row * m], point->start, m * sizeof(double));
    memcpy(&branch->real[row * m], point->floquet.all.real, m * sizeof(double));
    memcpy(&branch->imag[row * m], point->floquet.all.imag, m * sizeof(double));
    branch->stable[row] = point->floquet.all.stable;
    branch->piece[row] = 1;
}

/* Room for the whole of the last row. */
static double *last_whole(hg_context *context, size_t count, hg_branch *branch) {
    if (branch->count * count > HG_MAX_OUTPUT) {
        hg_abandon(
            context, HG_LIMIT,
            "The curve of this structure would have more than %d numbers. Give a shorter range.",
            HG_MAX_OUTPUT);
    }
    branch->whole = hg_reserve(context, branch->whole, branch->count * count, sizeof(double));
    return &branch->whole[(branch->count - 1) * count];
}

void hg_branch_append(const hg_curve *curve, const hg_point *point, hg_branch *branch) {
    const size_t n = (size_t)curve->coordinates;
    const size_t m = (size_t)curve->states;
    const size_t row = add_row(curve->context, n, m, branch);
    set_row(n, m, row, point, branch);
    branch->cycles[row] = curve->cycles;
    if (curve->wholes > 0) {
        const size_t count = (size_t)curve->wholes;
        memcpy(last_whole(curve->context, count, branch), point->whole, count * sizeof(double));
    }
}

/* What set_row reads, as a view of a row. */
static hg_point point_in(const hg_branch *branch, size_t n, size_t m, size_t row) {
    return (hg_point){.omega = branch->omega[row],
                      .parameter = branch->value[row],
                      .amplitude = &branch->amplitude[row * n],
                      .start = &branch->start[row * m],
                      .floquet.all = {.real = &branch->real[row * m],
                                      .imag = &branch->imag[row * m],
                                      .stable = branch->stable[row]}};
}

void hg_branch_repeat(hg_context *context, const hg_model *model, size_t row, int times,
                      hg_branch *branch) {
    const size_t n = (size_t)hg_x_count(model);
    const size_t m = (size_t)model->state_count;
    const size_t last = add_row(context, n, m, branch);
    hg_point point = point_in(branch, n, m, row);
    point.omega /= model->autonomous ? times : 1;
    set_row(n, m, last, &point, branch);
    branch->cycles[last] = times * branch->cycles[row];
    const size_t wholes = (size_t)hg_whole_count(model);
    if (wholes > 0) {
        double *const whole = last_whole(context, wholes, branch);
        memcpy(whole, &branch->whole[row * wholes], wholes * sizeof(double));
    }
    for (size_t i = last * m; i < (last + 1) * m; i++) {
        const double modulus = pow(hypot(branch->real[i], branch->imag[i]), times);
        const double angle = times * atan2(branch->imag[i], branch->real[i]);
        branch->real[i] = modulus * cos(angle);
        branch->imag[i] = branch->imag[i] != 0.0 ? modulus * sin(angle) : 0.0;
    }
}

void hg_branch_join(hg_context *context, const hg_model *model, const hg_branch *other,
                    hg_branch *branch) {
    const size_t n = (size_t)hg_x_count(model);
    const size_t m = (size_t)model->state_count;
    const size_t wholes = (size_t)hg_whole_count(model);
    const int pieces = branch->count > 0 ? branch->piece[branch->count - 1] : 0;
    size_t marked = 0;
    for (size_t row = 0; row < other->count; row++) {
        const size_t last = add_row(context, n, m, branch);
        const hg_point point = point_in(other, n, m, row);
        set_row(n, m, last, &point, branch);
        branch->piece[last] = pieces + other->piece[row];
        branch->cycles[last] = other->cycles[row];
        if (wholes > 0) {
            memcpy(last_whole(context, wholes, branch), &other->whole[row * wholes],
                   wholes * sizeof(double));
        }
        for (; marked < other->bifurcation_count && other->bifurcations[marked].point == row;
             marked++) {
            hg_branch_mark(context, other->bifurcations[marked].kind, branch);
        }
    }
}

void hg_branch_mark(hg_context *context, hg_bifurcation_kind kind, hg_branch *branch) {
    branch->bifurcations = hg_reserve(context, branch->bifurcations, branch->bifurcation_count + 1,
                                      sizeof(hg_bifurcation));
    branch->bifurcations[branch->bifurcation_count++] = (hg_bifurcation){kind, branch->count - 1};
}

void hg_branch_unmark(size_t index, hg_branch *branch) {
    memmove(&branch->bifurcations[index], &branch->bifurcations[index + 1],
            (--branch->bifurcation_count - index) * sizeof(hg_bifurcation));
}

void hg_branch_truncate(size_t count, hg_branch *branch) {
    branch->count = count;
    while (branch->bifurcation_count > 0 &&
           branch->bifurcations[branch->bifurcation_count - 1].point >= count) {
        branch->bifurcation_count--;
    }
}

static void reverse_rows(void *table, size_t first, size_t count, size_t row_bytes) {
    unsigned char *const bytes = table;
    for (size_t low = first, high = count; low + 1 < high; low++, high--) {
        for (size_t i = 0; i < row_bytes; i++) {
            const unsigned char byte = bytes[low * row_bytes + i];
            bytes[low * row_bytes + i] = bytes[(high - 1) * row_bytes + i];
            bytes[(high - 1) * row_bytes + i] = byte;
        }
    }
}

void hg_branch_reverse(const hg_model *model, size_t first, hg_branch *branch) {
    const size_t row = (size_t)hg_x_count(model) * sizeof(double);
    const size_t state = (size_t)model->state_count * sizeof(double);
    reverse_rows(branch->omega, first, branch->count, sizeof(double));
    reverse_rows(branch->value, first, branch->count, sizeof(double));
    reverse_rows(branch->damping, first, branch->count, sizeof(double));
    reverse_rows(branch->cycles, first, branch->count, sizeof(int));
    reverse_rows(branch->amplitude, first, branch->count, row);
    reverse_rows(branch->start, first, branch->count, state);
    reverse_rows(branch->whole, first, branch->count,
                 (size_t)hg_whole_count(model) * sizeof(double));
    reverse_rows(branch->real, first, branch->count, state);
    reverse_rows(branch->imag, first, branch->count, state);
    reverse_rows(branch->stable, first, branch->count, sizeof(bool));
    reverse_rows(branch->piece, first, branch->count, sizeof(int));
    size_t moved = branch->bifurcation_count;
    while (moved > 0 && branch->bifurcations[moved - 1].point >= first) {
        hg_bifurcation *const bifurcation = &branch->bifurcations[--moved];
        bifurcation->point = first + (branch->count - 1 - bifurcation->point);
    }
    reverse_rows(branch->bifurcations, moved, branch->bifurcation_count, sizeof(hg_bifurcation));
}
