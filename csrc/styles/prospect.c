/* Each action is due a share of the cost, by its prospect of setting a record. The score says how
 * much of that it is still owed, so a selector that seeks high scores hands out those shares.
 *
 * The prospect is the fraction of an action's iterations that reached one of the run's highest
 * peaks. Counting peaks per second would starve a move whose iterations are slow and aim above the
 * best, such as k-plex's `squeeze`. */
#include <math.h>

#include "styles/api.h"

/* Peaks are counted by their shortfall from the best, in so many levels. */
enum { LEVELS = 16 };
/* The evidence is the highest peaks of the run: all at the best, and at least this many. */
#define EVIDENCE 40.0
/* A peak that is no higher than the iteration's start counts for this much. The action may just be
 * lingering there. */
#define INHERITED 0.5
/* Each action is credited with this many in advance, at the mean rate. */
#define HOPE 1.0
/* What is due goes by this power of the prospect. */
#define POWER 4
/* An action may be so many iterations ahead, lest its first one count as too much. */
#define GRACE 4
/* The share of the cost that is handed out evenly. A larger one costs more on random graphs than it
 * gains elsewhere. */
#define HEDGE 0.06
/* The long shots get up to this share, and half of it once the best has stood for PATIENCE
 * iterations. */
#define LONG_SHOTS 0.25
#define PATIENCE 5000.0
/* An action that ties the best nearly every time has nothing more to find, and its ties say nothing
 * of its prospect. The fallbacks then take up to this part of what goes by the evidence. */
#define FALLBACKS 0.9
/* An action's rate of ties is taken as if it had missed so many times more. */
#define DOUBT 10
/* The shares are worked out afresh after so many iterations, and at a new best. */
enum { REVIEW_INTERVAL = 8 };

typedef struct account {
    double peaks[LEVELS];
    double tries;
    double cost; /* with the past fading */
    double due;
} account;

typedef struct prospect {
    ils_reward table;
    const ils_context *context;
    double scale;
    bool even;
    const bool *long_shots, *fallbacks;
    double tries, cost; /* of all actions */
    account accounts[];
} prospect;

static void lower_peaks(prospect *self, double levels) {
    int32_t by = levels < LEVELS ? (int32_t)levels : LEVELS;
    for (account *a = self->accounts; a < self->accounts + self->context->actions; a++)
        for (int32_t level = LEVELS; level--;)
            a->peaks[level] = level >= by ? a->peaks[level - by] : 0;
}

static void book(prospect *self, const ils_outcome *outcome) {
    double sense = self->context->sense, lead = sense * (outcome->peak - outcome->best);
    account *own = &self->accounts[outcome->action];
    if (lead > 0)
        lower_peaks(self, ceil(lead / self->scale));
    double level = ceil(fmax(-lead, 0) / self->scale);
    if (level < LEVELS)
        own->peaks[(int32_t)level] +=
            sense * (outcome->peak - outcome->previous) > 0 ? 1 : INHERITED;
    /* Later iterations weigh more, so that old debts are forgiven. */
    double cost = (outcome->cost > 0 ? outcome->cost : 1e-9) * (double)outcome->iteration;
    own->cost += cost;
    self->cost += cost;
    own->tries++;
    self->tries++;
}

/* Sets what one peak at each level counts for, and returns the total. */
static double weigh_levels(const prospect *self, double weights[LEVELS]) {
    double total = 0;
    for (int32_t level = 0; level < LEVELS; level++) {
        double count = 0;
        for (int32_t action = 0; action < self->context->actions; action++)
            count += self->accounts[action].peaks[level];
        weights[level] = level && count > 0 ? fmin(fmax(EVIDENCE - total, 0) / count, 1) : 1;
        total += weights[level] * count;
    }
    return total;
}

/* Takes `share` of what each action is due, and divides it among the `chosen`, or all if NULL. */
static void divert(prospect *self, double share, const bool *chosen) {
    int32_t actions = self->context->actions, count = 0;
    for (int32_t action = 0; action < actions; action++)
        count += !chosen || chosen[action];
    for (int32_t action = 0; count && action < actions; action++) {
        double *due = &self->accounts[action].due;
        *due = (1 - share) * *due + (!chosen || chosen[action] ? share / count : 0);
    }
}

static void review(prospect *self) {
    int32_t actions = self->context->actions;
    double weights[LEVELS], total = 0, ties = 0;
    double tries_of_hope = HOPE * self->tries / (weigh_levels(self, weights) + HOPE);
    for (account *a = self->accounts; a < self->accounts + actions; a++) {
        double evidence = HOPE;
        for (int32_t level = 0; level < LEVELS; level++)
            evidence += weights[level] * a->peaks[level];
        a->due = pow(evidence / (a->tries + tries_of_hope), POWER);
        total += a->due;
        ties = fmax(ties, a->peaks[0] / (a->tries + DOUBT));
    }
    double waited = (double)self->context->stagnation;
    for (int32_t action = 0; action < actions; action++)
        self->accounts[action].due /= total;
    divert(self, FALLBACKS * ties * ties, self->fallbacks);
    divert(self, LONG_SHOTS * waited / (waited + PATIENCE), self->long_shots);
    divert(self, self->even ? 1 : HEDGE, NULL);
}

static double score(ils_reward *table, const ils_outcome *outcome) {
    prospect *self = (prospect *)table;
    book(self, outcome);
    if (outcome->iteration % REVIEW_INTERVAL == 1 || outcome->best != self->context->best)
        review(self);
    const account *own = &self->accounts[outcome->action];
    double due = own->due + GRACE / (double)outcome->iteration;
    double had = own->cost / self->cost;
    return due * due / (due * due + had * had);
}

ils_reward *prospect_new(ils_context *context, double scale, const bool *long_shots,
                         const bool *fallbacks, bool even) {
    prospect *self = ils_new(sizeof *self + (size_t)context->actions * sizeof(account));
    if (!self)
        return NULL;
    self->table.score = score;
    self->context = context;
    self->scale = scale;
    self->even = even;
    self->long_shots = long_shots;
    self->fallbacks = fallbacks;
    return &self->table;
}
