#include "selection/api.h"
#include "selection/values.h"

enum { FEATURES = 5 };

/* With both sums, the rewards can be rescaled to their range at any time. */
typedef struct model {
    double inverse[FEATURES][FEATURES]; /* of A */
    double rewarded[FEATURES];          /* the sum of reward * x */
    double seen[FEATURES];              /* the sum of x */
} model;

typedef struct linucb {
    learner base;
    const ils_context *context;
    double alpha;
    double x[FEATURES]; /* at the latest choice */
    model arm[];
} linucb;

static void observe(linucb *self) {
    const ils_context *context = self->context;
    self->x[0] = 1;
    self->x[1] = context->spent;
    self->x[2] = (double)context->stagnation / ((double)context->iteration + 1);
    self->x[3] = context->current == context->best;
    self->x[4] = context->last && context->last->accepted;
}

/* Writes inverse(A) x, and returns x' inverse(A) x. */
static double project(const model *m, const double *x, double *projected) {
    double variance = 0;
    for (int i = 0; i < FEATURES; i++) {
        projected[i] = 0;
        for (int j = 0; j < FEATURES; j++)
            projected[i] += m->inverse[i][j] * x[j];
        variance += x[i] * projected[i];
    }
    return fmax(variance, 0);
}

static void reset(ils_selector *table, int32_t arms) {
    linucb *self = (linucb *)table;
    values_reset(&self->base.values, arms);
    for (int32_t arm = 0; arm < arms; arm++) {
        self->arm[arm] = (model){0};
        for (int i = 0; i < FEATURES; i++)
            self->arm[arm].inverse[i][i] = 1;
    }
}

static int32_t choose(ils_selector *table) {
    linucb *self = (linucb *)table;
    action_values *values = &self->base.values;
    observe(self);
    if (values->untried)
        return values_pick_untried(values, self->base.rng);
    double spread = values_spread(values), log_pulls = log((double)values->pulls);
    for (int32_t arm = 0; arm < values->arms; arm++) {
        const model *m = &self->arm[arm];
        double projected[FEATURES], variance = project(m, self->x, projected), expected = 0;
        for (int i = 0; i < FEATURES; i++)
            expected += projected[i] * (m->rewarded[i] - values->highest * m->seen[i]);
        values->scratch[arm] = expected / spread + self->alpha * sqrt(log_pulls * variance);
    }
    return pick_largest(values->scratch, values->arms, self->base.rng);
}

/* The inverse follows by the Sherman-Morrison formula. */
static void update(ils_selector *table, int32_t arm, double reward) {
    linucb *self = (linucb *)table;
    model *m = &self->arm[arm];
    double projected[FEATURES], variance = project(m, self->x, projected);
    values_add(&self->base.values, arm, reward);
    for (int i = 0; i < FEATURES; i++) {
        for (int j = 0; j < FEATURES; j++)
            m->inverse[i][j] -= projected[i] * projected[j] / (1 + variance);
        m->rewarded[i] += reward * self->x[i];
        m->seen[i] += self->x[i];
    }
}

ils_selector *linucb_new(ils_context *context, double alpha) {
    linucb *self =
        learner_with_arms(sizeof *self, sizeof *self->arm, context, reset, choose, update);
    if (!self)
        return NULL;
    self->context = context;
    self->alpha = alpha;
    return &self->base.table;
}
