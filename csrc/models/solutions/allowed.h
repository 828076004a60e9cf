/* The values that a position may hold, or the lists that an item may be in. */
#ifndef MODELS_ALLOWED_H
#define MODELS_ALLOWED_H

#include "models/basics.h"

/* 0 stands for all. */
INLINED int32_t choice_count(model_allowed a, int32_t i) {
    return a.starts ? a.starts[i + 1] - a.starts[i] : 0;
}

INLINED bool is_allowed(model_allowed a, int32_t i, int64_t choice) {
    int32_t count = choice_count(a, i);
    if (!count)
        return true;
    const int32_t *at = a.choices + a.starts[i];
    for (; count > 1; count -= count / 2)
        at += (at[count / 2] <= choice) * (count / 2);
    return *at == choice;
}

/* There are `all` without a restriction. */
INLINED int32_t random_choice(model_allowed a, int32_t i, int32_t all, ils_rng *rng) {
    int32_t count = choice_count(a, i);
    return count ? a.choices[a.starts[i] + below(rng, count)] : below(rng, all);
}

/* If there is no other, it is `but` or `all`. */
INLINED int32_t other_choice(model_allowed a, int32_t i, int32_t all, int32_t but, ils_rng *rng) {
    int32_t count = choice_count(a, i);
    if (!count)
        return other_than(rng, all, but);
    const int32_t *own = a.choices + a.starts[i];
    int32_t drawn = own[below(rng, count - 1)];
    return drawn == but ? own[count - 1] : drawn;
}

#endif
