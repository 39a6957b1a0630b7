/* The `freeze` message, and waves that the worker prepares. */
#include "object.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

/* In Pd's logical time, so that a batch run is the same however long the work takes. */
enum { PREPARING_MS = 100 };

static void send_answer(t_shepard *x, shepard_moment moment)
{
    t_atom atoms[2];
    SETFLOAT(atoms, (t_float)moment.onset);
    SETFLOAT(atoms + 1, (t_float)(moment.frequency * host_sample_rate()));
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
        send_answer(x, shepard_wave_moment(wave));
}

void shep_cancel_orders(t_shepard *x)
{
    clock_unset(x->order_clock);
    shep_drop_job(x->preparing.job);
    shep_drop_job(x->waiting.job);
    x->preparing.job = x->waiting.job = NULL;
}

SettingResult shep_order_wave(t_shepard *x, shepard_excerpt *excerpt)
{
    const Order order = {.is_noise = !excerpt, .job = shep_new_job(excerpt)};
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

SettingResult shep_take_freeze(t_shepard *owner, int argc, const t_atom *argv)
{
    if (!owner)
        return shep_malformed(owner, "freeze",
                              "a message, since a flag cannot name an array");
    if (argc < 1 || argc > 2 || argv->a_type != A_SYMBOL ||
        !shep_all_floats(argc - 1, argv + 1))
        return shep_malformed(owner, "freeze",
                              "an array's name, then perhaps the point to begin at");
    t_symbol *const name = atom_getsymbol(argv);
    const Array whole = shep_find_array(owner, "freeze", name, INT_MAX);
    if (!whole.words)
        return SETTING_MALFORMED;
    const Array array =
        whole.count < SHEPARD_STRETCH_POINTS ? shep_without_guard_points(whole) : whole;
    shepard_excerpt *const excerpt = malloc(sizeof *excerpt);
    if (!excerpt)
        return shep_failed(owner, "freeze", SHEPARD_OUT_OF_MEMORY);
    const double given = atom_getfloatarg(1, argc, argv);
    const size_t onset = argc > 1 && !isnan(given)
                             ? (size_t)fmin(fmax(given, 0), (double)array.count)
                             : SHEPARD_ANY_ONSET;
    if (shepard_take_excerpt(excerpt, &array.words->w_float, array.count,
                             sizeof(t_word) / sizeof(t_sample), onset) == SHEPARD_OK)
        return shep_order_wave(owner, excerpt);
    free(excerpt);
    pd_error(owner, "shepard~: freeze: %s: silent%s; expected some sound", name->s_name,
             onset == SHEPARD_ANY_ONSET ? "" : " at that point");
    return SETTING_MALFORMED;
}
