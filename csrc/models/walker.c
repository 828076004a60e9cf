#include "models/walker.h"

#include "common/clock.h"
#include "models/pricing/by_lists.h"
#include "models/pricing/by_parts.h"

/* The clock is read after at most this much work, and sooner if that takes over POLL_TIME. */
enum { MAX_POLL_INTERVAL = 128 };
#define POLL_TIME 1e-4
#define BREATH_TIME 0.05
/* Sums of deltas may be off by this share of the largest value on the way. */
#define ROUNDING 1e-9
/* They are audited at each new best, and after this many evaluations of each position. */
enum { AUDIT_SWEEPS = 64 };
/* A violation below this is probably a rounding error in the user's function. */
#define TINY_VIOLATION 1e-12
/* A report copies x and may audit it. With deltas they are rationed to one in n moves, after a
 * burst of this many, or a large problem would spend its time on them. */
enum { REPORT_BURST = 64 };

static void copy_to_shown(walker *w) {
    if (w->lists)
        lists_write(w->lists, w->shown);
    else
        memcpy(w->shown, w->x, w->length * sizeof *w->shown);
    w->shown_hash = w->hash;
}

/* Brings all that follows from x up to date. */
static void refresh_spaces(walker *w, bool all_parts) {
    w->hash = 0;
    for (int32_t at = 0; at < w->spec->decision_count; at++)
        w->hash ^= space_refresh(&w->spaces[at]);
    if (w->parts)
        refresh_parts(w, all_parts);
}

static bool start_spaces(walker *w) {
    const model_spec *spec = w->spec;
    if (!(w->spaces = calloc((size_t)spec->decision_count, sizeof *w->spaces)))
        return false;
    for (int32_t at = 0, offset = 0; at < spec->decision_count; offset += w->spaces[at++].n) {
        w->spaces[at] = (space){.x = w->x + offset, .offset = offset};
        if (!space_init(&w->spaces[at], &spec->decisions[at], &w->context->rng))
            return false;
    }
    if (spec->parts.starts) {
        w->parts = calloc(1, sizeof *w->parts);
        if (!w->parts || !parts_init(w->parts, &spec->parts, w->spaces) ||
            !weights_init(&w->weights, w->parts->count))
            return false;
    }
    refresh_spaces(w, true);
    return true;
}

/* Each item goes to the end of a random list, in a random order. */
static bool start_lists(walker *w) {
    ils_rng *rng = &w->context->rng;
    int32_t count = w->spec->lists.count;
    w->lists = calloc(1, sizeof *w->lists);
    w->links = calloc(1, sizeof *w->links);
    if (!w->lists || !w->links || !lists_init(w->lists, w->size, &w->spec->lists) ||
        !links_init(w->links, w->lists) || !weights_init(&w->weights, count))
        return false;
    int64_t *items = w->shown + count;
    for (int32_t item = 0; item < w->size; item++) {
        w->shown[below(rng, count)]++;
        items[item] = item;
        swap_at(items, item, below(rng, item + 1));
    }
    place_lists(w, w->shown, true);
    return w->status.fault != MODEL_NO_MEMORY;
}

bool walker_init(walker *w, ils_context *context, const model_spec *spec) {
    *w = (walker){.context = context,
                  .spec = spec,
                  .decision_count = spec->decision_count,
                  .seeking = true,
                  .shown_value = {INFINITY, INFINITY},
                  .ahead = true,
                  .kept_cost = INFINITY,
                  .weight = 1,
                  .poll_interval = 1,
                  .status.grazed = NAN,
                  .born = clock_seconds()};
    for (int32_t at = 0; at < spec->decision_count; at++)
        w->size += spec->decisions[at].size;
    w->length = (size_t)w->size + (size_t)spec->lists.count;
    w->x = calloc(w->length + 1, sizeof *w->x);
    w->shown = calloc(w->length + 1, sizeof *w->shown);
    if (!w->x || !w->shown || !(spec->lists.count ? start_lists(w) : start_spaces(w)))
        return false;
    if (w->parts && !(w->kept = calloc(w->length + 1, sizeof *w->kept)))
        return false;
    if (!w->status.fault)
        copy_to_shown(w);
    walker_begin(w);
    walker_audit(w);
    walker_end(w);
    return true;
}

void walker_free(walker *w) {
    for (int32_t at = 0; w->spaces && at < w->decision_count; at++)
        free(w->spaces[at].sorted);
    if (w->parts)
        parts_free(w->parts);
    if (w->lists)
        lists_free(w->lists);
    if (w->links)
        links_free(w->links);
    weights_free(&w->weights);
    free(w->spaces);
    free(w->parts);
    free(w->lists);
    free(w->links);
    free(w->x);
    free(w->shown);
    free(w->kept);
}

void walker_fail(walker *w, model_fault fault, const model_call *call) {
    w->over = true;
    if (!w->status.fault)
        w->status = (model_status){.fault = fault, .call = call, .grazed = NAN};
}

