/* The rules of the search that depend on the kind of model. */
#ifndef MODELS_OPTIONS_H
#define MODELS_OPTIONS_H

#include "models/basics.h"

/* clang-format off */
#define EACH_OPTION(X) \
    /*                plain  Combined  parts  Lists */ \
    X(company,        0,     1,        1,     1) \
    X(skipping,       1,     0,        0,     0) \
    X(walk_scale,     1,     1,        1,     4) \
    X(swings_count,   1,     0,        1,     1) \
    X(stranding,      1,     0,        1,     0) \
    X(descent_sweeps, 0,     0,        100,   40) \
    X(descent_gain,   0,     0,        0.05,  0.2) \
    X(impatience,     0,     0,        2,     0) \
    X(levelling,      0.1,   0.1,      0.1,   0) \
    X(mobility,       0.5,   0.5,      0.5,   6) \
    X(cooling,        100,   3000,     100,   100) \
    X(floor,          0,     0,        0.8,   0) \
    X(polish,         0,     0,        0.15,  0)
/* clang-format on */

#define FIELD(name, ...) double name;
typedef struct options {
    EACH_OPTION(FIELD)
} options;

static inline options options_for(const model_spec *spec) {
    int32_t column = spec->lists.count ? 3 : spec->parts.starts ? 2 : spec->decision_count > 1;
#define DEFAULT(name, ...) .name = (double[]){__VA_ARGS__}[column],
    return (options){EACH_OPTION(DEFAULT)};
}

#endif
