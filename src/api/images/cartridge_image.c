/* The files on a Microdrive cartridge. One made by PRINT has no header, and counts as plain. */
#include "api/images/image.h"
#include "media/zx_header.h"

#include <string.h>

enum { NO_LINE = 0xFFFF, USUAL_PROGRAM_START = 23813 };

static CartridgeName name_of(const JbImage *image, const Member *member)
{
    CartridgeName names[CARTRIDGE_MOST_SECTORS];
    cartridge_list(&image->cartridge, names);
    return names[member->first];
}

static void describe_saved(Member *member, const Bytes *content)
{
    const uint8_t *header = content->data;
    const int code = header[SAVED_TYPE];
    const int start = code == ZX_TYPE_PROGRAM ? load_le16(header + SAVED_LINE)
                      : code == ZX_TYPE_CODE  ? load_le16(header + SAVED_START)
                                              : make_word(header[SAVED_PROGRAM], 0);
    member_describe_spectrum(member, code, start, load_le16(header + SAVED_PROGRAM),
                             min_size(load_le16(header + SAVED_LENGTH), content->size - SAVED_HEADER_SIZE));
    member->last = SAVED_HEADER_SIZE;
}

/* A member's `last` is the size of its header. */
static bool list_cartridge(JbImage *image, JbError *error)
{
    CartridgeName names[CARTRIDGE_MOST_SECTORS];
    const int count = cartridge_list(&image->cartridge, names);
    image->catalogue.format = "Microdrive cartridge";
    image->catalogue.free_bytes = (long)cartridge_count_free(&image->cartridge) * RECORD_CAPACITY;
    for (int index = 0; index < count; index++) {
        Bytes content = {0};
        bool saved = false;
        Member member = {.item = {.type = JB_ITEM_PLAIN, .hidden = names[index].text[0] == 0}, .first = index};
        member.item.damaged = !cartridge_read_file(&image->cartridge, &names[index], &content, &saved);
        member.item.size = content.size;
        member_set_name(&member, FAMILY_SPECTRUM, names[index].text, CARTRIDGE_NAME_SIZE);
        if (saved && content.size >= SAVED_HEADER_SIZE)
            describe_saved(&member, &content);
        bytes_free(&content);
        if (!image_add(image, &member, error))
            return false;
    }
    return true;
}

static bool read_cartridge(const JbImage *image, const Member *member, Bytes *content, JbError *error)
{
    const CartridgeName name = name_of(image, member);
    bool saved;
    if (!cartridge_read_file(&image->cartridge, &name, content, &saved))
        return error_set(error, "a record of it is missing or damaged");
    bytes_consume(content, (size_t)member->last);
    bytes_truncate(content, member->item.size);
    return true;
}

static bool check_writable(const JbImage *image, JbError *error)
{
    return !image->cartridge.write_protected || error_set(error, "the cartridge is write protected");
}

static void append_saved_header(const Member *member, size_t size, Bytes *file)
{
    const bool program = member->code == ZX_TYPE_PROGRAM, code = member->code == ZX_TYPE_CODE;
    bytes_append_byte(file, member->code);
    bytes_append_le16(file, (int)size);
    bytes_append_le16(file, code ? member->item.load : USUAL_PROGRAM_START);
    bytes_append_le16(file, code ? NO_LINE : member->detail);
    bytes_append_le16(file, program && member->item.has_entry ? member->item.entry : NO_LINE);
}

/* It works on a copy, so that a file which does not fit has not cost the old one. */
static bool write_cartridge(JbImage *image, const Member *member, const Bytes *content, JbError *error)
{
    CartridgeName name;
    if (!check_writable(image, error) ||
        !member_encode_name(member, FAMILY_SPECTRUM, name.text, CARTRIDGE_NAME_SIZE, error))
        return false;
    const bool saved = member->item.type != JB_ITEM_PLAIN;
    Bytes file = {0};
    if (saved)
        append_saved_header(member, content->size, &file);
    bytes_append(&file, content->data, content->size);
    Cartridge copy;
    bool written =
        cartridge_load(&copy, &(JbFile){"", image->cartridge.image.data, image->cartridge.image.size}, error);
    if (written) {
        cartridge_erase_file(&copy, &name);
        written = (!file.failed && cartridge_write_file(&copy, &name, file.data, file.size, saved)) ||
                  error_set(error, "the cartridge is full");
        cartridge_free(written ? &image->cartridge : &copy);
    }
    if (written)
        image->cartridge = copy;
    bytes_free(&file);
    return written;
}

static bool remove_from_cartridge(JbImage *image, const Member *member, JbError *error)
{
    const CartridgeName name = name_of(image, member);
    if (!check_writable(image, error))
        return false;
    cartridge_erase_file(&image->cartridge, &name);
    return true;
}

const ImageKind image_cartridge_kind = {FAMILY_SPECTRUM, list_cartridge, read_cartridge, write_cartridge,
                                        remove_from_cartridge};
