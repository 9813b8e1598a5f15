/* The entries of the extended BIOS that work the motor and hand commands to the uPD765, which is polled. */
#include "os/pcw/bios/disc_driver.h"
#include "os/pcw/bios/xbios.h"

enum { STATUS_BUSY = 0x10, STATUS_EXECUTING = 0x20, STATUS_TO_PROCESSOR = 0x40, STATUS_READY = 0x80 };
enum { FDC_SPECIFY = 0x03, FDC_SENSE_INTERRUPT = 0x08, FDC_SEEK = 0x0F };
enum { ST0_UNIT = 0x03, ST0_NOT_READY = 0x08, ST0_SEEK_END = 0x20, ST0_FAILED = 0xC0 };
enum { COMMAND_LIMIT = 9, RESULT_LIMIT = 7, POLL_INTERVAL = 24, SEEK_POLL_INTERVAL = MICROSECONDS(1000) };
enum { TENTH_SECOND = MICROSECONDS(100000), TICKS_PER_TENTH = PCW_TICKS_PER_SECOND / 10 };

/* The block that DD L READ and DD L WRITE are given. */
enum { BLOCK_BANK = 0, BLOCK_ADDRESS = 1, BLOCK_LENGTH = 3, BLOCK_COMMAND_LENGTH = 5, BLOCK_COMMAND = 6 };

/* The block that DD SETUP is given. */
enum { SETUP_RUN_UP, SETUP_RUN_ON, SETUP_STEP_RATE = 4, SETUP_HEAD_UNLOAD, SETUP_HEAD_LOAD, SETUP_SIZE };

typedef struct Controller {
    uint8_t setup[SETUP_SIZE];
    uint8_t motor_on, ticks_to_motor_off[2];
    uint8_t command[COMMAND_LIMIT], command_length, command_sent;
    uint8_t bank, address[2], length[2];
} Controller;

static Controller *controller_of(const Guest *guest)
{
    return pcw_physical(guest, DRIVER_WORKSPACE);
}

/* ---- The motor ---- */

static void switch_motor(Guest *guest, bool on)
{
    Controller *controller = controller_of(guest);
    if (on && !controller->motor_on)
        delay(guest, controller->setup[SETUP_RUN_UP] * TENTH_SECOND);
    controller->motor_on = on;
    store_le16(controller->ticks_to_motor_off, 0);
    port_out(guest, PCW_PORT_SYSTEM, on ? PCW_COMMAND_MOTOR_ON : PCW_COMMAND_MOTOR_OFF);
}

void pcw_motor_tick(Guest *guest)
{
    Controller *controller = controller_of(guest);
    const int ticks = load_le16(controller->ticks_to_motor_off);
    if (ticks == 1)
        switch_motor(guest, false);
    else if (ticks)
        store_le16(controller->ticks_to_motor_off, ticks - 1);
}

static Step dd_l_on_motor(Guest *guest)
{
    switch_motor(guest, true);
    return finish(guest, COST_XBIOS);
}

static Step dd_l_t_off_motor(Guest *guest)
{
    Controller *controller = controller_of(guest);
    store_le16(controller->ticks_to_motor_off, controller->setup[SETUP_RUN_ON] * TICKS_PER_TENTH + 1);
    return finish(guest, COST_XBIOS);
}

static Step dd_l_off_motor(Guest *guest)
{
    switch_motor(guest, false);
    return finish(guest, COST_XBIOS);
}

/* ---- Commands ---- */

static void send_timings(Guest *guest)
{
    const uint8_t *setup = controller_of(guest)->setup;
    const int step = -((setup[SETUP_STEP_RATE] + 1) / 2) & 0x0F;
    port_out(guest, PCW_PORT_FDC_DATA, FDC_SPECIFY);
    port_out(guest, PCW_PORT_FDC_DATA, step << 4 | (setup[SETUP_HEAD_UNLOAD] & 0x0F));
    port_out(guest, PCW_PORT_FDC_DATA, setup[SETUP_HEAD_LOAD]);
}

