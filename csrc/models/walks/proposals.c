#include "models/walks/proposals.h"

enum { RING_SWEEPS = 8, MAX_RING = 1 << 20 };
enum { REVIEW_INTERVAL = 1024 };
#define FADING 0.98 /* for each review */

bool ring_init(ring *changed, int32_t size) {
    changed->size = size < MAX_RING / RING_SWEEPS ? RING_SWEEPS * size : MAX_RING;
    changed->positions = calloc((size_t)changed->size + 1, sizeof *changed->positions);
    for (int32_t at = 0; changed->positions && at < changed->size; at++)
        changed->positions[at] = (int32_t)((int64_t)at * 2147483647 % size); /* a prime stride */
    return changed->positions;
}

/* The pairs of positions that are at least this far apart. */
static double pairs_from(double distance, double size) {
    return distance < size ? (size - distance) * (size - distance + 1) / 2 : 0;
}

void reach_review(reach *r, int32_t size, ils_rng *rng) {
    double shares[SCALES] = {0}, total = 0;
    int32_t scales = 0;
    for (; scales < SCALES && 1 << scales < size; scales++) {
        double least = 1 << scales, moves = pairs_from(least, size) - pairs_from(2 * least, size);
        r->tried[scales] *= FADING;
        r->taken[scales] *= FADING;
        double chance = (r->taken[scales] + 1) / (r->tried[scales] + 1);
        shares[scales] = moves * sqrt(chance);
        total += shares[scales];
    }
    /* The random offset gives a rare scale its turn. */
    double point = ils_random_unit(rng) * total / SCALE_SLOTS;
    for (int32_t slot = 0, scale = 0; slot < SCALE_SLOTS; slot++, point += total / SCALE_SLOTS) {
        while (scale + 1 < scales && point >= shares[scale])
            point -= shares[scale++];
        r->slots[slot] = (uint8_t)scale;
    }
    r->until_review = REVIEW_INTERVAL;
}
