/* The colours of the pens and the border. They reach the hardware at frame flyback, by an event that also flashes. */
#include "os/cpc/kernel/kernel.h"
#include "os/cpc/machine/machine.h"
#include "os/cpc/screen/routines.h"

enum { COLOUR_COUNT = 32, PEN_COUNT = 16, BORDER_SLOT = 0, FIRST_PEN_SLOT = 1, DEFAULT_FLASH_PERIOD = 10 };

enum {
    COST_SET_INK = MICROSECONDS(85),
    COST_GET_INK = MICROSECONDS(150),
    COST_FLASHING = MICROSECONDS(8),
    COST_FLASH_EVENT = MICROSECONDS(30),
    COST_SEND_INKS = MICROSECONDS(580),
};

/* The firmware numbers colours by their brightness on a green screen. */
static const uint8_t hardware_colours[COLOUR_COUNT] = {
    0x14, 0x04, 0x15, 0x1C, 0x18, 0x1D, 0x0C, 0x05, 0x0D, 0x16, 0x06, 0x17, 0x1E, 0x00, 0x1F, 0x0E,
    0x07, 0x0F, 0x12, 0x02, 0x13, 0x1A, 0x19, 0x1B, 0x0A, 0x03, 0x0B, 0x01, 0x08, 0x09, 0x10, 0x11,
};

static int firmware_colour(int hardware_colour)
{
    int colour = 0;
    while (hardware_colours[colour] != hardware_colour % COLOUR_COUNT)
        colour++;
    return colour;
}

static void set_colours(Guest *guest, int slot, int first, int second)
{
    const ScreenWorkspace *workspace = screen_workspace(guest);
    poke(guest, workspace->first_colours + slot, hardware_colours[first % COLOUR_COUNT]);
    poke(guest, workspace->second_colours + slot, hardware_colours[second % COLOUR_COUNT]);
    poke(guest, workspace->inks_changed, 0xFF);
}

void cpc_screen_default_inks(Guest *guest)
{
    static const uint8_t first[1 + PEN_COUNT] = {1, 1, 24, 20, 6, 26, 0, 2, 8, 10, 12, 14, 16, 18, 22, 24, 16};
    static const uint8_t second[1 + PEN_COUNT] = {1, 1, 24, 20, 6, 26, 0, 2, 8, 10, 12, 14, 16, 18, 22, 1, 11};
    const ScreenWorkspace *workspace = screen_workspace(guest);
    for (int slot = 0; slot <= PEN_COUNT; slot++)
        set_colours(guest, slot, first[slot], second[slot]);
    poke(guest, workspace->first_period, DEFAULT_FLASH_PERIOD);
    poke(guest, workspace->second_period, DEFAULT_FLASH_PERIOD);
    poke(guest, workspace->flash_phase, 0);
}

static int phase_colours(const Guest *guest)
{
    const ScreenWorkspace *workspace = screen_workspace(guest);
    return peek_ram(guest, workspace->flash_phase) ? workspace->second_colours : workspace->first_colours;
}

static void send_inks(Guest *guest)
{
    cpc_machine_set_inks(guest, phase_colours(guest));
    poke(guest, screen_workspace(guest)->inks_changed, 0);
    charge(guest, COST_SEND_INKS);
}

static void begin_phase(Guest *guest)
{
    const ScreenWorkspace *workspace = screen_workspace(guest);
    const int phase = peek_ram(guest, workspace->flash_phase);
    poke(guest, workspace->flash_count, peek_ram(guest, phase ? workspace->second_period : workspace->first_period));
    send_inks(guest);
    poke(guest, workspace->flash_phase, ~phase);
}

Step cpc_scr_flash_event(Guest *guest)
{
    const ScreenWorkspace *workspace = screen_workspace(guest);
    const int count = low_byte(peek_ram(guest, workspace->flash_count) - 1);
    poke(guest, workspace->flash_count, count);
    if (count == 0)
        begin_phase(guest);
    else if (peek_ram(guest, workspace->inks_changed))
        send_inks(guest);
    return finish(guest, COST_FLASH_EVENT);
}

void cpc_screen_hide_inks(Guest *guest)
{
    cpc_kernel_delete_frame_flyback(guest, screen_workspace(guest)->flash_block);
    cpc_machine_clear_inks(guest, phase_colours(guest));
}

void cpc_screen_show_inks(Guest *guest)
{
    const int block = screen_workspace(guest)->flash_block;
    cpc_kernel_delete_frame_flyback(guest, block);
    begin_phase(guest);
    cpc_kernel_init_event(guest, block + TIMER_BLOCK_EVENT, CLASS_ASYNCHRONOUS | CLASS_NEAR, 0,
                          cpc_address_of(guest, &cpc_screen_manager, cpc_scr_flash_event));
    cpc_kernel_add_frame_flyback(guest, block);
}

/* Dinamic's games find the colour tables from the DE that the original happens to leave. */
static Step set_from_registers(Guest *guest, int slot)
{
    set_colours(guest, slot, guest->b, guest->c);
    guest->hl = to_word(screen_workspace(guest)->first_colours + slot);
    guest->de = to_word(screen_workspace(guest)->second_colours + slot);
    guest->bc = make_word(peek_ram(guest, guest->hl), peek_ram(guest, guest->de));
    guest->a = 0xFF;
    set_carry_zero(guest, true, false);
    return finish(guest, COST_SET_INK);
}

Step cpc_scr_set_ink(Guest *guest)
{
    return set_from_registers(guest, FIRST_PEN_SLOT + guest->a % PEN_COUNT);
}

Step cpc_scr_set_border(Guest *guest)
{
    return set_from_registers(guest, BORDER_SLOT);
}

static Step get_colours(Guest *guest, int slot)
{
    const ScreenWorkspace *workspace = screen_workspace(guest);
    guest->bc = make_word(firmware_colour(peek_ram(guest, workspace->first_colours + slot)),
                          firmware_colour(peek_ram(guest, workspace->second_colours + slot)));
    return finish(guest, COST_GET_INK);
}

Step cpc_scr_get_ink(Guest *guest)
{
    return get_colours(guest, FIRST_PEN_SLOT + guest->a % PEN_COUNT);
}

Step cpc_scr_get_border(Guest *guest)
{
    return get_colours(guest, BORDER_SLOT);
}

Step cpc_scr_set_flashing(Guest *guest)
{
    poke(guest, screen_workspace(guest)->first_period, guest->h);
    poke(guest, screen_workspace(guest)->second_period, guest->l);
    return finish(guest, COST_FLASHING);
}

Step cpc_scr_get_flashing(Guest *guest)
{
    guest->h = peek_ram(guest, screen_workspace(guest)->first_period);
    guest->l = peek_ram(guest, screen_workspace(guest)->second_period);
    return finish(guest, COST_FLASHING);
}
