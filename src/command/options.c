#include "options.h"

#include "loop_plan.h"

#include <ctype.h>
#include <float.h>
#include <getopt.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DEFAULT_AMP 0.8
#define OWN_PITCH_OCTAVES 4
/* At that width, the usual spread would leave one side of a ring of speakers soft. */
#define OWN_PITCH_SPREAD 0.75

enum { FIRST_CODE = 256, TEXT_ROOM = 128, MOST_AT_SECONDS = 10000000 };

static const shepard_setting_info own_options[OPTION_COUNT] = {
    [OPTION_DURATION] = {"duration", "a time in seconds", 0, SHEPARD_MAX_SECONDS, 5,
                         false},
    [OPTION_SAMPLE_RATE] = {"sample-rate", "a whole number of Hz",
                            SHEPARD_MIN_SAMPLE_RATE, SHEPARD_MAX_SAMPLE_RATE, 44100,
                            true},
    [OPTION_CHANNELS] = {"ch", "a whole number of speakers", 1, SHEPARD_MAX_CHANNELS, 1,
                         true},
    [OPTION_SAMPLE_FADE] = {"sample-fade", "a time in ms", 0, SHEPARD_MAX_GLIDE_MS, 0,
                            false},
    [OPTION_WAVE] = {.name = "wave", .meaning = "sine, saw, square, triangle or noise"},
    [OPTION_SAMPLE] = {.name = "sample", .meaning = "the name of a sound file"},
    [OPTION_FREEZE] = {.name = "freeze", .meaning = "the name of a sound file"},
    [OPTION_AT] = {"at", "a time in seconds", 0, MOST_AT_SECONDS, 0, false},
    [OPTION_SCALE] = {.name = "scale",
                      .meaning = "1 to 128 semitones above base, as in 0 2 4 7"},
    [OPTION_ENVELOPE] = {.name = "envelope", .meaning = "gauss or cosine"},
    [OPTION_LAYOUT] = {.name = "layout", .meaning = "ring, wide or line"},
    [OPTION_OUTPUT] = {.name = "output",
                       .meaning = "a file name that ends in " WAV_SUFFIX},
    [OPTION_CYCLES] = {"cycles", "a number of cycles", 0, MOST_LOOP_CYCLES, 0, false},
    [OPTION_FADE] = {"fade", "a time in ms", 0, SHEPARD_MAX_GLIDE_MS, 0, false},
    [OPTION_FADE_IN] = {"fade-in", "a time in ms", 0, SHEPARD_MAX_GLIDE_MS, 0, false},
    [OPTION_FADE_OUT] = {"fade-out", "a time in ms", 0, SHEPARD_MAX_GLIDE_MS, 0, false},
    [OPTION_BITS] = {"bits", "16, 24 or 32", 16, 32, 32, true},
    [OPTION_RISING] = {.name = "rising"},
    [OPTION_FALLING] = {.name = "falling"},
    [OPTION_STATIC] = {.name = "static"},
    [OPTION_LOOP] = {.name = "loop"},
    [OPTION_FORMANTS] = {.name = "formants"},
    [OPTION_OWN_PITCH] = {.name = "own-pitch"},
    [OPTION_DOWNBEAT] = {.name = "downbeat"},
    [OPTION_NO_PAGE] = {.name = "no-page"},
    [OPTION_HELP] = {.name = "help"},
    [OPTION_VERSION] = {.name = "version"},
};

static const int rivals[][2] = {
    {OPTION_RISING, OPTION_FALLING},  {OPTION_RISING, OPTION_STATIC},
    {OPTION_FALLING, OPTION_STATIC},  {SHEPARD_POSITION, SHEPARD_NOTE},
    {SHEPARD_STEPS, OPTION_SCALE},    {OPTION_WAVE, OPTION_SAMPLE},
    {OPTION_CYCLES, SHEPARD_RATE},    {OPTION_CYCLES, OPTION_STATIC},
    {OPTION_FADE, OPTION_LOOP},       {OPTION_FREEZE, OPTION_SAMPLE},
    {OPTION_FREEZE, OPTION_WAVE},     {OPTION_FADE_IN, OPTION_LOOP},
    {OPTION_FADE_OUT, OPTION_LOOP},   {OPTION_FADE_IN, OPTION_FADE},
    {OPTION_FADE_OUT, OPTION_FADE},   {OPTION_DOWNBEAT, SHEPARD_POSITION},
    {OPTION_DOWNBEAT, SHEPARD_NOTE},  {OPTION_DOWNBEAT, SHEPARD_STRIKE},
    {OPTION_OWN_PITCH, SHEPARD_BASE}, {SHEPARD_ENSEMBLE, OPTION_SAMPLE},
};

