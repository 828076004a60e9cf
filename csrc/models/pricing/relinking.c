/* Reorders a long list by its links alone, where they are all that it costs. One call of the user's
 * function then pays for thousands of changes, and has the last word on them.
 *
 * The list becomes a ring through its end. A descent makes one or two reversals at a time, around
 * the items whose links have changed. Then short stretches change places, each time with another
 * descent, which is undone if it loses. */
#include "models/pricing/by_lists.h"

/* A kick moves stretches of up to so many items, and is made for one item in KICK_SPACING. */
enum { KICK_LENGTH = 30, KICK_SPACING = 4 };
/* So many near items are tried for a second reversal. */
enum { SECOND_CHOICES = 8 };

typedef struct tour {
    linker by;
    int32_t *items, *index, length; /* an item of another list has the index -1 */
    int32_t *queue, waiting;
    bool *queued;
    span *reversals; /* since the latest kick, as far as there is room */
    int32_t reversal_count;
    double change;
} tour;

INLINED float cost_of(const tour *t, int32_t a, int32_t b) {
    return link_of(t->by, a, b)->cost[0];
}

/* For a number less than one round away. */
INLINED int32_t wrapped(const tour *t, int32_t at) {
    return at < 0 ? at + t->length : at >= t->length ? at - t->length : at;
}

INLINED int32_t beside(const tour *t, int32_t item, int32_t way) {
    return t->items[wrapped(t, t->index[item] + way)];
}

static void enqueue(tour *t, const int32_t *items, int32_t count) {
    for (const int32_t *item = items; item < items + count; item++) {
        t->queue[t->waiting] = *item;
        t->waiting += !t->queued[*item];
        t->queued[*item] = true;
    }
}

static void reverse(tour *t, int32_t from, int32_t to) {
    for (int32_t left = (wrapped(t, to - from) + 1) / 2; left--;) {
        int32_t a = t->items[from], b = t->items[to];
        t->items[t->index[b] = from] = b;
        t->items[t->index[a] = to] = a;
        from = from + 1 < t->length ? from + 1 : 0;
        to = (to ? to : t->length) - 1;
    }
}

/* Replaces the link from a to b, and the one that leads on from c in the same direction, by links
 * from a to c and from b. It reverses the shorter side of the ring. */
static void cross(tour *t, int32_t a, int32_t b, int32_t c) {
    bool forward = beside(t, a, 1) == b;
    span s = {.from = t->index[forward ? b : c], .to = t->index[forward ? c : b]};
    if (2 * wrapped(t, s.to - s.from) > t->length)
        s = (span){.from = wrapped(t, s.to + 1), .to = wrapped(t, s.from - 1)};
    reverse(t, s.from, s.to);
    t->reversals[least_of(t->reversal_count++, t->length)] = s;
}

/* Looks for a gain that starts by breaking the link from a in this direction. */
static bool improve(tour *t, int32_t a, int32_t way) {
    const walker *w = t->by.walker;
    const links *g = w->links;
    int32_t b = beside(t, a, way), count = a < w->size ? g->near_count : 0;
    float broken = cost_of(t, a, b);
    for (const neighbour *c = near_to(g, a); count-- && c->distance < broken; c++) {
        int32_t d = t->index[c->item] < 0 ? a : beside(t, c->item, way);
        if (d == a || c->item == b)
            continue;
        float second = cost_of(t, c->item, d), gain = broken + second - cost_of(t, a, c->item);
        float rounding = (float)FLOAT_ROUNDING * (fabsf(broken) + fabsf(second));
        float net = gain - cost_of(t, b, d);
        if (net > rounding) {
            cross(t, a, b, c->item);
            enqueue(t, (int32_t[]){a, b, c->item, d}, 4);
            return t->change -= net, true;
        }
        int32_t far = wrapped(t, way * (t->index[c->item] - t->index[b]));
        int32_t left = d < w->size ? least_of(SECOND_CHOICES, g->near_count) : 0;
        for (const neighbour *e = near_to(g, d); left-- && e->distance < gain; e++) {
            if (t->index[e->item] < 0 || e->item == b || e->item == c->item)
                continue;
            bool turned = wrapped(t, way * (t->index[e->item] - t->index[b])) <= far;
            int32_t f = beside(t, e->item, turned ? way : -way);
            net = gain - cost_of(t, d, e->item) + cost_of(t, e->item, f) - cost_of(t, b, f);
            if (f != d && net > rounding) {
                cross(t, a, b, c->item);
                cross(t, b, d, f);
                enqueue(t, (int32_t[]){a, b, c->item, d, e->item, f}, 6);
                return t->change -= net, true;
            }
        }
    }
    return false;
}

