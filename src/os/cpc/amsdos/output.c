/* Writing files: the disc versions of CAS OUT OPEN and its kin. A file has the type $$$ until it is closed, so the one
 * that it replaces is safe till then. */
#include "os/cpc/amsdos/directory.h"
#include "os/cpc/amsdos/folder_drive.h"
#include "os/cpc/amsdos/messages.h"
#include "os/cpc/amsdos/names.h"
#include "os/cpc/amsdos/records.h"
#include "os/cpc/amsdos/streams.h"
#include "os/cpc/amsdos/visitors.h"

#include <string.h>

enum {
    HEADER = OUTPUT_STREAM + STREAM_HEADER,
    MODE = OUTPUT_STREAM + STREAM_MODE,
    BUFFER = OUTPUT_STREAM + STREAM_BUFFER,
    POINTER = OUTPUT_STREAM + STREAM_POINTER,
    IN_BUFFER = HEADER + AMSDOS_HEADER_DATA_LENGTH,
    IN_FILE = HEADER + AMSDOS_HEADER_FILE_LENGTH,
    NEXT_RECORD = OUTPUT_FCB + FCB_RECORD,
    FINAL_TYPE = HEADER + AMSDOS_HEADER_NAME + CPM_STEM_SIZE,
};

enum {
    COST_OPEN = MICROSECONDS(3000),
    COST_CHARACTER = MICROSECONDS(347),
    COST_RECORD = MICROSECONDS(2300),
    COST_ABANDON = MICROSECONDS(120),
    COST_RENAMING = MICROSECONDS(1200000), /* the original goes over the directory several times for it */
};

enum { TYPE_WITHOUT_VERSION = 0x0F };

static int file_type(const Guest *guest)
{
    return peek(guest, guest->iy + HEADER + AMSDOS_HEADER_TYPE);
}

static bool needs_header(const Guest *guest)
{
    return ((file_type(guest) ^ AMSDOS_TYPE_ASCII) & TYPE_WITHOUT_VERSION) != 0;
}

/* ---- Records ---- */

/* Makes the file's next record from the BC bytes at HL, and returns how many of it count. The place of a header is
 * kept for it until the file is closed. */
static int collect_record(Guest *guest, uint8_t record[CPM_RECORD_SIZE])
{
    const int number = peek_triple(guest, guest->iy + NEXT_RECORD);
    poke_triple(guest, guest->iy + NEXT_RECORD, number + 1);
    memset(record, CPM_END_OF_TEXT, CPM_RECORD_SIZE);
    if (number == 0 && needs_header(guest))
        return CPM_RECORD_SIZE;
    const int count = min_int(guest->bc, CPM_RECORD_SIZE);
    peek_ram_block(guest, guest->hl, record, count);
    if (is_scrambled(guest, OUTPUT_STREAM))
        amsdos_scramble(record, CPM_RECORD_SIZE, 0);
    guest->hl = to_word(guest->hl + count);
    guest->bc = to_word(guest->bc - count);
    return count;
}

static Step write_to_folder(Guest *guest)
{
    const int first = peek_triple(guest, guest->iy + NEXT_RECORD);
    Bytes records = {0};
    uint8_t record[CPM_RECORD_SIZE];
    while (guest->bc > 0)
        bytes_append(&records, record, (size_t)collect_record(guest, record));
    const bool written = !records.failed && amsdos_write_host_file(guest, first, records.data, records.size);
    bytes_free(&records);
    return written ? finish(guest, COST_RECORD) : amsdos_fail(guest, MESSAGE_FOLDER_FAIL, ERROR_DISC_FULL);
}

/* Writes BC bytes from HL, from the start of the file's next record. */
static Step write_bytes(Guest *guest)
{
    const CpmParameters parameters = active_parameters(guest);
    const int record = peek_triple(guest, guest->iy + NEXT_RECORD), slot = cpm_slot_of_record(&parameters, record);
    const int kept_entry = guest->iy + OUTPUT_FCB + FCB_ENTRY;
    uint8_t entry[CPM_ENTRY_SIZE], bytes[CPM_RECORD_SIZE];
    peek_ram_block(guest, kept_entry, entry, CPM_ENTRY_SIZE);
    if (guest->bc == 0)
        return finish(guest, 0);
    if (drive_is_folder(guest, active_drive(guest)))
        return write_to_folder(guest);
    if (!cpm_entry_spans(&parameters, entry, record)) {
        push(guest, guest->hl);
        return amsdos_scan(guest, VISIT_STORE, WRITE_EXTENT_STORED);
    }
    int block = cpm_entry_block(&parameters, entry, slot);
    if (block == 0 && (block = amsdos_allocate_block(guest)) == 0)
        return amsdos_fail(guest, MESSAGE_DISC_FULL, ERROR_DISC_FULL);
    cpm_entry_set_block(&parameters, entry, slot, block);
    cpm_entry_set_end(entry, record + 1);
    poke_block(guest, kept_entry, entry, CPM_ENTRY_SIZE);
    if (record == 0)
        poke_word(guest, guest->iy + OUTPUT_FIRST_BLOCK, block);

    const int on_disc = record_on_disc(&parameters, block, record), address = amsdos_find_record(guest, on_disc);
    if (address == NOT_BUFFERED)
        return amsdos_fetch_record(guest, amsdos_begins_sector(guest, on_disc), WRITE_BYTES);
    collect_record(guest, bytes);
    amsdos_change_record(guest, address, bytes, CPM_RECORD_SIZE);
    charge(guest, COST_RECORD);
    return jump(guest, WRITE_BYTES);
}

