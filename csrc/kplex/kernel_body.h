/* Defines the table KERNEL, named KERNEL_NAME, for the instruction set of the including file. */
#include "kplex/bls_moves.h"

static void kernel_move(plex *p, int32_t move, uint32_t count, double strength) {
    p->peak = p->size;
    if (move == MOVE_RANDOM)
        random_moves(p, count, strength);
    else
        directed_moves(p, count);
}

static int32_t kernel_size(const plex *p) {
    return p->size;
}

static uint64_t kernel_fingerprint(const plex *p) {
    return p->fingerprint;
}

static int32_t kernel_members(const plex *p, int32_t *list) {
    return set_list(p->members, p->vecs, list);
}

const plex_kernel KERNEL = {.name = KERNEL_NAME,
                            .create = plex_create,
                            .destroy = plex_destroy,
                            .move = kernel_move,
                            .descend = descend,
                            .size = kernel_size,
                            .fingerprint = kernel_fingerprint,
                            .members = kernel_members,
                            .assign = plex_assign};
