/* A model as a search state. */
#include "models/model.h"

/* A descent may take this many evaluations, or this fraction of the run's so far. */
enum { MIN_DESCENT = 256, DESCENT_FRACTION = 32 };
/* Beside annealing walks, a kick and its descent must fit into a few turns. The descent then has
 * this fraction of the evaluations and, with a time limit, of the seconds, but at least those. */
enum { BRIEF_FRACTION = 256 };
#define MIN_DESCENT_SECONDS 1e-4
/* The length of a walk in search of feasibility. */
enum { SEEK_COUNT = 512 };
/* The first weight is taken from so many random moves. */
enum { WEIGHING_MOVES = 32 };
/* With deltas, parts or lists, a walk is longer by a factor of 2 plus the size over DELTA_SCALE, to
 * pay for copying x. A bound refuses most moves of lists, so their walks are longer still. */
enum { DELTA_SCALE = 128, LISTS_SCALE = 4 };

static uint64_t walk_scale(const model *self) {
    const walker *w = &self->walker;
    bool incremental = is_in_pieces(w);
    for (int32_t at = 0; at < self->walk_count; at++)
        incremental |= self->walks[at].neighbourhood.delta != NULL;
    if (!incremental)
        return 1;
    return (2 + bulk_of(w) / DELTA_SCALE) * (w->lists ? LISTS_SCALE : 1);
}

static void anneal(model *self, int32_t index, uint64_t count, double heat) {
    walk *own = &self->walks[index];
    model_anneal(self, own, count * walk_scale(self), heat);
}

/* The first weight makes a typical move's violation outweigh its gain. */
static void first_weight(model *self) {
    walker *w = &self->walker;
    const neighbourhood *nb = &self->walks[0].neighbourhood;
    double costs = 0, violations = 0;
    move m;
    for (int32_t tries = 0; tries < WEIGHING_MOVES && !w->over; tries++)
        if (draw_move(w, nb, &m)) {
            value next = price(w, nb, nb->kind, m, INFINITY).next;
            if (next.violation > 0 && next.cost + next.violation < INFINITY) {
                costs += fabs(next.cost - w->now.cost);
                violations += next.violation;
            }
        }
    w->unweighed = !(costs > 0 && isfinite(costs / violations));
    w->weight = w->unweighed ? 1 : weight_against(costs, violations);
}

static void begin(model *self) {
    walker *w = &self->walker;
    walker_begin(w);
    if (w->lists) {
        uint64_t before = w->context->moves;
        arrange_columns(w);
        learn_nearness(w);
        self->cooling.descent.improved += w->context->moves - before; /* They were not idle. */
    }
    if (self->optimising == w->seeking) {
        self->optimising = !w->seeking;
        for (int32_t at = 0; at < self->walk_count; at++)
            self->walks[at].in_use = false;
        cooling_start(&self->cooling, w->context);
        weights_level(&w->weights);
        if (self->optimising && is_constrained(w))
            first_weight(self);
    }
}

/* Asks for a descent in the neighbourhoods from `first` up to `end`. */
static void plan_descent(model *self, int32_t first, int32_t end) {
    for (int32_t at = 0; at < self->walk_count; at++)
        self->walks[at].to_descend = first <= at && at < end;
    self->descended = first == end;
}

static void apply_move(ils_state *table, int32_t index, uint32_t count, double strength) {
    model *self = (model *)table;
    walker *w = &self->walker;
    int32_t kinds = self->walk_count;
    begin(self);
    plan_descent(self, 0, kinds);
    if (index < kinds) {
        model_kick(self, &self->walks[index].neighbourhood, count);
        plan_descent(self, index, index + 1);
    } else if (index < 2 * kinds) {
        anneal(self, index - kinds, count, 2 * strength);
        plan_descent(self, 0, 0);
        self->walked = true;
    } else if (index == 2 * kinds) {
        model_tabu(self, count);
    } else {
        while (count-- && !w->over)
            model_kick(self, &self->walks[below(&w->context->rng, kinds)].neighbourhood, 1);
    }
    walker_end(w);
}

static void descend_all(model *self) {
    walker *w = &self->walker;
    uint64_t before = w->context->moves;
    uint64_t allowed = before / (self->walked ? BRIEF_FRACTION : DESCENT_FRACTION);
    uint64_t until = before + (allowed > MIN_DESCENT ? allowed : MIN_DESCENT);
    double deadline = INFINITY;
    if (self->walked && w->spec->timed)
        deadline = w->polled + fmax((w->polled - w->born) / BRIEF_FRACTION, MIN_DESCENT_SECONDS);
    /* A gain in one neighbourhood opens the others again. */
    for (int32_t at = 0, gained = -1; at < self->walk_count && !w->over; at++) {
        const walk *own = &self->walks[at];
        if (own->to_descend && at != gained &&
            model_descend(self, &own->neighbourhood, until, deadline)) {
            gained = at;
            at = -1;
        }
    }
    adapt_weights(w, w->context->moves - before);
}

