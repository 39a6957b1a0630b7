#include "speakers.h"

enum { BEATS_A_BAR = 4, MOST_BARS = 1024, SLOWEST_BPM = 20, FASTEST_BPM = 999 };

/* The order in which the settings are saved. */
enum {
    SAVED_SPEAKERS,
    SAVED_LAYOUT,
    SAVED_VOLUME,
    SAVED_SECONDS,
    SAVED_BARS,
    SAVED_BPM,
    SAVED_COUNT
};

static t_float within(double number, double low, double high)
{
    return (t_float)fmin(fmax(number, low), high);
}

Room shep_new_room(void)
{
    return (Room){.speakers = 2, .layout = SHEPARD_WIDE, .bpm = 120};
}

void shep_set_speakers(Room *room, double count)
{
    room->speakers = count >= 1 ? (int)fmin(count, MOST_SPEAKERS) : MOST_SPEAKERS;
}

void shep_set_volume(Room *room, double volume)
{
    room->volume = within(volume, 0, 1);
}

void shep_set_seconds(Room *room, double seconds)
{
    room->seconds = within(seconds, 0, SHEPARD_MAX_SECONDS);
    room->bars = 0;
}

void shep_set_bars(Room *room, double bars, double bpm)
{
    room->seconds = 0;
    room->bars = within(bars, 0, MOST_BARS);
    room->bpm = within(bpm, SLOWEST_BPM, FASTEST_BPM);
}

double shep_loop_seconds(const Room *room)
{
    return room->bars > 0 ? 60.0 * BEATS_A_BAR * room->bars / room->bpm : room->seconds;
}

void shep_save_room(const Room *room, t_outlet *outlet)
{
    t_atom atoms[SAVED_COUNT] = {
        [SAVED_SPEAKERS] = number_atom(room->speakers),
        [SAVED_LAYOUT] = number_atom(room->layout),
        [SAVED_VOLUME] = number_atom(room->volume),
        [SAVED_SECONDS] = number_atom(room->seconds),
        [SAVED_BARS] = number_atom(room->bars),
        [SAVED_BPM] = number_atom(room->bpm),
    };
    outlet_anything(outlet, gensym("saved"), SAVED_COUNT, atoms);
}

void shep_restore_room(Room *room, int argc, const t_atom *argv)
{
    shep_set_speakers(room, atom_getfloatarg(SAVED_SPEAKERS, argc, argv));
    room->layout = (shepard_layout)within(atom_getfloatarg(SAVED_LAYOUT, argc, argv),
                                          SHEPARD_RING, SHEPARD_LINE);
    shep_set_volume(room, atom_getfloatarg(SAVED_VOLUME, argc, argv));
    shep_set_bars(room, atom_getfloatarg(SAVED_BARS, argc, argv),
                  atom_getfloatarg(SAVED_BPM, argc, argv));
    if (room->bars == 0)
        shep_set_seconds(room, atom_getfloatarg(SAVED_SECONDS, argc, argv));
}
