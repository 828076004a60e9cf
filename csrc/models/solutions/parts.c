#include "models/solutions/parts.h"

/* One exchange of runs in this many is within a part. */
enum { WITHIN_ODDS = 4 };

static void describe_parts(parts *p, const model_parts *spec) {
    for (int32_t number = 0, term = 0; number < p->count; number++) {
        while (number >= spec->terms[term].end)
            term++;
        int32_t start = spec->starts[number], length = spec->starts[number + 1] - start;
        p->all[number] = (part){.lowest = INFINITY, .start = start, .length = length, .term = term};
        p->goes_by_bags[term] |= length >= SHORTEST_BAG;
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

bool parts_init(parts *p, const model_parts *spec, const space *s) {
    *p = (parts){.count = first_part_of(spec, spec->term_count), .positions = spec->positions};
    int32_t slots = spec->starts[p->count];
    size_t part_room = (size_t)p->count + 1, slot_room = (size_t)slots + 1;
    size_t term_room = (size_t)spec->term_count + 1;
    p->all = calloc(part_room, sizeof *p->all);
    p->lines = calloc(part_room, sizeof *p->lines);
    p->touched = calloc(part_room, sizeof *p->touched);
    p->bags = calloc(1 << BAG_BITS, sizeof *p->bags);
    p->goes_by_bags = calloc(term_room, sizeof *p->goes_by_bags);
    p->copies = calloc(slot_room, sizeof *p->copies);
    p->memberships = calloc(slot_room, sizeof *p->memberships);
    p->first = calloc((size_t)s->n + 1, sizeof *p->first);
    if (!p->all || !p->lines || !p->touched || !p->bags || !p->goes_by_bags || !p->copies ||
        !p->memberships || !p->first)
        return false;
    describe_parts(p, spec);
    list_memberships(p, slots, s->n);
    for (int32_t slot = 0; slot < slots; slot++)
        p->copies[slot] = s->x[p->positions[slot]];
    return true;
}

void parts_free(parts *p) {
    free(p->all);
    free(p->lines);
    free(p->touched);
    free(p->bags);
    free(p->goes_by_bags);
    free(p->copies);
    free(p->memberships);
    free(p->first);
}

/* From 2 up, and each length is three quarters as likely as the one below. */
static int32_t run_length(int32_t most, ils_rng *rng) {
    int32_t length = 2;
    for (uint64_t bits = ils_random_bits(rng); length < most && bits & 3; bits >>= 2)
        length++;
    return length;
}

bool parts_random_run(const parts *p, const space *s, shape kind, const membership *own,
                      ils_rng *rng, move *m) {
    if (!own || p->all[own->part].length < 2)
        return false;
    const part *one = &p->all[own->part];
    int32_t length = run_length(least_of(one->length, LONGEST_RUN), rng);
    int32_t last = one->length - length, index = own->slot - one->start - below(rng, length);
    index = least_of(most_of(index, 0), last);
    int32_t slot = one->start + index;
    if (kind == FILL_RUN) {
        /* Half of the time the run takes a value that it borders on or has, such as a day off. */
        int32_t near = least_of(most_of(index - 1 + below(rng, length + 2), 0), one->length - 1);
        bool copied = ils_random_bits(rng) & 1;
        *m = (move){slot,
                    copied ? (int32_t)p->copies[one->start + near]
                           : below(rng, s->values[p->positions[own->slot]]),
                    length};
        return true;
    }
    line others = p->lines[own->part];
    if (others.count > 1 && below(rng, WITHIN_ODDS)) {
        int32_t other = others.first + other_than(rng, others.count, own->part - others.first);
        *m = (move){slot, p->all[other].start + index, length};
        return true;
    }
    *m = (move){slot, one->start + below(rng, last + 1), length};
    return m->i != m->j;
}
