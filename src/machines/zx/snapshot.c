/* Between a running Spectrum and a snapshot for other emulators. */
#include "machines/zx/spectrum.h"

#include "base/text.h"
#include "machines/zx/repair.h"
#include "os/zx/entries.h"

#include <stdlib.h>
#include <string.h>

static ZxSnapshotFormat format_named(const char *name)
{
    static const char *const names[] = {
        [ZX_SNAPSHOT_SNA] = "sna", [ZX_SNAPSHOT_Z80] = "z80", [ZX_SNAPSHOT_SZX] = "szx"};
    for (int format = ZX_SNAPSHOT_SNA; format <= ZX_SNAPSHOT_SZX; format++)
        if (text_equal_ignoring_case(name, names[format]))
            return (ZxSnapshotFormat)format;
    return ZX_SNAPSHOT_NONE;
}

static ZxSnapshotFormat format_by_extension(const JbFile *file)
{
    const char *dot = strrchr(file_base_name(file), '.');
    return dot ? format_named(dot + 1) : ZX_SNAPSHOT_NONE;
}

Recognition spectrum_recognise_snapshot(const JbFile *file)
{
    bool is_128k;
    const bool found = zx_snapshot_recognise(file, &is_128k) != ZX_SNAPSHOT_NONE;
    if (!found && (format_by_extension(file) == ZX_SNAPSHOT_NONE || file_starts_with(file, "MV - SNA")))
        return (Recognition){0};
    return (Recognition){found ? EVIDENCE_CONTENT : EVIDENCE_NAME, JB_FILE_SNAPSHOT, is_128k ? JB_ZX128 : JB_ZX48};
}

static bool has_built_in(const Spectrum *zx, const ZxSnapshot *snapshot)
{
    return zx->sockets[snapshot->shadow_paged ? SOCKET_SHADOW : SOCKET_48K].image.size == 0;
}

/* ---- Loading ---- */

static void restore_cpu(Spectrum *zx, const ZxSnapshot *snapshot)
{
    Z80 *cpu = &zx->machine.guest.cpu;
    jb_set_registers(&zx->machine, &snapshot->registers);
    cpu->memptr = snapshot->memptr;
    cpu->halted = snapshot->halted;
    cpu->after_ei = snapshot->after_ei;
    /* The clock cannot go back, so it is the frame that moves. */
    const uint32_t time = snapshot->frame_time % zx->machine.frame_length;
    if (cpu->now < time)
        cpu->now = time;
    zx->ula.frame_start = cpu->now - time;
}

static void restore(Spectrum *zx, const ZxSnapshot *snapshot)
{
    jb_reset(&zx->machine);
    restore_cpu(zx, snapshot);
    memcpy(zx->ram, snapshot->ram, sizeof zx->ram);
    zx->paging = snapshot->is_128k ? snapshot->paging : PAGING_48K_ROM | PAGING_LOCKED;
    zx->shadow_paged = snapshot->shadow_paged;
    spectrum_map_memory(zx);
    spectrum_set_ula_output(zx, snapshot->ula_output);
    for (uint8_t number = 0; number < ZX_AY_REGISTERS && spectrum_is_128k(zx); number++) {
        ay_select(&zx->ay, number);
        ay_write(&zx->ay, spectrum_now(zx), snapshot->ay[number]);
    }
    ay_select(&zx->ay, snapshot->ay_selected);
    ula_redraw(&zx->ula);
    session_begin_program(&zx->machine);
}

static bool make_resumable(Spectrum *zx, ZxSnapshot *snapshot, const JbFile *file, JbError *error)
{
    const int pc = snapshot->registers.pc;
    if (pc >= Z80_PAGE_SIZE)
        return true;
    if (snapshot->is_128k && !(snapshot->paging & PAGING_48K_ROM) && !snapshot->shadow_paged &&
        !zx->sockets[SOCKET_EDITOR].rom && !zx_repair_interrupt(snapshot))
        return error_in_file(error, file,
                             "the snapshot stopped at 0x%04X in the 128K's editor ROM, which is not built in. "
                             "If you own that machine's ROM, give its 32K with --rom main=FILE",
                             pc);
    if (!has_built_in(zx, snapshot))
        return true;
    const ZxRepair repair =
        snapshot->shadow_paged ? ZX_REPAIR_NOT_POSSIBLE : zx_repair(snapshot, zx->sockets[SOCKET_48K].rom);
    if (repair == ZX_REPAIR_STATEMENT)
        machine_note(&zx->machine, "%s: the snapshot stopped inside BASIC, so that statement starts again", file->name);
    return repair != ZX_REPAIR_NOT_POSSIBLE ||
           error_in_file(error, file,
                         "the snapshot stopped at 0x%04X, in the middle of a ROM routine that cannot safely be "
                         "started again. If you own the original ROM, give it with --rom %s=FILE",
                         pc, snapshot->shadow_paged ? "if1" : "main");
}

