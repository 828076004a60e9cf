/* The moves of lists against recomputation, and their bounds against their true losses. */
#include "models/solutions/trades.h"
#include "walking.h"

enum { MAX_ITEMS = 40, MAX_LISTS = 12, TRADES = 4, RELINKING = 5, SHAPES = 8, SIZES = 9 };

typedef enum flavour {
    ROUTES,
    ONE_WAY,
    UNLIKE,
    DISCOUNTED,
    UNORDERED,
    WORST,
    FIXED,
    OPTIONAL,
    BALANCED,
    FLAVOURS
} flavour;

typedef struct instance {
    flavour flavour;
    int32_t items, lists;
    bool constrained, grouped, restricted;
    int32_t starts[MAX_ITEMS + 1], choices[MAX_ITEMS * MAX_LISTS], fixed[MAX_LISTS];
    int64_t start[MAX_LENGTH];
    int32_t followers[MAX_ITEMS];
    double distance[MAX_ITEMS + 1][MAX_ITEMS + 1];
    int64_t failures_in; /* calls until the objective misbehaves, or -1 */
} instance;

/* Each six items shun a third of the lists, but never the one in which they start. */
static bool admits(const instance *p, int64_t k, int64_t item) {
    return !p->restricted || k == item / 6 % p->lists || (k + item / 6) % 3;
}

/* A list begins with the first of its sixes' items, which is in no group. */
static void restrict_lists(instance *p) {
    int64_t *to = p->start + p->lists;
    for (int32_t k = 0; k < p->lists; k++) {
        for (int32_t first = 6 * k; first < p->items; first += 6 * p->lists)
            for (int32_t item = least_of(first + 5, p->items - 1); item >= first; item--)
                *to++ = item, p->start[k]++;
        p->fixed[k] = p->flavour != UNORDERED && k % 2 == 0 && p->start[k] >= 6;
    }
    for (int32_t item = 0, count = 0; item < p->items; p->starts[++item] = count)
        for (int32_t k = 0; k < p->lists; k++)
            if (admits(p, k, item))
                p->choices[count++] = k;
}

static double balanced(const double *costs, int64_t count) {
    double sum = 0, most = 0;
    for (int64_t k = 0; k < count; k++)
        sum += costs[k], most = fmax(most, costs[k]);
    return sum + 2 * most;
}

static int32_t call_total(const int64_t *x, int64_t i, int64_t count, int64_t k, void *data,
                          double *out) {
    (void)i, (void)k, (void)data;
    *out = balanced((const void *)x, count);
    return 1;
}

static double cost_of_list(const instance *p, const int64_t *items, int64_t k, int64_t length) {
    double sum = 0;
    int64_t last = p->items;
    bool is_heap = p->flavour == OPTIONAL && k == 1;
    for (int64_t at = 0; at < length; last = items[at++]) {
        CHECK(0 <= items[at] && items[at] < p->items && admits(p, k, items[at]));
        sum += p->distance[p->flavour == UNORDERED || is_heap ? k : last][items[at]];
    }
    if (is_heap)
        return sum;
    sum += p->flavour == FIXED && length ? 1000 : 0;
    sum += p->flavour == UNORDERED ? (double)(length * length) : p->distance[last][p->items];
    return p->flavour == UNLIKE       ? sum * (double)(k + 1)
           : p->flavour == DISCOUNTED ? sqrt(sum)
                                      : sum;
}

static double violation_of_list(const instance *p, const int64_t *items, int64_t length) {
    double excess = fmax((double)(length - p->items / p->lists - 2 - 2 * p->grouped), 0);
    for (int64_t at = 1; at < length && p->flavour != UNORDERED; at++)
        excess += 0.1 * (items[at] + 7 == items[at - 1]);
    return p->constrained ? excess : 0;
}

