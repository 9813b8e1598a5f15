/* Starting up, and the prompt: reading a line, then storing it or running it. */
#include "os/cpc/basic/flow.h"
#include "os/cpc/basic/storage.h"
#include "os/cpc/basic/streams.h"
#include "os/cpc/characters.h"

#include <stdio.h>
#include <string.h>

enum { COST_TYPED_CHARACTER = 250, COST_LISTED_CHARACTER = 150 };

enum { USUAL_WIDTH = 132, USUAL_FIRST_SYMBOL = 240, USUAL_LINE_STEP = 10 };

/* ---- Starting up ---- */

/* DE and HL are the first and last bytes of free memory. */
Point basic_start(Basic *basic)
{
    ask(basic, KL_ROM_WALK, .de = basic->guest->de, .hl = basic->guest->hl);
    return AT_ROMS_STARTED;
}

Point basic_roms_started(Basic *basic)
{
    const Workspace *at = basic->at;
    Guest *guest = basic->guest;
    fill_memory(guest, WORKSPACE_START, 0, WORKSPACE_END - WORKSPACE_START);
    basic_take_memory(basic, guest->de, guest->hl);
    set_byte(basic, guest->de, TOKEN_END_OF_LINE);
    set_byte(basic, at->printer_width, USUAL_WIDTH);
    set_byte(basic, at->printer_position, basic->is_11);
    set_byte(basic, at->file_position, basic->is_11);
    basic_erase_program(basic);
    basic_reset_all(basic);
    basic_make_symbols(basic, USUAL_FIRST_SYMBOL);
    ask(basic, MOVING_VECTOR(guest, MATHS_RND_RESET));
    basic_say(basic, " BASIC 1.%d\r\n\r\n", basic->is_11);
    return AT_READY;
}

/* ---- Reading a line ---- */

static void enter_prompt(Basic *basic)
{
    basic->guest->sp = MACHINE_STACK_TOP;
    set_word(basic, basic->at->line, 0);
    set_byte(basic, basic->at->own + OWN_EDITING, false);
    guest_report(basic->guest, EVENT_PROMPT);
}

Point basic_ready(Basic *basic)
{
    enter_prompt(basic);
    set_byte(basic, basic->at->auto_active, 0);
    set_byte(basic, basic->at->break_ignored, 0);
    if (byte_at(basic, basic->at->is_protected)) {
        basic_erase_program(basic);
        basic_reset_all(basic);
    }
    ask(basic, AT_TAKE_OVER_SCREEN);
    basic_say(basic, "Ready\r\n");
    return AT_NEXT_COMMAND;
}

static void fill_buffer(Basic *basic, const void *text, int length)
{
    poke_block(basic->guest, basic->at->input_buffer, text, length);
    set_byte(basic, basic->at->input_buffer + length, 0);
}

int basic_list_to_buffer(Basic *basic, int line)
{
    uint8_t tokens[LINE_TOKENS + TOKEN_ROOM];
    Listed listed;
    basic_forget_line_addresses(basic);
    peek_ram_block(basic->guest, line, tokens, sizeof tokens);
    basic_list_line(&listed, tokens, sizeof tokens, basic->is_11);
    const int length = min_int(listed.length, LONGEST_LINE);
    spend(basic, COST_LISTED_CHARACTER * length);
    fill_buffer(basic, listed.text, length);
    return listed.broken ? -1 : length;
}

Point basic_edit_line(Basic *basic, int line)
{
    enter_prompt(basic);
    set_byte(basic, basic->at->own + OWN_EDITING, true);
    basic_list_to_buffer(basic, line);
    ask(basic, AT_TAKE_OVER_SCREEN);
    return AT_READ_COMMAND;
}

/* 1.1 puts the number, or the line that has it, in the buffer. 1.0 prints it, with a star if it is in use. */
static void offer_number(Basic *basic)
{
    const int number = word_at(basic, basic->at->auto_number), line = basic_line_from(basic, number);
    const bool in_use = is_line(basic, line) && number_of_line(basic, line) == number;
    char text[sizeof "65535 "];
    if (!basic->is_11)
        basic_say(basic, "%d%c", number, in_use ? '*' : ' ');
    else if (in_use)
        basic_list_to_buffer(basic, line);
    else
        fill_buffer(basic, text, snprintf(text, sizeof text, "%u ", to_word(number)));
}

Point basic_next_command(Basic *basic)
{
    enter_prompt(basic);
    set_byte(basic, basic->at->input_buffer, 0);
    if (byte_at(basic, basic->at->auto_active))
        offer_number(basic);
    return AT_READ_COMMAND;
}

Point basic_read_command(Basic *basic)
{
    uint8_t text[LONGEST_LINE];
    const int length = guest_take_command(basic->guest, text, LONGEST_LINE);
    if (length < 0) {
        ask(basic, AT_MEASURE);
        return AT_PROMPT_MEASURED;
    }
    fill_buffer(basic, text, length);
    write_text(basic, basic->at->input_buffer, length);
    new_line(basic);
    return AT_COMMAND_ENTERED;
}

