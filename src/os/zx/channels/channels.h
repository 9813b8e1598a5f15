/* Streams and channels, and sending text to the current one. */
#ifndef OS_ZX_CHANNELS_CHANNELS_H
#define OS_ZX_CHANNELS_CHANNELS_H

#include "os/zx/core/system.h"

enum { ZX_CHANNEL_OUTPUT = 0, ZX_CHANNEL_INPUT = 2, ZX_CHANNEL_LETTER = 4, ZX_CHANNEL_SIZE = 5 };
enum {
    STREAM_KEYBOARD = -3,
    STREAM_SCREEN,
    STREAM_WORKSPACE,
    STREAM_COMMAND,
    STREAM_INPUT,
    STREAM_PRINT,
    STREAM_LPRINT
};
enum { ZX_STREAMS = 16, ZX_LONGEST_MESSAGE = 32, ZX_NO_PADDING = 0xFF };

/* Writes the four channels and their streams, and returns the address after them. */
int zx_create_channels(Guest *guest, int address);

/* The address of a stream's word in STRMS. */
int zx_stream_entry(int stream);
/* Gives a stream the channel that it has at power on. */
void zx_reset_stream(Guest *guest, int stream);

/* Raises report O if the stream is closed. */
bool zx_select_stream(Guest *guest, int stream);
/* The same for a stream on the calculator stack. */
bool zx_select_stacked_stream(Guest *guest);
/* Makes a channel current, with the flags that go with its letter. */
void zx_select_channel(Guest *guest, int channel);

static inline bool zx_channel_is_keyboard(const Guest *guest)
{
    return peek(guest, peek_word(guest, ZX_CURCHL) + ZX_CHANNEL_LETTER) == 'K';
}

/* The statements, with their operands on the calculator stack. */
Step zx_open_statement(Guest *guest);
Step zx_close_statement(Guest *guest);

/* These print and then return to the address on the stack. They keep BC, DE and HL of both sets, so that a channel's
 * own routine may use them. */
Step zx_send(Guest *guest, int code);
Step zx_print_bytes(Guest *guest, const uint8_t *bytes, int count);
Step zx_print_words(Guest *guest, const char *words);
Step zx_print_spaces(Guest *guest, int count);
Step zx_print_keyword(Guest *guest, int token);

/* Copies an entry of a table of messages, and returns its length. */
int zx_read_message(Guest *guest, int table, int entry, uint8_t text[ZX_LONGEST_MESSAGE]);

/* Writes up to four digits, and returns how many. Leading zeros become `padding`. */
int zx_format_integer(int value, int padding, uint8_t *text);

#endif
