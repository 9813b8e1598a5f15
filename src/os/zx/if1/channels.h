/* The interface's channels: M for a file on a cartridge, N for the network, and T for the serial line as text or bytes.
 * They lie in the channel area in the original's layout, and are named here by their addresses. */
#ifndef OS_ZX_IF1_CHANNELS_H
#define OS_ZX_IF1_CHANNELS_H

#include "os/zx/channels/channels.h"
#include "os/zx/if1/shadow.h"

/* After what every channel has. */
enum { CHANNEL_OWN_OUTPUT = 5, CHANNEL_OWN_INPUT = 7, CHANNEL_LENGTH = 9, CHANNEL_HEAD_SIZE = 11 };
enum { CHANNEL_TEMPORARY = 0x80 /* in the letter: an error removes the channel */, CHANNEL_ANY = 0xFF };

enum {
    FILE_POSITION = 11, /* in the record */
    FILE_RECORD = 13,
    FILE_NAME = 14,
    FILE_FLAGS = 24,
    FILE_DRIVE = 25,
    FILE_MAP = 26,
    FILE_HEADER_PREAMBLE = 28,
    FILE_HEADER = 40,
    FILE_RECORD_PREAMBLE = 55,
    FILE_SECTOR = 67 - RECORD_START, /* add the offset of a record's field in a sector */
    FILE_CHANNEL_SIZE = 595,
    FILE_IS_WRITTEN = 0x01,
    MAP_SIZE = 32
};

/* How a transfer went. After IO_FAILED a report has been raised. */
typedef enum Io { IO_DONE, IO_NOT_YET, IO_END, IO_FAILED } Io;

/* ---- channels.c ---- */

static inline int if1_channel_letter(const Guest *guest, int channel)
{
    return peek(guest, channel + ZX_CHANNEL_LETTER) & ~CHANNEL_TEMPORARY;
}

static inline bool if1_owns_channel(const Guest *guest, int channel)
{
    return peek_word(guest, channel + ZX_CHANNEL_INPUT) == IF1_PAGE_IN_ERROR;
}

/* What STRMS holds for a channel, which does not change when the maps do; and the reverse. */
static inline int if1_offset_of(const Guest *guest, int channel)
{
    return channel - peek_word(guest, ZX_CHANS) + 1;
}

static inline int if1_channel_at(const Guest *guest, int offset)
{
    return to_word(peek_word(guest, ZX_CHANS) + offset - 1);
}

/* The interface's channels in turn, starting from 0; 0 after the last. */
int if1_next_channel(const Guest *guest, int channel);
/* As zx_make_room, which also keeps the interface's own pointers right. */
bool if1_make_room(Guest *guest, int address, int count);
/* A temporary channel, zeroed after its head; 0 on failure. */
int if1_add_channel(Guest *guest, int letter, int size, int output, int input);
/* Also closes its streams, and frees its map if no other channel has it. */
void if1_remove_channel(Guest *guest, int channel);
/* All whose letter has a bit of `mask`. */
void if1_remove_channels(Guest *guest, int mask);

/* Opens what the first specifier names, after checking it; 0 on failure. */
int if1_open(Guest *guest);
Io if1_get(Guest *guest, int channel, uint8_t *byte);
Io if1_put(Guest *guest, int channel, uint8_t byte);
/* Sends what is left as the end of the file, and removes the channel. */
Io if1_close(Guest *guest, int channel);
/* Ends a routine: returns if all is done, or comes back to this routine. */
Step if1_finish_io(Guest *guest, Io result);

/* ---- microdrive.c ---- */

/* Starts a drive and disables interrupts; 0 stops all drives and enables them. */
void if1_run_motor(Guest *guest, int drive);
/* NULL on failure. */
Cartridge *if1_cartridge(Guest *guest, int drive, bool to_write);
/* The same for the first specifier, which must also name a file or cartridge if `name` is not NULL. */
Cartridge *if1_specified_cartridge(Guest *guest, CartridgeName *name, bool to_write);
/* A file that exists is opened for reading, with its first record in the buffer; any other for writing. */
int if1_open_file(Guest *guest);
bool if1_file_is_written(const Guest *guest, int channel);
bool if1_file_was_saved(const Guest *guest, int channel);
/* The record numbered in the channel. */
bool if1_read_record(Guest *guest, int channel);
bool if1_write_record(Guest *guest, int channel);
/* Brings a sector into the channel; the head moves past it. */
void if1_read_sector(Guest *guest, int channel, Cartridge *cartridge, int place);
void if1_write_sector(Guest *guest, int channel, Cartridge *cartridge, int place);
Io if1_file_get(Guest *guest, int channel, uint8_t *byte);
Io if1_file_put(Guest *guest, int channel, uint8_t byte);
Io if1_file_end(Guest *guest, int channel);
void if1_charge_sectors(Guest *guest, int count);

/* ---- links.c ---- */

Io if1_serial_get(Guest *guest, uint8_t *byte);
Io if1_serial_put(Guest *guest, uint8_t byte);
Io if1_serial_put_text(Guest *guest, uint8_t code);
/* The value for BAUD of the slowest standard rate that is at least `rate`. */
int if1_baud_constant(int rate);

enum { IF1_LAST_STATION = 64 };

int if1_open_network(Guest *guest);
Io if1_send_packet(Guest *guest, int channel, int is_last);
Io if1_receive_packet(Guest *guest, int channel);
Io if1_network_get(Guest *guest, int channel, uint8_t *byte);
Io if1_network_put(Guest *guest, int channel, uint8_t byte);
Io if1_network_end(Guest *guest, int channel);

#endif
