/* The annealing walk of a model. */
#include <float.h>

#include "models/model.h"

/* The temperature and the weight are steered after this many tries. */
enum { BATCH = 64 };
/* With a time limit a walk ends after this long, so that slow functions are cooled in time too. */
#define WALK_SECONDS 0.01
/* The walker returns to its last feasible solution after this many evaluations of each position. */
enum { LOST_SWEEPS = 1000 };
/* A move back to a recent solution is skipped, but for one time in this many, lest the walker be
 * walled in. Where x is reordered, finding that out would cost too much. */
enum { RETURN_ODDS = 16 };

/* An exponential variate with mean 1, to within 0.06: the bits of a double are nearly its log. */
INLINED double exponential(uint32_t bits) {
    union {
        double number;
        int64_t bits;
    } u = {bits + 1.0};
    return (double)(((int64_t)(1023 + 32) << 52) - u.bits) * (M_LN2 / 0x1p52);
}

static double moves_per_position(const space *s, shape kind) {
    switch (kind) {
    case FLIP:
        return 1;
    case REASSIGN:
        return fmax(s->most_values - 1, 1);
    case EXCHANGE:
        return fmax((double)s->ones * (s->n - s->ones) / s->n, 1);
    default:
        return s->n;
    }
}

INLINED void batch(model *self, shape kind, double heat, uint32_t tries) {
    walker *w = &self->walker;
    const space *s = &w->space;
    cooling *c = &self->cooling;
    proposals *p = &self->proposals;
    ils_rng *rng = &w->context->rng;
    double temperature = heat * c->temperature;
    uint32_t tried = 0, taken = 0; /* of the worsening moves */
    for (move m; tries-- && !w->over;) {
        if (!propose(p, s, kind, rng, &m))
            continue;
        uint64_t bits = ils_random_bits(rng);
        float *remembered = last_loss(p, s, kind, m);
        if (looks_hopeless(kind, *remembered, temperature, (uint16_t)(bits >> 8))) {
            tried++, tries++;
            continue;
        }
        if (!reorders(kind) && is_recent(p, hash_after(s, kind, m)) && bits % RETURN_ODDS) {
            tried++;
            continue;
        }
        double limit = temperature * exponential((uint32_t)(bits >> 32));
        value next = price(w, kind, m, limit);
        double lost = loss(w, next);
        *remembered = (float)(lost < 0 ? 0 : lost < FLT_MAX ? lost : FLT_MAX);
        tried += lost > 0 && lost < INFINITY;
        if (lost <= limit || beats_best(w, next) > beats_best(w, w->now)) {
            self->strayed |= (uint32_t)!feasible(w->now) << kind;
            self->mending |= (uint32_t)(next.violation != w->now.violation) << kind;
            step(w, kind, m, next);
            taken += note_taken(p, s, kind, m, lost != 0) && lost > 0;
            if (lost < 0)
                c->improved = w->context->moves;
        } else if (c->descending && lost < INFINITY) {
            c->small_loss = c->small_loss != 0 ? fmin(c->small_loss * 1.05, lost) : lost;
        }
    }
    if (heat == 1)
        cooling_steer(c, w->context, kind, moves_per_position(s, kind), tried, taken);
}

/* Each kind gets its own copy of the loop, without the tests on the kind. */
#define EACH_SHAPE(X)                                                                              \
    X(INSERT) X(SWAP) X(REVERSE) X(BLOCK) X(FLIP) X(EXCHANGE) X(REASSIGN) X(SWAP_VALUES)
#define DEFINE_BATCH(kind)                                                                         \
    static void batch_##kind(model *self, double heat, uint32_t tries) {                           \
        batch(self, kind, heat, tries);                                                            \
    }
#define LIST_BATCH(kind) [kind] = batch_##kind,

EACH_SHAPE(DEFINE_BATCH)

static void (*const batches[])(model *, double, uint32_t) = {EACH_SHAPE(LIST_BATCH)};

/* Whether the walker is infeasible and this kind of move has never changed a violation, as an
 * exchange does not change a count. Such a walk could not find anything feasible. */
static bool stranded(const model *self, shape kind) {
    const walker *w = &self->walker;
    return !w->seeking && !feasible(w->now) && (self->strayed & ~self->mending) >> kind & 1;
}

void model_anneal(model *self, shape kind, uint64_t count, double heat) {
    walker *w = &self->walker;
    const ils_context *context = w->context;
    if (stranded(self, kind))
        walker_place(w, w->shown, w->shown_value.cost);
    double cost = w->seeking ? w->now.violation : w->now.cost + w->weight * w->now.violation;
    cooling_plan(&self->cooling, context, w->space.n, cost, !w->seeking);
    /* In the first descent, a position that has just moved has the least left to gain. */
    self->proposals.focused = !self->cooling.descending;
    for (double begun = w->polled; count && !w->over;) {
        uint32_t tries = count < BATCH ? (uint32_t)count : BATCH;
        uint64_t before = context->moves;
        batches[kind](self, heat, tries);
        count -= tries;
        walker_adapt_weight(w, context->moves - before);
        if (!w->seeking && !feasible(w->now) &&
            context->moves - w->strayed > LOST_SWEEPS * (uint64_t)w->space.n)
            walker_place(w, w->shown, w->shown_value.cost);
        if (w->spec->timed && w->polled - begun > WALK_SECONDS)
            break;
    }
}
