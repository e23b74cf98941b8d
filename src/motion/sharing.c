/* Let D be the mobility of each stuck axis. With -eps D on their diagonal the matrix A is regular,
 * and that block of -eps inv(A - eps D) D is near the projector P on the undetermined forces. A few
 * rounds of P = 3 P^2 - 2 P^3 give it exactly their rank. Then (A - D P) x = b has P x = 0 and
 * A x = b for every b that A can reach. */
#include "motion/sharing.h"

#include <math.h>
#include <string.h>

enum { PURIFICATIONS = 8 };

static const double COMPLIANCE = 1e-7;

static double mobility_at(const hg_taylor *taylor, int place) {
    const int size = taylor->system.size;
    const double *const a = taylor->system.matrix;
    double sum = 0.0;
    for (int i = taylor->phase->held_count; i < size; i++) {
        const double mass = fabs(a[i * size + i]);
        sum += mass > 0.0 ? fabs(a[place * size + i] * a[i * size + place]) / mass : 0.0;
    }
    return sum;
}

static int list_axes(const hg_taylor *taylor, int k, int *places, double *mobilities) {
    const hg_phase *const phase = taylor->phase;
    int count = 0;
    for (int f = 0; f < phase->model->friction_count; f++) {
        const hg_friction *const friction = &phase->model->frictions[f];
        const hg_grip_mode mode = phase->grips[f].mode;
        if (mode != HG_GRIP_STUCK && (mode != HG_GRIP_STARTING || k != HG_AS_IF_STUCK)) {
            continue;
        }
        const int first = phase->places[friction->surface + 1];
        const double mobility =
            fmax(mobility_at(taylor, first), mobility_at(taylor, first + friction->directions - 1));
        for (int i = 0; i < friction->directions; i++) {
            mobilities[count] = phase->grips[f].weight * (mobility > 0.0 ? mobility : 1.0);
            places[count++] = first + i;
        }
    }
    return count;
}

static void purify(int count, double *p, double *square, double *cube) {
    for (int round = 0; round < PURIFICATIONS; round++) {
        memset(square, 0, (size_t)(count * count) * sizeof *square);
        memset(cube, 0, (size_t)(count * count) * sizeof *cube);
        const hg_table_view view = hg_by_rows(p, count);
        hg_add_product(count, count, count, 1.0, view, view, square, count);
        hg_add_product(count, count, count, 1.0, hg_by_rows(square, count), view, cube, count);
        for (int i = 0; i < count * count; i++) {
            p[i] = 3.0 * square[i] - 2.0 * cube[i];
        }
    }
}

bool hg_share_friction(hg_taylor *taylor, int k, void (*assemble)(const hg_taylor *, int),
                       bool (*factor)(hg_taylor *)) {
    hg_context *const context = taylor->phase->context;
    const hg_mark mark = hg_scratch_mark(context);
    const int size = taylor->system.size;
    double *const a = taylor->system.matrix;
    int *const places = HG_SCRATCH(context, int, size);
    double *const mobilities = HG_SCRATCH(context, double, 2 * size);
    double *const column = mobilities + size;
    assemble(taylor, k);
    const int count = list_axes(taylor, k, places, mobilities);
    double *const p = HG_SCRATCH(context, double, 3 * count * count);
    for (int i = 0; i < count; i++) {
        a[places[i] * (size + 1)] -= COMPLIANCE * mobilities[i];
    }
    bool regular = count > 0 && factor(taylor);
    for (int j = 0; j < count && regular; j++) {
        memset(column, 0, (size_t)size * sizeof *column);
        column[places[j]] = -COMPLIANCE * mobilities[j];
        hg_lu_solve(&taylor->system, column);
        for (int i = 0; i < count; i++) {
            p[i * count + j] = column[places[i]];
        }
    }
    if (regular) {
        purify(count, p, p + count * count, p + 2 * count * count);
        assemble(taylor, k);
        for (int i = 0; i < count * count; i++) {
            a[places[i / count] * size + places[i % count]] -= mobilities[i / count] * p[i];
        }
        regular = factor(taylor);
    }
    hg_release(context, mark);
    return regular;
}
