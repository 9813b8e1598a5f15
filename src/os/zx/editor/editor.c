/* The editor: takes keys from the current channel until ENTER, and shows the text in the lower screen. */
#include "os/zx/editor/editor.h"

#include "os/zx/basic/program.h"
#include "os/zx/channels/channels.h"
#include "os/zx/core/memory.h"
#include "os/zx/keys/keyboard.h"
#include "os/zx/screen/screen.h"
#include "os/zx/sound/beeper.h"
#include "os/zx/text/listing.h"

enum { NEXT_KEY = 0x0F38 };
enum {
    CLICKED = 0x3E40,
    OPERAND_TAKEN = 0x3E41,
    LISTED = 0x3E42,
    RASPED = 0x3E43,
    TEXT_SHOWN = 0x3E44,
    BLANKING = 0x3E45,
    ECHO_RASPED = 0x3E46
};
enum { CLICK_PERIOD = 200, RASP_PERIOD = 6800, LINE_NUMBER_WIDTH = 4 };

/* ---- The text ---- */

void zx_clear_edit_text(Guest *guest)
{
    const int start = zx_edit_start(guest);
    zx_reclaim(guest, start, max_int(zx_edit_end(guest) - start, 0));
    poke_word(guest, ZX_K_CUR, start);
    poke(guest, ZX_MODE, 0);
}

void zx_insert_at_cursor(Guest *guest, const uint8_t *codes, int count)
{
    const int cursor = peek_word(guest, ZX_K_CUR);
    if (!zx_make_room(guest, cursor, count))
        return;
    poke_block(guest, cursor, codes, count);
    poke_word(guest, ZX_K_CUR, cursor + count);
}

void zx_list_edit_text(const Guest *guest, int address, Bytes *text)
{
    Bytes codes = {0};
    for (; address < zx_edit_end(guest); address++)
        bytes_append_byte(&codes, peek(guest, address));
    zx_list_statements(codes.data, codes.size, text);
    bytes_free(&codes);
}

void zx_tokenise_edit_text(Guest *guest)
{
    Bytes text = {0}, line = {0};
    for (int address = zx_edit_start(guest); address < zx_edit_end(guest); address++)
        zx_append_as_typed(&text, peek(guest, address));
    if (text.size && !text.failed && zx_tokenise((const char *)text.data, &line, NULL)) {
        zx_clear_edit_text(guest);
        zx_insert_at_cursor(guest, line.data, (int)line.size);
    }
    bytes_free(&text);
    bytes_free(&line);
}

/* The start of the character before the cursor. A control code and its operands count as one. */
static int before_cursor(const Guest *guest)
{
    const int cursor = peek_word(guest, ZX_K_CUR);
    int address = zx_edit_start(guest);
    while (address + 1 + zx_operand_count(peek(guest, address)) < cursor)
        address += 1 + zx_operand_count(peek(guest, address));
    return address;
}

static void insert_code(Guest *guest, int code)
{
    zx_clear(guest, ZX_MODE, ZX_MODE_EXTENDED);
    zx_insert_at_cursor(guest, &(uint8_t){low_byte(code)}, 1);
}

static Step add_character(Guest *guest)
{
    insert_code(guest, guest->a);
    return zx_finish(guest, COST_SMALL);
}

/* ---- Keys ---- */

static Step next_key(Guest *guest)
{
    return zx_call(guest, ZX_WAIT_KEY, ZX_EDITOR_KEY_TAKEN);
}

/* The stack holds the old ERR_SP. An error that is still pending goes to its handler. */
static Step leave(Guest *guest)
{
    poke_word(guest, ZX_ERR_SP, pop(guest));
    if (zx_error_pending(guest))
        guest->sp = peek_word(guest, ZX_ERR_SP);
    return finish(guest, COST_SMALL);
}

static Step enter(Guest *guest)
{
    drop(guest, 1);
    return leave(guest);
}

