#include "machines/cpc/snapshot.h"

#include "base/text.h"
#include "os/cpc/amsdos/amsdos.h"
#include "os/cpc/basic/basic.h"

#include <stdlib.h>
#include <string.h>

#define SIGNATURE "MV - SNA"

/* Offsets in the header. */
enum {
    SNA_VERSION = 0x10,
    SNA_MAIN_PAIRS = 0x11,
    SNA_R = 0x19,
    SNA_I = 0x1A,
    SNA_IFF1 = 0x1B,
    SNA_IFF2 = 0x1C,
    SNA_INDEX_PAIRS = 0x1D,
    SNA_PC = 0x23,
    SNA_IM = 0x25,
    SNA_ALTERNATE_PAIRS = 0x26,
    SNA_PEN = 0x2E,
    SNA_INKS = 0x2F,
    SNA_CONTROL = 0x40,
    SNA_RAM_CONFIGURATION = 0x41,
    SNA_CRTC_SELECTED = 0x42,
    SNA_CRTC_REGISTERS = 0x43,
    SNA_ROM_SELECTED = 0x55,
    SNA_PPI_PORTS = 0x56,
    SNA_PPI_MODE = 0x59,
    SNA_AY_SELECTED = 0x5A,
    SNA_AY_REGISTERS = 0x5B,
    SNA_DUMP_KILOBYTES = 0x6B,
    /* From version 2 */
    SNA_MODEL = 0x6D,
    /* From version 3 */
    SNA_MOTOR = 0x9C,
    SNA_CYLINDERS = 0x9D,
    SNA_PRINTER = 0xA1,
    SNA_CRTC_TYPE = 0xA4,
    SNA_COLUMN = 0xA9,
    SNA_ROW = 0xAB,
    SNA_RASTER = 0xAC,
    SNA_ADJUST_COUNT = 0xAD,
    SNA_HSYNC_COUNT = 0xAE,
    SNA_VSYNC_COUNT = 0xAF,
    SNA_CRTC_FLAGS = 0xB0,
    SNA_VSYNC_DELAY = 0xB2,
    SNA_LINE_COUNT = 0xB3,
    SNA_INTERRUPT = 0xB4,
    SNA_HEADER_SIZE = 0x100,
};

enum { FLAG_VSYNC = 0x01, FLAG_HSYNC = 0x02, FLAG_ADJUSTING = 0x80 };
enum { LATEST_VERSION = 3, FIRST_PLUS_MODEL = 4, LAST_PLUS_MODEL = 6, PAIRS_IN_GROUP = 4, VSYNC_DELAY = 2 };
enum { CHUNK_NAME_SIZE = 4, CHUNK_HEADER_SIZE = 8, RUN_MARK = 0xE5, LONGEST_RUN = 255, SHORTEST_RUN = 4 };

/* Chunks that are passed over although the program may need them, each by the start of its name. */
static const struct {
    const char *name, *note;
} unused_chunks[] = {
    {"MX", "has more than a CPC's 576K of memory, and the rest is not loaded"},
    {"LOWR", "holds a lower ROM, which is not loaded; --rom lower=FILE gives one"},
    {"RM", "holds an upper ROM, which is not loaded; --rom SLOT=FILE gives one"},
};

typedef struct Memory {
    int banks;
    bool has_base;
    bool has_unused[COUNT_OF(unused_chunks)];
    uint8_t bytes[CPC_MOST_BANKS * CPC_BANK_SIZE];
} Memory;

/* The register pairs, in their three groups. */
enum { PAIRS = 3 * PAIRS_IN_GROUP };

static int pair_offset(int pair)
{
    static const int groups[] = {SNA_MAIN_PAIRS, SNA_INDEX_PAIRS, SNA_ALTERNATE_PAIRS};
    return groups[pair / PAIRS_IN_GROUP] + 2 * (pair % PAIRS_IN_GROUP);
}

