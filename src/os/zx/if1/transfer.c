/* SAVE *, LOAD *, VERIFY * and MERGE *. On every device a file is a header of nine bytes and then the data.
 *
 * While bytes go through a channel, the stack holds the Transfer, and under it the header. */
#include "os/zx/basic/program.h"
#include "os/zx/if1/commands.h"

enum { SEND_HEADER = 0x2060, SEND_DATA, SEND_END, RECEIVE_HEADER, RECEIVE_DATA, MERGE_NEXT };
enum { CHANNEL_OFFSET, ADDRESS, LEFT, TRANSFER_WORDS, HEADER_WORDS = (SAVED_HEADER_SIZE + 1) / 2 };
enum { NO_CHANNEL = 0, BYTES_AT_ONCE = 128, FIRST_NON_LINE = 0xC000 };

static int asked(const Guest *guest, int field)
{
    return field == SAVED_TYPE ? peek(guest, IF1_HD_00) : peek_word(guest, IF1_HD_00 + field);
}

static int stacked_header(const Guest *guest)
{
    return to_word(guest->sp + 2 * TRANSFER_WORDS);
}

static int found(const Guest *guest, int field)
{
    return field == SAVED_TYPE ? peek(guest, stacked_header(guest)) : peek_word(guest, stacked_header(guest) + field);
}

static int channel_of(const Guest *guest)
{
    return stacked(guest, CHANNEL_OFFSET) == NO_CHANNEL ? NO_CHANNEL
                                                        : if1_channel_at(guest, stacked(guest, CHANNEL_OFFSET));
}

static Step aim(Guest *guest, int address, int count, int routine)
{
    set_stacked(guest, ADDRESS, address);
    set_stacked(guest, LEFT, count);
    return jump(guest, routine);
}

/* The serial line needs no channel, so nothing moves in memory. */
static bool begin(Guest *guest)
{
    const int device = peek(guest, IF1_L_STR1);
    if (!if1_require(guest, device != 'T', IF1_BAD_DEVICE))
        return false;
    const int channel = device == 'B' ? NO_CHANNEL : if1_open(guest);
    if (device != 'B' && !channel)
        return false;
    drop(guest, -(HEADER_WORDS + TRANSFER_WORDS));
    set_stacked(guest, CHANNEL_OFFSET, channel ? if1_offset_of(guest, channel) : NO_CHANNEL);
    return true;
}

/* Moves some bytes with `move_one`. Returns whether none are left; if some are, control has gone elsewhere. */
static bool move_bytes(Guest *guest, Io (*move_one)(Guest *guest, int address))
{
    for (int count = 0; stacked(guest, LEFT); count++) {
        if (count == BYTES_AT_ONCE)
            return false;
        const Io result = move_one(guest, stacked(guest, ADDRESS));
        if (result == IO_END)
            if1_raise_main(guest, REPORT_END_OF_FILE);
        else if (result == IO_NOT_YET)
            if1_wait(guest, guest->pc);
        if (result != IO_DONE)
            return false;
        aim(guest, stacked(guest, ADDRESS) + 1, stacked(guest, LEFT) - 1, guest->pc);
    }
    return true;
}

/* ---- Saving ---- */

static bool write_copies(Guest *guest, Cartridge *cartridge, const CartridgeName *name, const Bytes *content)
{
    const int copies = max_int(peek(guest, IF1_COPIES), 1), free_before = cartridge_count_free(cartridge);
    bool written = !content->failed;
    for (int copy = 0; copy < copies && written; copy++)
        written = cartridge_write_file(cartridge, name, content->data, content->size, true);
    poke(guest, IF1_COPIES, 1);
    if1_charge_sectors(guest, free_before - cartridge_count_free(cartridge));
    return written;
}

static Step save_on_cartridge(Guest *guest)
{
    CartridgeName name;
    Cartridge *cartridge = if1_specified_cartridge(guest, &name, true);
    if (!cartridge || !if1_require(guest, cartridge_find_record(cartridge, &name, -1) < 0, IF1_WRITING_READ_FILE))
        return zx_settled(guest);
    Bytes content = {0};
    for (int i = 0; i < SAVED_HEADER_SIZE; i++)
        bytes_append_byte(&content, peek(guest, IF1_HD_00 + i));
    for (int i = 0; i < asked(guest, SAVED_LENGTH); i++)
        bytes_append_byte(&content, if1_peek_main(guest, asked(guest, SAVED_START) + i));
    const bool written = write_copies(guest, cartridge, &name, &content);
    bytes_free(&content);
    return written ? jump(guest, IF1_END_COMMAND) : if1_raise(guest, IF1_FULL);
}

static Step save(Guest *guest)
{
    if (peek(guest, IF1_L_STR1) == 'M')
        return save_on_cartridge(guest);
    return begin(guest) ? aim(guest, IF1_HD_00, SAVED_HEADER_SIZE, SEND_HEADER) : zx_settled(guest);
}

