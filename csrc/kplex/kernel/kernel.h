/* The search kernel for one dense graph, compiled once for each instruction set. */
#ifndef KPLEX_KERNEL_H
#define KPLEX_KERNEL_H

#include "ilskit.h"

/* In the order of KPlex.moves. */
enum {
    MOVE_DIRECTED,
    MOVE_RANDOM,
    MOVE_RESTART,
    MOVE_DROP,
    MOVE_PUSH,
    MOVE_JUMP,
    MOVE_RARE,
    MOVE_SQUEEZE,
    MOVE_KICK,
    MOVES
};

/* An adjacency matrix with an empty diagonal. Rows are padded with zeros to whole blocks of 512
 * bits, and aligned to 64 bytes. */
typedef struct bit_matrix {
    const uint64_t *rows;
    int32_t n;
    /* The first so many vertices must be in the k-plex. They must be one with any other vertex. */
    int32_t pins;
} bit_matrix;

typedef struct plex plex;
typedef struct proof proof;

enum { PROOF_PAUSED = -1 };

typedef struct plex_kernel {
    const char *name;
    /* An empty k-plex, or NULL. 1 <= k <= n. */
    plex *(*create)(bit_matrix graph, int32_t k, ils_context *context);
    void (*destroy)(plex *p);
    void (*move)(plex *p, int32_t move, uint32_t count, double strength);
    void (*descend)(plex *p);
    /* Becomes a greedy k-plex, and returns an upper bound on the size of any. */
    int32_t (*peel)(plex *p);
    int32_t (*size)(const plex *p);
    uint64_t (*fingerprint)(const plex *p);
    /* Writes the members in ascending order and returns their number. */
    int32_t (*members)(const plex *p, int32_t *list);
    /* Becomes the given k-plex. */
    void (*assign)(plex *p, const int32_t *list, int32_t size);

    /* An exact search for a k-plex of `size` vertices, with one pin or more. Free it afterwards. */
    proof *(*proof_create)(bit_matrix graph, int32_t k, int32_t size);
    /* Goes on until `work` reaches `limit`. Returns PROOF_PAUSED, 0 if there is no such k-plex, or
     * the size of the one that it wrote to `found`. */
    int32_t (*proof_advance)(proof *t, uint64_t *work, uint64_t limit, int32_t *found);
} plex_kernel;

extern const plex_kernel kernel_generic, kernel_avx2, kernel_avx512;

/* The kernels that this processor runs, slowest first, and NULL after the last. */
const plex_kernel *supported_kernel(int32_t index);

#endif
