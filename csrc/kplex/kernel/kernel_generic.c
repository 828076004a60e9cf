#define KERNEL kernel_generic
#ifdef __ARM_NEON
#define KERNEL_NAME "neon"
#else
#define KERNEL_NAME "generic"
#endif
#include "kplex/kernel/kernel_body.h"
