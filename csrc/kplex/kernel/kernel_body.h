/* Defines the table KERNEL, named KERNEL_NAME, for the instruction set of the including file. */
#include "kplex/kernel/bls_moves.h"
#include "kplex/kernel/kicks.h"
#include "kplex/kernel/peel.h"
#include "kplex/kernel/squeeze.h"

#ifdef KERNEL_AVX512
/* The exact search works word by word, so wider vectors are nothing to it. */
static proof *proof_create(bit_matrix graph, int32_t k, int32_t size) {
    return kernel_avx2.proof_create(graph, k, size);
}

static int32_t proof_advance(proof *t, uint64_t *work, uint64_t limit, int32_t *found) {
    return kernel_avx2.proof_advance(t, work, limit, found);
}
#else
#include "kplex/exact/proof.h"
#endif

static void kernel_move(plex *p, int32_t move, uint32_t count, double strength) {
    p->peak = p->size;
    switch (move) {
    case MOVE_DIRECTED:
        directed_moves(p, count);
        break;
    case MOVE_RANDOM:
        random_moves(p, count, strength);
        break;
    case MOVE_RESTART:
        restart(p);
        break;
    case MOVE_DROP:
        drop_walk(p, count, strength);
        break;
    case MOVE_PUSH:
        push_walk(p, count, strength);
        break;
    case MOVE_JUMP:
        jump_walk(p, count, strength);
        break;
    case MOVE_RARE:
        rare_walk(p, count, strength);
        break;
    case MOVE_SQUEEZE:
        squeeze(p, count, strength);
        break;
    case MOVE_KICK:
        kicks(p, count, strength);
        break;
    }
    report_peak(p);
}

static int32_t kernel_size(const plex *p) {
    return p->size;
}

static uint64_t kernel_fingerprint(const plex *p) {
    uint64_t fingerprint = 0;
    for (int32_t at = 0; 64 * at < p->n; at++)
        fingerprint += ils_hash(words_of(p->members)[at] + (uint64_t)at * 0x9e3779b97f4a7c15u);
    return fingerprint;
}

static int32_t kernel_members(const plex *p, int32_t *list) {
    return set_list(p->members, p->vecs, list);
}

const plex_kernel KERNEL = {.name = KERNEL_NAME,
                            .create = plex_create,
                            .destroy = plex_destroy,
                            .move = kernel_move,
                            .descend = descend,
                            .peel = peel,
                            .size = kernel_size,
                            .fingerprint = kernel_fingerprint,
                            .members = kernel_members,
                            .assign = plex_assign,
                            .proof_create = proof_create,
                            .proof_advance = proof_advance};
