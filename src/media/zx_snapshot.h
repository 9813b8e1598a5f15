/* Spectrum snapshots as other emulators and assemblers make them: SNA, Z80 in its three versions, and SZX. */
#ifndef MEDIA_ZX_SNAPSHOT_H
#define MEDIA_ZX_SNAPSHOT_H

#include "base/bytes.h"
#include "base/numbers.h"

enum { ZX_BANKS = 8, ZX_BANK_SIZE = 0x4000, ZX_AY_REGISTERS = 16 };

typedef enum ZxSnapshotFormat { ZX_SNAPSHOT_NONE, ZX_SNAPSHOT_SNA, ZX_SNAPSHOT_Z80, ZX_SNAPSHOT_SZX } ZxSnapshotFormat;

/* Too large for the stack. A 48K machine has banks 5, 2 and 0. */
typedef struct ZxSnapshot {
    bool is_128k;
    JbRegisters registers;
    uint16_t memptr;
    bool halted; /* PC is past the HALT */
    bool after_ei;
    uint32_t frame_time; /* T-states since the interrupt began */
    uint8_t ula_output, paging;
    uint8_t ay_selected, ay[ZX_AY_REGISTERS];
    bool interface1, shadow_paged;
    uint8_t ram[ZX_BANKS][ZX_BANK_SIZE];
} ZxSnapshot;

/* By content alone. An SNA has no signature, and is known by its size; a Z80 by its blocks adding up. */
ZxSnapshotFormat zx_snapshot_recognise(const JbFile *file, bool *is_128k);

/* `snapshot` must be zeroed. */
bool zx_snapshot_load(ZxSnapshot *snapshot, ZxSnapshotFormat format, const JbFile *file, JbError *error);
bool zx_snapshot_save(const ZxSnapshot *snapshot, ZxSnapshotFormat format, Bytes *file, JbError *error);

/* The bank at an address from 4000 up. */
static inline int zx_snapshot_bank(const ZxSnapshot *snapshot, int address)
{
    return address < 0x8000 ? 5 : address < 0xC000 ? 2 : snapshot->is_128k ? snapshot->paging & 7 : 0;
}

#endif
