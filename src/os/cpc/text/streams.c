/* The streams and what each keeps: its window, pen and paper, and how it writes. */
#include "os/cpc/text/routines.h"
#include "os/cpc/text/transcript.h"

enum { STREAM_COUNT = 8, LARGEST_STREAM_SIZE = 15, DEFAULT_PEN = 1, DEFAULT_PAPER = 0 };

enum {
    COST_BRIEF = MICROSECONDS(14),
    COST_RESET = MICROSECONDS(730),
    COST_INITIALISE = MICROSECONDS(1520),
    COST_WIN_ENABLE = MICROSECONDS(113),
    COST_GET_WINDOW = MICROSECONDS(20),
    COST_SET_INK = MICROSECONDS(183),
    COST_GET_INK = MICROSECONDS(185),
    COST_SELECT = MICROSECONDS(295),
};

#define WORKSPACE_11(opaque, transparent)                                                                              \
    {                                                                                                                  \
        .stream_number = 0xB6B5, .saved_streams = 0xB6B6, .stream_size = 14, .row = 0xB726, .column = 0xB727,          \
        .windowed = 0xB728, .top = 0xB729, .left = 0xB72A, .bottom = 0xB72B, .right = 0xB72C, .roll_count = 0xB72D,    \
        .cursor_flags = 0xB72E, .vdu_enabled = NOWHERE, .pen = 0xB72F, .paper = 0xB730, .background = 0xB731,          \
        .graphic = 0xB733, .first_user_character = 0xB734, .has_user_matrices = 0xB735, .user_matrices = 0xB736,       \
        .transcript = 0xB753, .control_count = 0xB758, .control_bytes = 0xB759, .control_table = 0xB763,               \
        .opaque_link = (opaque), .transparent_link = (transparent)                                                     \
    }

const TextWorkspace cpc_text_workspaces[CPC_MODELS] = {
    {.stream_number = 0xB20C,
     .saved_streams = 0xB20D,
     .stream_size = 15,
     .row = 0xB285,
     .column = 0xB286,
     .windowed = 0xB287,
     .top = 0xB288,
     .left = 0xB289,
     .bottom = 0xB28A,
     .right = 0xB28B,
     .roll_count = 0xB28C,
     .cursor_flags = 0xB28D,
     .vdu_enabled = 0xB28E,
     .pen = 0xB28F,
     .paper = 0xB290,
     .background = 0xB291,
     .graphic = 0xB293,
     .first_user_character = 0xB294,
     .has_user_matrices = 0xB295,
     .user_matrices = 0xB296,
     .transcript = 0xB2B3,
     .control_count = 0xB2B8,
     .control_bytes = 0xB2B9,
     .control_table = 0xB2C3,
     .opaque_link = 0x1391,
     .transparent_link = 0x139F},
    WORKSPACE_11(0x138E, 0x139C),
    WORKSPACE_11(0x1392, 0x13A0),
};

/* ---- The selected stream works on a copy of its bytes, which begins with the cursor's row ---- */

static int saved_stream(const Guest *guest, int number)
{
    const TextWorkspace *workspace = text_workspace(guest);
    return workspace->saved_streams + number % STREAM_COUNT * workspace->stream_size;
}

static void save_stream(Guest *guest, int number)
{
    move_memory(guest, saved_stream(guest, number), text_workspace(guest)->row, text_workspace(guest)->stream_size);
}

static void load_stream(Guest *guest, int number)
{
    move_memory(guest, text_workspace(guest)->row, saved_stream(guest, number), text_workspace(guest)->stream_size);
}

static int selected_stream(const Guest *guest)
{
    return peek_ram(guest, text_workspace(guest)->stream_number);
}

Step cpc_txt_str_select(Guest *guest)
{
    const int previous = selected_stream(guest), number = guest->a % STREAM_COUNT;
    guest->a = low_byte(previous);
    if (number == previous)
        return finish(guest, COST_BRIEF);
    save_stream(guest, previous);
    load_stream(guest, number);
    poke(guest, text_workspace(guest)->stream_number, number);
    return finish(guest, COST_SELECT);
}

Step cpc_txt_swap_streams(Guest *guest)
{
    const int size = text_workspace(guest)->stream_size;
    uint8_t first[LARGEST_STREAM_SIZE];
    save_stream(guest, selected_stream(guest));
    peek_ram_block(guest, saved_stream(guest, guest->b), first, size);
    move_memory(guest, saved_stream(guest, guest->b), saved_stream(guest, guest->c), size);
    poke_block(guest, saved_stream(guest, guest->c), first, size);
    load_stream(guest, selected_stream(guest));
    return finish(guest, 5 * COST_SELECT / 2);
}

