/* The solution that a model's moves change, and what is known of its value.
 *
 * The walker may be infeasible. The engine sees only `shown`, the last feasible place of its path.
 *
 *     solutions/   the kinds of solution and their moves, with no thought of what they cost
 *     pricing/     what a move would cost, by the user's functions
 *     walks/       which moves to try, and which to take
 */
#ifndef MODELS_WALKER_H
#define MODELS_WALKER_H

#include <math.h>

#include "models/pricing/weights.h"
#include "models/solutions/lists.h"
#include "models/solutions/parts.h"

#define MAX_WEIGHT 1e150

typedef struct links links;

/* A move that has been priced: where it leads, and how much worse that is, all weights counted. */
typedef struct trial {
    value next;
    double loss;
} trial;

typedef struct neighbourhood {
    shape kind;
    space *space;
    /* The user's deltas for these moves and for a change of one position. Either may be NULL. */
    const model_call *delta, *single_delta;
} neighbourhood;

typedef struct walker {
    ils_context *context;
    const model_spec *spec;
    int32_t size;  /* the positions or items */
    size_t length; /* of x */
    int64_t *x;    /* for lists, room in which to put one together */
    uint64_t hash;
    value now;

    /* Either `lists` and `links`, or else a space for each decision and perhaps `parts`. */
    space *spaces;
    int32_t decision_count;
    parts *parts;
    lists *lists;
    links *links;

    /* Until there is a feasible solution, `shown` has the least violation and cost is ignored. */
    bool seeking;
    bool repairing; /* it seeks from a given solution, whose cost is worth keeping */
    int64_t *shown;
    value shown_value;
    uint64_t shown_hash;
    bool ahead; /* the walker has moved since `shown` was set */

    /* With parts: the best that has been shown since `kept_cost` was last set to infinity. */
    int64_t *kept;
    double kept_cost;

    bool strict;            /* no gain makes up for a violation */
    double weight;          /* of the violation */
    bool unweighed;         /* nothing has shown its scale yet */
    weights weights;        /* further factors, for the parts or the lists */
    double progress;        /* of the cooling, from 0 to 1 */
    bool restrained;        /* since the weight was last adapted, it has counted against a move */
    uint64_t infeasible_at; /* the move at which it was last seen to be infeasible */
    uint64_t strayed;       /* the move at which it last became infeasible */

    bool unaudited;          /* `now` is a sum of changes, and no longer exact */
    const model_call *delta; /* NULL, or the user's delta that gave some of them */
    uint64_t audited;        /* the move at which it was last exact */
    double largest;          /* magnitude so far, which bounds the rounding */
    uint64_t reports_at;     /* the move up to which reports have used up their allowance */

    double worst; /* the cost of the worst list when the move began: see by_lists.h */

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
/* Puts the walker on a solution. An infinite cost says that it is not feasible. */
void walker_place(walker *w, const void *x, double cost);
/* Makes `now` exact, and faults if the deltas have led elsewhere. */
void walker_audit(walker *w);
/* Keeps the walker's solution, if it is worth keeping, before it steps to a worse one. */
void walker_leave(walker *w, value next);
void walker_poll(walker *w);
void walker_fail(walker *w, model_fault fault, const model_call *call);

/* Returns false, for the caller to pass on. */
static inline bool out_of_memory(walker *w) {
    walker_fail(w, MODEL_NO_MEMORY, NULL);
    return false;
}

/* Whether the value is a sum over parts or lists, each of which has a weight of its own. */
INLINED bool is_in_pieces(const walker *w) {
    return w->weights.count;
}

/* The work of copying and auditing the solution, in evaluations. */
static inline uint64_t bulk_of(const walker *w) {
    return (uint64_t)w->size + (uint64_t)w->weights.count;
}

static inline bool feasible(value v) {
    return v.violation == 0 && v.cost < INFINITY;
}

static inline bool is_constrained(const walker *w) {
    bool constrained = w->spec->violation.function;
    for (int32_t term = 0; term < w->spec->parts.term_count; term++)
        constrained |= w->spec->parts.terms[term].is_violation;
    return constrained;
}

/* A weight at which a violation safely outweighs the gain that it buys. */
INLINED double weight_against(double gain, double violation) {
    return 2 * gain / violation;
}

/* What a unit of cost and a unit of violation count for in a loss. */

INLINED double cost_factor(const walker *w) {
    return !w->seeking;
}

INLINED double violation_factor(const walker *w) {
    return w->seeking ? 1 : w->strict ? MAX_WEIGHT : w->weight;
}

INLINED bool beats_best(const walker *w, value v) {
    return v.violation == 0 && v.cost < -w->context->sense * w->context->best;
}

INLINED void count_evaluation(walker *w, int32_t work) {
    w->over |= ++w->context->moves >= w->context->move_limit;
    if ((w->until_poll -= work) <= 0)
        walker_poll(w);
}

#endif
