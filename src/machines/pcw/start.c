/* Telling the PCW's files, and starting them. */
#include "machines/pcw/pcw.h"

#include "base/text.h"
#include "media/cpm_volume.h"
#include "os/common/folder.h"
#include "os/pcw/ccp/submit.h"
#include "os/pcw/files/folder/folder_drive.h"

#include <stdio.h>
#include <string.h>

/* A stored format. */
enum {
    ACTION_PLACE_FILE = 1, /* a name and the content */
    ACTION_PROGRAM = 2,    /* an origin, an entry and the code */
    ACTION_SUBMIT = 3,     /* lines, with their arguments put in */
};

enum { PROGRAM_HEADER_SIZE = 4, MOST_LISTED = 16 };

/* ---- Recognising ---- */

static Recognition recognise_disc(const JbFile *file)
{
    Recognition found = {EVIDENCE_FORMAT, JB_FILE_DISC, JB_MODEL_ANY};
    Disc disc;
    DiscFormat format;
    if (!disc_load(&disc, file, NULL))
        return found;
    if ((disc_detect_format(&disc, &format) && disc_format_is_pcw(&format)) || pcw_disc_starts_itself(&disc))
        found = (Recognition){EVIDENCE_CONTENT, JB_FILE_DISC, disc.sides > 1 ? JB_PCW8512 : JB_PCW8256};
    disc_free(&disc);
    return found;
}

Recognition pcw_recognise(const JbFile *file)
{
    if (disc_recognise(file))
        return recognise_disc(file);
    if (file_has_extension(file, "com"))
        return (Recognition){EVIDENCE_FORMAT, JB_FILE_PROGRAM, JB_PCW8256};
    if (file_has_extension(file, "sub"))
        return (Recognition){EVIDENCE_FORMAT, JB_FILE_LISTING, JB_PCW8256};
    return file_has_extension(file, "dsk") ? (Recognition){EVIDENCE_NAME, JB_FILE_DISC, JB_MODEL_ANY}
                                           : (Recognition){0};
}

/* ---- Lines ---- */

/* Gives where the line ends, or NULL. */
static const char *encode_line(const char *text, const char *ends, Bytes *line, JbError *error)
{
    while (*text && !strchr(ends, *text)) {
        const uint32_t character = utf8_next(&text);
        const int code = character == '\t' || character == '\n' ? ' ' : pcw_from_unicode(character);
        if (code < 0) {
            error_set(error, "the PCW has no character U+%04X for a command line", (unsigned)character);
            return NULL;
        }
        bytes_append_byte(line, code);
    }
    return text;
}

static bool add_lines(Machine *machine, const char *text, JbError *error)
{
    while (text && *text) {
        Bytes line = {0};
        text = encode_line(text, "\r\n", &line, error);
        const size_t length = line.size;
        if (length)
            session_add_line(machine, line.data, length, true);
        bytes_free(&line);
        if (!text || (length > CCP_LINE_LIMIT &&
                      !error_set(error, "a command has %zu characters, and CP/M takes %d", length, CCP_LINE_LIMIT)))
            return false;
        text += *text != '\0';
    }
    return true;
}

static bool add_command(Machine *machine, const char *command, const char *arguments, JbError *error)
{
    Bytes line = {0};
    bytes_printf(&line, arguments && *arguments ? "%s " : "%s", command);
    bool good = !arguments || encode_line(arguments, "", &line, error);
    const size_t tail = line.size - min_size(line.size, strlen(command));
    if (good && tail > CCP_TAIL_LIMIT)
        good = error_set(error, "the arguments have %zu characters, and a CP/M program can be given %d", tail - 1,
                         CCP_TAIL_LIMIT - 1);
    session_add_line(machine, line.data, line.size, true);
    bytes_free(&line);
    return good;
}

/* ---- Programs and submit files ---- */

/* Puts the file on drive A:, and gives the name that it has there. */
static void place_file(Machine *machine, const JbFile *file, char stem[CPM_NAME_TEXT_SIZE])
{
    uint8_t name[CPM_NAME_SIZE];
    Bytes action = {0};
    folder_short_name(file_base_name(file), name);
    if (name[0] == ' ')
        name[0] = '-';
    bytes_append(&action, name, CPM_NAME_SIZE);
    bytes_append(&action, file->data, file->size);
    session_add_action(machine, ACTION_PLACE_FILE, action.data, action.size);
    bytes_free(&action);
    cpm_name_text(name, stem);
    stem[strcspn(stem, ".")] = '\0';
}

