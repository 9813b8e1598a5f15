/* The BDOS's functions for a program's own affairs: ending and chaining, the SCB, the BIOS and the clock. */
#include "os/pcw/bdos/bdos.h"

#include <string.h>

enum { SET_BYTE = 0xFF, SET_WORD = 0xFE, ASK = 0xFFFF, KEEP_DRIVE = 0xFF, SERIAL_SIZE = 6, DATE_AND_TIME_SIZE = 4 };
enum { TIME_GET = 0, TIME_SET = 0xFF };

static Step system_reset(Guest *guest)
{
    return jump(guest, BDOS_DEVICE(BIOS_WBOOT));
}

static Step return_version_number(Guest *guest)
{
    return pcw_bdos_return(guest, pcw_scb(guest)[SCB_VERSION], 0);
}

static Step chain_to_program(Guest *guest)
{
    peek_block(guest, DEFAULT_DMA, pcw_bdos(guest)->chain_line, CHAIN_LINE_SIZE);
    pcw_scb(guest)[SCB_CHAIN_FLAGS] |= guest->e == KEEP_DRIVE ? CHAIN_PENDING | CHAIN_KEEP_DRIVE : CHAIN_PENDING;
    return system_reset(guest);
}

static Step system_control_block(Guest *guest)
{
    const int offset = peek(guest, guest->de), action = peek(guest, guest->de + 1);
    if (offset >= SCB_SIZE - 1)
        return pcw_bdos_return(guest, 0, 0);
    uint8_t *field = pcw_scb(guest) + offset;
    if (action != SET_BYTE && action != SET_WORD)
        return pcw_bdos_return(guest, load_le16(field), 0);
    peek_block(guest, guest->de + 2, field, action == SET_WORD ? 2 : 1);
    return pcw_bdos_return(guest, 0, 0);
}

static Step direct_bios_call(Guest *guest)
{
    const int block = guest->de, entry = peek(guest, block);
    if (entry >= BIOS_ENTRIES || entry == BIOS_SELMEM)
        return pcw_bdos_return(guest, 0, 0);
    guest->a = peek(guest, block + 1);
    guest->bc = peek_word(guest, block + 2);
    guest->de = peek_word(guest, block + 4);
    guest->hl = peek_word(guest, block + 6);
    const bool gives_address = entry == BIOS_SELDSK || entry == BIOS_SECTRN || entry == BIOS_DEVTBL ||
                               entry == BIOS_DRVTBL || entry == BIOS_MOVE;
    return call(guest, BIOS_VECTOR(entry), gives_address ? BDOS_BIOS_CALLED : BDOS_RETURN_A);
}

static Step return_hl(Guest *guest)
{
    return pcw_bdos_return(guest, guest->hl, 0);
}

static Step no_extension_answers(Guest *guest)
{
    return pcw_bdos_return(guest, BDOS_UNASSIGNED, 0);
}

static Step set_date_and_time(Guest *guest)
{
    peek_block(guest, guest->de, pcw_scb(guest) + SCB_DATE, DATE_AND_TIME_SIZE);
    pcw_scb(guest)[SCB_SECOND] = 0;
    guest->c = TIME_SET;
    return call(guest, BIOS_VECTOR(BIOS_TIME), BDOS_RETURN_NOTHING);
}

/* A program that watches the clock as well as the keyboard is not just waiting for a key. */
static Step get_date_and_time(Guest *guest)
{
    pcw_services(guest)->end_polling(guest);
    push(guest, guest->de);
    guest->c = TIME_GET;
    return call(guest, BIOS_VECTOR(BIOS_TIME), BDOS_CLOCK_READ);
}

static Step clock_read(Guest *guest)
{
    poke_block(guest, pop(guest), pcw_scb(guest) + SCB_DATE, DATE_AND_TIME_SIZE);
    return pcw_bdos_return(guest, pcw_scb(guest)[SCB_SECOND], 0);
}

static Step return_serial_number(Guest *guest)
{
    poke_block(guest, guest->de, pcw_common(guest, BDOS_PAGE), SERIAL_SIZE);
    return pcw_bdos_return(guest, 0, 0);
}

