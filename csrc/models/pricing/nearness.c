/* Finds each item's nearest others without trying all pairs. A neighbour of a neighbour is likely
 * to be near too: Dong, Charikar and Li (2011), Efficient k-nearest neighbor graph construction. */
#include <float.h>

#include "models/pricing/links.h"

/* Each item gets so many lessons. One tries a neighbour's neighbours, and a few strangers. */
enum { LESSONS = 6, STRANGERS = 8 };
/* After this share of the budget, they take no more than half of the moves. */
#define EARLY 0.1

/* A list of the most common family, since a list for left-out items says nothing of nearness. */
static int32_t choose_reference(walker *w) {
    int32_t votes[FAMILIES + 1] = {0}, count = w->lists->count,
                             voters = least_of(count, FAMILIES + 1);
    int32_t reference = -1, most = 0;
    for (int32_t voter = 0; voter < voters; voter++) {
        int32_t k = (int32_t)((int64_t)voter * count / voters), family = family_of(w, k);
        if (family != NO_FAMILY && ++votes[family] > most) {
            reference = k;
            most = votes[family];
        }
    }
    return reference;
}

static void offer(links *g, int32_t item, neighbour other) {
    neighbour *near = near_to(g, item);
    int32_t at = g->near_count - 1;
    if (!(other.distance < near[at].distance))
        return;
    /* If it is listed already, it must beat its own entry, and replaces that. */
    for (int32_t known = 0; known < g->near_count; known++)
        if (near[known].item == other.item)
            at = known;
    if (!(other.distance < near[at].distance))
        return;
    for (; at && other.distance < near[at - 1].distance; at--)
        near[at] = near[at - 1];
    near[at] = other;
}

static void compare(walker *w, int32_t a, int32_t b) {
    links *g = w->links;
    if (a == b)
        return;
    linker by = linker_for(w, g->reference, g->facts[g->reference].family);
    float apart = held_cost(by, w->size, a) + held_cost(by, w->size, b);
    const link *one = link_of(by, a, b);
    float distance = fminf(fminf(one->cost[0], one->cost[1]), FLT_MAX);
    /* If they cost together what they cost apart, the cheapest items would seem near to all. */
    if (fabsf(distance - apart) <= FLOAT_ROUNDING * fabsf(apart) && distance < FLT_MAX)
        distance = FLT_MAX / 2;
    if (w->over)
        return;
    offer(g, a, (neighbour){b, distance});
    offer(g, b, (neighbour){a, distance});
}

static void lesson(walker *w, int32_t item) {
    const links *g = w->links;
    ils_rng *rng = &w->context->rng;
    for (int32_t stranger = 0; stranger < STRANGERS; stranger++)
        compare(w, item, below(rng, w->size));
    int32_t other = near_to(g, item)[below(rng, below(rng, g->near_count) + 1)].item;
    for (int32_t at = 0; at < g->near_count; at++)
        compare(w, item, near_to(g, other)[at].item);
}

void study_item(walker *w, int32_t item, int32_t count) {
    links *g = w->links;
    if (g->reference < 0 && (g->reference = choose_reference(w)) < 0)
        return;
    for (int64_t at = 0; at < count && !w->over; at++)
        compare(w, item, (int32_t)((item + at * w->size / count) % w->size));
}

bool knows_nearness(const walker *w) {
    return !w->links->near_count || w->links->lessons >= LESSONS * (uint64_t)w->size;
}

void learn_nearness(walker *w) {
    links *g = w->links;
    const ils_context *context = w->context;
    uint64_t items = (uint64_t)w->size;
    /* A move in long lists is dear, so they can afford more. */
    uint64_t length = context->spent < EARLY ? items / (uint64_t)w->lists->count / WHOLE_WORK : 0;
    uint64_t allowed = (context->moves - g->effort) * (1 + length);
    while (!knows_nearness(w) && g->effort <= allowed && !w->over) {
        uint64_t before = context->moves;
        if (g->reference < 0 && (g->reference = choose_reference(w)) < 0)
            return;
        lesson(w, (int32_t)(g->lessons++ % items));
        g->effort += context->moves - before;
        count_work(w, 1);
    }
}
