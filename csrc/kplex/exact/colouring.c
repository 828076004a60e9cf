#include "kplex/exact/colouring.h"

#include <string.h>

#include "common/matrix.h"

struct colouring {
    bit_matrix graph;
    int32_t k, classes;
    size_t words;
    ils_rng rng;      /* its own, so that the search takes the same steps with or without it */
    int32_t *order;   /* the vertices, class after class */
    int32_t *starts;  /* of the classes in `order`, and the end of the last */
    int32_t *turns;   /* the classes, in the order of the next pass */
    int32_t *waiting; /* the vertices that this pass has yet to colour */
    uint64_t barred[];
};

colouring *colouring_create(bit_matrix graph, int32_t k) {
    size_t n = (size_t)graph.n, words = matrix_row_words(n);
    colouring *self = malloc(sizeof *self + words * 8 + (4 * n + 1) * sizeof(int32_t));
    if (!self)
        return NULL;
    int32_t *lists = (int32_t *)(self->barred + words);
    *self = (colouring){.graph = graph,
                        .k = k,
                        .classes = graph.n,
                        .words = words,
                        .rng = {1},
                        .order = lists,
                        .turns = lists + n,
                        .waiting = lists + 2 * n,
                        .starts = lists + 3 * n};
    for (int32_t v = 0; v < graph.n; v++)
        self->order[v] = self->starts[v] = v;
    self->starts[graph.n] = graph.n;
    return self;
}

/* Lines the classes up, half of the time in reverse and otherwise at random. */
static void line_up(colouring *self) {
    bool shuffle = ils_random_below(&self->rng, 2);
    for (int32_t i = 0; i < self->classes; i++) {
        int32_t place = shuffle ? (int32_t)ils_random_below(&self->rng, (uint32_t)i + 1) : i;
        self->turns[i] = place < i ? self->turns[place] : 0;
        self->turns[place] = self->classes - 1 - i;
    }
    for (int32_t i = 0, count = 0; i < self->classes; i++)
        for (int32_t at = self->starts[self->turns[i]]; at < self->starts[self->turns[i] + 1]; at++)
            self->waiting[count++] = self->order[at];
}

int32_t colouring_pass(colouring *self, uint64_t *work) {
    line_up(self);
    int32_t n = self->graph.n, done = 0, bound = 0;
    size_t words = self->words;
    for (self->classes = 0; done < n;) {
        int32_t start = self->starts[self->classes++] = done, left = n - done, kept = 0;
        memset(self->barred, 0, words * 8);
        for (int32_t i = 0; i < left; i++) {
            int32_t v = self->waiting[i];
            if (self->barred[v >> 6] >> (v & 63) & 1) {
                self->waiting[kept++] = v;
                continue;
            }
            self->order[done++] = v;
            const uint64_t *row = self->graph.rows + (size_t)v * words;
            for (size_t at = 0; at < words; at++)
                self->barred[at] |= row[at];
        }
        bound += done - start < self->k ? done - start : self->k;
        *work += 2 * (uint64_t)left + (uint64_t)(done - start) * (words + 32);
    }
    self->starts[self->classes] = n;
    return bound;
}
