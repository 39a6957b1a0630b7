#include "reading/probe.h"

#include "reading/tags.h"

#include <string.h>
#include <strings.h>

enum { WINDOW = 1 << 16 };

static bool (*const formats[])(Part *, const Input *) = {is_flac, is_ogg, is_chunked,
                                                         is_mpeg, is_foreign};

Part find_part(const Input *input, int64_t start)
{
    /* One that does not give its length runs up to the last tags. */
    const int64_t end = before_last_tags(input);
    Part part = {.start = start, .end = end > start ? end : input->size};
    part.is_cut = start > 0 && start == input->size; /* within its tags */
    for (size_t i = 0; !part.is_cut && i < sizeof formats / sizeof *formats; i++)
        if (formats[i](&part, input))
            break;
    return part;
}

static bool ends_with(const char *path, const char *ending)
{
    const char *const dot = strrchr(path, '.');
    return dot && strcasecmp(dot, ending) == 0;
}

Part guess_part(const Input *input, int64_t start, const char *path)
{
    Part part = find_part(input, start);
    if (ends_with(path, ".gsm") || ends_with(path, ".vox")) {
        part.kind = ends_with(path, ".gsm") ? PART_GSM : PART_VOX;
        part.name = "a file with no header";
        return part;
    }
    /* An MP3 may follow any padding, or begin within a frame of a longer stream. */
    static uint8_t bytes[WINDOW];
    const int64_t from = skip_tags(input, start + 1);
    input_read(input, from, bytes, sizeof bytes);
    for (int n = 0; n < WINDOW; n++) {
        Part later = {.start = from + n, .end = part.end};
        if (bytes[n] == 0xff && is_mpeg(&later, input))
            return later;
    }
    return part;
}

int64_t after_part(const Input *input, const Part *part)
{
    return skip_tags(input, part->kind == PART_FLAC ? next_flac(input, part)
                                                    : part->end + part->spare);
}
