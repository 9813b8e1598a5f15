/* CAT, FORMAT, ERASE, OPEN #, MOVE, CLS # and CLEAR #. */
#include "os/zx/if1/commands.h"

#include <stdio.h>
#include <string.h>

enum { CATALOGUE_NEXT = 0x2050, MOVE_NEXT, MOVE_READ_BY_MAIN, MOVE_CLOSE };
enum { IF1_FORMAT_CARTRIDGE = 0x1B6E, LAST_STANDARD_OFFSET = 16 };

static Step end_if(Guest *guest, bool succeeded)
{
    return succeeded ? jump(guest, IF1_END_COMMAND) : zx_settled(guest);
}

/* ---- CAT ---- */

enum { MOST_LISTED = 50, ROW_SIZE = CARTRIDGE_NAME_SIZE + 1, CATALOGUE_SIZE = (MOST_LISTED + 2) * ROW_SIZE + 1 };

static int add_row(uint8_t *text, int length, const uint8_t *name)
{
    memcpy(text + length, name, CARTRIDGE_NAME_SIZE);
    text[length + CARTRIDGE_NAME_SIZE] = CODE_ENTER;
    return length + ROW_SIZE;
}

/* The cartridge's name, its files but for those whose names begin with code 0, and the free kilobytes. */
static int make_catalogue(const Cartridge *cartridge, uint8_t text[CATALOGUE_SIZE])
{
    CartridgeName names[CARTRIDGE_MOST_SECTORS];
    int good = 0;
    while (good + 1 < cartridge->sector_count && !cartridge_header_is_good(cartridge_sector(cartridge, good)))
        good++;
    int length = add_row(text, 0, cartridge_sector(cartridge, good) + SECTOR_CARTRIDGE_NAME);
    text[length++] = CODE_ENTER;
    for (int i = 0, listed = 0, count = cartridge_list(cartridge, names); i < count; i++)
        if (names[i].text[0] && listed++ < MOST_LISTED)
            length = add_row(text, length, names[i].text);
    return length + snprintf((char *)text + length, ROW_SIZE, "\r%d\r", cartridge_count_free(cartridge) / 2);
}

static Step catalogue(Guest *guest)
{
    if (!if1_specified_cartridge(guest, NULL, false))
        return zx_settled(guest);
    push(guest, peek_word(guest, IF1_D_STR1));
    push(guest, 0);
    guest->a = peek(guest, IF1_S_STR1);
    return if1_call_main(guest, ZX_SELECT_STREAM, CATALOGUE_NEXT);
}

/* The stack holds the drive and how much has been printed. */
static Step catalogue_next(Guest *guest)
{
    uint8_t text[CATALOGUE_SIZE];
    const int printed = stacked(guest, 0);
    const Cartridge *cartridge = if1_cartridge(guest, stacked(guest, 1), false);
    if (!cartridge)
        return zx_settled(guest);
    if (printed >= make_catalogue(cartridge, text)) {
        drop(guest, 2);
        return finish(guest, 0);
    }
    set_stacked(guest, 0, printed + 1);
    guest->a = text[printed];
    return if1_call_main(guest, ZX_PRINT_A, CATALOGUE_NEXT);
}

/* ---- FORMAT and ERASE ---- */

static Step format_cartridge(Guest *guest)
{
    CartridgeName name;
    Cartridge *cartridge = if1_specified_cartridge(guest, &name, true);
    if (!cartridge)
        return zx_settled(guest);
    cartridge_format(cartridge, &name);
    if1_charge_sectors(guest, cartridge->sector_count);
    return finish(guest, 0);
}

Step if1_format_command(Guest *guest)
{
    const int device = peek(guest, IF1_L_STR1), number = peek_word(guest, IF1_D_STR1);
    if (device == 'M')
        return call(guest, IF1_FORMAT_CARTRIDGE, IF1_END_COMMAND);
    if (device != 'N' && device != 'T' && device != 'B')
        return if1_raise(guest, IF1_BAD_DEVICE);
    if (number == IF1_NOT_GIVEN)
        return if1_raise(guest, device == 'N' ? IF1_NO_STATION : IF1_NO_BAUD_RATE);
    if (device != 'N')
        poke_word(guest, IF1_BAUD, if1_baud_constant(number));
    else if (number >= 1 && number <= IF1_LAST_STATION)
        poke(guest, IF1_NTSTAT, number);
    else
        return if1_raise(guest, IF1_BAD_STATION);
    return jump(guest, IF1_END_COMMAND);
}

Step if1_erase_command(Guest *guest)
{
    CartridgeName name;
    if (peek(guest, IF1_L_STR1) != 'M')
        return if1_raise(guest, IF1_BAD_DEVICE);
    Cartridge *cartridge = if1_specified_cartridge(guest, &name, true);
    if (cartridge)
        cartridge_erase_file(cartridge, &name);
    return end_if(guest, cartridge);
}

/* ---- OPEN # ---- */

/* A stream cannot read what SAVE wrote. Returns 0 on failure. */
static int open_for_stream(Guest *guest)
{
    const int channel = if1_open(guest);
    if (!channel || if1_channel_letter(guest, channel) != 'M')
        return channel;
    if (if1_file_is_written(guest, channel))
        return if1_cartridge(guest, peek(guest, channel + FILE_DRIVE), true) ? channel : 0;
    return if1_require(guest, !if1_file_was_saved(guest, channel), IF1_WRONG_TYPE) ? channel : 0;
}

