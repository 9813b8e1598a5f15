/* The built-in system tells the host what it prints, when it wants a key and when it is at its prompt. For a user's
 * own firmware or BASIC, the machine does so instead, from the calls that it sees through the jumpblock. */
#include "machines/cpc/cpc.h"

#include "os/cpc/characters.h"
#include "os/cpc/graphics/routines.h"
#include "os/cpc/text/routines.h"
#include "os/cpc/text/transcript.h"

enum { LINE_FEED = 10, CARRIAGE_RETURN = 13, NO_CHARACTER = 0xFF, LONGEST_LINE = 255 };
enum { ASCII_BACKSPACE = 8, ASCII_ESCAPE = 0x1B, KEY_DEL = 0x7F, KEY_ESC = 0xFC };

/* BASIC empties its stack on the way to the prompt, so the depth at which a routine is entered tells why it is. */
enum {
    SP_EDITING_COMMAND = 0xBFFA,
    SP_EDITING_FAULTY_LINE = 0xBFF8,
    SP_BEFORE_READY = 0xBFF8,
    SP_BEFORE_ERROR = 0xBFF6,
};

/* The gate array's port, and the upper ROM alone on. */
enum { STATE_OF_BASIC = 0x7F00 | GATE_ARRAY_CONTROL | CONTROL_LOWER_ROM_OFF };

static const struct {
    uint16_t expansion_token; /* 0 unless a key's string is being read */
    uint16_t returned_character;
    uint16_t control_bytes; /* read so far of a control sequence */
} workspaces[CPC_MODELS] = {
    {0xB4DF, 0xB4E0, 0xB2B8},
    {0xB629, 0xB62A, 0xB758},
    {0xB629, 0xB62A, 0xB758},
};

/* ---- The user's firmware ---- */

static int key_for(int32_t character)
{
    switch (character) {
    case '\n': return CARRIAGE_RETURN;
    case ASCII_BACKSPACE: return KEY_DEL;
    case ASCII_ESCAPE: return KEY_ESC;
    default: return character < 0 ? -1 : cpc_character_from_unicode((uint32_t)character);
    }
}

/* Returns from the routine with the host's next character, if the keyboard has none. */
static void answer_with_input(Cpc *cpc, bool waiting)
{
    Guest *guest = &cpc->machine.guest;
    const int key = cpc_key_buffer_empty(cpc) ? key_for(guest_take_input(guest, waiting)) : -1;
    if (key < 0)
        return;
    guest->a = low_byte(key);
    set_flag(guest, FLAG_C, true);
    finish(guest, 0);
}

void cpc_user_firmware_wait_char(Cpc *cpc)
{
    const int model = cpc->machine.guest.model;
    if (cpc->ram[workspaces[model].returned_character] == NO_CHARACTER && !cpc->ram[workspaces[model].expansion_token])
        answer_with_input(cpc, true);
}

void cpc_user_firmware_wait_key(Cpc *cpc)
{
    answer_with_input(cpc, true);
}

void cpc_user_firmware_read_key(Cpc *cpc)
{
    answer_with_input(cpc, false);
}

/* The built-in transcript keeps its place in bytes that the original has a use for, so it only borrows them. */
static void swap_transcript(Cpc *cpc)
{
    uint8_t *place = cpc->ram + text_workspace(&cpc->machine.guest)->transcript;
    for (size_t i = 0; i < sizeof cpc->transcript; i++) {
        const uint8_t byte = place[i];
        place[i] = cpc->transcript[i];
        cpc->transcript[i] = byte;
    }
}

static void transcribe(Cpc *cpc, void (*event)(Guest *guest))
{
    swap_transcript(cpc);
    event(&cpc->machine.guest);
    swap_transcript(cpc);
}

static void character_written(Guest *guest)
{
    cpc_transcript_character(guest, guest->a, (Cell){guest->h, guest->l});
}

static void character_drawn(Guest *guest)
{
    const Point corner = cpc_graphics_cursor(guest);
    cpc_transcript_graphic_character(guest, guest->a, corner.x, corner.y);
}

void cpc_user_firmware_out_action(Cpc *cpc)
{
    const Guest *guest = &cpc->machine.guest;
    if (guest->a == LINE_FEED && !cpc->ram[workspaces[guest->model].control_bytes] && text_vdu_enabled(guest) &&
        !cpc->ram[text_workspace(guest)->graphic])
        transcribe(cpc, cpc_transcript_line_feed);
}

void cpc_user_firmware_write_char(Cpc *cpc)
{
    transcribe(cpc, character_written);
}

void cpc_user_firmware_draw_char(Cpc *cpc)
{
    transcribe(cpc, character_drawn);
}

void cpc_user_firmware_set_cursor(Cpc *cpc)
{
    transcribe(cpc, cpc_transcript_cursor_placed);
}

void cpc_user_firmware_clear(Cpc *cpc)
{
    transcribe(cpc, cpc_transcript_cleared);
}

/* ---- The user's BASIC ---- */

/* A low jump leaves the caller's ROM state under the way back. */
static bool called_by_basic(const Cpc *cpc)
{
    const Guest *guest = &cpc->machine.guest;
    return (stacked(guest, 1) & ~CONTROL_MODE) == STATE_OF_BASIC && stacked(guest, 2) >= UPPER_ROM_START &&
           cpc->rom_selected == 0;
}

/* Where the cursor would roll the screen, the host first has its chance to end the run with the top row still there. */
static void ask_before_rolling(Cpc *cpc)
{
    Guest *guest = &cpc->machine.guest;
    const int returned = workspaces[guest->model].returned_character;
    Cell cursor = text_cursor(guest);
    if (cpc_text_validate(text_window(guest), &cursor) == ROLL_NONE || !cpc_key_buffer_empty(cpc) ||
        cpc->ram[returned] != NO_CHARACTER)
        return;
    const int key = key_for(guest_take_input(guest, true));
    if (key >= 0)
        poke(guest, returned, key);
}

/* The editor shows what its buffer holds, so a command needs only to be put there, with an ENTER to follow. */
void cpc_user_basic_edit(Cpc *cpc)
{
    Guest *guest = &cpc->machine.guest;
    if (!called_by_basic(cpc) || (guest->sp != SP_EDITING_COMMAND && guest->sp != SP_EDITING_FAULTY_LINE))
        return;
    guest_report(guest, EVENT_PROMPT);
    cpc->editing_command = true;
    if (guest->sp != SP_EDITING_COMMAND)
        return;
    uint8_t line[LONGEST_LINE + 1];
    const int length = guest_take_command(guest, line, LONGEST_LINE);
    if (length < 0) {
        ask_before_rolling(cpc);
        return;
    }
    line[length] = 0;
    poke_block(guest, guest->hl, line, length + 1);
    poke(guest, workspaces[guest->model].returned_character, CARRIAGE_RETURN);
}

/* BASIC arms the break key as it starts on a line. */
void cpc_user_basic_arm_break(Cpc *cpc)
{
    if (cpc->editing_command)
        guest_report(&cpc->machine.guest, EVENT_COMMAND);
    cpc->editing_command = false;
}

void cpc_user_basic_enable_vdu(Cpc *cpc)
{
    Guest *guest = &cpc->machine.guest;
    if (!called_by_basic(cpc))
        return;
    if (guest->sp == SP_BEFORE_ERROR)
        guest_report(guest, EVENT_FAILURE);
    if (guest->sp != SP_BEFORE_READY)
        return;
    if (text_cursor(guest).column != text_window(guest).left)
        guest_print(guest, '\n');
    guest_report(guest, EVENT_PROMPT);
}