/* ---- Windows ---- */

static CellBox whole_screen(const Guest *guest)
{
    return (CellBox){0, 0, screen_last_column(screen_mode(guest)), SCREEN_ROWS - 1};
}

static void store_window(Guest *guest, CellBox window)
{
    const TextWorkspace *workspace = text_workspace(guest);
    const CellBox screen = whole_screen(guest);
    const bool is_whole = !window.left && !window.top && window.right == screen.right && window.bottom == screen.bottom;
    poke(guest, workspace->windowed, is_whole ? 0 : 0xFF);
    poke(guest, workspace->left, window.left);
    poke(guest, workspace->top, window.top);
    poke(guest, workspace->right, window.right);
    poke(guest, workspace->bottom, window.bottom);
}

Step cpc_txt_win_enable(Guest *guest)
{
    const CellBox screen = whole_screen(guest);
    const int x1 = clamp_int(signed_byte(guest->h), 0, screen.right);
    const int x2 = clamp_int(signed_byte(guest->d), 0, screen.right);
    const int y1 = clamp_int(signed_byte(guest->l), 0, screen.bottom);
    const int y2 = clamp_int(signed_byte(guest->e), 0, screen.bottom);
    const CellBox window = {min_int(x1, x2), min_int(y1, y2), max_int(x1, x2), max_int(y1, y2)};
    store_window(guest, window);
    charge(guest, COST_WIN_ENABLE);
    return cpc_text_move_cursor(guest, (Cell){window.left, window.top});
}

Step cpc_txt_get_window(Guest *guest)
{
    put_box_in_registers(guest, text_window(guest));
    set_flag(guest, FLAG_C, peek_ram(guest, text_workspace(guest)->windowed) != 0);
    return finish(guest, COST_GET_WINDOW);
}

Step cpc_txt_clear_window(Guest *guest)
{
    return cpc_text_hide_cursor(guest, TXT_CLEAR_WINDOW_HIDDEN, cpc_txt_clear_window_hidden);
}

Step cpc_txt_clear_window_hidden(Guest *guest)
{
    const CellBox window = text_window(guest);
    text_store_cursor(guest, (Cell){window.left, window.top});
    cpc_screen_fill_cells(guest, window, peek_ram(guest, text_workspace(guest)->paper));
    cpc_transcript_cleared(guest);
    return cpc_txt_show_cursor(guest);
}

/* ---- Pen and paper. The cursor is an inversion between the two, so it is hidden while they change. ---- */

static Step set_ink(Guest *guest, int variable)
{
    guest->hl = to_word(variable);
    return cpc_text_hide_cursor(guest, TXT_SET_INK_HIDDEN, cpc_txt_set_ink_hidden);
}

Step cpc_txt_set_ink_hidden(Guest *guest)
{
    poke(guest, guest->hl, cpc_screen_encode(screen_mode(guest), guest->a));
    charge(guest, COST_SET_INK);
    return cpc_txt_show_cursor(guest);
}

Step cpc_txt_set_pen(Guest *guest)
{
    return set_ink(guest, text_workspace(guest)->pen);
}

Step cpc_txt_set_paper(Guest *guest)
{
    return set_ink(guest, text_workspace(guest)->paper);
}

static Step get_ink(Guest *guest, int variable)
{
    guest->a = low_byte(cpc_screen_decode(screen_mode(guest), peek_ram(guest, variable)));
    return finish(guest, COST_GET_INK);
}

Step cpc_txt_get_pen(Guest *guest)
{
    return get_ink(guest, text_workspace(guest)->pen);
}

Step cpc_txt_get_paper(Guest *guest)
{
    return get_ink(guest, text_workspace(guest)->paper);
}

static void exchange_inks(Guest *guest)
{
    const TextWorkspace *workspace = text_workspace(guest);
    const int pen = peek_ram(guest, workspace->pen);
    poke(guest, workspace->pen, peek_ram(guest, workspace->paper));
    poke(guest, workspace->paper, pen);
    charge(guest, COST_BRIEF);
}

Step cpc_txt_inverse(Guest *guest)
{
    if (cpc_has_firmware_11(guest))
        return cpc_text_hide_cursor(guest, TXT_INVERSE_HIDDEN, cpc_txt_inverse_hidden);
    exchange_inks(guest);
    return finish(guest, 0);
}

