#include "os/pcw/terminal/terminal.h"

#include "os/pcw/characters.h"

#include <string.h>

enum {
    COST_CHARACTER = MICROSECONDS(580),
    COST_CONTROL = MICROSECONDS(200),
    COST_ROW = MICROSECONDS(1500),
    COST_SCROLL = MICROSECONDS(15000),
    CURSOR_DELAY_TICKS = 30,
    BLEEP_TICKS = 40,
    BRIGHTEST = 63,
    PARAMETER_BIAS = 32,
    STATUS_RESTING_COLUMN = 73,
};

/* ---- The cursor and the viewport ---- */

static void set_cursor_drawn(Guest *guest, bool drawn)
{
    Terminal *terminal = pcw_terminal(guest);
    if (!terminal->cursor_drawn != !drawn)
        pcw_screen_invert(guest, terminal->top + terminal->row, terminal->left + terminal->column);
    terminal->cursor_drawn = drawn;
}

static void hide_cursor(Guest *guest)
{
    set_cursor_drawn(guest, false);
    pcw_terminal(guest)->ticks_to_cursor = CURSOR_DELAY_TICKS;
}

void pcw_terminal_show_cursor(Guest *guest)
{
    set_cursor_drawn(guest, pcw_terminal(guest)->cursor_enabled);
}

void pcw_terminal_tick(Guest *guest)
{
    Terminal *terminal = pcw_terminal(guest);
    if (terminal->ticks_to_cursor && --terminal->ticks_to_cursor == 0)
        pcw_terminal_show_cursor(guest);
    if (terminal->bleep_ticks && --terminal->bleep_ticks == 0)
        port_out(guest, PCW_PORT_SYSTEM, PCW_COMMAND_BLEEPER_OFF);
}

static void move_to(Terminal *terminal, int row, int column)
{
    terminal->row = low_byte(clamp_int(row, 0, terminal->last_row));
    terminal->column = low_byte(clamp_int(column, 0, terminal->last_column));
}

static void set_viewport(Terminal *terminal, int top, int left, int last_row, int last_column)
{
    terminal->top = low_byte(min_int(top, PCW_ROWS - 1));
    terminal->left = low_byte(min_int(left, PCW_COLUMNS - 1));
    terminal->last_row = low_byte(min_int(last_row, PCW_ROWS - 1 - terminal->top));
    terminal->last_column = low_byte(min_int(last_column, PCW_COLUMNS - 1 - terminal->left));
    move_to(terminal, terminal->row, terminal->column);
}

static int last_text_row(const Terminal *terminal)
{
    return terminal->has_status_line ? STATUS_ROW - 1 : STATUS_ROW;
}

static void set_full_viewport(Terminal *terminal)
{
    if (terminal->is_24_by_80)
        set_viewport(terminal, SMALL_TOP, SMALL_LEFT, SMALL_ROWS - 1, SMALL_COLUMNS - 1);
    else
        set_viewport(terminal, 0, 0, last_text_row(terminal), PCW_COLUMNS - 1);
}

/* ---- Erasing and scrolling. Those that return a number give their cost. ---- */

static int erase_cells(Guest *guest, int row, int first, int last)
{
    const Terminal *terminal = pcw_terminal(guest);
    pcw_screen_erase(guest, terminal->top + row, terminal->left + first, terminal->left + last);
    return COST_ROW;
}

static int erase_rows(Guest *guest, int first, int last)
{
    int cost = 0;
    for (int row = first; row <= last; row++)
        cost += erase_cells(guest, row, 0, pcw_terminal(guest)->last_column);
    return cost;
}

static int roll_up(Guest *guest, int first_row)
{
    const Terminal *terminal = pcw_terminal(guest);
    pcw_screen_roll_up(guest, terminal->top + first_row, terminal->top + terminal->last_row);
    return COST_SCROLL;
}

static int roll_down(Guest *guest, int first_row)
{
    const Terminal *terminal = pcw_terminal(guest);
    pcw_screen_roll_down(guest, terminal->top + first_row, terminal->top + terminal->last_row);
    return COST_SCROLL;
}

static int line_feed(Guest *guest)
{
    Terminal *terminal = pcw_terminal(guest);
    if (terminal->row >= terminal->last_row)
        return roll_up(guest, 0);
    terminal->row++;
    return 0;
}

static int reverse_line_feed(Guest *guest)
{
    Terminal *terminal = pcw_terminal(guest);
    if (terminal->row == 0)
        return roll_down(guest, 0);
    terminal->row--;
    return 0;
}

static int set_screen_size(Guest *guest, bool is_24_by_80)
{
    Terminal *terminal = pcw_terminal(guest);
    terminal->is_24_by_80 = is_24_by_80;
    set_full_viewport(terminal);
    for (int row = last_text_row(terminal); row >= 0; row--)
        pcw_screen_erase(guest, row, 0, PCW_COLUMNS - 1);
    return PCW_ROWS * COST_ROW;
}

/* ---- Settings ---- */

