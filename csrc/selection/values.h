/* Action values: for each arm, the mean of its latest rewards. */
#ifndef SELECTION_VALUES_H
#define SELECTION_VALUES_H

#include <math.h>

#include "ilskit.h"

typedef struct arm_record {
    double value, sum;
    uint64_t pulls;
    int32_t cursor;
} arm_record;

typedef struct action_values {
    int32_t arms, untried, window;
    uint64_t pulls;
    double lowest, highest; /* of all rewards of the run; a reset keeps them */
    arm_record *arm;
    double *latest;  /* a ring of `window` rewards per arm */
    double *scratch; /* one number per arm, for the owner */
} action_values;

/* A window of 0 averages over all rewards. Call values_free even if this fails. */
bool values_init(action_values *values, int32_t capacity, int32_t window);
void values_free(action_values *values);
/* Every value starts at 1, as in the paper. */
void values_reset(action_values *values, int32_t arms);
void values_add(action_values *values, int32_t arm, double reward);
/* A random arm among those without a reward, of which there must be one. */
int32_t values_pick_untried(const action_values *values, ils_rng *rng);

/* The range of the rewards. Dividing by it frees a rule from their scale. */
static inline double values_spread(const action_values *values) {
    return values->highest > values->lowest ? values->highest - values->lowest : 1;
}

/* The index of the largest score, with ties broken at random. */
int32_t pick_largest(const double *scores, int32_t count, ils_rng *rng);
/* An index drawn in proportion to its weight. */
int32_t pick_weighted(const double *weights, int32_t count, ils_rng *rng);

/* The common start of selectors that learn action values. */
typedef struct learner {
    ils_selector table;
    ils_rng *rng;
    action_values values;
} learner;

/* A zeroed struct of `size` bytes that starts with a learner and lacks only `select`, or NULL. */
void *learner_new(size_t size, ils_context *context, int32_t window);
/* The same with these methods, for a struct that ends in `arm_size` bytes for each arm. */
void *learner_with_arms(size_t size, size_t arm_size, ils_context *context,
                        void (*reset)(ils_selector *, int32_t), int32_t (*choose)(ils_selector *),
                        void (*update)(ils_selector *, int32_t, double));

#endif