static bool start_program(Machine *machine, const JbStart *start, JbError *error)
{
    const JbFile *file = start->file;
    const int origin = start->raw ? start->origin : TPA_START;
    char stem[CPM_NAME_TEXT_SIZE] = "CODE";
    Bytes action = {0};
    if (file->size == 0)
        return error_in_file(error, file, "the file is empty");
    if (origin < TPA_START || origin > LOADER_PAGE || file->size > (size_t)(LOADER_PAGE - origin))
        return error_in_file(error, file, "its %zu bytes at 0x%04X do not fit in CP/M's TPA, from 0x%04X to 0x%04X",
                             file->size, origin, TPA_START, LOADER_PAGE);
    if (!start->raw)
        place_file(machine, file, stem);
    bytes_append_le16(&action, origin);
    bytes_append_le16(&action, start->raw ? start->entry : TPA_START);
    bytes_append(&action, file->data, file->size);
    while (!start->raw && !action.failed && (action.size - PROGRAM_HEADER_SIZE) % CPM_RECORD_SIZE)
        bytes_append_byte(&action, CPM_END_OF_TEXT);
    session_add_action(machine, ACTION_PROGRAM, action.data, action.size);
    bytes_free(&action);
    return add_command(machine, stem, start->arguments, error);
}

/* A comment may hold any character. */
static bool encode_submitted(const char *text, const JbFile *file, Bytes *lines, JbError *error)
{
    for (int line = 1; *text; line++) {
        const bool comment = text[strspn(text, " \t")] == ';';
        for (uint32_t character = 0; *text && character != '\n';) {
            character = utf8_next(&text);
            const int code = character <= ASCII_DEL ? (int)character : pcw_from_unicode(character);
            if (code < 0 && !comment)
                return error_in_file(error, file, "line %d: the PCW has no character U+%04X", line,
                                     (unsigned)character);
            bytes_append_byte(lines, code < 0 ? '?' : code);
        }
    }
    return true;
}

static bool start_submit_file(Machine *machine, const JbStart *start, JbError *error)
{
    Bytes text = {0}, expanded = {0}, lines = {0};
    bool good = text_decode(start->file, &text, error);
    pcw_submit_expand(text.data ? (const char *)text.data : "", start->arguments ? start->arguments : "", &expanded);
    if (good && expanded.size > SUBMIT_ROOM)
        good = error_in_file(error, start->file, "a submit file may hold %d bytes", SUBMIT_ROOM);
    good = good && encode_submitted(expanded.data ? (const char *)expanded.data : "", start->file, &lines, error);
    session_add_action(machine, ACTION_SUBMIT, lines.data, lines.size);
    session_add_line(machine, (const uint8_t *)"", 0, true);
    bytes_free(&text);
    bytes_free(&expanded);
    bytes_free(&lines);
    return good;
}

static void place_on_blank_disc(Pcw *pcw, const uint8_t *name, const uint8_t *data, size_t size)
{
    CpmVolume volume;
    Disc *disc = pcw_use_unit(&pcw->machine.guest, 0).disc;
    if (!disc || !cpm_volume_open(&volume, disc, NULL, NULL))
        return;
    cpm_volume_write(&volume, 0, name, data, size, NULL);
    cpm_volume_close(&volume);
    disc->changed = false;
}

/* The user's own disc is left as it is. */
void pcw_perform(Machine *machine, int action, const uint8_t *data, size_t size)
{
    Pcw *pcw = pcw_of(machine);
    if (action == ACTION_PLACE_FILE && size >= CPM_NAME_SIZE) {
        if (pcw->services.folder)
            folder_drive_lend(pcw->services.folder, data, data + CPM_NAME_SIZE, size - CPM_NAME_SIZE);
        else if (!pcw->bays[0].ever_loaded)
            place_on_blank_disc(pcw, data, data + CPM_NAME_SIZE, size - CPM_NAME_SIZE);
    } else if (action == ACTION_PROGRAM && size > PROGRAM_HEADER_SIZE) {
        bytes_free(&pcw->program.code);
        pcw->program.origin = load_le16(data);
        pcw->program.entry = load_le16(data + 2);
        bytes_append(&pcw->program.code, data + PROGRAM_HEADER_SIZE, size - PROGRAM_HEADER_SIZE);
    } else if (action == ACTION_SUBMIT && size) {
        pcw_submit_queue(&machine->guest, data, size);
    }
}