void pcw_terminal_set_status_line(Guest *guest, bool on)
{
    Terminal *terminal = pcw_terminal(guest);
    if (!terminal->has_status_line == !on)
        return;
    hide_cursor(guest);
    terminal->has_status_line = on;
    set_full_viewport(terminal);
    pcw_status_show(guest, NULL);
}

/* A colour has two bits each of green, red and blue, and green counts most. */
void pcw_terminal_update_colours(Guest *guest)
{
    const Terminal *terminal = pcw_terminal(guest);
    const bool reversed = (terminal->paper & BRIGHTEST) > (terminal->ink & BRIGHTEST);
    port_out(guest, PCW_PORT_DISPLAY, PCW_DISPLAY_ON | (reversed ? PCW_DISPLAY_REVERSED : 0));
}

static void set_language(Guest *guest, int language)
{
    Terminal *terminal = pcw_terminal(guest);
    pcw_screen_exchange_matrices(guest, terminal->language);
    terminal->language = low_byte(language % PCW_LANGUAGES);
    pcw_screen_exchange_matrices(guest, terminal->language);
}

void pcw_terminal_set_written_at_will(Guest *guest, bool at_will)
{
    pcw_terminal(guest)->written_at_will = at_will;
    pcw_services(guest)->mirror_whole_screen(guest, at_will);
}

void pcw_terminal_reset(Guest *guest)
{
    Terminal *terminal = pcw_terminal(guest);
    hide_cursor(guest);
    terminal->style = terminal->escape_length = terminal->is_24_by_80 = 0;
    terminal->wraps = terminal->cursor_enabled = true;
    set_full_viewport(terminal);
    move_to(terminal, 0, 0);
}

void pcw_terminal_initialise(Guest *guest)
{
    pcw_screen_initialise(guest);
    *pcw_terminal(guest) = (Terminal){.has_status_line = true, .ink = BRIGHTEST};
    pcw_terminal_reset(guest);
}

/* ---- Output ---- */

static int display(Guest *guest, int code)
{
    Terminal *terminal = pcw_terminal(guest);
    pcw_screen_draw(guest, terminal->top + terminal->row, terminal->left + terminal->column, code, terminal->style);
    pcw_services(guest)->mirror(guest, pcw_to_unicode(pcw_language_partner(terminal->language, code)));
    if (terminal->column < terminal->last_column) {
        terminal->column++;
    } else if (terminal->wraps) {
        terminal->column = 0;
        return COST_CHARACTER + line_feed(guest);
    }
    return COST_CHARACTER;
}

static void backspace(Terminal *terminal)
{
    if (terminal->column > 0)
        terminal->column--;
    else if (terminal->wraps && terminal->row > 0)
        move_to(terminal, terminal->row - 1, terminal->last_column);
}

static int obey_control(Guest *guest, int code)
{
    Terminal *terminal = pcw_terminal(guest);
    int cost = COST_CONTROL;
    switch (code) {
    case ASCII_BEL:
        terminal->bleep_ticks = BLEEP_TICKS;
        port_out(guest, PCW_PORT_SYSTEM, PCW_COMMAND_BLEEPER_ON);
        break;
    case '\b': backspace(terminal); break;
    case '\n': cost += line_feed(guest); break;
    case '\r': terminal->column = 0; break;
    default: return cost;
    }
    pcw_services(guest)->mirror(guest, (uint32_t)code);
    return cost;
}

static int parameter(const Terminal *terminal, int index)
{
    return max_int(terminal->escape_parameters[index] - PARAMETER_BIAS, 0);
}

/* The sequences that move the cursor or change the picture. Returns -1 for any other. */
static int obey_editing_sequence(Guest *guest, int letter)
{
    Terminal *terminal = pcw_terminal(guest);
    const int row = terminal->row, column = terminal->column;
    const int last_row = terminal->last_row, last_column = terminal->last_column;
    switch (letter) {
    case 'A': move_to(terminal, row - 1, column); return 0;
    case 'B': move_to(terminal, row + 1, column); return 0;
    case 'C': move_to(terminal, row, column + 1); return 0;
    case 'D': move_to(terminal, row, column - 1); return 0;
    case 'H': move_to(terminal, 0, 0); return 0;
    case 'Y': move_to(terminal, parameter(terminal, 0), parameter(terminal, 1)); return 0;
    case 'k': move_to(terminal, terminal->saved_row, terminal->saved_column); return 0;
    case 'I': return reverse_line_feed(guest);
    case 'E': return erase_rows(guest, 0, last_row);
    case 'J': return erase_cells(guest, row, column, last_column) + erase_rows(guest, row + 1, last_row);
    case 'd': return erase_cells(guest, row, 0, column) + erase_rows(guest, 0, row - 1);
    case 'K': return erase_cells(guest, row, column, last_column);
    case 'o': return erase_cells(guest, row, 0, column);
    case 'l': return erase_rows(guest, row, row);
    case 'L': return roll_down(guest, row);
    case 'M': return roll_up(guest, row);
    case 'N':
        pcw_screen_close_up(guest, terminal->top + row, terminal->left + column, terminal->left + last_column);
        return COST_ROW;
    case 'x':
    case 'y': return set_screen_size(guest, letter == 'x');
    case 'X':
        set_viewport(terminal, parameter(terminal, 0), parameter(terminal, 1), parameter(terminal, 2),
                     parameter(terminal, 3));
        move_to(terminal, 0, 0);
        return 0;
    default: return -1;
    }
}

