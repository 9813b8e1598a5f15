#include "machines/cpc/start.h"

#include "base/text.h"
#include "machines/cpc/snapshot.h"
#include "machines/tape_bay.h"
#include "media/amsdos_header.h"
#include "os/cpc/basic/basic.h"
#include "os/cpc/basic/listing.h"
#include "os/cpc/characters.h"

#include <stdio.h>
#include <string.h>

/* Steps of the session's script, and so part of a saved state. */
enum {
    ACTION_INSTALL_BASIC = 0, /* a file's name, a NUL, and a tokenised program */
    ACTION_MAKE_PENDING = 1,  /* a file with its header */
};

enum { LONGEST_LINE = 255, SCREEN_START = 0xC000, SMALLEST_SCREEN = 16000, PROGRAM_IN_RAM = 0xFF };

/* Below this, code would lie in what BASIC needs in order to call it. */
enum { LOWEST_CALLABLE = 0x180 };

/* ---- Recognising ---- */

static bool is_screen(const AmsdosHeader *header)
{
    const bool fills_screen = header->load == SCREEN_START && header->length >= SMALLEST_SCREEN;
    return (header->type & AMSDOS_TYPE_KIND_MASK) == AMSDOS_TYPE_SCREEN ||
           ((header->type & AMSDOS_TYPE_KIND_MASK) == AMSDOS_TYPE_BINARY && fills_screen && !header->entry);
}

static Evidence disc_evidence(const JbFile *file)
{
    Disc disc;
    DiscFormat format;
    if (!disc_load(&disc, file, NULL))
        return EVIDENCE_FORMAT;
    const bool ours = disc_detect_format(&disc, &format) && format.first_sector > 1;
    disc_free(&disc);
    return ours ? EVIDENCE_CONTENT : EVIDENCE_FORMAT;
}

Recognition cpc_recognise(const JbFile *file)
{
    JbModel model;
    AmsdosHeader header;
    if (cpc_snapshot_recognise(file, &model))
        return (Recognition){EVIDENCE_CONTENT, JB_FILE_SNAPSHOT, model};
    if (disc_recognise(file))
        return (Recognition){disc_evidence(file), JB_FILE_DISC, JB_MODEL_ANY};
    if (amsdos_header_parse(file->data, file->size, &header))
        return (Recognition){EVIDENCE_CONTENT, is_screen(&header) ? JB_FILE_SCREEN : JB_FILE_PROGRAM, JB_MODEL_ANY};
    const Evidence tape = tape_bay_evidence(file, TAPE_OWNER_CPC, "cdt");
    if (tape != EVIDENCE_NONE)
        return (Recognition){tape, JB_FILE_TAPE, JB_CPC464};
    if (cpc_basic_looks_like_listing(file))
        return (Recognition){EVIDENCE_FORMAT, JB_FILE_LISTING, JB_MODEL_ANY};
    if (file_has_extension(file, "dsk"))
        return (Recognition){EVIDENCE_NAME, JB_FILE_DISC, JB_MODEL_ANY};
    if (file_has_extension(file, "bas"))
        return (Recognition){EVIDENCE_NAME, JB_FILE_LISTING, JB_MODEL_ANY};
    if (cpc_basic_looks_like_program(file))
        return (Recognition){EVIDENCE_GUESS, JB_FILE_LISTING, JB_MODEL_ANY};
    return (Recognition){0};
}

/* ---- Lines for the prompt ---- */

static void add_line(Cpc *cpc, const char *line)
{
    session_add_line(&cpc->machine, (const uint8_t *)line, strlen(line), false);
}

static void add_line_with_address(Cpc *cpc, const char *statement, int address)
{
    char line[CPC_COMMAND_SIZE];
    snprintf(line, sizeof line, "%s &%04X", statement, (unsigned)address);
    add_line(cpc, line);
}

static bool add_commands(Cpc *cpc, const char *text, JbError *error)
{
    while (text && *text) {
        uint8_t line[LONGEST_LINE];
        size_t length = 0;
        for (uint32_t character; (character = utf8_next(&text)) && character != '\n';) {
            const int code = cpc_character_from_unicode(character);
            if (code < 0)
                return error_set(error, "the command has a character that the CPC lacks, U+%04X", (unsigned)character);
            if (length == LONGEST_LINE)
                return error_set(error, "the command is longer than the %d characters of a line", LONGEST_LINE);
            if (character != '\r')
                line[length++] = low_byte(code);
        }
        session_add_line(&cpc->machine, line, length, true);
    }
    return true;
}

/* ---- BASIC programs ---- */

static bool start_basic(Cpc *cpc, const JbStart *start, const Bytes *program, JbError *error)
{
    const char *name = start->file->name ? start->file->name : "";
    Bytes action = {0};
    bytes_append(&action, name, strlen(name) + 1);
    bytes_append(&action, program->data, program->size);
    const bool made = !action.failed && !program->failed;
    if (made) {
        session_add_action(&cpc->machine, ACTION_INSTALL_BASIC, action.data, action.size);
        add_line(cpc, "CLS:RUN");
    }
    bytes_free(&action);
    return made || error_set(error, "out of memory");
}

