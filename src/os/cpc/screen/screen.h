/* The screen pack: modes, inks, and the bytes of screen memory. This is what the text and graphics VDUs build on. */
#ifndef OS_CPC_SCREEN_SCREEN_H
#define OS_CPC_SCREEN_SCREEN_H

#include "os/cpc/characters.h"
#include "os/cpc/indirections.h"

extern const Manager cpc_screen_manager;

/* What SCR INITIALISE and SCR RESET do, at once. The kernel must be set up first. */
void cpc_screen_initialise(Guest *guest);
void cpc_screen_reset(Guest *guest);

typedef struct ScreenWorkspace {
    uint16_t mode;
    uint16_t offset;
    uint16_t base;        /* the high byte of the screen's address */
    uint16_t write_jump;  /* a JP to the routine of the write mode */
    uint16_t pixel_masks; /* one for each pixel of a byte; NOWHERE in firmware 1.1 */
    uint16_t second_period, first_period;
    uint16_t second_colours, first_colours; /* hardware colours: the border's, then the pens' */
    uint16_t flash_phase;                   /* which set of colours comes next; 0 for the first */
    uint16_t inks_changed;
    uint16_t flash_count; /* frames left in this phase */
    uint16_t flash_block; /* on the frame flyback list */
    uint16_t offset_mask;
} ScreenWorkspace;

extern const ScreenWorkspace cpc_screen_workspaces[CPC_MODELS];

static inline const ScreenWorkspace *screen_workspace(const Guest *guest)
{
    return &cpc_screen_workspaces[guest->model];
}

/* ---- Addresses. The 16K are eight blocks, one for each line of a row of characters. Each block is a ring. ---- */

enum {
    SCREEN_ROWS = 25,
    SCREEN_LINES = 200,
    LINES_PER_ROW = 8,
    BYTES_PER_LINE = 80,
    SCREEN_BLOCK_SIZE = 0x800,
    SCREEN_SIZE = 0x4000,
    SCREEN_MODES = 3,
};

typedef struct Screen {
    int mode; /* 0 to 2, whatever the workspace holds */
    int base;
    int offset;
} Screen;

static inline int screen_mode(const Guest *guest)
{
    return min_int(peek_ram(guest, screen_workspace(guest)->mode), SCREEN_MODES - 1);
}

static inline Screen current_screen(const Guest *guest)
{
    const ScreenWorkspace *workspace = screen_workspace(guest);
    return (Screen){screen_mode(guest), make_word(peek_ram(guest, workspace->base), 0),
                    peek_ram_word(guest, workspace->offset)};
}

static inline int bytes_per_character(int mode)
{
    return 4 >> mode;
}

static inline int pixels_per_byte(int mode)
{
    return 2 << mode;
}

static inline int screen_last_column(int mode)
{
    return BYTES_PER_LINE / bytes_per_character(mode) - 1;
}

/* `line` counts from the top. */
static inline int screen_byte_address(const Screen *screen, int byte, int line)
{
    const unsigned row = (unsigned)line / LINES_PER_ROW, block = (unsigned)line % LINES_PER_ROW;
    const unsigned place = ((unsigned)(screen->offset + byte) + row * BYTES_PER_LINE) % SCREEN_BLOCK_SIZE;
    return screen->base + (int)(block * SCREEN_BLOCK_SIZE + place);
}

static inline int screen_cell_address(const Screen *screen, int column, int row)
{
    return screen_byte_address(screen, column * bytes_per_character(screen->mode), row * LINES_PER_ROW);
}

/* In base coordinates: pixels from the bottom left. */
static inline int screen_pixel_address(const Screen *screen, int x, int y)
{
    return screen_byte_address(screen, to_word(x) >> (screen->mode + 1), to_word(SCREEN_LINES - 1 - y));
}

static inline int screen_step_bytes(int address, int bytes)
{
    return (address & ~(SCREEN_BLOCK_SIZE - 1)) | ((address + bytes) & (SCREEN_BLOCK_SIZE - 1));
}

static inline int screen_next_line(int address)
{
    const int below = address + SCREEN_BLOCK_SIZE;
    return below % SCREEN_SIZE >= SCREEN_BLOCK_SIZE ? below : screen_step_bytes(below - SCREEN_SIZE, BYTES_PER_LINE);
}

