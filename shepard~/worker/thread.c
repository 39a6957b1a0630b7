#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif

#include "thread.h"

/* A real-time Pd locks its memory, so it would stall while every page of a new thread's
 * stack was faulted in. The usual stack has 8 MiB, so we ask for less. */
enum { STACK_BYTES = 1 << 18 };

#ifdef __linux__
#include <sys/resource.h>

long shep_times_slept(void)
{
    struct rusage usage;
    return getrusage(RUSAGE_THREAD, &usage) == 0 ? usage.ru_nvcsw : -1;
}
#else
long shep_times_slept(void)
{
    return -1;
}
#endif

#ifdef _WIN32

void shep_lock(Lock *lock)
{
    AcquireSRWLockExclusive(lock);
}

void shep_unlock(Lock *lock)
{
    ReleaseSRWLockExclusive(lock);
}

void shep_sleep_1_ms(void)
{
    Sleep(1);
}

/* The thread holds a reference to this DLL, so that the code stays loaded while it
 * runs. */
static HMODULE own_module(DWORD flags)
{
    static const char inside;
    HMODULE module = NULL;
    GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | flags, &inside,
                       &module);
    return module;
}

static DWORD WINAPI run(void *thread)
{
    ((const Thread *)thread)->run();
    FreeLibraryAndExitThread(own_module(GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT),
                             0);
}

/* On Windows, a new thread does not inherit its creator's priority. */
bool shep_start_thread(Thread *thread)
{
    const HMODULE module = own_module(0);
    const HANDLE handle = CreateThread(NULL, STACK_BYTES, run, thread, 0, NULL);
    if (handle)
        CloseHandle(handle);
    else
        FreeLibrary(module);
    return handle != NULL;
}

#else

#include <signal.h>
#include <time.h>

/* glibc 2.32 and 2.34 gave three pthread functions new symbol versions, but did not
 * change what they do. We ask for the oldest versions, so that a binary built with a
 * new glibc still loads on older systems. */
#if defined(__GLIBC__) && defined(__x86_64__) && defined(__LP64__)
#define FIRST_GLIBC "2.2.5"
#elif defined(__GLIBC__) && defined(__aarch64__)
#define FIRST_GLIBC "2.17"
#elif defined(__GLIBC__) && defined(__arm__)
#define FIRST_GLIBC "2.4"
#elif defined(__GLIBC__) && defined(__i386__)
#define FIRST_GLIBC "2.1"
#define FIRST_GLIBC_OF_SIGMASK "2.0"
#endif
#ifdef FIRST_GLIBC
#ifndef FIRST_GLIBC_OF_SIGMASK
#define FIRST_GLIBC_OF_SIGMASK FIRST_GLIBC
#endif
#define USE_VERSION(name, version) __asm__(".symver " name "," name "@GLIBC_" version)
#if __GLIBC_PREREQ(2, 32)
USE_VERSION("pthread_sigmask", FIRST_GLIBC_OF_SIGMASK);
#endif
#if __GLIBC_PREREQ(2, 34)
USE_VERSION("pthread_create", FIRST_GLIBC);
USE_VERSION("pthread_attr_setstacksize", FIRST_GLIBC);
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

void shep_sleep_1_ms(void)
{
    nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
}

#if defined(__EMSCRIPTEN__) && !defined(__EMSCRIPTEN_PTHREADS__)

bool shep_start_thread(Thread *thread)
{
    (void)thread;
    return false;
}

#else

#ifdef __APPLE__
#include <dlfcn.h>

/* Keeps this code loaded for good, so that it cannot be unmapped under the thread. On
 * Linux the linker's flag -z nodelete does that. */
__attribute__((constructor)) static void stay_loaded(void)
{
    static const char inside;
    Dl_info info;
    if (dladdr(&inside, &info))
        dlopen(info.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
}
#endif

/* The new thread lowers its own priority. Android before API 28 has no call that sets
 * the priority before the thread starts. */
static void *run(void *thread)
{
    const int lowest = sched_get_priority_min(SCHED_OTHER),
              highest = sched_get_priority_max(SCHED_OTHER);
    const struct sched_param ordinary = {.sched_priority = (lowest + highest) / 2};
    pthread_setschedparam(pthread_self(), SCHED_OTHER, &ordinary);
    ((const Thread *)thread)->run();
    return NULL;
}

/* Pd's signal handler exits, and must never run on the worker thread. A new thread
 * inherits the signal mask, so all signals are blocked while it is created. */
bool shep_start_thread(Thread *thread)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    pthread_t handle;
    const bool started = pthread_create(&handle, &attributes, run, thread) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return started;
}

#endif
#endif
