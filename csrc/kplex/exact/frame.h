/* A frame is a copy of the matrix on the vertices that a subtree still has, so that its sets are
 * short. Frames get narrower along the stack, so one of each width is enough. */
#ifndef KPLEX_FRAME_H
#define KPLEX_FRAME_H

#include <string.h>

#include "kplex/exact/node.h"

typedef struct frame {
    uint64_t *rows;
    int32_t *names; /* each vertex's number in the widest frame */
    int32_t words;
} frame;

/* The next width below `words` among 0, 1, 2, 3, 4, 6, 8, 12, 16 and so on. */
INLINE int32_t narrower(int32_t words) {
    if (words <= 4)
        return words - 1;
    int32_t power = 4;
    while (2 * power < words)
        power *= 2;
    return power + power / 2 < words ? power + power / 2 : power;
}

/* The memory for a frame's rows and names, in words. */
INLINE size_t frame_memory(int32_t words) {
    return (size_t)words * (64 * (size_t)words + 32);
}

/* Writes the bits of `set` that `mask` selects, closed up. */
INLINE void close_up(const uint64_t *set, const uint64_t *mask, int32_t words, uint64_t *to,
                     int32_t to_words) {
    FOR_WORDS (i, to_words)
        to[i] = 0;
    uint32_t position = 0;
    FOR_WORDS (i, words) {
        if (!mask[i])
            continue;
        uint64_t bits = word_extract(set[i], mask[i]);
        uint32_t shift = position & 63, count = word_count(mask[i]);
        to[position >> 6] |= bits << shift;
        if (shift + count > 64)
            to[(position >> 6) + 1] = bits >> (64 - shift);
        position += count;
    }
}

/* Copies the node's members and candidates to a frame that holds them, and renumbers its two sets.
 * Returns the new number of the member `followed`. */
static int32_t frame_move(node *x, const frame *from, frame *to, int32_t followed) {
    int32_t words = from->words, count = 0, renumbered = 0;
    uint64_t *kept = x->scratch, *sets[] = {x->in, x->candidates};
    FOR_WORDS (i, words)
        kept[i] = x->in[i] | x->candidates[i];
    FOR_BITS (v, kept[at], words) {
        close_up(node_row(x, v, words), kept, words, to->rows + count * to->words, to->words);
        renumbered = v == followed ? count : renumbered;
        to->names[count++] = from->names[v];
    }
    for (int32_t i = 0; i < 2; i++) {
        close_up(sets[i], kept, words, x->spare_scratch, to->words);
        memcpy(sets[i], x->spare_scratch, (size_t)to->words * sizeof *kept);
    }
    x->work += (uint64_t)count * (uint64_t)(4 * words + 8);
    return renumbered;
}

#endif
