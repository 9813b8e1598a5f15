#include "os/pcw/bios/drives.h"

#include "media/cpm_directory.h"
#include "os/pcw/bios/bios.h"
#include "os/pcw/keyboard/keyboard.h"
#include "os/pcw/terminal/terminal.h"

#include "base/text.h"

#include <stdio.h>
#include <string.h>

enum { TABLE_PITCH = 32, NO_CHECKING = 0x8000, TWO_BLOCKS = 0xC000 };

/* M: counts a track to a bank, and the first three banks are the system's. */
enum { MEMORY_RESERVED_TRACKS = 3, MEMORY_TRACK_RECORDS = PCW_BLOCK_SIZE / CPM_RECORD_SIZE };

typedef enum Question { QUESTION_NONE, QUESTION_SWAP, QUESTION_FAULT } Question;

typedef struct Drives {
    uint8_t drive_in_unit; /* with one mechanism, the drive that it stands for */
    uint8_t question, drive, error, track, sector;
    uint8_t answer; /* 'I' or 'C' while the routine that asked runs again */
} Drives;

static Drives *drives_of(const Guest *guest)
{
    return pcw_physical(guest, DRIVES_WORKSPACE);
}

/* ---- Tables ---- */

int pcw_drive_index(int drive)
{
    return drive == DRIVE_A || drive == DRIVE_B ? drive : drive == DRIVE_M ? DRIVES_FITTED - 1 : NO_SUCH_DRIVE;
}

Medium pcw_drive_medium(const Guest *guest, int drive)
{
    if (drive == DRIVE_M)
        return MEDIUM_MEMORY;
    return drive == DRIVE_A && pcw_services(guest)->folder ? MEDIUM_FOLDER : MEDIUM_FLOPPY;
}

int pcw_drive_parameters(int drive)
{
    return DISC_PARAMETERS + TABLE_PITCH * pcw_drive_index(drive);
}

static uint8_t *xdpb_of(const Guest *guest, int drive)
{
    return pcw_common(guest, pcw_drive_parameters(drive));
}

static void store_plain_parameters(const Guest *guest, int drive, CpmParameters parameters)
{
    parameters.records_per_track = MEMORY_TRACK_RECORDS;
    parameters.check_size = NO_CHECKING;
    memset(xdpb_of(guest, drive), 0, XDPB_SIZE);
    cpm_parameters_store(&parameters, xdpb_of(guest, drive));
}

/* The folder has no blocks. This describes 8M, the most that CP/M 2.2 programs expect. */
static void describe_folder(const Guest *guest)
{
    const CpmParameters roomy = {.block_shift = 4, .last_block = 4095, .last_entry = 1023, .directory_map = 0xFFFF};
    store_plain_parameters(guest, DRIVE_A, roomy);
}

static void set_up_memory_disc(const Guest *guest)
{
    const int kilobytes = (pcw_services(guest)->blocks - BLOCK_MEMORY_DISC) * PCW_BLOCK_SIZE / 1024;
    const int doubled = kilobytes > 256;
    const CpmParameters parameters = {.block_shift = 3 + doubled,
                                      .extent_mask = doubled,
                                      .last_block = (kilobytes >> doubled) - 1,
                                      .last_entry = (64 << doubled) - 1,
                                      .directory_map = TWO_BLOCKS,
                                      .reserved_tracks = MEMORY_RESERVED_TRACKS};
    store_plain_parameters(guest, DRIVE_M, parameters);
    uint8_t *directory = pcw_physical(guest, BLOCK_MEMORY_DISC * PCW_BLOCK_SIZE);
    if (directory[CPM_ENTRY_NAME] == 0)
        memset(directory, CPM_ENTRY_FREE, (size_t)(parameters.last_entry + 1) * CPM_ENTRY_SIZE);
}

static bool shares_one_unit(const Guest *guest)
{
    return !pcw_services(guest)->has_second_drive(guest) && !pcw_services(guest)->folder;
}

static void show_drive_in_unit(Guest *guest)
{
    pcw_status_set_resting(guest, !shares_one_unit(guest)           ? ""
                                  : drives_of(guest)->drive_in_unit ? "Drive is B:"
                                                                    : "Drive is A:");
}

