/* The Interface 1's shadow ROM: hook codes, Microdrive files, the serial port, the network, and their BASIC commands.
 *
 * It needs ZxServices.interface1. It uses the main ROM only by its well-known entries, so it runs beside a user's. */
#ifndef OS_ZX_IF1_IF1_H
#define OS_ZX_IF1_IF1_H

#include "guest/rom.h"
#include "media/cartridge.h"

extern const RomSpec if1_shadow_rom;

/* A fetch from one of the first two in the main ROM pages the shadow ROM in; the RET at the third pages it out. */
enum { IF1_PAGE_IN_ERROR = 0x0008, IF1_PAGE_IN_CLOSE = 0x1708, IF1_PAGE_OUT = 0x0700 };

/* A packet on the network is a header of this layout, and up to 255 bytes. */
enum {
    PACKET_TO = 0, /* station 0 is everybody */
    PACKET_FROM = 1,
    PACKET_NUMBER = 2,
    PACKET_IS_LAST = 4,
    PACKET_LENGTH = 5,
    PACKET_DATA_CHECKSUM = 6,
    PACKET_HEADER_CHECKSUM = 7,
    PACKET_HEADER_SIZE = 8,
    PACKET_CAPACITY = 255
};

typedef struct Packet {
    uint8_t header[PACKET_HEADER_SIZE];
    uint8_t data[PACKET_CAPACITY];
} Packet;

enum { IF1_NO_BYTE = -1 };

/* The interface's devices, by whole sectors, bytes and packets. */
typedef struct If1Services {
    /* `drive` is from 1 to 8. NULL if it is empty. */
    Cartridge *(*cartridge)(Guest *guest, int drive);
    /* False while the other end is not ready. */
    bool (*send_byte)(Guest *guest, uint8_t byte);
    int (*receive_byte)(Guest *guest);
    /* False while the station that it is for is not listening. */
    bool (*send_packet)(Guest *guest, const Packet *packet);
    /* Gives a packet whose stations and number are those in `packet`, or listens for one and returns false. A broadcast
     * may be from anybody. */
    bool (*receive_packet)(Guest *guest, Packet *packet);
    /* The byte at an address of the main ROM, which is paged out. */
    uint8_t (*peek_main_rom)(Guest *guest, int address);
} If1Services;

#endif
