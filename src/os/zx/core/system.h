/* What every part of the Spectrum's system uses: flags, errors, and the rows of the call table.
 *
 * A helper that fails raises its report and returns. Only the first report counts, and the steps below leave it
 * standing, so a routine need only look at zx_raised before it does something that must not follow an error. */
#ifndef OS_ZX_CORE_SYSTEM_H
#define OS_ZX_CORE_SYSTEM_H

#include "guest/calls.h"
#include "os/zx/core/costs.h"
#include "os/zx/entries.h"
#include "os/zx/text/codes.h"
#include "os/zx/variables.h"

typedef enum ZxReport {
    REPORT_OK,
    REPORT_NEXT_WITHOUT_FOR,
    REPORT_VARIABLE_NOT_FOUND,
    REPORT_SUBSCRIPT,
    REPORT_OUT_OF_MEMORY,
    REPORT_OUT_OF_SCREEN,
    REPORT_NUMBER_TOO_BIG,
    REPORT_RETURN_WITHOUT_GO_SUB,
    REPORT_END_OF_FILE,
    REPORT_STOP,
    REPORT_INVALID_ARGUMENT,
    REPORT_OUT_OF_RANGE,
    REPORT_NONSENSE,
    REPORT_BREAK_REPEATS,
    REPORT_OUT_OF_DATA,
    REPORT_FILE_NAME,
    REPORT_NO_ROOM_FOR_LINE,
    REPORT_STOP_IN_INPUT,
    REPORT_FOR_WITHOUT_NEXT,
    REPORT_IO_DEVICE,
    REPORT_COLOUR,
    REPORT_BREAK,
    REPORT_RAMTOP,
    REPORT_STATEMENT_LOST,
    REPORT_STREAM,
    REPORT_FN_WITHOUT_DEF,
    REPORT_PARAMETER,
    REPORT_TAPE,
    ZX_REPORT_COUNT
} ZxReport;

/* Guest.model. */
enum { ZX_MODEL_48K, ZX_MODEL_128K };

enum { ZX_NO_ERROR = 0xFF, ZX_RAISER_SIZE = 2, ZX_ULA_PORT = 0xFE, ZX_ADDRESSES = 0x10000 };

/* clang-format off */
#define ZX_CALL(name, address, run, inputs, outputs, corrupts, summary) \
    {name, EVERY_MODEL(address), EVERY_MODEL(address), run, inputs, outputs, corrupts, summary}
/* An inner address of the original that programs enter. */
#define ZX_ENTRY(name, address, run) {name, EVERY_MODEL(address), run}
/* clang-format on */

#define ZX_MAIN "AF BC DE HL"
/* What a routine that runs BASIC or the calculator may leave undefined. */
#define ZX_ALL "AF BC DE HL AF' BC' DE'"

static inline bool zx_test(const Guest *guest, int variable, int mask)
{
    return (peek(guest, variable) & mask) != 0;
}

static inline void zx_set(Guest *guest, int variable, int mask)
{
    poke_bits(guest, variable, mask, true);
}

static inline void zx_clear(Guest *guest, int variable, int mask)
{
    poke_bits(guest, variable, mask, false);
}

/* False while syntax is being checked. */
static inline bool zx_running(const Guest *guest)
{
    return zx_test(guest, ZX_FLAGS, ZX_FLAGS_RUNNING);
}

/* For code that also checks syntax, which takes no time, so that a long listing is entered at once. */
static inline void zx_charge(Guest *guest, int t_states)
{
    enum { TURBO_SHARE = 1024 }; /* a long scan must still move the clock, or a run could take the host hours */
    if (zx_running(guest))
        delay(guest, guest->turbo ? t_states / TURBO_SHARE : t_states);
}

static inline bool zx_raised(const Guest *guest)
{
    return guest->pc >= ZX_RAISERS && guest->pc < ZX_RAISERS + ZX_RAISER_SIZE * ZX_REPORT_COUNT;
}

/* Ends a routine whose helper has already said where control goes. */
static inline Step zx_settled(Guest *guest)
{
    return jump(guest, guest->pc);
}

static inline Step zx_jump(Guest *guest, int address)
{
    return zx_raised(guest) ? zx_settled(guest) : jump(guest, address);
}

static inline Step zx_raise(Guest *guest, ZxReport report)
{
    return zx_jump(guest, ZX_RAISERS + ZX_RAISER_SIZE * (int)report);
}

/* Raises a report unless `condition` holds. Returns whether all is still well. */
static inline bool zx_require(Guest *guest, bool condition, ZxReport report)
{
    if (!condition)
        zx_raise(guest, report);
    return !zx_raised(guest);
}

static inline Step zx_call(Guest *guest, int address, int resume)
{
    return zx_raised(guest) ? zx_settled(guest) : call(guest, address, resume);
}

static inline Step zx_finish(Guest *guest, int t_states)
{
    return zx_raised(guest) ? zx_settled(guest) : finish(guest, t_states);
}

/* Has errors come to `handler`, with the old ERR_SP on top of the stack. */
static inline void zx_trap_errors(Guest *guest, int handler)
{
    push(guest, peek_word(guest, ZX_ERR_SP));
    push(guest, handler);
    poke_word(guest, ZX_ERR_SP, guest->sp);
}

static inline int zx_error_handler(const Guest *guest)
{
    return peek_word(guest, peek_word(guest, ZX_ERR_SP));
}

static inline int zx_border_colour(const Guest *guest)
{
    return peek(guest, ZX_BORDCR) >> 3 & 7;
}

static inline bool zx_error_pending(const Guest *guest)
{
    return !zx_test(guest, ZX_ERR_NR, 0x80);
}

extern const Manager zx_restart_manager, zx_memory_manager, zx_start_manager, zx_keyboard_manager, zx_key_input_manager,
    zx_display_manager, zx_colour_manager, zx_output_manager, zx_printer_manager, zx_pixel_manager, zx_curve_manager,
    zx_beeper_manager, zx_channel_manager, zx_message_manager, zx_stack_manager, zx_calculator_manager,
    zx_saver_manager, zx_loader_manager, zx_file_manager, zx_tape_command_manager, zx_scanner_manager,
    zx_program_manager, zx_assignment_manager, zx_subscript_manager, zx_evaluator_manager, zx_function_manager,
    zx_statement_manager, zx_flow_manager, zx_data_manager, zx_command_manager, zx_print_manager, zx_input_manager,
    zx_editor_manager, zx_lister_manager, zx_prompt_manager;

#endif
