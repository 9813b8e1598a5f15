/* The machines' headers and names, to and from their common description. */
#include "api/images/image.h"
#include "base/text.h"
#include "media/zx_header.h"
#include "os/cpc/characters.h"
#include "os/zx/text/charset.h"

#include <string.h>

enum { NO_FIRST_LINE = 0x8000, LAST_LINE = 0x3FFF };

void member_describe_cpc(Member *member, int code, int load, int entry, size_t size)
{
    JbItem *item = &member->item;
    const int kind = code & AMSDOS_TYPE_KIND_MASK;
    member->code = code;
    item->size = size;
    if (kind == AMSDOS_TYPE_BASIC)
        item->type = code & AMSDOS_TYPE_PROTECTED ? JB_ITEM_PROTECTED_BASIC : JB_ITEM_BASIC;
    else
        item->type = kind == (AMSDOS_TYPE_ASCII & AMSDOS_TYPE_KIND_MASK) ? JB_ITEM_PLAIN : JB_ITEM_CODE;
    item->has_load = item->type == JB_ITEM_CODE;
    item->has_entry = item->has_load && entry != 0;
    item->load = to_word(load);
    item->entry = to_word(entry);
}

void member_describe_spectrum(Member *member, int code, int start, int program_length, size_t size)
{
    JbItem *item = &member->item;
    const bool array = code == ZX_TYPE_NUMBERS || code == ZX_TYPE_CHARACTERS;
    member->code = code;
    member->detail = array ? high_byte(start) : program_length;
    item->size = size;
    item->type = code == ZX_TYPE_PROGRAM ? JB_ITEM_BASIC : array ? JB_ITEM_ARRAY : JB_ITEM_CODE;
    item->has_load = item->type == JB_ITEM_CODE;
    item->has_entry = item->type == JB_ITEM_BASIC && start <= LAST_LINE;
    item->load = item->has_load ? to_word(start) : 0;
    item->entry = item->has_entry ? to_word(start) : 0;
}

int member_spectrum_start(const Member *member)
{
    const JbItem *item = &member->item;
    if (item->type == JB_ITEM_BASIC)
        return item->has_entry ? item->entry : NO_FIRST_LINE;
    return item->type == JB_ITEM_ARRAY ? make_word(member->detail, 0) : item->load;
}

static int padding_of(Family family)
{
    return family == FAMILY_CPC ? 0 : ' ';
}

void member_set_name(Member *member, Family family, const uint8_t *codes, int count)
{
    char *text = member->item.name;
    *text = '\0';
    while (count > 0 && (codes[count - 1] == ' ' || codes[count - 1] == padding_of(family)))
        count--;
    for (int i = 0; i < count; i++) {
        const uint32_t character = family == FAMILY_CPC ? cpc_character_to_unicode(codes[i]) : zx_to_unicode(codes[i]);
        text += utf8_encode(character ? character : '?', text);
    }
}

bool member_encode_name(const Member *member, Family family, uint8_t *codes, int count, JbError *error)
{
    memset(codes, padding_of(family), (size_t)count);
    const char *text = member->item.name;
    for (int length = 0; *text; length++) {
        const uint32_t character = utf8_next(&text);
        const int code = family == FAMILY_CPC ? cpc_character_from_unicode(character) : zx_from_unicode(character);
        if (length == count || code < 0)
            return error_set(error,
                             "\"%s\" is no name here, which allows %d of the machine's characters; give another "
                             "with --name",
                             member->item.name, count);
        codes[length] = low_byte(family == FAMILY_CPC ? ascii_upper(code) : code);
    }
    return true;
}

/* A header that still tells the truth is kept byte for byte. */
static void write_amsdos_header(const Member *member, size_t size, uint8_t bytes[AMSDOS_HEADER_SIZE])
{
    const JbItem *item = &member->item;
    AmsdosHeader old,
        header = {.type = low_byte(member->code), .load = item->load, .entry = item->entry, .length = (uint32_t)size};
    memcpy(bytes, member->amsdos_header, AMSDOS_HEADER_SIZE);
    if (amsdos_header_parse(bytes, AMSDOS_HEADER_SIZE, &old) && old.load == header.load && old.entry == header.entry &&
        old.length == header.length)
        return;
    const char *colon = strchr(item->name, ':');
    if (!cpm_name_parse(colon ? colon + 1 : item->name, false, header.name))
        memset(header.name, ' ', CPM_NAME_SIZE);
    amsdos_header_update(&header, bytes);
}

static void wrap_cpc(const Member *member, const Bytes *content, Bytes *whole)
{
    uint8_t *bytes = bytes_extend(whole, AMSDOS_HEADER_SIZE + content->size);
    if (!bytes)
        return;
    write_amsdos_header(member, content->size, bytes);
    if (content->size > 0)
        memcpy(bytes + AMSDOS_HEADER_SIZE, content->data, content->size);
    if (member->code & AMSDOS_TYPE_PROTECTED)
        amsdos_scramble(bytes + AMSDOS_HEADER_SIZE, content->size, 0);
}

void member_wrap(const Member *member, Family family, const Bytes *content, Bytes *whole)
{
    if (member->item.type == JB_ITEM_PLAIN) {
        bytes_append(whole, content->data, content->size);
    } else if (family == FAMILY_CPC) {
        wrap_cpc(member, content, whole);
    } else {
        Tape tape = {0};
        whole->failed |=
            !image_append_spectrum_file(&tape, member, content, NULL) || !tape_save(&tape, TAPE_TAP, whole, NULL);
        tape_free(&tape);
    }
}
