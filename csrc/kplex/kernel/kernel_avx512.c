#include "kplex/kernel/kernel.h"

#ifdef __x86_64__
#include <immintrin.h>
#include <string.h>

#ifdef __clang__
#pragma clang attribute push(                                                                      \
    __attribute__((target("avx512f,avx512dq,avx512bw,avx512vl,bmi,bmi2,popcnt"))),                 \
    apply_to = function)
#else
#pragma GCC target("avx512f,avx512dq,avx512bw,avx512vl,bmi,bmi2,popcnt")
#endif

#define KERNEL_AVX512
#define KERNEL kernel_avx512
#define KERNEL_NAME "avx512"
#include "kplex/kernel/kernel_body.h"

#ifdef __clang__
#pragma clang attribute pop
#endif
#endif
