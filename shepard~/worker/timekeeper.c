/* One timekeeper watches the pace of an instance of Pd, for all the objects in that
 * instance. Each instance has its own symbol table, so objects find their timekeeper by
 * the symbol that it is bound to. It is freed with the last object, since Pd tells
 * nobody when an instance is freed. */
#include "m_pd.h"
#include "pace.h"
#include "thread.h"
#include "worker.h"

#define NAME "#shepard~ timekeeper"

struct Timekeeper {
    t_pd pd;
    int users;
    t_clock *clock;
    double start; /* in logical time */
    long sleeps;  /* how often Pd had slept at the end of the last period */
    Pace pace;
};

static t_class *timekeeper_class;

static void take_reading(Timekeeper *keeper)
{
    const long before = keeper->sleeps;
    if (next_reading_ends_period(&keeper->pace))
        keeper->sleeps = shep_times_slept();
    shep_note_pace(&keeper->pace,
                   clock_gettimesince(keeper->start) - 1000 * sys_getrealtime(),
                   keeper->sleeps < 0 || keeper->sleeps != before);
    clock_delay(keeper->clock, READING_MS);
}

void shep_timekeeper_setup(void)
{
    timekeeper_class =
        class_new(gensym(NAME), NULL, NULL, sizeof(Timekeeper), CLASS_PD, A_NULL);
}

Timekeeper *shep_retain_timekeeper(void)
{
    Timekeeper *keeper = (Timekeeper *)pd_findbyclass(gensym(NAME), timekeeper_class);
    if (!keeper) {
        keeper = (Timekeeper *)pd_new(timekeeper_class);
        keeper->clock = clock_new(keeper, (t_method)take_reading);
        keeper->start = clock_getlogicaltime();
        pd_bind(&keeper->pd, gensym(NAME));
        clock_delay(keeper->clock, 0);
    }
    keeper->users++;
    return keeper;
}

void shep_release_timekeeper(Timekeeper *keeper)
{
    if (--keeper->users > 0)
        return;
    pd_unbind(&keeper->pd, gensym(NAME));
    clock_free(keeper->clock);
    pd_free(&keeper->pd);
}

bool shep_pd_is_live(const Timekeeper *keeper)
{
    return pace_is_live(&keeper->pace);
}
