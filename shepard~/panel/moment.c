#include "panel.h"

enum {
    /* When the marker is dragged into a silence, it jumps back to the moment that
     * sounds. It waits this long first, so that it can be dragged across the
     * silence. */
    MARKER_RETURN_MS = 300,
    MOST_FREEZE_ATOMS = 6
};

#define SILENT_SHARE 0.01 /* of the whole sound's peak-to-peak level: -40 dB */

static int last_onset(const t_panel *x)
{
    return (int)fmax(shep_sound_length(x->sound) - MOMENT_POINTS, 0);
}

static bool has_sound_at(const t_panel *x, int onset)
{
    return onset <= last_onset(x) && shep_peak_to_peak(x->sound, onset, MOMENT_POINTS) >
                                         SILENT_SHARE * x->peak_to_peak;
}

static double marker_for(const t_panel *x, double onset)
{
    const double length = fmax(shep_sound_length(x->sound), 1);
    return fmin((onset + fmin(MOMENT_POINTS, length) / 2) / length, 1);
}

static int onset_for(const t_panel *x, double marker)
{
    const double wanted = marker * shep_sound_length(x->sound) - MOMENT_POINTS / 2.0;
    return (int)fmax(fmin(wanted, last_onset(x)), 0) / ONSET_STEP * ONSET_STEP;
}

/* If the tone chose the moment, its place is the marker's. Otherwise it lies half a
 * step past the onset, so that it still gives this onset when rounded to six digits. */
double shep_moment_place(const t_panel *x)
{
    return x->controls.onset == ANY_ONSET
               ? x->marker
               : marker_for(x, x->controls.onset + ONSET_STEP / 2.0);
}

static void echo_moment(t_panel *x)
{
    send_number(x->echo_outlet, "moment", shep_moment_place(x));
}

/* Writes the atoms of the freeze, and returns how many there are. */
static int spell_freeze(const t_panel *x, t_atom *atoms)
{
    int count = 0;
    if (x->controls.formants)
        atoms[count++] = word_atom("-formants");
    atoms[count++] = word_atom("-rate");
    atoms[count++] = number_atom(x->sample_rate);
    atoms[count++] = word_atom(x->sound->s_name);
    if (x->controls.onset != ANY_ONSET)
        atoms[count++] = number_atom(x->controls.onset);
    return count;
}

void shep_repeat_freeze(t_panel *x)
{
    t_atom atoms[MOST_FREEZE_ATOMS];
    const int count = spell_freeze(x, atoms);
    outlet_anything(x->repeat_outlet, gensym("freeze"), count, atoms);
}

static bool any_control_glides(const t_panel *x)
{
    for (shepard_setting i = 0; i < SHEPARD_SETTING_END; i++)
        if (shep_is_a_control(i) && shep_glide_ms_left(x, i) > 0)
            return true;
    return false;
}

void shep_freeze_sound(t_panel *x)
{
    t_atom atoms[MOST_FREEZE_ATOMS];
    int count = 0;
    /* `open a.wav, moment 0.3` freezes twice in one instant. The tones would play the
     * first freeze for as long as they take to prepare the second. */
    if (clock_getlogicaltime() == x->frozen_at)
        atoms[count++] = word_atom("-instead");
    count += spell_freeze(x, atoms + count);
    x->frozen_at = clock_getlogicaltime();
    x->others.sound.selector = NULL;
    if (x->controls.onset != ANY_ONSET)
        x->marker = marker_for(x, x->controls.onset);
    shep_tell_tones(x, "freeze", count, atoms);
    /* Another [shepard~] may have been connected to the third outlet since the patch
     * was opened, so a freeze brings the controls with it. A glide is left alone, since
     * a patch on that outlet may drop the time of a message. */
    if (!any_control_glides(x))
        shep_send_controls(x, x->repeat_outlet);
}

bool shep_move_moment(t_panel *x, double place)
{
    const int onset = onset_for(x, place);
    clock_delay(x->marker_clock, MARKER_RETURN_MS);
    if (x->sample_rate == 0) {
        shep_show_notice(x, "Open a sound file first, or record.");
        return false;
    }
    if (!has_sound_at(x, onset)) {
        shep_show_notice(x, "It is silent there, so the moment stays where it was.");
        return false;
    }
    x->controls.onset = onset;
    shep_show_notice(x, "");
    shep_freeze_sound(x);
    echo_moment(x);
    return true;
}

/* The tone may choose another moment with formants than without, and a user who
 * compares the two wants the same vowel. */
void shep_keep_moment(t_panel *x)
{
    const int onset = onset_for(x, x->marker);
    if (x->controls.onset == ANY_ONSET && has_sound_at(x, onset)) {
        x->controls.onset = onset;
        echo_moment(x);
    }
}

void shep_take_sound(t_panel *x, t_float sample_rate)
{
    x->sample_rate = sample_rate;
    x->peak_to_peak = shep_peak_to_peak(x->sound, 0, shep_sound_length(x->sound));
    shep_draw_outline(x->outline, x->sound);
    if (x->controls.onset != ANY_ONSET && !has_sound_at(x, x->controls.onset)) {
        x->controls.onset = ANY_ONSET;
        shep_show_notice(x, "The saved moment is silent now, so another was chosen.");
    }
    shep_freeze_sound(x);
    shep_show_marker(x);
}

void shep_take_frozen(t_panel *x, double onset, double pitch_hz)
{
    x->bell.pitch_hz = pitch_hz;
    shep_update_bell(x, NULL);
    if (plays_own_sound(x) && x->controls.onset == ANY_ONSET) {
        x->marker = marker_for(x, onset);
        shep_show_marker(x);
    } else if (plays_own_sound(x) && pitch_hz == 0 && x->controls.own_pitch) {
        shep_show_notice(x, "This moment has no pitch. For a voice, click on a vowel.");
    }
}
