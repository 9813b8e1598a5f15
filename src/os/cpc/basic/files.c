/* The input and the output file: opening and closing them, and reading text. */
#include "media/amsdos_header.h"
#include "os/cpc/basic/flow.h"
#include "os/cpc/basic/storage.h"
#include "os/cpc/basic/streams.h"

enum { COST_FIELD_CHARACTER = 200 };

/* What the firmware gives in A when a stream is not open. */
enum { WRONG_STATE = 0x0E };

Point basic_file_failure(Basic *basic, BasicError error)
{
    if (!flag(basic->guest, FLAG_Z) && error)
        return fail(basic, (int)error);
    if (basic->is_11) {
        set_byte(basic, basic->at->disc_error, basic->guest->a);
        return fail(basic, ERROR_BROKEN_IN);
    }
    guest_report(basic->guest, EVENT_FAILURE);
    rewind_statement(basic);
    ask(basic, AT_ABANDON_FILES);
    return basic_report_break(basic);
}

/* ---- Opening ---- */

/* A "!" before the name silences the tape's messages. */
void basic_open_file(Basic *basic, int use)
{
    uint8_t text[LONGEST_STRING + 1];
    const String given = string_argument(basic, 0);
    basic_read_string(basic, given, text);
    const bool quiet = text[0] == '!';
    const String name = basic_to_scratch(basic, text + quiet, given.length - quiet);
    const int buffer = basic_claim_buffer(basic, use);
    if (use == BUFFER_FOR_OUTPUT)
        set_byte(basic, basic->at->file_position, 1);
    ask(basic, CAS_NOISY, .a = quiet ? UINT8_MAX : 0);
    ask(basic, use == BUFFER_FOR_INPUT ? CAS_IN_OPEN : CAS_OUT_OPEN, .bc = make_word(name.length, 0), .de = buffer,
        .hl = name.address);
}

Point basic_openin(Basic *basic)
{
    basic_open_file(basic, BUFFER_FOR_INPUT);
    return AT_INPUT_OPENED;
}

Point basic_input_opened(Basic *basic)
{
    if (!flag(basic->guest, FLAG_C))
        return basic_file_failure(basic, ERROR_FILE_ALREADY_OPEN);
    const bool is_text = (basic->guest->a & ~AMSDOS_TYPE_PROTECTED) == AMSDOS_TYPE_ASCII;
    return is_text ? AT_STATEMENT_END : fail(basic, ERROR_FILE_TYPE);
}

Point basic_openout(Basic *basic)
{
    basic_open_file(basic, BUFFER_FOR_OUTPUT);
    return AT_OUTPUT_OPENED;
}

Point basic_output_opened(Basic *basic)
{
    return flag(basic->guest, FLAG_C) ? AT_STATEMENT_END : basic_file_failure(basic, ERROR_FILE_ALREADY_OPEN);
}

Point basic_cat(Basic *basic)
{
    expect_statement_end(basic);
    ask(basic, AT_ABANDON_FILES);
    return AT_CATALOGUE;
}

Point basic_catalogue(Basic *basic)
{
    ask(basic, CAS_CATALOG, .de = basic_claim_buffer(basic, BUFFER_FOR_OUTPUT));
    return AT_CATALOGUED;
}

Point basic_catalogued(Basic *basic)
{
    basic_release_buffer(basic, BUFFER_FOR_OUTPUT);
    return flag(basic->guest, FLAG_Z) ? basic_file_failure(basic, ERROR_NONE) : AT_STATEMENT_END;
}

/* ---- Closing. The actions with a direction in their names are subroutines. ---- */

Point basic_close_input(Basic *basic)
{
    ask(basic, CAS_IN_CLOSE);
    basic_release_buffer(basic, BUFFER_FOR_INPUT);
    return pop(basic->guest);
}

Point basic_close_output(Basic *basic)
{
    ask(basic, CAS_OUT_CLOSE);
    return AT_OUTPUT_CLOSED;
}

Point basic_output_closed(Basic *basic)
{
    if (!flag(basic->guest, FLAG_C) && flag(basic->guest, FLAG_Z))
        return basic_file_failure(basic, ERROR_NONE);
    basic_release_buffer(basic, BUFFER_FOR_OUTPUT);
    return pop(basic->guest);
}

/* A subroutine. */
Point basic_close_files(Basic *basic)
{
    const int use = byte_at(basic, basic->at->buffer_use);
    if (use & BUFFER_FOR_INPUT)
        ask(basic, AT_CLOSE_INPUT);
    if (use & BUFFER_FOR_OUTPUT)
        ask(basic, AT_CLOSE_OUTPUT);
    return pop(basic->guest);
}

/* A subroutine. */
Point basic_abandon_files(Basic *basic)
{
    ask(basic, CAS_IN_ABANDON);
    ask(basic, CAS_OUT_ABANDON);
    basic_release_buffer(basic, BUFFER_FOR_INPUT | BUFFER_FOR_OUTPUT);
    return pop(basic->guest);
}

