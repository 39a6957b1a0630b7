/* The C side of the panel, which is the abstraction [shepard~/rise~]. The abstraction
 * creates it as [shepard~ -box sound outline], and keeps the controls, the
 * tone, the loader and the recorder.
 *
 * This side owns every setting of the panel's tones. Every message for a tone passes
 * through it, so the controls only show what it holds, and the tones only play that.
 * "The tones" are the panel's own [shepard~], and whatever is on its third outlet.
 *
 * [shepard~/build-up~] has one too, which only checks messages for its tones. It is
 * made as [shepard~ -box - - names], with the names of the build-up's own messages, and
 * gives what it has accepted on its last outlet. */
#ifndef SHEPARD_PANEL_H
#define SHEPARD_PANEL_H

#include "../host/host.h"
#include "../host/send.h"
#include "../message/message.h"

enum {
    MOMENT_POINTS = 8192, /* the length of a frozen moment */
    ANY_ONSET = -1,       /* the tone chooses the moment */
    /* Pd saves only six digits of a number. So an onset is a multiple of this step, and
     * is saved as a count of steps. */
    ONSET_STEP = 16
};

/* What is saved with the patch, besides the sound. */
typedef struct {
    t_float inputs[SHEPARD_INPUT_COUNT]; /* rate, base and octaves */
    t_float speed;                       /* the last rate other than 0, unsigned */
    t_float brightness;                  /* the user's, before own_pitch adds to it */
    t_float spread;
    bool has_spread; /* a panel that was saved before release 1.5 has none at first */
    t_float ensemble;
    shepard_level level;
    bool formants;
    bool own_pitch;
    int onset;
} Controls;

/* A glide of brightness, or of base in octaves. Its target is in Controls. */
typedef struct {
    double ends_at; /* in logical time */
    double octaves_a_ms;
} Glide;

typedef struct {
    /* The pitch of the frozen moment, or the root that `auto` gave a sample. It is 0
     * for any other sound, and for a moment with no pitch. */
    double pitch_hz;
    Glide brightness;
    Glide base;
    t_float target; /* the brightness at which the tones will come to rest */
    bool is_due;    /* the tones must be told, even if that target has not changed */
    t_clock *clock;
} BellCentre;

/* A message for the tones, kept so that it can be sent again. */
typedef struct {
    t_symbol *selector; /* NULL if none is kept */
    int argc;
    t_atom argv[SHEPARD_MAX_STEPS];
} KeptMessage;

/* The last value of each setting that is not in Controls. None of them is saved. */
typedef struct {
    t_float numbers[SHEPARD_SETTING_END]; /* those that no field below stands for */
    KeptMessage envelope;
    KeptMessage steps; /* or the scale that has replaced them */
    KeptMessage place; /* a position, a note or the downbeat */
    KeptMessage sound; /* none while the tones play a moment of the panel's own sound */
} OtherSettings;

typedef struct {
    t_object object;
    Abstraction abstraction;
    int argc; /* of the abstraction, which keeps the atoms */
    t_atom *argv;
    t_symbol *sound;         /* the array that the loader fills */
    t_symbol *outline;       /* the array that shows the sound */
    t_symbol *message_names; /* the abstraction's own, for an error's text */
    bool only_checks;
    Controls controls;
    OtherSettings others;
    t_float sample_rate; /* of the sound; 0 if there is none yet */
    double peak_to_peak; /* of the whole sound */
    double marker;       /* the middle of the moment that sounds, from 0 to 1 */
    BellCentre bell;
    double glide_ends_at[SHEPARD_SETTING_END]; /* in logical time */
    bool is_new_sound; /* the user chose the sound that is being loaded */
    bool has_started;
    bool has_bad_arguments;
    bool has_saved_state;
    bool was_told_octaves;   /* by a message */
    bool was_told_own_pitch; /* by a message */
    double made_at;          /* in logical time */
    double frozen_at;        /* when it last froze its sound; -1 if it never has */
    t_clock *marker_clock;
    t_outlet *tone_outlet;   /* to the panel's own tone */
    t_outlet *repeat_outlet; /* to the panel's third outlet */
    t_outlet *news_outlet;   /* to the panel's second outlet */
    t_outlet *patch_outlet;  /* to the abstraction's controls and other parts */
    t_outlet *echo_outlet;   /* to the panel's fourth outlet */
} t_panel;

static inline bool plays_own_sound(const t_panel *x)
{
    return !x->others.sound.selector;
}

/* Each of the files below calls only the files that are listed before it. */

