/* The prompt: edit a line, check it, store it or run it, and report. It works with SP just above ERR_SP, so that the
 * return address of each call that it makes is also where errors go. */
#include "os/zx/basic/program.h"
#include "os/zx/basic/scanner.h"
#include "os/zx/channels/channels.h"
#include "os/zx/core/memory.h"
#include "os/zx/editor/editor.h"
#include "os/zx/keys/keyboard.h"
#include "os/zx/screen/screen.h"
#include "os/zx/services.h"

enum { LINE_TYPED = 0x12B4, LINE_CHECKED = 0x12B7, LINE_IS_GOOD = 0x12CF, REPORT_DUE = ZX_MAIN_REPORT + 1 };
enum {
    HOST_LINE_CHECKED = 0x3E80,
    PRINTER_FLUSHED = 0x3E81,
    MESSAGE_PRINTED = 0x3E82,
    REPORT_PRINTED = 0x3E83,
    LINE_STORED = 0x3E84
};
enum { LONGEST_HOST_LINE = 0x4000 };

/* ---- Lines from the host ---- */

/* `rest` is NULL if there is no room for the line. */
static Step refuse_host_line(Guest *guest, const char *rest)
{
    zx_services(guest)->refuse_command(guest, rest);
    poke(guest, ZX_ERR_NR, ZX_NO_ERROR);
    poke(guest, ZX_X_PTR + 1, 0);
    return jump(guest, ZX_MAIN_NEW_LINE);
}

/* If the host has a line, this puts it in as if it had been typed, and says where control goes. */
static bool take_host_line(Guest *guest)
{
    uint8_t line[LONGEST_HOST_LINE];
    const int length = guest_take_command(guest, line, sizeof line);
    if (length < 0)
        return false;
    if (length == (int)sizeof line || length >= zx_spare_bytes(guest)) {
        refuse_host_line(guest, NULL);
        return true;
    }
    zx_clear(guest, ZX_FLAGS, ZX_FLAGS_RUNNING);
    zx_insert_at_cursor(guest, line, length);
    zx_set(guest, ZX_FLAGS, ZX_FLAGS_L_MODE);
    call(guest, ZX_CHECK_LINE, HOST_LINE_CHECKED);
    return true;
}

static bool line_fits(Guest *guest)
{
    return zx_scan_line_number(guest) == 0 ||
           zx_edit_end(guest) - zx_edit_start(guest) + ZX_LINE_HEADER < zx_spare_bytes(guest);
}

static Step host_line_checked(Guest *guest)
{
    if (zx_error_pending(guest) ? peek(guest, ZX_ERR_NR) == REPORT_OUT_OF_MEMORY - 1 : !line_fits(guest))
        return refuse_host_line(guest, NULL);
    if (!zx_error_pending(guest))
        return jump(guest, LINE_IS_GOOD);
    Bytes rest = {0};
    zx_remove_hidden_numbers(guest, zx_edit_start(guest));
    zx_list_edit_text(guest, max_int(peek_word(guest, ZX_X_PTR), zx_edit_start(guest)), &rest);
    const Step step = refuse_host_line(guest, rest.data ? (const char *)rest.data : "");
    bytes_free(&rest);
    return step;
}

/* ---- Editing ---- */

static Step edit(Guest *guest)
{
    guest_report(guest, EVENT_PROMPT);
    if (zx_select_stream(guest, STREAM_COMMAND) && zx_edit_start(guest) == zx_edit_end(guest) && take_host_line(guest))
        return zx_settled(guest);
    return zx_call(guest, ZX_EDITOR, LINE_TYPED);
}

static Step new_line(Guest *guest)
{
    zx_empty_edit_line(guest);
    return edit(guest);
}

static Step list(Guest *guest)
{
    guest_report(guest, EVENT_PROMPT);
    poke(guest, ZX_DF_SZ, ZX_LOWER_ROWS);
    return call(guest, ZX_AUTO_LIST, ZX_MAIN_NEW_LINE);
}

static Step line_typed(Guest *guest)
{
    push(guest, LINE_CHECKED);
    if (zx_last_key_is_hosts(guest))
        zx_tokenise_edit_text(guest);
    return zx_jump(guest, ZX_CHECK_LINE);
}

