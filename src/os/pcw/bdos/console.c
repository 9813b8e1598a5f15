/* The BDOS's character functions, but for line input. */
#include "os/pcw/bdos/console.h"

#include "os/pcw/bdos/bdos.h"
#include "os/pcw/keyboard/keyboard.h"
#include "os/pcw/terminal/terminal.h"

/* The queue holds the line editor's longest redrawing. */
enum { QUEUE_SIZE = 4608, STRING_PIECE = 64, COST_BYTE = MICROSECONDS(290) };
enum { DIRECT_WAIT = 0xFD, DIRECT_STATUS = 0xFE, DIRECT_POLL = 0xFF };

typedef struct Console {
    uint8_t has_key, key; /* read by a status check, and not yet asked for */
    uint8_t sent[2], queued[2];
    uint8_t queue[QUEUE_SIZE];
} Console;

static Console *console_of(const Guest *guest)
{
    return pcw_physical(guest, CONSOLE_WORKSPACE);
}

/* ---- Output ---- */

static void enqueue(Guest *guest, int byte)
{
    Console *console = console_of(guest);
    uint8_t *column = pcw_scb(guest) + SCB_CONSOLE_COLUMN;
    const int queued = load_le16(console->queued);
    if (queued < QUEUE_SIZE) {
        console->queue[queued] = low_byte(byte);
        store_le16(console->queued, queued + 1);
    }
    if (byte == '\r')
        *column = 0;
    else if (byte == '\b' && *column)
        --*column;
    else if (byte >= ' ' && byte != ASCII_DEL)
        ++*column;
}

void pcw_console_put(Guest *guest, int byte)
{
    if (byte != '\t' || pcw_console_mode(guest, MODE_RAW_OUTPUT)) {
        enqueue(guest, byte);
        return;
    }
    do
        enqueue(guest, ' ');
    while (pcw_scb(guest)[SCB_CONSOLE_COLUMN] % TAB_WIDTH);
}

void pcw_console_print(Guest *guest, const char *text)
{
    for (; *text; text++)
        pcw_console_put(guest, (uint8_t)*text);
}

void pcw_console_mark_as_echo(Guest *guest)
{
    pcw_terminal(guest)->off_the_record = pcw_keyboard_last_was_from_host(guest);
}

void pcw_console_discard(Guest *guest)
{
    store_le16(console_of(guest)->sent, 0);
    store_le16(console_of(guest)->queued, 0);
    pcw_terminal(guest)->off_the_record = false;
}

void pcw_console_toggle_printer_echo(Guest *guest)
{
    pcw_scb(guest)[SCB_PRINTER_ECHO] = !pcw_scb(guest)[SCB_PRINTER_ECHO];
}

/* Waits for ^Q, then goes to `then`. */
static Step pause_output(Guest *guest, int then)
{
    push(guest, then);
    return call(guest, BDOS_DEVICE(BIOS_CONIN), CONSOLE_PAUSED);
}

static Step paused(Guest *guest)
{
    if (guest->a == CONTROL('Q'))
        return finish(guest, 0);
    if (guest->a == CONTROL('C') && !pcw_console_mode(guest, MODE_NO_CONTROL_C))
        return pcw_bdos_abort(guest, RETURN_CONTROL_C);
    if (guest->a == CONTROL('P'))
        pcw_console_toggle_printer_echo(guest);
    return call(guest, BDOS_DEVICE(BIOS_CONIN), CONSOLE_PAUSED);
}

/* Only a ^S is taken from the keyboard, so that keys typed ahead still reach programs that use the BIOS. */
static Step send_next(Guest *guest)
{
    Console *console = console_of(guest);
    const int sent = load_le16(console->sent);
    if (sent >= min_int(load_le16(console->queued), QUEUE_SIZE)) {
        pcw_console_discard(guest);
        return finish(guest, 0);
    }
    if (!pcw_console_mode(guest, MODE_NO_PAUSING) && pcw_keyboard_peek(guest) == CONTROL('S'))
        return pause_output(guest, CONSOLE_FLUSH);
    store_le16(console->sent, sent + 1);
    guest->c = console->queue[sent];
    push(guest, guest->bc);
    charge(guest, COST_BYTE);
    return call(guest, BDOS_DEVICE(BIOS_CONOUT), CONSOLE_SENT);
}

static Step byte_sent(Guest *guest)
{
    guest->bc = pop(guest);
    if (pcw_scb(guest)[SCB_PRINTER_ECHO] && !pcw_console_mode(guest, MODE_RAW_OUTPUT | MODE_NO_PAUSING))
        return call(guest, BDOS_DEVICE(BIOS_LIST), CONSOLE_FLUSH);
    return send_next(guest);
}

Step pcw_console_flush(Guest *guest, int then)
{
    push(guest, then);
    return send_next(guest);
}

static Step console_output(Guest *guest)
{
    pcw_console_put(guest, guest->e);
    return pcw_console_flush(guest, BDOS_RETURN_NOTHING);
}

