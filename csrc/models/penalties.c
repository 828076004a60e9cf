#include "models/walker.h"

/* A single weight settles where the walker is feasible for about this share of the time. It can
 * fall by a factor of e in WEIGHT_SWEEPS evaluations of each position, and rises far more slowly.
 * Wider swings do harm on knapsacks. */
#define FEASIBLE_SHARE 0.05
#define WEIGHT_SWEEPS 10.0

/* With parts or lists, the common weight is steered by how many are violated, so that one which is
 * stuck does not drive up the rest. These are the aims at a cycle's start and end. */
#define FIRST_VIOLATED 3.0
#define LAST_VIOLATED 0.36
/* That must be slow, since many parts give way at once. It speeds up, by up to MAX_HASTE, for each
 * HASTY_SWEEPS in which nothing is violated. */
#define COMMON_SWEEPS 100.0
#define HASTY_SWEEPS 2.0
#define MAX_HASTE 20.0
/* A violated part's own weight grows by this share while each of its moves could be tried once. An
 * item counts as having ITEM_OPTIONS. */
#define PART_GROWTH 0.01
#define ITEM_OPTIONS 50

/* The scale is worked into the weights when it gets this small, long before they overflow. */
#define LEAST_SCALE 1e-30

bool penalties_init(penalties *g, int32_t count) {
    size_t room = (size_t)count + 1;
    g->count = count;
    g->of = calloc(room, sizeof *g->of);
    g->violated = calloc(room, sizeof *g->violated);
    g->rank = calloc(room, sizeof *g->rank);
    if (!g->of || !g->violated || !g->rank)
        return false;
    memset(g->rank, -1, room * sizeof *g->rank);
    penalties_level(g);
    return true;
}

void penalties_free(penalties *g) {
    free(g->of);
    free(g->violated);
    free(g->rank);
}

void penalties_level(penalties *g) {
    for (int32_t number = 0; number < g->count; number++)
        g->of[number] = 1;
    g->total = g->count;
    g->scale = 1;
}

/* Adds so many times the average of its own factor and the mean one. The first suits parts of
 * different scales, and the second lets a factor that has faded come back. */
static void raise_factor(penalties *g, int32_t number, double amount) {
    double added = amount * (g->of[number] + 1 / g->scale) / 2;
    g->of[number] += added;
    g->total += added;
    g->scale = g->count / g->total;
    if (g->scale > LEAST_SCALE)
        return;
    for (int32_t other = 0; other < g->count; other++)
        g->of[other] = g->of[other] * g->scale + LEAST_SCALE;
    g->total = g->count;
    g->scale = 1;
}

static void raise_violated(walker *w, uint64_t evaluations) {
    penalties *g = &w->penalties;
    if ((g->evaluations += evaluations) < (uint64_t)g->violated_count)
        return;
    double each = (double)g->evaluations / most_of(g->violated_count, 1);
    double breadth = w->lists ? ITEM_OPTIONS : most_of(w->spaces->most_values - 1, 1);
    for (int32_t at = 0; at < g->violated_count; at++) {
        int32_t number = g->violated[at];
        int32_t length = w->lists ? w->lists->all[number].now.length : w->parts->all[number].length;
        raise_factor(g, number, fmin(PART_GROWTH * each / (breadth * (length + 1)), 1));
    }
    g->evaluations = 0;
}

static double factor_by_count(walker *w, double sweeps, double progress) {
    double first = fmin(FIRST_VIOLATED, 0.7 * w->penalties.count);
    double aim = first * pow(LAST_VIOLATED / first, progress);
    w->penalties.infeasible_at = feasible(w->now) ? w->penalties.infeasible_at : w->context->moves;
    double feasible_sweeps = (double)(w->context->moves - w->penalties.infeasible_at) / w->size;
    double haste = fmin(1 + feasible_sweeps / HASTY_SWEEPS, MAX_HASTE);
    double excess = fmin(w->penalties.violated_count / aim - 1, 3);
    return exp(fmin(haste * sweeps / COMMON_SWEEPS, 1) * excess);
}

static double factor_by_feasibility(const walker *w, double sweeps) {
    return 1 + fmin(sweeps / WEIGHT_SWEEPS, 1) * (FEASIBLE_SHARE - feasible(w->now));
}

void penalties_adapt(walker *w, uint64_t evaluations, double progress) {
    if (w->phase == POLISHING)
        return;
    if (is_in_pieces(w))
        raise_violated(w, evaluations);
    /* A weight that keeps the walker from nothing could fall without limit, and unnoticed. */
    bool idle = feasible(w->now) && !w->penalties.restrained;
    w->penalties.restrained = false;
    if (is_seeking(w) || idle || !evaluations || !is_constrained(w))
        return;
    double sweeps = (double)evaluations / w->size;
    w->penalties.common *=
        is_in_pieces(w) ? factor_by_count(w, sweeps, progress) : factor_by_feasibility(w, sweeps);
    w->penalties.common = fmin(fmax(w->penalties.common, 1 / MAX_WEIGHT), MAX_WEIGHT);
}
