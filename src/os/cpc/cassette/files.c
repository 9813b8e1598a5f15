/* Files on tape: one stream in and one out, each by characters through a 2K buffer, or directly. */
#include "base/text.h"
#include "os/cpc/cassette/workspace.h"

enum {
    FIRST_BLOCK_READ = 0x3AE0,
    BUFFER_FILLED = 0x3AE1,
    END_TESTED = 0x3AE2,
    DIRECT_BLOCK_READ = 0x3AE3,
    CATALOGUE_ENDED = 0x3AE4,
    BUFFER_WRITTEN = 0x3AE5,
    DIRECT_BLOCK_WRITTEN = 0x3AE6,
    LAST_BLOCK_WRITTEN = 0x3AE7,
};

enum { ERROR_ESCAPED = 0x00, ERROR_WRONG_STATE = 0x0E, ERROR_END_OF_FILE = 0x0F };

enum { TYPE_ASCII = 0x16, DEFAULT_HALF_ZERO = 333, DEFAULT_PRECOMPENSATION = 25 };

static Step succeed(Guest *guest, int t_states)
{
    set_carry_zero(guest, true, false);
    return finish(guest, t_states);
}

static Step refuse(Guest *guest, int error)
{
    guest->a = low_byte(error);
    set_carry_zero(guest, false, error == ERROR_ESCAPED);
    return finish(guest, CALL_TIME(120));
}

static void set_status(Guest *guest, CassetteVariable stream, StreamStatus status)
{
    poke(guest, cassette_variable(guest, stream), (int)status);
}

static Step escape(Guest *guest, CassetteVariable stream)
{
    set_status(guest, stream, STREAM_ESCAPED);
    return refuse(guest, ERROR_ESCAPED);
}

/* The first use of a stream settles how it is used. */
static bool use_as(Guest *guest, CassetteVariable stream, StreamStatus use)
{
    if (stream_status(guest, stream) == STREAM_OPENED)
        set_status(guest, stream, use);
    return stream_status(guest, stream) == (int)use;
}

static int header_word(const Guest *guest, CassetteVariable stream, int field)
{
    return peek_word(guest, header_field(guest, stream, field));
}

static void set_header_word(Guest *guest, CassetteVariable stream, int field, int value)
{
    poke_word(guest, header_field(guest, stream, field), value);
}

static void point_at_buffer(Guest *guest, CassetteVariable stream)
{
    set_stream_word(guest, stream, STREAM_POINTER, stream_word(guest, stream, STREAM_BUFFER));
}

/* Moves the pointer, and the count of bytes in the buffer with it. */
static void move_pointer(Guest *guest, CassetteVariable stream, int step, int count_step)
{
    set_stream_word(guest, stream, STREAM_POINTER, stream_word(guest, stream, STREAM_POINTER) + step);
    set_header_word(guest, stream, CPC_TAPE_BLOCK_LENGTH,
                    header_word(guest, stream, CPC_TAPE_BLOCK_LENGTH) + count_step);
}

/* With the name at HL, its length in B, and the buffer in DE. */
static void open_stream(Guest *guest, CassetteVariable stream)
{
    uint8_t header[CPC_TAPE_HEADER_SIZE] = {
        [CPC_TAPE_BLOCK_NUMBER] = 1, [CPC_TAPE_TYPE] = TYPE_ASCII, [CPC_TAPE_FIRST_BLOCK] = 0xFF};
    int length = min_int(guest->b, CPC_TAPE_NAME_SIZE);
    while (length > 0 && peek_ram(guest, guest->hl + length - 1) == ' ')
        length--;
    for (int i = 0; i < length; i++)
        header[CPC_TAPE_NAME + i] = low_byte(ascii_upper(peek_ram(guest, guest->hl + i)));
    poke_block(guest, header_field(guest, stream, 0), header, sizeof header);
    set_status(guest, stream, STREAM_OPENED);
    set_stream_word(guest, stream, STREAM_BUFFER, guest->de);
    point_at_buffer(guest, stream);
    charge(guest, MICROSECONDS(790));
}

