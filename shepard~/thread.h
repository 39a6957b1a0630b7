/* A lock, a condition and a thread, on POSIX and on Windows. */
#ifndef SHEPARD_THREAD_H
#define SHEPARD_THREAD_H

#include <stdbool.h>

#ifdef _WIN32
#include <windows.h>
typedef SRWLOCK Lock;
typedef CONDITION_VARIABLE Condition;
typedef HANDLE ThreadHandle;
#define LOCK_INITIALISER SRWLOCK_INIT
#define CONDITION_INITIALISER CONDITION_VARIABLE_INIT
#else
#include <pthread.h>
typedef pthread_mutex_t Lock;
typedef pthread_cond_t Condition;
typedef pthread_t ThreadHandle;
#define LOCK_INITIALISER PTHREAD_MUTEX_INITIALIZER
#define CONDITION_INITIALISER PTHREAD_COND_INITIALIZER
#endif

typedef struct {
    void (*run)(void);
    ThreadHandle handle;
} Thread;

void shep_lock(Lock *lock);
void shep_unlock(Lock *lock);

/* Lets go of the lock while it waits. It may return early. */
void shep_wait(Condition *condition, Lock *lock);
void shep_wake_all(Condition *condition);

/* The thread has ordinary priority, even if the caller's is real-time. */
bool shep_start_thread(Thread *thread);
void shep_join_thread(Thread *thread);

#endif
