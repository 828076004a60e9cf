/* Permutations, binary vectors and assignments: how to list, draw, apply and undo their moves.
 *
 *     INSERT, BLOCK                the k elements from i on come to start at j
 *     SWAP, SWAP_VALUES, REVERSE   i < j
 *     FLIP, REASSIGN               x[i] becomes j, from k
 *     EXCHANGE                     x[i] is 1 and x[j] is 0
 *
 * Nothing here uses a value of x as an index, so a function that writes to x cannot make it stray.
 */
#ifndef MODELS_VECTORS_H
#define MODELS_VECTORS_H

#include "models/arena.h"
#include "models/solutions/allowed.h"

/* A descent moves blocks of 2 and 3 elements. */
enum { LISTED_BLOCKS = 2 };
/* The second position of a swap is drawn up to so many times, until its value differs. */
enum { PARTNER_DRAWS = 4 };

/* One decision, without the fixed start of a permutation. */
typedef struct space {
    int32_t n, most_values;
    const int32_t *values;
    model_allowed allowed;
    int32_t *unpinned, unpinned_count; /* with `allowed`: the positions that have a choice */
    int32_t fixed;                     /* the elements before x, which a delta counts too */
    double most_choices;               /* the most that a position may hold */
    int64_t *x;
    int32_t offset; /* of x within the whole solution */
    /* For a binary x: its positions with the ones first, and the inverse of that list. */
    int32_t *sorted, *rank, ones;
} space;

INLINED bool reorders(shape kind) {
    return kind == INSERT || kind == SWAP || kind == REVERSE || kind == BLOCK;
}

INLINED bool changes_one(shape kind) {
    return kind == FLIP || kind == REASSIGN;
}

INLINED bool changes_two(shape kind) {
    return kind == EXCHANGE || kind == SWAP_VALUES;
}

/* About how many moves a position has. */
INLINED double breadth_of(const space *s, shape kind) {
    if (changes_one(kind))
        return fmax(s->most_choices - 1, 1);
    return kind == EXCHANGE ? fmax((double)s->ones * (s->n - s->ones) / s->n, 1) : s->n;
}

/* The moves of a position are numbered from 0 up to this. Some numbers stand for no move. */
static inline uint64_t move_numbers(const space *s, shape kind) {
    if (changes_one(kind))
        return kind == FLIP ? 1 : (uint64_t)s->most_values;
    return (uint64_t)s->n * (kind == BLOCK ? LISTED_BLOCKS : 1);
}

INLINED bool may_hold(const space *s, int32_t i, int64_t content) {
    return content < s->values[i] && is_allowed(s->allowed, i, content);
}

INLINED bool can_swap_values(const space *s, int32_t i, int32_t j) {
    return s->x[i] != s->x[j] && may_hold(s, j, s->x[i]) && may_hold(s, i, s->x[j]);
}

INLINED bool is_pinned(const space *s, int32_t i) {
    return choice_count(s->allowed, i) == 1;
}

/* One that is not pinned, unless all are. */
INLINED int32_t any_position(const space *s, uint32_t bits) {
    uint64_t wide = bits;
    return s->unpinned ? s->unpinned[wide * (uint32_t)s->unpinned_count >> 32]
                       : (int32_t)(wide * (uint32_t)s->n >> 32);
}

INLINED int32_t draw_position(const space *s, ils_rng *rng) {
    return any_position(s, (uint32_t)(ils_random_bits(rng) >> 32));
}

/* Returns false if the number stands for no move. */
static inline bool listed_move(const space *s, shape kind, int32_t i, uint64_t option, move *m) {
    int32_t j = (int32_t)(kind == BLOCK ? option / LISTED_BLOCKS : option);
    *m = (move){i, j, 1};
    switch (kind) {
    case INSERT:
        return j != i && j != i - 1;
    case BLOCK:
        m->k = 2 + (int32_t)(option % LISTED_BLOCKS);
        return j != i && i <= s->n - m->k && j <= s->n - m->k;
    case FLIP:
        *m = (move){i, !s->x[i], !!s->x[i]};
        return !is_pinned(s, i);
    case EXCHANGE:
        return s->x[i] && !s->x[j] && !is_pinned(s, i) && !is_pinned(s, j);
    case REASSIGN:
        m->k = (int32_t)s->x[i];
        return j != m->k && may_hold(s, i, j);
    case SWAP_VALUES:
        return i < j && can_swap_values(s, i, j);
    default:
        return i < j;
    }
}

/* Each length is half as likely as the one below. */
INLINED int32_t block_length(ils_rng *rng) {
    return 2 + __builtin_ctzll(ils_random_bits(rng) | 1u << (LONGEST_BLOCK - 2));
}

/* A random move of position i, or of one near it. The second position is j if that suits, which
 * -1 never does. Returns false if it finds none. */
