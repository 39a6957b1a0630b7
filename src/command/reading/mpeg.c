/* MPEG audio (MP3, and layers I and II): a run of frames that each give their size. */
#include "reading/container.h"

#include <string.h>

/* Other data seldom looks like so many frames in a row. */
enum { CONVINCING_FRAMES = 4, INFO_ROOM = 192, LARGEST_FRAME = 3456 };

/* The frame's size in bytes, or 0 if these four bytes are no frame header. In free
 * format the header has no bit rate, and each frame has `free_size` plus its
 * padding. */
static int frame_size(const uint8_t *head, int free_size)
{
    /* In 8 kbit/s: layers I, II and III of MPEG-1, then I and the others of MPEG-2. */
    static const uint8_t bit_rates[5][16] = {
        {0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56},
        {0, 4, 6, 7, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48},
        {0, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40},
        {0, 4, 6, 7, 8, 10, 12, 14, 16, 18, 20, 22, 24, 28, 32},
        {0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20}};
    static const int sample_rates[] = {44100, 48000, 32000, 0},
                     halvings[] = {2, 0, 1, 0};
    const int version = head[1] >> 3 & 3, layer = 4 - (head[1] >> 1 & 3);
    const int fs = sample_rates[head[2] >> 2 & 3] >> halvings[version];
    if (head[0] != 0xff || head[1] < 0xe0 || version == 1 || layer == 4 || fs == 0)
        return 0;
    const int row = version == 3 ? layer - 1 : layer == 1 ? 3 : 4;
    const int bytes_a_second = 1000 * bit_rates[row][head[2] >> 4];
    const int samples = layer == 1 ? 384 : layer == 3 && version != 3 ? 576 : 1152;
    const int slot = layer == 1 ? 4 : 1;
    const int size =
        head[2] >> 4 ? samples * bytes_a_second / fs / slot * slot : free_size;
    return size ? size + (head[2] >> 1 & 1) * slot : 0;
}

/* The version, layer and sample rate, and whether it is mono. */
static int format_of(const uint8_t *head)
{
    return (head[1] & 0x1e) << 8 | (head[2] & 0x0c) | (head[3] >> 6 == 3);
}

/* An encoder may begin with a silent Xing or Info frame, which says how many frames
 * follow. Returns a pointer to that word in the frame, or NULL. */
static const uint8_t *info_in(const uint8_t *frame)
{
    const bool is_mono = frame[3] >> 6 == 3, is_mpeg_1 = (frame[1] >> 3 & 3) == 3;
    const uint8_t *const mark = frame + (is_mpeg_1 ? (is_mono ? 21 : 36)
                                         : is_mono ? 13
                                                   : 21);
    return memcmp(mark, "Xing", 4) == 0 || memcmp(mark, "Info", 4) == 0 ? mark : NULL;
}

/* In free format, the frame size, found by looking for the next header. Otherwise 0. */
static int find_free_size(const ByteSource *source, int64_t start)
{
    uint8_t bytes[LARGEST_FRAME + 4];
    source_read(source, start, bytes, sizeof bytes);
    for (int n = 24; bytes[2] >> 4 == 0 && n < LARGEST_FRAME; n++)
        if (memcmp(bytes + n, bytes, 2) == 0 && (bytes[n + 2] ^ bytes[2]) >> 2 == 0)
            return n - (bytes[2] >> 1 & 1);
    return 0;
}

bool probe_mpeg(Container *container, const ByteSource *source)
{
    uint8_t frame[INFO_ROOM];
    source_read(source, container->start, frame, sizeof frame);
    const int format = format_of(frame),
              free_size = find_free_size(source, container->start);
    const uint8_t *const info = info_in(frame);
    const int64_t promised =
        info && info[7] & 1 ? (int64_t)number_at(info + 8, 4, true) : 0;
    const int64_t promised_bytes =
        promised && info[7] & 2 ? (int64_t)number_at(info + 12, 4, true) : 0;
    int64_t at = container->start, frames = 0;
    while (at < container->end && frame_size(frame, free_size) &&
           format_of(frame) == format && (frames == 0 || !info_in(frame))) {
        at += frame_size(frame, free_size);
        frames++;
        source_read(source, at, frame, sizeof frame);
    }
    if (frames < CONVINCING_FRAMES && !(frames > 1 && at == container->end) &&
        !(frames > 0 && promised))
        return false;
    container->kind = CONTAINER_MPEG;
    container->name = "an MP3 file";
    container->odd.has_gap = !promised;
    /* LAME's frame count leaves out the Info frame, but GStreamer's includes it. */
    const int64_t whole = frames - (at > container->end);
    const bool lacks_a_frame =
        promised && whole == promised && at - container->start != promised_bytes;
    container->odd.is_cut = at > container->end || whole < promised || lacks_a_frame;
    container->end = at < container->end ? at : container->end;
    return true;
}
