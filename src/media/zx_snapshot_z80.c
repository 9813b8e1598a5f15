/* The Z80 format. Version 1 is 30 bytes of registers and 48K; later ones have a PC of 0 there, a second header, and a
 * block for each 16K. Memory is packed with ED ED count byte. Version 3 is written. */
#include "media/zx_snapshot_formats.h"

#include <string.h>

enum { AT_A = 0, AT_F = 1, AT_PC = 6, AT_I = 10, AT_R = 11, AT_FLAGS = 12, AT_A_ALT = 21, AT_F_ALT = 22 };
enum { AT_IFF1 = 27, AT_IFF2 = 28, AT_IM = 29, FIRST_HEADER_SIZE = 30 };
enum { AT_MORE_SIZE = 30, AT_MORE = 32, AT_LATER_PC = 32, AT_HARDWARE = 34, AT_PAGING = 35, AT_SHADOW = 36 };
enum {
    AT_OPTIONS = 37,
    AT_AY_SELECTED = 38,
    AT_AY = 39,
    AT_TIME = 55,
    AT_QUARTER = 57,
    AT_IS_ROM = 61,
    AT_PLUS3_PAGING = 86
};
enum { MORE_IN_VERSION_2 = 23, MORE_IN_VERSION_3 = 54, MORE_FOR_PLUS3 = 55 };
enum { FLAG_R7 = 0x01, FLAG_PACKED = 0x20, OPTION_16K = 0x80, MARK = 0xED, NOT_PACKED = 0xFFFF, FIRST_BANK_PAGE = 3 };
enum { QUARTER_48K = 17472, QUARTER_128K = 17727, RAM_48K = 3 * ZX_BANK_SIZE };

typedef enum Hardware {
    HARDWARE_UNKNOWN,
    HARDWARE_48K,
    HARDWARE_48K_IF1,
    HARDWARE_128K,
    HARDWARE_128K_IF1,
    HARDWARE_PLUS3
} Hardware;

typedef struct PairPlace {
    int at;
    size_t member;
} PairPlace;

static const PairPlace pair_places[] = {
    {2, offsetof(JbRegisters, bc)},      {4, offsetof(JbRegisters, hl)},      {8, offsetof(JbRegisters, sp)},
    {13, offsetof(JbRegisters, de)},     {15, offsetof(JbRegisters, bc_alt)}, {17, offsetof(JbRegisters, de_alt)},
    {19, offsetof(JbRegisters, hl_alt)}, {23, offsetof(JbRegisters, iy)},     {25, offsetof(JbRegisters, ix)}};

static uint16_t *pair_of(JbRegisters *registers, const PairPlace *place)
{
    return (uint16_t *)((char *)registers + place->member);
}

/* Old writers put 255 here for 1. */
static int flags_of(const uint8_t *data)
{
    return data[AT_FLAGS] == 0xFF ? FLAG_R7 : data[AT_FLAGS];
}

/* Returns how many bytes it took to fill `output`, which may be NULL, or 0 if they did not fill it exactly. */
static size_t unpack(const uint8_t *input, size_t size, uint8_t *output, size_t wanted)
{
    size_t at = 0, done = 0;
    while (at < size && done < wanted) {
        const bool is_run = at + 4 <= size && input[at] == MARK && input[at + 1] == MARK;
        const size_t count = is_run ? input[at + 2] : 1;
        at += is_run ? 4 : 1;
        if (output)
            memset(output + done, input[at - 1], min_size(count, wanted - done));
        done += count;
    }
    return done == wanted ? at : 0;
}

