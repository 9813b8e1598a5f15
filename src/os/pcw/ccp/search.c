/* Finding what a command means: a change of drive, a built-in command, a program or a submit file. */
#include "os/pcw/bdos/parse.h"
#include "os/pcw/ccp/command.h"
#include "os/pcw/loader.h"

#include <string.h>

enum { SEARCH_CHAIN_SIZE = 4, END_OF_CHAIN = 0xFF, TYPE_AT = CPM_ENTRY_NAME + CPM_STEM_SIZE };

typedef struct BuiltIn {
    const char *name, *short_name;
    Progress (*step)(Command *command);
    bool stands_in; /* CP/M has this as a program, so one that is there comes first */
    const char *usage;
} BuiltIn;

static Progress ccp_help(Command *command);

/* Saved states hold a row's number: add rows at the end. */
static const BuiltIn built_ins[] = {
    {"DIR", "DIR", ccp_dir, false, "[files]               lists files"},
    {"DIRSYS", "DIRS", ccp_dirsys, false, "[files]               lists system files"},
    {"ERASE", "ERA", ccp_erase, false, "files                 deletes files"},
    {"RENAME", "REN", ccp_rename, false, "new=old               renames files"},
    {"TYPE", "TYP", ccp_type, false, "file                  shows a text file"},
    {"USER", "USE", ccp_user, false, "number                changes the user number"},
    {"COPY", "COPY", ccp_copy, true, "from to               copies files; to may be a drive or LST:"},
    {"PIP", "PIP", ccp_pip, true, "to=from[,from...]     copies or joins files"},
    {"SHOW", "SHOW", ccp_show, true, "[drive]               shows the free space"},
    {"SUBMIT", "SUBMIT", ccp_submit, true, "file [arguments]      runs the commands in a .SUB file"},
    {"HELP", "HELP", ccp_help, true, "                      shows this list"},
};

static Progress ccp_help(Command *command)
{
    const BuiltIn *row = &built_ins[command->job.count++ % COUNT_OF(built_ins)];
    ccp_print(command, "%-7s%s\r\n", row->name, row->usage);
    if (command->job.count < COUNT_OF(built_ins))
        return STEP_MORE;
    ccp_print(command, "Any other name runs a .COM or .SUB file. A: B: or M: changes the drive.\r\n");
    return STEP_DONE;
}

/* Counted from 1; 0 if there is none. */
static int find_built_in(const char *word, size_t length)
{
    for (size_t i = 0; i < COUNT_OF(built_ins); i++) {
        const BuiltIn *row = &built_ins[i];
        if ((length == strlen(row->name) || length == strlen(row->short_name)) && memcmp(word, row->name, length) == 0)
            return (int)i + 1;
    }
    return 0;
}

/* ---- Programs ---- */

/* Gives where the next name may start. */
static const char *pass_name(Command *command, const char *tail, const char *text, int which)
{
    uint8_t fcb[FCB_SIZE];
    const ParsedName name = pcw_parse_name(text, fcb);
    const int pointer = PASSWORD_POINTERS + 3 * which;
    poke_block(command->guest, which ? SECOND_FCB : FIRST_FCB, fcb, FCB_PASSWORD);
    poke_word(command->guest, pointer, name.password ? DEFAULT_DMA + 1 + (int)(name.password - tail) : 0);
    poke(command->guest, pointer + 2, name.password_length);
    const char *next = pcw_skip_blanks(name.valid ? name.end : name.end + strcspn(name.end, " \t"));
    return *next == ',' || *next == '=' ? next + 1 : next;
}

void ccp_pass_tail(Command *command, int drive, const char *tail)
{
    Guest *guest = command->guest;
    const int length = (int)min_size(strlen(tail), CCP_TAIL_LIMIT);
    poke(guest, PROGRAM_DRIVE, drive + 1);
    fill_memory(guest, FIRST_FCB, 0, TPA_START - FIRST_FCB);
    pass_name(command, tail, pass_name(command, tail, tail, 0), 1);
    poke(guest, DEFAULT_DMA, length);
    poke_block(guest, DEFAULT_DMA + 1, (const uint8_t *)tail, length);
}

