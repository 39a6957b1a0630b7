/* An app with libpd and [shepard~] inside: self_test FOLDER plays the self-test that
 * lies there, and exits with 0 if it says PASS. Built for several instances of Pd, it
 * plays the test in one of its own, which it then frees. */
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <z_libpd.h>

void shepard_tilde_setup(void);

static bool has_passed;

static void print(const char *text)
{
    has_passed |= strstr(text, "PASS") != NULL;
    fputs(text, stderr);
}

int main(int argc, char **argv)
{
    enum { MOST_TICKS = 30 * 44100 / 64 };
    float sound[2 * 64];
    libpd_set_printhook(print);
    libpd_init();
    shepard_tilde_setup();
#ifdef PDINSTANCE
    t_pdinstance *const instance = libpd_new_instance();
    libpd_set_instance(instance);
#endif
    libpd_init_audio(0, 2, 44100);
    if (argc != 2 || !libpd_openfile("shepard~-self-test.pd", argv[1]))
        return 1;
    for (int tick = 0; tick < MOST_TICKS && !has_passed; tick++)
        libpd_process_float(1, NULL, sound);
#ifdef PDINSTANCE
    libpd_free_instance(instance);
#endif
    return !has_passed;
}
