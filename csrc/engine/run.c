#include "engine/run.h"

#include <math.h>

#include "common/clock.h"
#include "engine/visited.h"

/* This many iterations in a row without a move mean that no legal move is left. */
enum { STUCK_AFTER = 10000 };
/* Unless every iteration is timed, the C loop reads the clock after this many moves or iterations,
 * whichever comes first. */
enum { CLOCK_MOVES = 128, CLOCK_ITERATIONS = 16 };

/* Work that outlasts its slice lets signals be handled this often. */
#define HEED_SECONDS 0.03

double ils_clock(void) {
    return clock_seconds();
}

uint64_t ils_run_random_bits(ils_run *run) {
    return ils_random_bits(&run->context.rng);
}

double ils_run_random_unit(ils_run *run) {
    return ils_random_unit(&run->context.rng);
}

/* False if b is NaN, which stands for "no target" and "no bound". */
static bool reaches(const ils_run *run, double a, double b) {
    return run->context.sense * a >= run->context.sense * b;
}

/* As `equal` in experiment/reporting/data.py. */
static bool meets_target(const ils_run *run) {
    double best = run->context.best, target = run->target;
    if (reaches(run, best, target))
        return true;
    if (!(fabs(best - target) <= 1e-9 * fabs(target)))
        return false;
    return best != floor(best) || target != floor(target) || fabs(target) > 0x1p53;
}

static ils_stop stop_reason(const ils_run *run) {
    const ils_context *context = &run->context;
    if (run->stop >= ILS_FAULT_ARM)
        return run->stop;
    if (reaches(run, context->best, context->bound))
        return ILS_STOP_OPTIMAL;
    if (meets_target(run))
        return ILS_STOP_TARGET;
    if (context->moves >= context->move_limit)
        return ILS_STOP_MOVES;
    if (run->iterations >= run->iteration_limit)
        return ILS_STOP_ITERATIONS;
    if (run->iterations >= run->best_iteration &&
        run->iterations - run->best_iteration >= run->stagnation_limit)
        return ILS_STOP_STAGNATION;
    if (run->idle_iterations >= STUCK_AFTER)
        return ILS_STOP_STUCK;
    return run->stop;
}

static bool stopped(ils_context *context) {
    ils_run *run = (ils_run *)context;
    double now = run->stop ? 0 : ils_clock();
    if (run->heed && now > run->heed_time) {
        run->heed_time = now + HEED_SECONDS;
        run->heed(run);
    }
    if (!run->stop && now >= run->deadline)
        run->stop = ILS_STOP_TIME;
    return stop_reason(run) != ILS_RUNNING;
}

static bool report(ils_context *context, double objective) {
    ils_run *run = (ils_run *)context;
    if (!isfinite(objective)) {
        run->stop = ILS_FAULT_OBJECTIVE;
        return true;
    }
    if (!reaches(run, run->peak, objective))
        run->peak = objective;
    if (reaches(run, context->best, objective))
        return false;
    if (run->best_snapshot)
        context->state->save(context->state, run->best_snapshot);
    context->best = objective;
    run->best_iteration = run->under_way;
    run->best_moves = context->moves;
    run->best_time = ils_clock();
    run->improved = true;
    return stopped(context);
}

static void return_to_best(ils_context *context) {
    ((ils_run *)context)->returning = true;
}

ils_run *ils_run_new(uint64_t seed, int32_t sense, int32_t actions) {
    ils_run *run = calloc(1, sizeof *run);
    if (!run)
        return NULL;
    run->context = (ils_context){.rng = {ils_hash(seed)},
                                 .sense = sense,
                                 .actions = actions,
                                 .move_limit = UINT64_MAX,
                                 .best = -sense * (double)INFINITY,
                                 .bound = NAN,
                                 .report = report,
                                 .stopped = stopped,
                                 .current = NAN,
                                 .headway = NAN,
                                 .return_to_best = return_to_best};
    run->iteration_limit = run->stagnation_limit = run->pause_moves = UINT64_MAX;
    run->target = NAN;
    run->deadline = run->pause_time = INFINITY;
    run->peak = run->context.best;
    run->timeline_stride = 1;
    run->visited = visited_new();
    run->tallies = calloc((size_t)actions, sizeof *run->tallies);
    if (run->visited && run->tallies)
        return run;
    ils_run_free(run);
    return NULL;
}

void ils_run_free(ils_run *run) {
    free(run->best_snapshot);
    free(run->current_snapshot);
    free(run->visited);
    free(run->tallies);
    free(run);
}

bool ils_run_attach(ils_run *run, ils_state *state) {
    run->context.state = state;
    if (!state->save)
        return true;
    run->best_snapshot = calloc(1, state->snapshot_size + 1);
    run->current_snapshot = calloc(1, state->snapshot_size + 1);
    return run->best_snapshot && run->current_snapshot;
}

static double share(double used, double budget) {
    return used < budget ? used / budget : 1;
}

static double spent(const ils_run *run) {
    const ils_context *context = &run->context;
    if (run->timed)
        return share(run->now - run->started, run->deadline - run->started);
    double moves = 0, iterations = 0;
    if (context->move_limit != UINT64_MAX)
        moves = share((double)context->moves, (double)context->move_limit);
    if (run->iteration_limit != UINT64_MAX)
        iterations = share((double)run->iterations, (double)run->iteration_limit);
    return moves > iterations ? moves : iterations;
}

static void open_iteration(ils_run *run) {
    run->context.iteration = run->iterations;
    run->context.stagnation = run->iterations - run->best_iteration;
    run->context.spent = spent(run);
    run->context.headway = NAN;
    run->under_way = run->iterations + 1;
    run->moves_before = run->context.moves;
    run->best_before = run->context.best;
    run->peak = -run->context.sense * (double)INFINITY;
    run->stop = stop_reason(run);
}

