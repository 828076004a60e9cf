#include "ilskit.h"

typedef struct style_step {
    int32_t move;
    uint32_t count;
    double strength;
} style_step;

/* Action a makes the steps from starts[a] up to starts[a + 1]. Both must outlive the result. */
ils_perturbation *styles_new(ils_context *context, const style_step *steps, const int32_t *starts);
ils_reward *peak_reward_new(ils_context *context, double scale);
/* `long_shots` and `fallbacks` have a flag for each action, and must outlive the result. With
 * `even`, all actions are due the same. */
ils_reward *prospect_new(ils_context *context, double scale, const bool *long_shots,
                         const bool *fallbacks, bool even);
ils_reward *improvement_new(ils_context *context, double new_best, double better, double unseen);
