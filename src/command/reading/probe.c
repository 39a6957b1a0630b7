#include "reading/container.h"

#include <string.h>
#include <strings.h>

enum { WINDOW = 1 << 16, GSM_FRAME_BYTES = 33 };

static bool (*const formats[])(Container *, const ByteSource *) = {
    probe_flac, probe_ogg, probe_chunked, probe_mpeg, probe_foreign};

Container find_container(const ByteSource *source, int64_t start)
{
    /* A container that does not give its length runs up to the file's final tags. */
    const int64_t end = before_last_tags(source);
    Container container = {.start = start, .end = end > start ? end : source->size};
    container.odd.is_cut = start > 0 && start == source->size; /* within its tags */
    for (size_t i = 0; !container.odd.is_cut && i < sizeof formats / sizeof *formats;
         i++)
        if (formats[i](&container, source))
            break;
    return container;
}

static bool ends_with(const char *path, const char *ending)
{
    const char *const dot = strrchr(path, '.');
    return dot && strcasecmp(dot, ending) == 0;
}

const char *kind_by_name(const char *path)
{
    return ends_with(path, ".flac") ? "flac"
           : ends_with(path, ".ogg") || ends_with(path, ".oga") ||
                   ends_with(path, ".opus")
               ? "ogg"
               : NULL;
}

Container guess_container(const ByteSource *source, int64_t start, const char *path)
{
    Container container = find_container(source, start);
    if (ends_with(path, ".gsm") || ends_with(path, ".vox")) {
        container.kind = ends_with(path, ".gsm") ? CONTAINER_GSM : CONTAINER_VOX;
        container.name = "a file with no header";
        container.odd.is_cut =
            container.kind == CONTAINER_GSM && source->size % GSM_FRAME_BYTES;
        return container;
    }
    /* An MP3 may follow any padding, or begin within a frame of a longer stream. */
    static uint8_t bytes[WINDOW];
    const int64_t from = skip_tags(source, start + 1);
    source_read(source, from, bytes, sizeof bytes);
    for (int n = 0; n < WINDOW; n++) {
        Container later = {.start = from + n, .end = container.end};
        if (bytes[n] == 0xff && probe_mpeg(&later, source))
            return later;
    }
    return container;
}

int64_t after_container(const ByteSource *source, const Container *container)
{
    return skip_tags(source, container->kind == CONTAINER_FLAC
                                 ? next_flac(source, container)
                                 : container->end + container->spare);
}
