/* Random moves of parts and lists. They favour the violated ones, and what lies near. */
#include "models/pricing/flips.h"
#include "models/pricing/links.h"

/* A violated part or list in some of the draws, and in more while seeking. Otherwise -1. */
static int32_t trouble_spot(walker *w) {
    const penalties *g = &w->penalties;
    ils_rng *rng = &w->context->rng;
    double focus = ignores_cost(w) ? sqrt(w->options.focus) : w->options.focus;
    if (!g->violated_count || ils_random_unit(rng) >= focus)
        return -1;
    return g->violated[below(rng, g->violated_count)];
}

/* How far the costs of the position's parts are above their lowest. */
static double room_at(const parts *p, int32_t i) {
    double room = 0;
    FOR_MEMBERSHIPS (p, i, member)
        room += p->all[member->part].now.cost - p->all[member->part].lowest;
    return room;
}

/* Of two parts of the position, the one along whose term such moves are taken more often. */
static const membership *promising_part(walker *w, neighbourhood *nb, int32_t i) {
    parts *p = w->parts;
    ils_rng *rng = &w->context->rng;
    const membership *a = random_membership(p, i, rng), *b = random_membership(p, i, rng);
    if (!a || w->options.records == 0)
        return a;
    record *first = &nb->records[p->all[a->part].term],
           *second = &nb->records[p->all[b->part].term];
    bool swapped = (second->taken + 1) * first->tried > (first->taken + 1) * second->tried;
    p->drawn = swapped ? second : first;
    p->drawn->tried++;
    return swapped ? b : a;
}

/* One in a violated part, or else of two positions the one with more room to gain. */
static int32_t first_position(walker *w) {
    ils_rng *rng = &w->context->rng;
    int32_t spot = trouble_spot(w), i = spot < 0 ? -1 : random_position(w->parts, spot, rng);
    w->parts->drawn = NULL;
    if (i >= 0 && !is_pinned(w->spaces, i))
        return i;
    int32_t a = draw_position(w->spaces, rng), b = draw_position(w->spaces, rng);
    return w->options.room != 0 && !w->parts->has_flips &&
                   room_at(w->parts, b) > room_at(w->parts, a)
               ? b
               : a;
}

/* Of some positions with this content, from the part unless it is -1, the one to flip. Or -1. */
static int32_t best_flip(walker *w, int32_t spot, int64_t content) {
    ils_rng *rng = &w->context->rng;
    const space *s = w->spaces;
    int32_t best = -1, count = content ? s->ones : s->n - s->ones;
    double least = INFINITY;
    for (int32_t left = (int32_t)fmin(w->options.flips, 1 + s->n / 16);
         count && left-- && !w->over;) {
        int32_t i = spot < 0 ? s->sorted[!content * s->ones + below(rng, count)]
                             : random_position(w->parts, spot, rng);
        if (i >= 0 && is_pinned(s, i))
            continue;
        count_evaluation(w, 1);
        if (i >= 0 && s->x[i] == content && loss_of_flip(w, i) < least)
            least = loss_of_flip(w, best = i);
    }
    return best;
}

static bool draw_by_flips(walker *w, shape kind, move *m) {
    ils_rng *rng = &w->context->rng;
    int32_t spot = trouble_spot(w), i = spot < 0 ? -1 : random_position(w->parts, spot, rng);
    int64_t content = i < 0 ? below(rng, 2) : w->x[i];
    w->parts->drawn = NULL;
    i = best_flip(w, spot, content);
    int32_t j = kind == FLIP || i < 0 ? -1 : best_flip(w, -1, !content);
    return i >= 0 && !w->over && random_move(w->spaces, kind, i, j, rng, m);
}