static value value_of(const void *data, const int64_t *x) {
    const instance *p = data;
    const int64_t *items = x + p->lists;
    value total = {0, 0};
    double costs[MAX_LISTS];
    for (int32_t k = 0; k < p->lists; items += x[k++]) {
        double cost = costs[k] = cost_of_list(p, items, k, x[k]);
        CHECK(!p->fixed[k] || (x[k] && items[0] == 6 * k + 5));
        total.cost = p->flavour == WORST ? fmax(total.cost, cost) : total.cost + cost;
        total.violation += violation_of_list(p, items, x[k]);
        for (int64_t at = 0; at < x[k]; at++) {
            bool is_followed = p->followers[items[at]] < 0;
            for (int64_t other = p->flavour == UNORDERED ? 0 : at; other < x[k]; other++)
                is_followed |= items[other] == p->followers[items[at]];
            CHECK(is_followed);
        }
    }
    uint64_t seen = 0;
    for (int32_t at = 0; at < p->items; at++)
        seen |= (uint64_t)1 << x[p->lists + at];
    CHECK(items == x + p->lists + p->items && seen == ((uint64_t)1 << p->items) - 1);
    total.cost = p->flavour == BALANCED ? balanced(costs, p->lists) : total.cost;
    return total;
}

static int32_t call_objective(const int64_t *x, int64_t k, int64_t length, int64_t unused,
                              void *data, double *out) {
    (void)unused;
    instance *p = data;
    CHECK(0 <= k && k < p->lists);
    *out = p->failures_in < 0 || p->failures_in-- ? cost_of_list(p, x, k, length) : NAN;
    return 1;
}

static int32_t call_violation(const int64_t *x, int64_t k, int64_t length, int64_t unused,
                              void *data, double *out) {
    (void)k, (void)unused;
    *out = violation_of_list(data, x, length);
    return 1;
}

/* Swaps two items and shifts a border. */
static int32_t users_move(const int64_t *x, int64_t i, int64_t j, int64_t k, void *data,
                          double *out) {
    (void)j, (void)k, (void)out;
    const instance *p = data;
    ils_rng rng = {(uint64_t)i};
    int64_t *items = (int64_t *)x, *border = items + p->items + below(&rng, p->lists);
    swap_at(items, below(&rng, p->items), below(&rng, p->items));
    if (border > items + p->items)
        *border = border[-1] + below(&rng, (int32_t)(border[1] - border[-1]) + 1);
    return 1;
}

/* Takes from none to all of the items. */
static int32_t users_ruin(const int64_t *x, int64_t i, int64_t j, int64_t k, void *data,
                          double *out) {
    (void)j, (void)k;
    const instance *p = data;
    ils_rng rng = {(uint64_t)i};
    for (int32_t at = 0, share = below(&rng, 5); at < p->items; at++)
        out[x[at]] = below(&rng, 16) < share * share;
    return 1;
}

/* A trade that is refused does lose more than the limit or has a clash, and a trade puts its item
 * beside its target. Returns how many were refused without a call. */
static int32_t check_trades(const model_spec *spec, instance *p, ils_rng *rng) {
    ils_run *run = ils_run_new(ils_random_bits(rng), -1, 1);
    ils_state *state = model_new(&run->context, spec);
    walker *w = &((model *)state)->walker;
    CHECK(ils_run_attach(run, state));
    w->phase = COOLING;
    w->over = false;
    int32_t spared = 0;
    move m;
    for (int32_t round = 0; round < 2000; round++) {
        neighbourhood *nb = &((model *)state)->neighbourhoods[round % TRADES];
        if (!nb->type->draw(w, nb, nb->type->kind, &m))
            continue;
        uint64_t moves = run->context.moves;
        double limit = below(rng, 20), quick = try_move(w, nb, nb->type, m, limit).loss;
        spared += moves == run->context.moves && quick < INFINITY;
        trial full = try_move(w, nb, nb->type, m, INFINITY);
        bool clashes = quick > 1e300 && full.next.violation > 0;
        CHECK((clashes || quick <= full.loss + 1e-4) && (quick > limit || quick == full.loss));
        if (full.loss == INFINITY || round % 3)
            continue;
        const place *places = w->lists->places;
        bool at_home = m.j < p->items && places[m.j].list == places[m.i].list;
        step(w, nb, nb->type, m, full.next);
        if (at_home && nb->type->kind != REVERSE_SPAN)
            continue; /* The target may have moved too. */
        CHECK(m.j < p->items ? places[m.j].list == places[m.i].list &&
                                   abs(places[m.j].index - places[m.i].index) == 1
                             : places[m.i].list == m.j - p->items);
    }
    DESTROY(state);
    ils_run_free(run);
    return spared;
}

