#include "selection/api.h"

typedef struct all_actions {
    ils_pool table;
    int32_t actions[];
} all_actions;

static bool update(ils_pool *table, const ils_outcome *outcome, double reward) {
    (void)table, (void)outcome, (void)reward;
    return false;
}

ils_pool *all_actions_new(ils_context *context) {
    all_actions *self = ils_new(sizeof *self + (size_t)context->actions * sizeof(int32_t));
    if (!self)
        return NULL;
    for (int32_t action = 0; action < context->actions; action++)
        self->actions[action] = action;
    self->table.size = context->actions;
    self->table.active = self->actions;
    self->table.update = update;
    return &self->table;
}
