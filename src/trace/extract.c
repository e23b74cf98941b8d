#include "trace/extract.h"

static hg_quantity moved(hg_quantity a, const int *places) {
    return (hg_quantity){a.number, places[a.row]};
}

hg_extract hg_extracted(const hg_recording *trace, const hg_quantity *roots, int count,
                        const hg_fork *forks, int fork_count) {
    hg_pool *const pool = trace->pool;
    hg_extract made = {*trace, HG_TAKE(pool, hg_quantity, count + 2 * fork_count),
                       HG_TAKE(pool, hg_fork, fork_count), fork_count, 1};
    for (int k = 0; k < count + 2 * fork_count; k++) {
        const int f = (k - count) / 2;
        made.roots[k] = k < count              ? roots[k]
                        : (k - count) % 2 == 0 ? forks[f].path
                                               : forks[f].condition;
    }
    const bool *const needed = hg_needed_rows(trace, made.roots, count + 2 * fork_count);
    int *const places = HG_TAKE(pool, int, trace->count);
    made.trace.rows = HG_TAKE(pool, hg_operation, trace->count);
    made.trace.count = 1;
    for (int i = 1; i < trace->count; i++) {
        if (needed[i] || i <= trace->input_count) {
            places[i] = made.trace.count++;
            hg_operation *const row = &made.trace.rows[places[i]];
            *row = trace->rows[i];
            row->a = moved(row->a, places);
            row->b = moved(row->b, places);
            row->c = moved(row->c, places);
            const int shape[] = {(int)row->act, row->a.row, row->b.row, row->c.row,
                                 row->act == HG_ACT_SMOOTH ? (int)row->b.number : 0};
            made.structure = hg_hash(made.structure, shape, sizeof shape);
        }
    }
    for (int k = 0; k < count; k++) {
        made.roots[k] = moved(roots[k], places);
        made.structure = hg_hash(made.structure, &made.roots[k].row, sizeof(int));
    }
    for (int k = 0; k < fork_count; k++) {
        made.forks[k] = (hg_fork){moved(forks[k].path, places), moved(forks[k].condition, places)};
    }
    return made;
}
