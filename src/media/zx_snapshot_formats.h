/* The formats behind zx_snapshot.h, one to a file. */
#ifndef MEDIA_ZX_SNAPSHOT_FORMATS_H
#define MEDIA_ZX_SNAPSHOT_FORMATS_H

#include "media/zx_snapshot.h"

/* For a format that does not say. It is just after an interrupt, so that a program has time for its first DI. */
enum { ZX_UNSTATED_FRAME_TIME = 100 };

bool zx_sna_recognise(const JbFile *file, bool *is_128k);
bool zx_sna_load(ZxSnapshot *snapshot, const JbFile *file, JbError *error);
bool zx_sna_save(const ZxSnapshot *snapshot, Bytes *file, JbError *error);

bool zx_z80_recognise(const JbFile *file, bool *is_128k);
bool zx_z80_load(ZxSnapshot *snapshot, const JbFile *file, JbError *error);
void zx_z80_save(const ZxSnapshot *snapshot, Bytes *file);

bool zx_szx_recognise(const JbFile *file, bool *is_128k);
bool zx_szx_load(ZxSnapshot *snapshot, const JbFile *file, JbError *error);
void zx_szx_save(const ZxSnapshot *snapshot, Bytes *file);

/* Formats other than SZX cannot say that the CPU is halted, so they have it do the HALT again. */
static inline uint16_t zx_snapshot_pc_at_halt(const ZxSnapshot *snapshot)
{
    return to_word(snapshot->registers.pc - snapshot->halted);
}

static inline bool zx_snapshot_has_bank(const ZxSnapshot *snapshot, int bank)
{
    return snapshot->is_128k || bank == 0 || bank == 2 || bank == 5;
}

/* Checks that a set bit in `found` stands for every bank that is needed. */
bool zx_snapshot_check_banks(const ZxSnapshot *snapshot, bool is_16k, unsigned found, const JbFile *file,
                             JbError *error);
/* For a machine that is near enough to a 128K unless it uses the extra paging of the +2A and +3. */
bool zx_snapshot_check_plus3_paging(int port_1ffd, const JbFile *file, JbError *error);

#endif
