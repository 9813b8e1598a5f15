#include "os/pcw/bdos/parse.h"

#include "base/text.h"

#include <string.h>

bool pcw_is_delimiter(char character)
{
    return strchr(" \t\r;=<>.:,|[]", character) != NULL;
}

const char *pcw_skip_blanks(const char *text)
{
    return text + strspn(text, " \t");
}

static void parse_field(ParsedName *name, uint8_t *field, int size, bool wildcards)
{
    for (int length = 0; name->valid && !pcw_is_delimiter(*name->end); name->end += name->valid) {
        const int character = ascii_upper(*name->end & ~CPM_ATTRIBUTE);
        name->valid = character > ' ' && length < size;
        if (name->valid && character == '*' && wildcards)
            for (; length < size; length++)
                field[length] = '?';
        else if (name->valid)
            field[length++] = low_byte(character);
    }
}

ParsedName pcw_parse_name(const char *text, uint8_t *fcb)
{
    ParsedName name = {.valid = true, .end = pcw_skip_blanks(text)};
    memset(fcb, 0, FCB_STAMPS);
    memset(fcb + CPM_ENTRY_NAME, ' ', CPM_NAME_SIZE);
    memset(fcb + FCB_PASSWORD, ' ', PASSWORD_SIZE);
    if (!pcw_is_delimiter(name.end[0]) && name.end[1] == ':') {
        const int drive = ascii_upper((uint8_t)name.end[0]) - 'A';
        name.valid = drive >= 0 && drive < DRIVE_LETTERS;
        if (!name.valid)
            return name;
        fcb[FCB_DRIVE] = low_byte(drive + 1);
        name.end += 2;
    }
    if (pcw_is_delimiter(*name.end))
        return name;
    parse_field(&name, fcb + CPM_ENTRY_NAME, CPM_STEM_SIZE, true);
    if (name.valid && *name.end == '.') {
        name.end++;
        parse_field(&name, fcb + CPM_ENTRY_NAME + CPM_STEM_SIZE, CPM_TYPE_SIZE, true);
    }
    if (name.valid && *name.end == ';') {
        name.password = ++name.end;
        parse_field(&name, fcb + FCB_PASSWORD, PASSWORD_SIZE, false);
        name.password_length = (int)(name.end - name.password);
    }
    return name;
}
