/* Quadratic assignment as a search state. Every move swaps the places of two facilities. */
#include <math.h>
#include <string.h>

#include "qap/api.h"
#include "qap/assignment.h"
#include "qap/lanes.h"

/* In the order of Qap.moves. */
enum { MOVE_DIRECTED, MOVE_RANDOM, MOVE_TABU };
/* The clock is read once in this many updates of a delta. */
enum { WORK_PER_POLL = 1 << 18 };

typedef struct qap {
    ils_state table;
    ils_context *context;
    assignment now;
    uint64_t *free_at; /* the move from which a facility may return to a place */
    int32_t *kept;
    uint64_t work;
} qap;

typedef struct swap {
    size_t r, s;
    double delta;
} swap;

/* Counts the work of a swap, and returns false once the run is over. */
static bool keeps_going(qap *self) {
    if ((self->work += self->now.n * self->now.n) < WORK_PER_POLL)
        return true;
    self->work = 0;
    return !self->context->stopped(self->context);
}

static bool apply(qap *self, swap chosen) {
    assignment_swap(&self->now, chosen.r, chosen.s);
    self->context->moves++;
    return keeps_going(self);
}

static INLINED bool any_below(const double *values, double limit) {
    lane_mask below = LANES_AT(values) < limit;
    return (below[0] | below[2]) | (below[1] | below[3]);
}

/* A swap is tabu if it returns both facilities to places that they left lately, unless its delta
 * is below `aspiration`. The delta is infinite if all are tabu. */
static CLONED swap best_swap(const qap *self, double aspiration) {
    const assignment *a = &self->now;
    swap best = {0, 0, INFINITY};
    uint64_t now = self->context->moves;
    for (size_t r = 0, n = a->n; r < n; r++)
        for (size_t s = r + 1; s < n; s++) {
            const double *row = a->deltas + r * n;
            while (s + LANES < n && !any_below(row + s, best.delta))
                s += LANES;
            double delta = row[s];
            if (delta < best.delta &&
                (delta < aspiration || self->free_at[r * n + (size_t)a->places[s]] <= now ||
                 self->free_at[s * n + (size_t)a->places[r]] <= now))
                best = (swap){r, s, delta};
        }
    return best;
}

static void forbid_return(qap *self, size_t facility) {
    size_t n = self->now.n, place = (size_t)self->now.places[facility];
    uint32_t tenure = 2 + ils_random_below(&self->context->rng, (uint32_t)n);
    self->free_at[facility * n + place] = self->context->moves + tenure;
}

static bool leave(qap *self, swap chosen) {
    forbid_return(self, chosen.r);
    forbid_return(self, chosen.s);
    return apply(self, chosen);
}

static swap random_swap(qap *self) {
    uint32_t n = (uint32_t)self->now.n;
    size_t r = ils_random_below(&self->context->rng, n);
    size_t s = ils_random_below(&self->context->rng, n - 1);
    return s < r ? (swap){s, r, 0} : (swap){r, s + 1, 0};
}

static void descend(ils_state *table) {
    qap *self = (qap *)table;
    while (!self->now.stale) {
        swap best = best_swap(self, INFINITY);
        if (!(best.delta < 0 && apply(self, best)))
            return;
    }
}

static void save(ils_state *table, void *snapshot) {
    memcpy(snapshot, ((qap *)table)->now.places, table->snapshot_size);
}

/* By swaps while that is cheaper than starting afresh. */
static void restore(ils_state *table, const void *snapshot) {
    qap *self = (qap *)table;
    assignment *a = &self->now;
    const int32_t *places = snapshot;
    size_t misplaced = 0;
    for (size_t i = 0; i < a->n; i++)
        misplaced += a->places[i] != places[i];
    bool afresh = a->stale || misplaced > a->n / 5;
    for (size_t r = 0; r < a->n && !afresh; r++)
        for (size_t s = r + 1; a->places[r] != places[r]; s++)
            if (a->places[s] == places[r]) {
                assignment_swap(a, r, s);
                afresh = !keeps_going(self);
            }
    if (afresh) {
        memcpy(a->places, places, table->snapshot_size);
        assignment_refresh(a, self->context);
    }
}

/* Takes the best swap that is not tabu, `count` times. With `settle`, it ends on the best solution
 * that it met. */
static void walk(qap *self, uint32_t count, bool settle) {
    ils_context *context = self->context;
    double lowest = INFINITY;
    for (bool going = true; going && count--;) {
        double cost = self->now.cost;
        swap best = best_swap(self, (settle ? lowest : context->best) - cost);
        if (best.delta >= 0 && cost < context->best && context->report(context, cost))
            return;
        going = leave(self, best.delta < INFINITY ? best : random_swap(self));
        if (settle && self->now.cost < lowest) {
            lowest = self->now.cost;
            save(&self->table, self->kept);
        }
    }
    if (lowest < self->now.cost)
        restore(&self->table, self->kept);
}

static void move(ils_state *table, int32_t move, uint32_t count, double strength) {
    qap *self = (qap *)table;
    (void)strength;
    if (self->now.n < 2 || self->now.stale)
        return;
    if (move != MOVE_RANDOM)
        walk(self, count, move == MOVE_TABU);
    else
        while (count-- && leave(self, random_swap(self)))
            continue;
}

static double objective(ils_state *table) {
    return ((qap *)table)->now.cost;
}

static uint64_t fingerprint(ils_state *table) {
    return ((qap *)table)->now.hash;
}

static void destroy(void *table) {
    qap *self = table;
    assignment_free(&self->now);
    free(self->free_at);
    free(self->kept);
    free(self);
}

ils_state *qap_new(ils_context *context, int32_t n, const double *flows, const double *distances) {
    qap *self = ils_new(sizeof *self);
    if (!self)
        return NULL;
    self->table = (ils_state){.component = {ILS_ABI_VERSION, destroy},
                              .snapshot_size = (size_t)n * sizeof(int32_t),
                              .move = move,
                              .descend = descend,
                              .objective = objective,
                              .fingerprint = fingerprint,
                              .save = save,
                              .restore = restore};
    self->context = context;
    self->free_at = calloc((size_t)n * (size_t)n, sizeof *self->free_at);
    self->kept = calloc((size_t)n, sizeof *self->kept);
    if (!assignment_init(&self->now, n, flows, distances) || !self->free_at || !self->kept) {
        destroy(self);
        return NULL;
    }
    for (int32_t i = 0; i < n; i++) {
        uint32_t j = ils_random_below(&context->rng, (uint32_t)i + 1);
        self->now.places[i] = self->now.places[j];
        self->now.places[j] = i;
    }
    assignment_refresh(&self->now, context);
    return &self->table;
}
