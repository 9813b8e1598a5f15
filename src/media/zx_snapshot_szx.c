/* The SZX format: a short header, then chunks with four-letter names. Those of hardware that is not emulated, and of
 * attached media, are passed over. RAM is read packed or not, and written unpacked. */
#include "media/zx_snapshot_formats.h"

#include "base/inflate.h"
#include "base/text.h"

#include <string.h>

enum { AT_MACHINE = 6, HEADER_SIZE = 8, CHUNK_HEADER_SIZE = 8 };
enum {
    MACHINE_16K,
    MACHINE_48K,
    MACHINE_128K,
    MACHINE_PLUS2,
    MACHINE_PLUS2A,
    MACHINE_PLUS3,
    MACHINE_PLUS3E,
    MACHINE_PENTAGON,
    MACHINE_TC2048,
    MACHINE_NTSC = 15
};

enum {
    PAIR_COUNT = 12,
    CPU_I = 24,
    CPU_R,
    CPU_IFF1,
    CPU_IFF2,
    CPU_IM,
    CPU_TIME,
    CPU_INTERRUPT_LENGTH = 33,
    CPU_FLAGS,
    CPU_MEMPTR,
    CPU_SIZE = 37
};
enum { CPU_AFTER_EI = 0x01, CPU_HALTED = 0x02 };
enum { PORTS_BORDER, PORTS_PAGING, PORTS_PLUS3_PAGING, PORTS_ULA, PORTS_SIZE = 8 };
enum { RAM_BANK = 2, RAM_DATA, RAM_PACKED = 0x01 };
enum { AY_SELECTED = 1, AY_VALUES, AY_SIZE = AY_VALUES + ZX_AY_REGISTERS };
enum { IF1_DRIVES = 2, IF1_SIZE = 40, IF1_FITTED = 0x01, IF1_PAGED = 0x04 };

typedef struct Reader {
    ZxSnapshot *snapshot;
    const JbFile *file;
    JbError *error;
    unsigned banks;
    bool has_cpu;
} Reader;

static uint16_t *pair_of(JbRegisters *r, int number)
{
    uint16_t *const pairs[PAIR_COUNT] = {&r->af,     &r->bc,     &r->de, &r->hl, &r->af_alt, &r->bc_alt,
                                         &r->de_alt, &r->hl_alt, &r->ix, &r->iy, &r->sp,     &r->pc};
    return pairs[number];
}

bool zx_szx_recognise(const JbFile *file, bool *is_128k)
{
    if (!file_starts_with(file, "ZXST"))
        return false;
    *is_128k = file->size >= HEADER_SIZE && file->data[AT_MACHINE] >= MACHINE_128K &&
               file->data[AT_MACHINE] <= MACHINE_PENTAGON;
    return true;
}

static void read_cpu(Reader *reader, const uint8_t *chunk)
{
    ZxSnapshot *snapshot = reader->snapshot;
    JbRegisters *r = &snapshot->registers;
    for (int i = 0; i < PAIR_COUNT; i++)
        *pair_of(r, i) = load_le16(chunk + 2 * i);
    r->i = chunk[CPU_I];
    r->r = chunk[CPU_R];
    r->iff1 = chunk[CPU_IFF1];
    r->iff2 = chunk[CPU_IFF2];
    r->im = chunk[CPU_IM] % 3;
    snapshot->frame_time = load_le32(chunk + CPU_TIME);
    snapshot->after_ei = chunk[CPU_FLAGS] & CPU_AFTER_EI;
    snapshot->halted = chunk[CPU_FLAGS] & CPU_HALTED;
    snapshot->memptr = load_le16(chunk + CPU_MEMPTR);
    reader->has_cpu = true;
}

