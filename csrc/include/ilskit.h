/* The C interface of ilskit. Header only: a plugin links against nothing.
 *
 * A native component is a struct whose first member is one of the tables below. Allocate it with
 * ils_new, fill in the table and return its address to Python, which destroys it after the run.
 * Keep no global state: runs execute in parallel threads. */
#ifndef ILSKIT_H
#define ILSKIT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

/* Later versions only append fields, so a plugin built against an earlier one keeps working. */
#define ILS_ABI_VERSION 3

/* The start of every table. */
typedef struct ils_component {
    uint32_t abi_version;
    void (*destroy)(void *self);
} ils_component;

typedef struct ils_rng {
    uint64_t state;
} ils_rng;

/* A problem's current solution. Each function adds the moves it makes to context->moves. */
typedef struct ils_state ils_state;
struct ils_state {
    ils_component component;
    size_t snapshot_size;
    /* `move` indexes the problem's `moves`; `strength` is in [0, 1]. Call it through ils_move. */
    void (*move)(ils_state *self, int32_t move, uint32_t count, double strength);
    void (*descend)(ils_state *self);
    double (*objective)(ils_state *self);
    uint64_t (*fingerprint)(ils_state *self);
    /* For the engine only; both are NULL when the state is written in Python. */
    void (*save)(ils_state *self, void *snapshot);
    void (*restore)(ils_state *self, const void *snapshot);
};

typedef struct ils_outcome ils_outcome;

/* What the components of one run share. */
typedef struct ils_context ils_context;
struct ils_context {
    ils_rng rng;
    ils_state *state;
    int32_t sense;   /* +1 to maximise, -1 to minimise */
    int32_t actions; /* how many the perturbation defines */
    uint64_t moves;
    uint64_t move_limit;
    double best;  /* -sense * infinity before the first solution */
    double bound; /* NaN, or a proven bound that the state may tighten at any time */
    /* Offers the solution that a move is passing through, which must be ready for `save`.
     * Returns true if the move should end because the run is over. */
    bool (*report)(ils_context *self, double objective);
    /* True once the run is over. Poll it in work that lasts more than a few milliseconds. */
    bool (*stopped)(ils_context *self);

    /* The engine brings these four up to date between iterations. */
    uint64_t iteration;  /* how many have ended */
    uint64_t stagnation; /* iterations since the last new best */
    double current;      /* the objective that the iteration starts from */
    /* From 0 to 1: the larger share used of the move and iteration budgets, else of the time limit,
     * else 0. */
    double spent;
    const ils_outcome *last; /* the latest outcome; NULL until there is one */
    /* Makes the next iteration start from the run's best solution. */
    void (*return_to_best)(ils_context *self);
    /* A stretch of annealing may set this, which becomes the outcome's. It starts as NaN. */
    double headway;
};

/* What one iteration led to. */
struct ils_outcome {
    double objective; /* of the new local optimum */
    double peak;      /* the better of that and all that the iteration reported */
    double previous;  /* of the solution that was perturbed */
    double best;      /* of the run before this iteration */
    uint64_t iteration;
    uint64_t moves;
    int32_t action;
    int32_t arm;  /* the action's position in the pool */
    int32_t arms; /* the size of the pool */
    bool seen;    /* the local optimum was visited recently */
    /* These two are set once the acceptance rule has answered. */
    bool accepted;
    double cost; /* seconds if a time limit is the only budget, and otherwise moves */
    /* How much a stretch of annealing has done, by its own account: about 1 on average, and
     * negative if it has done harm. NaN for any other action. */
    double headway;
};

typedef struct ils_perturbation ils_perturbation;
struct ils_perturbation {
    ils_component component;
    void (*apply)(ils_perturbation *self, int32_t action);
};

typedef struct ils_selector ils_selector;
struct ils_selector {
    ils_component component;
    /* Called first, and whenever the pool changes. 1 <= arms <= context->actions. */
    void (*reset)(ils_selector *self, int32_t arms);
    int32_t (*select)(ils_selector *self);
    void (*update)(ils_selector *self, int32_t arm, double reward);
};

typedef struct ils_reward ils_reward;
struct ils_reward {
    ils_component component;
    double (*score)(ils_reward *self, const ils_outcome *outcome);
};

typedef struct ils_pool ils_pool;
struct ils_pool {
    ils_component component;
    int32_t size;
    const int32_t *active; /* the action behind each arm */
    /* Returns true if it changed `size` or `active`. */
    bool (*update)(ils_pool *self, const ils_outcome *outcome, double reward);
};

typedef struct ils_acceptance ils_acceptance;
struct ils_acceptance {
    ils_component component;
    bool (*accept)(ils_acceptance *self, const ils_outcome *outcome);
};

/* Inline helpers. */

/* A zeroed component of `size` bytes that is destroyed by `free`, or NULL. */
static inline void *ils_new(size_t size) {
    ils_component *component = (ils_component *)calloc(1, size);
    if (component) {
        component->abi_version = ILS_ABI_VERSION;
        component->destroy = free;
    }
    return component;
}

/* A well-spread hash of x: the output function of SplitMix64 (Steele, Lea and Flood, 2014). */
static inline uint64_t ils_hash(uint64_t x) {
    x += 0x9e3779b97f4a7c15u;
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9u;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebu;
    return x ^ (x >> 31);
}

static inline uint64_t ils_random_bits(ils_rng *rng) {
    uint64_t bits = ils_hash(rng->state);
    rng->state += 0x9e3779b97f4a7c15u;
    return bits;
}

/* Uniform in [0, n), with a bias below n / 2^32. */
static inline uint32_t ils_random_below(ils_rng *rng, uint32_t n) {
    return (uint32_t)((ils_random_bits(rng) >> 32) * n >> 32);
}

/* Uniform in [0, 1). */
static inline double ils_random_unit(ils_rng *rng) {
    return (double)(int64_t)(ils_random_bits(rng) >> 11) / 9007199254740992.0;
}

/* Applies a named move `count` times, or as often as the move budget allows. */
static inline void ils_move(ils_context *context, int32_t move, uint32_t count, double strength) {
    uint64_t left = context->move_limit > context->moves ? context->move_limit - context->moves : 0;
    if (left < count)
        count = (uint32_t)left;
    if (count)
        context->state->move(context->state, move, count, strength);
}

#endif
