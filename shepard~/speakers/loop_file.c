#include "speakers.h"

#include "../host/lines.h"

#include <stdio.h>

/* Sends a message that has some numbers, and then the array of each speaker in use. */
static void send_with_arrays(t_speakers *x, t_outlet *outlet, const char *selector,
                             int count, const t_atom *numbers)
{
    t_atom atoms[2 + MOST_SPEAKERS];
    for (int i = 0; i < count; i++)
        atoms[i] = numbers[i];
    for (int speaker = 1; speaker <= x->room.speakers; speaker++) {
        char name[MAXPDSTRING];
        snprintf(name, sizeof name, "%s-%d", x->array_prefix->s_name, speaker);
        atoms[count++] = word_atom(name);
    }
    outlet_anything(outlet, gensym(selector), count, atoms);
}

void shep_order_loop(t_speakers *x)
{
    send_with_arrays(x, x->tone_outlet, "make-loop-for-speakers", 1,
                     (t_atom[]){number_atom(shep_loop_seconds(&x->room))});
}

void shep_write_loop(t_speakers *x, int argc, const t_atom *argv)
{
    if (argc != 3)
        return;
    x->loop_rate = atom_getfloat(argv + 2);
    send_with_arrays(x, x->saver_outlet, "write-loop", 2, argv);
}

void shep_show_no_loop(t_speakers *x, t_symbol *reason)
{
    char text[MAXPDSTRING];
    const char *const second = wrap_loop_refusal(text, reason);
    shep_show_lines(x, text, second);
}

void shep_show_written(t_speakers *x, double seconds, t_symbol *text)
{
    char second[MAXPDSTRING];
    const double asked = shep_loop_seconds(&x->room);
    if (x->loop_rate == 0 && asked > 0 && fabs(seconds - asked) > 0.001)
        snprintf(second, sizeof second,
                 "It lasts %.5g s, as this sound must at rate 0.", seconds);
    else
        snprintf(second, sizeof second,
                 "It is a seamless loop of %.5g s, at rate %.4g.", seconds,
                 x->loop_rate);
    shep_show_lines(x, text->s_name, second);
}
