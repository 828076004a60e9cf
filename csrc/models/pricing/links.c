#include "models/pricing/links.h"

/* A row has a place for every item while the table stays within MOST_LINKS. */
enum { MOST_LINKS = 1 << 21, LEAST_ROW_BITS = 6 };
enum { NEAR_COUNT = 32, SAMPLES = 4 };
/* An item for a sample is sought among so many. */
enum { SOUGHT = 128 };

bool links_init(links *g, const lists *l, arena *a) {
    size_t rows = (size_t)l->end + 1;
    *g = (links){.row_bits = LEAST_ROW_BITS,
                 .bounding = l->ordered,
                 .symmetric = true,
                 .near_count = most_of(least_of(l->end - 1, NEAR_COUNT), 0),
                 .wall = NAN,
                 .reference = -1};
    while (rows > 1u << g->row_bits && rows << (g->row_bits + 1) <= MOST_LINKS)
        g->row_bits++;
    RESERVE(a, g->table, rows << g->row_bits);
    RESERVE(a, g->held, 2 * rows);
    RESERVE(a, g->alone, rows);
    RESERVE(a, g->near, rows * (size_t)g->near_count);
    RESERVE(a, g->facts, l->count);
    RESERVE(a, g->gaps, l->end + l->count + GROUP_GAPS);
    RESERVE(a, g->ends, rows);
    RESERVE(a, g->gap_marks, l->end + l->count);
    RESERVE(a, g->misfits, rows);
    RESERVE(a, g->removed, rows);
    RESERVE(a, g->homes, HOMES * rows);
    RESERVE(a, g->ring, 3 * rows);
    RESERVE(a, g->queued, rows);
    RESERVE(a, g->reversals, rows);
    if (a->failed)
        return false;
    for (int32_t k = 0; k < l->count; k++)
        g->facts[k] = (list_facts){.family = UNKNOWN_FAMILY, .slack = NAN};
    /* Until better ones are found, any others will do. */
    for (size_t at = 0; at < HOMES * rows; at++)
        g->homes[at] = (int32_t)(at % (size_t)l->count);
    int32_t stride = most_of(l->end / (g->near_count + 1), 1);
    for (int32_t item = 0; item < l->end; item++)
        for (int32_t at = 0; at < g->near_count; at++)
            near_to(g, item)[at] = (neighbour){(item + (at + 1) * stride) % l->end, INFINITY};
    return true;
}

INLINED bool admits(const walker *w, int32_t k, int32_t item) {
    return item == w->size || is_allowed(w->lists->allowed, item, k);
}

static value value_alone(walker *w, int32_t k, int32_t item) {
    lone_value *known = &w->links->alone[item];
    int32_t family = w->links->facts[k].family;
    if (known->family != family + 1)
        *known = (lone_value){family + 1, value_of_items(w, k, &(int64_t){item}, item < w->size)};
    return known->value;
}

/* Sets the items of a sample that both lists admit, and returns how many there are. */
static int32_t sample_of(const walker *w, int32_t number, int32_t k, int32_t other,
                         int64_t items[2]) {
    int32_t first = (int32_t)((int64_t)w->size * number / (2 * SAMPLES + 1)), count = 0;
    for (int32_t at = 0; number && count < 2 && at < least_of(w->size, SOUGHT); at++) {
        int32_t item = count ? (2 * w->size - 1 - first - at) % w->size : (first + at) % w->size;
        if (admits(w, k, item) && admits(w, other, item)) {
            items[count++] = item;
            at = -1;
        }
    }
    return count - (count == 2 && items[0] == items[1]);
}

static bool are_alike(walker *w, int32_t k, int32_t other) {
    int64_t items[2] = {0};
    for (int32_t number = 0; number <= SAMPLES; number++) {
        int32_t count = sample_of(w, number, k, other, items);
        value a = value_of_items(w, k, items, count), b = value_of_items(w, other, items, count);
        if (a.cost != b.cost || a.violation != b.violation)
            return false;
    }
    return true;
}

