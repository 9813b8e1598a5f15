/* The floppy disc driver. Whole sectors go straight to and from the disc, so that the BDOS can finish a function in one
 * routine; only the calls that hand the controller a command use its ports. */
#ifndef OS_PCW_BIOS_DISC_DRIVER_H
#define OS_PCW_BIOS_DISC_DRIVER_H

#include "media/disc_format.h"
#include "os/pcw/memory.h"

/* As the extended BIOS numbers them. */
typedef enum DriverError {
    DD_NOT_READY = 0,
    DD_WRITE_PROTECTED = 1,
    DD_SEEK_FAILED = 2,
    DD_DATA_ERROR = 3,
    DD_NO_DATA = 4,
    DD_NO_ADDRESS_MARK = 5,
    DD_BAD_FORMAT = 6,
    DD_OK = 0xFF
} DriverError;

/* The extended disc parameter block. */
enum {
    XDPB_SECTOR_SHIFT = CPM_DPB_SIZE,
    XDPB_SECTOR_MASK,
    XDPB_SIDEDNESS,
    XDPB_TRACKS,
    XDPB_SECTORS,
    XDPB_FIRST_SECTOR,
    XDPB_SECTOR_SIZE,
    XDPB_READ_WRITE_GAP = XDPB_SECTOR_SIZE + 2,
    XDPB_FORMAT_GAP,
    XDPB_MODE,
    XDPB_FROZEN, /* the format is not to be detected */
    XDPB_SIZE
};

enum { COST_SECTOR = MICROSECONDS(12000) };

extern const Manager pcw_sector_manager, pcw_controller_manager;

/* Fills in all but the frozen flag. */
void pcw_xdpb_store(const DiscFormat *format, uint8_t xdpb[XDPB_SIZE]);
/* The fields that say where sectors lie. */
DiscFormat pcw_xdpb_geometry(const uint8_t xdpb[XDPB_SIZE]);

/* A sector as CP/M counts: tracks through both sides, sectors from 0. */
typedef struct SectorAddress {
    int unit, track, sector;
} SectorAddress;

DriverError pcw_detect_format(Guest *guest, int unit, DiscFormat *format);
DriverError pcw_read_sector(Guest *guest, const DiscFormat *format, SectorAddress at, uint8_t *data);
DriverError pcw_write_sector(Guest *guest, const DiscFormat *format, SectorAddress at, const uint8_t *data);

/* Sets the controller's timings as at power on. */
void pcw_controller_initialise(Guest *guest);
/* For the timer interrupt. */
void pcw_motor_tick(Guest *guest);

#endif
