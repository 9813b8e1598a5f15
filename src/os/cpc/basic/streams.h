/* Text in and out: the eight windows, the printer and the files. All output is queued, to the selected stream. */
#ifndef OS_CPC_BASIC_STREAMS_H
#define OS_CPC_BASIC_STREAMS_H

#include "os/cpc/basic/interpreter.h"
#include "os/cpc/basic/numerals.h"

enum { PRINTER_STREAM = 8, FILE_STREAM = 9, UNLIMITED_WIDTH = 255 };

/* What the keyboard gives for ESC, and puts after it when that has caused a break event. */
enum { ESCAPE_KEY = 0xFC, BREAK_MARK = 0xEF };

/* ---- output.c ---- */

static inline int selected_stream(const Basic *basic)
{
    return byte_at(basic, basic->at->stream);
}

/* A statement's stream stays selected until it ends. */
static inline void select_stream(Basic *basic, int stream)
{
    ask(basic, AT_SELECT_STREAM, .a = stream);
}

static inline void write_text(Basic *basic, int address, int length)
{
    ask(basic, AT_WRITE_TEXT, .bc = length, .hl = address);
}

static inline void write_spaces(Basic *basic, int count)
{
    ask(basic, AT_WRITE_SPACES, .bc = max_int(count, 0));
}

static inline void new_line(Basic *basic)
{
    ask(basic, AT_NEW_LINE);
}

/* Copies bytes to the scratch area, as far as it has room, and gives their place there. */
String basic_to_scratch(Basic *basic, const void *bytes, int length);
void basic_say(Basic *basic, const char *format, ...) PRINTF_LIKE(2);

/* ---- string_functions.c ---- */

/* As STR$: with a minus sign or a space in front. `text` has room for NUMERAL_SIZE + 1. */
int basic_signed_numeral(Basic *basic, char *text, Value number);
/* Microseconds to turn a number into digits, and to read the numeral that began at `start`. */
int basic_conversion_cost(Value number);
int basic_numeral_cost(const Numeral *numeral, const uint8_t *start);

/* ---- files.c ---- */

/* For AT_READ_FIELD: what ends the field. */
typedef enum FieldKind { FIELD_LINE, FIELD_STRING, FIELD_NUMBER } FieldKind;

/* Queues CAS IN OPEN or CAS OUT OPEN for the name in the first argument. */
void basic_open_file(Basic *basic, int use);
/* After a file call that came back with no carry: `error` if the stream was in the wrong state. */
Point basic_file_failure(Basic *basic, BasicError error);

/* ---- input.c ---- */

/* Reads an item of a typed line or of DATA, and moves `*text` to what follows it. */
BasicError basic_read_item(Basic *basic, int *text, ValueType type, Value *value);
/* Queues the line editor, on the input buffer as it is. It gives carry unless ESC ended it. */
void basic_edit_buffer(Basic *basic);
/* Where a statement goes on if it did. */
Point basic_editing_escaped(Basic *basic);
/* Copies the input buffer and a closing zero to the host. */
void basic_read_buffer(const Basic *basic, uint8_t text[INPUT_BUFFER_SIZE]);

/* ---- loading.c ---- */

/* The routine that MC BOOT PROGRAM calls for RUN of a binary, and its two resume points. */
Step basic_boot_loader(Guest *guest);
Step basic_boot_read(Guest *guest);
Step basic_boot_closed(Guest *guest);

#endif
