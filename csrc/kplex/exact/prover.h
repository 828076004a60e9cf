/* Answers one question: has this graph a k-plex of `size` vertices? Each vertex is the seed of the
 * k-plexes that have it as their first, and the seeds are settled one by one. They are taken in a
 * scattered order, so that those done so far are a fair sample of all, and so that threads can
 * share them out. */
#ifndef KPLEX_PROVER_H
#define KPLEX_PROVER_H

#include "kplex/sparse/regions.h"

typedef struct question {
    const sparse_graph *graph; /* reduced, unless it has pins */
    int32_t k, size;
    int32_t pins; /* as in a bit_matrix. With pins the whole graph is one seed. */
} question;

/* A zeroed prover is valid, and has no question. */
typedef struct prover {
    question question;
    sparse_graph *owned; /* the question's graph, or NULL if another owns that */
    uint8_t *settled;    /* for each seed */
    int32_t seeds, unsettled;
    int32_t stride, turn; /* of the order */
    int32_t job, jobs;    /* it starts on its own share of the order */
    int32_t searched;     /* seeds that it has settled itself */
    uint64_t work;        /* on this question */
    bool gave_up;         /* a region is too large to hold as a matrix */

    int32_t seed; /* the one under way, whose region has the rest */
    proof *proof;
    bit_matrix matrix;
    int32_t *vertices;
} prover;

void prover_free(prover *self);

/* Takes up a question. With `reduce`, that is asked of a reduced copy of the graph, which may be
 * the prover's own. If memory runs out or the run ends, it returns false and keeps the old one. */
bool prover_ask(prover *self, question asked, bool reduce, ils_context *context, uint64_t *work);

/* Whether the answer is no. */
static inline bool prover_refuted(const prover *self) {
    return self->settled && !self->unsettled;
}

/* An estimate of the work that is left. */
double prover_forecast(const prover *self);

/* Works until scratch->work reaches `limit`. If it finds a k-plex of `size` or more, it puts that
 * in scratch->list, by input numbers, and returns its size; otherwise it returns 0. */
int32_t prover_advance(prover *self, const plex_kernel *kernel, region_scratch *scratch,
                       uint64_t limit);

/* Takes over the seeds that others have settled for the same question. */
void prover_merge(prover *self, const uint8_t *settled);

#endif
