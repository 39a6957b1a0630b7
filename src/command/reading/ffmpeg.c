#include "reading/ffmpeg.h"

#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { INPUT_DESCRIPTOR = 3 };

/* ffmpeg gets the file as a descriptor, and never learns its name. Only these formats
 * are allowed, since others, such as playlists, can make it open more files. */
static const char kinds[] =
    "mov,matroska,aac,asf,ogg,flac,wav,w64,aiff,caf,au,mp3,ac3,eac3,dts,"
    "amr,wv,ape,tta,tak,mpc,mpc8,sox,dsf,flv,mpegts,mpeg,avi,mxf,nut,rm,wtv,truehd";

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

/* With no -map, ffmpeg takes the default track. Any -itsoffset but 0 makes it count
 * time from the file's start, and not from that track's. `aresample` fills gaps in the
 * timestamps with silence, as a player does in the pauses of an AMR voice note. It
 * would also drop sound where timestamps go backwards, so `asetpts` first makes them
 * monotonic. The second output only logs the time of the first frame. */
static bool spawn(int input, int output, const char *kind)
{
    char line[640], *arguments[48], **word = arguments;
    snprintf(line, sizeof line,
             "ffmpeg -nostdin -nostats -v level+info -protocol_whitelist file "
             "-format_whitelist %s -itsoffset 1us %s%s -i file:/dev/fd/3 -vn -sn -dn "
             "-map_metadata -1 -af asetpts='max(PREV_OUTPTS+S/SR/TB,PTS)',"
             "aresample=min_comp=0.12 -c:a pcm_f32be -f au pipe:1 "
             "-vn -sn -dn -af ashowinfo -frames:a 1 -f null -",
             kinds, kind ? "-f " : "", kind ? kind : "");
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

bool ffmpeg_start(ByteSource *decoded, const ByteSource *file, const char *kind)
{
    int ends[2];
    if (pipe(ends) != 0)
        return false;
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    /* On some systems, opening /dev/fd/3 shares our file offset, so we rewind. */
    lseek(file->file, 0, SEEK_SET);
    said = tmpfile();
    const bool started =
        source_open_pipe(decoded, ends[0]) && said && spawn(file->file, ends[1], kind);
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

/* Whether a line of ffmpeg's log reports a fault in the container or the sound. Faults
 * in the video or the AU output do not matter. A line names its source as "[part @".
 * For the container, that is its kind, or "in#0/kind" from ffmpeg 8.1 on. */
static bool tells_of_damage(const char *line)
{
    char part[32] = "";
    const bool is_container = sscanf(line, "[%31[a-z0-9]", part) == 1 &&
                              strstr(kinds, part) && strcmp(part, "au") != 0;
    return strstr(line, "corrupt input packet") ||
           (strstr(line, "[error]") &&
            (is_container || strstr(line, "Error while decoding") ||
             strstr(line, "[in#") || strstr(line, "[aist#")));
}

static FfmpegReport read_report(void)
{
    FfmpegReport report = {.start_seconds = -1};
    char line[1024], codec[32] = "";
    bool is_exact = true; /* the file's stated length is that of its sound */
    double start = 0, track_delay = 0; /* of the file, and from there to its sound */
    rewind(said);
    while (fgets(line, sizeof line, said)) {
        double hours = 0, minutes = 0, seconds = 0;
        // NOLINTNEXTLINE(cert-err34-c)
        if (sscanf(line, "[info] Duration: %lf:%lf:%lf, start: %lf", &hours, &minutes,
                   &seconds, &start) >= 3)
            report.stated_seconds = (hours * 60 + minutes) * 60 + seconds - start;
        if (report.start_seconds < 0 && strstr(line, "pts_time:"))
            report.start_seconds = fmax(strtod(strstr(line, "pts_time:") + 9, NULL), 0);
        /* The log lists input streams before the "->" line, and outputs after it. */
        sscanf(line, "[info] Stream #%*s -> %*s (%31s", codec);
        const bool is_input = !*codec && strstr(line, "[info]   Stream #");
        report.knows_it |= strstr(line, "[info] Input #") == line;
        const bool is_sound = is_input && strstr(line, ": Audio: ");
        report.sound_tracks += is_sound;
        if (is_sound && strstr(line, ", start "))
            track_delay = strtod(strstr(line, ", start ") + 8, NULL) - start;
        is_exact &= !(is_input && strstr(line, ": Video: ")) &&
                    !strstr(line, "Estimating duration");
        /* ffmpeg cannot decode the frames that stand for pauses in AMR. */
        const bool is_a_pause =
            strncmp(codec, "amr_", 4) == 0 && strstr(line, "[error]");
        report.odd.is_damaged |= tells_of_damage(line) && !is_a_pause;
    }
    /* In an MPEG stream, ffmpeg 9 counts from the track's start in spite of -itsoffset.
     * But it also logs that start. */
    if (report.start_seconds == 0 && report.sound_tracks == 1)
        report.start_seconds = track_delay;
    report.odd.has_more_tracks = report.sound_tracks > 1;
    report.stated_seconds *= is_exact && report.sound_tracks == 1;
    /* These codecs pad the sound to whole frames. */
    report.odd.has_gap = *codec && strstr("aac ac3 eac3 mp2 mp3 wmav1 wmav2", codec);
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