static uint16_t *pair_in(Z80 *cpu, int pair)
{
    uint16_t *const pairs[PAIRS] = {&cpu->af, &cpu->bc, &cpu->de,     &cpu->hl,     &cpu->ix,     &cpu->iy,
                                    &cpu->sp, &cpu->pc, &cpu->af_alt, &cpu->bc_alt, &cpu->de_alt, &cpu->hl_alt};
    return pairs[pair];
}

static int version_of(const JbFile *file)
{
    return file->data[SNA_VERSION];
}

/* ---- Reading memory ---- */

/* A run is the mark, a count and a byte; the mark and a count of 0 stand for the mark itself. */
static bool unpack_bank(const uint8_t *data, size_t size, uint8_t *bank)
{
    if (size == CPC_BANK_SIZE) {
        memcpy(bank, data, size);
        return true;
    }
    size_t filled = 0;
    for (size_t at = 0; at < size && filled < CPC_BANK_SIZE;) {
        size_t count = 1;
        uint8_t byte = data[at++];
        if (byte == RUN_MARK) {
            if (at == size || (data[at] && at + 1 == size))
                return false;
            const uint8_t run = data[at++];
            count = run ? min_size(run, CPC_BANK_SIZE - filled) : 1;
            byte = run ? data[at++] : RUN_MARK;
        }
        memset(bank + filled, byte, count);
        filled += count;
    }
    return true;
}

static bool looks_like_chunk(const uint8_t *name)
{
    for (int i = 0; i < CHUNK_NAME_SIZE; i++)
        if (name[i] < ' ' || name[i] > '~')
            return false;
    return true;
}

/* Chunks other than memory are passed over, and so is padding after the last. */
static bool read_chunks(const JbFile *file, size_t at, Memory *memory, JbError *error)
{
    while (file->size - at >= CHUNK_HEADER_SIZE && looks_like_chunk(file->data + at)) {
        const uint8_t *name = file->data + at;
        const size_t size = load_le32(name + CHUNK_NAME_SIZE);
        const int bank = memcmp(name, "MEM", 3) == 0 ? name[3] - '0' : -1;
        const bool is_memory = bank >= 0 && bank < CPC_MOST_BANKS;
        at += CHUNK_HEADER_SIZE;
        if (size > file->size - at)
            return !is_memory || error_in_file(error, file, "the snapshot is truncated in its chunk MEM%d", bank);
        if (is_memory) {
            if (!unpack_bank(file->data + at, size, memory->bytes + bank * CPC_BANK_SIZE))
                return error_in_file(error, file, "the snapshot's chunk MEM%d is damaged", bank);
            memory->banks = max_int(memory->banks, bank + 1);
            memory->has_base |= bank == 0;
        }
        for (size_t i = 0; i < COUNT_OF(unused_chunks); i++)
            memory->has_unused[i] |= size && memcmp(name, unused_chunks[i].name, strlen(unused_chunks[i].name)) == 0;
        at += size;
    }
    return true;
}

static bool read_memory(const JbFile *file, Memory *memory, JbError *error)
{
    if (file->size < SNA_HEADER_SIZE)
        return error_in_file(error, file, "the snapshot is truncated in its header");
    if (version_of(file) < 1 || version_of(file) > LATEST_VERSION)
        return error_in_file(error, file, "the snapshot is of version %d; versions 1 to 3 are known", version_of(file));
    const size_t dump = (size_t)load_le16(file->data + SNA_DUMP_KILOBYTES) * 1024;
    if (dump > file->size - SNA_HEADER_SIZE)
        return error_in_file(error, file, "the snapshot is truncated: it promises %zuK of memory, and has %zuK",
                             dump / 1024, (file->size - SNA_HEADER_SIZE) / 1024);
    if (dump > sizeof memory->bytes)
        return error_in_file(error, file, "the snapshot has %zuK of memory, and a CPC at most 576K", dump / 1024);
    memcpy(memory->bytes, file->data + SNA_HEADER_SIZE, dump);
    memory->banks = (int)((dump + CPC_BANK_SIZE - 1) / CPC_BANK_SIZE);
    memory->has_base = dump != 0;
    if (!read_chunks(file, SNA_HEADER_SIZE + dump, memory, error))
        return false;
    return memory->has_base || error_in_file(error, file, "the snapshot is truncated: it holds no memory");
}

