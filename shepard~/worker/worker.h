/* Preparing waves in the background, for all objects. No Pd type appears here. The
 * thread itself is in thread.c, and the timekeeper's rule in pace.c. Each
 * of those has a header of its own. */
#ifndef SHEPARD_WORKER_H
#define SHEPARD_WORKER_H

#include "shepard.h"

/* ---- cache.c ---- */

/* A cache of prepared waves, with reference counts, which all objects share. A host may
 * run several instances of Pd on different threads, so these functions take a lock. No
 * perform routine calls them. */

/* A built-in wave is prepared on first use and then kept; it need not be released. */
shepard_status shep_retain_waveform(const shepard_wave **wave,
                                    shepard_waveform waveform);

/* As shepard_wave_new(), but the same points and fade give the same wave again. */
shepard_status shep_retain_wave(const shepard_wave **wave, const shepard_sample *points,
                                size_t count, size_t fade);

typedef struct {
    double sample_rate;
    bool keeps_formants;
    shepard_excerpt excerpt; /* last, so its unused end need not be allocated */
} Freeze;

/* As shepard_wave_new_frozen_with(), but an equal Freeze gives the same wave again. */
shepard_status shep_retain_frozen(const shepard_wave **wave, const Freeze *freeze);

/* As shepard_wave_new_ensemble(), for a source that came from this cache, or NULL. */
shepard_status shep_retain_ensemble(const shepard_wave **wave,
                                    const shepard_wave *source, double cents);

/* Takes one more reference to a wave from this cache. NULL is allowed. */
const shepard_wave *shep_retain_again(const shepard_wave *wave);

/* Gives up a reference from shep_retain_*(). The last reference frees the wave. NULL is
 * allowed. */
void shep_release_wave(const shepard_wave *wave);

/* ---- worker.c ---- */

/* The worker thread prepares waves while Pd plays on. All objects share it, so objects
 * that freeze the same points do the work only once. The thread runs only while it has
 * work, and knows nothing of Pd. None of these calls waits for it. */

typedef struct Job Job;

/* Makes a job that prepares `freeze`, or the noise if `freeze` is NULL. The job owns
 * `freeze`. If memory is short, this frees `freeze` and returns NULL. */
Job *shep_new_job(Freeze *freeze);

/* Makes a job that prepares an ensemble of `source`, to which it takes a reference of
 * its own. NULL if memory is short. */
Job *shep_new_ensemble_job(const shepard_wave *source, double cents);

/* Queues the job for the thread, unless that has been done already. Returns false if no
 * thread can be started. */
bool shep_start_job(Job *job);

bool shep_job_is_done(const Job *job);

/* Gives the caller a reference to the wave that the job will have, and leaves the job
 * as it is. If that wave is not ready yet, the calling thread prepares it. */
shepard_status shep_preview_job(const Job *job, const shepard_wave **wave);

/* Gives the caller a reference to the job's wave, and frees the job. If the job is not
 * done yet, the calling thread does the work. */
shepard_status shep_finish_job(Job *job, const shepard_wave **wave);

/* Cancels the job and frees it. NULL is allowed. */
void shep_drop_job(Job *job);

/* Each object that may start jobs joins when it is made, and leaves when it is freed.
 * Once the last object has left, a host may unload this code. */
void shep_join_users(void);
void shep_leave_users(void);

/* ---- timekeeper.c ---- */

/* A timekeeper tells whether one instance of Pd is playing live, and so must not wait
 * for the worker. pace.h explains the method. */
typedef struct Timekeeper Timekeeper;

void shep_timekeeper_setup(void);
Timekeeper *shep_retain_timekeeper(void);
void shep_release_timekeeper(Timekeeper *keeper);
bool shep_pd_is_live(const Timekeeper *keeper);

#endif
