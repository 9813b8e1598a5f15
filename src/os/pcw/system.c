/* The managers, and the cold start. */
#include "os/pcw/system.h"

#include "os/pcw/bdos/bdos.h"
#include "os/pcw/bios/drives.h"
#include "os/pcw/bios/xbios.h"
#include "os/pcw/ccp/ccp.h"
#include "os/pcw/keyboard/keyboard.h"
#include "os/pcw/loader.h"
#include "os/pcw/terminal/terminal.h"

#include <string.h>

enum { OPCODE_EI = 0xFB, OPCODE_JP_HL = 0xE9, PAGE_ZERO_SIZE = 0x100 };

static const Manager *const xbios_managers[] = {&pcw_sector_manager,   &pcw_controller_manager, &pcw_terminal_manager,
                                                &pcw_keyboard_manager, &pcw_xbios_manager,      NULL};

static const Manager *const resident_managers[] = {&pcw_console_manager,   &pcw_editor_manager,
                                                   &pcw_files_manager,     &pcw_discs_manager,
                                                   &pcw_program_manager,   &pcw_loader_manager,
                                                   &pcw_gate_manager,      &pcw_ccp_manager,
                                                   &pcw_bios_manager,      &pcw_devices_manager,
                                                   &pcw_bios_disc_manager, &pcw_question_manager,
                                                   &pcw_relay_manager,     NULL};

const RomSpec pcw_xbios_code = {"the extended BIOS", NULL, xbios_managers, XBIOS_PAYMENT_POINT, .resident = true};
const RomSpec pcw_resident_code = {"CP/M", NULL, resident_managers, COMMON_PAYMENT_POINT, .resident = true};

/* `block` is the one that holds the managers' vectors. */
static void write_jumpblock(const Guest *guest, const Manager *const *managers, uint8_t *block)
{
    for (; *managers; managers++)
        for (size_t i = 0; (*managers)->access != ACCESS_NUMBER_IN_C && i < (*managers)->call_count; i++) {
            const SystemCall *row = &(*managers)->calls[i];
            store_jump(block + (row->vector[guest->model] & Z80_PAGE_MASK), row->address[guest->model]);
        }
}

static void write_code(Guest *guest)
{
    uint8_t *xbios = pcw_physical(guest, 0), *common = pcw_common(guest, COMMON_BASE);
    rom_plant_traps(guest->roms[0], xbios);
    rom_plant_traps(guest->roms[page_of(COMMON_BASE)], common);
    write_jumpblock(guest, xbios_managers, xbios);
    write_jumpblock(guest, resident_managers, common);
    store_jump(xbios + INTERRUPT_VECTOR, BIOS_INTERRUPT);
    *pcw_common(guest, BIOS_ENABLE_AND_RETURN) = OPCODE_EI;
    *pcw_common(guest, BIOS_ENABLE_AND_RETURN + 1) = OPCODE_RET;
    *pcw_common(guest, BIOS_JUMP_TO_HL) = OPCODE_JP_HL;
}

void pcw_restore_page_zero(Guest *guest)
{
    uint8_t *page = pcw_banked(guest, BANK_TPA, 0);
    store_jump(page + WARM_BOOT_VECTOR, BIOS_VECTOR(BIOS_WBOOT));
    store_jump(page + BDOS_VECTOR, load_le16(pcw_scb(guest) + SCB_TOP_OF_TPA));
    store_jump(page + INTERRUPT_VECTOR, BIOS_INTERRUPT);
}

void pcw_cold_start(Guest *guest)
{
    memset(pcw_physical(guest, 0), 0, SYSTEM_WORKSPACE_END);
    memset(pcw_physical(guest, BDOS_WORKSPACE), 0, BDOS_WORKSPACE_END - BDOS_WORKSPACE);
    memset(pcw_physical(guest, CCP_WORKSPACE), 0, CCP_WORKSPACE_CLEARED);
    memset(pcw_common(guest, BDOS_PAGE), 0, UINT16_MAX + 1 - BDOS_PAGE);
    memset(pcw_banked(guest, BANK_TPA, 0), 0, PAGE_ZERO_SIZE);

    port_out(guest, PCW_PORT_PAGE_0 + page_of(COMMON_BASE), PCW_WHOLE_BLOCK | BLOCK_COMMON);
    pcw_select_bank(guest, BANK_SYSTEM);
    write_code(guest);
    pcw_select_bank(guest, BANK_TPA);

    pcw_terminal_initialise(guest);
    pcw_keyboard_initialise(guest);
    pcw_controller_initialise(guest);
    pcw_drives_initialise(guest);
    pcw_devices_initialise(guest);
    pcw_bdos_initialise(guest);
    pcw_restore_page_zero(guest);

    guest->sp = CCP_STACK;
    guest->im = 1;
    set_interrupts(guest, true);
    jump(guest, CCP_COLD_START);
}
