/* Starts each kind of file as a person at the Spectrum's prompt would. */
#include "machines/zx/spectrum.h"

#include "base/text.h"
#include "machines/tape_bay.h"
#include "media/zx_header.h"
#include "os/zx/text/codes.h"
#include "os/zx/text/listing.h"
#include "os/zx/variables.h"

#include <stdio.h>
#include <string.h>

/* For session_add_action; stored in states. */
enum { ACTION_NAME_ORIGIN = 1 };

enum { MEMORY_END = 0x10000, LONGEST_OWN_LINE = 80 };

/* ---- Lines ---- */

void spectrum_perform(Machine *machine, int action, const uint8_t *data, size_t size)
{
    Spectrum *zx = spectrum_of(machine);
    if (action == ACTION_NAME_ORIGIN) {
        bytes_truncate(&zx->line_origin, 0);
        bytes_append(&zx->line_origin, data, size);
    }
}

void spectrum_refuse_command(Guest *guest, const char *rest)
{
    Spectrum *zx = spectrum_of(guest);
    const char *origin = zx->line_origin.size ? (const char *)zx->line_origin.data : "the command";
    JbError why;
    if (!rest)
        error_set(&why, "%s: the Spectrum's memory has no room for this line", origin);
    else if (*rest)
        error_set(&why, "%s: Sinclair BASIC finds a syntax error at: %s", origin, rest);
    else
        error_set(&why, "%s: Sinclair BASIC finds a syntax error at the end of the line", origin);
    session_reject(&zx->machine, &why);
}

static bool add_command(Machine *machine, const char *text, bool shown, JbError *error)
{
    Bytes line = {0};
    const bool good = zx_tokenise(text, &line, error);
    if (good && line.size) {
        session_add_action(machine, ACTION_NAME_ORIGIN, NULL, 0);
        session_add_line(machine, line.data, line.size, shown);
    }
    bytes_free(&line);
    return good;
}

static bool add_commands(Machine *machine, const char *text, JbError *error)
{
    for (; text; text = strchr(text, '\n') ? strchr(text, '\n') + 1 : NULL)
        if (!add_command(machine, text, true, error))
            return false;
    return true;
}

typedef struct Listing {
    Machine *machine;
    const JbFile *file;
} Listing;

static void add_listed_line(void *context, int file_line, const uint8_t *line, size_t length)
{
    const Listing *listing = context;
    Bytes origin = {0};
    bytes_printf(&origin, "%s:%d", listing->file->name ? listing->file->name : "the listing", file_line);
    session_add_action(listing->machine, ACTION_NAME_ORIGIN, origin.data, origin.size);
    session_add_line(listing->machine, line, length, false);
    bytes_free(&origin);
}

static bool start_listing(Machine *machine, const JbFile *file, JbError *error)
{
    Listing listing = {machine, file};
    return zx_read_listing(file, add_listed_line, &listing, error) && add_command(machine, "RUN", true, error);
}

/* ---- Memory ---- */

static bool start_code(Machine *machine, const JbStart *start, JbError *error)
{
    /* Below this, CLEAR would leave BASIC no room. */
    enum { LOWEST_CLEARED = 24000 };
    const JbFile *file = start->file;
    if (file->size == 0)
        return error_in_file(error, file, "the file is empty");
    if (start->origin < ZX_DISPLAY || file->size > (size_t)(MEMORY_END - start->origin))
        return error_in_file(error, file, "%zu bytes at 0x%04X do not fit the Spectrum's RAM, 0x4000 to 0xFFFF",
                             file->size, start->origin);
    char line[LONGEST_OWN_LINE];
    (void)snprintf(line, sizeof line, start->origin >= LOWEST_CLEARED ? "CLEAR %d" : "CLS", start->origin - 1);
    add_command(machine, line, false, error);
    session_add_load(machine, start->origin, file->data, file->size);
    (void)snprintf(line, sizeof line, "RANDOMIZE USR %d", start->entry);
    return add_command(machine, line, true, error);
}

