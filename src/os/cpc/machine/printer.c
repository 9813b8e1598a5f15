/* The printer port, which has seven bits and a strobe. */
#include "os/cpc/machine/machine.h"

enum { CHARACTER_PRINTED = 0x38D0, WAIT_FOR_PRINTER = 0x38D1 };

enum { PRINTER_PORT = 0xEF00, PRINTER_DATA = 0x7F, PRINTER_STROBE = 0x80 };

/* Firmware 1.1 has a table here: a count, then pairs of a character and what is sent for it. */
enum { TRANSLATION_TABLE = 0xB804, MOST_TRANSLATIONS = 20, SEND_NOTHING = 0xFF };

enum { BUSY_POLL_TIME = MICROSECONDS(1000), BUSY_POLLS = 400 };

/* Accents and signs, sent as the ASCII codes that printers' national sets replace. */
static const uint8_t default_translations[] = {10,   0xA0, '^',  0xA1, '\\', 0xA2, '{',  0xA3, '#',  0xA6, '@',
                                               0xAB, '|',  0xAC, '}',  0xAD, '~',  0xAE, ']',  0xAF, '['};

void cpc_machine_reset_printer(Guest *guest)
{
    cpc_restore_indirection(guest, IND_MC_WAIT_PRINTER);
    if (cpc_has_firmware_11(guest))
        poke_block(guest, TRANSLATION_TABLE, default_translations, sizeof default_translations);
}

static Step mc_reset_printer(Guest *guest)
{
    cpc_machine_reset_printer(guest);
    return finish(guest, cpc_has_firmware_11(guest) ? CALL_TIME(265) : CALL_TIME(131));
}

static Step mc_print_translation(Guest *guest)
{
    const int count = peek_ram(guest, guest->hl);
    set_flag(guest, FLAG_C, count <= MOST_TRANSLATIONS);
    if (count <= MOST_TRANSLATIONS)
        move_memory(guest, TRANSLATION_TABLE, guest->hl, 1 + 2 * count);
    return finish(guest, CALL_TIME(222));
}

static bool printer_is_busy(Guest *guest)
{
    return port_in(guest, PPI_PORT_B) & PORT_B_PRINTER_BUSY;
}

static Step mc_busy_printer(Guest *guest)
{
    set_flag(guest, FLAG_C, printer_is_busy(guest));
    return finish(guest, CALL_TIME(111));
}

static Step mc_send_printer(Guest *guest)
{
    guest->a &= PRINTER_DATA;
    port_out(guest, PRINTER_PORT, guest->a);
    port_out(guest, PRINTER_PORT, guest->a | PRINTER_STROBE);
    port_out(guest, PRINTER_PORT, guest->a);
    set_flag(guest, FLAG_C, true);
    return finish(guest, CALL_TIME(124));
}

/* BC counts the tries. */
static Step wait_for_printer(Guest *guest)
{
    if (!printer_is_busy(guest))
        return mc_send_printer(guest);
    if (--guest->bc != 0)
        return sleep_at(guest, BUSY_POLL_TIME, WAIT_FOR_PRINTER);
    set_flag(guest, FLAG_C, false);
    return finish(guest, 0);
}

static Step mc_wait_printer(Guest *guest)
{
    guest->bc = BUSY_POLLS;
    charge(guest, MICROSECONDS(32));
    return wait_for_printer(guest);
}

/* Changes A; false if nothing is to be sent. */
static bool translate(Guest *guest)
{
    const int count = peek(guest, TRANSLATION_TABLE);
    for (int i = 0; i < count; i++) {
        const int pair = TRANSLATION_TABLE + 1 + 2 * i;
        charge(guest, MICROSECONDS(13));
        if (peek(guest, pair) == guest->a) {
            guest->a = peek(guest, pair + 1);
            return guest->a != SEND_NOTHING;
        }
    }
    return true;
}

static Step mc_print_char(Guest *guest)
{
    if (cpc_has_firmware_11(guest) && !translate(guest)) {
        set_flag(guest, FLAG_C, false);
        return finish(guest, CALL_TIME(125));
    }
    push(guest, guest->bc);
    return call(guest, IND_MC_WAIT_PRINTER, CHARACTER_PRINTED);
}

static Step character_printed(Guest *guest)
{
    guest->bc = pop(guest);
    return finish(guest, CALL_TIME(106));
}

static const SystemCall calls[] = {
    {"MC RESET PRINTER",
     EVERY_MODEL(MC_RESET_PRINTER),
     {0x07E6, 0x07D0, 0x07E0},
     mc_reset_printer,
     NULL,
     NULL,
     "AF BC DE HL",
     "Restores the MC WAIT PRINTER indirection, and the translations of firmware 1.1."},
    {"MC PRINT CHAR",
     EVERY_MODEL(MC_PRINT_CHAR),
     {0x07F2, 0x080B, 0x081B},
     mc_print_char,
     "A:char character",
     "carry:flag sent",
     "AF",
     "Prints a character through MC WAIT PRINTER. Firmware 1.1 translates it first."},
    {"MC BUSY PRINTER",
     EVERY_MODEL(MC_BUSY_PRINTER),
     {0x081B, 0x0848, 0x0858},
     mc_busy_printer,
     NULL,
     "carry:flag busy",
     "F",
     "Tells whether the printer is busy or absent."},
    {"MC SEND PRINTER",
     EVERY_MODEL(MC_SEND_PRINTER),
     {0x0807, 0x0834, 0x0844},
     mc_send_printer,
     "A:char character",
     "carry:flag set",
     "AF",
     "Sends the low seven bits of a character to the printer, busy or not."},
    {"MC PRINT TRANSLATION",
     ONLY_FIRMWARE_11(MC_PRINT_TRANSLATION),
     {NOWHERE, 0x07FC, 0x080C},
     mc_print_translation,
     "HL:address table",
     "carry:flag done",
     "AF BC DE HL",
     "Sets what MC PRINT CHAR translates. The table is a count, up to 20, then pairs of a character and what to send "
     "for it; &FF sends nothing."},
    {"MC WAIT PRINTER",
     EVERY_MODEL(IND_MC_WAIT_PRINTER),
     {0x07F8, 0x0825, 0x0835},
     mc_wait_printer,
     "A:char character",
     "carry:flag sent",
     "AF BC",
     "Indirection. Waits up to 0.4 s for the printer, then sends it a character."},
};

static const ResumePoint points[] = {
    RESUME_POINT(CHARACTER_PRINTED, character_printed),
    RESUME_POINT(WAIT_FOR_PRINTER, wait_for_printer),
};

const Manager cpc_printer_manager = {.name = "machine", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
