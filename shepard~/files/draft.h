/* A file that never appears half written. It is written as a draft, which is a hidden
 * file beside its target, and is renamed once it is whole. So a failure leaves no half
 * file, and spoils no old one. A call that fails leaves the reason in errno. */
#ifndef SHEPARD_DRAFT_H
#define SHEPARD_DRAFT_H

#include "disk.h"
#include "m_pd.h"

typedef struct {
    FILE *file;
    bool replaces;
    char target[MAXPDSTRING];
    char hidden[MAXPDSTRING + 32];
} Draft;

/* `old` is the file at `path` that is to be replaced. If that is no file, the draft
 * will replace nothing. An open draft must be published or discarded. */
bool shep_open_draft(Draft *draft, const char *path, FileInfo old);

/* Gives the draft its target's name. If that fails, the draft is discarded. */
bool shep_publish_draft(Draft *draft);

/* Leaves errno as it was. */
void shep_discard_draft(Draft *draft);

#endif