static void fetch_current_line(Guest *guest)
{
    const ZxLineSearch search = zx_find_line(guest, peek_word(guest, ZX_E_PPC));
    const int line = zx_is_line(guest, search.address) ? search.address : search.previous;
    Bytes codes = {0};
    uint8_t number[LINE_NUMBER_WIDTH];
    zx_clear_edit_text(guest);
    if (zx_editing_input(guest) || !zx_is_line(guest, line) || zx_line_number(guest, line) == 0)
        return;
    bytes_append(&codes, number, (size_t)zx_format_integer(zx_line_number(guest, line), ' ', number));
    for (int address = line + ZX_LINE_HEADER; address < ZX_ADDRESSES && peek(guest, address) != CODE_ENTER; address++) {
        if (peek(guest, address) == CODE_NUMBER)
            address += ZX_NUMBER_SIZE;
        else
            bytes_append_byte(&codes, peek(guest, address));
    }
    zx_insert_at_cursor(guest, codes.data, (int)codes.size);
    if (!zx_raised(guest))
        poke_word(guest, ZX_K_CUR, zx_edit_start(guest) + LINE_NUMBER_WIDTH);
    bytes_free(&codes);
}

static Step move_current_line(Guest *guest, int key)
{
    if (zx_editing_input(guest) && key == CODE_UP)
        return next_key(guest);
    if (zx_editing_input(guest)) {
        poke(guest, ZX_ERR_NR, REPORT_STOP_IN_INPUT - 1);
        return enter(guest);
    }
    const int previous = zx_find_line(guest, peek_word(guest, ZX_E_PPC)).previous;
    if (key == CODE_DOWN)
        zx_step_to_next_line(guest, ZX_E_PPC);
    else
        poke_word(guest, ZX_E_PPC, zx_is_line(guest, previous) ? zx_line_number(guest, previous) : 0);
    return call(guest, ZX_AUTO_LIST, LISTED);
}

static Step listed(Guest *guest)
{
    zx_select_stream(guest, STREAM_COMMAND);
    return next_key(guest);
}

static void edit_at_cursor(Guest *guest, int key)
{
    const int cursor = peek_word(guest, ZX_K_CUR), before = before_cursor(guest);
    if (key == CODE_RIGHT)
        poke_word(guest, ZX_K_CUR, cursor + (peek(guest, cursor) != CODE_ENTER));
    else if (key == CODE_LEFT)
        poke_word(guest, ZX_K_CUR, before);
    else if (before < cursor)
        zx_reclaim(guest, before, 1);
}

/* A control code waits on the stack, with the count of its operands that are still to come. */
static Step await_operand(Guest *guest, int count)
{
    push(guest, count);
    return zx_call(guest, ZX_WAIT_KEY, OPERAND_TAKEN);
}

static Step operand_taken(Guest *guest)
{
    const int count = pop(guest), first = pop(guest);
    if (count == 2) {
        push(guest, make_word(guest->a, first));
        return await_operand(guest, 1);
    }
    insert_code(guest, first);
    if (zx_operand_count(low_byte(first)) == 2)
        insert_code(guest, high_byte(first));
    insert_code(guest, guest->a);
    return next_key(guest);
}

static Step clicked(Guest *guest)
{
    const int key = high_byte(pop(guest));
    if (zx_operand_count(key)) {
        push(guest, key);
        return await_operand(guest, zx_operand_count(key));
    }
    switch (key) {
    case CODE_ENTER: return enter(guest);
    case CODE_UP:
    case CODE_DOWN: return move_current_line(guest, key);
    case CODE_EDIT: fetch_current_line(guest); break;
    case CODE_LEFT:
    case CODE_RIGHT:
    case CODE_DELETE: edit_at_cursor(guest, key); break;
    default:
        /* A line from the host is the whole string, so a quote in it must not end it. */
        if (key == '"' && zx_editing_quoted_input(guest) && zx_last_key_is_hosts(guest))
            insert_code(guest, key);
        insert_code(guest, key);
    }
    return next_key(guest);
}

static Step key_taken(Guest *guest)
{
    push(guest, guest->af);
    push(guest, CLICKED);
    return zx_beep(guest, peek(guest, ZX_PIP), CLICK_PERIOD);
}

static Step editor(Guest *guest)
{
    zx_trap_errors(guest, ZX_EDITOR_ERROR);
    return next_key(guest);
}

static Step rasp(Guest *guest, int resume)
{
    poke(guest, ZX_ERR_NR, ZX_NO_ERROR);
    push(guest, resume);
    return zx_beep(guest, peek(guest, ZX_RASP), RASP_PERIOD);
}

