#include "model/tape.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum { MAX_NODES = 2000000, FIRST_TABLE_SIZE = 256 };

double hg_arithmetic(hg_op op, double left, double right) {
    switch (op) {
    case HG_OP_ADD:
        return left + right;
    case HG_OP_SUBTRACT:
        return left - right;
    case HG_OP_MULTIPLY:
        return left * right;
    case HG_OP_DIVIDE:
        return left / right;
    case HG_OP_POWER:
        return pow(left, right);
    case HG_OP_NEGATE:
        return -left;
    default:
        return NAN;
    }
}

static uint64_t bits_of(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* The slot of the table that holds this node, or the empty one where it belongs. */
static int slot_of(const hg_tape *tape, const hg_node *key) {
    const int parts[] = {(int)key->op, key->left, key->right, key->index};
    uint64_t hash = bits_of(key->value);
    for (int i = 0; i < 4; i++) {
        hash = (hash ^ (hash >> 32U) ^ (uint32_t)parts[i]) * UINT64_C(0x9E3779B97F4A7C15);
    }
    const unsigned mask = (unsigned)tape->table_size - 1U;
    unsigned slot = (unsigned)(hash >> 36U) & mask;
    for (; tape->table[slot] >= 0; slot = (slot + 1U) & mask) {
        const hg_node *const node = &tape->nodes[tape->table[slot]];
        if (node->op == key->op && node->left == key->left && node->right == key->right &&
            node->index == key->index && bits_of(node->value) == bits_of(key->value)) {
            break;
        }
    }
    return (int)slot;
}

/* The table stays at most half full, and the node array has room for that half. */
static void resize(hg_tape *tape, int table_size) {
    hg_poll(tape->context);
    tape->nodes = hg_reserve(tape->context, tape->nodes, (size_t)table_size / 2, sizeof(hg_node));
    tape->table = hg_reserve(tape->context, tape->table, (size_t)table_size, sizeof(int));
    tape->table_size = table_size;
    memset(tape->table, -1, (size_t)table_size * sizeof(int));
    for (int i = 0; i < tape->count; i++) {
        tape->table[slot_of(tape, &tape->nodes[i])] = i;
    }
}

static unsigned own_dependence(hg_op op) {
    switch (op) {
    case HG_OP_TIME:
        return HG_ON_T;
    case HG_OP_POSITION:
        return HG_ON_X;
    case HG_OP_VELOCITY:
        return HG_ON_V;
    case HG_OP_ACCELERATION:
        return HG_ON_A;
    case HG_OP_CONTACT_FORCE:
        return HG_ON_FORCE;
    default:
        return 0;
    }
}

int hg_tape_find(const hg_tape *tape, hg_op op, int left, int right, int index, double value) {
    const hg_node key = {op, left, right, index, 0, false, value};
    return tape->table[slot_of(tape, &key)];
}

int hg_tape_node(hg_tape *tape, hg_op op, int left, int right, int index, double value) {
    if (2 * tape->count == tape->table_size) {
        resize(tape, 2 * tape->table_size);
    }
    hg_node node = {op, left, right, index, own_dependence(op), false, value};
    const int slot = slot_of(tape, &node);
    if (tape->table[slot] >= 0) {
        return tape->table[slot];
    }
    if (tape->count == MAX_NODES) {
        hg_abandon(tape->context, HG_LIMIT,
                   "The model and its derivatives need more than %d operations.", MAX_NODES);
    }
    const int operands[] = {left, right};
    for (int i = 0; i < 2; i++) {
        if (operands[i] >= 0) {
            node.depends |= tape->nodes[operands[i]].depends;
            node.varies = node.varies || tape->nodes[operands[i]].varies;
        }
    }
    tape->nodes[tape->count] = node;
    tape->table[slot] = tape->count;
    return tape->count++;
}

void hg_tape_init(hg_tape *tape, hg_context *context) {
    *tape = (hg_tape){.context = context};
    resize(tape, FIRST_TABLE_SIZE);
    (void)hg_tape_number(tape, 0.0);
    (void)hg_tape_number(tape, 1.0);
}

hg_tape hg_tape_copy(const hg_tape *tape, hg_context *context) {
    hg_tape copy = {.context = context,
                    .count = tape->count,
                    .switch_count = tape->switch_count,
                    .knot_rows = tape->knot_rows,
                    .knot_row_count = tape->knot_row_count};
    copy.nodes = memcpy(HG_KEEP(context, hg_node, tape->count), tape->nodes,
                        (size_t)tape->count * sizeof(hg_node));
    copy.switches = memcpy(HG_KEEP(context, hg_switch, tape->switch_count), tape->switches,
                           (size_t)tape->switch_count * sizeof(hg_switch));
    resize(&copy, tape->table_size);
    return copy;
}

int hg_tape_number(hg_tape *tape, double value) {
    return hg_tape_node(tape, HG_OP_NUMBER, -1, -1, 0, value == 0.0 ? 0.0 : value);
}

int hg_tape_leaf(hg_tape *tape, hg_op op, int index) {
    return hg_tape_node(tape, op, -1, -1, index, 0.0);
}

int hg_tape_fold(hg_tape *tape, hg_op op, int left, int right) {
    const hg_node *const second = &tape->nodes[right >= 0 ? right : HG_ZERO];
    if (tape->nodes[left].op != HG_OP_NUMBER || second->op != HG_OP_NUMBER) {
        return -1;
    }
    const double value = hg_arithmetic(op, tape->nodes[left].value, second->value);
    return isfinite(value) ? hg_tape_number(tape, value)
                           : hg_tape_node(tape, op, left, right, 0, 0.0);
}

int hg_tape_negate(hg_tape *tape, int operand) {
    const int folded = tape->nodes[operand].op == HG_OP_NEGATE
                           ? tape->nodes[operand].left
                           : hg_tape_fold(tape, HG_OP_NEGATE, operand, -1);
    return folded >= 0 ? folded : hg_tape_node(tape, HG_OP_NEGATE, operand, -1, 0, 0.0);
}

static bool is_negative(const hg_node *node) {
    return node->op == HG_OP_NEGATE || (node->op == HG_OP_NUMBER && node->value < 0.0);
}

/* a + (-b) is stored as a - b, so that one surface typed in two ways is one switch. */
static int sum(hg_tape *tape, hg_op op, int left, int right) {
    if (is_negative(&tape->nodes[right])) {
        right = hg_tape_negate(tape, right);
        op = op == HG_OP_ADD ? HG_OP_SUBTRACT : HG_OP_ADD;
    }
    if (right == HG_ZERO) {
        return left;
    }
    if (left == HG_ZERO) {
        return op == HG_OP_ADD ? right : hg_tape_negate(tape, right);
    }
    if (is_negative(&tape->nodes[left])) {
        const int positive = hg_tape_negate(tape, left);
        return op == HG_OP_ADD ? sum(tape, HG_OP_SUBTRACT, right, positive)
                               : hg_tape_negate(tape, sum(tape, HG_OP_ADD, positive, right));
    }
    if (op == HG_OP_SUBTRACT) {
        return left == right ? HG_ZERO : hg_tape_node(tape, op, left, right, 0, 0.0);
    }
    return hg_tape_node(tape, op, left < right ? left : right, left < right ? right : left, 0, 0.0);
}

int hg_tape_multiply(hg_tape *tape, int left, int right) {
    const int folded = hg_tape_fold(tape, HG_OP_MULTIPLY, left, right);
    const int first = left < right ? left : right;
    const int second = left < right ? right : left;
    if (folded >= 0 || first == HG_ZERO) {
        return folded >= 0 ? folded : HG_ZERO;
    }
    return first == HG_ONE ? second : hg_tape_node(tape, HG_OP_MULTIPLY, first, second, 0, 0.0);
}

int hg_tape_add(hg_tape *tape, int left, int right) {
    const int folded = hg_tape_fold(tape, HG_OP_ADD, left, right);
    return folded >= 0 ? folded : sum(tape, HG_OP_ADD, left, right);
}

int hg_tape_subtract(hg_tape *tape, int left, int right) {
    const int folded = hg_tape_fold(tape, HG_OP_SUBTRACT, left, right);
    return folded >= 0 ? folded : sum(tape, HG_OP_SUBTRACT, left, right);
}
