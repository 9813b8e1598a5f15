/* The prompt: where lines come from, splitting them into commands, and tidying up after each. */
#include "os/pcw/ccp/ccp.h"

#include "base/text.h"
#include "os/pcw/bdos/bdos.h"
#include "os/pcw/bdos/console.h"
#include "os/pcw/bdos/parse.h"
#include "os/pcw/ccp/command.h"
#include "os/pcw/ccp/submit.h"
#include "os/pcw/keyboard/keyboard.h"
#include "os/pcw/loader.h"
#include "os/pcw/terminal/terminal.h"

#include <stdio.h>
#include <string.h>

enum { BDOS_CONSOLE_INPUT = 1, BDOS_READ_LINE = 10, BDOS_PRINT_BLOCK = 111, BDOS_LIST_BLOCK = 112 };
enum { COST_COMMAND = MICROSECONDS(2000) };

typedef struct Ccp {
    uint8_t running;               /* a command has begun and not ended */
    uint8_t failed;                /* some command of this line, or of the submit files that it started, has failed */
    uint8_t typed;                 /* the line came from the keyboard */
    uint8_t ran_program;           /* the next prompt gets a new line */
    uint8_t line[COMMAND_SIZE];    /* the commands still to come, ended by a zero */
    uint8_t command[COMMAND_SIZE]; /* the one in hand, likewise */
    Job job;
} Ccp;

_Static_assert(CCP_WORKSPACE + sizeof(Ccp) <= SUBMIT_WORKSPACE, "the command processor's workspace is too small");

static Ccp *ccp_of(const Guest *guest)
{
    return pcw_physical(guest, CCP_WORKSPACE);
}

/* The RSXs of SUBMIT and PUT leave alone any call that comes from above them, so with RSXs about the call is made from
 * the TPA, where the original's command processor lives. */
static Step call_bdos(Guest *guest, int function, int parameter, int then)
{
    static const uint8_t relay[] = {OPCODE_CALL, BDOS_VECTOR, 0, OPCODE_RET};
    guest->sp = CCP_STACK;
    guest->c = low_byte(function);
    guest->de = to_word(parameter);
    if (!pcw_loader_is_resident(guest))
        return call(guest, BDOS_VECTOR, then);
    poke_block(guest, TPA_START, relay, sizeof relay);
    return call(guest, TPA_START, then);
}

static Step send_text(Guest *guest, int function, const void *text, size_t length, int then)
{
    memcpy(pcw_common(guest, CCP_TEXT), text, length);
    store_le16(pcw_common(guest, CCP_TEXT_BLOCK), CCP_TEXT);
    store_le16(pcw_common(guest, CCP_TEXT_BLOCK + 2), (int)length);
    return length ? call_bdos(guest, function, CCP_TEXT_BLOCK, then) : jump(guest, then);
}

static Step print(Guest *guest, const char *text, int then)
{
    return send_text(guest, BDOS_PRINT_BLOCK, text, strlen(text), then);
}

static int return_code(const Guest *guest)
{
    return load_le16(pcw_scb(guest) + SCB_RETURN_CODE);
}

/* ---- The prompt ---- */

static Step cold_start(Guest *guest)
{
    const PcwServices *services = pcw_services(guest);
    char text[STEP_TEXT_SIZE];
    guest_report(guest, EVENT_PROMPT);
    pcw_scb(guest)[SCB_START_FLAGS] = START_DONE;
    snprintf(text, sizeof text,
             "Jumpblock for CP/M Plus programs\r\n61K TPA, %s, %dK drive M:. HELP lists the commands.\r\n\r\n",
             services->folder                    ? "a folder as A:"
             : services->has_second_drive(guest) ? "2 disc drives"
                                                 : "1 disc drive",
             (services->blocks - BLOCK_MEMORY_DISC) * PCW_BLOCK_SIZE / 1024);
    return print(guest, text, CCP_PROMPT);
}