static void install_basic(Cpc *cpc, const uint8_t *data, size_t size)
{
    const uint8_t *name_end = size ? memchr(data, 0, size) : NULL;
    if (!name_end)
        return;
    const JbFile program = {(const char *)data, name_end + 1, size - (size_t)(name_end + 1 - data)};
    if (cpc_basic_install_program(&cpc->machine.guest, program.data, program.size))
        return;
    JbError why;
    error_in_file(&why, &program, "the program's %zu bytes do not fit in BASIC's memory", program.size);
    session_reject(&cpc->machine, &why);
}

static bool start_listing(Cpc *cpc, const JbStart *start, JbError *error)
{
    Bytes program = {0};
    const bool tokenised = cpc_basic_looks_like_program(start->file);
    if (tokenised)
        bytes_append(&program, start->file->data, start->file->size);
    const bool started =
        (tokenised || cpc_basic_read_listing(start->file, cpc->machine.guest.model, &program, error)) &&
        start_basic(cpc, start, &program, error);
    bytes_free(&program);
    return started;
}

static bool start_tokenised(Cpc *cpc, const JbStart *start, const AmsdosHeader *header, JbError *error)
{
    Bytes program = {0};
    bytes_append(&program, start->file->data + AMSDOS_HEADER_SIZE, header->length);
    if (header->type & AMSDOS_TYPE_PROTECTED)
        amsdos_scramble(program.data, program.size, 0);
    const bool started = start_basic(cpc, start, &program, error);
    bytes_free(&program);
    return started;
}

/* ---- Machine code ---- */

/* Code may load over BASIC's own workspace, and a picture where the command is echoed. So the command calls the
 * firmware, and the file is loaded only as that call begins. */
static bool start_pending(Cpc *cpc, const AmsdosHeader *header, const uint8_t *data, JbError *error)
{
    Bytes action = {0};
    uint8_t *place = bytes_extend(&action, AMSDOS_HEADER_SIZE + header->length);
    if (!place)
        return error_set(error, "out of memory");
    AmsdosHeader plain = *header;
    plain.type &= AMSDOS_TYPE_KIND_MASK;
    amsdos_header_build(&plain, place);
    memcpy(place + AMSDOS_HEADER_SIZE, data, header->length);
    if (header->type & AMSDOS_TYPE_PROTECTED)
        amsdos_scramble(place + AMSDOS_HEADER_SIZE, header->length, 0);
    session_add_action(&cpc->machine, ACTION_MAKE_PENDING, action.data, action.size);
    add_line_with_address(cpc, "CLS:CALL", is_screen(header) ? KM_WAIT_KEY : MC_START_PROGRAM);
    bytes_free(&action);
    return true;
}

static bool load_pending(Cpc *cpc, bool screen, AmsdosHeader *header)
{
    Bytes *pending = &cpc->pending;
    if (!amsdos_header_parse(pending->data, pending->size, header) || is_screen(header) != screen)
        return false;
    poke_block(&cpc->machine.guest, header->load, pending->data + AMSDOS_HEADER_SIZE,
               (int)min_size(pending->size - AMSDOS_HEADER_SIZE, CPC_BANK_SIZE));
    bytes_free(pending);
    return true;
}

void cpc_start_pending_program(Cpc *cpc)
{
    AmsdosHeader header;
    if (!load_pending(cpc, false, &header))
        return;
    cpc->machine.guest.hl = header.entry;
    cpc->machine.guest.c = PROGRAM_IN_RAM;
}

void cpc_show_pending_screen(Cpc *cpc)
{
    AmsdosHeader header;
    load_pending(cpc, true, &header);
}

static bool check_fit(const JbFile *file, int address, size_t size, JbError *error)
{
    if (size == 0)
        return error_in_file(error, file, "the file is empty");
    if ((size_t)address + size > CPC_BANK_SIZE)
        return error_in_file(error, file, "its %zu bytes do not fit in memory at 0x%04X", size, (unsigned)address);
    return true;
}

static bool start_raw(Cpc *cpc, const JbStart *start, JbError *error)
{
    const uint8_t *data = start->file->data;
    size_t size = start->file->size;
    AmsdosHeader header;
    if (amsdos_header_parse(data, size, &header) && header.length <= size - AMSDOS_HEADER_SIZE) {
        machine_note(&cpc->machine, "%s has an AMSDOS header, which is not loaded", file_base_name(start->file));
        data += AMSDOS_HEADER_SIZE;
        size = header.length;
    }
    if (!check_fit(start->file, start->origin, size, error))
        return false;
    if (start->origin < LOWEST_CALLABLE) {
        machine_note(&cpc->machine, "BASIC cannot call code that loads below 0x%04X, so it starts as with RUN\"",
                     LOWEST_CALLABLE);
        header = (AmsdosHeader){
            .type = AMSDOS_TYPE_BINARY, .load = start->origin, .entry = start->entry, .length = (uint32_t)size};
        return start_pending(cpc, &header, data, error);
    }
    add_line_with_address(cpc, "MEMORY", start->origin - 1);
    session_add_load(&cpc->machine, start->origin, data, size);
    add_line_with_address(cpc, "CLS:CALL", start->entry);
    return true;
}

