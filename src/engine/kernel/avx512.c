/* The kernel for x86 with AVX-512. */
#include "kernel.h"

#ifdef KERNELS_X86
#define KERNEL shep_kernel_avx512
#define KERNEL_NAME "avx512"
#define KERNEL_TARGET __attribute__((target("avx512f,avx512dq,fma")))
#define LANES 16
#include "body.h"
#endif
