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
static char kinds[] =
    "mov,matroska,aac,asf,ogg,flac,wav,w64,aiff,caf,au,mp3,ac3,eac3,dts,"
    "amr,wv,ape,tta,tak,mpc,mpc8,sox,dsf,flv,mpegts,mpeg,avi";
static char *const arguments[] = {"ffmpeg",
                                  "-nostdin",
                                  "-v",
                                  "error",
                                  "-xerror",
                                  "-protocol_whitelist",
                                  "file",
                                  "-format_whitelist",
                                  kinds,
                                  "-i",
                                  "file:/dev/fd/3",
                                  "-map",
                                  "0:a:0",
                                  "-map_metadata",
                                  "-1",
                                  "-c:a",
                                  "pcm_f32be",
                                  "-f",
                                  "au",
                                  "pipe:1",
                                  NULL};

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

static bool spawn(int input, int output)
{
    posix_spawn_file_actions_t actions;
    if (posix_spawn_file_actions_init(&actions) != 0)
        return false;
    const bool started =
        posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO) == 0 &&
        posix_spawn_file_actions_adddup2(&actions, fileno(said), STDERR_FILENO) == 0 &&
        posix_spawn_file_actions_adddup2(&actions, input, INPUT_DESCRIPTOR) == 0 &&
        posix_spawnp(&child, arguments[0], &actions, NULL, arguments, environ) == 0;
    posix_spawn_file_actions_destroy(&actions);
    return started;
}

bool ffmpeg_start(ByteSource *decoded, const ByteSource *file)
{
    int ends[2];
    if (pipe(ends) != 0)
        return false;
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    /* On some systems /dev/fd shares its place in the file with us. */
    lseek(file->file, 0, SEEK_SET);
    said = tmpfile();
    const bool started =
        source_open_pipe(decoded, ends[0]) && said && spawn(file->file, ends[1]);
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

bool ffmpeg_finish(const ByteSource *decoded, char *cause, size_t size)
{
    const bool is_stopped = decoded->pipe >= 0;
    if (is_stopped)
        kill(child, SIGKILL);
    for (int i = 0; i < STOP_SIGNALS; i++)
        sigaction(stop_signals[i], &before[i], NULL);
    int status = 0;
    waitpid(child, &status, 0);
    char line[256] = "";
    rewind(said);
    const bool has_error = fgets(line, sizeof line, said) != NULL;
    fclose(said);
    /* It begins with the name of a part of ffmpeg, or of the descriptor. */
    const char *const after = strstr(line, line[0] == '[' ? "] " : ": ");
    line[strcspn(line, "\n")] = '\0';
    snprintf(cause, size, "%s", !has_error ? "it failed" : after ? after + 2 : line);
    return !has_error && (is_stopped || status == 0);
}
