#include "loader.h"

#include "../host/lines.h"

/* Each line is a label, and Pd's word for no label is "empty". */
void shep_show_line(t_loader *x, const char *line, const char *text)
{
    x->shows_notice = false;
    send_word(x->patch_outlet, line, *text ? text : "empty");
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
    const char *const second = wrap_loop_refusal(text, reason);
    shep_fail(x, "loop", "", text, second);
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
