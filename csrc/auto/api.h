#include "ilskit.h"

/* `power` is as in cost.h. */

/* below[a] is the action on the rung under a, or -1. It must outlive the pool. */
ils_pool *ladder_new(ils_context *context, double power, const int32_t *below, double max_share);
ils_reward *rate_new(ils_context *context, double power, double new_best, double sideways);
ils_selector *fair_share_new(ils_context *context, double power, double sharpness,
                             double forgetting, double exploration, double patience);
ils_acceptance *thermostat_new(ils_context *context, double temperature, double warm_up,
                               double mobility, double patience);
