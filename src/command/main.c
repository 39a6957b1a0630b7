/* shepard_tone: writes a Shepard tone to a WAV file, and its spectrogram to a page. */
#include "page/page.h"
#include "rendering/renderer.h"
#include "report.h"
#include "writing/writing.h"

#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { EXIT_USAGE = 2 };

static bool draw_page(FILE *page, const Options *options, Renderer *renderer)
{
    Spectrogram spectrogram = {0};
    const bool measured = spectrogram_measure(&spectrogram, options, renderer);
    if (measured)
        write_page(page, options, &spectrogram);
    spectrogram_close(&spectrogram);
    return measured || complain("out of memory");
}

/* `page_path` is NULL if no page is wanted. */
static bool write_files(const Options *options, Renderer *renderer,
                        const char *page_path)
{
    FILE *const sound = open_atomic_file(OUTPUT_SOUND, options->output);
    FILE *const page =
        sound && page_path ? open_atomic_file(OUTPUT_PAGE, page_path) : NULL;
    if (!sound || (page_path && !page))
        return false;
    renderer_normalise(renderer, options->number[SHEPARD_AMP]);
    /* The page's path is checked again, since another file may have appeared there
     * while a long sound was being written. */
    return write_wav(sound, options, renderer) &&
           (!page ||
            (draw_page(page, options, renderer) && may_write_page(page_path))) &&
           publish_atomic_files();
}

static void tell_of_moment(const LayerSound *sound)
{
    printf("Froze the moment at %.3f s, ", sound->moment_seconds);
    if (sound->pitch_hz > 0.0)
        printf("whose pitch is %.1f Hz.\n", sound->pitch_hz);
    else
        puts("which has no pitch.");
}

static void tell_of_root(const LayerSound *sound)
{
    static const char *const words[] = {
        [ROOT_FROM_OPTIONS] = "The sample has no pitch, so its root is",
        [ROOT_FROM_PITCH] = "The sample's root is its pitch,",
        [ROOT_FROM_FILE] =
            "The sample has no pitch, so its root is the key that its file names,"};
    printf("%s %.6g Hz.\n", words[sound->root_source], sound->root_hz);
}

static void tell_of_loop(const Options *options, const Renderer *renderer)
{
    const double *const number = options->number;
    if (needs_rf64(options, renderer))
        puts("The file is over 4 GiB, so it has no loop points.");
    if (options->given[OPTION_CYCLES])
        return;
    if (number[SHEPARD_RATE] != 0.0) {
        const unsigned long long cycles = renderer->frames / renderer->period;
        printf("To loop, duration is rounded to %llu whole cycle%s, %.10g s, at rate "
               "%.10g.\n"
               "To keep a duration and fit the rate to it, use --cycles.\n",
               cycles, cycles == 1 ? "" : "s", number[OPTION_DURATION],
               number[SHEPARD_RATE]);
        return;
    }
    if (plays_long_loop(options))
        printf(
            "To loop, duration is rounded to %.10g s, in which the slowest layer plays "
            "the whole %s.\n",
            number[OPTION_DURATION],
            options->given[OPTION_SAMPLE] ? "sample" : "sound");
    printf("To loop, base is nudged by %+.1f cents, to %.10g Hz.\n",
           renderer->nudge_cents, number[SHEPARD_BASE]);
}

/* Complains and returns false if writing `target` would replace the recording `source`.
 * Inodes are compared, so a link or another spelling of the path is caught too. */
static bool check_not_source(const char *source, const char *target)
{
    struct stat a, b;
    if (source &&
        (strcmp(source, "-") == 0 ? fstat(STDIN_FILENO, &a) : stat(source, &a)) == 0 &&
        stat(target, &b) == 0 && a.st_dev == b.st_dev && a.st_ino == b.st_ino)
        return complain(
            "will not write %s: it is the sample %s; choose another --output", target,
            source);
    return true;
}

static int render(Options *options, Renderer *renderer)
{
    static char page_path[PATH_MAX];
    const int stem = (int)(strlen(options->output) - strlen(WAV_SUFFIX));
    if (snprintf(page_path, sizeof page_path, "%.*s.html", stem, options->output) >=
        PATH_MAX) {
        complain("--output takes a name of under %d bytes", PATH_MAX - 1);
        return EXIT_USAGE;
    }
    const char *const page = options->given[OPTION_NO_PAGE] ? NULL : page_path;
    if (!check_not_source(options->recording, options->output) ||
        (page &&
         (!check_not_source(options->recording, page) || !may_write_page(page))) ||
        !renderer_open(renderer, options) ||
        (options->given[OPTION_LOOP] && !plan_loop(renderer, options)))
        return EXIT_USAGE;
    if (!write_files(options, renderer, page)) {
        discard_atomic_files();
        return EXIT_FAILURE;
    }
    clear_progress();
    if (options->given[OPTION_FREEZE])
        tell_of_moment(&renderer->layer_sound);
    if (options->given[OPTION_OWN_PITCH] && renderer->layer_sound.pitch_hz == 0.0)
        printf("So --own-pitch leaves base at %g Hz.%s\n", option_default(SHEPARD_BASE),
               options->given[OPTION_FORMANTS] ? "" : " For speech, add --formants.");
    if (options->finds_root)
        tell_of_root(&renderer->layer_sound);
    if (options->given[OPTION_LOOP])
        tell_of_loop(options, renderer);
    if (renderer->silent)
        complain("the file is silent: %sno layer lies between 20 Hz and half the "
                 "sample rate",
                 options->given[OPTION_SAMPLE] ? "the sample is, or " : "");
    if (!page && is_own_page(page_path))
        printf("%s was not rewritten, and may show an earlier sound.\n", page_path);
    printf("Wrote %s (%.10g s)%s%s\n", options->output,
           options->number[OPTION_DURATION], page ? " and " : "", page ? page : "");
    return EXIT_SUCCESS;
}

/* If a standard stream is closed, the next file that is opened would take its number.
 * Messages would then land in that file, and ffmpeg would be given the wrong one. */
static void fill_closed_streams(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            (void)open("/dev/null", O_RDWR);
}

int main(int argc, char **argv)
{
    static Renderer renderer;
    Options options;
    fill_closed_streams();
    if (!read_options(&options, argc, argv)) {
        complain("%s", options.error);
        return EXIT_USAGE;
    }
    int status = EXIT_SUCCESS;
    if (options.given[OPTION_HELP])
        print_help(stdout);
    else if (options.given[OPTION_VERSION])
        puts("shepard_tone " SHEPARD_VERSION);
    else
        status = render(&options, &renderer);
    renderer_close(&renderer);
    return status;
}
