/* Streams, and calling the routines of the current channel. Those run on the other register set. */
#include "os/zx/channels/channels.h"

#include "os/zx/calculator/stack.h"
#include "os/zx/core/memory.h"
#include "os/zx/keys/keyboard.h"
#include "os/zx/screen/screen.h"

enum { CHANNEL_CLOSED = 0x16EB, SENT_SAFELY = 0x3D40 };
enum { USE_LOWER_SCREEN = 0x1634, USE_MAIN_SCREEN = 0x1642, USE_PRINTER = 0x164D };
enum { STREAM_ZERO = ZX_STRMS + 6 };

static const struct {
    uint16_t output, input;
    char letter;
} standard_channels[] = {
    {ZX_PRINT_OUT, ZX_KEY_INPUT, 'K'},
    {ZX_PRINT_OUT, ZX_NO_INPUT, 'S'},
    {ZX_ADD_CHARACTER, ZX_NO_INPUT, 'R'},
    {ZX_PRINT_OUT, ZX_NO_INPUT, 'P'},
};

static const char standard_streams[] = "KSRKKSP";

int zx_stream_entry(int stream)
{
    return make_word(high_byte(STREAM_ZERO), STREAM_ZERO + 2 * stream);
}

/* What STRMS holds for a standard channel, or 0. */
static int standard_offset(int letter)
{
    for (size_t i = 0; i < COUNT_OF(standard_channels); i++)
        if (standard_channels[i].letter == letter)
            return 1 + ZX_CHANNEL_SIZE * (int)i;
    return 0;
}

void zx_reset_stream(Guest *guest, int stream)
{
    const bool standard = stream >= STREAM_KEYBOARD && stream <= STREAM_LPRINT;
    poke_word(guest, zx_stream_entry(stream),
              standard ? standard_offset(standard_streams[stream - STREAM_KEYBOARD]) : 0);
}

int zx_create_channels(Guest *guest, int address)
{
    poke_word(guest, ZX_CHANS, address);
    for (size_t i = 0; i < COUNT_OF(standard_channels); i++, address += ZX_CHANNEL_SIZE) {
        poke_word(guest, address + ZX_CHANNEL_OUTPUT, standard_channels[i].output);
        poke_word(guest, address + ZX_CHANNEL_INPUT, standard_channels[i].input);
        poke(guest, address + ZX_CHANNEL_LETTER, standard_channels[i].letter);
    }
    poke(guest, address, ZX_END_MARKER);
    for (int stream = STREAM_KEYBOARD; stream < ZX_STREAMS; stream++)
        zx_reset_stream(guest, stream);
    return address + 1;
}

static void select_device(Guest *guest, int letter)
{
    poke_bits(guest, ZX_FLAGS2, ZX_FLAGS2_CHANNEL_K, letter == 'K');
    if (letter == 'P')
        zx_set(guest, ZX_FLAGS, ZX_FLAGS_PRINTER);
    if (letter != 'K' && letter != 'S')
        return;
    zx_clear(guest, ZX_FLAGS, ZX_FLAGS_PRINTER | (letter == 'K' ? ZX_FLAGS_NEW_KEY : 0));
    poke_bits(guest, ZX_TV_FLAG, ZX_TV_LOWER_SCREEN, letter == 'K');
    zx_use_permanent_colours(guest);
}

void zx_select_channel(Guest *guest, int channel)
{
    poke_word(guest, ZX_CURCHL, channel);
    select_device(guest, peek(guest, channel + ZX_CHANNEL_LETTER));
}

bool zx_select_stream(Guest *guest, int stream)
{
    const int offset = peek_word(guest, zx_stream_entry(stream));
    if (!zx_require(guest, offset != 0, REPORT_STREAM))
        return false;
    zx_select_channel(guest, peek_word(guest, ZX_CHANS) + offset - 1);
    zx_charge(guest, COST_OPEN_STREAM);
    return true;
}

static int pop_stream(Guest *guest)
{
    const int stream = zx_pop_byte(guest);
    return zx_require(guest, stream < ZX_STREAMS, REPORT_STREAM) ? stream : 0;
}

bool zx_select_stacked_stream(Guest *guest)
{
    return zx_select_stream(guest, pop_stream(guest));
}

