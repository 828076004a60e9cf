/* The k-plex problem on a sparse graph. The moves act on a window into the graph that the exact
 * search has reduced, and between iterations the window moves on. */
#include <string.h>

#include "kplex/exact/exact.h"
#include "kplex/sparse/window.h"

enum {
    /* A reduced graph of up to this many vertices is searched whole. */
    WHOLE_GRAPH = 4096,
    /* For k-plexes below 2k - 1 vertices, a window is a union of balls. */
    BALL = 96,
    BALLS_WINDOW = 512,
    /* The window stays for this many moves for each of its vertices. */
    STAY = 16
};

typedef struct sparse_state {
    kplex_state base;
    ils_context *context;
    const question *question; /* the proof's, whose graph the window is on */
    int32_t opened_for;       /* the question's size when the window was put on its graph */
    window window;
    region_scratch scratch;
    int32_t *gathered, gathered_size; /* the next window */
    int32_t tried;                    /* seeds since the window last moved */
    int32_t seed;                     /* the last one gathered, going down and round */
    uint32_t windows;
    uint64_t next_window;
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

/* Starts work on a newly reduced graph, from the given solution. */
static void begin_graph(sparse_state *self, const int32_t *solution, int32_t size) {
    const sparse_graph *g = self->question->graph;
    self->opened_for = self->question->size;
    self->seed = self->tried = self->gathered_size = 0;
    int32_t whole = g && searched_whole(g) && self->context->bound > size ? g->n : 0;
    window_open(&self->window, whole ? g->original : solution, whole, solution, size,
                &self->scratch.work);
}

/* Gathers the next window from the densest end of the order, which may take several turns. While
 * the best is small, every other window looks for a k-plex of 2k - 1 instead. */
static void move_window(sparse_state *self) {
    region_scratch *scratch = &self->scratch;
    const sparse_graph *g = self->question->graph;
    int32_t k = self->question->k, size = self->question->size;
    bool small = size - k < k - 1, balls = small && self->windows % 2 == 0;
    int32_t enough = 1;
    if (balls)
        enough = size < BALLS_WINDOW / 4 ? BALLS_WINDOW : 4 * size;
    int32_t room = size < WHOLE_GRAPH / 4 ? WHOLE_GRAPH : MAX_WINDOW;
    enough = enough < room ? enough : room;
    for (uint64_t limit = scratch->work + TURN_WORK; self->gathered_size < enough;) {
        if (self->tried >= g->n && self->gathered_size)
            break;
        if (scratch->work >= limit) {
            if (small && !balls) {
                self->windows++;
                self->tried = 0;
            }
            return;
        }
        self->tried += self->tried < g->n;
        self->seed = (self->seed ? self->seed : g->n) - 1;
        int32_t sought = small ? 2 * k - 1 : size;
        int32_t count = balls ? region_ball(g, self->seed, k, size, BALL + size, scratch)
                              : region_two_hops(g, self->seed, k, sought, scratch);
        count = count < room - self->gathered_size ? count : room - self->gathered_size;
        for (int32_t i = 0; i < count; i++)
            self->gathered[self->gathered_size++] = g->original[scratch->list[i]];
    }
    window_open(&self->window, self->gathered, self->gathered_size, NULL, 0, &scratch->work);
    self->next_window = self->context->moves + STAY * (uint64_t)self->window.size;
    self->tried = self->gathered_size = 0;
    self->windows++;
}

/* Gathering and building windows may take as long as the moves in them, and no longer. */
static void take_turn(sparse_state *self) {
    ils_context *context = self->context;
    exact *proofs = &self->base.exact;
    window *w = &self->window;
    bool idle = !can_move(self);
    int32_t found = exact_turn(proofs, idle);
    if (self->opened_for != self->question->size) {
        int32_t size = window_members(w);
        memcpy(self->scratch.list, w->members, (size_t)size * sizeof(int32_t));
        begin_graph(self, self->scratch.list, size);
    }
    bool paid = self->scratch.work <= context->moves * WORK_PER_MOVE + TURN_WORK;
    if (found)
        window_assign(w, proofs->scratch.list, found, &self->scratch.work);
    else if (context->best < context->bound && !searched_whole(self->question->graph) &&
             (!can_move(self) || (paid && context->moves >= self->next_window)))
        move_window(self);
}

static void descend(ils_state *table) {
    sparse_state *self = (sparse_state *)table;
    window *w = &self->window;
    if (w->plex)
        w->kernel->descend(w->plex);
    /* The current solution may be about to leave the window. */
    if (self->context->report(self->context, current_size(self)) || !self->question->graph)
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
    exact_free(&self->base.exact);
    window_free(&self->window);
    region_scratch_free(&self->scratch);
    free(self->gathered);
    free(self);
}

/* No k-plex is larger than the highest degree allows. */
static int32_t degree_bound(const sparse_graph *g, int32_t k) {
    int32_t highest = 0;
    for (int32_t v = 0; v < g->n; v++)
        highest = degree_of(g, v) > highest ? degree_of(g, v) : highest;
    return highest < g->n - k ? highest + k : g->n;
}

ils_state *sparse_state_new(ils_context *context, const plex_kernel *kernel,
                            const kplex_prepared *prepared) {
    sparse_state *self = ils_new(sizeof *self);
    if (!self)
        return NULL;
    self->context = context;
    self->question = &self->base.exact.proof.question;
    self->window =
        (window){.kernel = kernel, .graph = &prepared->input, .context = context, .k = prepared->k};
    self->gathered = calloc(MAX_WINDOW, sizeof(int32_t));
    if (!window_init(&self->window) || !region_scratch_init(&self->scratch, prepared->input.n) ||
        !self->gathered || !exact_init(&self->base.exact, kernel, context, prepared)) {
        destroy(self);
        return NULL;
    }
    if (!prepared->reduced)
        exact_bound(&self->base.exact, degree_bound(&prepared->input, prepared->k));
    begin_graph(self, prepared->greedy, prepared->size);
    self->base.table = (ils_state){.component = {ILS_ABI_VERSION, destroy},
                                   .snapshot_size = ((size_t)context->bound + 1) * sizeof(int32_t),
                                   .move = move,
                                   .descend = descend,
                                   .objective = objective,
                                   .fingerprint = fingerprint,
                                   .save = save,
                                   .restore = restore};
    return &self->base.table;
}
