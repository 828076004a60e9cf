/* Learns which moves an annealing walk should try. Late in a run nearly all are refused, and the
 * few that are not have much in common. */
#ifndef MODELS_PROPOSALS_H
#define MODELS_PROPOSALS_H

#include "models/neighbourhood.h"

/* A move that looks hopeless is still tried once in MAX_SKIPS times. */
enum { MAX_SKIPS = 8, LOSS_BITS = 17 };

/* What is learned about all. */
typedef struct memory {
    float losses[1 << LOSS_BITS];     /* by a hash of what a move involves, its latest loss */
    uint32_t recent[1 << CACHE_BITS]; /* by the low bits of a hash, its high bits */
} memory;

/* Shares out the slots so that a move is tried by this power of its chance to be taken. */
void reach_review(reach *r, int32_t size, double power, ils_rng *rng);

INLINED bool draw_anywhere(walker *w, neighbourhood *nb, shape kind, move *m) {
    ils_rng *rng = &w->context->rng;
    return nb->space->n && random_move(nb->space, kind, draw_position(nb->space, rng), -1, rng, m);
}

INLINED int32_t scale_of(move m) {
    return 31 - __builtin_clz((uint32_t)abs(m.i - m.j));
}

INLINED bool propose_reordering(walker *w, neighbourhood *nb, shape kind, move *m) {
    ils_rng *rng = &w->context->rng;
    const space *s = nb->space;
    reach *r = &nb->reach;
    if (--r->until_review < 0)
        reach_review(r, s->n, w->options.reach, rng);
    /* From the lowest bit up: 6 for the scale, 1 for the direction, 25 and 32 for the positions. */
    uint64_t bits = ils_random_bits(rng);
    int32_t length = kind == BLOCK ? block_length(rng) : 1, places = s->n - length + 1;
    int32_t scale = r->slots[bits % SCALE_SLOTS], least = 1 << scale;
    if (least >= places)
        return false;
    uint64_t range = (uint64_t)(places - least < least ? places - least : least);
    int32_t distance = least + (int32_t)((bits >> 7 & 0x1ffffff) * range >> 25);
    int32_t low = (int32_t)((bits >> 32) * (uint32_t)(places - distance) >> 32);
    bool back = (kind == INSERT || kind == BLOCK) && bits & SCALE_SLOTS;
    *m = back ? (move){low + distance, low, length} : (move){low, low + distance, length};
    r->tried[scale]++;
    return true;
}

/* Every other position is one that has changed lately. In the first descent, those have the least
 * left to gain. */
INLINED int32_t propose_position(walker *w, const neighbourhood *nb) {
    uint64_t bits = ils_random_bits(&w->context->rng), drawn = bits >> 32;
    const ring *changed = nb->changed;
    uint32_t filled = changed->count < RING ? (uint32_t)changed->count : RING;
    if (bits & 1 && filled && w->options.ring != 0 && !is_descending(w))
        return changed->positions[drawn * filled >> 32];
    return any_position(nb->space, (uint32_t)drawn);
}

INLINED bool propose_pair(walker *w, neighbourhood *nb, shape kind, move *m) {
    const space *s = nb->space;
    int32_t i = propose_position(w, nb), j = i;
    for (int32_t draws = 0; draws < PARTNER_DRAWS && s->x[i] == s->x[j]; draws++)
        j = propose_position(w, nb);
    return random_move(s, kind, i, j, &w->context->rng, m);
}

/* Elements keep their likings as they move, so a reordering is known by its two elements. */
INLINED float *last_loss(memory *p, const space *s, shape kind, move m) {
    uint64_t first = (uint64_t)m.i, second = (uint64_t)m.j;
    if (reorders(kind)) {
        first = (uint64_t)s->x[m.i];
        second = 2 * (uint64_t)s->x[m.j] + (m.i < m.j);
    }
    uint64_t key = (first + (uint64_t)s->offset) << 32 ^ second ^ (uint64_t)kind << 29;
    return &p->losses[key * 0x9e3779b97f4a7c15u >> (64 - LOSS_BITS)];
}

/* One that last lost more than `bar` is tried less often, by the square of the excess. */
INLINED bool looks_hopeless(double loss, double bar, uint16_t bits) {
    return (bits > UINT16_MAX / MAX_SKIPS) & (bar > 0) &
           (bits * loss * loss > UINT16_MAX * bar * bar);
}

/* Call it once a move is made. Returns whether it has led somewhere new; going round in circles
 * teaches nothing. */
INLINED bool note_taken(memory *p, neighbourhood *nb, uint64_t hash, shape kind, move m,
                        bool changed_value) {
    if (p->recent[hash % (1 << CACHE_BITS)] == (uint32_t)(hash >> 32))
        return false;
    p->recent[hash % (1 << CACHE_BITS)] = (uint32_t)(hash >> 32);
    if (reorders(kind)) {
        nb->reach.taken[scale_of(m)]++;
    } else if (changed_value && (changes_one(kind) || changes_two(kind))) {
        nb->changed->positions[nb->changed->count++ % RING] = m.i;
        if (changes_two(kind))
            nb->changed->positions[nb->changed->count++ % RING] = m.j;
    }
    return true;
}

#endif
