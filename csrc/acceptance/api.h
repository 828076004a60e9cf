#include "ilskit.h"

/* Each compares sense * objective, so that higher is better. */
ils_acceptance *better_new(ils_context *context, bool ties);
/* A period of 0 stands for the run's budget. */
ils_acceptance *annealing_new(ils_context *context, double start, double end, uint32_t period);
ils_acceptance *late_new(ils_context *context, uint32_t length);
/* The threshold counts from the previous solution or, with `from_record`, from the run's best. */
ils_acceptance *threshold_new(ils_context *context, double start, double end, bool from_record);
