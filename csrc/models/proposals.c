#include "models/proposals.h"

#include <math.h>

enum { RING_SWEEPS = 8, MAX_RING = 1 << 20 };
enum { REVIEW_INTERVAL = 1024 };
#define FADING 0.98 /* for each review */

bool proposals_init(proposals *p, const space *s, model_kind kind) {
    if (kind == MODEL_PERMUTATION)
        return true;
    p->ring_size = s->n < MAX_RING / RING_SWEEPS ? RING_SWEEPS * s->n : MAX_RING;
    p->lively = calloc((size_t)p->ring_size + 1, sizeof *p->lively);
    for (int32_t at = 0; p->lively && at < p->ring_size; at++)
        p->lively[at] = (int32_t)((int64_t)at * 2147483647 % s->n); /* a prime stride */
    return p->lively;
}

/* The pairs of positions that are at least this far apart. */
static double pairs_from(double distance, double size) {
    return distance < size ? (size - distance) * (size - distance + 1) / 2 : 0;
}

void reach_review(reach *r, int32_t size, ils_rng *rng) {
    double weights[SCALES] = {0}, total = 0;
    int32_t scales = 0;
    for (; scales < SCALES && 1 << scales < size; scales++) {
        double least = 1 << scales, moves = pairs_from(least, size) - pairs_from(2 * least, size);
        r->tried[scales] *= FADING;
        r->taken[scales] *= FADING;
        double chance = (r->taken[scales] + 1) / (r->tried[scales] + 1);
        total += weights[scales] = moves * sqrt(chance);
    }
    /* The random offset gives a rare scale its turn. */
    double point = ils_random_unit(rng) * total / SCALE_SLOTS;
    for (int32_t slot = 0, scale = 0; slot < SCALE_SLOTS; slot++, point += total / SCALE_SLOTS) {
        while (scale + 1 < scales && point >= weights[scale])
            point -= weights[scale++];
        r->slots[slot] = (uint8_t)scale;
    }
    r->until_review = REVIEW_INTERVAL;
}