static Step prompt(Guest *guest)
{
    uint8_t *scb = pcw_scb(guest);
    char user[4] = "", text[16];
    pcw_terminal_set_written_at_will(guest, false);
    guest_report(guest, EVENT_PROMPT);
    scb[SCB_CCP_FLAGS] |= CCP_READING;
    if (scb[SCB_USER])
        snprintf(user, sizeof user, "%d", scb[SCB_USER]);
    snprintf(text, sizeof text, "%s%s%c>", ccp_of(guest)->ran_program || scb[SCB_CONSOLE_COLUMN] ? "\r\n" : "", user,
             'A' + scb[SCB_DRIVE] % DRIVE_LETTERS);
    ccp_of(guest)->ran_program = false;
    return print(guest, text, CCP_READ_LINE);
}

/* Takes the first command of Ccp.line. A program from the host gets its whole line, whatever is in it. */
static void split_command(Guest *guest)
{
    Ccp *ccp = ccp_of(guest);
    const bool whole = pcw_services(guest)->program->code.size || ccp->line[0] == ';';
    int from = 0, to = 0;
    ccp->line[CCP_LINE_LIMIT] = 0;
    while (ccp->line[from]) {
        const uint8_t byte = ccp->line[from++];
        if (byte == '!' && !whole && ccp->line[from] != '!')
            break;
        from += byte == '!' && !whole;
        ccp->command[to++] = byte;
    }
    while (ccp->line[from] && to > 0 && ccp->command[to - 1] == ' ')
        to--;
    ccp->command[to] = 0;
    while (ccp->line[from] == ' ')
        from++;
    memmove(ccp->line, ccp->line + from, (size_t)(COMMAND_SIZE - from));
}

static Step echo_command(Guest *guest)
{
    char text[STEP_TEXT_SIZE];
    split_command(guest);
    snprintf(text, sizeof text, "%.*s\r\n", CCP_LINE_LIMIT, (const char *)ccp_of(guest)->command);
    return print(guest, text, CCP_LINE_ECHOED);
}

static Step read_line(Guest *guest)
{
    Ccp *ccp = ccp_of(guest);
    if (ccp->line[0])
        return echo_command(guest);
    int length = pcw_submit_take_line(guest, ccp->line);
    if (pcw_files_must_wait(guest)) {
        ccp->line[0] = 0;
        return pcw_files_wait(guest, CCP_READ_LINE);
    }
    if (length < 0 && !(pcw_scb(guest)[SCB_CCP_FLAGS] & CCP_FED_BY_RSX)) {
        ccp->failed = false;
        length = guest_take_command(guest, ccp->line, CCP_LINE_LIMIT);
    }
    ccp->typed = false;
    ccp->line[max_int(length, 0)] = 0;
    if (length >= 0)
        return echo_command(guest);
    *pcw_common(guest, CCP_LINE) = CCP_LINE_LIMIT;
    return call_bdos(guest, BDOS_READ_LINE, CCP_LINE, CCP_LINE_READ);
}

static Step line_read(Guest *guest)
{
    Ccp *ccp = ccp_of(guest);
    const uint8_t *buffer = pcw_common(guest, CCP_LINE);
    const size_t length = min_size(buffer[1], CCP_LINE_LIMIT);
    memcpy(ccp->line, buffer + 2, length);
    ccp->line[length] = 0;
    ccp->typed = !pcw_keyboard_last_was_from_host(guest);
    split_command(guest);
    return print(guest, "\r\n", CCP_LINE_ECHOED);
}

/* A command after a colon is left out if the one before it failed. */
static Step line_echoed(Guest *guest)
{
    Ccp *ccp = ccp_of(guest);
    ccp->command[CCP_LINE_LIMIT] = 0;
    const char *text = pcw_skip_blanks((const char *)ccp->command);
    const bool conditional = *text == ':';
    if (!text[conditional] || *text == ';' || (conditional && return_code(guest) >= RETURN_FAILURE))
        return jump(guest, CCP_PROMPT);
    memmove(ccp->command, text + conditional, strlen(text + conditional) + 1);
    store_le16(pcw_scb(guest) + SCB_RETURN_CODE, 0);
    guest_report(guest, EVENT_COMMAND);
    pcw_terminal_end_recorded_line(guest);
    return jump(guest, CCP_EXECUTE);
}

