#include "loader.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_NAME = 22 }; /* bytes. A whole line has room for 57. */

/* Each line is a label, and Pd's word for no label is "empty". */
void shep_show_line(t_loader *x, const char *line, const char *text)
{
    x->shows_notice = false;
    send_word(x->patch_outlet, line, *text ? text : "empty");
}

/* A long name is cut short, but never in the
 * middle of a UTF-8 character. */
void shep_show_with_name(t_loader *x, const char *line, const char *path,
                         const char *rest)
{
    const char *const name = shep_name_in(path);
    int length = (int)strlen(name);
    while (length > LONGEST_NAME || (name[length] & 0xc0) == 0x80)
        length--;
    char text[MAXPDSTRING];
    snprintf(text, sizeof text, "%.*s%s%s", length, name, name[length] ? "..." : "",
             rest);
    shep_show_line(x, line, text);
}

void shep_fail(t_loader *x, const char *why, const char *path, const char *first,
               const char *second)
{
    shep_show_with_name(x, "first", path, first);
    shep_show_line(x, "second", second);
    send_word(x->news_outlet, "error", why);
}

void shep_fail_for_memory(t_loader *x)
{
    shep_fail(x, "memory", "", "There is not enough memory for it.",
              "Try a shorter sound.");
}

void shep_show_panels_notice(t_loader *x, t_symbol *text)
{
    if (*text->s_name || x->shows_notice)
        shep_show_line(x, "second", text->s_name);
    x->shows_notice = *text->s_name;
}
