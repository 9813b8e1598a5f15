/* Where CP/M keeps things. Routines reach the system's blocks without paging them in, and lay structs of bytes over
 * their workspace. Saved states hold these, so fields are only ever added at the end. */
#ifndef OS_PCW_MEMORY_H
#define OS_PCW_MEMORY_H

#include "guest/calls.h"
#include "os/pcw/services.h"

enum { BLOCK_XBIOS = 0, BLOCK_SCREEN_END = 2, BLOCK_BDOS = 3, BLOCK_TPA = 4, BLOCK_COMMON = 7, BLOCK_CCP = 8 };
enum { BLOCK_MEMORY_DISC = 9, BANK_SYSTEM = 0, BANK_TPA = 1 };

/* The banked part, from the start of RAM. */
enum {
    BIOS_WORKSPACE = 0x0400,
    DRIVES_WORKSPACE = 0x0420,
    DRIVER_WORKSPACE = 0x0440,
    RELAY_WORKSPACE = 0x0470,
    TERMINAL_WORKSPACE = 0x0480,
    KEYBOARD_WORKSPACE = 0x0500,
    SYSTEM_WORKSPACE_END = 0x0800,
    SECTOR_BUFFER = 0x1000,
    SCREEN_START = 0x5930,
    ROLLER_RAM = 0xB600,
    CHARACTER_MATRICES = 0xB800,
    BDOS_WORKSPACE = BLOCK_BDOS * PCW_BLOCK_SIZE,
    FILES_WORKSPACE = BDOS_WORKSPACE + 0x0100,
    ALLOCATION_VECTOR = BDOS_WORKSPACE + 0x1000,
    CONSOLE_WORKSPACE = BDOS_WORKSPACE + 0x1400,
    EDITOR_WORKSPACE = BDOS_WORKSPACE + 0x2800,
    BDOS_WORKSPACE_END = BDOS_WORKSPACE + 0x3000,
    CCP_WORKSPACE = BLOCK_CCP * PCW_BLOCK_SIZE,
    SUBMIT_WORKSPACE = CCP_WORKSPACE + 0x0400,
    CCP_WORKSPACE_CLEARED = 0x0600,
};

/* Page zero and the TPA. */
enum {
    WARM_BOOT_VECTOR = 0x0000,
    BDOS_VECTOR = 0x0005,
    INTERRUPT_VECTOR = 0x0038,
    PROGRAM_DRIVE = 0x0050,
    PASSWORD_POINTERS = 0x0051,
    FIRST_FCB = 0x005C,
    SECOND_FCB = 0x006C,
    DEFAULT_DMA = 0x0080,
    TPA_START = 0x0100,
    COMMON_BASE = 0xC000,
    LOADER_PAGE = 0xF300,
    PROGRAM_STACK = 0xF600,
};

/* The resident part, in common memory. */
enum {
    BDOS_PAGE = 0xF600,
    BDOS_ENTRY = 0xF606,
    CCP_DMA = 0xF680,
    CCP_TEXT = 0xF700,
    CCP_LINE = 0xF800,
    CCP_TEXT_BLOCK = 0xF900,
    RESIDENT_STACKS = 0xF910,
    CCP_STACK = 0xF980,
    BDOS_STACK = 0xFA70,
    BIOS_STACK = 0xFB60,
    BDOS_DEVICE_JUMPS = 0xFB68,
    BDOS_ADDRESS = 0xFB98, /* SUBMIT and GET find the BDOS here, past any RSXs */
    SCB = 0xFB9C,
    BIOS_JUMPBLOCK = 0xFC00,
    DRIVE_TABLE = 0xFD40,
    DEVICE_TABLE = 0xFD60,
    DISC_HEADERS = 0xFD80,
    DISC_PARAMETERS = 0xFE00,
    FDC_RESULTS = 0xFE80,
    CURRENT_BANK = 0xFEA0,
};

