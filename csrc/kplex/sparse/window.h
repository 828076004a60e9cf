/* The kernel on a small part of a large graph. Vertices go in and out by their input numbers. */
#ifndef KPLEX_WINDOW_H
#define KPLEX_WINDOW_H

#include "kplex/sparse/sparse_graph.h"

/* The matrix of a window this large takes 128 MiB. */
enum { MAX_WINDOW = 32768 };

typedef struct window {
    const plex_kernel *kernel;
    const sparse_graph *graph; /* the input, so that no reduction can spoil a saved solution */
    ils_context *context;
    int32_t k;
    int32_t *slots;    /* a zero for each vertex of the graph */
    int32_t *vertices; /* ascending: the region, and what else the last solution needed */
    int32_t *region;
    int32_t size, region_size;
    bit_matrix matrix;
    /* NULL for a solution that is too large for a window. That one is held in `members`. */
    plex *plex;
    int32_t *members, held;
} window;

/* Set the first four fields and zero the rest. Call window_free even if this fails. */
bool window_init(window *self);
void window_free(window *self);

/* Moves to a region of at most MAX_WINDOW vertices, with the given k-plex as the solution. With
 * none given the solution is a greedy one, and nothing changes if memory runs out. */
void window_open(window *self, const int32_t *region, int32_t region_size, const int32_t *solution,
                 int32_t size, uint64_t *work);
/* Takes a k-plex of the graph as the solution, widening the window if it must. */
void window_assign(window *self, const int32_t *solution, int32_t size, uint64_t *work);
/* Puts the solution in self->members and returns its size. */
int32_t window_members(window *self);

#endif
