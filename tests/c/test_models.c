/* The models' neighbourhoods against brute force, and their searches against recomputation. */
#include <math.h>

#include "check.h"
#include "models/solutions/vectors.h"
#include "moves.h"

enum { MAX_N = 9, MAX_VALUES = 4, MAX_NEIGHBOURHOODS = 4 };

static int32_t neighbourhoods_of(model_kind kind) {
    return kind == MODEL_PERMUTATION ? 4 : 2;
}

static shape shape_of(model_kind kind, int32_t neighbourhood) {
    static const int32_t first[] = {INSERT, FLIP, REASSIGN};
    return (shape)(first[kind] + neighbourhood);
}

static uint64_t hash_of_all(int32_t n, int64_t *x) {
    return hash_of(&(space){.x = x}, 0, n);
}

static void set_solution(space *s, const int64_t *x) {
    memcpy(s->x, x, (size_t)s->n * sizeof *x);
    space_refresh(s);
}

typedef struct instance {
    model_kind kind;
    int32_t n, values[MAX_N];
    double table[MAX_N][MAX_N][MAX_N];
    int32_t failures_in; /* calls until the objective misbehaves, or -1 */
    int32_t how;
} instance;

typedef struct bound_delta {
    instance *x;
    shape kind;
    bool pair;
} bound_delta;

static double cost(const instance *p, const int64_t *x) {
    double sum = 0;
    for (int32_t i = 0; i < p->n; i++)
        sum += p->table[i][(uint64_t)x[i] % MAX_N][(uint64_t)x[(i + 1) % p->n] % MAX_N];
    return sum;
}

static double violation(const instance *p, const int64_t *x) {
    return p->n < 3 ? 0 : (x[0] > x[1]) + 0.1 * (x[p->n - 1] > x[p->n - 2]);
}

/* Written without the code under test: what each position holds after a move. */
static void moved(shape kind, int32_t n, const int64_t *x, move m, int64_t *after) {
    int32_t rest = 0;
    for (int32_t at = 0; at < n; at++) {
        if (kind == INSERT || kind == BLOCK) {
            if (at >= m.j && at < m.j + m.k) {
                after[at] = x[m.i + at - m.j];
                continue;
            }
            rest += rest == m.i ? m.k : 0;
            after[at] = x[rest++];
        } else if (kind == REVERSE) {
            after[at] = x[at < m.i || at > m.j ? at : m.i + m.j - at];
        } else if (kind == FLIP || kind == REASSIGN) {
            after[at] = at != m.i ? x[at] : kind == FLIP ? 1 - x[at] : m.j;
        } else {
            after[at] = x[at == m.i ? m.j : at == m.j ? m.i : at];
        }
    }
}

static bool valid(const instance *p, const int64_t *x) {
    uint32_t seen = 0;
    for (int32_t i = 0; i < p->n; i++) {
        if (x[i] < 0 || x[i] >= p->values[i])
            return false;
        seen |= 1u << x[i];
    }
    return p->kind != MODEL_PERMUTATION || seen == (1u << p->n) - 1;
}

static uint64_t code_of(int32_t n, const int64_t *x) {
    uint64_t code = 0;
    for (int32_t i = 0; i < n; i++)
        code = code * MAX_N + (uint64_t)x[i];
    return code;
}

typedef struct set {
    uint64_t codes[1024];
    int32_t size;
} set;

static bool holds(const set *s, uint64_t code) {
    for (int32_t at = 0; at < s->size; at++)
        if (s->codes[at] == code)
            return true;
    return false;
}

static void add(set *s, uint64_t code) {
    if (!holds(s, code))
        s->codes[s->size++] = code;
}

/* Every other valid solution that one move reaches, and the least cost among them. */
static double neighbours(const instance *p, shape kind, const int64_t *x, int32_t longest, set *s) {
    double least = INFINITY;
    int64_t after[MAX_N];
    for (int32_t k = kind == BLOCK ? 2 : 1; k <= (kind == BLOCK ? longest : 1); k++)
        for (int32_t i = 0; i + k <= p->n; i++)
            for (int32_t j = 0; kind == REASSIGN ? j < MAX_VALUES : j + k <= p->n; j++) {
                moved(kind, p->n, x, (move){i, j, k}, after);
                if (valid(p, after) && code_of(p->n, after) != code_of(p->n, x)) {
                    add(s, code_of(p->n, after));
                    least = fmin(least, cost(p, after));
                }
            }
    return least;
}

