#include "ilskit.h"

/* Each compares sense * objective, so that higher is better. */
ils_acceptance *better_new(ils_context *context, bool ties);
ils_acceptance *annealing_new(ils_context *context, double start, double end, uint32_t period);
ils_acceptance *late_new(ils_context *context, uint32_t length);
