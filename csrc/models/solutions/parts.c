#include "models/solutions/parts.h"

static void describe_parts(parts *p, const model_parts *spec, double shortest_bag, bool binary) {
    for (int32_t number = 0, term = 0, constraints = 0; number < p->count; number++) {
        while (number >= spec->terms[term].end)
            term++;
        int32_t start = spec->starts[number], length = spec->starts[number + 1] - start;
        p->all[number] = (part){.lowest = INFINITY, .start = start, .length = length, .term = term};
        p->goes_by_bags[term] |= length >= shortest_bag || (binary && length == 1);
        if (spec->terms[term].is_violation)
            p->usual_length += (length - p->usual_length) / ++constraints;
    }
    for (int32_t first = 0, end = 0; first < p->count; first = end) {
        const part *head = &p->all[first];
        while (end < p->count && p->all[end].term == head->term &&
               p->all[end].length == head->length)
            end++;
        for (int32_t number = first; number < end; number++)
            p->lines[number] = (line){first, end - first};
    }
}

/* A counting sort of the slots by their positions. */
static void list_memberships(parts *p, int32_t slots, int32_t size) {
    for (int32_t slot = 0; slot < slots; slot++)
        p->first[p->positions[slot]]++;
    for (int32_t i = 0; i < size; i++)
        p->first[i + 1] += p->first[i];
    for (int32_t slot = slots, number = p->count - 1; slot--;) {
        while (p->all[number].start > slot)
            number--;
        p->memberships[--p->first[p->positions[slot]]] = (membership){number, slot};
    }
}

bool parts_init(parts *p, const model_parts *spec, const space *s, const options *o, arena *a) {
    p->count = spec->term_count ? spec->terms[spec->term_count - 1].end : 0;
    p->positions = spec->positions;
    int32_t slots = spec->starts[p->count];
    RESERVE(a, p->all, p->count);
    RESERVE(a, p->lines, p->count);
    RESERVE(a, p->touched, p->count);
    RESERVE(a, p->bags, 1 << CACHE_BITS);
    RESERVE(a, p->goes_by_bags, spec->term_count);
    RESERVE(a, p->copies, slots);
    RESERVE(a, p->memberships, slots);
    RESERVE(a, p->changes, s->n + 2 * LONGEST_RUN);
    RESERVE(a, p->first, s->n);
    if (s->sorted) {
        RESERVE(a, p->flips, s->n);
        RESERVE(a, p->shares, p->count);
    }
    if (a->failed)
        return false;
    describe_parts(p, spec, o->bags, s->sorted);
    list_memberships(p, slots, s->n);
    for (int32_t slot = 0; slot < slots; slot++)
        p->copies[slot] = s->x[p->positions[slot]];
    return true;
}

/* From 2 up, and each length is three quarters as likely as the one below. */
static int32_t run_length(int32_t most, ils_rng *rng) {
    int32_t length = 2;
    for (uint64_t bits = ils_random_bits(rng); length < most && bits & 3; bits >>= 2)
        length++;
    return length;
}

bool parts_random_run(const parts *p, const space *s, shape kind, const membership *own,
                      const options *o, ils_rng *rng, move *m) {
    if (!own || p->all[own->part].length < 2)
        return false;
    const part *one = &p->all[own->part];
    int32_t length = run_length(least_of(one->length, LONGEST_RUN), rng);
    int32_t last = one->length - length, index = own->slot - one->start - below(rng, length);
    index = least_of(most_of(index, 0), last);
    int32_t slot = one->start + index;
    if (kind == FILL_RUN) {
        int32_t near = least_of(most_of(index - 1 + below(rng, length + 2), 0), one->length - 1);
        int32_t i = p->positions[own->slot];
        *m = (move){slot, (int32_t)p->copies[one->start + near], length};
        if (ils_random_unit(rng) >= o->copied)
            m->j = random_choice(s->allowed, i, s->values[i], rng);
        return true;
    }
    line others = p->lines[own->part];
    if (others.count > 1 && ils_random_unit(rng) >= o->within) {
        int32_t other = others.first + other_than(rng, others.count, own->part - others.first);
        *m = (move){slot, p->all[other].start + index, length};
        return true;
    }
    *m = (move){slot, one->start + below(rng, last + 1), length};
    return m->i != m->j;
}
