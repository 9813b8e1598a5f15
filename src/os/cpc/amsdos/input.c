/* Reading files: the disc versions of CAS IN OPEN and its kin. */
#include "os/cpc/amsdos/controller.h"
#include "os/cpc/amsdos/directory.h"
#include "os/cpc/amsdos/folder_drive.h"
#include "os/cpc/amsdos/messages.h"
#include "os/cpc/amsdos/names.h"
#include "os/cpc/amsdos/records.h"
#include "os/cpc/amsdos/streams.h"

enum {
    HEADER = INPUT_STREAM + STREAM_HEADER,
    POINTER = INPUT_STREAM + STREAM_POINTER,
    LEFT_IN_BUFFER = HEADER + AMSDOS_HEADER_DATA_LENGTH,
    LEFT_IN_FILE = HEADER + AMSDOS_HEADER_FILE_LENGTH,
    ENDLESS = 0x800000, /* the length of a file that has no header */
};

enum {
    COST_OPEN = MICROSECONDS(3000),
    COST_CLOSE = MICROSECONDS(120),
    COST_CHARACTER = MICROSECONDS(373),
    COST_TEST = MICROSECONDS(23),
    COST_RETURN = MICROSECONDS(85),
    COST_RECORD = MICROSECONDS(1900),
};

/* Tried in turn for a name that has no type. */
static const char *const default_types[] = {"   ", "BAS", "BIN"};

/* ---- Records ---- */

/* Hands over the file's next record, or as much of it as is wanted. */
static void deliver_record(Guest *guest, uint8_t record[CPM_RECORD_SIZE])
{
    const int count = min_int(guest->bc, CPM_RECORD_SIZE), next = guest->iy + INPUT_FCB + FCB_RECORD;
    if (is_scrambled(guest, INPUT_STREAM))
        amsdos_scramble(record, CPM_RECORD_SIZE, 0);
    poke_block(guest, guest->hl, record, count);
    guest->hl = to_word(guest->hl + count);
    guest->bc = to_word(guest->bc - count);
    poke_triple(guest, next, peek_triple(guest, next) + 1);
}

static Step read_from_folder(Guest *guest, const uint8_t *entry, int record)
{
    Bytes records = {0};
    amsdos_read_host_file(guest, entry + CPM_ENTRY_NAME, record, (guest->bc + CPM_RECORD_SIZE - 1) / CPM_RECORD_SIZE,
                          &records);
    for (size_t at = 0; at + CPM_RECORD_SIZE <= records.size; at += CPM_RECORD_SIZE)
        deliver_record(guest, records.data + at);
    bytes_free(&records);
    return finish(guest, COST_RECORD);
}

/* Reads BC bytes to HL, from the start of the file's next record. BC is left with what the file fell short by. */
static Step read_bytes(Guest *guest)
{
    const CpmParameters parameters = active_parameters(guest);
    const int record = peek_triple(guest, guest->iy + INPUT_FCB + FCB_RECORD);
    uint8_t entry[CPM_ENTRY_SIZE], bytes[CPM_RECORD_SIZE];
    peek_ram_block(guest, guest->iy + INPUT_FCB + FCB_ENTRY, entry, CPM_ENTRY_SIZE);
    if (guest->bc == 0)
        return finish(guest, 0);
    if (drive_is_folder(guest, active_drive(guest)))
        return read_from_folder(guest, entry, record);
    if (!cpm_entry_spans(&parameters, entry, record)) {
        push(guest, guest->hl);
        return amsdos_scan(guest, VISIT_FIND_EXTENT, READ_EXTENT_FOUND);
    }
    const int block = cpm_entry_block(&parameters, entry, cpm_slot_of_record(&parameters, record));
    if (block == 0 || record >= cpm_entry_end(entry))
        return finish(guest, 0);
    const int address = amsdos_find_record(guest, record_on_disc(&parameters, block, record));
    if (address == NOT_BUFFERED)
        return amsdos_fetch_record(guest, false, READ_BYTES);
    peek_ram_block(guest, address, bytes, CPM_RECORD_SIZE);
    deliver_record(guest, bytes);
    charge(guest, COST_RECORD);
    return jump(guest, READ_BYTES);
}

static void adopt_entry(Guest *guest)
{
    move_memory(guest, guest->iy + INPUT_FCB + FCB_ENTRY, guest->iy + DIRECTORY_BUFFER, CPM_ENTRY_SIZE);
}

static Step read_extent_found(Guest *guest)
{
    guest->hl = pop(guest);
    if (!flag(guest, FLAG_C))
        return finish(guest, 0);
    adopt_entry(guest);
    return jump(guest, READ_BYTES);
}

/* ---- Opening and closing ---- */

static Step cas_in_open(Guest *guest)
{
    amsdos_begin(guest);
    if (is_open(guest, INPUT_FCB))
        return amsdos_refuse(guest, ERROR_STREAM_STATE);
    if (!amsdos_parse_name(guest, guest->hl, guest->b, NAME_TO_OPEN, FIRST_NAME))
        return amsdos_bad_command(guest);
    push(guest, guest->de);
    charge(guest, COST_OPEN);
    return amsdos_select_drive(guest, peek(guest, guest->iy + FIRST_NAME + FCB_DRIVE), IN_OPEN_SELECTED);
}