Point basic_closein(Basic *basic)
{
    ask(basic, AT_CLOSE_INPUT);
    return AT_STATEMENT_END;
}

Point basic_closeout(Basic *basic)
{
    ask(basic, AT_CLOSE_OUTPUT);
    return AT_STATEMENT_END;
}

Point basic_speed_write(Basic *basic)
{
    enum { SLOW_HALF_BIT = 333, SLOW_PRECOMPENSATION = 25, FAST_HALF_BIT = 167, FAST_PRECOMPENSATION = 50 };
    const bool fast = integer_argument(basic, 0);
    ask(basic, CAS_SET_SPEED, .a = fast ? FAST_PRECOMPENSATION : SLOW_PRECOMPENSATION,
        .hl = fast ? FAST_HALF_BIT : SLOW_HALF_BIT);
    return AT_STATEMENT_END;
}

/* ---- Reading ---- */

Point basic_eof(Basic *basic)
{
    ask(basic, CAS_TEST_EOF);
    return AT_EOF_TESTED;
}

Point basic_eof_tested(Basic *basic)
{
    if (!flag(basic->guest, FLAG_C) && flag(basic->guest, FLAG_Z))
        return basic_file_failure(basic, ERROR_NONE);
    return give(basic, integer_value(flag(basic->guest, FLAG_C) ? 0 : -1));
}

/* The first three are the kinds of field. These are kept on the stack, so their numbers stay. */
typedef enum Phase {
    IN_LINE = FIELD_LINE,
    BEFORE_STRING = FIELD_STRING,
    BEFORE_NUMBER = FIELD_NUMBER,
    IN_STRING,
    IN_QUOTES,
    IN_NUMBER,
    AFTER_FIELD,
    AFTER_RETURN,
    FIELD_ENDED
} Phase;

typedef struct Field {
    Phase phase;
    int length, previous;
} Field;

static Point read_character(Basic *basic, Field field)
{
    push(basic->guest, make_word((int)field.phase, field.length));
    push(basic->guest, field.previous);
    ask(basic, CAS_IN_CHAR);
    return AT_FIELD_CHARACTER;
}

/* A subroutine: reads a field of the kind in A into the input buffer. It gives carry and the length in C, unless the
 * file has ended. */
Point basic_read_field(Basic *basic)
{
    return read_character(basic, (Field){(Phase)basic->guest->a, 0, -1});
}

static Phase keep(Basic *basic, Field *field, int character, Phase phase)
{
    set_byte(basic, basic->at->input_buffer + field->length++, character);
    return field->length < LONGEST_STRING ? phase : FIELD_ENDED;
}

static Phase put_back(Basic *basic)
{
    ask(basic, CAS_RETURN);
    return FIELD_ENDED;
}

/* A return that follows a line feed is dropped, and ends nothing. */
static Phase next_phase(Basic *basic, Field *field, int character)
{
    const Phase phase = field->phase;
    if (phase == AFTER_RETURN)
        return character == '\n' ? FIELD_ENDED : put_back(basic);
    if (character == '\r' && field->previous == '\n')
        return phase;
    if (phase == IN_QUOTES)
        return character == '"' ? AFTER_FIELD : keep(basic, field, character, phase);
    if (character == '\r')
        return AFTER_RETURN;
    if (character == ',' && phase != IN_LINE)
        return FIELD_ENDED;
    const bool blank = is_blank(character);
    switch (phase) {
    case BEFORE_STRING: return blank ? phase : character == '"' ? IN_QUOTES : keep(basic, field, character, IN_STRING);
    case BEFORE_NUMBER: return blank ? phase : keep(basic, field, character, IN_NUMBER);
    case IN_NUMBER: return blank ? AFTER_FIELD : keep(basic, field, character, phase);
    case AFTER_FIELD: return blank ? phase : put_back(basic);
    default: return keep(basic, field, character, phase);
    }
}

Point basic_field_character(Basic *basic)
{
    Guest *guest = basic->guest;
    const int previous = signed_word(pop(guest)), phase_and_length = pop(guest);
    Field field = {(Phase)high_byte(phase_and_length), low_byte(phase_and_length), previous};
    spend(basic, COST_FIELD_CHARACTER);
    if (flag(guest, FLAG_C)) {
        field.phase = next_phase(basic, &field, guest->a);
        field.previous = guest->a;
        if (field.phase != FIELD_ENDED)
            return read_character(basic, field);
    } else if (flag(guest, FLAG_Z) || (basic->is_11 && guest->a == WRONG_STATE)) {
        return basic_file_failure(basic, ERROR_FILE_NOT_OPEN);
    } else if (field.length == 0 && field.phase <= BEFORE_NUMBER) {
        return AT_RETURN_NO_CARRY;
    }
    set_byte(basic, basic->at->input_buffer + field.length, 0);
    push(guest, field.length);
    return AT_FIELD_ENDED;
}

Point basic_field_ended(Basic *basic)
{
    basic->guest->bc = pop(basic->guest);
    return AT_RETURN_CARRY;
}
