/* Formats that only ffmpeg reads. We recognise them so that an error can name them, and
 * so that none is searched for MP3 frames. */
#include "reading/container.h"

bool probe_foreign(Container *container, const ByteSource *source)
{
    static const struct {
        int at;
        const char *mark, *name;
    } kinds[] = {
        {4, "ftyp", "an M4A, MP4 or QuickTime file"},
        /* After a tag, the three zeros that begin such a file are skipped as padding.
         */
        {1, "ftyp", "an M4A, MP4 or QuickTime file"},
        {0, ".sd", "an AU file of DEC's kind"},
        {1, "ds.", "an AU file of DEC's kind"},
        {0, "ds.", "an AU file of DEC's kind"},
        {0, "\x1a\x45\xdf\xa3", "a WebM or Matroska file"},
        {0, "\x30\x26\xb2\x75", "a WMA file"},
        {0, "\xff\xf1", "an AAC file"},
        {0, "\xff\xf9", "an AAC file"},
        {0, "\x0b\x77", "an AC-3 file"},
        {0, "#!AMR", "an AMR file"},
        {0, "wvpk", "a WavPack file"},
        {0, "MAC ", "a Monkey's Audio file"},
        {0, "TTA1", "a True Audio file"},
        {0, ".SoX", "a file of SoX's own kind"},
        {0, "DSD ", "a DSD file"},
        {0, "FLV\x01", "a Flash video file"},
        {0, "G@\x11", "an MPEG transport stream"},
        {2, "\x01\xba", "an MPEG video file"},
        {8, "AVI ", "an AVI file"},
        {0, "\x7f\xfe\x80\x01", "a DTS file"},
        {4, "\xf8\x72\x6f\xba", "a TrueHD file"},
        {0, "\x06\x0e\x2b\x34", "an MXF file"},
        {0, "nut/", "a NUT file"},
        {0, ".RMF", "a RealMedia file"},
        {3, "\x20\x37\x49\xda", "a WTV file"},
    };
    uint8_t head[16];
    source_read(source, container->start, head, sizeof head);
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        if (begins(head + kinds[i].at, kinds[i].mark)) {
            container->kind = CONTAINER_FOREIGN;
            container->name = kinds[i].name;
            return true;
        }
    }
    return false;
}
