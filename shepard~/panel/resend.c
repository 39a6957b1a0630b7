/* A setting that names an array is kept as that name. So `resend` reads the array as it
 * is then, and not as it was. */
#include "panel.h"

/* There is room for the longest scale. A freeze may repeat a flag any number of times,
 * so of a longer message the last atoms are kept, which name the array. */
static void keep(KeptMessage *kept, const char *name, int argc, const t_atom *argv)
{
    kept->selector = gensym(name);
    kept->argc = argc < SHEPARD_MAX_STEPS ? argc : SHEPARD_MAX_STEPS;
    for (int i = 0; i < kept->argc; i++)
        kept->argv[i] = argv[argc - kept->argc + i];
}

static bool is_a_place(shepard_setting setting)
{
    return setting == SHEPARD_POSITION || setting == SHEPARD_NOTE;
}

/* The speakers and their layout belong to each tone's room, and are not kept. */
static bool is_kept_as_a_number(shepard_setting setting)
{
    return shepard_info(setting) && !shep_is_a_control(setting) &&
           !is_a_place(setting) && setting != SHEPARD_STEPS &&
           setting != SHEPARD_SPEAKERS;
}

/* The defaults are sent too, since the late tone may have flags of its own. */
void shep_init_other_settings(OtherSettings *others)
{
    for (shepard_setting i = 0; i < SHEPARD_SETTING_END; i++)
        if (is_kept_as_a_number(i))
            others->numbers[i] = (t_float)shepard_info(i)->initial;
    keep(&others->envelope, "envelope", 1, (t_atom[]){word_atom("gauss")});
    keep(&others->steps, "steps", 1, (t_atom[]){number_atom(0)});
    keep(&others->sound, "wave", 1, (t_atom[]){word_atom("sine")});
}

void shep_change_other_settings(OtherSettings *others, const Message *message,
                                Words words)
{
    switch (message->kind) {
    case MESSAGE_NUMBER:
        if (is_kept_as_a_number(message->setting))
            others->numbers[message->setting] = message->value;
        else if (is_a_place(message->setting))
            keep(&others->place, words.name, 1, words.argv);
        else if (message->setting == SHEPARD_STEPS)
            keep(&others->steps, words.name, 1, words.argv);
        break;
    case MESSAGE_DOWNBEAT:
        keep(&others->place, words.name, 0, NULL);
        break;
    case MESSAGE_SCALE:
        keep(&others->steps, words.name, words.argc, words.argv);
        break;
    case MESSAGE_ENVELOPE:
    case MESSAGE_CURVE:
        keep(&others->envelope, words.name, words.argc, words.argv);
        break;
    case MESSAGE_WAVE:
    case MESSAGE_NOISE:
    case MESSAGE_SAMPLE:
    case MESSAGE_FREEZE:
        keep(&others->sound, words.name, words.argc, words.argv);
        break;
    default:
        break;
    }
}

/* It takes a copy, since the patch may answer with a message that replaces this one. */
static void send_kept(t_outlet *outlet, KeptMessage kept)
{
    if (kept.selector)
        outlet_anything(outlet, kept.selector, kept.argc, kept.argv);
}

void shep_put_tones_at(t_panel *x, t_float position)
{
    shep_tell_tones(x, "position", 1, (t_atom[]){number_atom(position)});
}

static bool moves_in_steps(const OtherSettings *others)
{
    return others->steps.selector == gensym("scale")
               ? others->steps.argc > 0
               : atom_getfloat(others->steps.argv) >= 1;
}

/* All tones get the same place, the panel's own too, since a loop starts from the last
 * place. A tone that glides is given the position where it is, which cannot be heard. A
 * staircase begins again instead, so that its loop still begins on its first note. So
 * does a rhythm. */
static void put_tones_in_unison(t_panel *x)
{
    /* A tone would fall behind while its rate glided to the new one. */
    if (shep_glide_ms_left(x, SHEPARD_RATE) == 0)
        outlet_anything(
            x->repeat_outlet, gensym("rate"), 2,
            (t_atom[]){number_atom(x->controls.inputs[SHEPARD_RATE]), number_atom(0)});
    const bool is_a_rhythm = x->others.place.selector == gensym("downbeat") &&
                             x->controls.inputs[SHEPARD_RATE] != 0;
    if (!moves_in_steps(&x->others) && !is_a_rhythm) {
        outlet_anything(x->tone_outlet, gensym("position-for-panel"), 0, NULL);
    } else if (x->others.place.selector) {
        send_kept(x->repeat_outlet, x->others.place);
        send_kept(x->tone_outlet, x->others.place);
    } else {
        shep_put_tones_at(x, 0);
    }
}

void shep_resend(t_panel *x)
{
    for (shepard_setting i = 0; i < SHEPARD_SETTING_END; i++)
        if (is_kept_as_a_number(i))
            shep_send_setting(x, x->repeat_outlet, i, x->others.numbers[i]);
    shep_send_controls(x, x->repeat_outlet);
    if (x->controls.ensemble == 0) /* which the controls leave out */
        shep_send_setting(x, x->repeat_outlet, SHEPARD_ENSEMBLE, 0);
    /* The controls give a gliding brightness as one straight line. It may be several,
     * so the present one is sent after it; see bell.c. */
    if (shep_glide_ms_left(x, SHEPARD_BRIGHTNESS) > 0 ||
        shep_glide_ms_left(x, SHEPARD_BASE) > 0)
        shep_continue_bell(x);
    send_kept(x->repeat_outlet, x->others.envelope);
    send_kept(x->repeat_outlet, x->others.steps);
    if (plays_own_sound(x))
        shep_repeat_freeze(x);
    else
        send_kept(x->repeat_outlet, x->others.sound);
    put_tones_in_unison(x);
}