int32_t walker_appeal(walker *w, const model_call *c, bool is_violation, const int64_t *x, move m,
                      int32_t written, double out[2]) {
    if (c->referee && !w->status.fault) {
        out[0] = written ? out[0] : NAN;
        written = c->referee->function(x, m.i, m.j, m.k, c->referee->data, out);
    }
    bool sound = written == 1 || (written == 2 && out[1] > -INFINITY);
    if (sound && !is_violation)
        out[0] *= -w->context->sense;
    if (sound && (is_violation ? out[0] >= 0 : out[0] > -INFINITY))
        return written;
    walker_fail(w, MODEL_BAD_CALL, c);
    out[0] = out[1] = INFINITY;
    return 2;
}

void walker_poll(walker *w) {
    double now = clock_seconds();
    if (now - w->polled > POLL_TIME || w->spec->erratic)
        w->poll_interval = 1;
    else if (w->poll_interval < MAX_POLL_INTERVAL)
        w->poll_interval *= 2;
    w->until_poll = w->poll_interval;
    w->polled = now;
    w->over |= w->context->stopped(w->context);
    if (now - w->breathed > BREATH_TIME && w->spec->breathe.function) {
        w->breathed = now;
        call_on(w, &w->spec->breathe, false, NULL, 0, 0);
    }
}

void walker_begin(walker *w) {
    w->polled = w->breathed = clock_seconds();
    w->worst = w->now.cost;
    w->over = w->status.fault || w->size == 0 || w->context->stopped(w->context);
}

static bool agrees(const walker *w, double summed, double exact) {
    return summed == exact || fabs(summed - exact) <= ROUNDING * fmax(w->largest, fabs(summed));
}

static value exact_value(walker *w) {
    if (w->lists)
        return sum_of_lists(w);
    value exact = w->parts ? sum_of_parts(w) : (value){0, 0};
    if (w->spec->objective.function) {
        exact.cost = whole_cost(w);
        if (w->spec->violation.function)
            exact.violation = whole_violation(w);
    }
    return exact;
}

void walker_audit(walker *w) {
    value exact = exact_value(w);
    if (w->context->moves < w->context->move_limit)
        count_evaluation(w, WHOLE_WORK);
    if (w->delta && !(agrees(w, w->now.cost, exact.cost) &&
                      (w->parts || agrees(w, w->now.violation, exact.violation))))
        walker_fail(w, MODEL_BAD_DELTA, w->delta);
    w->now = exact;
    w->unaudited = false;
    w->delta = NULL;
    w->audited = w->context->moves;
}

/* Returns whether the engine now sees the walker's solution. */
static bool show(walker *w) {
    uint64_t since = w->context->moves - w->audited;
    if (w->unaudited && (w->seeking || beats_best(w, w->now) || since > AUDIT_SWEEPS * bulk_of(w)))
        walker_audit(w);
    bool nearer = w->seeking && w->now.violation < w->shown_value.violation;
    if (w->status.fault || !(feasible(w->now) || nearer))
        return false;
    copy_to_shown(w);
    w->shown_value = w->now;
    w->ahead = false;
    if (w->kept && feasible(w->now) && w->now.cost < w->kept_cost) {
        memcpy(w->kept, w->shown, w->length * sizeof *w->kept);
        w->kept_cost = w->now.cost;
    }
    return feasible(w->now);
}

static bool may_report(walker *w) {
    uint64_t n = bulk_of(w), moves = w->context->moves;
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

/* Reports the walker's solution after a bad call, when `show` no longer does. */
static void rescue(walker *w) {
    copy_to_shown(w);
    w->shown_value = w->now;
    w->context->report(w->context, -w->context->sense * w->now.cost);
}

/* A tiny violation hardly counts against a move, so the walker often ends on such a solution. */
static void note_graze(walker *w) {
    double sense = w->context->sense, objective = -sense * w->now.cost;
    if (!(sense * objective <= sense * w->status.grazed))
        w->status.grazed = objective;
}

void walker_end(walker *w) {
    if (w->now.violation > 0 && w->now.violation < TINY_VIOLATION)
        note_graze(w);
    if (w->status.fault == MODEL_BAD_CALL && w->context->state && beats_best(w, w->now))
        rescue(w);
    if (w->ahead && show(w))
        w->seeking = w->repairing = false;
}

void walker_place(walker *w, const void *x, double cost) {
    if (w->status.fault)
        return;
    w->seeking = w->repairing = cost == INFINITY;
    if (w->lists) {
        place_lists(w, x, false);
    } else {
        memmove(w->x, x, w->length * sizeof *w->x);
        refresh_spaces(w, false);
    }
    w->delta = NULL;
    w->now = (value){cost, 0};
    if (w->seeking)
        walker_audit(w);
    if (!w->status.fault)
        copy_to_shown(w);
    w->shown_value = w->now;
    w->ahead = false;
}
