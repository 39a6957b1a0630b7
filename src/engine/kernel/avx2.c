/* The kernel for x86 with AVX2 and FMA. */

/* With 16 registers, GCC spills the sines' sums when it moves each value down to its
 * use, which costs 5 %. Before GCC 12 the pragma would drop the command line's other
 * options. */
#if !defined(__clang__) && defined(__GNUC__) && __GNUC__ >= 12
#pragma GCC optimize("no-tree-ter")
#endif

#include "kernel.h"

#ifdef KERNELS_X86
#define KERNEL shep_kernel_avx2
#define KERNEL_NAME "avx2"
#define KERNEL_TARGET __attribute__((target("avx2,fma")))
#define LANES 8
#include "body.h"
#endif