static void try_move(const instance *p, space *s, shape kind, move m, set *reached) {
    int64_t before[MAX_N], expected[MAX_N];
    size_t bytes = (size_t)p->n * sizeof *before;
    memcpy(before, s->x, bytes);
    moved(kind, p->n, before, m, expected);
    apply(s->x, kind, m);
    undo(s->x, kind, m);
    CHECK(!memcmp(s->x, before, bytes));
    uint64_t hash = hash_of_all(p->n, before) ^ make(s, kind, m);
    CHECK(!memcmp(s->x, expected, bytes) && hash == hash_of_all(p->n, expected));
    for (int32_t i = 0; s->sorted && i < p->n; i++)
        CHECK(s->sorted[s->rank[i]] == i && (s->rank[i] < s->ones) == (s->x[i] == 1));
    add(reached, code_of(p->n, s->x));
    set_solution(s, before);
}

static void check_same(const set *a, const set *b) {
    CHECK(a->size == b->size);
    for (int32_t at = 0; at < a->size; at++)
        CHECK(holds(b, a->codes[at]));
}

static void check_neighbourhood(const instance *p, const int64_t *x, shape kind, ils_rng *rng) {
    size_t n = (size_t)p->n;
    space s = {.n = p->n, .most_values = MAX_VALUES, .values = p->values, .x = malloc(n * 8)};
    if (p->kind == MODEL_BINARY)
        s.sorted = malloc(n * 4), s.rank = malloc(n * 4);
    set_solution(&s, x);
    set listed = {0}, drawn = {0}, short_ones = {0}, all = {0};
    move m;
    for (int32_t i = 0; i < p->n; i++)
        for (uint64_t option = 0; option < move_numbers(&s, kind); option++)
            if (listed_move(&s, kind, i, option, &m))
                try_move(p, &s, kind, m, &listed);
    for (int32_t draw = 0; draw < (kind == BLOCK ? 30000 : 2000); draw++)
        if (random_move(&s, kind, below(rng, p->n), below(rng, p->n + 1) - 1, rng, &m))
            try_move(p, &s, kind, m, &drawn);
    neighbours(p, kind, x, 1 + LISTED_BLOCKS, &short_ones);
    neighbours(p, kind, x, LONGEST_BLOCK, &all);
    check_same(&listed, &short_ones);
    check_same(&drawn, &all);
    free(s.x), free(s.sorted), free(s.rank);
}

static int32_t call_objective(const int64_t *x, int64_t i, int64_t j, int64_t k, void *data,
                              double *out) {
    (void)i, (void)j, (void)k;
    instance *p = data;
    *out = cost(p, x);
    if (p->failures_in < 0 || p->failures_in--) {
        CHECK(p->how == 3 || valid(p, x));
        return 1;
    }
    if (p->how == 3 && p->n)
        *(int64_t *)x = INT64_MAX; /* writes to x */
    *out = p->how == 1 ? NAN : p->how == 2 ? -INFINITY : *out;
    return p->how != 0;
}

static int32_t call_violation(const int64_t *x, int64_t i, int64_t j, int64_t k, void *data,
                              double *out) {
    (void)i, (void)j, (void)k;
    *out = violation(data, x);
    return 1;
}

static int32_t call_delta(const int64_t *x, int64_t i, int64_t j, int64_t k, void *data,
                          double *out) {
    const bound_delta *d = data;
    int64_t after[MAX_N];
    moved(d->kind, d->x->n, x, (move){(int32_t)i, (int32_t)j, (int32_t)k}, after);
    CHECK(valid(d->x, after));
    out[0] = cost(d->x, after) - cost(d->x, x);
    out[1] = violation(d->x, after) - violation(d->x, x);
    return 1 + d->pair;
}

