/* After random moves, every set of the kernel equals the one recomputed from its definition, and
 * every instruction set is in the same place. */
#include "check.h"
#include "kplex/kernel/plex.h"

static void check_sets(const plex *p, const uint64_t *rows) {
    int32_t n = p->n, k = p->k, size = 0;
    int32_t *members = calloc((size_t)n, sizeof *members), *miss = calloc((size_t)n, sizeof *miss);
    uint64_t open_movable = 0;
    bool can_add = false;
    for (int32_t v = 0; v < n; v++)
        if (set_has(p->members, v))
            members[size++] = v;
    CHECK(size == p->size);
    for (int32_t v = 0; v < p->pins; v++)
        CHECK(set_has(p->members, v));
    for (int32_t v = 0; v < n; v++)
        for (int32_t i = 0; i < size; i++)
            miss[v] += !adjacent(rows, n, v, members[i]);
    int32_t tabu = 0;
    for (int32_t v = 0; v < n; v++) {
        int32_t conflicts = 0;
        for (int32_t i = 0; i < size && miss[v] <= k; i++)
            conflicts += miss[members[i]] == k && !adjacent(rows, n, v, members[i]);
        bool member = set_has(p->members, v), open = set_has(p->open, v);
        bool add = !member && conflicts == 0 && miss[v] < k;
        bool swap = !member && ((conflicts == 1 && miss[v] <= k) || (!conflicts && miss[v] == k));
        CHECK(!member || (miss[v] <= k && !open));
        CHECK(set_has(p->within, v) == (miss[v] <= k));
        CHECK(set_has(p->counted, v) == (member && miss[v] == k));
        CHECK(set_has(p->adds, v) == add && set_has(p->movable, v) == (add || swap));
        CHECK(set_has(p->loose, v) == (miss[v] < k));
        can_add |= add && open;
        open_movable |= (uint64_t)((add || swap) && open) << v / 64 % 64;
        tabu += !member && !open;
    }
    CHECK(can_add == p->can_add && open_movable == p->open_movable);
    for (uint32_t slot = 0; slot <= p->tabu.mask; slot++)
        for (int32_t v = p->tabu.head[slot]; v != p->tabu.none; v = p->tabu.next[v], tabu--)
            CHECK(!set_has(p->open, v) && !set_has(p->members, v));
    CHECK(tabu == 0);
    free(members);
    free(miss);
}

static uint64_t walk(const plex_kernel *kernel, const uint64_t *rows, int32_t n, int32_t k,
                     int32_t pins) {
    ils_run *run = ils_run_new(1, 1, 1);
    ils_rng rng = {(uint64_t)n};
    plex *p = kernel->create((bit_matrix){rows, n, pins}, k, &run->context);
    int32_t *saved = calloc((size_t)n, sizeof *saved), saved_size = 0;
    uint64_t path = 0;
    CHECK(kernel->peel(p) >= p->size);
    check_sets(p, rows);
    saved_size = pins ? kernel->members(p, saved) : 0;
    for (int round = 0; round < (n > 1000 ? 16 : 50); round++) {
        uint32_t count = 1 + ils_random_below(&rng, 40), what = ils_random_below(&rng, MOVES + 3);
        if (what < MOVES)
            kernel->move(p, (int32_t)what, count, ils_random_unit(&rng));
        else if (what == MOVES)
            kernel->assign(p, saved, saved_size);
        else
            kernel->descend(p);
        if (what == MOVES + 1)
            saved_size = kernel->members(p, saved);
        CHECK(what != MOVES || p->size == saved_size);
        for (int32_t v = 0; what > MOVES && v < n; v++)
            CHECK(!set_has(p->adds, v));
        check_sets(p, rows);
        path = ils_hash(path ^ kernel->fingerprint(p));
    }
    free(saved);
    kernel->destroy(p);
    ils_run_free(run);
    return path;
}

static void test_graph(int32_t n, double density) {
    ils_rng rng = {(uint64_t)(7 * n + 100 * density)};
    uint64_t *rows = random_rows(n, density, &rng);
    const int32_t ks[] = {1, 2, 4, 3, 7, 8, 33, n};
    for (size_t i = 0; i < (n > 600 ? 3 : 8); i++) {
        int32_t k = ks[i] < n ? ks[i] : n;
        /* Any k vertices are a k-plex, so k - 1 may be pins. */
        int32_t pins = ils_random_below(&rng, 3) || n > 1000 ? 0 : k - 1;
        uint64_t path = walk(supported_kernel(0), rows, n, k, pins);
        for (int32_t set = 1; supported_kernel(set); set++)
            CHECK(walk(supported_kernel(set), rows, n, k, pins) == path);
    }
    free(rows);
}

/* With two vertices and no edge, the only move swaps them, and its tenure is 7 + 1. */
static void test_tenure(void) {
    ils_rng rng = {1};
    uint64_t *rows = random_rows(2, 0, &rng);
    ils_run *run = ils_run_new(1, 1, 1);
    const plex_kernel *kernel = supported_kernel(0);
    plex *p = kernel->create((bit_matrix){rows, 2, 0}, 1, &run->context);
    kernel->descend(p);
    kernel->move(p, MOVE_DIRECTED, 1, 0);
    CHECK(run->context.moves == 2);
    kernel->move(p, MOVE_DIRECTED, 7 + 1, 0);
    CHECK(run->context.moves == 2);
    kernel->move(p, MOVE_DIRECTED, 1, 0);
    CHECK(run->context.moves == 3);
    kernel->destroy(p);
    ils_run_free(run);
    free(rows);
}

int main(void) {
    const int32_t sizes[] = {1, 2, 5, 63, 64, 65, 127, 129, 256, 257, 511, 512, 513};
    const double densities[] = {0, 0.5, 0.93, 1};
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++)
        for (size_t j = 0; j < 4; j++)
            test_graph(sizes[i], densities[j]);
    for (int32_t n = 1025; n < 4700; n += 512)
        test_graph(n, 0.7);
    test_graph(1100, 0.9995);
    test_tenure();
    return 0;
}
