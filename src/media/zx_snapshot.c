/* Chooses between the formats, and makes the checks that they share. */
#include "media/zx_snapshot.h"

#include "media/zx_snapshot_formats.h"

bool zx_snapshot_check_banks(const ZxSnapshot *snapshot, bool is_16k, unsigned found, const JbFile *file,
                             JbError *error)
{
    for (int bank = 0; bank < ZX_BANKS; bank++)
        if (!(found >> bank & 1) && (is_16k ? bank == 5 : zx_snapshot_has_bank(snapshot, bank)))
            return error_in_file(error, file, "the snapshot is truncated: RAM bank %d is missing", bank);
    return true;
}

bool zx_snapshot_check_plus3_paging(int port_1ffd, const JbFile *file, JbError *error)
{
    return !(port_1ffd & 1) ||
           error_in_file(error, file, "the snapshot uses the paging of a +2A or +3, which is not emulated");
}

ZxSnapshotFormat zx_snapshot_recognise(const JbFile *file, bool *is_128k)
{
    *is_128k = false;
    if (zx_szx_recognise(file, is_128k))
        return ZX_SNAPSHOT_SZX;
    if (zx_sna_recognise(file, is_128k))
        return ZX_SNAPSHOT_SNA;
    return zx_z80_recognise(file, is_128k) ? ZX_SNAPSHOT_Z80 : ZX_SNAPSHOT_NONE;
}

bool zx_snapshot_load(ZxSnapshot *snapshot, ZxSnapshotFormat format, const JbFile *file, JbError *error)
{
    snapshot->frame_time = ZX_UNSTATED_FRAME_TIME;
    if (format == ZX_SNAPSHOT_SNA)
        return zx_sna_load(snapshot, file, error);
    return format == ZX_SNAPSHOT_Z80 ? zx_z80_load(snapshot, file, error) : zx_szx_load(snapshot, file, error);
}

bool zx_snapshot_save(const ZxSnapshot *snapshot, ZxSnapshotFormat format, Bytes *file, JbError *error)
{
    if (format == ZX_SNAPSHOT_SNA)
        return zx_sna_save(snapshot, file, error);
    if (format == ZX_SNAPSHOT_Z80)
        zx_z80_save(snapshot, file);
    else
        zx_szx_save(snapshot, file);
    return true;
}
