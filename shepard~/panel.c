/* The left inlet takes the user's messages. The right inlet takes these lists from the
 * abstraction:
 *
 *     controls n n n ...  the saved state, which comes first if there is one
 *     changed             the user has chosen a new sound; `loaded` follows
 *     loaded rate         the loader has filled the sound's array
 *     opened              the patch has been opened, and any saved sound loaded
 *     frozen onset hz     the box's own tone has begun to play a moment
 *     keep-moment         the user has clicked the switch for formants
 *     save                the patch is being saved or copied
 *
 * The box's own tone is the [shepard~] inside the abstraction. */
#include "panel.h"

#include <string.h>

enum {
    /* When the marker is dragged into a silence, it jumps back to the moment that
     * sounds. It waits this long first, so that it can be dragged across the
     * silence. */
    MARKER_RETURN_MS = 300,
    MOST_FREEZE_ATOMS = 5
};

#define RELEASE_1_3_OCTAVES 8
#define SILENT_SHARE 0.01 /* of the whole sound's peak-to-peak level: -40 dB */

typedef struct {
    t_object object;
    t_symbol *sound;   /* the array that the loader fills */
    t_symbol *outline; /* the array on the face */
    Controls controls;
    t_symbol *level;     /* the last that was set */
    t_float sample_rate; /* of the sound; 0 if there is none yet */
    double peak_to_peak; /* of the whole sound */
    bool plays_sound;    /* the last freeze was of `sound`, and not of another array */
    double pitch_hz;     /* of what the tone has frozen; 0 if none is known */
    double marker;       /* the middle of the moment that sounds, from 0 to 1 */
    t_float sent_brightness;
    double glides_end_at; /* of the settings that a freeze repeats; in logical time */
    bool is_new_sound;    /* the user chose the one that is being loaded */
    bool has_started;
    bool has_bad_arguments;
    bool is_bare; /* it has neither arguments nor a saved state */
    double made_at;
    t_clock *marker_clock;
    t_outlet *tone_outlet;   /* to the box's own tone */
    t_outlet *repeat_outlet; /* to the box's third outlet */
    t_outlet *news_outlet;   /* to the box's second outlet */
    t_outlet *patch_outlet;  /* to the face, and to [savestate] */
} t_box;

static t_class *box_class;

/* ---- Sending ---- */

static t_atom number_atom(double number)
{
    t_atom atom;
    SETFLOAT(&atom, (t_float)number);
    return atom;
}

static t_atom word_atom(const char *word)
{
    t_atom atom;
    SETSYMBOL(&atom, gensym(word));
    return atom;
}

static void send_one(t_outlet *outlet, const char *selector, t_atom atom)
{
    outlet_anything(outlet, gensym(selector), 1, &atom);
}

/* Sends a message to the box's third outlet and to its own tone. The tone comes last,
 * because it may answer at once. */
static void tell_tones(t_box *x, t_symbol *selector, int argc, t_atom *argv)
{
    outlet_anything(x->repeat_outlet, selector, argc, argv);
    outlet_anything(x->tone_outlet, selector, argc, argv);
}

static void send_settings(t_box *x, t_outlet *outlet)
{
    send_one(outlet, "level", word_atom(x->level->s_name));
    for (shepard_setting i = 0; i < SHEPARD_INPUT_COUNT; i++)
        send_one(outlet, shepard_info(i)->name, number_atom(x->controls.inputs[i]));
    send_one(outlet, "brightness", number_atom(x->sent_brightness));
}

static void say(t_box *x, const char *text)
{
    send_one(x->patch_outlet, "notice", word_atom(text));
}

static void show_marker(t_box *x)
{
    send_one(x->patch_outlet, "marker", number_atom(x->marker));
}

static void show_controls(t_box *x)
{
    const Controls controls = x->controls;
    send_one(x->patch_outlet, "rate", number_atom(controls.inputs[SHEPARD_RATE]));
    send_one(x->patch_outlet, "width", number_atom(controls.inputs[SHEPARD_OCTAVES]));
    send_one(x->patch_outlet, "formants", number_atom(controls.formants));
    send_one(x->patch_outlet, "own-pitch", number_atom(controls.own_pitch));
}

/* ---- The bell ---- */

/* With own_pitch, the bell's centre lies an octave above the sound's pitch. The bell is
 * moved by `brightness`, because a change of `base` would make the layers jump. */
static t_float wanted_brightness(const t_box *x)
{
    const double base_hz = x->controls.inputs[SHEPARD_BASE];
    const bool follows = x->controls.own_pitch && x->pitch_hz > 0;
    return (t_float)(x->controls.brightness +
                     (follows ? log2(2 * x->pitch_hz / base_hz) : 0));
}

