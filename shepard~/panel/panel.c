/* The left inlet takes the user's messages. The right inlet takes these lists from the
 * abstraction:
 *
 *     controls n n n ...  the saved state, which comes first if there is one
 *     changed             the user has chosen a new sound; `loaded` follows
 *     loaded rate         the loader has filled the sound's array
 *     opened              the patch has been opened, and any saved sound loaded
 *     frozen onset hz     the panel's own tone has begun to play a moment
 *     position p          that tone's present position, which `resend` has asked for
 *     keep-moment         the user has clicked the switch for formants
 *     save                the patch is being saved or copied
 */
#include "panel.h"

#include <string.h>

static t_class *panel_class;

/* These are the arguments of [shepard~/rise~], and not the object's own. A saved state
 * is read after them, and so wins. */
static void take_arguments(t_panel *x)
{
    const int skipped = x->argc > 0 && shep_has_clone_number(x->abstraction);
    x->has_bad_arguments =
        x->argc - skipped > SHEPARD_INPUT_COUNT || !shep_all_floats(x->argc, x->argv);
    if (x->argc > skipped && !x->has_bad_arguments)
        shep_set_inputs(&x->controls, x->argc - skipped, x->argv + skipped);
}

/* This waits until the patch has been opened, since loading a sound clears a notice. */
static void complain_of_arguments(t_panel *x)
{
    pd_error(x,
             "shepard~/rise~: arguments: expected up to three numbers (rate, base, "
             "octaves). For flags such as -ch 4, connect the panel's third outlet to "
             "a [shepard~] that has them");
    shep_show_notice(x, "Its arguments are rate, base and octaves. See the console.");
}

/* The tones get their settings when the first message comes. That is later than the
 * saved state, and later than the cords. */
static void start(t_panel *x)
{
    if (x->has_started)
        return;
    x->has_started = true;
    if (!x->has_saved_state)
        take_arguments(x);
    x->bell.target = shep_final_brightness(x);
    shep_send_controls(x, x->repeat_outlet);
    shep_send_controls(x, x->tone_outlet);
    shep_show_controls(x);
}

static void on_anything(t_panel *x, t_symbol *selector, int argc, t_atom *argv)
{
    start(x);
    shep_take_panel_message(x, selector, argc, argv);
}

static void on_loaded(t_panel *x, t_float sample_rate)
{
    shep_take_sound(x, sample_rate);
    if (x->is_new_sound) {
        x->is_new_sound = false;
        send_word(x->news_outlet, "changed", "sound");
    }
    t_atom atoms[] = {word_atom(x->sound->s_name), number_atom(sample_rate)};
    outlet_anything(x->news_outlet, gensym("loaded"), 2, atoms);
}

static void on_event(t_panel *x, t_symbol *selector, int argc, t_atom *argv)
{
    (void)selector;
    const char *const event = atom_getsymbolarg(0, argc, argv)->s_name;
    if (strcmp(event, "controls") == 0) {
        take_arguments(x);
        shep_restore_controls(&x->controls, argc - 1, argv + 1);
        x->has_saved_state = true;
        return;
    }
    start(x);
    if (strcmp(event, "save") == 0) {
        shep_save_controls(&x->controls, x->marker, x->patch_outlet);
    } else if (strcmp(event, "changed") == 0) {
        x->controls.onset = ANY_ONSET;
        x->is_new_sound = true;
    } else if (strcmp(event, "loaded") == 0) {
        on_loaded(x, atom_getfloatarg(1, argc, argv));
    } else if (strcmp(event, "opened") == 0 && x->has_bad_arguments) {
        complain_of_arguments(x);
    } else if (strcmp(event, "keep-moment") == 0) {
        shep_keep_moment(x);
    } else if (strcmp(event, "position") == 0) {
        shep_put_tones_at(x, atom_getfloatarg(1, argc, argv));
    } else if (strcmp(event, "frozen") == 0) {
        shep_take_frozen(x, atom_getfloatarg(1, argc, argv),
                         atom_getfloatarg(2, argc, argv));
    }
}

void *shep_new_panel(int argc, const t_atom *argv)
{
    t_panel *const x = (t_panel *)pd_new(panel_class);
    x->sound = atom_getsymbolarg(0, argc, argv);
    x->outline = atom_getsymbolarg(1, argc, argv);
    x->only_checks = x->sound == gensym("-");
    x->message_names =
        x->only_checks ? atom_getsymbolarg(2, argc, argv) : shep_panel_message_names();
    x->abstraction = shep_find_abstraction(0);
    if (x->abstraction.canvas)
        canvas_getargs(&x->argc, &x->argv);
    x->controls = shep_new_controls();
    shep_init_other_settings(&x->others);
    x->made_at = clock_getlogicaltime();
    x->frozen_at = -1;
    x->marker_clock = clock_new(x, (t_method)shep_show_marker);
    x->bell.clock = clock_new(x, (t_method)shep_continue_bell);
    inlet_new(&x->object, &x->object.ob_pd, gensym("list"), gensym("event"));
    x->tone_outlet = outlet_new(&x->object, NULL);
    x->repeat_outlet = outlet_new(&x->object, NULL);
    x->news_outlet = outlet_new(&x->object, NULL);
    x->patch_outlet = outlet_new(&x->object, NULL);
    x->echo_outlet = outlet_new(&x->object, NULL);
    return x;
}

static void free_panel(t_panel *x)
{
    clock_free(x->marker_clock);
    clock_free(x->bell.clock);
}

void shep_panel_setup(void)
{
    panel_class =
        class_new(gensym("shepard~/rise~ (inside)"), NULL, (t_method)free_panel,
                  sizeof(t_panel), CLASS_DEFAULT, A_NULL);
    class_addanything(panel_class, on_anything);
    class_addmethod(panel_class, (t_method)on_event, gensym("event"), A_GIMME, A_NULL);
}
