#include "models/walker.h"

/* Sums of deltas are audited at each new best, and after this many evaluations of each position. */
enum { AUDIT_SWEEPS = 64 };
/* A report copies x and may audit it. With deltas they are rationed to one in n moves, after a
 * burst of this many, or a large problem would spend its time on them. */
enum { REPORT_BURST = 64 };

void incumbent_copy(walker *w) {
    incumbent *held = &w->incumbent;
    if (w->lists)
        lists_write(w->lists, held->x);
    else
        memcpy(held->x, w->x, w->length * sizeof *held->x);
    held->hash = w->hash;
    held->value = w->now;
    held->behind = false;
}

/* Returns whether the walker's solution is now the incumbent, and feasible. */
static bool update(walker *w) {
    incumbent *held = &w->incumbent;
    bool overdue = w->context->moves - w->audit.at > AUDIT_SWEEPS * bulk_of(w);
    if (w->audit.due && (is_seeking(w) || beats_best(w, w->now) || overdue))
        walker_audit(w);
    bool nearer = is_seeking(w) && w->now.violation < held->value.violation;
    if (w->status.fault || !(feasible(w->now) || nearer))
        return false;
    incumbent_copy(w);
    held->nearer_at = nearer ? w->context->moves : held->nearer_at;
    if (held->kept && feasible(w->now) && w->now.cost < held->kept_cost) {
        memcpy(held->kept, held->x, w->length * sizeof *held->kept);
        held->kept_cost = w->now.cost;
    }
    return feasible(w->now);
}

static bool may_report(walker *w) {
    uint64_t n = bulk_of(w), moves = w->context->moves, *until = &w->incumbent.reports_at;
    if (w->audit.due && *until > moves + REPORT_BURST * n)
        return false;
    *until = (*until > moves ? *until : moves) + (w->audit.due ? n : 0);
    return true;
}

/* A tiny violation hardly counts against a move, so the walker often comes to such a one. */
static void note_graze(walker *w) {
    double sense = w->context->sense, violation = w->now.violation;
    if (violation > 0 && violation < TINY && !(-w->now.cost <= sense * w->status.grazed))
        w->status.grazed = -sense * w->now.cost;
}

void incumbent_offer(walker *w, value next) {
    ils_context *context = w->context;
    note_graze(w);
    if (is_seeking(w)) {
        if (w->now.violation < w->incumbent.value.violation && may_report(w))
            update(w);
    } else if (feasible(w->now)) {
        bool is_best = beats_best(w, w->now);
        if ((is_best || !feasible(next)) && may_report(w) && update(w) && is_best)
            w->over |= context->report(context, -context->sense * w->now.cost);
    }
}

void incumbent_settle(walker *w) {
    ils_context *context = w->context;
    note_graze(w);
    /* After a fault `update` does nothing, but the walker's solution may still be sound. */
    bool is_sound = w->status.fault == MODEL_BAD_CALL || w->status.fault == MODEL_BAD_MOVE;
    if (is_sound && context->state && beats_best(w, w->now)) {
        incumbent_copy(w);
        context->report(context, -context->sense * w->now.cost);
    }
    if (w->incumbent.behind && update(w) && is_seeking(w))
        w->phase = w->resumed;
}
