/* Moves that are priced by parts, and those of several decisions, against recomputation. */
#include "walking.h"

enum { MAX_N = 24, MAX_VALUES = 4, TERMS = 3, PARTS_EACH = 6, SHAPES = 5 };

/* The last term is a violation. */
typedef struct instance {
    int32_t n, values[MAX_N];
    int32_t starts[TERMS * PARTS_EACH + 1], numbers[TERMS * PARTS_EACH];
    int32_t positions[TERMS * PARTS_EACH * MAX_N];
    double table[MAX_N][MAX_VALUES];
    bool restricted;
    int32_t first_choice[MAX_N + 1], choices[MAX_N * MAX_VALUES];
    bool whole;          /* the objective is the sum of the table, and not in parts */
    int64_t failures_in; /* calls until a part misbehaves, or -1 */
} instance;

typedef struct bound_term {
    instance *instance;
    int32_t term;
} bound_term;

static double part_value(const instance *p, int32_t term, const int64_t *values, int64_t number,
                         int64_t length) {
    double sum = (double)number;
    for (int64_t at = 0; at < length; at++)
        sum += p->table[at][values[at]] * (at && values[at] == values[at - 1] ? term + 2 : 1);
    if (term < TERMS - 1)
        return p->whole ? 0 : sum;
    return length > 1 && values[0] && values[length - 1] ? 0.1 * (double)(number + 1) : 0;
}

/* A 0 is always allowed, so that all zeros are a feasible start. */
static bool admits(const instance *p, int32_t i, int64_t content) {
    return content < p->values[i] && (!p->restricted || !content || (i + content) % 3);
}

static double whole_value(const instance *p, const int64_t *x) {
    double sum = 0;
    for (int32_t i = 0; i < p->n; i++) {
        CHECK(0 <= x[i] && admits(p, i, x[i]));
        sum += p->table[i][x[i]];
    }
    return p->whole ? sum : 0;
}

static value value_of(const void *data, const int64_t *x) {
    const instance *p = data;
    value total = {whole_value(p, x), 0};
    for (int32_t at = 0; at < TERMS * PARTS_EACH; at++) {
        int64_t values[MAX_N], length = p->starts[at + 1] - p->starts[at];
        for (int32_t slot = 0; slot < length; slot++)
            values[slot] = x[p->positions[p->starts[at] + slot]];
        double own = part_value(p, at / PARTS_EACH, values, p->numbers[at], length);
        *(at / PARTS_EACH < TERMS - 1 ? &total.cost : &total.violation) += own;
    }
    return total;
}

static int32_t call_part(const int64_t *x, int64_t number, int64_t length, int64_t unused,
                         void *data, double *out) {
    (void)unused;
    const bound_term *b = data;
    *out = part_value(b->instance, b->term, x, number, length);
    return b->instance->failures_in < 0 || b->instance->failures_in--;
}

static int32_t call_whole(const int64_t *x, int64_t i, int64_t j, int64_t k, void *data,
                          double *out) {
    (void)i, (void)j, (void)k;
    *out = whole_value(data, x);
    return 1;
}

static int32_t call_delta(const int64_t *x, int64_t i, int64_t j, int64_t k, void *data,
                          double *out) {
    const instance *p = data;
    CHECK(x[i] == k && j != k);
    *out = p->table[i][j] - p->table[i][k];
    return 1;
}

/* Draws from none to all of the positions afresh. */
static int32_t redraw(const int64_t *x, int64_t i, int64_t j, int64_t k, void *data, double *out) {
    (void)j, (void)k, (void)out;
    const instance *p = data;
    ils_rng rng = {(uint64_t)i};
    for (int32_t at = 0, share = below(&rng, 5); at < p->n; at++)
        if (below(&rng, 4) < share)
            ((int64_t *)x)[at] = below(&rng, p->values[at]);
    return 1;
}