/* ---- Recognising ---- */

/* The header's word counts for less than the firmware's traces, since many tools write the same model always. */
bool cpc_snapshot_recognise(const JbFile *file, JbModel *model)
{
    if (!file_starts_with(file, SIGNATURE))
        return false;
    *model = JB_MODEL_ANY;
    Memory *memory = calloc(1, sizeof *memory);
    if (memory && read_memory(file, memory, NULL)) {
        const int traced = cpc_firmware_in_memory(memory->bytes);
        const int stated = version_of(file) >= 2 ? file->data[SNA_MODEL] : CPC_MODELS;
        if (traced >= 0 || stated < CPC_MODELS)
            *model = (JbModel)(JB_CPC464 + (traced >= 0 ? traced : stated));
    }
    free(memory);
    return true;
}

/* ---- Loading ---- */

static bool had_amsdos(const Cpc *cpc)
{
    return cpc->ram[CAS_IN_OPEN] == OPCODE_FAR_CALL && cpc_firmware_in_memory(cpc->ram) >= 0;
}

static void load_cpu(Z80 *cpu, const uint8_t *header)
{
    for (int pair = 0; pair < PAIRS; pair++)
        *pair_in(cpu, pair) = load_le16(header + pair_offset(pair));
    cpu->r = header[SNA_R];
    cpu->i = header[SNA_I];
    cpu->iff1 = header[SNA_IFF1] & 1;
    cpu->iff2 = header[SNA_IFF2] & 1;
    cpu->im = header[SNA_IM] % 3;
}

static void load_beam(GateArray *array, const uint8_t *header)
{
    Crtc *crtc = &array->crtc;
    crtc->column = header[SNA_COLUMN];
    crtc->row = header[SNA_ROW];
    crtc->raster = header[SNA_RASTER];
    crtc->adjust_count = header[SNA_ADJUST_COUNT];
    crtc->hsync_count = header[SNA_HSYNC_COUNT];
    crtc->vsync_count = header[SNA_VSYNC_COUNT];
    crtc->vsync = header[SNA_CRTC_FLAGS] & FLAG_VSYNC;
    crtc->hsync = header[SNA_CRTC_FLAGS] & FLAG_HSYNC;
    crtc->adjusting = header[SNA_CRTC_FLAGS] & FLAG_ADJUSTING;
    array->line_count = header[SNA_LINE_COUNT] % LINES_PER_INTERRUPT;
    array->interrupt = header[SNA_INTERRUPT] != 0;
    if (header[SNA_VSYNC_DELAY])
        array->vsync_lines = max_int(VSYNC_DELAY - header[SNA_VSYNC_DELAY], 0);
}

static void load_video(Cpc *cpc, const uint8_t *header)
{
    GateArray *array = &cpc->gate_array;
    const uint64_t now = cpc_now(cpc);
    for (int pen = 0; pen < INKS; pen++)
        array->inks[pen] = header[SNA_INKS + pen] % HARDWARE_COLOURS;
    gate_array_write(array, now, header[SNA_PEN] % HARDWARE_COLOURS);
    gate_array_write(array, now, GATE_ARRAY_CONTROL | header[SNA_CONTROL] % CONTROL_RESTART_COUNT);
    memcpy(array->crtc.registers, header + SNA_CRTC_REGISTERS, CRTC_REGISTERS);
    array->crtc.selected = header[SNA_CRTC_SELECTED];
    if (header[SNA_VERSION] >= 3) {
        array->crtc.type = header[SNA_CRTC_TYPE] == 1;
        load_beam(array, header);
    }
    crtc_resume(&array->crtc);
    gate_array_resume(array, now);
}

