/* Writes tokenised BASIC as text, with zmakebas's escapes for what would not read back. */
#include "os/zx/text/listing.h"

#include "base/text.h"
#include "os/zx/text/codes.h"
#include "os/zx/text/escapes.h"

#include <string.h>

enum { LINE_HEADER = 4, FIRST_VARIABLE_BYTE = 0x40, LONGEST_ESCAPE = 16 };

static void write_code(Bytes *text, int code)
{
    bytes_printf(text, "\\{%d}", code);
}

static bool looks_like_escape(const uint8_t *codes, size_t count)
{
    char ahead[LONGEST_ESCAPE + 1] = {0};
    memcpy(ahead, codes, min_size(count, LONGEST_ESCAPE));
    return zx_read_escape(ahead).length > 0;
}

static void write_character(Bytes *text, const uint8_t *codes, size_t count)
{
    static const char columns[] = " '  .:";
    const int code = *codes;
    if (code == '\\')
        bytes_append_text(text, "\\\\");
    else if (code < ' ' || code >= ZX_FIRST_KEYWORD || (code == '{' && looks_like_escape(codes, count)))
        write_code(text, code);
    else if (code >= ZX_FIRST_UDG)
        bytes_printf(text, "\\%c", 'a' + code - ZX_FIRST_UDG);
    else if (code >= ZX_FIRST_BLOCK)
        bytes_printf(text, "\\%c%c", columns[code >> 1 & 5], columns[code & 5]);
    else
        utf8_append(text, zx_to_unicode(code));
}

/* Unlike the machine's own listing, this parts a function from a name before it. */
static void write_keyword(Bytes *text, int token, bool ends_line)
{
    uint8_t spelling[ZX_KEYWORD_SIZE];
    const int last = text->size ? text->data[text->size - 1] : ' ';
    int length = zx_spell_keyword(token, last == ' ', spelling);
    if (zx_is_letter(spelling[0]) && (zx_is_alphanumeric(last) || last == '"' || last == '$'))
        bytes_append_byte(text, ' ');
    length -= ends_line && spelling[length - 1] == ' ';
    bytes_append(text, spelling, (size_t)length);
}

void zx_list_statements(const uint8_t *codes, size_t count, Bytes *text)
{
    bool quoted = false, remark = false;
    int operands = 0;
    for (size_t i = 0; i < count; i++) {
        const int code = codes[i];
        if (operands > 0) {
            write_code(text, code);
            operands--;
        } else if (!quoted && !remark && code == CODE_NUMBER) {
            i += ZX_NUMBER_SIZE;
        } else if (!quoted && !remark && code >= ZX_FIRST_KEYWORD) {
            write_keyword(text, code, i + 1 == count);
            remark = code == TOKEN_REM;
        } else {
            write_character(text, codes + i, count - i);
            quoted = quoted != (code == '"');
            operands = zx_operand_count(code);
        }
    }
}

void zx_append_as_typed(Bytes *text, int code)
{
    if (zx_to_unicode(code))
        utf8_append(text, zx_to_unicode(code));
    else
        write_code(text, code);
}

void zx_list_program(const uint8_t *program, size_t size, Bytes *text)
{
    while (size >= LINE_HEADER && program[0] < FIRST_VARIABLE_BYTE) {
        const size_t length = min_size(load_le16(program + 2), size - LINE_HEADER);
        const uint8_t *codes = program + LINE_HEADER;
        bytes_printf(text, "%d ", make_word(program[0], program[1]));
        zx_list_statements(codes, length - (length > 0 && codes[length - 1] == CODE_ENTER), text);
        bytes_append_byte(text, '\n');
        program = codes + length;
        size -= LINE_HEADER + length;
    }
}
