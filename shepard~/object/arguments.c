/* Creation arguments: [shepard~ <flags> rate base octaves]. */
#include "object.h"

#include <math.h>
#include <string.h>

/* The name of a flag without its dash, or NULL if the atom is no flag. */
static const char *flag_name(const t_atom *atom)
{
    const char *const text = atom->a_type == A_SYMBOL ? atom->a_w.w_symbol->s_name : "";
    return text[0] == '-' ? text + 1 : NULL;
}

static bool is_flag_named(const t_atom *atom, const char *name)
{
    return flag_name(atom) && strcmp(flag_name(atom), name) == 0;
}

/* The engine must exist before it can take any setting, but -ch and -layer decide how
 * it is made. So those two flags are looked for first. This returns the flag's index,
 * or argc if the flag is absent. */
static int find_flag(const char *name, int argc, const t_atom *argv)
{
    int at = 0;
    while (at < argc && !is_flag_named(argv + at, name))
        at++;
    return at;
}

static int count_channels(int argc, const t_atom *argv)
{
    double channels = 1;
    for (int i = 0; i + 1 < argc; i++) {
        const double value = atom_getfloat(argv + i + 1);
        if (is_flag_named(argv + i, "ch") && isfinite(value))
            channels = value;
    }
    return (int)fmin(fmax(channels, 1), SHEPARD_MAX_CHANNELS);
}

static bool is_whole_in(double number, int low, int high)
{
    return number >= low && number <= high && number == floor(number);
}

/* Reads the numbers of the -layer at argv[at]. */
static bool read_layer(int *index, int *count, int at, int argc, const t_atom *argv)
{
    static const char *const rivals[] = {"ch",     "mc",     "wave",     "level",
                                         "strike", "layout", "speakers", "ensemble"};
    for (size_t i = 0; i < sizeof rivals / sizeof *rivals; i++) {
        if (find_flag(rivals[i], argc, argv) < argc) {
            pd_error(NULL,
                     "shepard~: -layer: expected no -%s, since a layer makes no sound; "
                     "its outlets are frequency, gain and phase",
                     rivals[i]);
            return false;
        }
    }
    const int left = argc - at - 1;
    const t_atom *const values = argv + at + 1;
    if (left < 2 || !shep_all_floats(2, values) ||
        find_flag("layer", left, values) < left) {
        pd_error(NULL, "shepard~: -layer: expected once, with two numbers: this voice, "
                       "from 0, and how many voices there are");
        return false;
    }
    const double i = atom_getfloat(values), n = atom_getfloat(values + 1);
    if (!is_whole_in(n, 1, SHEPARD_MAX_LAYERS)) {
        pd_error(NULL, "shepard~: -layer: expected 1 to %d voices, not %g",
                 SHEPARD_MAX_LAYERS, n);
        return false;
    }
    if (!is_whole_in(i, 0, (int)n - 1)) {
        pd_error(NULL, "shepard~: -layer: expected a voice from 0 to %g, not %g", n - 1,
                 i);
        return false;
    }
    *index = (int)i;
    *count = (int)n;
    return true;
}

/* How many of the atoms after a flag are its values. */
static int count_values(const char *name, int argc, const t_atom *argv)
{
    if (strcmp(name, "mc") == 0 || strcmp(name, "-") == 0)
        return 0;
    if (strcmp(name, "layer") == 0)
        return 2;
    if (strcmp(name, "scale") != 0)
        return argc > 0;
    int count = 0;
    while (count < argc && !flag_name(argv + count))
        count++;
    return count;
}

static bool take_flag(Arguments *arguments, const char *name, int argc,
                      const t_atom *argv)
{
    if (strcmp(name, "-") == 0)
        return true; /* it only ends the list of -scale */
    if (strcmp(name, "layer") == 0)
        return true; /* read_layer() has already read it */
    if (strcmp(name, "ch") == 0) {
        if (argc == 1 && shep_all_floats(argc, argv))
            return true;
        pd_error(NULL, "shepard~: -ch: expected one number (speakers, 1 to %d)",
                 SHEPARD_MAX_CHANNELS);
        return false;
    }
    if (strcmp(name, "mc") == 0) {
        arguments->multichannel = shep_find_set_multi_out() != NULL;
        if (!arguments->multichannel)
            pd_error(NULL,
                     "shepard~: -mc needs Pd 0.54 or later; without it, -ch gives "
                     "one outlet for each speaker");
        return arguments->multichannel;
    }
    /* A flag can only name a built-in wave, which needs no releasing. */
    const Message message =
        shep_read_message((Words){NULL, name, argc, argv, NULL}, false);
    shep_set_in_engine(arguments->tone, &message);
    if (message.kind == MESSAGE_WAVE) {
        arguments->wave = message.wave;
        arguments->is_noise = message.is_noise;
    }
    return message.kind != MESSAGE_REFUSED;
}

static bool take_all(Arguments *arguments, int argc, const t_atom *argv)
{
    while (argc > 0 && flag_name(argv)) {
        const int count = count_values(flag_name(argv), argc - 1, argv + 1);
        if (!take_flag(arguments, flag_name(argv), count, argv + 1))
            return false;
        argc -= count + 1;
        argv += count + 1;
    }
    if (argc > SHEPARD_INPUT_COUNT || !shep_all_floats(argc, argv)) {
        pd_error(NULL, "shepard~: arguments: expected flags first, then up to three "
                       "numbers (rate, base, octaves)");
        return false;
    }
    /* An unfilled $2 or $3 arrives as 0, and means the default. */
    for (int i = 0; i < argc; i++)
        if (i == SHEPARD_RATE || atom_getfloat(argv + i) != 0)
            shepard_set(arguments->tone, (shepard_setting)i, atom_getfloat(argv + i));
    return true;
}

Arguments shep_read_arguments(int argc, const t_atom *argv)
{
    const int layer_at = find_flag("layer", argc, argv);
    Arguments arguments = {.is_layer = layer_at < argc};
    if (arguments.is_layer) {
        int index = 0, count = 0;
        if (!read_layer(&index, &count, layer_at, argc, argv))
            return arguments;
        arguments.channels = SHEPARD_LAYER_OUTPUTS;
        arguments.tone = shepard_new_layer(host_sample_rate(), index, count);
    } else {
        arguments.channels = count_channels(argc, argv);
        arguments.tone = shepard_new(host_sample_rate(), arguments.channels);
    }
    if (!arguments.tone) {
        pd_error(NULL, "shepard~: out of memory");
        return arguments;
    }
    if (!take_all(&arguments, argc, argv)) {
        shepard_free(arguments.tone);
        arguments.tone = NULL;
    }
    return arguments;
}
