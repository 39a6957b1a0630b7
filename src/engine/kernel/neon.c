/* The kernel for 32-bit ARM with NEON. */
#include "kernel.h"

#ifdef KERNELS_ARM32
/* This code runs only where choose.c finds NEON, so it must not mark the binary as one
 * that needs more than ARMv6. */
__asm__(".object_arch armv6");
/* 32-bit NEON flushes denormals to zero, so GCC uses it for floats only when unsafe
 * maths optimisations are allowed. */
#pragma GCC optimize("unsafe-math-optimizations", "no-associative-math")
#pragma GCC target("arch=armv7-a+simd", "fpu=neon")
#define KERNEL shep_kernel_neon
#define KERNEL_NAME "neon"
#define LANES 4
#include "body.h"
#endif