/* Parts overlap, some are empty, and some line up. */
static void draw_parts(instance *p, ils_rng *rng) {
    int64_t order[MAX_N];
    for (int32_t at = 0, length = 0; at < TERMS * PARTS_EACH; at++) {
        length = at % PARTS_EACH ? length : 0;
        length += below(rng, 2) * below(rng, p->n - length + 1);
        for (int32_t i = 0; i < p->n; i++)
            order[i] = i, swap_at(order, i, below(rng, i + 1));
        for (int32_t slot = 0; slot < length; slot++)
            p->positions[p->starts[at] + slot] = (int32_t)order[slot];
        p->starts[at + 1] = p->starts[at] + length;
        p->numbers[at] = PARTS_EACH - 1 - at % PARTS_EACH;
    }
}

static void check_parts(ils_rng *rng) {
    int32_t changed[SHAPES] = {0}, solved = 0, rounds = 6 * (MAX_N / 2 + 1);
    for (int32_t round = 0; round < rounds; round++) {
        bool binary = round % 2;
        instance p = {.n = round / 6 * 2, .whole = round % 6 >= 2, .failures_in = -1};
        for (int32_t i = 0; i < p.n; i++) {
            p.values[i] = binary ? 2 : 1 + below(rng, MAX_VALUES);
            for (int32_t v = 0; v < MAX_VALUES; v++)
                p.table[i][v] = 0.1 * below(rng, 100) - 3;
        }
        draw_parts(&p, rng);
        p.restricted = round / 6 % 3 == 1;
        for (int32_t i = 0, count = 0; i < p.n; p.first_choice[++i] = count)
            for (int32_t v = 0; v < MAX_VALUES; v++)
                if (admits(&p, i, v))
                    p.choices[count++] = v;
        bound_term bound[TERMS];
        model_term terms[TERMS];
        for (int32_t at = 0; at < TERMS; at++) {
            bound[at] = (bound_term){&p, at};
            terms[at] = (model_term){{.function = call_part, .data = &bound[at]},
                                     at == TERMS - 1,
                                     (at + 1) * PARTS_EACH};
        }
        model_neighbourhood offered[SHAPES] = {
            {binary ? FLIP : REASSIGN, 0,
             .delta = {.function = round % 6 >= 4 ? call_delta : NULL, .data = &p}},
            {.shape = binary ? EXCHANGE : SWAP_VALUES},
            {.shape = SWAP_RUNS},
            {.shape = FILL_RUN},
            {.shape = USERS_MOVE, .users = {.function = redraw, .data = &p}}};
        model_decision decision = {binary ? MODEL_BINARY : MODEL_ASSIGNMENT, p.n, p.values,
                                   .allowed = {p.restricted ? p.first_choice : NULL, p.choices}};
        model_spec spec = {1,
                           SHAPES,
                           &decision,
                           offered,
                           moves_for(SHAPES),
                           .objective = {.function = p.whole ? call_whole : NULL, .data = &p},
                           .parts = {TERMS, terms, p.starts, p.positions, p.numbers},
                           .start = p.restricted ? (int64_t[MAX_N]){0} : NULL};
        solved += check_model(&spec, (truth){value_of, &p}, changed, rng) < INFINITY;
        check_ending(&spec, 1 + (uint64_t)below(rng, 3000), rng);
        p.failures_in = below(rng, 3) * below(rng, 2000);
        check_ending(&spec, 5000, rng);
    }
    for (int32_t at = 0; at < SHAPES; at++)
        CHECK(changed[at] > 500);
    CHECK(solved == rounds);
}

/* A permutation of 5 that begins with its last, an empty binary vector, an assignment of 3 and a
 * binary vector of 4. */
static value combined_value(const void *unused, const int64_t *x) {
    (void)unused;
    value total = {0, (double)(x[1] < x[5])};
    int64_t seen = 0;
    for (int32_t i = 0; i < 12; i++) {
        CHECK(0 <= x[i] && x[i] < (i < 5 ? 5 : i < 8 ? 3 : 2));
        seen |= (int64_t)(i < 5) << x[i];
        total.cost += (double)(ils_hash((uint64_t)(100 * i + 10 * x[i] + x[(i + 5) % 12])) % 9);
    }
    CHECK(seen == 31 && x[0] == 4);
    return total;
}

