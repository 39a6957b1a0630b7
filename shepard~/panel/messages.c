#include "panel.h"

#include <stdio.h>
#include <string.h>

#define RELEASE_1_3_OCTAVES 8

/* ---- Messages for the tones ---- */

static void remember_glides(t_panel *x, const Message *message)
{
    if (message->kind == MESSAGE_NUMBER)
        x->glide_ends_at[message->setting] = clock_getsystimeafter(
            message->ms ? fmin(*message->ms, SHEPARD_MAX_GLIDE_MS) : 0);
    else if (message->kind == MESSAGE_DIRECTION)
        x->glide_ends_at[SHEPARD_RATE] = 0;
    else if (starts_again(message))
        memset(x->glide_ends_at, 0, sizeof x->glide_ends_at);
}

static void remember(t_panel *x, const Message *message, Words words)
{
    const Controls before = x->controls;
    shep_change_controls(&x->controls, message);
    shep_change_other_settings(&x->others, message, words);
    shep_change_bell(x, message, before);
    x->was_told_octaves |= sets(message, SHEPARD_OCTAVES);
    remember_glides(x, message);
}

static void pass_on(t_panel *x, const Message *message, Words words)
{
    const t_float *const rate = &x->controls.inputs[SHEPARD_RATE];
    const bool was_static = *rate == 0;
    remember(x, message, words);
    shep_show_controls(x);
    if (!sets(message, SHEPARD_BRIGHTNESS)) /* shep_update_bell() sends that */
        shep_tell_tones(x, words.name, words.argc, (t_atom *)words.argv);
    if (message->root_is_auto)
        send_number(x->news_outlet, "root", message->value);
    /* After `rising` or `falling`, a tone that has never moved would take the object's
     * default speed, and not the panel's. */
    if (message->kind == MESSAGE_DIRECTION && was_static && *rate != 0)
        shep_tell_tones(x, "rate", 1, (t_atom[]){number_atom(*rate)});
    shep_update_bell(x, message->ms);
}

/* Finding a root is slow, so the tones are given the number and do not look again. */
static void pass_on_with_root(t_panel *x, const Message *message, Words words)
{
    const t_atom atoms[] = {*words.argv, number_atom(message->value),
                            number_atom(atom_getfloatarg(2, words.argc, words.argv)),
                            number_atom(message->sample_rate)};
    words.argc = sizeof atoms / sizeof *atoms;
    words.argv = atoms;
    pass_on(x, message, words);
}

static void echo(t_panel *x, const Message *message, const char *name, int argc,
                 t_atom *argv)
{
    if (message->kind == MESSAGE_DIRECTION)
        send_number(x->echo_outlet, "rate", x->controls.inputs[SHEPARD_RATE]);
    else if (message->kind == MESSAGE_NUMBER)
        outlet_anything(x->echo_outlet, gensym(name), argc,
                        (t_atom[]){number_atom(message->value), argv[argc - 1]});
    else if (message->kind != MESSAGE_STATUS)
        outlet_anything(x->echo_outlet, gensym(name), argc, argv);
}

static void take_named(t_panel *x, const char *name, int argc, t_atom *argv)
{
    const Words words = {x, name, argc, argv, x->message_names->s_name};
    const Message message = shep_read_message(words, false);
    /* A loop's arrays and a picture are for one tone, so neither message is repeated on
     * the third outlet. */
    if (message.kind == MESSAGE_LOOP) {
        outlet_anything(x->tone_outlet, gensym("make-loop-for-panel"), argc, argv);
    } else if (message.kind == MESSAGE_STATUS_BELL) {
        outlet_anything(x->tone_outlet, gensym(name), argc, argv);
    } else if (message.kind != MESSAGE_REFUSED) {
        (message.root_is_auto ? pass_on_with_root : pass_on)(x, &message, words);
        echo(x, &message, name, argc, argv);
    }
    shep_release_message(&message);
}

/* Each number is sent under its name, so that a patch on the third outlet can pick out
 * the settings that suit its own tone. */
static void take_list(t_panel *x, int argc, t_atom *argv)
{
    const Message message = shep_read_message(
        (Words){x, "list", argc, argv, x->message_names->s_name}, false);
    for (int i = 0; i < message.count; i++)
        take_named(x, shepard_info((shepard_setting)i)->name, 1, argv + i);
}

/* ---- The panel's own messages ---- */

static void set_moment(t_panel *x, double place)
{
    if (shep_move_moment(x, place))
        send_word(x->news_outlet, "changed", "moment");
}