/* DE gives the buffer back, and the next file will prompt again. Firmware 1.1 wipes a buffer of characters. */
static Step close_stream(Guest *guest, CassetteVariable stream)
{
    const int prompted = cassette_variable(guest, PROMPTED_FOR);
    if (cpc_has_firmware_11(guest) && stream_status(guest, stream) == STREAM_BY_CHARACTERS) {
        fill_memory(guest, stream_word(guest, stream, STREAM_BUFFER), 0, CPC_TAPE_BLOCK_SIZE);
        charge(guest, MICROSECONDS(6 * CPC_TAPE_BLOCK_SIZE));
    }
    set_status(guest, stream, STREAM_CLOSED);
    if (peek(guest, prompted) == (stream == INPUT_STREAM ? PROMPTED_PLAY : PROMPTED_RECORD))
        poke(guest, prompted, 0);
    guest->de = to_word(stream_word(guest, stream, STREAM_BUFFER));
    return succeed(guest, CALL_TIME(125));
}

/* ---- Reading ---- */

static bool holds_last_block(const Guest *guest)
{
    return peek(guest, header_field(guest, INPUT_STREAM, CPC_TAPE_LAST_BLOCK)) != 0;
}

static Step cas_in_open(Guest *guest)
{
    if (stream_status(guest, INPUT_STREAM) != STREAM_CLOSED)
        return refuse(guest, ERROR_WRONG_STATE);
    open_stream(guest, INPUT_STREAM);
    return call(guest, READ_BLOCK, FIRST_BLOCK_READ);
}

static Step first_block_read(Guest *guest)
{
    if (!flag(guest, FLAG_C))
        return escape(guest, INPUT_STREAM);
    guest->hl = to_word(header_field(guest, INPUT_STREAM, 0));
    guest->de = to_word(header_word(guest, INPUT_STREAM, CPC_TAPE_ADDRESS));
    guest->bc = to_word(header_word(guest, INPUT_STREAM, CPC_TAPE_FILE_LENGTH));
    guest->a = peek(guest, guest->hl + CPC_TAPE_TYPE);
    return succeed(guest, 0);
}

static Step cas_in_abandon(Guest *guest)
{
    return close_stream(guest, INPUT_STREAM);
}

static Step cas_in_close(Guest *guest)
{
    if (stream_status(guest, INPUT_STREAM) == STREAM_CLOSED)
        return refuse(guest, ERROR_WRONG_STATE);
    return close_stream(guest, INPUT_STREAM);
}

static Step cas_in_char(Guest *guest)
{
    if (!use_as(guest, INPUT_STREAM, STREAM_BY_CHARACTERS))
        return refuse(guest, ERROR_WRONG_STATE);
    if (header_word(guest, INPUT_STREAM, CPC_TAPE_BLOCK_LENGTH) != 0) {
        guest->a = peek_ram(guest, stream_word(guest, INPUT_STREAM, STREAM_POINTER));
        move_pointer(guest, INPUT_STREAM, 1, -1);
        return succeed(guest, CALL_TIME(215));
    }
    if (holds_last_block(guest))
        return refuse(guest, ERROR_END_OF_FILE);
    save_registers(guest, SAVE_BC | SAVE_DE | SAVE_HL);
    point_at_buffer(guest, INPUT_STREAM);
    return call(guest, READ_BLOCK, BUFFER_FILLED);
}

static Step buffer_filled(Guest *guest)
{
    restore_registers(guest, SAVE_BC | SAVE_DE | SAVE_HL);
    return flag(guest, FLAG_C) ? cas_in_char(guest) : escape(guest, INPUT_STREAM);
}

