/* A floppy drive: a motor, a head that steps, and the disc in it. Times are T-states at 4 MHz. */
#ifndef CHIPS_DRIVE_H
#define CHIPS_DRIVE_H

#include "media/disc.h"

typedef enum DriveKind {
    DRIVE_ABSENT,
    DRIVE_40_TRACKS, /* one head: the CPC's drives, and the PCW's drive A */
    DRIVE_80_TRACKS, /* two heads: the PCW 8512's drive B. It reads a 40-track disc at every other step */
    DRIVE_KIND_COUNT
} DriveKind;

/* So that any image can be read, a 40-track drive gains the tracks and the second head that its disc needs. */
typedef struct Drive {
    DriveKind kind;
    Disc disc;
    bool write_protected;
    bool swapped; /* a disc has gone in or out since the controller last looked */
    bool motor;
    uint64_t motor_time; /* when the motor is up to speed; while it is off, when it was switched off */
    int cylinder;        /* of the head */
} Drive;

/* Takes over `disc`, in place of what was there; NULL ejects. */
void drive_insert(Drive *drive, Disc *disc);
void drive_set_motor(Drive *drive, uint64_t now, bool on);
bool drive_ready(const Drive *drive, uint64_t now);
bool drive_two_sided(const Drive *drive);
/* Moves the head inwards, or outwards for a negative count, as far as it can go. */
void drive_step(Drive *drive, int steps);
/* Which of the disc's tracks lies under a head. */
void drive_locate(const Drive *drive, int head, int *cylinder, int *side);
void drive_archive(Drive *drive, Archive *archive);

#endif
