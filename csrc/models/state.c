/* A model as a search state. */
#include "models/model.h"
#include "models/pricing/links.h"

/* A descent may take this many evaluations, or this fraction of the run's so far. */
enum { MIN_DESCENT = 256, DESCENT_FRACTION = 32 };
/* In search of feasibility, a descent makes so many walks of this count. */
enum { SEEK_WALKS = 16, SEEK_COUNT = 64 };

static void begin(model *self) {
    walker *w = &self->walker;
    walker_begin(w);
    if (w->lists) {
        uint64_t before = w->context->moves;
        if (isnan(w->links->wall) && !w->over)
            measure_wall(w);
        learn_nearness(w);
        self->cooling.descent.improved += w->context->moves - before; /* They were not idle. */
    }
    if (w->phase == FOUND) {
        uint64_t moves = w->context->moves;
        w->phase = CAUTIOUS;
        FOR_NEIGHBOURHOODS (self, nb)
            nb->ease = (ease){0};
        self->cooling = (cooling){.descent = {.started = moves, .improved = moves}};
        penalties_level(&w->penalties);
        w->penalties.unweighed = is_constrained(w);
        /* With any weight at all, a bound might hide the move that shows the scale. */
        w->penalties.common = is_in_pieces(w) && w->penalties.unweighed ? 1 / VAST : 1;
    }
}

static void apply_move(ils_state *table, int32_t index, uint32_t count, double strength) {
    model *self = (model *)table;
    walker *w = &self->walker;
    model_move m = w->spec->moves[index];
    begin(self);
    self->to_descend = (struct range){0, self->count};
    if (m.style == MODEL_KICK) {
        model_kick(self, &self->neighbourhoods[m.neighbourhood], count);
        self->to_descend = (struct range){m.neighbourhood, m.neighbourhood + 1};
    } else if (m.style == MODEL_WALK) {
        model_anneal(self, &self->neighbourhoods[m.neighbourhood], count, 2 * strength);
        report_headway(&self->headway, w, self->neighbourhoods[m.neighbourhood].type->compound);
        self->to_descend = (struct range){0, 0};
    } else if (m.style == MODEL_DIRECTED) {
        model_tabu(self, count);
    } else {
        while (count-- && !w->over)
            model_kick(self, &self->neighbourhoods[below(&w->context->rng, self->count)], 1);
    }
    incumbent_settle(w);
}

/* A gain in one neighbourhood opens the others again. */
static void descend_as_planned(model *self) {
    walker *w = &self->walker;
    uint64_t before = w->context->moves, allowed = before / DESCENT_FRACTION;
    uint64_t until = before + (allowed > MIN_DESCENT ? allowed : MIN_DESCENT);
    for (int32_t at = self->to_descend.from, gained = -1; at < self->to_descend.end && !w->over;
         at++)
        if (at != gained && model_descend(self, &self->neighbourhoods[at], until)) {
            gained = at;
            at = self->to_descend.from - 1;
        }
    adapt_penalties(self, before);
}

static void descend(ils_state *table) {
    model *self = (model *)table;
    if (!is_seeking(&self->walker) && !self->to_descend.end)
        return;
    begin(self);
    if (self->loose_count)
        place_loose(self);
    if (!is_seeking(&self->walker))
        descend_as_planned(self);
    for (int32_t left = SEEK_WALKS; left-- && is_seeking(&self->walker) && !self->walker.over;)
        model_anneal(self, &self->neighbourhoods[self->turn++ % (uint32_t)self->count], SEEK_COUNT,
                     1);
    self->to_descend = (struct range){0, 0};
    incumbent_settle(&self->walker);
}

static double incumbent_objective(const walker *w) {
    return -w->context->sense * (is_seeking(w) ? INFINITY : w->incumbent.value.cost);
}

static double objective(ils_state *table) {
    const walker *w = &((model *)table)->walker;
    return w->status.fault ? NAN : incumbent_objective(w);
}

static uint64_t fingerprint(ils_state *table) {
    return ((model *)table)->walker.incumbent.hash;
}

static void save(ils_state *table, void *snapshot) {
    const walker *w = &((model *)table)->walker;
    double saved = incumbent_objective(w);
    memcpy(snapshot, &saved, sizeof saved);
    memcpy((char *)snapshot + sizeof saved, w->incumbent.x, table->snapshot_size - sizeof saved);
}

static void restore(ils_state *table, const void *snapshot) {
    model *self = (model *)table;
    double saved, sense = self->walker.context->sense;
    memcpy(&saved, snapshot, sizeof saved);
    const void *x = (const char *)snapshot + sizeof saved;
    self->loose_count = 0;
    walker_place(&self->walker, isfinite(saved) ? x : find_loose(self, x), -sense * saved);
    self->to_descend = (struct range){0, self->count};
}

static void destroy(void *table) {
    model *self = table;
    if (self->walker.lists)
        lists_free(self->walker.lists);
    arena_free(&self->walker.arena);
    free(self);
}

static bool set_up_neighbourhoods(model *self, const model_spec *spec) {
    walker *w = &self->walker;
    arena *a = &w->arena;
    self->count = spec->neighbourhood_count;
    if (!RESERVE(a, self->neighbourhoods, self->count) || !RESERVE(a, self->free_at, w->size) ||
        !RESERVE(a, self->rings, spec->decision_count) ||
        !RESERVE(a, self->headway.marks, w->size) || !RESERVE(a, self->loose, w->size))
        return false;
    const model_call *single_delta = NULL;
    FOR_NEIGHBOURHOODS (self, nb) {
        const model_neighbourhood *from = &spec->neighbourhoods[nb - self->neighbourhoods];
        nb->type = descriptor_of(spec, from->shape);
        nb->space = w->spaces && !from->users.function ? &w->spaces[from->decision] : NULL;
        nb->changed = &self->rings[from->decision];
        nb->delta = from->delta.function ? &from->delta : NULL;
        single_delta = changes_one(from->shape) ? nb->delta : single_delta;
        nb->single_delta = nb->space || w->parts ? single_delta : NULL;
        RESERVE(a, nb->records, spec->parts.term_count);
        if (from->users.function && RESERVE(a, nb->workshop, 0)) {
            nb->workshop->function = &from->users;
            RESERVE(a, nb->workshop->copy, w->length);
            RESERVE(a, nb->workshop->seen, w->size);
            if (from->shape == USERS_RUIN)
                RESERVE(a, nb->workshop->chosen, w->size);
        }
    }
    return !a->failed;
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
    self->to_descend = (struct range){0, 1};
    return &self->table;
}

model_status model_status_of(const ils_state *state) {
    const walker *w = &((const model *)state)->walker;
    model_status status = w->status;
    status.x = status.x ? status.x : w->incumbent.x;
    status.violation = w->incumbent.value.violation;
    status.nearer_at = w->incumbent.nearer_at;
    status.descending = w->phase >= FOUND && w->phase <= DESCENDING &&
                        2 * ((const model *)state)->cooling.descent.improved > w->context->moves;
    return status;
}

bool model_scale_option(ils_state *state, const char *name, double factor) {
    options *o = &((model *)state)->walker.options;
#define SCALE(field, ...)                                                                          \
    if (!strcmp(name, #field))                                                                     \
        return o->field *= factor, true;
    EACH_OPTION(SCALE)
    return false;
}

uint64_t model_vain_calls(const ils_state *state, int32_t index) {
    const workshop *shop = ((const model *)state)->neighbourhoods[index].workshop;
    return shop && !shop->has_changed ? shop->calls : 0;
}
