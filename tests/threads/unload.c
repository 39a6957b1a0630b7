/* A host that loads the worker's code, starts a freeze, and unloads the code at once.
 * Without the guard in worker.c, the thread would go on in memory that is gone. */
#define _GNU_SOURCE
#include "../../shepard~/worker/worker.h"
#include "../engine/support.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <unistd.h>

static const char *library_path;

static void test_the_code_can_be_unloaded_while_the_thread_works(void **state)
{
    void *const library = dlopen(library_path, RTLD_NOW);
    assert_non_null(library);
    Job *(*const new_job)(Freeze *) = dlsym(library, "shep_new_job");
    bool (*const start_job)(Job *) = dlsym(library, "shep_start_job");
    void (*const drop_job)(Job *) = dlsym(library, "shep_drop_job");
    Job *const job = new_job(NULL);
    assert_true(start_job(job));
    usleep(1000);
    drop_job(job);
    assert_int_equal(dlclose(library), 0);
    assert_null(dlopen(library_path, RTLD_NOW | RTLD_NOLOAD));
    usleep(100000);
}

int main(int argc, char **argv)
{
    library_path = argc > 1 ? argv[1] : "";
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_code_can_be_unloaded_while_the_thread_works)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
