#include "models/model.h"
#include "models/pricing/by_lists.h"

/* The search for the level's mobility keeps within these bounds, and starts between them. */
#define MIN_MOBILITY 0.005
#define MAX_MOBILITY 4.0
/* A polish starts at this mobility. */
#define POLISH_MOBILITY 0.03
/* From this progress on, only the user's total counts. */
#define BLENDED_BY 0.7
#define MAX_ACCEPTANCE 0.3
/* A neighbourhood is in use if it has walked within this share of the moves so far. */
#define IN_USE 0.1

/* Where constraints keep lists from moving as freely as is asked, more heat only melts them. */
static double hottest(const walker *w) {
    if (!w->lists || is_seeking(w) || !is_constrained(w) || w->spec->lists.by_worst)
        return VAST;
    const links *g = w->links;
    double fixed = w->lists->count * g->empty_cost + (g->walled ? w->lists->open * g->wall : 0);
    double ceiling = w->options.ceiling * (plain_cost(w) - fixed) / w->size;
    ceiling *= fmax(fabs(w->now.cost / plain_cost(w)), 1); /* for a total in other units */
    ceiling *= 1 + w->options.breadth / w->size; /* A few items are soon put in order again. */
    return ceiling > TINY * fabs(fixed) ? ceiling : VAST;
}

static void end_descent(cooling *c, walker *w) {
    const ils_context *context = w->context;
    w->phase = is_seeking(w) ? SEEKING_WARM : COOLING;
    c->temperature = c->descent.small_loss;
    c->ceiling = hottest(w);
    c->level = is_seeking(w) ? w->now.violation : -context->sense * context->best;
    c->level_mobility = sqrt(MIN_MOBILITY * MAX_MOBILITY);
    c->cycle_start = context->moves;
    c->cycle_length =
        (uint64_t)(w->options.first_cycle * (double)(context->moves - c->descent.started));
}

/* Sets the progress, and returns the length of the cycle in moves. */
static double advance(cooling *c, const walker *w) {
    const ils_context *context = w->context;
    if (!c->last_cycle && context->moves - c->cycle_start >= c->cycle_length) {
        c->cycle_start = context->moves;
        c->cycle_length *= 2;
    }
    /* The share of the budget that is spent stands still until a solution is feasible. */
    double budget =
        !is_seeking(w) && context->spent > 0 ? (double)context->moves / context->spent : 0;
    if (!c->last_cycle && budget != 0 && context->moves == c->cycle_start &&
        (double)(c->cycle_start + c->cycle_length) > w->options.early * budget) {
        c->last_cycle = true;
        c->spent_before = context->spent;
    }
    if (!c->last_cycle) {
        c->progress = (double)(context->moves - c->cycle_start) / (double)c->cycle_length;
        return (double)c->cycle_length;
    }
    double share = fmax(1 - c->spent_before, 1e-9);
    c->progress = (context->spent - c->spent_before) / share;
    return fmax(share * budget, 1);
}

/* The steps add up to 10 factors of e, and shrink so that the search settles. */
static void find_level(cooling *c, const walker *w, double advanced) {
    double cost =
        is_seeking(w) ? w->now.violation : w->now.cost + w->penalties.common * w->now.violation;
    double left = 1 - c->progress / w->options.levelling;
    double step = clamp(20 * left * advanced / w->options.levelling, 0, 0.5);
    double moved = c->level_mobility * exp(cost > c->level ? -step : step);
    /* A small problem could stay level only by never leaving its first local optimum. */
    c->mobility = c->level_mobility = clamp(moved, fmax(MIN_MOBILITY, 2.0 / w->size), MAX_MOBILITY);
    c->level_temperature += 0.05 * (c->temperature - c->level_temperature);
}

/* `cooled` runs from 0 to 1. */
static void cool(cooling *c, const walker *w, double first_mobility, double cooled) {
    bool freezing = c->progress > 1 - w->options.freezing;
    c->mobility = first_mobility * pow(w->options.cooling, -cooled - freezing);
    if (!freezing && w->phase != POLISHING)
        c->floor += w->options.floor * c->level_temperature * pow(w->options.cooling, -cooled / 2);
}

/* A polish starts from the best solution of its cycle, since that of the run may be an earlier
 * cycle's. It is never hotter than at its start, or it would lose the solution that it refines. */
