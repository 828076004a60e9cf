/* The bookkeeping of one run, shared by the C loop and the Python loop. */
#ifndef ILS_RUN_H
#define ILS_RUN_H

#include "ilskit.h"

#define ILS_TIMELINE_SIZE 256
#define ILS_LOG_SIZE 1024

typedef enum ils_stop {
    ILS_RUNNING,
    ILS_STOP_OPTIMAL,
    ILS_STOP_TARGET,
    ILS_STOP_MOVES,
    ILS_STOP_ITERATIONS,
    ILS_STOP_STAGNATION,
    ILS_STOP_STUCK,
    ILS_STOP_TIME,
    ILS_FAULT_ARM,
    ILS_FAULT_POOL,
    ILS_FAULT_REWARD,
    ILS_FAULT_OBJECTIVE
} ils_stop;

/* The totals of one action. Python reads an array of these as five interleaved columns. */
typedef struct ils_tally {
    uint64_t chosen;
    double earned, cost;
    uint64_t accepted, new_bests;
} ils_tally;

typedef struct ils_log_row {
    ils_outcome outcome;
    double reward, time, best;
} ils_log_row;

typedef struct ils_run {
    ils_context context; /* first, so that a context is also its run */
    ils_outcome outcome;
    ils_stop stop;
    bool improved;  /* a new best that Python has not yet seen */
    bool returning; /* a strategy has asked to return to the best */
    bool keeps_all; /* there is no acceptance rule to wait for, so observing settles too */
    bool timed;     /* the time limit is the only budget, so strategies may see the clock */

    uint64_t iteration_limit, stagnation_limit;
    double target, started, deadline;
    uint64_t pause_moves; /* a slice ends here, or at pause_time */
    double pause_time;
    /* NULL, or a call that lets signals be handled. Work that outlasts its slice makes it now and
     * then, through context.stopped. */
    void (*heed)(struct ils_run *self);
    double heed_time;

    uint64_t iterations, idle_iterations;
    uint64_t under_way; /* the number of the open iteration; 0 during the first descent */
    uint64_t choices;   /* iterations in which the selector had two arms or more */
    double now;         /* the latest reading of the clock */
    uint64_t moves_before, moves_at_clock;
    double peak, best_before;
    uint64_t best_iteration, best_moves;
    double best_time;
    void *best_snapshot, *current_snapshot;

    uint32_t *visited;
    ils_tally *tallies; /* per action */

    /* NULL, or ILS_LOG_SIZE rows that the caller owns. It must empty them after every slice. */
    ils_log_row *log;
    uint32_t logged;

    /* The action of every timeline_stride-th iteration. The stride doubles to keep memory flat. */
    int32_t timeline[ILS_TIMELINE_SIZE];
    uint32_t timeline_size;
    uint64_t timeline_stride;
} ils_run;

double ils_clock(void);
uint64_t ils_run_random_bits(ils_run *run);
double ils_run_random_unit(ils_run *run);

/* A run without limits, or NULL. */
ils_run *ils_run_new(uint64_t seed, int32_t sense, int32_t actions);
void ils_run_free(ils_run *run);
bool ils_run_attach(ils_run *run, ils_state *state);

/* Records the first local optimum. */
void ils_run_begin(ils_run *run, double objective, uint64_t fingerprint);
/* Starts a slice that lasts about this many seconds. */
void ils_run_resume(ils_run *run, double seconds);
/* Records an iteration's local optimum and fills in run->outcome. Returns run->improved. */
bool ils_run_observe(ils_run *run, int32_t arm, int32_t arms, int32_t action, double objective,
                     uint64_t fingerprint);
/* Completes run->outcome, once the state holds the solution that was kept. Not for a run that
 * keeps all. */
void ils_run_settle(ils_run *run, bool accepted);
/* Closes an iteration. Returns true if the slice goes on. If run->returning is set it does not, and
 * the caller must restore the best solution and clear the flag. */
bool ils_run_conclude(ils_run *run, double reward);

/* Iterates until the run stops, the slice ends or the best improves. `acceptance` is NULL to keep
 * every local optimum. */
void ils_run_slice(ils_run *run, ils_perturbation *perturbation, ils_selector *selector,
                   ils_reward *reward, ils_pool *pool, ils_acceptance *acceptance);

#endif
