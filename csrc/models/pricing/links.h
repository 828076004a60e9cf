/* What the user's functions say about lists of one and two items.
 *
 * Write f for the cost of a list. The link from a to b costs f(a b) - (f(a) + f(b)) / 2, and a link
 * with an end of the list costs (f(a) - f()) / 2. For a route these are the distances. A link is
 * infinite if its two items are feasible alone and not together.
 *
 * Links say which items are near each other. And very often a list costs at least f() and its
 * links. That bounds a move's loss with a few lookups, and most moves need no more. It is checked
 * on the lists that the walker passes through, and given up at the first for which it fails.
 *
 * Lists that give the same values for a few samples are a family, and share their links. */
#ifndef MODELS_LINKS_H
#define MODELS_LINKS_H

#include "models/pricing/calls.h"

/* The lists of any further family have no links. */
enum { FAMILIES = 8, NO_FAMILY = FAMILIES, UNKNOWN_FAMILY = -1 };

/* A group is offered up to GROUP_GAPS pairs of gaps, and an item remembers HOMES lists. */
enum { GROUP_GAPS = 64, HOMES = 4 };

/* Between the row's item and another: first from it, and then to it. */
typedef struct link {
    uint32_t tag; /* the other item and the family */
    float cost[2];
} link;

typedef struct held_link {
    uint32_t tag;
    float cost;
} held_link;

typedef struct neighbour {
    int32_t item;
    float distance;
} neighbour;

typedef struct lone_value {
    int32_t family; /* plus 1 */
    value value;
} lone_value;

typedef struct list_facts {
    int32_t family;
    double slack;     /* its cost above that of its links, or NaN if that is not known */
    bool constructed; /* by relinking.c */
    bool is_heap; /* in samples its items' costs merely add up, as for those that are left out */
} list_facts;

typedef struct gap {
    double bound;              /* on the loss of putting the item here */
    int32_t list, index, last; /* the last of a group goes to a gap of its own */
} gap;

typedef struct removal {
    int32_t item;
    float key; /* the lowest goes back first */
} removal;

struct links {
    /* A cache with a row for each item and for the end. Its size grows no faster than theirs. */
    link *table;
    int32_t row_bits;
    held_link *held;   /* for each item the latest link from it, and then from the end to it */
    lone_value *alone; /* of each item, and last of the empty list */
    list_facts *facts;
    int32_t founders[FAMILIES]; /* the first list of each family */
    int32_t family_count;

    bool bounding;     /* so far, no list has cost less than its links */
    bool symmetric;    /* so far, every link costs the same both ways */
    uint32_t refusals; /* by a bound */

    double empty_cost, wall; /* of a list, and the least that its first item adds to that */
    bool walled;             /* that is most of what an open list costs: see closing.c */

    neighbour *near; /* for each item `near_count` others, the nearest first */
    int32_t near_count;
    int32_t reference;        /* the list by which that is learned, or -1 */
    uint64_t lessons, effort; /* so far, the second in moves */

    int32_t *homes; /* for each item the HOMES lists that it has been in last, the latest first */

    /* For rebuilding.c. */
    removal *removed;
    gap *gaps;
    float *ends;            /* for each gap of a list, what the last of a group would add there */
    double least_insertion; /* the lowest loss of putting back an item */
    float *misfits;         /* for each item, the share of the gaps that it has violated lately */
    uint32_t *gap_marks, gap_mark; /* a gap with the current mark is listed already */

    int32_t *ring; /* these three are for relinking.c */
    bool *queued;
    span *reversals;

    /* For draws.c: the item whose moves are being tried, and for how much longer. */
    int32_t cursor, stay;
};

bool links_init(links *g, const lists *l, arena *a);
int32_t find_family(walker *w, int32_t k);
/* Evaluates a link in list k, which has a family. It counts as a move. */
void learn_link(walker *w, int32_t k, int32_t a, int32_t b, link *into);
double measure_slack(walker *w, int32_t k);
/* Improves the near items, until they are good or have taken half of the moves so far. */
void learn_nearness(walker *w);
bool knows_nearness(const walker *w);
/* Holds the item against so many others, which may be all. */
void study_item(walker *w, int32_t item, int32_t count);

INLINED int32_t family_of(walker *w, int32_t k) {
    int32_t family = w->links->facts[k].family;
    return family == UNKNOWN_FAMILY ? find_family(w, k) : family;
}

/* Whether the order in an ordered list is not worth changing, as long as it is feasible. */
INLINED bool is_heap(const walker *w, int32_t k) {
    const list_facts *facts = &w->links->facts[k];
    return w->links->bounding && facts->is_heap && w->links->reference >= 0 &&
           !w->links->facts[w->links->reference].is_heap;
}

INLINED double slack_of(walker *w, int32_t k) {
    double slack = w->links->facts[k].slack;
    return isnan(slack) ? measure_slack(w, k) : slack;
}

INLINED uint32_t tag_of(int32_t family, int32_t item) {
    return (uint32_t)item * FAMILIES + (uint32_t)family + 1;
}

/* One list's way to its links. */
typedef struct linker {
    walker *walker;
    link *table;
    int32_t row_bits, list, family;
} linker;

INLINED linker linker_for(walker *w, int32_t k, int32_t family) {
    return (linker){w, w->links->table, w->links->row_bits, k, family};
}

/* It is in the row of a, and valid until the next call. */
INLINED const link *link_of(linker by, int32_t a, int32_t b) {
    uint32_t column = ((uint32_t)b + 131 * (uint32_t)by.family) & ((1u << by.row_bits) - 1);
    link *found = &by.table[((size_t)a << by.row_bits) + column];
    if (__builtin_expect(found->tag != tag_of(by.family, b), 0))
        learn_link(by.walker, by.list, a, b, found);
    return found;
}

/* The cost of a link that the solution has. These are asked for most, so they are kept together. */
INLINED float held_cost(linker by, int32_t a, int32_t b) {
    const walker *w = by.walker;
    held_link *held = &w->links->held[a + (a == w->size) * b];
    if (__builtin_expect(held->tag != tag_of(by.family, b), 0)) {
        const link *found = link_of(by, a, b);
        *held = (held_link){found->tag, found->cost[0]};
    }
    return held->cost;
}

INLINED int32_t *homes_of(const links *g, int32_t item) {
    return g->homes + (size_t)item * HOMES;
}

/* Whether it matters more which list an item is in than which items are beside it. */
INLINED bool goes_by_homes(const walker *w) {
    return w->links->family_count > 1 && !w->links->bounding && w->options.homing != 0;
}

INLINED neighbour *near_to(const links *g, int32_t item) {
    return g->near + (size_t)item * (size_t)g->near_count;
}

#endif