void pcw_controller_initialise(Guest *guest)
{
    *controller_of(guest) = (Controller){.setup = {10, 50, 175, 30, 12, 0x0F, 0x03}};
    port_out(guest, PCW_PORT_SYSTEM, PCW_COMMAND_FDC_TO_NOTHING);
    switch_motor(guest, false);
    send_timings(guest);
}

static Step dd_init(Guest *guest)
{
    pcw_controller_initialise(guest);
    return finish(guest, COST_XBIOS);
}

static Step dd_setup(Guest *guest)
{
    peek_block(guest, guest->hl, controller_of(guest)->setup, SETUP_SIZE);
    send_timings(guest);
    return finish(guest, COST_XBIOS);
}

/* Interrupts are off until the results are in, since a byte that is late is lost. */
static Step run_command(Guest *guest, const uint8_t *command, int length, int then)
{
    Controller *controller = controller_of(guest);
    controller->command_length = low_byte(min_int(length, COMMAND_LIMIT));
    controller->command_sent = 0;
    for (int i = 0; i < controller->command_length; i++)
        controller->command[i] = command[i];
    *pcw_common(guest, FDC_RESULTS) = 0;
    set_interrupts(guest, false);
    return call(guest, XBIOS_FDC_STEP, then);
}

static void move_byte(Guest *guest, bool reading)
{
    Controller *controller = controller_of(guest);
    const int address = load_le16(controller->address), length = load_le16(controller->length);
    uint8_t spare = 0, *byte = length ? pcw_banked(guest, controller->bank, address) : &spare;
    if (reading)
        *byte = port_in(guest, PCW_PORT_FDC_DATA);
    else
        port_out(guest, PCW_PORT_FDC_DATA, *byte);
    store_le16(controller->address, address + 1);
    store_le16(controller->length, max_int(length - 1, 0));
    if (length <= 1) {
        port_out(guest, PCW_PORT_SYSTEM, PCW_COMMAND_TERMINAL_COUNT_ON);
        port_out(guest, PCW_PORT_SYSTEM, PCW_COMMAND_TERMINAL_COUNT_OFF);
    }
}

static Step fdc_step(Guest *guest)
{
    Controller *controller = controller_of(guest);
    uint8_t *results = pcw_common(guest, FDC_RESULTS);
    const int status = port_in(guest, PCW_PORT_FDC_STATUS);
    if (!(status & STATUS_READY))
        return sleep_at(guest, POLL_INTERVAL, XBIOS_FDC_STEP);
    if (status & STATUS_EXECUTING) {
        move_byte(guest, status & STATUS_TO_PROCESSOR);
    } else if (status & STATUS_TO_PROCESSOR) {
        results[0] = low_byte(results[0] % RESULT_LIMIT + 1);
        results[results[0]] = port_in(guest, PCW_PORT_FDC_DATA);
    } else if (controller->command_sent < controller->command_length) {
        port_out(guest, PCW_PORT_FDC_DATA, controller->command[controller->command_sent++ % COMMAND_LIMIT]);
    } else {
        set_interrupts(guest, true);
        return finish(guest, 0);
    }
    return sleep_at(guest, POLL_INTERVAL, XBIOS_FDC_STEP);
}

/* The controller says which way each byte goes, so reading and writing are one routine. */
static Step dd_l_transfer(Guest *guest)
{
    uint8_t block[BLOCK_COMMAND + COMMAND_LIMIT];
    Controller *controller = controller_of(guest);
    peek_block(guest, guest->hl, block, sizeof block);
    pcw_services(guest)->use_unit(guest, block[BLOCK_COMMAND + 1] % PCW_UNITS);
    controller->bank = block[BLOCK_BANK];
    store_le16(controller->address, load_le16(block + BLOCK_ADDRESS));
    store_le16(controller->length, load_le16(block + BLOCK_LENGTH));
    return run_command(guest, block + BLOCK_COMMAND, block[BLOCK_COMMAND_LENGTH], XBIOS_FDC_DONE);
}

