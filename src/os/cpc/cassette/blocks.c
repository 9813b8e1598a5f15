/* The blocks of a file: finding the right one, trying again after errors, and telling the user. */
#include "base/text.h"
#include "os/cpc/cassette/workspace.h"
#include "os/cpc/keys/keys.h"
#include "os/cpc/machine/machine.h"

#include <stdio.h>

enum {
    PRINT_MESSAGE = 0x3AA2,
    MESSAGE_PRINTED = 0x3AA3,
    PROMPT_PRINTED = 0x3AA4,
    WAIT_FOR_ANY_KEY = 0x3AA5,
    PROMPT_ANSWERED = 0x3AA6,
    READY_TO_READ = 0x3AA7,
    SEEK_HEADER = 0x3AA8,
    HEADER_READ = 0x3AA9,
    READ_DATA = 0x3AAA,
    DATA_READ = 0x3AAB,
    CATALOGUE_DATA = 0x3AAC,
    CATALOGUE_DATA_READ = 0x3AAD,
    OTHER_BLOCK_FOUND = 0x3AAE,
    BLOCK_DONE = 0x3AAF,
    READY_TO_WRITE = 0x3AB0,
    START_WRITING = 0x3AB1,
    WRITE_HEADER = 0x3AB2,
    HEADER_WRITTEN = 0x3AB3,
    DATA_WRITTEN = 0x3AB4,
    BLOCK_ESCAPED = 0x3AB5,
};

/* ---- Messages ---- */

/* These numbers lie on the stack while a message is printed. An error's code is in the high byte. */
typedef enum Message {
    PRESS_PLAY,
    PRESS_RECORD,
    NEW_LINE,
    FOUND,
    LOADING,
    SAVING,
    CATALOGUE_ENTRY,
    CATALOGUE_OK,
    REWIND, /* from here on, CAS NOISY has no say */
    READ_ERROR,
    WRITE_ERROR,
} Message;

enum { MESSAGE_SIZE = 64, TYPE_SIGN_MASK = 0x0F };

/* Control codes in a name are shown as spaces. */
static void get_name(const Guest *guest, int header, char name[CPC_TAPE_NAME_SIZE + 1])
{
    int length = 0;
    for (; length < CPC_TAPE_NAME_SIZE && peek(guest, header + length) != 0; length++)
        name[length] = (char)max_int(peek(guest, header + length), ' ');
    name[length] = '\0';
    if (length == 0)
        snprintf(name, CPC_TAPE_NAME_SIZE + 1, "Unnamed file");
}

static const char *compose(const Guest *guest, int message, char text[MESSAGE_SIZE])
{
    const bool saving = low_byte(message) == SAVING;
    const int header = saving ? header_field(guest, OUTPUT_STREAM, 0) : cassette_variable(guest, HEADER_FOUND);
    const int block = peek(guest, header + CPC_TAPE_BLOCK_NUMBER);
    const int type = '$' + (peek(guest, header + CPC_TAPE_TYPE) & TYPE_SIGN_MASK);
    const int letter = 'a' + high_byte(message) - TAPE_OVERRUN;
    char name[CPC_TAPE_NAME_SIZE + 1];
    get_name(guest, header, name);
    switch (low_byte(message)) {
    case PRESS_PLAY: return "Press PLAY then any key: ";
    case PRESS_RECORD: return "Press REC and PLAY then any key: ";
    case CATALOGUE_OK: return "Ok\r\n";
    case REWIND: return "Rewind tape\r\n";
    case FOUND: snprintf(text, MESSAGE_SIZE, "\rFound %s block %d  \r\n", name, block); break;
    case LOADING: snprintf(text, MESSAGE_SIZE, "\rLoading %s block %d", name, block); break;
    case SAVING: snprintf(text, MESSAGE_SIZE, "\rSaving %s block %d", name, block); break;
    case CATALOGUE_ENTRY: snprintf(text, MESSAGE_SIZE, "%-16s block %d %c ", name, block, type); break;
    case READ_ERROR: snprintf(text, MESSAGE_SIZE, "\r\nRead error %c\r\n", letter); break;
    case WRITE_ERROR: snprintf(text, MESSAGE_SIZE, "\r\nWrite error %c\r\n", letter); break;
    default: return "\r\n";
    }
    return text;
}

static Step print_message(Guest *guest)
{
    char text[MESSAGE_SIZE];
    return cpc_continue_message(guest, compose(guest, stacked(guest, MESSAGE_DEPTH), text), PRINT_MESSAGE);
}

