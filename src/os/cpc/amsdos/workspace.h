/* AMSDOS's variables, where the original keeps them. Programs read and change them between calls. */
#ifndef OS_CPC_AMSDOS_WORKSPACE_H
#define OS_CPC_AMSDOS_WORKSPACE_H

#include "guest/routine.h"
#include "media/amsdos_header.h"

/* The BIOS's, at fixed addresses. It is called without IY, so it finds all else from the first two. */
enum {
    BIOS_HEADERS = 0xBE40,    /* the address of drive A's disc parameter header */
    BIOS_PARAMETERS = 0xBE42, /* and of its parameter block */
    BIOS_MOTOR_ON_TIME = 0xBE44,
    BIOS_MOTOR_OFF_TIME = 0xBE46,
    BIOS_SETTLE_TIME = 0xBE49,
    BIOS_STEP_TIME = 0xBE4A,
    BIOS_RESULT_COUNT = 0xBE4B,
    BIOS_RESULTS = 0xBE4C,
    BIOS_WANTED_SECTOR = 0xBE53,   /* drive, track, and place on the track */
    BIOS_BUFFERED_SECTOR = 0xBE56, /* the same */
    BIOS_BUFFER_DIRTY = 0xBE5D,
    BIOS_BUFFER_VALID = 0xBE5E,
    BIOS_MOTOR = 0xBE5F,
    BIOS_SAVED_SP = 0xBE64,
    BIOS_ATTEMPTS = 0xBE66,
    BIOS_TICKER = 0xBE67,
    BIOS_SECTOR = 0xBE74,
    BIOS_OPERATION = 0xBE75,
    BIOS_ADDRESS = 0xBE76,
    BIOS_MESSAGES_OFF = 0xBE78,
    BIOS_WORKSPACE = 0xBE7D,
    BIOS_HOOK = 0xBE7F, /* a RET that each CAS entry calls; protections patch it */
};

/* The file system's, from IY, which is usually A700. */
enum {
    DEFAULT_DRIVE = 0x000,
    DEFAULT_USER = 0x001,
    ACTIVE_DRIVE = 0x002,
    ACTIVE_HEADER = 0x003,
    SAVED_SP = 0x006,
    INPUT_FCB = 0x008,
    OUTPUT_FCB = 0x02C,
    INPUT_STREAM = 0x050,
    OUTPUT_STREAM = 0x09A,
    FIRST_NAME = 0x0E4, /* of a command; each is a drive, a user and a name, like the start of an FCB */
    SECOND_NAME = 0x0F4,
    TAPE_ENTRIES = 0x164,
    GATE_FAR_ADDRESS = 0x18B,
    OUTPUT_FIRST_BLOCK = 0x18E, /* ours */
    PARAMETER_BLOCKS = 0x190,
    PARAMETER_HEADERS = 0x210,
    DIRECTORY_BUFFER = 0x230,
    SECTOR_BUFFER = 0x2B0,
    WORKSPACE_SIZE = 0x500,
};

/* An open file. */
enum {
    FCB_DRIVE = 0,
    FCB_ENTRY = 1, /* a directory entry */
    FCB_NAME = FCB_ENTRY + CPM_ENTRY_NAME,
    FCB_TYPE = FCB_NAME + CPM_STEM_SIZE,
    FCB_RECORD = 33, /* the next; three bytes */
    FCB_SIZE = 36,
    FCB_CLOSED = 0xFF, /* in place of the drive */
    NO_TYPE = 0xFF,    /* in place of a type that was not given */
};

/* Its buffer and header. The header's data length counts the bytes in the buffer, and its file length those left to
 * read or written so far. */
enum { STREAM_MODE = 0, STREAM_BUFFER = 1, STREAM_POINTER = 3, STREAM_HEADER = 5, STREAM_BUFFER_SIZE = 0x800 };
enum { STREAM_UNUSED, STREAM_BY_CHARACTER, STREAM_DIRECT, STREAM_BROKEN /* ours: a write has failed */ };

/* A drive's extended parameter block, after CP/M's part of it. */
enum {
    XDPB_FIRST_SECTOR = 15,
    XDPB_SECTORS = 16,
    XDPB_READ_WRITE_GAP = 17,
    XDPB_FORMAT_GAP = 18,
    XDPB_FILLER = 19,
    XDPB_SIZE_CODE = 20,
    XDPB_SECTOR_RECORDS = 21,
    XDPB_TRACK = 22,
    XDPB_ALIGNED = 23, /* the head is known to be on that track */
    XDPB_FIXED = 24,   /* the format is not to be detected */
    XDPB_SIZE = 25,
    XDPB_CHECKSUMS = 0x19,
    XDPB_ALLOCATION = 0x29,
    XDPB_SPACING = 0x40,
};

/* A drive's disc parameter header. */
enum {
    DPH_ENTRIES_IN_USE = 2,
    DPH_DIRECTORY_BUFFER = 8,
    DPH_PARAMETERS = 10,
    DPH_CHECKSUMS = 12,
    DPH_ALLOCATION = 14,
    DPH_SIZE = 16,
};

enum { DRIVE_COUNT = 2, FLAG_TRUE = 0xFF };

static inline int parameter_block(const Guest *guest, int drive)
{
    return peek_word(guest, BIOS_PARAMETERS) + drive % DRIVE_COUNT * XDPB_SPACING;
}

static inline int parameter_header(const Guest *guest, int drive)
{
    return peek_word(guest, BIOS_HEADERS) + drive % DRIVE_COUNT * DPH_SIZE;
}

static inline int active_drive(const Guest *guest)
{
    return peek(guest, guest->iy + ACTIVE_DRIVE);
}

static inline CpmParameters active_parameters(const Guest *guest)
{
    uint8_t bytes[CPM_DPB_SIZE];
    peek_ram_block(guest, parameter_block(guest, active_drive(guest)), bytes, CPM_DPB_SIZE);
    return cpm_parameters_load(bytes);
}

static inline bool drive_is_folder(const Guest *guest, int drive)
{
    return guest->folder && drive == 0;
}

static inline int peek_triple(const Guest *guest, int address)
{
    return peek_word(guest, address) | peek(guest, address + 2) << 16;
}

static inline void poke_triple(Guest *guest, int address, int value)
{
    poke_word(guest, address, value);
    poke(guest, address + 2, (int)((unsigned)value >> 16));
}

#endif
