/* Preloaded into Pd, this holds the worker in the middle of a job for as long as the
 * file HOLD exists, and makes the file HELD meanwhile. */
#define _GNU_SOURCE
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

static void wait_while_held(void)
{
    const char *const hold = getenv("HOLD"), *const held = getenv("HELD");
    while (hold && held && gettid() != getpid() && access(hold, F_OK) == 0) {
        close(creat(held, 0600));
        usleep(2000);
    }
}

/* Choosing a moment calls this. */
double log10(double x)
{
    wait_while_held();
    return log(x) / M_LN10;
}

/* Making an ensemble calls this. */
double log2(double x)
{
    wait_while_held();
    return (double)log2l(x);
}
