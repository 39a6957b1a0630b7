#include "draft.h"

#include "paths.h"

#include <errno.h>

/* A hidden name is taken while another Pd saves into the folder, and stays taken if
 * that Pd is killed meanwhile. */
enum { MOST_HIDDEN_NAMES = 1000 };

bool shep_open_draft(Draft *draft, const char *path, FileInfo old)
{
    draft->replaces = old.found == FOUND_FILE;
    shep_follow_links(draft->target, sizeof draft->target, path);
    const int folder_length = (int)(shep_name_in(draft->target) - draft->target);
    for (int i = 1; i <= MOST_HIDDEN_NAMES; i++) {
        snprintf(draft->hidden, sizeof draft->hidden, "%.*s.shepard-%d", folder_length,
                 draft->target, i);
        draft->file = shep_create_file(draft->hidden, old);
        if (draft->file || errno != EEXIST)
            break;
    }
    return draft->file != NULL;
}

/* Some file systems report a full disk only when the file is closed. */
static bool close_draft(Draft *draft)
{
    FILE *const file = draft->file;
    draft->file = NULL;
    return !file || fclose(file) == 0;
}

/* Waiting for the disk holds Pd up, so we wait only if a power cut could otherwise cost
 * the user an old file. */
bool shep_publish_draft(Draft *draft)
{
    const bool is_published =
        draft->replaces
            ? shep_flush_to_disk(draft->file) && close_draft(draft) &&
                  shep_replace_file(draft->hidden, draft->target)
            : close_draft(draft) && shep_rename_file(draft->hidden, draft->target);
    if (!is_published)
        shep_discard_draft(draft);
    return is_published;
}

void shep_discard_draft(Draft *draft)
{
    const int reason = errno;
    close_draft(draft);
    shep_remove_file(draft->hidden);
    errno = reason;
}
