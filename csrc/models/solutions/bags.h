/* Remembers the values of parts that only count, such as the nurses on each shift of a day.
 *
 * A bag is a part's values without their order, and is known by a hash that one addition keeps up
 * to date. A term is taken to go by its bags until one of them gives two results. What is
 * remembered serves only to refuse moves: one that is taken has been priced by the function. */
#ifndef MODELS_BAGS_H
#define MODELS_BAGS_H

#include "models/basics.h"

typedef struct known_bag {
    uint64_t bag;
    double result;
} known_bag;

/* What one value adds to the hash of a bag. */
INLINED uint64_t bag_share(int64_t content) {
    return hash_at(-1, content);
}

INLINED uint64_t bag_of(int32_t part, const int64_t *contents, int32_t length) {
    uint64_t bag = hash_at(part, 1);
    for (int32_t at = 0; at < length; at++)
        bag += bag_share(contents[at]);
    return bag;
}

/* Its place in a table of 2^CACHE_BITS, where it pushes out any other. */
INLINED known_bag *place_of_bag(known_bag *table, uint64_t bag) {
    return &table[bag >> (64 - CACHE_BITS)];
}

/* Returns false if the bag has had another result. */
INLINED bool remember_bag(known_bag *table, uint64_t bag, double result) {
    known_bag *entry = place_of_bag(table, bag), before = *entry;
    *entry = (known_bag){bag, result};
    return before.bag != bag || before.result == result ||
           fabs(before.result - result) < ROUNDING * fabs(result);
}

#endif
