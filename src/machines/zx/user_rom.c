/* Tells the session what a user's 48K ROM is doing, and types for it, by watching the entry points that every
 * compatible ROM keeps. */
#include "machines/zx/spectrum.h"

#include "os/zx/core/memory.h"
#include "os/zx/text/listing.h"
#include "os/zx/zx.h"

#include <string.h>

enum { LONGEST_LINE = 0x4000, SPARE_MEMORY = 200 };

void spectrum_watch_user_rom(Rom *rom)
{
    static const uint16_t entries[] = {ZX_RESET,        ZX_SAVE_BLOCK,    ZX_FIND_LEADER,   ZX_PRINT_OUT,
                                       ZX_KEY_INPUT,    ZX_NEW,           ZX_MAIN_LIST,     ZX_MAIN_NEW_LINE,
                                       ZX_MAIN_REPORT,  ZX_RUN_EDIT_LINE, ZX_PRINT_MESSAGE, ZX_CLEAR_LOWER_SCREEN,
                                       ZX_END_OF_REPORT};
    for (size_t i = 0; i < COUNT_OF(entries); i++)
        rom_watch(rom, entries[i]);
}

static void end_text_line(Spectrum *zx)
{
    if (zx->text_line_open)
        guest_print(&zx->machine.guest, '\n');
    zx->text_line_open = false;
}

/* The line being edited is drawn at every key, and for the last time with no cursor. */
static bool is_aside(const Spectrum *zx)
{
    const Guest *guest = &zx->machine.guest;
    return zx_test(guest, ZX_TV_FLAG, ZX_TV_LOWER_SCREEN) &&
           (zx->asking || (zx_error_handler(guest) == ZX_ECHO_ERROR && peek(guest, ZX_K_CUR + 1)));
}

/* Keywords, TAB and the comma come back through the same routine as plain characters. */
static void transcribe(Spectrum *zx)
{
    Guest *guest = &zx->machine.guest;
    if (zx_test(guest, ZX_FLAGS, ZX_FLAGS_PRINTER) || !zx->machine.session.in_program || is_aside(zx))
        return;
    const uint32_t character = guest->a == CODE_ENTER ? '\n' : zx_to_unicode(guest->a);
    if (guest->a == CODE_AT)
        end_text_line(zx);
    if (character) {
        guest_print(guest, character);
        zx->text_line_open = character != '\n';
    }
}

static void press(Guest *guest, int code)
{
    poke(guest, ZX_LAST_K, code);
    poke_bits(guest, ZX_FLAGS, ZX_FLAGS_NEW_KEY, true);
}

/* At the prompt, nothing lies above the line being edited. */
static void set_edit_line(Guest *guest, const uint8_t *line, int length)
{
    const int start = peek_word(guest, ZX_E_LINE), end = start + length;
    poke_block(guest, start, line, length);
    poke_word(guest, end, make_word(ZX_END_MARKER, CODE_ENTER));
    poke_word(guest, ZX_K_CUR, end);
    poke_word(guest, ZX_X_PTR, 0);
    for (int pointer = ZX_WORKSP; pointer <= ZX_STKEND; pointer += 2)
        poke_word(guest, pointer, end + 2);
}

static void refuse_line(Guest *guest)
{
    enum { QUOTED = 40 };
    uint8_t rest[QUOTED] = {0};
    const int fault = peek_word(guest, ZX_X_PTR);
    const int length = clamp_int(peek_word(guest, ZX_WORKSP) - 2 - fault, 0, QUOTED);
    peek_block(guest, fault, rest, length);
    Bytes text = {0};
    zx_list_statements(rest, (size_t)length, &text);
    spectrum_refuse_command(guest, text.size ? (const char *)text.data : "");
    bytes_free(&text);
    set_edit_line(guest, rest, 0);
}

static bool offer_line(Spectrum *zx)
{
    Guest *guest = &zx->machine.guest;
    if (zx->line_offered)
        refuse_line(guest);
    uint8_t line[LONGEST_LINE];
    const int room = clamp_int(guest->sp - peek_word(guest, ZX_E_LINE) - SPARE_MEMORY, 0, LONGEST_LINE);
    const int length = guest_take_command(guest, line, room);
    zx->line_offered = length >= 0;
    if (length >= 0) {
        set_edit_line(guest, line, length);
        poke_bits(guest, ZX_FLAGS, ZX_FLAGS_L_MODE, true); /* as showing the line would have left it */
        press(guest, CODE_ENTER);
    }
    return zx->line_offered;
}

static void supply_key(Spectrum *zx)
{
    Guest *guest = &zx->machine.guest;
    const bool input_not_yet_shown = zx->machine.session.in_program && peek(guest, ZX_TV_FLAG) & ZX_TV_ECHO;
    if (peek(guest, ZX_FLAGS) & ZX_FLAGS_NEW_KEY || input_not_yet_shown)
        return;
    if (!zx->machine.session.in_program && offer_line(zx))
        return;
    const int32_t character = guest_take_input(guest, true);
    const int code = character >= 0 ? zx_from_unicode((uint32_t)character) : ZX_NO_CHARACTER;
    if (code != ZX_NO_CHARACTER)
        press(guest, code);
}

static void end_command(Spectrum *zx)
{
    Guest *guest = &zx->machine.guest;
    const int error = peek(guest, ZX_ERR_NR);
    if (guest->pc == ZX_MAIN_REPORT && error != ZX_NO_ERROR && error != REPORT_STOP - 1)
        guest_report(guest, EVENT_FAILURE);
    end_text_line(zx);
    guest_report(guest, EVENT_PROMPT);
    /* A listing after each line of a long program would take minutes. */
    if (guest->pc == ZX_MAIN_LIST && zx->line_offered && zx->line_origin.size)
        guest->pc = ZX_MAIN_NEW_LINE;
    zx->line_offered = false;
}

bool spectrum_follow_user_rom(Spectrum *zx)
{
    Guest *guest = &zx->machine.guest;
    switch (guest->pc) {
    case ZX_SAVE_BLOCK: return zx_save_at_once(guest);
    case ZX_FIND_LEADER: return zx_load_at_once(guest);
    case ZX_PRINT_OUT: transcribe(zx); break;
    case ZX_PRINT_MESSAGE: zx->asking = true; break;
    case ZX_CLEAR_LOWER_SCREEN:
        if (!zx->asking)
            end_text_line(zx);
        zx->asking = false;
        break;
    case ZX_KEY_INPUT: supply_key(zx); break;
    case ZX_END_OF_REPORT:
        if (zx->machine.session.in_program && zx_error_pending(guest))
            guest_report(guest, EVENT_FAILURE);
        guest_report(guest, EVENT_PROMPT);
        break;
    case ZX_RUN_EDIT_LINE:
        zx->line_offered = false;
        guest_report(guest, EVENT_COMMAND);
        break;
    default: end_command(zx); break;
    }
    return false;
}
