#include "base/text.h"

#include "base/numbers.h"

#include <string.h>

enum { END_OF_FILE_MARK = 0x1A, BYTE_ORDER_MARK = 0xFEFF, LAST_CHARACTER = 0x10FFFF, CPM_RECORD = 128 };
enum { LARGEST_MEGABYTES = 32 };

static bool is_surrogate(uint32_t character)
{
    return character >= 0xD800 && character < 0xE000;
}

/* The length of the well-formed sequence at `bytes`, or 0. It stops at the first bad byte, so a NUL bounds it too. */
static size_t utf8_decode(const uint8_t *bytes, size_t size, uint32_t *character)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    *character = bytes[0];
    if (bytes[0] < 0x80)
        return 1;
    const size_t length = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4 || length > size)
        return 0;
    *character &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        *character = *character << 6 | (bytes[i] & 0x3FU);
    }
    return *character >= smallest[length] && *character <= LAST_CHARACTER && !is_surrogate(*character) ? length : 0;
}

uint32_t utf8_next(const char **text)
{
    uint32_t character = 0;
    if (!**text)
        return 0;
    const size_t length = utf8_decode((const uint8_t *)*text, 4, &character);
    *text += length ? length : 1;
    return length ? character : REPLACEMENT_CHARACTER;
}

size_t utf8_encode(uint32_t character, char encoded[UTF8_BUFFER_SIZE])
{
    static const uint8_t lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    if (character > LAST_CHARACTER || is_surrogate(character))
        character = REPLACEMENT_CHARACTER;
    const size_t length = character < 0x80 ? 1 : character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
    encoded[length] = 0;
    for (size_t i = length - 1; i > 0; i--, character >>= 6)
        encoded[i] = (char)(0x80 | (character & 0x3F));
    encoded[0] = (char)(lead[length] | character);
    return length;
}

void utf8_append(Bytes *text, uint32_t character)
{
    char encoded[UTF8_BUFFER_SIZE];
    bytes_append(text, encoded, utf8_encode(character, encoded));
}

void text_make_harmless(char *text)
{
    for (size_t length; *text; text += length) {
        uint32_t character;
        length = utf8_decode((const uint8_t *)text, 4, &character);
        if (length == 0 || character < ' ' || (character >= 0x7F && character < 0xA0)) {
            *text = '?';
            length = 1;
        }
    }
}

typedef struct Decoder {
    const uint8_t *at, *end;
    int width; /* of a code unit */
    bool big_endian;
    bool utf8;
} Decoder;

static size_t bytes_left(const Decoder *decoder)
{
    return (size_t)(decoder->end - decoder->at);
}

static bool is_padding(int byte)
{
    return byte == END_OF_FILE_MARK || byte == 0 || byte == '\r' || byte == '\n';
}

/* The first ^Z that only padding can follow: the rest of a CP/M record, whatever it holds, or any run of ^Z, NUL and
 * line ends. `end` if there is none. */
static const uint8_t *find_closing_mark(const uint8_t *start, const uint8_t *end)
{
    const uint8_t *padding = end;
    while (padding > start && is_padding(padding[-1]))
        padding--;
    for (const uint8_t *at = start; (at = memchr(at, END_OF_FILE_MARK, (size_t)(end - at))) != NULL; at++) {
        const bool in_last_record = end - at <= CPM_RECORD && (end - start) % CPM_RECORD == 0;
        if (at == start || at[-1] == '\n' || at[-1] == '\r' || at >= padding || in_last_record)
            return at;
    }
    return end;
}

/* One stray byte must not turn the rest of a file into Windows-1252. No text goes on past a zero. */
static bool is_mostly_utf8(const uint8_t *at, const uint8_t *end)
{
    uint32_t character;
    size_t sequences = 0, strays = 0;
    while (at < end && *at) {
        const size_t length = utf8_decode(at, (size_t)(end - at), &character);
        sequences += length > 1;
        strays += length == 0;
        at += length ? length : 1;
    }
    return sequences >= strays;
}

/* Wide text begins with a byte-order mark, or with Latin letters whose other bytes are zero. */
static bool looks_wide(const JbFile *file, size_t width, bool big_endian)
{
    if (file->size < width || file->size % width > 1)
        return false;
    size_t narrow = 0;
    const size_t units = min_size(file->size / width, 64);
    for (size_t i = 0; i < units; i++) {
        uint32_t unit = 0;
        for (size_t k = 0; k < width; k++)
            unit = unit << 8 | file->data[i * width + (big_endian ? k : width - 1 - k)];
        if (i == 0 && unit == BYTE_ORDER_MARK)
            return true;
        narrow += unit > 0 && unit < 0x100;
    }
    return units >= 2 && narrow * 4 >= units * 3;
}

