/* The BIOS commands &81 to &89, and two inner routines of the original that programs call. */
#include "os/cpc/amsdos/bios.h"

#include "os/cpc/amsdos/amsdos.h"
#include "os/cpc/amsdos/controller.h"
#include "os/cpc/amsdos/points.h"
#include "os/cpc/amsdos/workspace.h"
#include "os/cpc/kernel/kernel.h"

#include <string.h>

enum { DEFAULT_PARAMETER_BLOCK = 0xCA43 };
enum { TIMINGS_KEPT = 7, TIMING_HEAD_UNLOAD = 7, TIMING_HEAD_LOAD = 8, DEFAULT_ATTEMPTS = 16 };
enum { RESULT_SECTOR = 5, SECTOR_GROUP_MASK = 0xC0 };
enum { COST_SETTING = MICROSECONDS(15), COST_SETUP = MICROSECONDS(300), COST_SELECT_FORMAT = MICROSECONDS(260) };

/* Motor on and off in ticks; write off time; head settle and step times in milliseconds; head unload and load codes. */
static const uint8_t default_timings[] = {50, 0, 250, 0, 0xAF, 15, 12, 1, 3};

static void set_timings(Guest *guest, const uint8_t timings[sizeof default_timings])
{
    poke_block(guest, BIOS_MOTOR_ON_TIME, timings, TIMINGS_KEPT);
    amsdos_specify(guest, timings[TIMING_HEAD_UNLOAD], timings[TIMING_HEAD_LOAD]);
}

static const DiscFormat *format_of_sector(int number)
{
    for (int id = DISC_CPC_SYSTEM; id <= DISC_CPC_DATA; id++)
        if ((number & SECTOR_GROUP_MASK) + 1 == disc_format((DiscFormatId)id)->first_sector)
            return disc_format((DiscFormatId)id);
    return disc_format(DISC_CPC_IBM);
}

static void make_block(const DiscFormat *format, uint8_t block[XDPB_SIZE])
{
    const CpmParameters parameters = disc_format_parameters(format);
    const uint8_t extension[XDPB_SIZE] = {
        [XDPB_FIRST_SECTOR] = low_byte(format->first_sector),
        [XDPB_SECTORS] = low_byte(format->sectors),
        [XDPB_READ_WRITE_GAP] = low_byte(format->read_write_gap),
        [XDPB_FORMAT_GAP] = low_byte(format->format_gap),
        [XDPB_FILLER] = DISC_FILLER,
        [XDPB_SIZE_CODE] = low_byte(format->size_code),
        [XDPB_SECTOR_RECORDS] = low_byte(1 << format->size_code),
    };
    memcpy(block, extension, XDPB_SIZE);
    cpm_parameters_store(&parameters, block);
}

static void set_format(Guest *guest, int drive, const DiscFormat *format)
{
    uint8_t block[XDPB_SIZE];
    make_block(format, block);
    poke_block(guest, parameter_block(guest, drive), block, XDPB_TRACK);
}

/* Loaders that have overwritten the workspace copy it from here. */
void amsdos_put_default_format(Rom *rom)
{
    uint8_t block[XDPB_SIZE];
    make_block(disc_format(DISC_CPC_SYSTEM), block);
    rom_put_data(rom, DEFAULT_PARAMETER_BLOCK, block, XDPB_SIZE);
}

static void initialise_drive(Guest *guest, int drive)
{
    const int block = parameter_block(guest, drive), header = parameter_header(guest, drive);
    set_format(guest, drive, disc_format(DISC_CPC_SYSTEM));
    fill_memory(guest, block + XDPB_TRACK, 0, XDPB_SIZE - XDPB_TRACK);
    poke_word(guest, header, 0);
    poke_word(guest, header + DPH_DIRECTORY_BUFFER, guest->iy + DIRECTORY_BUFFER);
    poke_word(guest, header + DPH_PARAMETERS, block);
    poke_word(guest, header + DPH_CHECKSUMS, block + XDPB_CHECKSUMS);
    poke_word(guest, header + DPH_ALLOCATION, block + XDPB_ALLOCATION);
}

