/* Into the BDOS and out again, and its error messages. */
#include "os/pcw/bdos/bdos.h"
#include "os/pcw/bdos/console.h"
#include "os/pcw/loader.h"

#include <stdio.h>
#include <string.h>

enum { VERSION_3_1 = 0x31, LONG_MESSAGES = 0x80, ERRORS_RETURNED_SILENTLY = 0xFF, FIRST_XDOS_FUNCTION = 128 };

/* 15 December 1982, the day that CP/M Plus starts on. */
enum { FIRST_DAY = 1810 };

void pcw_bdos_initialise(Guest *guest)
{
    uint8_t *scb = pcw_scb(guest);
    store_jump(pcw_common(guest, BDOS_ENTRY), BDOS_GATE);
    for (int entry = BIOS_WBOOT; entry <= BIOS_LIST; entry++) {
        store_jump(pcw_common(guest, BDOS_DEVICE(entry)), BIOS_VECTOR(entry));
        store_jump(pcw_common(guest, BDOS_DEVICE(entry) + JUMP_SIZE), BIOS_JUMP_TO_HL);
    }
    store_le16(pcw_common(guest, BDOS_ADDRESS), BDOS_ENTRY);
    scb[SCB_VERSION] = VERSION_3_1;
    scb[SCB_CONSOLE_WIDTH] = PCW_COLUMNS - 2;
    scb[SCB_PAGE_LENGTH] = PCW_ROWS - 2;
    scb[SCB_DELETE_BACKSPACES] = 0xFF;
    scb[SCB_DELIMITER] = '$';
    scb[SCB_MULTI_SECTOR_COUNT] = 1;
    scb[SCB_MESSAGE_FLAGS] = LONG_MESSAGES;
    memset(scb + SCB_SEARCH_CHAIN + 1, 0xFF, 3);
    store_le16(scb + SCB_SPARE_BUFFER, CCP_DMA);
    store_le16(scb + SCB_ADDRESS, SCB);
    store_le16(scb + SCB_DMA, DEFAULT_DMA);
    store_le16(scb + SCB_DATE, FIRST_DAY);
    store_le16(scb + SCB_COMMON_BASE, COMMON_BASE);
    store_le16(scb + SCB_TOP_OF_TPA, BDOS_ENTRY);
}

static Step dispatch(Guest *guest)
{
    static const Manager *const managers[] = {&pcw_console_manager, &pcw_files_manager,  &pcw_program_manager,
                                              &pcw_discs_manager,   &pcw_editor_manager, &pcw_loader_manager};
    pcw_scb(guest)[SCB_FUNCTION] = guest->c;
    for (size_t i = 0; i < COUNT_OF(managers); i++) {
        const SystemCall *row = manager_find_call(managers[i], guest->model, guest->c);
        if (row)
            return row->run(guest);
    }
    return pcw_bdos_return(guest, guest->c < FIRST_XDOS_FUNCTION ? BDOS_UNASSIGNED : 0, 0);
}

/* A program's patch on the BIOS may call the BDOS from within it. */
static Step enter(Guest *guest)
{
    const uint16_t callers = guest->sp;
    if (guest->sp <= CCP_STACK || guest->sp > BDOS_STACK)
        guest->sp = BDOS_STACK;
    push(guest, callers);
    return dispatch(guest);
}

Step pcw_bdos_return(Guest *guest, int result, int t_states)
{
    guest->hl = to_word(result);
    guest->a = guest->l;
    guest->b = guest->h;
    charge(guest, COST_BDOS + t_states);
    return jump(guest, BDOS_EXIT);
}

static Step leave(Guest *guest)
{
    guest->sp = pop(guest);
    return finish(guest, 0);
}

static Step return_nothing(Guest *guest)
{
    return pcw_bdos_return(guest, 0, 0);
}

static Step return_a(Guest *guest)
{
    return pcw_bdos_return(guest, guest->a, 0);
}

static Step return_stacked(Guest *guest)
{
    return pcw_bdos_return(guest, pop(guest), 0);
}

Step pcw_bdos_abort(Guest *guest, int code)
{
    store_le16(pcw_scb(guest) + SCB_RETURN_CODE, code);
    return jump(guest, BDOS_DEVICE(BIOS_WBOOT));
}

/* ---- Errors ---- */

FileRequest pcw_bdos_request(const Guest *guest)
{
    const uint8_t *scb = pcw_scb(guest);
    return (FileRequest){.user = scb[SCB_USER] & CPM_LAST_USER,
                         .dma = load_le16(scb + SCB_DMA),
                         .records = max_int(scb[SCB_MULTI_SECTOR_COUNT], 1)};
}

static void print_file_name(Guest *guest, const uint8_t *fcb)
{
    pcw_console_print(guest, " File = ");
    for (int i = 0; i < CPM_NAME_SIZE; i++) {
        if (i == CPM_STEM_SIZE)
            pcw_console_put(guest, '.');
        pcw_console_put(guest, max_int(fcb[CPM_ENTRY_NAME + i] & ~CPM_ATTRIBUTE, ' '));
    }
}

static void print_error(Guest *guest, const FileRequest *request, int result, bool names_file)
{
    char text[80];
    const uint8_t *scb = pcw_scb(guest);
    snprintf(text, sizeof text, "\r\nCP/M Error On %c: %s", 'A' + request->drive, pcw_file_error_text(result));
    pcw_console_print(guest, text);
    if (!(scb[SCB_MESSAGE_FLAGS] & LONG_MESSAGES))
        return;
    snprintf(text, sizeof text, "\r\nBDOS Function = %-3d", scb[SCB_FUNCTION]);
    pcw_console_print(guest, text);
    if (names_file)
        print_file_name(guest, request->fcb);
}

Step pcw_bdos_conclude(Guest *guest, const FileRequest *request, int result, bool names_file)
{
    if (pcw_files_must_wait(guest))
        return pcw_files_wait(guest, BDOS_DISPATCH);
    if (is_file_error(result))
        pcw_scb(guest)[SCB_ERROR_DRIVE] = low_byte(request->drive);
    if (!is_file_error(result) || pcw_scb(guest)[SCB_ERROR_MODE] == ERRORS_RETURNED_SILENTLY)
        return pcw_bdos_return(guest, result, request->cost);
    print_error(guest, request, result, names_file);
    push(guest, result);
    return pcw_console_flush(guest, BDOS_ERROR_SHOWN);
}

static Step error_shown(Guest *guest)
{
    return pcw_scb(guest)[SCB_ERROR_MODE] ? return_stacked(guest) : pcw_bdos_abort(guest, RETURN_BDOS_ERROR);
}

static const ResumePoint points[] = {
    RESUME_POINT(BDOS_GATE, enter),
    RESUME_POINT(BDOS_DISPATCH, dispatch),
    RESUME_POINT(BDOS_EXIT, leave),
    RESUME_POINT(BDOS_RETURN_NOTHING, return_nothing),
    RESUME_POINT(BDOS_RETURN_A, return_a),
    RESUME_POINT(BDOS_RETURN_STACKED, return_stacked),
    RESUME_POINT(BDOS_ERROR_SHOWN, error_shown),
};

const Manager pcw_gate_manager = {BDOS_MANAGER("bdos"), MANAGER_POINTS(points)};