static Step cas_return(Guest *guest)
{
    move_pointer(guest, INPUT_STREAM, -1, 1);
    return finish(guest, CALL_TIME(125));
}

static Step cas_test_eof(Guest *guest)
{
    push(guest, END_TESTED);
    return cas_in_char(guest);
}

static Step end_tested(Guest *guest)
{
    return flag(guest, FLAG_C) ? cas_return(guest) : finish(guest, 0);
}

/* The header's address follows the blocks through memory. */
static Step direct_block_read(Guest *guest)
{
    if (!flag(guest, FLAG_C))
        return escape(guest, INPUT_STREAM);
    const int next =
        header_word(guest, INPUT_STREAM, CPC_TAPE_ADDRESS) + header_word(guest, INPUT_STREAM, CPC_TAPE_BLOCK_LENGTH);
    set_header_word(guest, INPUT_STREAM, CPC_TAPE_ADDRESS, next);
    set_stream_word(guest, INPUT_STREAM, STREAM_POINTER, next);
    if (!holds_last_block(guest))
        return call(guest, READ_BLOCK, DIRECT_BLOCK_READ);
    guest->hl = peek_word(guest, cassette_variable(guest, HEADER_FOUND) + CPC_TAPE_ENTRY);
    return succeed(guest, 0);
}

/* The first block moves by the kernel's own copy, with both ROMs off: some loaders take control in the middle of it, by
 * loading over the stack. */
static Step cas_in_direct(Guest *guest)
{
    if (!use_as(guest, INPUT_STREAM, STREAM_DIRECT))
        return refuse(guest, ERROR_WRONG_STATE);
    set_header_word(guest, INPUT_STREAM, CPC_TAPE_ADDRESS, guest->hl);
    guest->de = guest->hl;
    guest->hl = to_word(stream_word(guest, INPUT_STREAM, STREAM_BUFFER));
    guest->bc = to_word(header_word(guest, INPUT_STREAM, CPC_TAPE_BLOCK_LENGTH));
    set_flag(guest, FLAG_C, true);
    charge(guest, MICROSECONDS(100));
    if (guest->bc == 0)
        return jump(guest, DIRECT_BLOCK_READ);
    if (to_word(guest->de - guest->hl) >= guest->bc)
        return call(guest, KL_LDIR, DIRECT_BLOCK_READ);
    guest->de = to_word(guest->de + guest->bc - 1);
    guest->hl = to_word(guest->hl + guest->bc - 1);
    return call(guest, KL_LDDR, DIRECT_BLOCK_READ);
}

static Step cas_catalog(Guest *guest)
{
    if (stream_status(guest, INPUT_STREAM) != STREAM_CLOSED)
        return refuse(guest, ERROR_WRONG_STATE);
    set_status(guest, INPUT_STREAM, STREAM_CATALOGUE);
    set_stream_word(guest, INPUT_STREAM, STREAM_BUFFER, guest->de);
    point_at_buffer(guest, INPUT_STREAM);
    poke(guest, cassette_variable(guest, MESSAGES_OFF), 0);
    return call(guest, READ_BLOCK, CATALOGUE_ENDED);
}

/* ---- Writing ---- */

static Step cas_out_open(Guest *guest)
{
    if (stream_status(guest, OUTPUT_STREAM) != STREAM_CLOSED)
        return refuse(guest, ERROR_WRONG_STATE);
    open_stream(guest, OUTPUT_STREAM);
    guest->hl = to_word(header_field(guest, OUTPUT_STREAM, 0));
    return succeed(guest, 0);
}

static Step cas_out_abandon(Guest *guest)
{
    return close_stream(guest, OUTPUT_STREAM);
}

static Step write_buffer(Guest *guest, int resume)
{
    point_at_buffer(guest, OUTPUT_STREAM);
    set_header_word(guest, OUTPUT_STREAM, CPC_TAPE_ADDRESS, stream_word(guest, OUTPUT_STREAM, STREAM_BUFFER));
    return call(guest, WRITE_BLOCK, resume);
}

