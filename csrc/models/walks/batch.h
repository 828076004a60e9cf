/* The inner loop of an annealing walk. Each neighbourhood gets its own copy. */
#ifndef MODELS_BATCH_H
#define MODELS_BATCH_H

#include <float.h>

#include "models/model.h"

/* An exponential variate with mean 1, to within 0.06: the bits of a double are nearly its log. */
INLINED double exponential(uint32_t bits) {
    union {
        double number;
        int64_t bits;
    } u = {bits + 1.0};
    return (double)(((int64_t)(1023 + 32) << 52) - u.bits) * (M_LN2 / 0x1p52);
}

/* A cautious descent keeps to feasible solutions, and raises the weight until that would do the
 * same. A repair takes no step that only adds to the cost. */
static bool spoils_descent(walker *w, trial t) {
    double gain = w->now.cost - t.next.cost;
    if (w->phase == REPAIRING)
        return t.loss == 0 && gain < 0;
    if (w->phase != CAUTIOUS || !feasible(w->now) || feasible(t.next))
        return false;
    w->penalties.common = fmax(w->penalties.common, weight_against(gain, t.next.violation));
    return true;
}

/* Returns whether the move has led somewhere new. */
INLINED bool take(model *self, neighbourhood *nb, const descriptor *type, move m, trial t) {
    walker *w = &self->walker;
    nb->strayed |= !feasible(w->now);
    nb->mending |= t.next.violation != w->now.violation;
    step(w, nb, type, m, t.next);
    if (t.loss < 0 && (is_seeking(w) || beats_best(w, t.next)))
        self->cooling.descent.improved = w->context->moves;
    bool is_new = note_taken(&self->memory, nb, w->hash, type->kind, m, t.loss != 0);
    if (fabs(t.loss) < sqrt(VAST)) {
        self->headway.gain -= t.loss;
        self->headway.swing += is_new * fabs(t.loss);
    }
    return is_new;
}

INLINED void batch(model *self, neighbourhood *nb, const descriptor *type, double heat,
                   uint32_t tries) {
    walker *w = &self->walker;
    const space *s = nb->space;
    shape kind = type->kind;
    memory *p = &self->memory;
    bool descending = is_descending(w), remembers = type->numbered && w->options.skipping != 0;
    double temperature = heat * temperature_of(&self->cooling, w);
    double bar = remembers ? temperature / w->options.skipping : 0;
    uint32_t tried = 0, taken = 0; /* of the worsening moves */
    uint64_t before = w->context->moves;
    for (move m; tries-- && !w->over && w->meter.polled <= self->deadline;) {
        if (!type->propose(w, nb, kind, &m))
            continue;
        uint64_t bits = ils_random_bits(&w->context->rng);
        float *remembered = remembers ? last_loss(p, s, kind, m) : NULL;
        if (remembers && looks_hopeless(*remembered, bar, (uint16_t)(bits >> 8))) {
            tried++;
            tries++; /* A skip is so quick that it does not count towards the batch. */
            continue;
        }
        double limit = temperature * exponential((uint32_t)(bits >> 32));
        trial t = try_move(w, nb, type, m, limit);
        if (remembers)
            *remembered = (float)(t.loss < 0 ? 0 : t.loss < FLT_MAX ? t.loss : FLT_MAX);
        tried += t.loss > 0 && t.loss < INFINITY;
        if (descending && t.loss <= limit && spoils_descent(w, t))
            continue;
        if (t.loss <= limit || beats_best(w, t.next) > beats_best(w, w->now))
            taken += take(self, nb, type, m, t) && t.loss > 0;
        else if (descending && t.loss < DBL_MAX && w->phase != CLOSING &&
                 (is_seeking(w) || t.loss > TINY * fabs(w->now.cost)))
            first_descent_refuse(&self->cooling.descent, t.loss);
    }
    double effort = w->lists && tried ? (double)(w->context->moves - before) / tried : 1;
    double disorder = w->lists && !w->lists->ordered ? w->options.disorder : 1;
    double breadth = type->compound ? 1
                     : type->narrow ? w->options.breadth * disorder
                     : s            ? breadth_of(s, kind)
                                    : w->size;
    cooling_steer(self, &nb->ease, heat, breadth, effort, tried, taken);
}

#endif
