/* Gives their first place to the items or positions that a given solution has left open. Nothing
 * else moves. A lower violation comes first, and then a lower cost. */
#include "models/model.h"
#include "models/pricing/by_lists.h"

/* So many places are tried for one position or item at most, and so many for all. */
enum { MOST_EACH = 1 << 12, MOST_IN_ALL = 1 << 20 };

const int64_t *find_loose(model *self, const void *given) {
    walker *w = &self->walker;
    int64_t *x = memcpy(w->incumbent.x, given, w->length * sizeof *x);
    memset(self->loose, 0, (size_t)w->size * sizeof *self->loose);
    int64_t *own = x + w->spec->lists.count;
    const model_decision *end = w->spec->decisions + w->spec->decision_count;
    double *loose = self->loose;
    for (const model_decision *d = w->spec->decisions; d < end; own += d->size, loose += d++->size)
        for (int32_t i = 0; i < d->size; i++)
            if (own[i] < 0) {
                own[i] = ~own[i];
                /* An item or an element is known by itself, since it will be shifted. */
                loose[d->kind == MODEL_BINARY || d->kind == MODEL_ASSIGNMENT ? i : own[i]] = 1;
                self->loose_count++;
            }
    return x;
}

/* A step to a feasible solution would end the move, and there may be more to place. */
static void step_on(walker *w, const neighbourhood *nb, move m) {
    trial t = w->over ? refused(INFINITY, false) : try_move(w, nb, nb->type, m, INFINITY);
    if (t.loss < INFINITY)
        step(w, nb, nb->type, m, t.next);
    walker_begin(w);
}

static void place_items(model *self, int32_t tries) {
    walker *w = &self->walker;
    for (int32_t item = 0; item < w->size; item++)
        if (self->loose[item] != 0)
            study_item(w, item, least_of(tries, w->size));
    workshop shop = {.chosen = self->loose};
    descriptor type = {.kind = USERS_RUIN, .price = price_rebuilding, .make = make_drafts};
    step_on(w, &(neighbourhood){.type = &type, .workshop = &shop}, (move){0});
}

static void place_one(walker *w, const neighbourhood *nb, int32_t i, int32_t tries) {
    uint64_t numbers = move_numbers(nb->space, nb->type->kind);
    uint64_t count = numbers < (uint64_t)tries ? numbers : (uint64_t)tries;
    value best = w->now;
    move m, chosen = {.i = -1};
    for (uint64_t at = 0; at < count && !w->over; at++) {
        count_work(w, 1);
        /* A descent leaves the step back to the neighbour's step forward. */
        if (!listed_move(nb->space, nb->type->kind, i, at * numbers / count, &m) &&
            !(nb->type->kind == INSERT && m.j != i))
            continue;
        value next = try_move(w, nb, nb->type, m, INFINITY).next;
        if (next.violation != best.violation ? next.violation < best.violation
                                             : next.cost < best.cost) {
            best = next;
            chosen = m;
        }
    }
    if (chosen.i >= 0)
        step_on(w, nb, chosen);
}

static void place_in_space(model *self, space *s, int32_t tries) {
    walker *w = &self->walker;
    shape kind = !s->values ? INSERT : s->sorted ? FLIP : REASSIGN;
    neighbourhood nb = {.type = descriptor_of(w->spec, kind), .space = s};
    double *loose = self->loose + s->offset - s->fixed;
    for (int32_t own = 0; own < s->fixed + s->n && !w->over; own++) {
        int32_t i = s->values ? own : 0;
        while (loose[own] != 0 && !s->values && i < s->n && s->x[i] != own)
            i++;
        if (loose[own] != 0 && i < s->n)
            place_one(w, &nb, i, tries);
    }
}

void place_loose(model *self) {
    walker *w = &self->walker;
    int32_t tries = most_of(least_of(MOST_IN_ALL / self->loose_count, MOST_EACH), 2);
    if (w->lists)
        place_items(self, tries);
    for (int32_t at = 0; !w->lists && at < w->spec->decision_count; at++)
        place_in_space(self, &w->spaces[at], tries);
    self->loose_count = 0;
    w->incumbent.behind = true;
    w->over |= feasible(w->now);
}
