#include "options.h"

#include <string.h>

enum { HEADING = -1, NAME_COLUMNS = 18 };

static const struct {
    int option;
    const char *value;
    const char *text;
} lines[] = {
    {HEADING, "", "Motion"},
    {OPTION_RISING, "", "go up (the default)"},
    {OPTION_FALLING, "", "go down"},
    {OPTION_STATIC, "", "stand still"},
    {SHEPARD_RATE, "R", "how fast, in octaves a second"},
    {OPTION_CYCLES, "N", "set the rate so that N cycles fill the duration"},
    {SHEPARD_POSITION, "P", "where in its cycle it starts; at 0 a layer is on base"},
    {SHEPARD_NOTE, "M", "start with a layer on this MIDI note"},
    {SHEPARD_STEPS, "N", "move in N equal steps a cycle; 0 glides"},
    {OPTION_SCALE, "S...", "step through these semitones above base"},
    {SHEPARD_SMOOTH, "MS", "the glide to each step, or the end of a struck note"},
    {SHEPARD_STRIKE, "MS", "strike each step as a note that dies in this time"},
    {HEADING, "", "Sound"},
    {SHEPARD_BASE, "HZ", "the pitch round which the layers are loudest"},
    {SHEPARD_OCTAVES, "W", "how wide the bell over the layers is"},
    {SHEPARD_BRIGHTNESS, "O", "move the bell up by O octaves, and no layer"},
    {OPTION_ENVELOPE, "NAME", "the bell's shape: gauss (the default) or cosine"},
    {SHEPARD_INTERVAL, "ST", "semitones from one layer to the next"},
    {OPTION_WAVE, "NAME", "each layer is a sine, saw, square, triangle or noise"},
    {SHEPARD_ENSEMBLE, "CENTS", "widen each partial, as if many players played it"},
    {OPTION_FREEZE, "FILE", "each layer holds one moment of this sound file"},
    {OPTION_FORMANTS, "", "keep its formants still, so it stays that sound"},
    {OPTION_OWN_PITCH, "", "keep it near its own pitch: sets base, octaves, spread"},
    {OPTION_AT, "S", "the second at which the frozen moment begins"},
    {OPTION_SAMPLE, "FILE", "each layer plays this file, as a loop or struck"},
    {OPTION_ROOT, "HZ", "the layer that plays it at its own speed, or auto"},
    {OPTION_SAMPLE_FADE, "MS", "crossfade its end into its start"},
    {OPTION_CHANNELS, "N", "how many speakers there are"},
    {OPTION_LAYOUT, "NAME", "how they stand: ring (the default), wide or line"},
    {SHEPARD_SPREAD, "T", "turns round a ring for each octave"},
    {HEADING, "", "Files"},
    {OPTION_OUTPUT, "X.wav", "write X.wav and X.html"},
    {OPTION_DURATION, "S", "the length in seconds"},
    {SHEPARD_AMP, "A", "the peak, from 0 to 1"},
    {OPTION_LOOP, "", "make it repeat with no seam, and mark the loop"},
    {OPTION_DOWNBEAT, "", "begin that loop on the sample's first point"},
    {OPTION_FADE, "MS", "fade in and out, so that the ends do not click"},
    {OPTION_FADE_IN, "MS", "fade in only, or swell"},
    {OPTION_FADE_OUT, "MS", "fade out only"},
    {OPTION_SAMPLE_RATE, "HZ", "samples a second"},
    {OPTION_BITS, "B", "16 or 24 for integers with dither, 32 for floats"},
    {OPTION_NO_PAGE, "", "write only the sound"},
    {OPTION_HELP, "", "show this, and write nothing"},
    {OPTION_VERSION, "", "show the version, and write nothing"},
};

void print_help(FILE *to)
{
    fputs("Usage: shepard_tone [OPTION]...   (defaults are in brackets)\n"
          "Writes a Shepard tone to " DEFAULT_OUTPUT ", and its spectrogram to a page.",
          to);
    for (size_t i = 0; i < sizeof lines / sizeof *lines; i++) {
        const int option = lines[i].option;
        if (option == HEADING) {
            fprintf(to, "\n%s:\n", lines[i].text);
            continue;
        }
        const char *const name = option_name(option);
        fprintf(to, "  --%s %-*s%s", name, NAME_COLUMNS - (int)strlen(name),
                lines[i].value, lines[i].text);
        if (option_has_default(option))
            fprintf(to, " [%g]", option_default(option));
        fputc('\n', to);
    }
    fputs("\nExamples:\n"
          "  shepard_tone --freeze voice.wav --formants --own-pitch --rate 0.1\n"
          "  shepard_tone --falling --rate 0.1 --duration 60 --fade 500 --output "
          "fall.wav\n"
          "  shepard_tone --loop --cycles 1 --duration 7.5 --bits 24 --sample-rate "
          "48000\n",
          to);
}
