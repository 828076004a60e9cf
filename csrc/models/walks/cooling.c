#include "models/walks/cooling.h"

#include <math.h>

/* The first cycle is this many times as long as the descent. */
enum { FIRST_CYCLE = 16 };

/* The share of the budget within which the short cycles must end. */
#define SHORT_CYCLES 0.2
/* The shares of a cycle for finding the level's mobility, and for the last descent. */
#define LEVELLING 0.1
#define FREEZING 0.02
/* The search for the level's mobility starts from this guess, and keeps within these bounds. */
#define FIRST_GUESS 0.3
#define MIN_MOBILITY 0.005
#define MAX_MOBILITY 4.0
/* The last descent has this share of the mobility that the schedule would give. */
#define FROZEN 0.01
/* The cooling starts at this share of the level's mobility, and lowers it by this factor. */
#define START 0.5
#define RANGE 100.0
#define COMBINED_RANGE 3000.0
#define LISTS_MOBILITY 6.0
/* A polish takes this share of a cycle, and starts at this mobility. */
#define POLISHING 0.15
#define POLISH_MOBILITY 0.03
/* With parts, the floor starts at this share of the level's temperature, and falls by this
 * factor. */
#define FLOOR_START 0.8
#define FLOOR_RANGE 8.0
/* A descent by parts or lists may end after so many evaluations of each position, not counting the
 * cautious ones of the first. It does once its gain is below a share, which for parts is that of
 * the budget spent, twice over. */
enum { PARTS_SWEEPS = 100, LISTS_SWEEPS = 40 };
#define PARTS_GAIN 0.05
#define LISTS_GAIN 0.2
/* By how many factors of e the temperature could change within a cycle. */
#define LEVELLING_AGILITY 600.0
#define AGILITY 200.0
#define MAX_TEMPERATURE 1e300
#define MAX_ACCEPTANCE 0.3
#define EASE_FADING 0.99
/* A neighbourhood is in use if it has walked within this share of the moves so far. */
#define IN_USE 0.1

static double clamp(double x, double low, double high) {
    return fmin(fmax(x, low), high);
}

void cooling_start(cooling *c, const ils_context *context) {
    memset(c->eases, 0, (size_t)c->neighbourhoods * sizeof *c->eases);
    *c = (cooling){.regime = c->regime,
                   .polishes = c->polishes,
                   .ceiling = MAX_TEMPERATURE,
                   .descent = first_descent_at(context),
                   .eases = c->eases,
                   .neighbourhoods = c->neighbourhoods};
}

static bool descent_is_over(cooling *c, const ils_context *context, int32_t size, bool budgeted) {
    first_descent *d = &c->descent;
    if (budgeted && c->regime == BY_PARTS)
        return first_descent_slowed(d, context, PARTS_GAIN + 2 * context->spent) &&
               context->moves - d->calm_from >= PARTS_SWEEPS * (uint64_t)size;
    if (budgeted && c->regime == BY_LISTS)
        return first_descent_slowed(d, context, LISTS_GAIN) &&
               context->moves - d->started >= LISTS_SWEEPS * (uint64_t)size;
    return first_descent_stalled(d, context, size);
}

static void end_descent(cooling *c, const ils_context *context, double level) {
    c->descent.under_way = c->descent.cautious = false;
    c->temperature = c->descent.small_loss;
    c->level = level;
    c->level_mobility = FIRST_GUESS;
    c->cycle_start = context->moves;
    c->cycle_length = FIRST_CYCLE * (context->moves - c->descent.started);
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

/* The steps add up to 10 factors of e, and shrink so that the search settles. */
static void find_level(cooling *c, double cost, double advanced) {
    double left = 1 - c->progress / LEVELLING;
    double step = clamp(20 * left * advanced / LEVELLING, 0, 0.5);
    double moved = c->level_mobility * exp(cost > c->level ? -step : step);
    c->mobility = c->level_mobility = clamp(moved, MIN_MOBILITY, MAX_MOBILITY);
    c->level_temperature += 0.05 * (c->temperature - c->level_temperature);
    c->floor = 0;
}

/* `cooled` runs from 0 to 1. */
static void cool(cooling *c, double first_mobility, double cooled) {
    bool freezing = c->progress > 1 - FREEZING;
    c->mobility = first_mobility * pow(c->regime == COMBINED ? COMBINED_RANGE : RANGE, -cooled);
    c->mobility *= freezing ? FROZEN : 1;
    bool floored = c->regime == BY_PARTS && !freezing && !c->polishing;
    c->floor = floored ? FLOOR_START * c->level_temperature * pow(FLOOR_RANGE, -cooled) : 0;
}

/* A polish is never hotter than at its start, or it would lose the solution that it refines. */
static void set_polishing(cooling *c, bool on) {
    if (on != c->polishing)
        c->ceiling = on ? c->temperature : MAX_TEMPERATURE;
    c->polishing = on;
}

void cooling_plan(cooling *c, const ils_context *context, int32_t size, double cost,
                  bool budgeted) {
    first_descent_review(&c->descent, context, size);
    if (c->descent.under_way) {
        if (!descent_is_over(c, context, size, budgeted) || c->descent.small_loss == 0)
            return;
        end_descent(c, context, budgeted ? -context->sense * context->best : cost);
    }
    double before = c->progress, length = advance(c, context, budgeted);
    c->pace = (c->progress < LEVELLING ? LEVELLING_AGILITY : AGILITY) / length;
    double end = c->polishes && budgeted ? 1 - POLISHING : 1;
    set_polishing(c, end < 1 && c->progress > end);
    if (c->polishing)
        cool(c, POLISH_MOBILITY, (c->progress - end) / POLISHING);
    else if (c->regime == BY_LISTS)
        cool(c, LISTS_MOBILITY, c->progress);
    else if (c->progress < LEVELLING)
        find_level(c, cost, c->progress - before);
    else
        cool(c, START * c->level_mobility, (c->progress - LEVELLING) / (end - LEVELLING));
}

static double ease_of(const ease *e) {
    return (e->mobility + 1) / e->tried;
}

/* From 0 to 1: the square of the neighbourhood's ease over that of the easiest in use. */
static double say_of(const cooling *c, const ils_context *context, int32_t neighbourhood) {
    double own = ease_of(&c->eases[neighbourhood]), easiest = own;
    for (const ease *e = c->eases; e < c->eases + c->neighbourhoods; e++)
        if (e->tried > 0 && (double)e->at > (1 - IN_USE) * (double)context->moves)
            easiest = fmax(easiest, ease_of(e));
    return own < easiest ? (own / easiest) * (own / easiest) : 1;
}

void cooling_steer(cooling *c, const ils_context *context, int32_t neighbourhood, double options,
                   double effort, uint32_t tried, uint32_t taken) {
    if (c->descent.under_way || !tried)
        return;
    ease *e = &c->eases[neighbourhood];
    *e = (ease){.tried = EASE_FADING * e->tried + tried,
                .mobility = EASE_FADING * e->mobility + taken * options,
                .at = context->moves};
    double acceptance = fmin(c->mobility / options, MAX_ACCEPTANCE);
    double step = clamp(effort * c->pace / acceptance, 0.001, 0.2);
    double change =
        say_of(c, context, neighbourhood) * clamp(step * (acceptance * tried - taken), -0.5, 0.5);
    c->temperature =
        clamp(c->temperature * (1 + change), fmax(c->floor, 1 / MAX_TEMPERATURE), c->ceiling);
}
