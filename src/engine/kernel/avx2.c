/* The kernel for x86 with AVX2 and FMA. */
#include "kernel.h"

#ifdef KERNELS_X86
#define KERNEL shep_kernel_avx2
#define KERNEL_NAME "avx2"
#define KERNEL_TARGET __attribute__((target("avx2,fma")))
#define LANES 8
#include "body.h"
#endif
