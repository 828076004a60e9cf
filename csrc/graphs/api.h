#include "ilskit.h"

/* Makes ascending neighbour lists without loops or repeats from `count` pairs of vertices below n.
 * `offsets` holds n + 1 zeros and `neighbours` has room for 2 * count. `matrix` is NULL, or zeroed
 * rows of whole 512-bit blocks to fill in too. Returns false if memory runs out. */
bool graph_build(int32_t n, const int32_t *pairs, int64_t count, uint64_t *matrix, int64_t *offsets,
                 int32_t *neighbours);

/* Gives each entry of those lists the weight of its pair. `weights` starts as NaN. Returns the
 * first pair whose edge already has another weight, by more than rounding, or else -1. */
int64_t graph_weigh(const int32_t *pairs, const double *given, int64_t count,
                    const int64_t *offsets, const int32_t *neighbours, double *weights);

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
    int64_t line_start; /* of the fault */
    bool weighted, vertex_data;
} dimacs_scan;

/* Reads the edges of a DIMACS text with LF line ends, whose header line ends at `header_end`.
 * `weights` may be NULL. */
void dimacs_read(const char *text, int64_t size, int64_t header_end, int32_t n, int32_t *pairs,
                 double *weights, int64_t capacity, dimacs_scan *scan);

/* The numbers of a text with LF line ends, line by line. */
typedef struct number_scan {
    int64_t count, lines;
    int64_t fault; /* where a word that is no number starts, or -1 */
} number_scan;

/* Fills `values`, and `lengths` with each line's count, or -1 for a comment that starts with % or
 * #. With `values` NULL it only counts. */
void numbers_read(const char *text, int64_t size, double *values, int32_t *lengths,
                  number_scan *scan);

typedef struct list_dialect {
    char delimiter;                 /* or 0 for runs of spaces and tabs */
    int32_t source, target, weight; /* columns; weight is -1 if there is none */
    bool marked_names;              /* #word and %word are names, and only "# " starts a comment */
    bool fill_down;                 /* an empty source is the same as the one above it */
    char thousands;                 /* the mark between groups of digits, or 0 */
    int64_t max_vertices;
    uint64_t hash_seed;
} list_dialect;

typedef enum list_fault {
    LIST_OK,
    LIST_SHORT_ROW,
    LIST_OPEN_QUOTE,
    LIST_BAD_WEIGHT,
    LIST_TOO_MANY_VERTICES,
    LIST_TOO_MANY_EDGES,
    LIST_NO_MEMORY
} list_fault;

typedef struct list_scan {
    list_fault fault;
    int64_t row; /* where the faulty row starts */
    int64_t edges, vertices;
    int64_t zero_weights;
    int64_t lone_rows; /* with one name and an empty cell: a vertex without an edge */
    int32_t min_columns, max_columns; /* up to the last that is not empty */
    int64_t widest_row, wordy_row;    /* the latter has text beyond its second column; or -1 */
    bool integers;                    /* every name is one that JSON keeps exactly as a number */
    char *names;                      /* in order of appearance, each ended by a zero byte */
    int64_t names_size;
} list_scan;

/* Reads an edge list with LF line ends, from `start` on. `weights` may be NULL if not wanted. Call
 * edge_list_free afterwards, whatever happened. */
void edge_list_read(const char *text, int64_t start, int64_t size, const list_dialect *dialect,
                    int32_t *pairs, double *weights, int64_t capacity, list_scan *scan);
void edge_list_free(list_scan *scan);
