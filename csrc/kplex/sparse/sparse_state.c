/* The k-plex problem on a sparse graph. The moves act on a window. Between iterations the state
 * takes turns at its other work: it reduces the graph again after a new best, advances the proof,
 * lowers the bound and moves the window on. Turns are spaced by counted work, never by the clock.
 */
#include <string.h>

#include "kplex/exact/ceiling.h"
#include "kplex/sparse/prepared.h"
#include "kplex/sparse/window.h"

enum {
    TURN_WORK = 400000,
    /* One move costs about this much work, so that at first the turns get half of the time. */
    WORK_PER_MOVE = 128,
    /* A reduced graph of up to this many vertices is searched whole. */
    WHOLE_GRAPH = 4096,
    /* For k-plexes below 2k - 1 vertices, a window is a union of balls. */
    BALL = 96,
    BALLS_WINDOW = 512,
    /* The window stays for this many moves for each of its vertices. */
    STAY = 16
};
/* After this much work a proof is unlikely, and the turns get a ninth of the time. */
#define PATIENCE 4000000000u

typedef struct sparse_state {
    ils_state table;
    ils_context *context;
    const kplex_prepared *prepared;
    sparse_graph *reduced; /* the prepared graph, or a smaller one that this state owns */
    int32_t k, reduced_for;
    window window;
    prover prover;
    ceiling ceiling;
    region_scratch scratch;
    int32_t *gathered, gathered_size; /* the next window */
    int32_t tried;                    /* seeds since the window last moved */
    int32_t seed;                     /* the last one gathered, going down and round */
    uint32_t windows;
    uint64_t next_turn, next_window, work_paid;
} sparse_state;

static int32_t current_size(const sparse_state *self) {
    const window *w = &self->window;
    return w->plex ? w->kernel->size(w->plex) : w->held;
}

/* A window that is all one k-plex has no move left, so nothing must wait for moves there. */
static bool can_move(const sparse_state *self) {
    return current_size(self) < self->window.size;
}

static bool searched_whole(const sparse_graph *g) {
    return g->n <= WHOLE_GRAPH ||
           (g->n <= MAX_WINDOW && (int64_t)g->n * g->n <= 32 * g->offsets[g->n]);
}

/* Starts work on the reduced graph, from the given solution. */
static void begin_graph(sparse_state *self, const int32_t *solution, int32_t size) {
    const sparse_graph *g = self->reduced;
    int32_t bound = sparse_bound(g, self->k);
    bound = bound > self->reduced_for ? bound : self->reduced_for;
    if (!(self->context->bound <= bound))
        self->context->bound = bound;
    prover_reset(&self->prover);
    self->seed = self->tried = self->gathered_size = 0;
    int32_t whole = searched_whole(g) && bound > size ? g->n : 0;
    window_open(&self->window, g->original, whole, solution, size, &self->scratch.work);
}

static void reduce_again(sparse_state *self, int32_t best) {
    sparse_graph *smaller =
        sparse_reduce(self->reduced, self->k, best, self->context, &self->scratch.work);
    if (!smaller)
        return;
    if (self->reduced != self->prepared->reduced)
        sparse_free(self->reduced);
    self->reduced = smaller;
    self->reduced_for = best;
    int32_t size = window_members(&self->window);
    memcpy(self->scratch.list, self->window.members, (size_t)size * sizeof(int32_t));
    begin_graph(self, self->scratch.list, size);
}

static void name_as_in_input(sparse_state *self, int32_t count) {
    for (int32_t i = 0; i < count; i++)
        self->scratch.list[i] = self->reduced->original[self->scratch.list[i]];
}

/* Returns true if it found a better solution. */
static bool prove(sparse_state *self) {
    region_scratch *scratch = &self->scratch;
    int32_t found = prover_advance(&self->prover, self->window.kernel, self->reduced, self->k,
                                   self->reduced_for + 1, scratch, scratch->work + TURN_WORK);
    if (found) {
        window_assign(&self->window, scratch->list, found, &scratch->work);
        prover_reset(&self->prover);
    } else if (self->prover.seed == self->reduced->n) {
        self->context->bound = self->reduced_for;
    }
    return found;
}

/* Returns true if it found a better solution. */
static bool tighten(sparse_state *self) {
    region_scratch *scratch = &self->scratch;
    if (!ceiling_due(&self->ceiling, self->reduced, self->reduced_for,
                     (int32_t)self->context->bound, scratch->work))
        return false;
    int32_t found =
        ceiling_advance(&self->ceiling, self->window.kernel, self->reduced, self->k,
                        self->reduced_for, self->context, scratch, scratch->work + TURN_WORK);
    if (found)
        window_assign(&self->window, scratch->list, found, &scratch->work);
    return found;
}

/* Gathers the next window from the densest end of the order, which may take several turns. While
 * the best is small, every other window looks for a k-plex of 2k - 1 instead. */
