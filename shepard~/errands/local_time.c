#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200809L
#endif

#include "errands.h"

#include <time.h>

enum { SECONDS_AN_HOUR = 3600 };

/* glibc's localtime() looks at the time zone's file at each call, and localtime_r()
 * does not. */
static struct tm local(time_t moment)
{
    struct tm parts = {0};
#ifdef _WIN32
    localtime_s(&parts, &moment);
#else
    localtime_r(&moment, &parts);
#endif
    return parts;
}

LocalTime shep_local_time(void)
{
    const time_t moment = time(NULL);
    const struct tm now = local(moment), before = local(moment - SECONDS_AN_HOUR);
    return (LocalTime){.day = (now.tm_wday + 6) % 7,
                       .minute = 60 * now.tm_hour + now.tm_min,
                       .is_repeated = before.tm_hour == now.tm_hour};
}