/* A swap stays within a part. */
bool draw_in_parts(walker *w, neighbourhood *nb, shape kind, move *m) {
    ils_rng *rng = &w->context->rng;
    if (w->parts->has_flips)
        return draw_by_flips(w, kind, m);
    int32_t i = first_position(w);
    const membership *own = changes_two(kind) ? promising_part(w, nb, i) : NULL;
    int32_t j = -1;
    for (int32_t draws = 0; own && draws < PARTNER_DRAWS && (j < 0 || w->x[j] == w->x[i]); draws++)
        j = random_position(w->parts, own->part, rng);
    return random_move(nb->space, kind, i, j, rng, m);
}

bool draw_run(walker *w, neighbourhood *nb, shape kind, move *m) {
    const membership *own = promising_part(w, nb, first_position(w));
    return parts_random_run(w->parts, nb->space, kind, own, &w->options, &w->context->rng, m);
}

/* Goes along the lists, and stays a while with each item. Its links are then in the processor's
 * cache, which is worth more than a fresh draw. */
static int32_t next_item(walker *w, const neighbourhood *nb) {
    links *g = w->links;
    const lists *l = w->lists;
    if (nb->type->compound || --g->stay <= 0) {
        place at = l->places[g->cursor];
        g->cursor = item_at(l, at.list, at.index + 1);
        /* After the last, it goes on with the first of a random list. */
        while (g->cursor == l->end || is_fixed(l, g->cursor)) {
            int32_t item = below(&w->context->rng, l->end);
            at = l->places[item];
            g->cursor = at.index == l->all[at.list].fixed ? item : l->end;
        }
        g->stay = (int32_t)w->options.stay;
    }
    return g->cursor;
}

/* An item of one of this item's former lists, if possible one that has been in this item's. */
static int32_t target_at_home(walker *w, shape kind, int32_t item) {
    ils_rng *rng = &w->context->rng;
    const lists *l = w->lists;
    int32_t k = homes_of(w->links, item)[1 + below(rng, HOMES - 1)], target = l->end + k;
    const sequence *s = &l->all[k].now;
    for (int32_t draws = 0; s->length && draws < (kind == SWAP_SPANS ? PARTNER_DRAWS : 1);
         draws++) {
        target = (int32_t)s->items[below(rng, s->length)];
        for (int32_t at = 1; at < HOMES; at++)
            if (homes_of(w->links, target)[at] == l->places[item].list)
                return target;
    }
    return target;
}

bool draw_trade(walker *w, neighbourhood *nb, shape kind, move *m) {
    ils_rng *rng = &w->context->rng;
    const lists *l = w->lists;
    int32_t spot = trouble_spot(w), fixed = spot < 0 ? 0 : l->all[spot].fixed;
    int32_t length = spot < 0 ? 0 : l->all[spot].now.length - fixed;
    /* From the lowest bit up: 16 for the way, 4 for the kind of target, 12 for a near one. */
    uint64_t bits = ils_random_bits(rng);
    int32_t item = length ? item_at(l, spot, fixed + below(rng, length)) : next_item(w, nb);
    int32_t choice = bits >> 16 & 15, near_count = w->links->near_count;
    /* So many of 16 targets are any list, and as many any item. Without an order, nearness says
     * less. */
    int32_t far = l->ordered ? 1 : 4;
    /* In 4096ths. It is the product of two, which favours the nearest. */
    uint64_t fraction = ((bits >> 20 & 63) + 1) * (bits >> 26 & 63);
    *m = (move){item, 0, (int32_t)(bits & INT32_MAX)};
    if (spot >= 0 && !length)
        m->j = l->end + spot;
    else if (goes_by_homes(w) && kind != REVERSE_SPAN && ils_random_unit(rng) < w->options.homing)
        m->j = target_at_home(w, kind, item);
    else if (choice < far || !near_count)
        m->j = l->end + (kind == REVERSE_SPAN ? l->places[item].list : any_list(l, item, rng));
    else if (choice < 2 * far)
        m->j = other_than(rng, l->end, item);
    else
        m->j = near_to(w->links, item)[fraction * (uint32_t)near_count >> 12].item;
    return true;
}
