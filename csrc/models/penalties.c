#include "models/walker.h"

/* A single weight settles where the walker is feasible once in `tolerance` times. It rises far more
 * slowly than it falls, since wider swings do harm on knapsacks.
 *
 * With parts or lists it is steered by how many are violated, so that one which is stuck does not
 * drive up the rest. The aim is `tolerance` at a cycle's start, and this share of it at its end. */
#define LAST_TOLERANCE 0.12
#define MAX_HASTE 20.0

bool penalties_init(penalties *g, int32_t count, arena *a) {
    g->count = count;
    if (!RESERVE(a, g->of, count) || !RESERVE(a, g->violated, count) || !RESERVE(a, g->rank, count))
        return false;
    memset(g->rank, -1, (size_t)count * sizeof *g->rank);
    penalties_level(g);
    return true;
}

void penalties_level(penalties *g) {
    for (int32_t number = 0; number < g->count; number++)
        g->of[number] = 1;
    g->epoch++;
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
    /* The scale is worked into the factors long before they overflow. */
    if (g->scale > ROUNDING)
        return;
    for (int32_t other = 0; other < g->count; other++)
        g->of[other] = g->of[other] * g->scale + ROUNDING;
    g->epoch++;
    g->total = g->count;
    g->scale = 1;
}

static void raise_violated(walker *w, uint64_t evaluations) {
    penalties *g = &w->penalties;
    if ((g->evaluations += evaluations) < (uint64_t)g->violated_count)
        return;
    double each = (double)g->evaluations / most_of(g->violated_count, 1);
    double breadth = w->lists ? w->options.breadth : breadth_of(w->spaces, REASSIGN);
    double growth = w->options.growth * (w->phase == CLOSING ? 1 + w->options.urgency : 1);
    for (int32_t at = 0; at < g->violated_count; at++) {
        int32_t number = g->violated[at];
        /* A part that has all positions would otherwise never gain weight. */
        double length = w->lists ? w->lists->all[number].now.length
                                 : fmin(w->parts->all[number].length, w->parts->usual_length);
        raise_factor(g, number, fmin(growth * each / (breadth * (length + 1)), 1));
    }
    g->evaluations = 0;
}

static double factor_by_count(walker *w, double pace, double progress) {
    penalties *g = &w->penalties;
    double last = LAST_TOLERANCE * w->options.tolerance;
    double first = fmin(w->options.tolerance, 0.7 * g->count);
    double aim = first * pow(last / first, progress);
    g->infeasible_at = feasible(w->now) ? g->infeasible_at : w->context->moves;
    double feasible_sweeps = (double)(w->context->moves - g->infeasible_at) / w->size;
    double haste = fmin(1 + w->options.haste * feasible_sweeps, MAX_HASTE);
    return exp(fmin(haste * pace, 1) * fmin(g->violated_count / aim - 1, 3));
}

void penalties_adapt(walker *w, uint64_t evaluations, double progress) {
    if (w->phase == POLISHING)
        return;
    if (is_in_pieces(w))
        raise_violated(w, evaluations);
    /* A weight that keeps the walker from nothing could fall without limit, and unnoticed. */
    bool idle = feasible(w->now) && !w->penalties.restrained;
    w->penalties.restrained = false;
    if (ignores_cost(w) || idle || !evaluations || !is_constrained(w))
        return;
    double pace = (double)evaluations / w->size / w->options.inertia;
    double factor = is_in_pieces(w)
                        ? factor_by_count(w, pace, progress)
                        : 1 + fmin(pace, 1) * (1 / w->options.tolerance - feasible(w->now));
    w->penalties.common = clamp(w->penalties.common * factor, 1 / VAST, VAST);
}
