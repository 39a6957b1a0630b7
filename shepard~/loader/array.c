#include "loader.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* These are peak-to-peak levels. A sound under HISS, whose peak is -66 dB, counts as
 * silent. A recording under INPUT_HISS, or -50 dB, is the noise of an idle input. One
 * under VERY_SOFT, or -40 dB, gets a notice. */
#define HISS 0.001
#define INPUT_HISS 0.006
#define VERY_SOFT 0.02

t_garray *shep_find_loaders_array(t_loader *x, t_symbol *name)
{
    t_garray *const array =
        name ? (t_garray *)pd_findbyclass(name, garray_class) : NULL;
    if (!array)
        shep_fail(x, "array", name ? name->s_name : "",
                  name ? ": there is no such array."
                       : "It needs the name of an array: [shepard~/load mine].",
                  "Make one with Put > Array, or with [array define mine].");
    return array;
}

static double peak_to_peak(const MonoSound *sound)
{
    /* These are floats because, with doubles, this loop crashes GCC 12 for arm64. */
    float low = HUGE_VALF, high = -HUGE_VALF;
    for (size_t n = 0; n < sound->count; n++) {
        low = fminf(low, sound->points[n]);
        high = fmaxf(high, sound->points[n]);
    }
    return high - low;
}

/* Shows an error and returns false if the sound is flat, or softer than `softest`. */
static bool check_level(t_loader *x, const MonoSound *sound, const char *path,
                        double softest)
{
    const double level = peak_to_peak(sound);
    if (level > 0 && level >= softest)
        return true;
    if (sound->is_cut) {
        char advice[MAXPDSTRING];
        snprintf(advice, sizeof advice,
                 "Only its first %d s are read, so trim its start.",
                 (int)((double)sound->count / fmax(sound->sample_rate, 1)));
        shep_fail(x, "silent", *path ? path : "The array",
                  " begins with a long silence.", advice);
    } else if (*path) {
        shep_fail(x, "silent", path, " is silent.", "");
    } else {
        shep_fail(x, "silent", "", "Nothing was heard, so the old sound stays.",
                  "Check the input, in Media > Audio Settings.");
    }
    return false;
}

/* Returns false, with the array as it was, if Pd has no memory to resize it. */
static bool fill(t_garray *array, const MonoSound *sound)
{
    int count = 0;
    t_word *words = NULL;
    garray_resize_long(array, (long)sound->count);
    if (!garray_getfloatwords(array, &count, &words) || (size_t)count != sound->count)
        return false;
    for (size_t n = 0; n < sound->count; n++)
        words[n].w_float = sound->points[n];
    /* The patch saves the path or the take, so it must not save the array too. */
    garray_setsaveit(array, 0);
    garray_redraw(array);
    return true;
}

/* Puts the sound in the array, and sets `state` to what the patch is to save of it.
 * Shows an error and returns false if the sound cannot be used. */
static bool install(t_loader *x, LoaderState *state, MonoSound *sound, const char *path,
                    Origin origin, bool is_take)
{
    /* A saved take was accepted once, and rounding may have made it softer. */
    const double softest = origin == RECORDED           ? INPUT_HISS
                           : origin == SAVED && is_take ? 0
                                                        : HISS;
    if (!sound->points)
        return shep_fail_for_memory(x);
    if (!check_level(x, sound, path, softest))
        return false;
    if (!is_take)
        *state = (LoaderState){.path = gensym(path), .size = shep_file_size(path)};
    else if (!shep_hold_take(state, sound))
        return shep_fail_for_memory(x);
    /* A new take is rounded to 16 bits now, so that it sounds the same after the patch
     * is saved and reopened. */
    if (is_take && origin != SAVED) {
        shep_copy_take(sound->points, state);
        if (!check_level(x, sound, path, 0))
            return false;
    }
    t_garray *const array = shep_find_loaders_array(x, x->array);
    return array && (fill(array, sound) || shep_fail_for_memory(x));
}

/* The warning goes to the console too, because the window of a [clone] or of the user's
 * own abstraction is seldom open. */
static void warn_that_it_is_not_saved(t_loader *x)
{
    pd_error(x, "shepard~: saving the main patch does not save a take that lies in a "
                "[clone] or an abstraction; export the take to keep it");
    shep_show_line(x, "first", "Saving the main patch does not save a take in here.");
    shep_show_line(x, "second", "Export the take to keep it.");
}

