/* Obeying a message that has been read. */
#include "../host/send.h"
#include "object.h"

static void set_scale(shepard *tone, const Message *message)
{
    double semitones[SHEPARD_MAX_STEPS];
    for (int i = 0; i < message->count; i++)
        semitones[i] = atom_getfloat(message->numbers + i);
    shepard_set_scale(tone, semitones, (size_t)message->count);
}

static void set_curve(shepard *tone, Array curve)
{
    const size_t size = curve.count * sizeof(double);
    double *const points = getbytes(size);
    if (!points)
        return; /* getbytes() reports its own failure */
    for (size_t i = 0; i < curve.count; i++)
        points[i] = curve.words[i].w_float;
    shepard_set_curve(tone, points, curve.count);
    freebytes(points, size);
}

void shep_set_in_engine(shepard *tone, const Message *message)
{
    if (message->kind == MESSAGE_NUMBER)
        shepard_set(tone, message->setting, message->value);
    else if (message->kind == MESSAGE_RESET)
        shepard_reset(tone);
    else if (message->kind == MESSAGE_DOWNBEAT)
        shepard_downbeat(tone);
    else if (message->kind == MESSAGE_SCALE)
        set_scale(tone, message);
    else if (message->kind == MESSAGE_ENVELOPE)
        shepard_set_envelope(tone, message->envelope);
    else if (message->kind == MESSAGE_CURVE)
        set_curve(tone, message->curve);
    else if (message->kind == MESSAGE_LEVEL)
        shepard_set_level(tone, message->level);
    else if (message->kind == MESSAGE_LAYOUT)
        shepard_set_layout(tone, message->layout);
}

static void set_number(t_shepard *x, const Message *message)
{
    const double cents = shepard_get(x->tone, SHEPARD_ENSEMBLE);
    shep_set_number(x, message->setting, message->value, message->ms);
    if (shepard_get(x->tone, SHEPARD_ENSEMBLE) != cents)
        shep_update_ensemble(x);
}

static void play_wave(t_shepard *x, Message *message)
{
    shep_cancel_requests(x);
    shep_play_wave(x, message->wave, message->is_noise);
    message->wave = NULL;
}

static void play_sample(t_shepard *x, Message *message)
{
    shepard_set_sample(x->tone, message->wave, message->sample_rate, message->value);
    shep_cancel_requests(x);
    shep_drop_ensemble(x);
    shep_hold_wave(x, message->wave);
    message->wave = NULL;
    if (message->root_is_auto)
        send_number(x->control_outlet, "root", message->value);
}

/* Making the noise for the first time takes too long for the audio thread, so the
 * worker does it. */
static void play_noise(t_shepard *x)
{
    Message noise = {.kind = MESSAGE_WAVE, .is_noise = true};
    if (x->has_noise && shep_retain_waveform(&noise.wave, SHEPARD_NOISE) == SHEPARD_OK)
        play_wave(x, &noise);
    else
        shep_request_wave(x, NULL, 0);
}

static void announce_loop(t_shepard *x, MadeLoop loop)
{
    t_atom atoms[] = {number_atom(loop.frames), number_atom(loop.sample_rate)};
    if (!loop.refusal)
        outlet_anything(x->control_outlet, gensym("looped"), 2, atoms);
}

static void obey(t_shepard *x, Message *message)
{
    switch (message->kind) {
    case MESSAGE_NUMBER:
        set_number(x, message);
        break;
    case MESSAGE_INPUTS:
        for (int i = 0; i < message->count; i++)
            shep_set_inlet(x, (shepard_setting)i, atom_getfloat(message->numbers + i));
        break;
    case MESSAGE_DIRECTION:
        shep_set_inlet(x, SHEPARD_RATE, message->value * x->speed);
        break;
    case MESSAGE_STATUS:
    case MESSAGE_STATUS_BELL:
        shep_send_status(x, message->kind == MESSAGE_STATUS_BELL);
        break;
    case MESSAGE_WAVE:
        play_wave(x, message);
        break;
    case MESSAGE_SAMPLE:
        play_sample(x, message);
        break;
    case MESSAGE_NOISE:
        play_noise(x);
        break;
    case MESSAGE_FREEZE:
        /* A freeze that waits its turn is replaced anyway. If none waits, the last
         * freeze is the one that is being prepared. */
        if (message->replaces_last && !x->waiting.job)
            shep_cancel_requests(x);
        shep_request_wave(x, message->freeze, message->sample_rate);
        message->freeze = NULL;
        break;
    case MESSAGE_LOOP:
        announce_loop(x, shep_make_loop(x, message));
        break;
    default:
        shep_set_in_engine(x->tone, message);
    }
}