static Hardware hardware_of(const uint8_t *data)
{
    static const uint8_t version_2[] = {HARDWARE_48K, HARDWARE_48K_IF1, HARDWARE_UNKNOWN, HARDWARE_128K,
                                        HARDWARE_128K_IF1};
    /* Also with an M.G.T. interface; then +3 twice, Pentagon, Scorpion, Didaktik, +2, +2A and TC2048. */
    static const uint8_t version_3[] = {HARDWARE_48K,   HARDWARE_48K_IF1,  HARDWARE_UNKNOWN, HARDWARE_48K,
                                        HARDWARE_128K,  HARDWARE_128K_IF1, HARDWARE_128K,    HARDWARE_PLUS3,
                                        HARDWARE_PLUS3, HARDWARE_128K,     HARDWARE_UNKNOWN, HARDWARE_48K,
                                        HARDWARE_128K,  HARDWARE_PLUS3,    HARDWARE_48K};
    const size_t mode = data[AT_HARDWARE];
    if (load_le16(data + AT_MORE_SIZE) == MORE_IN_VERSION_2 && mode < COUNT_OF(version_2))
        return (Hardware)version_2[mode];
    return mode < COUNT_OF(version_3) ? (Hardware)version_3[mode] : HARDWARE_UNKNOWN;
}

/* Where the blocks begin in a later version; 0 if the file is not one. */
static size_t blocks_start(const JbFile *file)
{
    if (file->size < AT_MORE + MORE_IN_VERSION_2 || load_le16(file->data + AT_PC))
        return 0;
    const size_t more = load_le16(file->data + AT_MORE_SIZE);
    const bool known = more == MORE_IN_VERSION_2 || more == MORE_IN_VERSION_3 || more == MORE_FOR_PLUS3;
    return known && AT_MORE + more <= file->size ? AT_MORE + more : 0;
}

/* The bytes that a block stores; 0 if there is no whole block here. */
static size_t block_size(const JbFile *file, size_t at)
{
    const size_t stated = at + 3 <= file->size ? load_le16(file->data + at) : 0;
    const size_t size = stated == NOT_PACKED ? ZX_BANK_SIZE : stated;
    return at + 3 + size <= file->size ? size : 0;
}

static bool unpack_block(const JbFile *file, size_t at, uint8_t *bank)
{
    const uint8_t *block = file->data + at;
    if (load_le16(block) != NOT_PACKED)
        return unpack(block + 3, block_size(file, at), bank, ZX_BANK_SIZE) != 0;
    if (bank)
        memcpy(bank, block + 3, ZX_BANK_SIZE);
    return true;
}

bool zx_z80_recognise(const JbFile *file, bool *is_128k)
{
    enum { END_MARK_SIZE = 4 };
    const size_t start = blocks_start(file);
    if (start) {
        *is_128k = hardware_of(file->data) >= HARDWARE_128K;
        return block_size(file, start) && unpack_block(file, start, NULL);
    }
    if (file->size < FIRST_HEADER_SIZE + END_MARK_SIZE || (file->data[AT_IM] & 3) == 3)
        return false;
    if (!(flags_of(file->data) & FLAG_PACKED))
        return file->size == FIRST_HEADER_SIZE + RAM_48K;
    return !memcmp(file->data + file->size - END_MARK_SIZE, "\0\xED\xED", END_MARK_SIZE) &&
           unpack(file->data + FIRST_HEADER_SIZE, file->size - FIRST_HEADER_SIZE, NULL, RAM_48K);
}

static void load_registers(ZxSnapshot *snapshot, const uint8_t *data)
{
    JbRegisters *r = &snapshot->registers;
    for (size_t i = 0; i < COUNT_OF(pair_places); i++)
        *pair_of(r, &pair_places[i]) = load_le16(data + pair_places[i].at);
    r->af = make_word(data[AT_A], data[AT_F]);
    r->af_alt = make_word(data[AT_A_ALT], data[AT_F_ALT]);
    r->pc = load_le16(data + AT_PC);
    r->i = data[AT_I];
    r->r = low_byte((data[AT_R] & 0x7F) | (flags_of(data) & FLAG_R7) << 7);
    r->iff1 = data[AT_IFF1];
    r->iff2 = data[AT_IFF2];
    r->im = (data[AT_IM] & 3) % 3;
    snapshot->ula_output = flags_of(data) >> 1 & 7;
}

