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
/* With a delta, a walk is longer by a factor of 2 plus the size over this, to pay for copying x. */
enum { DELTA_SCALE = 128 };

static shape shape_at(const model *self, int32_t neighbourhood) {
    return shape_of(self->walker.spec->kind, neighbourhood);
}

static void anneal(model *self, int32_t neighbourhood, uint64_t count, double heat) {
    const walker *w = &self->walker;
    for (int32_t any = 0; any < self->neighbourhoods; any++)
        if (w->spec->deltas[any].function) {
            count *= 2 + (uint64_t)w->space.n / DELTA_SCALE;
            break;
        }
    model_anneal(self, shape_at(self, neighbourhood), count, heat);
}

/* The first weight makes a typical move's violation outweigh its gain. */
static void first_weight(model *self) {
    walker *w = &self->walker;
    ils_rng *rng = &w->context->rng;
    double costs = 0, violations = 0;
    move m;
    for (int32_t tries = 0; tries < 32 && !w->over; tries++)
        if (random_move(&w->space, shape_at(self, 0), below(rng, w->space.n), -1, rng, &m)) {
            value next = price(w, shape_at(self, 0), m, INFINITY);
            if (next.violation > 0 && next.cost + next.violation < INFINITY) {
                costs += fabs(next.cost - w->now.cost);
                violations += next.violation;
            }
        }
    w->weight = costs > 0 && isfinite(costs / violations) ? 2 * costs / violations : 1;
}

static void begin(model *self) {
    walker *w = &self->walker;
    walker_begin(w);
    if (!w->seeking && !self->optimising) {
        self->optimising = true;
        cooling_start(&self->cooling, w->context);
        if (w->spec->violation.function)
            first_weight(self);
    }
}

static void apply_move(ils_state *table, int32_t index, uint32_t count, double strength) {
    model *self = (model *)table;
    int32_t kinds = self->neighbourhoods;
    begin(self);
    self->undescended = (1u << kinds) - 1;
    if (index < kinds) {
        model_kick(self, shape_at(self, index), count);
        self->undescended = 1u << index;
    } else if (index < 2 * kinds) {
        anneal(self, index - kinds, count, 2 * strength);
        self->undescended = 0;
        self->walked = true;
    } else if (index == 2 * kinds) {
        model_tabu(self, count);
    } else {
        while (count-- && !self->walker.over)
            model_kick(self, shape_at(self, below(&self->walker.context->rng, kinds)), 1);
    }
    walker_end(&self->walker);
}

static void descend_all(model *self) {
    walker *w = &self->walker;
    uint64_t before = w->context->moves;
    uint64_t allowed = before / (self->walked ? BRIEF_FRACTION : DESCENT_FRACTION);
    uint64_t until = before + (allowed > MIN_DESCENT ? allowed : MIN_DESCENT);
    double deadline = INFINITY;
    if (self->walked && w->spec->timed)
        deadline = w->polled + fmax((w->polled - w->born) / BRIEF_FRACTION, MIN_DESCENT_SECONDS);
    for (uint32_t open = self->undescended; open && !w->over;) {
        int32_t next = __builtin_ctz(open);
        if (model_descend(self, shape_at(self, next), until, deadline))
            open = self->undescended;
        open &= ~(1u << next);
    }
    walker_adapt_weight(w, w->context->moves - before);
}

static void descend(ils_state *table) {
    model *self = (model *)table;
    if (!self->walker.seeking && !self->undescended)
        return;
    begin(self);
    if (self->walker.seeking) {
        anneal(self, self->turn, SEEK_COUNT, 1);
        self->turn = (self->turn + 1) % self->neighbourhoods;
    } else {
        descend_all(self);
    }
    self->undescended = 0;
    walker_end(&self->walker);
}

static double objective(ils_state *table) {
    const walker *w = &((model *)table)->walker;
    if (w->status.fault)
        return NAN;
    return -w->context->sense * (w->seeking ? INFINITY : w->shown_value.cost);
}

static uint64_t fingerprint(ils_state *table) {
    return ((model *)table)->walker.shown_hash;
}

static void save(ils_state *table, void *snapshot) {
    const walker *w = &((model *)table)->walker;
    double saved = -w->context->sense * w->shown_value.cost;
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
    walker_free(&self->walker);
    free(self->proposals.lively);
    free(self->free_at);
    free(self);
}

ils_state *model_new(ils_context *context, const model_spec *spec) {
    model *self = ils_new(sizeof *self);
    if (!self)
        return NULL;
    size_t n = (size_t)spec->size;
    self->table = (ils_state){.component = {ILS_ABI_VERSION, destroy},
                              .snapshot_size = sizeof(double) + n * sizeof(int64_t),
                              .move = apply_move,
                              .descend = descend,
                              .objective = objective,
                              .fingerprint = fingerprint,
                              .save = save,
                              .restore = restore};
    self->neighbourhoods = neighbourhoods_of(spec->kind);
    self->undescended = 1;
    self->free_at = calloc(n + 1, sizeof *self->free_at);
    if (!self->free_at || !walker_init(&self->walker, context, spec) ||
        !proposals_init(&self->proposals, &self->walker.space, spec->kind)) {
        destroy(self);
        return NULL;
    }
    cooling_start(&self->cooling, context);
    return &self->table;
}

model_status model_status_of(const ils_state *state) {
    const walker *w = &((const model *)state)->walker;
    model_status status = w->status;
    status.least_violation = w->shown_value.violation;
    status.x = w->shown;
    return status;
}
