/* Prelearning, then the learning list and its periodic update. While prelearning the pool holds a
 * single action, so the engine and the selector need no special phase. */
#include "bls_rle/api.h"
#include "selection/values.h"

typedef struct ranked_action {
    uint32_t revisits;
    int32_t action;
} ranked_action;

typedef struct learning_list {
    ils_pool table;
    ils_rng *rng;
    int32_t actions, size, keep;
    uint32_t passes_left, period, age;
    double temperature;
    ranked_action *ranking; /* in action order until prelearning ends */
    int32_t *ranks;         /* of the active actions, ascending */
    int32_t *active;
    double *estimates; /* per kept rank */
    action_values values;
} learning_list;

static int fewest_revisits_first(const void *left, const void *right) {
    const ranked_action *a = left, *b = right;
    if (a->revisits != b->revisits)
        return a->revisits < b->revisits ? -1 : 1;
    return a->action - b->action;
}

static void open_round(learning_list *self) {
    for (int32_t arm = 0; arm < self->size; arm++)
        self->active[arm] = self->ranking[self->ranks[arm]].action;
    self->table.size = self->size;
    self->age = 0;
    values_reset(&self->values, self->size);
}

static void end_prelearning(learning_list *self) {
    qsort(self->ranking, (size_t)self->actions, sizeof *self->ranking, fewest_revisits_first);
    for (int32_t arm = 0; arm < self->size; arm++)
        self->ranks[arm] = (int32_t)((2 * (int64_t)arm + 1) * self->keep / (2 * self->size));
    open_round(self);
}

static void prelearn(learning_list *self, bool seen) {
    self->ranking[self->active[0]].revisits += seen;
    if (++self->active[0] < self->actions)
        return;
    self->active[0] = 0;
    if (--self->passes_left == 0)
        end_prelearning(self);
}

/* Gives each inactive rank the Softmax weight on the line between its active neighbours. Beyond
 * the outermost ones the line falls towards zero. */
static void interpolate(learning_list *self, const double *weights) {
    for (int32_t arm = 0; arm <= self->size; arm++) {
        int32_t from = arm ? self->ranks[arm - 1] : -1;
        int32_t to = arm < self->size ? self->ranks[arm] : self->keep;
        double left = arm ? weights[arm - 1] : 0, right = arm < self->size ? weights[arm] : 0;
        for (int32_t rank = from + 1; rank < to; rank++)
            self->estimates[rank] = left + (right - left) * (rank - from) / (to - from);
        if (to < self->keep)
            self->estimates[to] = 0;
    }
}

static void replace_worst(learning_list *self) {
    const arm_record *arms = self->values.arm;
    double *weights = self->values.scratch, top = arms[0].value;
    int32_t worst = 0;
    for (int32_t arm = 1; arm < self->size; arm++) {
        top = fmax(top, arms[arm].value);
        worst = arms[arm].value <= arms[worst].value ? arm : worst;
    }
    double scale = self->temperature * values_spread(&self->values);
    /* The floor keeps some inactive rank drawable when the other weights underflow. */
    for (int32_t arm = 0; arm < self->size; arm++)
        weights[arm] = fmax(exp((arms[arm].value - top) / scale), 1e-200);
    interpolate(self, weights);
    int32_t rank = pick_weighted(self->estimates, self->keep, self->rng), at = worst;
    for (; at > 0 && self->ranks[at - 1] > rank; at--)
        self->ranks[at] = self->ranks[at - 1];
    for (; at < self->size - 1 && self->ranks[at + 1] < rank; at++)
        self->ranks[at] = self->ranks[at + 1];
    self->ranks[at] = rank;
}

static bool update(ils_pool *table, const ils_outcome *outcome, double reward) {
    learning_list *self = (learning_list *)table;
    if (self->passes_left) {
        prelearn(self, outcome->seen);
        return true;
    }
    if (self->keep == self->size)
        return false;
    values_add(&self->values, outcome->arm, reward);
    if (++self->age < self->period)
        return false;
    replace_worst(self);
    open_round(self);
    return true;
}

static void destroy(void *table) {
    learning_list *self = table;
    free(self->ranking);
    free(self->ranks);
    free(self->active);
    free(self->estimates);
    values_free(&self->values);
    free(self);
}

ils_pool *learning_list_new(ils_context *context, int32_t size, int32_t keep, uint32_t passes,
                            uint32_t period, int32_t window, double temperature) {
    learning_list *self = ils_new(sizeof *self);
    if (!self)
        return NULL;
    self->table.component.destroy = destroy;
    self->rng = &context->rng;
    self->actions = context->actions;
    self->keep = keep < self->actions ? keep : self->actions;
    self->size = size < self->keep ? size : self->keep;
    self->passes_left = passes;
    self->period = period;
    self->temperature = temperature;
    self->ranking = calloc((size_t)self->actions, sizeof *self->ranking);
    self->ranks = calloc((size_t)self->size, sizeof *self->ranks);
    self->active = calloc((size_t)self->size, sizeof *self->active);
    self->estimates = calloc((size_t)self->keep, sizeof *self->estimates);
    if (!values_init(&self->values, self->size, window) || !self->ranking || !self->ranks ||
        !self->active || !self->estimates) {
        destroy(self);
        return NULL;
    }
    for (int32_t action = 0; action < self->actions; action++)
        self->ranking[action].action = action;
    self->table.size = 1;
    self->table.active = self->active;
    self->table.update = update;
    if (!passes)
        end_prelearning(self);
    return &self->table;
}