static Step cas_out_close(Guest *guest)
{
    const int status = stream_status(guest, OUTPUT_STREAM);
    if (status == STREAM_CLOSED)
        return refuse(guest, ERROR_WRONG_STATE);
    if (status == STREAM_ESCAPED || header_word(guest, OUTPUT_STREAM, CPC_TAPE_BLOCK_LENGTH) == 0)
        return close_stream(guest, OUTPUT_STREAM);
    poke(guest, header_field(guest, OUTPUT_STREAM, CPC_TAPE_LAST_BLOCK), 0xFF);
    return status == STREAM_DIRECT ? call(guest, WRITE_BLOCK, LAST_BLOCK_WRITTEN)
                                   : write_buffer(guest, LAST_BLOCK_WRITTEN);
}

static Step last_block_written(Guest *guest)
{
    return flag(guest, FLAG_C) ? close_stream(guest, OUTPUT_STREAM) : escape(guest, OUTPUT_STREAM);
}

/* A full buffer waits for one more character, since only then is it known not to be the last block. */
static Step cas_out_char(Guest *guest)
{
    if (!use_as(guest, OUTPUT_STREAM, STREAM_BY_CHARACTERS))
        return refuse(guest, ERROR_WRONG_STATE);
    if (header_word(guest, OUTPUT_STREAM, CPC_TAPE_BLOCK_LENGTH) >= CPC_TAPE_BLOCK_SIZE) {
        save_registers(guest, SAVE_MAIN);
        return write_buffer(guest, BUFFER_WRITTEN);
    }
    poke(guest, stream_word(guest, OUTPUT_STREAM, STREAM_POINTER), guest->a);
    move_pointer(guest, OUTPUT_STREAM, 1, 1);
    return succeed(guest, CALL_TIME(190));
}

static Step buffer_written(Guest *guest)
{
    const bool written = flag(guest, FLAG_C);
    restore_registers(guest, SAVE_MAIN);
    return written ? cas_out_char(guest) : escape(guest, OUTPUT_STREAM);
}

/* Writes on from the header's address. The last block waits for CAS OUT CLOSE. */
static Step write_direct(Guest *guest, int length)
{
    const int address = header_word(guest, OUTPUT_STREAM, CPC_TAPE_ADDRESS);
    set_header_word(guest, OUTPUT_STREAM, CPC_TAPE_BLOCK_LENGTH, min_int(length, CPC_TAPE_BLOCK_SIZE));
    set_stream_word(guest, OUTPUT_STREAM, STREAM_POINTER, address);
    if (length <= CPC_TAPE_BLOCK_SIZE)
        return succeed(guest, CALL_TIME(190));
    push(guest, length - CPC_TAPE_BLOCK_SIZE);
    return call(guest, WRITE_BLOCK, DIRECT_BLOCK_WRITTEN);
}

static Step direct_block_written(Guest *guest)
{
    const int length = pop(guest);
    if (!flag(guest, FLAG_C))
        return escape(guest, OUTPUT_STREAM);
    const int address = header_word(guest, OUTPUT_STREAM, CPC_TAPE_ADDRESS);
    set_header_word(guest, OUTPUT_STREAM, CPC_TAPE_ADDRESS, address + CPC_TAPE_BLOCK_SIZE);
    return write_direct(guest, length);
}

static Step cas_out_direct(Guest *guest)
{
    if (!use_as(guest, OUTPUT_STREAM, STREAM_DIRECT))
        return refuse(guest, ERROR_WRONG_STATE);
    poke(guest, header_field(guest, OUTPUT_STREAM, CPC_TAPE_TYPE), guest->a);
    set_header_word(guest, OUTPUT_STREAM, CPC_TAPE_ADDRESS, guest->hl);
    set_header_word(guest, OUTPUT_STREAM, CPC_TAPE_FILE_LENGTH, guest->de);
    set_header_word(guest, OUTPUT_STREAM, CPC_TAPE_ENTRY, guest->bc);
    return write_direct(guest, guest->de);
}

