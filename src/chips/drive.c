/* The mechanics of a floppy drive. It does not wear, and its motor runs at exactly 300 turns a minute. */
#include "chips/drive.h"

#include "base/numbers.h"

enum {
    RUN_UP_TIME = 800000, /* a fifth of a second */
    COASTING_TIME = RUN_UP_TIME / 4,
    LAST_OF_40_TRACKS = 42,
    LAST_OF_80_TRACKS = 83,
};

void drive_insert(Drive *drive, Disc *disc)
{
    disc_free(&drive->disc);
    if (disc) {
        drive->disc = *disc;
        *disc = (Disc){0};
    }
    drive->swapped = true;
}

/* A disc that has barely slowed is up to speed again soon, or at once: Firebird's loader switches off and on without
 * a wait. */
void drive_set_motor(Drive *drive, uint64_t now, bool on)
{
    if (on == drive->motor)
        return;
    drive->motor = on;
    const uint64_t stopped_for = drive->motor_time ? now - drive->motor_time : NEVER;
    drive->motor_time = !on || stopped_for < COASTING_TIME ? now : now + earlier(stopped_for, RUN_UP_TIME);
}

bool drive_ready(const Drive *drive, uint64_t now)
{
    return drive->kind != DRIVE_ABSENT && disc_present(&drive->disc) && drive->motor && now >= drive->motor_time;
}

bool drive_two_sided(const Drive *drive)
{
    return drive->kind == DRIVE_80_TRACKS || drive->disc.sides == 2;
}

void drive_step(Drive *drive, int steps)
{
    const int last = drive->kind == DRIVE_80_TRACKS ? LAST_OF_80_TRACKS : LAST_OF_40_TRACKS;
    drive->cylinder = clamp_int(drive->cylinder + steps, 0, max_int(last, drive->disc.cylinders - 1));
}

void drive_locate(const Drive *drive, int head, int *cylinder, int *side)
{
    const bool double_steps = drive->kind == DRIVE_80_TRACKS && disc_has_wide_tracks(&drive->disc);
    *cylinder = double_steps ? drive->cylinder / 2 : drive->cylinder;
    *side = drive_two_sided(drive) ? head : 0;
}

void drive_archive(Drive *drive, Archive *archive)
{
    archive_begin(archive, "DRIV");
    drive->kind = (DriveKind)archive_choice(archive, (int)drive->kind, DRIVE_KIND_COUNT);
    archive_bool(archive, &drive->write_protected);
    archive_bool(archive, &drive->swapped);
    archive_bool(archive, &drive->motor);
    archive_u64(archive, &drive->motor_time);
    archive_range(archive, &drive->cylinder, 0, DISC_CYLINDER_LIMIT - 1);
    disc_archive(&drive->disc, archive);
    archive_end(archive);
}
