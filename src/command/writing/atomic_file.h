/* Files that appear whole or not at all. Each is written under a hidden name beside its
 * target, which is removed if the command fails or is stopped by a signal. */
#ifndef SHEPARD_ATOMIC_FILE_H
#define SHEPARD_ATOMIC_FILE_H

#include <stdbool.h>
#include <stdio.h>

typedef enum { DRAFT_SOUND, DRAFT_PAGE, DRAFT_COUNT } Draft;

/* NULL, after a complaint, if `path` cannot be written. The path must outlive the
 * draft. */
FILE *open_draft(Draft draft, const char *path);

/* Closes every draft that was opened and, if all are whole, gives them their names. */
bool publish_drafts(void);

void discard_drafts(void);

#endif
