#include "reading/decoder.h"

#include <stdio.h>

/* ---- The container, as a file of its own ---- */

static sf_count_t container_length(void *context)
{
    const Container *const container = &((const Decoder *)context)->container;
    return container->end - container->start;
}

static sf_count_t container_tell(void *context)
{
    return ((const Decoder *)context)->at;
}

static sf_count_t container_seek(sf_count_t offset, int whence, void *context)
{
    Decoder *const decoder = context;
    const sf_count_t from = whence == SEEK_CUR   ? decoder->at
                            : whence == SEEK_END ? container_length(context)
                                                 : 0;
    if (offset < -from || offset > INT64_MAX / 2 - from)
        return -1;
    return decoder->at = from + offset;
}

static sf_count_t container_read(void *bytes, sf_count_t count, void *context)
{
    Decoder *const decoder = context;
    const Container *const container = &decoder->container;
    const int64_t at = container->start + decoder->at, left = container->end - at;
    if (left <= 0 || count <= 0)
        return 0;
    count = (sf_count_t)source_read(decoder->source, at, bytes,
                                    (size_t)(count < left ? count : left));
    for (int i = 0; i < container->mend_count; i++)
        if (container->mend_at + i >= at && container->mend_at + i < at + count)
            ((uint8_t *)bytes)[container->mend_at + i - at] = container->mend[i];
    decoder->at += count;
    return count;
}

static ssize_t read_for_mpeg(void *context, void *bytes, size_t count)
{
    return (ssize_t)container_read(bytes, (sf_count_t)count, context);
}

static off_t seek_for_mpeg(void *context, off_t offset, int whence)
{
    return container_seek(offset, whence, context);
}

/* ---- The two libraries ---- */

static bool open_mpeg(Decoder *decoder)
{
    long sample_rate = 0;
    int encoding = 0;
    mpg123_init();
    mpg123_handle *const mpeg = decoder->mpeg = mpg123_new(NULL, NULL);
    const bool opened = mpeg &&
                        mpg123_param(mpeg, MPG123_FLAGS,
                                     MPG123_QUIET | MPG123_FORCE_FLOAT | MPG123_GAPLESS,
                                     0) == MPG123_OK &&
                        mpg123_replace_reader_handle(mpeg, read_for_mpeg, seek_for_mpeg,
                                                     NULL) == MPG123_OK &&
                        mpg123_open_handle(mpeg, decoder) == MPG123_OK &&
                        mpg123_getformat(mpeg, &sample_rate, &decoder->channels,
                                         &encoding) == MPG123_OK;
    decoder->sample_rate = (int)sample_rate;
    return opened && encoding == MPG123_ENC_FLOAT_32;
}

bool decoder_open(Decoder *decoder, const ByteSource *source,
                  const Container *container)
{
    static SF_VIRTUAL_IO calls = {container_length, container_seek, container_read,
                                  NULL, container_tell};
    *decoder = (Decoder){.frames = -1, .source = source, .container = *container};
    if (container->kind == CONTAINER_FOREIGN)
        return false;
    if (container->kind == CONTAINER_MPEG)
        return open_mpeg(decoder);
    SF_INFO info = {0};
    if (container->kind == CONTAINER_GSM || container->kind == CONTAINER_VOX)
        info = (SF_INFO){.samplerate = 8000,
                         .channels = 1,
                         .format = SF_FORMAT_RAW | (container->kind == CONTAINER_GSM
                                                        ? SF_FORMAT_GSM610
                                                        : SF_FORMAT_VOX_ADPCM)};
    decoder->sound = sf_open_virtual(&calls, SFM_READ, &info, decoder);
    decoder->sample_rate = info.samplerate;
    decoder->channels = info.channels;
    if (info.frames < SF_COUNT_MAX)
        decoder->frames = info.frames;
    return decoder->sound != NULL;
}

size_t decoder_read(Decoder *decoder, float *samples, size_t frames)
{
    if (decoder->has_failed)
        return 0;
    if (decoder->mpeg) {
        const size_t frame_bytes = (size_t)decoder->channels * sizeof *samples;
        size_t bytes = 0;
        const int status = mpg123_read(decoder->mpeg, (unsigned char *)samples,
                                       frames * frame_bytes, &bytes);
        decoder->has_failed = status != MPG123_OK && status != MPG123_DONE;
        return bytes / frame_bytes;
    }
    const sf_count_t count =
        sf_readf_float(decoder->sound, samples, (sf_count_t)frames);
    decoder->has_failed = sf_error(decoder->sound) != SF_ERR_NO_ERROR;
    return count > 0 ? (size_t)count : 0;
}

/* A failed seek breaks libsndfile's FLAC decoder, so the decoder is then reopened. */
bool decoder_seek(Decoder *decoder, int64_t frame)
{
    const bool arrived = decoder->mpeg
                             ? mpg123_scan(decoder->mpeg) == MPG123_OK &&
                                   frame < mpg123_length(decoder->mpeg) &&
                                   mpg123_seek(decoder->mpeg, frame, SEEK_SET) == frame
                             : frame < decoder->frames &&
                                   sf_seek(decoder->sound, frame, SEEK_SET) == frame;
    if (!arrived) {
        const Decoder old = *decoder;
        decoder_close(decoder);
        decoder->has_failed |= !decoder_open(decoder, old.source, &old.container);
    }
    return arrived;
}

bool decoder_instrument(const Decoder *decoder, SF_INSTRUMENT *instrument)
{
    return decoder->sound && sf_command(decoder->sound, SFC_GET_INSTRUMENT, instrument,
                                        sizeof *instrument);
}

/* libsndfile gives -1 for an `acid` chunk that has no root. */
int decoder_acid_key(const Decoder *decoder)
{
    SF_LOOP_INFO loop;
    return decoder->sound &&
                   sf_command(decoder->sound, SFC_GET_LOOP_INFO, &loop, sizeof loop)
               ? loop.root_key
               : -1;
}

void decoder_close(Decoder *decoder)
{
    if (decoder->sound)
        sf_close(decoder->sound);
    if (decoder->mpeg)
        mpg123_delete(decoder->mpeg);
    decoder->sound = NULL;
    decoder->mpeg = NULL;
}
