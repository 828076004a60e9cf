#include "models/walker.h"

#include "common/clock.h"
#include "models/pricing/links.h"

/* The clock is read after at most this much work, and sooner if that takes over POLL_TIME. */
enum { MAX_POLL_INTERVAL = 128 };
#define POLL_TIME 1e-4
#define BREATH_TIME 0.05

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
    arena *a = &w->arena;
    if (!RESERVE(a, w->spaces, spec->decision_count))
        return false;
    if (spec->start)
        memcpy(w->x, spec->start, w->length * sizeof *w->x);
    for (int32_t at = 0, offset = 0; at < spec->decision_count;
         offset += spec->decisions[at++].size) {
        if (!space_init(&w->spaces[at], &spec->decisions[at], w->x, offset, a))
            return false;
        if (!spec->start)
            space_shuffle(&w->spaces[at], &w->context->rng);
        w->movable += w->spaces[at].unpinned ? w->spaces[at].unpinned_count : w->spaces[at].n;
    }
    if (spec->parts.starts &&
        !(RESERVE(a, w->parts, 0) && RESERVE(a, w->incumbent.kept, w->length) &&
          parts_init(w->parts, &spec->parts, w->spaces, &w->options, a) &&
          penalties_init(&w->penalties, w->parts->count, a)))
        return false;
    refresh_spaces(w, true);
    return true;
}

/* The groups, and the items that are in none, are dealt out to random lists in a random order. */
static const int64_t *deal_out(walker *w) {
    ils_rng *rng = &w->context->rng;
    int32_t count = w->lists->count;
    int64_t *firsts = w->x, *lengths = w->incumbent.x, *items = lengths + count;
    int32_t groups = 0;
    for (int32_t item = 0; item < w->size; item++)
        if (!w->lists->bonds || w->lists->bonds[item].leader < 0) {
            lengths[below(rng, count)]++;
            firsts[groups++] = item;
            swap_at(firsts, groups - 1, below(rng, groups));
        }
    for (int32_t k = 0; k < count; k++) {
        const int64_t *start = items;
        while (lengths[k]--)
            FOR_GROUP (w->lists, (int32_t)*firsts++, member)
                *items++ = member;
        lengths[k] = items - start;
    }
    return lengths;
}

static bool start_lists(walker *w) {
    const model_spec *spec = w->spec;
    arena *a = &w->arena;
    if (!RESERVE(a, w->lists, 0) || !RESERVE(a, w->links, 0) ||
        !lists_init(w->lists, spec->decisions, &spec->lists, a) ||
        !links_init(w->links, w->lists, a) || !penalties_init(&w->penalties, spec->lists.count, a))
        return false;
    w->movable = w->size;
    for (int32_t k = 0; k < spec->lists.count; k++)
        w->movable -= w->lists->all[k].fixed;
    place_lists(w, spec->start ? spec->start : deal_out(w), true);
    return w->status.fault != MODEL_NO_MEMORY;
}

bool walker_init(walker *w, ils_context *context, const model_spec *spec) {
    *w = (walker){.context = context,
                  .spec = spec,
                  .options = options_for(spec),
                  .phase = SEEKING,
                  .resumed = FOUND,
                  .penalties.common = 1,
                  .incumbent.kept_cost = INFINITY,
                  .meter.poll_interval = 1,
                  .status.grazed = NAN};
    for (int32_t at = 0; at < spec->decision_count; at++)
        w->size += spec->decisions[at].size;
    w->length = (size_t)w->size + (size_t)spec->lists.count;
    if (!RESERVE(&w->arena, w->x, w->length) || !RESERVE(&w->arena, w->incumbent.x, w->length) ||
        !(spec->lists.count ? start_lists(w) : start_spaces(w)))
        return false;
    walker_begin(w);
    walker_audit(w);
    if (!w->status.fault)
        incumbent_copy(w);
    w->incumbent.behind = true;
    incumbent_settle(w);
    return true;
}

bool walker_fail(walker *w, model_fault fault, const model_call *call) {
    w->over = true;
    if (!w->status.fault)
        w->status = (model_status){.fault = fault, .call = call, .grazed = NAN};
    return false;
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
    if (now - w->meter.polled > POLL_TIME || w->spec->erratic)
        w->meter.poll_interval = 1;
    else if (w->meter.poll_interval < MAX_POLL_INTERVAL)
        w->meter.poll_interval *= 2;
    w->meter.until_poll = w->meter.poll_interval;
    w->meter.polled = now;
    w->over |= w->context->stopped(w->context);
    if (now - w->meter.breathed > BREATH_TIME && w->spec->breathe.function) {
        w->meter.breathed = now;
        call_on(w, &w->spec->breathe, false, NULL, 0, 0);
    }
}

void walker_begin(walker *w) {
    w->meter.polled = w->meter.breathed = clock_seconds();
    w->worst = w->now.cost;
    w->blend = (struct blend){1, 0};
    w->over = w->status.fault || w->movable == 0 || w->context->stopped(w->context);
}

static bool agrees(const walker *w, double summed, double exact) {
    return summed == exact ||
           fabs(summed - exact) <= ROUNDING * fmax(w->audit.largest, fabs(summed));
}

static value exact_value(walker *w) {
    if (w->lists)
        return sum_of_lists(w);
    value exact = w->parts ? sum_of_parts(w) : (value){0, 0};
    if (w->spec->objective.function)
        exact.cost = whole_cost(w, w->x);
    exact.violation += violation_of(w, 0, w->x, 0);
    return exact;
}

void walker_audit(walker *w) {
    value exact = exact_value(w);
    if (w->context->moves < w->context->move_limit)
        count_evaluation(w, WHOLE_WORK);
    if (w->audit.delta && !(agrees(w, w->now.cost, exact.cost) &&
                            (w->parts || agrees(w, w->now.violation, exact.violation))))
        walker_fail(w, MODEL_BAD_DELTA, w->audit.delta);
    w->now = exact;
    w->audit.due = false;
    w->audit.delta = NULL;
    w->audit.at = w->context->moves;
}

void walker_overwrite(walker *w, const void *x) {
    if (w->lists) {
        place_lists(w, x, false);
    } else {
        memmove(w->x, x, w->length * sizeof *w->x);
        refresh_spaces(w, false);
    }
}

void walker_place(walker *w, const void *x, double cost) {
    if (w->status.fault)
        return;
    if (!is_seeking(w))
        w->resumed = w->phase;
    w->phase = cost == INFINITY ? REPAIRING : w->resumed;
    walker_overwrite(w, x);
    w->audit.delta = NULL;
    w->now = (value){cost, 0};
    if (is_seeking(w))
        walker_audit(w);
    if (!w->status.fault)
        incumbent_copy(w);
}
