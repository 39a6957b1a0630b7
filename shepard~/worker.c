#include "worker.h"

#include "thread.h"

#include <stdlib.h>

typedef enum { JOB_NEW, JOB_QUEUED, JOB_RUNNING, JOB_DROPPED, JOB_DONE } JobState;

struct Job {
    Job *next;
    JobState state;
    Freeze *freeze;
    shepard_status status;
    const shepard_wave *wave;
};

static void work(void);

/* The lock guards these, and each job's `next` and `state`. */
static Lock lock = LOCK_INITIALISER;
static Condition changed = CONDITION_INITIALISER;
static Job *queue;
static Thread thread = {.run = work};
static enum { THREAD_NONE, THREAD_WORKS, THREAD_ENDS } thread_state;
static size_t users;

static void prepare(Job *job)
{
    job->status = job->freeze ? shep_retain_frozen(&job->wave, job->freeze)
                              : shep_retain_waveform(&job->wave, SHEPARD_NOISE);
    free(job->freeze);
    job->freeze = NULL;
}

static void discard(Job *job)
{
    if (job->wave)
        shep_release_wave(job->wave);
    free(job->freeze);
    free(job);
}

/* The link that points to this job, or with NULL the queue's end. */
static Job **link_to(const Job *job)
{
    Job **link = &queue;
    while (*link != job)
        link = &(*link)->next;
    return link;
}

static void dequeue(Job *job)
{
    if (job->state == JOB_QUEUED) {
        *link_to(job) = job->next;
        job->state = JOB_NEW;
    }
}

static void work(void)
{
    shep_lock(&lock);
    while (queue) {
        Job *const job = queue;
        queue = job->next;
        job->state = JOB_RUNNING;
        shep_unlock(&lock);
        prepare(job);
        shep_lock(&lock);
        if (job->state == JOB_DROPPED) {
            shep_unlock(&lock);
            discard(job);
            shep_lock(&lock);
        } else {
            job->state = JOB_DONE;
            shep_wake_all(&changed);
        }
    }
    thread_state = THREAD_ENDS;
    shep_wake_all(&changed);
    shep_unlock(&lock);
}

static void join_if_ended(void)
{
    if (thread_state == THREAD_ENDS) {
        shep_join_thread(&thread);
        thread_state = THREAD_NONE;
    }
}

static void wait_for_thread(void)
{
    while (thread_state == THREAD_WORKS)
        shep_wait(&changed, &lock);
    join_if_ended();
}

Job *shep_new_job(Freeze *freeze)
{
    Job *const job = malloc(sizeof *job);
    if (job)
        *job = (Job){.freeze = freeze};
    else
        free(freeze);
    return job;
}

bool shep_start_job(Job *job)
{
    shep_lock(&lock);
    join_if_ended();
    const bool started = thread_state == THREAD_WORKS || shep_start_thread(&thread);
    if (started) {
        thread_state = THREAD_WORKS;
        job->state = JOB_QUEUED;
        *link_to(NULL) = job;
    }
    shep_unlock(&lock);
    return started;
}

shepard_status shep_finish_job(Job *job, const shepard_wave **wave)
{
    shep_lock(&lock);
    dequeue(job);
    while (job->state == JOB_RUNNING)
        shep_wait(&changed, &lock);
    shep_unlock(&lock);
    if (job->state == JOB_NEW)
        prepare(job);
    const shepard_status status = job->status;
    *wave = job->wave;
    free(job);
    return status;
}

void shep_drop_job(Job *job)
{
    if (!job)
        return;
    shep_lock(&lock);
    dequeue(job);
    const bool is_running = job->state == JOB_RUNNING;
    job->state = JOB_DROPPED;
    shep_unlock(&lock);
    if (!is_running)
        discard(job);
}

void shep_join_users(void)
{
    shep_lock(&lock);
    users++;
    shep_unlock(&lock);
}

void shep_leave_users(void)
{
    shep_lock(&lock);
    if (--users == 0)
        wait_for_thread();
    shep_unlock(&lock);
}

#ifndef _WIN32
/* Pd quits without deleting its objects. Windows ends the thread by itself, and must
 * not be waited for here. */
__attribute__((destructor)) static void end_with_the_program(void)
{
    shep_lock(&lock);
    wait_for_thread();
    shep_unlock(&lock);
}
#endif