void pcw_drives_initialise(Guest *guest)
{
    *drives_of(guest) = (Drives){0};
    for (int drive = 0; drive < DRIVE_LETTERS; drive++) {
        if (pcw_drive_index(drive) == NO_SUCH_DRIVE)
            continue;
        const int header = DISC_HEADERS + TABLE_PITCH * pcw_drive_index(drive);
        store_le16(pcw_common(guest, DRIVE_TABLE + 2 * drive), header);
        store_le16(pcw_common(guest, header + HEADER_PARAMETERS), pcw_drive_parameters(drive));
        store_le16(pcw_common(guest, header + HEADER_HASH_TABLE), NOWHERE);
    }
    pcw_xdpb_store(disc_format(DISC_PCW_180K), xdpb_of(guest, DRIVE_A));
    pcw_xdpb_store(disc_format(DISC_PCW_720K), xdpb_of(guest, DRIVE_B));
    set_up_memory_disc(guest);
    show_drive_in_unit(guest);
}

/* ---- Mechanisms ---- */

/* With a folder as A:, B: is the second drive if that holds a disc, and else the first. */
static int unit_of(Guest *guest, int drive)
{
    const PcwServices *services = pcw_services(guest);
    if (drive == DRIVE_A || !services->has_second_drive(guest))
        return 0;
    return !services->folder || services->use_unit(guest, 1).disc ? 1 : 0;
}

uint8_t pcw_drive_swaps(Guest *guest, int drive)
{
    if (pcw_drive_medium(guest, drive) != MEDIUM_FLOPPY)
        return 0;
    return pcw_services(guest)->use_unit(guest, unit_of(guest, drive)).swaps;
}

bool pcw_drives_share_a_unit(Guest *guest, int drive, int other)
{
    return shares_one_unit(guest) && drive + other == DRIVE_A + DRIVE_B;
}

static DriverError raise_question(Guest *guest, Question question, int drive, SectorAddress at, DriverError error)
{
    Drives *drives = drives_of(guest);
    if (error == DD_OK || (question == QUESTION_FAULT && drives->answer == 'C'))
        return error;
    if (question == QUESTION_FAULT && drives->answer == 'I' && error != DD_NOT_READY)
        return DD_OK;
    if (drives->question == QUESTION_NONE) {
        drives->question = low_byte((int)question);
        drives->drive = low_byte(drive);
        drives->error = low_byte((int)error);
        drives->track = low_byte(at.track);
        drives->sector = low_byte(at.sector);
    }
    return error;
}

static bool claim_unit(Guest *guest, int drive)
{
    if (!shares_one_unit(guest) || drives_of(guest)->drive_in_unit == drive)
        return true;
    raise_question(guest, QUESTION_SWAP, drive, (SectorAddress){0}, DD_NOT_READY);
    return false;
}

DriverError pcw_drive_log_in(Guest *guest, int drive)
{
    const Medium medium = pcw_drive_medium(guest, drive);
    if (medium == MEDIUM_FOLDER)
        describe_folder(guest);
    if (medium != MEDIUM_FLOPPY || xdpb_of(guest, drive)[XDPB_FROZEN])
        return DD_OK;
    if (!claim_unit(guest, drive))
        return DD_NOT_READY;
    DiscFormat format;
    const DriverError error = pcw_detect_format(guest, unit_of(guest, drive), &format);
    if (error == DD_OK)
        pcw_xdpb_store(&format, xdpb_of(guest, drive));
    return raise_question(guest, QUESTION_FAULT, drive, (SectorAddress){0}, error);
}

/* NULL beyond the end. */
static uint8_t *memory_record(const Guest *guest, int track, int record)
{
    const int block = BLOCK_MEMORY_DISC + track - MEMORY_RESERVED_TRACKS;
    if (block < BLOCK_MEMORY_DISC || block >= pcw_services(guest)->blocks || record >= MEMORY_TRACK_RECORDS)
        return NULL;
    return pcw_physical(guest, block * PCW_BLOCK_SIZE + record * CPM_RECORD_SIZE);
}

