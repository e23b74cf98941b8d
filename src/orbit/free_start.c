#include "orbit/free_start.h"

#include "orbit/free.h"

#include <math.h>
#include <string.h>

enum { STAGES = 4 };

/* In lengths. */
static const double TINY = 1e-3;
static const double LARGE = 10.0;
/* Of the reach of a cycle. The way in from further out can be very stiff. */
static const double FAR_OUTSIDE = 4.0;

/* A population that is zero stays so, and a gate may not leave its range. So some starts move all
 * first-order states, and some none but the first entry. */
static const struct {
    double lengths;
    bool all;
} STARTS[] = {{1.0, false}, {1.0, true},   {4.0, false},  {0.2, true},
              {4.0, true},  {16.0, false}, {-1.0, false}, {0.02, false}};

void hg_start_with(hg_context *context, const hg_model *model, const double *parameters,
                   const hg_scales *scales, double first, double *state) {
    memcpy(state, scales->rest, (size_t)model->state_count * sizeof *state);
    state[0] = first;
    (void)hg_fire_overdue_resets(context, model, parameters, state);
}

bool hg_unit_start_suits(const hg_scales *scales) {
    const double away = fmax(fabs(1.0 - scales->centre[0]), fabs(1.0 - scales->rest[0]));
    return fabs(1.0 - scales->centre[0]) < LARGE * scales->lengths[0] &&
           away > TINY * scales->lengths[0];
}

bool hg_free_start(hg_context *context, const hg_model *model, const double *parameters,
                   const hg_scales *scales, int index, double *state) {
    if (index >= (int)(sizeof STARTS / sizeof *STARTS)) {
        return false;
    }
    for (int i = 0; i < model->state_count; i++) {
        const bool moves =
            i == 0 || (STARTS[index].all && i >= 2 * model->coordinates &&
                       i < model->state_count - model->slider_count && !hg_is_latch(model, i));
        state[i] = scales->centre[i] + (moves ? STARTS[index].lengths * scales->lengths[i] : 0.0);
    }
    (void)hg_fire_overdue_resets(context, model, parameters, state);
    return true;
}

bool hg_find_cycle_start(hg_context *context, const hg_model *model, const double *parameters,
                         const hg_scales *scales, double *state) {
    const hg_mark mark = hg_scratch_mark(context);
    const int warnings = hg_warning_count(context);
    const bool has_states = hg_first_order_count(model) > model->slider_count;
    hg_shooter *const shooter = hg_shooter_new(context, model, parameters, HG_LIMIT_CYCLE);
    hg_point point = hg_point_new(&shooter->curve);
    double *const start = HG_SCRATCH(context, double, model->state_count);
    hg_shooter_lend_scales(shooter, scales);
    hg_shooter_set_rough(shooter, true);
    bool found = false;
    for (int k = 0; !found && hg_free_start(context, model, parameters, scales, k, start); k++) {
        found = (has_states || !STARTS[k].all || STARTS[k].lengths < 1.0) &&
                hg_settle_on_cycle(shooter, start, STAGES, &point) == HG_OK &&
                hg_is_isolated_cycle(shooter, &point);
    }
    const double reach = fmax(shooter->shot.highest[0] - scales->centre[0],
                              scales->centre[0] - shooter->shot.lowest[0]);
    while (found && fabs(start[0] - scales->centre[0]) > FAR_OUTSIDE * reach) {
        for (int i = 0; i < model->state_count; i++) {
            start[i] = 0.5 * (start[i] + scales->centre[i]);
        }
    }
    if (found) {
        memcpy(state, start, (size_t)model->state_count * sizeof *state);
    }
    hg_drop_warnings(context, warnings);
    hg_release(context, mark);
    return found;
}
