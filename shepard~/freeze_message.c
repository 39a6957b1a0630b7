/* The message `freeze <flags> name onset`. */
#include "object.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    bool formants;
    double rate;
} Flags;

/* An array's name may begin with a dash too, so a flag needs a word after it. */
static bool begins_with_flag(int argc, const t_atom *argv)
{
    return atom_getsymbolarg(0, argc, argv)->s_name[0] == '-' &&
           !shep_all_floats(argc - 1, argv + 1);
}

/* Returns how many atoms they were, or -1 after an error. */
static int read_flags(Flags *flags, t_shepard *owner, int argc, const t_atom *argv)
{
    int at = 0;
    while (begins_with_flag(argc - at, argv + at)) {
        const char *const flag = atom_getsymbol(argv + at++)->s_name;
        if (strcmp(flag, "-formants") == 0) {
            flags->formants = true;
        } else if (strcmp(flag, "-rate") != 0) {
            pd_error(owner,
                     "shepard~: freeze: unknown flag '%.60s': expected -formants or "
                     "-rate <Hz>",
                     flag);
            return -1;
        } else if (argv[at].a_type == A_FLOAT && isfinite(atom_getfloat(argv + at))) {
            flags->rate = atom_getfloat(argv + at++);
        } else {
            shep_malformed(owner, "freeze",
                           "a number after -rate (the recording's sample rate in Hz)");
            return -1;
        }
    }
    return at;
}

SettingResult shep_take_freeze(t_shepard *owner, int argc, const t_atom *argv)
{
    Flags flags = {0};
    const int skipped = read_flags(&flags, owner, argc, argv);
    if (skipped < 0)
        return SETTING_MALFORMED;
    argc -= skipped;
    argv += skipped;
    if (!shep_check_array_and_numbers(owner, "freeze", 1,
                                      "any flags (-formants, -rate <Hz>), an array's "
                                      "name, then perhaps the point to begin at",
                                      argc, argv))
        return SETTING_MALFORMED;
    t_symbol *const name = atom_getsymbol(argv);
    const Array whole = shep_find_array(owner, "freeze", name, INT_MAX);
    if (!whole.words)
        return SETTING_MALFORMED;
    const Array array =
        whole.count < SHEPARD_STRETCH_POINTS ? shep_without_guard_points(whole) : whole;
    const double given = atom_getfloatarg(1, argc, argv);
    const size_t onset = argc > 1 && !isnan(given)
                             ? (size_t)fmin(fmax(given, 0), (double)array.count)
                             : SHEPARD_ANY_ONSET;
    /* An onset fills only one stretch, and a real-time Pd pays for every page. */
    const size_t unused = onset == SHEPARD_ANY_ONSET ? 0 : SHEPARD_STRETCHES - 1;
    Freeze *const freeze =
        malloc(sizeof *freeze - unused * SHEPARD_STRETCH_POINTS * sizeof(t_sample));
    if (!freeze)
        return shep_failed(owner, "freeze", SHEPARD_OUT_OF_MEMORY);
    freeze->sample_rate = recording_sample_rate(flags.rate);
    freeze->keeps_formants = flags.formants;
    if (shepard_take_excerpt(&freeze->excerpt, &array.words->w_float, array.count,
                             sizeof(t_word) / sizeof(t_sample), onset) == SHEPARD_OK)
        return shep_order_wave(owner, freeze, flags.rate);
    free(freeze);
    pd_error(owner, "shepard~: freeze: %s: silent%s; expected some sound", name->s_name,
             onset == SHEPARD_ANY_ONSET ? "" : " at that point");
    return SETTING_MALFORMED;
}
