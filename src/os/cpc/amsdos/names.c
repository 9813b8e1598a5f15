/* Parsing file names. */
#include "os/cpc/amsdos/names.h"

#include "base/text.h"
#include "os/cpc/amsdos/workspace.h"

#include <string.h>

typedef struct Parser {
    uint8_t text[UINT8_MAX + 1];
    int length, at;
    bool wildcards, underscores;
} Parser;

enum { END = -1 };

static int next(const Parser *parser)
{
    return parser->at < parser->length ? parser->text[parser->at] : END;
}

static bool take(Parser *parser, int lowest, int highest)
{
    const bool found = next(parser) >= lowest && next(parser) <= highest;
    parser->at += found;
    return found;
}

static int last_taken(const Parser *parser)
{
    return parser->text[parser->at - 1];
}

static void skip_spaces(Parser *parser)
{
    while (take(parser, ' ', ' '))
        continue;
}

static bool parse_prefix(Parser *parser, uint8_t *drive, uint8_t *user)
{
    skip_spaces(parser);
    if (!memchr(parser->text, ':', (size_t)parser->length))
        return true;
    if (take(parser, '0', '9')) {
        *user = low_byte(last_taken(parser) - '0');
        if (*user == 1 && take(parser, '0', '5'))
            *user = low_byte(10 + last_taken(parser) - '0');
    }
    if (take(parser, 'A', 'P'))
        *drive = low_byte(last_taken(parser) - 'A');
    skip_spaces(parser);
    return take(parser, ':', ':');
}

static bool allows(const Parser *parser, int character)
{
    return cpm_name_allows(character) || (parser->underscores && character == '_') ||
           (parser->wildcards && character == '?');
}

static void parse_part(Parser *parser, uint8_t *part, int size)
{
    int length = 0;
    skip_spaces(parser);
    while (length < size && allows(parser, next(parser)))
        part[length++] = parser->text[parser->at++];
    memset(part + length, parser->wildcards && take(parser, '*', '*') ? '?' : ' ', (size_t)(size - length));
    skip_spaces(parser);
}

static bool parse_rest(Parser *parser, NameRule rule, uint8_t name[CPM_NAME_SIZE])
{
    skip_spaces(parser);
    if (rule == NAME_TO_LIST && next(parser) == END) {
        memset(name, '?', CPM_NAME_SIZE);
        return true;
    }
    parse_part(parser, name, CPM_STEM_SIZE);
    if (take(parser, '.', '.'))
        parse_part(parser, name + CPM_STEM_SIZE, CPM_TYPE_SIZE);
    else
        memset(name + CPM_STEM_SIZE, rule == NAME_TO_OPEN ? NO_TYPE : ' ', CPM_TYPE_SIZE);
    return name[0] != ' ' && next(parser) == END;
}

bool amsdos_parse_name(Guest *guest, int text, int length, NameRule rule, int place)
{
    Parser parser = {.length = low_byte(length), .wildcards = rule == NAME_PATTERN || rule == NAME_TO_LIST};
    for (int i = 0; i < parser.length; i++)
        parser.text[i] = low_byte(ascii_upper(peek_ram(guest, text + i) & ~CPM_ATTRIBUTE));
    uint8_t parsed[FCB_NAME + CPM_NAME_SIZE] = {peek(guest, guest->iy + DEFAULT_DRIVE),
                                                peek(guest, guest->iy + DEFAULT_USER)};
    if (!parse_prefix(&parser, &parsed[FCB_DRIVE], &parsed[FCB_ENTRY + CPM_ENTRY_USER]))
        return false;
    parser.underscores = drive_is_folder(guest, parsed[FCB_DRIVE]);
    if (!parse_rest(&parser, rule, parsed + FCB_NAME))
        return false;
    poke_block(guest, guest->iy + place, parsed, sizeof parsed);
    return true;
}

bool amsdos_parse_parameter(Guest *guest, int number, NameRule rule, int place)
{
    const int descriptor = peek_ram_word(guest, guest->ix + 2 * number);
    return amsdos_parse_name(guest, peek_ram_word(guest, descriptor + 1), peek_ram(guest, descriptor), rule, place);
}