static Io send_one(Guest *guest, int address)
{
    const uint8_t byte = if1_peek_main(guest, address);
    return channel_of(guest) ? if1_put(guest, channel_of(guest), byte) : if1_serial_put(guest, byte);
}

/* A channel moves the program up. */
static int start_of_data(const Guest *guest)
{
    return asked(guest, SAVED_TYPE) == ZX_TYPE_PROGRAM ? peek_word(guest, ZX_PROG) : asked(guest, SAVED_START);
}

static Step send_header(Guest *guest)
{
    return move_bytes(guest, send_one) ? aim(guest, start_of_data(guest), asked(guest, SAVED_LENGTH), SEND_DATA)
                                       : zx_settled(guest);
}

static Step send_data(Guest *guest)
{
    return move_bytes(guest, send_one) ? jump(guest, SEND_END) : zx_settled(guest);
}

static Step send_end(Guest *guest)
{
    const Io result = channel_of(guest) ? if1_close(guest, channel_of(guest)) : IO_DONE;
    return result == IO_DONE ? jump(guest, IF1_END_COMMAND) : if1_finish_io(guest, result);
}

/* ---- Loading ---- */

static bool is(const Guest *guest, int kind)
{
    return zx_test(guest, IF1_FLAGS3, kind);
}

static Step load(Guest *guest)
{
    if (!begin(guest))
        return zx_settled(guest);
    const int channel = channel_of(guest);
    if (channel && if1_channel_letter(guest, channel) == 'M' && !if1_file_was_saved(guest, channel))
        return if1_raise(guest, if1_file_is_written(guest, channel) ? IF1_NOT_FOUND : IF1_WRONG_TYPE);
    return aim(guest, stacked_header(guest), SAVED_HEADER_SIZE, RECEIVE_HEADER);
}

static Step load_run(Guest *guest)
{
    static const uint8_t name[] = "run";
    poke_block(guest, IF1_D_STR2, name, sizeof name);
    poke_word(guest, IF1_T_STR1, IF1_D_STR2);
    poke_word(guest, IF1_N_STR1, sizeof name - 1);
    poke_word(guest, IF1_D_STR1, 1);
    poke(guest, IF1_L_STR1, 'M');
    poke(guest, IF1_HD_00 + SAVED_TYPE, ZX_TYPE_PROGRAM);
    poke(guest, IF1_FLAGS3, FLAGS3_IN_COMMAND | FLAGS3_LOAD);
    return load(guest);
}

static Io receive(Guest *guest, uint8_t *byte)
{
    return channel_of(guest) ? if1_get(guest, channel_of(guest), byte) : if1_serial_get(guest, byte);
}

static Io load_one(Guest *guest, int address)
{
    uint8_t byte = 0;
    const Io result = receive(guest, &byte);
    if (result == IO_DONE)
        poke(guest, address, byte);
    return result;
}

static Io verify_one(Guest *guest, int address)
{
    uint8_t byte = 0;
    const Io result = receive(guest, &byte);
    return result != IO_DONE || if1_require(guest, byte == if1_peek_main(guest, address), IF1_NOT_VERIFIED) ? result
                                                                                                            : IO_FAILED;
}

int if1_find_array(const Guest *guest, int name)
{
    const int string =
        (name & VARIABLE_KIND) == VARIABLE_STRING_ARRAY ? VARIABLE_STRING | (name & VARIABLE_LETTER) : name;
    for (int at = peek_word(guest, ZX_VARS); at < zx_variables_end(guest); at += zx_item_size(guest, at))
        if (peek(guest, at) == name || peek(guest, at) == string)
            return at;
    return 0;
}

/* These make a place for the data and return its address, or -1 on failure. */

static int replace(Guest *guest, int old, int old_size, int size)
{
    if (!if1_need_room(guest, size - old_size))
        return -1;
    zx_reclaim(guest, old, old_size);
    const int place = zx_variables_end(guest);
    return if1_make_room(guest, place, size) ? place : -1;
}

static int place_for_program(Guest *guest)
{
    const int start = peek_word(guest, ZX_PROG), size = found(guest, SAVED_LENGTH);
    if (replace(guest, start, max_int(zx_variables_end(guest) - start, 0), size) < 0)
        return -1;
    poke_word(guest, ZX_VARS, start + min_int(found(guest, SAVED_PROGRAM), size));
    poke_word(guest, ZX_DATADD, start - 1);
    return start;
}

static int place_for_array(Guest *guest)
{
    const int name = low_byte(asked(guest, SAVED_PROGRAM)), old = if1_find_array(guest, name),
              size = found(guest, SAVED_LENGTH);
    const int place = replace(guest, old ? old : zx_variables_end(guest), old ? zx_item_size(guest, old) : 0,
                              ZX_VARIABLE_HEADER + size);
    if (place < 0)
        return -1;
    poke(guest, place, name);
    poke_word(guest, place + 1, size);
    return place + ZX_VARIABLE_HEADER;
}

