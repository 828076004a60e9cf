/* The annealing walk of a model. */
#include <float.h>

#include "models/model.h"

/* The temperature and the weight are steered after this many tries. */
enum { BATCH = 64 };
/* A rebuilding is so much work that a batch has only this many. */
enum { REBUILDINGS = 2 };
/* A walk in company makes one batch in this many itself. */
enum { OWN_ODDS = 4 };
/* What the first descent counts as, in the progress of a cycle. */
#define DESCENT_PROGRESS 0.7
/* With a time limit a walk ends after this long, so that slow functions are cooled in time too. */
#define WALK_SECONDS 0.01
/* The walker returns to its last feasible solution after this many evaluations of each position. */
enum { LOST_SWEEPS = 1000 };
/* A move back to a recent solution is skipped, but for one time in this many, lest the walker be
 * walled in. Where x is reordered, finding that out would cost too much. */
enum { RETURN_ODDS = 16 };

/* About so many moves of a position in parts, and of an item in lists, have a chance. */
enum { PARTS_OPTIONS = 8, LISTS_OPTIONS = 30 };

/* A loss below this share of the cost is too small to start a cooling from. */
#define ROUNDING 1e-12

/* An exponential variate with mean 1, to within 0.06: the bits of a double are nearly its log. */
INLINED double exponential(uint32_t bits) {
    union {
        double number;
        int64_t bits;
    } u = {bits + 1.0};
    return (double)(((int64_t)(1023 + 32) << 52) - u.bits) * (M_LN2 / 0x1p52);
}

static double moves_per_position(const walker *w, const space *s, shape kind) {
    switch (kind) {
    case FLIP:
        return 1;
    case REASSIGN:
        return fmax(s->most_values - 1, 1);
    case EXCHANGE:
        return fmax((double)s->ones * (s->n - s->ones) / s->n, 1);
    case SWAP_VALUES:
        return w->parts ? PARTS_OPTIONS : s->n;
    case SWAP_RUNS:
    case FILL_RUN:
        return PARTS_OPTIONS;
    case REBUILD:
        return 1;
    default:
        return w->lists ? LISTS_OPTIONS : s->n;
    }
}

/* The neighbourhoods of parts, of lists and of several decisions work only in company, and a
 * selector cannot see which is doing the work. */
INLINED bool walks_in_company(const walker *w) {
    return is_in_pieces(w) || w->decision_count > 1;
}

/* A cautious descent keeps to feasible solutions, and raises the weight until that would do the
 * same. Before it, a repair takes no step that only adds to the cost. */
static bool spoils_descent(walker *w, const first_descent *d, trial t) {
    double gain = w->now.cost - t.next.cost;
    if (w->seeking)
        return w->repairing && t.loss == 0 && gain < 0;
    if (!d->cautious || !feasible(w->now) || feasible(t.next))
        return false;
    w->weight = fmax(w->weight, weight_against(gain, t.next.violation));
    return true;
}

/* Returns whether the move has led somewhere new. */
INLINED bool take(model *self, walk *own, shape kind, move m, trial t) {
    walker *w = &self->walker;
    own->strayed |= !feasible(w->now);
    own->mending |= t.next.violation != w->now.violation;
    step(w, &own->neighbourhood, kind, m, t.next);
    /* A swinging weight gives gains without end. They keep a plain model in its descent, which does
     * well on knapsacks and covers. Several decisions need heat to change together. */
    if (t.loss < 0 && (self->cooling.regime != COMBINED || w->seeking || beats_best(w, t.next)))
        self->cooling.descent.improved = w->context->moves;
    return note_taken(&self->memory, &own->habits, w->hash, kind, m, t.loss != 0);
}

INLINED void batch(model *self, walk *own, shape kind, double heat, uint32_t tries) {
    walker *w = &self->walker;
    const space *s = own->neighbourhood.space;
    first_descent *descent = &self->cooling.descent;
    memory *p = &self->memory;
    ils_rng *rng = &w->context->rng;
    double temperature = heat * self->cooling.temperature;
    uint32_t tried = 0, taken = 0; /* of the worsening moves */
    uint64_t before = w->context->moves;
    /* In company, what a move once lost is soon out of date. */
    bool remembers = is_listed(kind) && !walks_in_company(w);
    for (move m; tries-- && !w->over;) {
        if (!propose(w, p, &own->habits, s, kind, &m))
            continue;
        uint64_t bits = ils_random_bits(rng);
        float *remembered = remembers ? last_loss(p, s, kind, m) : NULL;
        if (remembers && looks_hopeless(kind, *remembered, temperature, (uint16_t)(bits >> 8))) {
            tried++;
            tries++; /* A skip is so quick that it does not count towards the batch. */
            continue;
        }
        if (remembers && !reorders(kind) && is_recent(p, w->hash ^ hash_change(s, kind, m)) &&
            bits % RETURN_ODDS) {
            tried++;
            continue;
        }
        double limit = temperature * exponential((uint32_t)(bits >> 32));
        trial t = price(w, &own->neighbourhood, kind, m, limit);
        if (remembers)
            *remembered = (float)(t.loss < 0 ? 0 : t.loss < FLT_MAX ? t.loss : FLT_MAX);
        tried += t.loss > 0 && t.loss < INFINITY;
        if (descent->under_way && t.loss <= limit && spoils_descent(w, descent, t))
            continue;
        if (t.loss <= limit || beats_best(w, t.next) > beats_best(w, w->now))
            taken += take(self, own, kind, m, t) && t.loss > 0;
        else if (descent->under_way && t.loss < DBL_MAX &&
                 (w->seeking || t.loss > ROUNDING * fabs(w->now.cost)))
            first_descent_refuse(descent, t.loss);
    }
    double effort = changes_lists(kind) && tried ? (double)(w->context->moves - before) / tried : 1;
    if (heat == 1)
        cooling_steer(&self->cooling, w->context, (int32_t)(own - self->walks),
                      moves_per_position(w, s, kind), effort, tried, taken);
}