static void load_ports(Cpc *cpc, const uint8_t *header)
{
    const uint64_t now = cpc_now(cpc);
    cpc->ram_configuration = header[SNA_RAM_CONFIGURATION];
    cpc->rom_selected = header[SNA_ROM_SELECTED];
    for (int number = 0; number < AY_REGISTERS; number++) {
        ay_select(&cpc->ay, low_byte(number));
        ay_write(&cpc->ay, now, header[SNA_AY_REGISTERS + number]);
    }
    ay_select(&cpc->ay, header[SNA_AY_SELECTED]);
    cpc->ppi.mode = header[SNA_PPI_MODE] | PPI_SETS_MODE;
    memcpy(cpc->ppi.latches, header + SNA_PPI_PORTS, sizeof cpc->ppi.latches);
    cpc_drive_tape(cpc);
    if (header[SNA_VERSION] >= 3)
        cpc->printer_latch = header[SNA_PRINTER];
}

/* No version has the controller's own state: it is taken to be idle, and set up as AMSDOS does. */
static void load_drives(Cpc *cpc, const uint8_t *header)
{
    static const uint8_t specify[] = {0x03, 0xA1, 0x03};
    Upd765 *fdc = &cpc->fdc;
    const bool described = header[SNA_VERSION] >= 3;
    for (size_t i = 0; i < sizeof specify; i++)
        upd765_write_data(fdc, cpc_now(cpc), specify[i]);
    upd765_set_motor(fdc, cpc_now(cpc),
                     described ? header[SNA_MOTOR] & 1 : had_amsdos(cpc) && cpc_amsdos_runs_motor(&cpc->machine.guest));
    for (int number = 0; number < UPD765_DRIVES; number++) {
        Drive *drive = &fdc->drives[number];
        drive->motor_time = drive->motor ? fdc->now : 0;
        drive_step(drive, (described ? header[SNA_CYLINDERS + number] : 0) - drive->cylinder);
        fdc->units[number].cylinder = low_byte(drive->cylinder);
    }
}

/* The machine gains what memory the snapshot has. But tools store 128K for a 464 too, the second half blank. */
static void load_memory(Cpc *cpc, const Memory *memory, const uint8_t *header)
{
    bool uses_second = header[SNA_RAM_CONFIGURATION] & 7;
    for (int at = CPC_BANK_SIZE; at < 2 * CPC_BANK_SIZE && !uses_second; at++)
        uses_second = memory->bytes[at] != 0;
    cpc->banks = max_int(cpc->banks, memory->banks > 2 ? CPC_MOST_BANKS : uses_second ? memory->banks : 1);
    memcpy(cpc->ram, memory->bytes, (size_t)cpc->banks * CPC_BANK_SIZE);
}

static void load_machine(Cpc *cpc, const JbFile *file, const Memory *memory)
{
    Machine *machine = &cpc->machine;
    guest_reset(&machine->guest);
    cpc_system.reset(machine);
    load_cpu(&machine->guest.cpu, file->data);
    load_memory(cpc, memory, file->data);
    load_video(cpc, file->data);
    load_ports(cpc, file->data);
    cpc_map_memory(cpc);
    load_drives(cpc, file->data);
    cpc_find_watches(cpc);
}

/* Whether it can be repaired is clearest once it is loaded, so a refusal is undone from a saved state. */
static bool load_and_repair(Cpc *cpc, const JbStart *start, const Memory *memory, JbError *error)
{
    Machine *machine = &cpc->machine;
    JbBuffer before;
    if (!jb_state_save(machine, &before, error))
        return false;
    load_machine(cpc, start->file, memory);
    const bool repaired =
        (!had_amsdos(cpc) || cpc_fit_disc_interface(cpc, error)) && cpc_repair_snapshot(cpc, start, error);
    if (!repaired)
        jb_state_load(machine, &(JbFile){"", before.data, before.size}, NULL);
    jb_buffer_free(&before);
    return repaired;
}

