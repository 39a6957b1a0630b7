#include "reading/ffmpeg.h"

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { INPUT_DESCRIPTOR = 3 };

/* It gets the file as a descriptor and never learns its name. The kinds are listed,
 * since others, such as playlists, can make it open more files. */
static const char kinds[] =
    "mov,matroska,aac,asf,ogg,flac,wav,w64,aiff,caf,au,mp3,ac3,eac3,dts,"
    "amr,wv,ape,tta,tak,mpc,mpc8,sox,dsf,flv,mpegts,mpeg,avi";

/* Where the timestamps leave a gap, as in the pauses of an AMR note, this puts silence.
 * A gap of under 0.12 s is only a codec's own delay. */
#define FILL_GAPS "aresample=min_comp=0.12"

static const int stop_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
enum { STOP_SIGNALS = sizeof stop_signals / sizeof *stop_signals };

static pid_t child;
static FILE *said;
static struct sigaction before[STOP_SIGNALS];

static void on_stop(int number)
{
    kill(child, SIGKILL);
    waitpid(child, NULL, 0);
    signal(number, SIG_DFL);
    raise(number);
}

/* With no -map, ffmpeg takes the default track. The least -itsoffset stops it from
 * counting time from that track's start, and not from the file's. */
static bool spawn(int input, int output, bool keeps_time)
{
    char line[512], *arguments[32], **word = arguments;
    snprintf(line, sizeof line,
             "ffmpeg -nostdin -nostats -v level+info -protocol_whitelist file "
             "-format_whitelist %s -itsoffset 1us -i file:/dev/fd/3 -vn -sn -dn "
             "-map_metadata -1 -af " FILL_GAPS "%s -c:a pcm_f32be -f au pipe:1",
             kinds, keeps_time ? ":first_pts=0" : "");
    for (*word = strtok(line, " "); *word; *word = strtok(NULL, " "))
        word++;
    posix_spawn_file_actions_t actions;
    if (posix_spawn_file_actions_init(&actions) != 0)
        return false;
    const bool started =
        posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO) == 0 &&
        posix_spawn_file_actions_adddup2(&actions, fileno(said), STDERR_FILENO) == 0 &&
        posix_spawn_file_actions_adddup2(&actions, input, INPUT_DESCRIPTOR) == 0 &&
        posix_spawnp(&child, "ffmpeg", &actions, NULL, arguments, environ) == 0;
    posix_spawn_file_actions_destroy(&actions);
    return started;
}

bool ffmpeg_start(ByteSource *decoded, const ByteSource *file, bool keeps_time)
{
    int ends[2];
    if (pipe(ends) != 0)
        return false;
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    /* On some systems /dev/fd shares its place in the file with us. */
    lseek(file->file, 0, SEEK_SET);
    said = tmpfile();
    const bool started = source_open_pipe(decoded, ends[0]) && said &&
                         spawn(file->file, ends[1], keeps_time);
    close(ends[1]);
    for (int i = 0; started && i < STOP_SIGNALS; i++) {
        sigaction(stop_signals[i], NULL, &before[i]);
        if (before[i].sa_handler != SIG_IGN)
            signal(stop_signals[i], on_stop);
    }
    if (!started) {
        source_close(decoded);
        if (said)
            fclose(said);
    }
    return started;
}

/* Whether a line tells of a fault in the container or in the sound. Those of the video
 * and of the AU file that is written do not matter. A line begins with "[part @". */
static bool tells_of_damage(const char *line)
{
    char part[32] = "";
    const bool is_container = sscanf(line, "[%31[a-z0-9]", part) == 1 &&
                              strstr(kinds, part) && strcmp(part, "au") != 0;
    return strstr(line, "corrupt input packet") ||
           (strstr(line, "[error]") &&
            (is_container || strstr(line, "Error while decoding") ||
             strstr(line, "[aist#")));
}

static FfmpegReport read_report(void)
{
    FfmpegReport report = {0};
    char line[1024], codec[32] = "";
    bool states_length = true;
    rewind(said);
    while (fgets(line, sizeof line, said)) {
        double hours = 0, minutes = 0, seconds = 0;
        if (sscanf(line, "[info] Duration: %lf:%lf:%lf", &hours, &minutes, &seconds) ==
            3) // NOLINT(cert-err34-c)
            report.stated_seconds = (hours * 60 + minutes) * 60 + seconds;
        if (sscanf(line, "[info] Stream #%*s -> %*s (%31s", codec) == 1)
            continue;
        const bool is_input = !*codec && strstr(line, "[info]   Stream #");
        report.knows_it |= strstr(line, "[info] Input #") == line;
        report.sound_tracks += is_input && strstr(line, ": Audio: ");
        states_length &= !(is_input && strstr(line, ": Video: ")) &&
                         !strstr(line, "Estimating duration");
        /* ffmpeg cannot decode the frames that stand for pauses in AMR. */
        const bool is_a_pause =
            strncmp(codec, "amr_", 4) == 0 && strstr(line, "[error]");
        report.odd.is_damaged |= tells_of_damage(line) && !is_a_pause;
    }
    report.stated_seconds *= states_length;
    report.odd.has_more_tracks = report.sound_tracks > 1;
    /* These codecs pad the sound to whole frames. */
    report.odd.has_gap = *codec && strstr("aac eac3 mp2 mp3 wmav1 wmav2", codec);
    return report;
}

FfmpegReport ffmpeg_finish(const ByteSource *decoded)
{
    const bool is_stopped = decoded->pipe >= 0;
    if (is_stopped)
        kill(child, SIGKILL);
    for (int i = 0; i < STOP_SIGNALS; i++)
        sigaction(stop_signals[i], &before[i], NULL);
    int status = 0;
    waitpid(child, &status, 0);
    FfmpegReport report = read_report();
    fclose(said);
    report.odd.is_damaged |= !is_stopped && status != 0;
    return report;
}
