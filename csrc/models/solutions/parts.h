/* The parts of a binary vector or an assignment, each with its own copy of its values, and the
 * moves along them.
 *
 * A slot is an index into `positions` and `copies`, so a part is a stretch of slots.
 *
 *     SWAP_RUNS   the k values from slot i on change places with those from slot j on
 *     FILL_RUN    the k values from slot i on become j
 */
#ifndef MODELS_PARTS_H
#define MODELS_PARTS_H

#include "models/options.h"
#include "models/solutions/bags.h"
#include "models/solutions/vectors.h"

enum { LONGEST_RUN = 32 };

typedef struct part {
    value now, next; /* the second after the move that was priced last */
    uint64_t bag, next_bag;
    double lowest; /* the lowest cost that it has had */
    double hope;   /* the most that it can gain by that move */
    int32_t start, length, term;
    bool touched;
} part;

typedef struct membership {
    int32_t part, slot;
} membership;

/* The parts that line up with one: those of the same term and length. */
typedef struct line {
    int32_t first, count;
} line;

/* What a move does to x[position]. */
typedef struct change {
    int32_t position, before, after;
} change;

typedef struct record {
    double tried, taken;
} record;

typedef struct parts {
    int32_t count;
    double usual_length; /* the mean, of those that give violations */
    part *all;
    line *lines;
    const int32_t *positions;
    int64_t *copies;
    membership *memberships; /* those of position i start at first[i] */
    int32_t *first;

    known_bag *bags;
    bool *goes_by_bags; /* for each term, as far as has been seen */

    /* For flips.h: each position's change, and a part's share in it if the position is 0 or 1. */
    value *flips;
    double (*shares)[2];
    bool has_flips; /* they are in use, and follow the penalties of this epoch */
    uint32_t epoch;

    /* The move under way: its changes, and the parts that have their positions. */
    change *changes;
    int32_t change_count;
    int32_t *touched, touched_count;
    record *drawn; /* NULL, or that of the term along which it was drawn */
} parts;

bool parts_init(parts *p, const model_parts *spec, const space *s, const options *o, arena *a);
/* A random move of a run that has this slot, if there is one. Returns false if it finds none. */
bool parts_random_run(const parts *p, const space *s, shape kind, const membership *own,
                      const options *o, ils_rng *rng, move *m);

#define FOR_MEMBERSHIPS(p, position, member)                                                       \
    for (const membership *member = (p)->memberships + (p)->first[position],                       \
                          *end_ = (p)->memberships + (p)->first[position + 1];                     \
         member < end_; member++)

/* One of the position's memberships, or NULL. */
INLINED const membership *random_membership(const parts *p, int32_t i, ils_rng *rng) {
    int32_t count = p->first[i + 1] - p->first[i];
    return count ? &p->memberships[p->first[i] + below(rng, count)] : NULL;
}

/* One of the part's positions, or -1. */
INLINED int32_t random_position(const parts *p, int32_t number, ils_rng *rng) {
    const part *one = &p->all[number];
    return one->length ? p->positions[one->start + below(rng, one->length)] : -1;
}

#endif
