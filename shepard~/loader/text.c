#include "loader.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_NAME = 22, LONGEST_LINE = 57 }; /* in bytes */

#define ZERO_WIDTH_SPACE "\xe2\x80\x8b" /* in UTF-8 */

/* Each line is a label, and Pd's word for no label is "empty". */
void shep_show_line(t_loader *x, const char *line, const char *text)
{
    x->shows_notice = false;
    send_word(x->patch_outlet, line, *text ? text : "empty");
}

/* A long name is cut short, but never in the middle of a UTF-8 character. Pd would take
 * "$1" in a label for an argument, so a zero-width space is put after each dollar. */
t_symbol *shep_with_name(const char *path, const char *rest)
{
    const char *const name = shep_name_in(path);
    size_t length = strlen(name);
    while (length > LONGEST_NAME || (name[length] & 0xc0) == 0x80)
        length--;
    char text[MAXPDSTRING], *end = text;
    for (size_t i = 0; i < length; i++)
        end += sprintf(end, "%c%s", name[i], name[i] == '$' ? ZERO_WIDTH_SPACE : "");
    snprintf(end, sizeof text - (size_t)(end - text), "%s%s", name[length] ? "..." : "",
             rest);
    return gensym(text);
}

void shep_show_with_name(t_loader *x, const char *line, const char *path,
                         const char *rest)
{
    shep_show_line(x, line, shep_with_name(path, rest)->s_name);
}

void shep_fail(t_loader *x, const char *why, const char *path, const char *first,
               const char *second)
{
    shep_show_with_name(x, "first", path, first);
    shep_show_line(x, "second", second);
    send_word(x->news_outlet, "error", why);
}

void shep_fail_to_loop(t_loader *x, t_symbol *reason)
{
    char text[MAXPDSTRING];
    snprintf(text, sizeof text, "No loop: %s. ", reason->s_name);
    size_t cut = (size_t)fmin((double)strlen(text) - 1, LONGEST_LINE);
    while (text[cut] != ' ')
        cut--;
    text[cut] = '\0';
    shep_fail(x, "loop", "", text, text + cut + 1);
}

bool shep_fail_for_memory(t_loader *x)
{
    shep_fail(x, "memory", "", "There is not enough memory for it.",
              "Try a shorter sound.");
    return false;
}

void shep_show_panels_notice(t_loader *x, t_symbol *text)
{
    if (*text->s_name || x->shows_notice)
        shep_show_line(x, "second", text->s_name);
    x->shows_notice = *text->s_name;
}