static Step editor_error(Guest *guest)
{
    return zx_test(guest, ZX_FLAGS2, ZX_FLAGS2_CHANNEL_K) ? rasp(guest, RASPED) : leave(guest);
}

static Step rasped(Guest *guest)
{
    poke_word(guest, ZX_ERR_SP, pop(guest));
    return editor(guest);
}

/* ---- Showing the text. The stack holds where it starts on the screen, under a trap for running out of rows. ---- */

static Step echo_in_present_colours(Guest *guest)
{
    zx_clear(guest, ZX_TV_FLAG, ZX_TV_ECHO | ZX_TV_CLEAR_LOWER);
    push(guest, peek_word(guest, ZX_S_POSNL));
    zx_trap_errors(guest, ZX_ECHO_ERROR);
    push(guest, peek_word(guest, ZX_ECHO_E));
    guest->hl = to_word(zx_edit_start(guest));
    return call(guest, ZX_PRINT_TEXT, TEXT_SHOWN);
}

static Step echo_line(Guest *guest)
{
    zx_use_permanent_colours(guest);
    return echo_in_present_colours(guest);
}

static Step end_echo(Guest *guest, int end)
{
    poke_word(guest, ZX_ERR_SP, pop(guest));
    const int start = pop(guest);
    zx_move_to(guest, high_byte(start), low_byte(start));
    poke_word(guest, ZX_ECHO_E, end);
    poke(guest, ZX_X_PTR + 1, 0);
    return finish(guest, COST_SMALL);
}

/* Blanks what is left of a longer text. The stack holds where the new one ends, and where the old one did. */
static Step blanking(Guest *guest)
{
    guest->a = ' ';
    if (peek_word(guest, ZX_S_POSNL) > stacked(guest, 1) && zx_on_lower_screen(guest) && !zx_on_printer(guest))
        return call(guest, ZX_PRINT_OUT, BLANKING);
    const int end = pop(guest);
    drop(guest, 2);
    return end_echo(guest, end);
}

static Step text_shown(Guest *guest)
{
    zx_use_permanent_colours(guest);
    push(guest, peek_word(guest, ZX_S_POSNL));
    return blanking(guest);
}

static Step echo_error(Guest *guest)
{
    return rasp(guest, ECHO_RASPED);
}

static Step echo_rasped(Guest *guest)
{
    return end_echo(guest, peek_word(guest, ZX_S_POSNL));
}

static Step clear_edit_text(Guest *guest)
{
    zx_clear_edit_text(guest);
    return finish(guest, COST_SMALL);
}

static const SystemCall calls[] = {
    ZX_CALL("EDITOR", ZX_EDITOR, editor, NULL, NULL, ZX_ALL " IX",
            "Edits the edit line, or the workspace if bit 5 of FLAGX is set, with keys from the current channel, until "
            "ENTER."),
    ZX_CALL("ADD CHARACTER", ZX_ADD_CHARACTER, add_character, "A:char code", NULL, ZX_MAIN,
            "The output routine of channel R: inserts a code at K_CUR and moves K_CUR on."),
};

static const ResumePoint points[] = {
    ZX_ENTRY("ADD CHARACTER 2", 0x0F85, add_character),
    ZX_ENTRY("CLEAR EDIT TEXT", 0x1097, clear_edit_text),
    ZX_ENTRY("ECHO IN PRESENT COLOURS", 0x1120, echo_in_present_colours),
    RESUME_POINT(NEXT_KEY, next_key),
    RESUME_POINT(ZX_EDITOR_KEY_TAKEN, key_taken),
    RESUME_POINT(CLICKED, clicked),
    RESUME_POINT(OPERAND_TAKEN, operand_taken),
    RESUME_POINT(LISTED, listed),
    RESUME_POINT(ZX_EDITOR_ERROR, editor_error),
    RESUME_POINT(RASPED, rasped),
    RESUME_POINT(ZX_ECHO_LINE, echo_line),
    RESUME_POINT(TEXT_SHOWN, text_shown),
    RESUME_POINT(BLANKING, blanking),
    RESUME_POINT(ZX_ECHO_ERROR, echo_error),
    RESUME_POINT(ECHO_RASPED, echo_rasped),
};

const Manager zx_editor_manager = {"editor", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
