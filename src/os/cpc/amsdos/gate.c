/* Patching the jumpblock. Each entry becomes the same far call, and is told from the others by its return address. */
#include "os/cpc/amsdos/gate.h"

#include "os/cpc/amsdos/amsdos.h"
#include "os/cpc/amsdos/points.h"
#include "os/cpc/amsdos/workspace.h"
#include "os/cpc/firmware.h"

enum { COST_GATE = MICROSECONDS(72) };

/* What the kernel leaves on the stack above the entry's return address. */
enum { FAR_CALL_WORDS = 3 };

static int kept_entry(int workspace, int vector)
{
    return workspace + TAPE_ENTRIES + vector - CAS_IN_OPEN;
}

void amsdos_switch_entries(Guest *guest, int entries, bool to_disc)
{
    for (int vector = CAS_IN_OPEN; vector <= CAS_CATALOG; vector += VECTOR_SIZE) {
        if (!(entries & (vector >= CAS_OUT_OPEN && vector != CAS_CATALOG ? ENTRIES_OUT : ENTRIES_IN)))
            continue;
        if (to_disc) {
            poke(guest, vector, OPCODE_FAR_CALL);
            poke_word(guest, vector + 1, guest->iy + GATE_FAR_ADDRESS);
        } else {
            move_memory(guest, vector, kept_entry(guest->iy, vector), VECTOR_SIZE);
        }
    }
}

/* An entry that already leads here has its tape version in an earlier workspace. */
void amsdos_take_entries(Guest *guest)
{
    for (int vector = CAS_IN_OPEN; vector <= CAS_CATALOG; vector += VECTOR_SIZE) {
        const int far_address = peek_word(guest, vector + 1);
        const bool ours = peek(guest, vector) == OPCODE_FAR_CALL && peek_ram_word(guest, far_address) == AT_GATE;
        move_memory(guest, kept_entry(guest->iy, vector),
                    ours ? kept_entry(far_address - GATE_FAR_ADDRESS, vector) : vector, VECTOR_SIZE);
    }
    poke_word(guest, guest->iy + GATE_FAR_ADDRESS, AT_GATE);
    poke(guest, guest->iy + GATE_FAR_ADDRESS + 2, CPC_AMSDOS_SLOT);
    amsdos_switch_entries(guest, ENTRIES_ALL, true);
}

/* The entry's return address is taken out from under the kernel's words, so that the far call ends at the caller. The
 * kernel's idea of IY is not used: a loader under MC BOOT PROGRAM has lost it. */
Step amsdos_gate(Guest *guest)
{
    const int vector = stacked(guest, FAR_CALL_WORDS) - VECTOR_SIZE;
    if (vector < CAS_IN_OPEN || vector > CAS_CATALOG || (vector - CAS_IN_OPEN) % VECTOR_SIZE != 0)
        return guest_fault(guest,
                           "the program ran a copy of a disc entry at 0x%04X; AMSDOS's entries work only in their own "
                           "places in the jumpblock",
                           to_word(vector));
    for (int depth = FAR_CALL_WORDS; depth > 0; depth--)
        set_stacked(guest, depth, stacked(guest, depth - 1));
    drop(guest, 1);
    guest->iy = peek_word(guest, BIOS_WORKSPACE);
    charge(guest, COST_GATE);
    const int routine = AT_CAS_ROUTINES + vector - CAS_IN_OPEN;
    return peek(guest, BIOS_HOOK) == OPCODE_RET ? jump(guest, routine) : call(guest, BIOS_HOOK, routine);
}