typedef struct snapshot {
    double objective;
    int64_t x[MAX_N];
} snapshot;

/* `deltas` is how many neighbourhoods have one. */
static void check_search(instance *p, int32_t deltas, bool constrained, bool pair, ils_rng *rng) {
    int32_t kinds = neighbourhoods_of(p->kind);
    bound_delta bound[MAX_NEIGHBOURHOODS];
    model_neighbourhood offered[MAX_NEIGHBOURHOODS] = {0};
    for (int32_t at = 0; at < kinds; at++)
        offered[at].shape = shape_of(p->kind, at);
    model_spec spec = {1,
                       kinds,
                       &(model_decision){p->kind, p->n, .values = p->values},
                       offered,
                       moves_for(kinds),
                       .objective = {.function = call_objective, .data = p}};
    if (constrained)
        spec.violation = (model_call){.function = call_violation, .data = p};
    for (int32_t at = 0; at < deltas; at++) {
        bound[at] = (bound_delta){p, shape_of(p->kind, at), pair};
        offered[at].delta = (model_call){.function = call_delta, .data = &bound[at]};
    }
    bool sound = p->failures_in < 0;
    ils_run *run = ils_run_new(ils_random_bits(rng), -1, 1);
    ils_state *state = model_new(&run->context, &spec);
    CHECK(ils_run_attach(run, state));
    for (int32_t tries = 0; tries < 100 && state->objective(state) == INFINITY; tries++)
        state->descend(state);
    CHECK(!sound || isfinite(state->objective(state)));
    run->context.moves += 1000000; /* A descent's allowance grows with the run. */
    snapshot now, kept;
    state->save(state, &kept);
    for (int32_t round = 0; round < 120; round++) {
        int32_t index = round % (2 * kinds + 2);
        run->context.spent = round % 60 / 59.0;
        state->move(state, index, 1 + (uint32_t)round % 7 * (index < kinds ? 1 : 30), 0.5);
        state->descend(state);
        state->save(state, &now);
        if (sound) {
            CHECK(valid(p, now.x) && state->objective(state) == cost(p, now.x));
            CHECK(state->fingerprint(state) == hash_of_all(p->n, now.x));
            CHECK(!constrained || violation(p, now.x) == 0);
            if (index < kinds && !constrained)
                CHECK(neighbours(p, shape_of(p->kind, index), now.x, 3, &(set){0}) >=
                      now.objective);
            if (index < kinds && round < kinds && !deltas && !constrained && p->n)
                check_neighbourhood(p, now.x, shape_of(p->kind, index), rng);
        }
        if (round % 5 == 0)
            state->restore(state, &kept);
        if (round % 11 == 0)
            state->save(state, &kept);
    }
    if (sound && isfinite(run->context.best))
        CHECK(cost(p, ((snapshot *)run->best_snapshot)->x) == run->context.best);
    if (!sound && p->how < 3 && p->failures_in < 0)
        CHECK(isnan(state->objective(state)) && model_status_of(state).call == &spec.objective);
    DESTROY(state);
    ils_run_free(run);
}

int main(void) {
    ils_rng rng = {1};
    for (int32_t round = 0; round < 3 * (MAX_N + 1); round++) {
        instance p = {.kind = (model_kind)(round % 3), .n = round / 3, .failures_in = -1};
        for (int32_t i = 0; i < p.n; i++) {
            int32_t counts[] = {p.n, 2, 1 + below(&rng, MAX_VALUES)};
            p.values[i] = counts[p.kind];
            for (int32_t at = 0; at < MAX_N * MAX_N; at++)
                p.table[i][at / MAX_N][at % MAX_N] = below(&rng, 20) - 5;
        }
        int32_t kinds = neighbourhoods_of(p.kind), deltas[] = {0, 1, kinds};
        for (int32_t variant = 0; variant < 9; variant++)
            check_search(&p, deltas[variant % 3], variant >= 3, variant >= 6, &rng);
        for (p.how = 0; p.how < 4; p.how++) {
            p.failures_in = below(&rng, 3) * below(&rng, 200);
            check_search(&p, 0, round % 2, false, &rng);
        }
    }
    return 0;
}