/* Returns false if the letter names no setting. */
static bool obey_setting_sequence(Guest *guest, int letter)
{
    Terminal *terminal = pcw_terminal(guest);
    switch (letter) {
    case '0':
    case '1': pcw_terminal_set_status_line(guest, letter == '1'); break;
    case '2': set_language(guest, terminal->escape_parameters[0]); break;
    case 'b':
    case 'c':
        *(letter == 'b' ? &terminal->ink : &terminal->paper) = low_byte(parameter(terminal, 0));
        pcw_terminal_update_colours(guest);
        break;
    case 'e':
    case 'f': terminal->cursor_enabled = letter == 'e'; break;
    case 'j':
        terminal->saved_row = terminal->row;
        terminal->saved_column = terminal->column;
        break;
    case 'p': terminal->style |= STYLE_REVERSE; break;
    case 'q': terminal->style &= STYLE_UNDERLINE; break;
    case 'r': terminal->style |= STYLE_UNDERLINE; break;
    case 'u': terminal->style &= STYLE_REVERSE; break;
    case 'v':
    case 'w': terminal->wraps = letter == 'v'; break;
    default: return false;
    }
    return true;
}

static int parameter_count(int letter)
{
    switch (letter) {
    case 'X': return ESCAPE_PARAMETER_LIMIT;
    case 'Y': return 2;
    case '2':
    case 'b':
    case 'c': return 1;
    default: return 0;
    }
}

static int continue_sequence(Guest *guest, uint8_t byte)
{
    Terminal *terminal = pcw_terminal(guest);
    const int parameters = terminal->escape_length++ - 1;
    if (parameters == 0)
        terminal->escape_letter = byte;
    else
        terminal->escape_parameters[(parameters - 1) % ESCAPE_PARAMETER_LIMIT] = byte;
    const int letter = terminal->escape_letter;
    if (parameters < parameter_count(letter))
        return COST_CONTROL;

    terminal->escape_length = 0;
    if (obey_setting_sequence(guest, letter))
        return COST_CONTROL;
    const int cost = obey_editing_sequence(guest, letter);
    if (cost < 0)
        return display(guest, letter);
    pcw_terminal_set_written_at_will(guest, true);
    return COST_CONTROL + cost;
}

static void record(Guest *guest, uint8_t byte)
{
    Terminal *terminal = pcw_terminal(guest);
    if (terminal->off_the_record || (byte < ' ' && byte != '\n'))
        return;
    if (byte != '\n' || !terminal->line_off_the_record)
        guest_print(guest, byte == '\n' ? '\n' : pcw_to_unicode(byte));
    terminal->line_off_the_record = false;
    if (!(pcw_scb(guest)[SCB_CCP_FLAGS] & CCP_READING))
        terminal->recorded_line_open = byte != '\n';
}

void pcw_terminal_end_recorded_line(Guest *guest)
{
    if (pcw_terminal(guest)->recorded_line_open)
        guest_print(guest, '\n');
    pcw_terminal(guest)->recorded_line_open = false;
}

int pcw_terminal_write(Guest *guest, uint8_t byte)
{
    Terminal *terminal = pcw_terminal(guest);
    hide_cursor(guest);
    if (terminal->escape_length)
        return continue_sequence(guest, byte);
    if (byte == ASCII_ESC) {
        terminal->escape_length = 1;
        return COST_CONTROL;
    }
    record(guest, byte);
    return byte < ' ' ? obey_control(guest, byte) : display(guest, byte);
}

/* ---- The status line ---- */

static void draw_status(Guest *guest, int column, const char *text, size_t limit)
{
    for (size_t i = 0; i < limit && text[i]; i++)
        pcw_screen_draw(guest, STATUS_ROW, column + (int)i, text[i], 0);
}

void pcw_status_show(Guest *guest, const char *message)
{
    const Terminal *terminal = pcw_terminal(guest);
    hide_cursor(guest);
    pcw_screen_erase(guest, STATUS_ROW, 0, PCW_COLUMNS - 1);
    if (message)
        draw_status(guest, 0, message, PCW_COLUMNS);
    else if (terminal->has_status_line)
        draw_status(guest, STATUS_RESTING_COLUMN, (const char *)terminal->resting_status, STATUS_RESTING_SIZE);
}

void pcw_status_set_resting(Guest *guest, const char *text)
{
    Terminal *terminal = pcw_terminal(guest);
    memset(terminal->resting_status, 0, STATUS_RESTING_SIZE);
    memcpy(terminal->resting_status, text, min_size(strlen(text), STATUS_RESTING_SIZE));
    if (terminal->has_status_line)
        pcw_status_show(guest, NULL);
}