/* `ms` is the glide time, or NULL. */
static void send_brightness(t_box *x, const t_atom *ms)
{
    x->sent_brightness = wanted_brightness(x);
    t_atom atoms[2] = {number_atom(x->sent_brightness), ms ? *ms : number_atom(0)};
    tell_tones(x, gensym("brightness"), ms ? 2 : 1, atoms);
}

static void update_bell(t_box *x, const t_atom *ms)
{
    if (wanted_brightness(x) != x->sent_brightness)
        send_brightness(x, ms);
}

/* ---- The moment ---- */

static int last_onset(const t_box *x)
{
    return (int)fmax(shep_sound_length(x->sound) - MOMENT_POINTS, 0);
}

static bool has_sound_at(const t_box *x, int onset)
{
    return onset <= last_onset(x) && shep_peak_to_peak(x->sound, onset, MOMENT_POINTS) >
                                         SILENT_SHARE * x->peak_to_peak;
}

static double marker_for(const t_box *x, double onset)
{
    const double length = fmax(shep_sound_length(x->sound), 1);
    return fmin((onset + fmin(MOMENT_POINTS, length) / 2) / length, 1);
}

static int onset_for(const t_box *x, double marker)
{
    const double wanted = marker * shep_sound_length(x->sound) - MOMENT_POINTS / 2.0;
    return (int)fmax(fmin(wanted, last_onset(x)), 0) / ONSET_STEP * ONSET_STEP;
}

/* Makes the moment that the tone chose the user's own. The tone may choose another with
 * formants than without, and a user who compares the two wants the same vowel. */
static void keep_moment(t_box *x)
{
    const int onset = onset_for(x, x->marker);
    if (x->controls.onset == ANY_ONSET && has_sound_at(x, onset))
        x->controls.onset = onset;
}

static void freeze(t_box *x)
{
    t_atom atoms[MOST_FREEZE_ATOMS];
    int count = 0;
    if (x->controls.formants)
        atoms[count++] = word_atom("-formants");
    atoms[count++] = word_atom("-rate");
    atoms[count++] = number_atom(x->sample_rate);
    atoms[count++] = word_atom(x->sound->s_name);
    if (x->controls.onset != ANY_ONSET) {
        atoms[count++] = number_atom(x->controls.onset);
        x->marker = marker_for(x, x->controls.onset);
    }
    x->plays_sound = true;
    tell_tones(x, gensym("freeze"), count, atoms);
}

/* Another [shepard~] may have been connected to the third outlet since the patch was
 * opened. So each freeze also sends the settings there, unless one of them is gliding,
 * since that would cut its glide short. */
static void freeze_and_repeat_settings(t_box *x)
{
    freeze(x);
    if (clock_getlogicaltime() >= x->glides_end_at)
        send_settings(x, x->repeat_outlet);
}

/* ---- The user's messages ---- */

static void start(t_box *x)
{
    if (x->has_started)
        return;
    x->has_started = true;
    x->sent_brightness = wanted_brightness(x);
    send_settings(x, x->repeat_outlet);
    send_settings(x, x->tone_outlet);
    show_controls(x);
}

static void choose_moment(t_box *x, double place)
{
    const int onset = onset_for(x, place);
    clock_delay(x->marker_clock, MARKER_RETURN_MS);
    if (x->sample_rate == 0) {
        say(x, "Open a sound file first, or record.");
    } else if (!has_sound_at(x, onset)) {
        say(x, "It is silent there, so the moment stays where it was.");
    } else {
        x->controls.onset = onset;
        say(x, "");
        freeze_and_repeat_settings(x);
        send_one(x->news_outlet, "changed", word_atom("moment"));
    }
}

static void set_formants(t_box *x, double on)
{
    const bool changes = x->controls.formants != (on != 0);
    x->controls.formants = on != 0;
    show_controls(x);
    if (x->sample_rate > 0)
        freeze_and_repeat_settings(x);
    if (changes)
        send_one(x->news_outlet, "changed", word_atom("formants"));
}

static void set_own_pitch(t_box *x, double on)
{
    if (x->controls.own_pitch == (on != 0))
        return;
    x->controls.own_pitch = on != 0;
    show_controls(x);
    update_bell(x, NULL);
    send_one(x->news_outlet, "changed", word_atom("control"));
}

