/* Fuzzes the parsers with mutated samples, in buffers of the exact size, and checks both graph
 * builders against each other. */
#include "check.h"
#include "graphs/api.h"
#include "graphs/text.h"

static char *mutate(const char *sample, int64_t *size, ils_rng *rng) {
    *size = 1 + ils_random_below(rng, (uint32_t)strlen(sample));
    char *text = malloc((size_t)*size);
    memcpy(text, sample, (size_t)*size);
    static const char alphabet[] = "0123456789  \t\n\n\"\",,;#%-.ecnp\0\xff";
    for (uint32_t edits = ils_random_below(rng, 5); edits--;)
        text[ils_random_below(rng, (uint32_t)*size)] =
            alphabet[ils_random_below(rng, sizeof alphabet)];
    return text;
}

static void fuzz_dimacs(ils_rng *rng) {
    int64_t size;
    char *text = mutate("p edge 12 4\nc x\ne 1 2\ne 12 3 0.5\nn 1 4\n4 4\ne 9 10", &size, rng);
    int32_t pairs[6];
    dimacs_scan scan;
    dimacs_read(text, size, size < 11 ? size : 11, 12, pairs, NULL, 3, &scan);
    for (int64_t i = 0; !scan.fault && i < 2 * scan.edges; i++)
        CHECK(pairs[i] >= 0 && pairs[i] < 12);
    free(text);
}

static void fuzz_numbers(ils_rng *rng) {
    int64_t size;
    char *text = mutate("% c\n3 2\n\n1 -2.5e3\t.5 1e999\n# 7\n12e+", &size, rng);
    number_scan counted, scan;
    numbers_read(text, size, NULL, NULL, &counted);
    double *values = malloc((size_t)counted.count * sizeof *values + 1);
    int32_t *lengths = malloc((size_t)counted.lines * sizeof *lengths + 1);
    numbers_read(text, size, values, lengths, &scan);
    CHECK(scan.count == counted.count && scan.fault == counted.fault && scan.fault < size);
    free(values);
    free(lengths);
    free(text);
}

static void fuzz_edge_list(ils_rng *rng) {
    const char *samples[] = {
        "a,\"b \"\"c\"\", d\",1\n# x\n#y, long long name ,2\n,,\nlong long name,\n7,a,3\n",
        "7 8 \xe2\x88\x92.5\n0\t07\n1 2 1,500\n% x\n\n\"a b\"\t01 # c\n\xc2\xa0 2 "
        "1\n1234567890123456 1 2"};
    uint32_t which = ils_random_below(rng, 2);
    int64_t size;
    char *text = mutate(samples[which], &size, rng);
    uint64_t bits = ils_random_bits(rng);
    list_dialect dialect = {.delimiter = which ? 0 : ',',
                            .source = bits & 1,
                            .target = !(bits & 1),
                            .weight = bits & 2 ? 2 : -1,
                            .marked_names = bits & 4,
                            .fill_down = bits & 16,
                            .thousands = bits & 32 ? ',' : 0,
                            .max_vertices = 6,
                            .hash_seed = bits};
    int32_t pairs[6];
    double weights[3];
    list_scan scan;
    edge_list_read(text, 0, size, &dialect, pairs, bits & 8 ? weights : NULL, 3, &scan);
    for (int64_t i = 0; !scan.fault && i < 2 * scan.edges; i++)
        CHECK(pairs[i] >= 0 && pairs[i] < scan.vertices);
    CHECK(scan.row < size && (!scan.vertices || scan.names[scan.names_size - 1] == 0));
    edge_list_free(&scan);
    free(text);
}

static double number(const char *text, char thousands) {
    return parse_number(text, text + strlen(text), ',', thousands);
}

static void check_marks_in_numbers(void) {
    CHECK(number("1,250", 0) == 1.25 && number("1,250", ',') == 1250);
    CHECK(number("1,250,000.5", ',') == 1250000.5 && number("-1.250,5", '.') == -1250.5);
    CHECK(number("\xe2\x88\x92.5", 0) == -0.5);
    CHECK(isnan(number("0,375", ',')) && isnan(number("1,25", ',')));
    CHECK(isnan(number("1,2500", ',')) && isnan(number("1.5,000", ',')));
}

static void compare_builders(ils_rng *rng, int32_t n, int64_t count) {
    size_t entries = 2 * (size_t)count + 1, starts = (size_t)n + 1;
    int32_t *pairs = calloc(entries, 4), *dense = calloc(entries, 4), *sparse = calloc(entries, 4);
    int64_t *dense_offsets = calloc(starts, 8), *offsets = calloc(starts, 8);
    uint64_t *matrix = calloc((size_t)n * row_words(n), 8);
    for (int64_t i = 0; i < 2 * count; i++)
        pairs[i] = (int32_t)ils_random_below(rng, (uint32_t)n);
    CHECK(graph_build(n, pairs, count, matrix, dense_offsets, dense));
    CHECK(graph_build(n, pairs, count, NULL, offsets, sparse));
    CHECK(!memcmp(offsets, dense_offsets, starts * sizeof *offsets));
    CHECK(!memcmp(dense, sparse, (size_t)offsets[n] * sizeof *dense));
    void *arrays[] = {pairs, dense, sparse, dense_offsets, offsets, matrix};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        free(arrays[i]);
}

int main(void) {
    ils_rng rng = {1};
    check_marks_in_numbers();
    for (int round = 0; round < 200000; round++) {
        fuzz_dimacs(&rng);
        fuzz_numbers(&rng);
        fuzz_edge_list(&rng);
    }
    for (int round = 0; round < 2000; round++)
        compare_builders(&rng, 1 + (int32_t)ils_random_below(&rng, 70),
                         ils_random_below(&rng, 300));
    compare_builders(&rng, 16384, 50000);
    compare_builders(&rng, 33000, 50000);
    return 0;
}