/* The 48K is unpacked into three neighbouring banks, and then put in its places. */
static bool load_version_1(ZxSnapshot *snapshot, const JbFile *file, JbError *error)
{
    uint8_t *scratch = (uint8_t *)snapshot->ram + 5 * ZX_BANK_SIZE;
    const size_t size = file->size - FIRST_HEADER_SIZE;
    const bool packed = flags_of(file->data) & FLAG_PACKED;
    if (packed ? !unpack(file->data + FIRST_HEADER_SIZE, size, scratch, RAM_48K) : size < RAM_48K)
        return error_in_file(error, file, "truncated, or not a Z80 snapshot: it does not hold 48K");
    if (!packed)
        memcpy(scratch, file->data + FIRST_HEADER_SIZE, RAM_48K);
    memcpy(snapshot->ram[2], snapshot->ram[6], ZX_BANK_SIZE);
    memcpy(snapshot->ram[0], snapshot->ram[7], ZX_BANK_SIZE);
    memset(scratch + ZX_BANK_SIZE, 0, 2 * (size_t)ZX_BANK_SIZE);
    return true;
}

static int page_of_bank(const ZxSnapshot *snapshot, int bank)
{
    return snapshot->is_128k || bank == 5 ? FIRST_BANK_PAGE + bank : bank == 2 ? 4 : bank == 0 ? 5 : -1;
}

static bool load_blocks(ZxSnapshot *snapshot, const JbFile *file, JbError *error)
{
    unsigned found = 0;
    for (size_t at = blocks_start(file); block_size(file, at); at += 3 + block_size(file, at)) {
        for (int bank = 0; bank < ZX_BANKS; bank++) {
            if (page_of_bank(snapshot, bank) != file->data[at + 2] || found >> bank & 1)
                continue;
            if (!unpack_block(file, at, snapshot->ram[bank]))
                return error_in_file(error, file, "the snapshot is damaged: RAM bank %d does not unpack to 16K", bank);
            found |= 1U << bank;
        }
    }
    const bool is_16k = !snapshot->is_128k && file->data[AT_OPTIONS] & OPTION_16K;
    return zx_snapshot_check_banks(snapshot, is_16k, found, file, error);
}

/* Time is counted down within each quarter of a frame, and the quarters are numbered from 3. */
static int quarter_length(const ZxSnapshot *snapshot)
{
    return snapshot->is_128k ? QUARTER_128K : QUARTER_48K;
}

static bool load_second_header(ZxSnapshot *snapshot, const JbFile *file, JbError *error)
{
    const uint8_t *data = file->data;
    const Hardware hardware = hardware_of(data);
    const int more = load_le16(data + AT_MORE_SIZE);
    if (hardware == HARDWARE_UNKNOWN)
        return error_in_file(error, file, "the snapshot is of a machine that is not emulated (hardware mode %d)",
                             data[AT_HARDWARE]);
    snapshot->registers.pc = load_le16(data + AT_LATER_PC);
    snapshot->is_128k = hardware >= HARDWARE_128K;
    snapshot->interface1 = hardware == HARDWARE_48K_IF1 || hardware == HARDWARE_128K_IF1;
    snapshot->shadow_paged = snapshot->interface1 && data[AT_SHADOW] == 0xFF;
    snapshot->paging = snapshot->is_128k ? data[AT_PAGING] : 0;
    snapshot->ay_selected = data[AT_AY_SELECTED];
    memcpy(snapshot->ay, data + AT_AY, ZX_AY_REGISTERS);
    const int quarter = quarter_length(snapshot);
    if (more > MORE_IN_VERSION_2 && load_le16(data + AT_TIME) < quarter)
        snapshot->frame_time = (uint32_t)(((data[AT_QUARTER] + 1) % 4 + 1) * quarter - 1 - load_le16(data + AT_TIME));
    return hardware != HARDWARE_PLUS3 || more != MORE_FOR_PLUS3 ||
           zx_snapshot_check_plus3_paging(data[AT_PLUS3_PAGING], file, error);
}

