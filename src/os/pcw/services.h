/* What CP/M asks of the PCW beyond its bus: Guest.services. */
#ifndef OS_PCW_SERVICES_H
#define OS_PCW_SERVICES_H

#include "guest/guest.h"
#include "media/disc.h"
#include "os/pcw/hardware.h"

typedef struct FolderDrive FolderDrive;

/* A floppy drive. */
typedef struct PcwUnit {
    bool fitted;
    bool write_protected;
    uint8_t swaps; /* goes up whenever a disc is taken out */
    Disc *disc;    /* NULL if there is none */
} PcwUnit;

/* A program from the host, which the next command line runs in place of a file. */
typedef struct PcwProgram {
    Bytes code; /* empty if there is none */
    uint16_t origin, entry;
} PcwProgram;

enum { PCW_RECENT_SECTORS = 64 };

/* See files/relay.h. It may outgrow the guest's memory. Only `bytes` outlives a routine. */
typedef struct PcwJournal {
    Bytes bytes;
    bool begun, in_use, asking;
    size_t position, recent[PCW_RECENT_SECTORS];
} PcwJournal;

typedef struct PcwServices {
    uint8_t *memory;     /* all the blocks, in order */
    int blocks;          /* a power of two */
    FolderDrive *folder; /* drive A:, or NULL */
    PcwProgram *program;
    PcwJournal *journal;

    bool (*has_second_drive)(const Guest *guest);
    /* Asking for a drive means that it is about to be used. */
    PcwUnit (*use_unit)(Guest *guest, int unit);
    void (*print)(Guest *guest, uint8_t byte);
    /* A remark for the user. */
    void (*note)(Guest *guest, const char *message);

    /* guest_take_input, for a program that waits. */
    int32_t (*await_input)(Guest *guest);
    /* A program has asked for a key without waiting, and there is none. Tells whether it is doing nothing else. */
    bool (*polls_idly)(Guest *guest);
    /* The host's input for such a program, as guest_take_input. */
    int32_t (*poll_input)(Guest *guest, bool idle);
    /* The program has done something else. */
    void (*end_polling)(Guest *guest);

    /* For JbHooks.terminal: a Unicode character, BEL, BS, LF or CR has reached the screen. */
    void (*mirror)(Guest *guest, uint32_t character);
    /* The screen is now written at will, or line after line again. */
    void (*mirror_whole_screen)(Guest *guest, bool whole);
} PcwServices;

static inline const PcwServices *pcw_services(const Guest *guest)
{
    return guest->services;
}

#endif
