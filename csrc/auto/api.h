#include "ilskit.h"

/* below[a] is the action on the rung under a, or -1. It must outlive the pool. */
ils_pool *ladder_new(ils_context *context, const int32_t *below, double max_share);
ils_reward *rate_new(ils_context *context, double new_best, double level, double reach, double magnitude);
ils_selector *fair_share_new(ils_context *context, double sharpness, double forgetting);
ils_acceptance *thermostat_new(ils_context *context, double temperature, double mobility,
                               double patience);
