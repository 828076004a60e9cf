#include "models/walks/penalties.h"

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

static void raise_violated(walker *w, uint64_t evaluations) {
    weights *g = &w->weights;
    if ((g->evaluations += evaluations) < (uint64_t)g->violated_count)
        return;
    double each = (double)g->evaluations / most_of(g->violated_count, 1);
    double options = w->lists ? ITEM_OPTIONS : most_of(w->spaces->most_values - 1, 1);
    for (int32_t at = 0; at < g->violated_count; at++) {
        int32_t number = g->violated[at];
        int32_t length = w->lists ? w->lists->all[number].now.length : w->parts->all[number].length;
        weights_raise(g, number, fmin(PART_GROWTH * each / (options * (length + 1)), 1));
    }
    g->evaluations = 0;
}

static double factor_by_count(walker *w, double sweeps) {
    double first = fmin(FIRST_VIOLATED, 0.7 * w->weights.count);
    double aim = first * pow(LAST_VIOLATED / first, w->progress);
    w->infeasible_at = feasible(w->now) ? w->infeasible_at : w->context->moves;
    double feasible_sweeps = (double)(w->context->moves - w->infeasible_at) / w->size;
    double haste = fmin(1 + feasible_sweeps / HASTY_SWEEPS, MAX_HASTE);
    double excess = fmin(w->weights.violated_count / aim - 1, 3);
    return exp(fmin(haste * sweeps / COMMON_SWEEPS, 1) * excess);
}

static double factor_by_feasibility(const walker *w, double sweeps) {
    return 1 + fmin(sweeps / WEIGHT_SWEEPS, 1) * (FEASIBLE_SHARE - feasible(w->now));
}

void adapt_weights(walker *w, uint64_t evaluations) {
    if (w->strict)
        return;
    if (is_in_pieces(w))
        raise_violated(w, evaluations);
    /* A weight that keeps the walker from nothing could fall without limit, and unnoticed. */
    bool idle = feasible(w->now) && !w->restrained;
    w->restrained = false;
    if (w->seeking || idle || !evaluations || !is_constrained(w))
        return;
    double sweeps = (double)evaluations / w->size;
    w->weight *= is_in_pieces(w) ? factor_by_count(w, sweeps) : factor_by_feasibility(w, sweeps);
    w->weight = fmin(fmax(w->weight, 1 / MAX_WEIGHT), MAX_WEIGHT);
}