static void move_window(sparse_state *self) {
    region_scratch *scratch = &self->scratch;
    int32_t k = self->k, size = self->reduced_for + 1;
    bool small = size - k < k - 1, balls = small && self->windows % 2 == 0;
    int32_t enough = !balls ? 1 : size < BALLS_WINDOW / 4 ? BALLS_WINDOW : 4 * size;
    int32_t room = size < WHOLE_GRAPH / 4 ? WHOLE_GRAPH : MAX_WINDOW;
    enough = enough < room ? enough : room;
    for (uint64_t limit = scratch->work + TURN_WORK; self->gathered_size < enough;) {
        if (self->tried >= self->reduced->n && self->gathered_size)
            break;
        if (scratch->work >= limit) {
            if (small && !balls) {
                self->windows++;
                self->tried = 0;
            }
            return;
        }
        self->tried += self->tried < self->reduced->n;
        self->seed = (self->seed ? self->seed : self->reduced->n) - 1;
        int32_t count =
            balls
                ? region_ball(self->reduced, self->seed, k, size, BALL + size, scratch)
                : region_two_hops(self->reduced, self->seed, k, small ? 2 * k - 1 : size, scratch);
        count = count < room - self->gathered_size ? count : room - self->gathered_size;
        name_as_in_input(self, count);
        memcpy(self->gathered + self->gathered_size, scratch->list,
               (size_t)count * sizeof(int32_t));
        self->gathered_size += count;
    }
    window_open(&self->window, self->gathered, self->gathered_size, NULL, 0, &scratch->work);
    self->next_window = self->context->moves + STAY * (uint64_t)self->window.size;
    self->tried = self->gathered_size = 0;
    self->windows++;
}

static void take_turn(sparse_state *self) {
    ils_context *context = self->context;
    int32_t best = current_size(self) > context->best ? current_size(self) : (int32_t)context->best;
    /* The current solution may be about to leave the window. */
    if (context->report(context, current_size(self)) || best >= context->bound)
        return;
    if (best > self->reduced_for)
        reduce_again(self, best);
    if (best < context->bound && !prove(self) && best < context->bound && !tighten(self) &&
        !searched_whole(self->reduced) && (context->moves >= self->next_window || !can_move(self)))
        move_window(self);
    uint64_t owed = (self->scratch.work - self->work_paid) / WORK_PER_MOVE;
    self->work_paid = self->scratch.work;
    self->next_turn = context->moves + (self->work_paid < PATIENCE ? owed : 8 * owed);
}

static void descend(ils_state *table) {
    sparse_state *self = (sparse_state *)table;
    window *w = &self->window;
    if (w->plex)
        w->kernel->descend(w->plex);
    if (self->context->moves < self->next_turn && can_move(self))
        return;
    take_turn(self);
    if (w->plex)
        w->kernel->descend(w->plex);
}

static void move(ils_state *table, int32_t move, uint32_t count, double strength) {
    window *w = &((sparse_state *)table)->window;
    if (w->plex)
        w->kernel->move(w->plex, move, count, strength);
}

static double objective(ils_state *table) {
    return current_size((sparse_state *)table);
}

/* By input numbers, so that it is the same in every window. */
static uint64_t fingerprint(ils_state *table) {
    window *w = &((sparse_state *)table)->window;
    uint64_t hash = 0;
    for (int32_t i = window_members(w); i--;)
        hash ^= ils_hash((uint64_t)w->members[i]);
    return hash;
}

static void save(ils_state *table, void *snapshot) {
    window *w = &((sparse_state *)table)->window;
    int32_t *list = snapshot;
    list[0] = window_members(w);
    memcpy(list + 1, w->members, (size_t)list[0] * sizeof *list);
}

static void restore(ils_state *table, const void *snapshot) {
    sparse_state *self = (sparse_state *)table;
    const int32_t *list = snapshot;
    window_assign(&self->window, list + 1, list[0], &self->scratch.work);
}

static void destroy(void *table) {
    sparse_state *self = table;
    if (self->reduced != self->prepared->reduced)
        sparse_free(self->reduced);
    window_free(&self->window);
    prover_reset(&self->prover);
    ceiling_free(&self->ceiling);
    free(self->scratch.list);
    free(self->scratch.marks);
    free(self->gathered);
    free(self);
}

ils_state *kplex_sparse_new(ils_context *context, int32_t instruction_set,
                            const kplex_prepared *prepared) {
    sparse_state *self = ils_new(sizeof *self);
    if (!self)
        return NULL;
    self->context = context;
    self->prepared = prepared;
    self->reduced = prepared->reduced;
    self->k = prepared->k;
    self->reduced_for = prepared->size;
    self->window = (window){.kernel = supported_kernel(instruction_set),
                            .graph = &prepared->input,
                            .context = context,
                            .k = prepared->k};
    self->scratch.list = calloc((size_t)prepared->input.n, sizeof(int32_t));
    self->scratch.marks = calloc((size_t)prepared->reduced->n + 1, sizeof(int32_t));
    self->gathered = calloc(MAX_WINDOW, sizeof(int32_t));
    if (!window_init(&self->window) || !self->scratch.list || !self->scratch.marks ||
        !self->gathered) {
        destroy(self);
        return NULL;
    }
    begin_graph(self, prepared->greedy, prepared->size);
    self->table = (ils_state){.component = {ILS_ABI_VERSION, destroy},
                              .snapshot_size = ((size_t)context->bound + 1) * sizeof(int32_t),
                              .move = move,
                              .descend = descend,
                              .objective = objective,
                              .fingerprint = fingerprint,
                              .save = save,
                              .restore = restore};
    return &self->table;
}
