/* The kernel for x86 with AVX2 and FMA. */

/* GCC's temporary expression replacement (tree-ter) moves each computation down to
 * where its value is used. With only 16 registers, the sums of the sines then spill to
 * memory, which costs 5 %. Before GCC 12 the pragma would also discard the command
 * line's other options, so older versions go without it. */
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
