#include "selection/api.h"
#include "selection/values.h"

enum { NEW_BEST, GAIN, ACCEPTED, REJECTED, RESULTS };
/* The stagnation has three stages, of which the later two start at these numbers of iterations. */
enum { SLOW = 10, STUCK = 100, STAGES = 3, STATES = RESULTS * STAGES };

typedef struct q_learning {
    learner base;
    const ils_context *context;
    double alpha, gamma, epsilon;
    /* The next state is known only at the next choice, so the latest step waits here until then. */
    int state;
    int32_t pending_arm; /* or -1 */
    double pending_reward;
    struct {
        double q[STATES]; /* NaN until tried */
    } arm[];
} q_learning;

static int state_of(const ils_context *context) {
    const ils_outcome *last = context->last;
    int result = REJECTED;
    if (!last || !context->stagnation)
        result = NEW_BEST;
    else if (last->accepted)
        result = context->sense * (last->objective - last->previous) > 0 ? GAIN : ACCEPTED;
    return result * STAGES + (context->stagnation >= SLOW) + (context->stagnation >= STUCK);
}

static void reset(ils_selector *table, int32_t arms) {
    q_learning *self = (q_learning *)table;
    values_reset(&self->base.values, arms);
    self->pending_arm = -1;
    for (int32_t arm = 0; arm < arms; arm++)
        for (int state = 0; state < STATES; state++)
            self->arm[arm].q[state] = NAN;
}

static void learn(q_learning *self, int next) {
    double future = NAN;
    for (int32_t arm = 0; arm < self->base.values.arms; arm++)
        future = fmax(future, self->arm[arm].q[next]);
    /* Of a state that is still unknown, expect this reward for ever. */
    if (isnan(future))
        future = self->pending_reward / (1 - self->gamma);
    double target = self->pending_reward + self->gamma * future;
    double *q = &self->arm[self->pending_arm].q[self->state];
    *q = isnan(*q) ? target : *q + self->alpha * (target - *q);
    self->pending_arm = -1;
}

static int32_t choose(ils_selector *table) {
    q_learning *self = (q_learning *)table;
    action_values *values = &self->base.values;
    int state = state_of(self->context);
    if (self->pending_arm >= 0)
        learn(self, state);
    self->state = state;
    if (ils_random_unit(self->base.rng) < self->epsilon)
        return (int32_t)ils_random_below(self->base.rng, (uint32_t)values->arms);
    for (int32_t arm = 0; arm < values->arms; arm++)
        values->scratch[arm] = isnan(self->arm[arm].q[state]) ? INFINITY : self->arm[arm].q[state];
    return pick_largest(values->scratch, values->arms, self->base.rng);
}

static void update(ils_selector *table, int32_t arm, double reward) {
    q_learning *self = (q_learning *)table;
    self->pending_arm = arm;
    self->pending_reward = reward;
}

ils_selector *q_learning_new(ils_context *context, double alpha, double gamma, double epsilon) {
    q_learning *self =
        learner_with_arms(sizeof *self, sizeof *self->arm, context, reset, choose, update);
    if (!self)
        return NULL;
    self->context = context;
    self->alpha = alpha;
    self->gamma = gamma;
    self->epsilon = epsilon;
    return &self->base.table;
}