void amsdos_initialise_bios(Guest *guest)
{
    const int event = BIOS_TICKER + TICKER_EVENT;
    fill_memory(guest, BIOS_HEADERS, 0, BIOS_WORKSPACE - BIOS_HEADERS);
    poke_word(guest, BIOS_HEADERS, guest->iy + PARAMETER_HEADERS);
    poke_word(guest, BIOS_PARAMETERS, guest->iy + PARAMETER_BLOCKS);
    poke(guest, BIOS_ATTEMPTS, DEFAULT_ATTEMPTS);
    poke(guest, event + EVENT_BLOCK_CLASS, CLASS_ASYNCHRONOUS);
    poke_word(guest, event + EVENT_BLOCK_ROUTINE, AT_MOTOR_TIMEOUT);
    poke(guest, event + EVENT_BLOCK_ROM, CPC_AMSDOS_SLOT);
    poke(guest, BIOS_HOOK, OPCODE_RET);
    for (int drive = 0; drive < DRIVE_COUNT; drive++)
        initialise_drive(guest, drive);
    set_timings(guest, default_timings);
    amsdos_stop_motor(guest);
}

static Step exchange_setting(Guest *guest, int address)
{
    const uint8_t previous = peek(guest, address);
    poke(guest, address, guest->a);
    guest->a = previous;
    return finish(guest, COST_SETTING);
}

static Step set_message(Guest *guest)
{
    return exchange_setting(guest, BIOS_MESSAGES_OFF);
}

static Step set_retry_count(Guest *guest)
{
    return exchange_setting(guest, BIOS_ATTEMPTS);
}

static Step setup_disc(Guest *guest)
{
    uint8_t timings[sizeof default_timings];
    peek_block(guest, guest->hl, timings, sizeof timings);
    set_timings(guest, timings);
    return finish(guest, COST_SETUP);
}

static Step select_format(Guest *guest)
{
    set_format(guest, guest->e, format_of_sector(guest->a));
    return finish(guest, COST_SELECT_FORMAT);
}

static Step read_sector(Guest *guest)
{
    return amsdos_operate(guest, OPERATION_READ);
}

static Step write_sector(Guest *guest)
{
    return amsdos_operate(guest, OPERATION_WRITE);
}

static Step format_track(Guest *guest)
{
    return amsdos_operate(guest, OPERATION_FORMAT);
}

static Step move_track(Guest *guest)
{
    return amsdos_operate(guest, OPERATION_SEEK);
}

static Step get_status(Guest *guest)
{
    push(guest, guest->de);
    push(guest, RESTORE_DE);
    guest->e = guest->a;
    return amsdos_operate(guest, OPERATION_STATUS);
}

static Step read_id(Guest *guest)
{
    push(guest, guest->de);
    push(guest, RESTORE_DE);
    guest->d = peek(guest, parameter_block(guest, guest->e) + XDPB_TRACK);
    return amsdos_operate(guest, OPERATION_READ_ID);
}

static Step restore_de(Guest *guest)
{
    guest->de = pop(guest);
    return finish(guest, 0);
}

static Step detect_format(Guest *guest)
{
    return call(guest, AT_READ_ID, FORMAT_DETECTED);
}

static Step format_detected(Guest *guest)
{
    if (flag(guest, FLAG_C))
        set_format(guest, guest->e, format_of_sector(peek(guest, BIOS_RESULTS + RESULT_SECTOR)));
    return finish(guest, COST_SELECT_FORMAT);
}

#define OUTCOME "carry:flag done, A:byte error, HL:address results if no carry"