/* The first option of each pair may only be given with the second. */
static const int needs[][2] = {
    {OPTION_ROOT, OPTION_SAMPLE},      {OPTION_SAMPLE_FADE, OPTION_SAMPLE},
    {OPTION_AT, OPTION_FREEZE},        {OPTION_DOWNBEAT, OPTION_SAMPLE},
    {OPTION_DOWNBEAT, OPTION_LOOP},    {OPTION_FORMANTS, OPTION_FREEZE},
    {OPTION_OWN_PITCH, OPTION_FREEZE},
};

static const shepard_setting_info *info_of(int option)
{
    if (option == OPTION_ROOT)
        return shepard_root_info();
    return own_options[option].name ? &own_options[option]
                                    : shepard_info((shepard_setting)option);
}

const char *option_name(int option)
{
    return info_of(option)->name;
}

static bool takes_value(int option)
{
    return option < OPTION_RISING;
}

bool option_has_default(int option)
{
    return option < NUMBER_OPTION_COUNT && option != SHEPARD_POSITION &&
           option != SHEPARD_NOTE && option != OPTION_CYCLES && option != OPTION_AT;
}

bool option_is_set(const Options *options, int option)
{
    for (size_t i = 0; i < sizeof needs / sizeof *needs; i++)
        if (option == needs[i][0] && !options->given[needs[i][1]])
            return false;
    return options->given[option] || option_has_default(option);
}

bool plays_long_loop(const Options *options)
{
    return options->recording || options->waveform == SHEPARD_NOISE ||
           options->number[SHEPARD_ENSEMBLE] > 0;
}

double option_default(int option)
{
    return option == SHEPARD_AMP ? DEFAULT_AMP : info_of(option)->initial;
}

static const char *what_it_takes(int option, char *text)
{
    const shepard_setting_info *const info = info_of(option);
    if (option >= NUMBER_OPTION_COUNT || option == OPTION_BITS ||
        info->maximum == DBL_MAX)
        return info->meaning;
    snprintf(text, TEXT_ROOM, "%s, %s%.9g to %.9g%s", info->meaning,
             option == OPTION_DURATION || option == OPTION_CYCLES ? "over " : "",
             info->minimum, info->maximum, option == OPTION_ROOT ? ", or auto" : "");
    return text;
}

__attribute__((format(printf, 2, 3))) static bool refuse(Options *options,
                                                         const char *format, ...)
{
    va_list values;
    va_start(values, format);
    vsnprintf(options->error, sizeof options->error, format, values);
    va_end(values);
    return false;
}

static bool refuse_value(Options *options, int option, const char *value)
{
    char text[TEXT_ROOM];
    const char *const takes =
        takes_value(option) ? what_it_takes(option, text) : "no value";
    if (!value)
        return refuse(options, "--%s takes %s", option_name(option), takes);
    return refuse(options, "--%s takes %s; got '%.60s'", option_name(option), takes,
                  value);
}

/* Returns what follows a decimal number, or NULL if there is none. The command never
 * calls setlocale(), so the decimal mark is always a point. */
static const char *read_number(const char *text, double *number)
{
    char *end = NULL;
    *number = strtod(text, &end);
    const bool decimal = strspn(text, " \t0123456789+-.eE") >= (size_t)(end - text);
    return end > text && decimal && fabs(*number) <= DBL_MAX
               ? end + strspn(end, " \t\r")
               : NULL;
}