static void note_what_is_lacking(Machine *machine, const JbFile *file, const Memory *memory)
{
    const char *name = file_base_name(file);
    const int model = version_of(file) >= 2 ? file->data[SNA_MODEL] : 0;
    if (model >= FIRST_PLUS_MODEL && model <= LAST_PLUS_MODEL)
        machine_note(machine, "%s is from a CPC Plus, whose extra hardware is not emulated", name);
    else if (version_of(file) >= 3 && file->data[SNA_CRTC_TYPE] >= CRTC_TYPES)
        machine_note(machine, "%s is for a CRTC of type %d, and gets type 0", name, file->data[SNA_CRTC_TYPE]);
    for (size_t i = 0; i < COUNT_OF(unused_chunks); i++)
        if (memory->has_unused[i])
            machine_note(machine, "%s %s", name, unused_chunks[i].note);
}

bool cpc_snapshot_load(Cpc *cpc, const JbStart *start, JbError *error)
{
    Memory *memory = calloc(1, sizeof *memory);
    if (!memory)
        return error_set(error, "out of memory");
    const bool loaded = read_memory(start->file, memory, error) && load_and_repair(cpc, start, memory, error);
    if (loaded)
        note_what_is_lacking(&cpc->machine, start->file, memory);
    free(memory);
    if (!loaded)
        return false;
    session_clear(&cpc->machine.session);
    cpc->editing_command = cpc_basic_is_at_prompt(&cpc->machine.guest);
    if (!cpc->editing_command)
        session_begin_program(&cpc->machine);
    return true;
}

/* ---- Saving ---- */

/* The format has no HALT state, so the instruction is run again. */
static void store_cpu(Z80 *cpu, uint8_t *header)
{
    for (int pair = 0; pair < PAIRS; pair++)
        store_le16(header + pair_offset(pair), *pair_in(cpu, pair));
    store_le16(header + SNA_PC, cpu->pc - cpu->halted);
    header[SNA_R] = cpu->r;
    header[SNA_I] = cpu->i;
    header[SNA_IFF1] = cpu->iff1;
    header[SNA_IFF2] = cpu->iff2;
    header[SNA_IM] = cpu->im;
}

static void store_chips(const Cpc *cpc, uint8_t *header)
{
    const GateArray *array = &cpc->gate_array;
    header[SNA_PEN] = array->pen;
    memcpy(header + SNA_INKS, array->inks, INKS);
    header[SNA_CONTROL] = GATE_ARRAY_CONTROL | array->control;
    header[SNA_RAM_CONFIGURATION] = cpc->ram_configuration & ~GATE_ARRAY_FUNCTION & 0xFF;
    header[SNA_CRTC_SELECTED] = array->crtc.selected;
    memcpy(header + SNA_CRTC_REGISTERS, array->crtc.registers, CRTC_REGISTERS);
    header[SNA_ROM_SELECTED] = cpc->rom_selected;
    memcpy(header + SNA_PPI_PORTS, cpc->ppi.latches, sizeof cpc->ppi.latches);
    header[SNA_PPI_MODE] = cpc->ppi.mode;
    header[SNA_AY_SELECTED] = cpc->ay.selected;
    memcpy(header + SNA_AY_REGISTERS, cpc->ay.registers, AY_REGISTERS);
}

