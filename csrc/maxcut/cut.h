/* A cut with the gain of flipping each vertex. */
#ifndef MAXCUT_CUT_H
#define MAXCUT_CUT_H

#include "ilskit.h"

/* A tournament over the gains of the vertices that are not tabu, and the wheel that releases them.
 * Only the directed move needs it, so others may leave it `stale`. */
typedef struct ranking {
    double *tree; /* vertex v is leaf leaves + v */
    size_t leaves;
    int32_t *due, *next; /* the vertices released at each time, as linked lists ended by -1 */
    uint8_t *tabu;
    uint32_t now, period;
    bool stale;
} ranking;

typedef struct cut {
    ils_state table;
    ils_context *context;
    int32_t n;
    const int64_t *offsets;
    const int32_t *neighbours;
    const double *weights;

    uint8_t *sides;
    double *gains, value;
    uint64_t hash, hash_of_all;

    /* Every vertex with a positive gain is on this stack. */
    int32_t *pending, pending_count;
    uint8_t *is_pending;
    ranking ranking;

    double field;   /* the typical size of a gain in a random cut */
    float *noise;   /* exponential variates, for annealing */
    uint8_t *start; /* the sides before annealing */
    int32_t *cluster;
} cut;

enum { NOISE_SPARE = 1 << 14 };

/* Keeps the gains, the value and the hash. The caller sees to the stack and the ranking. */
static inline void cut_flip(cut *self, int32_t v) {
    uint8_t side = self->sides[v] ^= 1;
    self->value += self->gains[v];
    self->gains[v] = -self->gains[v];
    self->hash ^= ils_hash((uint64_t)v);
    static const double factors[] = {2, -2};
    for (int64_t at = self->offsets[v], end = self->offsets[v + 1]; at < end; at++) {
        int32_t u = self->neighbours[at];
        self->gains[u] += factors[self->sides[u] ^ side] * self->weights[at];
    }
}

static inline void cut_note(cut *self, int32_t v) {
    if (self->gains[v] > 0 && !self->is_pending[v]) {
        self->is_pending[v] = 1;
        self->pending[self->pending_count++] = v;
    }
}

/* In flips.c. */
void cut_step(cut *self, int32_t v);
void cut_descend(cut *self);
void cut_directed(cut *self, uint32_t count);
void cut_random(cut *self, uint32_t count);

/* In anneal.c. */
void cut_anneal(cut *self, uint32_t count, double strength);

#endif
