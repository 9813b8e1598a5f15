/* Making a host file fit to go on an image: taking its header or giving it one, and tokenising listings. */
#include "api/images/image.h"
#include "base/text.h"
#include "machines/machine.h"
#include "media/zx_header.h"
#include "os/cpc/amsdos/host_text.h"
#include "os/cpc/basic/listing.h"
#include "os/cpc/entries.h"
#include "os/zx/text/listing.h"
#include "os/zx/variables.h"

#include <stdio.h>
#include <string.h>

enum { CPC_PROGRAM_START = 0x0170, CPC_SCREEN = 0xC000 };

/* ---- Listings ---- */

static void add_line(void *machine, int file_line, const uint8_t *line, size_t length)
{
    (void)file_line;
    session_add_line(machine, line, length, false);
}

static int word_at(const JbMachine *machine, int address)
{
    return make_word(jb_peek(machine, to_word(address + 1)), jb_peek(machine, to_word(address)));
}

/* A Spectrum enters the lines, since only its syntax check knows where the hidden numbers go. */
static bool enter_spectrum_listing(const JbFile *file, Bytes *program, JbError *error)
{
    enum { MICROSECONDS_ALLOWED = 600000000 };
    JbMachine *machine = jb_create(&(JbConfig){.model = JB_ZX48}, error);
    bool good = machine && zx_read_listing(file, add_line, machine, error);
    if (good) {
        jb_set(machine, JB_TURBO, true);
        jb_set(machine, JB_VIDEO, false);
        good = (jb_run(machine, MICROSECONDS_ALLOWED) == JB_STOP_PROMPT && !jb_program_failed(machine)) ||
               error_set(error, "a line of it cannot be entered; `jumpblock run --machine zx48` on it says which");
    }
    for (int address = good ? word_at(machine, ZX_PROG) : 0; good && address < word_at(machine, ZX_VARS); address++)
        bytes_append_byte(program, jb_peek(machine, to_word(address)));
    jb_destroy(machine);
    return good;
}

static bool take_program(Family family, const JbFile *file, Member *member, Bytes *content, JbError *error)
{
    Bytes text = {0};
    const bool listing = amsdos_text_from_host(file, &text);
    bytes_free(&text);
    if (!listing)
        bytes_append(content, file->data, file->size);
    else if (!(family == FAMILY_CPC ? cpc_basic_read_listing(file, CPC_6128, content, error)
                                    : enter_spectrum_listing(file, content, error)))
        return false;
    if (family == FAMILY_SPECTRUM)
        member_describe_spectrum(member, ZX_TYPE_PROGRAM, UINT16_MAX, (int)content->size, content->size);
    else
        member_describe_cpc(member, AMSDOS_TYPE_BASIC, CPC_PROGRAM_START, 0, content->size);
    return true;
}

/* ---- Files without a header ---- */

static JbItemType usual_type(Family family, const JbFile *file, const JbItem *wanted)
{
    if (wanted->has_load || file_has_extension(file, "scr"))
        return JB_ITEM_CODE;
    if (family == FAMILY_SPECTRUM)
        return file_has_extension(file, "bas") ? JB_ITEM_BASIC : JB_ITEM_CODE;
    if (!file_has_extension(file, "bas"))
        return JB_ITEM_PLAIN;
    return cpc_basic_looks_like_listing(file) ? JB_ITEM_TEXT : JB_ITEM_PLAIN;
}

static bool take_code(Family family, const JbFile *file, const JbItem *wanted, Member *member, JbError *error)
{
    if (!wanted->has_load && !file_has_extension(file, "scr"))
        return error_set(error, "it has no header, so give its address with --org, or its type with --as");
    if (family == FAMILY_CPC)
        member_describe_cpc(member, AMSDOS_TYPE_BINARY, CPC_SCREEN, wanted->has_load ? wanted->load : 0, file->size);
    else
        member_describe_spectrum(member, ZX_TYPE_CODE, ZX_DISPLAY, 0, file->size);
    return true;
}

