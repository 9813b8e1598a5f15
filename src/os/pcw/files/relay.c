#include "os/pcw/files/relay.h"

#include "os/pcw/bios/bios.h"
#include "os/pcw/files/volume.h"

#include <string.h>

enum { ASK_LOG_IN, ASK_READ, ASK_WRITE };
enum { ALREADY_LOGGED_IN = 1, WRITE_AT_ONCE = 1, JOURNAL_LIMIT = 8 << 20 };

typedef struct Request {
    uint8_t kind;
    uint8_t drive, track[2], sector[2], size_code;
} Request;

/* The journal holds the FileSystem as the routine first found it, and then these, each followed by its sector. */
typedef struct Reply {
    Request request;
    uint8_t error, header[2];
} Reply;

typedef struct Relay {
    Reply reply;      /* that is being got */
    uint8_t repeated; /* the routine that is about to run has asked for what is in the journal */
} Relay;

static Relay *relay_of(const Guest *guest)
{
    return pcw_physical(guest, RELAY_WORKSPACE);
}

static size_t data_size(const Request *request)
{
    return request->kind == ASK_LOG_IN ? 0 : (size_t)sector_size(min_int(request->size_code, CPM_LARGEST_SIZE_CODE));
}

/* ---- Within a routine ---- */

static bool is_patched(const Guest *guest)
{
    static const uint8_t entries[] = {BIOS_SELDSK, BIOS_SETTRK, BIOS_SECTRN, BIOS_SETSEC,
                                      BIOS_SETDMA, BIOS_SETBNK, BIOS_READ,   BIOS_WRITE};
    for (size_t i = 0; i < sizeof entries; i++) {
        const uint8_t *vector = pcw_common(guest, BIOS_VECTOR(entries[i]));
        if (vector[0] != OPCODE_JP || load_le16(vector + 1) != BIOS_TARGETS + entries[i])
            return true;
    }
    return false;
}

bool relay_begin(Guest *guest)
{
    PcwJournal *journal = pcw_services(guest)->journal;
    if (journal->begun)
        return journal->in_use;
    const bool repeated = relay_of(guest)->repeated && journal->bytes.size >= sizeof(FileSystem);
    relay_of(guest)->repeated = false;
    if (repeated)
        memcpy(pcw_file_system(guest), journal->bytes.data, sizeof(FileSystem));
    else
        bytes_free(&journal->bytes);
    if (!repeated && is_patched(guest))
        bytes_append(&journal->bytes, pcw_file_system(guest), sizeof(FileSystem));
    *journal = (PcwJournal){journal->bytes, true, journal->bytes.size > 0, .position = sizeof(FileSystem)};
    return journal->in_use;
}

/* The next reply, if it is to this request. Otherwise the request is noted, and the routine will have to wait. */
static const Reply *ask(Guest *guest, const Request *request)
{
    PcwJournal *journal = pcw_services(guest)->journal;
    const size_t start = journal->position, end = start + sizeof(Reply) + data_size(request);
    if (end <= journal->bytes.size && memcmp(journal->bytes.data + start, request, sizeof *request) == 0) {
        journal->position = end;
        return (const Reply *)(journal->bytes.data + start);
    }
    bytes_truncate(&journal->bytes, start);
    relay_of(guest)->reply = (Reply){.request = *request};
    journal->asking = end <= JOURNAL_LIMIT && !journal->bytes.failed;
    return NULL;
}

bool relay_log_in(Guest *guest, int drive, uint8_t header[2])
{
    const Reply *reply = ask(guest, &(Request){ASK_LOG_IN, .drive = low_byte(drive)});
    if (reply)
        memcpy(header, reply->header, sizeof reply->header);
    return reply && load_le16(header) != 0;
}

static Request request_for(int kind, DriveSector at)
{
    return (Request){low_byte(kind),
                     low_byte(at.drive),
                     {low_byte(at.track), high_byte(at.track)},
                     {low_byte(at.sector), high_byte(at.sector)},
                     low_byte(at.size_code)};
}

/* Where the journal last had this sector, or one that shares its place; 0 if it has not. */
static size_t *recent_place(const Guest *guest, DriveSector at)
{
    enum { USUAL_SECTORS = 9 };
    return &pcw_services(guest)->journal->recent[(at.track * USUAL_SECTORS + at.sector) % PCW_RECENT_SECTORS];
}

/* The directory is gone through many times in one routine, and is asked for once. */
static const Reply *recent_reply(const Guest *guest, DriveSector at)
{
    const size_t place = *recent_place(guest, at);
    if (!place)
        return NULL;
    const Reply *reply = (const Reply *)(pcw_services(guest)->journal->bytes.data + place);
    const Request same = request_for(reply->request.kind, at);
    return reply->error == DD_OK && memcmp(&reply->request, &same, sizeof same) == 0 ? reply : NULL;
}

static const Reply *ask_for_sector(Guest *guest, int kind, DriveSector at)
{
    const Request request = request_for(kind, at);
    const size_t place = pcw_services(guest)->journal->position;
    const Reply *reply = ask(guest, &request);
    if (reply)
        *recent_place(guest, at) = place;
    return reply;
}

DriverError relay_read(Guest *guest, DriveSector at, uint8_t *data)
{
    if (!pcw_services(guest)->journal->in_use)
        return pcw_drive_read(guest, at.drive, at.track, at.sector, data);
    const Reply *reply = recent_reply(guest, at);
    if (!reply && !(reply = ask_for_sector(guest, ASK_READ, at)))
        return DD_NOT_READY;
    memcpy(data, reply + 1, data_size(&reply->request));
    return (DriverError)reply->error;
}

