#include "thread.h"

/* A real-time Pd locks its memory, and would fill the usual 8 MiB before going on. */
enum { STACK_BYTES = 1 << 18 };

#ifdef _WIN32

void shep_lock(Lock *lock)
{
    AcquireSRWLockExclusive(lock);
}

void shep_unlock(Lock *lock)
{
    ReleaseSRWLockExclusive(lock);
}

void shep_wait(Condition *condition, Lock *lock)
{
    SleepConditionVariableSRW(condition, lock, INFINITE, 0);
}

void shep_wake_all(Condition *condition)
{
    WakeAllConditionVariable(condition);
}

static DWORD WINAPI run(void *thread)
{
    ((const Thread *)thread)->run();
    return 0;
}

/* Here a new thread never inherits a priority. */
bool shep_start_thread(Thread *thread)
{
    thread->handle = CreateThread(NULL, STACK_BYTES, run, thread, 0, NULL);
    return thread->handle != NULL;
}

void shep_join_thread(Thread *thread)
{
    WaitForSingleObject(thread->handle, INFINITE);
    CloseHandle(thread->handle);
}

#else

/* glibc 2.34 gave three of these calls a new version, and nothing else. Asking for the
 * first lets a binary that was built there load on older systems. */
#if defined(__GLIBC__) && defined(__x86_64__) && defined(__LP64__)
#define FIRST_GLIBC "2.2.5"
#elif defined(__GLIBC__) && defined(__aarch64__)
#define FIRST_GLIBC "2.17"
#elif defined(__GLIBC__) && defined(__arm__)
#define FIRST_GLIBC "2.4"
#elif defined(__GLIBC__) && defined(__i386__)
#define FIRST_GLIBC "2.1"
#define FIRST_GLIBC_OF_JOIN "2.0"
#endif
#ifdef FIRST_GLIBC
#ifndef FIRST_GLIBC_OF_JOIN
#define FIRST_GLIBC_OF_JOIN FIRST_GLIBC
#endif
#if __GLIBC_PREREQ(2, 34)
#define USE_VERSION(name, version) __asm__(".symver " name "," name "@GLIBC_" version)
USE_VERSION("pthread_create", FIRST_GLIBC);
USE_VERSION("pthread_attr_setstacksize", FIRST_GLIBC);
USE_VERSION("pthread_join", FIRST_GLIBC_OF_JOIN);
#endif
#endif

void shep_lock(Lock *lock)
{
    pthread_mutex_lock(lock);
}

void shep_unlock(Lock *lock)
{
    pthread_mutex_unlock(lock);
}

void shep_wait(Condition *condition, Lock *lock)
{
    pthread_cond_wait(condition, lock);
}

void shep_wake_all(Condition *condition)
{
    pthread_cond_broadcast(condition);
}

static void *run(void *thread)
{
    ((const Thread *)thread)->run();
    return NULL;
}

bool shep_start_thread(Thread *thread)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    const struct sched_param ordinary = {.sched_priority =
                                             (sched_get_priority_min(SCHED_OTHER) +
                                              sched_get_priority_max(SCHED_OTHER)) /
                                             2};
    pthread_attr_setinheritsched(&attributes, PTHREAD_EXPLICIT_SCHED);
    pthread_attr_setschedpolicy(&attributes, SCHED_OTHER);
    pthread_attr_setschedparam(&attributes, &ordinary);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    const bool started = pthread_create(&thread->handle, &attributes, run, thread) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

void shep_join_thread(Thread *thread)
{
    pthread_join(thread->handle, NULL);
}

#endif
