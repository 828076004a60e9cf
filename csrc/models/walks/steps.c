/* The moves of a model other than annealing: kicks, tabu steps and descents. */
#include "models/model.h"

/* A kick gives up on a move after this many draws. */
enum { DRAWS = 16 };
/* A tabu step looks at so many moves. */
enum { SAMPLE = 64 };

void model_kick(model *self, neighbourhood *nb, uint32_t count) {
    walker *w = &self->walker;
    move m;
    for (uint64_t draws = (uint64_t)DRAWS * count; count && draws-- && !w->over;)
        if (nb->type->draw(w, nb, nb->type->kind, &m)) {
            trial t = try_move(w, nb, nb->type, m, INFINITY);
            if (t.loss < INFINITY)
                step(w, nb, nb->type, m, t.next);
            count--;
        }
}

/* The two positions or items that a move makes tabu, which may be the same. */
static void tabu_marks(model *self, neighbourhood *nb, move m, uint64_t *marks[2]) {
    const walker *w = &self->walker;
    int32_t ends[] = {m.i, nb->type->pairs ? m.j : m.i};
    for (int32_t at = 0; at < 2; at++) {
        int32_t position = nb->type->by_slots ? w->parts->positions[ends[at]] : ends[at];
        marks[at] = &self->free_at[position + (nb->space ? nb->space->offset : 0)];
    }
}

static void tabu_step(model *self) {
    walker *w = &self->walker;
    ils_rng *rng = &w->context->rng;
    int32_t sample = SAMPLE;
    uint64_t now = ++self->tabu_steps, before = w->context->moves, *marks[2];
    neighbourhood *chosen = NULL;
    trial best = {.loss = INFINITY};
    move m, best_move = {0};
    while (sample-- && !w->over) {
        neighbourhood *nb = &self->neighbourhoods[below(rng, self->count)];
        if (nb->type->compound || nb->workshop || !nb->type->draw(w, nb, nb->type->kind, &m))
            continue;
        tabu_marks(self, nb, m, marks);
        if (*marks[0] > now || *marks[1] > now)
            continue;
        trial t = try_move(w, nb, nb->type, m, best.loss);
        if (t.loss < best.loss) {
            chosen = nb;
            best_move = m;
            best = t;
        }
    }
    /* Parts and lists can only make the move that was priced last. */
    if (chosen && (w->parts || w->lists))
        best = w->over ? refused(INFINITY, false)
                       : try_move(w, chosen, chosen->type, best_move, INFINITY);
    if (best.loss < INFINITY) {
        step(w, chosen, chosen->type, best_move, best.next);
        tabu_marks(self, chosen, best_move, marks);
        *marks[0] = *marks[1] = now + 2 + (uint64_t)below(rng, (int32_t)sqrt(w->size));
    }
    adapt_penalties(self, before);
}

void model_tabu(model *self, uint32_t count) {
    while (count-- && !self->walker.over)
        tabu_step(self);
}

static uint64_t common_divisor(uint64_t a, uint64_t b) {
    return b ? common_divisor(b, a % b) : a;
}

static bool take_if_better(walker *w, neighbourhood *nb, move m) {
    trial t = try_move(w, nb, nb->type, m, 0);
    if (t.loss < 0)
        step(w, nb, nb->type, m, t.next);
    return t.loss < 0;
}

/* The moves are taken in a cycle, by a stride that has no divisor in common with their number. */
static bool descend_in_order(walker *w, neighbourhood *nb, uint64_t until) {
    ils_rng *rng = &w->context->rng;
    uint64_t n = (uint64_t)nb->space->n, total = n * move_numbers(nb->space, nb->type->kind);
    if (!total)
        return false;
    uint64_t at = ils_random_bits(rng) % total, stride = ils_random_bits(rng) % total;
    while (common_divisor(total, stride) != 1)
        stride++;
    bool improved = false;
    /* Numbers that stand for no move take time too, and may be nearly all. */
    uint64_t blanks = DRAWS * (until > w->context->moves ? until - w->context->moves : 0);
    for (uint64_t left = total; left-- && blanks && !w->over && w->context->moves < until;) {
        move m;
        at = (at + stride) % total;
        if (!listed_move(nb->space, nb->type->kind, (int32_t)(at % n), at / n, &m)) {
            blanks--;
            count_work(w, 1);
        } else if (take_if_better(w, nb, m)) {
            improved = true;
            left = total;
        }
    }
    return improved;
}

/* It ends after DRAWS vain draws for each position, or for a rebuilding after DRAWS in all. */
static bool descend_at_random(walker *w, neighbourhood *nb, uint64_t until) {
    uint64_t patience = DRAWS * (uint64_t)(nb->type->compound ? 1 : w->size);
    bool improved = false;
    for (uint64_t left = patience; left-- && !w->over && w->context->moves < until;) {
        move m;
        if (nb->type->draw(w, nb, nb->type->kind, &m) && take_if_better(w, nb, m)) {
            improved = true;
            left = patience;
        }
        count_work(w, 1);
    }
    return improved;
}

bool model_descend(model *self, neighbourhood *nb, uint64_t until) {
    return nb->type->numbered ? descend_in_order(&self->walker, nb, until)
                              : descend_at_random(&self->walker, nb, until);
}