Step cpc_txt_inverse_hidden(Guest *guest)
{
    exchange_inks(guest);
    return cpc_txt_show_cursor(guest);
}

/* ---- Ways of writing ---- */

Step cpc_txt_set_back(Guest *guest)
{
    const TextWorkspace *workspace = text_workspace(guest);
    guest->hl = guest->a ? workspace->transparent_link : workspace->opaque_link;
    poke_word(guest, workspace->background, guest->hl);
    return finish(guest, COST_BRIEF);
}

Step cpc_txt_get_back(Guest *guest)
{
    const TextWorkspace *workspace = text_workspace(guest);
    guest->hl = to_word(peek_ram_word(guest, workspace->background) - workspace->opaque_link);
    guest->a = guest->h | guest->l;
    set_carry_zero(guest, false, guest->a == 0);
    return finish(guest, COST_GET_WINDOW);
}

Step cpc_txt_set_graphic(Guest *guest)
{
    poke(guest, text_workspace(guest)->graphic, guest->a);
    return finish(guest, COST_BRIEF);
}

/* A control code that was half read is dropped. */
static void enable_vdu(Guest *guest, bool enabled)
{
    const TextWorkspace *workspace = text_workspace(guest);
    if (workspace->vdu_enabled == NOWHERE)
        poke_bits(guest, workspace->cursor_flags, VDU_DISABLED, !enabled);
    else
        poke(guest, workspace->vdu_enabled, enabled ? 0xFF : 0);
    poke(guest, workspace->control_count, 0);
}

Step cpc_txt_vdu_enable(Guest *guest)
{
    enable_vdu(guest, true);
    return cpc_txt_cur_enable(guest);
}

Step cpc_txt_vdu_disable(Guest *guest)
{
    enable_vdu(guest, false);
    return cpc_txt_cur_disable(guest);
}

Step cpc_txt_ask_state(Guest *guest)
{
    guest->a = peek_ram(guest, text_workspace(guest)->cursor_flags);
    return finish(guest, COST_BRIEF);
}

/* ---- Starting afresh ---- */

static void reset_stream(Guest *guest, int pen, int paper)
{
    const TextWorkspace *workspace = text_workspace(guest);
    store_window(guest, whole_screen(guest));
    text_store_cursor(guest, (Cell){0, 0});
    poke(guest, workspace->cursor_flags, CURSOR_OFF);
    poke(guest, workspace->pen, cpc_screen_encode(screen_mode(guest), pen));
    poke(guest, workspace->paper, cpc_screen_encode(screen_mode(guest), paper));
    poke_word(guest, workspace->background, workspace->opaque_link);
    poke(guest, workspace->graphic, 0);
    enable_vdu(guest, true);
    cpc_transcript_cleared(guest);
}

void cpc_text_change_mode(Guest *guest, int old_mode)
{
    const TextWorkspace *workspace = text_workspace(guest);
    save_stream(guest, selected_stream(guest));
    for (int number = 0; number < STREAM_COUNT; number++) {
        load_stream(guest, number);
        reset_stream(guest, cpc_screen_decode(old_mode, peek_ram(guest, workspace->pen)),
                     cpc_screen_decode(old_mode, peek_ram(guest, workspace->paper)));
        save_stream(guest, number);
    }
    load_stream(guest, selected_stream(guest));
}

void cpc_text_reset(Guest *guest)
{
    for (int vector = IND_TXT_DRAW_CURSOR; vector <= IND_TXT_OUT_ACTION; vector += VECTOR_SIZE)
        cpc_restore_indirection(guest, vector);
    cpc_text_default_controls(guest);
}

void cpc_text_initialise(Guest *guest)
{
    poke(guest, text_workspace(guest)->has_user_matrices, 0);
    poke(guest, text_workspace(guest)->stream_number, 0);
    reset_stream(guest, DEFAULT_PEN, DEFAULT_PAPER);
    for (int number = 0; number < STREAM_COUNT; number++)
        save_stream(guest, number);
    cpc_text_reset(guest);
}

Step cpc_txt_reset(Guest *guest)
{
    cpc_text_reset(guest);
    return finish(guest, COST_RESET);
}

Step cpc_txt_initialise(Guest *guest)
{
    cpc_text_initialise(guest);
    return finish(guest, COST_RESET + COST_INITIALISE);
}