static bool read_snapshot(Spectrum *zx, ZxSnapshot *snapshot, const JbFile *file, JbError *error)
{
    bool is_128k;
    const ZxSnapshotFormat format = zx_snapshot_recognise(file, &is_128k);
    if (!zx_snapshot_load(snapshot, format ? format : format_by_extension(file), file, error))
        return false;
    if (snapshot->is_128k && !spectrum_is_128k(zx))
        return error_in_file(error, file, "the snapshot is of a 128K Spectrum; use --machine zx128");
    return make_resumable(zx, snapshot, file, error) && (!snapshot->interface1 || spectrum_fit_interface1(zx, error));
}

bool spectrum_load_snapshot(Spectrum *zx, const JbFile *file, JbError *error)
{
    ZxSnapshot *snapshot = calloc(1, sizeof *snapshot);
    if (!snapshot)
        return error_set(error, "out of memory");
    const bool good = read_snapshot(zx, snapshot, file, error);
    if (good)
        restore(zx, snapshot);
    free(snapshot);
    return good;
}

/* ---- Saving ---- */

static void capture(const Spectrum *zx, ZxSnapshot *snapshot)
{
    const Z80 *cpu = &zx->machine.guest.cpu;
    snapshot->is_128k = spectrum_is_128k(zx);
    snapshot->registers = jb_registers(&zx->machine);
    snapshot->memptr = cpu->memptr;
    snapshot->halted = cpu->halted;
    snapshot->after_ei = cpu->after_ei;
    snapshot->frame_time = (uint32_t)((cpu->now - zx->ula.frame_start) % zx->machine.frame_length);
    snapshot->ula_output = zx->ula_output;
    snapshot->paging = snapshot->is_128k ? zx->paging : 0;
    snapshot->ay_selected = zx->ay.selected;
    memcpy(snapshot->ay, zx->ay.registers, sizeof snapshot->ay);
    snapshot->interface1 = zx->interface1.fitted;
    snapshot->shadow_paged = zx->shadow_paged;
    memcpy(snapshot->ram, zx->ram, sizeof zx->ram);
}

/* Every ROM can go on from RAM, from a reset, and from the end of a BASIC statement. */
static bool is_portable(const Spectrum *zx)
{
    const int pc = zx->machine.guest.pc;
    return !zx->shadow_paged && (pc >= Z80_PAGE_SIZE || pc == 0 || pc == ZX_STATEMENT_DONE);
}

static bool run_until_portable(Machine *machine)
{
    enum { MOST_FRAMES = 250, IDLE_STRIDE = 1000 };
    const Guest *guest = &machine->guest;
    const uint64_t end = machine_now(machine) + (uint64_t)MOST_FRAMES * machine->frame_length;
    while (!is_portable(spectrum_of(machine))) {
        const uint64_t stride = guest->debt ? guest->debt : guest->idle || guest->cpu.halted ? IDLE_STRIDE : 1;
        if (machine_now(machine) >= end || machine_run_until(machine, machine_now(machine) + stride) != JB_STOP_TIME)
            return false;
    }
    return true;
}

/* Where the built-in code has got to means nothing to another ROM. So a copy of the machine runs on a little; if that
 * does not help, the system is waiting, and can begin to wait again. */
static bool make_portable(Spectrum *zx, ZxSnapshot *snapshot)
{
    if (is_portable(zx))
        return true;
    JbBuffer state = {0};
    Machine *copy = jb_create(&(JbConfig){.model = zx->machine.model}, NULL);
    const bool moved = copy && jb_state_save(&zx->machine, &state, NULL) &&
                       jb_state_load(copy, &(JbFile){"", state.data, state.size}, NULL) && run_until_portable(copy);
    if (moved)
        capture(spectrum_of(copy), snapshot);
    jb_buffer_free(&state);
    jb_destroy(copy);
    return moved || zx_restart_basic(snapshot);
}

bool spectrum_save_snapshot(Machine *machine, const char *format, Bytes *file, JbError *error)
{
    Spectrum *zx = spectrum_of(machine);
    if (format_named(format) == ZX_SNAPSHOT_NONE)
        return error_set(error, "a Spectrum's snapshot formats are sna, z80 and szx");
    ZxSnapshot *snapshot = calloc(1, sizeof *snapshot);
    if (!snapshot)
        return error_set(error, "out of memory");
    capture(zx, snapshot);
    if (has_built_in(zx, snapshot) && !make_portable(zx, snapshot))
        machine_note(machine, "the snapshot stops inside a system routine, where other emulators cannot go on");
    const bool saved = zx_snapshot_save(snapshot, format_named(format), file, error);
    free(snapshot);
    return saved;
}
