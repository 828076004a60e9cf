/* Opens the levels of each move from the gentlest up. Arms are only ever appended. */
#include "auto/api.h"
#include "auto/cost.h"

/* A rung is tried this often before the next may open. */
enum { TRIES = 2 };
/* Where rungs open in rounds, a round has this many iterations for each open arm. */
enum { ROUND_PER_ARM = 2 };
/* The run must be long enough to give each open arm this many iterations. */
enum { ITERATIONS_PER_ARM = 10 };
/* A ladder stops at a rung whose credit per try is below this share of a lower one's. */
#define WORTH 0.1

typedef struct rung {
    double tries, cost, credit, revisits;
    int32_t above; /* -1 if there is none, or once it is open */
} rung;

typedef struct ladder {
    ils_pool table;
    const ils_context *context;
    const int32_t *below;
    double power, max_share, total_cost;
    bool in_rounds;
    int64_t round; /* its iterations so far */
    int32_t *active;
    rung rungs[];
} ladder;

/* A rung that mostly leads back to known solutions is too gentle, whatever it earns. */
static bool promising(const ladder *self, int32_t action) {
    const rung *top = &self->rungs[action];
    if (2 * top->revisits > top->tries)
        return true;
    for (int32_t lower = self->below[action]; lower >= 0; lower = self->below[lower]) {
        const rung *under = &self->rungs[lower];
        if (top->credit / top->tries < WORTH * under->credit / under->tries)
            return false;
    }
    return true;
}

/* The size of the whole run follows from the share that is spent. */
static bool affordable(const ladder *self, const rung *top) {
    const ils_context *context = self->context;
    double growth = context->spent > 0 ? 1 / context->spent : 1;
    return top->cost / top->tries <= self->max_share * self->total_cost * growth &&
           (double)self->table.size * ITERATIONS_PER_ARM <= (double)context->iteration * growth;
}

static void climb(ladder *self, int32_t action, double tries) {
    rung *top = &self->rungs[action];
    if (top->above >= 0 && top->tries >= tries && promising(self, action) &&
        affordable(self, top)) {
        self->active[self->table.size++] = top->above;
        top->above = -1;
    }
}

static bool update(ils_pool *table, const ils_outcome *outcome, double reward) {
    ladder *self = (ladder *)table;
    rung *top = &self->rungs[outcome->action];
    double cost = cost_of(outcome, 1);
    self->total_cost += cost;
    top->tries++;
    top->cost += cost;
    top->credit += reward * cost_of(outcome, self->power);
    top->revisits += outcome->seen;
    int32_t size = table->size;
    if (!self->in_rounds) {
        climb(self, outcome->action, TRIES);
    } else if (++self->round >= ROUND_PER_ARM * (int64_t)size) {
        self->round = 0;
        for (int32_t arm = 0; arm < size; arm++)
            climb(self, self->active[arm], 1);
    }
    return table->size > size;
}

ils_pool *ladder_new(ils_context *context, double power, const int32_t *below, double max_share,
                     bool in_rounds) {
    size_t actions = (size_t)context->actions;
    ladder *self = ils_new(sizeof *self + actions * (sizeof(rung) + sizeof(int32_t)));
    if (!self)
        return NULL;
    self->table.active = self->active = (int32_t *)(self->rungs + actions);
    self->table.update = update;
    self->context = context;
    self->power = power;
    self->below = below;
    self->max_share = max_share;
    self->in_rounds = in_rounds;
    for (int32_t action = 0; action < context->actions; action++) {
        self->rungs[action].above = -1;
        if (below[action] < 0)
            self->active[self->table.size++] = action;
        else
            self->rungs[below[action]].above = action;
    }
    return &self->table;
}
