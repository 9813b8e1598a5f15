/* A Spectrum's parts, and what the files of this folder do for one another. */
#ifndef MACHINES_ZX_SPECTRUM_H
#define MACHINES_ZX_SPECTRUM_H

#include "chips/ay.h"
#include "chips/microdrives.h"
#include "chips/tape_deck.h"
#include "chips/ula.h"
#include "chips/zx_printer.h"
#include "machines/machine.h"
#include "os/zx/if1/if1.h"
#include "os/zx/services.h"

/* A 48K machine has banks 5, 2 and 0, in that order. */
enum { SPECTRUM_BANKS = 8, SCREEN_BANK = 5, MIDDLE_BANK = 2, SECOND_SCREEN_BANK = 7 };

/* Port 7FFD. */
enum { PAGING_BANK = 0x07, PAGING_SECOND_SCREEN = 0x08, PAGING_48K_ROM = 0x10, PAGING_LOCKED = 0x20 };

/* Port FE. */
enum { ULA_OUT_BORDER = 0x07, ULA_OUT_MIC = 0x08, ULA_OUT_SPEAKER = 0x10 };

/* A ROM socket. */
typedef struct Socket {
    Rom *rom;
    Bytes image; /* the user's; empty for the built-in code */
} Socket;

typedef enum SocketNumber { SOCKET_48K, SOCKET_EDITOR, SOCKET_SHADOW, SOCKETS } SocketNumber;

/* What tells a loader from a keyboard scan. */
typedef struct LoaderWatch {
    uint64_t read_at, heard_at; /* the last read of port FE, and the last one by a loader */
    uint64_t stopped_at;        /* when the tape was stopped for want of one; else 0 */
    uint16_t pc;
    uint8_t b, streak;
    bool told_of_end; /* the user knows that the tape has run out */
} LoaderWatch;

typedef struct Printers {
    bool fitted;
    ZxPrinter zx;
    uint8_t rows[8][ZX_PRINTER_ROW_SIZE]; /* that will make a line of text */
    int row_count;
    uint8_t centronics_data;
    uint32_t *page; /* the pixels last handed out */
} Printers;

/* A place on the network. */
typedef struct Station {
    struct Station *next;
    uint8_t wanted[PACKET_NUMBER]; /* the stations in the header that it last asked for */
    uint8_t frames_to_listen;
    Bytes inbox; /* whole Packets */
} Station;

typedef struct Interface1 {
    bool fitted;
    uint8_t control;
    Microdrives microdrives;
    int bits_sent; /* of the serial byte going out */
    uint8_t outgoing;
    int incoming; /* the serial byte coming in, or IF1_NO_BYTE */
    uint64_t incoming_since;
    bool network_line;
    Station station;
} Interface1;

typedef struct Spectrum {
    Machine machine;
    Socket sockets[SOCKETS];
    uint8_t paging;
    bool shadow_paged;
    bool told_of_paging; /* the user knows that a program on a 48K has tried it */
    bool screen_watched; /* the beam is on the paper, so writes to the screen must be seen */

    uint8_t ula_output;
    bool ear;
    int speaker_level; /* as last told to the mixer */
    Ay ay;
    TapeDeck deck;
    LoaderWatch loader;
    Printers printers;
    Interface1 interface1;

    uint8_t frames_seen;    /* the system's frame counter, a frame ago */
    bool system_scans_keys; /* it has moved since */
    bool line_offered;      /* a user's ROM has been given a line, and has not yet accepted it */
    bool asking;            /* it has put a message of its own, such as "scroll?", on the lower screen */
    bool text_line_open;    /* its transcript does not end in a new line */
    Bytes line_origin;      /* the file and line that the line in hand came from, for messages */

    Ula ula;
    uint8_t ram[SPECTRUM_BANKS][Z80_PAGE_SIZE];
    uint8_t discarded[Z80_PAGE_SIZE]; /* takes writes to ROM */
} Spectrum;

static inline Spectrum *spectrum_of(void *machine_or_guest)
{
    return machine_or_guest;
}

static inline bool spectrum_is_128k(const Spectrum *zx)
{
    return zx->machine.model == JB_ZX128;
}

static inline uint64_t spectrum_now(const Spectrum *zx)
{
    return machine_now(&zx->machine);
}

