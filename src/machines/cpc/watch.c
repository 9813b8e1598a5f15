/* The places in the firmware at which the machine listens, whichever ROMs are fitted. */
#include "machines/cpc/snapshot.h"
#include "machines/cpc/start.h"

typedef enum Need { ALWAYS, FOR_USER_FIRMWARE, FOR_USER_BASIC } Need;

static void note_polling(Cpc *cpc)
{
    cpc->type_ahead.last_polled = cpc_now(cpc);
}

static void wait_key(Cpc *cpc)
{
    cpc_show_pending_screen(cpc);
    if (cpc_has_user_rom(cpc, CPC_LOWER_SLOT))
        cpc_user_firmware_wait_key(cpc);
}

/* The order is part of a saved state. */
static const struct {
    uint16_t vector[CPC_MODELS];
    Need need;
    void (*listen)(Cpc *cpc);
} watches[CPC_WATCHES] = {
    {EVERY_MODEL(MC_START_PROGRAM), ALWAYS, cpc_start_pending_program},
    {EVERY_MODEL(KM_WAIT_KEY), ALWAYS, wait_key},
    {EVERY_MODEL(KM_TEST_KEY), ALWAYS, note_polling},
    {EVERY_MODEL(KM_GET_JOYSTICK), ALWAYS, note_polling},
    {EVERY_MODEL(KM_WAIT_CHAR), FOR_USER_FIRMWARE, cpc_user_firmware_wait_char},
    {EVERY_MODEL(KM_READ_KEY), FOR_USER_FIRMWARE, cpc_user_firmware_read_key},
    {EVERY_MODEL(IND_TXT_OUT_ACTION), FOR_USER_FIRMWARE, cpc_user_firmware_out_action},
    {EVERY_MODEL(IND_TXT_WRITE_CHAR), FOR_USER_FIRMWARE, cpc_user_firmware_write_char},
    {EVERY_MODEL(GRA_WR_CHAR), FOR_USER_FIRMWARE, cpc_user_firmware_draw_char},
    {EVERY_MODEL(TXT_SET_CURSOR), FOR_USER_FIRMWARE, cpc_user_firmware_set_cursor},
    {EVERY_MODEL(TXT_CLEAR_WINDOW), FOR_USER_FIRMWARE, cpc_user_firmware_clear},
    {EVERY_MODEL(SCR_SET_MODE), FOR_USER_FIRMWARE, cpc_user_firmware_clear},
    {MOVING_VECTORS(TEXT_INPUT), FOR_USER_BASIC, cpc_user_basic_edit},
    {EVERY_MODEL(KM_ARM_BREAK), FOR_USER_BASIC, cpc_user_basic_arm_break},
    {EVERY_MODEL(TXT_VDU_ENABLE), FOR_USER_BASIC, cpc_user_basic_enable_vdu},
};

static bool is_needed(const Cpc *cpc, int watch)
{
    const Need need = watches[watch].need;
    return cpc->watches[watch] &&
           (need == ALWAYS || cpc_has_user_rom(cpc, need == FOR_USER_BASIC ? 0 : CPC_LOWER_SLOT));
}

void cpc_arm_watches(Cpc *cpc)
{
    if (cpc->roms[0])
        rom_watch(cpc->roms[0], UPPER_ROM_ENTRY);
    for (int watch = 0; watch < CPC_WATCHES && cpc->roms[CPC_LOWER_SLOT]; watch++)
        if (is_needed(cpc, watch))
            rom_watch(cpc->roms[CPC_LOWER_SLOT], cpc->watches[watch]);
}

/* Where an entry that few programs patch leads on each model. */
static const uint16_t window_targets[CPC_MODELS] = {0x1256, 0x124E, 0x1252};

int cpc_firmware_in_memory(const uint8_t *ram)
{
    const uint8_t *vector = ram + TXT_GET_WINDOW;
    for (int model = 0; model < CPC_MODELS; model++)
        if (vector[0] == OPCODE_LOW_JUMP && (load_le16(vector + 1) & Z80_PAGE_MASK) == window_targets[model])
            return model;
    return -1;
}

/* Going by the jumpblock suits every version and translation of the firmware. */
void cpc_find_watches(Cpc *cpc)
{
    for (int watch = 0; watch < CPC_WATCHES; watch++) {
        const uint8_t *vector = cpc->ram + watches[watch].vector[cpc->machine.guest.model];
        const int target = load_le16(vector + 1);
        if (vector[0] == OPCODE_LOW_JUMP || (vector[0] == OPCODE_JP && target < Z80_PAGE_SIZE))
            cpc->watches[watch] = target & Z80_PAGE_MASK;
    }
    cpc_arm_watches(cpc);
}

/* A listener that answers a call itself moves PC, which the dispatcher notices. */
bool cpc_watched(Machine *machine)
{
    Cpc *cpc = cpc_of(machine);
    const int address = machine->guest.pc;
    if (address == UPPER_ROM_ENTRY) {
        cpc_find_watches(cpc);
        cpc->editing_command = false;
        guest_report(&machine->guest, EVENT_PROMPT);
    }
    for (int watch = 0; watch < CPC_WATCHES; watch++)
        if (cpc->watches[watch] == address && is_needed(cpc, watch))
            watches[watch].listen(cpc);
    cpc_unwind_original(cpc);
    return false;
}
