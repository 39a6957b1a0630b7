/* Preloaded into a program, this makes malloc() and realloc() fail for over MOST_BYTES
 * at once. With NO_THREADS set, a thread that asks for a stack of its own size cannot
 * be had. */
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>

void *__libc_malloc(size_t size);
void *__libc_realloc(void *old, size_t size);

static bool is_too_much(size_t size)
{
    const char *const most = getenv("MOST_BYTES");
    return most && size > strtoul(most, NULL, 10);
}

void *malloc(size_t size)
{
    return is_too_much(size) ? NULL : __libc_malloc(size);
}

void *realloc(void *old, size_t size)
{
    return is_too_much(size) ? NULL : __libc_realloc(old, size);
}

/* No address space has room for this guard. */
int pthread_attr_setstacksize(pthread_attr_t *attributes, size_t size)
{
    return pthread_attr_setguardsize(attributes,
                                     getenv("NO_THREADS") ? (size_t)-1 / 2 : size);
}
