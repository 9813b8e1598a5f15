/* The serial line and the network, a byte at a time. */
#include "os/zx/if1/channels.h"

/* ---- The serial line ---- */

enum { CLOCK_RATE = 3500000, BAUD_UNIT = 26, BAUD_BIAS = 2, BITS_IN_FRAME = 11, LINE_FEED = 0x0A };

int if1_baud_constant(int rate)
{
    static const int rates[] = {50, 110, 300, 600, 1200, 2400, 4800, 9600, 19200};
    size_t chosen = 0;
    while (chosen + 1 < COUNT_OF(rates) && rates[chosen] < rate)
        chosen++;
    return CLOCK_RATE / (BAUD_UNIT * rates[chosen]) - BAUD_BIAS;
}

static Io charge_frame(Guest *guest)
{
    charge(guest, BITS_IN_FRAME * BAUD_UNIT * (peek_word(guest, IF1_BAUD) + BAUD_BIAS));
    return IO_DONE;
}

Io if1_serial_get(Guest *guest, uint8_t *byte)
{
    if (peek(guest, IF1_SER_FL)) {
        poke(guest, IF1_SER_FL, 0);
        *byte = peek(guest, IF1_SER_FL + 1);
        return IO_DONE;
    }
    const int received = if1_services(guest)->receive_byte(guest);
    if (received == IF1_NO_BYTE)
        return IO_NOT_YET;
    *byte = low_byte(received);
    return charge_frame(guest);
}

Io if1_serial_put(Guest *guest, uint8_t byte)
{
    return if1_services(guest)->send_byte(guest, byte) ? charge_frame(guest) : IO_NOT_YET;
}

/* The other end does not stop being ready, so only the first byte of several can have to wait. */
Io if1_serial_put_text(Guest *guest, uint8_t code)
{
    uint8_t text[ZX_KEYWORD_SIZE] = {code < CODE_COPYRIGHT ? code : '?', LINE_FEED};
    int length = code == CODE_ENTER ? 2 : code >= ' ';
    if (code >= ZX_FIRST_KEYWORD)
        length = zx_spell_keyword(code, zx_test(guest, ZX_FLAGS, ZX_FLAGS_NO_SPACE), text);
    for (int i = 0; i < length; i++) {
        if (if1_serial_put(guest, text[i]) != IO_DONE)
            return IO_NOT_YET;
        poke_bits(guest, ZX_FLAGS, ZX_FLAGS_NO_SPACE, text[i] == ' ');
    }
    return IO_DONE;
}

/* ---- The network ---- */

/* A channel holds the header of the packet to be sent, with the other station first and our own second. */
enum { NET_HEADER = CHANNEL_HEAD_SIZE, NET_POSITION = 19, NET_UNREAD = 20, NET_BUFFER = 21, NET_CHANNEL_SIZE = 276 };
enum {
    NET_OTHER = NET_HEADER + PACKET_TO,
    NET_SELF = NET_HEADER + PACKET_FROM,
    NET_NUMBER = NET_HEADER + PACKET_NUMBER
};
enum { NET_IS_LAST = NET_HEADER + PACKET_IS_LAST, NET_UNSENT = NET_HEADER + PACKET_LENGTH };
/* Nobody answers a broadcast, so time is left for the listeners to deal with it. */
enum { COST_PACKET = 12000, COST_PACKET_BYTE = 470, BROADCAST_GAP = 140000 };

int if1_open_network(Guest *guest)
{
    const int channel = if1_add_channel(guest, 'N', NET_CHANNEL_SIZE, IF1_NETWORK_OUT, IF1_NETWORK_IN);
    if (channel) {
        poke(guest, channel + NET_OTHER, peek(guest, IF1_D_STR1));
        poke(guest, channel + NET_SELF, peek(guest, IF1_NTSTAT));
    }
    return channel;
}

static uint8_t sum_of(const uint8_t *bytes, int count)
{
    int sum = 0;
    for (int i = 0; i < count; i++)
        sum += bytes[i];
    return low_byte(sum);
}