static void on_anything(t_shepard *x, t_symbol *selector, int argc, t_atom *argv)
{
    Message message =
        shep_read_message((Words){x, selector->s_name, argc, argv, NULL}, x->is_layer);
    obey(x, &message);
    shep_release_message(&message);
}

/* The panel sends its own tone this in place of `make-loop`. It needs the pitch of a
 * freeze that is under way, to place the bell. It also needs the loop's key for
 * the file, or else the reason why the loop was refused. */
static void on_loop_for_panel(t_shepard *x, t_symbol *selector, int argc, t_atom *argv)
{
    (void)selector;
    shep_finish_requests(x);
    const Message message =
        shep_read_message((Words){x, "make-loop", argc, argv, NULL}, x->is_layer);
    if (message.kind != MESSAGE_LOOP)
        return;
    const MadeLoop loop = shep_make_loop(x, &message);
    if (loop.refusal)
        send_word(x->control_outlet, "no-loop", loop.refusal->s_name);
    else
        send_number(x->control_outlet, "loop-key", loop.key);
    announce_loop(x, loop);
}

/* [shepard~/speakers~] sends its tone this, with a length and the arrays. The answer is
 * `made-loop key samplerate rate`, or `no-loop reason`.
 */
static void on_loop_for_speakers(t_shepard *x, t_symbol *selector, int argc,
                                 t_atom *argv)
{
    (void)selector;
    const double seconds = atom_getfloatarg(0, argc, argv);
    if (argc < 2 || x->is_layer || !(seconds >= 0))
        return;
    if (shepard_get(x->tone, SHEPARD_AMP) == 0) {
        pd_error(x, "shepard~: save-loop: amp is 0, so the loop would be silent");
        send_word(x->control_outlet, "no-loop", "amp is 0, so it would be silent");
        return;
    }
    Message message = {.kind = MESSAGE_LOOP, .count = argc - 1, .arrays = argv + 1};
    shep_fit_loop_to_length(&message, x, seconds);
    const MadeLoop loop = shep_make_loop(x, &message);
    t_atom atoms[] = {number_atom(loop.key), number_atom(loop.sample_rate),
                      number_atom(loop.rate)};
    if (loop.refusal)
        send_word(x->control_outlet, "no-loop", loop.refusal->s_name);
    else
        outlet_anything(x->control_outlet, gensym("made-loop"), 3, atoms);
}

/* `status` would tell the panel this too, but its answers go on to the user's patch. */
static void on_position_for_panel(t_shepard *x)
{
    shepard_state state;
    shepard_describe(x->tone, &state);
    send_number(x->control_outlet, "present-position", state.position);
}

/* Pd sends a bang and a symbol here too, and may give no selector. */
static void on_list(t_shepard *x, t_symbol *selector, int argc, t_atom *argv)
{
    (void)selector;
    on_anything(x, gensym("list"), argc, argv);
}

static void on_float(t_shepard *x, t_floatarg value)
{
    shep_set_inlet(x, SHEPARD_RATE, value);
}

void shep_add_message_methods(t_class *pd_class)
{
    class_addfloat(pd_class, on_float);
    class_addlist(pd_class, on_list);
    class_addmethod(pd_class, (t_method)on_loop_for_panel,
                    gensym("make-loop-for-panel"), A_GIMME, A_NULL);
    class_addmethod(pd_class, (t_method)on_loop_for_speakers,
                    gensym("make-loop-for-speakers"), A_GIMME, A_NULL);
    class_addmethod(pd_class, (t_method)on_position_for_panel,
                    gensym("position-for-panel"), A_NULL);
    class_addanything(pd_class, on_anything);
}