static Step write_extent_stored(Guest *guest)
{
    const int kept_entry = guest->iy + OUTPUT_FCB + FCB_ENTRY;
    uint8_t entry[CPM_ENTRY_SIZE] = {0};
    guest->hl = pop(guest);
    if (!flag(guest, FLAG_C))
        return amsdos_fail(guest, MESSAGE_DIRECTORY_FULL, ERROR_DIRECTORY_FULL);
    peek_ram_block(guest, kept_entry, entry, CPM_ENTRY_EXTENT);
    cpm_entry_set_extent(entry, peek_triple(guest, guest->iy + NEXT_RECORD) / CPM_EXTENT_RECORDS);
    poke_block(guest, kept_entry, entry, CPM_ENTRY_SIZE);
    return jump(guest, WRITE_BYTES);
}

/* The stream counts as broken meanwhile, so that a file with a part missing never replaces a good one. */
static Step write_buffer(Guest *guest, int resume)
{
    push(guest, resume);
    push(guest, peek(guest, guest->iy + MODE));
    poke(guest, guest->iy + MODE, STREAM_BROKEN);
    guest->hl = peek_word(guest, guest->iy + BUFFER);
    guest->bc = peek_word(guest, guest->iy + IN_BUFFER);
    return call(guest, WRITE_BYTES, BUFFER_WRITTEN);
}

static Step buffer_written(Guest *guest)
{
    poke(guest, guest->iy + MODE, pop(guest));
    poke_word(guest, guest->iy + POINTER, peek_word(guest, guest->iy + BUFFER));
    poke_word(guest, guest->iy + IN_BUFFER, 0);
    poke(guest, guest->iy + HEADER + AMSDOS_HEADER_FIRST_BLOCK, 0);
    return finish(guest, 0);
}

/* ---- Opening ---- */

static Step cas_out_open(Guest *guest)
{
    amsdos_begin(guest);
    if (is_open(guest, OUTPUT_FCB))
        return amsdos_refuse(guest, ERROR_STREAM_STATE);
    if (!amsdos_parse_name(guest, guest->hl, guest->b, NAME_TO_OPEN, FIRST_NAME))
        return amsdos_bad_command(guest);
    charge(guest, COST_OPEN);
    return amsdos_select_drive(guest, peek(guest, guest->iy + FIRST_NAME + FCB_DRIVE), OUT_OPEN_SELECTED);
}

static Step out_open_selected(Guest *guest)
{
    const int fcb = guest->iy + OUTPUT_FCB;
    start_stream(guest, OUTPUT_STREAM, guest->de);
    fill_memory(guest, fcb + FCB_ENTRY, 0, FCB_SIZE - FCB_ENTRY);
    move_memory(guest, fcb + FCB_ENTRY, guest->iy + FIRST_NAME + FCB_ENTRY, 1 + CPM_STEM_SIZE);
    poke_type(guest, fcb + FCB_TYPE, "$$$");
    guest->de = to_word(fcb + FCB_ENTRY);
    return amsdos_scan(guest, VISIT_ERASE, OUT_OPEN_CLEARED);
}

static Step out_open_cleared(Guest *guest)
{
    if (flag(guest, FLAG_C))
        return amsdos_fail(guest, MESSAGE_READ_ONLY, ERROR_READ_ONLY);
    poke(guest, guest->iy + OUTPUT_FCB + FCB_DRIVE, active_drive(guest));
    guest->hl = to_word(guest->iy + HEADER);
    return amsdos_succeed(guest, 0);
}

/* ---- Writing ---- */