static int channel_routine(const Guest *guest, int which)
{
    return peek_word(guest, peek_word(guest, ZX_CURCHL) + which);
}

static Step call_channel(Guest *guest, int which)
{
    exchange_alternates(guest);
    push(guest, guest->hl);
    guest->de = to_word(peek_word(guest, ZX_CURCHL) + which + 1);
    guest->hl = to_word(channel_routine(guest, which));
    charge(guest, COST_CHANNEL);
    return call(guest, guest->hl, ZX_CHANNEL_RETURN);
}

static Step channel_return(Guest *guest)
{
    guest->hl = pop(guest);
    exchange_alternates(guest);
    return finish(guest, 0);
}

/* Our own output routine keeps every register but AF, so it needs no exchange. */
static bool output_is_ours(const Guest *guest)
{
    return channel_routine(guest, ZX_CHANNEL_OUTPUT) == ZX_PRINT_OUT;
}

static Step print_a(Guest *guest)
{
    return output_is_ours(guest) ? zx_print_out(guest) : call_channel(guest, ZX_CHANNEL_OUTPUT);
}

Step zx_send(Guest *guest, int code)
{
    guest->a = low_byte(code);
    if (zx_raised(guest) || output_is_ours(guest))
        return zx_jump(guest, ZX_PRINT_OUT);
    push(guest, guest->bc_alt);
    push(guest, guest->de_alt);
    push(guest, SENT_SAFELY);
    return call_channel(guest, ZX_CHANNEL_OUTPUT);
}

static Step sent_safely(Guest *guest)
{
    guest->de_alt = pop(guest);
    guest->bc_alt = pop(guest);
    return finish(guest, 0);
}

static Step input_once(Guest *guest)
{
    return call_channel(guest, ZX_CHANNEL_INPUT);
}

static Step wait_for_input(Guest *guest)
{
    push(guest, ZX_INPUT_TRIED);
    return input_once(guest);
}

static Step input_tried(Guest *guest)
{
    if (flag(guest, FLAG_C))
        return finish(guest, 0);
    if (!flag(guest, FLAG_Z))
        return zx_raise(guest, REPORT_END_OF_FILE);
    const bool at_keyboard = channel_routine(guest, ZX_CHANNEL_INPUT) == ZX_KEY_INPUT;
    if (!at_keyboard || zx_test(guest, ZX_FLAGS, ZX_FLAGS_NEW_KEY) || zx_test(guest, ZX_TV_FLAG, ZX_TV_ECHO) ||
        zx_take_host_key(guest, true))
        return sleep_at(guest, COST_SMALL, ZX_WAIT_FOR_INPUT);
    return wait_at(guest, ZX_WAIT_FOR_INPUT);
}

static Step wait_key(Guest *guest)
{
    if (!zx_test(guest, ZX_TV_FLAG, ZX_TV_CLEAR_LOWER))
        zx_set(guest, ZX_TV_FLAG, ZX_TV_ECHO);
    return wait_for_input(guest);
}

static Step select_stream(Guest *guest)
{
    zx_select_stream(guest, guest->a);
    return zx_finish(guest, 0);
}

static Step select_channel(Guest *guest)
{
    zx_select_channel(guest, guest->hl);
    return finish(guest, COST_OPEN_STREAM / 2);
}

static Step find_stream(Guest *guest)
{
    guest->hl = to_word(zx_stream_entry(guest->a));
    guest->bc = peek_word(guest, guest->hl);
    return zx_finish(guest, COST_SMALL);
}

static Step find_stacked_stream(Guest *guest)
{
    guest->a = low_byte(pop_stream(guest));
    return find_stream(guest);
}

static bool is_device_letter(int letter)
{
    return letter == 'K' || letter == 'S' || letter == 'P';
}

Step zx_open_statement(Guest *guest)
{
    const ZxString name = zx_pop_string(guest);
    const int entry = zx_stream_entry(pop_stream(guest)), old = peek_word(guest, entry);
    const int letter = peek(guest, name.start) & ~ZX_LOWER_CASE;
    const int old_letter = peek(guest, peek_word(guest, ZX_CHANS) + old - 1 + ZX_CHANNEL_LETTER);
    zx_require(guest, old == 0 || is_device_letter(old_letter), REPORT_STREAM);
    if (zx_require(guest, name.length == 1 && is_device_letter(letter), REPORT_FILE_NAME))
        poke_word(guest, entry, standard_offset(letter));
    return zx_finish(guest, COST_OPEN_STREAM);
}

