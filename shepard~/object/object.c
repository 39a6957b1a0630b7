/* The class: making and freeing an object, and its place in the DSP graph. */
#include "object.h"

#include <stdlib.h>

/* Missing from m_pd.h before 0.54. */
#ifndef CLASS_MULTICHANNEL
#define CLASS_MULTICHANNEL 0x10
#define CLASS_NOPROMOTESIG 0x20
#define CLASS_NOPROMOTELEFT 0x40
#endif

static t_class *shepard_tilde_class;
static SetMultiOut set_multi_out;

/* For tests and benchmarks: SHEPARD_KERNEL names the kernel to use. */
static void force_kernel(t_shepard *x)
{
    const char *const name = getenv("SHEPARD_KERNEL");
    if (name && *name && shepard_use_kernel(x->tone, name) != SHEPARD_OK)
        pd_error(x, "shepard~: SHEPARD_KERNEL: this CPU has no kernel '%s'; using %s",
                 name, shepard_kernel_name(0));
}

void *shep_new_object(int argc, const t_atom *argv)
{
    const Arguments arguments = shep_read_arguments(argc, argv);
    if (!arguments.tone)
        return NULL;
    t_shepard *const x = (t_shepard *)pd_new(shepard_tilde_class);
    x->tone = arguments.tone;
    x->channels = arguments.channels;
    x->multichannel = arguments.multichannel;
    x->is_layer = arguments.is_layer;
    x->speed = (t_float)shepard_info(SHEPARD_RATE)->initial;
    x->base_inlet = signalinlet_new(&x->object, 0);
    x->octaves_inlet = signalinlet_new(&x->object, 0);
    for (shepard_setting i = 0; i < SHEPARD_INPUT_COUNT; i++)
        shep_set_inlet(x, i, (t_float)shepard_get(x->tone, i));
    for (int i = 0; i < (x->multichannel ? 1 : x->channels); i++)
        outlet_new(&x->object, gensym("signal"));
    x->control_outlet = outlet_new(&x->object, NULL);
    x->event_clock = clock_new(x, (t_method)shep_send_events);
    x->release_clock = clock_new(x, (t_method)shep_release_unused_waves);
    x->request_clock = clock_new(x, (t_method)shep_check_request);
    x->ensemble.clock = clock_new(x, (t_method)shep_check_ensemble);
    x->timekeeper = shep_retain_timekeeper();
    shep_join_users();
    force_kernel(x);
    if (!x->is_layer)
        shep_play_wave(x, arguments.wave, arguments.is_noise);
    return x;
}

static void shepard_tilde_free(t_shepard *x)
{
    shep_cancel_requests(x);
    shep_drop_ensemble(x);
    shep_leave_users();
    shep_release_timekeeper(x->timekeeper);
    clock_free(x->request_clock);
    clock_free(x->ensemble.clock);
    clock_free(x->event_clock);
    clock_free(x->release_clock);
    shepard_free(x->tone);
    x->tone = NULL;
    shep_release_unused_waves(x);
}

static t_int *shepard_tilde_perform(t_int *w)
{
    t_shepard *const x = (t_shepard *)w[1];
    x->has_played = true;
    if (shepard_render(x->tone, x->signals, x->outputs, x->frames))
        clock_delay(x->event_clock, 0);
    return w + 2;
}

/* The perform routine for when some inlet brings a single float instead of a block. */
static t_int *shepard_tilde_perform_floats(t_int *w)
{
    t_shepard *const x = (t_shepard *)w[1];
    for (int i = 0; i < SHEPARD_INPUT_COUNT; i++) {
        if (*x->floats[i] != x->known[i]) {
            x->known[i] = *x->floats[i];
            shepard_set(x->tone, (shepard_setting)i, x->known[i]);
        }
    }
    return shepard_tilde_perform(w);
}

static void connect_outlets(t_shepard *x, t_signal **outlets)
{
    for (int i = 0; set_multi_out && i < (x->multichannel ? 1 : x->channels); i++)
        set_multi_out(&outlets[i], x->multichannel ? x->channels : 1);
    x->frames = (size_t)outlets[0]->s_n;
    for (int i = 0; i < x->channels; i++)
        x->outputs[i] = x->multichannel ? outlets[0]->s_vec + (size_t)i * x->frames
                                        : outlets[i]->s_vec;
}

/* A multichannel signal starts with its first channel, which is the one we use. */
static void connect_inlets(t_shepard *x, t_signal **inlets)
{
    /* The cords may have changed. Rendering with no inputs tells the engine to stop
     * following the old signals. */
    shepard_render(x->tone, NULL, NULL, 0);
    x->signals = NULL;
    for (int i = 0; i < SHEPARD_INPUT_COUNT; i++) {
        const bool is_float = inlets[i]->s_n == 1;
        x->inputs[i] = is_float ? NULL : inlets[i]->s_vec;
        x->floats[i] = is_float ? inlets[i]->s_vec : &x->known[i];
        x->known[i] = (t_sample)shepard_get(x->tone, (shepard_setting)i);
        x->signals = is_float ? x->signals : x->inputs;
    }
}

static void shepard_tilde_dsp(t_shepard *x, t_signal **signals)
{
    connect_inlets(x, signals);
    connect_outlets(x, signals + SHEPARD_INPUT_COUNT);
    x->sample_rate = signals[SHEPARD_INPUT_COUNT]->s_sr;
    shepard_set_sample_rate(x->tone, x->sample_rate);
    const bool all_blocks = x->inputs[0] && x->inputs[1] && x->inputs[2];
    dsp_add(all_blocks ? shepard_tilde_perform : shepard_tilde_perform_floats, 1, x);
}

void shep_object_setup(t_newmethod make)
{
    set_multi_out = shep_find_set_multi_out();
    const int flags =
        set_multi_out ? CLASS_MULTICHANNEL | CLASS_NOPROMOTESIG | CLASS_NOPROMOTELEFT
                      : CLASS_DEFAULT;
    shepard_tilde_class =
        class_new(gensym("shepard~"), make, (t_method)shepard_tilde_free,
                  sizeof(t_shepard), flags, A_GIMME, A_NULL);
    class_domainsignalin(shepard_tilde_class, (int)offsetof(t_shepard, rate));
    class_addmethod(shepard_tilde_class, (t_method)shepard_tilde_dsp, gensym("dsp"),
                    A_CANT, A_NULL);
    shep_add_message_methods(shepard_tilde_class);
    shep_timekeeper_setup();
}
