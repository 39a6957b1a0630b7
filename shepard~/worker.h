/* The thread that prepares waves while Pd plays on. All objects share it, so that those
 * which freeze the same points do the work once. It runs only while it has work, and
 * knows nothing of Pd. None of these calls waits for it. */
#ifndef SHEPARD_WORKER_H
#define SHEPARD_WORKER_H

#include "wave_cache.h"

typedef struct Job Job;

/* A job that does the freeze and frees it, or else makes the noise. NULL if memory
 * is short; the freeze is then freed at once. */
Job *shep_new_job(Freeze *freeze);

/* Hands it to the thread, unless that has it already. False if no thread can be had. */
bool shep_start_job(Job *job);

bool shep_job_is_done(const Job *job);

/* Takes the job's wave, which is retained from the cache, and frees the job. If it is
 * not done, the work is done here. */
shepard_status shep_finish_job(Job *job, const shepard_wave **wave);

/* Gives it up. NULL is allowed. */
void shep_drop_job(Job *job);

/* Each object that may start jobs makes both calls. Once the last has left, a host may
 * unload this code. */
void shep_join_users(void);
void shep_leave_users(void);

#endif
