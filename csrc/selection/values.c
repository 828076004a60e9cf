#include "selection/values.h"

bool values_init(action_values *values, int32_t capacity, int32_t window) {
    *values = (action_values){.window = window, .lowest = INFINITY, .highest = -INFINITY};
    values->arm = calloc((size_t)capacity, sizeof *values->arm);
    values->scratch = calloc((size_t)capacity, sizeof(double));
    values->latest = malloc(((size_t)capacity * (size_t)window + 1) * sizeof(double));
    if (!values->arm || !values->scratch || !values->latest)
        return false;
    values_reset(values, 1);
    return true;
}

void values_free(action_values *values) {
    free(values->arm);
    free(values->scratch);
    free(values->latest);
}

void values_reset(action_values *values, int32_t arms) {
    values->arms = values->untried = arms;
    values->pulls = 0;
    for (int32_t arm = 0; arm < arms; arm++)
        values->arm[arm] = (arm_record){.value = 1};
}

void values_add(action_values *values, int32_t arm, double reward) {
    arm_record *record = &values->arm[arm];
    values->untried -= record->pulls == 0;
    values->pulls++;
    values->lowest = reward < values->lowest ? reward : values->lowest;
    values->highest = reward > values->highest ? reward : values->highest;
    uint64_t count = ++record->pulls, window = (uint64_t)values->window;
    record->sum += reward;
    if (window) {
        double *ring = values->latest + (size_t)arm * window;
        if (count > window) {
            record->sum -= ring[record->cursor];
            count = window;
        }
        ring[record->cursor++] = reward;
        if (record->cursor == values->window) {
            /* Summing afresh once a lap keeps rounding errors from piling up. */
            record->cursor = 0;
            record->sum = 0;
            for (uint64_t i = 0; i < window; i++)
                record->sum += ring[i];
        }
    }
    record->value = record->sum / (double)count;
}

int32_t values_pick_untried(const action_values *values, ils_rng *rng) {
    uint32_t skip = ils_random_below(rng, (uint32_t)values->untried);
    int32_t arm = 0;
    while (values->arm[arm].pulls || skip--)
        arm++;
    return arm;
}

int32_t pick_largest(const double *scores, int32_t count, ils_rng *rng) {
    int32_t best = 0;
    uint32_t ties = 1;
    for (int32_t i = 1; i < count; i++) {
        if (scores[i] > scores[best]) {
            best = i;
            ties = 1;
        } else if (scores[i] == scores[best] && ils_random_below(rng, ++ties) == 0) {
            best = i;
        }
    }
    return best;
}

int32_t pick_weighted(const double *weights, int32_t count, ils_rng *rng) {
    double total = 0;
    for (int32_t i = 0; i < count; i++)
        total += weights[i];
    double point = ils_random_unit(rng) * total, sum = 0;
    int32_t passed = 0;
    for (int32_t i = 0; i < count - 1; i++) {
        sum += weights[i];
        passed += sum <= point;
    }
    return passed;
}

static void learner_destroy(void *self) {
    values_free(&((learner *)self)->values);
    free(self);
}

static void learner_reset(ils_selector *self, int32_t arms) {
    values_reset(&((learner *)self)->values, arms);
}

static void learner_update(ils_selector *self, int32_t arm, double reward) {
    values_add(&((learner *)self)->values, arm, reward);
}

void *learner_new(size_t size, ils_context *context, int32_t window) {
    learner *self = ils_new(size);
    if (!self)
        return NULL;
    self->table.component.destroy = learner_destroy;
    self->table.reset = learner_reset;
    self->table.update = learner_update;
    self->rng = &context->rng;
    if (values_init(&self->values, context->actions, window))
        return self;
    learner_destroy(self);
    return NULL;
}

void *learner_with_arms(size_t size, size_t arm_size, ils_context *context,
                        void (*reset)(ils_selector *, int32_t), int32_t (*choose)(ils_selector *),
                        void (*update)(ils_selector *, int32_t, double)) {
    learner *self = learner_new(size + (size_t)context->actions * arm_size, context, 0);
    if (!self)
        return NULL;
    self->table.reset = reset;
    self->table.select = choose;
    self->table.update = update;
    return self;
}
