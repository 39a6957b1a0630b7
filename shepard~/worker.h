/* The thread that prepares waves while Pd plays on. All objects share it, so that those
 * which freeze the same points do the work once. It runs only while it has work, and
 * knows nothing of Pd. */
#ifndef SHEPARD_WORKER_H
#define SHEPARD_WORKER_H

#include "wave_cache.h"

typedef struct Job Job;

/* A job that does the freeze and frees it, or else makes the noise. NULL if memory
 * is short; the freeze is then freed at once. */
Job *shep_new_job(Freeze *freeze);

/* Hands it to the thread. False if no thread can be had. */
bool shep_start_job(Job *job);

/* Waits for the job, or does it here if the thread has not begun it, and frees it. The
 * wave is retained from the cache. */
shepard_status shep_finish_job(Job *job, const shepard_wave **wave);

/* Gives it up, without waiting. NULL is allowed. */
void shep_drop_job(Job *job);

/* Each object that may start jobs makes both calls. The last to leave waits for the
 * thread to end, since a host may then unload this code. */
void shep_join_users(void);
void shep_leave_users(void);

#endif
