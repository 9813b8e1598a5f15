/* The text VDU: eight streams of characters, each with a window and a cursor. */
#ifndef OS_CPC_TEXT_TEXT_H
#define OS_CPC_TEXT_TEXT_H

#include "os/cpc/screen/screen.h"

extern const Manager cpc_text_manager;

/* What TXT INITIALISE and TXT RESET do, at once. The screen pack comes first. */
void cpc_text_initialise(Guest *guest);
void cpc_text_reset(Guest *guest);

typedef struct TextWorkspace {
    uint16_t stream_number;
    uint16_t saved_streams;
    uint16_t stream_size;
    /* The selected stream. Positions are physical. */
    uint16_t row, column;
    uint16_t windowed; /* 0 if the window is the whole screen */
    uint16_t top, left, bottom, right;
    uint16_t roll_count;
    uint16_t cursor_flags;
    uint16_t vdu_enabled; /* NOWHERE in firmware 1.1, which has VDU_DISABLED among the cursor flags */
    uint16_t pen, paper;  /* encoded */
    uint16_t background;  /* one of the two links below */
    uint16_t graphic;
    /* Common to the streams. */
    uint16_t first_user_character, has_user_matrices, user_matrices;
    uint16_t transcript; /* ours, at the end of what the original uses to unpack a matrix */
    uint16_t control_count, control_bytes, control_table;
    /* Values, not variables: the original's addresses for writing a byte of a character. */
    uint16_t opaque_link, transparent_link;
} TextWorkspace;

extern const TextWorkspace cpc_text_workspaces[CPC_MODELS];

enum { CURSOR_DISABLED = 0x01, CURSOR_OFF = 0x02, VDU_DISABLED = 0x80 };

/* Physical: 0, 0 is the screen's top left. */
typedef struct Cell {
    int column, row;
} Cell;

typedef enum Roll { ROLL_NONE, ROLL_UP, ROLL_DOWN } Roll;

static inline const TextWorkspace *text_workspace(const Guest *guest)
{
    return &cpc_text_workspaces[guest->model];
}

static inline CellBox text_window(const Guest *guest)
{
    const TextWorkspace *workspace = text_workspace(guest);
    return (CellBox){peek_ram(guest, workspace->left), peek_ram(guest, workspace->top),
                     peek_ram(guest, workspace->right), peek_ram(guest, workspace->bottom)};
}

/* It may be outside the window until something is printed. */
static inline Cell text_cursor(const Guest *guest)
{
    const TextWorkspace *workspace = text_workspace(guest);
    return (Cell){peek_ram(guest, workspace->column), peek_ram(guest, workspace->row)};
}

static inline void text_store_cursor(Guest *guest, Cell cell)
{
    poke(guest, text_workspace(guest)->column, cell.column);
    poke(guest, text_workspace(guest)->row, cell.row);
}

/* Brings a cell into a window as printing would, and says which roll that needs. */
Roll cpc_text_validate(CellBox window, Cell *cell);
/* Inverts a cell between the pen and the paper, as the cursor does. */
void cpc_text_invert_cell(Guest *guest, Cell cell);
int cpc_text_matrix_address(const Guest *guest, int character);
/* For SCR SET MODE, once the new mode is set. */
void cpc_text_change_mode(Guest *guest, int old_mode);

/* ---- For the line editor. These are subroutines: push a resume point first. ---- */

/* TXT WR CHAR, but that the character stays out of the transcript. */
Step cpc_txt_echo_char(Guest *guest);
Step cpc_txt_output(Guest *guest);
Step cpc_txt_cur_on(Guest *guest);
Step cpc_txt_cur_off(Guest *guest);
/* Brings the cursor, which must be hidden, into the window, and rolls that if need be. Keeps all registers. */
Step cpc_txt_settle_cursor(Guest *guest);

#endif
