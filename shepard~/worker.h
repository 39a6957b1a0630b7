/* Preparing waves in the background, for all objects. No Pd type appears here. */
#ifndef SHEPARD_WORKER_H
#define SHEPARD_WORKER_H

#include "shepard.h"

/* ---- worker_cache.c ---- */

/* The prepared waves, which all objects share. A host may run several instances of Pd
 * on different threads, so these functions take a lock; no perform routine calls
 * them. */

/* A built-in wave is prepared on first use and then kept; it need not be released. */
shepard_status shep_retain_waveform(const shepard_wave **wave,
                                    shepard_waveform waveform);

/* As shepard_wave_new(), but the same points and fade give the same wave again. */
shepard_status shep_retain_wave(const shepard_wave **wave, const shepard_sample *points,
                                size_t count, size_t fade);

typedef struct {
    double sample_rate;
    bool keeps_formants;
    shepard_excerpt excerpt; /* last, since its unused points may have no memory */
} Freeze;

/* The same for shepard_wave_new_frozen_with(). */
shepard_status shep_retain_frozen(const shepard_wave **wave, const Freeze *freeze);

/* Undoes one of those. The last frees the wave. */
void shep_release_wave(const shepard_wave *wave);

/* ---- worker.c ---- */

/* The thread that prepares waves while Pd plays on. All objects share it, so that those
 * which freeze the same points do the work once. It runs only while it has work, and
 * knows nothing of Pd. None of these calls waits for it. */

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

/* ---- worker_timekeeper.c ---- */

/* It tells whether one instance of Pd plays live, and so must not wait for the worker.
 */
typedef struct Timekeeper Timekeeper;

void shep_timekeeper_setup(void);
Timekeeper *shep_retain_timekeeper(void);
void shep_release_timekeeper(Timekeeper *keeper);
bool shep_pd_is_live(const Timekeeper *keeper);

#endif