static bool take_number(Options *options, int option, const char *text)
{
    const shepard_setting_info *const info = info_of(option);
    double *const number = &options->number[option];
    const char *const rest = read_number(text, number);
    return rest && !*rest && *number >= info->minimum && *number <= info->maximum &&
           (!info->whole || *number == floor(*number)) &&
           (option != OPTION_BITS || fmod(*number, 8) == 0) &&
           (option != OPTION_CYCLES || *number > 0);
}

static bool add_to_scale(Options *options, const char *text)
{
    do {
        if (options->scale_count == SHEPARD_MAX_STEPS)
            return false;
        const char *const rest =
            read_number(text, &options->scale[options->scale_count++]);
        if (!rest || (*rest && *rest != ',' && rest[-1] != ' ' && rest[-1] != '\t'))
            return false;
        const bool between_digits = *rest == ',' && isdigit((unsigned char)rest[-1]) &&
                                    isdigit((unsigned char)rest[1]);
        options->scale_has_commas |= between_digits;
        options->scale_has_spaces |=
            *rest && (*rest != ',' || isspace((unsigned char)rest[1]));
        text = rest + (*rest == ',');
    } while (*text);
    return true;
}

static bool is_wav_name(const char *path)
{
    const char *const slash = strrchr(path, '/');
    const char *const name = slash ? slash + 1 : path;
    const size_t length = strlen(name), suffix = strlen(WAV_SUFFIX);
    return length > suffix && strcasecmp(name + length - suffix, WAV_SUFFIX) == 0;
}

static bool take_value(Options *options, int option, const char *text)
{
    switch (option) {
    case OPTION_SCALE:
        return add_to_scale(options, text);
    case OPTION_ENVELOPE:
        options->envelope = shepard_envelope_named(text);
        return options->envelope != SHEPARD_ENVELOPE_COUNT;
    case OPTION_LAYOUT:
        options->layout = shepard_layout_named(text);
        return options->layout != SHEPARD_NO_LAYOUT;
    case OPTION_WAVE:
        options->waveform = shepard_waveform_named(text);
        return options->waveform != SHEPARD_NO_WAVEFORM;
    case OPTION_SAMPLE:
    case OPTION_FREEZE:
        options->recording = text;
        return *text;
    case OPTION_ROOT:
        options->finds_root = strcmp(text, "auto") == 0;
        return options->finds_root || take_number(options, option, text);
    case OPTION_OUTPUT:
        options->output = text;
        return is_wav_name(text);
    default:
        return take_number(options, option, text);
    }
}

/* getopt_long() accepts abbreviations. We refuse them, because an option that is added
 * later could make one ambiguous. */
static bool is_in_full(const char *word, int option)
{
    return strcspn(word + 2, "=") == strlen(option_name(option));
}

static const char *advice(const char *unknown_option)
{
    return strstr(unknown_option, "--chan") ? "did you mean --ch?" : "see --help";
}

static bool take_all(Options *options, int argc, char *const *argv)
{
    struct option known[OPTION_COUNT + 1] = {{0}};
    for (int i = 0; i < OPTION_COUNT; i++)
        known[i] = (struct option){option_name(i),
                                   takes_value(i) ? required_argument : no_argument,
                                   NULL, FIRST_CODE + i};
    int last = OPTION_COUNT;
    for (optind = 1; optind < argc;) {
        const char *const word = argv[optind];
        if (strcmp(word, "-h") == 0) {
            options->given[OPTION_HELP] = true;
            return true;
        }
        if (strncmp(word, "--", 2) != 0 || !word[2]) {
            if (last != OPTION_SCALE)
                return refuse(options, "'%.60s' is not an option; see --help", word);
            options->scale_has_spaces = true;
            if (!add_to_scale(options, argv[optind++]))
                return refuse_value(options, OPTION_SCALE, word);
            continue;
        }
        const int code = getopt_long(argc, argv, "+:", known, NULL);
        last = (code >= FIRST_CODE ? code : optopt) - FIRST_CODE;
        if (last < 0 || !is_in_full(word, last))
            return refuse(options, "there is no option '%.60s'; %s", word,
                          advice(word));
        if (code < FIRST_CODE)
            return refuse_value(options, last, NULL);
        /* If the later value won, the order of the options would matter. */
        if (options->given[last] && takes_value(last))
            return refuse(options, "--%s is given twice; it takes one value",
                          option_name(last));
        options->given[last] = true;
        if (takes_value(last) && !take_value(options, last, optarg))
            return refuse_value(options, last, optarg);
    }
    return true;
}

