/* The bar commands that choose drives and devices, and that erase and rename. */
#include "os/cpc/amsdos/commands.h"

#include "base/text.h"
#include "os/cpc/amsdos/directory.h"
#include "os/cpc/amsdos/gate.h"
#include "os/cpc/amsdos/messages.h"
#include "os/cpc/amsdos/names.h"
#include "os/cpc/amsdos/points.h"
#include "os/cpc/amsdos/workspace.h"

enum { COST_SWITCH = MICROSECONDS(300), COST_USER = MICROSECONDS(60) };

/* ---- Tape or disc ---- */

static Step switch_entries(Guest *guest, int entries, bool to_disc)
{
    amsdos_begin(guest);
    if (guest->a != 0)
        return amsdos_bad_command(guest);
    amsdos_switch_entries(guest, entries, to_disc);
    return amsdos_succeed(guest, COST_SWITCH);
}

static Step command_disc(Guest *guest)
{
    return switch_entries(guest, ENTRIES_ALL, true);
}

static Step command_disc_in(Guest *guest)
{
    return switch_entries(guest, ENTRIES_IN, true);
}

static Step command_disc_out(Guest *guest)
{
    return switch_entries(guest, ENTRIES_OUT, true);
}

static Step command_tape(Guest *guest)
{
    return switch_entries(guest, ENTRIES_ALL, false);
}

static Step command_tape_in(Guest *guest)
{
    return switch_entries(guest, ENTRIES_IN, false);
}

static Step command_tape_out(Guest *guest)
{
    return switch_entries(guest, ENTRIES_OUT, false);
}

/* ---- Drive and user ---- */

static Step change_drive(Guest *guest, int drive)
{
    amsdos_begin(guest);
    return amsdos_select_drive(guest, low_byte(drive), DRIVE_SELECTED);
}

static Step drive_selected(Guest *guest)
{
    poke(guest, guest->iy + DEFAULT_DRIVE, active_drive(guest));
    return amsdos_succeed(guest, 0);
}

static Step command_a(Guest *guest)
{
    return change_drive(guest, 0);
}

static Step command_b(Guest *guest)
{
    return change_drive(guest, 1);
}

static Step command_drive(Guest *guest)
{
    const int descriptor = peek_ram_word(guest, guest->ix);
    const int letter = ascii_upper(peek_ram(guest, peek_ram_word(guest, descriptor + 1)));
    return change_drive(guest, guest->a == 1 && peek_ram(guest, descriptor) == 1 ? letter - 'A' : DRIVE_COUNT);
}

static Step command_user(Guest *guest)
{
    const int user = peek_ram_word(guest, guest->ix);
    amsdos_begin(guest);
    if (guest->a != 1 || user > CPM_LAST_USER)
        return amsdos_bad_command(guest);
    poke(guest, guest->iy + DEFAULT_USER, user);
    return amsdos_succeed(guest, COST_USER);
}

/* ---- Erasing and renaming ---- */

static uint16_t name_in(const Guest *guest, int place)
{
    return to_word(guest->iy + place + FCB_ENTRY);
}

static int drive_in(const Guest *guest, int place)
{
    return peek(guest, guest->iy + place + FCB_DRIVE);
}

static Step command_era(Guest *guest)
{
    amsdos_begin(guest);
    if (guest->a != 1 || !amsdos_parse_parameter(guest, 0, NAME_PATTERN, FIRST_NAME))
        return amsdos_bad_command(guest);
    return amsdos_select_drive(guest, drive_in(guest, FIRST_NAME), ERA_SELECTED);
}

static Step era_continue(Guest *guest)
{
    guest->de = name_in(guest, FIRST_NAME);
    return amsdos_scan_on(guest, VISIT_ERASE, ERA_STOPPED);
}

static Step era_selected(Guest *guest)
{
    guest->c = false;
    guest->hl = 0;
    return era_continue(guest);
}

static Step era_stopped(Guest *guest)
{
    if (!flag(guest, FLAG_C))
        return guest->c ? amsdos_succeed(guest, 0) : amsdos_fail(guest, MESSAGE_NOT_FOUND, ERROR_NOT_FOUND);
    guest->de = to_word(guest->iy + DIRECTORY_BUFFER);
    return amsdos_print(guest, MESSAGE_READ_ONLY, ERA_CONTINUE);
}

/* The old name is the first, and the new one the second. */
static Step command_ren(Guest *guest)
{
    amsdos_begin(guest);
    if (guest->a != 2 || !amsdos_parse_parameter(guest, 0, NAME_EXACT, FIRST_NAME) ||
        !amsdos_parse_parameter(guest, 1, NAME_EXACT, SECOND_NAME) ||
        drive_in(guest, FIRST_NAME) != drive_in(guest, SECOND_NAME))
        return amsdos_bad_command(guest);
    return amsdos_select_drive(guest, drive_in(guest, FIRST_NAME), REN_SELECTED);
}

