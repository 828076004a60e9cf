#include "ilskit.h"

typedef struct bls_triple {
    uint32_t length;
    double directed_probability;
    double min_quality;
} bls_triple;

/* `triples` has one entry per action and must outlive the perturbation. */
ils_perturbation *bls_new(ils_context *context, const bls_triple *triples, int32_t directed_move,
                          int32_t random_move);
ils_reward *distance_quality_new(ils_context *context, double distance_weight,
                                 double quality_weight, bool as_printed);
ils_pool *learning_list_new(ils_context *context, int32_t size, int32_t keep, uint32_t passes,
                            uint32_t period, int32_t window, double temperature);