static bool read_ports(Reader *reader, const uint8_t *chunk)
{
    ZxSnapshot *snapshot = reader->snapshot;
    const int machine = reader->file->data[AT_MACHINE];
    snapshot->ula_output = low_byte((chunk[PORTS_ULA] & ~7) | (chunk[PORTS_BORDER] & 7));
    snapshot->paging = snapshot->is_128k ? chunk[PORTS_PAGING] : 0;
    return machine < MACHINE_PLUS2A || machine > MACHINE_PLUS3E ||
           zx_snapshot_check_plus3_paging(chunk[PORTS_PLUS3_PAGING], reader->file, reader->error);
}

static bool read_ram(Reader *reader, const uint8_t *chunk, size_t size)
{
    const int bank = chunk[RAM_BANK];
    if (bank >= ZX_BANKS || reader->banks >> bank & 1)
        return true;
    Bytes ram = {0};
    if (!(*chunk & RAM_PACKED))
        bytes_append(&ram, chunk + RAM_DATA, min_size(size - RAM_DATA, ZX_BANK_SIZE));
    else if (!inflate_zlib(chunk + RAM_DATA, size - RAM_DATA, ZX_BANK_SIZE, &ram))
        bytes_free(&ram);
    const bool whole = ram.size == ZX_BANK_SIZE;
    if (whole)
        memcpy(reader->snapshot->ram[bank], ram.data, ZX_BANK_SIZE);
    bytes_free(&ram);
    reader->banks |= 1U << bank;
    return whole || error_in_file(reader->error, reader->file,
                                  "the snapshot is damaged: RAM bank %d does not unpack to 16K", bank);
}

static bool read_chunk(Reader *reader, const uint8_t *name, size_t size)
{
    ZxSnapshot *snapshot = reader->snapshot;
    const uint8_t *chunk = name + CHUNK_HEADER_SIZE;
    if (!memcmp(name, "SPCR", 4) && size >= PORTS_SIZE)
        return read_ports(reader, chunk);
    if (!memcmp(name, "RAMP", 4) && size >= RAM_DATA)
        return read_ram(reader, chunk, size);
    if (!memcmp(name, "Z80R", 4) && size >= CPU_SIZE) {
        read_cpu(reader, chunk);
    } else if (!memcmp(name, "AY\0", 4) && size >= AY_SIZE) {
        snapshot->ay_selected = chunk[AY_SELECTED];
        memcpy(snapshot->ay, chunk + AY_VALUES, ZX_AY_REGISTERS);
    } else if (!memcmp(name, "IF1", 4) && size >= IF1_DRIVES) {
        snapshot->interface1 = *chunk & IF1_FITTED;
        snapshot->shadow_paged = snapshot->interface1 && *chunk & IF1_PAGED;
    }
    return true;
}

/* Emulators differ on whether PC is at the HALT or past it. */
static void settle_halt(ZxSnapshot *snapshot)
{
    enum { OPCODE_HALT = 0x76 };
    const int pc = snapshot->registers.pc;
    if (snapshot->halted && pc >= ZX_BANK_SIZE &&
        snapshot->ram[zx_snapshot_bank(snapshot, pc)][pc % ZX_BANK_SIZE] == OPCODE_HALT)
        snapshot->registers.pc++;
}

static bool check_whole(const Reader *reader, JbError *error)
{
    if (!reader->has_cpu)
        return error_in_file(error, reader->file, "the snapshot is truncated: it has no registers");
    return zx_snapshot_check_banks(reader->snapshot, reader->file->data[AT_MACHINE] == MACHINE_16K, reader->banks,
                                   reader->file, error);
}

/* A chunk's name is capitals and digits, padded with zeros. Anything else after the last is not the snapshot's. */
static bool is_chunk_name(const uint8_t *name)
{
    for (int i = 0; i < 4; i++)
        if (!(name[i] >= 'A' && name[i] <= 'Z') && !(name[i] >= '0' && name[i] <= '9') && name[i] != '+' && name[i])
            return false;
    return true;
}

