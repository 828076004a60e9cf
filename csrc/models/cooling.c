#include "models/cooling.h"

#include <math.h>

/* The descent has stalled after this many idle evaluations of each position, if they are also this
 * fraction of all so far. */
enum { IDLE_SWEEPS = 8, IDLE_FRACTION = 8 };
enum { FIRST_CYCLE = 16 }; /* times as long as the descent */

/* The share of the budget within which the short cycles must end. */
#define SHORT_CYCLES 0.2
/* The shares of a cycle for finding the level's mobility, and for the last descent. */
#define LEVELLING 0.1
#define FREEZING 0.02
#define FIRST_GUESS 0.3
#define MIN_MOBILITY 0.005
#define MAX_MOBILITY 4.0
/* The cooling starts at this share of the level's mobility, and lowers it by this factor. */
#define START 0.5
#define RANGE 100.0
/* By how many factors of e the temperature could change within a cycle. */
#define LEVELLING_AGILITY 600.0
#define AGILITY 200.0
#define MAX_ACCEPTANCE 0.3
#define EASE_FADING 0.99
/* A neighbourhood is in use if it has walked within this share of the moves so far. */
#define IN_USE 0.1

static double clamp(double x, double low, double high) {
    return fmin(fmax(x, low), high);
}

void cooling_start(cooling *c, const ils_context *context) {
    *c = (cooling){.descending = true, .started = context->moves, .improved = context->moves};
}

static void end_descent_if_stalled(cooling *c, const ils_context *context, int32_t size,
                                   double cost) {
    uint64_t idle = context->moves - c->improved, length = context->moves - c->started;
    if (idle < IDLE_SWEEPS * (uint64_t)size || idle < length / IDLE_FRACTION || c->small_loss == 0)
        return;
    c->descending = false;
    c->temperature = c->small_loss;
    c->level = cost;
    c->level_mobility = FIRST_GUESS;
    c->cycle_start = context->moves;
    c->cycle_length = FIRST_CYCLE * length;
}

/* Sets the progress, and returns the length of the cycle in moves. */
static double advance(cooling *c, const ils_context *context, bool budgeted) {
    if (!c->last_cycle && context->moves - c->cycle_start >= c->cycle_length) {
        c->cycle_start = context->moves;
        c->cycle_length *= 2;
    }
    double budget = budgeted && context->spent > 0 ? (double)context->moves / context->spent : 0;
    if (!c->last_cycle && budget != 0 && context->moves == c->cycle_start &&
        (double)(c->cycle_start + c->cycle_length) > SHORT_CYCLES * budget) {
        c->last_cycle = true;
        c->spent_before = context->spent;
    }
    if (!c->last_cycle) {
        c->progress = (double)(context->moves - c->cycle_start) / (double)c->cycle_length;
        return (double)c->cycle_length;
    }
    double share = fmax(1 - c->spent_before, 1e-9);
    c->progress = (context->spent - c->spent_before) / share;
    return fmax(share * budget, 1);
}

void cooling_plan(cooling *c, const ils_context *context, int32_t size, double cost,
                  bool budgeted) {
    if (c->descending)
        end_descent_if_stalled(c, context, size, cost);
    if (c->descending)
        return;
    double before = c->progress, length = advance(c, context, budgeted);
    if (c->progress < LEVELLING) {
        /* The steps add up to 10 factors of e, and shrink so that the search settles. */
        double left = 1 - c->progress / LEVELLING;
        double step = clamp(20 * left * (c->progress - before) / LEVELLING, 0, 0.5);
        double moved = c->level_mobility * exp(cost > c->level ? -step : step);
        c->mobility = c->level_mobility = clamp(moved, MIN_MOBILITY, MAX_MOBILITY);
        c->pace = LEVELLING_AGILITY / length;
    } else {
        double cooled = (c->progress - LEVELLING) / (1 - LEVELLING);
        c->mobility = START * c->level_mobility * pow(RANGE, -cooled);
        c->mobility *= cooled > 1 - FREEZING ? 0.01 : 1;
        c->pace = AGILITY / length;
    }
}

static double ease_of(const ease *e) {
    return (e->mobility + 1) / e->tried;
}

/* From 0 to 1: the square of the neighbourhood's ease over that of the easiest in use. */
static double say_of(const cooling *c, const ils_context *context, shape kind) {
    double own = ease_of(&c->eases[kind]), easiest = own;
    for (const ease *e = c->eases; e < c->eases + SHAPES; e++)
        if (e->tried > 0 && (double)e->at > (1 - IN_USE) * (double)context->moves)
            easiest = fmax(easiest, ease_of(e));
    return own < easiest ? (own / easiest) * (own / easiest) : 1;
}

void cooling_steer(cooling *c, const ils_context *context, shape kind, double options,
                   uint32_t tried, uint32_t taken) {
    if (c->descending || !tried)
        return;
    ease *e = &c->eases[kind];
    *e = (ease){.tried = EASE_FADING * e->tried + tried,
                .mobility = EASE_FADING * e->mobility + taken * options,
                .at = context->moves};
    double acceptance = fmin(c->mobility / options, MAX_ACCEPTANCE);
    double step = clamp(c->pace / acceptance, 0.001, 0.2);
    double change =
        say_of(c, context, kind) * clamp(step * (acceptance * tried - taken), -0.5, 0.5);
    c->temperature = clamp(c->temperature * (1 + change), 1e-300, 1e300);
}
