/* The solution that a model's moves change, and what is known of its value.
 *
 *     solutions/   the kinds of solution and their moves, with no thought of what they cost
 *     pricing/     what a move would cost, by the user's functions
 *     walks/       which moves to try, and which to take
 *
 * neighbourhoods.c puts each neighbourhood together from those three. */
#ifndef MODELS_WALKER_H
#define MODELS_WALKER_H

#include "models/incumbent.h"
#include "models/options.h"
#include "models/penalties.h"
#include "models/solutions/lists.h"
#include "models/solutions/parts.h"

typedef struct links links;

typedef enum phase {
    /* Until there is a feasible solution, only the violation counts. */
    REPAIRING,    /* a descent from a given solution, whose cost is worth keeping */
    SEEKING,      /* a descent from a random one */
    SEEKING_WARM, /* the cooling cycles after either */
    FOUND,        /* the next move sets the search up for the objective */
    /* The first descent. At first it keeps to feasible solutions: nothing is known yet of how much
     * a violation should weigh, and with too little it would throw away all that it has. */
    CAUTIOUS,
    DESCENDING,
    COOLING,
    POLISHING, /* the end of a cycle, in which no gain makes up for a violation */
    CLOSING    /* the start of a cycle, which seeks a feasible solution with one list fewer */
} phase;

/* How far the walker's value can be trusted. */
typedef struct audit {
    bool due;                /* it is a sum of changes, and no longer exact */
    const model_call *delta; /* NULL, or the user's delta that gave some of them */
    uint64_t at;             /* the move at which it was last exact */
    double largest;          /* magnitude so far, which bounds the rounding */
} audit;

/* When the clock is read, and what it has said. */
typedef struct meter {
    int32_t until_poll, poll_interval;
    double polled, breathed;
} meter;

struct walker {
    ils_context *context;
    const model_spec *spec;
    options options;
    arena arena;
    phase phase, resumed; /* the second follows once a solution is feasible */

    int32_t size;    /* the positions or items */
    int32_t movable; /* those that are neither pinned nor fixed */
    size_t length;   /* of x */
    int64_t *x;      /* for lists, room in which to put one together */
    uint64_t hash;
    value now;
    /* Either `lists` and `links`, or else a space for each decision and perhaps `parts`. */
    space *spaces;
    parts *parts;
    lists *lists;
    links *links;
    double worst; /* the cost of the worst list when the move began: see by_lists.h */
    struct blend {
        double total, sum;
    } blend; /* what the user's total and the plain sum of the lists count for: see cooling.c */

    penalties penalties;
    incumbent incumbent;
    audit audit;
    meter meter;
    bool over; /* the move must end */
    model_status status;
};

/* The work of an evaluation, where that of a delta or a vain draw is 1. */
enum { WHOLE_WORK = 8 };

/* Call lists_free, if it has lists, and arena_free even if this fails. */
bool walker_init(walker *w, ils_context *context, const model_spec *spec);
/* Every move starts with this, and ends with incumbent_settle. */
void walker_begin(walker *w);
/* Sets the solution, and all that follows from it but `now`. */
void walker_overwrite(walker *w, const void *x);
/* Puts the walker on a solution. An infinite cost says that it is not feasible. */
void walker_place(walker *w, const void *x, double cost);
/* Makes `now` exact, and faults if the deltas have led elsewhere. */
void walker_audit(walker *w);
void walker_poll(walker *w);
/* Returns false, for the caller to pass on. */
bool walker_fail(walker *w, model_fault fault, const model_call *call);

/* In by_parts.c and by_lists.c. They evaluate the pieces that differ from x, or all of them. */
void refresh_parts(walker *w, bool all);
void place_lists(walker *w, const int64_t *x, bool all);
value sum_of_parts(const walker *w);
value sum_of_lists(walker *w);

INLINED bool is_seeking(const walker *w) {
    return w->phase < FOUND;
}

INLINED bool ignores_cost(const walker *w) {
    return is_seeking(w) || w->phase == CLOSING;
}

/* Whether the cooling is at rest. */
INLINED bool is_descending(const walker *w) {
    return w->phase != SEEKING_WARM && w->phase != COOLING && w->phase != POLISHING;
}

/* Whether the value is a sum over parts or lists, each of which has a weight of its own. */
INLINED bool is_in_pieces(const walker *w) {
    return w->penalties.count;
}

/* The work of copying and auditing the solution, in evaluations. */
static inline uint64_t bulk_of(const walker *w) {
    return (uint64_t)w->size + (uint64_t)w->penalties.count;
}

static inline bool is_constrained(const walker *w) {
    bool constrained = w->spec->violation.function;
    for (int32_t term = 0; term < w->spec->parts.term_count; term++)
        constrained |= w->spec->parts.terms[term].is_violation;
    return constrained;
}

/* What a unit of cost and a unit of violation count for in a loss. */
INLINED double cost_factor(const walker *w) {
    return w->phase == CLOSING ? w->penalties.tie_break : !is_seeking(w);
}

INLINED double violation_factor(const walker *w) {
    return ignores_cost(w) ? 1 : w->phase == POLISHING ? VAST : w->penalties.common;
}

INLINED bool beats_best(const walker *w, value v) {
    return v.violation == 0 && v.cost < -w->context->sense * w->context->best;
}

INLINED void count_work(walker *w, int32_t work) {
    if ((w->meter.until_poll -= work) <= 0)
        walker_poll(w);
}

INLINED void count_evaluation(walker *w, int32_t work) {
    w->over |= ++w->context->moves >= w->context->move_limit;
    count_work(w, work);
}

#endif