/* Each kind gets its own copy of the loop, without the tests on the kind. */
/* clang-format off */
#define EACH_SHAPE(X) \
    X(INSERT) X(SWAP) X(REVERSE) X(BLOCK) X(FLIP) X(EXCHANGE) X(REASSIGN) X(SWAP_VALUES) \
    X(SWAP_RUNS) X(FILL_RUN) X(MOVE_SPAN) X(SWAP_SPANS) X(REVERSE_SPAN) X(SWAP_TAILS) X(REBUILD)
/* clang-format on */
#define DEFINE_BATCH(kind)                                                                         \
    static void batch_##kind(model *self, walk *own, double heat, uint32_t tries) {                \
        batch(self, own, kind, heat, tries);                                                       \
    }
#define LIST_BATCH(kind) [kind] = batch_##kind,

EACH_SHAPE(DEFINE_BATCH)

static void (*const batches[])(model *, walk *, double, uint32_t) = {EACH_SHAPE(LIST_BATCH)};

/* Whether the walker is infeasible and this kind of move has never changed a violation, as an
 * exchange does not change a count. Such a walk could not find anything feasible. */
static bool stranded(const walker *w, const walk *own) {
    bool mended_by_others = w->lists || w->decision_count > 1;
    return !mended_by_others && !w->seeking && !feasible(w->now) && own->strayed && !own->mending;
}

/* A walk in company gives most batches to the companions that are in use, in turn. */
static walk *walk_of_batch(model *self, walk *own) {
    if (!walks_in_company(&self->walker) || self->batches++ % OWN_ODDS == 0)
        return own;
    for (int32_t left = self->walk_count; left--;) {
        self->companion = (self->companion + 1) % self->walk_count;
        walk *other = &self->walks[self->companion];
        if (other->is_companion && other->in_use)
            return other;
    }
    return own;
}

/* A polish starts from the best solution of its cycle. That of the run may be an earlier cycle's,
 * which is polished already. */
static void switch_polishing(walker *w, bool on) {
    w->strict = on;
    if (!on)
        w->kept_cost = INFINITY;
    else if (w->kept_cost < INFINITY)
        walker_place(w, w->kept, w->kept_cost);
    else
        walker_place(w, w->shown, w->shown_value.cost);
}

void model_anneal(model *self, walk *own, uint64_t count, double heat) {
    walker *w = &self->walker;
    const ils_context *context = w->context;
    const first_descent *descent = &self->cooling.descent;
    if (!w->lists && !own->neighbourhood.space->n)
        return;
    bool lost_in_descent = descent->cautious && !w->seeking && !feasible(w->now);
    if (lost_in_descent || stranded(w, own))
        walker_place(w, w->shown, w->shown_value.cost);
    double cost = w->seeking ? w->now.violation : w->now.cost + w->weight * w->now.violation;
    cooling_plan(&self->cooling, context, w->size, cost, !w->seeking);
    if (w->strict != self->cooling.polishing)
        switch_polishing(w, self->cooling.polishing);
    /* In the first descent, a position that has just moved has the least left to gain. */
    self->memory.focused = !descent->under_way;
    own->in_use = true;
    w->progress = descent->under_way ? DESCENT_PROGRESS : self->cooling.progress;
    double begun = w->polled;
    while (count && !w->over) {
        walk *next = walk_of_batch(self, own);
        shape kind = next->neighbourhood.kind;
        uint32_t tries = count < BATCH ? (uint32_t)count : BATCH;
        uint64_t before = context->moves;
        batches[kind](self, next, heat, kind == REBUILD ? REBUILDINGS : tries);
        count -= tries;
        w->restrained &= !descent->cautious;
        adapt_weights(w, context->moves - before);
        if (!w->seeking && !feasible(w->now) &&
            context->moves - w->strayed > LOST_SWEEPS * (uint64_t)w->size)
            walker_place(w, w->shown, w->shown_value.cost);
        if (w->spec->timed && w->polled - begun > WALK_SECONDS)
            break;
    }
}