/* ---- Settings ---- */

static void set_speed(Guest *guest, int half_zero, int precompensation)
{
    poke(guest, cassette_variable(guest, HALF_ZERO_LENGTH), half_zero / 4);
    poke(guest, cassette_variable(guest, PRECOMPENSATION), precompensation / 4);
}

static Step cas_set_speed(Guest *guest)
{
    set_speed(guest, guest->hl, guest->a);
    return finish(guest, CALL_TIME(122));
}

static Step cas_noisy(Guest *guest)
{
    poke(guest, cassette_variable(guest, MESSAGES_OFF), guest->a);
    return finish(guest, CALL_TIME(98));
}

void cpc_cassette_initialise(Guest *guest)
{
    set_status(guest, INPUT_STREAM, STREAM_CLOSED);
    set_status(guest, OUTPUT_STREAM, STREAM_CLOSED);
    poke(guest, cassette_variable(guest, PROMPTED_FOR), 0);
    poke(guest, cassette_variable(guest, MESSAGES_OFF), 0);
    set_speed(guest, DEFAULT_HALF_ZERO, DEFAULT_PRECOMPENSATION);
    if (cpc_has_firmware_11(guest))
        cpc_cassette_switch_motor(guest, 0);
}

static Step cas_initialise(Guest *guest)
{
    cpc_cassette_initialise(guest);
    return finish(guest, CALL_TIME(238));
}

#define OPENING "HL:text name, B:number name length, DE:address buffer"
#define OUTCOME "carry:flag done, zero:flag escaped"
#define FAILURE OUTCOME ", A:byte error if no carry"

