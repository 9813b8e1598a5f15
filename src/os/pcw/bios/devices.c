/* The character devices: CRT, which is the keyboard and the terminal, and LPT. The SCB says which of them each
 * logical device uses. */
#include "os/pcw/bios/bios.h"
#include "os/pcw/ccp/submit.h"
#include "os/pcw/characters.h"
#include "os/pcw/keyboard/keyboard.h"
#include "os/pcw/terminal/terminal.h"

#include <string.h>

enum { DEVICE_CRT = 0x8000, DEVICE_LPT = 0x4000, READY = 0xFF };
enum { COST_STATUS = MICROSECONDS(60), COST_KEY = MICROSECONDS(150), COST_PRINT = MICROSECONDS(250) };

void pcw_devices_initialise(Guest *guest)
{
    /* A name, whether it reads (1) and writes (2), and a baud rate. */
    static const char table[] = "CRT   \3\0"
                                "LPT   \2\0";
    memcpy(pcw_common(guest, DEVICE_TABLE), table, sizeof table);
    store_le16(pcw_scb(guest) + SCB_CONSOLE_INPUT_DEVICES, DEVICE_CRT);
    store_le16(pcw_scb(guest) + SCB_CONSOLE_OUTPUT_DEVICES, DEVICE_CRT);
    store_le16(pcw_scb(guest) + SCB_LIST_DEVICES, DEVICE_LPT);
}

static bool is_assigned(const Guest *guest, int logical_device, int device)
{
    return load_le16(pcw_scb(guest) + logical_device) & device;
}

/* ---- Input ---- */

static void accept_host_input(Guest *guest, int32_t input)
{
    if (input < 0)
        return;
    const int code = input == '\n' ? '\r' : input <= ASCII_DEL ? input : pcw_from_unicode((uint32_t)input);
    pcw_keyboard_supply(guest, code < 0 ? '?' : code, true);
}

static bool accept_submitted_input(Guest *guest)
{
    const int code = pcw_submit_take_input(guest);
    if (code != NO_KEY)
        pcw_keyboard_supply(guest, code, false);
    return code != NO_KEY;
}

int pcw_await_character(Guest *guest)
{
    const PcwServices *services = pcw_services(guest);
    services->end_polling(guest);
    if (pcw_keyboard_peek(guest) == NO_KEY) {
        pcw_terminal_show_cursor(guest);
        accept_host_input(guest, services->await_input(guest));
    }
    set_interrupts(guest, true);
    return pcw_keyboard_take(guest);
}

static Step await_key(Guest *guest)
{
    const int code = pcw_await_character(guest);
    if (code == NO_KEY)
        return wait_at(guest, BIOS_AWAIT_KEY);
    guest->a = low_byte(code);
    return pcw_finish(guest, COST_KEY);
}

static Step input_from(Guest *guest, int logical_device)
{
    if (!is_assigned(guest, logical_device, DEVICE_CRT)) {
        guest->a = CONTROL('Z');
        return pcw_finish(guest, COST_BIOS);
    }
    if (pcw_keyboard_peek(guest) == NO_KEY)
        accept_submitted_input(guest);
    return await_key(guest);
}

/* Text from a submit file or a pipe is kept from a program that is only checking for a break, which would eat it. */
static bool key_is_waiting(Guest *guest)
{
    const PcwServices *services = pcw_services(guest);
    if (pcw_keyboard_peek(guest) != NO_KEY)
        return true;
    const bool idle = services->polls_idly(guest);
    if (!idle || !accept_submitted_input(guest))
        accept_host_input(guest, services->poll_input(guest, idle));
    return pcw_keyboard_peek(guest) != NO_KEY;
}

static Step report_status(Guest *guest, bool ready)
{
    guest->a = ready ? READY : 0;
    set_carry_zero(guest, false, !ready);
    return pcw_finish(guest, COST_STATUS);
}

static Step conin(Guest *guest)
{
    return input_from(guest, SCB_CONSOLE_INPUT_DEVICES);
}

static Step auxin(Guest *guest)
{
    return input_from(guest, SCB_AUXILIARY_INPUT_DEVICES);
}

static Step console_status(Guest *guest)
{
    return report_status(guest, is_assigned(guest, SCB_CONSOLE_INPUT_DEVICES, DEVICE_CRT) && key_is_waiting(guest));
}