bool zx_szx_load(ZxSnapshot *snapshot, const JbFile *file, JbError *error)
{
    Reader reader = {snapshot, file, error, 0, false};
    if (!zx_szx_recognise(file, &snapshot->is_128k) || file->size < HEADER_SIZE)
        return error_in_file(error, file, "truncated, or not an SZX snapshot: its header is not whole");
    const int machine = file->data[AT_MACHINE];
    if (machine > MACHINE_TC2048 && machine != MACHINE_NTSC)
        return error_in_file(error, file, "the snapshot is of a machine that is not emulated (number %d)", machine);
    for (size_t at = HEADER_SIZE, size; at + CHUNK_HEADER_SIZE <= file->size; at += CHUNK_HEADER_SIZE + size) {
        size = load_le32(file->data + at + 4);
        const bool fits = size <= file->size - at - CHUNK_HEADER_SIZE;
        if (!fits && !is_chunk_name(file->data + at))
            break;
        if (!fits)
            return error_in_file(error, file, "the snapshot is truncated: it breaks off inside a chunk");
        if (!read_chunk(&reader, file->data + at, size))
            return false;
    }
    settle_halt(snapshot);
    return check_whole(&reader, error);
}

/* ---- Saving ---- */

static void begin_chunk(Bytes *file, const char name[4], size_t size)
{
    bytes_append(file, name, 4);
    bytes_append_le32(file, (uint32_t)size);
}

static void save_chunk(Bytes *file, const char name[4], const uint8_t *chunk, size_t size)
{
    begin_chunk(file, name, size);
    bytes_append(file, chunk, size);
}

static void save_cpu(const ZxSnapshot *snapshot, Bytes *file)
{
    JbRegisters r = snapshot->registers;
    r.pc = zx_snapshot_pc_at_halt(snapshot);
    uint8_t chunk[CPU_SIZE] = {[CPU_I] = r.i, r.r, r.iff1, r.iff2, r.im};
    for (int i = 0; i < PAIR_COUNT; i++)
        store_le16(chunk + 2 * i, *pair_of(&r, i));
    store_le32(chunk + CPU_TIME, snapshot->frame_time);
    chunk[CPU_INTERRUPT_LENGTH] = snapshot->is_128k ? 36 : 32;
    chunk[CPU_FLAGS] = (snapshot->after_ei ? CPU_AFTER_EI : 0) | (snapshot->halted ? CPU_HALTED : 0);
    store_le16(chunk + CPU_MEMPTR, snapshot->memptr);
    save_chunk(file, "Z80R", chunk, sizeof chunk);
}

void zx_szx_save(const ZxSnapshot *snapshot, Bytes *file)
{
    const uint8_t header[HEADER_SIZE] = {'Z', 'X', 'S', 'T', 1, 4, snapshot->is_128k ? MACHINE_128K : MACHINE_48K};
    const uint8_t ports[PORTS_SIZE] = {snapshot->ula_output & 7, snapshot->paging, 0, snapshot->ula_output};
    const uint8_t interface1[IF1_SIZE] = {IF1_FITTED | (snapshot->shadow_paged ? IF1_PAGED : 0), [IF1_DRIVES] = 8};
    uint8_t ay[AY_SIZE] = {[AY_SELECTED] = snapshot->ay_selected};
    memcpy(ay + AY_VALUES, snapshot->ay, ZX_AY_REGISTERS);
    bytes_append(file, header, sizeof header);
    save_cpu(snapshot, file);
    save_chunk(file, "SPCR", ports, sizeof ports);
    if (snapshot->is_128k)
        save_chunk(file, "AY\0", ay, sizeof ay);
    if (snapshot->interface1)
        save_chunk(file, "IF1", interface1, sizeof interface1);
    for (int bank = 0; bank < ZX_BANKS; bank++) {
        if (zx_snapshot_has_bank(snapshot, bank)) {
            begin_chunk(file, "RAMP", RAM_DATA + ZX_BANK_SIZE);
            bytes_append(file, (uint8_t[RAM_DATA]){[RAM_BANK] = low_byte(bank)}, RAM_DATA);
            bytes_append(file, snapshot->ram[bank], ZX_BANK_SIZE);
        }
    }
}
