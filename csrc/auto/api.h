#include "ilskit.h"

/* `power` is as in cost.h. walks[a] says whether action a anneals by itself. Arrays must outlive
 * the component. */

/* below[a] is the action on the rung under a, or -1. */
ils_pool *ladder_new(ils_context *context, double power, const int32_t *below, double max_share,
                     bool in_rounds);
ils_reward *rate_new(ils_context *context, const bool *walks, double power, double new_best,
                     double sideways);
ils_reward *credit_new(ils_context *context, const bool *walks, double power, double new_best,
                       double sideways);
ils_selector *fair_share_new(ils_context *context, const bool *walks, double power,
                             double sharpness, double forgetting, double exploration,
                             double patience);
ils_acceptance *thermostat_new(ils_context *context, const bool *walks, double temperature,
                               double warm_up, double mobility, double patience);
