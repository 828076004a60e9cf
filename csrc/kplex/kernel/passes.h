/* Copies of the pass that counts misses, for each likely number of planes. With a constant trip
 * count the compiler keeps a column in registers. */
#ifndef KPLEX_PASSES_H
#define KPLEX_PASSES_H

#include "kplex/kernel/cliques.h"

typedef uint64_t pass(plex *p, const vec *in, const vec *out);

/* Negative counts differ only in their `low` planes. */
#define DEFINE_PASSES(name, planes, low)                                                           \
    static uint64_t count_misses_##name(plex *p, const vec *in, const vec *out) {                  \
        return count_misses(p, in, out, planes, low);                                              \
    }                                                                                              \
    static uint64_t count_clique_##name(plex *p, const vec *in, const vec *out) {                  \
        return count_clique(p, in, out, planes);                                                   \
    }
#define PASSES(name) {count_misses_##name, count_clique_##name}

DEFINE_PASSES(any, p->miss_planes, p->miss_planes)
DEFINE_PASSES(3, 3, 3)
DEFINE_PASSES(4, 4, 3)
DEFINE_PASSES(5, 5, 3)
DEFINE_PASSES(6, 6, 3)
DEFINE_PASSES(7, 7, 3)
DEFINE_PASSES(8, 8, 3)

static void choose_count(plex *p) {
    static pass *const any[] = PASSES(any);
    static pass *const fixed[][2] = {PASSES(3), PASSES(4), PASSES(5),
                                     PASSES(6), PASSES(7), PASSES(8)};
    bool is_fixed = p->k < 8 && p->miss_planes <= 8;
    pass *const *passes = is_fixed ? fixed[p->miss_planes - 3] : any;
    p->count_misses = passes[p->k == 1];
}

#endif
