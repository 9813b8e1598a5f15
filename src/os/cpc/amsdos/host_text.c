/* Converting encodings and line ends. */
#include "os/cpc/amsdos/host_text.h"

#include "base/numbers.h"
#include "base/text.h"
#include "media/cpm_directory.h"
#include "os/cpc/characters.h"

#include <string.h>

static bool is_plain_text(const char *text)
{
    for (; *text; text++)
        if ((uint8_t)*text < ' ' && !strchr("\t\n\f\x1A", *text))
            return false;
    return true;
}

/* UTF-16 and UTF-32 have zeros; decoding any other 8-bit encoding lengthens each code above 127. */
static bool is_unicode(const JbFile *file, const Bytes *decoded)
{
    size_t high_before = 0, high_after = 0;
    for (size_t i = 0; i < file->size && file->data[i] != CPM_END_OF_TEXT; i++) {
        if (file->data[i] == 0)
            return true;
        high_before += file->data[i] >= 0x80;
    }
    for (size_t i = 0; i < decoded->size && decoded->data[i] != CPM_END_OF_TEXT; i++)
        high_after += decoded->data[i] >= 0x80;
    return high_after <= high_before;
}

static void append_character(Bytes *text, int code)
{
    if (code == '\n')
        bytes_append_byte(text, '\r');
    bytes_append_byte(text, code < 0 ? '?' : code);
}

static void append_eight_bit(const JbFile *file, Bytes *text)
{
    for (size_t i = 0; i < file->size && file->data[i] != CPM_END_OF_TEXT; i++)
        if (file->data[i] != '\n' || i == 0 || file->data[i - 1] != '\r')
            append_character(text, file->data[i] == '\r' ? '\n' : file->data[i]);
}

bool amsdos_text_from_host(const JbFile *file, Bytes *text)
{
    Bytes decoded = {0};
    const bool is_text = text_decode(file, &decoded, NULL) && decoded.size && is_plain_text((char *)decoded.data);
    if (is_text && is_unicode(file, &decoded)) {
        for (const char *at = (const char *)decoded.data; *at;)
            append_character(text, cpc_character_from_unicode(utf8_next(&at)));
    } else if (is_text) {
        append_eight_bit(file, text);
    }
    bytes_free(&decoded);
    return is_text;
}
