#include "models/pricing/links.h"

/* A row has a place for every item while the table stays within MOST_LINKS. */
enum { MOST_LINKS = 1 << 21, LEAST_ROW_BITS = 6, MOST_ROW_BITS = 10 };
/* Arranging the columns empties the cache. It is first done after so many moves for each item, and
 * then ever more seldom. The links of a few items stay in the processor's cache without it. */
enum { ARRANGE_SWEEPS = 400, FEW_ITEMS = 128 };
enum { NEAR_COUNT = 32, SAMPLES = 4 };
/* Links are stored in single precision. */
#define ROUNDING 1e-6

bool links_init(links *g, const lists *l) {
    size_t rows = (size_t)l->end + 1;
    *g = (links){.row_bits = LEAST_ROW_BITS,
                 .bounding = l->ordered,
                 .symmetric = true,
                 .near_count = most_of(least_of(l->end - 1, NEAR_COUNT), 0),
                 .reference = -1};
    while (g->row_bits < MOST_ROW_BITS && rows > 1u << g->row_bits &&
           rows << (g->row_bits + 1) <= MOST_LINKS)
        g->row_bits++;
    g->table = calloc(rows << g->row_bits, sizeof *g->table);
    g->columns = calloc(rows, sizeof *g->columns);
    g->held = calloc(2 * rows, sizeof *g->held);
    g->alone = calloc(rows, sizeof *g->alone);
    g->near = calloc(rows * (size_t)g->near_count + 1, sizeof *g->near);
    g->facts = calloc((size_t)l->count, sizeof *g->facts);
    g->gap_marks = calloc(rows + (size_t)l->count, sizeof *g->gap_marks);
    g->misfits = calloc(rows, sizeof *g->misfits);
    if (!g->table || !g->columns || !g->held || !g->alone || !g->near || !g->facts ||
        !g->gap_marks || !g->misfits)
        return false;
    for (int32_t k = 0; k < l->count; k++)
        g->facts[k] = (list_facts){UNKNOWN_FAMILY, NAN};
    for (uint32_t item = 0; item < rows; item++)
        g->columns[item] = item;
    g->arrange_at = rows > FEW_ITEMS ? ARRANGE_SWEEPS * rows : UINT64_MAX;
    /* Until better ones are found, any others will do. */
    int32_t stride = most_of(l->end / (g->near_count + 1), 1);
    for (int32_t item = 0; item < l->end; item++)
        for (int32_t at = 0; at < g->near_count; at++)
            near_to(g, item)[at] = (neighbour){(item + (at + 1) * stride) % l->end, INFINITY};
    return true;
}

void links_free(links *g) {
    free(g->table);
    free(g->alone);
    free(g->near);
    free(g->columns);
    free(g->held);
    free(g->misfits);
    free(g->facts);
    free(g->gap_marks);
}

void arrange_columns(walker *w) {
    links *g = w->links;
    const lists *l = w->lists;
    if (w->context->moves < g->arrange_at)
        return;
    g->arrange_at = 4 * w->context->moves;
    uint32_t column = 0;
    for (const list *one = l->all; one < l->all + l->count; one++)
        for (int32_t at = 0; at < one->now.length; at++)
            g->columns[one->now.items[at]] = column++;
}

static value value_alone(walker *w, int32_t k, int32_t item) {
    lone_value *known = &w->links->alone[item];
    int32_t family = w->links->facts[k].family;
    if (known->family != family + 1)
        *known = (lone_value){family + 1, value_of_items(w, k, &(int64_t){item}, item < w->size)};
    return known->value;
}

static uint64_t hash_with(uint64_t hash, double number) {
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    return ils_hash(hash ^ bits);
}

int32_t find_family(walker *w, int32_t k) {
    links *g = w->links;
    if (w->over)
        return NO_FAMILY;
    uint64_t hash = 0;
    for (int32_t sample = 0; sample <= SAMPLES; sample++) {
        int64_t first = (int64_t)w->size * sample / (2 * SAMPLES + 1);
        int64_t items[] = {first, w->size - 1 - first};
        value v = value_of_items(w, k, items, sample ? 1 + (items[0] != items[1]) : 0);
        hash = hash_with(hash_with(hash, v.cost), v.violation);
    }
    count_evaluation(w, WHOLE_WORK);
    int32_t family = 0;
    while (family < g->family_count && g->samples[family] != hash)
        family++;
    if (family == g->family_count && family < FAMILIES)
        g->samples[g->family_count++] = hash;
    return g->facts[k].family = family;
}

void learn_link(walker *w, int32_t k, int32_t a, int32_t b, link *into) {
    *into = (link){0};
    if (w->over)
        return;
    into->tag = tag_of(w->links->facts[k].family, b);
    if (a == b)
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
          fabsf(into->cost[0] - into->cost[1]) < ROUNDING * fabsf(into->cost[0])))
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
    g->bounding &= slack >= -ROUNDING * magnitude && isfinite(slack);
    return g->facts[k].slack = slack > ROUNDING * magnitude ? slack : 0;
}
