/* What is known where the function now is. */
#include "translate/reading.h"

hg_quantity hg_as_known(hg_reading *reading, hg_quantity condition) {
    if (condition.row == 0 || reading->path.known == NULL) {
        return condition;
    }
    const hg_quantity opposite = hg_do1(&reading->trace, HG_ACT_NOT, condition);
    for (const hg_known *known = reading->path.known; known != NULL; known = known->next) {
        if (hg_same(known->condition, condition) || hg_same(known->condition, opposite)) {
            return hg_plain(hg_same(known->condition, condition));
        }
    }
    return condition;
}

void hg_refuse_masked(hg_reading *reading, hg_list values) {
    for (int k = 0; k < values.count; k++) {
        if (values.items[k]->is_masked) {
            hg_raise(reading, HG_UNMASKS, "the size of a value depends on the state");
        }
    }
}

hg_quantity hg_truth(hg_reading *reading, hg_array *value) {
    hg_recording *const trace = &reading->trace;
    hg_refuse_masked(reading, HG_LIST(value));
    if (value->kind == HG_OPAQUE) {
        value = hg_ask_one(reading, "logical", HG_LIST(value));
    }
    if (!hg_is_numeric(value)) {
        hg_cannot_combine(reading, value);
    }
    if (value->count == 0) {
        return hg_plain(0.0);
    }
    hg_quantity *const terms = HG_TAKE(&reading->pool, hg_quantity, value->count);
    for (int i = 0; i < value->count; i++) {
        terms[i] = hg_do(trace, HG_ACT_NE, hg_at(value, i), hg_plain(0.0));
    }
    return hg_as_known(reading, hg_join(trace, HG_ACT_AND, terms, value->count));
}

void hg_set_path(hg_reading *reading, hg_premises path) {
    reading->path = path;
    reading->trace.guard = path.guard;
}

void hg_assume(hg_reading *reading, hg_quantity condition, bool is_fork) {
    if (condition.row == 0) {
        return;
    }
    hg_recording *const trace = &reading->trace;
    hg_premises path = reading->path;
    HG_APPEND(&reading->pool, reading->sides, reading->side_count,
              ((hg_fork){path.condition, condition}));
    hg_known *const known = HG_TAKE(&reading->pool, hg_known, 1);
    *known = (hg_known){condition, path.known};
    path.known = known;
    path.condition = hg_do(trace, HG_ACT_AND, path.condition, condition);
    if (!is_fork) { /* or else the statement must meet the same conditions again */
        path.guard = hg_do(trace, HG_ACT_AND, path.guard, condition);
    }
    hg_set_path(reading, path);
}

/* Whether the function has raised an error by now where the condition holds. */
static bool has_failed(hg_reading *reading, hg_quantity condition) {
    const hg_quantity here = hg_do(&reading->trace, HG_ACT_AND, reading->path.condition, condition);
    for (int k = 0; k < reading->fault_count; k++) {
        if (hg_same(reading->faults[k], condition) || hg_same(reading->faults[k], here)) {
            return true;
        }
    }
    return false;
}

bool hg_decide(hg_reading *reading, hg_quantity condition) {
    condition = hg_as_known(reading, condition);
    if (condition.row != 0 && has_failed(reading, condition)) {
        return false;
    }
    if (condition.row != 0 && has_failed(reading, hg_do1(&reading->trace, HG_ACT_NOT, condition))) {
        return true;
    }
    if (condition.row != 0) {
        reading->fork = condition;
        hg_raise(reading, HG_FORKS, "the size of a value depends on the state");
    }
    return condition.number != 0.0;
}

hg_array *hg_decide_each(hg_reading *reading, const hg_array *mask) {
    hg_array *const decided = hg_new_array(reading, HG_LOGICALS, mask->shape);
    for (int i = 0; i < mask->count; i++) {
        decided->numbers[i] = hg_decide(reading, hg_at(mask, i));
    }
    return decided;
}

void hg_fault(hg_reading *reading, hg_quantity condition) {
    condition = hg_as_known(reading, condition);
    if (hg_is(condition, 1.0)) {
        hg_raise(reading, HG_FAILS, "it raises an error");
    }
    if (condition.row != 0) {
        const hg_quantity here =
            hg_do(&reading->trace, HG_ACT_AND, reading->path.condition, condition);
        HG_APPEND(&reading->pool, reading->faults, reading->fault_count, here);
    }
}