static void say_how_it_is_saved(t_loader *x, bool is_new, bool drops_a_take)
{
    const bool is_unsaved = is_new || shep_is_marked_unsaved(x->abstraction);
    shep_show_line(x, "first",
                   !x->state.take
                       ? "The patch holds only the file's path, so keep the file."
                   : is_unsaved ? "This take is kept in the patch when you save that."
                                : "This take is stored in the patch.");
    shep_show_line(x, "second", drops_a_take ? TAKE_HAS_GONE : "");
}

/* Makes the sound the loader's own, says so, and frees the sound. `path` is "" for a
 * take. */
static void deliver(t_loader *x, MonoSound sound, const char *path, Origin origin)
{
    const bool is_new = origin != SAVED;
    const bool is_take = !*path || (!is_new && x->state.is_old_take);
    const bool drops_a_take = is_new && (x->state.take || x->state.is_old_take);
    LoaderState state = {0};
    const bool is_installed = install(x, &state, &sound, path, origin, is_take);
    const bool is_very_soft =
        is_installed && origin == RECORDED && peak_to_peak(&sound) < VERY_SOFT;
    free(sound.points);
    shep_clear_state(is_installed ? &x->state : &state);
    if (!is_installed)
        return;
    x->state = state;
    x->sample_rate = sound.sample_rate;
    x->source = *path ? gensym(path) : NULL;
    x->has_new_take = is_take && is_new;
    shep_show_with_name(x, "name", is_take ? "your take" : path,
                        sound.is_cut ? " (its start)" : "");
    say_how_it_is_saved(x, is_new, drops_a_take);
    if (is_very_soft)
        shep_show_line(x, "first", "This take is very soft. Is the input turned up?");
    if (sound.is_thin)
        shep_show_line(x, "first",
                       "Its channels cancel its lowest partial. Use a mono file.");
    if (x->has_new_take && !shep_is_saved_with_main_patch(x->abstraction))
        warn_that_it_is_not_saved(x);
    if (x->has_new_take)
        shep_mark_unsaved(x->abstraction);
    if (is_new)
        outlet_anything(x->news_outlet, gensym("changed"), 0, NULL);
    outlet_float(x->rate_outlet, (t_float)sound.sample_rate);
}

void shep_load_file(t_loader *x, const char *path, Origin origin)
{
    /* Pd's file format would take these for the end of the path. */
    if (strpbrk(path, "\t\n\r")) {
        shep_fail(x, "unreadable", "",
                  "Pd cannot save a path that has a tab or a line break.",
                  "Rename the file or its folder, and open it again.");
        return;
    }
    if (shep_file_size(path) < 0) {
        shep_fail(x, "missing", path, " is missing.",
                  "Open it again, or put it beside the patch.");
        return;
    }
    x->header = (Header){0};
    send_word(x->patch_outlet, "read", path);
    if (x->header.frames < 2)
        shep_fail(x, "unreadable", path, ": convert it to WAV first.",
                  "Pd reads WAV, AIFF, CAF and AU: 16 or 24 bits, or float.");
    else
        deliver(x, shep_read_sound(path, &x->header), path, origin);
}

void shep_keep_array(t_loader *x, int argc, const t_atom *argv, Origin origin)
{
    if (argc == 0 || argv->a_type != A_SYMBOL || !shep_all_floats(argc - 1, argv + 1)) {
        shep_fail(x, "array", "", "'keep' takes an array's name, and its sample rate.",
                  "");
        return;
    }
    t_garray *const array = shep_find_loaders_array(x, atom_getsymbol(argv));
    const double sample_rate = atom_getfloatarg(1, argc, argv);
    int count = 0;
    t_word *words = NULL;
    if (!array || !garray_getfloatwords(array, &count, &words))
        return;
    const bool is_cut = count > SHEPARD_MAX_POINTS;
    const size_t kept = is_cut ? SHEPARD_MAX_POINTS : (size_t)count;
    const MonoSound sound = {.points = malloc(kept * sizeof(float)),
                             .count = kept,
                             .sample_rate = recording_sample_rate(sample_rate),
                             .is_cut = is_cut};
    for (size_t n = 0; sound.points && n < kept; n++)
        sound.points[n] =
            fabs((double)words[n].w_float) < 1e18 ? (float)words[n].w_float : 0;
    deliver(x, sound, "", origin);
}

void shep_load_saved_take(t_loader *x)
{
    const MonoSound sound = {.points = malloc(x->state.count * sizeof(float)),
                             .count = x->state.count,
                             .sample_rate =
                                 recording_sample_rate(x->state.sample_rate)};
    if (sound.points)
        shep_copy_take(sound.points, &x->state);
    deliver(x, sound, "", SAVED);
}