static bool adds_up(walker *w, int32_t k) {
    int64_t items[2] = {0};
    for (int32_t number = 1; number <= SAMPLES; number++) {
        if (sample_of(w, number, k, k, items) < 2)
            continue;
        double apart =
            list_cost(w, k, items, 1) + list_cost(w, k, items + 1, 1) - list_cost(w, k, items, 0);
        if (!(fabs(list_cost(w, k, items, 2) - apart) <= TINY * fabs(apart)))
            return false;
    }
    return true;
}

int32_t find_family(walker *w, int32_t k) {
    links *g = w->links;
    if (w->over)
        return NO_FAMILY;
    int32_t family = 0;
    while (family < g->family_count && !are_alike(w, k, g->founders[family]))
        family++;
    if (family == g->family_count && family < FAMILIES)
        g->founders[g->family_count++] = k;
    /* A list that takes few items would seem like any other. */
    if (family < FAMILIES &&
        !sample_of(w, 1, g->founders[family], g->founders[family], (int64_t[2]){0}))
        g->founders[family] = k;
    g->facts[k].is_heap = w->options.heaps != 0 && w->size > 2 * SAMPLES && adds_up(w, k);
    count_evaluation(w, WHOLE_WORK);
    return g->facts[k].family = family;
}

/* List k, or another of its family, that admits both items. Or else -1. */
static int32_t host_of(walker *w, int32_t k, int32_t a, int32_t b) {
    const list_facts *facts = w->links->facts;
    for (int32_t at = 0, count = w->lists->count; at < count; at++) {
        int32_t host = (k + at) % count;
        if (admits(w, host, a) && admits(w, host, b) && family_of(w, host) == facts[k].family)
            return host;
    }
    return -1;
}

void learn_link(walker *w, int32_t k, int32_t a, int32_t b, link *into) {
    *into = (link){0};
    uint32_t tag = tag_of(w->links->facts[k].family, b);
    k = host_of(w, k, a, b);
    if (w->over)
        return;
    *into = k < 0 ? (link){tag, {INFINITY, INFINITY}} : (link){.tag = tag};
    if (a == b || k < 0)
        return;
    value first = value_alone(w, k, a), second = value_alone(w, k, b);
    for (int32_t way = 0; way < 2; way++) {
        if (a == w->size || b == w->size) {
            into->cost[way] = (float)((a == w->size ? 0.5 : -0.5) * (second.cost - first.cost));
        } else if (way && !w->lists->ordered) {
            into->cost[1] = into->cost[0];
        } else {
            value both = value_of_items(w, k, (int64_t[]){way ? b : a, way ? a : b}, 2);
            bool clash = both.violation > 0 && first.violation + second.violation == 0;
            into->cost[way] =
                clash ? INFINITY : (float)(both.cost - (first.cost + second.cost) / 2);
        }
    }
    if (!(into->cost[0] == into->cost[1] ||
          fabsf(into->cost[0] - into->cost[1]) < FLOAT_ROUNDING * fabsf(into->cost[0])))
        w->links->symmetric = false;
    count_evaluation(w, WHOLE_WORK);
}

double measure_slack(walker *w, int32_t k) {
    links *g = w->links;
    const sequence *s = &w->lists->all[k].now;
    linker by = linker_for(w, k, g->facts[k].family);
    double sum = value_alone(w, k, w->size).cost, magnitude = fabs(sum);
    for (int32_t at = 0; at <= s->length; at++) {
        float cost = held_cost(by, (int32_t)s->items[at - 1], (int32_t)s->items[at]);
        sum += cost;
        magnitude += fabsf(cost);
    }
    /* A violated list may have an infinite link, or stand for one that is infinite itself. */
    double slack = s->value.cost - sum;
    if (w->over)
        return INFINITY;
    if (s->value.violation > 0 && (!isfinite(slack) || s->value.cost == 0))
        return g->facts[k].slack = INFINITY;
    g->bounding &= slack >= -FLOAT_ROUNDING * magnitude && isfinite(slack);
    return g->facts[k].slack = slack > FLOAT_ROUNDING * magnitude ? slack : 0;
}
