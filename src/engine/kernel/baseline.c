/* The kernel for whatever the compiler targets: SSE2 on x86-64, NEON on arm64. */
#define KERNEL shep_kernel_baseline
#define KERNEL_NAME "baseline"
#define LANES 4
#include "body.h"
