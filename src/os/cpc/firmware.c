/* The lower ROM: its managers, and the vectors in RAM that lead to them. */
#include "os/cpc/firmware.h"

#include "os/cpc/cassette/cassette.h"
#include "os/cpc/characters.h"
#include "os/cpc/editor/editor.h"
#include "os/cpc/graphics/graphics.h"
#include "os/cpc/kernel/kernel.h"
#include "os/cpc/keys/keys.h"
#include "os/cpc/machine/machine.h"
#include "os/cpc/maths/maths.h"
#include "os/cpc/screen/screen.h"
#include "os/cpc/sound/sound.h"
#include "os/cpc/text/text.h"

#include <string.h>

enum { LOW_ADDRESS_UPPER_ROM_OFF = 0x8000 };

/* clang-format off */
static const Manager *const managers[] = {
    &cpc_resident_manager, &cpc_events_manager, &cpc_interrupt_manager, &cpc_commands_manager,
    &cpc_keys_manager, &cpc_key_scan_manager, &cpc_key_tables_manager,
    &cpc_text_manager, &cpc_graphics_manager, &cpc_screen_manager,
    &cpc_tape_files_manager, &cpc_tape_blocks_manager, &cpc_tape_records_manager, &cpc_tape_messages_manager,
    &cpc_sound_manager,
    &cpc_start_manager, &cpc_machine_manager, &cpc_printer_manager,
    &cpc_editor_manager, &cpc_maths_manager, &cpc_integers_manager,
    NULL,
};
/* clang-format on */

static void build(Rom *rom)
{
    cpc_kernel_build(rom);
    cpc_keys_build(rom);
    cpc_sound_build(rom);
    cpc_machine_build(rom);
    cpc_font_install(rom);
}

const RomSpec cpc_firmware_rom = {
    .name = "the firmware ROM",
    .slot = "lower",
    .managers = managers,
    .payment_point = 0x3FFF,
    .build = build,
};

int cpc_routine(const Guest *guest, int vector)
{
    for (const Manager *const *manager = managers; *manager; manager++) {
        const SystemCall *row = manager_find_call(*manager, guest->model, vector);
        if (row)
            return row->address[guest->model];
    }
    return NOWHERE;
}

static void write_vector(Guest *guest, int vector, int opcode, int operand)
{
    poke(guest, vector, opcode);
    poke_word(guest, vector + 1, operand);
}

/* The maths pack follows the line editor. It leaves the upper ROM on, so that BASIC can pass constants held there. */
static void restore_entry(Guest *guest, int vector, int address)
{
    if (vector > MOVING_VECTOR(guest, TEXT_INPUT))
        write_vector(guest, vector, OPCODE_FIRM_JUMP, address);
    else
        write_vector(guest, vector, OPCODE_LOW_JUMP, address | LOW_ADDRESS_UPPER_ROM_OFF);
}

void cpc_restore_jumpblock(Guest *guest)
{
    for (const Manager *const *manager = managers; *manager; manager++) {
        for (size_t i = 0; i < (*manager)->call_count; i++) {
            const SystemCall *row = &(*manager)->calls[i];
            const int vector = row->vector[guest->model];
            if (vector >= JUMPBLOCK_START && vector < INDIRECTIONS_START)
                restore_entry(guest, vector, row->address[guest->model]);
        }
    }
}

void cpc_restore_indirection(Guest *guest, int vector)
{
    const int address = cpc_routine(guest, vector);
    if (address != NOWHERE)
        write_vector(guest, vector, OPCODE_JP, address);
}

Step cpc_call_message(Guest *guest, int printer, int resume)
{
    push(guest, resume);
    push(guest, 0);
    return jump(guest, printer);
}

Step cpc_continue_message(Guest *guest, const char *text, int printer)
{
    const size_t position = pop(guest);
    const int routine = cpc_routine(guest, TXT_OUTPUT);
    if (position >= strlen(text) || routine == NOWHERE)
        return finish(guest, 0);
    push(guest, (int)position + 1);
    guest->a = (uint8_t)text[position];
    return call(guest, routine, printer);
}
