/* Asking the worker for a frozen wave or the noise. An object has two requests at most:
 * one that the worker is preparing, and one that waits its turn. A newer request
 * replaces the one that waits. */
#include "object.h"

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
    const shepard_moment moment = shepard_wave_moment(wave);
    shep_play_wave(x, wave, request.is_noise);
    if (!request.is_noise)
        send_answer(x, moment, request.sample_rate);
}

/* Called by the request clock. */
void shep_check_request(t_shepard *x)
{
    if (shep_must_wait_for(x, x->preparing.job))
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
    /* A patch may answer each `frozen` with another freeze. If all of those were
     * prepared at once, Pd's stack would overflow. */
    if (shep_leave_to_worker(x, request.job) ||
        x->nested_answers >= MOST_NESTED_ANSWERS)
        clock_delay(x->request_clock, PREPARING_MS);
    else
        finish_request(x);
}