static bool start_with_header(Cpc *cpc, const JbStart *start, JbError *error)
{
    const JbFile *file = start->file;
    AmsdosHeader header;
    amsdos_header_parse(file->data, file->size, &header);
    if (header.length > file->size - AMSDOS_HEADER_SIZE)
        return error_in_file(error, file, "the file is truncated: its header promises %u bytes, and %zu follow",
                             (unsigned)header.length, file->size - AMSDOS_HEADER_SIZE);
    const int kind = header.type & AMSDOS_TYPE_KIND_MASK;
    if (kind == AMSDOS_TYPE_BASIC)
        return start_tokenised(cpc, start, &header, error);
    if (kind != AMSDOS_TYPE_BINARY && !is_screen(&header))
        return error_in_file(error, file, "its header gives type 0x%02X, which is no program", header.type);
    if (!header.entry && !is_screen(&header))
        return error_in_file(error, file, "its header gives no entry address; to call it, give --org 0x%04X",
                             header.load);
    return check_fit(file, header.load, header.length, error) &&
           start_pending(cpc, &header, file->data + AMSDOS_HEADER_SIZE, error);
}

/* ---- Media ---- */

/* A disc interface is fitted with the power off. */
static bool connect_disc_interface(Cpc *cpc, JbError *error)
{
    if (cpc->disc_interface)
        return true;
    if (!cpc_fit_disc_interface(cpc, error))
        return false;
    if (cpc_now(cpc)) {
        guest_reset(&cpc->machine.guest);
        cpc_system.reset(&cpc->machine);
    }
    return true;
}

static bool start_disc(Cpc *cpc, const JbStart *start, JbError *error)
{
    Disc disc;
    DiscStart chosen;
    if (!disc_load(&disc, start->file, error))
        return false;
    if ((!start->command && !cpc_choose_disc_start(&disc, start->file, &chosen, error)) ||
        !connect_disc_interface(cpc, error)) {
        disc_free(&disc);
        return false;
    }
    drive_insert(&cpc->fdc.drives[0], &disc);
    if (!start->command) {
        machine_note(&cpc->machine, "starting with %s, as %s; --command gives another start", chosen.command,
                     chosen.reason);
        add_line(cpc, chosen.command);
    }
    return true;
}

/* The "!" spares the key that the cassette manager would ask for. */
static bool start_tape(Cpc *cpc, const JbStart *start, JbError *error)
{
    if (start->file->size == 0 && !start->command)
        return error_in_file(error, start->file, "the tape is blank");
    if (!tape_bay.insert(&cpc->deck, start->file, error))
        return false;
    cpc->tape_started = !start->command;
    if (cpc->disc_interface)
        add_line(cpc, "|TAPE");
    if (!start->command)
        add_line(cpc, "RUN\"!");
    return true;
}

static bool start_file(Cpc *cpc, const JbStart *start, JbFileKind kind, JbError *error)
{
    if (start->raw)
        return start_raw(cpc, start, error);
    switch (kind) {
    case JB_FILE_LISTING: return start_listing(cpc, start, error);
    case JB_FILE_DISC: return start_disc(cpc, start, error);
    case JB_FILE_TAPE: return start_tape(cpc, start, error);
    case JB_FILE_SNAPSHOT: return cpc_snapshot_load(cpc, start, error);
    default: return start_with_header(cpc, start, error);
    }
}

/* The commands are tried first, so that a bad one leaves the machine as it was. */
bool cpc_start(Machine *machine, const JbStart *start, JbFileKind kind, JbError *error)
{
    Cpc *cpc = cpc_of(machine);
    const size_t before = machine->session.script.size;
    if (start->arguments)
        return error_set(error, "only a CP/M program takes arguments, and a CPC has no built-in CP/M");
    if (!add_commands(cpc, start->command, error))
        return false;
    if (!start->file)
        return true;
    bytes_truncate(&machine->session.script, before);
    return start_file(cpc, start, kind, error) && add_commands(cpc, start->command, error);
}

void cpc_perform(Machine *machine, int action, const uint8_t *data, size_t size)
{
    Cpc *cpc = cpc_of(machine);
    if (action == ACTION_INSTALL_BASIC) {
        install_basic(cpc, data, size);
    } else if (action == ACTION_MAKE_PENDING) {
        bytes_free(&cpc->pending);
        bytes_append(&cpc->pending, data, size);
    }
}