/* A person corrects a bad line. The host's next line is a new one, so the bad one gets a report. */
static Step line_checked(Guest *guest)
{
    if (!zx_error_pending(guest))
        return jump(guest, LINE_IS_GOOD);
    if (zx_last_key_is_hosts(guest)) {
        guest_report(guest, EVENT_COMMAND);
        poke_word(guest, ZX_PPC, ZX_EDIT_LINE_NUMBER);
    }
    if (zx_last_key_is_hosts(guest) || !zx_test(guest, ZX_FLAGS2, ZX_FLAGS2_CHANNEL_K))
        return jump(guest, ZX_MAIN_REPORT);
    zx_remove_hidden_numbers(guest, peek_word(guest, ZX_E_LINE));
    poke(guest, ZX_ERR_NR, ZX_NO_ERROR);
    return edit(guest);
}

/* A number alone only deletes. */
static Step store_line(Guest *guest, int number)
{
    const ZxLineSearch old = zx_find_line(guest, number);
    const int length = zx_edit_end(guest) + 1 - peek_word(guest, ZX_CH_ADD);
    poke_word(guest, ZX_E_PPC, number);
    if (old.exact)
        zx_reclaim(guest, old.address, zx_item_size(guest, old.address));
    if (length > 1 && ZX_LINE_HEADER + length >= zx_spare_bytes(guest)) {
        poke(guest, ZX_ERR_NR, REPORT_NO_ROOM_FOR_LINE - 1);
        return jump(guest, REPORT_DUE);
    }
    if (length > 1 && zx_make_room_for_item(guest, old.address, ZX_LINE_HEADER + length)) {
        poke_word(guest, old.address, make_word(number, high_byte(number)));
        poke_word(guest, old.address + 2, length);
        move_memory(guest, old.address + ZX_LINE_HEADER, peek_word(guest, ZX_CH_ADD), length);
    }
    return zx_jump(guest, LINE_STORED);
}

/* While the host has more lines, nobody would see a listing. */
static Step line_stored(Guest *guest)
{
    zx_empty_edit_line(guest);
    zx_set(guest, ZX_FLAGS2, ZX_FLAGS2_SCREEN_USED);
    return take_host_line(guest) ? zx_settled(guest) : list(guest);
}

static Step run_line(Guest *guest)
{
    if (zx_test(guest, ZX_FLAGS2, ZX_FLAGS2_SCREEN_USED))
        zx_clear_all_rows(guest);
    zx_clear_lower_screen(guest);
    poke(guest, ZX_SCR_CT, ZX_TOP_ROW + 1 - peek(guest, ZX_S_POSN + 1));
    zx_set(guest, ZX_FLAGS, ZX_FLAGS_RUNNING);
    poke(guest, ZX_ERR_NR, ZX_NO_ERROR);
    poke(guest, ZX_NSPPC, 1);
    guest_report(guest, EVENT_COMMAND);
    return zx_call(guest, ZX_RUN_EDIT_LINE, ZX_MAIN_REPORT);
}

static Step line_is_good(Guest *guest)
{
    const int number = zx_scan_line_number(guest);
    if (number != 0)
        return store_line(guest, number);
    return zx_current(guest) == CODE_ENTER ? list(guest) : run_line(guest);
}

/* ---- Reports ---- */

static int pending_report(const Guest *guest)
{
    return low_byte(peek(guest, ZX_ERR_NR) + 1);
}

static bool is_failure(int report)
{
    return report != REPORT_OK && report != REPORT_STOP;
}

/* The report of a failure is part of the transcript. */
static Step print_report(Guest *guest)
{
    const int report = pending_report(guest);
    uint8_t text[2 + ZX_LONGEST_MESSAGE] = {low_byte(report < 10 ? '0' + report : 'A' + report - 10), ' '};
    if (is_failure(report))
        zx_end_transcript_line(guest);
    guest_report(guest, is_failure(report) ? EVENT_FAILURE : EVENT_PROMPT);
    poke(guest, ZX_FLAGX, 0);
    poke(guest, ZX_X_PTR + 1, 0);
    poke_word(guest, ZX_DEFADD, 0);
    zx_reset_stream(guest, STREAM_COMMAND);
    zx_empty_edit_line(guest);
    zx_clear_lower_screen(guest);
    push(guest, MESSAGE_PRINTED);
    return zx_print_bytes(guest, text, 2 + zx_read_message(guest, ZX_REPORT_TABLE, report, text + 2));
}