static int place_for_merging(Guest *guest)
{
    const int size = found(guest, SAVED_LENGTH);
    const bool can_merge = found(guest, SAVED_TYPE) == ZX_TYPE_PROGRAM && found(guest, SAVED_LINE) >= FIRST_NON_LINE;
    if (!if1_require(guest, can_merge, IF1_BAD_MERGE) || !if1_need_room(guest, size + 1))
        return -1;
    const int place = zx_take_workspace(guest, size + 1);
    poke(guest, place + size, ZX_END_MARKER);
    return place;
}

static int place_for_code(Guest *guest)
{
    const int most = asked(guest, SAVED_LENGTH), start = asked(guest, SAVED_START);
    if (!if1_require(guest, most == 0 || found(guest, SAVED_LENGTH) <= most,
                     is(guest, FLAGS3_VERIFY) ? IF1_NOT_VERIFIED : IF1_BAD_CODE))
        return -1;
    return start ? start : found(guest, SAVED_START);
}

static int place_for_data(Guest *guest)
{
    const int type = found(guest, SAVED_TYPE);
    if (!if1_require(guest, type == asked(guest, SAVED_TYPE) && type <= ZX_TYPE_CODE, IF1_WRONG_TYPE))
        return -1;
    if (is(guest, FLAGS3_MERGE))
        return place_for_merging(guest);
    if (type == ZX_TYPE_CODE)
        return place_for_code(guest);
    if (is(guest, FLAGS3_VERIFY))
        return start_of_data(guest);
    return type == ZX_TYPE_PROGRAM ? place_for_program(guest) : place_for_array(guest);
}

static Step receive_header(Guest *guest)
{
    const int place = move_bytes(guest, load_one) ? place_for_data(guest) : -1;
    return place < 0 ? zx_settled(guest) : aim(guest, place, found(guest, SAVED_LENGTH), RECEIVE_DATA);
}

/* The line that asked for a new program has gone, unless it was a direct command. */
static Step start_program(Guest *guest)
{
    if (found(guest, SAVED_LINE) < FIRST_NON_LINE) {
        poke_word(guest, ZX_NEWPPC, found(guest, SAVED_LINE));
        poke(guest, ZX_NSPPC, 0);
    } else if (peek_word(guest, ZX_PPC) != ZX_EDIT_LINE_NUMBER ||
               peek(guest, peek_word(guest, ZX_E_LINE)) == TOKEN_RUN) {
        return if1_raise_main(guest, REPORT_OK);
    }
    return jump(guest, IF1_END_COMMAND);
}

/* The Transfer's address is now an offset into the workspace. */
static Step merge_next(Guest *guest)
{
    if (zx_merge_item(guest, stacked(guest, ADDRESS)))
        return jump(guest, MERGE_NEXT);
    return zx_raised(guest) ? if1_raise_main(guest, REPORT_OUT_OF_MEMORY) : jump(guest, IF1_END_COMMAND);
}

static Step receive_data(Guest *guest)
{
    if (!move_bytes(guest, is(guest, FLAGS3_VERIFY) ? verify_one : load_one))
        return zx_settled(guest);
    if (channel_of(guest))
        if1_remove_channel(guest, channel_of(guest));
    const int workspace = peek_word(guest, ZX_STKBOT) - peek_word(guest, ZX_WORKSP);
    if (is(guest, FLAGS3_MERGE))
        return aim(guest, workspace - 1 - found(guest, SAVED_LENGTH), 0, MERGE_NEXT);
    if (found(guest, SAVED_TYPE) == ZX_TYPE_PROGRAM && !is(guest, FLAGS3_VERIFY))
        return start_program(guest);
    return jump(guest, IF1_END_COMMAND);
}

static const SystemCall calls[] = {
    ZX_CALL("SHADOW LOAD", IF1_LOAD, load, NULL, NULL, ZX_ALL " IX",
            "Loads, verifies (FLAGS3 bit 7) or merges (bit 6) the file in the first specifier, as HD_00 to HD_11 "
            "describe it, and ends the statement."),
    ZX_CALL("SHADOW LOAD RUN", IF1_LOAD_RUN, load_run, NULL, NULL, ZX_ALL " IX",
            "Loads the program called \"run\" from drive 1, and ends the statement."),
    ZX_CALL("SHADOW SAVE", IF1_SAVE, save, NULL, NULL, ZX_ALL " IX",
            "Saves what HD_00 to HD_11 describe to the file in the first specifier, and ends the statement."),
};

static const ResumePoint points[] = {
    RESUME_POINT(SEND_HEADER, send_header),
    RESUME_POINT(SEND_DATA, send_data),
    RESUME_POINT(SEND_END, send_end),
    RESUME_POINT(MERGE_NEXT, merge_next),
    RESUME_POINT(RECEIVE_HEADER, receive_header),
    RESUME_POINT(RECEIVE_DATA, receive_data),
};

const Manager if1_transfer_manager = {"shadow", ACCESS_ROM, MANAGER_CALLS(calls), MANAGER_POINTS(points)};
