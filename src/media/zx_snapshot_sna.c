/* The SNA format: the registers and the RAM. A 48K one keeps PC on the stack; a 128K one has it after the first 48K,
 * with the paging and then the other banks. */
#include "media/zx_snapshot_formats.h"

#include "base/text.h"

#include <string.h>

enum {
    SNA_I = 0,
    SNA_PAIRS = 1,
    SNA_INTERRUPTS = 19,
    SNA_R = 20,
    SNA_AF = 21,
    SNA_SP = 23,
    SNA_IM = 25,
    SNA_BORDER = 26
};
enum { SNA_HEADER_SIZE = 27, SNA_48K_SIZE = SNA_HEADER_SIZE + 3 * ZX_BANK_SIZE, SNA_IFF2 = 0x04 };
enum { SNA_PC = SNA_48K_SIZE, SNA_PAGING = SNA_PC + 2, SNA_TR_DOS = SNA_PC + 3, SNA_OTHER_BANKS = SNA_PC + 4 };
enum { SNA_PAIR_COUNT = 9, RAM_START = 0x4000, RAM_END = 0x10000 };

static uint16_t *sna_pair(JbRegisters *r, int number)
{
    uint16_t *const pairs[SNA_PAIR_COUNT] = {&r->hl_alt, &r->de_alt, &r->bc_alt, &r->af_alt, &r->hl,
                                             &r->de,     &r->bc,     &r->iy,     &r->ix};
    return pairs[number];
}

static bool is_among_first_three(const ZxSnapshot *snapshot, int bank)
{
    return bank == 5 || bank == 2 || bank == zx_snapshot_bank(snapshot, RAM_END - 1);
}

/* A bank that is paged in twice is stored twice. */
static bool sna_size_is_right(const JbFile *file)
{
    if (file->size <= SNA_OTHER_BANKS)
        return file->size == SNA_48K_SIZE;
    const int paged = file->data[SNA_PAGING] & 7;
    return file->size == SNA_OTHER_BANKS + (paged == 5 || paged == 2 ? 6U : 5U) * ZX_BANK_SIZE;
}

bool zx_sna_recognise(const JbFile *file, bool *is_128k)
{
    if (!sna_size_is_right(file) || file->data[SNA_IM] > 2 || file_starts_with(file, "MV - SNA"))
        return false;
    *is_128k = file->size > SNA_48K_SIZE;
    return true;
}

static bool pop_pc(ZxSnapshot *snapshot, const JbFile *file, JbError *error)
{
    JbRegisters *r = &snapshot->registers;
    if (r->sp < RAM_START || r->sp == RAM_END - 1)
        return error_in_file(error, file, "the snapshot's stack is in ROM, so the address to go on from is lost");
    r->pc = load_le16(file->data + SNA_HEADER_SIZE + r->sp - RAM_START);
    r->sp = to_word(r->sp + 2);
    return true;
}

bool zx_sna_load(ZxSnapshot *snapshot, const JbFile *file, JbError *error)
{
    const uint8_t *data = file->data;
    if (!sna_size_is_right(file))
        return error_in_file(
            error, file,
            "truncated, or not a snapshot: a Spectrum's SNA has 49179, 131103 or 147487 bytes, and this has %zu",
            file->size);
    JbRegisters *r = &snapshot->registers;
    *r = (JbRegisters){.af = load_le16(data + SNA_AF),
                       .sp = load_le16(data + SNA_SP),
                       .i = data[SNA_I],
                       .r = data[SNA_R],
                       .im = (data[SNA_IM] & 3) % 3};
    for (int i = 0; i < SNA_PAIR_COUNT; i++)
        *sna_pair(r, i) = load_le16(data + SNA_PAIRS + 2 * i);
    r->iff1 = r->iff2 = data[SNA_INTERRUPTS] & SNA_IFF2;
    snapshot->ula_output = data[SNA_BORDER] & 7;
    snapshot->is_128k = file->size > SNA_48K_SIZE;
    snapshot->paging = snapshot->is_128k ? data[SNA_PAGING] : 0;
    for (int address = RAM_START; address < RAM_END; address += ZX_BANK_SIZE)
        memcpy(snapshot->ram[zx_snapshot_bank(snapshot, address)], data + SNA_HEADER_SIZE + address - RAM_START,
               ZX_BANK_SIZE);
    if (!snapshot->is_128k)
        return pop_pc(snapshot, file, error);
    r->pc = load_le16(data + SNA_PC);
    for (int bank = 0, stored = 0; bank < ZX_BANKS; bank++)
        if (!is_among_first_three(snapshot, bank))
            memcpy(snapshot->ram[bank], data + SNA_OTHER_BANKS + stored++ * ZX_BANK_SIZE, ZX_BANK_SIZE);
    return data[SNA_TR_DOS] != 1 ||
           error_in_file(error, file, "the snapshot was taken inside TR-DOS, which is not emulated");
}

bool zx_sna_save(const ZxSnapshot *snapshot, Bytes *file, JbError *error)
{
    JbRegisters r = snapshot->registers;
    const int sp = snapshot->is_128k ? r.sp : to_word(r.sp - 2);
    if (!snapshot->is_128k && (sp < RAM_START || sp == RAM_END - 1))
        return error_set(error, "an SNA keeps PC on the stack, which is now in ROM; save a .z80 or .szx instead");
    uint8_t *data = bytes_extend(file, snapshot->is_128k ? SNA_OTHER_BANKS : SNA_48K_SIZE);
    if (!data)
        return error_set(error, "out of memory");
    for (int i = 0; i < SNA_PAIR_COUNT; i++)
        store_le16(data + SNA_PAIRS + 2 * i, *sna_pair(&r, i));
    store_le16(data + SNA_AF, r.af);
    store_le16(data + SNA_SP, sp);
    data[SNA_I] = r.i;
    data[SNA_R] = r.r;
    data[SNA_IM] = r.im;
    data[SNA_INTERRUPTS] = r.iff2 ? SNA_IFF2 : 0;
    data[SNA_BORDER] = snapshot->ula_output & 7;
    for (int address = RAM_START; address < RAM_END; address += ZX_BANK_SIZE)
        memcpy(data + SNA_HEADER_SIZE + address - RAM_START, snapshot->ram[zx_snapshot_bank(snapshot, address)],
               ZX_BANK_SIZE);
    store_le16(data + (snapshot->is_128k ? SNA_PC : SNA_HEADER_SIZE + sp - RAM_START),
               zx_snapshot_pc_at_halt(snapshot));
    if (snapshot->is_128k)
        data[SNA_PAGING] = snapshot->paging;
    for (int bank = 0; bank < ZX_BANKS && snapshot->is_128k; bank++)
        if (!is_among_first_three(snapshot, bank))
            bytes_append(file, snapshot->ram[bank], ZX_BANK_SIZE);
    return true;
}
