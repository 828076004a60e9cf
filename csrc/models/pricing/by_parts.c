#include "models/pricing/by_parts.h"

/* One move in this many is priced in full, so that each part's lowest cost is found out. */
enum { FULL_ODDS = 16 };
/* A term that has refused a move goes up one place in the order, one time in this many. */
enum { PROMOTION_ODDS = 8 };

INLINED value evaluate(walker *w, int32_t number) {
    const model_parts *spec = &w->spec->parts;
    part *one = &w->parts->all[number];
    const model_term *term = &spec->terms[one->term];
    double result = call_on(w, &term->call, term->is_violation, w->parts->copies + one->start,
                            spec->numbers[number], one->length);
    value v = term->is_violation ? (value){0, result} : (value){result, 0};
    one->lowest = v.cost < one->lowest ? v.cost : one->lowest;
    return graded(w, v, one->length);
}

/* Changes one position of x. With a delta, it adds the change of the whole objective to `cost`. */
INLINED void change_one(walker *w, int32_t i, int64_t content, const model_call *delta,
                        double *cost) {
    int64_t before = w->x[i];
    if (before == content)
        return;
    if (delta && *cost < INFINITY) {
        double out[2];
        call(w, delta, false, w->x, (move){i, (int32_t)content, (int32_t)before}, out);
        *cost += out[0];
    }
    w->parts->changes[w->parts->change_count++] = (change){i, (int32_t)before};
    w->x[i] = content;
}

INLINED void change_two(walker *w, int32_t i, int32_t j, const model_call *delta, double *cost) {
    int64_t held = w->x[i];
    if (can_swap_values(w->spaces, i, j)) {
        change_one(w, i, w->x[j], delta, cost);
        change_one(w, j, held, delta, cost);
    }
}

/* Applies the move to x, and notes the changes. A run skips the positions that cannot take part. */
INLINED void change_all(walker *w, shape kind, move m, const model_call *delta, double *cost) {
    const int32_t *positions = w->parts->positions;
    w->parts->change_count = 0;
    if (changes_one(kind))
        change_one(w, m.i, m.j, delta, cost);
    else if (changes_two(kind))
        change_two(w, m.i, m.j, delta, cost);
    else if (kind == SWAP_RUNS)
        for (int32_t at = 0; at < m.k; at++)
            change_two(w, positions[m.i + at], positions[m.j + at], delta, cost);
    else
        for (int32_t at = 0; at < m.k; at++)
            if (m.j < w->spaces->values[positions[m.i + at]])
                change_one(w, positions[m.i + at], m.j, delta, cost);
}

INLINED void undo_changes(walker *w) {
    const parts *p = w->parts;
    for (const change *c = p->changes + p->change_count; c-- != p->changes;)
        w->x[c->position] = c->before;
}

#define FOR_CHANGED_MEMBERSHIPS(p, c, member)                                                      \
    for (const change *c = (p)->changes; c < (p)->changes + (p)->change_count; c++)                \
        for (const membership *member = (p)->memberships + (p)->first[c->position],                \
                              *end_ = (p)->memberships + (p)->first[c->position + 1];              \
             member < end_; member++)

/* Brings the copies of the changed positions up to date, and unmarks their parts. */
INLINED void copy_changes(walker *w) {
    parts *p = w->parts;
    FOR_CHANGED_MEMBERSHIPS(p, c, member) {
        p->copies[member->slot] = w->x[c->position];
        p->all[member->part].touched = false;
    }
}

/* The most that a move can gain in this part, going by its past. */
INLINED double room_to_gain(const walker *w, int32_t number) {
    const part *one = &w->parts->all[number];
    if (one->now.violation > 0)
        return violation_factor(w) * weight_of(&w->weights, number) * one->now.violation;
    return cost_factor(w) * (one->now.cost - one->lowest);
}

/* Brings the copies up to date, and lists the parts. Returns their room to gain. */
INLINED double touch_parts(walker *w) {
    parts *p = w->parts;
    const model_parts *spec = &w->spec->parts;
    double room = 0;
    memset(p->touched_counts, 0, (size_t)spec->term_count * sizeof *p->touched_counts);
    FOR_CHANGED_MEMBERSHIPS(p, c, member) {
        part *one = &p->all[member->part];
        p->copies[member->slot] = w->x[c->position];
        if (one->touched)
            continue;
        one->touched = true;
        p->touched[first_part_of(spec, one->term) + p->touched_counts[one->term]++] = member->part;
        room += room_to_gain(w, member->part);
    }
    return room;
}

/* A trial under way. Its loss counts on the best from the parts that are yet to be evaluated. */
typedef struct tally {
    trial trial;
    double hope; /* what it counts on */
    int32_t violated_count;
} tally;

