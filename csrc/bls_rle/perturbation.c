#include "bls_rle/api.h"

typedef struct bls {
    ils_perturbation table;
    ils_context *context;
    const bls_triple *triples;
    int32_t directed_move, random_move;
} bls;

static void apply(ils_perturbation *table, int32_t action) {
    bls *self = (bls *)table;
    const bls_triple *triple = &self->triples[action];
    bool directed = ils_random_unit(&self->context->rng) < triple->directed_probability;
    ils_move(self->context, directed ? self->directed_move : self->random_move, triple->length,
             1 - triple->min_quality);
}

ils_perturbation *bls_new(ils_context *context, const bls_triple *triples, int32_t directed_move,
                          int32_t random_move) {
    bls *self = ils_new(sizeof *self);
    if (!self)
        return NULL;
    self->table.apply = apply;
    self->context = context;
    self->triples = triples;
    self->directed_move = directed_move;
    self->random_move = random_move;
    return &self->table;
}
