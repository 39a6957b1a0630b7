/* An ALSA sound card that can be pulled out. It is there while the file CARD_PLUG is,
 * and appends to CARD_LOG a byte for each write that was not silent. As with a real
 * card, a stream that has once lost it stays dead. The file's first letter says how:
 * it 's'talls, takes 'w'rites and fails them, or gives an 'e'rror for its position. */
#define _POSIX_C_SOURCE 200809L
#define PIC

#include <alsa/asoundlib.h>
#include <alsa/pcm_external.h>

typedef struct {
    snd_pcm_ioplug_t io;
    double started;
    int is_dead;
    int fault;
} Card;

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* The letter, or EOF while the card is out. */
static int plug(void)
{
    const char *const path = getenv("CARD_PLUG");
    FILE *const file = path ? fopen(path, "r") : NULL;
    if (!file)
        return EOF;
    const int letter = fgetc(file);
    fclose(file);
    return letter;
}

static int start(snd_pcm_ioplug_t *io)
{
    ((Card *)io->private_data)->started = now();
    return 0;
}

static int stop(snd_pcm_ioplug_t *io)
{
    (void)io;
    return 0;
}

/* It plays in real time, and waits for what has not been written yet. */
static snd_pcm_sframes_t pointer(snd_pcm_ioplug_t *io)
{
    Card *const card = io->private_data;
    card->is_dead |= plug() == EOF;
    if (card->is_dead && card->fault != 's')
        return card->fault == 'w' ? (snd_pcm_sframes_t)io->appl_ptr : -ENODEV;
    if (card->is_dead || io->state != SND_PCM_STATE_RUNNING)
        return (snd_pcm_sframes_t)io->hw_ptr;
    const snd_pcm_uframes_t due =
        (snd_pcm_uframes_t)((now() - card->started) * io->rate);
    return (snd_pcm_sframes_t)(due < io->appl_ptr ? due : io->appl_ptr);
}

static snd_pcm_sframes_t transfer(snd_pcm_ioplug_t *io,
                                  const snd_pcm_channel_area_t *areas,
                                  snd_pcm_uframes_t offset, snd_pcm_uframes_t count)
{
    if (((Card *)io->private_data)->is_dead)
        return -ENODEV;
    const int32_t first = ((const int32_t *)areas->addr)[offset * io->channels];
    FILE *const log = first ? fopen(getenv("CARD_LOG"), "a") : NULL;
    if (log) {
        fputc('.', log);
        fclose(log);
    }
    return (snd_pcm_sframes_t)count;
}

SND_PCM_PLUGIN_DEFINE_FUNC(card)
{
    static const snd_pcm_ioplug_callback_t calls = {
        .start = start, .stop = stop, .pointer = pointer, .transfer = transfer};
    static const unsigned layout = SND_PCM_ACCESS_RW_INTERLEAVED;
    static const unsigned format = SND_PCM_FORMAT_S32;
    static Card card;
    const int fault = plug();
    if (fault == EOF)
        return -ENODEV;
    card = (Card){.io = {.version = SND_PCM_IOPLUG_VERSION,
                         .name = "card",
                         .flags = SND_PCM_IOPLUG_FLAG_BOUNDARY_WA,
                         .poll_fd = STDERR_FILENO,
                         .poll_events = POLLOUT,
                         .callback = &calls,
                         .private_data = &card},
                  .fault = fault};
    const int error = snd_pcm_ioplug_create(&card.io, name, stream, mode);
    if (error < 0)
        return error;
    snd_pcm_ioplug_set_param_list(&card.io, SND_PCM_IOPLUG_HW_ACCESS, 1, &layout);
    snd_pcm_ioplug_set_param_list(&card.io, SND_PCM_IOPLUG_HW_FORMAT, 1, &format);
    *pcmp = card.io.pcm;
    return 0;
}

SND_PCM_PLUGIN_SYMBOL(card)
