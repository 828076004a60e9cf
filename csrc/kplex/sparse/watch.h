/* Lets a long pass over a graph end with the run. */
#ifndef KPLEX_WATCH_H
#define KPLEX_WATCH_H

#include "ilskit.h"

/* In entries of neighbour lists. Work that is done within the grace is never cut short. */
enum { WATCH_GRACE = 1 << 21, WATCH_INTERVAL = 1 << 17 };
/* Each call counts as this many more, so that empty lists take time too. */
enum { WATCH_OVERHEAD = 4 };

typedef struct watch {
    ils_context *context;
    int64_t left; /* until the next look */
    bool over;
} watch;

static inline watch watch_start(ils_context *context) {
    return (watch){context, WATCH_GRACE, false};
}

/* Counts `work`, and returns false once the run is over. */
static inline bool watch_allows(watch *w, int64_t work) {
    w->left -= work + WATCH_OVERHEAD;
    if (w->left < 0 && !w->over) {
        w->left = WATCH_INTERVAL;
        w->over = w->context->stopped(w->context);
    }
    return !w->over;
}

#endif