/* ---- Running a command ---- */

static void capitalised_command(const Guest *guest, char line[COMMAND_SIZE])
{
    const uint8_t *command = ccp_of(guest)->command;
    int start = 0;
    while (start < CCP_LINE_LIMIT && (command[start] == ' ' || command[start] == '\t'))
        start++;
    memset(line, 0, COMMAND_SIZE);
    for (int i = start; i < CCP_LINE_LIMIT && command[i]; i++)
        line[i - start] = (char)ascii_upper(command[i]);
}

static void hand_over_to_program(Guest *guest)
{
    ccp_of(guest)->ran_program = true;
}

static Step cannot_load(Guest *guest)
{
    store_le16(pcw_scb(guest) + SCB_RETURN_CODE, RETURN_FAILURE);
    return print(guest, "Cannot load Program\r\n", WARM_BOOT_VECTOR);
}

static Step run_host_program(Guest *guest)
{
    char line[COMMAND_SIZE];
    PcwProgram *program = pcw_services(guest)->program;
    const int size = (int)min_size(program->code.size, UINT16_MAX);
    const bool fits = program->origin + size <= pcw_load_limit(guest);
    capitalised_command(guest, line);
    ccp_pass_tail(&(Command){.guest = guest}, pcw_scb(guest)[SCB_DRIVE], line + strcspn(line, " "));
    if (fits)
        poke_block(guest, program->origin, program->code.data, size);
    bytes_free(&program->code);
    hand_over_to_program(guest);
    if (!fits)
        return cannot_load(guest);
    return program->origin == TPA_START && program->entry == TPA_START ? pcw_start_program(guest, size)
                                                                       : pcw_enter_program(guest, program->entry);
}

static Step execute(Guest *guest)
{
    Ccp *ccp = ccp_of(guest);
    ccp->running = true;
    ccp->job = (Job){0};
    pcw_scb(guest)[SCB_CCP_FLAGS] &= low_byte(~CCP_READING);
    charge(guest, COST_COMMAND);
    return pcw_services(guest)->program->code.size ? run_host_program(guest) : jump(guest, CCP_JOB_STEP);
}

static Step take_step(Guest *guest)
{
    char line[COMMAND_SIZE];
    Ccp *ccp = ccp_of(guest);
    Command command = {.guest = guest, .job = ccp->job, .line = line, .typed = ccp->typed};
    capitalised_command(guest, line);
    const uint32_t search_place = load_le32(pcw_file_system(guest)->search_next);
    const Progress progress = ccp_step(&command);
    if (pcw_files_must_wait(guest)) {
        store_le32(pcw_file_system(guest)->search_next, search_place);
        return pcw_files_wait(guest, CCP_JOB_STEP);
    }
    ccp->job = command.job;
    charge(guest, command.cost);
    if (progress == STEP_RUN) {
        hand_over_to_program(guest);
        return pcw_start_program(guest, command.program_size);
    }
    if (progress == STEP_FAILED)
        store_le16(pcw_scb(guest) + SCB_RETURN_CODE, RETURN_FAILURE);
    const int then = progress == STEP_MORE ? CCP_JOB_STEP : progress == STEP_ASK ? CCP_JOB_ASK : CCP_COMMAND_DONE;
    return send_text(guest, command.job.to_printer ? BDOS_LIST_BLOCK : BDOS_PRINT_BLOCK, command.text,
                     (size_t)command.text_length, then);
}

static Step ask(Guest *guest)
{
    return call_bdos(guest, BDOS_CONSOLE_INPUT, 0, CCP_JOB_ANSWERED);
}