static Step auxiliary_status(Guest *guest)
{
    return report_status(guest, is_assigned(guest, SCB_AUXILIARY_INPUT_DEVICES, DEVICE_CRT) && key_is_waiting(guest));
}

/* ---- Output ---- */

static Step output_to(Guest *guest, int logical_device)
{
    int cost = COST_BIOS;
    pcw_services(guest)->end_polling(guest);
    if (is_assigned(guest, logical_device, DEVICE_CRT))
        cost += pcw_terminal_write(guest, guest->c);
    if (is_assigned(guest, logical_device, DEVICE_LPT)) {
        pcw_services(guest)->print(guest, guest->c);
        cost += COST_PRINT;
    }
    return pcw_finish(guest, cost);
}

static Step conout(Guest *guest)
{
    return output_to(guest, SCB_CONSOLE_OUTPUT_DEVICES);
}

static Step list(Guest *guest)
{
    return output_to(guest, SCB_LIST_DEVICES);
}

static Step auxout(Guest *guest)
{
    return output_to(guest, SCB_AUXILIARY_OUTPUT_DEVICES);
}

static Step output_status(Guest *guest)
{
    return report_status(guest, true);
}

static Step devtbl(Guest *guest)
{
    guest->hl = DEVICE_TABLE;
    return pcw_finish(guest, COST_BIOS);
}

static Step devini(Guest *guest)
{
    return pcw_finish(guest, COST_BIOS);
}

static const SystemCall calls[] = {
    {"CONST", BIOS_ENTRY(BIOS_CONST), console_status, NULL, "A:byte ready", "AF BC DE HL",
     "Gives FF if a character is waiting at the console, else 0."},
    {"CONIN", BIOS_ENTRY(BIOS_CONIN), conin, NULL, "A:char character", "AF BC DE HL",
     "Waits for a character from the console."},
    {"CONOUT", BIOS_ENTRY(BIOS_CONOUT), conout, "C:char character", NULL, "AF BC DE HL",
     "Sends a byte to the console, as it is."},
    {"LIST", BIOS_ENTRY(BIOS_LIST), list, "C:char character", NULL, "AF BC DE HL", "Sends a byte to the printer."},
    {"AUXOUT", BIOS_ENTRY(BIOS_AUXOUT), auxout, "C:char character", NULL, "AF BC DE HL",
     "Sends a byte to the auxiliary device. At first there is none, and the byte is lost."},
    {"AUXIN", BIOS_ENTRY(BIOS_AUXIN), auxin, NULL, "A:char character", "AF BC DE HL",
     "Waits for a character from the auxiliary device. With none assigned it gives 1A."},
    {"LISTST", BIOS_ENTRY(BIOS_LISTST), output_status, NULL, "A:byte ready", "AF BC DE HL",
     "Gives FF, since the printer is always ready."},
    {"CONOST", BIOS_ENTRY(BIOS_CONOST), output_status, NULL, "A:byte ready", "AF BC DE HL",
     "Gives FF, since the console is always ready for output."},
    {"AUXIST", BIOS_ENTRY(BIOS_AUXIST), auxiliary_status, NULL, "A:byte ready", "AF BC DE HL",
     "Gives FF if a character is waiting at the auxiliary device, else 0."},
    {"AUXOST", BIOS_ENTRY(BIOS_AUXOST), output_status, NULL, "A:byte ready", "AF BC DE HL",
     "Gives FF, since the auxiliary device is always ready for output."},
    {"DEVTBL", BIOS_ENTRY(BIOS_DEVTBL), devtbl, NULL, "HL:address table", "AF BC DE",
     "Finds the table of character devices: six letters, a mode and a baud rate for each, then a zero."},
    {"DEVINI", BIOS_ENTRY(BIOS_DEVINI), devini, "C:number device", NULL, "AF BC DE HL",
     "Applies a device's baud rate. Neither CRT nor LPT has one."},
};

static const ResumePoint points[] = {RESUME_POINT(BIOS_AWAIT_KEY, await_key)};

const Manager pcw_devices_manager = {"devices", ACCESS_VECTOR, MANAGER_CALLS(calls), MANAGER_POINTS(points)};
