/* Prices a move by the parts that it touches. The objective may be whole instead. */
#include "models/pricing/flips.h"

/* `result` is what the part's function returns. */
INLINED value value_of(const walker *w, const part *one, double result) {
    bool is_violation = w->spec->parts.terms[one->term].is_violation;
    return graded(w, is_violation ? (value){0, result} : (value){result, 0}, one->length);
}

/* Of its copies, whose bag is `next_bag`. */
INLINED value evaluate(walker *w, int32_t number) {
    const model_parts *spec = &w->spec->parts;
    parts *p = w->parts;
    part *one = &p->all[number];
    const model_term *term = &spec->terms[one->term];
    double result = call_on(w, &term->call, term->is_violation, p->copies + one->start,
                            spec->numbers[number], one->length);
    double cost = term->is_violation ? 0 : result;
    one->lowest = cost < one->lowest ? cost : one->lowest;
    if (p->goes_by_bags[one->term])
        p->goes_by_bags[one->term] =
            w->options.bags != 0 && remember_bag(p->bags, one->next_bag, result);
    return value_of(w, one, result);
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
    w->parts->changes[w->parts->change_count++] = (change){i, (int32_t)before, (int32_t)content};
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
INLINED void change_all(walker *w, const neighbourhood *nb, shape kind, move m,
                        const model_call *delta, double *cost) {
    const int32_t *positions = w->parts->positions;
    w->parts->change_count = 0;
    if (changes_one(kind))
        change_one(w, m.i, m.j, delta, cost);
    else if (changes_two(kind))
        change_two(w, m.i, m.j, delta, cost);
    else if (kind == USERS_MOVE)
        for (int32_t i = 0; i < w->size; i++)
            change_one(w, i, nb->workshop->copy[i], delta, cost);
    else if (kind == SWAP_RUNS)
        for (int32_t at = 0; at < m.k; at++)
            change_two(w, positions[m.i + at], positions[m.j + at], delta, cost);
    else
        for (int32_t at = 0; at < m.k; at++)
            if (may_hold(w->spaces, positions[m.i + at], m.j))
                change_one(w, positions[m.i + at], m.j, delta, cost);
}

INLINED void undo_changes(walker *w) {
    const parts *p = w->parts;
    for (const change *c = p->changes + p->change_count; c-- != p->changes;)
        w->x[c->position] = c->before;
}

#define FOR_CHANGES(p, c)                                                                          \
    for (const change *c = (p)->changes; c < (p)->changes + (p)->change_count; c++)

/* Brings the copies of the changed positions up to date. */
INLINED void copy_changes(walker *w) {
    parts *p = w->parts;
    FOR_CHANGES (p, c) {
        int64_t content = w->x[c->position];
        FOR_MEMBERSHIPS (p, c->position, member)
            p->copies[member->slot] = content;
    }
}

/* Lists the parts that have a changed position, and works out their bags. */
INLINED void touch_parts(parts *p) {
    int32_t count = 0;
    FOR_CHANGES (p, c) {
        uint64_t difference = bag_share(c->after) - bag_share(c->before);
        FOR_MEMBERSHIPS (p, c->position, member) {
            part *one = &p->all[member->part];
            one->next_bag += difference;
            p->touched[count] = member->part;
            count += !one->touched;
            one->touched = true;
        }
    }
    p->touched_count = count;
}

INLINED double loss_in(const walker *w, int32_t number, value next) {
    value now = w->parts->all[number].now;
    double weight = violation_factor(w) * weight_of(&w->penalties, number);
    return cost_factor(w) * (next.cost - now.cost) + weight * (next.violation - now.violation);
}

/* The best that the move can make of a touched part, going by its past. */
INLINED value best_case(const walker *w, const part *one) {
    const known_bag *known = place_of_bag(w->parts->bags, one->next_bag);
    if (!w->parts->goes_by_bags[one->term] || known->bag != one->next_bag)
        return (value){one->now.violation > 0 ? 0 : one->lowest, 0};
    return value_of(w, one, known->result);
}

/* A trial under way. Its loss counts on the best from the parts that are yet to be evaluated. */
typedef struct tally {
    trial trial;
    double hope; /* what it counts on */
    int32_t violated_count;
} tally;

/* Sets the most that the move can gain in all its parts. */
INLINED void hope_for_parts(const walker *w, tally *t) {
    parts *p = w->parts;
    for (int32_t at = 0; at < p->touched_count; at++) {
        part *one = &p->all[p->touched[at]];
        value best = best_case(w, one);
        t->trial.restrained |= best.violation > one->now.violation;
        t->hope += one->hope = -loss_in(w, p->touched[at], best);
    }
}

INLINED void untouch_parts(parts *p) {
    for (int32_t at = 0; at < p->touched_count; at++) {
        part *one = &p->all[p->touched[at]];
        one->next_bag = one->bag;
        one->touched = false;
    }
}

INLINED bool is_hopeless(const tally *t, double limit) {
    return t->trial.loss - t->hope > limit;
}

/* Returns false once the move is sure to lose more than `limit`. */
INLINED bool add_parts(walker *w, tally *t, double limit) {
    parts *p = w->parts;
    for (int32_t at = 0; at < p->touched_count; at++) {
        int32_t number = p->touched[at];
        part *one = &p->all[number];
        one->next = evaluate(w, number);
        t->hope -= one->hope;
        t->trial.loss += loss_in(w, number, one->next);
        t->trial.next.cost += one->next.cost - one->now.cost;
        t->trial.next.violation += one->next.violation - one->now.violation;
        t->violated_count += (one->next.violation > 0) - (one->now.violation > 0);
        t->trial.restrained |= one->next.violation > one->now.violation;
        if (is_hopeless(t, limit))
            return false;
    }
    return true;
}

/* Applies the move to x, and returns the cost with only the whole objective's change in it. */
INLINED double change_and_cost(walker *w, const neighbourhood *nb, shape kind, move m) {
    const model_call *delta = delta_for(w, nb);
    double cost = w->now.cost, out[2];
    if (delta && delta == nb->delta) {
        call(w, delta, false, w->x, m, out);
        change_all(w, nb, kind, m, NULL, NULL);
        return cost + out[0];
    }
    change_all(w, nb, kind, m, delta, &cost);
    return w->spec->objective.function && !(delta && cost < INFINITY) ? whole_cost(w, w->x) : cost;
}

/* The loss in the whole objective, if there is one. While the walker seeks a feasible solution, all
 * that counts is whether it is finite. */
INLINED double loss_of_whole(const walker *w, double cost) {
    return is_seeking(w) ? (cost == INFINITY) - (w->now.cost == INFINITY) : cost - w->now.cost;
}

trial price_by_parts(walker *w, const neighbourhood *nb, shape kind, move m, double limit) {
    if ((kind == FLIP || kind == EXCHANGE) && w->parts->has_flips) {
        double loss = loss_of_flip(w, m.i) + (kind == EXCHANGE ? loss_of_flip(w, m.j) : 0);
        if (loss > limit + TINY * fabs(w->now.cost)) {
            count_evaluation(w, 1);
            return refused(loss, true);
        }
    }
    tally t = {.trial.next = w->now, .violated_count = w->penalties.violated_count};
    t.trial.next.cost = change_and_cost(w, nb, kind, m);
    if (!w->parts->change_count)
        return refused(INFINITY, false);
    t.trial.loss = loss_of_whole(w, t.trial.next.cost);
    touch_parts(w->parts);
    hope_for_parts(w, &t);
    /* Some moves are priced in full, so that each part's lowest cost is found out. */
    limit = (uint32_t)w->context->moves % (uint32_t)w->options.doubt ? limit : INFINITY;
    bool hopeful = !is_hopeless(&t, limit);
    if (hopeful)
        copy_changes(w);
    bool complete = hopeful && add_parts(w, &t, limit);
    undo_changes(w);
    if (hopeful)
        copy_changes(w);
    untouch_parts(w->parts);
    count_evaluation(w, WHOLE_WORK);
    t.trial.next.violation = total_violation(t.trial.next.violation, t.violated_count);
    return complete ? t.trial : refused(t.trial.loss - t.hope, t.trial.restrained);
}

void make_by_parts(walker *w, const neighbourhood *nb, shape kind, move m) {
    (void)nb, (void)kind, (void)m;
    parts *p = w->parts;
    space *s = w->spaces;
    if (p->drawn)
        p->drawn->taken++;
    FOR_CHANGES (p, c) {
        move single = {c->position, c->after, c->before};
        w->hash ^= s->sorted ? make(s, FLIP, single) : make(s, REASSIGN, single);
    }
    copy_changes(w);
    touch_parts(p);
    for (int32_t at = 0; at < p->touched_count; at++) {
        part *one = &p->all[p->touched[at]];
        one->now = one->next;
        one->bag = one->next_bag;
        penalties_mark(&w->penalties, p->touched[at], one->now.violation > 0);
    }
    if (p->has_flips)
        flips_update(w);
    untouch_parts(p);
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
            p->has_flips = false;
            one->next_bag = one->bag = bag_of(number, p->copies + one->start, one->length);
            one->now = evaluate(w, number);
            penalties_mark(&w->penalties, number, one->now.violation > 0);
        }
    }
}

value sum_of_parts(const walker *w) {
    value sum = {0, 0};
    for (const part *one = w->parts->all; one < w->parts->all + w->parts->count; one++)
        sum = (value){sum.cost + one->now.cost, sum.violation + one->now.violation};
    return sum;
}