/* On a circle, the shortest tour is the one that goes round it. */
static void check_relinking(const model_spec *spec, instance *p, ils_rng *rng) {
    for (int32_t a = 0; a <= p->items; a++)
        for (int32_t b = 0; b <= p->items; b++)
            p->distance[a][b] = fabs(sin(M_PI * 7 * (a - b) / (p->items + 1)));
    ils_run *run = ils_run_new(ils_random_bits(rng), -1, 1);
    ils_state *state = model_new(&run->context, spec);
    CHECK(ils_run_attach(run, state) && model_scale_option(state, "relinking", 0));
    state->descend(state);
    for (int32_t round = 0; round < 10; round++) {
        run->context.moves += 10000; /* They pay for learning which items are near. */
        state->move(state, SHAPES + RELINKING, 1, 0.5);
    }
    int64_t x[MAX_LENGTH];
    double length = walkers_value(&((model *)state)->walker, (truth){value_of, p}, x).cost;
    CHECK(about(length, (p->items + 1) * sin(M_PI / (p->items + 1))));
    DESTROY(state);
    ils_run_free(run);
}

int main(void) {
    ils_rng rng = {1};
    const int32_t sizes[][2] = {{0, 1}, {1, 1},  {1, 3},   {2, 1}, {3, 12},
                                {9, 1}, {12, 3}, {40, 10}, {40, 1}};
    model_neighbourhood offered[SHAPES];
    for (int32_t at = 0; at < SHAPES; at++)
        offered[at] = (model_neighbourhood){.shape = (shape)(MOVE_SPAN + at)};
    int32_t changed[SHAPES] = {0}, spared = 0, solved = 0, rounds = SIZES * FLAVOURS * 4;
    for (int32_t round = 0; round < rounds; round++) {
        instance p = {(flavour)(round / SIZES % FLAVOURS),
                      sizes[round % SIZES][0],
                      sizes[round % SIZES][1],
                      .constrained = round >= rounds / 4,
                      .grouped = round >= rounds / 2 && (round < 3 * rounds / 4 || round % 2),
                      .restricted = round >= 3 * rounds / 4,
                      .failures_in = -1};
        /* Of each six items, three are a group, two another, and one is alone. */
        for (int32_t item = 0; item < p.items; item++)
            p.followers[item] =
                p.grouped && item % 6 && item % 6 != 3 && item % 6 != 5 ? item - 1 : -1;
        for (int32_t a = 0; a <= MAX_ITEMS; a++)
            for (int32_t b = 0; b < a; b++) {
                p.distance[a][b] = 0.1 * below(&rng, 500);
                p.distance[b][a] =
                    p.flavour == ROUTES || p.flavour >= FIXED ? p.distance[a][b] : below(&rng, 50);
            }
        offered[SHAPES - 2].users = (model_call){.function = users_ruin, .data = &p};
        offered[SHAPES - 1].users = (model_call){.function = users_move, .data = &p};
        model_decision decision = {.kind = MODEL_LISTS, .size = p.items};
        if (p.restricted) {
            restrict_lists(&p);
            decision.allowed = (model_allowed){p.starts, p.choices};
            decision.fixed = p.fixed;
        }
        model_spec spec = {
            1,
            SHAPES,
            &decision,
            offered,
            moves_for(SHAPES),
            .objective = {.function = call_objective, .data = &p},
            .violation = {.function = p.constrained ? call_violation : NULL, .data = &p},
            .lists = {p.lists,
                      p.flavour != UNORDERED,
                      p.flavour == WORST,
                      p.grouped ? p.followers : NULL,
                      {.function = p.flavour == BALANCED ? call_total : NULL}},
            .start = p.restricted ? p.start : NULL};
        int32_t rebuilt = changed[TRADES];
        solved += check_model(&spec, (truth){value_of, &p}, changed, &rng) < INFINITY;
        CHECK(p.items < MAX_ITEMS || changed[TRADES] > rebuilt); /* With a bound or without. */
        if (p.items > 1 && (p.flavour <= UNLIKE || p.flavour == OPTIONAL))
            spared += check_trades(&spec, &p, &rng);
        if (p.flavour == ROUTES && p.lists == 1 && p.items > 2 && !p.constrained)
            check_relinking(&spec, &p, &rng);
        check_ending(&spec, 1 + (uint64_t)below(&rng, 3000), &rng);
        p.failures_in = below(&rng, 3) * below(&rng, 2000);
        check_ending(&spec, 5000, &rng);
    }
    for (int32_t at = 0; at < SHAPES; at++)
        CHECK(changed[at] > 500 || at == RELINKING); /* These lists are too short for it. */
    CHECK(solved == rounds && spared > 5000);
    return 0;
}
