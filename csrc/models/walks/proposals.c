#include "models/walks/proposals.h"

/* The pairs of positions that are at least this far apart. */
static double pairs_from(double distance, double size) {
    return distance < size ? (size - distance) * (size - distance + 1) / 2 : 0;
}

void reach_review(reach *r, int32_t size, double power, ils_rng *rng) {
    double shares[SCALES] = {0}, total = 0;
    int32_t scales = 0;
    for (; scales < SCALES && 1 << scales < size; scales++) {
        double least = 1 << scales, moves = pairs_from(least, size) - pairs_from(2 * least, size);
        r->tried[scales] *= FADING;
        r->taken[scales] *= FADING;
        double chance = (r->taken[scales] + 1) / (r->tried[scales] + 1);
        shares[scales] = moves * pow(chance, power);
        total += shares[scales];
    }
    /* The random offset gives a rare scale its turn. */
    double point = ils_random_unit(rng) * total / SCALE_SLOTS;
    for (int32_t slot = 0, scale = 0; slot < SCALE_SLOTS; slot++, point += total / SCALE_SLOTS) {
        while (scale + 1 < scales && point >= shares[scale])
            point -= shares[scale++];
        r->slots[slot] = (uint8_t)scale;
    }
    r->until_review = 8 * SCALE_SLOTS;
}