void ils_run_begin(ils_run *run, double objective, uint64_t fingerprint) {
    report(&run->context, objective);
    visited_insert(run->visited, fingerprint);
    run->context.current = objective;
    run->now = ils_clock();
    open_iteration(run);
}

void ils_run_resume(ils_run *run, double seconds) {
    run->now = ils_clock();
    run->pause_time = run->now + seconds;
    run->heed_time = run->pause_time + HEED_SECONDS;
}

bool ils_run_observe(ils_run *run, int32_t arm, int32_t arms, int32_t action, double objective,
                     uint64_t fingerprint) {
    report(&run->context, objective);
    run->outcome = (ils_outcome){.objective = objective,
                                 .peak = run->peak,
                                 .previous = run->context.current,
                                 .best = run->best_before,
                                 .iteration = run->iterations + 1,
                                 .moves = run->context.moves - run->moves_before,
                                 .action = action,
                                 .arm = arm,
                                 .arms = arms,
                                 .seen = visited_insert(run->visited, fingerprint),
                                 .headway = run->context.headway};
    run->context.last = &run->outcome;
    if (run->keeps_all)
        ils_run_settle(run, true);
    return run->improved;
}

void ils_run_settle(ils_run *run, bool accepted) {
    ils_outcome *outcome = &run->outcome;
    outcome->accepted = accepted;
    outcome->cost = (double)outcome->moves;
    if (run->timed) {
        double before = run->now;
        run->now = ils_clock();
        outcome->cost = run->now - before;
    }
}

static void sample_action(ils_run *run) {
    if (run->iterations & (run->timeline_stride - 1))
        return;
    if (run->timeline_size == ILS_TIMELINE_SIZE) {
        run->timeline_size /= 2;
        run->timeline_stride *= 2;
        for (uint32_t i = 0; i < run->timeline_size; i++)
            run->timeline[i] = run->timeline[2 * i];
    }
    run->timeline[run->timeline_size++] = run->outcome.action;
}

static void record(ils_run *run, double reward) {
    const ils_outcome *outcome = &run->outcome;
    ils_tally *tally = &run->tallies[outcome->action];
    tally->chosen++;
    tally->earned += reward;
    tally->cost += outcome->cost;
    tally->accepted += outcome->accepted;
    tally->new_bests += run->best_iteration == run->under_way;
    run->choices += outcome->arms > 1;
    sample_action(run);
    if (run->log && run->logged < ILS_LOG_SIZE)
        run->log[run->logged++] = (ils_log_row){*outcome, reward, ils_clock(), run->context.best};
}

static bool conclude(ils_run *run, double reward, bool read_clock) {
    const ils_outcome *outcome = &run->outcome;
    if (!isfinite(reward) && run->stop < ILS_FAULT_ARM)
        run->stop = ILS_FAULT_REWARD;
    if (run->returning)
        run->context.current = run->context.best;
    else if (outcome->accepted)
        run->context.current = outcome->objective;
    record(run, reward);
    run->idle_iterations = outcome->moves ? 0 : run->idle_iterations + 1;
    run->iterations++;
    open_iteration(run);
    if (run->stop)
        return false;
    if (read_clock && !run->timed) {
        run->now = ils_clock();
        run->moves_at_clock = run->context.moves;
    }
    if (run->now >= run->deadline)
        run->stop = ILS_STOP_TIME;
    return !run->stop && !run->returning && run->now < run->pause_time &&
           run->context.moves < run->pause_moves && run->logged < ILS_LOG_SIZE;
}

bool ils_run_conclude(ils_run *run, double reward) {
    return conclude(run, reward, true);
}

static bool valid_pool(const ils_run *run, const ils_pool *pool) {
    if (pool->size < 1 || pool->size > run->context.actions)
        return false;
    for (int32_t arm = 0; arm < pool->size; arm++)
        if (pool->active[arm] < 0 || pool->active[arm] >= run->context.actions)
            return false;
    return true;
}

/* Keep in step with `iterate` in loop.py. */
void ils_run_slice(ils_run *run, ils_perturbation *perturbation, ils_selector *selector,
                   ils_reward *reward, ils_pool *pool, ils_acceptance *acceptance) {
    ils_state *state = run->context.state;
    const ils_outcome *outcome = &run->outcome;
    run->keeps_all = !acceptance;
    if (acceptance)
        state->save(state, run->current_snapshot);
    for (bool going = true; going && !run->improved;) {
        int32_t arm = selector->select(selector);
        if (arm < 0 || arm >= pool->size) {
            run->stop = ILS_FAULT_ARM;
            return;
        }
        int32_t action = pool->active[arm];
        perturbation->apply(perturbation, action);
        state->descend(state);
        double objective = state->objective(state);
        ils_run_observe(run, arm, pool->size, action, objective, state->fingerprint(state));

        if (acceptance) {
            bool accepted = acceptance->accept(acceptance, outcome);
            if (accepted)
                state->save(state, run->current_snapshot);
            else
                state->restore(state, run->current_snapshot);
            ils_run_settle(run, accepted);
        }

        double score = reward->score(reward, outcome);
        selector->update(selector, arm, score);
        if (pool->update(pool, outcome, score)) {
            if (!valid_pool(run, pool)) {
                run->stop = ILS_FAULT_POOL;
                return;
            }
            selector->reset(selector, pool->size);
        }
        bool read_clock = run->context.moves - run->moves_at_clock >= CLOCK_MOVES ||
                          run->iterations % CLOCK_ITERATIONS == 0;
        going = conclude(run, score, read_clock);
    }
    if (run->returning)
        state->restore(state, run->best_snapshot);
    run->returning = false;
}
