/* Which kernels this CPU can run. */
#include "kernel.h"

#ifdef KERNELS_ARM32
#include <sys/auxv.h>
#endif

#ifdef KERNELS_X86
#include <cpuid.h>
#include <stdatomic.h>

enum { IS_KNOWN = 1, HAS_AVX2 = 2, HAS_AVX512 = 4 };

/* This uses CPUID directly, because __builtin_cpu_supports() needs a symbol that macOS
 * lacks. */
static unsigned ask_the_cpu(void)
{
    enum { SAVES_YMM = 0x06, SAVES_ZMM = 0xe6 };
    const unsigned basics = bit_OSXSAVE | bit_AVX | bit_FMA;
    const unsigned avx512 = bit_AVX512F | bit_AVX512DQ;
    unsigned a = 0, b = 0, c = 0, d = 0, saved = 0;
    if (!__get_cpuid(1, &a, &b, &c, &d) || (c & basics) != basics ||
        !__get_cpuid_count(7, 0, &a, &b, &c, &d))
        return 0;
    /* XGETBV tells which registers the operating system saves on a context switch. */
    __asm__ volatile("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
    return ((saved & SAVES_YMM) == SAVES_YMM && b & bit_AVX2 ? HAS_AVX2 : 0u) |
           ((saved & SAVES_ZMM) == SAVES_ZMM && (b & avx512) == avx512 ? HAS_AVX512
                                                                       : 0u);
}

/* CPUID is slow in a virtual machine, so its answer is cached. */
static unsigned x86_features(void)
{
    static atomic_uint features;
    if (!features)
        features = IS_KNOWN | ask_the_cpu();
    return features;
}
#endif

const Kernel *shep_kernel_at(int index)
{
    const Kernel *kernels[3];
    int count = 0;
#ifdef KERNELS_X86
    const unsigned features = x86_features();
    if (features & HAS_AVX512)
        kernels[count++] = &shep_kernel_avx512;
    if (features & HAS_AVX2)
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
