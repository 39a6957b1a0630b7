/* Preloaded into a program, this writes two numbers to the file MEMORY_REPORT at its
 * exit: the bytes still allocated, and the most that were ever resident. */
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Under AddressSanitizer, the heap is not glibc's. */
__attribute__((weak)) size_t __sanitizer_get_current_allocated_bytes(void);

__attribute__((destructor)) static void report(void)
{
    const struct mallinfo2 heap = mallinfo2();
    const size_t in_use = __sanitizer_get_current_allocated_bytes
                              ? __sanitizer_get_current_allocated_bytes()
                              : heap.uordblks + heap.hblkhd;
    FILE *const status = fopen("/proc/self/status", "r");
    FILE *const out = fopen(getenv("MEMORY_REPORT"), "w");
    char line[256];
    while (status && out && fgets(line, sizeof line, status))
        if (strncmp(line, "VmHWM:", 6) == 0)
            fprintf(out, "%zu %ld\n", in_use, 1024 * strtol(line + 6, NULL, 10));
    if (out)
        fclose(out);
    if (status)
        fclose(status);
}
