/* The waves that an object has asked of the worker: one that is being prepared, and
 * one that waits its turn. */
#include "object.h"

/* In Pd's logical time, so that a batch run is the same however long the work takes. */
enum { PREPARING_MS = 100 };

static void send_answer(t_shepard *x, shepard_moment moment, double sample_rate)
{
    t_atom atoms[2];
    SETFLOAT(atoms, (t_float)moment.onset);
    SETFLOAT(atoms + 1,
             (t_float)(moment.frequency * recording_sample_rate(sample_rate)));
    outlet_anything(x->control_outlet, gensym("frozen"), 2, atoms);
}

/* Called by the clock. The answer comes last, since it may bring another message. */
void shep_finish_order(t_shepard *x)
{
    const Order order = x->preparing;
    const shepard_wave *wave = NULL;
    const shepard_status status = shep_finish_job(order.job, &wave);
    x->preparing = x->waiting;
    x->waiting.job = NULL;
    if (x->preparing.job)
        clock_delay(x->order_clock,
                    shep_start_job(x->preparing.job) ? PREPARING_MS : 0);
    if (status != SHEPARD_OK) {
        shep_failed(x, order.is_noise ? "wave" : "freeze", status);
        return;
    }
    x->has_noise |= order.is_noise;
    shepard_set_wave(x->tone, wave);
    shep_hold_wave(x, wave);
    if (!order.is_noise)
        send_answer(x, shepard_wave_moment(wave), order.sample_rate);
}

void shep_cancel_orders(t_shepard *x)
{
    clock_unset(x->order_clock);
    shep_drop_job(x->preparing.job);
    shep_drop_job(x->waiting.job);
    x->preparing.job = x->waiting.job = NULL;
}

SettingResult shep_order_wave(t_shepard *x, Freeze *freeze, double sample_rate)
{
    const Order order = {
        .is_noise = !freeze, .sample_rate = sample_rate, .job = shep_new_job(freeze)};
    if (!order.job)
        return shep_failed(x, order.is_noise ? "wave" : "freeze",
                           SHEPARD_OUT_OF_MEMORY);
    if (order.is_noise && !x->preparing.is_noise)
        shep_cancel_orders(x);
    if (x->preparing.job) {
        shep_drop_job(x->waiting.job);
        x->waiting = order;
        return SETTING_TAKEN;
    }
    x->preparing = order;
    if (x->has_played && shep_start_job(order.job))
        clock_delay(x->order_clock, PREPARING_MS);
    else
        shep_finish_order(x);
    return SETTING_TAKEN;
}
