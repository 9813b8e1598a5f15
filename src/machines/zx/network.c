/* The network between Interface 1s, by whole packets.
 *
 * The host runs the machines in turns, so their clocks are never quite together. A station that has asked for a packet
 * therefore goes on listening for a while, and keeps what comes until it asks again. */
#include "machines/zx/spectrum.h"

#include <string.h>

enum { EVERYBODY = 0, MOST_WAITING = 512 };

static Station *station_of(Guest *guest)
{
    return &spectrum_of(guest)->interface1.station;
}

/* The stations of a network are a ring; NULL is a ring of one. */
static Station *next_station(Station *station)
{
    return station->next ? station->next : station;
}

static void leave_ring(Station *station)
{
    Station *before = station;
    while (next_station(before) != station)
        before = before->next;
    before->next = next_station(station);
    station->next = NULL;
}

void spectrum_leave_network(Station *station)
{
    leave_ring(station);
    bytes_free(&station->inbox);
}

bool spectrum_connect(Machine *machine, Machine *other, JbError *error)
{
    if (!spectrum_of(machine)->interface1.fitted || !spectrum_of(other)->interface1.fitted)
        return error_set(error, "a Spectrum needs an Interface 1 to be on the network");
    Station *joining = station_of(&machine->guest), *member = station_of(&other->guest);
    leave_ring(joining);
    joining->next = next_station(member);
    member->next = joining;
    return true;
}

static bool is_wanted(const uint8_t *wanted, const uint8_t *header)
{
    return wanted[PACKET_TO] == header[PACKET_TO] &&
           (header[PACKET_TO] == EVERYBODY || wanted[PACKET_FROM] == header[PACKET_FROM]);
}

static bool deliver(Station *station, const Packet *packet)
{
    const bool broadcast = packet->header[PACKET_TO] == EVERYBODY;
    if (!station->frames_to_listen || !is_wanted(station->wanted, packet->header) ||
        station->inbox.size >= (broadcast ? MOST_WAITING : 1) * sizeof *packet)
        return false;
    bytes_append(&station->inbox, packet, sizeof *packet);
    return true;
}

bool spectrum_send_packet(Guest *guest, const Packet *packet)
{
    Station *own = station_of(guest);
    bool taken = packet->header[PACKET_TO] == EVERYBODY;
    for (Station *station = next_station(own); station != own; station = next_station(station))
        taken |= deliver(station, packet);
    return taken;
}

bool spectrum_receive_packet(Guest *guest, Packet *packet)
{
    enum { LISTENING_FRAMES = 50 };
    Station *station = station_of(guest);
    memcpy(station->wanted, packet->header, sizeof station->wanted);
    station->frames_to_listen = LISTENING_FRAMES;
    while (station->inbox.size >= sizeof *packet) {
        Packet waiting;
        memcpy(&waiting, station->inbox.data, sizeof waiting);
        bytes_consume(&station->inbox, sizeof waiting);
        if (is_wanted(station->wanted, waiting.header) &&
            load_le16(waiting.header + PACKET_NUMBER) == load_le16(packet->header + PACKET_NUMBER)) {
            *packet = waiting;
            if (waiting.header[PACKET_TO] != EVERYBODY)
                station->frames_to_listen = 0;
            return true;
        }
    }
    return false;
}

void spectrum_archive_station(Station *station, Archive *archive)
{
    archive_begin(archive, "NET ");
    archive_block(archive, station->wanted, sizeof station->wanted);
    archive_u8(archive, &station->frames_to_listen);
    archive_bytes(archive, &station->inbox);
    archive_end(archive);
}