static Io count_packet(Guest *guest, int channel, const Packet *packet)
{
    poke_word(guest, channel + NET_NUMBER, peek_word(guest, channel + NET_NUMBER) + 1);
    charge(guest, COST_PACKET + COST_PACKET_BYTE * packet->header[PACKET_LENGTH]);
    return IO_DONE;
}

Io if1_send_packet(Guest *guest, int channel, int is_last)
{
    Packet packet = {0};
    uint8_t *header = packet.header;
    peek_block(guest, channel + NET_HEADER, header, PACKET_HEADER_SIZE);
    peek_block(guest, channel + NET_BUFFER, packet.data, header[PACKET_LENGTH]);
    header[PACKET_IS_LAST] = low_byte(is_last);
    header[PACKET_DATA_CHECKSUM] = sum_of(packet.data, header[PACKET_LENGTH]);
    header[PACKET_HEADER_CHECKSUM] = sum_of(header, PACKET_HEADER_CHECKSUM);
    poke_block(guest, channel + NET_HEADER, header, PACKET_HEADER_SIZE);
    if (!if1_services(guest)->send_packet(guest, &packet))
        return IO_NOT_YET;
    if (header[PACKET_TO] == 0)
        delay(guest, BROADCAST_GAP);
    return count_packet(guest, channel, &packet);
}

Io if1_receive_packet(Guest *guest, int channel)
{
    const uint8_t other = peek(guest, channel + NET_OTHER);
    Packet packet = {.header = {[PACKET_TO] = other ? peek(guest, channel + NET_SELF) : 0, [PACKET_FROM] = other}};
    store_le16(packet.header + PACKET_NUMBER, peek_word(guest, channel + NET_NUMBER));
    if (!if1_services(guest)->receive_packet(guest, &packet))
        return IO_NOT_YET;
    poke_block(guest, IF1_NTDEST, packet.header, PACKET_HEADER_SIZE);
    poke_block(guest, channel + NET_BUFFER, packet.data, packet.header[PACKET_LENGTH]);
    poke(guest, channel + NET_IS_LAST, packet.header[PACKET_IS_LAST]);
    poke(guest, channel + NET_UNREAD, packet.header[PACKET_LENGTH]);
    poke(guest, channel + NET_POSITION, 0);
    return count_packet(guest, channel, &packet);
}

Io if1_network_get(Guest *guest, int channel, uint8_t *byte)
{
    if (!if1_require(guest, peek(guest, channel + NET_UNSENT) == 0, IF1_READING_WRITE_FILE))
        return IO_FAILED;
    if (!peek(guest, channel + NET_UNREAD) && !peek(guest, channel + NET_IS_LAST))
        if1_receive_packet(guest, channel);
    const int unread = peek(guest, channel + NET_UNREAD), position = peek(guest, channel + NET_POSITION);
    if (!unread)
        return peek(guest, channel + NET_IS_LAST) ? IO_END : IO_NOT_YET;
    *byte = peek(guest, channel + NET_BUFFER + position);
    poke(guest, channel + NET_POSITION, position + 1);
    poke(guest, channel + NET_UNREAD, unread - 1);
    return IO_DONE;
}

Io if1_network_put(Guest *guest, int channel, uint8_t byte)
{
    if (!if1_require(guest, peek(guest, channel + NET_UNREAD) == 0, IF1_WRITING_READ_FILE))
        return IO_FAILED;
    int unsent = peek(guest, channel + NET_UNSENT);
    if (unsent == PACKET_CAPACITY) {
        if (if1_send_packet(guest, channel, false) != IO_DONE)
            return IO_NOT_YET;
        unsent = 0;
    }
    poke(guest, channel + NET_BUFFER + unsent, byte);
    poke(guest, channel + NET_UNSENT, unsent + 1);
    return IO_DONE;
}

Io if1_network_end(Guest *guest, int channel)
{
    return peek(guest, channel + NET_UNSENT) ? if1_send_packet(guest, channel, true) : IO_DONE;
}
