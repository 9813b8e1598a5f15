/* The blocks of a file: finding the right one, and trying again after errors. */
#include "base/text.h"
#include "os/cpc/cassette/workspace.h"
#include "os/cpc/machine/machine.h"

enum {
    READY_TO_READ = 0x3AA2,
    SEEK_HEADER = 0x3AA3,
    HEADER_READ = 0x3AA4,
    READ_DATA = 0x3AA5,
    DATA_READ = 0x3AA6,
    CATALOGUE_DATA = 0x3AA7,
    CATALOGUE_DATA_READ = 0x3AA8,
    OTHER_BLOCK_FOUND = 0x3AA9,
    READY_TO_WRITE = 0x3AAA,
    START_WRITING = 0x3AAB,
    WRITE_HEADER = 0x3AAC,
    HEADER_WRITTEN = 0x3AAD,
    DATA_WRITTEN = 0x3AAE,
    BLOCK_ESCAPED = 0x3AAF,
};

static Step say(Guest *guest, CassetteMessage message, int resume)
{
    return cpc_cassette_say(guest, message, 0, resume);
}

/* ---- The end of a block. From the prompt on, the motor's old state is on the stack. ---- */

static Step end_block(Guest *guest, bool done)
{
    cpc_cassette_switch_motor(guest, pop(guest));
    set_carry_zero(guest, done, !done);
    return finish(guest, MICROSECONDS(500));
}

static Step block_done(Guest *guest)
{
    return end_block(guest, true);
}

static Step block_escaped(Guest *guest)
{
    return end_block(guest, false);
}

/* After a record has failed with an error in A. */
static Step record_failed(Guest *guest, CassetteMessage message, int resume)
{
    return guest->a == TAPE_ESCAPED ? block_escaped(guest) : cpc_cassette_say(guest, message, guest->a, resume);
}

static Step transfer_record(Guest *guest, int routine, int sync, int address, int length, int resume)
{
    guest->a = low_byte(sync);
    guest->hl = to_word(address);
    guest->de = to_word(length);
    return call(guest, routine, resume);
}

/* ---- Reading ---- */

static int found_byte(const Guest *guest, int field)
{
    return peek(guest, cassette_variable(guest, HEADER_FOUND) + field);
}

static int wanted_byte(const Guest *guest, int field)
{
    return peek(guest, header_field(guest, INPUT_STREAM, field));
}

static int found_length(const Guest *guest)
{
    return peek_word(guest, cassette_variable(guest, HEADER_FOUND) + CPC_TAPE_BLOCK_LENGTH);
}

static bool wants_first_block(const Guest *guest)
{
    return wanted_byte(guest, CPC_TAPE_FIRST_BLOCK) != 0;
}

/* Some tools pad names with spaces, where the firmware puts zeros. */
static int name_letter(int character)
{
    return character == ' ' ? 0 : ascii_upper(character);
}

static bool is_wanted_file(const Guest *guest)
{
    if (wants_first_block(guest) && wanted_byte(guest, CPC_TAPE_NAME) == 0)
        return true;
    for (int i = CPC_TAPE_NAME; i < CPC_TAPE_NAME_SIZE; i++)
        if (name_letter(found_byte(guest, i)) != name_letter(wanted_byte(guest, i)))
            return false;
    return true;
}

static bool is_wanted_block(const Guest *guest)
{
    if (wants_first_block(guest))
        return found_byte(guest, CPC_TAPE_FIRST_BLOCK) != 0;
    return found_byte(guest, CPC_TAPE_BLOCK_NUMBER) == wanted_byte(guest, CPC_TAPE_BLOCK_NUMBER);
}

static Step read_block(Guest *guest)
{
    push(guest, port_in(guest, PPI_PORT_C));
    return cpc_cassette_prompt(guest, PROMPTED_PLAY, READY_TO_READ);
}

static Step seek_header(Guest *guest)
{
    const int header = cassette_variable(guest, HEADER_FOUND);
    return transfer_record(guest, READ_RECORD, CPC_TAPE_HEADER_SYNC, header, CPC_TAPE_HEADER_SIZE, HEADER_READ);
}

/* The motor runs only within records, so that no tape goes by while a message is printed. */
static Step ready_to_read(Guest *guest)
{
    return flag(guest, FLAG_C) ? seek_header(guest) : block_escaped(guest);
}

static Step header_read(Guest *guest)
{
    if (!flag(guest, FLAG_C))
        return record_failed(guest, SAY_READ_ERROR, SEEK_HEADER);
    if (stream_status(guest, INPUT_STREAM) == STREAM_CATALOGUE)
        return say(guest, SAY_CATALOGUE_ENTRY, CATALOGUE_DATA);
    if (is_wanted_file(guest) && is_wanted_block(guest))
        return say(guest, SAY_LOADING, READ_DATA);
    return say(guest, SAY_FOUND, OTHER_BLOCK_FOUND);
}

static Step other_block_found(Guest *guest)
{
    const bool passed = found_byte(guest, CPC_TAPE_BLOCK_NUMBER) > wanted_byte(guest, CPC_TAPE_BLOCK_NUMBER);
    if (!wants_first_block(guest) && is_wanted_file(guest) && passed)
        return say(guest, SAY_REWIND, SEEK_HEADER);
    return seek_header(guest);
}

