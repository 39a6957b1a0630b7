/* A piece's settings are a text file that people may edit. Pd's own [text] would split
 * a line at a comma, and does not say whether a write has succeeded. */
#include "errands.h"

#include <errno.h>
#include <string.h>

enum { LONGEST_LINE = 4096, MOST_LINES = 200 };

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

/* A comma, a dollar sign or a semicolon inside a line would mean something to Pd. As a
 * question mark it only spoils its own line, and so does a byte that is no text. */
static bool read_line(FILE *file, char *line)
{
    size_t length = 0;
    int c = 0;
    while (length < LONGEST_LINE - 1 && (c = fgetc(file)) != EOF && c != '\n' &&
           c != '\r')
        line[length++] = (char)(c ? c : '?');
    const bool has_more = length > 0 || c != EOF;
    while (length > 0 && strchr("; \t", line[length - 1]))
        length--;
    line[length] = '\0';
    for (char *byte = line; *byte; byte++)
        if (strchr(",$;\\", *byte) || ((unsigned char)*byte < ' ' && *byte != '\t'))
            *byte = '?';
    return has_more;
}

/* The lines are counted, since the file may be anything at all. */
bool shep_read_lines(const char *path, t_outlet *outlet)
{
    FILE *const file = shep_open_to_read(path);
    if (!file)
        return false;
    t_binbuf *const words = binbuf_new();
    char line[LONGEST_LINE];
    for (int count = 0; count < MOST_LINES && read_line(file, line);) {
        const size_t mark = sizeof BYTE_ORDER_MARK - 1;
        const char *const start =
            line + (strncmp(line, BYTE_ORDER_MARK, mark) ? 0 : mark);
        binbuf_text(words, start, strlen(start));
        if (binbuf_getnatom(words) == 0)
            continue;
        outlet_anything(outlet, gensym("line"), binbuf_getnatom(words),
                        binbuf_getvec(words));
        count++;
    }
    binbuf_free(words);
    fclose(file);
    return true;
}

bool shep_finish_file(FILE *file, bool went_well)
{
    const int reason = errno;
    const bool is_closed = fclose(file) == 0;
    if (!went_well)
        errno = reason;
    return went_well && is_closed;
}

bool shep_write_messages(const char *path, const t_binbuf *messages)
{
    FILE *const file = shep_create_file(path, (FileInfo){.found = FOUND_NOTHING});
    if (!file)
        return false;
    char *text = NULL;
    int length = 0;
    binbuf_gettext(messages, &text, &length);
    const bool is_written = fwrite(text, 1, (size_t)length, file) == (size_t)length;
    freebytes(text, (size_t)length);
    return shep_finish_file(file, is_written);
}

/* This runs while the piece plays, so it does not wait for the disk. Linux's ext4
 * stores a file's data before it renames that file over another. The new file always
 * has the same name, so that power cuts do not leave more and more of them. */
bool shep_replace_messages(const char *path, const t_binbuf *messages)
{
    char fresh[MAXPDSTRING + sizeof ".new"];
    snprintf(fresh, sizeof fresh, "%s.new", path);
    shep_remove_file(fresh);
    if (shep_write_messages(fresh, messages) && shep_replace_file(fresh, path))
        return true;
    shep_remove_file(fresh);
    return false;
}