/* BASIC clears the bottom rows as it starts a command, so the command itself must put the picture there. */
static bool start_screen(Machine *machine, const JbFile *file, JbError *error)
{
    enum { PICTURE = 0x8000, COPIER = PICTURE + ULA_SCREEN_SIZE };
    /* clang-format off */
    static const uint8_t copier[] = {
        0x21, PICTURE & 0xFF, PICTURE >> 8,                 /* LD HL,PICTURE */
        0x11, ZX_DISPLAY & 0xFF, ZX_DISPLAY >> 8,           /* LD DE,ZX_DISPLAY */
        0x01, ULA_SCREEN_SIZE & 0xFF, ULA_SCREEN_SIZE >> 8, /* LD BC,ULA_SCREEN_SIZE */
        0xED, 0xB0, 0xC9,                                   /* LDIR; RET */
    };
    /* clang-format on */
    char line[LONGEST_OWN_LINE];
    session_add_load(machine, PICTURE, file->data, ULA_SCREEN_SIZE);
    session_add_load(machine, COPIER, copier, sizeof copier);
    (void)snprintf(line, sizeof line, "PAUSE USR %d", COPIER);
    return add_command(machine, line, true, error);
}

/* ---- Tapes ---- */

/* LOAD "" passes over everything but a program. A tape with none may still hold code that starts itself. */
static const char *load_command(const Tape *tape)
{
    bool has_code = false;
    for (int block = 0; block < tape->block_count; block++) {
        ZxHeader header;
        TapeData content;
        if (!zx_tape_file(tape, block, &header, &content))
            continue;
        if (header.type == ZX_TYPE_PROGRAM)
            return "LOAD \"\"";
        has_code |= header.type == ZX_TYPE_CODE;
    }
    return has_code ? "LOAD \"\" CODE" : "LOAD \"\"";
}

/* The first choice on the 128K's menu is its tape loader. */
static void choose_tape_loader(Machine *machine)
{
    enum { MENU_WAIT = 2000, PRESS = 100 };
    typist_add(&machine->keyboard, (JbChord){0}, MENU_WAIT, 0);
    typist_add(&machine->keyboard, jb_chord_by_name(machine, "ENTER"), PRESS, PRESS);
    session_begin_program(machine);
}

/* Loaders take the machine for a 128K if BANKM is set, as 128 BASIC leaves it. */
static void set_bank_variable(Machine *machine)
{
    session_add_load(machine, ZX_BANKM, &(uint8_t){PAGING_48K_ROM}, 1);
}

static bool start_tape(Spectrum *zx, const JbStart *start, JbError *error)
{
    Machine *machine = &zx->machine;
    if (start->file->size == 0 && !start->command)
        return error_in_file(error, start->file, "the file is empty");
    if (!tape_bay.insert(&zx->deck, start->file, error))
        return false;
    if (zx->sockets[SOCKET_EDITOR].rom) {
        choose_tape_loader(machine);
        return true;
    }
    if (spectrum_is_128k(zx))
        set_bank_variable(machine);
    if (!start->command)
        add_command(machine, load_command(&zx->deck.tape), true, error);
    return true;
}

/* ---- Cartridges ---- */

static bool is_program(const Cartridge *cartridge, const CartridgeName *name)
{
    const int place = cartridge_find_record(cartridge, name, 0);
    const uint8_t *sector = cartridge_sector(cartridge, max_int(place, 0));
    return place >= 0 && sector[RECORD_FLAGS] & RECORD_IS_SAVED && sector[RECORD_DATA + SAVED_TYPE] == ZX_TYPE_PROGRAM;
}

static int name_length(const CartridgeName *name)
{
    int length = CARTRIDGE_NAME_SIZE;
    while (length > 1 && name->text[length - 1] == ' ')
        length--;
    return length;
}

