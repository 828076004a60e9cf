/* The moves of a model other than annealing: kicks, tabu steps and descents. */
#include "models/model.h"

/* A kick gives up on a move after this many draws. */
enum { DRAWS = 16 };
/* A tabu step looks at one move for each position, within these bounds. */
enum { MIN_SAMPLE = 16, MAX_SAMPLE = 256 };

void model_kick(model *self, shape kind, uint32_t count) {
    walker *w = &self->walker;
    ils_rng *rng = &w->context->rng;
    move m;
    for (uint64_t draws = (uint64_t)DRAWS * count; count && draws-- && !w->over;)
        if (random_move(&w->space, kind, below(rng, w->space.n), -1, rng, &m)) {
            value next = price(w, kind, m, INFINITY);
            if (loss(w, next) < INFINITY)
                step(w, kind, m, next);
            count--;
        }
}

static int32_t second_position(shape kind, move m) {
    return changes_one(kind) ? m.i : m.j;
}

static void tabu_step(model *self) {
    walker *w = &self->walker;
    ils_rng *rng = &w->context->rng;
    int32_t n = w->space.n, sample = n < MIN_SAMPLE ? MIN_SAMPLE : n < MAX_SAMPLE ? n : MAX_SAMPLE;
    uint64_t now = ++self->tabu_steps, before = w->context->moves;
    struct {
        shape kind;
        move m;
        value next;
        double loss;
    } best = {.loss = INFINITY};
    for (move m; sample-- && !w->over;) {
        shape kind = shape_of(w->spec->kind, below(rng, self->neighbourhoods));
        if (!random_move(&w->space, kind, below(rng, n), -1, rng, &m) || self->free_at[m.i] > now ||
            self->free_at[second_position(kind, m)] > now)
            continue;
        value next = price(w, kind, m, best.loss);
        if (loss(w, next) < best.loss)
            best.kind = kind, best.m = m, best.next = next, best.loss = loss(w, next);
    }
    if (best.loss < INFINITY) {
        step(w, best.kind, best.m, best.next);
        self->free_at[best.m.i] = self->free_at[second_position(best.kind, best.m)] =
            now + 2 + (uint64_t)below(rng, n / 8 + 1);
    }
    walker_adapt_weight(w, w->context->moves - before);
}

void model_tabu(model *self, uint32_t count) {
    while (count-- && !self->walker.over)
        tabu_step(self);
}

static uint64_t common_divisor(uint64_t a, uint64_t b) {
    return b ? common_divisor(b, a % b) : a;
}

/* The moves are taken in a cycle, by a stride that has no divisor in common with their number. */
bool model_descend(model *self, shape kind, uint64_t until, double deadline) {
    walker *w = &self->walker;
    ils_rng *rng = &w->context->rng;
    uint64_t n = (uint64_t)w->space.n, total = n * options(&w->space, kind);
    if (!total)
        return false;
    uint64_t at = ils_random_bits(rng) % total, stride = ils_random_bits(rng) % total;
    while (common_divisor(total, stride) != 1)
        stride++;
    bool improved = false;
    /* Numbers that stand for no move take time too, and may be nearly all. */
    uint64_t blanks = DRAWS * (until > w->context->moves ? until - w->context->moves : 0);
    for (uint64_t left = total; left-- && blanks && !w->over;) {
        if (w->context->moves >= until || w->polled >= deadline)
            break;
        move m;
        at = (at + stride) % total;
        if (!listed_move(&w->space, kind, (int32_t)(at % n), at / n, &m)) {
            if (--blanks % 4096 == 0)
                walker_poll(w);
            continue;
        }
        value next = price(w, kind, m, 0);
        if (loss(w, next) < 0) {
            step(w, kind, m, next);
            improved = true;
            left = total;
        }
    }
    return improved;
}