static void store_version_3(const Cpc *cpc, uint8_t *header)
{
    const GateArray *array = &cpc->gate_array;
    const Crtc *crtc = &array->crtc;
    header[SNA_MOTOR] = cpc->fdc.drives[0].motor;
    for (int drive = 0; drive < UPD765_DRIVES; drive++)
        header[SNA_CYLINDERS + drive] = low_byte(cpc->fdc.drives[drive].cylinder);
    header[SNA_PRINTER] = cpc->printer_latch;
    header[SNA_CRTC_TYPE] = low_byte(crtc->type);
    header[SNA_COLUMN] = crtc->column;
    header[SNA_ROW] = crtc->row;
    header[SNA_RASTER] = crtc->raster;
    header[SNA_ADJUST_COUNT] = crtc->adjust_count;
    header[SNA_HSYNC_COUNT] = crtc->hsync_count;
    header[SNA_VSYNC_COUNT] = crtc->vsync_count;
    header[SNA_CRTC_FLAGS] = low_byte((crtc->vsync ? FLAG_VSYNC : 0) | (crtc->hsync ? FLAG_HSYNC : 0) |
                                      (crtc->adjusting ? FLAG_ADJUSTING : 0));
    header[SNA_VSYNC_DELAY] = low_byte(max_int(VSYNC_DELAY - array->vsync_lines, 0));
    header[SNA_LINE_COUNT] = low_byte(array->line_count);
    header[SNA_INTERRUPT] = array->interrupt;
}

static void pack_bank(const uint8_t *bank, Bytes *packed)
{
    for (int at = 0, run; at < CPC_BANK_SIZE; at += run) {
        for (run = 1; run < LONGEST_RUN && at + run < CPC_BANK_SIZE && bank[at + run] == bank[at];)
            run++;
        if (run >= SHORTEST_RUN || (bank[at] == RUN_MARK && run > 1))
            bytes_append(packed, (uint8_t[]){RUN_MARK, low_byte(run), bank[at]}, 3);
        else if (bank[at] == RUN_MARK)
            bytes_append(packed, (uint8_t[]){RUN_MARK, 0}, 2);
        else
            bytes_append(packed, bank + at, (size_t)run);
    }
}

static void append_bank_chunk(const Cpc *cpc, int bank, Bytes *snapshot)
{
    const uint8_t *plain = cpc->ram + bank * CPC_BANK_SIZE;
    Bytes packed = {0};
    pack_bank(plain, &packed);
    const bool smaller = !packed.failed && packed.size < CPC_BANK_SIZE;
    bytes_printf(snapshot, "MEM%d", bank);
    bytes_append_le32(snapshot, smaller ? (uint32_t)packed.size : CPC_BANK_SIZE);
    bytes_append(snapshot, smaller ? packed.data : plain, smaller ? packed.size : CPC_BANK_SIZE);
    bytes_free(&packed);
}

static int version_named(const char *format)
{
    static const char *const names[] = {"sna", "sna1", "sna2", "sna3"};
    for (int version = 0; version <= LATEST_VERSION; version++)
        if (text_equal_ignoring_case(format, names[version]))
            return version ? version : LATEST_VERSION;
    return 0;
}

/* The first 128K are stored plainly, which every reader understands; version 3 packs the rest into chunks. */
bool cpc_snapshot_save(Machine *machine, const char *format, Bytes *snapshot, JbError *error)
{
    Cpc *cpc = cpc_of(machine);
    const int version = version_named(format);
    if (!version)
        return error_set(error, "a CPC has no snapshot format \"%s\"; its formats are sna, sna1, sna2 and sna3",
                         format);
    const int plain_banks = version == LATEST_VERSION ? min_int(cpc->banks, 2) : cpc->banks;
    uint8_t header[SNA_HEADER_SIZE] = SIGNATURE;
    gate_array_catch_up(&cpc->gate_array, cpc_now(cpc));
    header[SNA_VERSION] = low_byte(version);
    store_cpu(&machine->guest.cpu, header);
    store_chips(cpc, header);
    store_le16(header + SNA_DUMP_KILOBYTES, plain_banks * CPC_BANK_SIZE / 1024);
    if (version >= 2)
        header[SNA_MODEL] = low_byte(machine->guest.model);
    if (version >= 3)
        store_version_3(cpc, header);
    bytes_append(snapshot, header, sizeof header);
    bytes_append(snapshot, cpc->ram, (size_t)plain_banks * CPC_BANK_SIZE);
    for (int bank = plain_banks; bank < cpc->banks; bank++)
        append_bank_chunk(cpc, bank, snapshot);
    return true;
}
