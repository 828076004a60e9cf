#include "ilskit.h"

ils_selector *softmax_new(ils_context *context, int32_t window, double temperature, bool normalize,
                          bool try_each);
ils_selector *ucb_new(ils_context *context, int32_t window, double c);
ils_selector *epsilon_greedy_new(ils_context *context, int32_t window, double epsilon);
ils_selector *thompson_new(ils_context *context, int32_t window, double noise);
ils_selector *discounted_ucb_new(ils_context *context, double c, double discount);
ils_selector *alns_roulette_new(ils_context *context, double reaction, uint32_t segment);
ils_selector *adaptive_pursuit_new(ils_context *context, double alpha, double beta,
                                   double exploration);
ils_selector *linucb_new(ils_context *context, double alpha);
ils_selector *q_learning_new(ils_context *context, double alpha, double gamma, double epsilon);
ils_selector *uniform_new(ils_context *context);
ils_pool *all_actions_new(ils_context *context);