DriverError relay_write(Guest *guest, DriveSector at, const uint8_t *data)
{
    if (!pcw_services(guest)->journal->in_use)
        return pcw_drive_write(guest, at.drive, at.track, at.sector, data);
    const Reply *reply = ask_for_sector(guest, ASK_WRITE, at);
    if (reply)
        return (DriverError)reply->error;
    memcpy(pcw_physical(guest, SECTOR_BUFFER), data, (size_t)sector_size(at.size_code));
    return DD_NOT_READY;
}

bool pcw_files_are_held_up(const Guest *guest)
{
    return pcw_services(guest)->journal->asking || pcw_disc_question_is_open(guest);
}

bool pcw_files_must_wait(Guest *guest)
{
    PcwJournal *journal = pcw_services(guest)->journal;
    journal->begun = false;
    if (!journal->asking)
        bytes_free(&journal->bytes);
    return journal->asking || pcw_disc_needs_attention(guest);
}

/* ---- Calling the BIOS ---- */

/* The earliest saved states have none of these resume points in their memory. */
static void plant_points(const Guest *guest)
{
    for (size_t i = 0; i < pcw_relay_manager.point_count; i++)
        *pcw_common(guest, pcw_relay_manager.points[i].address[guest->model]) = Z80_TRAP_OPCODE;
}

Step pcw_files_wait(Guest *guest, int again)
{
    PcwJournal *journal = pcw_services(guest)->journal;
    const Request *request = &relay_of(guest)->reply.request;
    if (!journal->asking)
        return pcw_ask_about_disc(guest, again);
    journal->asking = false;
    plant_points(guest);
    push(guest, again);
    save_registers(guest, SAVE_MAIN);
    push(guest, *pcw_common(guest, CURRENT_BANK));
    pcw_select_bank(guest, BANK_SYSTEM);
    guest->bc = request->drive;
    guest->de = request->kind == ASK_LOG_IN ? 0 : ALREADY_LOGGED_IN;
    return call(guest, BIOS_VECTOR(BIOS_SELDSK), RELAY_SELECTED);
}

static Step record_reply(Guest *guest, DriverError error)
{
    Relay *relay = relay_of(guest);
    Bytes *journal = &pcw_services(guest)->journal->bytes;
    relay->reply.error = low_byte((int)error);
    relay->repeated = true;
    if (journal->size <= JOURNAL_LIMIT) {
        bytes_append(journal, &relay->reply, sizeof relay->reply);
        bytes_append(journal, pcw_physical(guest, SECTOR_BUFFER), data_size(&relay->reply.request));
    }
    pcw_select_bank(guest, low_byte(pop(guest)));
    restore_registers(guest, SAVE_MAIN);
    return finish(guest, 0);
}

static Step selected(Guest *guest)
{
    Reply *reply = &relay_of(guest)->reply;
    store_le16(reply->header, guest->hl);
    if (reply->request.kind == ASK_LOG_IN || !guest->hl)
        return record_reply(guest, DD_NOT_READY);
    guest->bc = load_le16(reply->request.track);
    return call(guest, BIOS_VECTOR(BIOS_SETTRK), RELAY_TRACK_SET);
}

static Step track_set(Guest *guest)
{
    const Reply *reply = &relay_of(guest)->reply;
    guest->bc = load_le16(reply->request.sector);
    guest->de = peek_word(guest, load_le16(reply->header) + HEADER_SKEW_TABLE);
    return call(guest, BIOS_VECTOR(BIOS_SECTRN), RELAY_TRANSLATED);
}

static Step translated(Guest *guest)
{
    guest->bc = guest->hl;
    return call(guest, BIOS_VECTOR(BIOS_SETSEC), RELAY_SECTOR_SET);
}

static Step sector_set(Guest *guest)
{
    guest->bc = SECTOR_BUFFER;
    return call(guest, BIOS_VECTOR(BIOS_SETDMA), RELAY_BUFFER_SET);
}

static Step buffer_set(Guest *guest)
{
    guest->a = BANK_SYSTEM;
    return call(guest, BIOS_VECTOR(BIOS_SETBNK), RELAY_BANK_SET);
}

static Step bank_set(Guest *guest)
{
    const bool writing = relay_of(guest)->reply.request.kind == ASK_WRITE;
    guest->c = WRITE_AT_ONCE;
    return call(guest, BIOS_VECTOR(writing ? BIOS_WRITE : BIOS_READ), RELAY_TRANSFERRED);
}

static Step transferred(Guest *guest)
{
    return record_reply(guest, guest->a == 0 ? DD_OK : guest->a == BIOS_READ_ONLY ? DD_WRITE_PROTECTED : DD_DATA_ERROR);
}

static const ResumePoint points[] = {
    RESUME_POINT(RELAY_SELECTED, selected),       RESUME_POINT(RELAY_TRACK_SET, track_set),
    RESUME_POINT(RELAY_TRANSLATED, translated),   RESUME_POINT(RELAY_SECTOR_SET, sector_set),
    RESUME_POINT(RELAY_BUFFER_SET, buffer_set),   RESUME_POINT(RELAY_BANK_SET, bank_set),
    RESUME_POINT(RELAY_TRANSFERRED, transferred),
};

const Manager pcw_relay_manager = {"relay", ACCESS_VECTOR, MANAGER_POINTS(points)};
