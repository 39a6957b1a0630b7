#include "speakers.h"

#include <stdio.h>

void shep_show_room(t_speakers *x)
{
    const Room room = x->room;
    send_number(x->patch_outlet, "speakers", room.speakers);
    send_number(x->patch_outlet, "layout", room.layout);
    send_number(x->patch_outlet, "volume", room.volume);
    send_number(x->patch_outlet, "length", shep_loop_seconds(&room));
    send_number(x->patch_outlet, "bars", room.bars);
    send_number(x->patch_outlet, "bpm", room.bpm);
}

/* Each line is a label, and Pd's word for no label is "empty". */
void shep_show_lines(t_speakers *x, const char *first, const char *second)
{
    send_word(x->patch_outlet, "first", *first ? first : "empty");
    send_word(x->patch_outlet, "second", *second ? second : "empty");
}

void shep_show_hints(t_speakers *x)
{
    if (x->missing_told > 0)
        return;
    if (x->has_been_fed)
        shep_show_lines(x, "Click a meter to test it. A length of 0 is one cycle.",
                        "Stereo is wide only while the ensemble is above 0.");
    else
        shep_show_lines(x, "Connect the third outlet of shepard~/rise~ to this box.",
                        "If that panel has a sound already, send it 'resend'.");
}

/* Pd has no channels at all while it has no audio device, and says that itself. */
void shep_check_channels(t_speakers *x)
{
    const int channels = sys_get_outchannels();
    const int missing =
        channels > 0 && channels < x->room.speakers ? x->room.speakers - channels : 0;
    if (missing == x->missing_told)
        return;
    x->missing_told = missing;
    if (missing == 0) {
        shep_show_hints(x);
        return;
    }
    char text[MAXPDSTRING];
    snprintf(text, sizeof text,
             "Pd has output channels for only %d of the %d speakers.", channels,
             x->room.speakers);
    shep_show_lines(x, text, "See Media > Audio Settings. A saved loop has them all.");
    post("shepard~/speakers~: %s", text);
}