bool zx_z80_load(ZxSnapshot *snapshot, const JbFile *file, JbError *error)
{
    if (file->size <= FIRST_HEADER_SIZE || (load_le16(file->data + AT_PC) == 0 && !blocks_start(file)))
        return error_in_file(error, file, "truncated, or not a Z80 snapshot: its header is not whole");
    load_registers(snapshot, file->data);
    if (snapshot->registers.pc)
        return load_version_1(snapshot, file, error);
    return load_second_header(snapshot, file, error) && load_blocks(snapshot, file, error);
}

/* ---- Saving ---- */

/* The byte after a lone ED must not begin a run, or the two marks would be read one byte early. */
static void pack(const uint8_t *bank, Bytes *packed)
{
    bool after_mark = false;
    for (int at = 0, count; at < ZX_BANK_SIZE; at += count) {
        for (count = 1; !after_mark && count < UINT8_MAX && at + count < ZX_BANK_SIZE && bank[at + count] == bank[at];)
            count++;
        if (count < (bank[at] == MARK ? 2 : 5))
            count = 1;
        else
            bytes_append(packed, (uint8_t[]){MARK, MARK, low_byte(count)}, 3);
        bytes_append_byte(packed, bank[at]);
        after_mark = count == 1 && bank[at] == MARK;
    }
}

static void save_block(const ZxSnapshot *snapshot, int bank, Bytes *file)
{
    Bytes packed = {0};
    pack(snapshot->ram[bank], &packed);
    const bool shorter = !packed.failed && packed.size < ZX_BANK_SIZE;
    bytes_append_le16(file, shorter ? (int)packed.size : NOT_PACKED);
    bytes_append_byte(file, page_of_bank(snapshot, bank));
    bytes_append(file, shorter ? packed.data : snapshot->ram[bank], shorter ? packed.size : ZX_BANK_SIZE);
    bytes_free(&packed);
}

static void save_registers(const ZxSnapshot *snapshot, uint8_t *data)
{
    JbRegisters r = snapshot->registers;
    for (size_t i = 0; i < COUNT_OF(pair_places); i++)
        store_le16(data + pair_places[i].at, *pair_of(&r, &pair_places[i]));
    data[AT_A] = high_byte(r.af);
    data[AT_F] = low_byte(r.af);
    data[AT_A_ALT] = high_byte(r.af_alt);
    data[AT_F_ALT] = low_byte(r.af_alt);
    data[AT_I] = r.i;
    data[AT_R] = r.r & 0x7F;
    data[AT_FLAGS] = low_byte(r.r >> 7 | (snapshot->ula_output & 7) << 1);
    data[AT_IFF1] = r.iff1;
    data[AT_IFF2] = r.iff2;
    data[AT_IM] = r.im;
}

void zx_z80_save(const ZxSnapshot *snapshot, Bytes *file)
{
    enum { MODE_128K = 4 };
    uint8_t data[AT_MORE + MORE_IN_VERSION_3] = {0};
    const int quarter = quarter_length(snapshot), time = (int)snapshot->frame_time;
    save_registers(snapshot, data);
    data[AT_MORE_SIZE] = MORE_IN_VERSION_3;
    store_le16(data + AT_LATER_PC, zx_snapshot_pc_at_halt(snapshot));
    data[AT_HARDWARE] = low_byte((snapshot->is_128k ? MODE_128K : 0) + snapshot->interface1);
    data[AT_PAGING] = snapshot->paging;
    data[AT_SHADOW] = snapshot->shadow_paged ? 0xFF : 0;
    data[AT_AY_SELECTED] = snapshot->ay_selected;
    memcpy(data + AT_AY, snapshot->ay, ZX_AY_REGISTERS);
    store_le16(data + AT_TIME, quarter - 1 - time % quarter);
    data[AT_QUARTER] = low_byte((time / quarter + 3) % 4);
    store_le16(data + AT_IS_ROM, 0xFFFF);
    bytes_append(file, data, sizeof data);
    for (int bank = 0; bank < ZX_BANKS; bank++)
        if (zx_snapshot_has_bank(snapshot, bank))
            save_block(snapshot, bank, file);
}
