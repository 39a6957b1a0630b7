/* Which kernels this CPU can run. */
#include "kernel.h"

#ifdef KERNELS_ARM32
#include <sys/auxv.h>
#endif

const Kernel *shep_kernel_at(int index)
{
    const Kernel *kernels[3];
    int count = 0;
#ifdef KERNELS_X86
    /* These also ask whether the operating system saves the wide registers. */
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq"))
        kernels[count++] = &shep_kernel_avx512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        kernels[count++] = &shep_kernel_avx2;
#endif
#ifdef KERNELS_ARM32
    if (getauxval(AT_HWCAP) & HWCAP_ARM_NEON)
        kernels[count++] = &shep_kernel_neon;
#endif
    kernels[count++] = &shep_kernel_baseline;
    return index >= 0 && index < count ? kernels[index] : NULL;
}

const char *shepard_kernel_name(int index)
{
    const Kernel *const kernel = shep_kernel_at(index);
    return kernel ? kernel->name : NULL;
}
