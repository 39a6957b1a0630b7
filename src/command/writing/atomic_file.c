#include "writing/writing.h"

#include "report.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define HIDDEN_NAME ".shepard_tone-XXXXXX"

static const int stop_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU};

static struct {
    volatile sig_atomic_t exists;
    FILE *file;
    const char *path;
    char target[PATH_MAX]; /* the path, with symbolic links followed */
    char hidden[PATH_MAX + sizeof HIDDEN_NAME];
} drafts[OUTPUT_COUNT];

void discard_atomic_files(void)
{
    for (int i = 0; i < OUTPUT_COUNT; i++) {
        if (drafts[i].exists)
            unlink(drafts[i].hidden);
        drafts[i].exists = false;
    }
}

/* The signal is raised again, so that the shell sees what ended the command, and stops
 * any loop that is running it. */
static void on_stop(int number)
{
    discard_atomic_files();
    signal(number, SIG_DFL);
    raise(number);
}

static void catch_signals(void)
{
    for (size_t i = 0; i < sizeof stop_signals / sizeof *stop_signals; i++)
        if (signal(stop_signals[i], on_stop) == SIG_IGN)
            signal(stop_signals[i], SIG_IGN); /* as under nohup */
    signal(SIGXFSZ, SIG_IGN);                 /* the write fails instead */
}

static sigset_t hold_signals(void)
{
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    return before;
}

static bool cannot_write(const char *path)
{
    return complain("cannot write %s: %s", path, strerror(errno));
}

/* Finds the file to be replaced, and the permissions that the new one should have. */
static bool find_target(const char *path, char *target, mode_t *mode)
{
    struct stat older;
    if (stat(path, &older) == 0) {
        *mode = older.st_mode & 0777;
        if (!S_ISREG(older.st_mode))
            return complain("cannot write %s: it is not an ordinary file", path);
        return (access(path, W_OK) == 0 && realpath(path, target)) ||
               cannot_write(path);
    }
    if (errno != ENOENT)
        return cannot_write(path);
    const mode_t mask = umask(0);
    umask(mask);
    *mode = 0666 & ~mask;
    snprintf(target, PATH_MAX, "%s", path);
    return true;
}

FILE *open_atomic_file(Output output, const char *path)
{
    char *const target = drafts[output].target;
    mode_t mode = 0;
    if (!find_target(path, target, &mode))
        return NULL;
    const char *const slash = strrchr(target, '/');
    const size_t folder = slash ? (size_t)(slash + 1 - target) : 0;
    memcpy(drafts[output].hidden, target, folder);
    memcpy(drafts[output].hidden + folder, HIDDEN_NAME, sizeof HIDDEN_NAME);
    drafts[output].path = path;

    const sigset_t before = hold_signals();
    catch_signals();
    const int descriptor = mkstemp(drafts[output].hidden);
    drafts[output].exists = descriptor >= 0;
    drafts[output].file = descriptor >= 0 ? fdopen(descriptor, "wb") : NULL;
    if (drafts[output].file)
        fchmod(descriptor, mode); /* FAT has no permissions, so this may fail */
    else
        cannot_write(path);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return drafts[output].file;
}

bool publish_atomic_files(void)
{
    for (int i = 0; i < OUTPUT_COUNT; i++) {
        FILE *const file = drafts[i].file;
        if (!file)
            continue;
        /* Some file systems report a full disk only when the file is flushed or
         * closed. */
        if (fflush(file) != 0 || ferror(file) ||
            (fsync(fileno(file)) != 0 && errno != EINVAL) || fclose(file) != 0)
            return cannot_write(drafts[i].path);
    }
    const sigset_t before = hold_signals();
    bool renamed = true;
    for (int i = 0; renamed && i < OUTPUT_COUNT; i++) {
        renamed = !drafts[i].exists ||
                  rename(drafts[i].hidden, drafts[i].target) == 0 ||
                  cannot_write(drafts[i].path);
        drafts[i].exists = !renamed;
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    return renamed;
}