/* Only the buffer limits a block's length. */
static Step read_data_record(Guest *guest, int resume)
{
    const int address = stream_word(guest, INPUT_STREAM, STREAM_POINTER);
    if (found_length(guest) > CPC_TAPE_BLOCK_SIZE && stream_status(guest, INPUT_STREAM) != STREAM_DIRECT)
        return cpc_cassette_say(guest, SAY_READ_ERROR, TAPE_BLOCK_TOO_LONG, SEEK_HEADER);
    set_flag(guest, FLAG_C, true);
    if (found_length(guest) == 0)
        return jump(guest, resume);
    return transfer_record(guest, READ_RECORD, CPC_TAPE_DATA_SYNC, address, found_length(guest), resume);
}

static Step read_data(Guest *guest)
{
    return read_data_record(guest, DATA_READ);
}

/* The stream's header then tells of the block that it holds, and of the one to look for next. */
static Step data_read(Guest *guest)
{
    const int found = cassette_variable(guest, HEADER_FOUND);
    if (!flag(guest, FLAG_C))
        return record_failed(guest, SAY_READ_ERROR, SEEK_HEADER);
    if (wants_first_block(guest))
        move_memory(guest, header_field(guest, INPUT_STREAM, 0), found, CPC_TAPE_HEADER_SIZE);
    poke(guest, header_field(guest, INPUT_STREAM, CPC_TAPE_BLOCK_NUMBER), found_byte(guest, CPC_TAPE_BLOCK_NUMBER) + 1);
    poke(guest, header_field(guest, INPUT_STREAM, CPC_TAPE_LAST_BLOCK), found_byte(guest, CPC_TAPE_LAST_BLOCK));
    poke_word(guest, header_field(guest, INPUT_STREAM, CPC_TAPE_BLOCK_LENGTH), found_length(guest));
    poke(guest, header_field(guest, INPUT_STREAM, CPC_TAPE_FIRST_BLOCK), 0);
    return block_done(guest);
}

static Step catalogue_data(Guest *guest)
{
    return read_data_record(guest, CATALOGUE_DATA_READ);
}

static Step catalogue_data_read(Guest *guest)
{
    return flag(guest, FLAG_C) ? say(guest, SAY_OK, SEEK_HEADER) : record_failed(guest, SAY_READ_ERROR, SEEK_HEADER);
}

/* ---- Writing ---- */

static Step write_block(Guest *guest)
{
    push(guest, port_in(guest, PPI_PORT_C));
    return cpc_cassette_prompt(guest, PROMPTED_RECORD, READY_TO_WRITE);
}

static Step ready_to_write(Guest *guest)
{
    return flag(guest, FLAG_C) ? say(guest, SAY_SAVING, START_WRITING) : block_escaped(guest);
}

static Step start_writing(Guest *guest)
{
    set_flag(guest, FLAG_C, true);
    return cpc_cassette_is_fast(guest) ? jump(guest, WRITE_HEADER) : call(guest, START_MOTOR, WRITE_HEADER);
}

static Step write_header(Guest *guest)
{
    const int header = header_field(guest, OUTPUT_STREAM, 0);
    if (!flag(guest, FLAG_C))
        return block_escaped(guest);
    return transfer_record(guest, WRITE_RECORD, CPC_TAPE_HEADER_SYNC, header, CPC_TAPE_HEADER_SIZE, HEADER_WRITTEN);
}

static Step header_written(Guest *guest)
{
    const int address = stream_word(guest, OUTPUT_STREAM, STREAM_POINTER);
    const int length = stream_word(guest, OUTPUT_STREAM, STREAM_HEADER + CPC_TAPE_BLOCK_LENGTH);
    if (!flag(guest, FLAG_C))
        return record_failed(guest, SAY_WRITE_ERROR, BLOCK_ESCAPED);
    return transfer_record(guest, WRITE_RECORD, CPC_TAPE_DATA_SYNC, address, length, DATA_WRITTEN);
}

static Step data_written(Guest *guest)
{
    const int header = header_field(guest, OUTPUT_STREAM, 0);
    if (!flag(guest, FLAG_C))
        return record_failed(guest, SAY_WRITE_ERROR, BLOCK_ESCAPED);
    poke(guest, header + CPC_TAPE_BLOCK_NUMBER, peek(guest, header + CPC_TAPE_BLOCK_NUMBER) + 1);
    poke(guest, header + CPC_TAPE_FIRST_BLOCK, 0);
    poke_word(guest, header + CPC_TAPE_BLOCK_LENGTH, 0);
    return block_done(guest);
}

static const ResumePoint points[] = {
    RESUME_POINT(BLOCK_ESCAPED, block_escaped),   RESUME_POINT(READ_BLOCK, read_block),
    RESUME_POINT(READY_TO_READ, ready_to_read),   RESUME_POINT(SEEK_HEADER, seek_header),
    RESUME_POINT(HEADER_READ, header_read),       RESUME_POINT(OTHER_BLOCK_FOUND, other_block_found),
    RESUME_POINT(READ_DATA, read_data),           RESUME_POINT(DATA_READ, data_read),
    RESUME_POINT(CATALOGUE_DATA, catalogue_data), RESUME_POINT(CATALOGUE_DATA_READ, catalogue_data_read),
    RESUME_POINT(WRITE_BLOCK, write_block),       RESUME_POINT(READY_TO_WRITE, ready_to_write),
    RESUME_POINT(START_WRITING, start_writing),   RESUME_POINT(WRITE_HEADER, write_header),
    RESUME_POINT(HEADER_WRITTEN, header_written), RESUME_POINT(DATA_WRITTEN, data_written),
};

const Manager cpc_tape_blocks_manager = {.name = "cassette", MANAGER_POINTS(points)};
