/* Every wave passes through here on its way to the engine. With no ensemble it goes
 * straight on. Otherwise the worker first makes an ensemble of it. One job is under way
 * at a time, and whatever changes meanwhile is made next. */
#include "object.h"

/* Changes that follow each other within this time come from a slider. */
enum { DRAG_MS = 1000 };

static void cancel(EnsembleMaker *maker)
{
    clock_unset(maker->clock);
    shep_drop_job(maker->job);
    maker->job = NULL;
}

static void play(t_shepard *x, const shepard_wave *wave)
{
    shepard_set_wave(x->tone, wave);
    shep_hold_wave(x, wave);
}

static void finish(t_shepard *x)
{
    const shepard_wave *wave = NULL;
    const shepard_status status = shep_finish_job(x->ensemble.job, &wave);
    x->ensemble.job = NULL;
    if (status == SHEPARD_OK)
        play(x, wave);
    else
        shep_failed(x, "ensemble", status);
}

/* With DSP off the work is done at once, but that would make a slider stick. */
static bool leave_to_worker(t_shepard *x, double ms_since_last)
{
    Job *const job = x->ensemble.job;
    const bool is_dragged = ms_since_last > 0 && ms_since_last < DRAG_MS;
    return is_dragged ? shep_start_job(job) : shep_leave_to_worker(x, job);
}

void shep_update_ensemble(t_shepard *x)
{
    EnsembleMaker *const maker = &x->ensemble;
    const double cents = shepard_get(x->tone, SHEPARD_ENSEMBLE);
    const double ms_since_last = clock_gettimesince(maker->asked_at);
    if (!maker->applies)
        return;
    /* What was asked for in this same instant is not meant to be heard. */
    if (cents == 0 || ms_since_last == 0)
        cancel(maker);
    maker->is_outdated = maker->job != NULL;
    if (cents == 0) {
        play(x, shep_retain_again(maker->source));
    } else if (!maker->job) {
        maker->job = shep_new_ensemble_job(maker->source, cents);
        maker->asked_at = clock_getlogicaltime();
        if (!maker->job)
            shep_failed(x, "ensemble", SHEPARD_OUT_OF_MEMORY);
        else if (leave_to_worker(x, ms_since_last))
            clock_delay(maker->clock, PREPARING_MS);
        else
            finish(x);
    }
}

/* Called by the ensemble's clock. */
void shep_check_ensemble(t_shepard *x)
{
    if (shep_must_wait_for(x, x->ensemble.job)) {
        clock_delay(x->ensemble.clock, POLL_MS);
        return;
    }
    finish(x);
    if (x->ensemble.is_outdated)
        shep_update_ensemble(x);
}

void shep_drop_ensemble(t_shepard *x)
{
    cancel(&x->ensemble);
    shep_release_wave(x->ensemble.source);
    x->ensemble.source = NULL;
    x->ensemble.applies = false;
}

void shep_play_wave(t_shepard *x, const shepard_wave *wave, bool is_noise)
{
    if (is_noise) {
        shep_drop_ensemble(x);
        play(x, wave);
        return;
    }
    shep_release_wave(x->ensemble.source);
    x->ensemble.source = wave;
    x->ensemble.applies = true;
    shep_update_ensemble(x);
}