/* Interface 1 takes over at ZX_CLOSE_CHANNEL, since its channels have buffers to write and to reclaim. */
Step zx_close_statement(Guest *guest)
{
    const int entry = zx_stream_entry(pop_stream(guest));
    guest->bc = peek_word(guest, entry);
    guest->hl = to_word(peek_word(guest, ZX_CHANS) + guest->bc + 2);
    guest->a = low_byte(entry - ZX_STRMS);
    push(guest, CHANNEL_CLOSED);
    push(guest, entry);
    return zx_jump(guest, ZX_CLOSE_CHANNEL);
}

static Step close_channel(Guest *guest)
{
    guest->hl = pop(guest);
    return finish(guest, COST_SMALL);
}

static Step channel_closed(Guest *guest)
{
    zx_reset_stream(guest, (guest->hl - STREAM_ZERO) / 2);
    return finish(guest, COST_OPEN_STREAM);
}

/* Compiled programs switch the output routine between its devices, and leave CURCHL alone. */
static Step use_device(Guest *guest)
{
    select_device(guest, guest->pc == USE_LOWER_SCREEN ? 'K' : guest->pc == USE_MAIN_SCREEN ? 'S' : 'P');
    return finish(guest, COST_OPEN_STREAM / 2);
}

static const SystemCall calls[] = {
    ZX_CALL("PRINT A", ZX_PRINT_A, print_a, "A:char code", NULL, "AF AF' BC' DE'",
            "Sends a code to the current channel, whose routine runs on the other register set."),
    ZX_CALL("WAIT KEY", ZX_WAIT_KEY, wait_key, NULL, "A:char code, carry:flag always set", "AF BC' DE'",
            "Waits for input from the current channel, first asking for the edit line to be shown unless bit 5 of "
            "TV_FLAG is set. The end of a file raises report 8."),
    ZX_CALL("WAIT INPUT", ZX_WAIT_FOR_INPUT, wait_for_input, NULL, "A:char code, carry:flag always set", "AF BC' DE'",
            "Waits for input from the current channel. The end of a file raises report 8."),
    ZX_CALL("INPUT ONCE", ZX_INPUT_ONCE, input_once, NULL,
            "carry:flag a code came, zero:flag none has come yet, A:char code if carry", "AF BC' DE'",
            "Calls the input routine of the current channel. Neither flag means the end of a file."),
    ZX_CALL("SELECT STREAM", ZX_SELECT_STREAM, select_stream, "A:signed stream", NULL, "AF C DE HL",
            "Makes the channel of a stream from -3 to 15 current, or raises report O if the stream is closed."),
    ZX_CALL("SELECT CHANNEL", 0x1615, select_channel, "HL:address channel record", NULL, "AF C DE HL",
            "Makes a channel current and sets the flags that go with its letter."),
    ZX_CALL("CLOSE STREAM", 0x16E5, zx_close_statement, NULL, NULL, ZX_ALL,
            "CLOSE #, with the stream on the calculator stack."),
    ZX_CALL("OPEN STREAM", 0x1736, zx_open_statement, NULL, NULL, ZX_ALL,
            "OPEN #, with the stream and the channel's letter on the calculator stack."),
};

static const ResumePoint points[] = {
    RESUME_POINT(USE_LOWER_SCREEN, use_device),      RESUME_POINT(USE_MAIN_SCREEN, use_device),
    RESUME_POINT(USE_PRINTER, use_device),           ZX_ENTRY("FIND STACKED STREAM", 0x171E, find_stacked_stream),
    ZX_ENTRY("FIND STREAM", 0x1727, find_stream),    ZX_ENTRY("PRINT A 2", 0x15F2, print_a),
    RESUME_POINT(ZX_CHANNEL_RETURN, channel_return), RESUME_POINT(ZX_INPUT_TRIED, input_tried),
    RESUME_POINT(ZX_CLOSE_CHANNEL, close_channel),   RESUME_POINT(CHANNEL_CLOSED, channel_closed),
    RESUME_POINT(SENT_SAFELY, sent_safely),
};

const Manager zx_channel_manager = {"channels", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