static Step message_printed(Guest *guest)
{
    drop(guest, 1);
    return finish(guest, 0);
}

static bool is_noisy(const Guest *guest)
{
    return peek(guest, cassette_variable(guest, MESSAGES_OFF)) == 0;
}

static Step say(Guest *guest, int message, int resume)
{
    if (low_byte(message) < REWIND && !is_noisy(guest))
        return jump(guest, resume);
    push(guest, resume);
    push(guest, message);
    return cpc_call_message(guest, PRINT_MESSAGE, MESSAGE_PRINTED);
}

/* ---- The prompt ---- */

/* Asks for the recorder's keys, unless they were the last asked for. Carry is clear at `resume` after ESC. */
static Step prompt(Guest *guest, int keys, int resume)
{
    const int prompted = cassette_variable(guest, PROMPTED_FOR);
    const bool needed = peek(guest, prompted) != keys && is_noisy(guest);
    poke(guest, prompted, keys);
    set_flag(guest, FLAG_C, true);
    if (!needed)
        return jump(guest, resume);
    push(guest, resume);
    return say(guest, keys == PROMPTED_PLAY ? PRESS_PLAY : PRESS_RECORD, PROMPT_PRINTED);
}

static Step prompt_printed(Guest *guest)
{
    cpc_keys_flush(guest);
    return jump(guest, WAIT_FOR_ANY_KEY);
}

static Step wait_for_any_key(Guest *guest)
{
    const int key = cpc_keys_read_key(guest, true);
    if (key == NO_KEY)
        return wait_at(guest, WAIT_FOR_ANY_KEY);
    push(guest, key);
    return say(guest, NEW_LINE, PROMPT_ANSWERED);
}

