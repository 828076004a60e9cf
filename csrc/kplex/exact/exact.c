#include "kplex/exact/exact.h"

#include <math.h>
#include <string.h>

#define SECOND 1.25e9 /* in work */
/* The proof's work for each unit of the local search's: if the user insists on it, if it is
 * hopeful, if it is hopeful but the run is young, and if it is hopeless. */
#define ALWAYS_RATE 7
#define HOPEFUL_RATE 4
#define EARLY_RATE 1
#define HOPELESS_RATE 0.01

enum {
    /* On a dense graph the local search has these moves to itself. */
    HEAD_START = 200000,
    /* Until this many moves, a better k-plex is as likely as a proof. */
    EARLY_MOVES = 1000000,
    /* A dense graph is reduced only when the moves since the last time have cost so much more. */
    REDUCTION_ODDS = 20,
    LONGEST_TURN = 16 * TURN_WORK,
    /* Each size that the ceiling asks for closes one part in so many of the gap. */
    CEILING_STEP = 3
};

void exact_bound(exact *self, int32_t bound) {
    bound = bound > self->prepared->beyond ? bound : self->prepared->beyond;
    if (!(self->context->bound <= bound))
        self->context->bound = bound;
}

/* A reduced graph holds every k-plex of `size` or more, and has a bound of its own. */
static bool ask(exact *self, prover *whom, const sparse_graph *g, int32_t size, bool reduce) {
    const kplex_prepared *prepared = self->prepared;
    question asked = {g, prepared->k, size, prepared->pins};
    uint64_t before = self->scratch.work;
    if (!prover_ask(whom, asked, reduce && !asked.pins, self->context, &self->scratch.work))
        return false;
    if (!asked.pins) {
        int32_t bound = sparse_bound(whom->question.graph, asked.k);
        exact_bound(self, bound < size ? size - 1 : bound);
    }
    if (whom == &self->proof) {
        self->reduction = self->scratch.work - before;
        self->reduced_at = self->context->moves;
    }
    return true;
}

bool exact_init(exact *self, const plex_kernel *kernel, ils_context *context,
                const kplex_prepared *prepared) {
    const sparse_graph *input = &prepared->input;
    size_t n = (size_t)input->n;
    self->kernel = kernel;
    self->context = context;
    self->prepared = prepared;
    self->gift = calloc(n, sizeof(int32_t));
    self->reduction =
        (uint64_t)input->offsets[n] / 2 * (prepared->pins ? 0 : CORE_WORK_PER_EDGE + n / 4);
    return region_scratch_init(&self->scratch, input->n) && self->gift &&
           (!prepared->reduced ||
            ask(self, &self->proof, prepared->reduced, prepared->size + 1, false));
}

void exact_free(exact *self) {
    prover_free(&self->proof);
    prover_free(&self->ceiling);
    region_scratch_free(&self->scratch);
    free(self->gift);
}

static double elapsed(const exact *self) {
    return (double)self->context->moves * WORK_PER_MOVE + (double)self->scratch.work;
}

/* Asks for one more than the best, and returns whether that is now the question. Threads all reduce
 * the same graph, so that they come to the same seeds. */
static bool follow_best(exact *self) {
    const kplex_prepared *prepared = self->prepared;
    const ils_context *context = self->context;
    const question *asked = &self->proof.question;
    if (asked->size > context->best)
        return true;
    if (!prepared->reduced) {
        uint64_t since = (context->moves - self->reduced_at) * WORK_PER_MOVE;
        bool early = context->moves < HEAD_START && !prepared->pins;
        if (prepared->effort == KPLEX_NEVER ||
            (prepared->effort == KPLEX_AUTO && (early || since < REDUCTION_ODDS * self->reduction)))
            return false;
    }
    const sparse_graph *first = prepared->reduced ? prepared->reduced : &prepared->input;
    const sparse_graph *g = asked->graph && self->proof.jobs <= 1 ? asked->graph : first;
    return ask(self, &self->proof, g, (int32_t)context->best + 1, true);
}

/* The proof is hopeful if its forecast is within a horizon that grows with the run. A sparse
 * graph's seeds differ so much that the first forecasts mean little. */
static double proof_rate(const exact *self) {
    if (self->prepared->effort != KPLEX_AUTO)
        return self->prepared->effort == KPLEX_ALWAYS ? ALWAYS_RATE : 0;
    double time = elapsed(self), horizon = fmin(20 * time, fmax(30 * SECOND, 4 * time));
    if (self->prepared->reduced)
        horizon = fmax(horizon, 30 * SECOND);
    if (prover_forecast(&self->proof) > horizon * fmax(self->proof.jobs, 1))
        return HOPELESS_RATE;
    return self->context->moves < EARLY_MOVES ? EARLY_RATE : HOPEFUL_RATE;
}

static int32_t prove(exact *self, bool idle) {
    region_scratch *scratch = &self->scratch;
    uint64_t moves = self->context->moves - self->credited, start = scratch->work;
    double rate = proof_rate(self);
    self->credited = self->context->moves;
    self->credit = fmin(self->credit + rate * (double)moves * WORK_PER_MOVE, LONGEST_TURN);
    int32_t found = 0;
    if (rate > 0 && (self->credit >= 0 || idle)) {
        uint64_t turn = (uint64_t)fmax(self->credit, TURN_WORK);
        found = prover_advance(&self->proof, self->kernel, scratch, start + turn);
        self->credit -= (double)(scratch->work - start);
    }
    if (prover_refuted(&self->proof))
        exact_bound(self, self->proof.question.size - 1);
    return found;
}

/* The ceiling gets 1% of the time. On a sparse graph, whose first bound is poor, it gets an eighth
 * more of the first seconds. Only the first thread has one. */
static int32_t lower_ceiling(exact *self) {
    region_scratch *scratch = &self->scratch;
    prover *ceiling = &self->ceiling;
    const question *lowest = &self->proof.question;
    int32_t bound = (int32_t)self->context->bound, size = ceiling->question.size;
    double time = elapsed(self), early = self->prepared->reduced ? fmin(time, 5 * SECOND) : 0;
    double allowance = time / 100 + early / 8 - (double)self->ceiling_work;
    if (allowance < 0 || self->proof.job || self->prepared->effort == KPLEX_NEVER)
        return 0;
    uint64_t start = scratch->work;
    if (size <= lowest->size || size > bound || !ceiling->unsettled) {
        prover_free(ceiling);
        size = bound - (bound - lowest->size) / CEILING_STEP;
        double cost = CORE_WORK_PER_EDGE * (double)lowest->graph->offsets[lowest->graph->n] / 2;
        if (size <= lowest->size || bound <= self->prepared->beyond || allowance < cost ||
            !ask(self, ceiling, lowest->graph, size, true))
            return 0;
    }
    int32_t found = prover_advance(ceiling, self->kernel, scratch, scratch->work + TURN_WORK);
    if (prover_refuted(ceiling))
        exact_bound(self, size - 1);
    if (found)
        prover_free(ceiling);
    self->ceiling_work += scratch->work - start;
    return found;
}

int32_t exact_turn(exact *self, bool idle) {
    const ils_context *context = self->context;
    if (self->gift_size > context->best) {
        memcpy(self->scratch.list, self->gift, (size_t)self->gift_size * sizeof *self->gift);
        return self->gift_size;
    }
    /* Following the best may lower the bound, so that is looked at twice. */
    if (context->best >= context->bound || !follow_best(self) || context->best >= context->bound)
        return 0;
    int32_t found = prove(self, idle);
    return found || context->best >= context->bound ? found : lower_ceiling(self);
}
