/* The Amstrad PCW 8256 and 8512. */
#ifndef MACHINES_PCW_PCW_H
#define MACHINES_PCW_PCW_H

#include "chips/upd765.h"
#include "machines/machine.h"
#include "machines/pcw/mirror.h"
#include "machines/pcw/video.h"
#include "os/pcw/services.h"

extern const System pcw_system;

enum { PCW_CLOCK_RATE = 4000000, PCW_POLL_HISTORY = 16 };

/* A stored format. */
typedef enum FdcRouting { FDC_TO_NOTHING, FDC_TO_INT, FDC_TO_NMI, FDC_ROUTINGS } FdcRouting;

/* What is known of a program that keeps asking for a key. */
typedef struct Polling {
    uint64_t last_time;
    uint64_t frame_asked;        /* a terminal is asked for a key once in a frame */
    uint32_t count, hasty_count; /* polls with nothing else between them; those of them that came close together */
    uint32_t shortest_gap, shortest_count;
    uint32_t waiting_gap; /* of the last loop that was found to wait */
    uint64_t fingerprints[PCW_POLL_HISTORY];
    bool stuck; /* it has come back to a state that it was in */
} Polling;

typedef struct PcwBay {
    Drive *drive;
    uint8_t swaps;
    bool ever_loaded;
} PcwBay;

typedef struct Pcw {
    Machine machine;
    uint8_t *memory;
    int blocks;
    uint8_t paging[Z80_PAGES], paging_lock;
    PcwVideo video;

    uint64_t next_tick;
    uint8_t ticks; /* since they were last read */
    uint8_t keyboard_scans;

    Upd765 fdc;
    FdcRouting fdc_routing;
    bool nmi_line;
    PcwBay bays[PCW_UNITS];

    bool bleeping, bleeper_high;
    uint64_t bleeper_time; /* how far its sound has been made */

    bool boots_disc;   /* a reset starts the disc in drive A, if that starts itself */
    bool runs_cpm;     /* ours, and not what came from a disc */
    bool reset_wanted; /* by the guest */
    Rom *xbios_code, *resident_code;
    PcwServices services;
    PcwProgram program;
    PcwJournal journal;
    Polling polling;
    PcwMirror mirror;
    Bytes printed;
    uint32_t *page_pixels;
} Pcw;

static inline Pcw *pcw_of(Machine *machine)
{
    return (Pcw *)machine;
}

static inline Pcw *pcw_of_guest(Guest *guest)
{
    return pcw_of(machine_of(guest));
}

/* ---- hardware.c ---- */

void pcw_connect_bus(Pcw *pcw);
void pcw_map_memory(Pcw *pcw);
/* All but the memory and the processor. */
void pcw_reset_hardware(Pcw *pcw);
/* Finds the next timer tick, after the clock has jumped. */
void pcw_restart_timer(Pcw *pcw);
uint64_t pcw_advance(Machine *machine);
void pcw_catch_up_sound(Machine *machine);

/* ---- boot.c ---- */

bool pcw_disc_starts_itself(const Disc *disc);
/* Starts the disc in drive A or else CP/M, as Pcw.boots_disc says. The memory is as it was. */
void pcw_restart(Pcw *pcw);

/* ---- drives.c ---- */

void pcw_connect_drives(Pcw *pcw);
bool pcw_has_second_drive(const Guest *guest);
PcwUnit pcw_use_unit(Guest *guest, int unit);

/* ---- input.c ---- */

int32_t pcw_await_input(Guest *guest);
bool pcw_polls_idly(Guest *guest);
int32_t pcw_poll_input(Guest *guest, bool idle);
void pcw_end_polling(Guest *guest);

/* ---- keys.c ---- */

extern const KeyboardSpec pcw_keyboard;
/* The keyboard writes its state to memory. */
void pcw_send_keys(Pcw *pcw);

/* ---- start.c ---- */

Recognition pcw_recognise(const JbFile *file);
bool pcw_start(Machine *machine, const JbStart *start, JbFileKind kind, JbError *error);
void pcw_perform(Machine *machine, int action, const uint8_t *data, size_t size);

#endif