/* Sets the rate's magnitude from --cycles. */
static bool fit_cycles(Options *options)
{
    double *const number = options->number;
    const double fs = number[OPTION_SAMPLE_RATE];
    const double seconds = round(number[OPTION_DURATION] * fs) / fs;
    number[SHEPARD_RATE] =
        number[OPTION_CYCLES] * number[SHEPARD_INTERVAL] / 12 / seconds;
    if (!shepard_in_range(SHEPARD_RATE, number[SHEPARD_RATE]))
        return refuse(options,
                      "--cycles %g in %g s needs a rate of %g, and the most is %g",
                      number[OPTION_CYCLES], seconds, number[SHEPARD_RATE],
                      info_of(SHEPARD_RATE)->maximum);
    if (options->given[OPTION_LOOP] &&
        number[OPTION_CYCLES] != floor(number[OPTION_CYCLES]))
        return refuse(options, "--cycles takes a whole number with --loop");
    return true;
}

bool read_options(Options *options, int argc, char *const *argv)
{
    *options = (Options){.envelope = SHEPARD_GAUSS, .output = DEFAULT_OUTPUT};
    double *const number = options->number;
    const bool *const given = options->given;
    for (int i = 0; i < NUMBER_OPTION_COUNT; i++)
        number[i] = option_default(i);
    if (!take_all(options, argc, argv))
        return false;
    for (size_t i = 0; i < sizeof rivals / sizeof *rivals; i++)
        if (given[rivals[i][0]] && given[rivals[i][1]])
            return refuse(options, "--%s and --%s exclude each other",
                          option_name(rivals[i][0]), option_name(rivals[i][1]));
    for (size_t i = 0; i < sizeof needs / sizeof *needs; i++)
        if (given[needs[i][0]] && !given[needs[i][1]])
            return refuse(options, "--%s needs --%s", option_name(needs[i][0]),
                          option_name(needs[i][1]));
    if (given[SHEPARD_ENSEMBLE] && options->waveform == SHEPARD_NOISE)
        return refuse(options, "--ensemble and --wave noise exclude each other");
    if (number[OPTION_DURATION] * number[OPTION_SAMPLE_RATE] < 0.5)
        return refuse(options,
                      "--duration takes a time in seconds, from one sample to %d",
                      SHEPARD_MAX_SECONDS);
    if (2 * number[OPTION_FADE] > 1000 * number[OPTION_DURATION])
        return refuse(options,
                      "--fade takes half of the duration at most, here %.9g ms",
                      500 * number[OPTION_DURATION]);
    if (number[OPTION_FADE_IN] + number[OPTION_FADE_OUT] >
        1000 * number[OPTION_DURATION])
        return refuse(
            options,
            "--fade-in and --fade-out together take the duration at most, here %.9g ms",
            1000 * number[OPTION_DURATION]);
    if (options->scale_has_commas && options->scale_has_spaces)
        return refuse(options,
                      "--scale is ambiguous with both spaces and commas; part its "
                      "numbers with one of them, and write a half as 0.5");
    if (given[OPTION_OWN_PITCH] && !given[SHEPARD_OCTAVES])
        number[SHEPARD_OCTAVES] = OWN_PITCH_OCTAVES;
    if (given[OPTION_OWN_PITCH] && !given[SHEPARD_SPREAD])
        number[SHEPARD_SPREAD] = OWN_PITCH_SPREAD;
    if (given[OPTION_CYCLES] && !fit_cycles(options))
        return false;
    /* As in Pd, a direction sets the sign and keeps the speed. */
    if (given[OPTION_RISING] || given[OPTION_FALLING])
        number[SHEPARD_RATE] =
            copysign(number[SHEPARD_RATE], given[OPTION_RISING] ? 1 : -1);
    if (given[OPTION_STATIC] || number[SHEPARD_RATE] == 0.0)
        number[SHEPARD_RATE] = 0.0;
    return true;
}
