/* A lock and a thread, on POSIX and on Windows. */
#ifndef SHEPARD_THREAD_H
#define SHEPARD_THREAD_H

#include <stdbool.h>

#ifdef _WIN32
#include <windows.h>
typedef SRWLOCK Lock;
#define LOCK_INITIALISER SRWLOCK_INIT
#else
#include <pthread.h>
typedef pthread_mutex_t Lock;
#define LOCK_INITIALISER PTHREAD_MUTEX_INITIALIZER
#endif

typedef struct {
    void (*run)(void);
} Thread;

void shep_lock(Lock *lock);
void shep_unlock(Lock *lock);

/* The thread has ordinary priority, even if the caller's is real-time, and takes no
 * signals. Nobody joins it. False if the system has none to give. */
bool shep_start_thread(Thread *thread);

void shep_sleep_1_ms(void);

/* How often the calling thread has given up the CPU of its own accord; -1 if the system
 * cannot say. */
long shep_times_slept(void);

#endif
