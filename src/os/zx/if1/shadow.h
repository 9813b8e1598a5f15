/* What every part of the shadow ROM uses: its variables and reports, and the ways into the main ROM and back.
 *
 * A helper that fails raises its report and returns false; the routine then ends with zx_settled. */
#ifndef OS_ZX_IF1_SHADOW_H
#define OS_ZX_IF1_SHADOW_H

#include "media/zx_header.h"
#include "os/zx/core/memory.h"
#include "os/zx/if1/if1.h"
#include "os/zx/services.h"

/* The variables that lie between the main ROM's and the channels, once the interface has been used. */
enum {
    IF1_FLAGS3 = 0x5CB6,
    IF1_VECTOR = 0x5CB7,
    IF1_SBRT = 0x5CB9,
    IF1_BAUD = 0x5CC3,
    IF1_NTSTAT = 0x5CC5,
    IF1_SER_FL = 0x5CC7, /* 1 if the byte after it has been received and not yet taken */
    IF1_CHADD = 0x5CCB,  /* CH_ADD as the main ROM's error left it */
    IF1_NTDEST = 0x5CCE, /* the header of the last packet received */
    IF1_D_STR1 = 0x5CD6, /* the first specifier: a drive, station or baud rate, */
    IF1_S_STR1 = 0x5CD8, /* a stream, */
    IF1_L_STR1 = 0x5CD9, /* a device's letter, */
    IF1_N_STR1 = 0x5CDA, /* the length of a name */
    IF1_T_STR1 = 0x5CDC, /* and its address */
    IF1_D_STR2 = 0x5CDE, /* the second specifier */
    IF1_HD_00 = 0x5CE6,  /* a file's header, laid out as on a cartridge */
    IF1_HD_11 = 0x5CED,
    IF1_COPIES = 0x5CEF,
    IF1_VARIABLES_END = 0x5CF0,
    IF1_SPECIFIER_SIZE = IF1_D_STR2 - IF1_D_STR1,
    IF1_NOT_GIVEN = 0xFFFF
};

enum { FLAGS3_IN_COMMAND = 0x01, FLAGS3_LOAD = 0x10, FLAGS3_SAVE = 0x20, FLAGS3_MERGE = 0x40, FLAGS3_VERIFY = 0x80 };

typedef enum If1Report {
    IF1_FINISHED,
    IF1_NONSENSE,
    IF1_BAD_STREAM,
    IF1_BAD_DEVICE,
    IF1_BAD_NAME,
    IF1_BAD_DRIVE,
    IF1_BAD_STATION,
    IF1_NO_NAME,
    IF1_NO_STATION,
    IF1_NO_DRIVE,
    IF1_NO_BAUD_RATE,
    IF1_HEADER_MISMATCH,
    IF1_STREAM_OPEN,
    IF1_WRITING_READ_FILE,
    IF1_READING_WRITE_FILE,
    IF1_PROTECTED,
    IF1_FULL,
    IF1_NOT_PRESENT,
    IF1_NOT_FOUND,
    IF1_BAD_HOOK,
    IF1_BAD_CODE,
    IF1_BAD_MERGE,
    IF1_NOT_VERIFIED,
    IF1_WRONG_TYPE,
    IF1_REPORT_COUNT
} If1Report;

/* Where the parts of the shadow ROM enter each other. The first are the first edition's addresses. Resume points of our
 * own lie above its 8K: 2000 reports, 2010 hooks, 2020 channels, 2030 syntax, 2050 commands, 2060 transfers. */
enum {
    IF1_RAISE_ORIGINAL_ERROR = 0x01F0,
    IF1_END_COMMAND = 0x05C1,
    IF1_LOAD = 0x08AF,
    IF1_LOAD_RUN = 0x0A95,
    IF1_TEXT_IN = 0x0B6F,
    IF1_BINARY_IN = 0x0B75,
    IF1_TEXT_OUT = 0x0C3C,
    IF1_BINARY_OUT = 0x0C5A,
    IF1_NETWORK_IN = 0x0D0C,
    IF1_NETWORK_OUT = 0x0D6C,
    IF1_FILE_IN = 0x1122,
    IF1_FILE_OUT = 0x11D8,
    IF1_CATALOGUE = 0x1C58,
    IF1_SAVE = 0x1E7F,
    IF1_AWAIT_INTERRUPT = 0x3FF0,
    IF1_PAYMENT_POINT = 0x3FFF
};

static inline const If1Services *if1_services(const Guest *guest)
{
    return zx_services(guest)->interface1;
}

/* A byte as it would be read with the main ROM paged in. */
static inline uint8_t if1_peek_main(Guest *guest, int address)
{
    return to_word(address) < ZX_DISPLAY ? if1_services(guest)->peek_main_rom(guest, address) : peek(guest, address);
}

/* Pages the shadow ROM out and jumps. */
static inline Step if1_leave(Guest *guest, int address)
{
    push(guest, address);
    return jump(guest, IF1_PAGE_OUT);
}

/* Stacks the way back from the main ROM: a fetch from its error restart, with 0 for the address of the error code. */
static inline void if1_push_way_back(Guest *guest, int resume)
{
    push(guest, resume);
    push(guest, 0);
    push(guest, IF1_PAGE_IN_ERROR);
}

static inline Step if1_call_main(Guest *guest, int address, int resume)
{
    if1_push_way_back(guest, resume);
    return if1_leave(guest, address);
}

Step if1_raise(Guest *guest, If1Report report);
Step if1_raise_main(Guest *guest, ZxReport report);

static inline bool if1_require(Guest *guest, bool condition, If1Report report)
{
    if (!condition)
        if1_raise(guest, report);
    return condition;
}

static inline bool if1_require_main(Guest *guest, bool condition, ZxReport report)
{
    if (!condition)
        if1_raise_main(guest, report);
    return condition;
}

/* Tries again at `resume` in a while, unless BREAK is down. */
Step if1_wait(Guest *guest, int resume);

/* Raises report 4 unless so many bytes are free. */
static inline bool if1_need_room(Guest *guest, int count)
{
    return if1_require_main(guest, count < zx_spare_bytes(guest), REPORT_OUT_OF_MEMORY);
}

/* Takes over a statement that the main ROM has failed on. */
Step if1_retry_statement(Guest *guest);
/* Returns to the address on the stack if the statement ends here and is being run, with A the present character. */
Step if1_check_end(Guest *guest);

/* clang-format off */
#define IF1_HOOK(name, code, address, run, inputs, outputs, corrupts, summary) \
    {name, EVERY_MODEL(code), EVERY_MODEL(address), run, inputs, outputs, corrupts, summary}
/* clang-format on */

extern const Manager if1_hook_manager, if1_restart_manager, if1_channel_manager, if1_syntax_manager,
    if1_command_manager, if1_transfer_manager;

#endif
