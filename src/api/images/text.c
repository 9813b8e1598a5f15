/* Host text, on its way to an image, in the characters of that image's machine. */
#include "base/text.h"
#include "api/images/image.h"
#include "os/cpc/amsdos/host_text.h"
#include "os/cpc/characters.h"
#include "os/pcw/characters.h"
#include "os/zx/text/charset.h"

#include <string.h>

enum { ESCAPE = 0x1B, LAST_ASCII = 0x7F };

typedef struct Alphabet {
    const char *machine, *line_end;
    int (*code_of)(uint32_t character); /* negative if there is none */
} Alphabet;

/* As in a listing, a Latin-1 character that the machine lacks stands for the code with its number. */
static int cpc_code_of(uint32_t character)
{
    const int code = cpc_character_from_unicode(character);
    return code < 0 && character <= UINT8_MAX ? (int)character : code;
}

static int pcw_code_of(uint32_t character)
{
    return character <= LAST_ASCII ? (int)character : pcw_from_unicode(character);
}

static const Alphabet cpc = {"CPC", "\r\n", cpc_code_of}, pcw = {"PCW", "\r\n", pcw_code_of},
                      spectrum = {"Spectrum", "\r", zx_from_unicode};

static const Alphabet *alphabet_of(const JbImage *image)
{
    if (image->kind->family == FAMILY_SPECTRUM)
        return &spectrum;
    return image->kind == &image_disc_kind && disc_format_is_pcw(&image->volume.format) ? &pcw : &cpc;
}

/* Neither wide nor UTF-8. */
static bool is_eight_bit(const JbFile *file)
{
    enum { WIDEST_CHARACTER = 4 };
    Bytes copy = {0};
    bool stray = false;
    bytes_append(&copy, file->data, file->size);
    for (const char *at = (const char *)copy.data; at && *at && *at != CPM_END_OF_TEXT && !stray;)
        stray = utf8_next(&at) == REPLACEMENT_CHARACTER;
    bytes_free(&copy);
    return stray && !memchr(file->data, 0, min_size(file->size, WIDEST_CHARACTER));
}

static bool is_control(uint32_t character)
{
    return character < ' ' && character != '\t' && character != '\f' && character != ESCAPE;
}

static bool encode(const Alphabet *alphabet, const char *text, Bytes *content, JbError *error)
{
    for (int line = 1; *text;) {
        const uint32_t character = utf8_next(&text);
        const int code = alphabet->code_of(character);
        if (character == '\n') {
            bytes_append_text(content, alphabet->line_end);
            line++;
        } else if (is_control(character)) {
            return error_set(error, "it is not text: line %d holds the control code %u; --as plain copies its bytes",
                             line, (unsigned)character);
        } else if (code < 0) {
            return error_set(error,
                             "line %d: the %s has no character U+%04X; change it, or copy the bytes with --as plain",
                             line, alphabet->machine, (unsigned)character);
        } else {
            bytes_append_byte(content, code);
        }
    }
    return true;
}

bool image_convert_text(const JbImage *image, const JbFile *file, bool known, Bytes *content, JbError *error)
{
    if (!known && is_eight_bit(file) && amsdos_text_from_host(file, content))
        return true;
    Bytes text = {0};
    const bool done =
        text_decode(file, &text, error) && encode(alphabet_of(image), (const char *)text.data, content, error);
    bytes_free(&text);
    return done;
}
