/* Opening, listing and changing an image. */
#include "api/images/image.h"

#include "base/text.h"
#include "media/zx_header.h"

#include <stdlib.h>
#include <string.h>

static bool blame_image(const JbImage *image, const char *item, const JbError *cause, JbError *error)
{
    return error_set(error, "%s: %s%s%s", (const char *)image->name.data, item ? item : "", item ? ": " : "",
                     cause->message);
}

bool image_add(JbImage *image, const Member *member, JbError *error)
{
    if (image->catalogue.count == IMAGE_ITEM_LIMIT)
        return error_set(error, "it holds more than %d files, which is the limit", IMAGE_ITEM_LIMIT);
    bytes_append(&image->members, member, sizeof *member);
    bytes_append(&image->items, &member->item, sizeof member->item);
    if (image->members.failed || image->items.failed)
        return error_set(error, "out of memory");
    image->catalogue.items = (const JbItem *)(const void *)image->items.data;
    image->catalogue.count++;
    return true;
}

static bool list_afresh(JbImage *image, JbError *error)
{
    JbError cause;
    bytes_truncate(&image->members, 0);
    bytes_truncate(&image->items, 0);
    image->catalogue = (JbCatalogue){.free_bytes = -1};
    return image->kind->list(image, &cause) || blame_image(image, NULL, &cause, error);
}

/* ---- Opening ---- */

bool image_find_format(const char *name, const DiscFormat **format, JbError *error)
{
    *format = name ? disc_format_by_name(name) : NULL;
    return !name || *format ||
           error_set(error, "\"%s\" is not a disc format: they are data, system, ibm, pcw180 and pcw720", name);
}

