/* Four doubles at a time. Every sum is exact, so the instruction set changes no result. */
#ifndef QAP_LANES_H
#define QAP_LANES_H

#include <stdint.h>

enum { LANES = 4 };
typedef double lanes __attribute__((vector_size(32), aligned(8)));
typedef int64_t lane_mask __attribute__((vector_size(32)));
#define LANES_AT(pointer) (*(const lanes *)(pointer))

/* The loader picks the version of a CLONED function that suits the processor. What that function
 * calls must be INLINED to share its instruction set. */
#if defined(__x86_64__) && defined(__GLIBC__)
#define CLONED __attribute__((target_clones("avx2", "default")))
#else
#define CLONED
#endif
#define INLINED inline __attribute__((always_inline))

#endif
