/* Branch and bound for one question: does this graph have a k-plex of `size` vertices that includes
 * its pins? The stack is explicit, so that the search can pause whenever its allowance is used. */
#ifndef KPLEX_PROOF_H
#define KPLEX_PROOF_H

#include "common/matrix.h"
#include "kplex/exact/branch.h"
#include "kplex/exact/frame.h"
#include "kplex/kernel/kernel.h"

/* Enough for 2^21 vertices, and a frame of no words to end the list. */
enum { MAX_FRAMES = 32 };

/* Copies for short sets take seconds to compile, and few x86 processors use the baseline kernel. */
#if defined(__x86_64__) && !defined(KERNEL_AVX2)
enum { SPECIALISED = false };
#else
enum { SPECIALISED = true };
#endif

typedef struct level {
    frame *frame;
    int32_t newest; /* the member that was last branched on */
} level;

struct proof {
    node node;                /* of the top level */
    frame frames[MAX_FRAMES]; /* widest first */
    int32_t depth;
    level *levels;
    uint64_t *sets; /* for each level its members, then its candidates */
    uint64_t memory[];
};

/* Points the node at the top level. */
INLINE void proof_focus(proof *t) {
    size_t stride = (size_t)t->frames->words;
    t->node.rows = t->levels[t->depth - 1].frame->rows;
    t->node.in = t->sets + 2 * stride * (size_t)(t->depth - 1);
    t->node.candidates = t->node.in + stride;
}

/* One block for everything, with room for `levels` levels. */
static proof *proof_allocate(int32_t width, size_t levels) {
    size_t words = (size_t)width, n = 64 * words;
    size_t total = (5 + 2 * levels) * words + 2 * n;
    for (int32_t w = width; w; w = narrower(w))
        total += frame_memory(w);
    proof *t = malloc(sizeof *t + total * sizeof *t->memory + levels * sizeof(level));
    if (!t)
        return NULL;
    *t = (proof){.depth = 1, .levels = (level *)(t->memory + total)};
    uint64_t *next = t->memory;
    frame *f = t->frames;
    for (int32_t w = width; w; next += frame_memory(w), w = narrower(w))
        *f++ = (frame){next, (int32_t *)(next + 64 * w * w), w};
    node *x = &t->node;
    uint64_t **sets[] = {&x->charged, &x->uncharged, &x->payers, &x->scratch, &x->spare_scratch};
    for (size_t i = 0; i < 5; i++, next += words)
        *sets[i] = next;
    int32_t **numbers[] = {&x->slack, &x->degrees, &x->list, &x->costs};
    for (size_t i = 0; i < 4; i++, next += n / 2)
        *numbers[i] = (int32_t *)next;
    t->sets = next;
    return t;
}

static proof *proof_create(bit_matrix graph, int32_t k, int32_t size) {
    int32_t words = (graph.n + 63) / 64, padded = (int32_t)matrix_row_words((size_t)graph.n);
    proof *t = proof_allocate(words, (size_t)size + 1);
    if (!t)
        return NULL;
    node *x = &t->node;
    x->k = k;
    x->size = size;
    t->levels[0] = (level){t->frames, 0};
    proof_focus(t);
    memset(t->sets, 0, 2 * (size_t)words * sizeof *t->sets);
    for (int32_t v = 0; v < graph.n; v++) {
        memcpy(t->frames->rows + v * words, graph.rows + v * padded,
               (size_t)words * sizeof *graph.rows);
        t->frames->names[v] = v;
        add_bit(x->candidates, v);
    }
    node_enter(x, words);
    for (int32_t v = 0; v < graph.pins; v++)
        node_take(x, v, words);
    return t;
}

/* Goes down from the top level until a node ends or changes its frame, or `limit` is reached. True
 * if the node that it stops at is a k-plex that is large enough. */
INLINE bool proof_dive(proof *t, uint64_t limit, int32_t words) {
    int32_t stride = 2 * t->frames->words, v;
    level *top = &t->levels[t->depth - 1];
    node x = t->node; /* a local copy can stay in registers */
    node_enter(&x, words);
    while ((v = examine(&x, top->newest, words)) >= 0) {
        int32_t left = x.members + count_bits(x.candidates, words);
        frame *to = top->frame;
        while (left <= 64 * to[1].words)
            to++;
        if (to != top->frame) {
            t->node = x;
            *top = (level){to, frame_move(&t->node, top->frame, to, top->newest)};
            return false;
        }
        /* The child takes v, and this node goes on without it. */
        FOR_WORDS (i, words) {
            x.in[stride + i] = x.in[i];
            x.candidates[stride + i] = x.candidates[i];
        }
        clear_bit(x.candidates, v);
        x.in += stride;
        x.candidates += stride;
        node_take(&x, v, words);
        *++top = (level){to, v};
        t->depth++;
        if (x.work >= limit)
            break;
    }
    t->node = x;
    t->depth -= v == DEAD_END;
    return v == ALL_FIT;
}

#define DEFINE_DIVE(name, words)                                                                   \
    NOINLINE bool name(proof *t, uint64_t limit) {                                                 \
        return proof_dive(t, limit, words);                                                        \
    }

DEFINE_DIVE(dive_2, 2)
DEFINE_DIVE(dive_3, 3)
DEFINE_DIVE(dive_4, 4)
DEFINE_DIVE(dive_any, t->levels[t->depth - 1].frame->words)

INLINE bool dive(proof *t, uint64_t limit, int32_t words) {
    if (SPECIALISED && words == 2)
        return dive_2(t, limit);
    if (SPECIALISED && words == 3)
        return dive_3(t, limit);
    if (SPECIALISED && words == 4)
        return dive_4(t, limit);
    return dive_any(t, limit);
}

static int32_t proof_advance(proof *t, uint64_t *work, uint64_t limit, int32_t *found) {
    node *x = &t->node;
    int32_t count = 0;
    for (x->work = *work; t->depth && x->work < limit && !count;) {
        const frame *f = t->levels[t->depth - 1].frame;
        proof_focus(t);
        if (dive(t, limit, f->words))
            FOR_BITS (v, x->in[at] | x->candidates[at], f->words)
                found[count++] = f->names[v];
    }
    *work = x->work;
    if (count)
        return count;
    return t->depth ? PROOF_PAUSED : 0;
}

#endif
