/* Preloaded into a program, this writes two numbers to the file MEMORY_REPORT at its
 * exit: the bytes still allocated, and the most that were ever resident. */
#define _GNU_SOURCE
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_WAITING_MS = 5000 };

/* Under AddressSanitizer, the heap is not glibc's. */
__attribute__((weak)) size_t __sanitizer_get_current_allocated_bytes(void);

/* A process's peak counts that of the Python that started it, but its child's does not.
 */
__attribute__((constructor)) static void run_as_child(void)
{
    int status = 0;
    if (fork() > 0 && wait(&status) > 0)
        _exit(WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_FAILURE);
}

/* Pd quits without waiting for the worker, whose scratch memory is no leak. The folder
 * has two links of its own, and one for each thread. */
static void let_other_threads_end(void)
{
    struct stat threads;
    for (int ms = 0; ms < MOST_WAITING_MS; ms++) {
        if (stat("/proc/self/task", &threads) != 0 || threads.st_nlink <= 3)
            return;
        usleep(1000);
    }
}

__attribute__((destructor)) static void report(void)
{
    let_other_threads_end();
    const struct mallinfo2 heap = mallinfo2();
    const size_t in_use = __sanitizer_get_current_allocated_bytes
                              ? __sanitizer_get_current_allocated_bytes()
                              : heap.uordblks + heap.hblkhd;
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    FILE *const out = fopen(getenv("MEMORY_REPORT"), "w");
    if (out) {
        fprintf(out, "%zu %ld\n", in_use, 1024 * usage.ru_maxrss);
        fclose(out);
    }
}