/* Where the cursor would roll the screen, the host first has its chance to end the run with the top row still there. */
Point basic_prompt_measured(Basic *basic)
{
    if (flag(basic->guest, FLAG_C) || byte_at(basic, basic->at->input_buffer))
        return AT_EDIT_COMMAND;
    ask(basic, KM_READ_CHAR);
    return AT_KEYS_CHECKED;
}

Point basic_keys_checked(Basic *basic)
{
    int key = basic->guest->a;
    if (!flag(basic->guest, FLAG_C)) {
        const int32_t input = guest_take_input(basic->guest, true);
        key = input < 0 ? -1 : input == '\n' ? '\r' : cpc_character_from_unicode((uint32_t)input);
    }
    if (key < 0)
        return basic_pause(basic, AT_EDIT_COMMAND);
    ask(basic, KM_CHAR_RETURN, .a = key);
    return AT_EDIT_COMMAND;
}

Point basic_edit_command(Basic *basic)
{
    basic_edit_buffer(basic);
    return AT_COMMAND_EDITED;
}

Point basic_command_edited(Basic *basic)
{
    const bool entered = flag(basic->guest, FLAG_C), automatic = byte_at(basic, basic->at->auto_active);
    const bool editing = byte_at(basic, basic->at->own + OWN_EDITING);
    if (entered || editing || (automatic && basic->is_11))
        new_line(basic);
    return entered ? AT_COMMAND_ENTERED : automatic || editing ? AT_READY : AT_NEXT_COMMAND;
}

/* ---- Obeying it ---- */

static void advance_auto(Basic *basic)
{
    const int next = word_at(basic, basic->at->auto_number) + word_at(basic, basic->at->auto_step);
    set_word(basic, basic->at->auto_number, next);
    set_byte(basic, basic->at->auto_active, next <= UINT16_MAX ? UINT8_MAX : 0);
}

static Point store_line(Basic *basic, const TypedLine *typed)
{
    const bool automatic = byte_at(basic, basic->at->auto_active);
    if (typed->empty && !automatic)
        basic_find_line(basic, typed->number);
    if (basic->error)
        return AT_RAISE_ERROR;
    basic_prepare_to_edit(basic);
    if (!typed->empty || !automatic || basic->is_11)
        basic_store_line(basic, typed);
    ask(basic, AT_RESET_EVENTS);
    if (automatic)
        advance_auto(basic);
    return automatic && !byte_at(basic, basic->at->auto_active) ? AT_READY : AT_NEXT_COMMAND;
}

Point basic_command_entered(Basic *basic)
{
    const Workspace *at = basic->at;
    uint8_t text[sizeof "65535 " + INPUT_BUFFER_SIZE];
    const bool lacks_number = byte_at(basic, at->auto_active) && !basic->is_11;
    basic_read_buffer(
        basic, text + (lacks_number ? snprintf((char *)text, sizeof text, "%d ", word_at(basic, at->auto_number)) : 0));
    spend(basic, COST_TYPED_CHARACTER * (int)strlen((char *)text));
    TypedLine typed;
    basic_tokenise(&typed, text, basic->is_11);
    guest_report(basic->guest, EVENT_COMMAND);
    basic->text = word_at(basic, at->direct_line);
    set_word(basic, at->statement, basic->text - 1);
    fill_memory(basic->guest, basic->text, 0, 1 + LINE_NUMBER);
    if (is_too_long(&typed))
        return fail(basic, ERROR_LINE_TOO_LONG);
    if (typed.number)
        return store_line(basic, &typed);
    if (typed.empty)
        return AT_NEXT_COMMAND;
    poke_block(basic->guest, basic->text, typed.tokens, typed.length);
    set_word(basic, basic->text + typed.length, 0);
    basic_arm_break(basic);
    return AT_STATEMENT;
}

Point basic_auto(Basic *basic)
{
    const int first = at_statement_end(basic) || look(basic) == ',' ? USUAL_LINE_STEP : basic_take_line_number(basic);
    const int step = accept(basic, ',') ? basic_take_line_number(basic) : USUAL_LINE_STEP;
    if (!expect_statement_end(basic) || byte_at(basic, basic->at->is_protected))
        return AT_READY;
    set_word(basic, basic->at->auto_number, first);
    set_word(basic, basic->at->auto_step, step);
    set_byte(basic, basic->at->auto_active, UINT8_MAX);
    return AT_NEXT_COMMAND;
}

Point basic_edit(Basic *basic)
{
    const int line = basic_find_line(basic, basic_take_line_number(basic));
    if (!expect_statement_end(basic) || byte_at(basic, basic->at->is_protected))
        return AT_READY;
    return basic_edit_line(basic, line);
}
