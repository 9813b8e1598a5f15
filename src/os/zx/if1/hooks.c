/* The hook codes: RST 8 and a byte. Each routine is at the first edition's address, and returns to 0700. */
#include "os/zx/if1/channels.h"

enum { KEY_TIME_TO_SCAN = 0x2010, KEY_SCANNED, PRINT_ON_SELECTED, HOOK_DONE };
enum { COST_HOOK = 200, LISTENING_TIME = 70000 };

static Step done(Guest *guest)
{
    return finish(guest, COST_HOOK);
}

static Step done_if(Guest *guest, bool succeeded)
{
    return succeeded ? done(guest) : zx_settled(guest);
}

/* ---- Keyboard, screen and printer ---- */

static Step wait_for_key(Guest *guest)
{
    zx_clear(guest, ZX_FLAGS, ZX_FLAGS_NEW_KEY);
    return call(guest, IF1_AWAIT_INTERRUPT, KEY_TIME_TO_SCAN);
}

static Step key_time_to_scan(Guest *guest)
{
    return if1_call_main(guest, ZX_KEYBOARD, KEY_SCANNED);
}

static Step key_scanned(Guest *guest)
{
    if (!zx_test(guest, ZX_FLAGS, ZX_FLAGS_NEW_KEY)) {
        const int32_t typed = guest_take_input(guest, true);
        const int code = typed < 0 ? ZX_NO_CHARACTER : zx_from_unicode((uint32_t)typed);
        if (code == ZX_NO_CHARACTER)
            return wait_for_key(guest);
        poke(guest, ZX_LAST_K, code);
    }
    guest->a = peek(guest, ZX_LAST_K);
    return done(guest);
}

static Step print_on(Guest *guest, int stream)
{
    push(guest, guest->af);
    guest->a = low_byte(stream);
    return if1_call_main(guest, ZX_SELECT_STREAM, PRINT_ON_SELECTED);
}

static Step print_on_selected(Guest *guest)
{
    guest->af = pop(guest);
    return if1_call_main(guest, ZX_PRINT_A, HOOK_DONE);
}

static Step print_on_screen(Guest *guest)
{
    poke(guest, ZX_SCR_CT, 0xFF);
    return print_on(guest, STREAM_SCREEN);
}

static Step print_on_printer(Guest *guest)
{
    return print_on(guest, STREAM_LPRINT);
}

static Step test_keyboard(Guest *guest)
{
    enum { KEY_BITS = 0x1F };
    set_flag(guest, FLAG_C, (port_in(guest, ZX_ULA_PORT) & KEY_BITS) != KEY_BITS);
    return done(guest);
}

/* ---- The serial line and the network ---- */

/* The original listens for a moment before it gives up. */
static Step finish_listening(Guest *guest, bool heard, bool carry)
{
    set_carry_zero(guest, carry, !heard);
    set_interrupts(guest, true);
    if (!heard)
        delay(guest, LISTENING_TIME);
    return done(guest);
}

static Step receive_byte(Guest *guest)
{
    const bool heard = if1_serial_get(guest, &guest->a) == IO_DONE;
    return finish_listening(guest, heard, heard);
}

static Step send_byte(Guest *guest)
{
    return if1_finish_io(guest, if1_serial_put(guest, guest->a));
}

static Step open_network(Guest *guest)
{
    const int channel = if1_open_network(guest);
    if (channel) {
        guest->ix = to_word(channel);
        poke_word(guest, ZX_CURCHL, channel);
    }
    return done_if(guest, channel);
}

static Step close_network(Guest *guest)
{
    return if1_finish_io(guest, if1_close(guest, peek_word(guest, ZX_CURCHL)));
}

static Step receive_packet(Guest *guest)
{
    const bool heard = if1_receive_packet(guest, guest->ix) == IO_DONE;
    return finish_listening(guest, heard, !heard);
}

static Step send_packet(Guest *guest)
{
    return if1_finish_io(guest, if1_send_packet(guest, guest->ix, guest->a));
}

/* ---- Microdrives ---- */

static Step run_motor(Guest *guest)
{
    if (guest->a && !if1_cartridge(guest, guest->a, false))
        return zx_settled(guest);
    if1_run_motor(guest, guest->a);
    return done(guest);
}

/* Most of these leave the channel's drive running, and so interrupts off. */
static Step leave_running_if(Guest *guest, bool succeeded)
{
    if (succeeded)
        if1_run_motor(guest, peek(guest, guest->ix + FILE_DRIVE));
    return done_if(guest, succeeded);
}

static Step stop_if(Guest *guest, bool succeeded)
{
    if (succeeded)
        if1_run_motor(guest, 0);
    return done_if(guest, succeeded);
}

static Step open_file(Guest *guest)
{
    const int channel = if1_open_file(guest);
    if (channel) {
        guest->ix = to_word(channel);
        guest->hl = to_word(if1_offset_of(guest, channel));
    }
    return leave_running_if(guest, channel);
}

static Step close_file(Guest *guest)
{
    return stop_if(guest, if1_close(guest, guest->ix) != IO_FAILED);
}

