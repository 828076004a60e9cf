/* The tabu list as a timing wheel: slot t lists the vertices that are released at move t. */
#ifndef KPLEX_TABU_H
#define KPLEX_TABU_H

#include "kplex/kernel/bitset.h"

typedef struct tabu_wheel {
    int32_t *head, *next;
    uint32_t *slot_of;
    uint32_t now, mask;
    /* Ends every list. It is a spare bit past the end of the set of open vertices, and its own
     * successor, so the first release of a move needs no branch. */
    int32_t none;
} tabu_wheel;

/* 1 <= tenure <= mask. The vertex is back after `tenure` further moves. */
INLINE void tabu_forbid(tabu_wheel *wheel, int32_t v, uint32_t tenure) {
    uint32_t slot = (wheel->now + tenure) & wheel->mask;
    wheel->slot_of[v] = slot;
    wheel->next[v] = wheel->head[slot];
    wheel->head[slot] = v;
}

INLINE void tabu_cancel(tabu_wheel *wheel, int32_t v) {
    int32_t *link = &wheel->head[wheel->slot_of[v]];
    while (*link != v)
        link = &wheel->next[*link];
    *link = wheel->next[v];
}

/* Starts a move, and puts the vertices whose tenure is over into `open`. */
INLINE void tabu_advance(tabu_wheel *wheel, vec *open) {
    int32_t *head = &wheel->head[++wheel->now & wheel->mask], v = *head;
    *head = wheel->none;
    do {
        set_insert(open, v);
        v = wheel->next[v];
    } while (UNLIKELY(v != wheel->none));
}

#endif