/* memory.c */
bool spectrum_fit_roms(Spectrum *zx, const JbConfig *config, JbError *error);
bool spectrum_fill_shadow_socket(Spectrum *zx);
void spectrum_map_memory(Spectrum *zx);
void spectrum_watch_screen(Spectrum *zx, bool watched);
void spectrum_write_memory(void *context, uint16_t address, uint8_t value);
void spectrum_archive_memory(Spectrum *zx, Archive *archive);

/* ports.c */
uint8_t spectrum_read_port(void *context, uint16_t port);
void spectrum_write_port(void *context, uint16_t port, uint8_t value);
void spectrum_set_ula_output(Spectrum *zx, uint8_t value);

/* keys.c */
extern const KeyboardSpec spectrum_keyboard;
/* The five bits of port FE, with a set bit for a key that is down. */
int spectrum_read_keys(Spectrum *zx, int rows);
uint8_t spectrum_read_kempston(const Spectrum *zx);

/* cassette.c */
/* The tape's level, for a read of port FE. The tape plays while a loader listens. */
bool spectrum_listen(Spectrum *zx);
bool spectrum_tape_is_heard(const Spectrum *zx);
void spectrum_tend_tape(Spectrum *zx);
bool spectrum_take_tape_block(Guest *guest, ZxBlockWish wish, const uint8_t **block, size_t *size);
bool spectrum_put_tape_block(Guest *guest, const uint8_t *block, size_t size);

/* printers.c. Reading gives FF for a port that is not theirs. */
uint8_t spectrum_read_printers(Spectrum *zx, uint16_t port);
void spectrum_write_printers(Spectrum *zx, uint16_t port, uint8_t value);
bool spectrum_printer_page(Machine *machine, int page, JbPicture *picture);
void spectrum_archive_printers(Printers *printers, Archive *archive);

/* interface1.c */
extern const If1Services spectrum_interface1_services;
bool spectrum_fit_interface1(Spectrum *zx, JbError *error);
void spectrum_reset_interface1(Interface1 *interface);
void spectrum_free_interface1(Spectrum *zx);
/* For System.watched, at an address that pages the shadow ROM in or out. */
bool spectrum_page_shadow(Spectrum *zx);
/* Returns whether the port is the interface's. */
bool spectrum_read_interface1(Spectrum *zx, uint16_t port, uint8_t *value);
void spectrum_write_interface1(Spectrum *zx, uint16_t port, uint8_t value);
void spectrum_archive_interface1(Spectrum *zx, Archive *archive);

/* network.c */
bool spectrum_connect(Machine *machine, Machine *other, JbError *error);
void spectrum_leave_network(Station *station);
bool spectrum_send_packet(Guest *guest, const Packet *packet);
bool spectrum_receive_packet(Guest *guest, Packet *packet);
void spectrum_archive_station(Station *station, Archive *archive);

/* reading.c */
/* Appends the text in 32 cells of eight rows, each `stride` bytes after the last. */
void spectrum_read_cells(const Spectrum *zx, const uint8_t *cells, int stride, Bytes *text);
void spectrum_screen_text(Machine *machine, Bytes *text);

/* user_rom.c */
void spectrum_watch_user_rom(Rom *rom);
bool spectrum_follow_user_rom(Spectrum *zx);

/* recognise.c */
Recognition spectrum_recognise(const JbFile *file);

/* list.c */
bool spectrum_list_program(const JbFile *file, Bytes *text, JbError *error);

/* snapshot.c */
Recognition spectrum_recognise_snapshot(const JbFile *file);
bool spectrum_load_snapshot(Spectrum *zx, const JbFile *file, JbError *error);
bool spectrum_save_snapshot(Machine *machine, const char *format, Bytes *file, JbError *error);

/* start.c */
bool spectrum_start(Machine *machine, const JbStart *start, JbFileKind kind, JbError *error);
/* The interface loads a program called "run" by itself; failing that, a cartridge's only program will do. */
bool spectrum_choose_program(const JbFile *file, const Cartridge *cartridge, CartridgeName *chosen, JbError *error);
void spectrum_perform(Machine *machine, int action, const uint8_t *data, size_t size);
void spectrum_refuse_command(Guest *guest, const char *rest);

#endif
