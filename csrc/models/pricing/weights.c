#include "models/pricing/weights.h"

/* The scale is worked into the weights when it gets this small, long before they overflow. */
#define LEAST_SCALE 1e-30

bool weights_init(weights *g, int32_t count) {
    size_t room = (size_t)count + 1;
    *g = (weights){.count = count};
    g->of = calloc(room, sizeof *g->of);
    g->violated = calloc(room, sizeof *g->violated);
    g->rank = calloc(room, sizeof *g->rank);
    if (!g->of || !g->violated || !g->rank)
        return false;
    memset(g->rank, -1, room * sizeof *g->rank);
    weights_level(g);
    return true;
}

void weights_free(weights *g) {
    free(g->of);
    free(g->violated);
    free(g->rank);
}

void weights_level(weights *g) {
    for (int32_t number = 0; number < g->count; number++)
        g->of[number] = 1;
    g->total = g->count;
    g->scale = 1;
}

void weights_raise(weights *g, int32_t number, double amount) {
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
