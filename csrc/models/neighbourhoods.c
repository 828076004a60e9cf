/* The descriptors of all neighbourhoods. */
#include "models/pricing/by_lists.h"
#include "models/pricing/by_parts.h"
#include "models/pricing/whole.h"
#include "models/walks/batch.h"

/* About so many moves of a position in parts, and of an item in lists, have a chance. */
enum { PARTS_OPTIONS = 8, LISTS_OPTIONS = 30 };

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
DESCRIBE(swap_parts, SWAP_VALUES, PARTS, .numbered = true, .pairs = true, .breadth = PARTS_OPTIONS)
DESCRIBE(swap_runs, SWAP_RUNS, RUNS, .pairs = true, .breadth = PARTS_OPTIONS)
DESCRIBE(fill_run, FILL_RUN, RUNS, .breadth = PARTS_OPTIONS)

#define TRADE draw_trade, draw_trade, price_trade, make_drafts, .breadth = LISTS_OPTIONS
DESCRIBE(move_span, MOVE_SPAN, TRADE)
DESCRIBE(swap_spans, SWAP_SPANS, TRADE)
DESCRIBE(reverse_span, REVERSE_SPAN, TRADE)
DESCRIBE(swap_tails, SWAP_TAILS, TRADE)
DESCRIBE(rebuild, REBUILD, draw_rebuilding, draw_rebuilding, price_rebuilding, make_drafts,
         .breadth = 1, .compound = true)

const descriptor *descriptor_of(const model_spec *spec, shape kind) {
    static const descriptor *const whole[] = {&insert,   &swap,     &reverse,     &block, &flip,
                                              &exchange, &reassign, &swap_values, NULL};
    static const descriptor *const by_parts[] = {
        &flip_parts, &exchange_parts, &reassign_parts, &swap_parts, &swap_runs, &fill_run, NULL};
    static const descriptor *const by_lists[] = {&move_span,  &swap_spans, &reverse_span,
                                                 &swap_tails, &rebuild,    NULL};
    const descriptor *const *at = spec->lists.count    ? by_lists
                                  : spec->parts.starts ? by_parts
                                                       : whole;
    while (*at && (*at)->kind != kind)
        at++;
    return *at;
}