/* ---- outline.c: looking at the array that holds the sound ---- */

/* 0 if there is no such array. */
int shep_sound_length(t_symbol *sound);

/* The peak-to-peak level of `count` points, from `first` on. */
double shep_peak_to_peak(t_symbol *sound, int first, int count);

/* Fills another array with the outline of the sound's peaks, from -1 to 1. */
void shep_draw_outline(t_symbol *outline, t_symbol *sound);

/* ---- controls.c: setting, saving and restoring the controls ---- */

Controls shep_new_controls(void);

/* The atoms are the panel's arguments, and must be numbers. */
void shep_set_inputs(Controls *controls, int argc, const t_atom *argv);

/* Whether the controls hold this setting. */
bool shep_is_a_control(shepard_setting setting);

/* The value of such a setting. */
t_float shep_control_value(const Controls *controls, shepard_setting setting);

/* Records a message for the tones, if it sets one of the controls. */
void shep_change_controls(Controls *controls, const Message *message);

/* The first function sends `saved controls` and a list of numbers. The second reads
 * those numbers back. */
void shep_save_controls(const Controls *controls, double marker, t_outlet *outlet);
void shep_restore_controls(Controls *controls, int argc, const t_atom *argv);

/* ---- outlets.c: sending ---- */

void shep_tell_tones(t_panel *x, const char *selector, int argc, t_atom *argv);

/* How long the setting's glide has still to go. 0 if it does not glide. */
double shep_glide_ms_left(const t_panel *x, shepard_setting setting);

/* A setting that is gliding is sent with the time that it has left, so that a tone
 * which has the glide already goes on with it. */
void shep_send_setting(t_panel *x, t_outlet *outlet, shepard_setting setting,
                       t_float value);

/* Sends the settings that are in Controls. */
void shep_send_controls(t_panel *x, t_outlet *outlet);

/* Shows a line of text on the panel. "" clears the last one. */
void shep_show_notice(t_panel *x, const char *text);
void shep_show_marker(t_panel *x);
void shep_show_controls(t_panel *x);

/* ---- bell.c: keeping the bell at the sound's own pitch ---- */

/* The brightness that the tones should have once every glide has ended. */
t_float shep_final_brightness(const t_panel *x);

/* Records a message that has just changed the controls from `before`. */
void shep_change_bell(t_panel *x, const Message *message, Controls before);

/* Sends the tones a new brightness, if they need one. `ms` is the glide time of the
 * change that has caused this, or NULL. */
void shep_update_bell(t_panel *x, const t_float *ms);

/* Called by the bell's clock. */
void shep_continue_bell(t_panel *x);

/* ---- moment.c: which moment of the sound is frozen ---- */

void shep_freeze_sound(t_panel *x);

/* Sends the present freeze to the third outlet alone. */
void shep_repeat_freeze(t_panel *x);

/* `place` is from 0 to 1. Returns false, with a notice, if nothing sounds there. */
bool shep_move_moment(t_panel *x, double place);

/* Makes the moment that the tone chose the user's own, and echoes it. */
void shep_keep_moment(t_panel *x);

/* The place of the moment that sounds, as `moment` takes it. */
double shep_moment_place(const t_panel *x);

/* Call this when the loader has filled the sound's array. */
void shep_take_sound(t_panel *x, t_float sample_rate);

/* Call this with the numbers of the tone's `frozen`. */
void shep_take_frozen(t_panel *x, double onset, double pitch_hz);

/* ---- resend.c: bringing a tone that was connected late up to date ---- */

void shep_init_other_settings(OtherSettings *others);

/* Records a message for the tones, if it sets one of those settings. */
void shep_change_other_settings(OtherSettings *others, const Message *message,
                                Words words);

/* Sends every setting, and the sound, to the third outlet, and puts all the tones in
 * unison. */
void shep_resend(t_panel *x);

void shep_put_tones_at(t_panel *x, t_float position);

/* ---- tell.c: answering `tell` ---- */

/* The atoms are the name of a setting, and that of the [receive] for its value. */
void shep_tell_setting(t_panel *x, int argc, const t_atom *argv);

/* ---- messages.c: the user's messages ---- */

t_symbol *shep_panel_message_names(void);
void shep_take_panel_message(t_panel *x, t_symbol *selector, int argc, t_atom *argv);

/* ---- panel.c: the class, and the abstraction's own messages ---- */

void shep_panel_setup(void);
void *shep_new_panel(int argc, const t_atom *argv);

#endif
