#include "models/walker.h"

#include <time.h>

/* The clock is read after at most this much work, and sooner if that takes longer than POLL_TIME.
 */
enum { MAX_POLL_INTERVAL = 128 };
#define POLL_TIME 1e-4
#define BREATH_TIME 0.05
/* Sums of deltas may be off by this share of the largest value on the way. */
#define ROUNDING 1e-9
/* They are audited at each new best, and after this many evaluations of each position. */
enum { AUDIT_SWEEPS = 64 };
/* A report copies x and may audit it. With deltas they are rationed to one in n moves, after a
 * burst of this many, or a large problem would spend its time on them. */
enum { REPORT_BURST = 64 };
/* The weight settles where the walker is feasible for this share of the time. It can change by a
 * factor of e in WEIGHT_SWEEPS evaluations of each position. */
#define FEASIBLE_SHARE 0.05
#define WEIGHT_SWEEPS 3.0
#define MAX_WEIGHT 1e150

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void copy_to_shown(walker *w) {
    memcpy(w->shown, w->space.x, (size_t)w->space.n * sizeof *w->shown);
    w->shown_hash = w->space.hash;
}

static void start_at_random(walker *w) {
    space *s = &w->space;
    ils_rng *rng = &w->context->rng;
    for (int32_t i = 0; i < s->n; i++) {
        if (w->spec->kind == MODEL_PERMUTATION) {
            s->x[i] = i;
            swap_at(s->x, i, below(rng, i + 1));
        } else {
            int32_t values = s->sorted ? 2 : s->values[i];
            s->x[i] = below(rng, values);
            s->most_values = values > s->most_values ? values : s->most_values;
        }
    }
    set_solution(s, s->x);
}

bool walker_init(walker *w, ils_context *context, const model_spec *spec) {
    size_t room = (size_t)spec->size + 1;
    *w = (walker){.context = context,
                  .spec = spec,
                  .space = {.n = spec->size, .values = spec->values},
                  .seeking = true,
                  .shown_value = {INFINITY, INFINITY},
                  .ahead = true,
                  .weight = 1,
                  .poll_interval = 1,
                  .born = seconds()};
    w->space.x = calloc(room, sizeof *w->space.x);
    w->shown = calloc(room, sizeof *w->shown);
    if (spec->kind == MODEL_BINARY) {
        if (!(w->space.sorted = calloc(2 * room, sizeof *w->space.sorted)))
            return false;
        w->space.rank = w->space.sorted + room;
    }
    if (!w->space.x || !w->shown)
        return false;
    start_at_random(w);
    copy_to_shown(w);
    walker_begin(w);
    walker_audit(w);
    walker_end(w);
    return true;
}

void walker_free(walker *w) {
    free(w->space.x);
    free(w->space.sorted);
    free(w->shown);
}

void walker_fail(walker *w, model_fault fault, const model_call *call, move m) {
    w->over = true;
    if (w->status.fault)
        return;
    w->status = (model_status){.fault = fault, .call = call, .i = m.i, .j = m.j, .k = m.k};
    copy_to_shown(w);
}

void walker_poll(walker *w) {
    double now = seconds();
    if (now - w->polled > POLL_TIME)
        w->poll_interval = 1;
    else if (w->poll_interval < MAX_POLL_INTERVAL)
        w->poll_interval *= 2;
    w->until_poll = w->poll_interval;
    w->polled = now;
    w->over |= w->context->stopped(w->context);
    if (now - w->breathed > BREATH_TIME && w->spec->breathe.function) {
        w->breathed = now;
        whole(w, &w->spec->breathe);
    }
}

void walker_begin(walker *w) {
    w->polled = w->breathed = seconds();
    w->over = w->status.fault || w->space.n == 0 || w->context->stopped(w->context);
}

static bool agrees(const walker *w, double summed, double exact) {
    return summed == exact || fabs(summed - exact) <= ROUNDING * fmax(w->largest, fabs(summed));
}

void walker_audit(walker *w) {
    value exact = {whole(w, &w->spec->objective), 0};
    if (w->spec->violation.function)
        exact.violation = whole(w, &w->spec->violation);
    count_evaluation(w, WHOLE_WORK);
    if (w->unaudited &&
        !(agrees(w, w->now.cost, exact.cost) && agrees(w, w->now.violation, exact.violation)))
        walker_fail(w, MODEL_BAD_DELTA, w->unaudited, (move){0, 0, 0});
    w->now = exact;
    w->unaudited = NULL;
    w->audited = w->context->moves;
}

/* Returns whether the engine now sees the walker's solution. */
static bool show(walker *w) {
    uint64_t since = w->context->moves - w->audited;
    if (w->unaudited &&
        (w->seeking || beats_best(w, w->now) || since > AUDIT_SWEEPS * (uint64_t)w->space.n))
        walker_audit(w);
    bool nearer = w->seeking && w->now.violation < w->shown_value.violation;
    if (w->status.fault || !(feasible(w->now) || nearer))
        return false;
    copy_to_shown(w);
    w->shown_value = w->now;
    w->ahead = false;
    return feasible(w->now);
}

static bool may_report(walker *w) {
    uint64_t n = (uint64_t)w->space.n, moves = w->context->moves;
    if (w->unaudited && w->reports_at > moves + REPORT_BURST * n)
        return false;
    w->reports_at = (w->reports_at > moves ? w->reports_at : moves) + (w->unaudited ? n : 0);
    return true;
}

void walker_leave(walker *w, value next) {
    ils_context *context = w->context;
    if (w->seeking) {
        if (w->now.violation < w->shown_value.violation && may_report(w))
            show(w);
    } else if (feasible(w->now)) {
        bool record = beats_best(w, w->now);
        if ((record || !feasible(next)) && may_report(w) && show(w) && record)
            w->over |= context->report(context, -context->sense * w->now.cost);
    }
}

void walker_end(walker *w) {
    if (w->ahead && show(w))
        w->seeking = false;
}

void walker_place(walker *w, const void *x, double cost) {
    if (w->status.fault)
        return;
    set_solution(&w->space, x);
    w->now = (value){cost, 0};
    copy_to_shown(w);
    w->shown_value = w->now;
    w->ahead = false;
    w->seeking = false;
}

void walker_adapt_weight(walker *w, uint64_t evaluations) {
    if (w->seeking || !w->spec->violation.function || !evaluations)
        return;
    double pace = fmin((double)evaluations / (WEIGHT_SWEEPS * w->space.n), 1);
    w->weight *= 1 + pace * (FEASIBLE_SHARE - feasible(w->now));
    w->weight = fmin(fmax(w->weight, 1 / MAX_WEIGHT), MAX_WEIGHT);
}