/* ---- Pixels. An ink is a pen encoded for every pixel of a byte; a mask picks the bits of some of them. ---- */

static inline int screen_pixel_mask(int mode, int x)
{
    static const uint8_t leftmost[SCREEN_MODES] = {0xAA, 0x88, 0x80};
    return leftmost[mode] >> (x & (pixels_per_byte(mode) - 1));
}

/* The mask of the pixels of one byte whose bits are set in the low end of `pattern`. */
static inline int screen_pattern_mask(int mode, int pattern)
{
    static const uint8_t repeats[SCREEN_MODES] = {0x55, 0x11, 0x01};
    return (pattern & ((1 << pixels_per_byte(mode)) - 1)) * repeats[mode];
}

/* The mask of `count` pixels from x, which must all be in one byte. */
static inline int screen_span_mask(int mode, int x, int count)
{
    const int after = pixels_per_byte(mode) - (x & (pixels_per_byte(mode) - 1)) - count;
    return screen_pattern_mask(mode, ((1 << count) - 1) << after);
}

/* The mask of one of the bytes that show a row of a character's matrix. */
static inline int screen_matrix_mask(int mode, int matrix_row, int byte)
{
    return screen_pattern_mask(mode, matrix_row >> (CPC_MATRIX_SIZE - (byte + 1) * pixels_per_byte(mode)));
}

int cpc_screen_encode(int mode, int pen);
/* The pen of a byte's leftmost pixel. */
int cpc_screen_decode(int mode, int ink);

/* The first four are as SCR ACCESS numbers them. */
typedef enum WriteMode { WRITE_FORCE, WRITE_XOR, WRITE_AND, WRITE_OR, WRITE_PATCHED } WriteMode;

/* What a call of SCR WRITE would do. */
WriteMode cpc_screen_write_mode(const Guest *guest);
void cpc_screen_set_write_mode(Guest *guest, int mode);

static inline void screen_write(Guest *guest, WriteMode mode, int address, int ink, int mask)
{
    const int old = peek_ram(guest, address);
    const int mixed = mode == WRITE_FORCE ? ink
                      : mode == WRITE_XOR ? old ^ ink
                      : mode == WRITE_AND ? old & ink
                                          : old | ink;
    poke(guest, address, (old & ~mask) | (mixed & mask));
}

/* For WRITE_PATCHED. Changes BC and HL. */
static inline Step screen_call_write(Guest *guest, int address, int ink, int mask, int resume)
{
    guest->hl = to_word(address);
    guest->bc = make_word(ink, mask);
    return call(guest, IND_SCR_WRITE, resume);
}

/* Drawing that a person can watch lets time pass whenever it owes this much. With turbo it never does. */
static inline bool screen_slice_is_over(const Guest *guest)
{
    return guest->debt >= MICROSECONDS(2000);
}

/* ---- Boxes. These charge their time. ---- */

/* In physical character cells, edges included. */
typedef struct CellBox {
    int left, top, right, bottom;
} CellBox;

/* As the firmware passes a box: H left, L top, D right, E bottom. */
static inline CellBox box_in_registers(const Guest *guest)
{
    return (CellBox){guest->h, guest->l, guest->d, guest->e};
}

static inline void put_box_in_registers(Guest *guest, CellBox box)
{
    guest->hl = make_word(box.left, box.top);
    guest->de = make_word(box.right, box.bottom);
}

/* These two leave the registers as the original does: HL below the box, D its width in bytes, E 0 and C the ink. */
void cpc_screen_flood(Guest *guest, int address, int bytes, int lines, int ink);
void cpc_screen_fill_cells(Guest *guest, CellBox box, int ink);

void cpc_screen_invert_cell(Guest *guest, int column, int row, int bits);
/* Which pixels of a cell have an ink. */
void cpc_screen_repack(Guest *guest, int column, int row, int ink, uint8_t matrix[CPC_MATRIX_SIZE]);

/* Routines that the VDUs end in, with the registers of their entries. */
Step cpc_scr_hw_roll(Guest *guest);
Step cpc_scr_sw_roll(Guest *guest);
Step cpc_scr_read(Guest *guest);
Step cpc_scr_set_ink(Guest *guest);
Step cpc_scr_set_border(Guest *guest);

#endif
