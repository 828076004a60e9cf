/* The user's own moves and ruins. A move of theirs is the seed of its generator. */
#include "models/pricing/by_lists.h"
#include "models/pricing/whole.h"

bool draw_seed(walker *w, neighbourhood *nb, shape kind, move *m) {
    (void)nb, (void)kind;
    uint64_t bits = ils_random_bits(&w->context->rng);
    *m = (move){(int32_t)(bits >> 33), 0, (int32_t)(bits & INT32_MAX)};
    return true;
}

static void fill_copy(const walker *w, int64_t *copy) {
    if (!w->lists) {
        memcpy(copy, w->x, w->length * sizeof *copy);
        return;
    }
    int64_t *starts = copy + w->size;
    starts[0] = 0;
    for (int32_t k = 0; k < w->lists->count; k++) {
        const sequence *s = &w->lists->all[k].now;
        memcpy(copy + starts[k], s->items, (size_t)s->length * sizeof *copy);
        starts[k + 1] = starts[k] + s->length;
    }
}

/* If the compiled function raises, its referee gets the same solution and the same seed. */
static bool call_users(walker *w, workshop *shop, move m) {
    uint64_t a = ils_hash((uint64_t)m.i << 32 | (uint64_t)m.k), b = ils_hash(a), c = ils_hash(b);
    shop->calls++;
    for (const model_call *f = shop->function; f && !w->status.fault; f = f->referee) {
        fill_copy(w, shop->copy);
        if (shop->chosen)
            memset(shop->chosen, 0, (size_t)w->size * sizeof *shop->chosen);
        if (f->function(shop->copy, (int64_t)a, (int64_t)b, (int64_t)c, f->data, shop->chosen))
            return true;
    }
    return walker_fail(w, MODEL_BAD_CALL, shop->function);
}

/* Whether x holds each number below n once. */
static bool is_order(const workshop *shop, const int64_t *x, int32_t n) {
    memset(shop->seen, 0, (size_t)n);
    for (int32_t i = 0; i < n; i++) {
        if ((uint64_t)x[i] >= (uint64_t)n || shop->seen[x[i]])
            return false;
        shop->seen[x[i]] = true;
    }
    return true;
}

static bool is_solution(const walker *w, const workshop *shop) {
    bool sound = true;
    if (w->lists) {
        const int64_t *starts = shop->copy + w->size;
        for (int32_t k = 0; k < w->lists->count; k++)
            sound &= starts[k] <= starts[k + 1];
        return sound && starts[0] == 0 && starts[w->lists->count] == w->size &&
               is_order(shop, shop->copy, w->size);
    }
    for (const space *s = w->spaces; s < w->spaces + w->spec->decision_count; s++) {
        const int64_t *x = shop->copy + s->offset - s->fixed;
        for (int32_t i = 0; s->most_values && i < s->n; i++)
            sound &= (uint64_t)x[i] < (uint64_t)s->values[i];
        sound &= s->most_values || is_order(shop, x, s->fixed + s->n);
    }
    return sound;
}

/* Of lists that are a solution. */
static bool keeps_groups(const lists *l, const workshop *shop) {
    const int64_t *items = shop->copy, *starts = items + l->end;
    bool kept = true;
    memset(shop->seen, 0, (size_t)l->end);
    for (int32_t k = 0; k < l->count; k++) {
        for (int64_t at = starts[k]; at < starts[k + 1]; at++) {
            int32_t follower = follower_of(l, (int32_t)items[at]);
            kept &= follower < 0 || !l->ordered || !shop->seen[follower];
            shop->seen[items[at]] = true;
        }
        for (int64_t at = starts[k]; at < starts[k + 1]; at++) {
            bond own = l->bonds[items[at]];
            kept &= (own.leader < 0 || shop->seen[own.leader]) &&
                    (own.follower < 0 || shop->seen[own.follower]);
        }
    }
    return kept;
}

/* Likewise. */
static bool keeps_restrictions(const walker *w, const workshop *shop) {
    const lists *l = w->lists;
    const int64_t *x = shop->copy, *starts = x + w->size;
    bool kept = !l || !l->bonds || keeps_groups(l, shop);
    for (int32_t k = 0; l && (l->has_fixed || l->allowed.starts) && k < l->count; k++) {
        size_t fixed = (size_t)l->all[k].fixed;
        kept = kept && (size_t)(starts[k + 1] - starts[k]) >= fixed &&
               !memcmp(x + starts[k], l->all[k].now.items, fixed * sizeof *x);
        for (int64_t at = starts[k]; at < starts[k + 1]; at++)
            kept &= is_allowed(l->allowed, (int32_t)x[at], k);
    }
    for (int32_t at = 0; !l && at < w->spec->decision_count; at++) {
        const space *s = &w->spaces[at];
        kept &= !memcmp(x + s->offset - s->fixed, s->x - s->fixed, (size_t)s->fixed * sizeof *x);
        for (int32_t i = 0; s->allowed.starts && i < s->n; i++)
            kept &= is_allowed(s->allowed, i, x[s->offset + i]);
    }
    return kept;
}

static trial price_lists(walker *w, workshop *shop) {
    int64_t *lengths = shop->copy + w->size;
    for (int32_t k = 0; k < w->lists->count; k++)
        lengths[k] = lengths[k + 1] - lengths[k];
    if (!draft_lists(w, lengths, shop->copy, false) || !w->lists->draft_count)
        return refused(INFINITY, false);
    shop->has_changed = true;
    return judge_drafts(w, true);
}

static trial price_copy(walker *w, const int64_t *x, double limit) {
    value next = {whole_cost(w, x), 0};
    if (may_be_taken(w, next, limit))
        next.violation = violation_of(w, 0, x, 0);
    return (trial){next, whole_loss(w, next), next.violation > w->now.violation};
}

trial price_users(walker *w, const neighbourhood *nb, shape kind, move m, double limit) {
    workshop *shop = nb->workshop;
    trial t = refused(INFINITY, false);
    if (!call_users(w, shop, m))
        return t;
    if (kind == USERS_RUIN)
        return price_rebuilding(w, nb, kind, m, limit);
    if (!is_solution(w, shop)) {
        walker_fail(w, MODEL_BAD_MOVE, shop->function);
        w->status.x = shop->copy;
    } else if (!keeps_restrictions(w, shop)) {
        shop->has_changed = true;
    } else if (w->lists) {
        t = price_lists(w, shop);
    } else if (memcmp(shop->copy, w->x, w->length * sizeof *w->x)) {
        shop->has_changed = true;
        if (w->parts)
            return price_by_parts(w, nb, kind, m, limit); /* which counts the move */
        t = price_copy(w, shop->copy, limit);
    }
    count_evaluation(w, WHOLE_WORK);
    return t;
}

void make_copy(walker *w, const neighbourhood *nb, shape kind, move m) {
    (void)kind, (void)m;
    walker_overwrite(w, nb->workshop->copy);
}