static Step erase_file(Guest *guest)
{
    CartridgeName name;
    Cartridge *cartridge = if1_specified_cartridge(guest, &name, true);
    if (cartridge)
        cartridge_erase_file(cartridge, &name);
    return stop_if(guest, cartridge);
}

static Step remove_file_channel(Guest *guest)
{
    if1_remove_channel(guest, guest->ix);
    return done(guest);
}

static Step read_record(Guest *guest)
{
    const int channel = guest->ix;
    const bool found = if1_read_record(guest, channel);
    return leave_running_if(guest, found && if1_require(guest, !if1_file_was_saved(guest, channel), IF1_WRONG_TYPE));
}

static Step read_next_record(Guest *guest)
{
    if (zx_test(guest, guest->ix + FILE_SECTOR + RECORD_FLAGS, RECORD_IS_LAST))
        return if1_raise_main(guest, REPORT_END_OF_FILE);
    poke(guest, guest->ix + FILE_RECORD, peek(guest, guest->ix + FILE_RECORD) + 1);
    return read_record(guest);
}

static Step write_record(Guest *guest)
{
    return leave_running_if(guest, if1_write_record(guest, guest->ix));
}

/* The place of the sector whose number is in the channel; -1 on failure. */
static int find_sector(Guest *guest, const Cartridge *cartridge)
{
    for (int place = 0; cartridge && place < cartridge->sector_count; place++) {
        const uint8_t *sector = cartridge_sector(cartridge, place);
        if (sector[SECTOR_NUMBER] == peek(guest, guest->ix + FILE_RECORD) && cartridge_header_is_good(sector))
            return place;
    }
    if (cartridge)
        if1_raise(guest, IF1_NOT_FOUND);
    return -1;
}

/* What SAVE wrote is not shown to these hooks, so that it can be kept secret. */
static Step take_sector(Guest *guest, Cartridge *cartridge, int place)
{
    if (place < 0)
        return zx_settled(guest);
    if1_read_sector(guest, guest->ix, cartridge, place);
    const bool hidden = if1_file_was_saved(guest, guest->ix);
    if (hidden)
        fill_memory(guest, guest->ix + FILE_SECTOR + RECORD_DATA, 0, RECORD_CAPACITY);
    set_flag(guest, FLAG_C, hidden || !cartridge_data_is_good(cartridge_sector(cartridge, place)));
    return leave_running_if(guest, true);
}

static Cartridge *channel_cartridge(Guest *guest, bool to_write)
{
    return if1_cartridge(guest, peek(guest, guest->ix + FILE_DRIVE), to_write);
}

static Step read_sector(Guest *guest)
{
    Cartridge *cartridge = channel_cartridge(guest, false);
    return take_sector(guest, cartridge, find_sector(guest, cartridge));
}

static Step read_next_sector(Guest *guest)
{
    Cartridge *cartridge = channel_cartridge(guest, false);
    return take_sector(guest, cartridge, cartridge ? cartridge->head : -1);
}

static Step write_sector(Guest *guest)
{
    Cartridge *cartridge = channel_cartridge(guest, true);
    const int place = find_sector(guest, cartridge);
    if (place >= 0)
        if1_write_sector(guest, guest->ix, cartridge, place);
    return leave_running_if(guest, place >= 0);
}

static Step call_in_shadow(Guest *guest)
{
    return jump(guest, peek_word(guest, IF1_HD_11));
}

#define FILE_CHANNEL "IX:address channel"

