/* The command line. */
#ifndef SHEPARD_OPTIONS_H
#define SHEPARD_OPTIONS_H

#include "shepard.h"

#include <stdio.h>

/* The engine's settings are options too, and keep their shepard_setting numbers. Those
 * numbers have a gap at SHEPARD_SETTING_COUNT, which the duration fills. Options that
 * take a number come first, then those that take text, and then the switches. */
enum {
    OPTION_DURATION = SHEPARD_SETTING_COUNT,
    /* A file has no channel that is not in use, so --ch stands for that setting. */
    OPTION_CHANNELS = SHEPARD_SPEAKERS,
    OPTION_SAMPLE_RATE = SHEPARD_SETTING_END,
    OPTION_ROOT,
    OPTION_SAMPLE_FADE,
    OPTION_AT,
    OPTION_CYCLES,
    OPTION_FADE,
    OPTION_FADE_IN,
    OPTION_FADE_OUT,
    OPTION_BITS,
    NUMBER_OPTION_COUNT,
    OPTION_SCALE = NUMBER_OPTION_COUNT,
    OPTION_ENVELOPE,
    OPTION_LAYOUT,
    OPTION_WAVE,
    OPTION_SAMPLE,
    OPTION_FREEZE,
    OPTION_OUTPUT,
    OPTION_RISING,
    OPTION_FALLING,
    OPTION_STATIC,
    OPTION_LOOP,
    OPTION_DOWNBEAT,
    OPTION_FORMANTS,
    OPTION_OWN_PITCH,
    OPTION_NO_PAGE,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_COUNT
};

typedef struct {
    bool given[OPTION_COUNT];
    double number[NUMBER_OPTION_COUNT]; /* the rate has its direction's sign */
    size_t scale_count;
    bool scale_has_spaces; /* between two numbers */
    bool scale_has_commas; /* between two digits, where one could be a decimal mark */
    double scale[SHEPARD_MAX_STEPS];
    shepard_envelope envelope;
    shepard_layout layout;
    shepard_waveform waveform;
    bool finds_root;       /* --root auto */
    const char *recording; /* of --sample or --freeze; NULL if there is none */
    const char *output;
    char error[256];
} Options;

#define WAV_SUFFIX ".wav"
#define DEFAULT_OUTPUT "shepard_tone" WAV_SUFFIX

/* False, with the reason in options->error, if the line is refused. */
bool read_options(Options *options, int argc, char *const *argv);

const char *option_name(int option);

/* Whether a numeric option has a value, given or by default. */
bool option_is_set(const Options *options, int option);

/* Whether the layers play a recording, noise or an ensemble. One pass through such a
 * loop lasts for many periods of a layer's frequency. */
bool plays_long_loop(const Options *options);

bool option_has_default(int option);
double option_default(int option);

/* help.c: prints what --help shows, in lines of under 80 columns. */
void print_help(FILE *to);

#endif