static Step put_character(Guest *guest)
{
    poke(guest, peek_word(guest, guest->iy + POINTER), guest->a);
    add_to_word(guest, guest->iy + POINTER, 1);
    add_to_word(guest, guest->iy + IN_BUFFER, 1);
    poke_triple(guest, guest->iy + IN_FILE, peek_triple(guest, guest->iy + IN_FILE) + 1);
    return amsdos_succeed(guest, COST_CHARACTER);
}

static Step cas_out_char(Guest *guest)
{
    if (!use_stream(guest, OUTPUT_FCB, OUTPUT_STREAM, STREAM_BY_CHARACTER))
        return amsdos_refuse(guest, ERROR_STREAM_STATE);
    if (peek_word(guest, guest->iy + IN_BUFFER) < STREAM_BUFFER_SIZE)
        return put_character(guest);
    push(guest, guest->a);
    save_registers(guest, STREAM_KEPT);
    push(guest, OUT_CHAR_EMPTIED);
    amsdos_begin(guest);
    return write_buffer(guest, SUCCEED);
}

static Step out_char_emptied(Guest *guest)
{
    restore_registers(guest, STREAM_KEPT);
    const int character = pop(guest);
    if (!flag(guest, FLAG_C))
        return finish(guest, 0);
    guest->a = low_byte(character);
    return put_character(guest);
}

static Step cas_out_direct(Guest *guest)
{
    const int header = guest->iy + HEADER;
    amsdos_begin(guest);
    if (!use_stream(guest, OUTPUT_FCB, OUTPUT_STREAM, STREAM_DIRECT))
        return amsdos_refuse(guest, ERROR_STREAM_STATE);
    poke(guest, header + AMSDOS_HEADER_TYPE, guest->a);
    poke_word(guest, header + AMSDOS_HEADER_LOAD, guest->hl);
    poke_word(guest, header + AMSDOS_HEADER_LENGTH, guest->de);
    poke_word(guest, header + AMSDOS_HEADER_ENTRY, guest->bc);
    poke_triple(guest, guest->iy + IN_FILE, guest->de);
    poke_word(guest, guest->iy + BUFFER, guest->hl);
    poke_word(guest, guest->iy + IN_BUFFER, guest->de);
    return write_buffer(guest, SUCCEED);
}

/* ---- Closing ---- */

static Step cas_out_abandon(Guest *guest)
{
    const int drive = guest->iy + OUTPUT_FCB + FCB_DRIVE;
    if (drive_is_folder(guest, peek(guest, drive)))
        amsdos_abandon_host_file(guest);
    amsdos_forget_buffer(guest, true);
    poke(guest, drive, FCB_CLOSED);
    return amsdos_succeed(guest, COST_ABANDON);
}

static Step cas_out_close(Guest *guest)
{
    const int mode = peek(guest, guest->iy + MODE);
    amsdos_begin(guest);
    if (!use_stream(guest, OUTPUT_FCB, OUTPUT_STREAM, mode))
        return amsdos_refuse(guest, ERROR_STREAM_STATE);
    return mode == STREAM_BROKEN ? amsdos_abort(guest, ERROR_DISC_FULL) : write_buffer(guest, OUT_CLOSE_WRITTEN);
}

static const char *default_type(const Guest *guest)
{
    const int kind = file_type(guest) & AMSDOS_TYPE_KIND_MASK;
    return kind == AMSDOS_TYPE_BASIC ? "BAS" : kind == AMSDOS_TYPE_BINARY ? "BIN" : "   ";
}

static void seal_header(Guest *guest, uint8_t header[AMSDOS_HEADER_SIZE])
{
    memset(header, 0, AMSDOS_HEADER_SIZE);
    peek_ram_block(guest, guest->iy + HEADER, header, AMSDOS_HEADER_USED);
    store_le16(header + AMSDOS_HEADER_CHECKSUM, amsdos_header_checksum(header));
    poke_block(guest, guest->iy + HEADER, header, AMSDOS_HEADER_USED);
}

static Step close_in_folder(Guest *guest, const uint8_t header[AMSDOS_HEADER_SIZE])
{
    const bool kept = amsdos_keep_host_file(guest, header + AMSDOS_HEADER_NAME, needs_header(guest) ? header : NULL);
    poke(guest, guest->iy + OUTPUT_FCB + FCB_DRIVE, FCB_CLOSED);
    return kept ? amsdos_succeed(guest, COST_RECORD) : amsdos_fail(guest, MESSAGE_FOLDER_FAIL, ERROR_DISC_FULL);
}

