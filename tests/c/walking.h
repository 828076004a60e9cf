/* Drives a model through all its moves, and holds it against a recomputation of the whole. */
#ifndef WALKING_H
#define WALKING_H

#include "check.h"
#include "models/model.h"
#include "moves.h"

enum { MAX_LENGTH = 64 };

typedef struct truth {
    /* Also checks that x is a solution. */
    value (*value_of)(const void *instance, const int64_t *x);
    const void *instance;
} truth;

typedef struct snapshot {
    double objective;
    int64_t x[MAX_LENGTH];
} snapshot;

static bool about(double a, double b) {
    return fabs(a - b) <= 1e-9 * (1 + fabs(b));
}

static value walkers_value(const walker *w, truth t, int64_t *x) {
    if (w->lists)
        lists_write(w->lists, x);
    else
        memcpy(x, w->x, w->length * sizeof *x);
    return t.value_of(t.instance, x);
}

/* Pricing changes nothing, a step leads to what was priced, and a solution has one hash. Returns
 * how many steps changed the solution. */
static int32_t check_steps(model *m, neighbourhood *nb, truth t, int32_t count) {
    walker *w = &m->walker;
    int32_t changed = 0;
    int64_t before[MAX_LENGTH], after[MAX_LENGTH];
    size_t bytes = w->length * sizeof *before;
    walker_begin(w);
    for (move drawn; count-- && w->size; w->over = false) {
        if (!nb->type->draw(w, nb, nb->type->kind, &drawn))
            continue;
        walkers_value(w, t, before);
        trial priced = try_move(w, nb, nb->type, drawn, INFINITY);
        walkers_value(w, t, after);
        CHECK(!memcmp(before, after, bytes));
        if (!(priced.loss < INFINITY))
            continue;
        step(w, nb, nb->type, drawn, priced.next);
        value exact = walkers_value(w, t, after);
        CHECK(about(priced.next.cost, exact.cost) && about(priced.next.violation, exact.violation));
        CHECK((priced.next.violation == 0) == (exact.violation == 0));
        changed += memcmp(before, after, bytes) != 0;
        uint64_t hash = w->hash;
        if (count % 8 == 0) {
            walker_place(w, before, INFINITY);
            walker_place(w, after, exact.violation == 0 ? exact.cost : INFINITY);
            CHECK(w->hash == hash && about(w->now.violation, exact.violation));
        }
    }
    incumbent_settle(w);
    return changed;
}

/* With some of it left open, a solution is made whole again. */
static void check_placing(ils_state *state, snapshot given, truth t, ils_rng *rng) {
    walker *w = &((model *)state)->walker;
    given.objective = INFINITY;
    for (size_t at = (size_t)w->spec->lists.count; at < w->length; at++)
        given.x[at] = below(rng, 3) ? given.x[at] : ~given.x[at];
    state->restore(state, &given);
    state->descend(state);
    value exact = walkers_value(w, t, given.x);
    CHECK(about(w->now.cost, exact.cost) && about(w->now.violation, exact.violation));
}

/* Returns the best cost that it saw, or infinity. `changed` counts the steps of each neighbourhood.
 */
static double check_model(const model_spec *spec, truth t, int32_t *changed, ils_rng *rng) {
    ils_run *run = ils_run_new(ils_random_bits(rng), -1, 1);
    ils_state *state = model_new(&run->context, spec);
    model *m = (model *)state;
    CHECK(ils_run_attach(run, state));
    int32_t kinds = spec->neighbourhood_count;
    for (int32_t at = 0; at < kinds; at++)
        changed[at] += check_steps(m, &m->neighbourhoods[at], t, 150);
    for (int32_t tries = 0; tries < 10 && state->objective(state) == INFINITY; tries++)
        state->descend(state);
    snapshot now, kept;
    state->save(state, &kept);
    double best = INFINITY;
    for (int32_t round = 0; round < 48 && kept.objective < INFINITY; round++) {
        run->context.spent = round / 47.0;
        int32_t index = round % (2 * kinds + 2);
        state->move(state, index, index < kinds || index >= 2 * kinds ? 2 : 30, 0.5);
        state->descend(state);
        state->save(state, &now);
        value exact = t.value_of(t.instance, now.x);
        CHECK(exact.violation == 0 && about(state->objective(state), exact.cost));
        best = fmin(best, exact.cost);
        if (round % 5 == 0)
            state->restore(state, &kept);
        if (round % 11 == 0)
            state->save(state, &kept);
    }
    if (kept.objective < INFINITY)
        check_placing(state, kept, t, rng);
    if (isfinite(run->context.best))
        CHECK(about(t.value_of(t.instance, ((snapshot *)run->best_snapshot)->x).cost,
                    run->context.best));
    DESTROY(state);
    ils_run_free(run);
    return best;
}

/* Under a budget of so many moves, none is made beyond it. After a fault the objective is NaN. */
static void check_ending(const model_spec *spec, uint64_t limit, ils_rng *rng) {
    ils_run *run = ils_run_new(ils_random_bits(rng), -1, 1);
    run->context.move_limit = limit;
    ils_state *state = model_new(&run->context, spec);
    CHECK(ils_run_attach(run, state));
    for (int32_t round = 0; round < 30; round++) {
        if (state->objective(state) != INFINITY)
            ils_move(&run->context, round % (2 * spec->neighbourhood_count + 2), 20, 0.5);
        state->descend(state);
    }
    CHECK(run->context.moves <= limit);
    CHECK(isnan(state->objective(state)) == (model_status_of(state).fault != MODEL_SOUND));
    DESTROY(state);
    ils_run_free(run);
}

#endif
