/* The cassette manager's variables, and what its files share. Files are made of blocks, and blocks of records. */
#ifndef OS_CPC_CASSETTE_WORKSPACE_H
#define OS_CPC_CASSETTE_WORKSPACE_H

#include "media/cpc_tape.h"
#include "os/cpc/cassette/cassette.h"

/* These lie in the same order on every model. */
typedef enum CassetteVariable {
    MESSAGES_OFF = 0x00,
    INPUT_STREAM = 0x02,
    OUTPUT_STREAM = 0x47,
    HEADER_FOUND = 0x8C, /* the last header read, whichever file it is of */
    PROMPTED_FOR = 0xCC, /* the keys that the user was last asked to press */
    PRECOMPENSATION = 0xD1,
    HALF_ZERO_LENGTH = 0xD2, /* both in units of four microseconds */
} CassetteVariable;

enum { PROMPTED_PLAY = 1, PROMPTED_RECORD = 2 };

/* A stream is a status, these, and a header. While reading by characters, the header's block length counts down. */
enum { STREAM_BUFFER = 1, STREAM_POINTER = 3, STREAM_HEADER = 5 };

typedef enum StreamStatus {
    STREAM_CLOSED,
    STREAM_OPENED,
    STREAM_BY_CHARACTERS,
    STREAM_DIRECT,
    STREAM_ESCAPED,
    STREAM_CATALOGUE
} StreamStatus;

static inline int cassette_variable(const Guest *guest, CassetteVariable variable)
{
    static const uint16_t start[CPC_MODELS] = BY_FIRMWARE(0xB800, 0xB118);
    return start[guest->model] + (int)variable;
}

static inline int stream_status(const Guest *guest, CassetteVariable stream)
{
    return peek(guest, cassette_variable(guest, stream));
}

static inline int stream_word(const Guest *guest, CassetteVariable stream, int field)
{
    return peek_word(guest, cassette_variable(guest, stream) + field);
}

static inline void set_stream_word(Guest *guest, CassetteVariable stream, int field, int value)
{
    poke_word(guest, cassette_variable(guest, stream) + field, value);
}

/* The address of a field of a stream's header. */
static inline int header_field(const Guest *guest, CassetteVariable stream, int field)
{
    return cassette_variable(guest, stream) + STREAM_HEADER + field;
}

/* What a record's routine leaves in A when it clears carry. The messages call them by letter, from "a". */
enum { TAPE_ESCAPED, TAPE_OVERRUN, TAPE_BAD_CRC, TAPE_DIFFERS, TAPE_BLOCK_TOO_LONG };

/* records.c: routines that work as CAS READ, CAS WRITE, CAS START MOTOR do. */
enum { READ_RECORD = 0x3A80, WRITE_RECORD = 0x3A81, START_MOTOR = 0x3A82 };

/* Switches the motor with no wait, and returns its state before. */
int cpc_cassette_switch_motor(Guest *guest, int state);
bool cpc_cassette_is_fast(Guest *guest);

/* messages.c. These numbers lie on the stack while a message is printed. */
typedef enum CassetteMessage {
    SAY_FOUND,
    SAY_LOADING,
    SAY_SAVING,
    SAY_OK,
    SAY_NEW_LINE,
    SAY_PRESS_PLAY, /* from here on, each takes a line of its own */
    SAY_PRESS_RECORD,
    SAY_CATALOGUE_ENTRY,
    SAY_REWIND, /* from here on, CAS NOISY does not silence them */
    SAY_READ_ERROR,
    SAY_WRITE_ERROR,
} CassetteMessage;

Step cpc_cassette_say(Guest *guest, CassetteMessage message, int error, int resume);
/* Asks for the recorder's keys, unless they were the last asked for. Carry is clear at `resume` after ESC. */
Step cpc_cassette_prompt(Guest *guest, int keys, int resume);

/* blocks.c: routines that prompt, report and retry until a block is done, and set carry; or until ESC, and clear it.
 * READ_BLOCK reads the input stream's next block to the stream's pointer; for a catalogue it never ends but by ESC.
 * WRITE_BLOCK writes the output stream's header, and its block from the stream's pointer. */
enum { READ_BLOCK = 0x3AA0, WRITE_BLOCK = 0x3AA1 };

#endif
