#include "object.h"

/* A wave that is set before the first block should sound from the first sample, so it
 * is prepared at once. But in a live Pd with DSP on, that would interrupt other objects
 * that are sounding, so the worker is used. A patch that is being opened does not
 * count, since Pd turns DSP off for that time. */
bool shep_leave_to_worker(const t_shepard *x, Job *job)
{
    const bool may_interrupt =
        x->has_played || (pd_getdspstate() && shep_pd_is_live(x->timekeeper));
    return may_interrupt && shep_start_job(job);
}

/* If the worker is late, a live Pd plays on and checks again. A batch run does the work
 * itself. */
bool shep_must_wait_for(const t_shepard *x, Job *job)
{
    return !shep_job_is_done(job) && shep_pd_is_live(x->timekeeper) &&
           shep_start_job(job);
}