static void set_polishing(cooling *c, walker *w, bool on) {
    incumbent *held = &w->incumbent;
    if (on == (w->phase == POLISHING))
        return;
    w->phase = on ? POLISHING : COOLING;
    c->ceiling = on ? c->temperature : VAST;
    if (!on)
        held->kept_cost = INFINITY;
    else if (held->kept_cost < INFINITY)
        walker_place(w, held->kept, held->kept_cost);
    else
        walker_place(w, held->x, held->value.cost);
}

/* To the last feasible solution. */
static void turn_back(walker *w) {
    if (!feasible(w->now))
        walker_place(w, w->incumbent.x, w->incumbent.value.cost);
    penalties_level(&w->penalties);
}

/* Each success is followed by the next attempt, and the last is given up. */
static void set_closing(walker *w, bool on) {
    if (on != (w->phase == CLOSING)) {
        w->phase = on ? CLOSING : COOLING;
        turn_back(w);
    }
    if (on && feasible(w->now))
        close_list(w);
}

/* Under a high price on the spread, no list can get cheaper alone, and they would all stay equally
 * bad. So a cycle starts with mostly their sum, and brings the user's total in as it cools. */
static void blend_total(const cooling *c, walker *w) {
    double ratio = fabs(w->now.cost / plain_cost(w));
    double own = pow(1 + w->options.blending, fmin(c->progress / BLENDED_BY, 1) - 1);
    if (isnormal(ratio))
        w->blend = (struct blend){own, (1 - own) * ratio};
}

void cooling_plan(cooling *c, walker *w) {
    const options *o = &w->options;
    double start = w->lists ? closing_share(w) : 0;
    if (has_own_total(w))
        blend_total(c, w);
    if (is_seeking(w) && w->resumed != FOUND)
        return; /* A repair in the middle of a run is a descent, and the cooling waits for it. */
    if (is_descending(w) && w->phase != CLOSING) {
        if (!first_descent_is_over(&c->descent, w))
            return;
        end_descent(c, w);
    }
    double before = c->progress;
    c->floor = 1 / VAST;
    c->pace = o->agility / advance(c, w);
    /* In the cold, a rising weight would force a dear repair that the walk could never undo. */
    double strayed = w->now.cost + w->penalties.common * w->now.violation - w->incumbent.value.cost;
    if (w->phase == COOLING && o->leash != 0 && strayed > o->leash * c->temperature * w->size)
        turn_back(w);
    set_closing(w, start != 0 && c->progress < start);
    if (w->phase == CLOSING)
        return;
    double end = is_constrained(w) && !is_seeking(w) ? 1 - o->polish : 1;
    set_polishing(c, w, end < 1 && c->progress > end);
    if (w->phase == POLISHING)
        cool(c, w, POLISH_MOBILITY, (c->progress - end) / o->polish);
    else if (c->progress < o->levelling)
        find_level(c, w, c->progress - before);
    else
        cool(c, w, o->mobility * (o->levelling != 0 ? c->level_mobility : 1),
             (c->progress - start - o->levelling) / (end - start - o->levelling));
}

/* From 0 to 1: a power of the neighbourhood's ease over that of the easiest in use. */
static double influence_of(const model *self, const ease *of) {
    double own = (of->mobility + 1) / of->tried, easiest = own,
           since = (1 - IN_USE) * (double)self->walker.context->moves;
    FOR_NEIGHBOURHOODS (self, nb)
        if (nb->ease.tried > 0 && (double)nb->ease.at > since)
            easiest = fmax(easiest, (nb->ease.mobility + 1) / nb->ease.tried);
    return own < easiest ? pow(own / easiest, self->walker.options.deference) : 1;
}

void cooling_steer(model *self, ease *own, double heat, double breadth, double effort,
                   uint32_t tried, uint32_t taken) {
    cooling *c = &self->cooling;
    if (is_descending(&self->walker) || !tried || heat == 0)
        return;
    *own = (ease){.tried = FADING * own->tried + tried,
                  .mobility = FADING * own->mobility + taken * breadth,
                  .at = self->walker.context->moves};
    double acceptance = fmin(heat * c->mobility / breadth, MAX_ACCEPTANCE);
    double step = clamp(effort * c->pace / acceptance, 0.001, 0.2);
    double rise = influence_of(self, own) * clamp(step * (acceptance * tried - taken), -0.5, 0.5);
    c->temperature = clamp(c->temperature * (1 + rise), c->floor, c->ceiling);
}
