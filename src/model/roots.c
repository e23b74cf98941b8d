#include "model/roots.h"

enum { PER_FRICTION = 3 };

int hg_rough_barrier_count(const hg_model *model) {
    int count = model->friction_count;
    while (count > 0 && model->frictions[count - 1].barrier < 0) {
        count--;
    }
    return count;
}

int hg_root_count(const hg_model *model) {
    return model->equation_count + model->barrier_count + model->reset_count +
           PER_FRICTION * hg_rough_barrier_count(model) + model->assignment_count;
}

int hg_root(const hg_model *model, int index) {
    if (index < model->equation_count) {
        return model->residuals[index];
    }
    index -= model->equation_count;
    if (index < model->barrier_count) {
        return model->gaps[index];
    }
    index -= model->barrier_count;
    if (index < model->reset_count) {
        return model->resets[index].condition;
    }
    index -= model->reset_count;
    const int of_frictions = PER_FRICTION * hg_rough_barrier_count(model);
    if (index >= of_frictions) {
        return model->assigned[index - of_frictions];
    }
    const hg_friction *const friction = &model->frictions[index / PER_FRICTION];
    const int part = index % PER_FRICTION;
    return part == 0 ? friction->coefficient
                     : friction->slips[part <= friction->directions ? part - 1 : 0];
}

int hg_mark_used(const hg_model *model, bool *used) {
    for (int k = hg_root_count(model) - 1; k >= 0; k--) {
        used[hg_root(model, k)] = true;
    }
    int count = 0;
    for (int i = model->tape.count - 1; i >= 0; i--) {
        const hg_node *const node = &model->tape.nodes[i];
        if (used[i] && node->left >= 0) {
            used[node->left] = true;
            used[node->right >= 0 && node->op < HG_OP_SIN ? node->right : i] = true;
        }
        count = used[i] && count == 0 ? i + 1 : count;
    }
    return count;
}
