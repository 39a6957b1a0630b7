/* [shepard~ -errands] does for one of our abstractions what a vanilla patch cannot.
 *
 *     message            effect, or answer
 *     error words ...    prints the words as an error
 *     unsaved            makes Pd ask before it closes the user's patch unsaved
 *     port n             `taken 1` if a program has that UDP port, or `taken 0`
 *     now                `now day minute is-repeated`; see LocalTime
 *     piece              `piece folder name mark is-untitled`, of the user's patch
 *     whole path path    a list of one path or two, with "~/" replaced by the home
 *     read paths ...     `line words ...` for each line of the newest of those files
 *     write text path    stores a [text] there, and answers `written 1` or `written 0`
 *     pack text folder   packs the piece, and answers `packed` and two lines of text
 *
 * A piece's mark is a word that differs from folder to folder. [file] can replace "~/"
 * itself, but on Windows it misspells a home that has letters beyond ASCII. */
#ifndef SHEPARD_ERRANDS_H
#define SHEPARD_ERRANDS_H

#include "../files/disk.h"
#include "../host/host.h"

#include <stdbool.h>
#include <stdint.h>

/* ---- udp_port.c ---- */

/* Always false on Windows. */
bool shep_is_port_taken(uint16_t port);

/* ---- local_time.c ---- */

typedef struct {
    int day;          /* of the week; Monday is 0 */
    int minute;       /* since midnight */
    bool is_repeated; /* this hour has come again, at the end of daylight saving */
} LocalTime;

LocalTime shep_local_time(void);

/* ---- text_file.c ---- */

/* Sends `line` and the words of each line that is not blank. Returns false, with errno
 * set, if the file cannot be opened. */
bool shep_read_lines(const char *path, t_outlet *outlet);

/* Closes a file. Returns false, with errno set, unless both the work on it and the
 * closing went well. */
bool shep_finish_file(FILE *file, bool went_well);

/* Writes the messages to a new file. Returns false, with errno set, if it cannot. */
bool shep_write_messages(const char *path, const t_binbuf *messages);

/* Replaces the file in one step, or leaves it as it was and returns false. */
bool shep_replace_messages(const char *path, const t_binbuf *messages);

/* ---- pack.c ---- */

/* Makes `folder`, with all that the user's patch needs. If it cannot, it leaves
 * nothing, sets errno, and returns the path that it failed at. Otherwise it returns
 * NULL. */
const char *shep_pack(Abstraction abstraction, const t_binbuf *settings,
                      const char *folder);

/* ---- errands.c ---- */

void shep_errands_setup(void);
void *shep_new_errands(int argc, const t_atom *argv);

#endif
