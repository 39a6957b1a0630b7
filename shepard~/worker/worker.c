#include "worker.h"

#include "thread.h"

#include <stdatomic.h>
#include <stdlib.h>

enum { MOST_UNLOADING_MS = 500, THREAD_EXIT_MS = 5 };

/* If a job is dropped while it runs, the worker thread frees it. Any other job is freed
 * by its owner. */
typedef enum { JOB_NEW, JOB_QUEUED, JOB_RUNNING, JOB_DROPPED, JOB_DONE } JobState;

struct Job {
    Job *next;
    _Atomic JobState state;
    /* It prepares an ensemble if `cents` is over 0, and otherwise the freeze or the
     * noise. */
    const shepard_wave *source;
    double cents;
    Freeze *freeze;
    shepard_status status;
    const shepard_wave *wave;
};

/* The lock guards the queue, and every change of `state` and `is_working`. It is never
 * held while a wave is prepared or freed. */
static Lock lock = LOCK_INITIALISER;
static Job *queue;
static _Atomic int is_working;
static _Atomic int users;

static shepard_status prepare(const shepard_wave **wave, const Job *job)
{
    return job->cents > 0 ? shep_retain_ensemble(wave, job->source, job->cents)
           : job->freeze  ? shep_retain_frozen(wave, job->freeze)
                          : shep_retain_waveform(wave, SHEPARD_NOISE);
}

static void discard(Job *job)
{
    shep_release_wave(job->wave);
    shep_release_wave(job->source);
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
        job->next = NULL;
        job->state = JOB_NEW;
    }
}

/* Takes the first job off the queue. NULL means that the thread is to end. */
static Job *take_next(void)
{
    shep_lock(&lock);
    Job *const job = queue;
    if (job) {
        queue = job->next;
        job->state = JOB_RUNNING;
    }
    is_working = job != NULL;
    shep_unlock(&lock);
    return job;
}

static void work(void)
{
    for (Job *job = take_next(); job; job = take_next()) {
        job->status = prepare(&job->wave, job);
        shep_lock(&lock);
        const bool is_dropped = job->state == JOB_DROPPED;
        job->state = JOB_DONE;
        shep_unlock(&lock);
        if (is_dropped)
            discard(job);
    }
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

Job *shep_new_ensemble_job(const shepard_wave *source, double cents)
{
    Job *const job = malloc(sizeof *job);
    if (job)
        *job = (Job){.source = shep_retain_again(source), .cents = cents};
    return job;
}

bool shep_start_job(Job *job)
{
    static Thread thread = {work};
    if (job->state != JOB_NEW)
        return true;
    shep_lock(&lock);
    const bool started = is_working || shep_start_thread(&thread);
    if (started) {
        is_working = true;
        job->state = JOB_QUEUED;
        *link_to(NULL) = job;
    }
    shep_unlock(&lock);
    return started;
}

bool shep_job_is_done(const Job *job)
{
    return job->state == JOB_DONE;
}

shepard_status shep_preview_job(const Job *job, const shepard_wave **wave)
{
    return prepare(wave, job);
}

/* The worker may be in the middle of this job. Waiting for it could take longer than
 * doing the work again here, and the cache keeps only one of the two waves. */
shepard_status shep_finish_job(Job *job, const shepard_wave **wave)
{
    shep_lock(&lock);
    dequeue(job);
    shep_unlock(&lock);
    shepard_status status = SHEPARD_OK;
    if (shep_job_is_done(job)) {
        status = job->status;
        *wave = job->wave;
        job->wave = NULL;
    } else {
        status = prepare(wave, job);
    }
    shep_drop_job(job);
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
    users++;
}

void shep_leave_users(void)
{
    users--;
}

#ifndef _WIN32
/* The external is never unloaded. But a host may link this code into a plug-in, and
 * unload that while the worker thread is still running it. So, if no object is left, we
 * wait for the thread to end. Pd itself quits without deleting its objects, and the
 * thread then ends with the process.
 *
 * Pd can also exit from a signal handler, so this takes no lock, and the wait has a
 * time limit. */
__attribute__((destructor)) static void let_the_thread_end(void)
{
    if (users > 0 || !is_working)
        return;
    for (int ms = 0; is_working && ms < MOST_UNLOADING_MS; ms++)
        shep_sleep_1_ms();
    for (int ms = 0; ms < THREAD_EXIT_MS; ms++)
        shep_sleep_1_ms();
}
#endif