static void descend(tour *t) {
    walker *w = t->by.walker;
    while (t->waiting) {
        int32_t item = t->queue[--t->waiting];
        t->queued[item] = false;
        if (w->over || !w->links->symmetric)
            continue;
        count_evaluation(w, 1);
        if (!improve(t, item, 1))
            improve(t, item, -1);
    }
}

/* The stretches from b to c and from d to e change places. */
static void kick(tour *t, int32_t at, ils_rng *rng) {
    int32_t longest = least_of(KICK_LENGTH, t->length / 3);
    int32_t a = t->items[at], b = beside(t, a, 1), c = beside(t, b, below(rng, longest));
    int32_t d = beside(t, c, 1), e = beside(t, d, below(rng, longest)), f = beside(t, e, 1);
    t->change = cost_of(t, a, d) - cost_of(t, a, b);
    t->change += cost_of(t, e, b) - cost_of(t, e, f);
    t->change += cost_of(t, c, f) - cost_of(t, c, d);
    if (!isfinite(t->change))
        return;
    t->reversal_count = 0;
    cross(t, a, b, e);
    cross(t, a, e, d);
    cross(t, e, c, b);
    enqueue(t, (int32_t[]){a, b, c, d, e, f}, 6);
    descend(t);
    while (t->change > 0 && t->reversal_count && t->reversal_count <= t->length) {
        span s = t->reversals[--t->reversal_count];
        reverse(t, s.from, s.to);
    }
}

/* Goes from each item to the nearest that is left. If none is near, it looks back along its way. */
static void construct(tour *t, const sequence *s) {
    const links *g = t->by.walker->links;
    int32_t placed = 1;
    for (const int64_t *item = s->items; item < s->items + s->length; item++) {
        int32_t next = t->queued[*item] ? -1 : (int32_t)*item;
        while (next >= 0 || t->waiting) {
            if (next >= 0) {
                t->items[t->index[next] = placed++] = next;
                enqueue(t, &next, 1);
            }
            const neighbour *near = near_to(g, t->queue[t->waiting - 1]);
            next = -1;
            for (int32_t at = 0; at < g->near_count && next < 0; at++)
                next = t->index[near[at].item] < 0 || t->queued[near[at].item] ? -1 : near[at].item;
            t->waiting -= next < 0;
        }
    }
    for (int32_t at = 0; at < t->length; at++)
        t->queued[t->items[at]] = false;
}

bool draw_long_list(walker *w, neighbourhood *nb, shape kind, move *m) {
    draw_seed(w, nb, kind, m);
    m->j = w->lists->places[below(&w->context->rng, w->size)].list;
    const list_facts *facts = &w->links->facts[m->j];
    return w->lists->all[m->j].now.length >= fmax(w->options.relinking, 3) && !w->lists->bonds &&
           !w->lists->all[m->j].fixed && w->links->bounding &&
           (w->links->symmetric || !facts->constructed) && knows_nearness(w) &&
           family_of(w, m->j) != NO_FAMILY && slack_of(w, m->j) == 0;
}

trial price_relinking(walker *w, const neighbourhood *nb, shape kind, move m, double limit) {
    (void)nb, (void)kind, (void)limit;
    links *g = w->links;
    lists *l = w->lists;
    const sequence *s = &l->all[m.j].now;
    tour t = {linker_for(w, m.j, family_of(w, m.j)),
              g->ring,
              g->ring + w->size + 1,
              s->length + 1,
              g->ring + 2 * (w->size + 1),
              .queued = g->queued,
              .reversals = g->reversals};
    memset(t.index, -1, (size_t)w->size * sizeof *t.index);
    for (int32_t at = 0; at < t.length; at++)
        t.index[t.items[at] = (int32_t)s->items[at - 1]] = at;
    if (!g->facts[m.j].constructed)
        construct(&t, s);
    g->facts[m.j].constructed = true;
    enqueue(&t, t.items, t.length);
    descend(&t);
    ils_rng rng = {ils_hash((uint64_t)m.k << 32 | (uint64_t)m.i)};
    for (int32_t at = 0; at < t.length && g->symmetric && !w->over;
         at += 1 + below(&rng, 2 * KICK_SPACING))
        kick(&t, at, &rng);

    lists_drop_drafts(l);
    sequence *draft = lists_draft(l, m.j, s->length);
    if (!draft)
        return walker_fail(w, MODEL_NO_MEMORY, NULL), refused(INFINITY, false);
    for (int32_t at = 0; at < s->length; at++)
        draft->items[at] = beside(&t, l->end, at + 1);
    sequence_end_at(l, draft, s->length);
    draft->value = list_value(w, m.j, draft);
    return judge_drafts(w, false);
}
