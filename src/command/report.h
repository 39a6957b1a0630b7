/* The command's messages on stderr. */
#ifndef SHEPARD_REPORT_H
#define SHEPARD_REPORT_H

#include <stdbool.h>

/* Prints one line on stderr, and returns false. Control characters, which a file's name
 * may hold, are shown as '?'. */
__attribute__((format(printf, 1, 2))) bool complain(const char *format, ...);

/* Shows how far a long task has come, if stderr is a terminal. */
void show_progress(const char *task, double fraction);
void clear_progress(void);

#endif