static const SystemCall calls[] = {
    IF1_HOOK("IF1 WAIT FOR KEY", 0x1B, 0x19D9, wait_for_key, NULL, "A:char key", ZX_MAIN,
             "Enables interrupts and waits for a key."),
    IF1_HOOK("IF1 PRINT ON SCREEN", 0x1C, 0x19EC, print_on_screen, "A:char code", NULL, ZX_ALL,
             "Prints on the main screen, which scrolls without asking."),
    IF1_HOOK("IF1 RECEIVE BYTE", 0x1D, 0x0B81, receive_byte, NULL, "carry:flag received, A:byte value if carry",
             ZX_MAIN, "Takes a byte from the serial line, or the one waiting in SER_FL. Gives up after a moment."),
    IF1_HOOK("IF1 SEND BYTE", 0x1E, IF1_BINARY_OUT, send_byte, "A:byte value", NULL, ZX_MAIN,
             "Sends a byte on the serial line at the rate in BAUD, once the other end is ready."),
    IF1_HOOK("IF1 PRINT ON PRINTER", 0x1F, 0x19FC, print_on_printer, "A:char code", NULL, ZX_ALL,
             "Prints on stream 3."),
    IF1_HOOK("IF1 TEST KEYBOARD", 0x20, 0x1A01, test_keyboard, NULL, "carry:flag key down", ZX_MAIN,
             "Tells whether any key is down."),
    IF1_HOOK("IF1 RUN MOTOR", 0x21, 0x17F7, run_motor, "A:number drive", NULL, ZX_MAIN,
             "Starts a drive and disables interrupts; 0 stops all drives and enables them."),
    IF1_HOOK("IF1 OPEN FILE", 0x22, 0x1B29, open_file, NULL, "IX:address channel, HL:number offset for STRMS", ZX_MAIN,
             "Opens the file named by D_STR1, N_STR1 and T_STR1 on a temporary channel: for reading if it exists, "
             "else for writing, when bit 0 of IX+24 is set. The drive is left running."),
    IF1_HOOK("IF1 CLOSE FILE", 0x23, 0x12A9, close_file, FILE_CHANNEL, NULL, ZX_MAIN " IX",
             "Writes the last record of a new file, and reclaims the channel."),
    IF1_HOOK("IF1 ERASE FILE", 0x24, 0x1D6E, erase_file, NULL, NULL, ZX_MAIN " IX",
             "Erases the file named by D_STR1, N_STR1 and T_STR1, if there is one."),
    IF1_HOOK("IF1 READ NEXT RECORD", 0x25, 0x1A09, read_next_record, FILE_CHANNEL, NULL, ZX_MAIN,
             "Reads the next record of a PRINT file, or raises report 8 after the last. The drive is left running."),
    IF1_HOOK("IF1 WRITE RECORD", 0x26, 0x11FF, write_record, FILE_CHANNEL, NULL, ZX_MAIN,
             "Writes the buffer to a free sector as record CHREC, which goes up, and empties it. The drive is left "
             "running."),
    IF1_HOOK("IF1 READ RECORD", 0x27, 0x1A17, read_record, FILE_CHANNEL, NULL, ZX_MAIN,
             "Reads record CHREC of a PRINT file. The drive is left running."),
    IF1_HOOK("IF1 READ SECTOR", 0x28, 0x1A4B, read_sector, FILE_CHANNEL, "carry:flag failed", ZX_MAIN,
             "Reads the sector numbered CHREC. It fails if the data are damaged, or were written by SAVE. The drive is "
             "left running."),
    IF1_HOOK("IF1 READ NEXT SECTOR", 0x29, 0x1A86, read_next_sector, FILE_CHANNEL, "carry:flag failed", ZX_MAIN,
             "Reads the next sector on the tape, as hook 28 does."),
    IF1_HOOK("IF1 WRITE SECTOR", 0x2A, 0x1A91, write_sector, FILE_CHANNEL, NULL, ZX_MAIN,
             "Writes the channel's record as it stands, checksums included, to the sector numbered CHREC. The drive is "
             "left running."),
    IF1_HOOK("IF1 OPEN FILE 2", 0x2B, 0x1B29, open_file, NULL, "IX:address channel, HL:number offset for STRMS",
             ZX_MAIN, "The same as hook 22, as in the first edition."),
    IF1_HOOK(
        "IF1 RECLAIM CHANNEL", 0x2C, 0x10C4, remove_file_channel, FILE_CHANNEL, NULL, ZX_MAIN " IX",
        "Reclaims a channel, closes its streams, and frees its map if no other channel has it. Nothing is written."),
    IF1_HOOK("IF1 OPEN NETWORK", 0x2D, 0x0EA9, open_network, NULL, "IX:address channel", ZX_MAIN,
             "Makes a temporary channel from station NTSTAT to station D_STR1, and makes it current."),
    IF1_HOOK("IF1 CLOSE NETWORK", 0x2E, 0x1A24, close_network, NULL, NULL, ZX_MAIN " IX",
             "Sends what is left in the current network channel as the last packet, and reclaims it."),
    IF1_HOOK("IF1 RECEIVE PACKET", 0x2F, 0x1A31, receive_packet, FILE_CHANNEL, "carry:flag failed", ZX_MAIN,
             "Takes the packet with the channel's stations and number, which goes up. Gives up after a moment."),
    IF1_HOOK("IF1 SEND PACKET", 0x30, 0x0DB2, send_packet, FILE_CHANNEL ", A:number 1 for the last packet", NULL,
             ZX_MAIN,
             "Sends the channel's buffer, waiting for the other station unless it is a broadcast. The packet number "
             "goes up."),
    IF1_HOOK("IF1 MAKE VARIABLES", 0x31, 0x19A8, done, NULL, NULL, ZX_MAIN,
             "Makes the interface's variables, as any hook does, and nothing more."),
    IF1_HOOK("IF1 CALL IN SHADOW", 0x32, 0x19A4, call_in_shadow, "A:byte value", NULL, ZX_ALL " IX IY",
             "Calls the address in HD_11 with the shadow ROM paged in."),
};

static const ResumePoint points[] = {
    RESUME_POINT(KEY_TIME_TO_SCAN, key_time_to_scan),
    RESUME_POINT(KEY_SCANNED, key_scanned),
    RESUME_POINT(PRINT_ON_SELECTED, print_on_selected),
    RESUME_POINT(HOOK_DONE, done),
};

const Manager if1_hook_manager = {"hooks", ACCESS_INLINE_BYTE, IF1_PAGE_IN_ERROR, MANAGER_CALLS(calls),
                                  MANAGER_POINTS(points)};
