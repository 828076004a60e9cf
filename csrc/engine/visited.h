/* Recently visited local optima: a direct-mapped table, where a newcomer evicts the occupant.
 * The low bits of a hashed fingerprint choose the slot, and the high half is stored. */
#ifndef ILS_VISITED_H
#define ILS_VISITED_H

#include "ilskit.h"

/* 512 KiB, which leaves most of the second-level cache to the problem. */
enum { VISITED_SLOTS = 1 << 17 };

static inline uint32_t *visited_new(void) {
    return calloc(VISITED_SLOTS, sizeof(uint32_t));
}

/* Inserts the fingerprint and says whether it was there already. */
static inline bool visited_insert(uint32_t *table, uint64_t fingerprint) {
    uint64_t hash = ils_hash(fingerprint);
    uint32_t *slot = &table[hash % VISITED_SLOTS];
    uint32_t tag = (uint32_t)(hash >> 32) | 1;
    bool seen = *slot == tag;
    *slot = tag;
    return seen;
}

#endif
