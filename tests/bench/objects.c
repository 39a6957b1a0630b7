/* Pd objects for the benchmark. [stopwatch~] notes the time at every block, and `write
 * <file>` saves those as 64-bit nanoseconds. [direct~] plays direct.c. */
#define _POSIX_C_SOURCE 200809L

#include "direct.h"
#include "m_pd.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum { MOST_BLOCKS = 1 << 17, BLOCK = 64 };

typedef struct {
    t_object object;
    size_t count;
    int64_t nanoseconds[MOST_BLOCKS];
} t_stopwatch;

typedef struct {
    t_object object;
    Direct state;
} t_direct;

static t_class *stopwatch_class, *direct_class;

static void *stopwatch_new(void)
{
    t_stopwatch *const x = (t_stopwatch *)pd_new(stopwatch_class);
    /* Touched now, so that no page fault is timed. */
    memset(x->nanoseconds, 1, sizeof x->nanoseconds);
    return x;
}

static t_int *stopwatch_perform(t_int *w)
{
    t_stopwatch *const x = (t_stopwatch *)w[1];
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    if (x->count < MOST_BLOCKS)
        x->nanoseconds[x->count++] = (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
    return w + 2;
}

static void stopwatch_dsp(t_stopwatch *x, t_signal **signals)
{
    (void)signals;
    dsp_add(stopwatch_perform, 1, x);
}

static void stopwatch_write(t_stopwatch *x, t_symbol *path)
{
    FILE *const file = fopen(path->s_name, "wb");
    if (!file || fwrite(x->nanoseconds, 8, x->count, file) != x->count)
        pd_error(x, "stopwatch~: cannot write %s", path->s_name);
    if (file)
        fclose(file);
}

static void *direct_new(void)
{
    t_direct *const x = (t_direct *)pd_new(direct_class);
    outlet_new(&x->object, &s_signal);
    return x;
}

static t_int *direct_perform(t_int *w)
{
    double block[BLOCK];
    direct_render((Direct *)w[1], block, BLOCK, sys_getsr());
    for (int n = 0; n < BLOCK; n++)
        ((t_sample *)w[2])[n] = (t_sample)block[n];
    return w + 3;
}

static void direct_dsp(t_direct *x, t_signal **signals)
{
    if (signals[0]->s_n == BLOCK)
        dsp_add(direct_perform, 2, &x->state, signals[0]->s_vec);
    else
        pd_error(x, "direct~: needs blocks of %d", BLOCK);
}

void objects_setup(void)
{
    stopwatch_class = class_new(gensym("stopwatch~"), stopwatch_new, NULL,
                                sizeof(t_stopwatch), 0, A_NULL);
    class_addmethod(stopwatch_class, (t_method)stopwatch_dsp, gensym("dsp"), A_CANT,
                    A_NULL);
    class_addmethod(stopwatch_class, (t_method)stopwatch_write, gensym("write"),
                    A_SYMBOL, A_NULL);
    direct_class =
        class_new(gensym("direct~"), direct_new, NULL, sizeof(t_direct), 0, A_NULL);
    class_addmethod(direct_class, (t_method)direct_dsp, gensym("dsp"), A_CANT, A_NULL);
}
