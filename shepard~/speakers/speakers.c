/* The left inlet takes the user's messages. The right inlet takes these lists from the
 * abstraction:
 *
 *     state n n n ...            the saved state, which comes first if there is one
 *     opened                     the patch has been opened
 *     save                       the patch is being saved or copied
 *     touched                    the user has changed a setting by hand
 *     dsp                        DSP has started, perhaps with another device
 *     ready                      the loop's file may be written
 *     made-loop key hz rate      the tone has filled the arrays
 *     no-loop reason             it could not
 *     written seconds text       the file has been written
 *     failed text text           it has not
 */
#include "speakers.h"

#include <string.h>

#define OWN_MESSAGES "volume, mute, length, bars, save-loop"

enum { MUTE_MS = 50 };

static t_class *speakers_class;

static void tell_tone_of_room(t_speakers *x)
{
    send_number(x->tone_outlet, "speakers", x->room.speakers);
    send_word(x->tone_outlet, "layout", shepard_layout_name(x->room.layout));
}

/* ---- The user's messages ---- */

/* Reports an error unless there are so many numbers, all of them finite. */
static bool has_numbers(Words words, int fewest, int most, const char *expected)
{
    bool fits = words.argc >= fewest && words.argc <= most;
    for (int i = 0; fits && i < words.argc; i++)
        fits =
            words.argv[i].a_type == A_FLOAT && isfinite(atom_getfloat(words.argv + i));
    if (!fits)
        shep_malformed(words, expected);
    return fits;
}

static void take_volume(t_speakers *x, double volume)
{
    shep_set_volume(&x->room, volume);
    if (x->room.volume > 0)
        outlet_anything(x->patch_outlet, gensym("start-dsp"), 0, NULL);
}

static void take_mute(t_speakers *x, Words words)
{
    const double ms = words.argc > 1 ? atom_getfloat(words.argv + 1) : MUTE_MS;
    t_atom atoms[] = {number_atom(atom_getfloat(words.argv) != 0),
                      number_atom(fmin(fmax(ms, 0), SHEPARD_MAX_GLIDE_MS))};
    outlet_anything(x->patch_outlet, gensym("mute"), 2, atoms);
}

static void feed_tone(t_speakers *x, Words words)
{
    if (!x->has_been_fed) {
        x->has_been_fed = true;
        shep_show_hints(x);
    }
    outlet_anything(x->tone_outlet, gensym(words.name), words.argc,
                    (t_atom *)words.argv);
}

/* Returns whether the message has changed the room. */
static bool take_tone_message(t_speakers *x, Words words)
{
    const Message message = shep_read_message(words, false);
    const bool is_for_room =
        sets(&message, SHEPARD_SPEAKERS) || message.kind == MESSAGE_LAYOUT;
    if (message.kind == MESSAGE_LAYOUT)
        x->room.layout = message.layout;
    else if (is_for_room)
        shep_set_speakers(&x->room, message.value);
    else if (message.kind != MESSAGE_REFUSED)
        feed_tone(x, words);
    shep_release_message(&message);
    return is_for_room;
}

static void on_anything(t_speakers *x, t_symbol *selector, int argc, t_atom *argv)
{
    const char *const name = selector == gensym("float") ? "list" : selector->s_name;
    const Words words = {x, name, argc, argv, OWN_MESSAGES};
    const double number = atom_getfloatarg(0, argc, argv);
    if (selector == gensym("save-loop")) {
        outlet_anything(x->saver_outlet, gensym("save"), argc, argv);
    } else if (selector == gensym("mute")) {
        if (has_numbers(words, 1, 2, "1 or 0, and perhaps a time in ms"))
            take_mute(x, words);
    } else if (selector == gensym("volume")) {
        if (has_numbers(words, 1, 1, "one number, from 0 to 1"))
            take_volume(x, number);
    } else if (selector == gensym("length")) {
        if (has_numbers(words, 1, 1, "a length in seconds, or 0 for one cycle")) {
            shep_set_seconds(&x->room, number);
            shep_show_hints(x);
        }
    } else if (selector == gensym("bars")) {
        if (has_numbers(words, 2, 2, "a number of bars, and a tempo in BPM")) {
            shep_set_bars(&x->room, number, atom_getfloat(argv + 1));
            shep_show_hints(x);
        }
    } else if (take_tone_message(x, words)) {
        tell_tone_of_room(x);
        shep_check_channels(x);
    } else {
        return;
    }
    shep_show_room(x);
}

/* ---- The abstraction's messages ---- */

static void on_event(t_speakers *x, t_symbol *selector, int argc, t_atom *argv)
{
    (void)selector;
    const char *const event = atom_getsymbolarg(0, argc, argv)->s_name;
    if (strcmp(event, "state") == 0) {
        shep_restore_room(&x->room, argc - 1, argv + 1);
    } else if (strcmp(event, "opened") == 0) {
        tell_tone_of_room(x);
        shep_show_room(x);
        shep_show_hints(x);
        shep_check_channels(x);
    } else if (strcmp(event, "save") == 0) {
        shep_save_room(&x->room, x->patch_outlet);
    } else if (strcmp(event, "touched") == 0) {
        shep_mark_unsaved(x->abstraction);
    } else if (strcmp(event, "dsp") == 0) {
        shep_check_channels(x);
    } else if (strcmp(event, "ready") == 0) {
        shep_order_loop(x);
    } else if (strcmp(event, "made-loop") == 0) {
        shep_write_loop(x, argc - 1, argv + 1);
    } else if (strcmp(event, "no-loop") == 0) {
        shep_show_no_loop(x, atom_getsymbolarg(1, argc, argv));
    } else if (strcmp(event, "written") == 0) {
        shep_show_written(x, atom_getfloatarg(1, argc, argv),
                          atom_getsymbolarg(2, argc, argv));
    } else if (strcmp(event, "failed") == 0) {
        shep_show_lines(x, atom_getsymbolarg(1, argc, argv)->s_name,
                        atom_getsymbolarg(2, argc, argv)->s_name);
    }
}

void *shep_new_speakers(int argc, const t_atom *argv)
{
    t_speakers *const x = (t_speakers *)pd_new(speakers_class);
    x->abstraction = shep_find_abstraction(0);
    x->array_prefix = atom_getsymbolarg(0, argc, argv);
    x->room = shep_new_room();
    inlet_new(&x->object, &x->object.ob_pd, gensym("list"), gensym("event"));
    x->tone_outlet = outlet_new(&x->object, NULL);
    x->patch_outlet = outlet_new(&x->object, NULL);
    x->saver_outlet = outlet_new(&x->object, NULL);
    return x;
}

void shep_speakers_setup(void)
{
    speakers_class = class_new(gensym("shepard~/speakers~ (inside)"), NULL, NULL,
                               sizeof(t_speakers), CLASS_DEFAULT, A_NULL);
    class_addanything(speakers_class, on_anything);
    class_addmethod(speakers_class, (t_method)on_event, gensym("event"), A_GIMME,
                    A_NULL);
}
