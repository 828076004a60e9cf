#include "kplex/api.h"
#include "kplex/kernel/kernel.h"

const plex_kernel *supported_kernel(int32_t index) {
    if (index == 0)
        return &kernel_generic;
#ifdef __x86_64__
    bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
    if (index == 1 && avx2)
        return &kernel_avx2;
    if (index == 2 && avx2 && __builtin_cpu_supports("avx512f") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512vl"))
        return &kernel_avx512;
#endif
    return NULL;
}

const char *kplex_instruction_set(int32_t index) {
    const plex_kernel *kernel = supported_kernel(index);
    return kernel ? kernel->name : NULL;
}