static Step string_more(Guest *guest)
{
    int address = pop(guest);
    for (int i = 0; i < STRING_PIECE; i++, address++) {
        if (peek(guest, address) == pcw_scb(guest)[SCB_DELIMITER])
            return pcw_console_flush(guest, BDOS_RETURN_NOTHING);
        pcw_console_put(guest, peek(guest, address));
    }
    push(guest, address);
    return pcw_console_flush(guest, CONSOLE_STRING_MORE);
}

static Step print_string(Guest *guest)
{
    push(guest, guest->de);
    return string_more(guest);
}

/* The block's address and length are on the stack. Returns its next byte, or -1 at its end. */
static int next_of_block(Guest *guest)
{
    const int length = stacked(guest, 0), address = stacked(guest, 1);
    if (length == 0) {
        drop(guest, 2);
        return -1;
    }
    set_stacked(guest, 0, length - 1);
    set_stacked(guest, 1, address + 1);
    return peek(guest, address);
}

static Step begin_block(Guest *guest, int more)
{
    push(guest, peek_word(guest, guest->de));
    push(guest, peek_word(guest, guest->de + 2));
    return jump(guest, more);
}

static Step block_more(Guest *guest)
{
    for (int i = 0; i < STRING_PIECE; i++) {
        const int byte = next_of_block(guest);
        if (byte < 0)
            return pcw_console_flush(guest, BDOS_RETURN_NOTHING);
        pcw_console_put(guest, byte);
    }
    return pcw_console_flush(guest, CONSOLE_BLOCK_MORE);
}

static Step list_more(Guest *guest)
{
    const int byte = next_of_block(guest);
    if (byte < 0)
        return pcw_bdos_return(guest, 0, 0);
    guest->c = low_byte(byte);
    return call(guest, BDOS_DEVICE(BIOS_LIST), CONSOLE_LIST_MORE);
}

static Step print_block(Guest *guest)
{
    return begin_block(guest, CONSOLE_BLOCK_MORE);
}

static Step list_block(Guest *guest)
{
    return begin_block(guest, CONSOLE_LIST_MORE);
}

static Step send_e(Guest *guest, int vector)
{
    guest->c = guest->e;
    return call(guest, vector, BDOS_RETURN_NOTHING);
}

static Step list_output(Guest *guest)
{
    return send_e(guest, BDOS_DEVICE(BIOS_LIST));
}

static Step auxiliary_output(Guest *guest)
{
    return send_e(guest, BIOS_VECTOR(BIOS_AUXOUT));
}

/* ---- Input ---- */

Step pcw_console_read(Guest *guest, int then)
{
    Console *console = console_of(guest);
    if (!console->has_key)
        return call(guest, BDOS_DEVICE(BIOS_CONIN), then);
    console->has_key = false;
    guest->a = console->key;
    return jump(guest, then);
}

static Step console_input(Guest *guest)
{
    return pcw_console_read(guest, CONSOLE_INPUT_READ);
}

static Step input_read(Guest *guest)
{
    const int key = guest->a;
    if (!pcw_console_mode(guest, MODE_NO_PAUSING)) {
        if (key == CONTROL('S'))
            return pause_output(guest, CONSOLE_INPUT_AGAIN);
        if (key == CONTROL('P'))
            pcw_console_toggle_printer_echo(guest);
        if (key == CONTROL('P') || key == CONTROL('Q'))
            return console_input(guest);
    }
    if (key >= ' ' || key == '\r' || key == '\n' || key == '\t' || key == '\b')
        pcw_console_put(guest, key);
    pcw_console_mark_as_echo(guest);
    push(guest, key);
    return pcw_console_flush(guest, BDOS_RETURN_STACKED);
}

static Step give_held_status(Guest *guest)
{
    const Console *console = console_of(guest);
    const bool counts = !pcw_console_mode(guest, MODE_ONLY_CONTROL_C) || console->key == CONTROL('C');
    return pcw_bdos_return(guest, console->has_key && counts, 0);
}

static Step console_status(Guest *guest)
{
    const Console *console = console_of(guest);
    if (console->has_key && (!pcw_console_mode(guest, MODE_ONLY_CONTROL_C) || console->key == CONTROL('C')))
        return give_held_status(guest);
    return call(guest, BDOS_DEVICE(BIOS_CONST), CONSOLE_STATUS_KNOWN);
}

static Step status_known(Guest *guest)
{
    if (guest->a && pcw_console_mode(guest, MODE_ONLY_CONTROL_C))
        return call(guest, BDOS_DEVICE(BIOS_CONIN), CONSOLE_STATUS_READ);
    return pcw_bdos_return(guest, guest->a != 0, 0);
}

static Step status_read(Guest *guest)
{
    console_of(guest)->has_key = true;
    console_of(guest)->key = guest->a;
    return give_held_status(guest);
}

static Step direct_known(Guest *guest)
{
    const bool wants_key = low_byte(pop(guest)) == DIRECT_POLL;
    if (guest->a && wants_key)
        return pcw_console_read(guest, BDOS_RETURN_A);
    return pcw_bdos_return(guest, guest->a ? 0xFF : 0, 0);
}

