#include "libretro/shelf.h"

#include "common/launch.h"
#include "common/text.h"
#include "libretro/frontend.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>
#include <zlib.h>

enum { MOST_MEDIA = 250, LONGEST_STEM = 200 };

/* With its dot; empty if there is none. */
static const char *extension_of(const char *path)
{
    const char *dot = strrchr(last_component(path), '.');
    return dot ? dot : path + strlen(path);
}

static char *stem_of(const char *path)
{
    const long length = extension_of(path) - last_component(path);
    return format_text("%.*s", length < LONGEST_STEM ? (int)length : LONGEST_STEM, last_component(path));
}

static char *path_beside(const char *neighbour, const char *name)
{
    return format_text("%.*s%s", *name == '/' ? 0 : (int)(last_component(neighbour) - neighbour), neighbour, name);
}

/* ---- Places ---- */

static void clear_medium(Medium *medium)
{
    free(medium->path);
    free(medium->label);
    free(medium->copy_path);
    *medium = (Medium){.slot = JB_SLOT_COUNT};
}

bool shelf_add(Shelf *shelf)
{
    if (shelf->count == MOST_MEDIA)
        return false;
    shelf->media = reallocate(shelf->media, (shelf->count + 1) * sizeof *shelf->media);
    shelf->media[shelf->count++] = (Medium){.slot = JB_SLOT_COUNT};
    return true;
}

void shelf_replace(Shelf *shelf, unsigned index, const char *path)
{
    Medium *medium = &shelf->media[index];
    clear_medium(medium);
    if (path) {
        medium->path = format_text("%s", path);
        medium->label = stem_of(path);
        return;
    }
    memmove(medium, medium + 1, (--shelf->count - index) * sizeof *medium);
    shelf->current -= shelf->current > index;
}

Medium *shelf_current(const Shelf *shelf)
{
    return shelf->current < shelf->count && shelf->media[shelf->current].path ? &shelf->media[shelf->current] : NULL;
}

void shelf_close(Shelf *shelf)
{
    for (unsigned i = 0; i < shelf->count; i++)
        clear_medium(&shelf->media[i]);
    free(shelf->media);
    free(shelf->command);
    *shelf = (Shelf){0};
}

/* ---- Playlists ---- */

static char *trim(char *text)
{
    text += strspn(text, " \t");
    for (size_t length = strlen(text); length && strchr(" \t", text[length - 1]);)
        text[--length] = 0;
    return text;
}

/* A line is "PATH" or "PATH|LABEL". Playlists made on Windows have backslashes. */
static bool add_listed(Shelf *shelf, const char *playlist, char *line, JbError *error)
{
    if (!shelf_add(shelf))
        return fail(error, "%s: it lists more than the limit of %d files", playlist, MOST_MEDIA);
    char *label = strchr(line, '|');
    if (label)
        *label++ = 0;
    for (char *slash = line; (slash = strchr(slash, '\\'));)
        *slash = '/';
    char *path = path_beside(playlist, trim(line));
    shelf_replace(shelf, shelf->count - 1, path);
    free(path);
    if (label)
        set_string(&shelf->media[shelf->count - 1].label, trim(label));
    return true;
}

static bool read_playlist(Shelf *shelf, const char *path, JbError *error)
{
    static const char directive[] = "#COMMAND:";
    InputFile text;
    bool valid = input_read_text(path, &text, error);
    char *rest = NULL;
    for (char *line = valid ? strtok_r((char *)text.file.data, "\n", &rest) : NULL; line && valid;
         line = strtok_r(NULL, "\n", &rest)) {
        line = trim(line);
        if (strncasecmp(line, directive, strlen(directive)) == 0 && !shelf->command)
            shelf->command = format_text("%s", trim(line + strlen(directive)));
        else if (*line && *line != '#')
            valid = add_listed(shelf, path, line, error);
    }
    input_free(&text);
    return valid && (shelf->count || fail(error, "%s: the playlist names no file", path));
}

bool shelf_open(Shelf *shelf, const char *path, JbError *error)
{
    if (strcasecmp(extension_of(path), ".m3u") == 0)
        return read_playlist(shelf, path, error);
    shelf_add(shelf);
    shelf_replace(shelf, 0, path);
    return true;
}

/* ---- Reading and saving ---- */

static uint32_t checksum_of(const void *data, size_t size)
{
    return (uint32_t)crc32_z(0, data, size);
}

/* Every disc is a DSK by now, whatever it came as. */
static char *copy_path_for(const Medium *medium, const JbFile *file)
{
    const char *folder = frontend_folder(RETRO_ENVIRONMENT_GET_SAVE_DIRECTORY);
    char *stem = stem_of(file->name);
    char *name = format_text("%s.saved-%08x%s", stem, (unsigned)medium->checksum,
                             medium->slot == JB_TAPE           ? extension_of(file->name)
                             : medium->slot == JB_MICRODRIVE_1 ? ".mdr"
                                                               : ".dsk");
    char *path = folder ? format_text("%s/%s", folder, name) : path_beside(medium->path, name);
    free(stem);
    free(name);
    return path;
}

bool medium_read_copy(Medium *medium, InputFile *input, JbError *error)
{
    if (!input_read(medium->copy_path, input, error))
        return false;
    medium->latest = checksum_of(input->file.data, input->file.size);
    return true;
}