static Step answered(Guest *guest)
{
    ccp_of(guest)->job.answer = guest->a;
    return jump(guest, CCP_JOB_STEP);
}

/* ---- After a command ---- */

static void tidy_files(Guest *guest)
{
    FolderDrive *folder = pcw_services(guest)->folder;
    pcw_free_promised_blocks(guest);
    if (folder && !folder_drive_end_command(folder))
        ccp_of(guest)->failed = true;
}

static Step command_done(Guest *guest)
{
    Ccp *ccp = ccp_of(guest);
    tidy_files(guest);
    if (ccp->running && (ccp->failed || return_code(guest) >= RETURN_FAILURE)) {
        ccp->failed = true;
        guest_report(guest, EVENT_FAILURE);
    }
    if (return_code(guest) == RETURN_CONTROL_C) {
        ccp->line[0] = 0;
        ccp->ran_program = true;
        pcw_submit_cancel(guest);
        pcw_reset_drives(guest, ALL_DRIVES);
    }
    ccp->running = false;
    return jump(guest, CCP_PROMPT);
}

static void reset_settings(uint8_t *scb)
{
    if (scb[SCB_CHAIN_FLAGS] & CHAIN_KEEP_DRIVE) {
        scb[SCB_CCP_DRIVE] = scb[SCB_DRIVE];
        scb[SCB_CCP_USER] = scb[SCB_USER];
    }
    scb[SCB_CHAIN_FLAGS] &= low_byte(~(CHAIN_PENDING | CHAIN_KEEP_DRIVE));
    scb[SCB_CCP_FLAGS] &= low_byte(~CCP_READING);
    scb[SCB_DRIVE] = scb[SCB_CCP_DRIVE];
    scb[SCB_USER] = scb[SCB_CCP_USER];
    scb[SCB_DELIMITER] = '$';
    scb[SCB_MULTI_SECTOR_COUNT] = 1;
    scb[SCB_ERROR_MODE] = 0;
    scb[SCB_PAGE_MODE] = scb[SCB_DEFAULT_PAGE_MODE];
    store_le16(scb + SCB_CONSOLE_MODE, 0);
    store_le16(scb + SCB_DMA, DEFAULT_DMA);
}

static Step warm_start(Guest *guest)
{
    Ccp *ccp = ccp_of(guest);
    const bool chaining = pcw_scb(guest)[SCB_CHAIN_FLAGS] & CHAIN_PENDING;
    pcw_console_discard(guest);
    pcw_remove_extensions(guest);
    reset_settings(pcw_scb(guest));
    if (!chaining)
        return command_done(guest);
    tidy_files(guest);
    memcpy(ccp->command, pcw_bdos(guest)->chain_line, CHAIN_LINE_SIZE);
    ccp->command[CHAIN_LINE_SIZE] = 0;
    return jump(guest, ccp->command[0] ? CCP_EXECUTE : CCP_COMMAND_DONE);
}

static const ResumePoint points[] = {
    RESUME_POINT(CCP_COLD_START, cold_start),
    RESUME_POINT(CCP_WARM_START, warm_start),
    RESUME_POINT(CCP_PROMPT, prompt),
    RESUME_POINT(CCP_READ_LINE, read_line),
    RESUME_POINT(CCP_LINE_READ, line_read),
    RESUME_POINT(CCP_LINE_ECHOED, line_echoed),
    RESUME_POINT(CCP_EXECUTE, execute),
    RESUME_POINT(CCP_JOB_STEP, take_step),
    RESUME_POINT(CCP_JOB_ASK, ask),
    RESUME_POINT(CCP_JOB_ANSWERED, answered),
    RESUME_POINT(CCP_COMMAND_DONE, command_done),
    RESUME_POINT(CCP_CANNOT_LOAD, cannot_load),
};

const Manager pcw_ccp_manager = {"ccp", ACCESS_VECTOR, MANAGER_POINTS(points)};
