/* ID3 and APE tags. */
#include "reading/container.h"

enum { ID3V1_BYTES = 128, APE_HEAD_BYTES = 32 };

static int64_t tag_size(const uint8_t *head)
{
    if (begins(head, "ID3") && head[3] < 5)
        return (head[5] & 0x10 ? 20 : 10) +
               (head[6] << 21 | head[7] << 14 | head[8] << 7 | head[9]);
    if (begins(head, "APETAGEX"))
        return APE_HEAD_BYTES +
               (head[23] & 0x20 ? (int64_t)number_at(head + 12, 4, false) : 0);
    return begins(head, "TAG+") ? 227 : begins(head, "TAG") ? ID3V1_BYTES : 0;
}

/* Some formats begin with zeros, so zeros at the file's very start are not padding. */
int64_t skip_tags(const ByteSource *source, int64_t at)
{
    uint8_t bytes[1024];
    while (source_read(source, at, bytes, sizeof bytes) > 0) {
        int64_t size = tag_size(bytes);
        for (int n = 0; at > 0 && n == size && n < (int)sizeof bytes && !bytes[n]; n++)
            size++;
        if (size == 0)
            break;
        at += size;
    }
    return at < source->size ? at : source->size;
}

int64_t before_last_tags(const ByteSource *source)
{
    uint8_t bytes[APE_HEAD_BYTES];
    int64_t end = source->size;
    source_read(source, end - ID3V1_BYTES, bytes, sizeof bytes);
    end -= begins(bytes, "TAG") ? ID3V1_BYTES : 0;
    source_read(source, end - APE_HEAD_BYTES, bytes, sizeof bytes);
    const int64_t size = (int64_t)number_at(bytes + 12, 4, false) +
                         (bytes[23] & 0x80 ? APE_HEAD_BYTES : 0);
    return begins(bytes, "APETAGEX") && size < end ? end - size : end;
}
