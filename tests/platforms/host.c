/* An app with libpd inside: host FOLDER plays main.pd for two seconds, and writes its
 * two channels to standard output. With LINKED_IN, [shepard~] is a part of the app. */
#include <stdio.h>
#include <z_libpd.h>

void shepard_tilde_setup(void);

static void print(const char *text)
{
    fputs(text, stderr);
}

int main(int argc, char **argv)
{
    enum { TICKS = 2 * 44100 / 64 };
    static float sound[TICKS * 64 * 2];
    libpd_set_printhook(print);
    libpd_init();
#ifdef LINKED_IN
    shepard_tilde_setup();
#else
    libpd_add_to_search_path(EXTERNAL_FOLDER);
#endif
    if (argc != 2 || !libpd_openfile("main.pd", argv[1]))
        return 1;
    libpd_init_audio(0, 2, 44100);
    libpd_start_message(1);
    libpd_add_float(1);
    libpd_finish_message("pd", "dsp");
    libpd_process_float(TICKS, NULL, sound);
    return fwrite(sound, sizeof sound, 1, stdout) != 1;
}
