/* Making and removing the interface's channels, and what the main ROM gets when it uses one. */
#include "os/zx/if1/channels.h"

enum { INPUT_LINE = 0x2020 };
enum { STANDARD_CHANNELS_SIZE = 4 * ZX_CHANNEL_SIZE, MOST_CHANNELS = 256 };

/* ---- The channel area ---- */

/* Programs add channels of their own; by convention those have a length in the same place. */
int if1_next_channel(const Guest *guest, int channel)
{
    const int end = peek_word(guest, ZX_PROG) - 1;
    int next = channel ? channel + max_int(peek_word(guest, channel + CHANNEL_LENGTH), CHANNEL_HEAD_SIZE)
                       : peek_word(guest, ZX_CHANS) + STANDARD_CHANNELS_SIZE;
    while (next + CHANNEL_HEAD_SIZE <= end && !if1_owns_channel(guest, next))
        next += max_int(peek_word(guest, next + CHANNEL_LENGTH), CHANNEL_HEAD_SIZE);
    return next + CHANNEL_HEAD_SIZE <= end ? next : 0;
}

static void move_pointer(Guest *guest, int variable, int above, int change)
{
    const int pointer = peek_word(guest, variable);
    if (pointer > above && pointer <= peek_word(guest, ZX_STKEND))
        poke_word(guest, variable, pointer + change);
}

/* Before the areas above an address move. The address in a header is a pointer only for an array. */
static void move_own_pointers(Guest *guest, int above, int change)
{
    const int type = peek(guest, IF1_HD_00 + SAVED_TYPE);
    move_pointer(guest, IF1_T_STR1, above, change);
    move_pointer(guest, IF1_T_STR1 + IF1_SPECIFIER_SIZE, above, change);
    if (type == ZX_TYPE_NUMBERS || type == ZX_TYPE_CHARACTERS)
        move_pointer(guest, IF1_HD_00 + SAVED_START, above, change);
}

bool if1_make_room(Guest *guest, int address, int count)
{
    if (!if1_need_room(guest, count))
        return false;
    move_own_pointers(guest, address, count);
    return zx_make_room(guest, address, count);
}

static void reclaim(Guest *guest, int address, int count)
{
    move_own_pointers(guest, address, -count);
    zx_reclaim(guest, address, count);
}

int if1_add_channel(Guest *guest, int letter, int size, int output, int input)
{
    const int channel = to_word(peek_word(guest, ZX_PROG) - 1);
    if (!if1_make_room(guest, channel, size))
        return 0;
    if (peek_word(guest, ZX_DATADD) == channel)
        poke_word(guest, ZX_DATADD, channel + size);
    fill_memory(guest, channel, 0, size);
    poke_word(guest, channel + ZX_CHANNEL_OUTPUT, IF1_PAGE_IN_ERROR);
    poke_word(guest, channel + ZX_CHANNEL_INPUT, IF1_PAGE_IN_ERROR);
    poke(guest, channel + ZX_CHANNEL_LETTER, letter | CHANNEL_TEMPORARY);
    poke_word(guest, channel + CHANNEL_OWN_OUTPUT, output);
    poke_word(guest, channel + CHANNEL_OWN_INPUT, input);
    poke_word(guest, channel + CHANNEL_LENGTH, size);
    return channel;
}

static void release_map(Guest *guest, int map)
{
    if (map < IF1_VARIABLES_END || map + MAP_SIZE > peek_word(guest, ZX_CHANS))
        return;
    for (int other = 0; (other = if1_next_channel(guest, other));)
        if (if1_channel_letter(guest, other) == 'M' && peek_word(guest, other + FILE_MAP) == map)
            return;
    for (int other = 0; (other = if1_next_channel(guest, other));)
        if (if1_channel_letter(guest, other) == 'M')
            move_pointer(guest, other + FILE_MAP, map, -MAP_SIZE);
    reclaim(guest, map, MAP_SIZE);
}

void if1_remove_channel(Guest *guest, int channel)
{
    const int size = peek_word(guest, channel + CHANNEL_LENGTH), offset = if1_offset_of(guest, channel);
    const int map = if1_channel_letter(guest, channel) == 'M' ? peek_word(guest, channel + FILE_MAP) : 0;
    if (offset <= STANDARD_CHANNELS_SIZE || channel + size >= peek_word(guest, ZX_PROG))
        return;
    for (int stream = STREAM_KEYBOARD; stream < ZX_STREAMS; stream++) {
        const int held = peek_word(guest, zx_stream_entry(stream));
        if (held == offset)
            zx_reset_stream(guest, stream);
        else if (held > offset)
            poke_word(guest, zx_stream_entry(stream), held - size);
    }
    reclaim(guest, channel, size);
    release_map(guest, map);
}

void if1_remove_channels(Guest *guest, int mask)
{
    int channel = if1_next_channel(guest, 0);
    for (int removed = 0; channel && removed < MOST_CHANNELS; channel = if1_next_channel(guest, channel)) {
        if (peek(guest, channel + ZX_CHANNEL_LETTER) & mask) {
            if1_remove_channel(guest, channel);
            removed++;
            channel = 0;
        }
    }
}

/* ---- Any kind of channel ---- */

int if1_open(Guest *guest)
{
    const int number = peek_word(guest, IF1_D_STR1);
    switch (peek(guest, IF1_L_STR1)) {
    case 'M': return if1_open_file(guest);
    case 'T': return if1_add_channel(guest, 'T', CHANNEL_HEAD_SIZE, IF1_TEXT_OUT, IF1_TEXT_IN);
    case 'B': return if1_add_channel(guest, 'T', CHANNEL_HEAD_SIZE, IF1_BINARY_OUT, IF1_BINARY_IN);
    case 'N':
        return if1_require(guest, number <= IF1_LAST_STATION,
                           number == IF1_NOT_GIVEN ? IF1_NO_STATION : IF1_BAD_STATION)
                   ? if1_open_network(guest)
                   : 0;
    default: if1_raise(guest, IF1_BAD_DEVICE); return 0;
    }
}