ImageMedium image_medium_by_name(const JbFile *file)
{
    static const struct {
        const char *extension;
        ImageMedium medium;
    } kinds[] = {{"dsk", MEDIUM_DISC}, {"edsk", MEDIUM_DISC},    {"img", MEDIUM_DISC}, {"raw", MEDIUM_DISC},
                 {"cdt", MEDIUM_TAPE}, {"tzx", MEDIUM_TAPE},     {"tap", MEDIUM_TAPE}, {"wav", MEDIUM_TAPE},
                 {"csw", MEDIUM_TAPE}, {"mdr", MEDIUM_CARTRIDGE}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (file_has_extension(file, kinds[i].extension))
            return kinds[i].medium;
    return MEDIUM_UNKNOWN;
}

ImageMedium image_medium(const JbFile *file)
{
    TapeFormat format;
    if (disc_recognise(file))
        return MEDIUM_DISC;
    if (cartridge_recognise(file))
        return MEDIUM_CARTRIDGE;
    return tape_recognise(file, &format) ? MEDIUM_TAPE : image_medium_by_name(file);
}

static bool open_volume(JbImage *image, const DiscFormat *format, JbError *error)
{
    JbError cause;
    image->kind = &image_disc_kind;
    return cpm_volume_open(&image->volume, &image->disc, format, &cause) || blame_image(image, NULL, &cause, error);
}

static bool open_tape(JbImage *image, const JbFile *file, JbError *error)
{
    TapeFormat format;
    image->recording = tape_recognise(file, &format) && (format == TAPE_WAV || format == TAPE_CSW);
    if (!zx_tape_load_blocks(&image->tape, file, error))
        return false;
    const TapeOwner owner = tape_owner(&image->tape);
    const bool cpc = owner == TAPE_OWNER_UNKNOWN ? file_has_extension(file, "cdt") : owner == TAPE_OWNER_CPC;
    image->kind = cpc ? &image_cpc_tape_kind : &image_zx_tape_kind;
    return true;
}

/* A `blank` disc is made in the format; a tape or cartridge is blank if its file is empty. */
static bool open_medium(JbImage *image, const JbFile *file, const DiscFormat *format, bool blank, JbError *error)
{
    const ImageMedium medium = image_medium(file);
    if (medium == MEDIUM_UNKNOWN)
        return error_in_file(error, file,
                             blank ? "the name must end in .dsk, .cdt, .tap, .tzx or .mdr"
                                   : "not a disc, tape or cartridge of a known kind");
    if (format && medium != MEDIUM_DISC)
        return error_in_file(error, file, "only a disc has a format");
    if (medium == MEDIUM_TAPE)
        return open_tape(image, file, error);
    if (medium == MEDIUM_CARTRIDGE) {
        image->kind = &image_cartridge_kind;
        return cartridge_load(&image->cartridge, file, error);
    }
    image->is_new = blank;
    if (blank && !disc_create_formatted(&image->disc, format ? format : disc_format(DISC_CPC_DATA)))
        return error_set(error, "out of memory");
    return (blank || disc_load(&image->disc, file, error)) && open_volume(image, format, error);
}

static JbImage *open_image(const JbFile *file, const char *format_name, bool blank, JbError *error)
{
    const DiscFormat *format;
    JbImage *image = calloc(1, sizeof *image);
    if (image)
        bytes_append_text(&image->name, file->name ? file->name : "the image");
    if (!image || image->name.failed)
        error_set(error, "out of memory");
    else if (image_find_format(format_name, &format, error) && open_medium(image, file, format, blank, error) &&
             list_afresh(image, error))
        return image;
    jb_image_close(image);
    return NULL;
}

JbImage *jb_image_create(const char *name, const char *format, JbError *error)
{
    return open_image(&(JbFile){.name = name}, format, true, error);
}

JbImage *jb_image_open(const JbFile *file, const char *format, JbError *error)
{
    return open_image(file, format, false, error);
}

void jb_image_close(JbImage *image)
{
    if (!image)
        return;
    cpm_volume_close(&image->volume);
    disc_free(&image->disc);
    tape_free(&image->tape);
    cartridge_free(&image->cartridge);
    bytes_free(&image->name);
    bytes_free(&image->members);
    bytes_free(&image->items);
    free(image);
}

/* ---- Files ---- */

JbCatalogue jb_image_catalogue(const JbImage *image)
{
    return image->catalogue;
}

bool image_member(const JbImage *image, size_t index, Member *member, JbError *error)
{
    if (index >= image->catalogue.count) {
        error_set(error, "%s: it has no file number %zu", (const char *)image->name.data, index + 1);
        return false;
    }
    memcpy(member, image->members.data + index * sizeof *member, sizeof *member);
    return true;
}

bool image_read(const JbImage *image, const Member *member, Bytes *content, JbError *error)
{
    JbError cause;
    return image->kind->read(image, member, content, &cause) || blame_image(image, member->item.name, &cause, error);
}

bool image_write(JbImage *image, const Member *member, const Bytes *content, JbError *error)
{
    JbError cause;
    return (image->kind->write(image, member, content, &cause) ||
            blame_image(image, member->item.name, &cause, error)) &&
           list_afresh(image, error);
}

bool jb_image_get(const JbImage *image, size_t index, bool whole, JbBuffer *content, JbError *error)
{
    Member member;
    Bytes bytes = {0}, wrapped = {0};
    bool done = image_member(image, index, &member, error) && image_read(image, &member, &bytes, error);
    if (done && whole)
        member_wrap(&member, image->kind->family, &bytes, &wrapped);
    done = done && bytes_hand_over(whole ? &wrapped : &bytes, content, error);
    bytes_free(&bytes);
    return done;
}

bool jb_image_put(JbImage *image, const JbFile *file, const JbItem *item, JbError *error)
{
    Member member;
    Bytes content = {0};
    JbError cause;
    bool done = member_from_file(image, file, item ? item : &(JbItem){0}, &member, &content, &cause);
    if (!done && file->name && strncmp(cause.message, file->name, strlen(file->name)) == 0)
        error_set(error, "%s", cause.message);
    else if (!done)
        error_in_file(error, file, "%s", cause.message);
    done = done && image_write(image, &member, &content, error);
    bytes_free(&content);
    return done;
}

bool jb_image_remove(JbImage *image, size_t index, JbError *error)
{
    Member member;
    JbError cause;
    return image_member(image, index, &member, error) &&
           (image->kind->remove(image, &member, &cause) || blame_image(image, member.item.name, &cause, error)) &&
           list_afresh(image, error);
}

bool jb_image_save(const JbImage *image, JbBuffer *file, JbError *error)
{
    const JbFile named = {.name = (const char *)image->name.data};
    if (image->kind == &image_disc_kind)
        return image_save_disc(&image->disc, image->is_new ? &named : &(JbFile){.name = ""}, file, error);
    if (image->kind != &image_cartridge_kind)
        return image_save_tape(&image->tape, image->tape.format, &named, file, error);
    Bytes bytes = {0};
    bytes_append(&bytes, image->cartridge.image.data, image->cartridge.image.size);
    return bytes_hand_over(&bytes, file, error);
}