static int32_t call_combined(const int64_t *x, int64_t i, int64_t j, int64_t k, void *is_violation,
                             double *out) {
    (void)i, (void)j, (void)k;
    value v = combined_value(NULL, x);
    *out = is_violation ? v.violation : v.cost;
    return 1;
}

/* Changes three decisions at once. A countdown in `data` ends with a result that is no solution. */
static int32_t mix(const int64_t *given, int64_t i, int64_t j, int64_t k, void *data, double *out) {
    (void)j, (void)k, (void)out;
    ils_rng rng = {(uint64_t)i};
    int64_t *x = (int64_t *)given, wrong[] = {-1, 5, INT64_MAX, INT64_MIN};
    swap_at(x, below(&rng, 5), below(&rng, 5));
    x[5 + below(&rng, 3)] = below(&rng, 3);
    x[8 + below(&rng, 4)] ^= 1;
    if (data && !--*(int32_t *)data) {
        int32_t at = below(&rng, 13);
        x[at % 12] = at < 12 ? wrong[below(&rng, 4)] : x[1];
    }
    return 1;
}

static void check_bad_move(const model_spec *spec, ils_rng *rng) {
    ils_run *run = ils_run_new(ils_random_bits(rng), -1, 1);
    ils_state *state = model_new(&run->context, spec);
    CHECK(ils_run_attach(run, state));
    for (int32_t round = 0; round < 100; round++)
        state->move(state, 2 * spec->neighbourhood_count - 1, 8, 0.5);
    CHECK(model_status_of(state).fault == MODEL_BAD_MOVE && isnan(state->objective(state)));
    if (isfinite(run->context.best))
        CHECK(combined_value(NULL, ((snapshot *)run->best_snapshot)->x).cost == run->context.best);
    DESTROY(state);
    ils_run_free(run);
}

static void check_combined(ils_rng *rng) {
    const int32_t twos[] = {2, 2, 2, 2}, threes[] = {3, 3, 3};
    model_decision decisions[] = {{MODEL_PERMUTATION, 5, .fixed = &(int32_t){1}},
                                  {MODEL_BINARY, 0, .values = twos},
                                  {MODEL_ASSIGNMENT, 3, .values = threes},
                                  {MODEL_BINARY, 4, .values = twos}};
    const shape shapes[] = {INSERT,   SWAP,     REVERSE,     BLOCK, FLIP,
                            EXCHANGE, REASSIGN, SWAP_VALUES, FLIP,  EXCHANGE};
    model_neighbourhood offered[11];
    offered[10] = (model_neighbourhood){.shape = USERS_MOVE, .users = {.function = mix}};
    for (int32_t at = 0; at < 10; at++)
        offered[at] =
            (model_neighbourhood){.shape = shapes[at], .decision = at < 4 ? 0 : at / 2 - 1};
    model_spec spec = {4,
                       11,
                       decisions,
                       offered,
                       moves_for(11),
                       .objective = {.function = call_combined},
                       .violation = {.function = call_combined, .data = rng},
                       .start = (int64_t[12]){4, 0, 1, 2, 3, 2}};
    int32_t changed[11] = {0};
    for (int32_t round = 0; round < 5; round++)
        CHECK(check_model(&spec, (truth){combined_value, NULL}, changed, rng) < INFINITY);
    for (int32_t at = 0; at < 11; at++)
        CHECK((changed[at] > 0) == (offered[at].decision != 1));
    for (int32_t calls = 1, countdown; calls < 100; calls++) {
        offered[10].users.data = &countdown;
        countdown = calls;
        check_bad_move(&spec, rng);
    }
}

int main(void) {
    ils_rng rng = {1};
    check_parts(&rng);
    check_combined(&rng);
    return 0;
}