Progress ccp_load_program(Command *command, Operand *program, const char *tail)
{
    FileRequest request = {.user = program->user & CPM_LAST_USER};
    memcpy(request.fcb, program->fcb, FCB_SIZE);
    const int result = pcw_load_file(command->guest, &request, TPA_START, &command->program_size);
    if (result == LOAD_NO_ROOM) {
        ccp_print(command, "Cannot load Program\r\n");
        return STEP_FAILED;
    }
    if (result != FILE_DONE)
        return ccp_fail_on_file(command, program, result);
    ccp_pass_tail(command, request.drive, tail);
    return STEP_RUN;
}

/* Looks on the drive that the command names, or else on those of the SCB's search chain. */
static int open_of_type(Command *command, Operand *file, bool has_drive, const char *type)
{
    const uint8_t *chain = pcw_scb(command->guest) + SCB_SEARCH_CHAIN;
    const Operand named = *file;
    int result = FILE_NOT_FOUND;
    if (named.fcb[TYPE_AT] != ' ' && memcmp(named.fcb + TYPE_AT, type, CPM_TYPE_SIZE) != 0)
        return result;
    for (int i = 0; result == FILE_NOT_FOUND && (has_drive ? i < 1 : i < SEARCH_CHAIN_SIZE && chain[i] != END_OF_CHAIN);
         i++) {
        *file = named;
        memcpy(file->fcb + TYPE_AT, type, CPM_TYPE_SIZE);
        if (!has_drive && chain[i])
            file->fcb[FCB_DRIVE] = chain[i];
        result = ccp_open(command, file);
    }
    if (result == FILE_NOT_FOUND)
        *file = named;
    return result;
}

/* ---- Commands ---- */

static int just_log_in(FileCall *call)
{
    (void)call;
    return FILE_DONE;
}

static Progress change_area(Command *command, Operand *area)
{
    uint8_t *scb = pcw_scb(command->guest);
    const int result = ccp_file_call(command, just_log_in, area);
    if (result != FILE_DONE)
        return ccp_fail_on_file(command, area, result);
    scb[SCB_DRIVE] = scb[SCB_CCP_DRIVE] = low_byte(area->fcb[FCB_DRIVE] - 1);
    scb[SCB_USER] = scb[SCB_CCP_USER] = area->user;
    return STEP_DONE;
}

static Progress query(Command *command)
{
    ccp_print(command, "%s?\r\n", command->line);
    return STEP_FAILED;
}

static Progress begin_built_in(Command *command, int row, const char *arguments)
{
    command->job.built_in = low_byte(row);
    command->job.arguments = low_byte((int)(arguments - command->line));
    return STEP_MORE;
}

static Progress begin(Command *command)
{
    Operand file;
    const char *tail = ccp_parse_operand(command, command->line, &file);
    if (!tail || cpm_name_has_wildcard(file.fcb + CPM_ENTRY_NAME))
        return query(command);
    const bool has_drive = memchr(command->line, ':', (size_t)(tail - command->line));
    if (!ccp_has_name(&file))
        return has_drive && !*pcw_skip_blanks(tail) ? change_area(command, &file) : query(command);

    /* Options in brackets are for the program of the same name. */
    const int row = find_built_in(command->line, (size_t)(tail - command->line));
    if (row && !built_ins[row - 1].stands_in && !strchr(tail, '['))
        return begin_built_in(command, row, tail);
    int result = open_of_type(command, &file, has_drive, "COM");
    if (result == FILE_DONE)
        return ccp_load_program(command, &file, tail);
    if (result == FILE_NOT_FOUND)
        result = open_of_type(command, &file, has_drive, "SUB");
    if (result == FILE_DONE)
        return ccp_submit_file(command, &file, tail);
    if (result != FILE_NOT_FOUND)
        return ccp_fail_on_file(command, &file, result);
    return row ? begin_built_in(command, row, tail) : query(command);
}

Progress ccp_step(Command *command)
{
    const size_t row = command->job.built_in;
    return row >= 1 && row <= COUNT_OF(built_ins) ? built_ins[row - 1].step(command) : begin(command);
}