static void descend(ils_state *table) {
    model *self = (model *)table;
    if (!self->walker.seeking && self->descended)
        return;
    begin(self);
    if (self->walker.seeking) {
        anneal(self, self->turn, SEEK_COUNT, 1);
        self->turn = (self->turn + 1) % self->walk_count;
    } else {
        descend_all(self);
    }
    plan_descent(self, 0, 0);
    walker_end(&self->walker);
}

static double shown_objective(const walker *w) {
    return -w->context->sense * (w->seeking ? INFINITY : w->shown_value.cost);
}

static double objective(ils_state *table) {
    const walker *w = &((model *)table)->walker;
    return w->status.fault ? NAN : shown_objective(w);
}

static uint64_t fingerprint(ils_state *table) {
    return ((model *)table)->walker.shown_hash;
}

static void save(ils_state *table, void *snapshot) {
    const walker *w = &((model *)table)->walker;
    double saved = shown_objective(w);
    memcpy(snapshot, &saved, sizeof saved);
    memcpy((char *)snapshot + sizeof saved, w->shown, table->snapshot_size - sizeof saved);
}

static void restore(ils_state *table, const void *snapshot) {
    walker *w = &((model *)table)->walker;
    double saved;
    memcpy(&saved, snapshot, sizeof saved);
    walker_place(w, (const char *)snapshot + sizeof saved, -w->context->sense * saved);
}

static void destroy(void *table) {
    model *self = table;
    for (int32_t at = 0; self->rings && at < self->walker.decision_count; at++)
        free(self->rings[at].positions);
    walker_free(&self->walker);
    free(self->rings);
    free(self->walks);
    free(self->cooling.eases);
    free(self->free_at);
    free(self);
}

static const model_call *given(const model_call *call) {
    return call->function ? call : NULL;
}

/* Of several decisions, each sends only its simplest neighbourhood. */
static bool is_companion(const walker *w, shape kind) {
    return is_in_pieces(w) || kind == INSERT || changes_one(kind);
}

static bool set_up_walks(model *self, const model_spec *spec) {
    walker *w = &self->walker;
    self->cooling.neighbourhoods = self->walk_count = spec->neighbourhood_count;
    self->rings = calloc((size_t)spec->decision_count, sizeof *self->rings);
    self->walks = calloc((size_t)self->walk_count, sizeof *self->walks);
    self->cooling.eases = calloc((size_t)self->walk_count, sizeof *self->cooling.eases);
    self->free_at = calloc((size_t)w->size + 1, sizeof *self->free_at);
    if (!self->rings || !self->walks || !self->cooling.eases || !self->free_at)
        return false;
    const model_call *single_delta = NULL;
    for (int32_t at = 0; at < self->walk_count; at++) {
        const model_neighbourhood *from = &spec->neighbourhoods[at];
        lively *ring = &self->rings[from->decision];
        space *s = w->spaces ? &w->spaces[from->decision] : NULL;
        if (changes_one(from->shape)) {
            single_delta = given(&from->delta);
            if (!lively_init(ring, s->n))
                return false;
        }
        self->walks[at] =
            (walk){{from->shape, s, given(&from->delta), single_delta}, .habits.lively = ring};
        self->walks[at].is_companion = is_companion(w, from->shape);
    }
    return true;
}

static regime regime_of(const walker *w) {
    if (w->lists)
        return BY_LISTS;
    if (w->parts)
        return BY_PARTS;
    return w->decision_count > 1 ? COMBINED : PLAIN;
}

ils_state *model_new(ils_context *context, const model_spec *spec) {
    model *self = ils_new(sizeof *self);
    if (!self)
        return NULL;
    if (!walker_init(&self->walker, context, spec) || !set_up_walks(self, spec)) {
        destroy(self);
        return NULL;
    }
    size_t snapshot_size = sizeof(double) + self->walker.length * sizeof(int64_t);
    self->table = (ils_state){.component = {ILS_ABI_VERSION, destroy},
                              .snapshot_size = snapshot_size,
                              .move = apply_move,
                              .descend = descend,
                              .objective = objective,
                              .fingerprint = fingerprint,
                              .save = save,
                              .restore = restore};
    self->cooling.regime = regime_of(&self->walker);
    self->cooling.polishes = self->walker.parts && is_constrained(&self->walker);
    plan_descent(self, 0, 1);
    cooling_start(&self->cooling, context);
    return &self->table;
}

model_status model_status_of(const ils_state *state) {
    const walker *w = &((const model *)state)->walker;
    model_status status = w->status;
    status.x = w->shown;
    return status;
}