static const SystemCall calls[] = {
    {"CAS INITIALISE", EVERY_MODEL(CAS_INITIALISE), BY_FIRMWARE(0x2370, 0x24BC), cas_initialise, NULL, NULL,
     "AF BC DE HL", "Abandons both tape streams, turns the messages on, and sets 1000 baud."},
    {"CAS SET SPEED", EVERY_MODEL(CAS_SET_SPEED), BY_FIRMWARE(0x237F, 0x24CE), cas_set_speed,
     "HL:number half a zero, A:number precompensation", NULL, "AF HL",
     "Sets the speed of writing, in microseconds: 333 and 25 for 1000 baud, 167 and 50 for 2000. Reading follows the "
     "tape."},
    {"CAS NOISY", EVERY_MODEL(CAS_NOISY), BY_FIRMWARE(0x238E, 0x24E1), cas_noisy, "A:byte silent", NULL, "AF",
     "Turns the tape's prompts and progress messages on if A is 0, and otherwise off. Errors are always shown."},
    {"CAS IN OPEN", EVERY_MODEL(CAS_IN_OPEN), BY_FIRMWARE(0x2392, 0x24E5), cas_in_open, OPENING,
     OUTCOME ", A:byte type or error, HL:address header if carry, DE:address load address if carry, BC:number length "
             "if carry",
     "AF BC DE HL IX",
     "Opens a file for reading, with a buffer of 2K. On tape an empty name means the next file. Errors: 0 ESC, &0E "
     "a file is already open."},
    {"CAS IN CLOSE", EVERY_MODEL(CAS_IN_CLOSE), BY_FIRMWARE(0x23FC, 0x2550), cas_in_close, NULL,
     "carry:flag done, A:byte error if no carry", "AF BC DE HL", "Closes the input file; fails if none is open."},
    {"CAS IN ABANDON", EVERY_MODEL(CAS_IN_ABANDON), BY_FIRMWARE(0x2401, 0x2557), cas_in_abandon, NULL, NULL,
     "AF BC DE HL", "Closes the input file, if there is one."},
    {"CAS IN CHAR", EVERY_MODEL(CAS_IN_CHAR), BY_FIRMWARE(0x2435, 0x25A0), cas_in_char, NULL,
     OUTCOME ", A:char character or error", "AF IX",
     "Reads a byte of the input file. Errors: 0 ESC, &0E not open for this, &0F end of file."},
    {"CAS IN DIRECT", EVERY_MODEL(CAS_IN_DIRECT), BY_FIRMWARE(0x24AB, 0x2618), cas_in_direct, "HL:address place",
     FAILURE ", HL:address entry if carry", "AF BC DE HL IX",
     "Reads the whole input file into RAM. It must not have been read by characters."},
    {"CAS RETURN", EVERY_MODEL(CAS_RETURN), BY_FIRMWARE(0x249A, 0x2607), cas_return, NULL, NULL, NULL,
     "Puts back the byte that CAS IN CHAR last gave."},
    {"CAS TEST EOF", EVERY_MODEL(CAS_TEST_EOF), BY_FIRMWARE(0x2496, 0x2603), cas_test_eof, NULL,
     "carry:flag more to read, zero:flag escaped, A:byte error if no carry", "AF IX",
     "Tells whether CAS IN CHAR would give a byte. After it the file can only be read by characters."},
    {"CAS OUT OPEN", EVERY_MODEL(CAS_OUT_OPEN), BY_FIRMWARE(0x23AB, 0x24FE), cas_out_open, OPENING,
     FAILURE ", HL:address header if carry", "AF BC DE HL IX",
     "Opens a file for writing, with a buffer of 2K. The caller may fill in the header."},
    {"CAS OUT CLOSE", EVERY_MODEL(CAS_OUT_CLOSE), BY_FIRMWARE(0x2415, 0x257F), cas_out_close, NULL, FAILURE,
     "AF BC DE HL IX", "Writes what is left of the output file and closes it. An empty file is not written."},
    {"CAS OUT ABANDON", EVERY_MODEL(CAS_OUT_ABANDON), BY_FIRMWARE(0x242E, 0x2599), cas_out_abandon, NULL, NULL,
     "AF BC DE HL", "Closes the output file without writing what is left."},
    {"CAS OUT CHAR", EVERY_MODEL(CAS_OUT_CHAR), BY_FIRMWARE(0x245B, 0x25C6), cas_out_char, "A:char character", FAILURE,
     "AF IX", "Adds a byte to the output file."},
    {"CAS OUT DIRECT", EVERY_MODEL(CAS_OUT_DIRECT), BY_FIRMWARE(0x24EA, 0x2653), cas_out_direct,
     "HL:address data, DE:number length, BC:address entry, A:byte type", FAILURE, "AF BC DE HL IX",
     "Writes a stretch of RAM as the whole output file, which must then be closed."},
    {"CAS CATALOG", EVERY_MODEL(CAS_CATALOG), BY_FIRMWARE(0x2528, 0x2692), cas_catalog, "DE:address buffer", FAILURE,
     "AF BC DE HL IX",
     "Lists the files, with a buffer of 2K. On tape it checks each block, and goes on until ESC; no input file may "
     "be open."},
};

static const ResumePoint points[] = {
    RESUME_POINT(FIRST_BLOCK_READ, first_block_read),
    RESUME_POINT(BUFFER_FILLED, buffer_filled),
    RESUME_POINT(END_TESTED, end_tested),
    RESUME_POINT(DIRECT_BLOCK_READ, direct_block_read),
    RESUME_POINT(CATALOGUE_ENDED, cas_in_abandon),
    RESUME_POINT(BUFFER_WRITTEN, buffer_written),
    RESUME_POINT(DIRECT_BLOCK_WRITTEN, direct_block_written),
    RESUME_POINT(LAST_BLOCK_WRITTEN, last_block_written),
};

const Manager cpc_tape_files_manager = {.name = "cassette", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
