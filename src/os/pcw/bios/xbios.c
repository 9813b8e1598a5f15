/* The extended BIOS's entries that describe the machine, and those for a serial port, which is not fitted. */
#include "os/pcw/bios/xbios.h"

enum { MACHINE_PCW = 1, BIOS_VERSION = 0x0101, BAUD_9600 = 14, DATA_BITS = 8 };

static Step cd_version(Guest *guest)
{
    guest->a = MACHINE_PCW;
    guest->bc = BIOS_VERSION;
    guest->hl = 0;
    return finish(guest, COST_XBIOS);
}

static Step cd_info(Guest *guest)
{
    const PcwServices *services = pcw_services(guest);
    guest->a = services->has_second_drive(guest) ? 0xFF : 0;
    guest->bc = make_word(services->blocks, 0);
    return finish(guest, COST_XBIOS);
}

static Step no_serial_port(Guest *guest)
{
    return finish(guest, COST_XBIOS);
}

static Step cd_sa_params(Guest *guest)
{
    guest->a = 0xFF;
    guest->bc = make_word(BAUD_9600, BAUD_9600);
    guest->de = 0;
    guest->hl = make_word(DATA_BITS, DATA_BITS);
    return finish(guest, COST_XBIOS);
}

static const SystemCall calls[] = {
    {"CD SA INIT", XBIOS_ENTRY(0x00B6), no_serial_port,
     "A:byte mode, D:number stop bits, E:number parity, H:number bits received, L:number bits sent", NULL,
     "AF BC DE HL", "Sets up the optional serial port. None is fitted, so it has no effect."},
    {"CD SA BAUD", XBIOS_ENTRY(0x00B9), no_serial_port, "H:number rate received, L:number rate sent", NULL,
     "AF BC DE HL", "Sets the speeds of the optional serial port. None is fitted, so it has no effect."},
    {"CD SA PARAMS", XBIOS_ENTRY(0x00BC), cd_sa_params, NULL,
     "A:byte mode, B:number rate received, C:number rate sent, D:number stop bits, E:number parity, H:number bits "
     "received, L:number bits sent",
     "AF", "Gives the serial port's settings: always 9600 baud, eight bits, one stop bit and no parity."},
    {"CD VERSION", XBIOS_ENTRY(0x00E3), cd_version, NULL, "A:number machine, B:number version, C:number revision",
     "AF DE HL", "Tells the machine, 1 for a PCW, and the version of the BIOS that this one stands in for."},
    {"CD INFO", XBIOS_ENTRY(0x00E6), cd_info, NULL, "A:byte second drive, B:number blocks, C:byte serial port",
     "AF DE HL", "Tells what is fitted: FF for a second drive, the 16K blocks of memory, and 0 for no serial port."},
};

const Manager pcw_xbios_manager = {XBIOS_MANAGER("machine"), MANAGER_CALLS(calls)};
