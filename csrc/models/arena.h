/* Memory that is freed all at once. */
#ifndef MODELS_ARENA_H
#define MODELS_ARENA_H

#include "models/basics.h"

typedef struct arena {
    void **last; /* each block starts with the address of the one before */
    bool failed;
} arena;

/* Zeroed room for so many items and one more. If there is none, it is NULL and `failed` is set. */
#define RESERVE(a, pointer, count) (pointer = arena_take(a, (size_t)(count) + 1, sizeof *(pointer)))

static inline void *arena_take(arena *a, size_t count, size_t size) {
    void **block = calloc(1, sizeof *block + count * size);
    if (!block) {
        a->failed = true;
        return NULL;
    }
    *block = a->last;
    a->last = block;
    return block + 1;
}

static inline void arena_free(arena *a) {
    for (void **block; (block = a->last); free(block))
        a->last = *block;
}

#endif