/* Notes what the tones are about to be told. */
static void record(t_box *x, const Message *message)
{
    if (message->kind == MESSAGE_LEVEL)
        x->level = gensym(shepard_level_name(message->level));
    else if (message->kind == MESSAGE_FREEZE)
        x->plays_sound = false;
    else if (message->kind == MESSAGE_WAVE || message->kind == MESSAGE_NOISE ||
             message->kind == MESSAGE_SAMPLE)
        x->pitch_hz = 0;
    else
        shep_change_controls(&x->controls, message);
}

static void pass_on(t_box *x, const Message *message, t_symbol *selector, int argc,
                    t_atom *argv)
{
    const shepard_setting setting =
        message->kind == MESSAGE_NUMBER ? message->setting : SHEPARD_SETTING_COUNT;
    const t_atom *const ms = message->ms ? argv + 1 : NULL;
    if (ms && (setting < SHEPARD_INPUT_COUNT || setting == SHEPARD_BRIGHTNESS))
        x->glides_end_at =
            fmax(x->glides_end_at,
                 clock_getsystimeafter(fmin(atom_getfloat(ms), SHEPARD_MAX_GLIDE_MS)));
    if (setting == SHEPARD_BRIGHTNESS) {
        x->controls.brightness = message->value;
        send_brightness(x, ms);
        return;
    }
    const t_float *const rate = &x->controls.inputs[SHEPARD_RATE];
    const bool was_static = *rate == 0;
    record(x, message);
    show_controls(x);
    tell_tones(x, selector, argc, argv);
    /* After `rising` or `falling`, a tone that has never moved would take the object's
     * default speed, and not the box's. */
    if (was_static && *rate != 0 && message->kind == MESSAGE_DIRECTION)
        tell_tones(x, gensym("rate"), 1, (t_atom[]){number_atom(*rate)});
    update_bell(x, setting == SHEPARD_BASE ? ms : NULL);
}

static void pass_to_tones(t_box *x, t_symbol *selector, int argc, t_atom *argv)
{
    const Message message =
        shep_read_message((Words){x, selector->s_name, argc, argv}, false);
    if (message.kind != MESSAGE_REFUSED)
        pass_on(x, &message, selector, argc, argv);
    shep_release_message(&message);
}

static void refreeze(t_box *x)
{
    if (x->sample_rate > 0) {
        freeze_and_repeat_settings(x);
        return;
    }
    /* A user's copy of release 1.3.0's own-sound example must keep that release's
     * defaults, but has no saved state until the user saves it. We recognise such a
     * copy because it sends `refreeze` as it opens. */
    if (x->is_bare && clock_gettimesince(x->made_at) == 0) {
        x->controls.own_pitch = false;
        pass_to_tones(x, gensym("octaves"), 1,
                      (t_atom[]){number_atom(RELEASE_1_3_OCTAVES)});
    }
    pass_to_tones(x, gensym("wave"), 1, (t_atom[]){word_atom("sine")});
}

static const struct {
    const char *name;
    void (*take)(t_box *x, double number);
    const char *advice;
} number_messages[] = {
    {"moment", choose_moment, "'moment' takes one number, from 0 to 1."},
    {"formants", set_formants, "'formants' takes 1 for on, or 0 for off."},
    {"own-pitch", set_own_pitch, "'own-pitch' takes 1 for on, or 0 for off."},
};

static void on_anything(t_box *x, t_symbol *selector, int argc, t_atom *argv)
{
    const char *const name = selector->s_name;
    const bool has_no_name = strcmp(name, "float") == 0 || strcmp(name, "list") == 0;
    start(x);
    for (size_t i = 0; i < sizeof number_messages / sizeof *number_messages; i++) {
        if (strcmp(name, number_messages[i].name) != 0)
            continue;
        if (argc > 0 && argv->a_type == A_FLOAT && isfinite(atom_getfloat(argv))) {
            number_messages[i].take(x, atom_getfloat(argv));
        } else {
            pd_error(x, "shepard~/rise~: %s", number_messages[i].advice);
            say(x, number_messages[i].advice);
        }
        return;
    }
    if (strcmp(name, "refreeze") == 0)
        refreeze(x);
    else if (has_no_name && argc > 0 && shep_all_floats(argc, argv))
        /* Each number is sent under its name, so that a patch on the third outlet can
         * pick out the settings that suit its own tone. */
        for (int i = 0; i < argc && i < SHEPARD_INPUT_COUNT; i++)
            pass_to_tones(x, gensym(shepard_info((shepard_setting)i)->name), 1,
                          argv + i);
    else
        pass_to_tones(x, selector, argc, argv);
}

/* ---- The patch's messages ---- */

