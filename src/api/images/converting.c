/* From one image to another: the same medium in another container, or the same files on another medium. */
#include "api/images/image.h"
#include "base/text.h"
#include "media/disc_raw.h"
#include "media/zx_header.h"

#include <string.h>

static bool is_raw_by_name(const JbFile *file)
{
    return file_has_extension(file, "img") || file_has_extension(file, "raw");
}

static bool hand_over(bool made, Bytes *bytes, const JbFile *target, const JbError *cause, JbBuffer *file,
                      JbError *error)
{
    if (made)
        return bytes_hand_over(bytes, file, error);
    bytes_free(bytes);
    return error_in_file(error, target, "%s", cause->message);
}

static bool copy_of_image(const Disc *disc, JbBuffer *file, JbError *error)
{
    Bytes bytes = {0};
    bytes_append(&bytes, disc->image.data, disc->image.size);
    return bytes_hand_over(&bytes, file, error);
}

bool image_save_disc(const Disc *disc, const JbFile *target, JbBuffer *file, JbError *error)
{
    Bytes dump = {0};
    JbError cause;
    if (!is_raw_by_name(target))
        return copy_of_image(disc, file, error);
    return hand_over(disc_to_raw(disc, &dump, &cause), &dump, target, &cause, file, error);
}

bool image_save_tape(const Tape *tape, TapeFormat format, const JbFile *target, JbBuffer *file, JbError *error)
{
    Bytes bytes = {0};
    JbError cause;
    return hand_over(tape_save(tape, format, &bytes, &cause), &bytes, target, &cause, file, error);
}

bool jb_disc_from_raw(const JbFile *file, const char *format_name, JbBuffer *disc_file, JbError *error)
{
    const DiscFormat *format;
    Disc disc;
    *disc_file = (JbBuffer){0};
    if (image_medium_by_name(file) != MEDIUM_DISC || !disc_raw_recognise(file) || disc_recognise(file))
        return true;
    if (!image_find_format(format_name, &format, error) || !disc_from_raw(&disc, file, format, error))
        return false;
    const bool done = copy_of_image(&disc, disc_file, error);
    disc_free(&disc);
    return done;
}

/* ---- The same medium ---- */

static bool convert_disc(const JbFile *file, const JbFile *target, bool standard, JbBuffer *converted, JbError *error)
{
    Disc original, fresh = {0};
    const bool done = disc_load(&original, file, error) &&
                      (disc_rewrite(&fresh, &original, !standard) ||
                       error_in_file(error, file, "it has tracks that only an extended DSK can hold")) &&
                      image_save_disc(&fresh, target, converted, error);
    disc_free(&original);
    disc_free(&fresh);
    return done;
}

/* A recording keeps all its pulses unless it is to become a TAP. */
static bool convert_tape(const JbFile *file, const JbFile *target, JbBuffer *converted, JbError *error)
{
    Tape blank, tape;
    tape_load(&blank, target, NULL);
    if (!(blank.format == TAPE_TAP ? zx_tape_load_blocks : tape_load)(&tape, file, error))
        return false;
    const bool done = image_save_tape(&tape, blank.format, target, converted, error);
    tape_free(&tape);
    return done;
}

/* ---- Another medium ---- */

static bool copy_member(const JbImage *from, size_t index, JbImage *to, JbError *error)
{
    Member member;
    Bytes content = {0};
    const size_t count = to->catalogue.count;
    bool done = image_member(from, index, &member, error) && image_read(from, &member, &content, error);
    if (done && member.code < 0)
        done = error_set(error, "%s: %s belongs to no file, so only a tape can hold it", (const char *)from->name.data,
                         member.item.name);
    done = done && image_write(to, &member, &content, error);
    if (done && to->catalogue.count == count)
        done = error_set(error, "%s: it has two files called %s, which only a tape allows",
                         (const char *)from->name.data, member.item.name);
    bytes_free(&content);
    return done;
}

static bool copy_files(const JbFile *file, const JbFile *target, const char *format, JbBuffer *converted,
                       JbError *error)
{
    JbImage *from = jb_image_open(file, NULL, error);
    JbImage *to = from ? jb_image_create(target->name, format, error) : NULL;
    if (to && to->kind == &image_zx_tape_kind && from->kind->family == FAMILY_CPC && to->tape.format != TAPE_TAP)
        to->kind = &image_cpc_tape_kind;
    bool done = to && (from->kind->family == to->kind->family ||
                       error_in_file(error, target, "it is for another machine than %s", file->name));
    for (size_t index = 0; done && index < from->catalogue.count; index++)
        done = copy_member(from, index, to, error);
    done = done && jb_image_save(to, converted, error);
    jb_image_close(from);
    jb_image_close(to);
    return done;
}

bool jb_image_convert(const JbFile *file, const char *name, const char *format, JbBuffer *converted, JbError *error)
{
    const JbFile target = {.name = name};
    const ImageMedium from = image_medium(file), to = image_medium_by_name(&target);
    const bool standard = format && text_equal_ignoring_case(format, "standard");
    const bool same_tracks = !format || standard || text_equal_ignoring_case(format, "extended");
    if (to == MEDIUM_UNKNOWN)
        return error_in_file(error, &target, "the name must end in .dsk, .img, .cdt, .tap, .tzx, .wav, .csw or .mdr");
    if (from == MEDIUM_DISC && to == MEDIUM_DISC && same_tracks)
        return convert_disc(file, &target, standard, converted, error);
    if (from == MEDIUM_TAPE && to == MEDIUM_TAPE && !format)
        return convert_tape(file, &target, converted, error);
    return copy_files(file, &target, format, converted, error);
}