INLINED bool random_move(const space *s, shape kind, int32_t i, int32_t j, ils_rng *rng, move *m) {
    int32_t n = s->n;
    if (kind == FLIP)
        return listed_move(s, FLIP, i, 0, m);
    if (kind == REASSIGN) {
        int32_t old = (int32_t)s->x[i];
        *m = (move){i, other_choice(s->allowed, i, s->values[i], old, rng), old};
        return s->values[i] > 1 && m->j != old;
    }
    if (kind == EXCHANGE) {
        if (s->ones == 0 || s->ones == n)
            return false;
        bool one = s->rank[i] < s->ones;
        if (j < 0 || (s->rank[j] < s->ones) == one)
            j = s->sorted[one ? s->ones + below(rng, n - s->ones) : below(rng, s->ones)];
        *m = one ? (move){i, j, 1} : (move){j, i, 1};
        return !is_pinned(s, i) && !is_pinned(s, j);
    }
    int32_t length = kind == BLOCK ? block_length(rng) : 1, places = n - length + 1;
    if (places < 2)
        return false;
    i = i < places ? i : places - 1;
    if (j < 0 || j == i || j >= places)
        j = other_than(rng, places, i);
    bool ordered = kind == INSERT || kind == BLOCK || i < j;
    *m = ordered ? (move){i, j, length} : (move){j, i, length};
    return kind != SWAP_VALUES || can_swap_values(s, i, j);
}

INLINED void swap_at(int64_t *x, int32_t i, int32_t j) {
    int64_t held = x[i];
    x[i] = x[j];
    x[j] = held;
}

INLINED void shift(int64_t *x, int32_t from, int32_t to, int32_t length) {
    int64_t held[LONGEST_BLOCK];
    for (int32_t at = 0; at < length; at++)
        held[at] = x[from + at];
    if (from < to)
        memmove(x + from, x + from + length, (size_t)(to - from) * sizeof *x);
    else
        memmove(x + to + length, x + to, (size_t)(from - to) * sizeof *x);
    for (int32_t at = 0; at < length; at++)
        x[to + at] = held[at];
}

/* Changes x alone, as for a trial. */
INLINED void apply(int64_t *x, shape kind, move m) {
    if (kind == INSERT || kind == BLOCK)
        shift(x, m.i, m.j, kind == INSERT ? 1 : m.k);
    else if (changes_one(kind))
        x[m.i] = m.j;
    else if (kind == REVERSE)
        for (int32_t i = m.i, j = m.j; i < j; i++, j--)
            swap_at(x, i, j);
    else
        swap_at(x, m.i, m.j);
}

INLINED void undo(int64_t *x, shape kind, move m) {
    if (kind == INSERT || kind == BLOCK)
        m = (move){m.j, m.i, m.k};
    else if (changes_one(kind))
        m.j = m.k;
    apply(x, kind, m);
}

/* Moves position i across the border between the ones and the zeros. */
static inline void change_sides(space *s, int32_t i) {
    int32_t border = s->rank[i] < s->ones ? --s->ones : s->ones++;
    int32_t other = s->sorted[border];
    s->sorted[s->rank[other] = s->rank[i]] = other;
    s->sorted[s->rank[i] = border] = i;
}

INLINED uint64_t hash_of(const space *s, int32_t from, int32_t end) {
    uint64_t hash = 0;
    for (int32_t i = from; i < end; i++)
        hash ^= hash_at(s->offset + i, s->x[i]);
    return hash;
}

/* Of the positions that a move may change. */
INLINED uint64_t hash_under(const space *s, shape kind, move m) {
    if (kind == INSERT || kind == BLOCK || kind == REVERSE)
        return hash_of(s, least_of(m.i, m.j), most_of(m.i, m.j) + m.k);
    return hash_of(s, m.i, m.i + 1) ^ (changes_one(kind) ? 0 : hash_of(s, m.j, m.j + 1));
}

/* Makes the move, and returns the bits of the hash that it changes. */
INLINED uint64_t make(space *s, shape kind, move m) {
    uint64_t before = hash_under(s, kind, m);
    apply(s->x, kind, m);
    if (kind == FLIP || kind == EXCHANGE)
        change_sides(s, m.i);
    if (kind == EXCHANGE)
        change_sides(s, m.j);
    return before ^ hash_under(s, kind, m);
}

/* Call it when x has been overwritten. Returns the hash. */
static inline uint64_t space_refresh(space *s) {
    s->ones = 0;
    for (int32_t i = 0, last = s->n; s->sorted && i < s->n; i++)
        s->sorted[s->rank[i] = s->x[i] ? s->ones++ : --last] = i;
    return hash_of(s, 0, s->n);
}

static inline void space_shuffle(space *s, ils_rng *rng) {
    for (int32_t i = 0; i < s->n; i++) {
        s->x[i] = s->values ? below(rng, s->values[i]) : i;
        if (!s->values)
            swap_at(s->x, i, below(rng, i + 1));
    }
}

/* The decision starts at x[offset]. Returns false if there is no memory. */
static inline bool space_init(space *s, const model_decision *decision, int64_t *x, int32_t offset,
                              arena *a) {
    int32_t fixed = decision->fixed ? *decision->fixed : 0;
    *s = (space){.n = decision->size - fixed,
                 .values = decision->kind == MODEL_PERMUTATION ? NULL : decision->values,
                 .allowed = decision->allowed,
                 .fixed = fixed,
                 .x = x + offset + fixed,
                 .offset = offset + fixed};
    if (s->allowed.starts && !RESERVE(a, s->unpinned, s->n))
        return false;
    for (int32_t i = 0; s->values && i < s->n; i++) {
        int32_t count = choice_count(s->allowed, i);
        s->most_values = most_of(s->most_values, s->values[i]);
        s->most_choices = fmax(s->most_choices, count ? count : s->values[i]);
        if (s->unpinned && count != 1)
            s->unpinned[s->unpinned_count++] = i;
    }
    return decision->kind != MODEL_BINARY ||
           (RESERVE(a, s->sorted, s->n) && RESERVE(a, s->rank, s->n));
}

#endif
