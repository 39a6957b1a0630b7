/* The C side of [shepard~/speakers~], which creates it as [shepard~ -room prefix]. The
 * abstraction keeps the tone, the gain, the meters, and an array for each speaker.
 * Those arrays are named by the prefix and the speaker's number.
 *
 * This side owns the settings that belong to the room and not to the sound. It checks
 * every message, and passes on those that are for the tone. */
#ifndef SHEPARD_SPEAKERS_H
#define SHEPARD_SPEAKERS_H

#include "../host/host.h"
#include "../host/send.h"
#include "../message/message.h"

enum { MOST_SPEAKERS = 16 };

/* All of this is saved with the patch. */
typedef struct {
    int speakers;
    shepard_layout layout;
    t_float volume;
    /* The loop's length is in bars if there are any, and otherwise in seconds. */
    t_float seconds;
    t_float bars;
    t_float bpm;
} Room;

typedef struct {
    t_object object;
    Abstraction abstraction;
    t_symbol *array_prefix;
    Room room;
    double loop_rate;  /* of the loop that is being written */
    int missing_told;  /* how many output channels were last said to be missing */
    bool has_been_fed; /* a message for the tone has come */
    t_outlet *tone_outlet;
    t_outlet *patch_outlet; /* to the abstraction's controls and other parts */
    t_outlet *saver_outlet; /* to its [shepard~/save-wav] */
} t_speakers;

/* Each of the files below calls only the files that are listed before it. */

/* ---- room.c: the settings, and saving them ---- */

Room shep_new_room(void);

/* These clamp their numbers. No speakers means all of them, as for the object. */
void shep_set_speakers(Room *room, double count);
void shep_set_volume(Room *room, double volume);
void shep_set_seconds(Room *room, double seconds);
void shep_set_bars(Room *room, double bars, double bpm);

/* 0 stands for one cycle. */
double shep_loop_seconds(const Room *room);

/* The first function sends `saved` and a list of numbers. The second reads them back.
 */
void shep_save_room(const Room *room, t_outlet *outlet);
void shep_restore_room(Room *room, int argc, const t_atom *argv);

/* ---- face.c: what the box shows ---- */

void shep_show_room(t_speakers *x);

/* Shows two lines of text. "" clears a line. */
void shep_show_lines(t_speakers *x, const char *first, const char *second);

/* Replaces those lines by hints, unless they say that channels are missing. */
void shep_show_hints(t_speakers *x);

/* Says so if Pd has fewer output channels than there are speakers. */
void shep_check_channels(t_speakers *x);

/* ---- loop_file.c: the steps of `save-loop`, after the path has been accepted ---- */

void shep_order_loop(t_speakers *x);

/* The atoms are those of the tone's answer `made-loop`. */
void shep_write_loop(t_speakers *x, int argc, const t_atom *argv);
void shep_show_no_loop(t_speakers *x, t_symbol *reason);
void shep_show_written(t_speakers *x, double seconds, t_symbol *text);

/* ---- speakers.c: the class, and its messages ---- */

void shep_speakers_setup(void);
void *shep_new_speakers(int argc, const t_atom *argv);

#endif