Io if1_get(Guest *guest, int channel, uint8_t *byte)
{
    const int routine = peek_word(guest, channel + CHANNEL_OWN_INPUT);
    if (routine == IF1_FILE_IN)
        return if1_file_get(guest, channel, byte);
    if (routine == IF1_NETWORK_IN)
        return if1_network_get(guest, channel, byte);
    const Io result = if1_serial_get(guest, byte);
    if (result == IO_DONE && routine == IF1_TEXT_IN)
        *byte &= 0x7F;
    return result;
}

Io if1_put(Guest *guest, int channel, uint8_t byte)
{
    switch (peek_word(guest, channel + CHANNEL_OWN_OUTPUT)) {
    case IF1_FILE_OUT: return if1_file_put(guest, channel, byte);
    case IF1_NETWORK_OUT: return if1_network_put(guest, channel, byte);
    case IF1_TEXT_OUT: return if1_serial_put_text(guest, byte);
    default: return if1_serial_put(guest, byte);
    }
}

Io if1_close(Guest *guest, int channel)
{
    const int letter = if1_channel_letter(guest, channel);
    const Io result = letter == 'M'   ? if1_file_end(guest, channel)
                      : letter == 'N' ? if1_network_end(guest, channel)
                                      : IO_DONE;
    if (result == IO_DONE)
        if1_remove_channel(guest, channel);
    return result;
}

Step if1_finish_io(Guest *guest, Io result)
{
    if (result == IO_FAILED)
        return zx_settled(guest);
    return result == IO_NOT_YET ? if1_wait(guest, guest->pc) : finish(guest, 0);
}

/* ---- For the main ROM ---- */

static Step output(Guest *guest)
{
    return if1_finish_io(guest, if1_put(guest, peek_word(guest, ZX_CURCHL), guest->a));
}

static Step text_output(Guest *guest)
{
    return if1_finish_io(guest, if1_serial_put_text(guest, guest->a));
}

static Step input_line(Guest *guest)
{
    uint8_t byte = 0;
    const Io result = if1_get(guest, peek_word(guest, ZX_CURCHL), &byte);
    if (result == IO_END)
        return if1_raise_main(guest, REPORT_END_OF_FILE);
    if (result != IO_DONE)
        return if1_finish_io(guest, result);
    if (byte == CODE_ENTER)
        return jump(guest, IF1_PAGE_OUT);
    const int cursor = peek_word(guest, ZX_K_CUR);
    if (!if1_make_room(guest, cursor, 1))
        return zx_settled(guest);
    poke(guest, cursor, byte);
    poke_word(guest, ZX_K_CUR, cursor + 1);
    return jump(guest, INPUT_LINE);
}

/* INPUT reads through the editor, which would click and obey control codes; so the whole line is read in its place. */
static Step replace_editor(Guest *guest)
{
    drop(guest, 2);
    guest->hl = pop(guest);
    exchange_alternates(guest);
    guest->sp = to_word(peek_word(guest, ZX_ERR_SP) + 2);
    poke_word(guest, ZX_ERR_SP, pop(guest));
    return jump(guest, INPUT_LINE);
}

static Step input(Guest *guest)
{
    zx_clear(guest, ZX_TV_FLAG, ZX_TV_ECHO);
    if (zx_error_handler(guest) == ZX_EDITOR_ERROR && stacked(guest, 1) == ZX_CHANNEL_RETURN)
        return replace_editor(guest);
    const Io result = if1_get(guest, peek_word(guest, ZX_CURCHL), &guest->a);
    if (result == IO_END)
        return if1_raise_main(guest, REPORT_END_OF_FILE);
    set_carry_zero(guest, result == IO_DONE, result == IO_NOT_YET);
    return result == IO_NOT_YET ? if1_wait(guest, pop(guest)) : if1_finish_io(guest, result);
}

/* From the middle of the main ROM's CLOSE #, which goes on to reset the stream. */
static Step close_stream(Guest *guest)
{
    const int channel = if1_channel_at(guest, guest->bc);
    const Io result = guest->bc && if1_owns_channel(guest, channel) ? if1_close(guest, channel) : IO_DONE;
    if (result != IO_DONE)
        return if1_finish_io(guest, result);
    guest->hl = pop(guest);
    return jump(guest, IF1_PAGE_OUT);
}

static const SystemCall calls[] = {
    ZX_CALL("SHADOW SEND TEXT", IF1_TEXT_OUT, text_output, "A:char code", NULL, ZX_MAIN,
            "Sends a character on the serial line as text: keywords are spelled out, ENTER becomes CR and LF, graphics "
            "become question marks, and other control codes are dropped."),
};

static const ResumePoint points[] = {
    RESUME_POINT(IF1_PAGE_IN_CLOSE, close_stream),
    RESUME_POINT(IF1_FILE_OUT, output),
    RESUME_POINT(IF1_NETWORK_OUT, output),
    RESUME_POINT(IF1_FILE_IN, input),
    RESUME_POINT(IF1_NETWORK_IN, input),
    RESUME_POINT(IF1_TEXT_IN, input),
    RESUME_POINT(IF1_BINARY_IN, input),
    RESUME_POINT(INPUT_LINE, input_line),
};

const Manager if1_channel_manager = {"shadow", ACCESS_ROM, MANAGER_CALLS(calls), MANAGER_POINTS(points)};
