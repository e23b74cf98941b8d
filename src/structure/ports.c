/* A direction is fitted with the ports so far, by Cholesky's factor of their products, and what the
 * fit leaves of it decides. Taking a dependent one for a port would only cost time. */
#include "structure/ports.h"

#include <math.h>
#include <string.h>

/* Of its length: a direction this near to the span of the ports is a combination of them. */
static const double DEPENDENT = 1e-12;

typedef struct {
    hg_context *context;
    hg_system *system;
    hg_ports ports;
    double *factor; /* lower triangular, row after row */
    double *shares;
    double *work;
} chooser;

static double *row_of(const chooser *c, int port) {
    return &c->factor[(ptrdiff_t)port * (port + 1) / 2];
}

/* Takes the best fit off a vector, and adds it to the shares and to the next row of the factor. */
static void remove_fit(const chooser *c, double *vector) {
    const hg_directions *const list = &c->system->directions;
    const int count = c->ports.count;
    double *const y = c->work;
    for (int a = 0, zeros = 0; a < count; a++) {
        const double known = hg_inner(&row_of(c, a)[zeros], &y[zeros], a - zeros);
        y[a] = (hg_along(list, c->ports.first + a, vector) - known) / row_of(c, a)[a];
        zeros += zeros == a && y[a] == 0.0;
    }
    hg_add_scaled(row_of(c, count), 1.0, y, count);
    for (int a = count - 1; a >= 0; a--) {
        if (y[a] != 0.0) {
            y[a] /= row_of(c, a)[a];
            hg_add_scaled(y, -y[a], row_of(c, a), a);
            hg_push(list, c->ports.first + a, -y[a], vector);
            c->shares[a] += y[a];
        }
    }
}

/* Sets the shares of a direction. A new port is scaled to a largest entry of 1. */
static void offer(chooser *c, const double *direction) {
    const int n = c->system->size;
    const int count = c->ports.count;
    double *const port = HG_SCRATCH(c->context, double, 2 * n);
    double *const rest = port + n;
    double largest = 0.0;
    for (int i = 0; i < n; i++) {
        largest = fabs(direction[i]) > largest ? fabs(direction[i]) : largest;
    }
    for (int i = 0; i < n && largest > 0.0; i++) {
        rest[i] = port[i] = direction[i] / largest;
    }
    memset(c->shares, 0, (size_t)(count + 1) * sizeof(double));
    memset(row_of(c, count), 0, (size_t)count * sizeof(double));
    remove_fit(c, rest);
    remove_fit(c, rest);
    const double length = row_of(c, count)[count] = sqrt(hg_inner(rest, rest, n));
    const bool independent = count < n && length > DEPENDENT * sqrt(hg_inner(port, port, n));
    for (int a = 0; a <= count; a++) {
        c->shares[a] = largest * (independent ? a == count : c->shares[a]);
    }
    if (independent) {
        hg_directions_append(c->context, &c->system->directions, port, n, 0.0);
        c->ports.count++;
    }
}

hg_ports hg_choose_ports(hg_context *context, hg_system *system, int element_count, bool measures) {
    const int n = system->size;
    const int given = system->directions.count;
    const int most = (given < n ? given : n) + 2;
    const hg_mark mark = hg_scratch_mark(context);
    chooser c = {context,
                 system,
                 {.first = given},
                 HG_SCRATCH(context, double, (size_t)most *(size_t)(most + 1) / 2),
                 HG_SCRATCH(context, double, most),
                 HG_SCRATCH(context, double, most)};
    double *const first = HG_SCRATCH(context, double, n);
    first[0] = 1.0;
    if (measures) {
        offer(&c, first);
    }
    for (int k = 0; k < given; k++) {
        const hg_mark inner = hg_scratch_mark(context);
        offer(&c, hg_directions_full(context, &system->directions, k, 1, n));
        hg_directions_append(context, &c.ports.shares, c.shares, c.ports.count,
                             DEPENDENT * sqrt(hg_inner(c.shares, c.shares, c.ports.count)));
        c.ports.of_elements = k < element_count ? c.ports.count : c.ports.of_elements;
        hg_release(context, inner);
        hg_poll(context);
    }
    if (c.ports.count == 0) {
        offer(&c, first);
    }
    hg_release(context, mark);
    return c.ports;
}
