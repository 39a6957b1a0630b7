/* Text for the two lines of status that a panel has. */
#ifndef SHEPARD_LINES_H
#define SHEPARD_LINES_H

#include "m_pd.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_LINE = 57 }; /* in bytes */

/* Says why there is no loop. The first line is left in `text`, and the second, which
 * lies behind it there, is returned. */
static inline const char *wrap_loop_refusal(char text[MAXPDSTRING], t_symbol *reason)
{
    snprintf(text, MAXPDSTRING, "No loop: %s. ", reason->s_name);
    size_t cut = strlen(text) - 1 < LONGEST_LINE ? strlen(text) - 1 : LONGEST_LINE;
    while (text[cut] != ' ')
        cut--;
    text[cut] = '\0';
    return text + cut + 1;
}

#endif
