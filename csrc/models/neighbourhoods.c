/* The descriptors of all neighbourhoods. */
#include "models/pricing/by_lists.h"
#include "models/pricing/whole.h"
#include "models/walks/batch.h"

#define DESCRIBE(name, ...)                                                                        \
    static void batch_##name(model *, neighbourhood *, double, uint32_t);                          \
    static const descriptor name = {__VA_ARGS__, .batch = batch_##name};                           \
    static void batch_##name(model *self, neighbourhood *nb, double heat, uint32_t tries) {        \
        batch(self, nb, &name, heat, tries);                                                       \
    }

#define ORDER draw_anywhere, propose_reordering, price_whole, make_whole, .numbered = true
DESCRIBE(insert, INSERT, ORDER, .pairs = true)
DESCRIBE(swap, SWAP, ORDER, .pairs = true)
DESCRIBE(reverse, REVERSE, ORDER, .pairs = true)
DESCRIBE(block, BLOCK, ORDER, .pairs = true)

#define ONE draw_anywhere, draw_anywhere, price_whole, make_whole, .numbered = true
#define TWO draw_anywhere, propose_pair, price_whole, make_whole, .numbered = true, .pairs = true
DESCRIBE(flip, FLIP, ONE)
DESCRIBE(exchange, EXCHANGE, TWO)
DESCRIBE(reassign, REASSIGN, ONE)
DESCRIBE(swap_values, SWAP_VALUES, TWO)

#define PARTS draw_in_parts, draw_in_parts, price_by_parts, make_by_parts
#define RUNS draw_run, draw_run, price_by_parts, make_by_parts, .by_slots = true
DESCRIBE(flip_parts, FLIP, PARTS, .numbered = true)
DESCRIBE(exchange_parts, EXCHANGE, PARTS, .numbered = true, .pairs = true)
DESCRIBE(reassign_parts, REASSIGN, PARTS, .numbered = true)
DESCRIBE(swap_parts, SWAP_VALUES, PARTS, .numbered = true, .pairs = true, .narrow = true)
DESCRIBE(swap_runs, SWAP_RUNS, RUNS, .pairs = true, .narrow = true)
DESCRIBE(fill_run, FILL_RUN, RUNS, .narrow = true)

#define TRADE draw_trade, draw_trade, price_trade, make_drafts, .narrow = true
DESCRIBE(move_span, MOVE_SPAN, TRADE)
DESCRIBE(swap_spans, SWAP_SPANS, TRADE)
DESCRIBE(reverse_span, REVERSE_SPAN, TRADE)
DESCRIBE(swap_tails, SWAP_TAILS, TRADE)
DESCRIBE(rebuild, REBUILD, draw_trade, draw_trade, price_rebuilding, make_drafts, .compound = true)
DESCRIBE(relink, RELINK, draw_long_list, draw_long_list, price_relinking, make_drafts,
         .compound = true)

#define USERS draw_seed, draw_seed, price_users
DESCRIBE(users_whole, USERS_MOVE, USERS, make_copy)
DESCRIBE(users_parts, USERS_MOVE, USERS, make_by_parts, .narrow = true)
DESCRIBE(users_lists, USERS_MOVE, USERS, make_drafts, .narrow = true)
DESCRIBE(users_ruin, USERS_RUIN, USERS, make_drafts, .compound = true)

const descriptor *descriptor_of(const model_spec *spec, shape kind) {
    static const descriptor *const whole[] = {
        &insert, &swap, &reverse, &block, &flip, &exchange, &reassign, &swap_values, &users_whole};
    static const descriptor *const by_parts[] = {&flip_parts, &exchange_parts, &reassign_parts,
                                                 &swap_parts, &swap_runs,      &fill_run,
                                                 &users_parts};
    static const descriptor *const by_lists[] = {&move_span,  &swap_spans, &reverse_span,
                                                 &swap_tails, &rebuild,    &relink,
                                                 &users_ruin, &users_lists};
    const descriptor *const *at = spec->lists.count    ? by_lists
                                  : spec->parts.starts ? by_parts
                                                       : whole;
    while ((*at)->kind != kind)
        at++;
    return *at;
}
