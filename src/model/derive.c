/* Reverse accumulation: one pass down from a node gives all its partial derivatives, in time
 * proportional to the size of that expression alone.
 *
 * See Griewank and Walther (2008). */
#include "model/derive.h"

/* The nodes whose adjoints are still to be passed on, as a heap with the latest on top. */
typedef struct {
    hg_tape *tape;
    int *adjoints; /* by node; -1 if it is not in the heap */
    int *heap;
    int size;
} sweep;

static void add_adjoint(sweep *s, int node, int adjoint) {
    if (s->adjoints[node] >= 0) {
        s->adjoints[node] = hg_tape_add(s->tape, s->adjoints[node], adjoint);
        return;
    }
    s->adjoints[node] = adjoint;
    int at = s->size++;
    for (; at > 0 && s->heap[(at - 1) / 2] < node; at = (at - 1) / 2) {
        s->heap[at] = s->heap[(at - 1) / 2];
    }
    s->heap[at] = node;
}

static int take_latest(sweep *s) {
    const int latest = s->heap[0];
    const int moved = s->heap[--s->size];
    int at = 0;
    for (int child = 1; child < s->size; child = 2 * at + 1) {
        child += child + 1 < s->size && s->heap[child + 1] > s->heap[child];
        if (s->heap[child] < moved) {
            break;
        }
        s->heap[at] = s->heap[child];
        at = child;
    }
    s->heap[at] = moved;
    return latest;
}

static int inverse(hg_tape *tape, int node) {
    return hg_tape_binary(tape, HG_OP_DIVIDE, HG_ONE, node);
}

static int slope_by_left(hg_tape *tape, int index) {
    const hg_node node = tape->nodes[index];
    switch (node.op) {
    case HG_OP_MULTIPLY:
        return node.right;
    case HG_OP_DIVIDE:
        return inverse(tape, node.right);
    case HG_OP_POWER: {
        const int lowered = hg_tape_subtract(tape, node.right, HG_ONE);
        return hg_tape_multiply(tape, node.right,
                                hg_tape_binary(tape, HG_OP_POWER, node.left, lowered));
    }
    case HG_OP_NEGATE:
        return hg_tape_number(tape, -1.0);
    case HG_OP_ADD:
    case HG_OP_SUBTRACT:
        return HG_ONE;
    default:
        break;
    }
    const hg_smooth *const function = hg_smooth_of(node.op);
    const int slope = node.op >= HG_OP_ASIN ? node.right : function->slope(tape, node.left, index);
    return function->reciprocal ? inverse(tape, slope) : slope;
}

static int slope_by_right(hg_tape *tape, int index) {
    const hg_node node = tape->nodes[index];
    switch (node.op) {
    case HG_OP_SUBTRACT:
        return hg_tape_number(tape, -1.0);
    case HG_OP_MULTIPLY:
        return node.left;
    case HG_OP_DIVIDE:
        return hg_tape_negate(tape, hg_tape_multiply(tape, index, inverse(tape, node.right)));
    case HG_OP_POWER:
        return hg_tape_multiply(tape, index, hg_tape_node(tape, HG_OP_LOG, node.left, -1, 0, 1.0));
    default: /* sum */
        return HG_ONE;
    }
}

static bool varies(const hg_tape *tape, int node) {
    return node >= 0 && (tape->nodes[node].depends != 0 || tape->nodes[node].varies);
}

static bool is_variable(const hg_node *node, hg_op also_by) {
    if (node->op == HG_OP_TIME || node->op == HG_OP_SIGN) {
        return node->op == also_by && node->index >= 0;
    }
    return node->op != HG_OP_STUCK && node->op != HG_OP_KNOT;
}

static void record(hg_tape *tape, hg_jacobian *jacobian, hg_partial partial) {
    /* H(g) and g > 0 are different nodes with one switch. */
    for (int i = jacobian->count - 1;
         partial.by == HG_OP_SIGN && i >= 0 && jacobian->entries[i].row == partial.row; i--) {
        hg_partial *const entry = &jacobian->entries[i];
        if (entry->by == HG_OP_SIGN && entry->column == partial.column) {
            entry->node = hg_tape_add(tape, entry->node, partial.node);
            return;
        }
    }
    jacobian->entries =
        hg_reserve(tape->context, jacobian->entries, (size_t)jacobian->count + 8, sizeof partial);
    jacobian->entries[jacobian->count++] = partial;
}

static void sweep_row(sweep *s, int row, hg_op also_by, hg_jacobian *jacobian) {
    hg_tape *const tape = s->tape;
    while (s->size > 0) {
        const int index = take_latest(s);
        const int adjoint = s->adjoints[index];
        const hg_node node = tape->nodes[index];
        s->adjoints[index] = -1;
        if (adjoint == HG_ZERO) {
            continue;
        }
        if (node.op < HG_OP_ADD) {
            if (is_variable(&node, also_by)) {
                record(tape, jacobian, (hg_partial){row, node.op, node.index, adjoint});
            }
            continue;
        }
        if (varies(tape, node.left)) {
            add_adjoint(s, node.left, hg_tape_multiply(tape, adjoint, slope_by_left(tape, index)));
        }
        if (node.op < HG_OP_ASIN && varies(tape, node.right)) {
            add_adjoint(s, node.right,
                        hg_tape_multiply(tape, adjoint, slope_by_right(tape, index)));
        }
    }
}

hg_jacobian hg_differentiate(hg_tape *tape, const int *nodes, int count, hg_op also_by) {
    const hg_mark mark = hg_scratch_mark(tape->context);
    sweep s = {tape, HG_SCRATCH(tape->context, int, tape->count),
               HG_SCRATCH(tape->context, int, tape->count), 0};
    for (int i = 0; i < tape->count; i++) {
        s.adjoints[i] = -1;
    }
    hg_jacobian jacobian = {NULL, 0};
    for (int row = 0; row < count; row++) {
        if (varies(tape, nodes[row])) {
            add_adjoint(&s, nodes[row], HG_ONE);
            sweep_row(&s, row, also_by, &jacobian);
        }
        if (row % 16 == 15) {
            hg_poll(tape->context);
        }
    }
    hg_release(tape->context, mark);
    return jacobian;
}

int hg_time_derivative(hg_tape *tape, int node) {
    const hg_jacobian partials = hg_differentiate(tape, &node, 1, HG_OP_TIME);
    int total = HG_ZERO;
    for (int i = 0; i < partials.count; i++) {
        const hg_partial partial = partials.entries[i];
        int rate = partial.by == HG_OP_TIME ? HG_ONE : HG_ZERO;
        if (partial.by == HG_OP_POSITION) {
            rate = hg_tape_leaf(tape, HG_OP_VELOCITY, partial.column);
        } else if (partial.by == HG_OP_VELOCITY) {
            rate = hg_tape_leaf(tape, HG_OP_ACCELERATION, partial.column);
        }
        total = hg_tape_add(tape, total, hg_tape_multiply(tape, partial.node, rate));
    }
    hg_discard(tape->context, partials.entries);
    return total;
}