/* ---- Discs ---- */

static bool is_program(const CpmFile *file)
{
    return file->user == 0 && cpm_name_matches((const uint8_t *)"????????COM", file->name);
}

static bool refuse_disc(const CpmVolume *volume, const JbFile *image, JbError *error)
{
    Bytes names = {0};
    int count = 0;
    for (int i = 0; i < volume->file_count; i++) {
        char name[CPM_NAME_TEXT_SIZE];
        cpm_name_text(volume->files[i].name, name);
        if (is_program(&volume->files[i]) && ++count <= MOST_LISTED)
            bytes_printf(&names, "%s%s", count > 1 ? ", " : "", name);
    }
    if (count > MOST_LISTED)
        bytes_printf(&names, " and %d more", count - MOST_LISTED);
    if (names.data)
        error_in_file(error, image, "the disc has several programs that could start it: %s. Choose with --command NAME",
                      (const char *)names.data);
    else
        error_in_file(error, image,
                      "nothing on the disc can be started: it has no boot sector, PROFILE.SUB or .COM file. To insert "
                      "it anyway, use --disc");
    bytes_free(&names);
    return false;
}

/* PROFILE.SUB, as CP/M would run it; else the only program, or the one that is named like the image. */
static bool choose_program(const CpmVolume *volume, const JbFile *image, char command[CPM_NAME_TEXT_SIZE])
{
    uint8_t like_image[CPM_NAME_SIZE];
    const CpmFile *chosen = cpm_volume_find(volume, 0, (const uint8_t *)"PROFILE SUB"), *last = NULL;
    int count = 0;
    folder_short_name(file_base_name(image), like_image);
    for (int i = 0; !chosen && i < volume->file_count; i++) {
        if (!is_program(&volume->files[i]))
            continue;
        last = &volume->files[i];
        count++;
        if (memcmp(last->name, like_image, CPM_STEM_SIZE) == 0)
            chosen = last;
    }
    if (chosen || count == 1)
        cpm_name_text((chosen ? chosen : last)->name, command);
    return chosen || count == 1;
}

static bool choose_disc_start(Machine *machine, Disc *disc, const JbStart *start, JbError *error)
{
    CpmVolume volume;
    JbError cause;
    char command[CPM_NAME_TEXT_SIZE];
    if (!cpm_volume_open(&volume, disc, NULL, &cause))
        return error_in_file(error, start->file, "the disc does not start itself, and %s", cause.message);
    const bool chosen = choose_program(&volume, start->file, command) || refuse_disc(&volume, start->file, error);
    cpm_volume_close(&volume);
    if (chosen && pcw_of(machine)->services.folder)
        session_add_line(machine, (const uint8_t *)"B:", 2, true);
    if (chosen)
        machine_note(machine, "%s: starting %s", start->file->name, command);
    return chosen && add_command(machine, command, start->arguments, error);
}

static bool start_disc(Machine *machine, const JbStart *start, JbError *error)
{
    Disc disc;
    if (!disc_load(&disc, start->file, error))
        return false;
    const bool boots = !start->command && pcw_disc_starts_itself(&disc);
    const bool good = boots || (start->command ? add_lines(machine, start->command, error)
                                               : choose_disc_start(machine, &disc, start, error));
    disc_free(&disc);
    if (!good || !jb_media_insert(machine, JB_DRIVE_A, start->file, error))
        return false;
    pcw_of(machine)->boots_disc = boots;
    if (boots)
        jb_reset(machine);
    return true;
}

static bool start_file(Machine *machine, const JbStart *start, JbFileKind kind, JbError *error)
{
    if (kind == JB_FILE_DISC)
        return start_disc(machine, start, error);
    if (start->file && !(kind == JB_FILE_LISTING ? start_submit_file : start_program)(machine, start, error))
        return false;
    return add_lines(machine, start->command, error);
}

/* A disc's own system has no prompt that would take the script. */
bool pcw_start(Machine *machine, const JbStart *start, JbFileKind kind, JbError *error)
{
    Pcw *pcw = pcw_of(machine);
    if (!start_file(machine, start, kind, error))
        return false;
    if (!pcw->runs_cpm && machine->session.script.size) {
        pcw->boots_disc = false;
        pcw_restart(pcw);
    }
    return true;
}
