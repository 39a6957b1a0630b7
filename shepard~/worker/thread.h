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

/* Starts a detached thread that takes no signals. It has ordinary priority, even if the
 * caller is real-time. Returns false if the system cannot start a thread. */
bool shep_start_thread(Thread *thread);

void shep_sleep_1_ms(void);

/* The number of voluntary context switches that the calling thread has made, or -1 if
 * the system cannot say. */
long shep_times_slept(void);

#endif