static Step transfer_done(Guest *guest)
{
    guest->hl = FDC_RESULTS;
    return finish(guest, COST_XBIOS);
}

/* Drive B: takes two steps for each track of a 40-track disc. */
static Step dd_l_seek(Guest *guest)
{
    const int unit = guest->c % PCW_UNITS;
    const Disc *disc = pcw_services(guest)->use_unit(guest, unit).disc;
    const int steps = unit == 1 && disc && disc_has_wide_tracks(disc) ? 2 : 1;
    const uint8_t seek[] = {FDC_SEEK, low_byte(unit), low_byte(guest->d * steps)};
    return run_command(guest, seek, sizeof seek, XBIOS_SEEK_POLL);
}

static Step seek_poll(Guest *guest)
{
    static const uint8_t sense[] = {FDC_SENSE_INTERRUPT};
    return run_command(guest, sense, sizeof sense, XBIOS_SEEK_CHECK);
}

static Step seek_check(Guest *guest)
{
    const int status = pcw_common(guest, FDC_RESULTS)[1];
    if (!(status & ST0_SEEK_END) || (status & ST0_UNIT) != guest->c % PCW_UNITS)
        return sleep_at(guest, SEEK_POLL_INTERVAL, XBIOS_SEEK_POLL);
    set_flag(guest, FLAG_C, !(status & ST0_FAILED));
    guest->a = status & ST0_NOT_READY ? DD_NOT_READY : DD_SEEK_FAILED;
    return finish(guest, COST_XBIOS);
}

static const SystemCall calls[] = {
    {"DD INIT", XBIOS_ENTRY(0x0080), dd_init, NULL, NULL, "AF BC DE HL",
     "Stops the motor and restores the usual timings of the drives."},
    {"DD SETUP", XBIOS_ENTRY(0x0083), dd_setup, "HL:address timings", NULL, "AF BC DE HL",
     "Takes seven timings: the motor's run-up and run-on in tenths of a second, write off, head settle, step rate in "
     "milliseconds, head unload and head load."},
    {"DD L ON MOTOR", XBIOS_ENTRY(0x00A4), dd_l_on_motor, NULL, NULL, "AF",
     "Starts the motor and waits for it to run up, unless it is running."},
    {"DD L T OFF MOTOR", XBIOS_ENTRY(0x00A7), dd_l_t_off_motor, NULL, NULL, "AF",
     "Has the motor stop when its run-on time has passed."},
    {"DD L OFF MOTOR", XBIOS_ENTRY(0x00AA), dd_l_off_motor, NULL, NULL, "AF", "Stops the motor at once."},
    {"DD L READ", XBIOS_ENTRY(0x00AD), dd_l_transfer, "HL:address parameters", "HL:address results", "AF BC DE",
     "Gives the controller a command that reads. The parameters are a bank, an address, a length, the command's length "
     "and the command; the results are a count and the controller's bytes."},
    {"DD L WRITE", XBIOS_ENTRY(0x00B0), dd_l_transfer, "HL:address parameters", "HL:address results", "AF BC DE",
     "Gives the controller a command that writes, with parameters and results as for DD L READ."},
    {"DD L SEEK", XBIOS_ENTRY(0x00B3), dd_l_seek, "C:number unit, D:number track, IX:address XDPB",
     "carry:flag done, A:number error if no carry", "AF", "Moves the head to a track. The motor must be running."},
};

static const ResumePoint points[] = {
    RESUME_POINT(XBIOS_FDC_STEP, fdc_step),
    RESUME_POINT(XBIOS_FDC_DONE, transfer_done),
    RESUME_POINT(XBIOS_SEEK_POLL, seek_poll),
    RESUME_POINT(XBIOS_SEEK_CHECK, seek_check),
};

const Manager pcw_controller_manager = {XBIOS_MANAGER("controller"), MANAGER_CALLS(calls), MANAGER_POINTS(points)};