/* A file with nothing in it is not made. */
static Step out_close_written(Guest *guest)
{
    if (peek_triple(guest, guest->iy + NEXT_RECORD) == 0)
        return cas_out_abandon(guest);
    if (peek(guest, guest->iy + FINAL_TYPE) == NO_TYPE)
        poke_type(guest, guest->iy + FINAL_TYPE, default_type(guest));
    uint8_t header[AMSDOS_HEADER_SIZE];
    seal_header(guest, header);
    if (drive_is_folder(guest, active_drive(guest)))
        return close_in_folder(guest, header);
    if (needs_header(guest)) {
        const CpmParameters parameters = active_parameters(guest);
        const int block = peek_word(guest, guest->iy + OUTPUT_FIRST_BLOCK);
        const int address = amsdos_find_record(guest, record_on_disc(&parameters, block, 0));
        if (address == NOT_BUFFERED)
            return amsdos_fetch_record(guest, false, OUT_CLOSE_WRITTEN);
        amsdos_change_record(guest, address, header, AMSDOS_HEADER_SIZE);
    }
    return amsdos_scan(guest, VISIT_STORE, OUT_CLOSE_ENTERED);
}

static Step out_close_entered(Guest *guest)
{
    const int fcb = guest->iy + OUTPUT_FCB;
    if (!flag(guest, FLAG_C))
        return amsdos_fail(guest, MESSAGE_DIRECTORY_FULL, ERROR_DIRECTORY_FULL);
    poke(guest, fcb + FCB_DRIVE, FCB_CLOSED);
    move_memory(guest, fcb + FCB_TYPE, guest->iy + FINAL_TYPE, CPM_TYPE_SIZE);
    guest->de = to_word(fcb + FCB_ENTRY);
    guest->c = 0;
    return amsdos_scan(guest, VISIT_SURVEY, OUT_CLOSE_SURVEYED);
}

static Step out_close_surveyed(Guest *guest)
{
    if (guest->c & SURVEY_READ_ONLY)
        return amsdos_fail(guest, MESSAGE_READ_ONLY, ERROR_READ_ONLY);
    charge(guest, COST_RENAMING);
    return amsdos_scan(guest, VISIT_REPLACE, SUCCEED);
}

#define OUTCOME "carry:flag done, zero:flag reported, A:byte error if no carry"

static const SystemCall calls[] = {
    {DISC_ENTRY("CAS OUT OPEN", CAS_OUT_OPEN), cas_out_open, "HL:text name, B:number length, DE:address buffer",
     OUTCOME ", HL:address header if carry", "AF BC DE HL IX",
     "Opens a file for writing, with a buffer of 2K. The header's type, addresses and free bytes may be changed. "
     "Errors: &0E already open, &90 bad name, &C0 and up the disc's."},
    {DISC_ENTRY("CAS OUT CLOSE", CAS_OUT_CLOSE), cas_out_close, NULL, OUTCOME, "AF BC DE HL IX",
     "Finishes the output file; one of the same name becomes its BAK. A name without a type gets BAS or BIN as the "
     "header says. An empty file is not made. Errors: &93 directory full, &94 disc full, &96 read only."},
    {DISC_ENTRY("CAS OUT ABANDON", CAS_OUT_ABANDON), cas_out_abandon, NULL, NULL, "AF BC DE HL",
     "Gives up the output file. Each whole 16K of it stays on the disc with the type $$$."},
    {DISC_ENTRY("CAS OUT CHAR", CAS_OUT_CHAR), cas_out_char, "A:char character", OUTCOME, "AF IX",
     "Writes a byte. It cannot follow CAS OUT DIRECT."},
    {DISC_ENTRY("CAS OUT DIRECT", CAS_OUT_DIRECT), cas_out_direct,
     "HL:address data, DE:number length, BC:address entry, A:byte type", OUTCOME, "AF BC DE HL IX",
     "Writes the whole file from memory. It cannot follow CAS OUT CHAR, and the file must still be closed."},
};

static const ResumePoint points[] = {
    RESUME_POINT(WRITE_BYTES, write_bytes),
    RESUME_POINT(WRITE_EXTENT_STORED, write_extent_stored),
    RESUME_POINT(BUFFER_WRITTEN, buffer_written),
    RESUME_POINT(OUT_OPEN_SELECTED, out_open_selected),
    RESUME_POINT(OUT_OPEN_CLEARED, out_open_cleared),
    RESUME_POINT(OUT_CHAR_EMPTIED, out_char_emptied),
    RESUME_POINT(OUT_CLOSE_WRITTEN, out_close_written),
    RESUME_POINT(OUT_CLOSE_ENTERED, out_close_entered),
    RESUME_POINT(OUT_CLOSE_SURVEYED, out_close_surveyed),
};

const Manager amsdos_output_manager = {"disc", ACCESS_VECTOR, MANAGER_CALLS(calls), MANAGER_POINTS(points)};