static void take_sound(t_box *x, t_float sample_rate)
{
    x->sample_rate = sample_rate;
    x->peak_to_peak = shep_peak_to_peak(x->sound, 0, shep_sound_length(x->sound));
    shep_draw_outline(x->outline, x->sound);
    if (x->controls.onset != ANY_ONSET && !has_sound_at(x, x->controls.onset)) {
        x->controls.onset = ANY_ONSET;
        say(x, "The saved moment is silent now, so another was chosen.");
    }
    freeze_and_repeat_settings(x);
    show_marker(x);
    if (x->is_new_sound) {
        x->is_new_sound = false;
        send_one(x->news_outlet, "changed", word_atom("sound"));
    }
    t_atom atoms[] = {word_atom(x->sound->s_name), number_atom(sample_rate)};
    outlet_anything(x->news_outlet, gensym("loaded"), 2, atoms);
}

static void take_frozen(t_box *x, double onset, double pitch_hz)
{
    x->pitch_hz = pitch_hz;
    update_bell(x, NULL);
    if (x->plays_sound && x->controls.onset == ANY_ONSET) {
        x->marker = marker_for(x, onset);
        show_marker(x);
    } else if (x->plays_sound && pitch_hz == 0 && x->controls.own_pitch) {
        say(x, "This moment has no pitch. For a voice, click on a vowel.");
    }
}

static void on_event(t_box *x, t_symbol *selector, int argc, t_atom *argv)
{
    (void)selector;
    const char *const event = atom_getsymbolarg(0, argc, argv)->s_name;
    if (strcmp(event, "controls") == 0) {
        shep_restore_controls(&x->controls, argc - 1, argv + 1);
        x->is_bare = false;
        return;
    }
    if (strcmp(event, "save") == 0) {
        shep_save_controls(&x->controls, x->marker, x->patch_outlet);
        return;
    }
    start(x);
    if (strcmp(event, "opened") == 0 && x->has_bad_arguments) {
        say(x, "Its arguments are rate, base and octaves. See the console.");
    } else if (strcmp(event, "changed") == 0) {
        x->controls.onset = ANY_ONSET;
        x->is_new_sound = true;
    } else if (strcmp(event, "loaded") == 0) {
        take_sound(x, atom_getfloatarg(1, argc, argv));
    } else if (strcmp(event, "keep-moment") == 0) {
        keep_moment(x);
    } else if (strcmp(event, "frozen") == 0) {
        take_frozen(x, atom_getfloatarg(1, argc, argv),
                    atom_getfloatarg(2, argc, argv));
    }
}

/* ---- Creation ---- */

/* Reads the arguments of the enclosing [shepard~/rise~], and not the object's own. */
static void read_arguments(t_box *x)
{
    int argc = 0;
    t_atom *argv = NULL;
    if (canvas_getcurrent())
        canvas_getargs(&argc, &argv);
    x->is_bare = argc == 0;
    x->has_bad_arguments = argc > SHEPARD_INPUT_COUNT || !shep_all_floats(argc, argv);
    x->controls = shep_new_controls(x->has_bad_arguments ? 0 : argc, argv);
    if (x->has_bad_arguments)
        pd_error(x,
                 "shepard~/rise~: arguments: expected up to three numbers (rate, base, "
                 "octaves). For flags such as -ch 4, connect the box's third outlet to "
                 "a [shepard~] that has them");
}

void *shep_new_box(int argc, const t_atom *argv)
{
    t_box *const x = (t_box *)pd_new(box_class);
    x->sound = atom_getsymbolarg(0, argc, argv);
    x->outline = atom_getsymbolarg(1, argc, argv);
    read_arguments(x);
    x->level = gensym("even");
    x->made_at = clock_getlogicaltime();
    x->marker_clock = clock_new(x, (t_method)show_marker);
    inlet_new(&x->object, &x->object.ob_pd, gensym("list"), gensym("event"));
    x->tone_outlet = outlet_new(&x->object, NULL);
    x->repeat_outlet = outlet_new(&x->object, NULL);
    x->news_outlet = outlet_new(&x->object, NULL);
    x->patch_outlet = outlet_new(&x->object, NULL);
    return x;
}

static void free_box(t_box *x)
{
    clock_free(x->marker_clock);
}

void shep_box_setup(void)
{
    box_class = class_new(gensym("shepard~/rise~ (inside)"), NULL, (t_method)free_box,
                          sizeof(t_box), CLASS_DEFAULT, A_NULL);
    class_addanything(box_class, on_anything);
    class_addmethod(box_class, (t_method)on_event, gensym("event"), A_GIMME, A_NULL);
}