/* Routines in common memory. Their addresses lie on stacks in saved states, and never change. */
enum {
    BDOS_GATE = 0xF610,
    BDOS_DISPATCH = 0xF611,
    BDOS_EXIT = 0xF612,
    BDOS_RETURN_NOTHING = 0xF613,
    BDOS_RETURN_A = 0xF614,
    BDOS_RETURN_STACKED = 0xF615,
    BDOS_ERROR_SHOWN = 0xF616,
    BDOS_BIOS_CALLED = 0xF617,
    BDOS_CLOCK_READ = 0xF618,
    CONSOLE_FLUSH = 0xF620,
    CONSOLE_SENT = 0xF621,
    CONSOLE_PAUSED = 0xF622,
    CONSOLE_INPUT_READ = 0xF624,
    CONSOLE_STATUS_KNOWN = 0xF625,
    CONSOLE_STATUS_READ = 0xF626,
    CONSOLE_DIRECT_KNOWN = 0xF627,
    CONSOLE_STRING_MORE = 0xF628,
    CONSOLE_BLOCK_MORE = 0xF629,
    CONSOLE_LIST_MORE = 0xF62A,
    CONSOLE_INPUT_AGAIN = 0xF62B,
    EDITOR_WAIT = 0xF630,
    EDITOR_KEY = 0xF631,
    EDITOR_ABORT = 0xF632,
    LOADER_PREPARED = 0xF638,
    CCP_WARM_START = 0xF640,
    CCP_PROMPT = 0xF641,
    CCP_READ_LINE = 0xF642,
    CCP_LINE_READ = 0xF643,
    CCP_LINE_ECHOED = 0xF644,
    CCP_EXECUTE = 0xF645,
    CCP_JOB_STEP = 0xF646,
    CCP_JOB_ASK = 0xF647,
    CCP_JOB_ANSWERED = 0xF648,
    CCP_COMMAND_DONE = 0xF649,
    CCP_COLD_START = 0xF64A,
    CCP_CANNOT_LOAD = 0xF64B,
    RELAY_SELECTED = 0xF650,
    RELAY_TRACK_SET = 0xF651,
    RELAY_TRANSLATED = 0xF652,
    RELAY_SECTOR_SET = 0xF653,
    RELAY_BUFFER_SET = 0xF654,
    RELAY_BANK_SET = 0xF655,
    RELAY_TRANSFERRED = 0xF656,
    COMMON_PAYMENT_POINT = 0xF67F,

    BIOS_WARM_BOOT = 0xFC6F,
    BIOS_TARGETS = 0xFC70, /* plus the entry's number, for all but WBOOT and SELMEM */
    BIOS_LEAVE = 0xFCA0,
    BIOS_AWAIT_KEY = 0xFCA1,
    BIOS_USERF_DONE = 0xFCA2,
    BIOS_INTERRUPT = 0xFCA3,
    BIOS_AWAIT_ANSWER = 0xFCA4,
    BIOS_ENABLE_AND_RETURN = 0xFCB0, /* Z80 code */
    BIOS_JUMP_TO_HL = 0xFCB2,        /* Z80 code */
    BIOS_MEMORY_MANAGER = 0xFD21,
};

/* Routines in block 0. */
enum {
    XBIOS_JUMPBLOCK = 0x0080,
    XBIOS_TARGETS = 0x0100, /* plus the entry's address */
    XBIOS_SCREEN_ROUTINE_DONE = 0x0200,
    XBIOS_FDC_STEP = 0x0201,
    XBIOS_FDC_DONE = 0x0202,
    XBIOS_SEEK_POLL = 0x0203,
    XBIOS_SEEK_CHECK = 0x0204,
    XBIOS_PAYMENT_POINT = 0x02FF,
};