static bool refuse_cartridge(const JbFile *file, const CartridgeName *programs, int count, JbError *error)
{
    Bytes list = {0};
    for (int i = 0; i < count; i++) {
        bytes_append_text(&list, i ? ", " : "; it has ");
        for (int at = 0; at < name_length(&programs[i]); at++)
            utf8_append(&list, zx_to_unicode(programs[i].text[at]) ? zx_to_unicode(programs[i].text[at]) : '?');
    }
    error_in_file(error, file,
                  "no program is called \"run\", so name the start, as in --command 'LOAD *\"m\";1;\"NAME\"'%s",
                  list.size ? (const char *)list.data : "");
    bytes_free(&list);
    return false;
}

bool spectrum_choose_program(const JbFile *file, const Cartridge *cartridge, CartridgeName *chosen, JbError *error)
{
    *chosen = cartridge_name((const uint8_t *)"run", strlen("run"));
    if (is_program(cartridge, chosen))
        return true;
    CartridgeName names[CARTRIDGE_MOST_SECTORS];
    int programs = 0;
    for (int i = 0, count = cartridge_list(cartridge, names); i < count; i++)
        if (is_program(cartridge, &names[i]))
            names[programs++] = names[i];
    if (programs != 1)
        return refuse_cartridge(file, names, programs, error);
    *chosen = names[0];
    return true;
}

static void add_cartridge_load(Machine *machine, const CartridgeName *name)
{
    Bytes line = {0};
    bytes_printf(&line, "%c*\"m\";1;\"", TOKEN_LOAD);
    for (int at = 0; at < name_length(name); at++)
        bytes_append(&line, name->text[at] == '"' ? (const uint8_t *)"\"\"" : name->text + at,
                     name->text[at] == '"' ? 2 : 1);
    bytes_append_byte(&line, '"');
    session_add_line(machine, line.data, line.size, true);
    bytes_free(&line);
}

static bool start_cartridge(Spectrum *zx, const JbStart *start, JbError *error)
{
    Cartridge cartridge;
    CartridgeName name;
    if (!cartridge_load(&cartridge, start->file, error))
        return false;
    const bool chosen = start->command || spectrum_choose_program(start->file, &cartridge, &name, error);
    cartridge_free(&cartridge);
    if (!chosen || !spectrum_fit_interface1(zx, error) ||
        !jb_media_insert(&zx->machine, JB_MICRODRIVE_1, start->file, error))
        return false;
    if (!start->command)
        add_cartridge_load(&zx->machine, &name);
    return true;
}

static bool start_file(Spectrum *zx, const JbStart *start, JbFileKind kind, JbError *error)
{
    if (start->raw)
        return start_code(&zx->machine, start, error);
    switch (kind) {
    case JB_FILE_LISTING: return start_listing(&zx->machine, start->file, error);
    case JB_FILE_SCREEN: return start_screen(&zx->machine, start->file, error);
    case JB_FILE_TAPE: return start_tape(zx, start, error);
    case JB_FILE_CARTRIDGE: return start_cartridge(zx, start, error);
    case JB_FILE_SNAPSHOT: return spectrum_load_snapshot(zx, start->file, error);
    default: return true;
    }
}

static bool commands_are_good(const char *text, JbError *error)
{
    Bytes line = {0};
    bool good = true;
    for (; text && good; text = strchr(text, '\n') ? strchr(text, '\n') + 1 : NULL)
        good = zx_tokenise(text, &line, error);
    bytes_free(&line);
    return good;
}

bool spectrum_start(Machine *machine, const JbStart *start, JbFileKind kind, JbError *error)
{
    Spectrum *zx = spectrum_of(machine);
    if (zx->sockets[SOCKET_EDITOR].rom && (start->command || (kind != JB_FILE_TAPE && kind != JB_FILE_SNAPSHOT)))
        return error_set(error, "with the 128K's own editor ROM, only tapes and snapshots can be started; "
                                "give the 48K half alone, or use --type");
    return commands_are_good(start->command, error) && start_file(zx, start, kind, error) &&
           add_commands(machine, start->command, error);
}