/* C counts the default types tried. */
static Step search(Guest *guest)
{
    if (guest->c < COUNT_OF(default_types))
        poke_type(guest, guest->iy + FIRST_NAME + FCB_TYPE, default_types[guest->c]);
    guest->de = to_word(guest->iy + FIRST_NAME + FCB_ENTRY);
    return amsdos_scan(guest, VISIT_FIND, IN_OPEN_SEARCHED);
}

static Step in_open_selected(Guest *guest)
{
    guest->c = peek(guest, guest->iy + FIRST_NAME + FCB_TYPE) == NO_TYPE ? 0 : COUNT_OF(default_types);
    return search(guest);
}

static Step in_open_searched(Guest *guest)
{
    if (!flag(guest, FLAG_C)) {
        if (++guest->c < COUNT_OF(default_types))
            return search(guest);
        if (guest->c == COUNT_OF(default_types))
            poke_type(guest, guest->iy + FIRST_NAME + FCB_TYPE, default_types[0]);
        return amsdos_fail(guest, MESSAGE_NOT_FOUND, ERROR_NOT_FOUND);
    }
    adopt_entry(guest);
    poke_triple(guest, guest->iy + INPUT_FCB + FCB_RECORD, 0);
    start_stream(guest, INPUT_STREAM, pop(guest));
    guest->hl = to_word(guest->iy + FIRST_NAME); /* the whole first record stays here, where programs look for it */
    guest->bc = CPM_RECORD_SIZE;
    return call(guest, READ_BYTES, IN_OPEN_READ);
}

/* A record of zeros passes for a header, as it does in the original. */
static Step in_open_read(Guest *guest)
{
    const int header = guest->iy + HEADER;
    uint8_t record[AMSDOS_HEADER_USED];
    peek_ram_block(guest, guest->iy + FIRST_NAME, record, AMSDOS_HEADER_USED);
    if (guest->bc == 0 && amsdos_header_checksum(record) == load_le16(record + AMSDOS_HEADER_CHECKSUM)) {
        poke_block(guest, header, record, AMSDOS_HEADER_USED);
    } else {
        poke_triple(guest, guest->iy + LEFT_IN_FILE, ENDLESS);
        poke_triple(guest, guest->iy + INPUT_FCB + FCB_RECORD, 0);
    }
    poke(guest, guest->iy + INPUT_FCB + FCB_DRIVE, active_drive(guest));
    guest->hl = to_word(header);
    guest->de = peek_word(guest, header + AMSDOS_HEADER_LOAD);
    guest->bc = peek_word(guest, header + AMSDOS_HEADER_LENGTH);
    guest->a = peek(guest, header + AMSDOS_HEADER_TYPE);
    set_carry_zero(guest, true, false);
    return finish(guest, COST_OPEN);
}

static Step cas_in_abandon(Guest *guest)
{
    poke(guest, guest->iy + INPUT_FCB + FCB_DRIVE, FCB_CLOSED);
    return amsdos_succeed(guest, COST_CLOSE);
}

static Step cas_in_close(Guest *guest)
{
    if (!is_open(guest, INPUT_FCB))
        return amsdos_refuse(guest, ERROR_STREAM_STATE);
    amsdos_stop_motor(guest);
    return cas_in_abandon(guest);
}

/* ---- Reading ---- */

static void advance(Guest *guest, int count)
{
    add_to_word(guest, guest->iy + POINTER, count);
    add_to_word(guest, guest->iy + LEFT_IN_BUFFER, -count);
    poke_triple(guest, guest->iy + LEFT_IN_FILE, peek_triple(guest, guest->iy + LEFT_IN_FILE) - count);
}

static Step take_character(Guest *guest)
{
    if (peek_word(guest, guest->iy + LEFT_IN_BUFFER) == 0)
        return amsdos_refuse(guest, ERROR_END_OF_FILE);
    guest->a = peek_ram(guest, peek_word(guest, guest->iy + POINTER));
    advance(guest, 1);
    set_carry_zero(guest, guest->a != CPM_END_OF_TEXT, false);
    return finish(guest, COST_CHARACTER);
}

static Step cas_in_char(Guest *guest)
{
    if (!use_stream(guest, INPUT_FCB, INPUT_STREAM, STREAM_BY_CHARACTER))
        return amsdos_refuse(guest, ERROR_STREAM_STATE);
    if (peek_triple(guest, guest->iy + LEFT_IN_FILE) == 0)
        return amsdos_refuse(guest, ERROR_END_OF_FILE);
    if (peek_word(guest, guest->iy + LEFT_IN_BUFFER) != 0)
        return take_character(guest);
    save_registers(guest, STREAM_KEPT);
    push(guest, IN_CHAR_FILLED);
    amsdos_begin(guest);
    guest->hl = peek_word(guest, guest->iy + INPUT_STREAM + STREAM_BUFFER);
    guest->bc = STREAM_BUFFER_SIZE;
    poke_word(guest, guest->iy + POINTER, guest->hl);
    return call(guest, READ_BYTES, IN_CHAR_READ);
}