static Decoder decoder_for(const JbFile *file)
{
    Decoder decoder = {.at = file->data, .end = file->data + file->size, .width = 1};
    for (int form = 0; form < 4; form++) {
        const int width = form < 2 ? 4 : 2;
        if (looks_wide(file, (size_t)width, form % 2)) {
            decoder.width = width;
            decoder.big_endian = form % 2;
            return decoder;
        }
    }
    decoder.end = find_closing_mark(decoder.at, decoder.end);
    decoder.utf8 = file_starts_with(file, "\xEF\xBB\xBF") || is_mostly_utf8(decoder.at, decoder.end);
    return decoder;
}

static uint32_t next_unit(Decoder *decoder)
{
    uint32_t unit = 0;
    for (int k = 0; k < decoder->width; k++)
        unit = unit << 8 | decoder->at[decoder->big_endian ? k : decoder->width - 1 - k];
    decoder->at += decoder->width;
    return unit;
}

static uint32_t from_windows_1252(uint32_t code)
{
    static const uint16_t row_8_and_9[] = {0x20AC, 0x81,   0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
                                           0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0x8D,   0x017D, 0x8F,
                                           0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                           0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x9D,   0x017E, 0x0178};
    return code >= 0x80 && code < 0xA0 ? row_8_and_9[code - 0x80] : code;
}

static uint32_t next_character(Decoder *decoder)
{
    uint32_t character;
    if (decoder->utf8) {
        const size_t length = utf8_decode(decoder->at, bytes_left(decoder), &character);
        decoder->at += length;
        if (length)
            return character;
    }
    character = next_unit(decoder);
    if (decoder->width == 1)
        return from_windows_1252(character);
    if (decoder->width == 2 && (character & 0xFC00) == 0xD800 && bytes_left(decoder) >= 2)
        return 0x10000 + ((character & 0x3FF) << 10 | (next_unit(decoder) & 0x3FF));
    return character;
}

static bool only_zeros_left(const Decoder *decoder)
{
    for (const uint8_t *at = decoder->at; at < decoder->end; at++)
        if (*at)
            return false;
    return true;
}

/* CR LF, and the CR CR LF of a file converted twice, are one line end. */
static void skip_rest_of_line_end(Decoder *decoder)
{
    Decoder ahead = *decoder;
    for (int i = 0; i < 2 && bytes_left(&ahead) >= (size_t)ahead.width; i++) {
        const uint32_t character = next_character(&ahead);
        if (character == '\n')
            *decoder = ahead;
        if (character != '\r')
            return;
    }
}

bool text_decode(const JbFile *file, Bytes *text, JbError *error)
{
    if (file->size == 0)
        return bytes_extend(text, 0) || error_in_file(error, file, "out of memory");
    if (file->size > LARGEST_MEGABYTES << 20)
        return error_in_file(error, file, "too large for a text file; the limit is %d MB", LARGEST_MEGABYTES);
    Decoder decoder = decoder_for(file);
    int line = 1;
    while (bytes_left(&decoder) >= (size_t)decoder.width) {
        uint32_t character = next_character(&decoder);
        if (character == END_OF_FILE_MARK && decoder.width > 1)
            break;
        if (character == 0 && only_zeros_left(&decoder))
            break;
        if (character == 0)
            return error_in_file(error, file, "not a text file: line %d holds a zero byte", line);
        if (character == '\r') {
            skip_rest_of_line_end(&decoder);
            character = '\n';
        }
        line += character == '\n';
        if (character != BYTE_ORDER_MARK)
            utf8_append(text, character);
    }
    return bytes_extend(text, 0) || error_in_file(error, file, "out of memory");
}

bool jb_decode_text(const JbFile *file, JbBuffer *text, JbError *error)
{
    Bytes decoded = {0};
    if (text_decode(file, &decoded, error))
        return bytes_hand_over(&decoded, text, error);
    bytes_free(&decoded);
    return false;
}

int ascii_upper(int character)
{
    return character >= 'a' && character <= 'z' ? character - 'a' + 'A' : character;
}

int ascii_lower(int character)
{
    return character >= 'A' && character <= 'Z' ? character - 'A' + 'a' : character;
}

bool text_equal_ignoring_case(const char *a, const char *b)
{
    while (*a && ascii_upper(*a) == ascii_upper(*b)) {
        a++;
        b++;
    }
    return *a == *b;
}

const char *file_base_name(const JbFile *file)
{
    const char *base = file->name ? file->name : "";
    for (const char *at = base; *at; at++)
        if (*at == '/' || *at == '\\')
            base = at + 1;
    return base;
}

bool file_has_extension(const JbFile *file, const char *extension)
{
    const char *dot = strrchr(file_base_name(file), '.');
    return dot && text_equal_ignoring_case(dot + 1, extension);
}

bool file_starts_with(const JbFile *file, const char *signature)
{
    const size_t length = strlen(signature);
    return file->size >= length && (length == 0 || memcmp(file->data, signature, length) == 0);
}