static const SystemCall calls[] = {
    {"BIOS SET MESSAGE", EVERY_MODEL(0xC033), EVERY_MODEL(AT_SET_MESSAGE), set_message, "A:byte off", "A:byte previous",
     "AF HL", "Command &81. Turns the messages about disc faults, and the question after them, off (&FF) or on (0)."},
    {"BIOS SETUP DISC", EVERY_MODEL(0xC036), EVERY_MODEL(AT_SETUP_DISC), setup_disc, "HL:address timings", NULL,
     "AF BC DE HL",
     "Command &82. Sets the drives' timings from nine bytes: motor run-up and run-on (words, in fiftieths of a "
     "second), write off time, head settle and step times (in milliseconds), and the controller's head unload and "
     "load codes."},
    {"BIOS SELECT FORMAT", EVERY_MODEL(0xC039), EVERY_MODEL(AT_SELECT_FORMAT), select_format,
     "A:byte first sector, E:number drive", NULL, "AF BC DE HL",
     "Command &83. Fills a drive's parameter block for the data (&C1), system (&41) or IBM (&01) format."},
    {"BIOS READ SECTOR", EVERY_MODEL(0xC03C), EVERY_MODEL(AT_READ_SECTOR), read_sector,
     "E:number drive, D:number track, C:byte sector, HL:address buffer", OUTCOME, "AF",
     "Command &84. Reads a sector, of the size that the drive's parameter block gives. The error is 0, or &40 plus: 1 "
     "no address mark, 2 write protected, 4 no such sector, 8 no disc, &10 overrun, &20 bad CRC."},
    {"BIOS WRITE SECTOR", EVERY_MODEL(0xC03F), EVERY_MODEL(AT_WRITE_SECTOR), write_sector,
     "E:number drive, D:number track, C:byte sector, HL:address data", OUTCOME, "AF",
     "Command &85. Writes a sector. Errors are as for BIOS READ SECTOR."},
    {"BIOS FORMAT TRACK", EVERY_MODEL(0xC042), EVERY_MODEL(AT_FORMAT_TRACK), format_track,
     "E:number drive, D:number track, HL:address sector IDs", OUTCOME, "AF",
     "Command &86. Formats a track as the drive's parameter block describes it. Each sector's ID is four bytes: track, "
     "head, number and size code."},
    {"BIOS MOVE TRACK", EVERY_MODEL(0xC045), EVERY_MODEL(AT_MOVE_TRACK), move_track, "E:number drive, D:number track",
     OUTCOME, "AF", "Command &87. Moves a drive's head."},
    {"BIOS GET STATUS", EVERY_MODEL(0xC048), EVERY_MODEL(AT_GET_STATUS), get_status, "A:number drive",
     "carry:flag writable, A:byte status, HL:address results if no carry", "AF",
     "Command &88. Gives a drive's status: bit 5 ready, bit 4 on track 0. If the disc is protected or missing, A has "
     "bit 6 set and the whole status is the byte after HL."},
    {"BIOS SET RETRY COUNT", EVERY_MODEL(0xC04B), EVERY_MODEL(AT_SET_RETRY_COUNT), set_retry_count, "A:number attempts",
     "A:number previous", "AF HL",
     "Command &89. Sets how often an operation is tried before it fails: 16 at first, and 0 means 256."},
    {"BIOS READ ID", EVERY_MODEL(AT_READ_ID), EVERY_MODEL(AT_READ_ID), read_id, "E:number drive", OUTCOME, "AF BC",
     "Unofficial. Leaves the ID of the next sector to pass the head at &BE4F: track, head, number and size code."},
    {"BIOS DETECT FORMAT", EVERY_MODEL(AT_DETECT_FORMAT), EVERY_MODEL(AT_DETECT_FORMAT), detect_format,
     "E:number drive", OUTCOME, "AF",
     "Unofficial. As BIOS READ ID, then selects the format that the sector belongs to."},
};

static const ResumePoint points[] = {
    RESUME_POINT(RESTORE_DE, restore_de),
    RESUME_POINT(FORMAT_DETECTED, format_detected),
};

const Manager amsdos_bios_manager = {"bios", ACCESS_ROM, MANAGER_CALLS(calls), MANAGER_POINTS(points)};