/* One of `from` and `to` is NULL. */
static DriverError transfer(Guest *guest, int drive, SectorAddress at, const uint8_t *from, uint8_t *to)
{
    const Medium medium = pcw_drive_medium(guest, drive);
    if (medium != MEDIUM_FLOPPY) {
        uint8_t *record = medium == MEDIUM_MEMORY ? memory_record(guest, at.track, at.sector) : NULL;
        if (record)
            memcpy(to ? to : record, to ? record : from, CPM_RECORD_SIZE);
        return record ? DD_OK : DD_NO_DATA;
    }
    if (!claim_unit(guest, drive))
        return DD_NOT_READY;
    const DiscFormat format = pcw_xdpb_geometry(xdpb_of(guest, drive));
    at.unit = unit_of(guest, drive);
    const DriverError error = to ? pcw_read_sector(guest, &format, at, to) : pcw_write_sector(guest, &format, at, from);
    return raise_question(guest, QUESTION_FAULT, drive, at, error);
}

DriverError pcw_drive_read(Guest *guest, int drive, int track, int sector, uint8_t *data)
{
    return transfer(guest, drive, (SectorAddress){0, track, sector}, NULL, data);
}

DriverError pcw_drive_write(Guest *guest, int drive, int track, int sector, const uint8_t *data)
{
    return transfer(guest, drive, (SectorAddress){0, track, sector}, data, NULL);
}

/* ---- Questions ---- */

bool pcw_disc_question_is_open(const Guest *guest)
{
    return drives_of(guest)->question != QUESTION_NONE;
}

bool pcw_disc_needs_attention(Guest *guest)
{
    if (!pcw_disc_question_is_open(guest))
        drives_of(guest)->answer = 0;
    return pcw_disc_question_is_open(guest);
}

static void word_question(const Drives *drives, char *text, size_t size)
{
    static const char *const faults[] = {"drive not ready", "write protected",      "seek fail", "data error",
                                         "no data",         "missing address mark", "bad format"};
    const char *fault = faults[drives->error % COUNT_OF(faults)], *choice = "Retry, Ignore or Cancel?";
    const int letter = 'A' + drives->drive % DRIVE_LETTERS;
    if (drives->question == QUESTION_SWAP)
        snprintf(text, size, "Please put the disc for %c: into the drive then press any key", letter);
    else if (drives->error >= DD_SEEK_FAILED && drives->error <= DD_NO_ADDRESS_MARK)
        snprintf(text, size, "%c: track %d, sector %d %s - %s", letter, drives->track, drives->sector, fault, choice);
    else
        snprintf(text, size, "%c: %s - %s", letter, fault, choice);
}

/* A run that ends with the question unanswered has failed. */
Step pcw_ask_about_disc(Guest *guest, int again)
{
    char text[PCW_COLUMNS + 1];
    word_question(drives_of(guest), text, sizeof text);
    pcw_status_show(guest, text);
    pcw_services(guest)->note(guest, text);
    guest_report(guest, EVENT_FAILURE);
    return call(guest, BIOS_AWAIT_ANSWER, again);
}

static Step await_answer(Guest *guest)
{
    Drives *drives = drives_of(guest);
    const int key = pcw_await_character(guest);
    const int answer = key == CONTROL('C') ? 'C' : ascii_upper(key);
    if (key == NO_KEY || (drives->question == QUESTION_FAULT && answer != 'R' && answer != 'I' && answer != 'C'))
        return wait_at(guest, BIOS_AWAIT_ANSWER);
    if (drives->question == QUESTION_SWAP)
        drives->drive_in_unit = drives->drive;
    else
        drives->answer = low_byte(answer);
    drives->question = QUESTION_NONE;
    guest_report(guest, EVENT_COMMAND);
    show_drive_in_unit(guest);
    pcw_status_show(guest, NULL);
    return finish(guest, 0);
}

static const ResumePoint points[] = {RESUME_POINT(BIOS_AWAIT_ANSWER, await_answer)};

const Manager pcw_question_manager = {"questions", ACCESS_VECTOR, MANAGER_POINTS(points)};