/* Returns false once the move is sure to lose more than `limit`. */
INLINED bool add_term(walker *w, int32_t term, tally *t, double limit) {
    parts *p = w->parts;
    const int32_t *touched = p->touched + first_part_of(&w->spec->parts, term);
    for (int32_t at = 0; at < p->touched_counts[term]; at++) {
        int32_t number = touched[at];
        part *one = &p->all[number];
        t->hope -= room_to_gain(w, number);
        one->next = evaluate(w, number);
        double cost = one->next.cost - one->now.cost;
        double violation = one->next.violation - one->now.violation;
        t->trial.next.cost += cost;
        t->trial.loss += cost_factor(w) * cost;
        if (violation != 0) {
            w->restrained |= violation > 0;
            t->trial.next.violation += violation;
            t->trial.loss += violation_factor(w) * weight_of(&w->weights, number) * violation;
            t->violated_count += (one->next.violation > 0) - (one->now.violation > 0);
        }
        if (t->trial.loss - t->hope > limit)
            return false;
    }
    return true;
}

/* The terms that refuse the most moves come to be evaluated first. */
INLINED bool add_terms(walker *w, shape kind, tally *t, double limit) {
    int32_t count = w->spec->parts.term_count;
    int32_t *order = w->parts->orders + (int32_t)(kind - FLIP) * count;
    for (int32_t at = 0; at < count; at++) {
        int32_t term = order[at];
        if (add_term(w, term, t, limit))
            continue;
        if (at && w->context->moves % PROMOTION_ODDS == 1) {
            order[at] = order[at - 1];
            order[at - 1] = term;
        }
        return false;
    }
    return true;
}

/* Applies the move to x, and returns the new cost as far as the whole objective has a part in it.
 */
INLINED double change_and_cost(walker *w, const neighbourhood *nb, move m) {
    const model_call *delta = delta_for(w, nb);
    double cost = w->now.cost, out[2];
    if (delta && delta == nb->delta) {
        call(w, delta, false, w->x, m, out);
        change_all(w, nb->kind, m, NULL, NULL);
        return cost + out[0];
    }
    change_all(w, nb->kind, m, delta, &cost);
    return w->spec->objective.function && !(delta && cost < INFINITY) ? whole_cost(w) : cost;
}

/* The loss in the whole objective, if there is one. While the walker seeks a feasible solution, all
 * that counts is whether it is finite. */
INLINED double loss_of_whole(const walker *w, double cost) {
    return w->seeking ? (cost == INFINITY) - (w->now.cost == INFINITY) : cost - w->now.cost;
}

trial price_by_parts(walker *w, const neighbourhood *nb, move m, double limit) {
    tally t = {.trial.next = w->now, .violated_count = w->weights.violated_count};
    t.trial.next.cost = change_and_cost(w, nb, m);
    if (!w->parts->change_count)
        return refused(INFINITY);
    t.trial.loss = loss_of_whole(w, t.trial.next.cost);
    t.hope = touch_parts(w);
    bool complete = add_terms(w, nb->kind, &t, w->context->moves % FULL_ODDS ? limit : INFINITY);
    undo_changes(w);
    copy_changes(w);
    count_evaluation(w, WHOLE_WORK);
    t.trial.next.violation = total_violation(t.trial.next.violation, t.violated_count);
    return complete ? t.trial : refused(t.trial.loss - t.hope);
}

void make_by_parts(walker *w, const neighbourhood *nb, move m) {
    parts *p = w->parts;
    space *s = w->spaces;
    const model_parts *spec = &w->spec->parts;
    if (p->drawn)
        p->drawn->taken++;
    change_all(w, nb->kind, m, NULL, NULL);
    copy_changes(w);
    /* Backwards, since a position may have changed twice. */
    int64_t after[2 * LONGEST_RUN];
    for (int32_t at = p->change_count; at--;) {
        after[at] = w->x[p->changes[at].position];
        w->x[p->changes[at].position] = p->changes[at].before;
    }
    for (int32_t at = 0; at < p->change_count; at++) {
        move single = {p->changes[at].position, (int32_t)after[at], p->changes[at].before};
        w->hash ^= s->sorted ? make(s, FLIP, single) : make(s, REASSIGN, single);
    }
    for (int32_t term = 0; term < spec->term_count; term++)
        for (int32_t at = 0; at < p->touched_counts[term]; at++) {
            int32_t number = p->touched[first_part_of(spec, term) + at];
            p->all[number].now = p->all[number].next;
            weights_mark(&w->weights, number, p->all[number].now.violation > 0);
        }
}

void refresh_parts(walker *w, bool all) {
    parts *p = w->parts;
    for (int32_t number = 0; number < p->count; number++) {
        part *one = &p->all[number];
        bool stale = all;
        for (int32_t slot = one->start; slot < one->start + one->length; slot++) {
            stale |= p->copies[slot] != w->x[p->positions[slot]];
            p->copies[slot] = w->x[p->positions[slot]];
        }
        if (stale) {
            one->now = evaluate(w, number);
            weights_mark(&w->weights, number, one->now.violation > 0);
        }
    }
}

value sum_of_parts(const walker *w) {
    value sum = {0, 0};
    for (const part *one = w->parts->all; one < w->parts->all + w->parts->count; one++)
        sum = (value){sum.cost + one->now.cost, sum.violation + one->now.violation};
    return sum;
}