static Step ren_selected(Guest *guest)
{
    guest->de = name_in(guest, SECOND_NAME);
    return amsdos_scan(guest, VISIT_FIND, REN_NEW_SEARCHED);
}

static Step ren_new_searched(Guest *guest)
{
    if (flag(guest, FLAG_C))
        return amsdos_fail(guest, MESSAGE_ALREADY_EXISTS, ERROR_ALREADY_EXISTS);
    guest->de = name_in(guest, FIRST_NAME);
    return amsdos_scan(guest, VISIT_FIND, REN_OLD_SEARCHED);
}

static Step ren_old_searched(Guest *guest)
{
    if (!flag(guest, FLAG_C))
        return amsdos_fail(guest, MESSAGE_NOT_FOUND, ERROR_NOT_FOUND);
    if (peek(guest, guest->iy + DIRECTORY_BUFFER + CPM_ENTRY_NAME + CPM_READ_ONLY_BYTE) & CPM_ATTRIBUTE)
        return amsdos_fail(guest, MESSAGE_READ_ONLY, ERROR_READ_ONLY);
    guest->bc = name_in(guest, SECOND_NAME);
    return amsdos_scan(guest, VISIT_RENAME, SUCCEED);
}

#define BARE(name, vector, address, routine, summary)                                                                  \
    {                                                                                                                  \
        name, EVERY_MODEL(vector), EVERY_MODEL(address), routine, "A:number parameter count", NULL, "AF BC DE HL",     \
            summary                                                                                                    \
    }
#define WITH_PARAMETERS "A:number parameter count, IX:address parameters", NULL, "AF BC DE HL"

static const SystemCall calls[] = {
    {"|CPM", EVERY_MODEL(0xC009), EVERY_MODEL(COMMAND_CPM), amsdos_command_cpm, NULL, NULL, "AF BC DE HL IX IY",
     "Resets the firmware, loads sector &41 of track 0 to &0100, and runs it. It does not return."},
    BARE("|DISC", 0xC00C, COMMAND_DISC, command_disc, "Has files read from and written to disc."),
    BARE("|DISC.IN", 0xC00F, COMMAND_DISC_IN, command_disc_in, "Has files read from disc, and the disc catalogued."),
    BARE("|DISC.OUT", 0xC012, COMMAND_DISC_OUT, command_disc_out, "Has files written to disc."),
    BARE("|TAPE", 0xC015, COMMAND_TAPE, command_tape, "Has files read from and written to tape."),
    BARE("|TAPE.IN", 0xC018, COMMAND_TAPE_IN, command_tape_in, "Has files read from tape, and the tape catalogued."),
    BARE("|TAPE.OUT", 0xC01B, COMMAND_TAPE_OUT, command_tape_out, "Has files written to tape."),
    {"|A", EVERY_MODEL(0xC01E), EVERY_MODEL(COMMAND_A), command_a, NULL, NULL, "AF BC DE HL",
     "Makes A the default drive, if its disc can be read."},
    {"|B", EVERY_MODEL(0xC021), EVERY_MODEL(COMMAND_B), command_b, NULL, NULL, "AF BC DE HL",
     "Makes B the default drive, if its disc can be read."},
    {"|DRIVE", EVERY_MODEL(0xC024), EVERY_MODEL(COMMAND_DRIVE), command_drive, WITH_PARAMETERS,
     "|DRIVE,letter$ is |A or |B."},
    {"|USER", EVERY_MODEL(0xC027), EVERY_MODEL(COMMAND_USER), command_user, WITH_PARAMETERS,
     "|USER,number sets the default user, from 0 to 15."},
    {"|DIR", EVERY_MODEL(0xC02A), EVERY_MODEL(COMMAND_DIR), amsdos_command_dir, WITH_PARAMETERS,
     "|DIR or |DIR,pattern$ prints the names of files, unsorted, and the free space."},
    {"|ERA", EVERY_MODEL(0xC02D), EVERY_MODEL(COMMAND_ERA), command_era, WITH_PARAMETERS,
     "|ERA,pattern$ erases the files that match, but for those that are read-only."},
    {"|REN", EVERY_MODEL(0xC030), EVERY_MODEL(COMMAND_REN), command_ren, WITH_PARAMETERS,
     "|REN,new$,old$ renames a file, and may move it to another user."},
};

static const ResumePoint points[] = {
    RESUME_POINT(DRIVE_SELECTED, drive_selected),     RESUME_POINT(ERA_SELECTED, era_selected),
    RESUME_POINT(ERA_STOPPED, era_stopped),           RESUME_POINT(ERA_CONTINUE, era_continue),
    RESUME_POINT(REN_SELECTED, ren_selected),         RESUME_POINT(REN_NEW_SEARCHED, ren_new_searched),
    RESUME_POINT(REN_OLD_SEARCHED, ren_old_searched),
};

const Manager amsdos_commands_manager = {"amsdos", ACCESS_ROM, MANAGER_CALLS(calls), MANAGER_POINTS(points)};
