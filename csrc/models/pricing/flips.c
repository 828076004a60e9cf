#include "models/pricing/flips.h"

INLINED bool is_violation(const walker *w, const part *one) {
    return w->spec->parts.terms[one->term].is_violation;
}

/* What the part would give with one more position unlike `content`, or NaN if it has none. */
static double after_flip(walker *w, int32_t number, int64_t content) {
    parts *p = w->parts;
    const part *one = &p->all[number];
    uint64_t bag = one->bag + bag_share(!content) - bag_share(content);
    known_bag *known = place_of_bag(p->bags, bag);
    if (known->bag == bag)
        return known->result;
    *known = (known_bag){bag, NAN};
    int64_t *copies = p->copies + one->start;
    for (int64_t *slot = copies; slot < copies + one->length; slot++)
        if (*slot == content && !is_pinned(w->spaces, p->positions[slot - p->copies])) {
            *slot = !content;
            known->result = call_on(w, &w->spec->parts.terms[one->term].call, is_violation(w, one),
                                    copies, w->spec->parts.numbers[number], one->length);
            *slot = content;
            break;
        }
    count_work(w, 1);
    return known->result;
}

static void update_part(walker *w, int32_t number) {
    parts *p = w->parts;
    part *one = &p->all[number];
    double added[2], factor = is_violation(w, one) ? w->penalties.of[number] : 1;
    for (int32_t content = 0; content < 2; content++) {
        double step =
            factor * (after_flip(w, number, content) - one->now.cost - one->now.violation);
        step = isfinite(step) ? step : 0;
        added[content] = step - p->shares[number][content];
        p->shares[number][content] = step;
    }
    if (added[0] == 0 && added[1] == 0)
        return;
    double *sums = is_violation(w, one) ? &p->flips->violation : &p->flips->cost;
    for (int32_t slot = one->start; slot < one->start + one->length; slot++)
        sums[2 * p->positions[slot]] += added[p->copies[slot] & 1];
}

void flips_review(walker *w) {
    parts *p = w->parts;
    const penalties *g = &w->penalties;
    bool was_valid = p->has_flips && p->epoch == g->epoch;
    p->has_flips = p->flips && w->options.flips != 0 && !w->spec->objective.function;
    for (int32_t term = 0; term < w->spec->parts.term_count; term++)
        p->has_flips &= p->goes_by_bags[term];
    if (!p->has_flips)
        return;
    if (!was_valid) {
        memset(p->flips, 0, (size_t)w->size * sizeof *p->flips);
        memset(p->shares, 0, (size_t)p->count * sizeof *p->shares);
    }
    p->epoch = g->epoch;
    for (int32_t at = 0; at < (was_valid ? g->violated_count : p->count) && !w->over; at++)
        update_part(w, was_valid ? g->violated[at] : at);
    p->has_flips = !w->over || was_valid;
}

void flips_update(walker *w) {
    parts *p = w->parts;
    for (int32_t at = 0; at < p->touched_count; at++)
        update_part(w, p->touched[at]);
    for (const change *c = p->changes; c < p->changes + p->change_count; c++) {
        value sum = {0, 0};
        FOR_MEMBERSHIPS (p, c->position, member)
            *(is_violation(w, &p->all[member->part]) ? &sum.violation : &sum.cost) +=
                p->shares[member->part][c->after & 1];
        p->flips[c->position] = sum;
    }
}
