/* A model as a search state. */
#include "models/model.h"
#include "models/pricing/links.h"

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
 * pay for copying x. */
enum { DELTA_SCALE = 128 };

static uint64_t walk_scale(const model *self) {
    const walker *w = &self->walker;
    bool incremental = is_in_pieces(w);
    for (int32_t at = 0; at < self->count; at++)
        incremental |= self->neighbourhoods[at].delta != NULL;
    if (!incremental)
        return 1;
    return (2 + bulk_of(w) / DELTA_SCALE) * (uint64_t)w->options.walk_scale;
}

static void anneal(model *self, int32_t index, uint64_t count, double heat) {
    model_anneal(self, &self->neighbourhoods[index], count * walk_scale(self), heat);
}

/* The first weight makes a typical move's violation outweigh its gain. */
static void first_weight(model *self) {
    walker *w = &self->walker;
    neighbourhood *nb = &self->neighbourhoods[0];
    double costs = 0, violations = 0;
    move m;
    for (int32_t tries = 0; tries < WEIGHING_MOVES && !w->over; tries++)
        if (nb->type->draw(w, nb, nb->type->kind, &m)) {
            value next = try_move(w, nb, nb->type, m, INFINITY).next;
            if (next.violation > 0 && next.cost + next.violation < INFINITY) {
                costs += fabs(next.cost - w->now.cost);
                violations += next.violation;
            }
        }
    w->penalties.unweighed = !(costs > 0 && isfinite(costs / violations));
    w->penalties.common = w->penalties.unweighed ? 1 : weight_against(costs, violations);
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
    if (w->phase == FOUND) {
        w->phase = CAUTIOUS;
        FOR_NEIGHBOURHOODS (self, nb) {
            nb->in_use = false;
            nb->ease = (ease){0};
        }
        self->cooling = cooling_at(w->context);
        penalties_level(&w->penalties);
        if (is_constrained(w))
            first_weight(self);
    }
}

/* Asks for a descent in the neighbourhoods from `first` up to `end`. */
static void plan_descent(model *self, int32_t first, int32_t end) {
    for (int32_t at = 0; at < self->count; at++)
        self->neighbourhoods[at].to_descend = first <= at && at < end;
    self->descended = first == end;
}

static void apply_move(ils_state *table, int32_t index, uint32_t count, double strength) {
    model *self = (model *)table;
    walker *w = &self->walker;
    int32_t kinds = self->count;
    begin(self);
    plan_descent(self, 0, kinds);
    if (index < kinds) {
        model_kick(self, &self->neighbourhoods[index], count);
        plan_descent(self, index, index + 1);
    } else if (index < 2 * kinds) {
        anneal(self, index - kinds, count, 2 * strength);
        plan_descent(self, 0, 0);
        self->walked = true;
    } else if (index == 2 * kinds) {
        model_tabu(self, count);
    } else {
        while (count-- && !w->over)
            model_kick(self, &self->neighbourhoods[below(&w->context->rng, kinds)], 1);
    }
    incumbent_settle(w);
}

static void descend_all(model *self) {
    walker *w = &self->walker;
    uint64_t before = w->context->moves;
    uint64_t allowed = before / (self->walked ? BRIEF_FRACTION : DESCENT_FRACTION);
    uint64_t until = before + (allowed > MIN_DESCENT ? allowed : MIN_DESCENT);
    double deadline = INFINITY;
    if (self->walked && w->spec->timed)
        deadline = w->meter.polled +
                   fmax((w->meter.polled - w->meter.born) / BRIEF_FRACTION, MIN_DESCENT_SECONDS);
    /* A gain in one neighbourhood opens the others again. */
    for (int32_t at = 0, gained = -1; at < self->count && !w->over; at++) {
        neighbourhood *own = &self->neighbourhoods[at];
        if (own->to_descend && at != gained && model_descend(self, own, until, deadline)) {
            gained = at;
            at = -1;
        }
    }
    penalties_adapt(w, w->context->moves - before, self->progress);
}

static void descend(ils_state *table) {
    model *self = (model *)table;
    if (!is_seeking(&self->walker) && self->descended)
        return;
    begin(self);
    if (is_seeking(&self->walker)) {
        anneal(self, self->turn, SEEK_COUNT, 1);
        self->turn = (self->turn + 1) % self->count;
    } else {
        descend_all(self);
    }
    plan_descent(self, 0, 0);
    incumbent_settle(&self->walker);
}

static double shown_objective(const walker *w) {
    return -w->context->sense * (is_seeking(w) ? INFINITY : w->incumbent.value.cost);
}

static double objective(ils_state *table) {
    const walker *w = &((model *)table)->walker;
    return w->status.fault ? NAN : shown_objective(w);
}

static uint64_t fingerprint(ils_state *table) {
    return ((model *)table)->walker.incumbent.hash;
}

static void save(ils_state *table, void *snapshot) {
    const walker *w = &((model *)table)->walker;
    double saved = shown_objective(w);
    memcpy(snapshot, &saved, sizeof saved);
    memcpy((char *)snapshot + sizeof saved, w->incumbent.x, table->snapshot_size - sizeof saved);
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
    FOR_NEIGHBOURHOODS (self, nb) {
        free(nb->records);
        free(nb->terms);
    }
    walker_free(&self->walker);
    free(self->rings);
    free(self->neighbourhoods);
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

static bool set_up_neighbourhoods(model *self, const model_spec *spec) {
    walker *w = &self->walker;
    self->rings = calloc((size_t)spec->decision_count, sizeof *self->rings);
    self->neighbourhoods = calloc((size_t)spec->neighbourhood_count, sizeof *self->neighbourhoods);
    self->free_at = calloc((size_t)w->size + 1, sizeof *self->free_at);
    if (!self->rings || !self->neighbourhoods || !self->free_at)
        return false;
    self->count = spec->neighbourhood_count;
    const model_call *single_delta = NULL;
    const model_neighbourhood *from = spec->neighbourhoods;
    FOR_NEIGHBOURHOODS (self, nb) {
        nb->type = descriptor_of(spec, from->shape);
        nb->space = w->spaces ? &w->spaces[from->decision] : NULL;
        nb->changed = &self->rings[from->decision];
        nb->delta = given(&from->delta);
        if (changes_one(from->shape)) {
            single_delta = nb->delta;
            if (!ring_init(nb->changed, nb->space->n))
                return false;
        }
        nb->single_delta = single_delta;
        nb->is_companion = is_companion(w, from->shape);
        nb->records = calloc((size_t)spec->parts.term_count + 1, sizeof *nb->records);
        nb->terms = calloc((size_t)spec->parts.term_count + 1, sizeof *nb->terms);
        if (!nb->records || !nb->terms)
            return false;
        for (int32_t term = 0; term < spec->parts.term_count; term++)
            nb->terms[term] = term;
        from++;
    }
    return true;
}

ils_state *model_new(ils_context *context, const model_spec *spec) {
    model *self = ils_new(sizeof *self);
    if (!self)
        return NULL;
    if (!walker_init(&self->walker, context, spec) || !set_up_neighbourhoods(self, spec)) {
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
    plan_descent(self, 0, 1);
    self->cooling = cooling_at(context);
    return &self->table;
}

model_status model_status_of(const ils_state *state) {
    const walker *w = &((const model *)state)->walker;
    model_status status = w->status;
    status.x = w->incumbent.x;
    return status;
}
