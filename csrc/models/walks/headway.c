/* How much a walk has done. The objective at its end would not say: that goes up and down with the
 * heat, and stays put on a plateau. So most of it is novelty: each position that has changed counts
 * for as long as it had stood still, and changes that undo each other count for little. The rest is
 * by the sizes of its gains and losses, lest mere symmetries earn everything. */
#include "models/model.h"
#include "models/pricing/links.h"

#define NOVELTY_SHARE 0.7
/* A net gain counts this many times over, since no other walk has to pay for it. */
#define NET_WEIGHT 3.0

static uint64_t novelty_at(headway *h, int64_t i, int64_t content) {
    struct mark before = h->marks[i];
    if (before.content == content)
        return 0;
    h->marks[i] = (struct mark){content, h->walks};
    return h->walks - before.since;
}

/* An item of a list is known by its two neighbours, or by its list if there is no order. Lists
 * that are alike are known by their lowest item, since nothing is new when two change places. */
static double novelty_of(headway *h, const walker *w) {
    uint64_t sum = 0;
    bool are_alike = w->lists && !w->lists->ordered && w->links->family_count < 2;
    for (int32_t i = 0; !w->lists && i < w->size; i++)
        sum += novelty_at(h, i, w->x[i]);
    for (int32_t k = 0; w->lists && k < w->lists->count; k++) {
        const sequence *s = &w->lists->all[k].now;
        const int64_t *end = s->items + s->length;
        int64_t name = k + w->size;
        for (const int64_t *item = s->items; item < end && are_alike; item++)
            name = *item < name ? *item : name;
        for (const int64_t *item = s->items; item < end; item++)
            sum += novelty_at(h, *item, w->lists->ordered ? item[-1] + item[1] : name);
    }
    return (double)sum;
}

static double against_mean(double amount, double size, double *mean) {
    *mean = FADING * *mean + (1 - FADING) * size;
    return *mean > 0 ? amount / *mean : 0;
}

/* In ordered lists, a compound move makes few changes, but ones that no small move could. */
void report_headway(headway *h, const walker *w, bool compound) {
    h->walks++;
    double novelty = novelty_of(h, w), *total = &w->context->headway;
    double size = fmax(h->swing, fabs(h->gain));
    double made =
        NOVELTY_SHARE * against_mean(novelty, novelty, &h->mean_novelty) +
        (1 - NOVELTY_SHARE) * against_mean(h->swing + NET_WEIGHT * h->gain, size, &h->mean_swing);
    made *= compound && w->lists->ordered ? 1 + w->options.depth : 1;
    *total = (isnan(*total) ? 0 : *total) + made;
    h->gain = h->swing = 0;
}