/* Offsets in the system control block. */
enum {
    SCB_VERSION = 0x05,
    SCB_RETURN_CODE = 0x10,
    SCB_CCP_DRIVE = 0x13,
    SCB_CCP_USER = 0x14,
    SCB_CHAIN_FLAGS = 0x17,
    SCB_CCP_FLAGS = 0x18,
    SCB_START_FLAGS = 0x19,
    SCB_CONSOLE_WIDTH = 0x1A,
    SCB_CONSOLE_COLUMN = 0x1B,
    SCB_PAGE_LENGTH = 0x1C,
    SCB_CONSOLE_INPUT_DEVICES = 0x22,
    SCB_CONSOLE_OUTPUT_DEVICES = 0x24,
    SCB_AUXILIARY_INPUT_DEVICES = 0x26,
    SCB_AUXILIARY_OUTPUT_DEVICES = 0x28,
    SCB_LIST_DEVICES = 0x2A,
    SCB_PAGE_MODE = 0x2C,
    SCB_DEFAULT_PAGE_MODE = 0x2D,
    SCB_BACKSPACE_ECHOES = 0x2E,
    SCB_DELETE_BACKSPACES = 0x2F,
    SCB_CONSOLE_MODE = 0x33,
    SCB_SPARE_BUFFER = 0x35,
    SCB_DELIMITER = 0x37,
    SCB_PRINTER_ECHO = 0x38,
    SCB_ADDRESS = 0x3A,
    SCB_DMA = 0x3C,
    SCB_DRIVE = 0x3E,
    SCB_FUNCTION = 0x43,
    SCB_USER = 0x44,
    SCB_MULTI_SECTOR_COUNT = 0x4A,
    SCB_ERROR_MODE = 0x4B,
    SCB_SEARCH_CHAIN = 0x4C,
    SCB_TEMPORARY_DRIVE = 0x50,
    SCB_ERROR_DRIVE = 0x51,
    SCB_MESSAGE_FLAGS = 0x57,
    SCB_DATE = 0x58,
    SCB_HOUR = 0x5A,
    SCB_MINUTE = 0x5B,
    SCB_SECOND = 0x5C,
    SCB_COMMON_BASE = 0x5D,
    SCB_TOP_OF_TPA = 0x62,
    SCB_SIZE = 0x64,
};

enum { CHAIN_KEEP_EXTENSIONS = 0x02, CHAIN_KEEP_DRIVE = 0x40, CHAIN_PENDING = 0x80 };
enum {
    CCP_READING = 0xA0,
    CCP_FED_BY_RSX = 0x40,
    START_DONE = 0x02
}; /* the RSXs of SUBMIT, GET and PUT look at these */
enum { RETURN_FAILURE = 0xFF00, RETURN_BDOS_ERROR = 0xFFFD, RETURN_CONTROL_C = 0xFFFE };

enum { OPCODE_JP = 0xC3, OPCODE_RET = 0xC9, OPCODE_CALL = 0xCD, JUMP_SIZE = 3 };

enum { ASCII_BEL = 7, ASCII_ESC = 0x1B, ASCII_DEL = 0x7F };
#define CONTROL(letter) ((letter) - '@')

/* A byte counted from the start of RAM, within the first 256K. */
static inline void *pcw_physical(const Guest *guest, int address)
{
    return pcw_services(guest)->memory + address;
}

static inline uint8_t *pcw_common(const Guest *guest, int address)
{
    return pcw_physical(guest, BLOCK_COMMON * PCW_BLOCK_SIZE + address - COMMON_BASE);
}

static inline uint8_t *pcw_scb(const Guest *guest)
{
    return pcw_common(guest, SCB);
}

static inline void store_jump(uint8_t *at, int target)
{
    at[0] = OPCODE_JP;
    store_le16(at + 1, target);
}

/* A byte as a bank sees it. */
uint8_t *pcw_banked(const Guest *guest, int bank, int address);
/* Pages a bank in, and notes its number. */
void pcw_select_bank(Guest *guest, int bank);

/* Programs leave the system very little stack. These move to one of its own, unless one is in use, and back. */
void pcw_enter_system_stack(Guest *guest);
bool pcw_on_system_stack(const Guest *guest);
/* As `finish`, with the time passing on the system's stack. */
Step pcw_finish(Guest *guest, int t_states);

#endif
