/* The lifetime of an object's waves: asking the worker for a wave, and keeping a
 * reference to it while it sounds. */
#include "object.h"

/* ---- Holding ---- */

/* An object keeps a reference to each wave for as long as its engine may read it. */

enum { RELEASE_EVERY_MS = 100 };

/* Also called by a clock, for as long as an older wave is still fading out. */
void shep_release_unused_waves(t_shepard *x)
{
    int kept = 0;
    for (int i = 0; i < x->wave_count; i++) {
        if (x->tone && shepard_uses_wave(x->tone, x->waves[i]))
            x->waves[kept++] = x->waves[i];
        else
            shep_release_wave(x->waves[i]);
    }
    x->wave_count = kept;
    if (kept > 1 || (kept == 1 && x->waves[0] != x->last_wave))
        clock_delay(x->release_clock, RELEASE_EVERY_MS);
}

void shep_hold_wave(t_shepard *x, const shepard_wave *wave)
{
    bool is_held = false;
    for (int i = 0; i < x->wave_count; i++)
        is_held |= x->waves[i] == wave;
    if (is_held)
        shep_release_wave(wave);
    else if (wave)
        x->waves[x->wave_count++] = wave;
    x->last_wave = wave;
    shep_release_unused_waves(x);
}

/* ---- Asking ---- */

/* An object has two requests at most: one that the worker is preparing, and one that
 * waits its turn. A newer request replaces the one that waits. */

/* These are in Pd's logical time. A wave from the worker is held back for PREPARING_MS,
 * even if it is ready sooner. A batch run then gives the same samples however quick the
 * work is, and a slider cannot start more than ten jobs a second. */
enum { PREPARING_MS = 100, POLL_MS = 5 };

enum { MOST_NESTED_ANSWERS = 8 };

static void send_answer(t_shepard *x, shepard_moment moment, double sample_rate)
{
    t_atom atoms[2];
    SETFLOAT(atoms, (t_float)moment.onset);
    SETFLOAT(atoms + 1,
             (t_float)(moment.frequency * recording_sample_rate(sample_rate)));
    x->nested_answers++;
    outlet_anything(x->control_outlet, gensym("frozen"), 2, atoms);
    x->nested_answers--;
}

/* `frozen` is sent last, since the patch may answer it at once with another message. */
static void finish_request(t_shepard *x)
{
    const Request request = x->preparing;
    const shepard_wave *wave = NULL;
    const shepard_status status = shep_finish_job(request.job, &wave);
    x->preparing = x->waiting;
    x->waiting.job = NULL;
    if (x->preparing.job)
        clock_delay(x->request_clock,
                    shep_start_job(x->preparing.job) ? PREPARING_MS : 0);
    if (status != SHEPARD_OK) {
        shep_failed(x, request.is_noise ? "wave" : "freeze", status);
        return;
    }
    x->has_noise |= request.is_noise;
    shepard_set_wave(x->tone, wave);
    shep_hold_wave(x, wave);
    if (!request.is_noise)
        send_answer(x, shepard_wave_moment(wave), request.sample_rate);
}

/* Called by the request clock. If the worker is late, a live Pd plays on and checks
 * again. In a batch run, the work is done here instead. */
void shep_check_request(t_shepard *x)
{
    Job *const job = x->preparing.job;
    if (!shep_job_is_done(job) && shep_pd_is_live(x->timekeeper) && shep_start_job(job))
        clock_delay(x->request_clock, POLL_MS);
    else
        finish_request(x);
}

/* The patch may answer each `frozen` with another freeze, so only the two requests that
 * can be there now are finished. */
void shep_finish_requests(t_shepard *x)
{
    for (int i = 0; i < 2 && x->preparing.job; i++) {
        clock_unset(x->request_clock);
        finish_request(x);
    }
}

void shep_cancel_requests(t_shepard *x)
{
    clock_unset(x->request_clock);
    shep_drop_job(x->preparing.job);
    shep_drop_job(x->waiting.job);
    x->preparing.job = x->waiting.job = NULL;
}

void shep_request_wave(t_shepard *x, Freeze *freeze, double sample_rate)
{
    const Request request = {
        .is_noise = !freeze, .sample_rate = sample_rate, .job = shep_new_job(freeze)};
    if (!request.job) {
        shep_failed(x, request.is_noise ? "wave" : "freeze", SHEPARD_OUT_OF_MEMORY);
        return;
    }
    if (request.is_noise && !x->preparing.is_noise)
        shep_cancel_requests(x);
    if (x->preparing.job) {
        shep_drop_job(x->waiting.job);
        x->waiting = request;
        return;
    }
    x->preparing = request;
    /* A wave that is set before the first block should sound from the first sample, so
     * it is prepared at once. But in a live Pd with DSP on, that would interrupt other
     * objects that are sounding, so the worker is used. A patch that is being opened
     * does not count, since Pd turns DSP off for that time. */
    const bool may_interrupt =
        x->has_played || (pd_getdspstate() && shep_pd_is_live(x->timekeeper));
    /* A patch may answer each `frozen` with another freeze. If all of those were
     * prepared at once, Pd's stack would overflow. */
    if ((may_interrupt && shep_start_job(request.job)) ||
        x->nested_answers >= MOST_NESTED_ANSWERS)
        clock_delay(x->request_clock, PREPARING_MS);
    else
        finish_request(x);
}
