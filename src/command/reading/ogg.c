/* Ogg files: a run of pages. Flags mark the first and last page of each stream. */
#include "reading/container.h"

enum { OGG_HEAD_BYTES = 27 };

bool probe_ogg(Container *container, const ByteSource *source)
{
    uint8_t head[OGG_HEAD_BYTES + 16];
    source_read(source, container->start, head, sizeof head);
    if (!begins(head, "OggS"))
        return false;
    const uint8_t *const packet = head + OGG_HEAD_BYTES + 1;
    container->kind = CONTAINER_OGG;
    container->name = begins(packet + 1, "FLAC")     ? "FLAC in an Ogg file"
                      : begins(packet, "Speex")      ? "Speex in an Ogg file"
                      : begins(packet + 1, "vorbis") ? "an Ogg Vorbis file"
                      : begins(packet, "OpusHead")
                          ? "an Opus file"
                          : "an Ogg file of video or a rare codec";
    int64_t at = container->start;
    int open = 0;
    do {
        uint8_t page[OGG_HEAD_BYTES + 255];
        source_read(source, at, page, sizeof page);
        if (!begins(page, "OggS"))
            break;
        open += (page[5] >> 1 & 1) - (page[5] >> 2 & 1);
        container->odd.has_more_tracks |= open > 1;
        at += OGG_HEAD_BYTES + page[OGG_HEAD_BYTES - 1];
        for (int i = 0; i < page[OGG_HEAD_BYTES - 1]; i++)
            at += page[OGG_HEAD_BYTES + i];
    } while (open > 0);
    /* Many encoders never mark the last page, so such a file does not count as cut. */
    container->odd.lacks_end_mark = open > 0 && at == container->end;
    container->odd.is_cut =
        (open > 0 && !container->odd.lacks_end_mark) || at > source->size;
    container->end = container->odd.is_cut ? container->end : at;
    return true;
}
