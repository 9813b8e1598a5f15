#include "sdl/player/media.h"

#include "common/input_file.h"
#include "common/models.h"
#include "common/text.h"
#include "sdl/player/places.h"
#include "sdl/player/watch.h"

#include <stdlib.h>
#include <string.h>

const char *slot_title(JbSlot slot)
{
    static const char *const titles[JB_SLOT_COUNT] = {"Drive A",      "Drive B",      "Tape deck",    "Microdrive 1",
                                                      "Microdrive 2", "Microdrive 3", "Microdrive 4", "Microdrive 5",
                                                      "Microdrive 6", "Microdrive 7", "Microdrive 8"};
    return titles[slot];
}

const char *slot_content(JbSlot slot)
{
    return slot < JB_TAPE ? "disc" : slot == JB_TAPE ? "tape" : "cartridge";
}

void medium_adopt(Medium *medium, const char *path, const char *member, LockedFile *lock)
{
    Medium adopted = {.stamp = file_stamp(path)};
    set_string(&adopted.name, last_component(member ? member : path));
    set_string(&adopted.path, strcmp(path, "-") == 0 ? NULL : path);
    set_string(&adopted.member, member);
    if (lock) {
        adopted.lock = *lock;
        *lock = (LockedFile){0};
    }
    medium_forget(medium);
    *medium = adopted;
}

void medium_forget(Medium *medium)
{
    locked_close(&medium->lock);
    free(medium->name);
    free(medium->path);
    free(medium->member);
    *medium = (Medium){0};
}

bool medium_notice_write(Medium *medium, JbMachine *machine, JbSlot slot)
{
    if (!jb_media_status(machine, slot).changed) {
        medium->frames_since_write += medium->unsaved && medium->lock.path;
        return false;
    }
    jb_media_mark_saved(machine, slot);
    medium->unsaved = true;
    medium->frames_since_write = 0;
    return true;
}

bool medium_can_write_back(const Medium *medium)
{
    JbError ignored;
    InputFile input;
    if (!medium->path || file_stamp(medium->path) != medium->stamp || !output_check(medium->path, &ignored))
        return false;
    if (medium->lock.path || !input_open(medium->path, NULL, &input, &ignored))
        return medium->lock.path != NULL;
    const bool plain = !input.converted;
    input_free(&input);
    return plain;
}

static bool replace_file(Medium *medium, const JbBuffer *image, JbError *error)
{
    LockedFile brief = {0};
    LockedFile *lock = medium->lock.path ? &medium->lock : &brief;
    if (!lock->path && !locked_open(lock, medium->path, false, error))
        return false;
    const bool written =
        file_stamp(medium->path) == medium->stamp
            ? locked_write(lock, image->data, image->size, error)
            : fail(error, "%s: not written, because another program has changed it meanwhile", medium->path);
    locked_close(&brief);
    return written;
}

bool medium_write_back(Medium *medium, JbMachine *machine, JbSlot slot, JbError *error)
{
    JbBuffer image;
    if (!jb_media_save(machine, slot, &image, error))
        return fail(error, "%s: %s", medium->path, error->message);
    const bool written = replace_file(medium, &image, error);
    jb_buffer_free(&image);
    if (written) {
        medium->stamp = file_stamp(medium->path);
        medium->unsaved = false;
    }
    return written;
}

static bool starts_with(const JbBuffer *image, const char *signature)
{
    return image->size >= strlen(signature) && memcmp(image->data, signature, strlen(signature)) == 0;
}

static const char *extension_for(const JbMachine *machine, JbSlot slot, const JbBuffer *image)
{
    if (slot != JB_TAPE)
        return slot < JB_TAPE ? "dsk" : "mdr";
    if (starts_with(image, "ZXTape!"))
        return model_family(jb_model(machine)) == FAMILY_CPC ? "cdt" : "tzx";
    return starts_with(image, "RIFF") ? "wav" : starts_with(image, "Compressed Square Wave") ? "csw" : "tap";
}

/* In the data folder, or failing that among the temporary files. Returns the path, or NULL. */
static char *write_new_file(const char *stem, const char *extension, const JbBuffer *content, JbError *error)
{
    const char *temporary = getenv("TMPDIR");
    char *own = data_folder("media"), *path = NULL;
    const char *const folders[] = {own, temporary && *temporary ? temporary : "/tmp"};
    for (size_t i = 0; i < COUNT_OF(folders) && !path; i++) {
        path = dated_path(folders[i], stem, extension);
        if (!make_folders_for(path, error) || !output_write(path, content->data, content->size, error))
            set_string(&path, NULL);
    }
    free(own);
    return path;
}

/* A recording that has been added to makes no image, but a state holds it. */
bool medium_keep_copy(Medium *medium, JbMachine *machine, JbSlot slot, Notes *notes)
{
    JbError error;
    JbBuffer content;
    const bool is_image = jb_media_save(machine, slot, &content, &error);
    if (!is_image && !notes_check(notes, jb_state_save(machine, &content, &error), &error))
        return false;
    char *stem = file_stem(medium->name ? medium->name : slot_content(slot));
    char *path = write_new_file(stem, is_image ? extension_for(machine, slot, &content) : "state", &content, &error);
    free(stem);
    jb_buffer_free(&content);
    if (!path) {
        notes_add(notes, NOTE_WARNING, "The changed %s could not be kept: %s", slot_content(slot), error.message);
        return false;
    }
    notes_add(notes, NOTE_WARNING, "The changed %s is kept in %s", slot_content(slot), path);
    if (is_image)
        medium_adopt(medium, path, NULL, NULL);
    medium->unsaved = false;
    free(path);
    return true;
}

bool medium_secure(Medium *medium, JbMachine *machine, JbSlot slot, Notes *notes)
{
    JbError error;
    if (!medium->unsaved || medium->discarded)
        return true;
    return (medium->lock.path && notes_check(notes, medium_write_back(medium, machine, slot, &error), &error)) ||
           medium_keep_copy(medium, machine, slot, notes);
}