static void set_formants(t_panel *x, double on)
{
    const bool changes = x->controls.formants != (on != 0);
    x->controls.formants = on != 0;
    shep_show_controls(x);
    if (x->sample_rate > 0)
        shep_freeze_sound(x);
    send_number(x->echo_outlet, "formants", x->controls.formants);
    if (changes)
        send_word(x->news_outlet, "changed", "formants");
}

static void set_own_pitch(t_panel *x, double on)
{
    x->was_told_own_pitch = true;
    if (x->controls.own_pitch == (on != 0))
        return;
    x->controls.own_pitch = on != 0;
    shep_show_controls(x);
    shep_update_bell(x, NULL);
    send_number(x->echo_outlet, "own-pitch", x->controls.own_pitch);
    send_word(x->news_outlet, "changed", "control");
}

/* A user's copy of release 1.3.0's own-sound example must keep that release's defaults,
 * but has no saved state until the user saves it. We recognise such a copy because it
 * sends `refreeze` as it opens. Only defaults change, and nothing that a patch has
 * set. */
static void use_defaults_of_release_1_3(t_panel *x)
{
    if (x->argc > 0 || x->has_saved_state || clock_gettimesince(x->made_at) > 0)
        return;
    if (!x->was_told_own_pitch)
        x->controls.own_pitch = false;
    if (!x->was_told_octaves)
        take_named(x, "octaves", 1, (t_atom[]){number_atom(RELEASE_1_3_OCTAVES)});
}

static void refreeze(t_panel *x)
{
    if (x->sample_rate > 0) {
        shep_freeze_sound(x);
        outlet_anything(x->echo_outlet, gensym("refreeze"), 0, NULL);
    } else {
        use_defaults_of_release_1_3(x);
        take_named(x, "wave", 1, (t_atom[]){word_atom("sine")});
    }
}

/* Every message of the panel's own. One that has no function is for the abstraction,
 * which keeps the loader, the recorder and the buttons. */
static const struct {
    const char *name;
    void (*take)(t_panel *x);
    void (*take_number)(t_panel *x, double number);
    const char *advice; /* for when that number is missing */
    void (*take_atoms)(t_panel *x, int argc, const t_atom *argv);
} own_messages[] = {
    {.name = "open"},
    {.name = "record"},
    {.name = "keep"},
    {.name = "save-loop"},
    {.name = "export"},
    {"moment", .take_number = set_moment,
     .advice = "'moment' takes one number, from 0 to 1."},
    {"formants", .take_number = set_formants,
     .advice = "'formants' takes 1 for on, or 0 for off."},
    {"own-pitch", .take_number = set_own_pitch,
     .advice = "'own-pitch' takes 1 for on, or 0 for off."},
    {"refreeze", .take = refreeze},
    {"resend", .take = shep_resend},
    {"tell", .take_atoms = shep_tell_setting},
    {.name = "hide-rate"},
    {.name = "hide-save"},
};

enum { OWN_MESSAGE_COUNT = sizeof own_messages / sizeof *own_messages };

t_symbol *shep_panel_message_names(void)
{
    char names[MAXPDSTRING] = "";
    for (int i = 0; i < OWN_MESSAGE_COUNT; i++) {
        const size_t used = strlen(names);
        snprintf(names + used, sizeof names - used, "%s%s", i ? ", " : "",
                 own_messages[i].name);
    }
    return gensym(names);
}

static void take_own(t_panel *x, int index, int argc, t_atom *argv)
{
    if (own_messages[index].take) {
        own_messages[index].take(x);
    } else if (own_messages[index].take_atoms) {
        own_messages[index].take_atoms(x, argc, argv);
    } else if (!own_messages[index].take_number) {
        outlet_anything(x->patch_outlet, gensym(own_messages[index].name), argc, argv);
    } else if (argc > 0 && argv->a_type == A_FLOAT && isfinite(atom_getfloat(argv))) {
        own_messages[index].take_number(x, atom_getfloat(argv));
    } else {
        pd_error(x, "shepard~/rise~: %s", own_messages[index].advice);
        shep_show_notice(x, own_messages[index].advice);
    }
}

void shep_take_panel_message(t_panel *x, t_symbol *selector, int argc, t_atom *argv)
{
    const char *const name = selector->s_name;
    for (int i = 0; i < OWN_MESSAGE_COUNT && !x->only_checks; i++) {
        if (strcmp(name, own_messages[i].name) == 0) {
            take_own(x, i, argc, argv);
            return;
        }
    }
    if (strcmp(name, "float") == 0 || strcmp(name, "list") == 0)
        take_list(x, argc, argv);
    else
        take_named(x, name, argc, argv);
}