static Step direct_console(Guest *guest)
{
    if (guest->e < DIRECT_WAIT)
        return send_e(guest, BDOS_DEVICE(BIOS_CONOUT));
    if (guest->e == DIRECT_WAIT)
        return pcw_console_read(guest, BDOS_RETURN_A);
    push(guest, guest->de);
    guest->a = console_of(guest)->has_key;
    return guest->a ? direct_known(guest) : call(guest, BDOS_DEVICE(BIOS_CONST), CONSOLE_DIRECT_KNOWN);
}

static Step auxiliary_input(Guest *guest)
{
    return call(guest, BIOS_VECTOR(BIOS_AUXIN), BDOS_RETURN_A);
}

static Step auxiliary_input_status(Guest *guest)
{
    return call(guest, BIOS_VECTOR(BIOS_AUXIST), BDOS_RETURN_A);
}

static Step auxiliary_output_status(Guest *guest)
{
    return call(guest, BIOS_VECTOR(BIOS_AUXOST), BDOS_RETURN_A);
}

static const SystemCall calls[] = {
    {"CONSOLE INPUT", BDOS_FUNCTION(1), console_input, NULL, "A:char character", BDOS_CORRUPTS,
     "Waits for a character and echoes it. ^S, ^Q and ^P are obeyed instead, unless the console mode says not."},
    {"CONSOLE OUTPUT", BDOS_FUNCTION(2), console_output, "E:char character", NULL, BDOS_CORRUPTS,
     "Shows a character. Tabs are expanded, ^S pauses, and the printer echoes it if that is on."},
    {"AUXILIARY INPUT", BDOS_FUNCTION(3), auxiliary_input, NULL, "A:char character", BDOS_CORRUPTS,
     "Waits for a character from the auxiliary device. With none assigned it gives 1A."},
    {"AUXILIARY OUTPUT", BDOS_FUNCTION(4), auxiliary_output, "E:char character", NULL, BDOS_CORRUPTS,
     "Sends a byte to the auxiliary device."},
    {"LIST OUTPUT", BDOS_FUNCTION(5), list_output, "E:char character", NULL, BDOS_CORRUPTS,
     "Sends a byte to the printer, as it is."},
    {"DIRECT CONSOLE IO", BDOS_FUNCTION(6), direct_console, "E:byte character or request", "A:byte key or status",
     BDOS_CORRUPTS,
     "With no echo and no editing: FF gives a key or 0, FE gives FF if there is a key, FD waits for one, and any other "
     "value is shown."},
    {"AUXILIARY INPUT STATUS", BDOS_FUNCTION(7), auxiliary_input_status, NULL, "A:byte ready", BDOS_CORRUPTS,
     "Gives FF if a character is waiting at the auxiliary device, else 0."},
    {"AUXILIARY OUTPUT STATUS", BDOS_FUNCTION(8), auxiliary_output_status, NULL, "A:byte ready", BDOS_CORRUPTS,
     "Gives FF if the auxiliary device can take a byte, else 0."},
    {"PRINT STRING", BDOS_FUNCTION(9), print_string, "DE:text$ string", NULL, BDOS_CORRUPTS,
     "Shows a string up to the delimiter, which is $ unless function 110 has changed it."},
    {"GET CONSOLE STATUS", BDOS_FUNCTION(11), console_status, NULL, "A:byte ready", BDOS_CORRUPTS,
     "Gives 1 if a character is waiting, else 0. With bit 0 of the console mode set, only ^C counts."},
    {"PRINT BLOCK", BDOS_FUNCTION(111), print_block, "DE:address address and length", NULL, BDOS_CORRUPTS,
     "Shows a run of bytes, as function 2 would."},
    {"LIST BLOCK", BDOS_FUNCTION(112), list_block, "DE:address address and length", NULL, BDOS_CORRUPTS,
     "Sends a run of bytes to the printer, as they are."},
};

static const ResumePoint points[] = {
    RESUME_POINT(CONSOLE_FLUSH, send_next),         RESUME_POINT(CONSOLE_SENT, byte_sent),
    RESUME_POINT(CONSOLE_PAUSED, paused),           RESUME_POINT(CONSOLE_INPUT_AGAIN, console_input),
    RESUME_POINT(CONSOLE_INPUT_READ, input_read),   RESUME_POINT(CONSOLE_STATUS_KNOWN, status_known),
    RESUME_POINT(CONSOLE_STATUS_READ, status_read), RESUME_POINT(CONSOLE_DIRECT_KNOWN, direct_known),
    RESUME_POINT(CONSOLE_STRING_MORE, string_more), RESUME_POINT(CONSOLE_BLOCK_MORE, block_more),
    RESUME_POINT(CONSOLE_LIST_MORE, list_more),
};

const Manager pcw_console_manager = {BDOS_MANAGER("console"), MANAGER_CALLS(calls), MANAGER_POINTS(points)};