Step if1_open_command(Guest *guest)
{
    const int entry = zx_stream_entry(peek(guest, IF1_S_STR1));
    if (peek_word(guest, entry) > LAST_STANDARD_OFFSET)
        return if1_raise(guest, IF1_STREAM_OPEN);
    const int channel = open_for_stream(guest);
    if (channel) {
        zx_clear(guest, channel + ZX_CHANNEL_LETTER, CHANNEL_TEMPORARY);
        poke_word(guest, entry, if1_offset_of(guest, channel));
    }
    return end_if(guest, channel);
}

/* ---- MOVE. The stack holds the offsets of the two channels. ---- */

enum { MOVE_TO, MOVE_FROM };

void if1_exchange_specifiers(Guest *guest)
{
    uint8_t first[IF1_SPECIFIER_SIZE];
    peek_block(guest, IF1_D_STR1, first, sizeof first);
    move_memory(guest, IF1_D_STR1, IF1_D_STR2, IF1_SPECIFIER_SIZE);
    poke_block(guest, IF1_D_STR2, first, sizeof first);
}

static bool names_stream(const Guest *guest)
{
    return peek(guest, IF1_S_STR1) < ZX_STREAMS;
}

static bool stack_channel(Guest *guest)
{
    if (names_stream(guest)) {
        push(guest, peek_word(guest, zx_stream_entry(peek(guest, IF1_S_STR1))));
        return if1_require_main(guest, stacked(guest, 0) != 0, REPORT_STREAM);
    }
    const int channel = open_for_stream(guest);
    if (channel)
        push(guest, if1_offset_of(guest, channel));
    return channel;
}

Step if1_move_command(Guest *guest)
{
    for (int end = 0; end < 2; end++) {
        if1_exchange_specifiers(guest);
        if (!stack_channel(guest))
            return zx_settled(guest);
    }
    guest->a = peek(guest, IF1_S_STR1);
    return names_stream(guest) ? if1_call_main(guest, ZX_SELECT_STREAM, MOVE_NEXT) : jump(guest, MOVE_NEXT);
}

static int make_current(Guest *guest, int end)
{
    const int channel = if1_channel_at(guest, stacked(guest, end));
    poke_word(guest, ZX_CURCHL, channel);
    return channel;
}

static Step move_byte(Guest *guest, Io result)
{
    if (result == IO_END)
        return jump(guest, MOVE_CLOSE);
    if (result != IO_DONE)
        return result == IO_NOT_YET ? if1_wait(guest, MOVE_NEXT) : zx_settled(guest);
    make_current(guest, MOVE_TO);
    return if1_call_main(guest, ZX_PRINT_A, MOVE_NEXT);
}

static Step move_next(Guest *guest)
{
    const int source = make_current(guest, MOVE_FROM);
    if (!if1_owns_channel(guest, source))
        return if1_call_main(guest, ZX_INPUT_ONCE, MOVE_READ_BY_MAIN);
    return move_byte(guest, if1_get(guest, source, &guest->a));
}

static Step move_read_by_main(Guest *guest)
{
    return move_byte(guest, flag(guest, FLAG_C) ? IO_DONE : flag(guest, FLAG_Z) ? IO_NOT_YET : IO_END);
}

static Step move_close(Guest *guest)
{
    const int target = if1_channel_at(guest, stacked(guest, MOVE_TO));
    const Io result =
        zx_test(guest, target + ZX_CHANNEL_LETTER, CHANNEL_TEMPORARY) ? if1_close(guest, target) : IO_DONE;
    if (result != IO_DONE)
        return if1_finish_io(guest, result);
    if1_remove_channels(guest, CHANNEL_TEMPORARY);
    return jump(guest, IF1_END_COMMAND);
}

/* ---- CLS # and CLEAR # ---- */

Step if1_cls_command(Guest *guest)
{
    poke_word(guest, ZX_ATTR_P, ZX_BLACK_ON_WHITE);
    poke_word(guest, ZX_ATTR_T, ZX_BLACK_ON_WHITE);
    poke(guest, ZX_BORDCR, ZX_BLACK_ON_WHITE);
    poke(guest, ZX_P_FLAG, 0);
    port_out(guest, ZX_ULA_PORT, ZX_WHITE);
    return if1_call_main(guest, ZX_CLS, IF1_END_COMMAND);
}

/* Nothing that waits in a buffer is sent. */
Step if1_clear_command(Guest *guest)
{
    if1_remove_channels(guest, CHANNEL_ANY);
    for (int stream = 0; stream < ZX_STREAMS; stream++)
        zx_reset_stream(guest, stream);
    return jump(guest, IF1_END_COMMAND);
}

static const SystemCall calls[] = {
    ZX_CALL("SHADOW FORMAT", IF1_FORMAT_CARTRIDGE, format_cartridge, NULL, NULL, ZX_MAIN " IX",
            "Formats the cartridge in drive D_STR1, with the name given by N_STR1 and T_STR1."),
    ZX_CALL("SHADOW CATALOGUE", IF1_CATALOGUE, catalogue, NULL, NULL, ZX_ALL " IX",
            "Prints the catalogue of drive D_STR1 on stream S_STR1."),
};

static const ResumePoint points[] = {
    RESUME_POINT(CATALOGUE_NEXT, catalogue_next),
    RESUME_POINT(MOVE_NEXT, move_next),
    RESUME_POINT(MOVE_READ_BY_MAIN, move_read_by_main),
    RESUME_POINT(MOVE_CLOSE, move_close),
};

const Manager if1_command_manager = {"shadow", ACCESS_ROM, MANAGER_CALLS(calls), MANAGER_POINTS(points)};
