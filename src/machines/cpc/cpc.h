/* The Amstrad CPC 464, 664 and 6128: what the files of this folder share. */
#ifndef MACHINES_CPC_CPC_H
#define MACHINES_CPC_CPC_H

#include "chips/ay.h"
#include "chips/gate_array.h"
#include "chips/ppi.h"
#include "chips/tape_deck.h"
#include "chips/upd765.h"
#include "machines/machine.h"
#include "os/cpc/firmware.h"

enum { CPC_CLOCK_RATE = 4000000, CPC_FRAME_LENGTH = 312 * 64 * 4 };
enum { CPC_BANK_SIZE = 0x10000, CPC_MOST_BANKS = 9, CPC_UPPER_SLOTS = 32, CPC_LOWER_SLOT = CPC_UPPER_SLOTS };

/* How many of the firmware's routines the machine listens at. */
enum { CPC_WATCHES = 15 };

/* What tells the typist to wait for room in the firmware's key buffer. */
typedef struct CpcTypeAhead {
    uint64_t full_since, last_full;
    uint64_t last_polled; /* when a program last asked which keys are down */
} CpcTypeAhead;

typedef struct Cpc {
    Machine machine;
    GateArray gate_array;
    Ppi ppi;
    Ay ay;
    Upd765 fdc;
    TapeDeck deck;
    bool tape_started; /* by jb_start, which answers the prompts to press PLAY */

    int banks; /* of 64K */
    bool disc_interface;
    uint8_t ram_configuration;
    uint8_t rom_selected;
    uint8_t printer_latch;
    int shown_pages;                /* whose writes the gate array is told of */
    Rom *roms[CPC_UPPER_SLOTS + 1]; /* NULL in an empty slot */

    uint16_t watches[CPC_WATCHES]; /* addresses in the lower ROM; 0 until they are known */
    bool editing_command;          /* the user's BASIC is reading a line at its prompt */
    uint8_t transcript[5];         /* where the transcript of the user's firmware has got to */
    CpcTypeAhead type_ahead;
    Bytes pending; /* a file with its header, to be loaded when its command reaches the firmware */

    uint8_t ram[CPC_MOST_BANKS * CPC_BANK_SIZE];
    Painter painter;
} Cpc;

extern const System cpc_system;

static inline Cpc *cpc_of(Machine *machine)
{
    return (Cpc *)machine;
}

static inline uint64_t cpc_now(const Cpc *cpc)
{
    return machine_now(&cpc->machine);
}

static inline bool cpc_lower_rom_on(const Cpc *cpc)
{
    return !(cpc->gate_array.control & CONTROL_LOWER_ROM_OFF);
}

static inline bool cpc_has_user_rom(const Cpc *cpc, int slot)
{
    return cpc->roms[slot] && !cpc->roms[slot]->spec;
}

/* ---- memory.c ---- */

/* Rebuild the page tables: all of them, or only what the ROM switches change. */
void cpc_map_memory(Cpc *cpc);
void cpc_map_roms(Cpc *cpc);
/* Sends writes through the gate array for just the pages that it shows. */
void cpc_follow_screen(Cpc *cpc);
void cpc_write_memory(void *context, uint16_t address, uint8_t value);

/* ---- roms.c ---- */

extern const RomSpec *const cpc_built_in_roms[];
bool cpc_fit_roms(Cpc *cpc, const JbConfig *config, JbError *error);
/* Adds the drives and AMSDOS to a 464. */
bool cpc_fit_disc_interface(Cpc *cpc, JbError *error);
void cpc_free_roms(Cpc *cpc);
/* The ROMs and the disc interface. */
void cpc_archive_roms(Cpc *cpc, Archive *archive);

/* ---- ports.c ---- */

uint8_t cpc_read_port(void *context, uint16_t port);
void cpc_write_port(void *context, uint16_t port, uint8_t value);

/* Passes port C on to the recorder. */
void cpc_drive_tape(Cpc *cpc);

/* ---- tape.c ---- */

void cpc_connect_tape(Cpc *cpc);

/* ---- keys.c ---- */

extern const KeyboardSpec cpc_keyboard;
/* A row of the matrix with the joysticks in it. A clear bit is a key down. */
uint8_t cpc_read_key_row(Cpc *cpc, int row);
/* For each frame. */
void cpc_follow_key_manager(Cpc *cpc);
bool cpc_key_buffer_empty(const Cpc *cpc);

/* ---- watch.c ---- */

/* The model whose jumpblock is in the base 64K, or -1. */
int cpc_firmware_in_memory(const uint8_t *ram);
/* Finds the routines to listen at, from the jumpblock as it is now. */
void cpc_find_watches(Cpc *cpc);
/* Marks them in the ROMs. */
void cpc_arm_watches(Cpc *cpc);
bool cpc_watched(Machine *machine);

/* ---- user_roms.c: each is called as a firmware routine is entered ---- */

void cpc_user_firmware_wait_char(Cpc *cpc);
void cpc_user_firmware_wait_key(Cpc *cpc);
void cpc_user_firmware_read_key(Cpc *cpc);
void cpc_user_firmware_out_action(Cpc *cpc);
void cpc_user_firmware_write_char(Cpc *cpc);
void cpc_user_firmware_draw_char(Cpc *cpc);
void cpc_user_firmware_set_cursor(Cpc *cpc);
void cpc_user_firmware_clear(Cpc *cpc);
void cpc_user_basic_edit(Cpc *cpc);
void cpc_user_basic_arm_break(Cpc *cpc);
void cpc_user_basic_enable_vdu(Cpc *cpc);

/* ---- screen_text.c ---- */

void cpc_screen_text(Machine *machine, Bytes *text);

#endif