bool medium_read(Medium *medium, InputFile *input, JbError *error)
{
    if (!input_open(medium->path, NULL, input, error))
        return false;
    medium->slot = slot_for_kind(jb_identify(&input->file, NULL));
    medium->latest = medium->checksum = checksum_of(input->file.data, input->file.size);
    free(medium->copy_path);
    medium->copy_path = copy_path_for(medium, &input->file);
    if (medium->slot != JB_SLOT_COUNT && access(medium->copy_path, F_OK) == 0) {
        input_free(input);
        if (!medium_read_copy(medium, input, error))
            return false;
    }
    medium->size = input->file.size;
    return true;
}

/* A CP/M program or a saved state brings a disc of its own. */
JbSlot shelf_slot(const Shelf *shelf)
{
    const Medium *medium = shelf_current(shelf);
    if (shelf->ejected || !medium || !medium->copy_path)
        return JB_SLOT_COUNT;
    return medium->slot == JB_SLOT_COUNT ? JB_DRIVE_A : medium->slot;
}

static bool set_aside(const char *path, const JbFile *old, JbError *error)
{
    char *aside = format_text("%.*s.replaced-%08x%s", (int)(extension_of(path) - path), path,
                              (unsigned)checksum_of(old->data, old->size), extension_of(path));
    const bool kept = output_write(aside, old->data, old->size, error);
    char *message = format_text("What was saved earlier, or elsewhere, is kept in %s", aside);
    if (kept)
        frontend_tell(RETRO_LOG_WARN, message);
    free(message);
    free(aside);
    return kept;
}

/* Rewind and run-ahead bring the same change back again and again; it is written once. */
static bool write_copy(Shelf *shelf, const char *path, const JbBuffer *image, JbError *error)
{
    InputFile old = {0};
    const bool exists = access(path, F_OK) == 0;
    bool written = !exists || input_read(path, &old, error);
    const bool same = old.file.data && old.file.size == image->size && !memcmp(old.file.data, image->data, image->size);
    if (written && !same) {
        const bool foreign = exists && checksum_of(old.file.data, old.file.size) != shelf->ancestor;
        written =
            (!foreign || set_aside(path, &old.file, error)) && output_write(path, image->data, image->size, error);
    }
    if (written)
        shelf->ancestor = checksum_of(image->data, image->size);
    input_free(&old);
    return written;
}

/* A save state can bring a medium that is not on the shelf, as does a PCW with no content. It has no copy to go to. */
static void warn_of_stray_changes(Shelf *shelf, const JbMachine *machine)
{
    for (int slot = 0; slot < JB_SLOT_COUNT && !shelf->warned; slot++) {
        shelf->warned = slot != (int)shelf_slot(shelf) && jb_media_status(machine, (JbSlot)slot).changed;
        if (shelf->warned)
            frontend_tell(RETRO_LOG_WARN, "A medium that is not the content's has changed; only a state will keep it");
    }
}

bool shelf_save(Shelf *shelf, JbMachine *machine)
{
    const JbSlot slot = shelf_slot(shelf);
    warn_of_stray_changes(shelf, machine);
    if (!jb_media_status(machine, slot).changed)
        return true;
    JbBuffer image = {0};
    JbError error;
    const bool saved = jb_media_save(machine, slot, &image, &error) &&
                       write_copy(shelf, shelf_current(shelf)->copy_path, &image, &error);
    jb_buffer_free(&image);
    if (saved) {
        jb_media_mark_saved(machine, slot);
    } else if (!shelf->complained) {
        fail(&error, "Changes to %s are not saved: %s", shelf_current(shelf)->label, error.message);
        frontend_tell(RETRO_LOG_ERROR, error.message);
    }
    shelf->complained = !saved;
    return saved;
}

void shelf_save_finally(Shelf *shelf, JbMachine *machine)
{
    shelf->complained = false;
    if (shelf_save(shelf, machine))
        return;
    Medium *medium = shelf_current(shelf);
    const char *folder = getenv("TMPDIR");
    char *path = format_text("%s/%s", folder && *folder ? folder : "/tmp", last_component(medium->copy_path));
    free(medium->copy_path);
    medium->copy_path = path;
    char *message = format_text("The changes to %s are kept in %s", medium->label, path);
    if (shelf_save(shelf, machine))
        frontend_tell(RETRO_LOG_WARN, message);
    free(message);
}

static bool insert(Shelf *shelf, JbMachine *machine)
{
    Medium *medium = shelf_current(shelf);
    InputFile input;
    JbError error;
    const bool inserted =
        medium_read(medium, &input, &error) &&
        (medium->slot == JB_SLOT_COUNT ? fail(&error, "%s: not a disc, tape or cartridge", medium->path)
                                       : jb_media_insert(machine, medium->slot, &input.file, &error));
    input_free(&input);
    if (inserted)
        shelf->ancestor = medium->latest;
    else
        frontend_tell(RETRO_LOG_ERROR, error.message);
    return inserted;
}

bool shelf_set_ejected(Shelf *shelf, JbMachine *machine, bool ejected)
{
    if (ejected == shelf->ejected)
        return true;
    shelf->complained = false;
    if (ejected ? !shelf_save(shelf, machine) : shelf_current(shelf) && !insert(shelf, machine))
        return false;
    if (ejected)
        jb_media_eject(machine, shelf_slot(shelf));
    shelf->ejected = ejected;
    return true;
}
