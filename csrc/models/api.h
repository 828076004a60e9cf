#include "ilskit.h"

/* The most elements that a random BLOCK moves. */
enum { LONGEST_BLOCK = 8 };

typedef enum model_kind {
    MODEL_PERMUTATION,
    MODEL_BINARY,
    MODEL_ASSIGNMENT,
    MODEL_LISTS
} model_kind;

/* What the moves of a neighbourhood look like. */
typedef enum model_shape {
    /* In a permutation. */
    INSERT,
    SWAP,
    REVERSE,
    BLOCK,
    /* In a binary vector, and in an assignment. */
    FLIP,
    EXCHANGE,
    REASSIGN,
    SWAP_VALUES,
    /* In either of those, along its parts. */
    SWAP_RUNS,
    FILL_RUN,
    /* In lists. */
    MOVE_SPAN,
    SWAP_SPANS,
    REVERSE_SPAN,
    SWAP_TAILS,
    REBUILD,
    RELINK,
    /* The user's: a ruin of lists, and a move of any model. */
    USERS_RUIN,
    USERS_MOVE
} model_shape;

/* One of the user's functions. It writes one number to `out`, or two for a delta that gives the
 * change of the violation too, and returns how many; 0 means that it raised. A delta finds its move
 * in i, j and k. The function of a part or a list finds its number in i, and its length in j. */
typedef struct model_call {
    int32_t (*function)(const int64_t *x, int64_t i, int64_t j, int64_t k, void *data, double *out);
    void *data;
    /* NULL, or a slower way to the same values. It has the last word if `function` raises or gives
     * a value that is not allowed, and on an objective or a delta outside `least` to `most`. It
     * finds that value in `out`, or else NaN. */
    const struct model_call *referee;
    double least, most;
} model_call;

/* Position i may hold only the values from choices[starts[i]] up to choices[starts[i + 1]], which
 * ascend, or any if there are none. Likewise an item may be only in those lists. The items of a
 * group have the same choices. Without `starts` there is no restriction. */
typedef struct model_allowed {
    const int32_t *starts, *choices;
} model_allowed;

/* A stretch of x. Only a combined model has more than one. */
typedef struct model_decision {
    model_kind kind;
    int32_t size;
    const int32_t *values; /* for a binary vector or an assignment: how many each position has */
    model_allowed allowed;
    /* NULL, or how many elements at the start of the permutation, or of each list, never move. They
     * are in no group. */
    const int32_t *fixed;
} model_decision;

/* The function of a user's move or ruin finds the seed of its generator in i, j and k, and returns
 * 1. A move changes x, which is a copy; for lists that holds their items, and then where each list
 * starts and where the last ends. A ruin sets out[item] to 1 for each item to take out.
 *
 * Among the neighbourhoods of a vector, the one that changes a single position comes first. */
typedef struct model_neighbourhood {
    model_shape shape;
    int32_t decision;
    model_call delta, users;
} model_neighbourhood;

/* One of the moves that the state offers. The last two use all neighbourhoods. */
typedef struct model_move {
    enum { MODEL_KICK, MODEL_WALK, MODEL_DIRECTED, MODEL_RANDOM } style;
    int32_t neighbourhood;
} model_move;

/* A function of parts. It has those from the previous term's `end` up to its own. */
typedef struct model_term {
    model_call call;
    bool is_violation;
    int32_t end;
} model_term;

/* Part p has the positions from starts[p] up to starts[p + 1], which all differ. Each term's parts
 * are sorted by their length, and `numbers` holds what the user calls them. Without `starts` the
 * model has no parts. */
typedef struct model_parts {
    int32_t term_count;
    const model_term *terms;
    const int32_t *starts, *positions, *numbers;
} model_parts;

typedef struct model_lists {
    int32_t count; /* at least 1 for lists, and otherwise 0 */
    bool ordered;
    bool by_worst; /* the objective is that of the worst list, and not the sum */
    /* NULL, or for each item the next of its group, or -1. A group shares a list, in its order. */
    const int32_t *followers;
    /* If given, the objective is this function of the lists' objectives. It finds those in x, as
     * doubles, and their number in j. */
    model_call total;
} model_lists;

/* All of it must outlive the state. A function that the user has not given is NULL. */
typedef struct model_spec {
    int32_t decision_count, neighbourhood_count;
    const model_decision *decisions;
    const model_neighbourhood *neighbourhoods;
    const model_move *moves;
    /* For lists, those of one list. Beside parts, a whole violation must be given as a part. */
    model_call objective, violation;
    model_parts parts;
    model_lists lists;
    const int64_t *start; /* NULL for a random x. It is needed with `allowed` and `fixed` */
    model_call breathe;   /* called now and then in a long move, so that Python can see Ctrl-C */
    bool timed;           /* decisions may read the clock */
    bool erratic;         /* after many fast calls, one may be very slow */
} model_spec;

typedef enum model_fault {
    MODEL_SOUND,
    MODEL_BAD_CALL,
    MODEL_BAD_DELTA,
    MODEL_BAD_MOVE,
    MODEL_NO_MEMORY
} model_fault;

/* Why a state has no finite objective. */
typedef struct model_status {
    model_fault fault;
    const model_call *call; /* the culprit */
    const int64_t *x;       /* with the least violation, or as a bad move has left it */
    double grazed;          /* the best objective that was seen with a tiny violation, or NaN */
    double violation;       /* that of x, and 0 once a solution has been feasible */
    uint64_t nearer_at;     /* the move at which that last fell */
    bool descending;        /* the first descent has not ended, and has gained lately */
} model_status;

/* A snapshot is the objective as a double, and then x as int64_t. For lists, x holds their lengths
 * and then their items. Until `descend` has found a feasible solution, the objective is infinitely
 * bad, and restoring such a snapshot starts that search from its x. There, a value or an item v may
 * be given as ~v, and is then first moved to its best place. After a fault the objective is NaN. */
ils_state *model_new(ils_context *context, const model_spec *spec);
model_status model_status_of(const ils_state *state);
/* Multiplies one of those in options.h, and returns false if there is none of this name. */
bool model_scale_option(ils_state *state, const char *name, double factor);
/* How many calls of a user's move or ruin have been made, if none has changed anything. Else 0. */
uint64_t model_vain_calls(const ils_state *state, int32_t neighbourhood);

/* NumPy's bit generator SFC64, for compiled moves. Its state is the seed, a 1 and a 0. */
uint64_t model_next_uint64(uint64_t *state);
uint32_t model_next_uint32(uint64_t *state);
double model_next_double(uint64_t *state);
