#include "ilskit.h"

/* Makes ascending neighbour lists without loops or repeats from `count` pairs of vertices below n.
 * `offsets` holds n + 1 zeros and `neighbours` has room for 2 * count. `matrix` is NULL, or zeroed
 * rows of whole 512-bit blocks to fill in too. Returns false if memory runs out. */
bool graph_build(int32_t n, const int32_t *pairs, int64_t count, uint64_t *matrix, int64_t *offsets,
                 int32_t *neighbours);

typedef enum dimacs_fault {
    DIMACS_OK,
    DIMACS_MALFORMED,
    DIMACS_RANGE,
    DIMACS_EARLY,
    DIMACS_FULL
} dimacs_fault;

typedef struct dimacs_scan {
    dimacs_fault fault;
    int64_t edges;
    int64_t line, line_start; /* of the fault */
    bool weighted;
} dimacs_scan;

/* Reads the edges of a DIMACS text with LF line ends, whose header line ends at `header_end`. */
void dimacs_read(const char *text, int64_t size, int64_t header_end, int32_t n, int32_t *pairs,
                 int64_t capacity, dimacs_scan *scan);