static bool take_bare_file(const JbImage *image, const JbFile *file, const JbItem *wanted, Member *member,
                           Bytes *content, JbError *error)
{
    const Family family = image->kind->family;
    const JbItemType type = wanted->type == JB_ITEM_ANY ? usual_type(family, file, wanted) : wanted->type;
    member->item.type = JB_ITEM_PLAIN;
    if (type == JB_ITEM_TEXT)
        return image_convert_text(image, file, wanted->type == JB_ITEM_TEXT, content, error);
    if (type == JB_ITEM_BASIC)
        return take_program(family, file, member, content, error);
    bytes_append(content, file->data, file->size);
    if (type == JB_ITEM_CODE)
        return take_code(family, file, wanted, member, error);
    return type == JB_ITEM_PLAIN || error_set(error, "a file of that type must come with its header");
}

/* ---- Files with one ---- */

static bool take_amsdos_file(const JbFile *file, const AmsdosHeader *header, Member *member, Bytes *content,
                             JbError *error)
{
    if (header->length > file->size - AMSDOS_HEADER_SIZE)
        return error_set(error, "it is truncated: its header says %u bytes, and %zu follow", (unsigned)header->length,
                         file->size - AMSDOS_HEADER_SIZE);
    bytes_append(content, file->data + AMSDOS_HEADER_SIZE, header->length);
    if (header->type & AMSDOS_TYPE_PROTECTED)
        amsdos_scramble(content->data, content->size, 0);
    member_describe_cpc(member, header->type, header->load, header->entry, header->length);
    memcpy(member->amsdos_header, file->data, AMSDOS_HEADER_SIZE);
    return true;
}

static bool take_tape_file(const JbFile *file, Member *member, Bytes *content, JbError *error)
{
    JbImage *tape = jb_image_open(file, NULL, error);
    const bool single = tape && tape->kind == &image_zx_tape_kind && tape->catalogue.count == 1;
    if (single)
        memcpy(member, tape->members.data, sizeof *member);
    else if (tape)
        error_set(error, "it is a tape of %zu files; `jumpblock media get --header` takes one out",
                  tape->catalogue.count);
    const bool taken = single && tape->kind->read(tape, member, content, error);
    jb_image_close(tape);
    return taken;
}

/* ---- Names and overrides ---- */

/* A Spectrum's names have no type. */
static void name_after_file(const JbImage *image, const JbFile *file, Member *member)
{
    char *name = member->item.name;
    snprintf(name, sizeof member->item.name, "%s", file_base_name(file));
    char *dot = strrchr(name, '.');
    if (dot && dot != name && image->kind->family == FAMILY_SPECTRUM)
        *dot = '\0';
}

static bool apply_wishes(Family family, const JbItem *wanted, Member *member, size_t size, JbError *error)
{
    JbItem *item = &member->item;
    if (wanted->name[0])
        snprintf(item->name, sizeof item->name, "%.*s", (int)sizeof item->name - 1, wanted->name);
    if (wanted->has_load && item->type != JB_ITEM_CODE)
        return error_set(error, "only code has an address to load at");
    if (wanted->has_entry && item->type != (family == FAMILY_CPC ? JB_ITEM_CODE : JB_ITEM_BASIC))
        return error_set(error, "here only %s has an entry", family == FAMILY_CPC ? "code" : "a BASIC program");
    item->load = wanted->has_load ? wanted->load : item->load;
    item->entry = wanted->has_entry ? wanted->entry : item->entry;
    item->has_entry |= wanted->has_entry;
    item->read_only = wanted->read_only;
    item->hidden = wanted->hidden;
    return item->type == JB_ITEM_PLAIN || size <= UINT16_MAX ||
           error_set(error, "its %zu bytes are more than a header can describe", size);
}

bool member_from_file(const JbImage *image, const JbFile *file, const JbItem *wanted, Member *member, Bytes *content,
                      JbError *error)
{
    const Family family = image->kind->family;
    const bool look_inside = wanted->type != JB_ITEM_PLAIN && wanted->type != JB_ITEM_TEXT;
    AmsdosHeader header;
    TapeFormat format;
    bool taken;
    *member = (Member){0};
    name_after_file(image, file, member);
    if (look_inside && family == FAMILY_CPC && amsdos_header_parse(file->data, file->size, &header))
        taken = take_amsdos_file(file, &header, member, content, error);
    else if (look_inside && family == FAMILY_SPECTRUM && !wanted->has_load && tape_recognise(file, &format))
        taken = take_tape_file(file, member, content, error);
    else
        taken = take_bare_file(image, file, wanted, member, content, error);
    return taken && apply_wishes(family, wanted, member, content->size, error) &&
           (!content->failed || error_set(error, "out of memory"));
}
