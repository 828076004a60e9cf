/* A model whose objective misbehaves once: a referee mends that, and otherwise the best is kept. */
#include "check.h"
#include "models/model.h"

enum { SIZE = 12 };

typedef struct books {
    int32_t calls, bad_call, appeals;
    double bad_value, least;
} books;

static double cost_of(const int64_t *x) {
    double cost = 0;
    for (int32_t i = 0; i < SIZE; i++)
        cost += (double)(x[i] * (i * 7 % SIZE));
    return cost;
}

static int32_t objective(const int64_t *x, int64_t i, int64_t j, int64_t k, void *data,
                         double *out) {
    (void)i, (void)j, (void)k;
    books *b = data;
    if (b->calls++ == b->bad_call) {
        *out = b->bad_value;
        return b->bad_value != 0;
    }
    b->least = fmin(b->least, *out = cost_of(x));
    return 1;
}

static int32_t referee(const int64_t *x, int64_t i, int64_t j, int64_t k, void *data, double *out) {
    books *b = data;
    b->appeals++;
    CHECK(isnan(*out) || *out == b->bad_value);
    return objective(x, i, j, k, data, out);
}

static void check(int32_t bad_call, double bad_value, bool refereed) {
    books b = {.bad_call = bad_call, .bad_value = bad_value, .least = INFINITY};
    model_call slow = {.function = referee, .data = &b};
    model_spec spec = {.decision_count = 1,
                       .neighbourhood_count = 1,
                       .decisions = &(model_decision){.kind = MODEL_PERMUTATION, .size = SIZE},
                       .neighbourhoods = &(model_neighbourhood){.shape = SWAP},
                       .moves = &(model_move){MODEL_WALK, 0},
                       .objective = {objective, &b, refereed ? &slow : NULL, -1e6, 1e6}};
    ils_run *run = ils_run_new((uint64_t)bad_call, -1, 1);
    ils_state *state = model_new(&run->context, &spec);
    CHECK(ils_run_attach(run, state));
    for (int32_t round = 0; round < 9 && !isnan(state->objective(state)); round++) {
        run->context.report(&run->context, state->objective(state));
        state->move(state, 0, 64, 0.5);
    }
    CHECK(b.calls > bad_call && b.appeals == refereed);
    CHECK((model_status_of(state).fault == MODEL_SOUND) == refereed);
    CHECK(run->context.best == cost_of((int64_t *)run->best_snapshot + 1));
    CHECK(refereed || run->context.best == b.least);
    DESTROY(state);
    ils_run_free(run);
}

int main(void) {
    const double faults[] = {0, NAN, -INFINITY}; /* 0 stands for an exception. */
    for (int32_t bad_call = 1; bad_call < 100; bad_call++) {
        check(bad_call, faults[bad_call % 3], false);
        check(bad_call, faults[bad_call % 3], true);
        check(bad_call, bad_call % 2 ? 1e18 : -1e18, true);
    }
    return 0;
}
