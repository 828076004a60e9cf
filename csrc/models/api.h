#include "ilskit.h"

#define MODEL_MAX_NEIGHBOURHOODS 4

typedef enum model_kind { MODEL_PERMUTATION, MODEL_BINARY, MODEL_ASSIGNMENT } model_kind;

/* One of the user's functions. It writes one number to `out`, or two for a delta that gives the
 * change of the violation too, and returns how many; 0 means that it raised. Only a delta reads
 * i, j and k. */
typedef struct model_call {
    int32_t (*function)(const int64_t *x, int64_t i, int64_t j, int64_t k, void *data, double *out);
    void *data;
} model_call;

/* All of it must outlive the state. A function that the user has not given is NULL. */
typedef struct model_spec {
    model_kind kind;
    int32_t size;
    const int32_t *values; /* for an assignment: how many each position can take, 1 or more */
    model_call objective, violation;
    model_call deltas[MODEL_MAX_NEIGHBOURHOODS];
    model_call breathe; /* called now and then in a long move, so that Python can see Ctrl-C */
    bool timed;         /* decisions may read the clock */
} model_spec;

typedef enum model_fault { MODEL_SOUND, MODEL_BAD_CALL, MODEL_BAD_DELTA } model_fault;

/* Why a state has no finite objective. */
typedef struct model_status {
    model_fault fault;
    const model_call *call; /* the culprit */
    int64_t i, j, k;        /* its arguments */
    double least_violation;
    const int64_t *x; /* of the bad call, or else with the least violation */
} model_status;

/* With h neighbourhoods, the moves are: h kicks, h annealing walks, directed, random. A snapshot is
 * the objective as a double, and then x as int64_t. Until `descend` has found a feasible solution,
 * the objective is infinitely bad. After a fault it is NaN. */
ils_state *model_new(ils_context *context, const model_spec *spec);
model_status model_status_of(const ils_state *state);
