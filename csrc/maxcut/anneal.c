/* Reheats the cut, cools it again, and keeps only the changes that did no harm. */
#include <string.h>

#include "maxcut/cut.h"

/* The count is in thousands of visits to a vertex, so that a move takes as long on any graph. */
enum { VISITS_PER_COUNT = 1000, MIN_SWEEPS = 10, VISITS_PER_POLL = 1 << 17 };
/* In units of the field. Random graphs freeze at about half of it. */
#define HOTTEST 0.5
#define COLDEST 0.06

/* The Metropolis rule, with a random stretch of stored variates instead of a draw per visit. */
static void sweep(cut *self, double temperature) {
    const float *noise = self->noise + ils_random_below(&self->context->rng, NOISE_SPARE);
    const double *gains = self->gains;
    uint64_t flips = 0;
    for (int32_t v = 0, n = self->n; v < n; v++)
        if (gains[v] + temperature * noise[v] > 0) {
            cut_flip(self, v);
            flips++;
        }
    self->context->moves += flips;
}

static bool changed(const cut *self, int32_t v) {
    return self->sides[v] != self->start[v];
}

/* The changed vertices fall into connected clusters, and each cluster's effect on the cut is
 * independent of the others. So the harmful ones are undone. */
static void undo_harm(cut *self) {
    enum { VISITED = 2 };
    int32_t *cluster = self->cluster, count = 0;
    for (int32_t v = 0; v < self->n; v++)
        count += changed(self, v);
    /* A cut is the same with its sides exchanged, and the nearer one gives more clusters. */
    for (int32_t v = 0; 2 * count > self->n && v < self->n; v++)
        self->start[v] ^= 1;
    for (int32_t v = 0; v < self->n; v++) {
        if (self->start[v] == VISITED || !changed(self, v))
            continue;
        double undo_gain = 0;
        int32_t size = 0;
        self->start[cluster[size++] = v] = VISITED;
        for (int32_t i = 0; i < size; i++)
            for (int64_t at = self->offsets[cluster[i]]; at < self->offsets[cluster[i] + 1]; at++) {
                int32_t u = self->neighbours[at];
                if (!changed(self, u))
                    undo_gain += self->sides[u] == self->sides[cluster[i]] ? self->weights[at]
                                                                           : -self->weights[at];
                else if (self->start[u] != VISITED)
                    self->start[cluster[size++] = u] = VISITED;
            }
        while (undo_gain > 0 && size--)
            cut_flip(self, cluster[size]);
    }
}

static void note_all(cut *self) {
    for (int32_t v = 0; v < self->n; v++)
        cut_note(self, v);
}

void cut_anneal(cut *self, uint32_t count, double strength) {
    uint64_t n = (uint64_t)self->n, sweeps = MIN_SWEEPS + (uint64_t)count * VISITS_PER_COUNT / n;
    uint64_t poll = 1 + VISITS_PER_POLL / n;
    double range = strength * (HOTTEST - COLDEST);
    memcpy(self->start, self->sides, n);
    self->ranking.stale = true;
    for (uint64_t left = sweeps; left-- && self->context->moves < self->context->move_limit;) {
        if (left % poll == poll - 1 && self->context->stopped(self->context))
            break;
        sweep(self, self->field * (COLDEST + range * (double)left / (double)sweeps));
    }
    note_all(self);
    cut_descend(self);
    undo_harm(self);
    note_all(self);
}
