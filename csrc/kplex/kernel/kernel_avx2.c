#include "kplex/kernel/kernel.h"

#ifdef __x86_64__
#include <immintrin.h>
#include <string.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,bmi,bmi2,popcnt"))), apply_to = function)
#else
#pragma GCC target("avx2,bmi,bmi2,popcnt")
#endif

#define KERNEL_AVX2
#define KERNEL kernel_avx2
#define KERNEL_NAME "avx2"
#include "kplex/kernel/kernel_body.h"

#ifdef __clang__
#pragma clang attribute pop
#endif
#endif