static Step in_char_read(Guest *guest)
{
    poke_word(guest, guest->iy + LEFT_IN_BUFFER, STREAM_BUFFER_SIZE - guest->bc);
    return amsdos_succeed(guest, 0);
}

static Step in_char_filled(Guest *guest)
{
    restore_registers(guest, STREAM_KEPT);
    return flag(guest, FLAG_C) ? take_character(guest) : finish(guest, 0);
}

static Step cas_return(Guest *guest)
{
    advance(guest, -1);
    return finish(guest, COST_RETURN);
}

static Step cas_test_eof(Guest *guest)
{
    push(guest, TEST_EOF_READ);
    return cas_in_char(guest);
}

static Step test_eof_read(Guest *guest)
{
    charge(guest, COST_TEST);
    return flag(guest, FLAG_C) ? cas_return(guest) : finish(guest, 0);
}

/* A file that is shorter than its header says is no error. */
static Step cas_in_direct(Guest *guest)
{
    amsdos_begin(guest);
    if (!use_stream(guest, INPUT_FCB, INPUT_STREAM, STREAM_DIRECT))
        return amsdos_refuse(guest, ERROR_STREAM_STATE);
    guest->bc = peek_word(guest, guest->iy + LEFT_IN_FILE);
    return call(guest, READ_BYTES, IN_DIRECT_READ);
}

static Step in_direct_read(Guest *guest)
{
    guest->de = guest->hl;
    guest->hl = peek_word(guest, guest->iy + HEADER + AMSDOS_HEADER_ENTRY);
    return amsdos_succeed(guest, 0);
}

static const SystemCall calls[] = {
    {DISC_ENTRY("CAS IN OPEN", CAS_IN_OPEN), cas_in_open, "HL:text name, B:number length, DE:address buffer",
     "carry:flag opened, zero:flag reported, A:byte type or error, HL:address header if carry, DE:address load "
     "address if carry, BC:number length if carry",
     "AF BC DE HL IX",
     "Opens a file for reading, with a buffer of 2K. A name without a type is tried with none, BAS and BIN. A file "
     "without a header is given one, of type &16. Errors: &0E already open, &90 bad name, &92 not found, &C0 and up "
     "the disc's."},
    {DISC_ENTRY("CAS IN CLOSE", CAS_IN_CLOSE), cas_in_close, NULL,
     "carry:flag closed, zero:flag reported, A:byte error if no carry", "AF BC DE HL",
     "Closes the input file and stops the motor."},
    {DISC_ENTRY("CAS IN ABANDON", CAS_IN_ABANDON), cas_in_abandon, NULL, NULL, "AF BC DE HL",
     "Closes the input file, if there is one."},
    {DISC_ENTRY("CAS IN CHAR", CAS_IN_CHAR), cas_in_char, NULL,
     "carry:flag read, zero:flag reported, A:char character or error", "AF IX",
     "Reads a byte. Without carry, A is &0E if the file is not open for this, &0F at its end, or &1A for that byte, "
     "past which reading can go on."},
    {DISC_ENTRY("CAS IN DIRECT", CAS_IN_DIRECT), cas_in_direct, "HL:address destination",
     "carry:flag read, zero:flag reported, HL:address entry if carry, A:byte error if no carry", "AF BC DE HL IX",
     "Reads as many bytes as the header's file length (at offset 64) says. It cannot follow CAS IN CHAR."},
    {DISC_ENTRY("CAS RETURN", CAS_RETURN), cas_return, NULL, NULL, NULL, "Puts back the byte last read."},
    {DISC_ENTRY("CAS TEST EOF", CAS_TEST_EOF), cas_test_eof, NULL,
     "carry:flag more, zero:flag reported, A:byte error if no carry", "AF IX",
     "Tells whether CAS IN CHAR would give a byte. A &1A that it finds is used up."},
};

static const ResumePoint points[] = {
    RESUME_POINT(READ_BYTES, read_bytes),
    RESUME_POINT(READ_EXTENT_FOUND, read_extent_found),
    RESUME_POINT(IN_OPEN_SELECTED, in_open_selected),
    RESUME_POINT(IN_OPEN_SEARCHED, in_open_searched),
    RESUME_POINT(IN_OPEN_READ, in_open_read),
    RESUME_POINT(IN_CHAR_READ, in_char_read),
    RESUME_POINT(IN_CHAR_FILLED, in_char_filled),
    RESUME_POINT(TEST_EOF_READ, test_eof_read),
    RESUME_POINT(IN_DIRECT_READ, in_direct_read),
};

const Manager amsdos_input_manager = {"disc", ACCESS_VECTOR, MANAGER_CALLS(calls), MANAGER_POINTS(points)};