static Step prompt_answered(Guest *guest)
{
    set_flag(guest, FLAG_C, pop(guest) != CHARACTER_ESCAPE);
    return finish(guest, 0);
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

static Step block_passed(Guest *guest, int header)
{
    return peek(guest, header + CPC_TAPE_LAST_BLOCK) ? say(guest, NEW_LINE, BLOCK_DONE) : block_done(guest);
}

/* After a record has failed with an error in A. */
static Step record_failed(Guest *guest, Message message, int retry)
{
    if (guest->a == TAPE_ESCAPED)
        return say(guest, NEW_LINE, BLOCK_ESCAPED);
    return say(guest, make_word(guest->a, message), retry);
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

static bool is_wanted_file(const Guest *guest)
{
    if (wants_first_block(guest) && wanted_byte(guest, CPC_TAPE_NAME) == 0)
        return true;
    for (int i = CPC_TAPE_NAME; i < CPC_TAPE_NAME_SIZE; i++)
        if (ascii_upper(found_byte(guest, i)) != ascii_upper(wanted_byte(guest, i)))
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
    return prompt(guest, PROMPTED_PLAY, READY_TO_READ);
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
        return record_failed(guest, READ_ERROR, SEEK_HEADER);
    if (stream_status(guest, INPUT_STREAM) == STREAM_CATALOGUE)
        return say(guest, CATALOGUE_ENTRY, CATALOGUE_DATA);
    if (is_wanted_file(guest) && is_wanted_block(guest))
        return say(guest, LOADING, READ_DATA);
    return say(guest, FOUND, OTHER_BLOCK_FOUND);
}

static Step other_block_found(Guest *guest)
{
    const bool passed = found_byte(guest, CPC_TAPE_BLOCK_NUMBER) > wanted_byte(guest, CPC_TAPE_BLOCK_NUMBER);
    if (!wants_first_block(guest) && is_wanted_file(guest) && passed)
        return say(guest, REWIND, SEEK_HEADER);
    return seek_header(guest);
}

/* Only the buffer limits a block's length. */
static Step read_data_record(Guest *guest, int resume)
{
    const int address = stream_word(guest, INPUT_STREAM, STREAM_POINTER);
    if (found_length(guest) > CPC_TAPE_BLOCK_SIZE && stream_status(guest, INPUT_STREAM) != STREAM_DIRECT)
        return say(guest, make_word(TAPE_BLOCK_TOO_LONG, READ_ERROR), SEEK_HEADER);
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
        return record_failed(guest, READ_ERROR, SEEK_HEADER);
    if (wants_first_block(guest))
        move_memory(guest, header_field(guest, INPUT_STREAM, 0), found, CPC_TAPE_HEADER_SIZE);
    poke(guest, header_field(guest, INPUT_STREAM, CPC_TAPE_BLOCK_NUMBER), found_byte(guest, CPC_TAPE_BLOCK_NUMBER) + 1);
    poke(guest, header_field(guest, INPUT_STREAM, CPC_TAPE_LAST_BLOCK), found_byte(guest, CPC_TAPE_LAST_BLOCK));
    poke_word(guest, header_field(guest, INPUT_STREAM, CPC_TAPE_BLOCK_LENGTH), found_length(guest));
    poke(guest, header_field(guest, INPUT_STREAM, CPC_TAPE_FIRST_BLOCK), 0);
    return block_passed(guest, found);
}

static Step catalogue_data(Guest *guest)
{
    return read_data_record(guest, CATALOGUE_DATA_READ);
}

static Step catalogue_data_read(Guest *guest)
{
    return flag(guest, FLAG_C) ? say(guest, CATALOGUE_OK, SEEK_HEADER) : record_failed(guest, READ_ERROR, SEEK_HEADER);
}

/* ---- Writing ---- */

static Step write_block(Guest *guest)
{
    push(guest, port_in(guest, PPI_PORT_C));
    return prompt(guest, PROMPTED_RECORD, READY_TO_WRITE);
}

static Step ready_to_write(Guest *guest)
{
    return flag(guest, FLAG_C) ? say(guest, SAVING, START_WRITING) : block_escaped(guest);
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
        return say(guest, NEW_LINE, BLOCK_ESCAPED);
    return transfer_record(guest, WRITE_RECORD, CPC_TAPE_HEADER_SYNC, header, CPC_TAPE_HEADER_SIZE, HEADER_WRITTEN);
}

static Step header_written(Guest *guest)
{
    const int address = stream_word(guest, OUTPUT_STREAM, STREAM_POINTER);
    const int length = stream_word(guest, OUTPUT_STREAM, STREAM_HEADER + CPC_TAPE_BLOCK_LENGTH);
    if (!flag(guest, FLAG_C))
        return record_failed(guest, WRITE_ERROR, BLOCK_ESCAPED);
    return transfer_record(guest, WRITE_RECORD, CPC_TAPE_DATA_SYNC, address, length, DATA_WRITTEN);
}

static Step data_written(Guest *guest)
{
    const int header = header_field(guest, OUTPUT_STREAM, 0);
    if (!flag(guest, FLAG_C))
        return record_failed(guest, WRITE_ERROR, BLOCK_ESCAPED);
    poke(guest, header + CPC_TAPE_BLOCK_NUMBER, peek(guest, header + CPC_TAPE_BLOCK_NUMBER) + 1);
    poke(guest, header + CPC_TAPE_FIRST_BLOCK, 0);
    poke_word(guest, header + CPC_TAPE_BLOCK_LENGTH, 0);
    return block_passed(guest, header);
}

static const ResumePoint points[] = {
    RESUME_POINT(PRINT_MESSAGE, print_message),
    RESUME_POINT(MESSAGE_PRINTED, message_printed),
    RESUME_POINT(PROMPT_PRINTED, prompt_printed),
    RESUME_POINT(WAIT_FOR_ANY_KEY, wait_for_any_key),
    RESUME_POINT(PROMPT_ANSWERED, prompt_answered),
    RESUME_POINT(BLOCK_DONE, block_done),
    RESUME_POINT(BLOCK_ESCAPED, block_escaped),
    RESUME_POINT(READ_BLOCK, read_block),
    RESUME_POINT(READY_TO_READ, ready_to_read),
    RESUME_POINT(SEEK_HEADER, seek_header),
    RESUME_POINT(HEADER_READ, header_read),
    RESUME_POINT(OTHER_BLOCK_FOUND, other_block_found),
    RESUME_POINT(READ_DATA, read_data),
    RESUME_POINT(DATA_READ, data_read),
    RESUME_POINT(CATALOGUE_DATA, catalogue_data),
    RESUME_POINT(CATALOGUE_DATA_READ, catalogue_data_read),
    RESUME_POINT(WRITE_BLOCK, write_block),
    RESUME_POINT(READY_TO_WRITE, ready_to_write),
    RESUME_POINT(START_WRITING, start_writing),
    RESUME_POINT(WRITE_HEADER, write_header),
    RESUME_POINT(HEADER_WRITTEN, header_written),
    RESUME_POINT(DATA_WRITTEN, data_written),
};

const Manager cpc_tape_blocks_manager = {.name = "cassette", MANAGER_POINTS(points)};