/* Follows a HALT. */
static Step report_due(Guest *guest)
{
    zx_clear(guest, ZX_FLAGS, ZX_FLAGS_NEW_KEY);
    return zx_test(guest, ZX_FLAGS2, ZX_FLAGS2_PRINTER_USED) ? call(guest, ZX_PRINT_BUFFER, PRINTER_FLUSHED)
                                                             : print_report(guest);
}

static Step message_printed(Guest *guest)
{
    uint8_t text[16] = ", ";
    int length = 2 + zx_format_integer(max_int(signed_word(peek_word(guest, ZX_PPC)), 0), ZX_NO_PADDING, text + 2);
    text[length++] = ':';
    length += zx_format_integer(peek(guest, ZX_SUBPPC), ZX_NO_PADDING, text + length);
    push(guest, REPORT_PRINTED);
    return zx_print_bytes(guest, text, length);
}

/* Interface 1 prints its own message, and comes here for the rest. */
static Step foreign_report_printed(Guest *guest)
{
    guest_report(guest, zx_error_pending(guest) ? EVENT_FAILURE : EVENT_PROMPT);
    return message_printed(guest);
}

/* CONTINUE repeats the statement, but goes on after STOP and after BREAK between statements. */
static void note_where_to_continue(Guest *guest, int report)
{
    const int place = zx_test(guest, ZX_NSPPC, ZX_NSPPC_NO_JUMP) ? ZX_PPC : ZX_NEWPPC;
    if (report == REPORT_STOP || report == REPORT_BREAK)
        poke(guest, ZX_SUBPPC, peek(guest, ZX_SUBPPC) + 1);
    poke_word(guest, ZX_OLDPPC, peek_word(guest, place));
    poke(guest, ZX_OSPPC, peek(guest, place + 2));
}

static Step report_printed(Guest *guest)
{
    guest_print(guest, '\n');
    zx_set(guest, ZX_TV_FLAG, ZX_TV_CLEAR_LOWER);
    zx_clear(guest, ZX_TV_FLAG, ZX_TV_ECHO);
    zx_clear_edit_text(guest);
    if (pending_report(guest) != REPORT_OK)
        note_where_to_continue(guest, pending_report(guest));
    poke(guest, ZX_NSPPC, ZX_NO_JUMP);
    zx_clear(guest, ZX_FLAGS, ZX_FLAGS_L_MODE);
    return edit(guest);
}

static const SystemCall calls[] = {
    ZX_CALL("LIST AND EDIT", ZX_MAIN_LIST, list, NULL, NULL, ZX_ALL,
            "Makes an automatic listing and waits for a line. Jump here with SP just above ERR_SP."),
    ZX_CALL("EDIT", ZX_MAIN_NEW_LINE, new_line, NULL, NULL, ZX_ALL,
            "Waits for a line. Jump here with SP just above ERR_SP."),
    ZX_CALL("REPORT", ZX_MAIN_REPORT, NULL, NULL, NULL, ZX_ALL,
            "The usual error return: waits for an interrupt, prints the report in ERR_NR, and waits for a line."),
};

static const ResumePoint points[] = {
    RESUME_POINT(ZX_MAIN_EDIT, edit),
    RESUME_POINT(LINE_TYPED, line_typed),
    RESUME_POINT(LINE_CHECKED, line_checked),
    RESUME_POINT(HOST_LINE_CHECKED, host_line_checked),
    RESUME_POINT(LINE_IS_GOOD, line_is_good),
    RESUME_POINT(LINE_STORED, line_stored),
    RESUME_POINT(REPORT_DUE, report_due),
    RESUME_POINT(PRINTER_FLUSHED, print_report),
    RESUME_POINT(MESSAGE_PRINTED, message_printed),
    RESUME_POINT(ZX_END_OF_REPORT, foreign_report_printed),
    RESUME_POINT(REPORT_PRINTED, report_printed),
};

const Manager zx_prompt_manager = {"editor", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
