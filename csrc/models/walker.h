/* The solution that a model's moves change, and its evaluation by the user's functions.
 *
 * The walker may be infeasible. The engine sees only `shown`, the last feasible place of its path.
 */
#ifndef MODELS_WALKER_H
#define MODELS_WALKER_H

#include <math.h>

#include "models/neighbourhoods.h"

/* The cost is the objective with the sign that makes lower better. */
typedef struct value {
    double cost, violation;
} value;

typedef struct walker {
    ils_context *context;
    const model_spec *spec;
    space space;
    value now;

    /* Until there is a feasible solution, `shown` has the least violation and cost is ignored. */
    bool seeking;
    int64_t *shown;
    value shown_value;
    uint64_t shown_hash;
    bool ahead; /* the walker has moved since `shown` was set */

    double weight;    /* of the violation */
    uint64_t strayed; /* the move at which it last became infeasible */

    /* NULL, or the delta by which `now` has changed since the last whole evaluation. */
    const model_call *unaudited;
    uint64_t audited;    /* the move of that evaluation */
    double largest;      /* magnitude so far, which bounds the rounding */
    uint64_t reports_at; /* the move up to which reports have used up their allowance */

    bool over; /* the move must end */
    int32_t until_poll, poll_interval;
    double born, polled, breathed; /* readings of the clock */
    model_status status;
} walker;

/* The work of one evaluation, in the unit of `until_poll`. */
enum { DELTA_WORK = 1, WHOLE_WORK = 8 };

/* Call walker_free even if this fails. */
bool walker_init(walker *w, ils_context *context, const model_spec *spec);
void walker_free(walker *w);
/* Every move starts with `begin` and ends with `end`. */
void walker_begin(walker *w);
void walker_end(walker *w);
/* Puts the walker on a feasible solution. */
void walker_place(walker *w, const void *x, double cost);
/* Evaluates the walker's solution whole, and faults if the deltas have led elsewhere. */
void walker_audit(walker *w);
/* Keeps the walker's solution, if it is worth keeping, before it steps to a worse one. */
void walker_leave(walker *w, value next);
/* After this many evaluations, raises the weight if the walker is infeasible and else lowers it. */
void walker_adapt_weight(walker *w, uint64_t evaluations);
void walker_poll(walker *w);
void walker_fail(walker *w, model_fault fault, const model_call *call, move m);

static inline bool feasible(value v) {
    return v.violation == 0 && v.cost < INFINITY;
}

/* How much worse `next` is than the walker's solution. From one infinitely bad solution to another
 * it is 0, so that the walker drifts until it finds a finite one. */
INLINED double loss(const walker *w, value next) {
    double violation = next.violation - w->now.violation;
    double lost = w->seeking ? violation : next.cost - w->now.cost + w->weight * violation;
    return isnan(lost) ? (w->seeking ? 0 : INFINITY) : lost;
}

INLINED bool beats_best(const walker *w, value v) {
    return v.violation == 0 && v.cost < -w->context->sense * w->context->best;
}

INLINED void count_evaluation(walker *w, int32_t work) {
    w->over |= ++w->context->moves >= w->context->move_limit;
    if ((w->until_poll -= work) <= 0)
        walker_poll(w);
}

/* Returns how many numbers it wrote. After a fault they are infinite, so that no move is taken. */
INLINED int32_t call(walker *w, const model_call *c, move m, double out[2]) {
    int32_t written = w->status.fault ? 0 : c->function(w->space.x, m.i, m.j, m.k, c->data, out);
    bool sound = written == 1 || (written == 2 && out[1] > -INFINITY);
    if (sound && c != &w->spec->violation)
        out[0] *= -w->context->sense;
    if (sound && (c == &w->spec->violation ? out[0] >= 0 : out[0] > -INFINITY))
        return written;
    walker_fail(w, MODEL_BAD_CALL, c, m);
    out[0] = out[1] = INFINITY;
    return 2;
}

INLINED double whole(walker *w, const model_call *c) {
    double out[2];
    call(w, c, (move){0, 0, 0}, out);
    return out[0];
}

/* The delta that serves a neighbourhood, or NULL. A pair of flips or reassignments can do without
 * its own. Deltas need a finite value to add to. */
INLINED const model_call *delta_for(const walker *w, shape kind) {
    const model_spec *spec = w->spec;
    const model_call *own = &spec->deltas[kind - shape_of(spec->kind, 0)];
    if (!own->function && (kind == EXCHANGE || kind == SWAP_VALUES))
        own = spec->deltas;
    return own->function && w->now.cost + w->now.violation < INFINITY ? own : NULL;
}

/* Adds the move's change to `next`, and returns whether that covers the violation. */
INLINED bool add_delta(walker *w, const model_call *delta, move m, value *next) {
    double out[2];
    bool both = call(w, delta, m, out) == 2;
    count_evaluation(w, DELTA_WORK);
    next->cost += out[0];
    if (both) {
        double violation = next->violation + out[1];
        next->violation = violation > 1e-9 * next->violation ? violation : 0;
    }
    return both;
}

/* The value after a move, which is not made. If it is sure to lose more than `limit` and to be no
 * new best, the violation is not asked for, and is given as 0. */
INLINED value price(walker *w, shape kind, move m, double limit) {
    int64_t *x = w->space.x;
    const model_call *delta = delta_for(w, kind);
    value next = w->now;
    bool complete = !w->spec->violation.function;
    if (delta == w->spec->deltas && (kind == EXCHANGE || kind == SWAP_VALUES)) {
        move first = {m.i, (int32_t)x[m.j], (int32_t)x[m.i]};
        bool both = add_delta(w, delta, first, &next);
        if (next.cost + next.violation < INFINITY) {
            apply(x, REASSIGN, first);
            complete |= add_delta(w, delta, (move){m.j, first.k, first.j}, &next) && both;
            undo(x, REASSIGN, first);
        } else {
            delta = NULL;
        }
    } else if (delta) {
        complete |= add_delta(w, delta, m, &next);
    }
    if (!delta) {
        apply(x, kind, m);
        next = (value){whole(w, &w->spec->objective), 0};
        complete = !w->spec->violation.function;
    }
    if (!complete) {
        next.violation = 0;
        if (loss(w, next) <= limit || beats_best(w, next)) {
            if (delta)
                apply(x, kind, m);
            next.violation = whole(w, &w->spec->violation);
            if (delta)
                undo(x, kind, m);
            w->until_poll -= WHOLE_WORK;
        }
    }
    if (!delta) {
        undo(x, kind, m);
        count_evaluation(w, WHOLE_WORK);
    }
    return next;
}

/* Makes a move that `price` has valued. */
INLINED void step(walker *w, shape kind, move m, value next) {
    if (w->status.fault)
        return;
    const model_call *delta = delta_for(w, kind);
    if (w->ahead && (next.cost > w->now.cost || next.violation > w->now.violation))
        walker_leave(w, next);
    if (feasible(w->now) && !feasible(next))
        w->strayed = w->context->moves;
    make(&w->space, kind, m);
    if (delta) {
        w->unaudited = delta;
        w->largest = fmax(w->largest, fabs(w->now.cost) + w->now.violation);
    }
    w->now = next;
    w->ahead = true;
    w->over |= w->seeking && feasible(next);
}

#endif