static Step get_or_set(Guest *guest, int offset, size_t size)
{
    uint8_t value[2] = {guest->e, guest->d};
    if (guest->de != ASK) {
        memcpy(pcw_scb(guest) + offset, value, size);
        return pcw_bdos_return(guest, 0, 0);
    }
    value[1] = 0;
    memcpy(value, pcw_scb(guest) + offset, size);
    return pcw_bdos_return(guest, load_le16(value), 0);
}

static Step program_return_code(Guest *guest)
{
    return get_or_set(guest, SCB_RETURN_CODE, 2);
}

static Step console_mode(Guest *guest)
{
    return get_or_set(guest, SCB_CONSOLE_MODE, 2);
}

static Step output_delimiter(Guest *guest)
{
    return get_or_set(guest, SCB_DELIMITER, 1);
}

static const SystemCall calls[] = {
    {"SYSTEM RESET", BDOS_FUNCTION(0), system_reset, NULL, NULL, BDOS_CORRUPTS,
     "Ends the program with a warm boot. It does not return."},
    {"RETURN VERSION NUMBER", BDOS_FUNCTION(12), return_version_number, NULL, "HL:address version", BDOS_CORRUPTS,
     "Gives 0031, for CP/M 3.1."},
    {"CHAIN TO PROGRAM", BDOS_FUNCTION(47), chain_to_program, "E:byte keep drive and user", NULL, BDOS_CORRUPTS,
     "Ends the program and runs the command at 0080, which ends with a zero. With FF in E the drive and user stay as "
     "they are. It does not return."},
    {"GET OR SET SCB", BDOS_FUNCTION(49), system_control_block, "DE:address parameters", "HL:address value",
     BDOS_CORRUPTS,
     "Reaches the system control block. The parameters are an offset, then FF and a byte or FE and a word to store, or "
     "0 to read."},
    {"DIRECT BIOS CALL", BDOS_FUNCTION(50), direct_bios_call, "DE:address parameters",
     "A:byte result, HL:address result", BDOS_CORRUPTS,
     "Calls the BIOS. The parameters are the entry's number, then A, BC, DE and HL."},
    {"CALL RESIDENT SYSTEM EXTENSION", BDOS_FUNCTION(60), no_extension_answers, "DE:address parameters",
     "A:byte result", BDOS_CORRUPTS, "For RSXs to intercept. It gives FF if none does."},
    {"SET DATE AND TIME", BDOS_FUNCTION(104), set_date_and_time, "DE:address date and time", NULL, BDOS_CORRUPTS,
     "Sets the clock from a word of days, with 1 for 1 January 1978, and the hour and minute in BCD."},
    {"GET DATE AND TIME", BDOS_FUNCTION(105), get_date_and_time, "DE:address date and time", "A:byte seconds",
     BDOS_CORRUPTS, "Stores the day, hour and minute as function 104 takes them, and gives the seconds in BCD."},
    {"RETURN SERIAL NUMBER", BDOS_FUNCTION(107), return_serial_number, "DE:address buffer", NULL, BDOS_CORRUPTS,
     "Stores the system's serial number, six bytes that are all zero."},
    {"GET OR SET RETURN CODE", BDOS_FUNCTION(108), program_return_code, "DE:address code", "HL:address code",
     BDOS_CORRUPTS, "Sets the program's return code, or gives it if DE is FFFF. Codes from FF00 up mean failure."},
    {"GET OR SET CONSOLE MODE", BDOS_FUNCTION(109), console_mode, "DE:address mode", "HL:address mode", BDOS_CORRUPTS,
     "Sets the console mode, or gives it if DE is FFFF. Bit 0: only ^C counts for function 11; 1: no ^S; 2: no tab "
     "expansion or printer echo; 3: no ^C."},
    {"GET OR SET OUTPUT DELIMITER", BDOS_FUNCTION(110), output_delimiter, "DE:address delimiter", "A:char delimiter",
     BDOS_CORRUPTS, "Sets the byte that ends function 9's strings from E, or gives it if DE is FFFF."},
};

static const ResumePoint points[] = {RESUME_POINT(BDOS_BIOS_CALLED, return_hl),
                                     RESUME_POINT(BDOS_CLOCK_READ, clock_read)};

const Manager pcw_program_manager = {BDOS_MANAGER("program"), MANAGER_CALLS(calls), MANAGER_POINTS(points)};
